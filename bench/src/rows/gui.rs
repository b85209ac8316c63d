//! The toolkit and its demos, with no window.

use std::time::Duration;

use orc_demos::{DEMOS, Demo};
use orc_toolkit::prelude::*;
use orc_toolkit::{CpuRenderer, Harness, Platform, Runtime, Size};

use crate::report::{Report, Row, figure, time};
use crate::timing::{Answers, Spread, least, seconds};

const FRAME: Duration = Duration::from_millis(16);

pub fn run(report: &mut Report) {
    for demo in DEMOS {
        report.row(&format!("demo/{}", demo.name), || sweep(demo));
    }
    report.row("frame/resize/200", resize_frame);
    report.row("frame/hover-caret-idle", quiet_frames);
}

fn resize(runtime: &mut Runtime, size: Size) {
    runtime.advance_to(runtime.now() + FRAME);
    runtime.change_environment(|environment| environment.size = size);
}

/// A drag from a small phone's size to a laptop's, and a rotation and back at every fortieth step.
fn sizes() -> Vec<Size> {
    let step = |step: u32| {
        let size = Size::new(f64::from(320 + 4 * step), f64::from(568 + step));
        let rotations = [Size::new(size.height, size.width), size + Size::new(1.0, 1.0)];
        std::iter::once(size).chain(rotations.into_iter().filter(move |_| step % 40 == 20))
    };
    (0..=240).flat_map(step).collect()
}

/// A frame may need several solves, for scroll areas and the rows of lists. This times them all, with the
/// wrapping of text and the placing of widgets.
fn sweep(demo: &Demo) -> Row {
    let (sizes, mut answers) = (sizes(), Answers::default());
    let mut times = least(|| {
        let mut runtime = Runtime::new((demo.app)(), &Platform::headless());
        let frame = |&size| {
            let time = seconds(|| {
                resize(&mut runtime, size);
                runtime.settle();
            });
            runtime.layouts().for_each(|layout| answers.note(layout.solver().solution()));
            time
        };
        sizes.iter().map(frame).collect::<Vec<_>>()
    });
    let spread = Spread::new(times.split_off(1));
    let [median, most, worst] = [0.5, 0.99, 1.0].map(|share| spread.quantile(share));
    let measured =
        format!("99th percentile **{}**, worst **{}**, median {}", time(most), time(worst), time(median));
    Row {
        measured,
        target: "99th under 1 ms, worst under 4 ms",
        met: Some(most < 1e-3 && worst < 4e-3),
        answers,
    }
}

fn many_widgets() -> App {
    App::new("Widgets", (), |_| {
        let widgets = (0..200).map(|index| match index % 10 {
            0 => place(TextInput::new(format!("Field {index}")).with_text("Text")).width((60, 120)),
            1 | 2 => place(Label::new(format!("Label {index}"))),
            _ => place(Button::new(format!("Button {index}"))),
        });
        horizontal_flow(widgets.collect::<Vec<_>>()).padding(8).gap(4).align(Align::Baseline)
    })
}

fn resize_frame() -> Row {
    const FRAMES: u32 = 60;
    let mut answers = Answers::default();
    let [toolkit, painting] = least(|| {
        let (mut runtime, mut renderer) =
            (Runtime::new(many_widgets(), &Platform::headless()), CpuRenderer::default());
        let mut total = [0.0; 2];
        for frame in 0..=FRAMES {
            let mut scene = None;
            let toolkit = seconds(|| {
                resize(&mut runtime, Size::new(f64::from(1280 - 3 * FRAMES / 2 + 3 * frame), 800.0));
                scene = Some(runtime.scene());
            });
            let painting =
                seconds(|| scene.iter().for_each(|scene| _ = std::hint::black_box(renderer.draw(scene))));
            runtime.layouts().for_each(|layout| answers.note(layout.solver().solution()));
            if frame > 0 {
                total = [total[0] + toolkit, total[1] + painting];
            }
        }
        total.map(|total| total / f64::from(FRAMES))
    });
    let whole = toolkit + painting;
    let measured =
        format!("**{}x**: {}, painting alone {}", figure(whole / painting), time(whole), time(painting));
    Row { measured, target: "at most 1.25x vello_cpu", met: Some(whole <= 1.25 * painting), answers }
}

fn quiet_frames() -> Row {
    let mut harness = Harness::new(many_widgets());
    harness.resize(1280, 800);
    harness.click(Role::TextInput, "Field 0");
    let mut work = |action: fn(&mut Harness)| {
        let before = harness.counters();
        action(&mut harness);
        let after = harness.counters();
        [after.measures - before.measures, after.solves - before.solves, after.frames - before.frames]
    };
    let blink = work(|harness| harness.advance(Duration::from_millis(600)));
    let hover = work(|harness| _ = harness.hover(Role::Button, "Button 4"));
    // The caret stops blinking.
    work(|harness| harness.advance(Duration::from_secs(20)));
    let idle = work(|harness| harness.advance(Duration::from_secs(3600)));
    let measured =
        format!("measures, solves and frames: hover {hover:?}, caret blink {blink:?}, an idle hour {idle:?}");
    let met = [hover, blink].iter().all(|work| work[..2] == [0, 0] && work[2] > 0) && idle == [0; 3];
    Row {
        measured,
        target: "no measure, no solve; idle draws nothing",
        met: Some(met),
        answers: Answers::default(),
    }
}

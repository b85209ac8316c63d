//! The toolkit and its demos, with no window.

use std::time::Duration;

use orc_bench::workloads::text::{self, TextScreen};
use orc_demos::{DEMOS, Demo};
use orc_layout::Solver;
use orc_toolkit::prelude::*;
use orc_toolkit::{CpuRenderer, Platform, Runtime, Size};

use super::screens::{Goal, resize_and_first};
use crate::jumps::{Outcome, Subject};
use crate::report::{Report, Row, figure, in_t, time};
use crate::timing::{Answers, Spread, least, seconds};

const FRAME: Duration = Duration::from_millis(16);

pub fn text_screens(report: &mut Report) {
    let platform = &Platform::headless();
    // The toolkit has the frame budget at any count.
    let usual = Goal::USUAL.with_budget(Solver::FRAME_BUDGET);
    for (count, goal) in [(text::USUAL, usual), (10 * text::USUAL, Goal::TENFOLD)] {
        for screen in TextScreen::ALL {
            let name = format!("text/{}/{count}", screen.name());
            resize_and_first(report, &name, &Shown { screen, count, platform }, goal);
        }
    }
}

struct Shown<'a> {
    screen: TextScreen,
    count: usize,
    platform: &'a Platform,
}

impl Subject for Shown<'_> {
    type Open = Runtime;

    fn opener(&self, seed: u64, budget: u64) -> impl FnOnce(f64) -> Runtime {
        let app = self.screen.app(self.count, seed);
        move |width| {
            let mut runtime = Runtime::new(app, self.platform);
            runtime.set_budget(budget);
            Self::resize(&mut runtime, width);
            runtime
        }
    }

    fn resize(runtime: &mut Runtime, width: f64) {
        resize(runtime, Size::new(width, text::HEIGHT));
        runtime.settle();
    }

    fn outcome(runtime: &Runtime) -> Outcome {
        Outcome::of(runtime.layouts().map(|layout| layout.solver().solution()))
    }
}

pub fn demos(report: &mut Report) {
    for demo in DEMOS {
        report.row(&format!("demo/{}", demo.name), || sweep(demo));
    }
    report.row("frame/200", resize_frame);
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
    let [median, most, worst] = [0.5, 0.95, 1.0].map(|share| spread.quantile(share));
    Row::new(
        format!("**{}** ({}), median {}, worst {}", in_t(most), time(most), in_t(median), in_t(worst)),
        answers,
    )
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
            renderer.forget_scene();
            let painting =
                seconds(|| scene.iter().for_each(|scene| _ = std::hint::black_box(renderer.draw(scene))));
            runtime.layouts().for_each(|layout| answers.note(layout.solver().solution()));
            if frame > 0 {
                total = [total[0] + toolkit, total[1] + painting];
            }
        }
        total.map(|total| total / f64::from(FRAMES))
    });
    let ratio = (toolkit + painting) / painting;
    let measured = format!(
        "**{}x** painting alone: {} for the toolkit, and {} to paint",
        figure(ratio),
        in_t(toolkit),
        in_t(painting)
    );
    Row::new(measured, answers).target("1.25x", ratio <= 1.25)
}

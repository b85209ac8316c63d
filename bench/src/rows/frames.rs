//! Frames in which little changes.

use std::hint::black_box;
use std::time::Duration;

use orc_demos::DEMOS;
use orc_toolkit::prelude::*;
use orc_toolkit::{CpuRenderer, Event, Harness, Platform, Point, Pointer, Runtime, Size, Vec2};

use crate::report::{Report, Row, figure, in_t, time};
use crate::timing::{Answers, Spread, least, seconds, unit};

const STEPS: usize = 16;
const MANY: usize = 2000;

pub fn run(report: &mut Report) {
    report.row("repaint/hover", || repaint(hover));
    report.row("repaint/key", || repaint(|mail, _| mail.type_text("a")));
    report.row("repaint/blink", || repaint(|mail, _| mail.advance(Duration::from_millis(500))));
    report.row("change/column/2000", || add_and_remove(column));
    report.row("change/flow/2000", || add_and_remove(|children| horizontal_flow(children).gap(4)));
    report.row("scroll/2000", scroll);
}

/// Goes round the buttons and the rows in view.
fn hover(mail: &mut Harness, step: usize) {
    let mut targets = mail.elements();
    targets.retain(|it| {
        matches!(it.role, Role::Button | Role::ListBoxOption) && it.enabled && it.rect.y1 < 1080.0
    });
    let target = &targets[step * targets.len() / STEPS];
    mail.send(Event::PointerMove(Pointer::at(target.rect.center())));
}

fn repaint(act: fn(&mut Harness, usize)) -> Row {
    let mail = DEMOS.iter().find(|demo| demo.name == "mail").expect("the Mail demo");
    let times = least(|| {
        let (mut mail, mut renderer) = (Harness::new((mail.app)()), CpuRenderer::default());
        mail.change_environment(|it| (it.size, it.scale) = (Size::new(1920.0, 1080.0), 2.0));
        let field = mail.elements().into_iter().find(|it| it.role == Role::TextInput);
        // A search would fill the list anew with each key, so the keys go to a new message.
        match mail.find(Role::Button, "Reply") {
            Some(_) => mail.click(Role::Button, "Reply"),
            None => field.into_iter().for_each(|field| mail.click_at(field.rect.center())),
        }
        mail.advance(Duration::from_secs(1));
        renderer.draw(&mail.runtime().scene());
        let mut times = Vec::new();
        for step in 0..STEPS {
            act(&mut mail, step);
            let scene = mail.runtime().scene();
            times.push(seconds(|| black_box(renderer.draw(&scene).len())));
        }
        renderer.forget_scene();
        times.push(seconds(|| black_box(renderer.draw(&mail.runtime().scene()).len())));
        times
    });
    let (whole, parts) = (times[STEPS], Spread::new(times[..STEPS].to_vec()));
    let [median, worst] = [0.5, 1.0].map(|share| parts.quantile(share) / whole);
    let measured = format!(
        "**{}** of a whole frame of {} at worst, median {}",
        figure(worst),
        time(whole),
        figure(median)
    );
    Row::new(measured, Answers::default()).target("0.1", worst <= 0.1)
}

fn open(app: App) -> Runtime {
    let mut runtime = Runtime::new(app, &Platform::headless());
    runtime.change_environment(|environment| environment.size = Size::new(1280.0, 800.0));
    runtime.scene();
    runtime
}

fn label(index: usize) -> Label {
    Label::new(format!("Label {index}"))
}

fn add_and_remove(container: fn(Vec<View>) -> View) -> Row {
    let mut answers = Answers::default();
    let times = least(|| {
        let mut list = None;
        let mut runtime = open(App::new("Many", (), |ui| {
            let group =
                *list.insert(ui.define(container((0..MANY).map(|index| place(label(index))).collect())));
            column((ScrollArea::new(group),))
        }));
        let (list, mut added) = (list.expect("the app was built"), None);
        let change = |step: usize| {
            runtime.advance_to(runtime.now() + Duration::from_millis(16));
            let time = seconds(|| {
                runtime.update(|(), ui| match added.take() {
                    Some(widget) => ui.remove(widget),
                    None => {
                        let widget = *added.insert(ui.add(label(step)));
                        ui.insert(list, step * MANY / (STEPS - 2), widget);
                    }
                });
                runtime.settle();
            });
            runtime.layouts().for_each(|layout| answers.note(layout.solver().solution()));
            time
        };
        (0..STEPS).map(change).collect::<Vec<_>>()
    });
    let times = Spread::new(times);
    let [median, worst] = [0.5, 1.0].map(|share| times.quantile(share));
    Row::new(format!("**{}** at worst, median {}", in_t(worst), in_t(median)), answers)
        .target("1 T", worst <= unit())
}

fn scroll() -> Row {
    let mut solves = 0;
    let [few, many] = least(|| {
        [MANY / 10, MANY].map(|count| {
            let page = column((0..count).map(label).collect::<Vec<_>>());
            let mut runtime = open(App::new("Page", (), |_| column((ScrollArea::new(page),))));
            let before = runtime.counters().solves;
            let time = seconds(|| {
                for _ in 0..STEPS {
                    runtime.send(Event::Wheel {
                        position: Point::new(100.0, 100.0),
                        delta: Vec2::new(0.0, 60.0),
                    });
                    runtime.scene();
                }
            });
            solves += runtime.counters().solves - before;
            time / STEPS as f64
        })
    });
    let measured =
        format!("**{}x** a page of 200, which takes {}; {solves} solves", figure(many / few), time(few));
    Row::new(measured, Answers::default()).target("no solve, 1.5x", solves == 0 && many <= 1.5 * few)
}

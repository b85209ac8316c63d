//! The chat and the music library, at their own size and with ten times the rows.

use std::time::Duration;

use allocation_counter::measure;
use orc_demos::{chat, music};
use orc_toolkit::prelude::*;
use orc_toolkit::{Event, Platform, Point, Runtime, Size, Vec2};

use crate::report::{Report, Row, figure, in_t};
use crate::timing::{Answers, Spread, least, seconds, unit};

const STEPS: u32 = 100;

/// Builds an app with so many times its usual rows.
type Build = fn(u32) -> App;
type Step = fn(&mut Runtime, u32);

pub fn run(report: &mut Report) {
    let chat: Build = |times| chat::with_messages(10_000 * times as usize);
    let music: Build = |times| music::with_tracks(100_000 * times);
    for (name, build, keys) in [("chat", chat, None), ("music", music, None), ("covers", music, Some('2'))] {
        let open = |times| open(build(times), keys);
        report.row(&format!("app/{name}/open"), || opening(&open));
        report.row(&format!("app/{name}/resize"), || steps(&open, resize));
        report.row(&format!("app/{name}/scroll"), || steps(&open, scroll));
    }
    report.row("app/row-memory", memory);
}

/// `keys` is a letter to press with Ctrl.
fn open(app: App, keys: Option<char>) -> Runtime {
    let mut runtime = Runtime::new(app, &Platform::headless());
    runtime.change_environment(|it| (it.size, it.reduced_motion) = (Size::new(1120.0, 720.0), true));
    keys.into_iter().for_each(|letter| _ = runtime.send(Event::Key(Key::Char(letter).ctrl())));
    runtime.settle();
    runtime
}

fn resize(runtime: &mut Runtime, step: u32) {
    runtime.change_environment(|it| it.size = Size::new(f64::from(1120 - 7 * step), f64::from(720 - step)));
}

fn scroll(runtime: &mut Runtime, step: u32) {
    let way = if (step / 25).is_multiple_of(2) { -96.0 } else { 96.0 };
    runtime.send(Event::Wheel { position: Point::new(700.0, 350.0), delta: Vec2::new(0.0, way) });
}

fn opening(open: &dyn Fn(u32) -> Runtime) -> Row {
    let [time] = least(|| {
        let mut kept = None;
        [seconds(|| kept = Some(open(1)))]
    });
    Row::new(format!("**{}**", in_t(time)), Answers::default()).target("30 T", time <= 30.0 * unit())
}

fn steps(open: &dyn Fn(u32) -> Runtime, step: Step) -> Row {
    let mut answers = Answers::default();
    let [usual, tenfold] = [1, 10].map(|times| {
        let all = least(|| {
            let mut runtime = open(times);
            let timed = |index| {
                runtime.advance_to(runtime.now() + Duration::from_millis(16));
                let time = seconds(|| {
                    step(&mut runtime, index);
                    runtime.settle();
                });
                runtime.layouts().for_each(|layout| answers.note(layout.solver().solution()));
                time
            };
            (1..=STEPS).map(timed).collect::<Vec<_>>()
        });
        Spread::new(all).quantile(0.95)
    });
    let measured = format!("**{}**; {}x that with ten times the rows", in_t(usual), figure(tenfold / usual));
    Row::new(measured, answers).target("1 T, 2x", usual <= unit() && tenfold <= 2.0 * usual)
}

/// What a further row adds, with a key and selected, less the four bytes of the app's own item.
fn memory() -> Row {
    const FEW: u32 = 10_000;
    let views: [fn(Vec<u32>) -> View; 3] = [
        |items| {
            let (mut list, count) = (List::new("Rows").multiple(), items.len());
            list.set_items(items, |item| *item, |item| Label::new(item.to_string()));
            list.set_selection(0..count);
            list.into()
        },
        |items| {
            let (mut table, count) = (Table::new("Rows", [Column::new("Item")]).multiple(), items.len());
            table.set_items(items, |item| *item, |item| [item.to_string()]);
            table.set_selection(0..count);
            table.into()
        },
        |items| Tree::new("Rows", move |_| items.clone(), |item| TreeRow::leaf(item.to_string())).into(),
    ];
    let [list, table, tree] = views.map(|view| {
        let [few, many] = [FEW, 11 * FEW].map(|count| {
            let mut kept = None;
            measure(|| kept = Some(open(App::new("Rows", (), |_| view((0..count).collect())), None)))
                .bytes_current as f64
        });
        (many - few) / f64::from(10 * FEW) - 4.0
    });
    let measured = format!("**{list:.0} bytes** in a list, {table:.0} in a table and {tree:.0} in a tree");
    Row::new(measured, Answers::default()).target("32 bytes", list.max(table).max(tree) <= 32.0)
}

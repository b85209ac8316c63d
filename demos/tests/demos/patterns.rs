//! The pages of Patterns, and the strategies on them.

use std::sync::{Arc, mpsc};
use std::task::Wake;
use std::thread::{self, ThreadId};
use std::time::Duration;

use orc_demos::patterns::{self, PATTERNS};
use orc_toolkit::accesskit::Action;
use orc_toolkit::layout::{Layout, Solver, strategy};
use orc_toolkit::{Harness, Key, Role};

use crate::support::*;

/// Ends a test that would otherwise hang.
const PATIENCE: Duration = Duration::from_secs(300);

/// Tells which thread woke the window.
struct Bell(mpsc::Sender<ThreadId>);

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        _ = self.0.send(thread::current().id());
    }
}

/// The line under the stage, once the other thread has answered.
fn report(harness: &mut Harness) -> String {
    let (bell, rung) = mpsc::channel();
    harness.runtime().set_waker(Arc::new(Bell(bell)).into());
    loop {
        harness.advance(Duration::ZERO);
        let report = harness.get(Role::Figure, "Solved layout").value;
        if !report.ends_with("solving…") {
            return report;
        }
        rung.recv_timeout(PATIENCE).expect("the other thread wakes the window");
    }
}

fn loss(report: &str) -> &str {
    report.split(" · ").nth(1).unwrap()
}

#[test]
fn each_page_shows_a_notation_that_follows_the_slider_and_fits() {
    let mut harness = Harness::new(patterns::app());
    for pattern in PATTERNS {
        choose(&mut harness, "Pattern", pattern.name);
        for (key, count) in [(Key::Home, *pattern.counts.start()), (Key::End, *pattern.counts.end())] {
            let slider = harness.get(Role::Slider, "Widgets");
            harness.act(&slider, Action::Focus, None);
            harness.press(key);
            assert_eq!(harness.get(Role::MultilineTextInput, "Notation").value, (pattern.notation)(count));
            let report = report(&mut harness);
            assert!(
                report.contains(" ms · loss ") && !report.ends_with("does not fit"),
                "{} of {count}: {report}",
                pattern.name
            );
        }
    }
}

#[test]
fn the_panels_are_placed_by_z3() {
    let mut solver = Solver::new(Layout::parse(&(PATTERNS[7].notation)(12)).unwrap()).unwrap();
    solver.set_budget(Solver::FRAME_BUDGET);
    let solution = solver.solve((480, 400));
    assert!(solution.fits() && solution.stats().z3_calls > 0);
}

#[test]
fn another_strategy_runs_on_another_thread_and_reports_its_time_and_loss() {
    let mut harness = Harness::new(patterns::app());
    let exact = report(&mut harness);
    let (bell, rung) = mpsc::channel();
    harness.runtime().set_waker(Arc::new(Bell(bell)).into());
    choose(&mut harness, "Strategy", "qp");
    assert_ne!(rung.recv_timeout(PATIENCE).unwrap(), thread::current().id());
    let other = report(&mut harness);
    assert!(other.starts_with("qp: ") && loss(&other) == loss(&exact), "{other} against {exact}");

    // The user need not wait for the slowest to go on.
    choose(&mut harness, "Strategy", strategy::NAMES[strategy::NAMES.len() - 1]);
    choose(&mut harness, "Strategy", "orc");
    let again = harness.get(Role::Figure, "Solved layout").value;
    assert!(again.starts_with("orc: ") && loss(&again) == loss(&exact));
}

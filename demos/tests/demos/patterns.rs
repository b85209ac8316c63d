//! The pages of Patterns, and the strategies on them.

use std::sync::{Arc, mpsc};
use std::task::Wake;
use std::time::Duration;

use orc_demos::patterns::{self, PATTERNS};
use orc_toolkit::accesskit::Action;
use orc_toolkit::layout::{Layout, Solver, strategy};
use orc_toolkit::{Harness, Key, Role};

use crate::support::*;

fn report(harness: &mut Harness) -> String {
    harness.get(Role::Figure, "Solved layout").value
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
                report.contains(" ms · loss ") && report.ends_with("optimal"),
                "{} of {count}: {report}",
                pattern.name
            );
        }
    }
}

#[test]
fn the_panels_are_placed_by_z3() {
    let mut solver = Solver::new(Layout::parse(&(PATTERNS[7].notation)(12)).unwrap()).unwrap();
    solver.set_budget(150_000);
    let solution = solver.solve((480, 400));
    assert!(solution.fits() && solution.stats().z3_calls > 0);
}

struct Bell(mpsc::Sender<()>);

impl Wake for Bell {
    fn wake(self: Arc<Self>) {
        _ = self.0.send(());
    }
}

#[test]
fn another_strategy_runs_beside_the_window_and_reports_when_it_is_done() {
    let mut harness = Harness::new(patterns::app());
    let (bell, rung) = mpsc::channel();
    harness.runtime().set_waker(Arc::new(Bell(bell)).into());
    let exact = report(&mut harness);

    choose(&mut harness, "Strategy", "qp");
    while report(&mut harness) == "qp: solving…" {
        rung.recv_timeout(Duration::from_secs(120)).expect("the other thread wakes the window");
        harness.advance(Duration::ZERO);
    }
    let other = report(&mut harness);
    assert!(other.starts_with("qp: ") && loss(&other) == loss(&exact), "{other} against {exact}");

    // The last is the slowest. The user need not wait for it to go on.
    choose(&mut harness, "Strategy", strategy::NAMES[strategy::NAMES.len() - 1]);
    choose(&mut harness, "Strategy", "orc");
    assert_eq!(loss(&report(&mut harness)), loss(&exact));
}

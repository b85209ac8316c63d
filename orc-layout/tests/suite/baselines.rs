//! The strategies that ORC is measured against.

use std::cell::Cell;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use orc_layout::strategy::{self, Search, Strategy};
use orc_layout::{Layout, Solution};

use crate::cases::cases;
use crate::enumerator::tolerance;
use crate::support::shrink::assert_holds;
use crate::support::{check_geometry, for_seeds, parsed, random, solve, solver_for};

const BASELINES: &[&str] = strategy::NAMES.split_at(2).1;

/// Notes whether a strategy found the answer, since the solver steps in for one that finds none.
struct Watched(Box<dyn Strategy>, Arc<AtomicBool>);

impl Strategy for Watched {
    fn search(&mut self, search: &mut Search<'_>) {
        self.0.search(search);
        self.1.store(search.best().is_some(), Ordering::Relaxed);
    }
}

/// The answer, and whether it is the strategy's own.
fn solve_by(name: &str, layout: &Layout, size: (f64, f64), budget: u64) -> (Solution, bool) {
    let (mut solver, found) = (solver_for(layout), Arc::new(AtomicBool::new(false)));
    solver.set_strategy(Box::new(Watched(strategy::named(name).unwrap(), Arc::clone(&found))));
    solver.set_budget(budget);
    (solve(&mut solver, size), found.load(Ordering::Relaxed))
}

/// Counts how often a baseline finds a layout that fits, and how often the best.
#[derive(Debug, Default)]
struct Tally {
    tried: Cell<u32>,
    found: Cell<u32>,
    best: Cell<u32>,
}

impl Tally {
    fn check(&self, name: &str, layout: &Layout, size: (f64, f64), least: f64) -> Result<(), String> {
        let (solution, found) = solve_by(name, layout, size, 1_000_000);
        let (loss, slack) = (solution.loss(), tolerance(least) + 1e-4 * least);
        let is_best = solution.fits() && loss <= least + slack;
        if !solution.stats().out_of_budget {
            for (count, holds) in [(&self.tried, true), (&self.found, found), (&self.best, found && is_best)]
            {
                count.set(count.get() + u32::from(holds));
            }
        }
        if (solution.fits() && loss < least - slack) || (solution.optimal() && !is_best) {
            return Err(format!(
                "{name} at {size:?}: {loss}, optimal {}; the least is {least}",
                solution.optimal()
            ));
        }
        check_geometry(layout, &solution)
    }

    /// Greedy breaks and Z3's count of soft constraints may miss the best, but must not be useless.
    fn assert_competent(&self, name: &str) {
        let [tried, found, best] = [&self.tried, &self.found, &self.best].map(|count| f64::from(count.get()));
        let (finds, is_best) = match name {
            "pure-bb" => (1.0, 1.0),
            "pure-z3" => (0.95, 0.6),
            _ => (0.95, 0.75),
        };
        assert!(tried >= 30.0 && found >= finds * tried && best >= is_best * tried, "{name}: {self:?}");
    }
}

fn check_baseline(name: &str, every: usize) {
    let on_cases = Tally::default();
    for case in cases("optimal.jsonl").iter().step_by(every) {
        let size = [0, 1].map(|axis| case["size"][axis].as_f64().unwrap()).into();
        let (layout, least) = (parsed(case["layout"].as_str().unwrap()), case["loss"].as_f64().unwrap());
        on_cases
            .check(name, &layout, size, least)
            .unwrap_or_else(|fault| panic!("{}: {fault}", case["name"]));
    }
    let on_random = Tally::default();
    for_seeds(500 / every as u64, |rng| {
        let (widgets, rules) = (rng.usize(2..=7), rng.usize(0..=1));
        let (layout, size) = (random::layout(rng, widgets, rules), random::size(rng, widgets));
        assert_holds(&layout, |layout| match solve(&mut solver_for(layout), size) {
            best if best.fits() => on_random.check(name, layout, size, best.loss()),
            _ if solve_by(name, layout, size, 1_000_000).0.fits() => Err(format!("{name} fits at {size:?}")),
            _ => Ok(()),
        });
    });
    on_cases.assert_competent(name);
    on_random.assert_competent(name);
}

#[test]
fn paper_is_valid_and_never_below_the_least_loss() {
    check_baseline("paper", 1);
}

#[test]
fn qp_for_flows_is_valid_and_never_below_the_least_loss() {
    check_baseline("qp-for-flows", 1);
}

#[test]
fn pure_bb_finds_the_least_loss_within_its_budget() {
    check_baseline("pure-bb", 1);
}

#[test]
#[cfg(feature = "z3")]
fn pure_z3_is_valid_and_never_below_the_least_loss() {
    check_baseline("pure-z3", 3);
}

#[test]
#[cfg(not(feature = "z3"))]
fn the_command_says_that_pure_z3_needs_a_feature() {
    use crate::support::{ORC, run};
    let arguments = ["solve", "-", "--size=100x100", "--strategy=pure-z3"];
    let output = run(std::process::Command::new(ORC).args(arguments), "Row(a)");
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("--features z3"));
}

fn flow(widgets: usize) -> Layout {
    let widget = |index| format!("w{index}(width = 30..{}..150, height = 20..30..60),", 50 + index * 37 % 60);
    parsed(&format!("Column(HorizontalFlow({}), page)", (0..widgets).map(widget).collect::<String>()))
}

#[test]
fn pure_bb_does_not_bound_lines_as_if_equal_children_shared_one() {
    let child = |name, stretch| format!("{name}(width = 100, height = 45..60..60, stretch = {stretch}),");
    let children = [child("a", 1), child("b", 1), child("c", 0), child("d", 0)].concat();
    let layout = parsed(&format!("Pivot(padding = 5, HorizontalFlow(wrap = 10, {children}))"));
    let (solution, _) = solve_by("pure-bb", &layout, (400.0, 124.0), 1_000_000);
    assert!(solution.optimal() && (solution.loss() - 37.0).abs() < 1e-6, "{}", solution.loss());
}

#[test]
fn only_pure_bb_claims_a_proof() {
    for &name in BASELINES {
        let (solution, found) = solve_by(name, &flow(6), (250.0, 200.0), 16_000_000);
        assert!(found && !solution.stats().out_of_budget, "{name}");
        assert_eq!(solution.optimal(), name == "pure-bb", "{name}");
    }
}

#[test]
fn none_says_that_a_box_fits_which_its_offsets_burst() {
    let layout = parsed("bar: Row(height = 60, FlowAround(y = 80, photo))");
    for &name in strategy::NAMES {
        let (solution, _) = solve_by(name, &layout, (260.0, 310.0), 1_000_000);
        let said: Vec<_> = solution.conflicts().iter().map(|conflict| conflict.message.as_str()).collect();
        assert!(said.concat().contains("20 px more than the max height of `bar`"), "{name}: {said:?}");
    }
}

#[test]
fn each_reports_that_its_budget_ran_out() {
    let layout = flow(40);
    let past_stating = BASELINES.iter().filter(|name| name.starts_with("pure")).map(|name| (name, 50_000));
    for (name, budget) in BASELINES.iter().map(|name| (name, 50)).chain(past_stating) {
        let (solution, _) = solve_by(name, &layout, (500.0, 400.0), budget);
        assert!(solution.stats().out_of_budget && !solution.optimal(), "{name} with {budget}");
        check_geometry(&layout, &solution).unwrap();
    }
}

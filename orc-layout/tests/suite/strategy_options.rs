//! Each strategy does an option, and then gives valid answers, or says that it cannot.

use std::process::Command;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use orc_layout::strategy::{self, Search, Strategy};
use orc_layout::{Layout, Setting, Solution};

use crate::enumerator::tolerance;
use crate::support::{ORC, check_geometry, near, numbers, parsed, run, solve, solver_for};

/// An option, and a layout that has it at `…`. `A`, `B` and `C` are the sizes of widgets.
const USES: &[(&str, &str)] = &[
    ("gap_x = 12", FLOW),
    ("gap_y = 12", FLOW),
    ("padding_x = 12", FLOW),
    ("padding_y = 12", FLOW),
    ("padding_left = 12", FLOW),
    ("padding_right = 25", FLOW),
    ("padding_top = 12", FLOW),
    ("padding_bottom = 25", FLOW),
    ("justify = around", FLOW),
    ("justify = evenly", FLOW),
    ("justify_lines = end", FLOW),
    ("max_lines = 1", FLOW),
    ("equal = true", FLOW),
    ("equal = true", "Pivot(Row(…, a(A), b(B), c(C)))"),
    ("equal = true", "Grid(columns = 2, …, a(A), b(B), c(C))"),
    ("margin = 9", IN_FLOW),
    ("margin_x = 9", IN_FLOW),
    ("margin_y = 9", IN_FLOW),
    ("margin_left = 9", IN_FLOW),
    ("margin_right = 9", IN_FLOW),
    ("margin_top = 9", IN_FLOW),
    ("margin_bottom = 9", IN_FLOW),
    ("margin = -4", "Free(padding = 4, a(A), b(B, …))"),
    ("align_x = end", "Column(HorizontalFlow(…, a(A), b(B)), c(C))"),
    ("align_y = center", "Row(Pivot(…, Row(a(A), b(B))), c(C))"),
    ("centered = true", IN_FLOW),
    ("centered = true", "Pivot(Row(a(A), b(B, …), c(C)))"),
    ("max_width = 70", IN_FLOW),
    ("max_width = 75%", "Column(HorizontalFlow(…, a(A), b(B)), c(C))"),
    ("max_height = 20", IN_FLOW),
    ("max_height = 30%", "Column(HorizontalFlow(…, a(A), b(B)), c(C))"),
    ("width = 30..40%..100", "HorizontalFlow(a(A), b(height = 20, stretch = 0, …), c(C))"),
    ("height = 50%", "HorizontalFlow(a(A), b(width = 50, stretch = 0, …), c(C))"),
    ("aspect = 2", "HorizontalFlow(a(A), b(width = 40..60.., stretch = 0, …), c(C))"),
    ("separator = true", "HorizontalFlow(a(A), b(B), line(width = 4, stretch = 0, …), c(C))"),
    ("hide_stage = 1", "HorizontalFlow(wrap = 50, a(A), b(B, …), c(C))"),
    ("turn_stage = 1", "Column(Pivot(…, Row(a(A), b(B))), Row(c(B), d(B, hide_stage = 2), e(C)))"),
    ("show_stage = 1", "Column(Either(a(A), b(B, …)), Row(c(B), d(B, hide_stage = 1)))"),
    ("show_stage = 1", "let a = a(A) Column(Row(a, c(C)), a(…), Row(b(B), d(B, hide_stage = 1)))"),
];
const FLOW: &str = "HorizontalFlow(…, a(A), b(B), c(C))";
const IN_FLOW: &str = "HorizontalFlow(a(A), b(B, …), c(C))";
const WINDOWS: [(u32, u32); 5] = [(400, 200), (200, 45), (175, 200), (150, 70), (95, 200)];

fn source(option: &str, layout: &str) -> String {
    let sizes =
        [("(A", "50..60.., height = 20"), ("(B", "60..80.., height = 15..30.."), ("(C", "40, height = 20")];
    let sized = |text: String, (mark, size)| text.replace(mark, &format!("(stretch = 0, width = {size}"));
    sizes.into_iter().fold(layout.replace('…', option), sized)
}

fn lacks(strategy: &str, option: &str) -> bool {
    let name = option.split(' ').next().unwrap();
    let is_beyond_the_paper = ["aspect", "equal", "max_lines", "separator"].contains(&name);
    match strategy {
        "paper" | "qp-for-flows" => is_beyond_the_paper,
        "pure-z3" => is_beyond_the_paper || name.ends_with("_stage"),
        _ => false,
    }
}

/// Notes whether a strategy found the answer, since the solver steps in for one that finds none.
struct Watched(Box<dyn Strategy>, Arc<AtomicBool>);

impl Strategy for Watched {
    fn search(&mut self, search: &mut Search<'_>) {
        self.0.search(search);
        self.1.fetch_or(search.best().is_some(), Ordering::Relaxed);
    }

    fn lacks(&self, setting: &Setting) -> bool {
        self.0.lacks(setting)
    }
}

/// The answer, and whether it is the strategy's own.
fn solve_by(name: &str, layout: &Layout, window: (u32, u32)) -> (Solution, bool) {
    let (mut solver, found) = (solver_for(layout), Arc::new(AtomicBool::new(false)));
    solver.set_strategy(Box::new(Watched(strategy::named(name).unwrap(), Arc::clone(&found))));
    (solve(&mut solver, window), found.load(Ordering::Relaxed))
}

fn drawing(layout: &Layout, solution: &Solution) -> Vec<f64> {
    layout.names().flat_map(|(_, node)| solution.rect(node).map_or([-1.0; 4], numbers)).collect()
}

#[test]
fn a_strategy_names_the_option_that_it_cannot_do() {
    for (&name, &(option, layout)) in
        strategy::NAMES.iter().flat_map(|name| USES.iter().map(move |it| (name, it)))
    {
        let source = format!("\n  {}", source(option, layout));
        let mut solver = solver_for(&parsed(&source));
        solver.set_strategy(strategy::named(name).unwrap());
        let output =
            run(Command::new(ORC).args(["solve", "-", "--size=400x200", "--strategy", name]), &source);
        let said = String::from_utf8(output.stderr).unwrap();
        if !lacks(name, option) {
            assert_eq!(solver.check_strategy(), Ok(()), "{name}");
            assert_eq!((output.status.code(), said.as_str()), (Some(0), ""), "{name}: {source}");
            continue;
        }
        let error = solver.check_strategy().unwrap_err();
        assert!(error.message().contains(&format!("cannot do `{option}`")), "{name}: {error}");
        assert!(error.help().is_some_and(|help| help.contains("`orc`")), "{name}: {error}");
        let position = error.position().filter(|position| position.line == 2).unwrap();
        assert!(said.starts_with(&format!("<stdin>:{position}: error: {}", error.message())), "{said}");
        assert_eq!((output.status.code(), output.stdout.len()), (Some(1), 0), "{name}: {source}");
    }
}

#[test]
fn a_sweep_refuses_it_too() {
    let output = run(Command::new(ORC).args(["sweep", "-", "--strategy=paper"]), "Row(equal = true, a, b)");
    assert_eq!(output.status.code(), Some(1));
    assert!(String::from_utf8_lossy(&output.stderr).contains("cannot do `equal = true`"));
}

#[test]
fn every_strategy_takes_an_option_that_is_switched_off() {
    for name in strategy::NAMES {
        let mut solver = solver_for(&parsed("Row(equal = false, a, b(separator = false, centered = false))"));
        solver.set_strategy(strategy::named(name).unwrap());
        assert_eq!(solver.check_strategy(), Ok(()), "{name}");
    }
}

#[test]
fn each_option_here_changes_an_answer() {
    for &(option, layout) in USES {
        let [with, without] = [option, "cost = 0"].map(|option| parsed(&source(option, layout)));
        let drawn = |layout: &Layout, window| drawing(layout, &solve_by("orc", layout, window).0);
        let differs = |window| !near(&drawn(&with, window), &drawn(&without, window), 0.5);
        assert!(WINDOWS.into_iter().any(differs), "{with}");
    }
}

#[test]
fn every_strategy_gives_valid_answers() {
    for &(option, layout) in USES {
        let layout = parsed(&source(option, layout));
        for window in WINDOWS {
            let best = solve_by("orc", &layout, window).0;
            for &name in &strategy::NAMES[1..] {
                let (answer, is_own) = solve_by(name, &layout, window);
                let case = format!(
                    "{name} at {window:?}, with loss {} for {}:\n{layout}",
                    answer.loss(),
                    best.loss()
                );
                assert_eq!(check_geometry(&layout, &answer), Ok(()), "{case}");
                assert_eq!(answer.fits(), best.fits(), "{case}");
                if !best.fits() {
                    continue;
                }
                assert_eq!(is_own, !lacks(name, option), "{case}");
                let slack = tolerance(best.loss()) + 1e-4 * best.loss();
                assert!(answer.loss() >= best.loss() - slack, "{case}");
                if ["qp", "pure-bb"].contains(&name) {
                    assert!(answer.loss() <= best.loss() + slack, "{case}");
                    assert_eq!(answer.arrangement(), best.arrangement(), "{case}");
                }
                if answer.arrangement() == best.arrangement() {
                    assert!(near(&drawing(&layout, &answer), &drawing(&layout, &best), 0.05), "{case}");
                }
            }
        }
    }
}

//! What several tests need.

pub mod options;
pub mod random;
pub mod screens;
pub mod shrink;
pub mod text;

use std::io::Write;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::process::{Command, Output, Stdio};
use std::time::{Duration, Instant};

use fastrand::Rng;
use orc_layout::{Kind, Layout, NodeId, Rect, Setting, Solution, Solver, Viewport};
use text::Text;

use crate::enumerator::tolerance;

/// Pixels by which two answers may differ.
pub const SLACK: f64 = 0.01;

/// A long run goes on past a failure, since others may lie behind it, until it has this many.
const MOST_FAILURES: usize = 8;

/// Runs `test` with `quick` seeds, and then with more for as long as `ORC_FUZZ_SECONDS` says.
/// `ORC_FUZZ_SEED` is the first seed.
pub fn for_seeds(quick: u64, mut test: impl FnMut(&mut Rng)) {
    let variable = |name| std::env::var(name).map_or(0, |value| value.parse().expect("a whole number"));
    let (first, end) =
        (variable("ORC_FUZZ_SEED"), Instant::now() + Duration::from_secs(variable("ORC_FUZZ_SECONDS")));
    let (mut count, mut failed) = (0, Vec::new());
    while (count < quick || Instant::now() < end) && failed.len() < MOST_FAILURES {
        let seed = first + count;
        if catch_unwind(AssertUnwindSafe(|| test(&mut Rng::with_seed(seed)))).is_err() {
            eprintln!("to start at that seed, set ORC_FUZZ_SEED={seed}");
            failed.push(seed);
        }
        count += 1;
    }
    assert!(failed.is_empty(), "of {count} seeds, these failed: {failed:?}");
    println!("{count} seeds passed");
}

pub fn parsed(text: &str) -> Layout {
    Layout::parse(text).unwrap_or_else(|error| panic!("{}", error.render("test", text)))
}

/// A new solver that has the measures of the layout's stand-in texts.
pub fn solver_for(layout: &Layout) -> Solver {
    let mut solver = Solver::new(layout.clone()).unwrap();
    solver.shortcuts().checks_bounds = true;
    measure_texts(&mut solver, |_| true);
    solver
}

pub fn measure_texts(solver: &mut Solver, is_new: impl Fn(NodeId) -> bool) {
    let names = solver.layout().names().filter(|&(_, node)| is_new(node));
    let texts: Vec<_> = names.filter_map(|(name, node)| Some((node, Text::named(name)?))).collect();
    texts.into_iter().for_each(|(node, text)| solver.set_measure(node, text.measure()));
}

/// Solves, and wraps the stand-in texts.
pub fn solve(solver: &mut Solver, viewport: impl Into<Viewport>) -> Solution {
    let layout = solver.layout().clone();
    solver.solve_with(viewport, &mut shapes_for(&layout)).clone()
}

pub fn shapes_for(layout: &Layout) -> impl FnMut(NodeId, f64) -> orc_layout::Shape {
    |node, width| Text::named(layout.name(node).unwrap()).unwrap().wrapped(width)
}

/// A rectangle's start and end on each axis.
pub fn spans(Rect { x, y, width, height }: Rect) -> [[f64; 2]; 2] {
    [[x, x + width], [y, y + height]]
}

pub fn inside(inner: Rect, outer: Rect, slack: f64) -> bool {
    spans(inner)
        .iter()
        .zip(spans(outer))
        .all(|(inner, outer)| inner[0] >= outer[0] - slack && inner[1] <= outer[1] + slack)
}

pub fn overlap(a: Rect, b: Rect, slack: f64) -> bool {
    spans(a).iter().zip(spans(b)).all(|(a, b)| a[1].min(b[1]) - a[0].max(b[0]) > slack)
}

pub fn numbers(Rect { x, y, width, height }: Rect) -> [f64; 4] {
    [x, y, width, height]
}

/// Checks where the named nodes are drawn in a window of `size`. One with no numbers must be hidden.
#[track_caller]
pub fn assert_drawn(text: &str, size: impl Into<Viewport>, rects: &[(&str, &[f64])]) -> Solution {
    let (layout, viewport) = (parsed(text), size.into());
    let by = |strategy| {
        let mut solver = solver_for(&layout);
        solver.set_strategy(orc_layout::strategy::named(strategy).unwrap());
        (strategy, solve(&mut solver, viewport))
    };
    // With `qp`, every edge is found by least squares, as it is where rules interfere.
    let [own, through_qp] = ["orc", "qp"].map(by);
    for (strategy, solution) in [&own, &through_qp] {
        assert!(solution.fits(), "{:?} in {text}", solution.conflicts());
        for (name, wanted) in rects {
            let rect = solution.rect(layout.find(name).unwrap()).map(numbers);
            let is_there = near(rect.as_slice().as_flattened(), wanted, 2.0 * SLACK);
            assert!(is_there, "by {strategy}, {name} is at {rect:?} and not {wanted:?} in {text}");
        }
    }
    own.1
}

pub fn near(a: &[f64], b: &[f64], slack: f64) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| (a - b).abs() <= slack)
}

/// What holds of every answer, however bad the input: finite numbers, and conflicts if it does not fit.
pub fn check_sound(layout: &Layout, solution: &Solution) -> Result<(), String> {
    let sound = |value: f64| value.is_finite() && value >= 0.0;
    if ![solution.loss(), solution.size().0, solution.size().1].into_iter().all(sound) {
        return Err(format!("the loss is {} at {:?}", solution.loss(), solution.size()));
    }
    if solution.fits() != solution.conflicts().is_empty() {
        return Err(format!("fits is {}, with conflicts {:?}", solution.fits(), solution.conflicts()));
    }
    for (node, rect) in layout.nodes().filter_map(|node| Some((node, solution.rect(node)?))) {
        if !(sound(rect.width) && sound(rect.height) && (rect.x + rect.y).is_finite()) {
            return Err(format!("{:?} is at {rect:?}", layout.name(node)));
        }
    }
    Ok(())
}

/// Proved answers agree, whatever came before them.
pub fn check_same(layout: &Layout, warm: &Solution, cold: &Solution) -> Result<(), String> {
    if !warm.optimal() || !cold.optimal() {
        return Ok(());
    }
    let sizes = [warm, cold].map(|solution| <[f64; 2]>::from(solution.size()));
    let same_loss = (warm.loss() - cold.loss()).abs() <= tolerance(cold.loss());
    if warm.fits() != cold.fits() || !same_loss || !near(&sizes[0], &sizes[1], SLACK) {
        let [warm, cold] = [warm, cold].map(|solution| (solution.size(), solution.fits(), solution.loss()));
        return Err(format!("size, fits and loss are {warm:?} warm and {cold:?} cold"));
    }
    for node in layout.nodes() {
        let [warm, cold] = [warm, cold].map(|solution| solution.rect(node).map(numbers));
        if !near(warm.as_slice().as_flattened(), cold.as_slice().as_flattened(), SLACK) {
            return Err(format!("{:?} is {warm:?} warm and {cold:?} cold", layout.name(node)));
        }
    }
    if warm.shown() == cold.shown() { Ok(()) } else { Err("the reading order differs".into()) }
}

/// Whether a negative margin lets something reach out of its parent.
pub fn has_overhang(layout: &Layout) -> bool {
    let mut settings = layout.nodes().flat_map(|node| layout.options(node).unwrap().iter());
    settings.any(|setting| setting.name().starts_with("margin") && setting.to_string().contains('-'))
}

/// Nodes that have an `aspect` of their own, and no place that could replace it, are drawn at that.
fn check_ratios(layout: &Layout, solution: &Solution) -> Result<(), String> {
    for node in layout.nodes().filter(|&node| layout.parent(node).is_some() || layout.root() == Some(node)) {
        for (setting, rect) in
            layout.options(node).unwrap().iter().zip(std::iter::repeat(solution.rect(node)))
        {
            if let (Setting::Aspect(ratio), Some(rect)) = (setting, rect)
                && (rect.width - ratio * rect.height).abs() > 2.0 * SLACK
            {
                return Err(format!("{:?} is at {rect:?}, with `{setting}`", layout.name(node)));
            }
        }
    }
    Ok(())
}

/// In an answer that fits, nothing leaves the window, and widgets overlap only inside a `Free`.
pub fn check_geometry(layout: &Layout, solution: &Solution) -> Result<(), String> {
    check_sound(layout, solution)?;
    check_ratios(layout, solution)?;
    if !solution.fits() || has_overhang(layout) {
        return Ok(());
    }
    let (width, height) = solution.size();
    let shown = |kind: Kind| -> Vec<_> {
        let nodes = layout.nodes().filter(|&node| layout.kind(node) == Some(kind));
        nodes.filter_map(|node| Some((layout.name(node), solution.rect(node)?))).collect()
    };
    let (widgets, frees) = (shown(Kind::Widget), shown(Kind::Free));
    for (index, &(name, rect)) in widgets.iter().enumerate() {
        if !inside(rect, Rect { x: 0.0, y: 0.0, width, height }, SLACK) {
            return Err(format!("{name:?} at {rect:?} leaves the window"));
        }
        for &(other_name, other) in &widgets[..index] {
            let share_a_free =
                || frees.iter().any(|&(_, free)| inside(rect, free, SLACK) && inside(other, free, SLACK));
            if overlap(rect, other, SLACK) && !share_a_free() {
                return Err(format!("{name:?} at {rect:?} overlaps {other_name:?} at {other:?}"));
            }
        }
    }
    Ok(())
}

pub const ORC: &str = env!("CARGO_BIN_EXE_orc");

/// Runs a command with `input` on its standard input.
pub fn run(command: &mut Command, input: impl AsRef<[u8]>) -> Output {
    let mut child =
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    // A command that refuses its arguments does not read.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    child.wait_with_output().unwrap()
}

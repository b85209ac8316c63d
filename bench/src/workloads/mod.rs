//! Layouts with the window sizes that they go through. Every random number has a fixed seed.

pub mod flex;
pub mod hard;
pub mod list;
pub mod patterns;
pub mod screens;
#[cfg(feature = "gui")]
pub mod text;

use std::collections::HashMap;
use std::ops::Range;

use fastrand::Rng;
use orc_layout::{Extent, Layout, Measure, NodeId, Shape, Solution, Solver};

/// The pixels between one window size and the next.
const STEP: f64 = 3.0;
const LINE: f64 = 20.0;
const SPACE: f64 = 5.0;

/// From a phone's width to a laptop's.
pub const WIDTHS: Range<f64> = 360.0..1260.0;

/// Whole widths in no order, one from each of `count` equal parts of [`WIDTHS`].
pub fn jumping_widths(count: usize, seed: u64) -> Vec<f64> {
    let (mut rng, part) = (Rng::with_seed(seed), (WIDTHS.end - WIDTHS.start) / count as f64);
    let mut widths: Vec<_> =
        (0..count).map(|index| (WIDTHS.start + part * (index as f64 + rng.f64())).floor()).collect();
    rng.shuffle(&mut widths);
    widths
}

/// A window's width and height.
pub type Window = (f64, f64);

/// A drag of the window's corner along a straight line.
#[derive(Clone, Copy, Debug)]
pub struct Sweep {
    /// The first size.
    pub from: Window,
    /// The last size.
    pub to: Window,
}

impl Sweep {
    /// A drag of the right edge.
    pub fn widths(from: f64, to: f64, height: f64) -> Self {
        Self { from: (from, height), to: (to, height) }
    }

    /// The size at this share of the way.
    pub fn at(self, share: f64) -> Window {
        let between = |from: f64, to: f64| from + share * (to - from);
        (between(self.from.0, self.to.0), between(self.from.1, self.to.1))
    }

    /// Every size, three pixels apart.
    pub fn sizes(self) -> Vec<Window> {
        let steps = ((self.to.0 - self.from.0).abs() / STEP).round();
        (0..=steps as usize).map(|step| self.at(step as f64 / steps)).collect()
    }

    /// `count` short drags of `steps` steps, spread evenly: a sample for when the whole takes too long.
    /// Each begins with the size that it starts from.
    pub fn drags(self, count: usize, steps: usize) -> Vec<Vec<Window>> {
        let sizes = self.sizes();
        let start = |drag: usize| (2 * drag + 1) * (sizes.len() - steps) / (2 * count);
        (0..count).map(|drag| sizes[start(drag)..=start(drag) + steps].to_vec()).collect()
    }
}

/// A layout and its sweep.
#[derive(Clone, Debug)]
pub struct Workload {
    /// The layout.
    pub layout: Layout,
    /// The sizes that it goes through.
    pub sweep: Sweep,
    /// The height is `auto`, as in a scroll area, and not the sweep's.
    pub scrolls: bool,
    /// The widths of the words of each widget that wraps.
    texts: HashMap<NodeId, Vec<f64>>,
}

impl Workload {
    fn new(layout: Layout, sweep: Sweep) -> Self {
        Self { layout, sweep, scrolls: false, texts: HashMap::new() }
    }

    fn parse(notation: &str, sweep: Sweep) -> Self {
        Self::new(Layout::parse(notation).expect("a workload is well written"), sweep)
    }

    /// A solver that has solved nothing yet.
    pub fn solver(&self) -> Solver {
        self.solver_for(self.layout.clone())
    }

    /// The same, from a copy of the layout that was made before the clock started.
    pub fn solver_for(&self, layout: Layout) -> Solver {
        let mut solver = Solver::new(layout).expect("a workload is sound");
        for (&widget, words) in &self.texts {
            let width = (wrap(words, 0.0).width, wrap(words, f64::INFINITY).width);
            solver.set_measure(widget, Measure::new(width, (LINE, LINE)).wrap(30));
        }
        solver
    }

    /// Solves for one window.
    pub fn solve<'a>(&self, solver: &'a mut Solver, (width, height): Window) -> &'a Solution {
        let viewport = (width, if self.scrolls { Extent::Auto } else { height.into() });
        if self.texts.is_empty() {
            return solver.solve(viewport);
        }
        solver.solve_with(viewport, &mut |widget, width| wrap(&self.texts[&widget], width))
    }
}

fn wrap(words: &[f64], width: f64) -> Shape {
    let (mut shape, mut line) = (Shape::new(0.0, 0.0), f64::NAN);
    for word in words {
        if line + SPACE + word <= width {
            line += SPACE + word;
        } else {
            (line, shape.height) = (*word, shape.height + LINE);
        }
        shape.width = shape.width.max(line);
    }
    shape
}

/// The lines that `line` makes of `0..count`, as one text.
fn lines(count: usize, line: impl FnMut(usize) -> String) -> String {
    (0..count).map(line).collect::<Vec<_>>().join("\n")
}

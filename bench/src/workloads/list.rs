//! A long list of labels and buttons in a scroll area, which gains and loses a widget.

use fastrand::Rng;
use orc_layout::{Configure, Extent, Kind, Layout, Measure, Node, NodeId, Solution, Solver};

use super::{LINE, Sweep, Workload, wrap};

/// What a holder may ask after a change of its content: its own size, the height at the width that it prefers, the
/// least window, and the answer to show.
pub const QUESTIONS: [(Extent, Extent); 4] = [
    (Extent::Auto, Extent::Auto),
    (Extent::AtLeast(560.0), Extent::Auto),
    (Extent::AtLeast(0.0), Extent::AtLeast(0.0)),
    (Extent::AtLeast(788.0), Extent::Auto),
];

/// The list with its solver.
#[derive(Debug)]
pub struct List {
    workload: Workload,
    solver: Solver,
    root: NodeId,
    rng: Rng,
}

impl List {
    /// The containers that it may be, with their names in the table.
    pub const KINDS: [(Kind, &str); 2] = [(Kind::Column, "column"), (Kind::HorizontalFlow, "flow")];

    /// `count` widgets in a container of this `kind`. Nothing is solved yet.
    pub fn new(kind: Kind, count: usize) -> Self {
        let layout = Layout::new(Node::new(kind, (0..count).map(|_| Node::new(Kind::Widget, []))).gap(4));
        let root = layout.root().expect("it has one");
        let workload = Workload::new(layout, Sweep::widths(788.0, 788.0, 0.0));
        let mut list = Self { solver: workload.solver(), workload, root, rng: Rng::with_seed(1) };
        list.solver.set_budget(Solver::FRAME_BUDGET);
        list.solver.layout().children(root).to_vec().into_iter().for_each(|widget| list.measure(widget));
        list
    }

    /// Makes `widget` a button, or a label of a few words that can wrap.
    fn measure(&mut self, widget: NodeId) {
        let words: Vec<f64> = (0..self.rng.usize(2..=4)).map(|_| self.rng.u8(15..60).into()).collect();
        let (least, most) = (wrap(&words, 0.0).width, wrap(&words, f64::INFINITY).width);
        let measure = match self.rng.bool() {
            true => Measure::new((most + 8.0, most + 24.0), (32, 32)).baseline(21),
            false => Measure::new((least, most), (LINE, LINE)).baseline(15).wrap(30),
        };
        self.workload.texts.insert(widget, words);
        self.solver.set_measure(widget, measure);
    }

    /// Adds a widget anywhere.
    pub fn add(&mut self) {
        let at = self.rng.usize(..=self.solver.layout().children(self.root).len());
        let added = self.solver.splice(self.root, at..at, vec![Node::new(Kind::Widget, [])]);
        self.measure(added.expect("a widget is sound")[0]);
    }

    /// Removes any widget.
    pub fn remove(&mut self) {
        let at = self.rng.usize(..self.solver.layout().children(self.root).len());
        self.solver.splice(self.root, at..at + 1, Vec::new()).expect("no rule names it");
    }

    /// Asks what a scroll area does for its own sizes.
    pub fn measure_area(&mut self, note: impl FnMut(&Solution)) {
        self.solve(&QUESTIONS[..2], note);
        self.solver.least_width(Some(&mut |widget, width| wrap(&self.workload.texts[&widget], width)));
    }

    /// Solves for each of `questions`, and shows the answers to `note`.
    pub fn solve(&mut self, questions: &[(Extent, Extent)], mut note: impl FnMut(&Solution)) {
        let mut shapes = |widget, width| wrap(&self.workload.texts[&widget], width);
        questions.iter().for_each(|&extents| note(self.solver.solve_with(extents, &mut shapes)));
    }
}

//! Goes on, between frames, with a search that a small budget cut short.
//!
//! A copy of the solver makes one solve with the default budget, in slices (`lockstep.rs`). The solver itself stays
//! as it is meanwhile, so giving the search up undoes nothing. What the copy finds is kept for its window, since
//! a solve with the small budget would not find it again.

use super::finish::Canvas;
use super::lockstep::Lockstep;
use super::{Solver, State};
use crate::geometry::Mode;
use crate::math::{SAME_LENGTH, X, Y};
use crate::qp::Answer;
use crate::{Extent, Shapes, Solution, Stats, budget};

/// What came of a call of [`Solver::search_on`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Progress {
    /// There is more to search. The solution is as it was.
    Unfinished,
    /// The search is over, and [`Solver::solution`] is now a better one.
    Improved,
    /// The search is over or there was none to make, and nothing has moved.
    Unchanged,
}

#[derive(Default)]
pub(super) struct Later {
    /// The window of the last solve, while more search may improve on that.
    open: Option<[Extent; 2]>,
    search: Option<Lockstep<Solver>>,
    finished: Option<Box<Finished>>,
}

/// The answer for a window whose search is over.
struct Finished {
    extents: [Extent; 2],
    solution: Solution,
    last: Option<(Mode, Answer)>,
    /// It took the second search, for a kept node.
    keeps: bool,
}

impl Later {
    /// Takes up an edit.
    pub fn forget(&mut self) {
        *self = Self::default();
    }

    pub fn note_solve(&mut self, extents: [Extent; 2], budget: u64) {
        self.open = (budget < budget::DEFAULT).then_some(extents);
    }
}

impl Solver {
    /// Does about `work` more of the search for the window that was last solved, in the units of the budget. Call it
    /// between events until it no longer says [`Progress::Unfinished`].
    ///
    /// The slices add up to one solve by the default strategy with [`DEFAULT_BUDGET`](Self::DEFAULT_BUDGET), however
    /// they are cut. There is nothing to do if the last answer was proved or had that budget, or after an edit. Any solve
    /// or edit gives the search up. Once it is over, a solve for the same window returns its answer at no work, until
    /// the next edit. Other solves try that arrangement when their budget runs out.
    ///
    /// `shapes` is asked on this thread, and only if the last solve had shapes. The search has a thread of its own,
    /// which runs only during this call. Where there are no threads, the answer stays as it is.
    pub fn search_on(&mut self, work: u64, shapes: &mut dyn Shapes) -> Progress {
        let Some(extents) = self.later.open.take().filter(|_| !self.solution().optimal) else {
            return Progress::Unchanged;
        };
        // It is out of `self` while it runs, so that a panic in `shapes` ends it.
        let Some(mut search) = self.later.search.take().or_else(|| self.fork(extents)) else {
            return Progress::Unchanged;
        };
        let Some(copy) = search.run(work, shapes) else {
            (self.later.open, self.later.search) = (Some(extents), Some(search));
            return Progress::Unfinished;
        };
        let progress = self.take_over(copy, extents);
        let (solution, last) = (self.solution().clone(), self.state.last.clone());
        let keeps = self.state.known.as_ref().is_some_and(|known| known.tree.keeps_any());
        self.state.fallback =
            last.as_ref().filter(|last| last.0 == Mode::Strict).map(|last| last.1.arrangement.clone());
        self.later.finished = Some(Box::new(Finished { extents, solution, last, keeps }));
        progress
    }

    fn fork(&self, extents: [Extent; 2]) -> Option<Lockstep<Self>> {
        let (mut copy, had_shapes) = (Self { kept: self.kept, ..self.copy() }, self.state.had_shapes);
        Lockstep::new(move |shapes, pacer| {
            copy.search(extents, had_shapes.then_some(shapes), Some(pacer));
            copy
        })
    }

    /// Takes the answer of `copy`, and all that it has learnt, unless this one is as good and that is not proved.
    fn take_over(&mut self, mut copy: Self, extents: [Extent; 2]) -> Progress {
        let is_better = copy.beats(self, extents);
        if !is_better && !copy.solution().optimal {
            return Progress::Unchanged;
        }
        let (old, new) = (&self.canvas.solution, &mut copy.canvas.solution);
        (new.rtl, new.snap) = (old.rtl, old.snap);
        // A proof may also bring an arrangement that only wins a tie.
        let progress =
            if is_better || has_moved(old, new) { Progress::Improved } else { Progress::Unchanged };
        let State { budget, shortcuts, .. } = self.state;
        (self.state, self.canvas) = (State { budget, shortcuts, ..copy.state }, copy.canvas);
        progress
    }

    /// Whether its answer for `extents` is better than that of `other`, in the order in which a solve gives things up.
    fn beats(&self, other: &Self, extents: [Extent; 2]) -> bool {
        let [Some(own), Some(other)] = [self, other].map(|solver| {
            let (solution, (mode, answer)) = (solver.solution(), solver.state.last.as_ref()?);
            let hides = solution.fits && solver.kept.is_some_and(|node| solution.rect(node).is_none());
            let excess = |axis: usize| match extents[axis] {
                Extent::AtLeast(_) => solution.size[axis],
                _ => 0.0,
            };
            // Each with the difference that counts.
            Some([
                (f64::from(!solution.fits), 0.0),
                (f64::from(*mode == Mode::Bare), 0.0),
                (excess(X), SAME_LENGTH),
                (excess(Y), SAME_LENGTH),
                (f64::from(hides), 0.0),
                (answer.total, mode.tolerance(answer.total)),
                (solution.size[Y], SAME_LENGTH),
                (solution.size[X], SAME_LENGTH),
            ])
        }) else {
            return false;
        };
        let mut pairs = own.into_iter().zip(other);
        pairs.find(|(own, other)| (own.0 - other.0).abs() > own.1).is_some_and(|(own, other)| own.0 < other.0)
    }

    /// Gives up any search, and puts back the answer of a finished one if that was for `extents`.
    pub(super) fn recall(&mut self, extents: [Extent; 2]) -> bool {
        (self.later.open, self.later.search) = (None, None);
        let Some(finished) = self.later.finished.as_ref().filter(|it| it.extents == extents) else {
            return false;
        };
        self.canvas = Canvas::holding(Solution { stats: Stats::default(), ..finished.solution.clone() });
        self.state.last.clone_from(&finished.last);
        if let Some(known) = &mut self.state.known {
            known.tree.keep(self.kept.filter(|_| finished.keeps));
        }
        true
    }
}

fn has_moved(old: &Solution, new: &Solution) -> bool {
    /// Pixels by which two proved answers may differ.
    const SLACK: f64 = 0.01;
    let numbers = |solution: &Solution, index: u32| {
        let placement = &solution.placements[index as usize];
        placement.start.into_iter().chain(placement.length).chain(solution.size)
    };
    let moved =
        |index| numbers(old, index).zip(numbers(new, index)).any(|(old, new)| (old - new).abs() > SLACK);
    old.order != new.order || old.order.iter().any(|node| moved(node.index))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Configure, Kind, Layout, Node, Shape, either, horizontal_flow};

    #[test]
    fn no_slice_of_a_real_search_is_much_longer_than_asked() {
        const SLICE: u64 = 5_000;
        let form = |width: u32| Node::new(Kind::Widget, []).width((width - 10, width)).height(30).stretch(0);
        let tools = (0..100).map(|tool| either([form(60 + tool * 37 % 70), form(30).cost(40 + tool % 23)]));
        let mut solver = Solver::new(Layout::new(horizontal_flow(tools).gap(4).wrap(400))).unwrap();
        solver.set_budget(0);
        solver.solve((700, 400));
        let mut done = vec![0];
        while solver.search_on(SLICE, &mut |_, _| Shape::new(0, 0)) == Progress::Unfinished {
            done.push(solver.later.search.as_ref().unwrap().work);
        }
        done.push(solver.solution().stats().work);
        assert!(done.len() > 10 && done.windows(2).all(|pair| pair[1] - pair[0] <= 2 * SLICE), "{done:?}");
    }
}

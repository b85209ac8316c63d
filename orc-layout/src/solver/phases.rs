//! The searches that make up one solve: for the window's size, for a fit, and failing that for the least
//! misfit. They share one budget.

use super::finish::Canvas;
use crate::geometry::{Arrangement, Mode};
use crate::math::{Curve, LARGEST, X, Y};
use crate::qp::Answer;
use crate::strategy::{Search, Strategy};
use crate::tree::Cursor;
use crate::{Extent, NodeId};

pub(super) struct Found {
    pub answer: Answer,
    pub mode: Mode,
    /// No arrangement fits, as opposed to none being found.
    pub misfit: bool,
}

fn pixels(length: f64) -> f64 {
    if length > 0.0 { length.min(LARGEST) } else { 0.0 }
}

pub(super) fn range(extent: Extent) -> Curve {
    match extent {
        Extent::Fixed(length) => Curve::point(pixels(length), 0.0),
        Extent::AtLeast(length) => Curve::flat(pixels(length), LARGEST),
        Extent::Auto => Curve::flat(0.0, LARGEST),
    }
}

impl Search<'_> {
    pub(super) fn begin(&mut self, window: [Curve; 2], mode: Mode) {
        let context = &mut self.context;
        if mode != Mode::Strict {
            // Ties among misfits are blurred by rounding, so only a cold search breaks them the same each time.
            context.warm = None;
            if context.builder.tree.price_violations() {
                context.builder.memos[1..].fill_with(Default::default);
                context.memories[1..].fill_with(Default::default);
            }
            context.memories[mode as usize].hints.clear();
            context.workspaces.forget_misfits();
        }
        (context.window, context.builder.mode, context.best, self.proved) = (window, mode, None, false);
        (context.overdrafts, context.ceiling, context.persisted) = (0, f64::INFINITY, false);
    }

    /// The best arrangement whose total is no more than `ceiling`.
    pub(super) fn run_under(&mut self, window: [Curve; 2], mode: Mode, ceiling: f64) -> Option<Answer> {
        self.begin(window, mode);
        self.context.ceiling = ceiling;
        self.context.search();
        self.context.best.take()
    }

    /// The best arrangement, even if it takes more than the budget to find one that fits.
    pub(super) fn run(&mut self, window: [Curve; 2], mode: Mode) -> Option<Answer> {
        self.begin(window, mode);
        self.context.search_for_fit();
        self.context.best.take()
    }

    pub(super) fn find(&mut self, mut extents: [Extent; 2], strategy: &mut dyn Strategy) -> Found {
        let asked = extents
            .map(|extent| if let Extent::AtLeast(length) = extent { Extent::Fixed(length) } else { extent });
        if asked != extents {
            if let (_, Some(answer)) = self.fit(asked, strategy) {
                return Found { answer, mode: Mode::Strict, misfit: false };
            }
            // Mostly the width can stay, and that is the quicker to find out.
            let both = extents.iter().all(|extent| matches!(extent, Extent::AtLeast(_)));
            match both.then(|| self.least_fit([asked[X], extents[Y]], Y)).flatten() {
                Some(height) => extents = [asked[X], Extent::Fixed(height)],
                None => {
                    for axis in [X, Y] {
                        if let Extent::AtLeast(length) = extents[axis] {
                            extents[axis] = Extent::Fixed(self.least_fit(extents, axis).unwrap_or(length));
                        }
                    }
                }
            }
        }
        match self.fit(extents, strategy) {
            (_, Some(answer)) => Found { answer, mode: Mode::Strict, misfit: false },
            (window, None) => self.misfit(window),
        }
    }

    /// The best answer that shows `node`, if one fits the window of the answer on `canvas`. It then replaces that.
    pub(super) fn answer_showing(
        &mut self,
        node: NodeId,
        extents: [Extent; 2],
        strategy: &mut dyn Strategy,
        canvas: &mut Canvas,
    ) -> Option<Found> {
        let builder = &mut self.context.builder;
        builder.tree.keep(Some(node));
        builder.meter.renew(builder.meter.budget);
        let size = canvas.solution.size;
        let extents = [X, Y]
            .map(|axis| if extents[axis] == Extent::Auto { Extent::Auto } else { Extent::Fixed(size[axis]) });
        let mut other = Canvas::default();
        let found = self.answer(extents, strategy, &mut other, None);
        if other.solution.fits && other.solution.rect(node).is_some() {
            *canvas = other;
            return Some(found);
        }
        self.context.builder.tree.keep(None);
        None
    }

    /// The window, and the best arrangement that fits it, by `strategy`.
    fn fit(&mut self, extents: [Extent; 2], strategy: &mut dyn Strategy) -> ([Curve; 2], Option<Answer>) {
        let (window, incumbent) = self.settle_window(extents);
        self.begin(window.clone(), Mode::Strict);
        self.context.incumbent = incumbent;
        strategy.search(self);
        self.context.builder.meter.cut_short |= !self.proved;
        let answer = match self.context.best.take() {
            None if !self.context.persisted && self.context.builder.meter.cut_short => {
                self.run(window.clone(), Mode::Strict)
            }
            answer => answer,
        };
        self.context.incumbent = None;
        (window, answer)
    }

    /// The least misfit may turn out to need no violation, where the search for a fit was cut short or misled by
    /// rounding. It is then an answer, though no proved one.
    fn if_it_fits(&mut self, misfit: &Answer) -> Option<Found> {
        let context = &mut self.context;
        context.builder.mode = Mode::Strict;
        if misfit.sizes.is_none() {
            context.offer(&misfit.arrangement, f64::INFINITY);
        }
        let answer = context.best.take();
        context.builder.meter.cut_short |= answer.is_some();
        context.builder.mode = if answer.is_some() { Mode::Strict } else { Mode::Soft };
        Some(Found { answer: answer?, mode: Mode::Strict, misfit: false })
    }

    pub(super) fn misfit(&mut self, window: [Curve; 2]) -> Found {
        let misfit = !self.context.builder.meter.cut_short;
        self.context.unreduced = false;
        if let Some(answer) = self.run(window.clone(), Mode::Soft) {
            return self.if_it_fits(&answer).unwrap_or(Found { answer, mode: Mode::Soft, misfit });
        }
        let arrangement = self.run(window, Mode::Bare).map(|answer| answer.arrangement);
        let first =
            Arrangement { globals: vec![0; self.context.builder.tree.globals.len()], picks: Vec::new() };
        let mut arrangement = arrangement.unwrap_or(first);
        self.context.builder.mode = Mode::Soft;
        let (block, cursor) = self.context.build(&arrangement, Cursor { fills: true, ..Cursor::default() });
        arrangement.picks = cursor.picks;
        Found {
            answer: Answer { arrangement, block, total: f64::INFINITY, sizes: None, tie_key: Vec::new() },
            mode: Mode::Bare,
            misfit,
        }
    }
}

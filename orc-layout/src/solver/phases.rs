//! The searches that make up one solve: for the window's size, for a fit, and failing that for the least
//! misfit.

use crate::Extent;
use crate::geometry::{Arrangement, Mode};
use crate::math::{Curve, X, Y};
use crate::qp::Answer;
use crate::strategy::{Search, Strategy};
use crate::tree::Cursor;

/// The largest window.
const LARGEST: f64 = 1e9;
/// A price on the window's size that only breaks ties.
const NUDGE: f64 = 1e-4;
/// One that outweighs any loss.
const SHOVE: f64 = 1e6;

pub(super) struct Found {
    pub answer: Answer,
    pub mode: Mode,
    /// No arrangement fits, as opposed to none being found.
    pub misfit: bool,
}

fn pixels(length: f64) -> f64 {
    if length > 0.0 { length.min(LARGEST) } else { 0.0 }
}

fn range(extent: Extent) -> Curve {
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
        context.overdrafts = 0;
        context.builder.meter.until =
            context.builder.meter.stats.work.saturating_add(context.builder.meter.budget);
    }

    pub(super) fn run(&mut self, window: [Curve; 2], mode: Mode) -> Option<Answer> {
        self.begin(window, mode);
        self.context.search();
        self.context.best.take()
    }

    pub(super) fn find(&mut self, mut extents: [Extent; 2], strategy: &mut dyn Strategy) -> Found {
        let asked = extents
            .map(|extent| if let Extent::AtLeast(length) = extent { Extent::Fixed(length) } else { extent });
        if asked != extents {
            let window = self.settle_window(asked);
            if let Some(answer) = self.fit(window, strategy) {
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
        let window = self.settle_window(extents);
        if let Some(answer) = self.fit(window.clone(), strategy) {
            return Found { answer, mode: Mode::Strict, misfit: false };
        }
        self.misfit(window)
    }

    /// The best arrangement that fits, by `strategy`.
    fn fit(&mut self, window: [Curve; 2], strategy: &mut dyn Strategy) -> Option<Answer> {
        self.begin(window.clone(), Mode::Strict);
        strategy.search(self);
        self.context.builder.meter.cut_short |= !self.proved;
        if self.context.best.is_some() || self.proved {
            return self.context.best.take();
        }
        self.run(window, Mode::Strict)
    }

    pub(super) fn misfit(&mut self, window: [Curve; 2]) -> Found {
        let misfit = !self.context.builder.meter.cut_short;
        self.context.unreduced = false;
        if let Some(answer) = self.run(window.clone(), Mode::Soft) {
            return Found { answer, mode: Mode::Soft, misfit };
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

    /// Puts numbers for `auto`, the height first.
    fn settle_window(&mut self, mut extents: [Extent; 2]) -> [Curve; 2] {
        for axis in [Y, X] {
            if extents[axis] == Extent::Auto {
                let length = self
                    .least_best(extents, axis, Mode::Strict)
                    .or_else(|| self.least_best(extents, axis, Mode::Soft));
                extents[axis] = Extent::Fixed(length.unwrap_or_else(|| self.least_spacing(extents, axis)));
            }
        }
        extents.map(range)
    }

    fn priced(extents: [Extent; 2], axis: usize, price: f64) -> [Curve; 2] {
        let mut window = extents.map(range);
        window[axis] = Curve::linear(window[axis].low(), LARGEST, price);
        window
    }

    /// The least length on `axis` at which the loss is least.
    fn least_best(&mut self, extents: [Extent; 2], axis: usize, mode: Mode) -> Option<f64> {
        let measure = |search: &mut Self, price| {
            let answer = search.run(Self::priced(extents, axis, price), mode)?;
            Some(search.context.pricer().least_window(&answer, axis, true))
        };
        let nudged = measure(self, NUDGE)?;
        if nudged.1 <= self.context.builder.tolerance(0.0) {
            return Some(nudged.0);
        }
        // A nudge must outweigh the tie tolerance, yet not buy a shorter window with a little more loss.
        let (mut length, loss) = measure(self, 0.0)?;
        let tolerance = self.context.builder.tolerance(loss);
        for price in [100.0, 10.0, 3.0, 1.0].map(|times| times * tolerance) {
            let nudged =
                if price < 2.0 * NUDGE && price > NUDGE / 2.0 { Some(nudged) } else { measure(self, price) };
            if let Some(nudged) = nudged.filter(|nudged| nudged.1 <= loss + tolerance) {
                length = length.min(nudged.0);
                break;
            }
        }
        Some(length)
    }

    /// The length on `axis` that the layout wants when even its spacing overflows the other.
    fn least_spacing(&mut self, mut extents: [Extent; 2], axis: usize) -> f64 {
        extents[1 - axis] = Extent::Auto;
        self.least_best(extents, axis, Mode::Soft).unwrap_or(0.0)
    }

    /// The least length on `axis` at which anything fits.
    fn least_fit(&mut self, extents: [Extent; 2], axis: usize) -> Option<f64> {
        let answer = self.run(Self::priced(extents, axis, SHOVE), Mode::Strict)?;
        Some(self.context.pricer().least_window(&answer, axis, false).0)
    }
}

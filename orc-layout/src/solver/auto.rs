//! Finds an `auto` length: the least at which the loss is least.
//!
//! A slight price on the length, the *nudge*, makes one search prefer the shortest of arrangements that tie. It must
//! outweigh the tie tolerance, so it may also buy a shorter window with a little more loss. A second search, for
//! anything that loses less at any length, mostly shows that it has not. If it has, or if it has squeezed what
//! it found, bisection finds the length.
//!
//! Boxes with an aspect ratio get their full height only once the arrangement is known, since no bound could tell it
//! sooner. So the shortest may turn out no shorter than one that comes before it, which then takes its place.

use super::phases::range;
use crate::Extent;
use crate::geometry::{Arrangement, Mode};
use crate::math::{Curve, LARGEST, MEETS, SAME_LENGTH, X, Y};
use crate::qp::{LeastWindow, RoomFor};
use crate::search::{Incumbent, Shortcut};
use crate::strategy::Search;
use crate::tree::Tree;

/// A price on the window's size that outweighs any loss.
const SHOVE: f64 = 1e6;
/// A nudge serves while a tie buys no more than this many times [`SAME_LENGTH`].
const COARSEST: f64 = 2.0;
/// If a nudge squeezes by less than this share of a tie, the ties under it are those at the length found.
const SQUEEZE: f64 = 0.3;
/// How closely bisection finds the length. Ties blur it by about as much.
const PRECISION: f64 = 0.05;

/// An arrangement at the least length at which it loses least.
struct AtRest {
    arrangement: Arrangement,
    window: LeastWindow,
    /// What the search made of it, with the price on its length.
    total: f64,
}

fn priced(extents: [Extent; 2], axis: usize, price: f64, longest: f64) -> [Curve; 2] {
    let mut window = extents.map(range);
    window[axis] = Curve::linear(window[axis].low(), longest, price);
    window
}

/// The search for the length on one axis.
struct Auto<'a, 'b> {
    search: &'a mut Search<'b>,
    extents: [Extent; 2],
    axis: usize,
    mode: Mode,
}

impl Auto<'_, '_> {
    /// The best arrangement at `price`. With `under`, only one that is no longer and loses no more than that.
    fn best(&mut self, price: f64, under: Option<(f64, f64)>) -> Option<AtRest> {
        let (longest, ceiling) = under.unwrap_or((LARGEST, f64::INFINITY));
        let window = priced(self.extents, self.axis, price, longest);
        let answer = match under {
            None => self.search.run(window, self.mode)?,
            Some(_) => self.search.run_under(window, self.mode, ceiling)?,
        };
        self.search.context.window = priced(self.extents, self.axis, price, LARGEST);
        let window = self.search.context.pricer().least_window(&answer, self.axis, RoomFor::LeastLoss);
        Some(AtRest { arrangement: answer.arrangement, window, total: answer.total })
    }

    /// The first arrangement that loses no more than `ceiling` and is priced at no more than `length`.
    fn first_within(&mut self, length: f64, ceiling: f64) -> Option<AtRest> {
        self.search.context.builder.meter.affords(1).then_some(())?;
        self.best(0.0, Some((length + SAME_LENGTH, ceiling)))
    }

    fn has_ratios(&self) -> bool {
        self.axis == Y && self.search.context.builder.tree.has_any_ratio()
    }

    fn shortest_best(&mut self) -> Option<(f64, Incumbent)> {
        let mode = self.mode;
        let nudge = |loss: f64| mode.tolerance(loss) / SAME_LENGTH;
        self.search.begin(priced(self.extents, self.axis, 0.0, LARGEST), mode);
        let bound = Some(self.search.context.global_bound(&Arrangement::default()))
            .filter(|bound| bound.is_finite())?;
        let mut price = nudge(bound);
        let mut nudged = self.best(price, None)?;
        if nudge(nudged.window.loss) > COARSEST * price && self.search.context.builder.meter.affords(1) {
            let arrangement = nudged.arrangement.clone();
            (price, self.search.context.incumbent) =
                (nudge(nudged.window.loss), Some(Incumbent { arrangement, is_best: false }));
            nudged = self.best(price, None)?;
        }
        let tie = mode.tolerance(nudged.window.loss);
        let doubted = nudged.window.loss > bound + tie && self.search.context.builder.meter.affords(1);
        let better = doubted.then(|| self.best(0.0, Some((LARGEST, nudged.window.loss - tie)))).flatten();
        let (total, kept) = (nudged.total, better.is_none());
        let best = better.unwrap_or(nudged);
        // Anything shorter than this that loses as little would have won under the nudge.
        let too_short = (total - tie - best.window.loss) / price;
        let firm = matches!(self.extents[1 - self.axis], Extent::Fixed(_));
        let squeeze = best.window.loss + price * best.window.priced - total;
        let unsqueezed = kept && squeeze <= SQUEEZE * tie;
        let mut best = if unsqueezed { best } else { self.bisect(best, too_short, tie) };
        let ceiling = best.window.loss + tie;
        if !unsqueezed && self.has_ratios() {
            // It may have won a tie only by being easier to squeeze, and bisection finds only what is shorter.
            best = self.first_within(best.window.priced, ceiling).unwrap_or(best);
        }
        let LeastWindow { priced, full, .. } = best.window;
        if full > priced + SAME_LENGTH {
            let first = self.first_within(full, ceiling);
            best = first.filter(|first| first.window.full <= full + SAME_LENGTH).unwrap_or(best);
        }
        // With ratios the height is that of this arrangement, and another that ties in it might want more.
        let is_best = firm
            && (unsqueezed && self.search.context.shortcuts.take(Shortcut::KeepAuto) || self.has_ratios());
        Some((best.window.full, Incumbent { arrangement: best.arrangement, is_best }))
    }

    /// The shortest arrangement that loses as little as `best`.
    fn bisect(&mut self, mut best: AtRest, mut too_short: f64, tie: f64) -> AtRest {
        let (ceiling, mut longest, mut hair) = (best.window.loss + MEETS * tie, best.window.priced, true);
        too_short = too_short.max(range(self.extents[self.axis]).low() - PRECISION);
        while longest - too_short > PRECISION && self.search.context.builder.meter.affords(1) {
            // A probe just short of the best so far often ends the search.
            let probe = if hair { longest - PRECISION } else { f64::midpoint(too_short, longest) };
            match (probe >= 0.0).then(|| self.best(0.0, Some((probe, ceiling)))).flatten() {
                Some(found) => {
                    longest = probe.min(found.window.priced);
                    best = if found.window.priced < best.window.priced { found } else { best };
                }
                None => too_short = probe + MEETS * PRECISION,
            }
            hair = !hair;
        }
        best
    }
}

impl Search<'_> {
    /// Puts numbers for `auto`, the height first. Returns the window, and an arrangement that fits it if one is known.
    pub(super) fn settle_window(&mut self, mut extents: [Extent; 2]) -> ([Curve; 2], Option<Incumbent>) {
        let mut incumbent = None;
        for axis in [Y, X].into_iter().filter(move |&axis| extents[axis] == Extent::Auto) {
            let mut shortest = |extents, mode| Auto { search: self, extents, axis, mode }.shortest_best();
            let fitting = shortest(extents, Mode::Strict);
            let length = match &fitting {
                Some(found) => found.0,
                // Where even the spacing overflows the other axis, that is left open too.
                None => (shortest(extents, Mode::Soft).or_else(|| shortest([Extent::Auto; 2], Mode::Soft)))
                    .map_or(0.0, |found| found.0),
            };
            (extents[axis], incumbent) = (Extent::Fixed(length), fitting.map(|found| found.1));
        }
        (extents.map(range), incumbent)
    }

    /// The least length on `axis` at which anything fits.
    pub(super) fn least_fit(&mut self, extents: [Extent; 2], axis: usize) -> Option<f64> {
        // Given height, a layout mostly gets as narrow as its bound says, and a firm width is quick to try.
        if axis == X && self.context.shortcuts.take(Shortcut::Narrowest) {
            let mut window = extents.map(range);
            self.begin(window.clone(), Mode::Strict);
            let builder = &mut self.context.builder;
            builder.tree.apply(&[]);
            let least = builder.bound(Tree::ROOT, false, [None; 2]).springs[X].min.max(window[X].low());
            window[X] = Curve::point(least.min(LARGEST), 0.0);
            if least <= LARGEST && self.run_under(window, Mode::Strict, f64::INFINITY).is_some() {
                return Some(least);
            }
        }
        let answer = self.run(priced(extents, axis, SHOVE, LARGEST), Mode::Strict)?;
        Some(self.context.pricer().least_window(&answer, axis, RoomFor::Minimums).full)
    }
}

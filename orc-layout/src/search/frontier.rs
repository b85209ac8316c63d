//! The arrangements of a subtree that may still win.
//!
//! A subtree meets the rest only at its cell. So an arrangement is out wherever another loses less in the
//! same cell, or where even the kindest rest cannot bring it under the best total so far. Each candidate's
//! curves are cut to the sizes at which it is still in.

use super::Engine;
use crate::geometry::Block;
use crate::math::{Bound, Curve, FAR, X, Y, by_axis};
use crate::tree::Pick;

/// Cuts leave this much to spare, so that rounding cannot open a hole between two candidates.
const MARGIN: f64 = 1e-6;

/// A sequence of picks, as an index into [`Traces`]. The default is the empty one.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Trace(u32);

#[derive(Clone, Copy, Debug)]
enum Link {
    Pick(Pick),
    Join(Trace, Trace),
}

/// Sequences of picks that share their parts.
#[derive(Debug, Default)]
pub(crate) struct Traces(Vec<Link>);

impl Traces {
    fn add(&mut self, link: Link) -> Trace {
        self.0.push(link);
        Trace(self.0.len() as u32)
    }

    pub fn join(&mut self, first: Trace, second: Trace) -> Trace {
        match (first, second) {
            (Trace(0), only) | (only, Trace(0)) => only,
            _ => self.add(Link::Join(first, second)),
        }
    }

    pub fn prepend(&mut self, picks: &[Pick], rest: Trace) -> Trace {
        picks.iter().rev().fold(rest, |rest, &pick| {
            let pick = self.add(Link::Pick(pick));
            self.join(pick, rest)
        })
    }

    pub fn picks(&self, trace: Trace) -> Vec<Pick> {
        let (mut picks, mut pending) = (Vec::new(), vec![trace]);
        while let Some(Trace(index)) = pending.pop() {
            match index.checked_sub(1).map(|index| self.0[index as usize]) {
                Some(Link::Pick(pick)) => picks.push(pick),
                Some(Link::Join(first, second)) => pending.extend([second, first]),
                None => {}
            }
        }
        picks
    }
}

/// One arrangement of a subtree, or of the first children of a container.
#[derive(Clone, Debug)]
pub(crate) struct Candidate {
    pub curves: [Curve; 2],
    pub cost: f64,
    pub trace: Trace,
    /// Nothing in it is shown.
    pub absent: bool,
    /// The least total that it may lead to.
    pub bound: f64,
}

impl Candidate {
    pub fn new(curves: [Curve; 2], cost: f64) -> Self {
        Self { curves, cost, trace: Trace::default(), absent: false, bound: 0.0 }
    }

    /// What adds nothing to a line on the axis `along`.
    pub fn nothing(along: Option<usize>) -> Self {
        let curves = [X, Y].map(|axis| Curve::flat(0.0, if along == Some(axis) { 0.0 } else { FAR }));
        Self { absent: true, ..Self::new(curves, 0.0) }
    }

    pub fn of_block(block: &Block) -> Self {
        match block.spans() {
            Some(spans) => Self::new(spans.map(|span| span.curve().into_owned()), block.cost),
            None => Self { cost: block.cost, ..Self::nothing(None) },
        }
    }

    pub fn of_bound(bound: Bound) -> Self {
        Self::new(bound.springs.map(|spring| spring.curve()), bound.cost)
    }

    /// As a member of a line, where each that is there brings one gap with it.
    pub fn in_line(self, along: Option<usize>, gap: f64) -> Self {
        match along {
            _ if self.absent => Self { curves: Self::nothing(along).curves, ..self },
            Some(axis) => self.longer(axis, gap),
            None => self,
        }
    }

    pub fn longer(mut self, axis: usize, by: f64) -> Self {
        self.curves[axis] = std::mem::take(&mut self.curves[axis]).shifted(by, 0.0);
        self
    }

    /// Both, one after the other on the axis `along`. The trace is left to the caller.
    pub fn join(&self, other: &Self, along: Option<usize>) -> Self {
        let join = |axis: usize| {
            let (a, b) = (&self.curves[axis], &other.curves[axis]);
            if along == Some(axis) { a.then(b) } else { a.plus(b) }
        };
        Self { absent: self.absent && other.absent, ..Self::new([join(X), join(Y)], self.cost + other.cost) }
    }

    /// Gives up the sizes at which it loses over `slack` more than `rival`. Returns whether it changed, or
    /// `None` if no size is left.
    fn yield_to(&mut self, rival: &Self, slack: f64) -> Option<bool> {
        let spills = |axis: usize| {
            let (own, other) = (&self.curves[axis], &rival.curves[axis]);
            (own.low() < other.low() - 1e-7, own.high() > other.high() + 1e-7)
        };
        let spills = [spills(X), spills(Y)];
        let covered = spills.map(|(below, above)| !below && !above);
        let hemmed = |axis: usize| covered[1 - axis] && spills[axis] != (true, true);
        let apart = |axis: usize| {
            self.curves[axis].low() > rival.curves[axis].high()
                || self.curves[axis].high() < rival.curves[axis].low()
        };
        if (rival.absent && !self.absent)
            || !(hemmed(X) || hemmed(Y))
            || (apart(X) && !covered[X])
            || (apart(Y) && !covered[Y])
        {
            return Some(false);
        }
        let excess = [X, Y].map(|axis| self.curves[axis].minus(&rival.curves[axis]));
        let mut changed = false;
        for axis in [X, Y].into_iter().filter(|&axis| hemmed(axis)) {
            let (own, other) = (&self.curves[axis], &rival.curves[axis]);
            let level = slack - (self.cost - rival.cost) - excess[1 - axis].lowest();
            let (mut low, mut high) =
                excess[axis].below(level).map_or((FAR, -FAR), |(low, high)| (low - MARGIN, high + MARGIN));
            if spills[axis].0 {
                (low, high) = (own.low(), high.max(other.low()));
            }
            if spills[axis].1 {
                (low, high) = (low.min(other.high()), own.high());
            }
            if low > high {
                return None;
            }
            if low > own.low() + 1e-3 || high < own.high() - 1e-3 {
                self.curves[axis] = own.clipped(low, high);
                changed = true;
            }
        }
        Some(changed)
    }
}

/// What the rest of the layout loses at least, for each size of a subtree's cell.
#[derive(Clone, Debug)]
pub(crate) struct Outside {
    pub curves: [Curve; 2],
    pub base: f64,
    /// Totals above this are of no interest.
    pub limit: f64,
    /// The rest has no choices left, so this is its true loss and only the best candidate matters.
    pub exact: bool,
}

impl Outside {
    pub fn floor(&self) -> f64 {
        self.base + self.curves[X].least() + self.curves[Y].least()
    }

    /// Whether a subtree that loses at least `loss` may still matter.
    pub fn has_room(&self, loss: f64) -> bool {
        let total = self.floor() + loss;
        total.is_finite() && total <= self.limit
    }

    pub fn total(&self, candidate: &Candidate) -> f64 {
        let on = |axis: usize| candidate.curves[axis].plus(&self.curves[axis]).least();
        self.base + candidate.cost + on(X) + on(Y)
    }

    pub fn costing(&self, cost: f64) -> Self {
        Self { base: self.base + cost, ..self.clone() }
    }

    pub fn longer(mut self, axis: usize, by: f64) -> Self {
        self.curves[axis] = std::mem::take(&mut self.curves[axis]).shifted(by, 0.0);
        self
    }

    /// The outside of what shares a line with `sibling`, which is `exact` or a bound.
    pub fn beside(&self, sibling: &Candidate, along: Option<usize>, exact: bool) -> Self {
        let curves = [X, Y].map(|axis| {
            let (own, other) = (&self.curves[axis], &sibling.curves[axis]);
            if along == Some(axis) { own.less(other) } else { own.plus(other) }
        });
        Self { curves, base: self.base + sibling.cost, limit: self.limit, exact: self.exact && exact }
    }

    /// The outside of some unknown part of the subtree: anything up to the whole cell.
    pub fn loose(&self) -> Self {
        let curves = [X, Y].map(|axis| Curve::flat(0.0, self.curves[axis].high().max(0.0)));
        Self { curves, base: self.floor(), limit: self.limit, exact: false }
    }

    /// The outside of one of the lines that run along `axis`, with any room up to the whole across.
    pub fn of_line(&self, axis: usize) -> Self {
        let across = &self.curves[1 - axis];
        let curves = by_axis(axis, self.curves[axis].clone(), Curve::flat(0.0, across.high().max(0.0)));
        Self { curves, base: self.base + across.least(), limit: self.limit, exact: false }
    }

    /// The greatest length on `axis` that costs the rest nothing more, if it is known and there is one.
    pub fn free_length(&self, axis: usize) -> Option<f64> {
        let curve = &self.curves[axis];
        (self.exact && !curve.is_empty() && !curve.is_endless())
            .then(|| curve.firm().unwrap_or_else(|| curve.at_slope(0.0).1.size))
    }

    /// The price of a pixel on `axis` where there is plenty: zero, unless the window's own size is sought.
    pub fn going_price(&self, axis: usize) -> f64 {
        self.curves[axis].going_slope()
    }

    /// The floor if each pixel on `axis` is paid for elsewhere, at `price`.
    pub fn floor_at(&self, axis: usize, price: f64) -> f64 {
        let knot = self.curves[axis].at_slope(price).0;
        self.base + knot.loss - price * knot.size + self.curves[1 - axis].least()
    }

    /// Cuts `candidate` to the sizes at which it may come in under the limit, and sets its bound.
    pub fn trim(&self, mut candidate: Candidate) -> Option<Candidate> {
        let totals = [X, Y].map(|axis| candidate.curves[axis].plus(&self.curves[axis]));
        let least = [totals[X].least(), totals[Y].least()];
        let bound = self.base + candidate.cost + least[X] + least[Y];
        if !(bound.is_finite() && bound <= self.limit) {
            return None;
        }
        candidate.bound = candidate.bound.max(bound);
        for axis in [X, Y] {
            let (total, curve) = (&totals[axis], &candidate.curves[axis]);
            let level = least[axis] + (self.limit - bound);
            let (low, high) = total.below(level).unwrap_or((total.low(), total.high()));
            let (low, high) = ((low - MARGIN).max(total.low()), (high + MARGIN).min(total.high()));
            if low > curve.low() || high < curve.high() {
                candidate.curves[axis] = curve.clipped(low, high);
            }
        }
        Some(candidate)
    }
}

/// How many candidates a frontier may keep, and the least bound of any that it had to drop. If that is
/// above the best total found, dropping did no harm.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Beam {
    pub width: usize,
    pub dropped: f64,
}

impl Default for Beam {
    fn default() -> Self {
        Self { width: 12, dropped: f64::INFINITY }
    }
}

/// Candidates that no other beats, each with a tag, in tie order.
#[derive(Debug)]
pub(crate) struct Frontier<T = ()> {
    pub outside: Outside,
    kept: Vec<(Candidate, T)>,
}

impl<T> Frontier<T> {
    pub fn new(outside: Outside) -> Self {
        Self { outside, kept: Vec::new() }
    }

    /// Offers a candidate that loses ties to all before it.
    pub fn admit(&mut self, engine: &mut Engine<'_, '_>, candidate: Candidate, tag: T) {
        engine.meter.stats.nodes += 1;
        engine.meter.spend(
            8 + 2 * self.kept.len() as u64
                + candidate.curves.iter().map(|curve| curve.knots().len() as u64).sum::<u64>() / 4,
        );
        if self.outside.exact {
            let bound = self.outside.total(&candidate);
            if bound.is_finite() && bound <= self.outside.limit && !candidate.absent {
                self.outside.limit = bound - engine.tolerance(bound);
                self.kept.clear();
                self.kept.push((Candidate { bound, ..candidate }, tag));
            }
            return;
        }
        let Some(mut candidate) = self.outside.trim(candidate) else { return };
        let tolerance = engine.tolerance(candidate.bound);
        for _ in 0..2 {
            let mut changed = false;
            for (earlier, _) in &self.kept {
                let Some(cut) = candidate.yield_to(earlier, -1e-3 * tolerance) else { return };
                changed |= cut;
            }
            if !changed || self.kept.len() < 2 {
                break;
            }
        }
        self.kept.retain_mut(|(earlier, _)| earlier.yield_to(&candidate, tolerance).is_some());
        self.kept.push((candidate, tag));
        if self.kept.len() > engine.width() * 2 {
            self.narrow(engine);
        }
    }

    fn narrow(&mut self, engine: &mut Engine<'_, '_>) {
        let width = engine.width();
        if self.kept.len() <= width {
            return;
        }
        let mut ranked: Vec<usize> = (0..self.kept.len()).collect();
        ranked.sort_by(|&a, &b| self.kept[a].0.bound.total_cmp(&self.kept[b].0.bound));
        engine.beam.dropped = engine.beam.dropped.min(self.kept[ranked[width]].0.bound);
        let mut stays = vec![false; ranked.len()];
        ranked[..width].iter().for_each(|&index| stays[index] = true);
        let mut stays = stays.into_iter();
        self.kept.retain(|_| stays.next() == Some(true));
    }

    pub fn finish(mut self, engine: &mut Engine<'_, '_>) -> Vec<(Candidate, T)> {
        self.narrow(engine);
        self.kept
    }
}

impl Frontier {
    /// Offers `candidates` with `cost` added and `picks` before their own.
    pub fn extend(
        &mut self,
        engine: &mut Engine<'_, '_>,
        picks: &[Pick],
        cost: f64,
        candidates: impl IntoIterator<Item = Candidate>,
    ) {
        for candidate in candidates {
            let trace = engine.traces.prepend(picks, candidate.trace);
            self.admit(engine, Candidate { trace, cost: candidate.cost + cost, ..candidate }, ());
        }
    }

    pub fn candidates(self, engine: &mut Engine<'_, '_>) -> Vec<Candidate> {
        self.finish(engine).into_iter().map(|(candidate, ())| candidate).collect()
    }
}

impl Engine<'_, '_> {
    /// The beam's width, which is least once the budget is spent.
    pub fn width(&self) -> usize {
        if self.meter.stats.work > self.meter.until { 2 } else { self.beam.width }
    }

    /// Every pair of one of `firsts` and one of `seconds` that may win.
    pub fn pair_up(
        &mut self,
        firsts: &[Candidate],
        seconds: &[Candidate],
        along: Option<usize>,
        outside: Outside,
    ) -> Vec<Candidate> {
        let mut frontier = Frontier::new(outside);
        for first in firsts {
            for second in seconds {
                let trace = self.traces.join(first.trace, second.trace);
                frontier.admit(self, Candidate { trace, ..first.join(second, along) }, ());
            }
        }
        frontier.candidates(self)
    }
}

//! The arrangements of a subtree that may still win.
//!
//! A subtree meets the rest only at its cell. So an arrangement is out wherever another loses less in the
//! same cell, or where even the kindest rest cannot bring it under the best total so far. Each candidate's
//! curves are cut to the sizes at which it is still in.

use super::traces::Trace;
use super::{Engine, Outside};
use crate::geometry::{Block, Mode};
use crate::math::{Bound, Curve, FAR, GAINS, LARGE_LOSS, MARGIN, MEETS, SLACK, SLIVER, X, Y};
use crate::tree::Pick;

/// One arrangement of a subtree, or of the first children of a container.
#[derive(Clone, Debug)]
pub(super) struct Candidate {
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

    pub fn knots(&self) -> u64 {
        self.curves.iter().map(|curve| curve.knots().len() as u64).sum()
    }

    /// Its least loss if room on `axis` has a price.
    pub fn paid_on(&self, axis: usize) -> impl Fn(f64) -> f64 {
        let fixed = self.cost + self.curves[1 - axis].least();
        move |price| fixed + self.curves[axis].paid(price)
    }

    /// Gives up the sizes at which it loses over `slack` more than `rival`. Returns whether it changed, or
    /// `None` if no size is left.
    fn yield_to(&mut self, rival: &Self, slack: f64) -> Option<bool> {
        let spills = |axis: usize| {
            let (own, other) = (&self.curves[axis], &rival.curves[axis]);
            (own.low() < other.low() - SLACK, own.high() > other.high() + SLACK)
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
            if low > own.low() + SLIVER || high < own.high() - SLIVER {
                self.curves[axis] = own.clipped(low, high);
                changed = true;
            }
        }
        Some(changed)
    }
}

/// How many candidates a frontier may keep, and the least bound of any that it had to drop. If that is
/// above the best total found, dropping did no harm.
#[derive(Clone, Copy, Debug)]
pub(super) struct Beam {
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
pub(super) struct Frontier<T = ()> {
    pub outside: Outside,
    kept: Vec<(Candidate, T)>,
}

impl<T> Frontier<T> {
    pub fn new(outside: Outside) -> Self {
        Self { outside, kept: Vec::new() }
    }

    /// Offers a candidate that loses ties to all before it.
    pub fn admit(&mut self, engine: &mut Engine, candidate: Candidate, tag: T) {
        engine.meter.stats.nodes += 1;
        engine.meter.spend(8 + 2 * self.kept.len() as u64 + candidate.knots() / 4);
        if self.outside.exact {
            let bound = self.outside.total(&candidate);
            if self.outside.admits(bound) && !candidate.absent {
                // A slight gain does not win, but it may put an earlier candidate out of the tie and so let this one.
                let (tie, strict) = (engine.tolerance(bound), engine.mode == Mode::Strict);
                self.outside.limit = bound - if strict { MEETS * tie } else { tie };
                self.kept.retain(|(earlier, _)| earlier.bound <= bound + tie);
                self.kept.push((Candidate { bound, ..candidate }, tag));
            }
            return;
        }
        let Some(mut candidate) = self.outside.trim(candidate) else { return };
        // Ties are judged by the total, which may be far above the bound.
        let most =
            if self.outside.limit.is_finite() { self.outside.limit } else { candidate.bound.max(LARGE_LOSS) };
        let (gain, tolerance) = (GAINS * engine.tolerance(candidate.bound), engine.tolerance(most));
        for _ in 0..2 {
            let mut changed = false;
            for (earlier, _) in &self.kept {
                let Some(cut) = candidate.yield_to(earlier, -gain) else { return };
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

    fn narrow(&mut self, engine: &mut Engine) {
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

    pub fn finish(mut self, engine: &mut Engine) -> Vec<(Candidate, T)> {
        if self.outside.exact {
            self.kept.truncate(1);
        }
        self.narrow(engine);
        self.kept
    }
}

impl Frontier {
    /// Offers `candidates` with `cost` added and `picks` before their own.
    pub fn extend(
        &mut self,
        engine: &mut Engine,
        picks: &[Pick],
        cost: f64,
        candidates: impl IntoIterator<Item = Candidate>,
    ) {
        for candidate in candidates {
            let trace = engine.traces.prepend(picks, candidate.trace);
            self.admit(engine, Candidate { trace, cost: candidate.cost + cost, ..candidate }, ());
        }
    }

    pub fn candidates(self, engine: &mut Engine) -> Vec<Candidate> {
        self.finish(engine).into_iter().map(|(candidate, ())| candidate).collect()
    }
}

/// Every pair of one of `firsts` and one of `seconds` that may win.
pub(super) fn pair_up(
    engine: &mut Engine,
    firsts: &[Candidate],
    seconds: &[Candidate],
    along: Option<usize>,
    outside: Outside,
) -> Vec<Candidate> {
    let mut frontier = Frontier::new(outside);
    for first in firsts {
        for second in seconds {
            let trace = engine.traces.join(first.trace, second.trace);
            frontier.admit(engine, Candidate { trace, ..first.join(second, along) }, ());
        }
    }
    frontier.candidates(engine)
}

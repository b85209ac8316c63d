//! What a subtree needs to know of the rest of the layout.

use super::Candidate;
use crate::geometry::Mode;
use crate::math::{Curve, MARGIN, X, Y};

/// What the rest of the layout loses at least, for each size of a subtree's cell.
#[derive(Clone, Debug)]
pub(super) struct Outside {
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
        self.admits(self.floor() + loss)
    }

    /// Whether `total` is of interest.
    #[inline]
    pub fn admits(&self, total: f64) -> bool {
        total.is_finite() && total <= self.limit
    }

    pub fn total(&self, candidate: &Candidate) -> f64 {
        let on = |axis: usize| candidate.curves[axis].least_with(&self.curves[axis]);
        self.base + candidate.cost + on(X) + on(Y)
    }

    pub fn costing(&self, cost: f64) -> Self {
        Self { base: self.base + cost, ..self.clone() }
    }

    /// Lowers the limit to what ties with `total`.
    pub fn take_incumbent(&mut self, total: f64, mode: Mode) {
        self.limit = self.limit.min(total + mode.tolerance(total));
    }

    pub fn under(&self, limit: f64) -> Self {
        Self { limit, ..self.clone() }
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
        self.base + self.curves[axis].sold(price) + self.curves[1 - axis].least()
    }

    /// Cuts `candidate` to the sizes at which it may come in under the limit, and sets its bound.
    pub fn trim(&self, mut candidate: Candidate) -> Option<Candidate> {
        let totals = [X, Y].map(|axis| candidate.curves[axis].plus(&self.curves[axis]));
        let least = [totals[X].least(), totals[Y].least()];
        let bound = self.base + candidate.cost + least[X] + least[Y];
        if !self.admits(bound) {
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

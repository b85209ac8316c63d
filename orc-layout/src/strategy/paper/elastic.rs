//! The paper's arithmetic on min, preferred and max sizes: quick, and near the true loss.

use crate::math::{Bound, FAR, Limits, Spring};

/// A loss on one axis that is one parabola on each side of the preferred length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Elastic {
    pub min: f64,
    pub preferred: f64,
    pub max: f64,
    /// The loss at the preferred length.
    rest: f64,
    /// The inverse price of being smaller, and of being larger. It is infinite where that is free.
    give: [f64; 2],
}

impl Elastic {
    pub const BLANK: Self = Self { max: FAR, give: [0.0, f64::INFINITY], ..Self::rigid(0.0) };

    pub const fn rigid(length: f64) -> Self {
        Self { min: length, preferred: length, max: length, rest: 0.0, give: [0.0; 2] }
    }

    pub fn new(Limits { min, preferred, max }: Limits, weight: f64, stretch: f64) -> Self {
        let give = [if min < preferred { weight.recip() } else { 0.0 }, stretch.recip()];
        Self { min, preferred, max: if stretch > 0.0 { max } else { FAR }, rest: 0.0, give }
    }

    /// Both, one after the other.
    pub fn then(self, other: Self) -> Self {
        Self {
            min: self.min + other.min,
            preferred: self.preferred + other.preferred,
            max: self.max + other.max,
            rest: self.rest + other.rest,
            give: [self.give[0] + other.give[0], self.give[1] + other.give[1]],
        }
    }

    pub fn longer(self, by: f64) -> Self {
        self.then(Self::rigid(by))
    }

    /// Both, at the same length.
    pub fn beside(self, other: Self) -> Self {
        let (short, long) = if self.preferred <= other.preferred { (self, other) } else { (other, self) };
        let (min, max) = (self.min.max(other.min), self.max.min(other.max));
        let share = long.give[0] / (long.give[0] + short.give[1]);
        let yielded = if share.is_nan() { 0.0 } else { share * (long.preferred - short.preferred) };
        let preferred = (long.preferred - yielded).min(max.max(short.preferred)).max(min);
        let both = |a: f64, b: f64| (a.recip() + b.recip()).recip();
        let below = if short.give[0] > 0.0 { both(short.give[0], long.give[0]) } else { long.give[0] };
        let rest = self.loss_at(preferred) + other.loss_at(preferred);
        Self {
            min,
            preferred,
            max: max.max(preferred),
            rest,
            give: [below, both(self.give[1], other.give[1])],
        }
    }

    /// As a box, with blank around it at no price.
    pub fn boxed(self) -> Self {
        Self { max: FAR, give: [self.give[0], f64::INFINITY], ..self }
    }

    pub fn loss_at(self, length: f64) -> f64 {
        let off = length - self.preferred;
        if length < self.min - 1e-7 {
            f64::INFINITY
        } else if off.abs() < 1e-7 {
            self.rest
        } else if off < 0.0 {
            self.rest + off * off / self.give[0]
        } else {
            self.rest + (off * off + 1000.0 * (length - self.max).max(0.0).powi(2)) / self.give[1]
        }
    }

    /// The least loss at a length from `low` to `high`.
    pub fn least_in(self, low: f64, high: f64) -> f64 {
        self.loss_at(self.preferred.min(high).max(low))
    }
}

/// A subtree's loss, as far as it is decided.
#[derive(Clone, Copy, Debug)]
pub(super) struct Estimate {
    pub cost: f64,
    /// `None` if nothing is shown, or nothing for sure.
    pub axes: Option<[Elastic; 2]>,
}

impl Estimate {
    pub const ABSENT: Self = Self { cost: 0.0, axes: None };

    pub fn on(self, axis: usize) -> Option<Elastic> {
        self.axes.map(|axes| axes[axis])
    }

    /// Both: `gap` apart on the axis `along`, and at the same length on any other.
    pub fn join(self, other: Self, along: Option<usize>, gap: f64) -> Self {
        let axes = match (self.axes, other.axes) {
            (Some(a), Some(b)) => Some([0, 1].map(|axis| {
                if along == Some(axis) { a[axis].longer(gap).then(b[axis]) } else { a[axis].beside(b[axis]) }
            })),
            (a, b) => a.or(b),
        };
        Self { cost: self.cost + other.cost, axes }
    }

    /// With the loss at a firm `length` on `axis` turned into a cost.
    pub fn firm(mut self, axis: usize, length: Option<f64>) -> Self {
        if let (Some(axes), Some(length)) = (&mut self.axes, length) {
            self.cost += std::mem::replace(&mut axes[axis], Elastic::BLANK).loss_at(length);
        }
        self
    }
}

impl From<Bound> for Estimate {
    fn from(bound: Bound) -> Self {
        let elastic = |Spring { min, preferred, give }| Elastic {
            min,
            preferred: if give > 0.0 { f64::max(preferred, min) } else { min },
            give: [give, f64::INFINITY],
            ..Elastic::BLANK
        };
        Self { cost: bound.cost, axes: Some(bound.springs.map(elastic)) }
    }
}

/// What is known of a cell's length.
#[derive(Clone, Copy, Debug)]
pub(super) struct Room {
    pub likely: f64,
    pub most: f64,
    /// Both of its edges are firm, so it is exactly `most`.
    pub firm: bool,
}

impl Room {
    pub fn firm(length: f64) -> Self {
        Self { likely: length, most: length, firm: true }
    }

    pub fn length(self) -> Option<f64> {
        self.firm.then_some(self.most)
    }

    pub fn less(self, by: f64) -> Self {
        Self { likely: self.likely - by, most: self.most - by, ..self }
    }

    /// The room of `part`, in a line of this room that is `whole` in all.
    pub fn share(self, whole: Elastic, part: Elastic) -> Self {
        let spare = self.likely - whole.preferred;
        let slack = (part.preferred - part.min) / (whole.preferred - whole.min).max(1e-9);
        Self {
            likely: (part.preferred + if spare < 0.0 { spare * slack } else { spare }).max(part.min),
            most: self.most - (whole.min - part.min),
            firm: self.firm && whole.preferred == part.preferred && whole.max == part.max,
        }
    }
}

//! Lower bounds on the loss of what is not decided yet: interval arithmetic on min and preferred sizes.

use super::{Curve, FAR, SLACK};

/// A loss of at least `(preferred - size)^2 / give` below `preferred`, and no fit below `min`.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Spring {
    pub min: f64,
    pub preferred: f64,
    pub give: f64,
}

impl Spring {
    pub fn rigid(min: f64) -> Self {
        Self { min, preferred: min, give: 0.0 }
    }

    /// A spring under `curve`, less its least loss. It rests where the curve's slope is `slope`.
    pub fn under(curve: &Curve, slope: f64) -> Self {
        if curve.is_empty() {
            return Self::default();
        }
        let preferred = curve.at_slope(slope).0.size;
        let squeezed = curve.knots().iter().take_while(|knot| knot.size < preferred);
        let give = squeezed.map(|knot| 2.0 * (preferred - knot.size) / -knot.slope).fold(0.0, f64::max);
        if give > 0.0 && give < FAR {
            Self { min: curve.low(), preferred, give }
        } else {
            Self::rigid(curve.low())
        }
    }

    /// Both, one after the other.
    pub fn then(self, other: Self) -> Self {
        Self {
            min: self.min + other.min,
            preferred: self.preferred + other.preferred,
            give: self.give + other.give,
        }
    }

    /// `count` of these, one after the other.
    pub fn times(self, count: f64) -> Self {
        Self { min: self.min * count, preferred: self.preferred * count, give: self.give * count }
    }

    /// `count` lines of one length that hold this between them.
    pub fn folded(self, count: f64) -> Self {
        Self { min: self.min / count, preferred: self.preferred / count, give: self.give / (count * count) }
    }

    pub fn longer(self, by: f64) -> Self {
        self.then(Self::rigid(by))
    }

    /// Both, at the same length.
    pub fn beside(self, other: Self) -> Self {
        let min = self.min.max(other.min);
        if self.preferred == other.preferred && self.give > 0.0 && other.give > 0.0 {
            return Self { min, give: self.give * other.give / (self.give + other.give), ..self };
        }
        Self { min, ..if self.preferred >= other.preferred { self } else { other } }
    }

    /// The one of `springs` that prefers most, with the greatest min of them all.
    pub fn greatest(springs: impl Iterator<Item = Self> + Clone) -> Self {
        let min = springs.clone().map(|spring| spring.min).fold(0.0, f64::max);
        Self { min, ..springs.max_by(|a, b| a.preferred.total_cmp(&b.preferred)).unwrap_or_default() }
    }

    /// Across lines that are `gap` apart and hold `springs` between them: a first, and `further` ones. Equal springs may lie
    /// in different lines, so they do not stiffen one another as they do [beside](Self::beside) each other.
    pub fn across_lines(springs: impl Iterator<Item = Self> + Clone, further: f64, gap: f64) -> Self {
        let thinnest = springs.clone().reduce(Self::or).unwrap_or_default();
        Self::greatest(springs).then(thinnest.longer(gap).times(further))
    }

    /// Whichever is cheaper.
    pub fn or(self, other: Self) -> Self {
        Self {
            min: self.min.min(other.min),
            preferred: self.preferred.min(other.preferred),
            give: self.give.max(other.give),
        }
    }

    #[inline]
    pub fn loss_at(self, size: f64) -> f64 {
        match size {
            _ if size < self.min - SLACK => f64::INFINITY,
            _ if size < self.preferred && self.give > 0.0 => (self.preferred - size).powi(2) / self.give,
            _ => 0.0,
        }
    }

    /// The size at which the loss plus `price` for each pixel is least. `price` must not be negative.
    #[inline]
    pub fn size_at(self, price: f64) -> f64 {
        (self.preferred - 0.5 * price * self.give).max(self.min)
    }

    /// That least loss.
    #[inline]
    pub fn paid(self, price: f64) -> f64 {
        match self.preferred - 0.5 * price * self.give {
            size if size >= self.min => price * (self.preferred - 0.25 * price * self.give),
            _ => self.loss_at(self.min) + price * self.min,
        }
    }

    /// The most that it loses beyond `other` at any size that `other` allows. It counts as infinite if it
    /// needs or prefers more.
    #[inline]
    pub fn excess_over(self, other: Self) -> f64 {
        match self.min > other.min || self.preferred > other.preferred {
            true => f64::INFINITY,
            false if self.give >= other.give || self.preferred <= other.min => 0.0,
            // The two cross once, and from there on the stiffer one gains.
            false => (self.loss_at(other.min) - other.loss_at(other.min)).max(0.0),
        }
    }

    pub fn curve(self) -> Curve {
        if self.give > 0.0 && self.preferred > self.min {
            Curve::valley(self.preferred, &[(self.min, 1.0 / self.give)], &[(FAR, 0.0)])
        } else {
            Curve::flat(self.min, FAR)
        }
    }
}

/// A lower bound on the loss of a subtree: a constant, and a spring for each axis.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Bound {
    pub cost: f64,
    pub springs: [Spring; 2],
}

impl Bound {
    pub const IMPOSSIBLE: Self =
        Self { cost: f64::INFINITY, springs: [Spring { min: 0.0, preferred: 0.0, give: 0.0 }; 2] };

    /// Both: one after the other on the axis `along`, and at the same length on any other.
    pub fn join(self, other: Self, along: Option<usize>) -> Self {
        let join = |axis| {
            let (a, b): (Spring, Spring) = (self.springs[axis], other.springs[axis]);
            if along == Some(axis) { a.then(b) } else { a.beside(b) }
        };
        Self { cost: self.cost + other.cost, springs: [join(0), join(1)] }
    }

    /// Whichever is cheaper.
    pub fn or(self, other: Self) -> Self {
        match (self.cost.is_finite(), other.cost.is_finite()) {
            (true, true) => Self {
                cost: self.cost.min(other.cost),
                springs: [0, 1].map(|axis| self.springs[axis].or(other.springs[axis])),
            },
            (true, false) => self,
            (false, _) => other,
        }
    }

    pub fn costing(self, cost: f64) -> Self {
        Self { cost: self.cost + cost, ..self }
    }

    pub fn longer(mut self, along: Option<usize>, by: f64) -> Self {
        if let Some(axis) = along {
            self.springs[axis] = self.springs[axis].longer(by);
        }
        self
    }
}

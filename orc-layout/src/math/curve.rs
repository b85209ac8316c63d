//! Convex piecewise quadratics, stored as the polyline of their derivative.

use std::borrow::Borrow;

use smallvec::{SmallVec, smallvec};

use super::knots::{BY_SIZE, BY_SLOPE, Knot, Reader, between, descent};
use super::{ENDLESS, FAR, PAYMENT_ROUNDING, SLACK};

/// Loss as a function of length, infinite outside its knots. With no knots it is infinite everywhere.
///
/// From knot to knot the slope is linear. Two knots of one size are a kink.
#[derive(Debug, Default, PartialEq)]
pub(crate) struct Curve(SmallVec<[Knot; 4]>);

impl Clone for Curve {
    fn clone(&self) -> Self {
        Self(SmallVec::from_slice(&self.0))
    }
}

impl Curve {
    pub(super) fn through(knots: SmallVec<[Knot; 4]>) -> Self {
        Self(knots)
    }

    pub fn point(size: f64, loss: f64) -> Self {
        Self(smallvec![Knot { size, slope: 0.0, loss }])
    }

    pub fn flat(low: f64, high: f64) -> Self {
        Self::linear(low, high, 0.0)
    }

    /// `price` for each pixel beyond `low`.
    pub fn linear(low: f64, high: f64, price: f64) -> Self {
        let mut curve = Self(smallvec![Knot { size: low, slope: price, loss: 0.0 }]);
        curve.bend_to(high, 0.0);
        curve
    }

    /// Zero at `centre`, and then on each side pieces that end at a size and add `stiffness * distance^2`.
    /// Both sides are listed from the centre outwards.
    pub fn valley(centre: f64, below: &[(f64, f64)], above: &[(f64, f64)]) -> Self {
        let mut curve = Self::point(centre, 0.0);
        for (pieces, downwards) in [(below, true), (above, false)] {
            for &(size, stiffness) in pieces {
                if (size - curve.last().size) * if downwards { -1.0 } else { 1.0 } > 0.0 {
                    curve.step(size, stiffness);
                }
            }
            if downwards {
                curve.0.reverse();
            }
        }
        curve
    }

    fn bend_to(&mut self, size: f64, stiffness: f64) {
        if size > self.high() {
            self.step(size, stiffness);
        }
    }

    fn step(&mut self, size: f64, stiffness: f64) {
        self.0.push(self.last().bent_to(size, stiffness));
    }

    fn last(&self) -> Knot {
        self.0[self.0.len() - 1]
    }

    pub fn knots(&self) -> &[Knot] {
        &self.0
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn low(&self) -> f64 {
        self.0.first().map_or(f64::INFINITY, |knot| knot.size)
    }

    pub fn high(&self) -> f64 {
        self.0.last().map_or(f64::NEG_INFINITY, |knot| knot.size)
    }

    /// The one size that the curve allows, if there is just one.
    pub fn firm(&self) -> Option<f64> {
        (self.high() - self.low() <= SLACK && !self.is_empty()).then(|| self.low())
    }

    pub fn loss_at(&self, size: f64) -> f64 {
        if size < self.low() - SLACK || size > self.high() + SLACK {
            return f64::INFINITY;
        }
        Reader::<BY_SIZE>::seek(&self.0, size).read(size).0.loss
    }

    /// The slopes just below and just above `size`, infinite at the ends. The curve must not be empty.
    pub fn slopes_at(&self, size: f64) -> (f64, f64) {
        let (below, above) = Reader::<BY_SIZE>::seek(&self.0, size).read(size);
        (
            if size <= self.low() { f64::NEG_INFINITY } else { below.slope },
            if size >= self.high() { f64::INFINITY } else { above.slope },
        )
    }

    /// The least and the greatest size at which the curve has `slope`. The curve must not be empty.
    #[inline]
    pub fn at_slope(&self, slope: f64) -> (Knot, Knot) {
        Reader::<BY_SLOPE>::seek(&self.0, slope).read(slope)
    }

    /// Whether it allows more than any layout can want.
    pub fn is_endless(&self) -> bool {
        self.high() - self.low() > ENDLESS
    }

    /// The slope of an endless curve that runs straight far from both its ends, and zero for any other.
    pub fn going_slope(&self) -> f64 {
        let slope = |share: f64| self.slopes_at(self.low() + share * (self.high() - self.low())).0;
        if self.is_endless() && slope(0.25) == slope(0.5) { slope(0.5) } else { 0.0 }
    }

    pub fn least(&self) -> f64 {
        if self.is_empty() { f64::INFINITY } else { self.at_slope(0.0).0.loss }
    }

    /// The least of the loss plus `price` for each pixel.
    #[inline]
    pub fn paid(&self, price: f64) -> f64 {
        if self.is_empty() {
            return f64::INFINITY;
        }
        let knot = self.at_slope(-price).0;
        knot.loss + price * knot.size
    }

    /// What this room adds to a Lagrangian bound: the least of its loss, less `price` for each pixel.
    ///
    /// What takes the room pays that back. At a high price rounding leaves more than a tie of the two, so the bound
    /// gives way by as much.
    pub fn sold(&self, price: f64) -> f64 {
        if self.is_empty() {
            return f64::INFINITY;
        }
        let knot = self.at_slope(price).0;
        knot.loss - Self::proceeds(price, knot.size)
    }

    /// What `size` pixels fetch at `price`, rounded up.
    #[inline]
    pub fn proceeds(price: f64, size: f64) -> f64 {
        price * size + PAYMENT_ROUNDING * (price * size).abs()
    }

    /// The greatest size at which the slope is no more than `price`.
    pub fn given(&self, price: f64) -> f64 {
        if self.is_empty() { 0.0 } else { self.at_slope(price).1.size }
    }

    /// The least of the sum of both.
    #[inline]
    pub fn least_with(&self, other: &Self) -> f64 {
        match other.0[..] {
            [point] => point.loss + self.loss_at(point.size),
            [low, high] if low.slope == high.slope && low.size <= self.low() && !self.is_empty() => {
                let knot = self.at_slope(-low.slope).0;
                let size = knot.size.min(high.size);
                let loss = if size < knot.size { self.loss_at(size) } else { knot.loss };
                loss + low.loss + low.slope * (size - low.size)
            }
            _ => self.plus(other).least(),
        }
    }

    #[must_use]
    pub fn shifted(mut self, size: f64, loss: f64) -> Self {
        for knot in &mut self.0 {
            knot.size += size;
            knot.loss += loss;
        }
        self
    }

    /// The loss of a cell that holds this with `room` around it, which may be negative.
    #[must_use]
    pub fn padded(self, room: f64) -> Self {
        if room < 0.0 { self.shifted(room, 0.0).clipped(0.0, FAR) } else { self.shifted(room, 0.0) }
    }

    /// The same losses at `factor` times the sizes.
    #[must_use]
    pub fn scaled(&self, factor: f64) -> Self {
        let mut scaled = self.clipped(f64::NEG_INFINITY, FAR / factor.max(1.0));
        for knot in &mut scaled.0 {
            (knot.size, knot.slope) = (knot.size * factor, knot.slope / factor);
        }
        // What has no end keeps none.
        if self.high() > FAR / 2.0 && scaled.high() < FAR && !scaled.is_empty() {
            scaled.step(FAR, 0.0);
        }
        scaled
    }

    #[must_use]
    pub fn clipped(&self, low: f64, high: f64) -> Self {
        let (low, high) = (low.max(self.low()), high.min(self.high()));
        if low > high + SLACK {
            return Self::default();
        }
        let mut reader = Reader::<BY_SIZE>::seek(&self.0, low);
        let first = reader.read(low).1;
        if low >= high {
            return Self::point(high, first.loss);
        }
        let mut knots: SmallVec<_> = smallvec![first];
        let inside = reader.next + self.0[reader.next..].partition_point(|knot| knot.size < high);
        knots.extend_from_slice(&self.0[reader.next..inside]);
        reader.next = inside;
        knots.push(reader.read(high).0);
        Self(knots)
    }

    /// The loss of two things that have the same length.
    #[must_use]
    pub fn plus(&self, other: &Self) -> Self {
        // Most heights cost nothing from some length on.
        if let ([a, a_end], [b, b_end]) = (&self.0[..], &other.0[..])
            && [a, a_end, b, b_end].iter().all(|knot| knot.slope == 0.0)
            && let (low, high) = (a.size.max(b.size), a_end.size.min(b_end.size))
            && low < high
        {
            let [low, high] = [low, high].map(|size| Knot { size, slope: 0.0, loss: a.loss + b.loss });
            return Self(smallvec![low, high]);
        }
        self.add(other, 1.0)
    }

    /// Where both are finite, how far `self` lies above `other`. It need not be convex, so only
    /// [`lowest`](Self::lowest) and [`below`](Self::below) apply to it.
    #[must_use]
    pub fn minus(&self, other: &Self) -> Self {
        // Leaning a little towards "above" keeps rounding from telling equal curves apart.
        self.add(other, -1.0 + 4e-15)
    }

    fn add(&self, other: &Self, sign: f64) -> Self {
        let (low, high) = (self.low().max(other.low()), self.high().min(other.high()));
        if low > high + SLACK {
            return Self::default();
        }
        let (mut a, mut b) = (Reader::<BY_SIZE>::seek(&self.0, low), Reader::<BY_SIZE>::seek(&other.0, low));
        let mut knots = SmallVec::new();
        let mut size = low.min(high);
        loop {
            let ((a_below, a_above), (b_below, b_above)) = (a.read(size), b.read(size));
            let loss = a_below.loss + sign * b_below.loss;
            let (below, above) = (a_below.slope + sign * b_below.slope, a_above.slope + sign * b_above.slope);
            if size >= high || (size > low && below != above) {
                knots.push(Knot { size, slope: below, loss });
            }
            if size >= high {
                return Self(knots);
            }
            knots.push(Knot { size, slope: above, loss });
            size = a.peek().min(b.peek()).min(high);
        }
    }

    /// The least loss of two things that share a length between them.
    #[must_use]
    pub fn then(&self, other: &Self) -> Self {
        match (&self.0[..], &other.0[..]) {
            ([], _) | (_, []) => return Self::default(),
            ([point], _) => return other.clone().shifted(point.size, point.loss),
            (_, [point]) => return self.clone().shifted(point.size, point.loss),
            _ => {}
        }
        let (mut a, mut b) = (Reader::<BY_SLOPE>::new(&self.0), Reader::<BY_SLOPE>::new(&other.0));
        let mut joint = Self(SmallVec::with_capacity(self.0.len() + other.0.len() - 2));
        let mut slope = a.peek().min(b.peek());
        while slope.is_finite() && joint.high() < FAR {
            let ((a_low, a_high), (b_low, b_high)) = (a.read(slope), b.read(slope));
            joint.0.push(Knot { size: a_low.size + b_low.size, slope, loss: a_low.loss + b_low.loss });
            if a_high.size + b_high.size > joint.high() {
                joint.0.push(Knot {
                    size: a_high.size + b_high.size,
                    slope,
                    loss: a_high.loss + b_high.loss,
                });
            }
            slope = a.peek().min(b.peek());
        }
        if let [.., before, last] = &mut joint.0[..]
            && last.size > FAR
            && before.size < FAR
        {
            *last = between::<BY_SIZE>(before, last, FAR);
        }
        joint
    }

    /// Folds curves pairwise, so that many cost `n log n`. There must be one at least.
    pub fn fold<'a, T, C: Borrow<Self>>(
        all: &'a [T],
        curve: &impl Fn(&'a T) -> C,
        join: fn(&Self, &Self) -> Self,
    ) -> Self {
        match all {
            [one] => curve(one).borrow().clone(),
            [a, b] => join(curve(a).borrow(), curve(b).borrow()),
            [a, b, c] => join(&join(curve(a).borrow(), curve(b).borrow()), curve(c).borrow()),
            _ => {
                let (front, back) = all.split_at(all.len() / 2);
                join(&Self::fold(front, curve, join), &Self::fold(back, curve, join))
            }
        }
    }

    /// Given the price of a whole line, the price of what is left of it beside `sibling`.
    #[must_use]
    pub fn less(&self, sibling: &Self) -> Self {
        self.then(&sibling.clipped(f64::NEG_INFINITY, self.high()).mirrored(0.0)).clipped(0.0, FAR)
    }

    /// The loss by what it leaves of `whole`.
    #[must_use]
    pub fn mirrored(&self, whole: f64) -> Self {
        let left = |knot: &Knot| Knot { size: whole - knot.size, slope: -knot.slope, loss: knot.loss };
        Self(self.0.iter().rev().map(left).collect())
    }

    /// The loss of a cell that holds this as a box, with blank at no price.
    #[must_use]
    pub fn boxed(&self) -> Self {
        self.then(&Self::flat(0.0, FAR))
    }

    /// Given the price of a cell, the price of a box in it.
    #[must_use]
    pub fn unboxed(&self) -> Self {
        self.less(&Self::flat(0.0, FAR))
    }

    /// The least value, whether or not the curve is convex.
    pub fn lowest(&self) -> f64 {
        let dips = self.0.windows(2).filter(|pair| pair[0].slope < 0.0 && pair[1].slope > 0.0);
        let dips = dips.map(|pair| between::<BY_SLOPE>(&pair[0], &pair[1], 0.0).loss);
        self.0.iter().map(|knot| knot.loss).chain(dips).fold(f64::INFINITY, f64::min)
    }

    /// The first and the last size at which the loss is at most `level`, whether or not the curve is convex.
    pub fn below(&self, level: f64) -> Option<(f64, f64)> {
        let (first, last) = (self.0.first()?, self.0.last()?);
        let low = if first.loss <= level {
            first.size
        } else {
            self.0.windows(2).find_map(|pair| descent(&pair[0], &pair[1], level))?
        };
        let high = if last.loss <= level {
            last.size
        } else {
            self.0.windows(2).rev().find_map(|pair| descent(&pair[1], &pair[0], level)).unwrap_or(low)
        };
        Some((low.min(high), high.max(low)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_curve(random: &mut fastrand::Rng) -> Curve {
        let centre = f64::from(random.u8(20..60));
        let mut stiffness = || [0.0, 0.1, 1.0, 5.0][random.usize(0..4)];
        Curve::valley(centre, &[(centre - 15.0, stiffness())], &[(centre + 10.0, stiffness()), (FAR, 7.0)])
    }

    #[test]
    fn then_is_the_best_split() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let (a, b) = (random_curve(&mut random), random_curve(&mut random).boxed());
            let total = f64::from(random.u8(95..200));
            let splits = (0..20_000).map(|step| f64::from(step) / 100.0);
            let best =
                splits.map(|size| a.loss_at(size) + b.loss_at(total - size)).fold(f64::INFINITY, f64::min);
            assert!((a.then(&b).loss_at(total) - best).abs() < 0.01);
        }
    }

    #[test]
    fn below_finds_where_a_difference_sets_out_to_fall_without_end() {
        let [flat, steep] = [0.0, 1.0].map(|stiffness| Curve::valley(20.0, &[], &[(1e9, stiffness)]));
        let (low, high) = flat.minus(&steep).below(-100.0).unwrap();
        assert!((low - 30.0).abs() < 1e-9 && high == 1e9, "from {low} to {high}");
    }

    #[test]
    fn below_finds_the_ends_of_a_difference() {
        let mut random = fastrand::Rng::with_seed(2);
        for _ in 0..500 {
            let (a, b) = (random_curve(&mut random).clipped(0.0, 100.0), random_curve(&mut random));
            let sizes = (0..=10_000).map(|step| f64::from(step) / 100.0);
            let under: Vec<_> = sizes
                .filter(|&size| b.loss_at(size).is_finite() && a.loss_at(size) - b.loss_at(size) <= 3.0)
                .collect();
            match a.minus(&b).below(3.0) {
                Some((low, high)) => {
                    assert!((low - under[0]).abs() < 0.02 && (high - under[under.len() - 1]).abs() < 0.02)
                }
                None => assert!(under.is_empty()),
            }
        }
    }
}

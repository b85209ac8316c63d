//! What a node pays for its length on one axis, in closed form.

use smallvec::SmallVec;

use super::knots::Knot;
use super::{Curve, FAR, SLACK, Spring};

/// How many times `stretch` a squared pixel beyond `max` adds.
const PAST_MAX: f64 = 1000.0;

/// A min, a preferred size and a max. A missing max is [`FAR`].
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Limits {
    pub min: f64,
    pub preferred: f64,
    pub max: f64,
}

/// Where a loss is least.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rest {
    /// The least length that fits.
    pub low: f64,
    pub from: f64,
    pub to: f64,
    pub loss: f64,
}

impl Rest {
    pub const NOTHING: Self = Self { low: 0.0, from: 0.0, to: 0.0, loss: 0.0 };

    #[inline]
    pub fn of(curve: &Curve) -> Self {
        if curve.is_empty() {
            return Self { low: f64::INFINITY, from: f64::INFINITY, to: 0.0, loss: f64::INFINITY };
        }
        let (from, to) = curve.at_slope(0.0);
        Self { low: curve.low(), from: from.size, to: to.size, loss: from.loss }
    }

    pub fn longer(self, by: f64) -> Self {
        Self { low: self.low + by, from: self.from + by, to: self.to.min(FAR) + by, loss: self.loss }
    }

    /// Of both, one after the other.
    #[inline]
    pub fn then(self, other: Self) -> Self {
        let (low, loss) = (self.low + other.low, self.loss + other.loss);
        Self { low, from: self.from + other.from, to: self.to + other.to, loss }
    }

    pub fn holds(self, length: f64) -> bool {
        self.from <= length && length <= self.to
    }
}

/// What a node pays for the length of its cell.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Sizing {
    pub limits: Limits,
    pub weight: f64,
    pub stretch: f64,
}

impl Sizing {
    /// With a `violation`, a cell may be under the min, at that price for a squared pixel.
    pub fn curve(&self, violation: Option<f64>) -> Curve {
        let Self { limits, weight, stretch } = *self;
        let below = [(limits.min, weight), (0.0, weight + violation.unwrap_or(0.0))];
        let above =
            [(if stretch > 0.0 { limits.max } else { FAR }, stretch), (FAR, (1.0 + PAST_MAX) * stretch)];
        Curve::valley(limits.preferred, &below[..1 + usize::from(violation.is_some())], &above)
    }

    #[inline]
    pub fn rest(&self) -> Rest {
        let Limits { min, preferred, .. } = self.limits;
        let from = if self.weight > 0.0 { preferred } else { min };
        Rest { low: min, from, to: if self.stretch > 0.0 { preferred } else { FAR }, loss: 0.0 }
    }

    /// The spring under its curve.
    #[inline]
    pub fn spring(&self) -> Spring {
        let (Limits { min, preferred, .. }, give) = (self.limits, self.weight.recip());
        if min < preferred && give < FAR { Spring { min, preferred, give } } else { Spring::rigid(min) }
    }

    /// The loss, whether or not `size` is enough.
    #[inline]
    pub fn paid(&self, size: f64) -> f64 {
        let over = size - self.limits.preferred;
        if over < 0.0 {
            self.weight * over * over
        } else {
            self.stretch * (over * over + PAST_MAX * (size - self.limits.max).max(0.0).powi(2))
        }
    }

    #[inline]
    pub fn loss_at(&self, size: f64) -> f64 {
        if size < self.limits.min - SLACK { f64::INFINITY } else { self.paid(size.max(self.limits.min)) }
    }

    /// `slope` must not be zero.
    #[inline]
    pub fn size_at(&self, slope: f64) -> f64 {
        let Limits { min, preferred, max } = self.limits;
        if slope < 0.0 {
            return (preferred + 0.5 * slope / self.weight).max(min);
        }
        let size = preferred + 0.5 * slope / self.stretch;
        if size > max { (max + (size - max) / (1.0 + PAST_MAX)).min(FAR) } else { size }
    }

    /// The loss of all at one length. It is the sum of their curves, in one sweep from each side. Each sweep
    /// only adds, so weights that are far apart cannot cancel.
    pub fn sum<'a>(all: impl Iterator<Item = &'a Self> + Clone) -> Curve {
        let low = all.clone().fold(0.0, |low, one| one.limits.min.max(low));
        // A size, and the stiffness that sets in below it and above it.
        let mut bends: SmallVec<[[f64; 3]; 64]> = SmallVec::new();
        for &Self { limits, weight, stretch } in all {
            bends.push([limits.preferred, weight, stretch]);
            if stretch > 0.0 && limits.max < FAR {
                bends.push([limits.max, 0.0, PAST_MAX * stretch]);
            }
        }
        bends.extend([[low, 0.0, 0.0], [FAR, 0.0, 0.0]]);
        bends.sort_unstable_by(|a, b| a[0].total_cmp(&b[0]));
        bends.dedup_by(|later, kept| {
            let same = later[0] == kept[0];
            if same {
                (kept[1], kept[2]) = (kept[1] + later[1], kept[2] + later[2]);
            }
            same
        });

        let (mut above, mut stiffness) = (Knot { size: bends[0][0], slope: 0.0, loss: 0.0 }, 0.0);
        let mut knots =
            SmallVec::<[Knot; 4]>::with_capacity(bends.iter().filter(|bend| bend[0] >= low).count());
        for &[size, _, sets_in] in &bends {
            above = above.bent_to(size, stiffness);
            stiffness += sets_in;
            knots.extend((size >= low).then_some(above));
        }
        let (mut below, mut stiffness) = (Knot { size: FAR, slope: 0.0, loss: 0.0 }, 0.0);
        for (knot, &[size, sets_in, _]) in knots.iter_mut().rev().zip(bends.iter().rev()) {
            below = below.bent_to(size, stiffness);
            stiffness += sets_in;
            (knot.slope, knot.loss) = (knot.slope + below.slope, knot.loss + below.loss);
        }
        Curve::through(knots)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_sizing(random: &mut fastrand::Rng) -> Sizing {
        let mut lengths = [(); 3].map(|()| f64::from(5 * random.u8(..12)));
        lengths.sort_by(f64::total_cmp);
        let [min, preferred, max] = lengths;
        let [weight, stretch] = [(); 2].map(|()| [0.0, 0.01, 1.0, 50.0][random.usize(..4)]);
        Sizing {
            limits: Limits { min, preferred, max: if random.bool() { max } else { FAR } },
            weight,
            stretch,
        }
    }

    fn near(a: f64, b: f64) -> bool {
        a == b || (a - b).abs() <= 1e-9 * (1.0 + a.abs())
    }

    #[test]
    fn the_closed_forms_are_the_curves() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..2000 {
            let all: Vec<_> = (0..random.usize(1..6)).map(|_| random_sizing(&mut random)).collect();
            let (size, slope) = (random.f64() * 80.0, random.f64() * 200.0 - 100.0);
            let (one, curve) = (all[0], all[0].curve(None));
            assert!(near(one.loss_at(size), curve.loss_at(size)), "{one:?} at {size}");
            assert!(near(one.size_at(slope), curve.at_slope(slope).0.size), "{one:?} at slope {slope}");
            let [own, under] =
                [one.spring(), Spring::under(&curve, 0.0)].map(|it| [it.min, it.preferred, it.give]);
            assert!(own.into_iter().zip(under).all(|(own, under)| near(own, under)), "{one:?}");
            let each: f64 = all.iter().map(|one| one.loss_at(size)).sum();
            assert!(near(each, Sizing::sum(all.iter()).loss_at(size)), "{all:?} at {size}");
        }
    }
}

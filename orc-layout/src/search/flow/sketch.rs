//! A few numbers for each child of a flow, from which any line is bounded in constant time.
//!
//! They rule out most lines before a curve is built for any. Until a child reaches its min or its max, they
//! mostly give the very loss.

use crate::dag::{Edge, Weight};
use crate::math::{Curve, FAR, GAINS, ROUNDING, SLACK, Spring, TIE};
use crate::search::Outside;

/// The spacing of a flow and the price of a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Spacing {
    pub axis: usize,
    /// Between the children of a line, and between lines.
    pub gap: f64,
    pub line_gap: f64,
    pub wrap: f64,
}

impl Spacing {
    /// The outside of the lines in `inside`. Each brings a gap and pays for wrapping, which is one too many
    /// of each.
    pub fn of_lines(self, inside: &Outside) -> Outside {
        inside.costing(-self.wrap).longer(1 - self.axis, self.line_gap)
    }
}

/// The loss of children that share a line, from below. Each brings a gap along the line, and all bring one
/// across it. The default is that of nothing.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sketch {
    /// The cost and the least loss on both axes.
    pub base: f64,
    /// Along the line: a spring below the range where the loss is least, and one beyond its `high` end.
    pub shrink: Spring,
    high: f64,
    slack: f64,
    /// Across: the greatest min and preferred size, and the stiffness of those that prefer it.
    least: f64,
    tallest: f64,
    firmness: f64,
    /// Across, of those that pay on both sides of one size: the sums of stiffness times its powers 0, 1 and 2.
    moments: [f64; 3],
    pub shown: bool,
}

/// Quicker than `max`, which must look out for NaN.
#[inline]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline]
fn inverse(value: f64) -> f64 {
    if value > 0.0 { 1.0 / value } else { 0.0 }
}

impl Sketch {
    pub const IMPOSSIBLE: Self = Self::absent(f64::INFINITY);

    pub const fn absent(base: f64) -> Self {
        let shrink = Spring { min: 0.0, preferred: 0.0, give: 0.0 };
        let [high, slack, least, tallest, firmness] = [0.0; 5];
        Self { base, shrink, high, slack, least, tallest, firmness, moments: [0.0; 3], shown: false }
    }

    /// The sketch of a child, and whether it is *roomy*: it pays for no room beyond what its `springs` prefer, up
    /// to the most that it is `offered`. The pairs are along the line, then across.
    pub fn new(
        cost: f64,
        curves: [&Curve; 2],
        springs: [Spring; 2],
        Spacing { gap, line_gap, .. }: Spacing,
        offered: [f64; 2],
    ) -> (Self, bool) {
        if curves.iter().any(|curve| curve.is_empty()) {
            return (Self::IMPOSSIBLE, false);
        }
        let rests = curves.map(|curve| curve.at_slope(0.0));
        let [(high, slack), (thickest, spare)] = [0, 1].map(|on| {
            let high = rests[on].1.size;
            let stretched = curves[on].knots().iter().skip_while(|knot| knot.size <= high);
            (high, stretched.map(|knot| 2.0 * (knot.size - high) / knot.slope).fold(0.0, f64::max))
        });
        let roomy = (0..2).all(|on| {
            rests[on].0.size == springs[on].preferred
                && rests[on].1.size >= curves[on].high().max(offered[on])
        });
        let pointed = thickest == springs[1].preferred && spare > 0.0;
        let stiffness = if pointed { 1.0 / spare.max(springs[1].give) } else { 0.0 };
        let [shrink, across] = [springs[0].longer(gap), springs[1].longer(line_gap)];
        let sketch = Self {
            base: cost + rests[0].0.loss + rests[1].0.loss,
            shrink,
            high: high + gap,
            slack,
            least: across.min,
            tallest: across.preferred,
            firmness: inverse(across.give),
            moments: [1.0, across.preferred, across.preferred.powi(2)].map(|power| stiffness * power),
            shown: true,
        };
        (sketch, roomy)
    }

    #[inline]
    pub fn then(&self, other: &Self) -> Self {
        let tallest = greater(self.tallest, other.tallest);
        let firmness = |one: &Self| if one.tallest == tallest { one.firmness } else { 0.0 };
        Self {
            base: self.base + other.base,
            shrink: self.shrink.then(other.shrink),
            high: self.high + other.high,
            slack: self.slack + other.slack,
            least: greater(self.least, other.least),
            tallest,
            firmness: firmness(self) + firmness(other),
            moments: [0, 1, 2].map(|power| self.moments[power] + other.moments[power]),
            shown: self.shown || other.shown,
        }
    }

    /// A sketch under both.
    pub fn or(&self, other: &Self) -> Self {
        let across = self.across().or(other.across());
        Self {
            base: self.base.min(other.base),
            shrink: self.shrink.or(other.shrink),
            high: if self.shown == other.shown { self.high.max(other.high) } else { FAR },
            slack: self.slack.max(other.slack),
            least: across.min,
            tallest: across.preferred,
            firmness: inverse(across.give),
            moments: if self.moments == other.moments { self.moments } else { [0.0; 3] },
            shown: self.shown && other.shown,
        }
    }

    /// Whether it loses no more than `other` in any line, whatever is added to both. If all children are `roomy`,
    /// it may be thicker by as much as it saves at `price`.
    #[inline]
    pub fn beats(&self, other: &Self, roomy: bool, price: f64) -> bool {
        let mut saving = other.base - self.base;
        if saving < 0.0 || self.shrink.preferred > other.shrink.preferred || (self.shown && !other.shown) {
            return false;
        }
        let thicker = greater(self.tallest - other.tallest, self.least - other.least);
        if thicker > 0.0 {
            saving -= if roomy { price * thicker } else { f64::INFINITY };
        }
        let stretches = || self.high >= other.high.min(FAR / 2.0) && self.slack >= other.slack;
        saving >= 0.0
            && (roomy || (stretches() && (self.moments[0] == 0.0 || self.moments == other.moments)))
            && saving
                >= self.shrink.excess_over(other.shrink)
                    + self
                        .across()
                        .longer(-greater(thicker, 0.0) * (1.0 + ROUNDING))
                        .excess_over(other.across())
    }

    pub fn of(children: &[&Self]) -> Self {
        children.iter().fold(Self::default(), |all, child| all.then(child))
    }

    #[inline]
    pub fn across(&self) -> Spring {
        Spring { min: self.least, preferred: self.tallest, give: inverse(self.firmness) }
    }

    /// The loss along the line, less `base`.
    pub fn curve(&self) -> Curve {
        let Spring { min, preferred, give } = self.shrink;
        let above = [(self.high.min(FAR), 0.0), (FAR, inverse(self.slack))];
        Curve::valley(preferred, &[(min, inverse(give))], &above)
    }
}

/// A lower bound for one line.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SketchedLine {
    to: u32,
    /// How many of its children lie right of a FlowAround's fixed child.
    pub right: u32,
    /// Its cost and its loss along the line.
    pub fixed: f64,
    pub tallest: Spring,
    /// Across, the loss is also at least `(size - mean)^2 / give + spread`, if there is any `give`.
    mean: f64,
    give: f64,
    spread: f64,
    room: f64,
}

impl SketchedLine {
    /// The loss of [`weigh`](Edge::weigh), and the least room at which it has that.
    #[inline]
    pub fn at_price(&self, price: f64) -> (f64, f64) {
        let Spring { min, preferred, give } = self.tallest;
        let pressed = |preferred: f64, give: f64| {
            let size = preferred - 0.5 * price * give;
            match size >= min {
                true => (price * (preferred - 0.25 * price * give), size),
                false if give > 0.0 => (price * min + (preferred - min).powi(2) / give, min),
                false => (price * min, min),
            }
        };
        let tallest = match price >= 0.0 {
            true if preferred > min => pressed(preferred, give),
            true => (price * min, min),
            false => (price * self.room, self.room),
        };
        if self.give > 0.0 {
            let (loss, size) = match pressed(self.mean, self.give) {
                (_, size) if price < 0.0 && size > self.room => {
                    (price * self.room + (self.room - self.mean).powi(2) / self.give, self.room)
                }
                within => within,
            };
            if loss + self.spread >= tallest.0 - GAINS * TIE {
                return (self.fixed + loss + self.spread, size);
            }
        }
        (self.fixed + tallest.0, tallest.1)
    }

    /// The same line, as an edge that leads to `position`.
    pub fn leading_to(self, position: usize) -> Self {
        Self { to: position as u32, ..self }
    }

    /// Whether it is the same line as `other`, and loses no more at any thickness.
    pub fn beats(&self, other: &Self) -> bool {
        (self.to, self.right) == (other.to, other.right)
            && (self.give == 0.0
                || (self.mean, self.give, self.spread) == (other.mean, other.give, other.spread))
            && self.fixed + self.tallest.excess_over(other.tallest) <= other.fixed
    }
}

impl Edge for SketchedLine {
    #[inline]
    fn to(&self) -> usize {
        self.to as usize
    }

    #[inline]
    fn weigh(&self, price: f64) -> Weight {
        let (loss, size) = self.at_price(price);
        let loose = price == 0.0 && (self.give == 0.0 || size != greater(self.mean, self.tallest.min));
        Weight { loss, room: (size, if loose { self.room } else { size }) }
    }
}

/// How far the loss of a line may sag under its chord, between two lengths that are `span` apart.
#[derive(Clone, Copy, Default)]
pub(super) struct Sag {
    pub span: f64,
    /// The least give of a line that pays for shrinking, and of one that pays for stretching. Infinite if none does.
    stiffest: [f64; 2],
    /// The least give of any child, for each pixel that it prefers.
    supple: f64,
}

impl Sag {
    /// Of lines of `children`, over a span of 1.
    pub fn new(children: &[&Sketch]) -> Self {
        let least = |give: fn(&&Sketch) -> f64| {
            children.iter().map(give).filter(|&give| give > 0.0).fold(f64::INFINITY, f64::min)
        };
        let supple = children.iter().map(|child| child.shrink.give / child.shrink.preferred);
        let stiffest = [least(|child| child.shrink.give), least(|child| child.slack)];
        Self { span: 1.0, stiffest, supple: supple.fold(FAR, f64::min) }
    }

    pub fn over(self, span: f64) -> Self {
        Self { span, ..self }
    }

    /// That of the line of `sketch`. It is no more for a line with more children.
    #[inline]
    pub fn of(&self, sketch: &Sketch) -> f64 {
        if self.span == 0.0 {
            return 0.0;
        }
        let [shrinks, stretches] =
            [greater(sketch.shrink.give, self.stiffest[0]), greater(sketch.slack, self.stiffest[1])];
        0.25 * self.span * self.span / if shrinks < stretches { shrinks } else { stretches }
    }
}

/// What a line must fit in. Its lengths count the gap that a sketch brings.
#[derive(Clone, Copy)]
pub(super) struct Fit {
    pub shortest: f64,
    pub longest: f64,
    /// The most that it may take across.
    pub room: f64,
    pub wrap: f64,
    /// No line may lose more than this.
    pub allowance: f64,
    /// If it has a span, a line may be that much longer than fits, and its sag is taken off its loss.
    pub sag: Sag,
}

impl Fit {
    /// `outside` is that [of the lines](Spacing::of_lines).
    pub fn new(Spacing { axis, gap, wrap, .. }: Spacing, outside: &Outside) -> Self {
        let along = &outside.curves[axis];
        let (room, allowance) = (outside.curves[1 - axis].high(), outside.limit - outside.floor());
        let (shortest, longest) = (along.low() + gap, along.high() + gap);
        Self { shortest, longest, room, wrap, allowance, sag: Sag::default() }
    }

    /// For one end of the span of `sag`, where a line may lose more than it does further in.
    pub fn sagging(self, mut sag: Sag) -> Self {
        // Only a line that prefers more than the shorter end is squeezed, and that takes many children.
        sag.stiffest[0] = sag.stiffest[0].max(sag.supple * (self.longest - sag.span));
        let further = sag.span / sag.stiffest[0].min(sag.stiffest[1]).sqrt();
        Self { sag, allowance: (self.allowance.max(0.0).sqrt() + further).powi(2), ..self }
    }

    /// The most that the mins of a line may come to.
    #[inline]
    pub fn reach(&self) -> f64 {
        self.longest + self.sag.span + SLACK
    }

    #[inline]
    fn shrunk(&self, Spring { min, preferred, give }: Spring) -> f64 {
        match self.longest {
            _ if min > self.reach() => f64::INFINITY,
            length if length < preferred && give > 0.0 => (preferred - length).powi(2) / give,
            _ => 0.0,
        }
    }

    /// What `first` and `second` lose by being too long together.
    #[inline]
    pub fn squeezed(&self, first: &Sketch, second: &Sketch) -> f64 {
        self.shrunk(first.shrink.then(second.shrink))
    }

    /// What they lose by being too short.
    #[inline]
    pub fn stretched(&self, first: &Sketch, second: &Sketch) -> f64 {
        let (short, slack) = (self.shortest - first.high - second.high, first.slack + second.slack);
        if short > 0.0 && slack > 0.0 { short * short / slack } else { 0.0 }
    }

    #[inline]
    pub fn along(&self, sketch: &Sketch) -> f64 {
        self.shrunk(sketch.shrink) + self.stretched(sketch, &Sketch::default())
    }

    /// The line of `sketch`, which ends at `to` and loses `along` by its length.
    #[inline]
    pub fn line(&self, sketch: &Sketch, along: f64, to: usize) -> SketchedLine {
        let [stiffness, first, second] = sketch.moments;
        let (give, wrap) = (inverse(stiffness), if sketch.shown { self.wrap } else { 0.0 });
        let fixed = if sketch.least > self.room + SLACK { f64::INFINITY } else { wrap + sketch.base + along };
        let fixed = fixed - self.sag.of(sketch);
        // Rounding must not lift a bound.
        let spread = greater(second * (1.0 - 64.0 * f64::EPSILON) - first * first * give, 0.0);
        let (tallest, mean) = (sketch.across(), first * give);
        SketchedLine { to: to as u32, right: 0, fixed, tallest, mean, give, spread, room: self.room }
    }

    /// The least loss of the line of `sketch`, with its thickness paid for at `price`.
    #[inline]
    pub fn paid(&self, sketch: &Sketch, price: f64) -> f64 {
        self.paid_across(sketch, price) + self.along(sketch)
    }

    /// The same for any line that holds `sketch`, but for what it loses by its length.
    #[inline(always)]
    pub fn paid_across(&self, sketch: &Sketch, price: f64) -> f64 {
        let rigid = sketch.tallest == sketch.least && sketch.moments[0] == 0.0;
        match rigid && sketch.shown && price >= 0.0 && sketch.least <= self.room {
            true => self.wrap + sketch.base + price * sketch.least - self.sag.of(sketch),
            false => self.line(sketch, 0.0, 0).at_price(price).0,
        }
    }
}

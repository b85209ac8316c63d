//! A few numbers for each child of a flow, from which any line is bounded in constant time.
//!
//! They rule out most lines before a curve is built for any. Until a child reaches its min or its max, they
//! mostly give the very loss.

use std::sync::Arc;

use super::Engine;
use super::chain::Graph;
use super::frontier::Outside;
use super::shortest::{Priced, Weight};
use crate::math::{Curve, FAR, Spring};
use crate::tree::{ItemId, Members};

/// The spacing of a flow and the price of a line.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Spacing {
    pub axis: usize,
    pub gap: f64,
    pub wrap: f64,
}

impl Spacing {
    /// The outside of the lines in `inside`. Each brings a gap and pays for wrapping, which is one too many
    /// of each.
    pub(super) fn of_lines(self, inside: &Outside) -> Outside {
        inside.costing(-self.wrap).longer(1 - self.axis, self.gap)
    }
}

/// The loss of children that share a line, from below. Each brings a gap along the line, and all bring one
/// across it.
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
}

/// The sketches of a flow's children, by their index among its members.
#[derive(Debug)]
pub(crate) struct Sketches {
    pub(super) spacing: Spacing,
    /// Empty if a child has choices.
    pub(super) all: Vec<Sketch>,
    /// No child pays for any room beyond what its springs prefer.
    pub(super) roomy: bool,
}

impl Sketches {
    pub(super) fn new(spacing: Spacing, capacity: usize) -> Self {
        Self { spacing, all: Vec::with_capacity(capacity), roomy: true }
    }

    /// The pairs are along the line, then across. `offered` is the most room that the child may get.
    pub(super) fn push(&mut self, cost: f64, curves: [&Curve; 2], springs: [Spring; 2], offered: [f64; 2]) {
        if curves.iter().any(|curve| curve.is_empty()) {
            self.roomy = false;
            return self.all.push(Sketch { base: f64::INFINITY, ..Sketch::default() });
        }
        let rests = curves.map(|curve| curve.at_slope(0.0));
        let [(high, slack), (thickest, spare)] = [0, 1].map(|on| {
            let high = rests[on].1.size;
            let stretched = curves[on].knots().iter().skip_while(|knot| knot.size <= high);
            (high, stretched.map(|knot| 2.0 * (knot.size - high) / knot.slope).fold(0.0, f64::max))
        });
        // A candidate may have been cut short of what it is offered.
        self.roomy &= (0..2).all(|on| {
            rests[on].0.size == springs[on].preferred
                && rests[on].1.size >= curves[on].high().max(offered[on])
        });
        let pointed = thickest == springs[1].preferred && spare > 0.0;
        let stiffness = if pointed { 1.0 / spare.max(springs[1].give) } else { 0.0 };
        let [shrink, across] = springs.map(|spring| spring.longer(self.spacing.gap));
        self.all.push(Sketch {
            base: cost + rests[0].0.loss + rests[1].0.loss,
            shrink,
            high: high + self.spacing.gap,
            slack,
            least: across.min,
            tallest: across.preferred,
            firmness: if across.give > 0.0 { 1.0 / across.give } else { 0.0 },
            moments: [1.0, across.preferred, across.preferred.powi(2)].map(|power| stiffness * power),
        });
    }
}

impl Sketch {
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
        }
    }

    pub fn of(children: &[&Self]) -> Self {
        children.iter().fold(Self::default(), |all, child| all.then(child))
    }

    #[inline]
    pub fn across(&self) -> Spring {
        let give = if self.firmness > 0.0 { 1.0 / self.firmness } else { 0.0 };
        Spring { min: self.least, preferred: self.tallest, give }
    }

    /// The loss along the line, less `base`.
    pub fn curve(&self) -> Curve {
        let stiffness = |give: f64| if give > 0.0 { 1.0 / give } else { 0.0 };
        let Spring { min, preferred, give } = self.shrink;
        let above = [(self.high.min(FAR), 0.0), (FAR, stiffness(self.slack))];
        Curve::valley(preferred, &[(min, stiffness(give))], &above)
    }
}

/// Quicker than `max`, which must look out for NaN.
#[inline]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// A lower bound for one line.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct SketchedLine {
    to: usize,
    fixed: f64,
    tallest: Spring,
    /// Across, the loss is also at least `(size - mean)^2 / give + spread`, if there is any `give`.
    mean: f64,
    give: f64,
    spread: f64,
    room: f64,
}

impl SketchedLine {
    /// `count` lines that are each like the mean of `lines`, as one. It serves to guess prices.
    pub fn typical(lines: &[Self], count: f64) -> Self {
        let sum = |part: fn(&Self) -> f64| lines.iter().map(part).sum::<f64>() * count / lines.len() as f64;
        let pointed = lines.iter().all(|line| line.give > 0.0);
        Self {
            tallest: Spring {
                min: sum(|line| line.tallest.min),
                preferred: sum(|line| line.tallest.preferred),
                give: sum(|line| line.tallest.give),
            },
            mean: sum(|line| line.mean),
            give: if pointed { sum(|line| line.give) } else { 0.0 },
            spread: sum(|line| line.spread),
            room: sum(|line| line.room),
            ..Self::default()
        }
    }

    /// Its cost and its loss along the line.
    pub fn fixed(&self) -> f64 {
        self.fixed
    }

    /// The loss of [`at_price`](Self::at_price) at each of `prices`, with no branch so that they go side by side.
    #[inline]
    pub fn at_prices<const N: usize>(&self, prices: &[f64; N]) -> [f64; N] {
        let Spring { min, preferred, give } = self.tallest;
        let pressed = |preferred: f64, give: f64| {
            let stiffness = if give > 0.0 { 1.0 / give } else { 0.0 };
            move |price: f64| {
                let size = greater(preferred - 0.5 * price * give, min);
                price * size + stiffness * (preferred - size) * (preferred - size)
            }
        };
        let (tallest, even) = (pressed(greater(preferred, min), give), pressed(self.mean, self.give));
        let spread = if self.give > 0.0 { self.spread } else { f64::NEG_INFINITY };
        std::array::from_fn(|index| {
            let price = prices[index];
            let (squeezed, roomy) = (tallest(price), price * self.room);
            self.fixed + greater(if price >= 0.0 { squeezed } else { roomy }, even(price) + spread)
        })
    }

    /// The loss of [`weigh`](Priced::weigh), and the least room at which it has that.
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
            let (loss, size) = pressed(self.mean, self.give);
            if loss + self.spread >= tallest.0 - 1e-9 {
                return (self.fixed + loss + self.spread, size);
            }
        }
        (self.fixed + tallest.0, tallest.1)
    }
}

impl Priced for SketchedLine {
    fn to(&self) -> usize {
        self.to
    }

    #[inline]
    fn weigh(&self, price: f64) -> Weight {
        let (loss, size) = self.at_price(price);
        let loose = price == 0.0 && (self.give == 0.0 || size != greater(self.mean, self.tallest.min));
        Weight { loss, room: (size, if loose { self.room } else { size }) }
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
}

impl Fit {
    /// `outside` is that [of the lines](Spacing::of_lines).
    pub fn new(Spacing { axis, gap, wrap }: Spacing, outside: &Outside) -> Self {
        let along = &outside.curves[axis];
        let (room, allowance) = (outside.curves[1 - axis].high(), outside.limit - outside.floor());
        Self { shortest: along.low() + gap, longest: along.high() + gap, room, wrap, allowance }
    }

    /// What `first` and `second` lose by being too long together.
    #[inline]
    pub fn squeezed(&self, first: &Sketch, second: &Sketch) -> f64 {
        first.shrink.then(second.shrink).loss_at(self.longest)
    }

    /// What they lose by being too short.
    #[inline]
    pub fn stretched(&self, first: &Sketch, second: &Sketch) -> f64 {
        let (short, slack) = (self.shortest - first.high - second.high, first.slack + second.slack);
        if short > 0.0 && slack > 0.0 { short * short / slack } else { 0.0 }
    }

    #[inline]
    pub fn along(&self, sketch: &Sketch) -> f64 {
        self.squeezed(sketch, &Sketch::default()) + self.stretched(sketch, &Sketch::default())
    }

    /// The line of `sketch`, which ends at `to` and loses `along` by its length.
    #[inline]
    pub fn line(&self, sketch: &Sketch, along: f64, to: usize) -> SketchedLine {
        let [stiffness, first, second] = sketch.moments;
        let give = if stiffness > 0.0 { 1.0 / stiffness } else { 0.0 };
        let fixed =
            if sketch.least > self.room + 1e-7 { f64::INFINITY } else { self.wrap + sketch.base + along };
        // Rounding must not lift a bound.
        let spread = greater(second * (1.0 - 1e-14) - first * first * give, 0.0);
        SketchedLine {
            to,
            fixed,
            tallest: sketch.across(),
            mean: first * give,
            give,
            spread,
            room: self.room,
        }
    }

    /// The lines of `children` that end at `ends`.
    pub fn lines(&self, children: &[&Sketch], ends: &[usize]) -> Vec<SketchedLine> {
        runs(children, ends).zip(ends).map(|(run, &to)| self.line(&run, self.along(&run), to)).collect()
    }

    /// Shows `visit` the end, the sketch and the loss along of each line from `from` that may be afforded.
    /// Returns how many it looked at.
    #[inline]
    pub fn each_line(
        &self,
        children: &[&Sketch],
        from: usize,
        mut visit: impl FnMut(usize, &Sketch, f64),
    ) -> usize {
        let mut run = Sketch::default();
        for (to, child) in (from + 1..).zip(&children[from..]) {
            let (squeezed, stretched) = (self.squeezed(&run, child), self.stretched(&run, child));
            run = run.then(child);
            if squeezed == f64::INFINITY || run.base + squeezed > self.allowance {
                return to - from;
            }
            if run.base + stretched <= self.allowance {
                visit(to, &run, squeezed + stretched);
            }
        }
        children.len() - from
    }

    /// Every line that may be afforded. Gives up past `most`.
    pub fn all_lines(&self, children: &[&Sketch], most: usize) -> Option<Graph<SketchedLine>> {
        let (mut graph, mut seen) = (Graph::with_positions(children.len()), 0);
        for from in 0..children.len() {
            seen +=
                self.each_line(children, from, |to, run, along| graph.steps.push(self.line(run, along, to)));
            graph.close_position();
            if seen > most {
                return None;
            }
        }
        Some(graph)
    }
}

/// The sketch of each line that ends at one of `ends`.
pub(super) fn runs(children: &[&Sketch], ends: &[usize]) -> impl Iterator<Item = Sketch> {
    [0].into_iter().chain(ends.iter().copied()).zip(ends).map(|(from, &to)| Sketch::of(&children[from..to]))
}

impl Engine<'_, '_> {
    pub(super) fn spacing(&self, item: ItemId, axis: usize) -> Spacing {
        Spacing { axis, gap: self.gap(item), wrap: self.tree[item].props.inside().wrap }
    }

    /// The sketches of the members of `item`, in lines that have `spacing`.
    pub(super) fn sketches(&mut self, item: ItemId, spacing: Spacing, members: &Members) -> Arc<Sketches> {
        let (axis, revision) = (spacing.axis, self.tree.contents_revision(item));
        if let Some(known) =
            self.memory.sketches.get((item, axis), revision).filter(|known| known.spacing == spacing)
        {
            return Arc::clone(known);
        }
        let mut sketches = Sketches::new(spacing, members.all.len());
        for &child in &members.all {
            let block = (!self.tree.facts(child).dynamic).then(|| self.fixed(child, false));
            let Some((cost, spans)) = block.as_ref().and_then(|block| Some((block.cost, block.spans()?)))
            else {
                sketches.all = Vec::new();
                break;
            };
            let curves = [&*spans[axis].curve(), &*spans[1 - axis].curve()];
            sketches.push(cost, curves, curves.map(|curve| self.spring(curve)), [FAR / 2.0; 2]);
        }
        self.meter.spend(members.all.len() as u64);
        let sketches = Arc::new(sketches);
        self.memory.sketches.insert((item, axis), revision, Arc::clone(&sketches));
        sketches
    }
}

impl Sketches {
    pub(super) fn shown(&self, members: &Members, hidden: u32) -> Vec<&Sketch> {
        let mut shown = Vec::with_capacity(self.all.len());
        let indexed = self.all.iter().enumerate();
        shown.extend(indexed.filter(|(index, _)| members.is_shown(*index, hidden)).map(|(_, sketch)| sketch));
        shown
    }
}

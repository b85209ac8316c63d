//! Branch and bound over the lengths of the lines of two connected flows.
//!
//! A *region* has a range of lengths for each flow. Scans at a few prices bound every split in it, and it is halved while
//! any are left. Where the lines of the first flow all have one thickness, their count says what room is left for the
//! second. Each count is then a region of its own, and needs no price.

use super::skeleton::Skeleton;
use super::{Connected, MANY_SPLITS, Split};
use crate::dag::{Balance, Band, Tangent};
use crate::math::{Curve, FAR, ROUNDING, by_axis};
use crate::search::flow::children::Children;
use crate::search::flow::lines::cheapest;
use crate::search::flow::scan::{Scan, counted};
use crate::search::flow::sketch::{Fit, Sag, SketchedLine};
use crate::search::{Candidate, Engine, Outside};

/// The most prices that are tried for one region, and the most regions.
const ROUNDS: usize = 4;
const REGIONS: usize = 96;
/// A range of lengths is not halved below so many pixels. It is loose if it ends at more than so many times its start,
/// which counts as `SHORT` at least.
const NARROW: f64 = 8.0;
const LOOSE: f64 = 3.0;
const SHORT: f64 = 30.0;
/// Where lines have no price of their own, theirs moves by so many times itself, and by this much at least.
const STRIDE: (f64, f64) = (3.0, 100.0);
/// Where children have choices, a price that moves by less than this share is not worth another scan.
const CLOSE_PRICE: f64 = 0.05;

/// A range of lengths for each flow's lines, and the splits that may win with those.
#[derive(Clone)]
struct Region {
    lengths: [(f64, f64); 2],
    prices: [f64; 2],
    /// The number of lines in the first flow, if that is decided.
    lines: Option<usize>,
    splits: Vec<Split>,
}

/// A scan, and the lengths and price that it is for.
type Known = ((f64, f64), Scan);

/// Raises `splits` to `bounds`, which count from `floor`, and drops those above their limit. Returns whether any rose.
fn raise_to(splits: &mut Vec<Split>, bounds: &[f64], floor: f64) -> bool {
    let mut risen = false;
    for (split, bound) in splits.iter_mut().zip(bounds) {
        let bound = bound - ROUNDING * (bound.abs().min(f64::MAX) + floor.abs().min(f64::MAX));
        (risen, split.bound) = (risen || bound > split.bound, split.bound.max(bound));
    }
    splits.retain(Split::is_open);
    risen
}

pub(super) struct Halving<'a, 'c, 'e> {
    pub connected: &'a Connected,
    pub skeleton: &'a Skeleton,
    pub engine: &'a mut Engine<'c, 'e>,
    pub children: [Children<'a>; 2],
    pub shown: [bool; 2],
    pub known: [Option<Known>; 2],
    /// The lines of the first flow and their one thickness, if they are bounded by their count.
    pub counted: Option<(Band<SketchedLine>, f64)>,
}

impl<'a> Halving<'a, '_, '_> {
    /// Lowers the bounds of `splits` to those that the `open` ones have in this skeleton. Returns whether it was thorough.
    pub fn lower(&mut self, open: Vec<Split>, splits: &mut [Split], halves: bool) -> bool {
        let mut record = |found: Vec<Split>| {
            for found in found {
                let index = splits.partition_point(|split| split.left < found.left);
                splits[index].bound = splits[index].bound.min(found.bound);
            }
        };
        let Connected { flows, sketches, most, .. } = self.connected;
        let lengths = sketches.each_ref().map(|sketches| (0.0, most[sketches.spacing.axis]));
        let prices = flows.map(|flow| self.engine.hint(flow).price);
        let limited = open.iter().any(|split| split.limit.is_finite());
        let mut spare = if halves && limited { REGIONS.min(open.len() / 2 + 2) } else { 0 };
        let mut all = Region { lengths, prices, lines: None, splits: open };
        self.narrow(&mut all);
        self.bound_roughly(&mut all);
        if self.children[0].have_options() && all.splits.len() > MANY_SPLITS {
            record(all.splits);
            return false;
        }
        let mut regions = self.first_regions(all);
        while let Some(mut region) = regions.pop() {
            self.narrow(&mut region);
            let widest = self.widest(&region).filter(|_| spare > 0 && self.engine.meter.affords(1));
            // Lines that may have nearly any length lose next to nothing, so a scan would be wasted.
            let loose = widest
                .is_some_and(|index| region.lengths[index].1 > LOOSE * region.lengths[index].0.max(SHORT));
            if !loose {
                if !self.bound_by_longer(&mut region) {
                    self.bound_roughly(&mut region);
                }
                self.bound(&mut region);
            }
            match widest.filter(|_| !region.splits.is_empty()) {
                Some(index) => {
                    let ((low, high), mut other) = (region.lengths[index], region.clone());
                    let middle =
                        if loose { (low.max(SHORT) * high).sqrt() } else { f64::midpoint(low, high) };
                    (region.lengths[index].1, other.lengths[index].0) = (middle, middle);
                    regions.extend([region, other]);
                    spare -= 1;
                }
                None => record(region.splits),
            }
        }
        true
    }

    /// Where children have choices a scan takes a while, and this rules out many splits first. It takes the better of
    /// two bounds: a scan of the children at their cheapest and narrowest, and a price on length, with no breaks.
    fn bound_roughly(&mut self, region: &mut Region) {
        let (Some(&first), Some(&last)) = (region.splits.first(), region.splits.last()) else { return };
        if !self.children[0].have_options() {
            return;
        }
        let lead = self.priced_flows(region).next().unwrap_or(0);
        let floor = self.outside(&Region { prices: [0.0; 2], splits: Vec::new(), ..*region }, lead).floor();
        let mut bounds: Vec<_> = region
            .splits
            .iter()
            .map(|split| floor + self.counted_loss(region, split).unwrap_or(0.0))
            .collect();
        for index in self.priced_flows(region) {
            let (children, fit) = (
                self.last(index, self.count(index, &first).max(self.count(index, &last))),
                self.fit(region, index),
            );
            let Some(Scan { mut rest, .. }) = Scan::plain(children.bounds, fit, 0.0, &mut self.engine.meter)
            else {
                return;
            };
            let mut paid = 0.0;
            for (child, rest) in
                rest[..children.len()].iter_mut().enumerate().rev().filter(|_| fit.longest > 0.0)
            {
                paid += cheapest(children.options_of(child), fit.wrap / fit.longest).1;
                *rest = rest.max(paid);
            }
            self.engine.meter.spend(children.len() as u64 / 4);
            bounds
                .iter_mut()
                .zip(&region.splits)
                .for_each(|(bound, split)| *bound += rest[children.len() - self.count(index, split)]);
        }
        raise_to(&mut region.splits, &bounds, floor);
    }

    /// With more lines in the first flow those of the second are shorter, so its last scan is a bound still.
    /// Returns whether there was one.
    fn bound_by_longer(&mut self, region: &mut Region) -> bool {
        let serves = |known: &Known| {
            region.lines.is_some() && self.children[1].roomy && known.0.1 >= region.lengths[1].1
        };
        let Some(price) =
            self.known[1].as_ref().filter(|known| self.shown[1] && serves(known)).map(|known| known.1.price)
        else {
            return false;
        };
        region.prices[1] = price;
        let floor = self.outside(region, 1).floor_at(1 - self.connected.sketches[1].spacing.axis, price);
        let rest = self.known[1].as_ref().map_or(&[][..], |known| &known.1.rest);
        let bound = |split: &Split| match rest.len().checked_sub(1 + self.count(1, split)) {
            Some(at) => floor + self.counted_loss(region, split).unwrap_or(0.0) + rest[at],
            None => f64::NEG_INFINITY,
        };
        let bounds: Vec<_> = region.splits.iter().map(bound).collect();
        raise_to(&mut region.splits, &bounds, floor);
        true
    }

    /// `all`, or a region for each number of lines in the first flow.
    fn first_regions(&mut self, mut all: Region) -> Vec<Region> {
        let thickness = self.children[0]
            .one_thickness()
            .filter(|_| self.shown[0] && all.lengths[0].0 == all.lengths[0].1);
        let (Some(thickness), Some(first)) = (thickness, all.splits.first()) else { return vec![all] };
        let (children, outside) = (
            self.last(0, self.count(0, first)),
            self.outside(&Region { prices: [0.0; 2], splits: Vec::new(), ..all }, 0),
        );
        let most = all.splits.iter().map(|split| split.limit).fold(f64::NEG_INFINITY, f64::max);
        let fit = Fit { allowance: most - outside.floor(), ..self.fit(&all, 0) };
        let Some(band) = counted(children, fit, thickness, &mut self.engine.meter) else {
            return vec![all];
        };
        let counts = all.splits.iter().map(|split| band.counts(children.len() - self.count(0, split)));
        let counts =
            counts.filter(|counts| !counts.is_empty()).reduce(|a, b| a.start.min(b.start)..a.end.max(b.end));
        self.counted = Some((band, thickness));
        all.prices[0] = 0.0;
        counts.unwrap_or_default().rev().map(|lines| Region { lines: Some(lines), ..all.clone() }).collect()
    }

    /// The last `count` children, in the order in which the flow at `index` is scanned.
    fn last(&self, index: usize, count: usize) -> Children<'a> {
        let all = self.children[index];
        all.slice(all.len() - count..all.len())
    }

    /// The least loss of the first flow's lines, if `region` says how many there are.
    fn counted_loss(&self, region: &Region, split: &Split) -> Option<f64> {
        let (lines, (band, _)) = region.lines.zip(self.counted.as_ref())?;
        let at = band.graph.end() - self.count(0, split);
        Some(if band.counts(at).contains(&lines) { band.least(at, lines) } else { f64::INFINITY })
    }

    /// The least room that the flow at `index` takes across.
    fn thinnest(&self, region: &Region, index: usize) -> f64 {
        let counted = region.lines.zip(self.counted.as_ref()).filter(|_| index == 0);
        let more = counted.map_or(0.0, |(lines, (_, thickness))| (lines - 1) as f64 * thickness);
        self.connected.thinnest[index] + more
    }

    fn flows(&self) -> impl Iterator<Item = usize> + use<> {
        let shown = self.shown;
        (0..2).filter(move |&index| shown[index])
    }

    /// The flows whose thickness has a price in `region`.
    fn priced_flows(&self, region: &Region) -> impl Iterator<Item = usize> + use<> {
        let counted = region.lines.is_some();
        self.flows().filter(move |&index| index > 0 || !counted)
    }

    /// The flow whose range of lengths is the widest, unless both are narrow.
    fn widest(&self, region: &Region) -> Option<usize> {
        let width = |index: &usize| region.lengths[*index].1 - region.lengths[*index].0;
        self.flows().filter(|index| width(index) > NARROW).max_by(|a, b| width(a).total_cmp(&width(b)))
    }

    /// The outside of the lines of the flow at `index`, with those of the other paid for at their price.
    fn outside(&mut self, region: &Region, index: usize) -> Outside {
        let Connected { sketches, most, .. } = self.connected;
        let (spacing, price, (low, high)) =
            (sketches[1 - index].spacing, region.prices[1 - index], region.lengths[1 - index]);
        let curves = by_axis(
            spacing.axis,
            Curve::flat(low, high),
            Curve::linear(0.0, most[1 - spacing.axis], -price).clipped(self.thinnest(region, 1 - index), FAR),
        );
        let other = match self.shown[1 - index] {
            true => Candidate::new(curves, -spacing.wrap - price * spacing.line_gap),
            false => Candidate::nothing(None),
        };
        let (spacing, (low, high)) = (sketches[index].spacing, region.lengths[index]);
        let mut outside = spacing.of_lines(&self.skeleton.outside(self.engine, index, other));
        outside.curves[spacing.axis] = outside.curves[spacing.axis].clipped(low, high);
        outside.curves[1 - spacing.axis] =
            outside.curves[1 - spacing.axis].clipped(self.thinnest(region, index) + spacing.line_gap, FAR);
        outside
    }

    /// Cuts the lengths to those that the rest leaves room for.
    fn narrow(&mut self, region: &mut Region) {
        for index in self.priced_flows(region) {
            // With no price on the other flow, the floor is a bound too.
            let outside = self.outside(&Region { prices: [0.0; 2], splits: Vec::new(), ..*region }, index);
            let wraps =
                [0, 1].map(
                    |index| if self.shown[index] { self.connected.sketches[index].spacing.wrap } else { 0.0 },
                );
            let mut splits = std::mem::take(&mut region.splits);
            splits.retain(|split| {
                let floor = outside.floor() + self.counted_loss(region, split).unwrap_or(wraps[0]) + wraps[1];
                floor.is_finite() && floor <= split.limit
            });
            region.splits = splits;
            if region.splits.is_empty() {
                return;
            }
            let along = &outside.curves[self.connected.sketches[index].spacing.axis];
            // If no child minds longer lines, they may as well take all the length that costs the rest nothing.
            let sure = region.lines.is_some() || !self.shown[1 - index];
            let least = if sure && self.children[index].roomy { along.given(0.0) } else { along.low() };
            region.lengths[index] = (least, along.high());
        }
    }

    /// How many children the flow at `index` has in `split`.
    fn count(&self, index: usize, split: &Split) -> usize {
        if index == 0 { self.children[0].len() - split.left as usize } else { split.left as usize }
    }

    /// Raises the bounds at one pair of prices after another, each made for the likeliest split.
    fn bound(&mut self, region: &mut Region) {
        for round in 0..ROUNDS {
            let (Some(&first), Some(&last)) = (region.splits.first(), region.splits.last()) else { return };
            let lead = self.priced_flows(region).next().unwrap_or(0);
            let outside = self.outside(region, lead);
            let floor = outside.floor_at(1 - self.connected.sketches[lead].spacing.axis, region.prices[lead]);
            let counted =
                region.splits.iter().map(|split| floor + self.counted_loss(region, split).unwrap_or(0.0));
            let mut bounds: Vec<_> = counted.collect();
            for index in self.priced_flows(region) {
                if self.scan(region, index, self.count(index, &first).max(self.count(index, &last))).is_none()
                {
                    return;
                }
                let rest = self.known[index].as_ref().map_or(&[][..], |known| &known.1.rest);
                for (bound, split) in bounds.iter_mut().zip(&region.splits) {
                    *bound += rest[rest.len() - 1 - self.count(index, split)];
                }
            }
            self.engine.meter.spend(region.splits.len() as u64 / 16);
            let risen = raise_to(&mut region.splits, &bounds, floor);
            let likeliest = region.splits.iter().min_by(|a, b| a.bound.total_cmp(&b.bound)).copied();
            let before = region.prices;
            if likeliest.is_none_or(|split| !self.reprice(region, &split)) || (round > 0 && !risen) {
                region.prices = before;
                return;
            }
        }
    }

    fn fit(&self, region: &Region, index: usize) -> Fit {
        let (spacing, (low, high)) = (self.connected.sketches[index].spacing, region.lengths[index]);
        let room = self.connected.most[1 - spacing.axis] + spacing.line_gap;
        Fit {
            shortest: low + spacing.gap,
            longest: high + spacing.gap,
            room,
            wrap: spacing.wrap,
            allowance: f64::INFINITY,
            sag: Sag::default(),
        }
    }

    /// Makes sure that the known scan of the flow at `index` serves `region`, for up to `count` children.
    fn scan(&mut self, region: &Region, index: usize, count: usize) -> Option<()> {
        let (lengths, price) = (region.lengths[index], region.prices[index]);
        let serves =
            |known: &Known| known.0 == lengths && known.1.price == price && known.1.rest.len() > count;
        if !self.known[index].as_ref().is_some_and(serves) {
            let (children, fit) = (self.last(index, count), self.fit(region, index));
            // A loose bound still tells the likely splits from the others.
            let meter = &mut self.engine.meter;
            let scan = Scan::new(children, fit, price, meter)
                .or_else(|| Scan::plain(children.bounds, fit, price, meter))?;
            self.known[index] = Some((lengths, scan));
        }
        Some(())
    }

    /// Moves each price to that of the shortest path for `split`. Returns whether any moved.
    fn reprice(&mut self, region: &mut Region, split: &Split) -> bool {
        let before = region.prices;
        for index in self.priced_flows(region) {
            let (outside, fit) = (self.outside(region, index), self.fit(region, index));
            let Some((_, scan)) = &self.known[index] else { continue };
            let (scanned, count) = (scan.rest.len() - 1, self.count(index, split));
            let lines = scan.lines(self.last(index, scanned), fit, scanned - count);
            let (price, across) = (region.prices[index], 1 - self.connected.sketches[index].spacing.axis);
            let balance = Balance::new(&lines, &outside.curves[across], price);
            let further = price + balance.excess.signum() * (STRIDE.0 * price.abs()).max(STRIDE.1);
            let own = balance.own.map_or(further, |own| own.0);
            let most = (Tangent { price, bound: split.bound, excess: balance.excess }.toward(split.limit)
                - price)
                .abs();
            region.prices[index] = own.max(price - most).min(price + most);
        }
        let close = if self.children[0].have_options() { CLOSE_PRICE } else { 0.0 };
        region.prices.iter().zip(before).any(|(now, before)| (now - before).abs() > close * before.abs())
    }
}

//! Bounds every split of two connected flows at once.
//!
//! With a price on the thickness of each flow's lines, one scan of the first gives its loss for every
//! beginning of the children, and one of the second for every end. The lengths that the lines may have are
//! halved until few splits are left, and only those are searched.

use std::sync::Arc;

use super::Engine;
use super::frontier::{Candidate, Outside};
use super::scan::Scan;
use super::shortest::balance;
use super::skeleton::Skeleton;
use super::sketch::{Fit, Sketch, Sketches};
use crate::math::{Curve, FAR, by_axis};
use crate::tree::ItemId;

/// The most prices that are tried for one region, and the most regions.
const ROUNDS: usize = 4;
const REGIONS: usize = 96;

/// A number of children in the second flow, a lower bound on the total with it, and the limit for that.
#[derive(Clone, Copy)]
pub(super) struct Split {
    pub left: u32,
    pub bound: f64,
    pub limit: f64,
}

impl Split {
    pub fn is_open(&self) -> bool {
        self.bound < f64::INFINITY && self.bound <= self.limit
    }
}

/// A range of lengths for each flow's lines, and the splits that may win with those.
#[derive(Clone)]
struct Region {
    lengths: [(f64, f64); 2],
    prices: [f64; 2],
    splits: Vec<Split>,
}

/// A scan, and the lengths and price that it is for.
type Known = ((f64, f64), Scan);

pub(super) struct Connected {
    skeletons: Vec<Skeleton>,
    /// The least room that each takes across, if it is shown.
    thinnest: [f64; 2],
    flows: [ItemId; 2],
    sketches: [Arc<Sketches>; 2],
    /// The window's greatest size.
    most: [f64; 2],
}

impl Connected {
    /// The gates must give the first of `flows` all `count` children. Other global choices may be `undecided`.
    pub fn new(
        engine: &mut Engine<'_, '_>,
        flows: [ItemId; 2],
        count: usize,
        outside: &Outside,
        undecided: bool,
    ) -> Option<Self> {
        let (members, most) = (engine.tree.members(flows[0]), outside.curves.each_ref().map(Curve::high));
        let spacings =
            flows.map(|flow| engine.spacing(flow, engine.tree.along(flow, false).unwrap_or_default()));
        let sketches = spacings.map(|spacing| engine.sketches(flows[0], spacing, &members));
        (sketches[0].all.len() == count).then_some(())?;
        let thinnest = sketches.each_ref().map(|sketches| {
            sketches.all.iter().map(|sketch| sketch.across().min).fold(f64::INFINITY, f64::min)
                - sketches.spacing.gap
        });
        Some(Self {
            skeletons: Skeleton::all(engine, flows, outside, undecided)?,
            thinnest,
            flows,
            sketches,
            most,
        })
    }

    /// Raises the bounds of `splits`, which must rise.
    pub fn raise(&self, engine: &mut Engine<'_, '_>, splits: &mut [Split]) {
        let count = self.sketches[0].all.len() as u32;
        // Each is scanned from the end at which it has children whatever the split.
        let children = [self.sketches[0].all.iter().rev().collect(), self.sketches[1].all.iter().collect()];
        // An empty flow is absent, which makes another layout of the rest.
        let shown = |split: &Split| [split.left < count, split.left > 0];
        for splits in splits.chunk_by_mut(|a, b| shown(a) == shown(b)) {
            let (shown, open, mut known) = (shown(&splits[0]), splits.to_vec(), [None, None]);
            splits.iter_mut().for_each(|split| split.bound = f64::INFINITY);
            for skeleton in &self.skeletons {
                let mut halving =
                    Halving { connected: self, skeleton, engine, children: &children, shown, known };
                halving.lower(open.clone(), splits);
                known = halving.known;
            }
        }
    }
}

struct Halving<'a, 'c, 'e> {
    connected: &'a Connected,
    skeleton: &'a Skeleton,
    engine: &'a mut Engine<'c, 'e>,
    children: &'a [Vec<&'a Sketch>; 2],
    shown: [bool; 2],
    known: [Option<Known>; 2],
}

impl Halving<'_, '_, '_> {
    /// Lowers the bounds of `splits` to those that the `open` ones have in this skeleton.
    fn lower(&mut self, open: Vec<Split>, splits: &mut [Split]) {
        let Connected { flows, sketches, most, .. } = self.connected;
        let lengths = sketches.each_ref().map(|sketches| (0.0, most[sketches.spacing.axis]));
        let prices = flows.map(|flow| self.engine.hint(flow).price);
        let mut regions = vec![Region { lengths, prices, splits: open }];
        let mut spare = if splits.iter().any(|split| split.limit.is_finite()) {
            REGIONS.min(splits.len() / 2 + 2)
        } else {
            0
        };
        while let Some(mut region) = regions.pop() {
            self.narrow(&mut region);
            let widest = self.widest(&region).filter(|_| spare > 0 && self.engine.meter.affords(1));
            // Lines that may have nearly any length lose next to nothing, so a scan would be wasted.
            let loose =
                widest.is_some_and(|index| region.lengths[index].1 > 3.0 * region.lengths[index].0.max(30.0));
            if !loose {
                self.bound(&mut region);
            }
            match widest.filter(|_| !region.splits.is_empty()) {
                Some(index) => {
                    let ((low, high), mut other) = (region.lengths[index], region.clone());
                    let middle = if loose { (low.max(30.0) * high).sqrt() } else { f64::midpoint(low, high) };
                    (region.lengths[index].1, other.lengths[index].0) = (middle, middle);
                    regions.extend([region, other]);
                    spare -= 1;
                }
                None => {
                    for found in region.splits {
                        let index = splits.partition_point(|split| split.left < found.left);
                        splits[index].bound = splits[index].bound.min(found.bound);
                    }
                }
            }
        }
    }

    fn flows(&self) -> impl Iterator<Item = usize> + use<> {
        let shown = self.shown;
        (0..2).filter(move |&index| shown[index])
    }

    /// The flow whose range of lengths is the widest, unless both are narrow.
    fn widest(&self, region: &Region) -> Option<usize> {
        let width = |index: &usize| region.lengths[*index].1 - region.lengths[*index].0;
        self.flows().filter(|index| width(index) > 8.0).max_by(|a, b| width(a).total_cmp(&width(b)))
    }

    /// The outside of the lines of the flow at `index`, with those of the other paid for at their price.
    fn outside(&mut self, region: &Region, index: usize) -> Outside {
        let Connected { sketches, thinnest, most, .. } = self.connected;
        let (spacing, price, (low, high)) =
            (sketches[1 - index].spacing, region.prices[1 - index], region.lengths[1 - index]);
        let curves = by_axis(
            spacing.axis,
            Curve::flat(low, high),
            Curve::linear(0.0, most[1 - spacing.axis], -price).clipped(thinnest[1 - index], FAR),
        );
        let other = match self.shown[1 - index] {
            true => Candidate::new(curves, -spacing.wrap - price * spacing.gap),
            false => Candidate::nothing(None),
        };
        let (spacing, (low, high)) = (sketches[index].spacing, region.lengths[index]);
        let mut outside = spacing.of_lines(&self.skeleton.outside(self.engine, index, other));
        outside.curves[spacing.axis] = outside.curves[spacing.axis].clipped(low, high);
        outside.curves[1 - spacing.axis] =
            outside.curves[1 - spacing.axis].clipped(thinnest[index] + spacing.gap, FAR);
        outside
    }

    /// Cuts the lengths to those that the rest leaves room for.
    fn narrow(&mut self, region: &mut Region) {
        for index in self.flows() {
            // With no price on the other flow, the floor is a bound too.
            let outside = self.outside(&Region { prices: [0.0; 2], splits: Vec::new(), ..*region }, index);
            let floor = outside.floor()
                + self.flows().map(|index| self.connected.sketches[index].spacing.wrap).sum::<f64>();
            region.splits.retain(|split| floor.is_finite() && floor <= split.limit);
            if region.splits.is_empty() {
                return;
            }
            let along = &outside.curves[self.connected.sketches[index].spacing.axis];
            region.lengths[index] = (along.low(), along.high());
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
            let lead = usize::from(!self.shown[0]);
            let outside = self.outside(region, lead);
            let floor = outside.floor_at(1 - self.connected.sketches[lead].spacing.axis, region.prices[lead]);
            let mut bounds = vec![floor; region.splits.len()];
            for index in self.flows() {
                if self.scan(region, index, self.count(index, &first).max(self.count(index, &last))).is_none()
                {
                    return;
                }
                let rest = self.known[index].as_ref().map_or(&[][..], |known| &known.1.rest);
                for (bound, split) in bounds.iter_mut().zip(&region.splits) {
                    *bound += rest[rest.len() - 1 - self.count(index, split)];
                }
            }
            let mut risen = false;
            for (split, bound) in region.splits.iter_mut().zip(bounds) {
                let bound = bound - 1e-12 * (bound.abs().min(f64::MAX) + floor.abs());
                (risen, split.bound) = (risen || bound > split.bound, split.bound.max(bound));
            }
            self.engine.meter.spend(region.splits.len() as u64 / 16);
            region.splits.retain(Split::is_open);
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
        let room = self.connected.most[1 - spacing.axis] + spacing.gap;
        Fit {
            shortest: low + spacing.gap,
            longest: high + spacing.gap,
            room,
            wrap: spacing.wrap,
            allowance: f64::INFINITY,
        }
    }

    /// Makes sure that the known scan of the flow at `index` serves `region`, for up to `count` children.
    fn scan(&mut self, region: &Region, index: usize, count: usize) -> Option<()> {
        let (lengths, price, children) = (region.lengths[index], region.prices[index], &self.children[index]);
        let serves =
            |known: &Known| known.0 == lengths && known.1.price == price && known.1.rest.len() > count;
        if !self.known[index].as_ref().is_some_and(serves) {
            let children = &children[children.len() - count..];
            let scan = Scan::new(children, self.fit(region, index), price, &mut self.engine.meter)?;
            self.known[index] = Some((lengths, scan));
        }
        Some(())
    }

    /// Moves each price to that of the shortest path for `split`. Returns whether any moved.
    fn reprice(&mut self, region: &mut Region, split: &Split) -> bool {
        let before = region.prices;
        for index in self.flows() {
            let (outside, fit) = (self.outside(region, index), self.fit(region, index));
            let Some((_, scan)) = &self.known[index] else { continue };
            let (count, children) = (self.count(index, split), &self.children[index]);
            let start = scan.rest.len() - 1 - count;
            let ends: Vec<_> = scan.ends(start).into_iter().map(|end| end - start).collect();
            let lines = fit.lines(&children[children.len() - count..], &ends);
            let (price, across) = (region.prices[index], 1 - self.connected.sketches[index].spacing.axis);
            let balance = balance(&lines, &outside, across, price);
            let further = price + balance.excess.signum() * (3.0 * price.abs()).max(100.0);
            region.prices[index] = balance.own.map_or(further, |own| own.0);
        }
        region.prices != before
    }
}

//! A FlowAround whose children do not mind more room, and have enough.

use std::ops::Range;

use super::Engine;
use super::frontier::{Candidate, Outside};
use super::lossless::{Effort, Lines, Softness};
use super::sketch::Sketch;
use super::strips::Setting;
use crate::geometry::Bands;
use crate::math::{Curve, FAR, X, Y};
use crate::tree::{ItemId, Pick};

/// How often the bound on the last band's thickness is raised, at most.
const ROUNDS: usize = 3;

/// The three bands, at a firm width.
struct Roomy<'a> {
    children: &'a [&'a Sketch],
    softness: Softness,
    bands: Bands,
    /// The lengths of a whole line, and of the Rows left and right of the fixed child, each with a gap.
    whole: [f64; 1],
    sides: [f64; 2],
    /// What each thickness of the last band costs the rest.
    room: Curve,
    effort: Effort,
}

impl Roomy<'_> {
    fn lines(&self, band: usize, hair: f64) -> Lines<'_> {
        let sides = &self.sides[usize::from(self.bands.before(X) == 0.0)..];
        let rows = if band == 1 { sides } else { &self.whole };
        Lines { children: self.children, rows, hair, effort: &self.effort }
    }

    /// The most that the lines of the two firm bands may prefer. One with no room takes no child.
    fn firm_rooms(&self, hair: f64) -> [f64; 2] {
        let room = |height: f64| self.softness.most_in(height + self.bands.gap, hair);
        [self.bands.before(Y), self.bands.fixed[Y]]
            .map(|height| if height > 0.0 { room(height) } else { -1.0 })
    }

    /// The children of each band, and the least thickness of the last. A band that takes all it can wins the
    /// tie, and leaves the later ones no worse off.
    fn deal(&self, hair: f64) -> Option<([Range<usize>; 3], f64)> {
        let rooms = self.firm_rooms(hair);
        let above = self.lines(0, hair).furthest(0, rooms[0])?;
        let beside = self.lines(1, hair).furthest(above, rooms[1])?;
        Some(([0..above, above..beside, beside..self.children.len()], self.lines(2, hair).thinnest(beside)?))
    }

    /// A lower bound within `tolerance` of the `price` that the rest pays for the thinnest lossless way. There is
    /// none if a way that loses a little may earn that back.
    fn floor(&self, price: f64, tolerance: f64) -> Option<f64> {
        let mut floor = self.room.least();
        for _ in 0..ROUNDS {
            if price <= floor + tolerance {
                break;
            }
            let thinnest = self.deal(price - floor + 4.0 * tolerance)?.1;
            floor = self.softness.under(thinnest).curve().plus(&self.room).least();
        }
        (price <= floor + tolerance).then_some(floor)
    }

    /// The picks of the first way that may be the best, and a lower bound on the loss beyond the children's least.
    fn first_way(&self, item: ItemId, tolerance: f64) -> Option<(Vec<Pick>, f64)> {
        let hair = 4.0 * tolerance;
        let (ranges, thickness) = self.deal(hair)?;
        let price = Some(self.room.clipped(thickness, FAR).least()).filter(|price| price.is_finite())?;
        let floor = self.floor(price, tolerance)?;

        let [top, middle] = self.firm_rooms(hair);
        let rooms = [top, middle, self.softness.most_in(self.room.below(price + hair)?.1, hair)];
        let [above, beside, below] =
            [0, 1, 2].map(|band| self.lines(band, hair).ends(ranges[band].clone(), rooms[band]));
        let (ends, split) = ([above?, beside?, below?], self.lines(1, hair));
        let left_end = |from| if let [left, _] = *split.rows { split.row_end(from, left) } else { from };
        let starts = [ranges[1].start].into_iter().chain(ends[1].iter().copied());
        let right: Vec<_> =
            starts.zip(&ends[1]).map(|(from, to)| to.saturating_sub(left_end(from))).collect();
        let mut picks = Vec::new();
        Bands::picks(item, self.children.len(), ends.each_ref().map(Vec::as_slice), &right, &mut picks);
        Some((picks, floor))
    }
}

impl Engine<'_, '_> {
    /// The best way with its picks, if that squeezes nothing. `children` must be roomy, and the width firm.
    pub(super) fn roomy_around(
        &mut self,
        setting: &Setting<'_>,
        children: &[&Sketch],
        inside: &Outside,
    ) -> Option<(Vec<Pick>, Candidate)> {
        let (Setting { item, bands, start, .. }, width) = (*setting, inside.curves[X].low());
        let own: f64 = children.iter().map(|child| child.base).sum();
        let base = inside.base + inside.curves[X].least() + start.cost + own;
        let room = inside.curves[Y].clone().shifted(-bands.end(Y), 0.0).clipped(0.0, FAR);
        let least = Some(base + room.least()).filter(|least| least.is_finite() && *least <= inside.limit)?;
        let roomy = Roomy {
            children,
            softness: Softness::of(children).filter(|_| self.spacing(item, X).wrap == 0.0)?,
            bands,
            whole: [width + bands.gap],
            sides: [bands.before(X) + bands.gap, width - bands.end(X)],
            room,
            effort: Effort::new(&self.meter),
        };
        let first = roomy.first_way(item, self.tolerance(least));
        roomy.effort.charge(&mut self.meter);
        let (picks, floor) = first?;
        let candidate = self.filled(setting, &picks, inside)?;
        (candidate.bound <= base + floor + self.tolerance(least)).then_some((picks, candidate))
    }
}

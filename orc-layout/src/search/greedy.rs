//! Fills a flow's lines one after another, as text does. With room to spare that is the best answer, and
//! with the budget spent it is still a valid one.

use super::Engine;
use super::flow::{Breaks, Flow};
use super::frontier::{Candidate, Outside};
use super::sketch::Spacing;
use crate::math::{Curve, FAR, Spring, by_axis};
use crate::tree::ItemId;

impl Engine<'_, '_> {
    /// Where no child minds more room and the outside has enough, filling each line as text does loses
    /// nothing and wins every tie.
    pub(super) fn wrap_as_text(&mut self, flow: &Flow<'_>, outside: &Outside) -> Option<Breaks> {
        let Spacing { axis, gap, wrap } = flow.spacing;
        let length = outside.free_length(axis).filter(|_| wrap == 0.0 && flow.roomy)?;
        let along = &outside.curves[axis];
        // A little more length may cost the rest so little that it ties.
        let reach = match along.firm() {
            Some(_) => length,
            None => {
                let floor = outside.floor() + flow.sketches.iter().map(|child| child.base).sum::<f64>();
                along.below(along.least() + 4.0 * self.tolerance(floor))?.1
            }
        };
        let (mut ends, mut base, mut room) = (Vec::new(), 0.0, 0.0);
        let (mut used, mut give, mut thickness) = (-gap, 0.0, 0.0f64);
        for (index, child) in flow.sketches.iter().enumerate() {
            let shrink = Some(child.shrink).filter(|shrink| shrink.preferred - gap <= length + 1e-7)?;
            (used, give, base) = (used + shrink.preferred, give + shrink.give, base + child.base);
            if used > length + 1e-7 {
                // A line that is a hair too long may still tie.
                if (used - reach).max(0.0).powi(2) <= 4.0 * self.tolerance(outside.base + base) * give {
                    return None;
                }
                ends.push(index);
                (room, used, give, thickness) = (room + thickness, shrink.preferred - gap, shrink.give, 0.0);
            }
            thickness = thickness.max(child.across().preferred);
        }
        ends.push(flow.children.len());
        self.meter.spend(flow.children.len() as u64 / 8);
        let candidate = Candidate::new(
            by_axis(axis, Curve::point(length, 0.0), Curve::flat(room + thickness, FAR)),
            base,
        );
        let firsts = flow.lists.iter().filter_map(|list| list.first());
        let candidate = Candidate {
            trace: firsts.fold(candidate.trace, |trace, first| self.traces.join(trace, first.trace)),
            ..candidate
        };
        let floor = outside.floor() + base;
        (outside.total(&candidate) <= floor + self.tolerance(floor)).then_some((ends, candidate))
    }

    /// Hopes that each child can have its least loss, which leaves few candidates. If wrapping those as text
    /// does bear that out, returns them and lowers the limit of `outside` to match.
    pub(super) fn hopeful_lists(
        &mut self,
        item: ItemId,
        children: &[ItemId],
        spacing: Spacing,
        outside: &mut Outside,
    ) -> Option<Vec<Vec<Candidate>>> {
        outside.free_length(spacing.axis).filter(|_| spacing.wrap == 0.0 && self.nest.is_none())?;
        let (mut loose, mut total) = (outside.loose(), outside.floor());
        let dropped = self.beam.dropped;
        let mut lists = Vec::with_capacity(children.len());
        for &child in children {
            let least = self.bound(child, false, [None; 2]).cost;
            total += least;
            loose.limit = loose.base + least + 2.0 * self.tolerance(total);
            let list = self
                .candidates(child, false, &loose)
                .into_iter()
                .filter(|one| !one.absent || one.cost <= least + self.tolerance(total));
            lists.push(list.map(|one| one.in_line(Some(spacing.axis), spacing.gap)).collect::<Vec<_>>());
            if lists[lists.len() - 1].first().is_none_or(|first| first.absent) {
                break;
            }
        }
        let sketches = self.sketch_firsts(&lists, spacing, outside);
        let flow = Flow {
            spacing,
            children,
            sketches: sketches.all.iter().collect(),
            roomy: sketches.roomy,
            lists: &lists,
            item,
        };
        let whole = sketches.all.len() == children.len() && lists.iter().all(|list| !list[0].absent);
        if !whole || self.wrap_as_text(&flow, outside).is_none() {
            self.beam.dropped = dropped;
            return None;
        }
        outside.limit = outside.limit.min(total + self.tolerance(total));
        Some(lists)
    }

    /// For when the budget is spent: lines filled at their least sizes, and at their preferred ones.
    pub(super) fn greedy_breaks(&mut self, flow: &Flow<'_>, outside: &Outside) -> Vec<Breaks> {
        let Spacing { axis, gap, .. } = flow.spacing;
        let fill = |size: fn(Spring) -> f64| {
            let (mut ends, mut used) = (Vec::new(), -gap);
            for (index, child) in flow.sketches.iter().enumerate() {
                used += size(child.shrink);
                if used > outside.curves[axis].high() && index > 0 {
                    ends.push(index);
                    used = size(child.shrink) - gap;
                }
            }
            ends.push(flow.children.len());
            let candidate = self.broken_at(flow, &ends, 0.0, outside);
            (ends, candidate)
        };
        let sizes: [fn(Spring) -> f64; 2] = [|spring| spring.min, |spring| spring.preferred];
        sizes.map(fill).into()
    }
}

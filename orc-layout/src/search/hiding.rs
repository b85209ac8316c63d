//! How many of a container's optional children are hidden.

use super::Engine;
use super::frontier::{Candidate, Frontier, Outside};
use super::scan::Scan;
use super::sketch::{Fit, Sketches, Spacing};
use crate::Kind;
use crate::math::{Bound, Spring, by_axis};
use crate::tree::{ItemId, Members, Pick, Presence};

/// With more counts than this left, a flow scans them all at one price before it tries the next.
const FEW: usize = 4;

/// A number of hidden children, and a lower bound on the total with it.
type Count = (u32, f64);

impl Engine<'_, '_> {
    pub(super) fn hiding_candidates(
        &mut self,
        item: ItemId,
        turned: bool,
        members: &Members,
        inside: Outside,
    ) -> Vec<Candidate> {
        let flow = self.tree.along(item, turned).filter(|_| self.tree[item].kind.is_flow());
        let sketches = flow.map(|axis| self.sketches(item, self.spacing(item, axis), members));
        let sketches = sketches.as_deref().filter(|sketches| !sketches.all.is_empty());
        let mut open = self.hiding_bounds(item, turned, members, sketches, &inside);
        let (mut found, mut best, mut scans) = (Vec::new(), None::<(u32, f64)>, 0);
        let mut next = inside.exact.then(|| self.hint(item).hidden).flatten();
        for tried in 0usize.. {
            let limit = |hidden: u32, engine: &Self| match best {
                Some((first, total)) if hidden < first => total + engine.tolerance(total),
                Some((_, total)) => total - engine.tolerance(total),
                None => inside.limit,
            };
            open.retain(|&(hidden, bound)| bound.is_finite() && bound <= limit(hidden, self));
            // The first tries give a limit and a price. If they were far off, a later scan makes up for it.
            if let Some(sketches) = sketches.filter(|_| open.len() > FEW && tried == 1 + scans * scans * 2) {
                let outside = Outside { limit: limit(0, self).min(inside.limit), ..inside.clone() };
                self.scan_counts(item, members, sketches, &outside, &mut open);
                open.retain(|&(hidden, bound)| bound.is_finite() && bound <= limit(hidden, self));
                scans += 1;
            }
            let hinted = next.take().and_then(|next| open.iter().position(|count| count.0 == next));
            let likeliest = || (0..open.len()).reduce(|a, b| if open[b].1 < open[a].1 { b } else { a });
            let Some(index) = hinted.or_else(likeliest) else { break };
            // Hiding all is the surest way to fit, so that is tried whatever the budget.
            let index = if self.meter.affords(members.all.len() as u64) {
                index
            } else {
                open.drain(..open.len() - 1);
                0
            };
            let hidden = open.remove(index).0;
            let outside = Outside {
                limit: limit(hidden, self).min(inside.limit),
                ..inside.costing(members.hiding_cost(hidden))
            };
            let candidates = self.arrange(item, turned, members, hidden, &outside);
            for total in candidates.iter().filter(|_| inside.exact).map(|candidate| outside.total(candidate))
            {
                best = if total.is_finite() && total <= outside.limit { Some((hidden, total)) } else { best };
            }
            found.push((hidden, candidates));
        }
        if let Some((hidden, _)) = best {
            self.hint(item).hidden = Some(hidden);
        }
        found.sort_by_key(|found| found.0);
        let mut frontier = Frontier::new(inside);
        for (hidden, candidates) in found {
            frontier.extend(self, &[Pick { item, value: hidden }], members.hiding_cost(hidden), candidates);
        }
        frontier.candidates(self)
    }

    /// Raises the bounds of `counts`, which must rise, to those of a flow's shortest paths at its likely price.
    fn scan_counts(
        &mut self,
        item: ItemId,
        members: &Members,
        sketches: &Sketches,
        inside: &Outside,
        counts: &mut [Count],
    ) {
        let (spacing, across) = (sketches.spacing, 1 - sketches.spacing.axis);
        let outside = spacing.of_lines(inside);
        let (fit, price) = (Fit::new(spacing, &outside), self.likely_price(item, &outside, across));
        let floor = outside.floor_at(across, price);
        let (mut last, mut indices, mut shown) = (None::<(u32, Scan)>, Vec::new(), Vec::new());
        for (hidden, bound) in counts {
            let scan = match last.take() {
                // The first to hide brings the overflow child.
                Some((before, mut scan)) if before > 0 && *hidden - before <= 2 => {
                    let mut leaving = members.hiding[before as usize..*hidden as usize].iter();
                    let removed = leaving.try_for_each(|member| {
                        let Ok(index) = indices.binary_search(member) else { return Some(()) };
                        indices.remove(index);
                        shown.remove(index);
                        scan.remove(index, &shown, fit, &mut self.meter)
                    });
                    self.meter.spend(shown.len() as u64 / 256);
                    removed.map(|()| scan)
                }
                _ => {
                    indices = (0..members.all.len() as u32)
                        .filter(|&index| members.is_shown(index as usize, *hidden))
                        .collect();
                    shown = sketches.shown(members, *hidden);
                    Scan::new(&shown, fit, price, &mut self.meter)
                }
            };
            let Some(scan) = scan.filter(|_| self.meter.affords(1)) else { return };
            *bound = bound.max(floor + scan.rest[0] + members.hiding_cost(*hidden));
            last = Some((*hidden, scan));
        }
    }

    /// What each member of a container loses at least, with its gap, if it is sure to be there when shown.
    fn member_bounds(
        &mut self,
        item: ItemId,
        turned: bool,
        members: &Members,
        sketches: Option<&Sketches>,
    ) -> Vec<Option<Bound>> {
        let (along, gap) = (self.tree.along(item, turned), self.gap(item));
        let turned = turned && !self.tree[item].kind.is_flow();
        let bound = |(index, &child): (usize, &ItemId)| match sketches {
            _ if !members.is_shown(index, 0) => None,
            Some(Sketches { spacing, all, .. }) => Some(Bound {
                cost: all[index].base,
                springs: by_axis(spacing.axis, all[index].shrink, all[index].across().longer(-gap)),
            }),
            None => (self.tree.facts(child).presence == Presence::Always).then(|| {
                self.builder
                    .bound(child, self.builder.tree.turns(child, turned), [None; 2])
                    .longer(along, gap)
            }),
        };
        members.all.iter().enumerate().map(bound).collect()
    }

    /// A lower bound on the total for each number of hidden children.
    fn hiding_bounds(
        &mut self,
        item: ItemId,
        turned: bool,
        members: &Members,
        sketches: Option<&Sketches>,
        inside: &Outside,
    ) -> Vec<Count> {
        let (kind, gap, along) = (self.tree[item].kind, self.gap(item), self.tree.along(item, turned));
        let bounds = self.member_bounds(item, turned, members, sketches);
        let mut area = along.filter(|_| kind.is_flow()).map(|axis| {
            let thinnest = match sketches {
                Some(sketches) => sketches.all.iter().map(|sketch| sketch.across()).reduce(Spring::or),
                None if bounds.iter().any(Option::is_none) => None,
                None => bounds
                    .iter()
                    .flatten()
                    .map(|bound| bound.springs[1 - axis].longer(gap))
                    .reduce(Spring::or),
            };
            let spacing = self.spacing(item, axis);
            let (outside, stacked) = (spacing.of_lines(inside), vec![None; bounds.len() + 2]);
            Area { spacing, thinnest: thinnest.unwrap_or(Spring::rigid(gap)), outside, stacked }
        });
        let mut optional = vec![false; bounds.len()];
        members.hiding.iter().for_each(|&index| optional[index as usize] = true);
        let staying = bounds.iter().zip(optional).filter_map(|(bound, optional)| bound.filter(|_| !optional));
        let add = |total: Bound, child: Bound| match kind {
            Kind::FlowAround => total.costing(child.cost),
            _ => total.join(child, along),
        };
        let mut shown = staying.fold(Bound::default(), add);
        let mut totals = Vec::with_capacity(members.hidden.len());
        for hidden in (0..=members.hiding.len()).rev() {
            let returning = members.hiding.get(hidden).and_then(|&index| bounds[index as usize]);
            shown = returning.map_or(shown, |child| add(shown, child));
            let hidden = hidden as u32;
            if members.hidden.contains(&hidden) {
                let total = match &mut area {
                    Some(area) => area.bound(shown),
                    None => inside.total(&Candidate::of_bound(shown.longer(along, -gap))),
                };
                totals.push((hidden, total + members.hiding_cost(hidden)));
            }
        }
        self.meter.spend(2 * totals.len() as u64);
        totals.reverse();
        totals
    }
}

/// Bounds a flow by the length of all its children, and by lines that are as thin as any.
struct Area {
    spacing: Spacing,
    thinnest: Spring,
    outside: Outside,
    /// The least loss across of each number of lines, once asked for.
    stacked: Vec<Option<f64>>,
}

impl Area {
    /// `all` is the sum of the children, each with its gap.
    fn bound(&mut self, all: Bound) -> f64 {
        let (axis, most) = (self.spacing.axis, self.stacked.len() - 2);
        let (along, room) = (all.springs[axis], &self.outside.curves[1 - axis]);
        let length = self.outside.curves[axis].high() + self.spacing.gap;
        let mut total = |lines: usize| {
            let stacked = || self.thinnest.times(lines as f64).curve().plus(room).least();
            let across = *self.stacked[lines].get_or_insert_with(stacked);
            along.loss_at(lines as f64 * (length + 1e-7)) + self.spacing.wrap * lines as f64 + across
        };
        let lines_for = |total: f64| ((total / length - 1e-6).ceil() as usize).clamp(1, most.max(1));
        // The total is convex in the number of lines.
        let (mut few, mut many) = (lines_for(along.min), lines_for(along.preferred));
        while few < many {
            let middle = few.midpoint(many);
            if total(middle + 1) < total(middle) { few = middle + 1 } else { many = middle }
        }
        total(few) + self.outside.base + all.cost + self.outside.curves[axis].least()
    }
}

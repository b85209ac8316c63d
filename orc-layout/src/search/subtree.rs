//! Solves a subtree that no rule reaches into, from its children up.

use rustc_hash::FxHashMap;

use super::Engine;
use super::frontier::{Beam, Candidate, Frontier, Outside, Trace};
use crate::Kind;
use crate::math::{Bound, Curve, FAR, X, Y};
use crate::tree::{Alternative, ItemId, Members, Pick, Presence};

impl Engine<'_, '_> {
    /// Runs `search` with ever wider beams, until nothing that it dropped could have mattered. `search` is
    /// given a limit and returns its best total, if it has one.
    pub fn widen<T>(
        &mut self,
        mut limit: f64,
        mut search: impl FnMut(&mut Self, f64) -> Option<(f64, T)>,
    ) -> Option<T> {
        let outer = std::mem::take(&mut self.beam);
        let mut best = None;
        loop {
            if let Some((total, found)) = search(self, limit) {
                limit = limit.min(total + self.tolerance(total));
                best = Some(found);
            }
            let harmless = self.beam.dropped == f64::INFINITY || self.beam.dropped > limit;
            if harmless || !self.meter.affords(1) {
                break;
            }
            self.beam = Beam { width: self.beam.width.saturating_mul(4), dropped: f64::INFINITY };
        }
        self.beam = outer;
        best
    }

    /// The best arrangement in which `item` is there, given an exact outside.
    pub fn best(&mut self, item: ItemId, turned: bool, outside: &Outside) -> Option<Candidate> {
        self.widen(outside.limit, |engine, limit| {
            let best = engine.present(item, turned, &Outside { limit, ..outside.clone() }).pop()?;
            Some((best.bound, best))
        })
    }

    /// The arrangements of `item` that may win, in tie order.
    pub fn candidates(&mut self, item: ItemId, turned: bool, outside: &Outside) -> Vec<Candidate> {
        let present = self.present(item, turned, outside);
        self.with_absence(item, present)
    }

    /// Adds the cheapest way for `item` to show nothing, if there is one.
    pub fn with_absence(&mut self, item: ItemId, mut present: Vec<Candidate>) -> Vec<Candidate> {
        if let Some((cost, trace)) = self.absence(item) {
            let picks = self.traces.picks(trace);
            let index = present.partition_point(|other| self.traces.picks(other.trace) < picks);
            present.insert(index, Candidate { cost, trace, bound: cost, ..Candidate::nothing(None) });
        }
        present
    }

    pub(super) fn absence(&mut self, item: ItemId) -> Option<(f64, Trace)> {
        match self.tree.facts(item).presence {
            Presence::Always => return None,
            Presence::Never => return Some((0.0, Trace::default())),
            Presence::Maybe => {}
        }
        let members = self.tree.members(item);
        let kind = self.tree[item].kind;
        let ways: Vec<(u32, f64, Vec<ItemId>)> = if matches!(kind, Kind::Either | Kind::Pivot) {
            self.tree
                .alternatives(item, &members)
                .iter()
                .map(|one| (one.value, 0.0, vec![one.child]))
                .collect()
        } else {
            let last_sure = members.hiding.iter().rposition(|&index| {
                self.tree.facts(members.all[index as usize]).presence == Presence::Always
            });
            let enough =
                members.hidden.clone().filter(|&hidden| last_sure.is_none_or(|rank| hidden as usize > rank));
            enough
                .map(|hidden| (hidden, members.hiding_cost(hidden), members.shown(hidden).into_owned()))
                .collect()
        };
        let chooses =
            if matches!(kind, Kind::Either | Kind::Pivot) { ways.len() } else { members.hidden.len() } > 1;
        let (mut best, mut known) = (None::<(f64, Trace)>, FxHashMap::default());
        for (value, cost, children) in ways {
            let mut picks: Vec<_> = chooses.then_some(Pick { item, value }).into_iter().collect();
            picks.extend((kind.is_flow() && children.len() > 1).then_some(Pick { item, value: 0 }));
            let own = self.traces.prepend(&picks, Trace::default());
            let way = children.into_iter().try_fold((cost, own), |(cost, trace), child| {
                let (more, rest) =
                    (*known.entry(child).or_insert_with(|| crate::deeper(|| self.absence(child))))?;
                Some((cost + more, self.traces.join(trace, rest)))
            });
            best = way.filter(|way| best.is_none_or(|best| way.0 < best.0 - self.tolerance(best.0))).or(best);
        }
        best
    }

    fn present(&mut self, item: ItemId, turned: bool, outside: &Outside) -> Vec<Candidate> {
        let facts = self.tree.facts(item);
        if facts.presence == Presence::Never || !outside.has_room(0.0) {
            return Vec::new();
        }
        if !facts.dynamic {
            return outside.trim(Candidate::of_block(&self.fixed(item, turned))).into_iter().collect();
        }
        if self.tree[item].kind == Kind::Widget {
            return self.shape_candidates(item, outside);
        }
        self.nested_candidates(item, turned, facts, outside)
    }

    pub(super) fn container_candidates(
        &mut self,
        item: ItemId,
        turned: bool,
        outside: &Outside,
    ) -> Vec<Candidate> {
        let inside = self.inside_of(item, outside);
        if !inside.has_room(0.0) {
            return Vec::new();
        }
        let candidates = crate::deeper(|| self.contents(item, turned, inside));
        candidates.into_iter().map(|candidate| self.framed(item, candidate)).collect()
    }

    /// The outside of a container's inner box, given that of its cell.
    pub(super) fn inside_of(&self, item: ItemId, outside: &Outside) -> Outside {
        let curves = [X, Y].map(|axis| {
            let (cell, padding) = (&outside.curves[axis], 2.0 * self.padding(item));
            match self.box_curve(item, axis) {
                None if padding == 0.0 && cell.low() >= 0.0 => cell.clone(),
                own => own
                    .map_or_else(|| cell.clone(), |own| cell.unboxed().plus(&own))
                    .shifted(-padding, 0.0)
                    .clipped(0.0, FAR),
            }
        });
        Outside { curves, base: outside.base + self.tree[item].props.cost, ..*outside }
    }

    /// A container, given its inner box.
    pub(super) fn framed(&self, item: ItemId, mut candidate: Candidate) -> Candidate {
        candidate.cost += self.tree[item].props.cost;
        for (axis, curve) in candidate.curves.iter_mut().enumerate() {
            *curve = std::mem::take(curve).shifted(2.0 * self.padding(item), 0.0);
            if let Some(own) = self.box_curve(item, axis) {
                *curve = own.plus(curve).boxed();
            }
        }
        candidate
    }

    fn shape_candidates(&mut self, item: ItemId, outside: &Outside) -> Vec<Candidate> {
        let strict = self.mode == crate::geometry::Mode::Strict;
        let mut frontier = Frontier::new(outside.clone());
        let mut next = Some(self.shape_within(item, if strict { outside.curves[X].high() } else { FAR }));
        let mut allowance = self.width();
        while let Some(shape) = next {
            let props = &self.tree[item].props;
            let limits = props.limits_in(Some(shape));
            let cost = props.cost + shape.cost;
            let curves = [X, Y].map(|axis| self.size_curve(item, axis, limits[axis]));
            // Narrower shapes are taller, so this bounds them all.
            let bound = outside.base
                + cost
                + outside.curves[X].least()
                + curves[Y].boxed().plus(&outside.curves[Y]).least();
            if !(bound.is_finite() && bound <= frontier.outside.limit) {
                break;
            }
            if allowance == 0 {
                self.beam.dropped = self.beam.dropped.min(bound);
                break;
            }
            allowance -= 1;
            let narrower_may_help = shape.width > outside.curves[X].low() || props.stretch != [0.0; 2];
            frontier.extend(self, &[Pick { item, value: shape.value }], 0.0, [Candidate::new(curves, cost)]);
            next = (narrower_may_help && bound <= frontier.outside.limit)
                .then(|| self.shape_after(item, shape))
                .flatten();
        }
        frontier.candidates(self)
    }

    fn contents(&mut self, item: ItemId, turned: bool, inside: Outside) -> Vec<Candidate> {
        let members = self.tree.members(item);
        if matches!(self.tree[item].kind, Kind::Either | Kind::Pivot) {
            let alternatives = self.tree.alternatives(item, &members);
            let mut frontier = Frontier::new(inside);
            for &Alternative { value, child, turned, cost } in &alternatives {
                let candidates = self.present(child, turned, &frontier.outside.costing(cost));
                frontier.extend(
                    self,
                    &[Pick { item, value }][..usize::from(alternatives.len() > 1)],
                    cost,
                    candidates,
                );
            }
            return frontier.candidates(self);
        }
        if members.hidden.len() == 1 {
            let hidden = members.hidden.start;
            let cost = members.hiding_cost(hidden);
            let mut candidates = self.arrange(item, turned, &members, hidden, &inside.costing(cost));
            candidates.iter_mut().for_each(|candidate| candidate.cost += cost);
            return candidates;
        }

        self.hiding_candidates(item, turned, &members, inside)
    }

    /// The candidates of a container's inner box, with `hidden` of its children hidden.
    pub(super) fn arrange(
        &mut self,
        item: ItemId,
        turned: bool,
        members: &Members,
        hidden: u32,
        inside: &Outside,
    ) -> Vec<Candidate> {
        let kind = self.tree[item].kind;
        match self.tree.along(item, turned) {
            _ if kind == Kind::FlowAround => self.around_candidates(item, members, hidden, inside),
            Some(axis) if kind.is_flow() => self.flow_candidates(item, axis, members, hidden, inside),
            along => self.line_candidates(&members.shown(hidden), turned, along, self.gap(item), inside),
        }
    }

    /// The curves of a subtree that holds any of `candidates`, from below.
    pub fn envelope(&self, candidates: &[Candidate]) -> Candidate {
        if let [only] = candidates {
            return only.clone();
        }
        let bounds = candidates
            .iter()
            .map(|candidate| self.bound_of(candidate.cost, candidate.curves.each_ref(), [None; 2]));
        let mut envelope = Candidate::of_bound(bounds.fold(Bound::IMPOSSIBLE, Bound::or));
        for axis in [X, Y] {
            let high = candidates.iter().map(|candidate| candidate.curves[axis].high()).fold(0.0, f64::max);
            envelope.curves[axis] = Curve::clipped(&envelope.curves[axis], 0.0, high);
        }
        envelope
    }
}

//! Solves a subtree that no rule reaches into, from its children up.

use std::borrow::Cow;

use rustc_hash::FxHashMap;

use super::flow::{around_candidates, flow_candidates};
use super::frontier::Beam;
use super::hiding::hiding_candidates;
use super::line::row_candidates;
use super::minimums::keeping_mins;
use super::nest::nested_candidates;
use super::shares::in_free_length;
use super::traces::Trace;
use super::variants::{Variant, kept_variants};
use super::{Candidate, Engine, Frontier, Outside};
use crate::Kind;
use crate::geometry::Mode;
use crate::math::{Bound, Curve, FAR, Rest, X, Y};
use crate::tree::{Alternative, ItemId, Members, Pick, Presence};

/// Runs `search` with ever wider beams, until nothing that it dropped could have mattered. `search` is
/// given a limit and returns its best total, if it has one.
pub(super) fn widen<T>(
    engine: &mut Engine,
    mut limit: f64,
    mut search: impl FnMut(&mut Engine, f64) -> Option<(f64, T)>,
) -> Option<T> {
    let outer = std::mem::take(&mut engine.beam);
    let mut best = None;
    loop {
        if let Some((total, found)) = search(engine, limit) {
            limit = limit.min(total + engine.tolerance(total));
            best = Some(found);
        }
        let harmless = engine.beam.dropped == f64::INFINITY || engine.beam.dropped > limit;
        if harmless || !engine.meter.affords(1) {
            break;
        }
        engine.beam = Beam { width: engine.beam.width.saturating_mul(4), dropped: f64::INFINITY };
    }
    engine.beam = outer;
    best
}

/// The best arrangement in which `item` is there, given an exact outside.
pub(super) fn best(engine: &mut Engine, item: ItemId, turned: bool, outside: &Outside) -> Option<Candidate> {
    widen(engine, outside.limit, |engine, limit| {
        let best = present(engine, item, turned, &outside.under(limit)).pop()?;
        Some((best.bound, best))
    })
}

/// The arrangements of `item` that may win, in tie order.
pub(super) fn candidates(
    engine: &mut Engine,
    item: ItemId,
    turned: bool,
    outside: &Outside,
) -> Vec<Candidate> {
    let found = present(engine, item, turned, outside);
    with_absence(engine, item, found)
}

/// Adds the cheapest way for `item` to show nothing, if there is one.
pub(super) fn with_absence(engine: &mut Engine, item: ItemId, mut present: Vec<Candidate>) -> Vec<Candidate> {
    if let Some((cost, trace)) = absence(engine, item) {
        let picks = engine.traces.picks(trace);
        let index = present.partition_point(|other| engine.traces.picks(other.trace) < picks);
        present.insert(index, Candidate { cost, trace, bound: cost, ..Candidate::nothing(None) });
    }
    present
}

pub(super) fn absence(engine: &mut Engine, item: ItemId) -> Option<(f64, Trace)> {
    match engine.tree.facts(item).presence {
        Presence::Always => return None,
        Presence::Never => return Some((0.0, Trace::default())),
        Presence::Maybe => {}
    }
    let members = engine.tree.members(item);
    let kind = engine.tree[item].kind;
    let ways: Vec<(u32, f64, Vec<ItemId>)> = if matches!(kind, Kind::Either | Kind::Pivot) {
        engine.tree.alternatives(item, &members).iter().map(|one| (one.value, 0.0, vec![one.child])).collect()
    } else {
        let last_sure = members
            .hiding
            .iter()
            .rposition(|&index| engine.tree.facts(members.all[index as usize]).presence == Presence::Always);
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
        let own = engine.traces.prepend(&picks, Trace::default());
        let way = children.into_iter().try_fold((cost, own), |(cost, trace), child| {
            let (more, rest) =
                (*known.entry(child).or_insert_with(|| crate::deeper(|| absence(engine, child))))?;
            Some((cost + more, engine.traces.join(trace, rest)))
        });
        best = way.filter(|way| best.is_none_or(|best| way.0 < best.0 - engine.tolerance(best.0))).or(best);
    }
    best
}

fn present(engine: &mut Engine, item: ItemId, turned: bool, outside: &Outside) -> Vec<Candidate> {
    let facts = engine.tree.facts(item);
    if facts.presence == Presence::Never || !outside.has_room(0.0) {
        return Vec::new();
    }
    if !facts.dynamic {
        let candidate = Some(Candidate::of_block(&engine.fixed(item, turned))).filter(|only| !only.absent);
        return candidate.and_then(|only| outside.trim(only)).into_iter().collect();
    }
    if engine.must_stop(false) {
        return Vec::new();
    }
    if engine.tree[item].kind == Kind::Widget {
        let shapes = shape_candidates(engine, item, &within_margin(engine, item, outside));
        return shapes.into_iter().map(|shape| with_margin(engine, item, shape)).collect();
    }
    // Text would have to be asked for every shape, where a firm width needs one.
    match (!facts.wraps && engine.nest.is_none()).then(|| kept_variants(engine, item, turned)).flatten() {
        Some(variants) => among(engine, item, &variants, outside),
        None => nested_candidates(engine, item, turned, facts, outside),
    }
}

/// Those of the `variants` of `item` that are there and may win.
fn among(engine: &mut Engine, item: ItemId, variants: &[Variant], outside: &Outside) -> Vec<Candidate> {
    let mut frontier = Frontier::new(outside.clone());
    engine.meter.spend(variants.len() as u64);
    for variant in variants.iter().filter(|variant| !variant.candidate.absent) {
        if frontier.outside.admits(outside.total(&variant.candidate)) {
            let candidate = variant.candidate(engine, item);
            frontier.admit(engine, candidate, ());
        }
    }
    frontier.candidates(engine)
}

pub(super) fn container_candidates(
    engine: &mut Engine,
    item: ItemId,
    turned: bool,
    outside: &Outside,
) -> Vec<Candidate> {
    let mut inside = inside_of(engine, item, outside);
    if !inside.has_room(0.0) {
        return Vec::new();
    }
    let incumbent = in_free_length(engine, item, turned, outside).filter(|found| outside.admits(found.bound));
    incumbent.iter().for_each(|found| inside.take_incumbent(found.bound, engine.mode));
    let search = |engine: &mut Engine| crate::deeper(|| contents(engine, item, turned, inside));
    match engine.falling_back(incumbent.is_some(), search) {
        found if found.is_empty() => incumbent.into_iter().collect(),
        found => found.into_iter().map(|candidate| framed(engine, item, candidate)).collect(),
    }
}

/// The outside of `item` itself, given that of its cell.
fn within_margin<'a>(engine: &Engine, item: ItemId, outside: &'a Outside) -> Cow<'a, Outside> {
    let margin = [X, Y].map(|axis| engine.margin(item, axis));
    if margin == [0.0; 2] {
        return Cow::Borrowed(outside);
    }
    let inside =
        |axis: usize| outside.curves[axis].clipped(0.0, FAR).shifted(-margin[axis], 0.0).clipped(0.0, FAR);
    Cow::Owned(Outside { curves: [X, Y].map(inside), ..*outside })
}

fn with_margin(engine: &Engine, item: ItemId, mut candidate: Candidate) -> Candidate {
    for (axis, curve) in
        candidate.curves.iter_mut().enumerate().filter(|(axis, _)| engine.margin(item, *axis) != 0.0)
    {
        *curve = std::mem::take(curve).padded(engine.margin(item, axis));
    }
    candidate
}

/// The outside of a container's inner box, given that of its cell.
pub(super) fn inside_of(engine: &Engine, item: ItemId, outside: &Outside) -> Outside {
    let outside = &*within_margin(engine, item, outside);
    let curves = [X, Y].map(|axis| {
        let (cell, padding) = (&outside.curves[axis], engine.padding(item, axis));
        match engine.ruled_box_curve(item, axis) {
            None if padding == 0.0 && cell.low() >= 0.0 => cell.clone(),
            own => own
                .map_or_else(|| cell.clone(), |own| cell.unboxed().plus(&own))
                .shifted(-padding, 0.0)
                .clipped(0.0, FAR),
        }
    });
    Outside { curves, base: outside.base + engine.tree[item].props.cost, ..*outside }
}

/// A container, given its inner box.
pub(super) fn framed(engine: &Engine, item: ItemId, mut candidate: Candidate) -> Candidate {
    candidate.cost += engine.tree[item].props.cost;
    for (axis, curve) in candidate.curves.iter_mut().enumerate() {
        *curve = std::mem::take(curve).shifted(engine.padding(item, axis), 0.0);
        if let Some(own) = engine.ruled_box_curve(item, axis) {
            *curve = own.plus(curve).boxed();
        }
    }
    with_margin(engine, item, candidate)
}

fn shape_candidates(engine: &mut Engine, item: ItemId, outside: &Outside) -> Vec<Candidate> {
    let strict = engine.mode == Mode::Strict;
    let mut frontier = Frontier::new(outside.clone());
    let mut next = Some(engine.shape_within(item, if strict { outside.curves[X].high() } else { FAR }));
    let mut allowance = engine.width();
    let rules = [X, Y]
        .map(|axis| engine.own_rules(item, axis).filter(|_| engine.tree[item].props.stretch[axis] == 0.0));
    while let Some(shape) = next {
        let props = &engine.tree[item].props;
        let limits = props.limits_in(Some(shape));
        let cost = props.cost + shape.cost;
        let mut curves = [X, Y].map(|axis| {
            let own = engine.size_curve(item, axis, limits[axis]);
            if engine.needs_box(item, axis) { own.clipped(0.0, limits[axis].max).boxed() } else { own }
        });
        // Narrower shapes are taller, so this bounds them all.
        let bound = outside.base
            + cost
            + outside.curves[X].least()
            + curves[Y].boxed().least_with(&outside.curves[Y]);
        if !frontier.outside.admits(bound) {
            break;
        }
        if allowance == 0 {
            engine.beam.dropped = engine.beam.dropped.min(bound);
            break;
        }
        allowance -= 1;
        let mut narrower_may_help = shape.width > outside.curves[X].low() || props.stretch != [0.0; 2];
        for (axis, rules) in
            rules.iter().enumerate().filter_map(|(axis, rules)| Some((axis, rules.as_ref()?)))
        {
            narrower_may_help |= axis == Y || Rest::of(rules).to < shape.width;
            curves[axis] = curves[axis].clipped(0.0, limits[axis].max).plus(rules).boxed();
        }
        frontier.extend(engine, &[Pick { item, value: shape.value }], 0.0, [Candidate::new(curves, cost)]);
        next = (narrower_may_help && bound <= frontier.outside.limit)
            .then(|| engine.shape_after(item, shape))
            .flatten();
    }
    frontier.candidates(engine)
}

fn contents(engine: &mut Engine, item: ItemId, turned: bool, inside: Outside) -> Vec<Candidate> {
    let members = engine.tree.members(item);
    let arranged = |engine: &mut Engine, inside: &Outside| {
        if members.hidden.len() > 1 {
            return hiding_candidates(engine, item, turned, &members, inside);
        }
        let hidden = members.hidden.start;
        let cost = members.hiding_cost(hidden);
        let mut candidates = arrange(engine, item, turned, &members, hidden, &inside.costing(cost));
        candidates.iter_mut().for_each(|candidate| candidate.cost += cost);
        candidates
    };
    match engine.tree[item].kind {
        Kind::Either | Kind::Pivot => alternative_candidates(engine, item, &members, inside),
        kind if kind.is_flow() => keeping_mins(engine, (&inside, 0.0), arranged),
        _ => arranged(engine, &inside),
    }
}

fn alternative_candidates(
    engine: &mut Engine,
    item: ItemId,
    members: &Members,
    inside: Outside,
) -> Vec<Candidate> {
    let alternatives = engine.tree.alternatives(item, members);
    // Solving the likeliest first gives a limit that spares the others most of their search.
    let (mut likeliest, mut frontier) = (None, Frontier::new(inside));
    let mut bounds = smallvec::SmallVec::<[f64; 4]>::new();
    if frontier.outside.exact && alternatives.len() > 1 && engine.nest.is_none() {
        let outside = &mut frontier.outside;
        let firm = [X, Y].map(|axis| outside.curves[axis].firm());
        let bound = |one: &Alternative| {
            outside.total(&Candidate::of_bound(engine.bound(one.child, one.turned, firm))) + one.cost
        };
        bounds = alternatives.iter().map(bound).collect();
        let index = (0..bounds.len()).reduce(|a, b| if bounds[b] < bounds[a] { b } else { a }).unwrap_or(0);
        let Alternative { child, turned, cost, .. } = alternatives[index];
        if index > 0 && outside.admits(bounds[index]) {
            let found = present(engine, child, turned, &outside.costing(cost));
            for total in found.iter().map(|found| outside.total(found) + cost).collect::<Vec<_>>() {
                outside.take_incumbent(total, engine.mode);
            }
            likeliest = Some((index, found));
        }
    }
    for (index, &Alternative { value, child, turned, cost }) in alternatives.iter().enumerate() {
        let found = match likeliest.take_if(|likeliest| likeliest.0 == index) {
            Some((_, found)) => found,
            None if bounds.get(index).is_some_and(|&bound| !frontier.outside.admits(bound)) => continue,
            None => present(engine, child, turned, &frontier.outside.costing(cost)),
        };
        frontier.extend(engine, &[Pick { item, value }][..usize::from(alternatives.len() > 1)], cost, found);
    }
    frontier.candidates(engine)
}

/// The candidates of a container's inner box, with `hidden` of its children hidden.
pub(super) fn arrange(
    engine: &mut Engine,
    item: ItemId,
    turned: bool,
    members: &Members,
    hidden: u32,
    inside: &Outside,
) -> Vec<Candidate> {
    let kind = engine.tree[item].kind;
    match engine.tree.along(item, turned) {
        _ if kind == Kind::FlowAround => around_candidates(engine, item, (members, hidden), inside),
        Some(axis) if kind.is_flow() => flow_candidates(engine, item, axis, (members, hidden), inside),
        along => row_candidates(engine, item, (members, hidden), (turned, along), inside),
    }
}

/// The curves of a subtree that holds any of `candidates`, from below.
pub(super) fn envelope(engine: &Engine, candidates: &[Candidate]) -> Candidate {
    if let [only] = candidates {
        return only.clone();
    }
    let bounds = candidates
        .iter()
        .map(|candidate| engine.bound_of(candidate.cost, candidate.curves.each_ref(), [None; 2]));
    let mut envelope = Candidate::of_bound(bounds.fold(Bound::IMPOSSIBLE, Bound::or));
    for axis in [X, Y] {
        let high = candidates.iter().map(|candidate| candidate.curves[axis].high()).fold(0.0, f64::max);
        envelope.curves[axis] = Curve::clipped(&envelope.curves[axis], 0.0, high);
    }
    envelope
}

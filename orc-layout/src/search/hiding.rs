//! How many of a container's optional children are hidden.

use super::flow::{count_bounds, kept_sketches, likely_count, may_scan, scan_counts};
use super::subtree::arrange;
use super::{Candidate, Engine, Frontier, Outside, Shortcut};
use crate::Kind;
use crate::math::Bound;
use crate::tree::{ItemId, Members, Pick, Presence};

/// With more counts than this left, a flow scans them all at one price before it tries the next.
const FEW: usize = 4;
/// With more than this, it first tries a good guess.
const MANY: usize = 32;
/// A bound within this share of the least is near it.
const NEAR: f64 = 0.1;

/// A number of hidden children, and a lower bound on the total with it.
pub(super) type Count = (u32, f64);

pub(super) fn hiding_candidates(
    engine: &mut Engine,
    item: ItemId,
    turned: bool,
    members: &Members,
    inside: &Outside,
) -> Vec<Candidate> {
    let flow = engine.tree.along(item, turned).filter(|_| engine.tree[item].kind.is_flow());
    let bounded = engine.shortcuts.take(Shortcut::BoundHiding);
    let sketches =
        flow.filter(|_| bounded).and_then(|axis| kept_sketches(engine, item, (item, axis), members));
    let sketches = sketches.as_deref();
    let mut open = match sketches {
        Some(sketches) => count_bounds(engine, item, members, sketches, inside),
        None if bounded => hiding_bounds(engine, item, turned, members, inside),
        None => members
            .hidden
            .clone()
            .map(|hidden| (hidden, inside.floor() + members.hiding_cost(hidden)))
            .collect(),
    };
    let scanned = sketches.filter(|sketches| may_scan(engine, item, members, sketches));
    let (mut found, mut best, mut stride) = (Vec::new(), None::<(u32, f64)>, 1);
    // The try before which all counts are scanned, and how many tries lie between that and the next scan.
    let (mut next_scan, mut pause) = (1, 2);
    let mut next = inside.exact.then(|| engine.hint(item).hidden).flatten();
    for tried in 0usize.. {
        let limit = |hidden: u32, engine: &Engine| match best {
            Some((first, total)) if hidden < first => total + engine.tolerance(total),
            Some((_, total)) => total - engine.tolerance(total),
            None => inside.limit,
        };
        open.retain(|&(hidden, bound)| bound.is_finite() && bound <= limit(hidden, engine));
        let guessing = scanned.filter(|_| tried == 1 && open.len() > MANY && inside.exact);
        let guess =
            guessing.and_then(|sketches| likely_count(engine, item, members, sketches, inside, &open));
        next_scan += usize::from(guess.is_some());
        // The first tries give a limit and a price. If they were far off, a later scan makes up for it.
        if let Some(sketches) = scanned.filter(|_| open.len() > FEW && tried == next_scan) {
            let outside = inside.under(limit(0, engine).min(inside.limit));
            scan_counts(engine, item, members, sketches, &outside, &mut open);
            open.retain(|&(hidden, bound)| bound.is_finite() && bound <= limit(hidden, engine));
            (next_scan, pause) = (next_scan + pause, pause + 4);
        }
        let hinted = next.take().and_then(|next| open.iter().position(|count| count.0 == next));
        let likeliest = || (0..open.len()).reduce(|a, b| if open[b].1 < open[a].1 { b } else { a });
        let Some(mut index) = likeliest() else { break };
        // The last count is a good guess only while its bound is near the least.
        index = hinted
            .filter(|&hinted| open[hinted].1 <= open[index].1 + NEAR * open[index].1.abs())
            .unwrap_or(index);
        index = open.iter().position(|count| Some(count.0) == guess).unwrap_or(index);
        if tried > 0 && !engine.meter.affords(members.all.len() as u64) {
            if best.is_some() {
                break;
            }
            // Hiding more is the surest way to fit, so ever larger steps lead to hiding all, whatever the budget.
            let skipped = (index + stride).min(open.len() - 1);
            open.drain(..if inside.exact { skipped } else { open.len() - 1 });
            (index, stride) = (0, 3 * stride);
        }
        let (hidden, bound) = open.remove(index);
        let outside = Outside {
            limit: limit(hidden, engine).min(inside.limit),
            ..inside.costing(members.hiding_cost(hidden))
        };
        let candidates = arrange(engine, item, turned, members, hidden, &outside);
        for total in candidates.iter().filter(|_| inside.exact).map(|candidate| outside.total(candidate)) {
            engine.check_bound(bound, total);
            best = if outside.admits(total) { Some((hidden, total)) } else { best };
        }
        found.push((hidden, candidates));
    }
    if let Some((hidden, _)) = best {
        engine.hint(item).hidden = Some(hidden);
    }
    found.sort_by_key(|found| found.0);
    let mut frontier = Frontier::new(inside.clone());
    for (hidden, candidates) in found {
        frontier.extend(engine, &[Pick { item, value: hidden }], members.hiding_cost(hidden), candidates);
    }
    frontier.candidates(engine)
}

/// A lower bound on the total for each number of hidden children, by the bounds of the others.
fn hiding_bounds(
    engine: &mut Engine,
    item: ItemId,
    turned: bool,
    members: &Members,
    inside: &Outside,
) -> Vec<Count> {
    let kind = engine.tree[item].kind;
    let in_line = !kind.is_flow() && kind != Kind::FlowAround;
    let along = engine.tree.along(item, turned).filter(|_| in_line);
    let gap = engine.gap_along(item, along);
    let bound = |(index, &child): (usize, &ItemId)| {
        let turned = in_line && engine.tree.turns(child, turned);
        let sure = members.is_shown(index, 0) && engine.tree.facts(child).presence == Presence::Always;
        sure.then(|| engine.bound(child, turned, [None; 2]).longer(along, gap))
    };
    let bounds: Vec<_> = members.all.iter().enumerate().map(bound).collect();
    let add = |total: Bound, index: usize| match bounds[index] {
        Some(child) if in_line => total.join(child, along),
        child => total.costing(child.map_or(0.0, |child| child.cost)),
    };
    let total = |(hidden, shown): (u32, Bound)| {
        (hidden, inside.total(&Candidate::of_bound(shown.longer(along, -gap))) + members.hiding_cost(hidden))
    };
    let mut totals: Vec<_> = members.sums(Bound::default(), add).map(total).collect();
    engine.meter.spend(2 * totals.len() as u64);
    totals.reverse();
    totals
}

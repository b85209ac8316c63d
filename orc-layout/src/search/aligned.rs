//! Children of a Column or a Row that rules line up, as the fields of a form.
//!
//! Such rules make one number of many edges. Once that is known, the children no longer depend on one another. So the
//! place of the edge takes the part of the length that a line's children share: each arrangement of a child gets a
//! curve of its loss over that place, and the line is searched as any other. That is done only for the narrow ranges of
//! places that `edge_places` leaves, in which each child has few arrangements.
//!
//! This leaves out all other rules, so it is still only a lower bound, if a much better one than that with none.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::edge_places::{Offer, Ranges};
use super::line::{joined, merged};
use super::routes::{Step, routes};
use super::{Candidate, Engine, Frontier, Outside};
use crate::dag::Graph;
use crate::geometry::{Block, Body, Seat, Span};
use crate::math::{Curve, FAR, by_axis};
use crate::tree::{Cursor, ItemId, Open, Pick};

/// A child with more arrangements than this is left to branch and bound.
const MOST_ARRANGEMENTS: usize = 64;

/// An item, and whether its far edge is meant.
type Edge = (ItemId, bool);

/// One arrangement of a child, as far as it does not depend on the length of its cell.
#[derive(Debug)]
struct Arranged {
    picks: Box<[Pick]>,
    /// As a member of the line, but across it this has the loss before the edge.
    member: Candidate,
    /// The loss after the edge, if the child has it.
    after: Option<Curve>,
    /// What fills the whole cell beside the edge, each with the padding around it.
    beside: Vec<(Arc<Span>, f64)>,
}

/// Every arrangement of a child in tie order, unless they are many or one does not show its edge.
#[derive(Debug)]
pub(super) struct Arrangements {
    /// The edge, and the axis and gap of the line, that they are for.
    setting: (Option<Edge>, usize, f64),
    all: Option<Arc<[Arranged]>>,
}

impl Arranged {
    fn new(picks: Vec<Pick>, block: &Block, (edge, axis, gap): (Option<Edge>, usize, f64)) -> Option<Self> {
        let (mut member, span, mut beside) =
            (merged(std::slice::from_ref(block), Some(axis), gap), block.parts[1 - axis].span(), Vec::new());
        let after = match edge {
            Some(edge) => {
                let [before, after] = sides(span?, edge, Some(0.0), &mut beside)?;
                member.curves[1 - axis] = before;
                Some(after)
            }
            None => {
                beside.extend(span.map(|span| (Arc::clone(span), 0.0)));
                None
            }
        };
        Some(Self { picks: picks.into(), member, after, beside })
    }

    /// As that of the child at `index`, in a cell of `length` across a line along `axis`, where room has `price`.
    fn over_places(&self, index: usize, (axis, price): (usize, f64), length: f64) -> Option<Offer<&Self>> {
        let beside: f64 = self.beside.iter().map(|(span, padding)| span.loss_at(length - padding)).sum();
        let places = match &self.after {
            _ if beside.is_infinite() => return None,
            Some(after) => self.member.curves[1 - axis].plus(&after.clipped(0.0, length).mirrored(length)),
            None => Curve::flat(0.0, length),
        };
        let paid = self.member.cost + self.member.curves[axis].paid(price);
        Offer::new(index, places.shifted(0.0, beside), paid, self)
    }
}

/// The arrangement in `offer` as a member of a line along `axis`. Across, it has the loss for each place of the edge.
fn candidate(engine: &mut Engine, offer: &Offer<&Arranged>, axis: usize) -> Candidate {
    let Arranged { picks, member, .. } = offer.what;
    let curves = by_axis(axis, member.curves[axis].clone(), offer.places.clone());
    Candidate { curves, trace: engine.traces.of(picks), ..*member }
}

/// The candidates of a line of the children `shown` along `axis`, each with its gap, or `None` if no rules line them
/// up in a way that this can use. The `outside` of them all must be exact, and firm across.
pub(super) fn aligned_candidates(
    engine: &mut Engine,
    shown: &[(ItemId, bool)],
    (axis, gap): (usize, f64),
    outside: &Outside,
) -> Option<Vec<Candidate>> {
    let length = outside.curves[1 - axis].firm()?;
    let edges = lined_up(engine, shown, 1 - axis);
    (edges.len() > 1).then_some(())?;
    let listed = |&(child, turned): &(ItemId, bool)| {
        arrangements(engine, (child, turned), (edges.get(&child).copied(), axis, gap))
    };
    let lists: Vec<_> = shown.iter().map(listed).collect::<Option<_>>()?;
    let (price, mut offers) = (outside.going_price(axis), Vec::new());
    for (index, list) in lists.iter().enumerate() {
        offers.extend(list.iter().filter_map(|one| one.over_places(index, (axis, price), length)));
        engine.meter.spend(3 * list.len() as u64);
    }
    let curves = by_axis(axis, outside.curves[axis].clone(), Curve::flat(0.0, length));
    let mut places = Outside { curves, base: outside.base + outside.curves[1 - axis].least(), ..*outside };
    let floor = places.floor_at(axis, price);
    let (mut ranges, mut found) = (Ranges::new(&offers, shown.len(), floor, length), Vec::new());
    while let Some((low, high)) = ranges.next(engine, places.limit) {
        let may_stop = outside.limit.is_finite() || !found.is_empty();
        if may_stop && !engine.meter.affords(0) {
            break;
        }
        places.curves[1 - axis] = Curve::flat(low, high);
        let priced = ranges.priced((low, high));
        let best = priced.iter().filter(|it| it.is_best).map(|it| candidate(engine, it.offer, axis));
        let best: Vec<_> = best.collect();
        let total = places.total(&joined(engine, &best.iter().collect::<Vec<_>>(), axis));
        places.take_incumbent(total, engine.mode);
        let mut graph = Graph::new(shown.len());
        for one in priced.iter().filter(|it| it.is_best || places.admits(it.bound)) {
            graph.skip_to(one.offer.child);
            graph.edges.extend(Step::new(
                one.offer.child + 1,
                candidate(engine, one.offer, axis),
                axis,
                &places,
            ));
        }
        graph.skip_to(shown.len());
        engine.meter.spend((offers.len() / 2 + 2 * graph.edges.len()) as u64);
        for route in routes(engine, graph, (axis, price), &places, may_stop) {
            let (mut candidate, total) = (route.candidate.clone(), places.total(&route.candidate));
            places.take_incumbent(total, engine.mode);
            candidate.curves[1 - axis] = Curve::point(length, route.candidate.curves[1 - axis].least());
            found.push(candidate);
        }
    }
    found.sort_by_cached_key(|candidate| engine.traces.picks(candidate.trace));
    let mut frontier = Frontier::new(outside.clone());
    frontier.extend(engine, &[], 0.0, found);
    Some(frontier.candidates(engine))
}

/// The largest set of edges on `axis` that rules make equal, with one in each of some children, by that child.
fn lined_up(engine: &mut Engine, shown: &[(ItemId, bool)], axis: usize) -> FxHashMap<ItemId, Edge> {
    let tree = &*engine.builder.tree;
    let child_of = |item: ItemId| {
        tree.path(item).find(|above| shown.binary_search_by_key(above, |child| child.0).is_ok())
    };
    let mut links: FxHashMap<Edge, Vec<Edge>> = FxHashMap::default();
    for [a, b] in tree.rules.iter().filter_map(|rule| rule.equal_edges(axis)) {
        let edge = |(node, far)| {
            let mut items = tree.items_of(node);
            items
                .next()
                .filter(|&item| items.next().is_none() && child_of(item).is_some())
                .map(|item| (item, far))
        };
        if let (Some(a), Some(b)) = (edge(a), edge(b)) {
            links.entry(a).or_default().push(b);
            links.entry(b).or_default().push(a);
        }
    }
    engine.builder.meter.spend(tree.rules.len() as u64);
    let (mut starts, mut largest): (Vec<_>, _) = (links.keys().copied().collect(), FxHashMap::default());
    starts.sort_unstable();
    for start in starts {
        let (mut pending, mut set) = (vec![start], FxHashMap::default());
        while let Some(edge) = pending.pop() {
            // A second edge in one child is left out, and with it what only that links.
            if let Some(child) = child_of(edge.0).filter(|child| !set.contains_key(child))
                && let Some(linked) = links.remove(&edge)
            {
                set.insert(child, edge);
                pending.extend(linked);
            }
        }
        largest = if set.len() > largest.len() { set } else { largest };
    }
    largest
}

fn arrangements(
    engine: &mut Engine,
    (item, turned): (ItemId, bool),
    setting: (Option<Edge>, usize, f64),
) -> Option<Arc<[Arranged]>> {
    let revision = engine.tree.revision(item);
    if let Some(known) =
        engine.memory.arrangements.get((item, turned), revision).filter(|known| known.setting == setting)
    {
        return known.all.clone();
    }
    let loan = engine.meter.lend(u64::MAX);
    let (mut pending, mut all) = (vec![Vec::new()], Vec::new());
    while let Some(picks) = pending.pop().filter(|_| all.len() <= MOST_ARRANGEMENTS) {
        let mut cursor = Cursor { picks, ..Cursor::default() };
        let block = engine.build(item, turned, [None; 2], &mut cursor);
        match cursor.open {
            Some(Open::Choice(choice)) => {
                let with = |&value: &u32| [&cursor.picks[..], &[Pick { item: choice.item, value }]].concat();
                pending.extend(choice.values.iter().rev().map(with));
            }
            _ => all.push(Arranged::new(cursor.picks, &block, setting)),
        }
    }
    engine.meter.settle(loan);
    let all =
        (all.len() <= MOST_ARRANGEMENTS).then(|| all.into_iter().collect::<Option<Arc<[_]>>>()).flatten();
    engine.memory.arrangements.insert((item, turned), revision, Arrangements { setting, all: all.clone() });
    all
}

/// The loss of `span` for each length before `edge` and for each after it, from below. While its cell is the child's but
/// for some padding, that is its `inset`, and what shares that cell is added to `beside`.
fn sides(
    span: &Span,
    edge: Edge,
    inset: Option<f64>,
    beside: &mut Vec<(Arc<Span>, f64)>,
) -> Option<[Curve; 2]> {
    let blank = |floats: bool| Curve::flat(0.0, if floats { FAR } else { 0.0 });
    if span.item == edge.0 {
        let floats = match &span.body {
            Body::Leaf(leaf) => leaf.floats(Seat::default()),
            body => matches!(body, Body::Boxed(_)),
        };
        let (own, blank) = (span.curve().into_owned(), blank(floats));
        return Some(if edge.1 { [own, blank] } else { [blank, own] });
    }
    let children = span.body.children();
    let padding = span.body.padding();
    let inner =
        inset.filter(|_| matches!(span.body, Body::Stack(_))).map(|inset| inset + padding[0] + padding[1]);
    let holds = |(index, child): (usize, &Arc<Span>)| {
        Some((index, crate::deeper(|| sides(child, edge, inner, beside))?))
    };
    let (index, [before, after]) = children.iter().enumerate().find_map(holds)?;
    let (earlier, later) = (&children[..index], &children[index + 1..]);
    Some(match &span.body {
        Body::Line(line) => {
            [(before, earlier, padding[0]), (after, later, padding[1])].map(|(own, others, padding)| {
                let spacing = padding + line.style.gap * others.len() as f64;
                others.iter().fold(own.shifted(spacing, 0.0), |all, other| all.then(&other.curve()))
            })
        }
        Body::Stack(_) => {
            beside.extend(earlier.iter().chain(later).filter_map(|other| Some((Arc::clone(other), inner?))));
            [before.shifted(padding[0], 0.0), after.shifted(padding[1], 0.0)]
        }
        _ => [before.boxed(), after.boxed()],
    })
}

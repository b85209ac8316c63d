//! The candidates of a Row, a Column or a Free.

use smallvec::SmallVec;

use super::aligned::aligned_candidates;
use super::frontier::pair_up;
use super::routes::{Step, routes};
use super::shares::{TooLong, share_out};
use super::subtree::{best, candidates, envelope, with_absence};
use super::texts::settle_texts;
use super::{Candidate, Engine, Outside, Shortcut};
use crate::dag::Graph;
use crate::geometry::{Block, Mode, Span};
use crate::math::{Bound, Curve, FAR, MEETS, Spring, X, Y, by_axis};
use crate::tree::{ItemId, Members, Presence};

/// Of two children, one with a flow is solved anew for each candidate of the other, if those are no more than this.
const FEW_BRANCHES: usize = 6;
/// The branches are first searched only up to this share above their least bound.
const HOPE: f64 = 0.25;
/// Children are solved apart once more if ties turn out to be wider than was thought, by this share and by
/// this much.
const MISJUDGED: (f64, f64) = (0.05, 2e-5);
/// From this width on, ties join ways that differ by more than rounding, as those of widgets with slight weights do.
const WIDE_TIE: f64 = 1e-4;

/// Blocks without choices, as members of a line.
pub(super) fn merged(blocks: &[Block], along: Option<usize>, gap: f64) -> Candidate {
    let spans: Vec<_> = blocks.iter().filter_map(|block| block.spans()).collect();
    let cost = blocks.iter().map(|block| block.cost).sum();
    if spans.is_empty() {
        return Candidate { cost, ..Candidate::nothing(along) };
    }
    let curves = [X, Y].map(|axis| {
        let spans: SmallVec<[_; 16]> = spans.iter().map(|spans| spans[axis]).collect();
        if along == Some(axis) {
            Span::along(&spans).shifted(gap * spans.len() as f64, 0.0)
        } else {
            Span::across(&spans)
        }
    });
    Candidate::new(curves, cost)
}

/// The children of a line that have choices.
struct Undecided {
    children: Vec<(ItemId, bool)>,
    bounds: Vec<Bound>,
    along: Option<usize>,
    gap: f64,
}

impl Undecided {
    /// The candidates of the child at `index` as a member of the line, in the `outside` of that.
    fn candidates(&self, engine: &mut Engine, index: usize, outside: Outside) -> Vec<Candidate> {
        let (child, turned) = self.children[index];
        let own = if let Some(axis) = self.along { outside.longer(axis, -self.gap) } else { outside };
        candidates(engine, child, turned, &own)
            .into_iter()
            .map(|one| one.in_line(self.along, self.gap))
            .collect()
    }
}

/// The candidates of the inner box of the Row, Column or Free `item`, with `hidden` of its `members` hidden.
pub(super) fn row_candidates(
    engine: &mut Engine,
    item: ItemId,
    (members, hidden): (&Members, u32),
    (turned, along): (bool, Option<usize>),
    inside: &Outside,
) -> Vec<Candidate> {
    let (shown, gap) = (members.shown(hidden), engine.gap_along(item, along));
    let equal = along.filter(|_| engine.tree[item].props.inside().equal);
    if equal.is_none() && members.separators.is_empty() {
        return line_candidates(engine, &shown, turned, along, gap, inside);
    }
    // No choice can empty a child here, or the container would be tangled.
    let (there, empty): (Vec<_>, Vec<_>) =
        shown.iter().partition(|&&child| engine.tree.facts(child).presence == Presence::Always);
    let all = [members.separated(there.iter().copied()), empty].concat();
    let Some(axis) = equal.filter(|_| !there.is_empty()) else {
        return line_candidates(engine, &all, turned, along, gap, inside);
    };
    let cells = EqualCells { axis, count: there.len(), gap };
    let found = line_candidates(engine, &all, turned, None, 0.0, &cells.outside_of_one(inside));
    found.into_iter().map(|one| cells.whole(one)).collect()
}

/// Cells of one length in a line. What is in them shares that length, as if it lay across the line.
#[derive(Clone, Copy)]
pub(super) struct EqualCells {
    pub axis: usize,
    pub count: usize,
    pub gap: f64,
}

impl EqualCells {
    fn gaps(self) -> f64 {
        self.gap * (self.count - 1) as f64
    }

    /// The outside of one cell, given that of the line.
    pub fn outside_of_one(self, outside: &Outside) -> Outside {
        let mut one = outside.clone().longer(self.axis, -self.gaps());
        one.curves[self.axis] = one.curves[self.axis].clipped(0.0, FAR).scaled((self.count as f64).recip());
        one
    }

    /// The line, given the loss for each length of a cell.
    pub fn whole(self, mut one: Candidate) -> Candidate {
        one.curves[self.axis] = one.curves[self.axis].scaled(self.count as f64);
        one.longer(self.axis, self.gaps())
    }
}

pub(super) fn line_candidates(
    engine: &mut Engine,
    shown: &[ItemId],
    turned: bool,
    along: Option<usize>,
    gap: f64,
    inside: &Outside,
) -> Vec<Candidate> {
    let longer =
        |outside: Outside, by| if let Some(axis) = along { outside.longer(axis, by) } else { outside };
    let outside = longer(inside.clone(), gap);
    if let Some(axis) = along.filter(|_| engine.aligns && outside.exact && shown.is_sorted()) {
        let children: Vec<_> = shown.iter().map(|&child| (child, engine.tree.turns(child, turned))).collect();
        if let Some(found) = aligned_candidates(engine, &children, (axis, gap), &outside) {
            return found.into_iter().map(|candidate| candidate.in_line(along, -gap)).collect();
        }
    }
    let mut blocks = Vec::new();
    let mut undecided = Undecided { children: Vec::new(), bounds: Vec::new(), along, gap };
    for &child in shown {
        let turned = engine.tree.turns(child, turned);
        if engine.tree.facts(child).dynamic {
            undecided.children.push((child, turned));
        } else {
            blocks.push(engine.fixed(child, turned));
        }
    }
    engine.meter.spend(2 * shown.len() as u64);
    let mut fixed = merged(&blocks, along, gap);
    let settled = match along == Some(Y) && shown.is_sorted() {
        true => settle_texts(engine, &mut undecided.children, &mut fixed, gap, &outside),
        false => Vec::new(),
    };
    let mut found = if undecided.children.is_empty() {
        outside.trim(fixed).into_iter().collect()
    } else {
        decide(engine, &mut undecided, fixed, &outside)
    };
    found.retain(|candidate| !candidate.absent);
    for candidate in found.iter_mut().filter(|_| !settled.is_empty()) {
        let mut picks = [&settled[..], &engine.traces.picks(candidate.trace)].concat();
        picks.sort_by_key(|pick| pick.item);
        candidate.trace = engine.traces.of(&picks);
    }
    found.into_iter().map(|candidate| candidate.in_line(along, -gap)).collect()
}

fn decide(
    engine: &mut Engine,
    undecided: &mut Undecided,
    fixed: Candidate,
    outside: &Outside,
) -> Vec<Candidate> {
    let (along, gap, count) = (undecided.along, undecided.gap, undecided.children.len());
    let remaining = outside.beside(&fixed, along, true);
    let firm = [X, Y].map(|axis| remaining.curves[axis].firm().filter(|_| along != Some(axis)));
    for &(child, turned) in &undecided.children {
        let sure = count > 1 && engine.tree.facts(child).presence == Presence::Always;
        undecided.bounds.push(if sure {
            engine.bound(child, turned, firm).longer(along, gap)
        } else {
            Bound::default()
        });
    }
    let all = undecided.bounds.iter().fold(Bound::default(), |all, &bound| all.join(bound, along));
    let least = remaining.total(&Candidate::of_bound(all));
    if !outside.admits(least) {
        return Vec::new();
    }
    let mut head_start = HeadStart { outside: remaining, incumbent: None, may_stop: false };
    // Stacked flows of one width are mostly settled apart, and otherwise need only a limit.
    let is_stacked = along == Some(Y) && firm[X].is_some();
    if !is_stacked && head_start.share(engine, undecided).is_err() {
        return Vec::new();
    }
    let mut is_settled = false;
    if let Some(axis) = along.filter(|&axis| {
        count > 1
            && outside.exact
            && firm[1 - axis].is_some()
            && engine.nest.is_none()
            && engine.shortcuts.take(Shortcut::Apart)
    }) {
        let apart = |engine: &mut Engine| decide_apart(engine, undecided, axis, &head_start.outside, least);
        is_settled = match engine.falling_back(head_start.may_stop, apart) {
            Some((apart, is_best)) => head_start.take(apart, engine.mode) && is_best,
            None => true,
        };
    }
    // Where flows are connected, the search for their split sets that limit.
    let needs_limit = head_start.outside.limit.is_infinite() && !engine.tree.globals.has_connected_flows();
    if is_stacked && needs_limit && !is_settled && !engine.is_hurried() {
        is_settled = head_start.share(engine, undecided).is_err();
    }

    let HeadStart { outside: remaining, incumbent, may_stop } = head_start;
    let outside = outside.under(remaining.limit);
    let together =
        |engine: &mut Engine| decide_together(engine, undecided, fixed.clone(), (&outside, remaining));
    let found = if is_settled { Vec::new() } else { engine.falling_back(may_stop, together) };
    match incumbent {
        Some(all) if found.iter().all(|one| one.absent) => pair_up(engine, &[fixed], &[all], along, outside),
        _ => found,
    }
}

/// What quick ways have found for the undecided children of a line, before the general search.
struct HeadStart {
    outside: Outside,
    incumbent: Option<Candidate>,
    /// Further searches may end with the budget, even with nothing found.
    may_stop: bool,
}

impl HeadStart {
    /// Makes `all` the incumbent, if it is within the limit.
    fn take(&mut self, all: Candidate, mode: Mode) -> bool {
        let is_taken = !all.absent && self.outside.admits(all.bound);
        if is_taken {
            self.outside.take_incumbent(all.bound, mode);
            self.incumbent = Some(all);
        }
        is_taken
    }

    /// Solves the children in shares of the line, if a flow among them would have to list its candidates.
    fn share(&mut self, engine: &mut Engine, undecided: &Undecided) -> Result<(), TooLong> {
        let Undecided { ref children, ref bounds, along, gap } = *undecided;
        let may_share = self.outside.exact && engine.nest.is_none() && children.len() > 1;
        let Some(axis) = along.filter(|_| may_share) else { return Ok(()) };
        // One flow with one sibling is solved for each candidate of that.
        let flows = children.iter().filter(|child| engine.tree.facts(child.0).flows > 0).count();
        if flows > usize::from(children.len() == 2) && engine.shortcuts.take(Shortcut::Share) {
            let shared = share_out(engine, (children, bounds), (axis, gap), &self.outside)?;
            self.may_stop = shared.is_some_and(|all| self.take(all, engine.mode)) || engine.is_hurried();
        }
        Ok(())
    }
}

/// The general search. `remaining` is what `fixed` leaves of `outside`.
fn decide_together(
    engine: &mut Engine,
    undecided: &Undecided,
    fixed: Candidate,
    (outside, mut remaining): (&Outside, Outside),
) -> Vec<Candidate> {
    let (along, count) = (undecided.along, undecided.children.len());
    let mut first_list = None;
    if count == 2 && remaining.exact {
        // An exact outside saves a flow more than it costs to search it several times.
        let facts = [0, 1].map(|index| engine.tree.facts(undecided.children[index].0));
        let few = usize::from(facts[1].ways < facts[0].ways && facts[0].flows == 1);
        if facts[1 - few].flows == 1 {
            let own = remaining.beside(&Candidate::of_bound(undecided.bounds[1 - few]), along, false);
            let list = undecided.candidates(engine, few, own);
            if list.len() <= FEW_BRANCHES && engine.shortcuts.take(Shortcut::BranchOnSibling) {
                let pairs = branch_with_hope(engine, (few, &list), undecided, remaining);
                return pair_up(engine, &[fixed], &pairs, along, outside.clone());
            }
            first_list = (few == 0).then_some(list);
        }
    }

    let mut after = vec![Bound::default(); count];
    for index in (1..count).rev() {
        after[index - 1] = after[index].join(undecided.bounds[index], along);
    }
    let with_later = |outside: &Outside, index: usize| {
        if index + 1 < count {
            outside.beside(&Candidate::of_bound(after[index]), along, false)
        } else {
            outside.clone()
        }
    };
    let mut lists = Vec::with_capacity(count);
    for index in 0..count {
        let list = first_list
            .take()
            .unwrap_or_else(|| undecided.candidates(engine, index, with_later(&remaining, index)));
        if list.is_empty() {
            return list;
        }
        if index + 1 < count {
            remaining = remaining.beside(&envelope(engine, &list), along, list.len() == 1);
        }
        lists.push(list);
    }

    let Some(axis) = along.filter(|_| count > 2) else {
        let steps = lists.iter().enumerate();
        return steps.fold(vec![fixed], |firsts, (index, list)| {
            pair_up(engine, &firsts, list, along, with_later(outside, index))
        });
    };
    let mut graph = Graph::new(count + 1);
    for (index, list) in [vec![fixed]].into_iter().chain(lists).enumerate() {
        graph
            .edges
            .extend(list.into_iter().filter_map(|candidate| Step::new(index + 1, candidate, axis, outside)));
        graph.close_position();
    }
    let found = routes(engine, graph, (axis, outside.going_price(axis)), outside, false);
    found.into_iter().map(|route| route.candidate).collect()
}

/// As [`branch_on`]. With no limit, a branch that hardly fits can take very long to find its poor best. So all first get
/// one a little above the least bound.
fn branch_with_hope(
    engine: &mut Engine,
    (index, list): (usize, &[Candidate]),
    undecided: &Undecided,
    outside: Outside,
) -> Vec<Candidate> {
    let least = list.iter().map(|one| one.bound).fold(f64::INFINITY, f64::min);
    let hope = outside.under(least + HOPE * least.abs());
    if list.len() > 1 && hope.limit < outside.limit {
        let (pairs, tie) =
            (branch_on(engine, (index, list), undecided, hope.clone()), engine.tolerance(hope.limit));
        if pairs.iter().any(|pair| !pair.absent && hope.admits(hope.total(pair) + tie)) {
            return pairs;
        }
    }
    branch_on(engine, (index, list), undecided, outside)
}

/// Each of the candidates in `list` of the child at `index` with the best of the other child, in the exact `outside`
/// of them both. Those that cannot win may be left out.
fn branch_on(
    engine: &mut Engine,
    (index, list): (usize, &[Candidate]),
    undecided: &Undecided,
    mut outside: Outside,
) -> Vec<Candidate> {
    let (mut likeliest, mut pairs): (Vec<_>, _) = (list.iter().collect(), Vec::new());
    likeliest.sort_by(|a, b| a.bound.total_cmp(&b.bound));
    for one in likeliest {
        for other in undecided.candidates(engine, 1 - index, outside.beside(one, undecided.along, true)) {
            let [first, second] = by_axis(index, one, &other);
            let pair = Candidate {
                trace: engine.traces.join(first.trace, second.trace),
                ..first.join(second, undecided.along)
            };
            let total = if pair.absent { f64::INFINITY } else { outside.total(&pair) };
            outside.take_incumbent(total, engine.mode);
            pairs.push(pair);
        }
    }
    pairs.sort_by_cached_key(|pair| engine.traces.picks(pair.trace));
    pairs
}

/// Solves each child alone, as if room along the line could be had at its going price. Returns them
/// joined, and whether that proves them the best, as it does where there is room enough. Ties are judged as at a
/// total of `likely`.
fn decide_apart(
    engine: &mut Engine,
    undecided: &mut Undecided,
    axis: usize,
    outside: &Outside,
    likely: f64,
) -> Option<(Candidate, bool)> {
    let (price, gap, tie) = (outside.going_price(axis), undecided.gap, engine.tolerance(likely));
    let room = Curve::linear(0.0, outside.curves[axis].high(), price);
    let curves = by_axis(axis, room, Curve::point(outside.curves[1 - axis].low(), 0.0));
    let mut alone = Outside { curves, base: likely, limit: f64::INFINITY, exact: true };
    let (mut floor, mut chosen) =
        (outside.floor_at(axis, price), Vec::with_capacity(undecided.children.len()));
    for (&(child, turned), bound) in undecided.children.iter().zip(&mut undecided.bounds) {
        // Each child so far may have won only by a tie, and so have lifted the floor by that.
        alone.limit = likely + (outside.limit - floor - price * gap) + chosen.len() as f64 * tie;
        let present = best(engine, child, turned, &alone).into_iter().collect();
        let loss = |one: &Candidate| if one.absent { one.cost } else { one.bound - likely + price * gap };
        let all = with_absence(engine, child, present).into_iter();
        let cheapest = all.reduce(|a, b| if loss(&b) < loss(&a) - tie { b } else { a })?;
        floor += loss(&cheapest);
        if price == 0.0 && loss(&cheapest) > bound.cost + tie {
            let springs = bound.springs.map(|spring| Spring::rigid(spring.min));
            *bound = Bound { cost: loss(&cheapest) - tie, springs };
        }
        chosen.push(cheapest.in_line(Some(axis), gap));
    }
    if engine.tolerance(floor) > (1.0 + MISJUDGED.0) * tie + MISJUDGED.1 && !engine.meter.is_spent() {
        return decide_apart(engine, undecided, axis, outside, floor);
    }
    let all = joined(engine, &chosen.iter().collect::<Vec<_>>(), axis);
    let total = outside.total(&all);
    let meets_floor = engine.mode.meets(total, floor);
    // A child that has won by a tie beat only what ties with its cheapest way, and there may be no room for that.
    let is_doubted =
        meets_floor && tie > WIDE_TIE && engine.mode == Mode::Strict && !outside.curves[axis].is_endless();
    let mut has_cheaper = |(&(child, turned), one): (_, &Candidate)| {
        let cheaper = alone.under(one.bound - MEETS * tie);
        !one.absent && !engine.meter.is_spent() && best(engine, child, turned, &cheaper).is_some()
    };
    let by_a_tie = is_doubted && undecided.children.iter().zip(&chosen).any(&mut has_cheaper);
    Some((Candidate { bound: total, ..all }, meets_floor && !by_a_tie))
}

/// One after the other on `axis`. There must be one at least.
pub(super) fn joined(engine: &mut Engine, parts: &[&Candidate], axis: usize) -> Candidate {
    engine.meter.spend(3 * parts.len() as u64);
    let curves = [X, Y].map(|on| {
        Curve::fold(parts, &|part| &part.curves[on], if on == axis { Curve::then } else { Curve::plus })
    });
    let trace = parts.iter().fold(Default::default(), |trace, part| engine.traces.join(trace, part.trace));
    let cost = parts.iter().map(|part| part.cost).sum();
    Candidate { trace, absent: parts.iter().all(|part| part.absent), ..Candidate::new(curves, cost) }
}

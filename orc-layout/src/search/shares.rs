//! A first answer for a line whose children wrap: each gets a share of its length, and is solved alone in that.
//!
//! Flows that compete for one length have very many candidates, and none of them says what will fit beside it. In a share,
//! a flow has an exact outside and is quick. Shares go by the area of what each child holds. If a child does not fit in
//! its own, they are bisected between the lengths in which each is known to fit and known not to.

use super::line::joined;
use super::subtree::{absence, best};
use super::{Candidate, Engine, Outside, Shortcut};
use crate::Kind;
use crate::math::{Bound, Curve, MARGIN, SLACK, X, Y, by_axis};
use crate::tree::{Cursor, ItemId};

/// The most times that shares are bisected.
const BISECTIONS: usize = 10;
/// After the first round it matters only whether a child fits, so the budget is to last for so many rounds.
const PROBES: usize = 6;
/// A flow that does not fit in its free length takes these shares of what else there is, one after another.
const FURTHER: [f64; 4] = [0.0, 0.15, 0.5, 1.0];

/// No arrangement fits, whatever the shares.
pub(super) struct TooLong;

/// One child. Its lengths count the gap that it brings.
struct Sharer {
    item: ItemId,
    turned: bool,
    /// Its share is no less than this, while the line has room.
    wants: f64,
    /// Zero unless it wraps.
    area: f64,
    /// It seems not to fit in less than this.
    needs: f64,
    /// The last arrangement that fitted.
    found: Option<Candidate>,
}

struct Sharing<'a> {
    children: Vec<Sharer>,
    axis: usize,
    gap: f64,
    outside: &'a Outside,
    /// No child fits in less than it `needs`.
    is_sure: bool,
    round: usize,
}

/// Shares the line along `axis` in the exact `outside` among `children`, which have these `bounds` as its members. Returns
/// them joined, with their total as the bound.
pub(super) fn share_out(
    engine: &mut Engine,
    (children, bounds): (&[(ItemId, bool)], &[Bound]),
    (axis, gap): (usize, f64),
    outside: &Outside,
) -> Result<Option<Candidate>, TooLong> {
    let sharer = |(&(item, turned), bound): (&(ItemId, bool), &Bound)| {
        let (facts, spring) = (engine.tree.facts(item), bound.springs[axis]);
        let area = if facts.flows > 0 || facts.wraps { area(engine, item).max(1.0) } else { 0.0 };
        Sharer { item, turned, wants: spring.preferred, area, needs: spring.min, found: None }
    };
    let children = children.iter().zip(bounds).map(sharer).collect();
    Sharing { children, axis, gap, outside, is_sure: !engine.aligns, round: 0 }.run(engine)
}

/// For a flow that is slow to search in lines of any length: its best arrangement in the length that is free for it.
pub(super) fn in_free_length(
    engine: &mut Engine,
    item: ItemId,
    turned: bool,
    outside: &Outside,
) -> Option<Candidate> {
    let kind = engine.tree[item].kind;
    let axis = if kind == Kind::FlowAround {
        X
    } else {
        engine.tree.along(item, turned).filter(|_| kind.is_flow())?
    };
    let along = &outside.curves[axis];
    let free = outside.free_length(axis).filter(|_| along.firm().is_none() && engine.nest.is_none())?;
    let members = engine.tree.members(item);
    let mut has_choices =
        || members.all.len() > 1 && members.all.iter().any(|&child| engine.tree.facts(child).dynamic);
    let is_slow = kind == Kind::FlowAround || (free < along.high() && has_choices());
    (is_slow && (kind == Kind::FlowAround || !engine.is_hurried()) && engine.shortcuts.take(Shortcut::Share))
        .then_some(())?;
    let tries = if free < along.high() { &FURTHER[..] } else { &FURTHER[..1] };
    tries.iter().find_map(|share| {
        let mut firm = outside.under(f64::INFINITY);
        firm.curves[axis] = Curve::point(free + share * (along.high() - free), 0.0);
        let found = attempt(engine, (item, turned), &firm, 1).0?;
        Some(Candidate { bound: outside.total(&found), ..found })
    })
}

/// The best arrangement of `item` in `outside`, with its curves for every size, and whether the search went to its end. It
/// gets one of so many `parts` of the budget that is left.
fn attempt(
    engine: &mut Engine,
    (item, turned): (ItemId, bool),
    outside: &Outside,
    parts: usize,
) -> (Option<Candidate>, bool) {
    let (trial, was_in_share) =
        (engine.meter.begin_trial(parts as u64), std::mem::replace(&mut engine.is_in_share, true));
    let found = best(engine, item, turned, outside);
    engine.is_in_share = was_in_share;
    let is_proved = engine.meter.end_trial(trial);
    let whole = |Candidate { trace, .. }| {
        let mut cursor = Cursor { picks: engine.traces.picks(trace), ..Cursor::default() };
        let whole =
            Candidate { trace, ..Candidate::of_block(&engine.build(item, turned, [None; 2], &mut cursor)) };
        engine.meter.spend(whole.knots());
        whole
    };
    (found.map(whole), is_proved)
}

/// The area that the widgets in `item` prefer.
fn area(engine: &mut Engine, item: ItemId) -> f64 {
    let (mut area, mut pending) = (0.0, vec![item]);
    while let Some(item) = pending.pop() {
        let own = &engine.tree[item];
        match own.kind {
            Kind::Widget => area += own.props.limits[X].preferred * own.props.limits[Y].preferred,
            Kind::Either => pending.extend(own.children.first()),
            _ => pending.extend(&own.children),
        }
    }
    area
}

impl Sharing<'_> {
    fn run(&mut self, engine: &mut Engine) -> Result<Option<Candidate>, TooLong> {
        let (axis, along) = (self.axis, &self.outside.curves[self.axis]);
        let (longest, count) = (along.high(), self.children.len());
        let Some(free) = self.outside.free_length(axis) else {
            let endless = Curve::linear(0.0, longest, along.going_slope());
            (0..count).for_each(|index| self.solve(engine, index, endless.clone()));
            return self.verdict(engine);
        };
        // What does not wrap takes what it wants, and the rest is for those that do.
        let spare = self.spare().max(0.0);
        for index in (0..count).filter(|&index| self.children[index].area == 0.0).collect::<Vec<_>>() {
            self.solve(engine, index, Curve::flat(0.0, self.children[index].needs + spare + MARGIN));
            let child = &mut self.children[index];
            child.wants = child.found.as_ref().map_or(child.wants, |it| it.curves[axis].at_slope(0.0).0.size);
        }
        while self.round < 2 + BISECTIONS {
            let shares = match self.round {
                0 => self.by_area(free),
                1 if free < longest => self.by_area(longest),
                _ => self.bisected(),
            };
            for (index, share) in shares.into_iter().enumerate() {
                // With a hair more, shares in which no child fits show that the whole line is too short.
                self.solve(engine, index, Curve::point(share + MARGIN, 0.0));
            }
            match self.verdict(engine) {
                Ok(None) if self.spare() > SLACK && !engine.is_hurried() => self.round += 1,
                verdict => return verdict,
            }
        }
        Ok(None)
    }

    /// What the line has beyond what all children need.
    fn spare(&self) -> f64 {
        self.outside.curves[self.axis].high() - self.children.iter().map(|child| child.needs).sum::<f64>()
    }

    /// Shares of `length` in proportion to area, but no less than each child wants.
    fn by_area(&self, length: f64) -> Vec<f64> {
        let wants = |child: &Sharer| child.wants.max(child.needs);
        let left = length - self.children.iter().map(wants).sum::<f64>();
        if left < 0.0 {
            return self.bisected();
        }
        // The rate is the length for each unit of area. Children join in as it passes what they want.
        let mut order: Vec<_> = self.children.iter().collect();
        order.sort_by(|a, b| (b.area * wants(a)).total_cmp(&(a.area * wants(b))));
        let (mut rate, mut area, mut room) = (0.0, 0.0, left);
        for child in order.into_iter().filter(|child| child.area > 0.0) {
            if area > 0.0 && rate * child.area <= wants(child) {
                break;
            }
            (area, room) = (area + child.area, room + wants(child));
            rate = room / area;
        }
        self.children.iter().map(|child| wants(child).max(rate * child.area)).collect()
    }

    /// Shares of the longest line that are all equally far from what each child needs to what it is known to fit in.
    fn bisected(&self) -> Vec<f64> {
        let spare = self.spare().max(0.0);
        let doubt = |child: &Sharer| {
            child.found.as_ref().map_or(spare, |found| (found.curves[self.axis].low() - child.needs).max(0.0))
        };
        let doubts: Vec<_> = self.children.iter().map(doubt).collect();
        let part = spare / doubts.iter().sum::<f64>().max(SLACK);
        self.children.iter().zip(doubts).map(|(child, doubt)| child.needs + part * doubt).collect()
    }

    /// Solves the child at `index` alone, with `along` as the price of its length.
    fn solve(&mut self, engine: &mut Engine, index: usize, along: Curve) {
        let (Self { axis, gap, outside, .. }, child) = (&*self, &self.children[index]);
        let (item, turned, share, across) =
            (child.item, child.turned, along.high(), &outside.curves[1 - axis]);
        // Flows that are stacked must agree on a width.
        let width = outside.free_length(X).filter(|_| *axis == Y);
        let is_narrowed = width.is_some_and(|width| width < across.high());
        let across = width.map_or_else(|| across.clone(), |width| Curve::point(width, 0.0));
        let curves = by_axis(*axis, along.shifted(-gap, 0.0), across);
        let alone = Outside { curves, base: outside.base, limit: f64::INFINITY, exact: true };
        let parts = if self.round == 0 { self.children.len() - index } else { PROBES * self.children.len() };
        let (found, is_proved) = attempt(engine, (item, turned), &alone, parts);
        let absent = |(cost, trace)| Candidate { cost, trace, ..Candidate::nothing(None) };
        let found =
            found.or_else(|| absence(engine, item).map(absent)).map(|it| it.in_line(Some(*axis), *gap));
        let child = &mut self.children[index];
        match found {
            Some(found) => child.found = Some(found),
            None => (child.needs, self.is_sure) = (share, self.is_sure && is_proved && !is_narrowed),
        }
    }

    /// The children joined, if they all fit.
    fn verdict(&self, engine: &mut Engine) -> Result<Option<Candidate>, TooLong> {
        let parts: Option<Vec<_>> = self.children.iter().map(|child| child.found.as_ref()).collect();
        let all = parts.map(|parts| joined(engine, &parts, self.axis)).filter(|all| !all.absent);
        match all.map(|all| Candidate { bound: self.outside.total(&all), ..all }) {
            Some(all) if all.bound.is_finite() => Ok(Some(all)),
            _ if self.is_sure && self.spare() < -SLACK => Err(TooLong),
            _ => Ok(None),
        }
    }
}

//! Where the lines of a flow end, and what its children choose.
//!
//! There are two mechanisms, and [`free_breaks`] chooses between them. `first_fit` wraps the children as text is
//! wrapped, which is best where nothing can do better. Everything else is a shortest path through the possible lines,
//! with a price on their thickness: in one band in `priced`, and in three in `around`.
//! Where `max_lines` or separators say which lines there can be, `restricted` lists them for that path. A `balanced` or
//! `equal` flow has so few ways to break that each is tried.
//!
//! They work on a `sketch` of each child, which bounds any line in a few operations. Only the lines that those
//! bounds leave get their true curves, in `rows`.

mod area;
mod around;
mod balanced;
mod bands;
mod children;
mod equal;
mod first_fit;
mod fixing;
mod front;
mod lengths;
mod lines;
mod priced;
mod restricted;
mod rows;
mod scan;
mod sketch;
mod split;
mod survey;
mod ways;

pub(super) use area::{count_bounds, likely_count, may_scan, scan_counts};
pub(super) use around::around_candidates;
use children::Flow;
pub(super) use children::{Sketches, kept_sketches};
pub(super) use split::{Connected, MANY_SPLITS, Split};

use super::line::line_candidates;
use super::{Candidate, Engine, Frontier, Outside, Shortcut};
use crate::geometry::{Breaking, line_picks};
use crate::tree::{ItemId, Members};

/// Where each line ends, and the candidate of them all.
type Breaks = (Vec<usize>, Candidate);

/// The candidates of the inner box of the flow `item`, whose lines run along `axis`.
pub(super) fn flow_candidates(
    engine: &mut Engine,
    item: ItemId,
    axis: usize,
    (members, hidden): (&Members, u32),
    inside: &Outside,
) -> Vec<Candidate> {
    let shown = members.shown(hidden);
    if shown.len() < 2 {
        return line_candidates(engine, &shown, false, Some(axis), engine.gap(item, axis), inside);
    }
    let (spacing, breaking) =
        (children::spacing(engine, item, axis), Breaking::of(engine.tree[item].props.inside()));
    let outside = spacing.of_lines(inside);
    let found = if breaking.equal {
        equal::breaks(engine, spacing, &shown, breaking, &outside)
    } else if !members.separators.is_empty() {
        restricted::with_separators(engine, item, spacing, (members, &shown), inside)
    } else {
        let sketches = children::sketches(engine, item, axis, (members, hidden), inside);
        let flow = sketches.flow(item, &shown, members, hidden);
        match breaking.balance {
            Some(_) => balanced::breaks(engine, &flow, breaking, outside.clone()),
            None => free_breaks(engine, &flow, &outside),
        }
    };
    let mut frontier = Frontier::new(outside);
    for (ends, candidate) in found {
        let mut picks = Vec::with_capacity(ends.len());
        line_picks(item, 0, &ends, breaking, &mut picks);
        frontier.extend(engine, &picks, 0.0, [candidate]);
    }
    let own = |candidate: Candidate| Candidate {
        cost: candidate.cost - spacing.wrap,
        ..candidate.longer(1 - axis, -spacing.line_gap)
    };
    frontier.candidates(engine).into_iter().map(own).collect()
}

/// The ways to break `flow` anywhere that may win, in tie order.
fn free_breaks(engine: &mut Engine, flow: &Flow, outside: &Outside) -> Vec<Breaks> {
    let (axis, along) = (flow.spacing.axis, &outside.curves[flow.spacing.axis]);
    // If no child minds longer lines, they may as well take all the length that costs the rest nothing.
    let free = outside.free_length(axis).filter(|&free| flow.children().roomy && free > along.low());
    let free = free.filter(|_| engine.shortcuts.take(Shortcut::FreeLength));
    let mut longer = outside.clone();
    longer.curves[axis] = along.clipped(free.unwrap_or(along.low()), along.high());

    let anywhere = |engine: &mut Engine| match first_fit::unbeatable(engine, flow, &longer) {
        Some(breaks) => vec![breaks],
        None => {
            fixing::breaks(engine, flow, &longer).unwrap_or_else(|| priced::breaks(engine, flow, &longer))
        }
    };
    let mut found = match engine.tree[flow.item].props.inside().max_lines as usize {
        _ if !flow.stops.is_empty() => restricted::breaks(engine, flow, &longer),
        most if most >= flow.len() => anywhere(engine),
        // The best way of all mostly has few enough lines.
        most => match outside.exact.then(|| anywhere(engine)) {
            Some(found) if found.iter().all(|way| way.0.len() <= most) => found,
            _ => restricted::breaks(engine, flow, &longer),
        },
    };
    // Siblings may yet want that length, and curves for all lengths let them have it without another search.
    for (ends, candidate) in found.iter_mut().filter(|_| free.is_some() && flow.is_fixed()) {
        *candidate = rows::fixed_lines(engine, flow, ends, 0.0, outside);
    }
    found
}

/// A first guess at the price of the thickness of the lines of `flow`.
fn likely_price(engine: &mut Engine, item: ItemId, across: usize, outside: &Outside) -> f64 {
    if outside.curves[across].is_endless() { outside.going_price(across) } else { engine.hint(item).price }
}

fn in_tie_order(found: &mut [Breaks]) {
    found.sort_by(|a, b| a.0.len().cmp(&b.0.len()).then_with(|| b.0.cmp(&a.0)));
}

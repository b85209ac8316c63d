//! Balanced flows, where the number of lines decides where they end.

use super::Breaks;
use super::children::Flow;
use super::lines::{Lines, add_line, cheapest};
use super::priced::fixed_under_limit;
use super::sketch::{Fit, Spacing};
use super::ways::ways_through;
use crate::dag::Graph;
use crate::geometry::{Breaking, balanced_ends};
use crate::math::{MARGIN, first_fit};
use crate::search::{Engine, Outside};

/// The count that is tried first leaves the children this share of the length that they prefer.
const SNUG: f64 = 0.9;

/// The numbers of balanced lines that may win, the fewest first.
pub(super) fn breaks(
    engine: &mut Engine,
    flow: &Flow,
    breaking: Breaking,
    mut outside: Outside,
) -> Vec<Breaks> {
    let (Spacing { axis, gap, wrap, .. }, count) = (flow.spacing, flow.len());
    let (longest, room) = (outside.curves[axis].high() + gap, outside.curves[1 - axis].clone());
    let (thinnest, price) = (flow.children().thinnest(), room.going_slope());
    let wrap_paid = if flow.bounds.iter().all(|child| child.shown) { wrap } else { 0.0 };
    let fullest = first_fit(flow.bounds.iter().map(|child| child.shrink.min), longest + MARGIN)[0];
    let counts =
        (count.div_ceil(fullest)..=count).filter(|&lines| breaking.lines(count, lines - 1).is_some());
    let usual = |child: usize| cheapest(flow.children().options_of(child), 0.0).0.shrink.preferred;
    let preferred: f64 = (0..count).map(usual).sum();
    // Trying first the count that suits the children rules out most others.
    let natural = counts.clone().find(|&lines| outside.exact && lines as f64 * longest >= SNUG * preferred);
    let (mut found, fewest, most) = (Vec::new(), counts.clone().next(), counts.clone().next_back());
    for (index, lines) in
        natural.into_iter().chain(counts.filter(|&lines| Some(lines) != natural)).enumerate()
    {
        let stacked = thinnest.times(lines as f64).curve().least_with(&room) - room.least();
        if !outside.has_room(wrap_paid * lines as f64 + stacked) && Some(lines) > natural {
            break;
        }
        // The fewest lines are the likeliest to fit across, and the most to fit along.
        let is_owed = index == 0 || (Some(lines) == fewest && found.is_empty()) || Some(lines) == most;
        if (!is_owed && !engine.meter.affords(count as u64)) || engine.must_stop(false) {
            continue;
        }
        let ends: Vec<_> = balanced_ends(count, lines).collect();
        let ways = match flow.is_fixed() {
            true => fixed_under_limit(engine, flow, ends, price, &outside).into_iter().collect(),
            false => with_choices(engine, flow, &ends, price, &outside),
        };
        for total in ways.iter().filter(|_| outside.exact).map(|way| way.1.bound).collect::<Vec<_>>() {
            outside.take_incumbent(total, engine.mode);
        }
        found.extend(ways);
    }
    found.sort_by_key(|way| way.0.len());
    found
}

fn with_choices(
    engine: &mut Engine,
    flow: &Flow,
    ends: &[usize],
    price: f64,
    outside: &Outside,
) -> Vec<Breaks> {
    let mut lines = Lines::new(flow.children(), Fit::new(flow.spacing, outside), price, true);
    let mut graph = Graph::new(flow.len());
    for &to in ends {
        lines.between(graph.end(), to).for_each(|line| add_line(&mut graph, line));
        graph.skip_to(to);
    }
    lines.charge(&mut engine.meter);
    ways_through(engine, flow, graph, price, outside, usize::MAX).unwrap_or_default()
}

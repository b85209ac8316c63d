//! Flows that may not break just anywhere, or as often as they like: those with separators or `max_lines`.
//!
//! Both only change the graph of lines. A break at a separator ends one line before it and starts the next after it.
//! With `max_lines`, a break has a position in the graph for each number of lines that may lie before it. The graph is
//! listed in full, and the priced shortest path goes through it as through any other.

use std::ops::Range;

use super::children::{Flow, Stop, sketches_within};
use super::lines::{Lines, add_line};
use super::priced::MOST_LINES;
use super::sketch::{Fit, Sketch, SketchedLine, Spacing};
use super::ways::ways_through;
use super::{Breaks, free_breaks, likely_price};
use crate::dag::{Edge, Graph};
use crate::math::MARGIN;
use crate::search::{Engine, Outside};
use crate::tree::{ItemId, Members, Presence};

/// The edges that are stored for a unit of work.
const EDGES_A_UNIT: usize = 4;

/// The ways to break the flow `item`, which has separators among its `shown` children, in tie order.
pub(super) fn with_separators(
    engine: &mut Engine,
    item: ItemId,
    spacing: Spacing,
    (members, shown): (&Members, &[ItemId]),
    inside: &Outside,
) -> Vec<Breaks> {
    // No choice can empty a child here, or the flow would be tangled. One that is empty ends the line before it.
    let (there, empty): (Vec<_>, Vec<_>) =
        (0..shown.len()).partition(|&index| engine.tree.facts(shown[index]).presence == Presence::Always);
    let cost: f64 = empty.into_iter().map(|index| engine.fixed(shown[index], false).cost).sum();
    let items = members.separated(there.iter().map(|&index| shown[index]));
    if items.is_empty() {
        return Vec::new();
    }
    let inside = inside.costing(cost);
    let sketches =
        sketches_within(engine, spacing, &items.iter().copied().map(Some).collect::<Vec<_>>(), &inside);
    let mut flow = sketches.whole_flow(item, &items);
    let is_separator =
        |index: usize| items.get(index).is_some_and(|&own| engine.tree[own].props.extras().separator);
    let starts = (0..=items.len()).filter(|&index| !is_separator(index));
    let stop = |start: usize| Stop { end: start - usize::from(start > 0 && is_separator(start - 1)), start };
    flow.stops = starts.map(stop).collect();

    let mut found = free_breaks(engine, &flow, &spacing.of_lines(&inside));
    for (ends, candidate) in &mut found {
        ends.iter_mut().for_each(|end| *end = there.get(*end).copied().unwrap_or(shown.len()));
        candidate.cost += cost;
    }
    found
}

/// The ways to break `flow` at its stops that may win, in tie order. Their lines end at the indices of those.
pub(super) fn breaks(engine: &mut Engine, flow: &Flow, outside: &Outside) -> Vec<Breaks> {
    let count = if flow.stops.is_empty() { flow.len() } else { flow.stops.len() - 1 };
    let stops: Vec<_> = (0..=count).map(|index| flow.stop(index)).collect();
    let (fit, most) =
        (Fit::new(flow.spacing, outside), engine.tree[flow.item].props.inside().max_lines as usize);
    let reach = |length: fn(&Sketch) -> f64| reach(flow, &stops, fit, length);
    let fullest = reach(|child| child.shrink.min);
    engine.meter.spend(flow.len() as u64 / 4);
    let Some(layers) = Layers::new(&fullest, most) else { return Vec::new() };

    let through = |engine: &mut Engine, lines: &[Vec<SketchedLine>]| {
        let graph = Some(layers.graph(lines)).filter(|graph| !graph.edges.is_empty())?;
        engine.meter.spend((graph.edges.len() / EDGES_A_UNIT) as u64);
        let (mut layered, price) =
            (flow.clone(), likely_price(engine, flow.item, 1 - flow.spacing.axis, outside));
        layered.stops = layers.stops.iter().map(|&stop| stops[stop]).collect();
        let mut found = ways_through(engine, &layered, graph, price, outside, usize::MAX).ok()?;
        found.iter_mut().flat_map(|way| &mut way.0).for_each(|end| *end = layers.stops[*end]);
        Some(found)
    };
    let all = all_lines(engine, flow, &stops, fit).filter(|lines| {
        let edges = layers.edges(lines);
        engine.meter.affords(if edges > MOST_LINES { u64::MAX } else { (edges / EDGES_A_UNIT) as u64 })
    });
    if let Some(lines) = all {
        return through(engine, &lines).unwrap_or_default();
    }
    // With the budget spent, lines are filled in turn: at the sizes that the children prefer, or else at their mins.
    let mut filled = [reach(|child| child.shrink.preferred), fullest].into_iter().map(|reach| {
        let lines = filled_lines(engine, flow, &stops, fit, &reach);
        through(engine, &lines).unwrap_or_default()
    });
    filled.find(|found| !found.is_empty()).unwrap_or_default()
}

/// For each stop but the last, the furthest that a line from it can reach, with children of this `length`. It takes one
/// child at least.
fn reach(flow: &Flow, stops: &[Stop], fit: Fit, length: fn(&Sketch) -> f64) -> Vec<usize> {
    let mut before = vec![0.0];
    flow.bounds.iter().for_each(|child| before.push(before[before.len() - 1] + length(child)));
    let furthest = |from: usize| {
        let most = before[stops[from].start] + fit.longest + MARGIN;
        (stops.partition_point(|stop| before[stop.end] <= most) - 1).max(from + 1)
    };
    (0..stops.len() - 1).map(furthest).collect()
}

/// For each stop, the lines from it that may be on a way under the limit, the longest first. Each leads to the index of
/// a stop. `None` if the budget has no room for them.
fn all_lines(engine: &mut Engine, flow: &Flow, stops: &[Stop], fit: Fit) -> Option<Vec<Vec<SketchedLine>>> {
    let mut lines = Lines::new(flow.children(), fit, 0.0, true);
    // By where a line ends: the least that the lines after it lose.
    let mut rest = vec![f64::INFINITY; flow.len() + 1];
    rest[flow.len()] = 0.0;
    let mut all = vec![Vec::new(); stops.len() - 1];
    for (from, stop) in stops[..stops.len() - 1].iter().enumerate().rev() {
        let (mut own, mut least) = (Graph::new(0), f64::INFINITY);
        lines.each(stop.start, &rest, fit.allowance, |end, run, along| {
            let loss = fit.paid_across(run, 0.0) + along + rest[end];
            if loss <= fit.allowance.min(f64::MAX) {
                least = least.min(loss);
                add_line(&mut own, fit.line(run, along, stops.partition_point(|stop| stop.end < end)));
            }
        });
        own.edges.reverse();
        (rest[stop.end], all[from]) = (least, own.edges);
        lines.charge(&mut engine.meter);
        engine.meter.spend((all[from].len() / EDGES_A_UNIT) as u64);
        engine.meter.affords(0).then_some(())?;
    }
    Some(all)
}

/// The same for just the lines that go as far as they `reach`, from the first stop on.
fn filled_lines(
    engine: &mut Engine,
    flow: &Flow,
    stops: &[Stop],
    fit: Fit,
    reach: &[usize],
) -> Vec<Vec<SketchedLine>> {
    let (mut lines, mut all) = (Lines::new(flow.children(), fit, 0.0, true), vec![Vec::new(); reach.len()]);
    let mut from = 0;
    while let Some(&to) = reach.get(from) {
        let mut own = Graph::new(0);
        lines
            .between(stops[from].start, stops[to].end)
            .for_each(|line| add_line(&mut own, line.leading_to(to)));
        all[std::mem::replace(&mut from, to)] = own.edges;
    }
    lines.charge(&mut engine.meter);
    all
}

/// The positions of the graph: each stop, once for each number of lines that may lie before it.
struct Layers {
    /// By stop: its first position, and those numbers. The last stop has one position for all.
    counts: Vec<(usize, Range<usize>)>,
    /// By position.
    stops: Vec<usize>,
    /// What a line adds to the count, which is 0 if no way can have too many.
    step: usize,
}

impl Layers {
    /// `None` if even lines that go as far as they `reach` are more than `most`.
    fn new(reach: &[usize], most: usize) -> Option<Self> {
        let (count, mut after) = (reach.len(), vec![0; reach.len() + 1]);
        (0..count).rev().for_each(|stop| after[stop] = 1 + after[reach[stop]]);
        (after[0] <= most).then_some(())?;
        let mut layers = Self { counts: Vec::new(), stops: Vec::new(), step: usize::from(most < count) };
        let (mut before, mut reached) = (0, 0);
        for (stop, after) in after.into_iter().enumerate() {
            if stop > reached {
                (before, reached) = (before + 1, reach[reached]);
            }
            let counts =
                if layers.step == 0 || stop == count { 0..1 } else { before..1 + stop.min(most - after) };
            layers.counts.push((layers.stops.len(), counts.clone()));
            layers.stops.extend(counts.map(|_| stop));
        }
        Some(layers)
    }

    /// The most edges that a graph of `lines` has.
    fn edges(&self, lines: &[Vec<SketchedLine>]) -> usize {
        lines.iter().zip(&self.counts).map(|(lines, (_, counts))| lines.len() * counts.len()).sum()
    }

    fn graph(&self, lines: &[Vec<SketchedLine>]) -> Graph<SketchedLine> {
        let mut graph = Graph::new(self.stops.len());
        for (own, (_, counts)) in lines.iter().zip(&self.counts) {
            for count in counts.clone() {
                let edge = |line: &SketchedLine| {
                    let (first, counts) = &self.counts[line.to()];
                    let next = if line.to() == lines.len() { 0 } else { count + self.step };
                    counts.contains(&next).then(|| line.leading_to(first + next - counts.start))
                };
                graph.edges.extend(own.iter().filter_map(edge));
                graph.close_position();
            }
        }
        graph
    }
}

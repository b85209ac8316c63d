//! The best routes through a chain of steps: a flow's possible lines, or the candidates of each child of a
//! line. Steps add up on one axis and share their length on the other.

use std::cmp::Ordering;
use std::ops::Range;

use super::Engine;
use super::frontier::{Candidate, Frontier, Outside};
use super::shortest::{Path, Priced, Pricing, Table, Weight};
use crate::math::{Bound, Curve, by_axis};
use crate::tree::NONE;

/// Steps by the position that they start from. Those of one position are in tie order.
pub(super) struct Graph<T> {
    starts: Vec<usize>,
    pub steps: Vec<T>,
}

impl<T> Default for Graph<T> {
    fn default() -> Self {
        Self { starts: vec![0], steps: Vec::new() }
    }
}

impl<T> Graph<T> {
    pub fn with_positions(count: usize) -> Self {
        let mut starts = Vec::with_capacity(count + 2);
        starts.push(0);
        Self { starts, steps: Vec::with_capacity(count / 4) }
    }

    /// Says that the steps added since the last call start from the next position.
    pub fn close_position(&mut self) {
        self.starts.push(self.steps.len());
    }

    pub fn end(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn from(&self, position: usize) -> Range<usize> {
        self.starts[position]..self.starts[position + 1]
    }

    /// The steps added for the position being filled.
    pub fn open_steps(&mut self) -> &mut [T] {
        &mut self.steps[self.starts[self.starts.len() - 1]..]
    }
}

pub(super) struct Step {
    pub to: usize,
    /// How many of its children lie right of a FlowAround's fixed child.
    pub right: usize,
    pub candidate: Candidate,
    axis: usize,
    /// Its cost, and its least loss at any length that it may share.
    fixed: f64,
}

impl Step {
    /// A step that adds up on `axis`, unless `outside` leaves it no size or it alone passes the limit.
    pub fn new(to: usize, candidate: Candidate, axis: usize, outside: &Outside) -> Option<Self> {
        let (room, shared) = (&outside.curves[axis], &outside.curves[1 - axis]);
        let room = candidate.curves[axis].clipped(f64::NEG_INFINITY, room.high());
        let shared = candidate.curves[1 - axis].clipped(shared.low(), shared.high());
        let fixed = candidate.cost + shared.least();
        let fits = fixed.is_finite() && outside.base + fixed <= outside.limit && !room.is_empty();
        fits.then(|| Self {
            to,
            right: 0,
            candidate: Candidate { curves: by_axis(axis, room, shared), ..candidate },
            axis,
            fixed,
        })
    }
}

impl Priced for Step {
    fn to(&self) -> usize {
        self.to
    }

    fn weigh(&self, price: f64) -> Weight {
        let (low, high) = self.candidate.curves[self.axis].at_slope(-price);
        Weight { loss: self.fixed + low.loss + price * low.size, room: (low.size, high.size) }
    }
}

pub(super) struct Route {
    pub path: Path,
    pub candidate: Candidate,
}

/// A route so far: a source, or another label and one more step.
#[derive(Clone, Copy)]
struct Label {
    previous: u32,
    step: usize,
    source: usize,
    length: u32,
}

struct Labels<'a> {
    graph: &'a Graph<Step>,
    all: Vec<Label>,
}

impl Labels<'_> {
    /// The earlier source, then fewer steps, then longer early steps, then their earlier candidates.
    fn tie_order(&self, mut a: Label, mut b: Label) -> Ordering {
        let first = (a.source, a.length).cmp(&(b.source, b.length));
        let (mut ends, mut ranks) = (Ordering::Equal, Ordering::Equal);
        while first.is_eq() && a.previous != NONE {
            ends = self.graph.steps[b.step].to.cmp(&self.graph.steps[a.step].to).then(ends);
            ranks = a.step.cmp(&b.step).then(ranks);
            if a.previous == b.previous {
                break;
            }
            (a, b) = (self.all[a.previous as usize], self.all[b.previous as usize]);
        }
        first.then(ends).then(ranks)
    }

    fn path(&self, label: Label) -> Path {
        let back = std::iter::successors(Some(label), |label| self.all.get(label.previous as usize).copied());
        let mut steps: Vec<_> = back.filter(|label| label.previous != NONE).map(|label| label.step).collect();
        steps.reverse();
        Path { source: label.source, steps }
    }
}

impl Engine<'_, '_> {
    /// The routes from any of `sources` to the end that may win, in tie order. They add up on `axis`, where
    /// the price is likely near `guess`.
    pub(super) fn routes(
        &mut self,
        graph: &Graph<Step>,
        sources: &[Step],
        (axis, guess): (usize, f64),
        outside: &Outside,
    ) -> Vec<Route> {
        let follow = |engine: &mut Self, path: &Path, _| {
            let steps = path.steps.iter().map(|&step| &graph.steps[step]);
            let parts = [&sources[path.source]].into_iter().chain(steps).map(|step| &step.candidate);
            Some(engine.joined(&parts.collect::<Vec<_>>(), axis)).filter(|route| !route.absent)
        };
        let (table, limit) = match self.seek_price(graph, sources, (axis, guess), outside, follow) {
            Pricing::Hopeless => return Vec::new(),
            Pricing::Settled(path, candidate) => return vec![Route { path, candidate }],
            Pricing::Open { table, limit } => (table, limit),
        };
        // The limit may be far above the best route, and routes multiply with the room under it.
        if outside.exact
            && limit.is_finite()
            && limit - table.bound > 0.05 * table.bound.abs()
            && graph.end() > 16
        {
            let (limit, dropped) = (table.bound + 0.25 * (limit - table.bound), self.beam.dropped);
            let routes =
                self.routes_under(graph, sources, axis, &table, Outside { limit, ..outside.clone() });
            if !routes.is_empty() {
                return routes;
            }
            self.beam.dropped = dropped;
        }
        self.routes_under(graph, sources, axis, &table, Outside { limit, ..outside.clone() })
    }

    fn routes_under(
        &mut self,
        graph: &Graph<Step>,
        sources: &[Step],
        axis: usize,
        table: &Table,
        outside: Outside,
    ) -> Vec<Route> {
        let limit = outside.limit;
        let useful: Vec<_> = table
            .through(graph, sources)
            .into_iter()
            .map(|total| total.is_finite() && total <= limit)
            .collect();

        let end = graph.end();
        let firm = by_axis(axis, None, outside.curves[1 - axis].firm());
        let mut rest = vec![Bound::IMPOSSIBLE; end + 1];
        rest[end] = Bound::default();
        for at in (0..end).rev() {
            for step in graph.from(at).filter(|&index| useful[index]).map(|index| &graph.steps[index]) {
                let own = self.bound_of(step.candidate.cost, step.candidate.curves.each_ref(), firm);
                rest[at] = rest[at].or(own.join(rest[step.to], Some(axis)));
            }
        }
        let curves = by_axis(
            axis,
            Curve::linear(0.0, outside.curves[axis].high(), table.price),
            outside.curves[1 - axis].clone(),
        );
        let priced =
            Outside { curves, base: table.floor - outside.curves[1 - axis].least(), limit, exact: false };
        let outsides = |at: usize| match at == end {
            true => (outside.clone(), None),
            false => (
                outside.beside(&Candidate::of_bound(rest[at]), Some(axis), false),
                Some(priced.costing(table.rest[at])),
            ),
        };
        let mut routes = self.sweep(graph, sources, axis, &useful, outsides, |at| at == end);
        routes.retain(|route| !route.candidate.absent);
        routes
    }

    /// Extends routes position by position, keeping at each those that no other beats. `outsides` gives a
    /// position's outside and maybe a second to cut by. Returns the routes at each position `wanted`.
    pub(super) fn sweep(
        &mut self,
        graph: &Graph<Step>,
        sources: &[Step],
        axis: usize,
        useful: &[bool],
        outsides: impl Fn(usize) -> (Outside, Option<Outside>),
        wanted: impl Fn(usize) -> bool,
    ) -> Vec<Route> {
        let mut labels = Labels { graph, all: Vec::new() };
        // The candidate of each label, until every step from it has been taken.
        let mut candidates: Vec<Option<Candidate>> = Vec::new();
        let mut expiring = vec![Vec::new(); graph.end() + 1];
        let mut arriving = vec![Vec::new(); graph.end() + 1];
        for (source, step) in sources.iter().enumerate() {
            arriving[step.to].push(Label { previous: NONE, step: 0, source, length: 0 });
        }
        let mut routes = Vec::new();
        for at in 0..=graph.end() {
            let mut arrivals = std::mem::take(&mut arriving[at]);
            if arrivals.is_empty() {
                continue;
            }
            arrivals.sort_by(|&a, &b| labels.tie_order(a, b));
            let (outside, second) = outsides(at);
            let mut frontier = Frontier::new(outside);
            for label in arrivals {
                let candidate = match candidates.get(label.previous as usize).and_then(Option::as_ref) {
                    None => sources[label.source].candidate.clone(),
                    Some(before) => {
                        let step = &graph.steps[label.step].candidate;
                        Candidate {
                            trace: self.traces.join(before.trace, step.trace),
                            ..before.join(step, Some(axis))
                        }
                    }
                };
                self.meter.spend(3 + candidate.curves[axis].knots().len() as u64 / 2);
                let candidate =
                    if let Some(second) = &second { second.trim(candidate) } else { Some(candidate) };
                if let Some(candidate) = candidate {
                    frontier.admit(self, candidate, label);
                }
            }
            std::mem::take(&mut expiring[at]).into_iter().for_each(|label: usize| candidates[label] = None);

            for (candidate, label) in frontier.finish(self) {
                if wanted(at) {
                    routes.push(Route { path: labels.path(label), candidate: candidate.clone() });
                }
                let (previous, mut last) = (labels.all.len(), at);
                for step in (at < graph.end())
                    .then(|| graph.from(at))
                    .into_iter()
                    .flatten()
                    .filter(|&step| useful[step])
                {
                    last = last.max(graph.steps[step].to);
                    arriving[graph.steps[step].to].push(Label {
                        previous: previous as u32,
                        step,
                        length: label.length + 1,
                        ..label
                    });
                }
                expiring[last].push(previous);
                labels.all.push(label);
                candidates.push((last > at).then_some(candidate));
            }
        }
        routes
    }
}

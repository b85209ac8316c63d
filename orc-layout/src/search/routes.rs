//! The best routes through a graph of steps: a flow's possible lines, or the candidates of each child of a line.
//! Steps add up on one axis and share their length on the other.
//!
//! The Lagrangian bound mostly singles out one route. Where it leaves a gap, the steps within that gap are swept
//! from the first position to the last, keeping at each the Pareto front of the routes so far.

use std::cmp::Ordering;

use super::line::joined;
use super::{Candidate, Engine, Frontier, Outside, Shortcut};
use crate::dag::{Band, Edge, Graph, Round, Way, Weight, prune, relax};
use crate::math::{Bound, Curve, by_axis};
use crate::tree::NONE;

/// A sweep over more positions than this, under a limit more than this share above the bound, first tries this
/// share of that gap. Routes multiply with the room under the limit.
const LONG_SWEEP: usize = 16;
const WIDE_GAP: f64 = 0.05;
const FIRST_TRY: f64 = 0.25;

/// The most rounds of a relaxation. Its way gets its true curves if that may close this share of the gap.
const MOST_ROUNDS: usize = 24;
const WORTH_CURVES: f64 = 0.3;
/// A spent budget ends the rounds only with a way that is within this share of the bound.
const GOOD: f64 = 0.5;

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

    pub fn with_right(self, right: usize) -> Self {
        Self { right, ..self }
    }
}

impl Edge for Step {
    fn to(&self) -> usize {
        self.to
    }

    fn weigh(&self, price: f64) -> Weight {
        let (low, high) = self.candidate.curves[self.axis].at_slope(-price);
        Weight { loss: self.fixed + low.loss + price * low.size, room: (low.size, high.size) }
    }
}

pub(super) struct Route {
    pub source: usize,
    /// Where each of its steps ends, and how many children it has right of a fixed child.
    pub steps: Vec<(usize, usize)>,
    pub candidate: Candidate,
}

/// A way, priced by its true curves.
pub(super) struct Priced<W> {
    pub total: f64,
    /// Where its edges leave choices, it makes them as the tie rules do.
    pub first: bool,
    pub found: W,
}

/// What bounds could settle.
pub(super) struct Settled<W> {
    pub incumbent: Option<W>,
    /// Unless the incumbent is proved the answer: a lower bound for each edge that is left in each band.
    pub open: Option<Vec<Vec<f64>>>,
}

/// Bounds the ways through `bands`, which lose `base` besides, and has `price` look at the likeliest. Lowers the
/// limit of `outside` to match, and drops the edges that are above it.
pub(super) fn settle<T: Edge, W>(
    engine: &mut Engine,
    bands: &mut [Band<T>],
    base: f64,
    outside: &mut Outside,
    mut price: impl FnMut(&mut Engine, &[Band<T>], &Way, &Outside) -> Option<Priced<W>>,
) -> Settled<W> {
    let (mode, mut incumbent, mut rounds) = (engine.mode, None, 0);
    let tie = |total: f64| mode.tolerance(total);
    while let Some(Round { bound, way, more }) = relax(bands, (base, outside.limit), tie, &mut engine.meter) {
        rounds += 1;
        let (limit, is_good) = (outside.limit, outside.limit - bound <= GOOD * bound.abs());
        let hurried = incumbent.is_some() && is_good && engine.meter.is_spent();
        let more = more && rounds < MOST_ROUNDS && !hurried && (outside.exact || limit.is_finite());
        let worthwhile = !more || limit.is_infinite() || way.total < limit - WORTH_CURVES * (limit - bound);
        if outside.exact
            && worthwhile
            && outside.admits(way.total)
            && let Some(priced) =
                price(engine, bands, &way, outside).filter(|priced| outside.admits(priced.total))
        {
            engine.check_bound(bound.min(bands[0].complete), priced.total);
            incumbent = Some(priced.found);
            outside.take_incumbent(priced.total, mode);
            if priced.first && mode.meets(priced.total, bound) && engine.shortcuts.take(Shortcut::Settle) {
                break;
            }
        }
        if more && (outside.limit.is_infinite() || (rounds > 1 && outside.limit == limit)) {
            continue;
        }
        let counted = |bands: &[Band<T>]| bands.iter().filter(|band| band.is_counted()).count();
        let before = counted(bands);
        bands.iter_mut().filter(|_| !more && !hurried).for_each(Band::be_patient);
        let open = prune(bands, (base, outside.limit), &mut engine.meter);
        // Telling counts apart raises the bound again.
        if !more && counted(bands) <= before {
            return Settled { incumbent, open: Some(open) };
        }
    }
    Settled { incumbent, open: None }
}

/// The routes through `graph` that may win, in tie order. They add up on `axis`, where the price is likely near
/// `guess`. If the caller `has_incumbent`, there may be none once the budget is spent.
pub(super) fn routes(
    engine: &mut Engine,
    graph: Graph<Step>,
    (axis, guess): (usize, f64),
    outside: &Outside,
    has_incumbent: bool,
) -> Vec<Route> {
    let thinnest =
        graph.edges.iter().map(|step| step.candidate.curves[axis].low()).fold(f64::INFINITY, f64::min);
    let mut bands = [Band::new(graph, outside.curves[axis].clone(), f64::INFINITY, thinnest, guess)];
    let (base, mut outside) = (outside.base + outside.curves[1 - axis].least(), outside.clone());
    let follow = |engine: &mut Engine, bands: &[Band<Step>], way: &Way, outside: &Outside| {
        let steps: Vec<_> = way.legs[0].edges.iter().map(|&edge| &bands[0].graph.edges[edge]).collect();
        let candidate = joined(engine, &steps.iter().map(|step| &step.candidate).collect::<Vec<_>>(), axis);
        let (total, steps) = (outside.total(&candidate), steps.iter().map(|step| (step.to, 0)).collect());
        let found = Route { source: 0, steps, candidate: Candidate { bound: total, ..candidate } };
        (!found.candidate.absent).then_some(Priced { total, first: true, found })
    };
    let Settled { incumbent, open } = settle(engine, &mut bands, base, &mut outside, follow);
    let ([band], mut routes) = (bands, Vec::new());
    if open.is_some() {
        let (bound, may_stop) = (base + band.entering(0), has_incumbent || incumbent.is_some());
        let gap = outside.limit - bound;
        if outside.exact && gap.is_finite() && gap > WIDE_GAP * bound.abs() && band.graph.end() > LONG_SWEEP {
            let hopeful = outside.under(bound + FIRST_TRY * gap);
            routes = sweep_band(engine, &band, (axis, base), &hopeful, may_stop);
        }
        if routes.is_empty() {
            routes = sweep_band(engine, &band, (axis, base), &outside, may_stop);
        }
    }
    if routes.is_empty() { incumbent.into_iter().collect() } else { routes }
}

fn sweep_band(
    engine: &mut Engine,
    band: &Band<Step>,
    (axis, base): (usize, f64),
    outside: &Outside,
    may_stop: bool,
) -> Vec<Route> {
    let (graph, end) = (&band.graph, band.graph.end());
    let firm = by_axis(axis, None, outside.curves[1 - axis].firm());
    let mut rest = vec![Bound::IMPOSSIBLE; end + 1];
    rest[end] = Bound::default();
    for at in (0..end).rev() {
        for step in &graph.edges[graph.from(at)] {
            let own = engine.bound_of(step.candidate.cost, step.candidate.curves.each_ref(), firm);
            rest[at] = rest[at].or(own.join(rest[step.to], Some(axis)));
        }
    }
    let best = band.best_price(0);
    let outsides = |at: usize| {
        if at == end {
            return (outside.clone(), None);
        }
        let (price, priced) = band.priced_rest(best, at);
        let room = Curve::linear(0.0, outside.curves[axis].high(), price);
        let curves = by_axis(axis, room, outside.curves[1 - axis].clone());
        let priced = Outside { curves, base: outside.base + priced, limit: outside.limit, exact: false };
        (outside.beside(&Candidate::of_bound(rest[at]), Some(axis), false), Some(priced))
    };
    let promising = |at, taken, so_far: &Candidate| {
        taken == 0 || outside.admits(base + band.continuing(at, taken, so_far.paid_on(axis)))
    };
    let sources: Vec<_> = Step::new(0, Candidate::nothing(Some(axis)), axis, outside).into_iter().collect();
    let mut routes =
        Sweep { graph, axis, may_stop }.run(engine, &sources, outsides, promising, |at| at == end);
    routes.retain(|route| !route.candidate.absent);
    routes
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
    /// The earlier source, then fewer steps, then longer early steps, then fewer children on the right in early
    /// steps, then their earlier candidates.
    fn tie_order(&self, mut a: Label, mut b: Label) -> Ordering {
        let first = (a.source, a.length).cmp(&(b.source, b.length));
        let [mut ends, mut rights, mut ranks] = [Ordering::Equal; 3];
        while first.is_eq() && a.previous != NONE {
            let (own, other) = (&self.graph.edges[a.step], &self.graph.edges[b.step]);
            ends = other.to.cmp(&own.to).then(ends);
            rights = own.right.cmp(&other.right).then(rights);
            ranks = a.step.cmp(&b.step).then(ranks);
            if a.previous == b.previous {
                break;
            }
            (a, b) = (self.all[a.previous as usize], self.all[b.previous as usize]);
        }
        first.then(ends).then(rights).then(ranks)
    }

    fn route(&self, label: Label, candidate: Candidate) -> Route {
        let back = std::iter::successors(Some(label), |label| self.all.get(label.previous as usize).copied());
        let steps = back.filter(|label| label.previous != NONE).map(|label| &self.graph.edges[label.step]);
        let mut steps: Vec<_> = steps.map(|step| (step.to, step.right)).collect();
        steps.reverse();
        Route { source: label.source, steps, candidate }
    }
}

/// Extends routes position by position, keeping at each those that no other beats.
pub(super) struct Sweep<'a> {
    pub graph: &'a Graph<Step>,
    pub axis: usize,
    /// It gives up once the budget is spent.
    pub may_stop: bool,
}

impl Sweep<'_> {
    /// `outsides` gives a position's outside and maybe a second to cut by. `promising` judges a route that has come
    /// to a position in so many steps. Returns the routes at each position `wanted`.
    pub fn run(
        &self,
        engine: &mut Engine,
        sources: &[Step],
        outsides: impl Fn(usize) -> (Outside, Option<Outside>),
        promising: impl Fn(usize, usize, &Candidate) -> bool,
        wanted: impl Fn(usize) -> bool,
    ) -> Vec<Route> {
        let Self { graph, axis, may_stop } = *self;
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
            } else if engine.must_stop(may_stop) {
                return Vec::new();
            }
            arrivals.sort_by(|&a, &b| labels.tie_order(a, b));
            let (outside, second) = outsides(at);
            engine.meter.spend(8);
            let mut frontier = Frontier::new(outside);
            for label in arrivals {
                let candidate = match candidates.get(label.previous as usize).and_then(Option::as_ref) {
                    None => sources[label.source].candidate.clone(),
                    Some(before) => {
                        let step = &graph.edges[label.step].candidate;
                        let trace = engine.traces.join(before.trace, step.trace);
                        Candidate { trace, ..before.join(step, Some(axis)) }
                    }
                };
                engine.meter.spend(5 + candidate.knots() / 2);
                let candidate =
                    Some(candidate).filter(|candidate| promising(at, label.length as usize, candidate));
                if let Some(candidate) =
                    second.iter().fold(candidate, |candidate, second| second.trim(candidate?))
                {
                    frontier.admit(engine, candidate, label);
                }
            }
            std::mem::take(&mut expiring[at]).into_iter().for_each(|label: usize| candidates[label] = None);

            for (candidate, label) in frontier.finish(engine) {
                if wanted(at) {
                    routes.push(labels.route(label, candidate.clone()));
                }
                let (previous, mut last) = (labels.all.len(), at);
                for step in graph.from(at) {
                    let to = graph.edges[step].to;
                    last = last.max(to);
                    arriving[to].push(Label {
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

//! The candidates of a FlowAround: a shortest path through three bands, each starting where the one before ends.
//!
//! Each band has a price of its own. As in a flow, the sketched lines mostly single out one way, and otherwise those
//! that are left are swept with their true curves, band by band.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::bands::{Around, LAST, MIDDLE};
use super::children::sketches;
use super::rows::{Target, as_line, first_row, rows};
use super::sketch::{Fit, SketchedLine};
use crate::dag::{Band, Edge, Graph, Way, fill, narrowed, relax};
use crate::geometry::Bands;
use crate::math::{Curve, DEAREST, FAR, SLACK, SLIVER, X, Y};
use crate::search::line::joined;
use crate::search::minimums::keeping_mins;
use crate::search::routes::{Priced, Route, Settled, Step, Sweep, settle};
use crate::search::subtree::{absence, candidates};
use crate::search::{Candidate, Engine, Frontier, Outside, Shortcut};
use crate::tree::{ItemId, Members, Pick};

/// The first search looks only under so many times the last loss, if the budget has this much work for each child.
const HOPE: f64 = 4.0;
const TWO_SEARCHES: u64 = 200;
/// So many lines for each child are searched first, as picked by so many rounds of prices.
const LIKELIEST: usize = 3;
const ROUGH_ROUNDS: usize = 3;
/// A band that is too low for its likeliest lines tries so many counts of them.
const MOST_SPILLS: usize = 8;

/// A way to fill the first bands: the steps in each, and the candidate of them all. Until the last band is filled,
/// that takes no height.
#[derive(Clone)]
struct Filling {
    steps: [Vec<(usize, usize)>; 3],
    at: usize,
    candidate: Candidate,
}

pub(in crate::search) fn around_candidates(
    engine: &mut Engine,
    item: ItemId,
    (members, hidden): (&Members, u32),
    inside: &Outside,
) -> Vec<Candidate> {
    let bands = engine.bands(item);
    let Some(start) = fixed_child(engine, item, &bands, inside) else { return Vec::new() };
    keeping_mins(engine, (inside, start.cost), |engine, inside| {
        candidates_after(engine, item, (members, hidden), start.clone(), inside)
    })
}

/// Those that `start` with that candidate of the fixed child.
fn candidates_after(
    engine: &mut Engine,
    item: ItemId,
    (members, hidden): (&Members, u32),
    start: Candidate,
    inside: &Outside,
) -> Vec<Candidate> {
    let (bands, shown) = (engine.bands(item), members.shown(hidden));
    let sketches = sketches(engine, item, X, (members, hidden), inside);
    let flow = sketches.flow(item, &shown, members, hidden);
    let (floor, around) =
        (inside.floor() + start.cost, |inside: &Outside| Around::new(&flow, bands, start.clone(), inside));
    let least =
        |found: &[Filling]| found.iter().map(|it| inside.total(&it.candidate)).fold(f64::INFINITY, f64::min);
    // Any limit spares the lines that are far too short for their children, and the loss seldom jumps by much.
    let may_fail = engine.meter.left() >= TWO_SEARCHES * flow.len() as u64;
    let last = engine.hint(item).loss.filter(|_| inside.exact && may_fail && !flow.children().roomy);
    let hope = last.map(|loss| inside.under(floor + HOPE * loss)).filter(|hope| hope.limit < inside.limit);
    let hoped = hope.filter(|_| engine.shortcuts.take(Shortcut::Likeliest)).and_then(|hope| {
        let found = around(&hope).fillings(engine, &hope);
        hope.admits(least(&found) + engine.tolerance(hope.limit)).then_some(found)
    });
    let mut found = hoped.unwrap_or_else(|| around(inside).fillings(engine, inside));
    if inside.exact && !found.is_empty() {
        engine.hint(item).loss = Some(least(&found) - floor).filter(|&loss| loss > 0.0);
    }
    if bands.before(Y) == 0.0 && bands.fixed[Y] == 0.0 {
        found.extend(around(inside).with_nothing_shown(engine));
    }
    let picks = |Filling { steps, candidate, .. }: Filling| {
        let ends = steps.each_ref().map(|steps| steps.iter().map(|step| step.0).collect::<Vec<_>>());
        let (right, mut picks): (Vec<_>, Vec<Pick>) =
            (steps[MIDDLE].iter().map(|step| step.1).collect(), Vec::new());
        Bands::picks(item, shown.len(), ends.each_ref().map(Vec::as_slice), &right, &mut picks);
        (picks, candidate)
    };
    let mut found: Vec<_> = found.into_iter().map(picks).collect();
    found.sort_by(|a, b| a.0.cmp(&b.0));
    let mut frontier = Frontier::new(inside.clone());
    for (picks, candidate) in found {
        frontier.extend(engine, &picks, 0.0, [candidate]);
    }
    frontier.candidates(engine)
}

/// The best arrangement of the fixed child, as what every filling starts with.
fn fixed_child(engine: &mut Engine, item: ItemId, bands: &Bands, inside: &Outside) -> Option<Candidate> {
    let curves = bands.fixed.map(|length| Curve::point(length, 0.0));
    let cell = Outside { curves, base: inside.floor(), limit: inside.limit, exact: true };
    let found = candidates(engine, engine.tree[item].children[0], false, &cell);
    let loss = |candidate: &Candidate| cell.total(candidate) - cell.base;
    let fixed = found.iter().min_by(|a, b| loss(a).total_cmp(&loss(b)))?;
    let across = Curve::flat(bands.end(X), FAR).clipped(inside.curves[X].low(), inside.curves[X].high());
    let start =
        Candidate { trace: fixed.trace, ..Candidate::new([across, Curve::point(0.0, 0.0)], loss(fixed)) };
    (!start.curves[X].is_empty() && bands.end(Y) <= inside.curves[Y].high() + SLACK).then_some(start)
}

impl Around<'_> {
    /// The fillings that may win.
    fn fillings(&self, engine: &mut Engine, inside: &Outside) -> Vec<Filling> {
        let base = inside.base + self.outsides[0].curves[X].least() + self.start.cost;
        let Some(mut bands) = self.sketched(engine, (base, inside.limit)) else { return Vec::new() };
        let mut inside = inside.clone();
        let price = |engine: &mut Engine, bands: &[Band<SketchedLine>], way: &Way, inside: &Outside| {
            let found = self.follow(engine, bands, way)?;
            Some(Priced {
                total: inside.total(&found.candidate),
                first: !self.flow.children().have_options(),
                found,
            })
        };
        // Telling counts apart takes long among many lines, so the likeliest go first. Mostly they prove the answer.
        let (mut first, mut settled) = (None, None);
        if let Some(mut few) = self.likeliest(engine, &mut bands, base, &inside) {
            let found = settle(engine, &mut few, base, &mut inside, price);
            match inside.limit <= few[0].complete {
                true => (bands, settled) = (few, Some(found)),
                false => first = found.incumbent,
            }
        }
        let Settled { incumbent, open } =
            settled.unwrap_or_else(|| settle(engine, &mut bands, base, &mut inside, price));
        let incumbent = incumbent.or(first);
        let Some(through) = open else { return incumbent.into_iter().collect() };
        let incumbent = incumbent.or_else(|| {
            let found =
                self.spilled(engine, &bands).filter(|it| inside.admits(inside.total(&it.candidate)))?;
            if inside.exact {
                inside.take_incumbent(inside.total(&found.candidate), engine.mode);
            }
            Some(found)
        });
        let mut fillings = Vec::new();
        // With lines left out for want of budget there is nothing to prove.
        if incumbent.is_none() || !engine.meter.stats.out_of_budget {
            fillings.push(self.unfilled());
            for (index, (band, through)) in bands.iter().zip(through).enumerate() {
                fillings = self.fill(engine, (index, band, &through), fillings, &inside);
            }
        }
        if fillings.is_empty() { incumbent.into_iter().collect() } else { fillings }
    }

    fn unfilled(&self) -> Filling {
        Filling { steps: Default::default(), at: 0, candidate: self.start.clone() }
    }

    /// The likeliest lines of `bands`, if they have many.
    fn likeliest(
        &self,
        engine: &mut Engine,
        bands: &mut [Band<SketchedLine>; 3],
        base: f64,
        inside: &Outside,
    ) -> Option<[Band<SketchedLine>; 3]> {
        let (mode, totals, few) = (engine.mode, (base, inside.limit), LIKELIEST * self.flow.len());
        let is_many = bands.iter().map(|band| band.graph.edges.len()).sum::<usize>() > 2 * few;
        // Roomy children tie in most lines, so none are likelier than others.
        (inside.exact && is_many && !self.flow.children().roomy && bands[0].complete == f64::INFINITY)
            .then_some(())?;
        fill(bands, true, &mut engine.meter);
        (!bands.iter().all(Band::is_counted)).then_some(())?;
        for _ in 0..ROUGH_ROUNDS {
            let round = relax(bands, totals, |total| mode.tolerance(total), &mut engine.meter)?;
            if !round.more {
                break;
            }
        }
        engine.shortcuts.take(Shortcut::Likeliest).then(|| narrowed(bands, totals, few, &mut engine.meter))
    }

    /// The line of the middle band that has these rows.
    fn two_rows(&self, engine: &mut Engine, left: &Candidate, right: &Candidate) -> Candidate {
        let offset = if right.absent { 0.0 } else { self.bands.end(X) + self.bands.gap[X] };
        let curves = [right.curves[X].clone().shifted(offset, 0.0), left.curves[Y].plus(&right.curves[Y])];
        let cost = left.cost + left.curves[X].loss_at(self.bands.before(X)) + right.cost;
        let (trace, absent) = (engine.traces.join(left.trace, right.trace), left.absent && right.absent);
        engine.meter.spend(4);
        Candidate { trace, absent, ..Candidate::new(curves, cost) }
    }

    /// The rows of a line of `band` that has the children in `line`, `right` of them right of the fixed child: the
    /// children of each, and what they must fit in.
    fn sides(&self, band: usize, line: Range<usize>, right: usize) -> Vec<(Range<usize>, Fit)> {
        let middle = line.end - right;
        match band {
            MIDDLE => vec![(line.start..middle, self.fits[1]), (middle..line.end, self.fits[2])],
            _ => vec![(line, self.whole(band))],
        }
    }

    /// `before` with `lines` in the next band, which also hold its candidate.
    fn closed(
        &self,
        band: usize,
        before: &Filling,
        steps: Vec<(usize, usize)>,
        lines: Candidate,
    ) -> Option<Filling> {
        let Candidate { curves: [across, down], cost, trace, .. } = lines;
        let (blank, wrap) = (down.high() == 0.0, self.flow.spacing.wrap);
        let (down, cost) = match band {
            LAST if steps.is_empty() => (Curve::flat(self.bands.end(Y), FAR), cost),
            // Lines that all show nothing belong in an earlier band.
            LAST if lines.absent => return None,
            LAST => (down.shifted(self.bands.end(Y), 0.0), cost - wrap),
            _ if blank && lines.absent => (Curve::point(0.0, 0.0), cost + down.least()),
            _ => (Curve::point(0.0, 0.0), cost + down.loss_at(self.room(band).high()) - wrap),
        };
        let candidate = Candidate { trace, ..Candidate::new([across, down], cost) };
        let mut filling = Filling {
            at: steps.last().map_or(before.at, |step| step.0),
            candidate,
            steps: before.steps.clone(),
        };
        filling.steps[band] = steps;
        cost.is_finite().then_some(filling)
    }

    /// The true curves of `way`.
    fn follow(&self, engine: &mut Engine, bands: &[Band<SketchedLine>], way: &Way) -> Option<Filling> {
        way.legs.iter().enumerate().try_fold(self.unfilled(), |before, (band, leg)| {
            let lines: Vec<_> = leg.edges.iter().map(|&edge| &bands[band].graph.edges[edge]).collect();
            self.followed(engine, (band, &lines), &before, leg.price)
        })
    }

    /// The likeliest lines of each band, less those that it has no height for. No price may give a way that fits.
    fn spilled(&self, engine: &mut Engine, bands: &[Band<SketchedLine>]) -> Option<Filling> {
        bands.iter().enumerate().try_fold(self.unfilled(), |before, (index, band)| {
            let path =
                band.first_leg(before.at, engine.tolerance(band.entering(before.at)), &mut engine.meter).1;
            let price = band.priced_rest(band.best_price(before.at), before.at).0;
            let lines: Vec<_> = path.iter().map(|&edge| &band.graph.edges[edge]).collect();
            // A sketch is as thin as any choice, so the choices at its price may be too thick.
            let thinnest = self.flow.children().have_options().then(|| DEAREST.sqrt());
            let may_end =
                |&count: &usize| band.may_exit(lines[..count].last().map_or(before.at, |line| line.to()));
            (0..=lines.len()).rev().filter(may_end).take(MOST_SPILLS).find_map(|count| {
                let mut prices = [price].into_iter().chain(thinnest);
                prices.find_map(|price| self.followed(engine, (index, &lines[..count]), &before, price))
            })
        })
    }

    /// `before` with `lines` in the next band, if they fit with the choices that are best at `price`.
    fn followed(
        &self,
        engine: &mut Engine,
        (band, lines): (usize, &[&SketchedLine]),
        before: &Filling,
        price: f64,
    ) -> Option<Filling> {
        let (mut parts, mut steps) =
            (vec![Candidate { absent: true, ..before.candidate.clone() }], Vec::new());
        for line in lines {
            let from = steps.last().map_or(before.at, |step: &(usize, usize)| step.0);
            let row = |(range, fit): (Range<usize>, Fit)| match range.is_empty() {
                true => Some(Candidate::nothing(None)),
                false => {
                    first_row(engine, self.flow, range, (fit, price.max(SLIVER)), (f64::NEG_INFINITY, 0.0))
                }
            };
            let sides = self.sides(band, from..line.to(), line.right as usize);
            let mut rows: Vec<_> = sides.into_iter().map(row).collect::<Option<_>>()?;
            let row =
                if let [left, right] = &rows[..] { self.two_rows(engine, left, right) } else { rows.pop()? };
            parts.push(as_line(row, self.flow.spacing, &self.outsides[band]));
            steps.push((line.to(), line.right as usize));
        }
        let all = joined(engine, &parts.iter().collect::<Vec<_>>(), Y);
        let fits = all.curves[Y].low() <= self.room(band).high() + SLACK;
        self.closed(band, before, steps, all).filter(|_| fits)
    }

    /// The true curves of the lines in the band at `index` whose bounds in `through` may win, unless the budget runs out.
    fn steps(
        &self,
        engine: &mut Engine,
        (index, band, through): (usize, &Band<SketchedLine>, &[f64]),
        inside: &Outside,
    ) -> Option<Graph<Step>> {
        let (lines, outside) = (&band.graph, self.outsides[index].under(inside.limit));
        let (mut graph, mut known) = (Graph::new(lines.end()), FxHashMap::default());
        for from in 0..lines.end() {
            let mut edges: Vec<_> = lines.from(from).filter(|&edge| inside.admits(through[edge])).collect();
            edges.dedup_by_key(|edge| lines.edges[*edge].to());
            let splits = |edge: usize| {
                let (line, slack) = (&lines.edges[edge], inside.limit - through[edge]);
                let rights =
                    if index == MIDDLE { self.splits(from..line.to(), line.fixed + slack) } else { vec![0] };
                rights
                    .into_iter()
                    .map(move |right| (line, right, if index == MIDDLE { f64::INFINITY } else { slack }))
            };
            for (line, right, slack) in edges.into_iter().flat_map(splits) {
                engine.meter.affords(0).then_some(())?;
                let most: SmallVec<_> =
                    band.prices().map(|price| (price, line.at_price(price).0 + slack)).collect();
                let ways = |(side, (range, fit)): (usize, (Range<usize>, Fit))| {
                    let find = || match range.is_empty() {
                        true => vec![Candidate::nothing(None)],
                        false => rows(
                            engine,
                            self.flow,
                            range.start,
                            &[Target { to: range.end, most: most.clone() }],
                            fit,
                            inside,
                        )
                        .concat(),
                    };
                    known.entry((side, range.clone())).or_insert_with(find).clone()
                };
                let mut sides: Vec<_> =
                    self.sides(index, from..line.to(), right).into_iter().enumerate().map(ways).collect();
                if let [lefts, rights] = &sides[..] {
                    let pairs = lefts.iter().flat_map(|left| rights.iter().map(move |right| (left, right)));
                    sides = vec![pairs.map(|(left, right)| self.two_rows(engine, left, right)).collect()];
                }
                for row in sides.into_iter().flatten() {
                    let step = Step::new(line.to(), as_line(row, self.flow.spacing, &outside), Y, &outside);
                    graph.edges.extend(step.map(|step| step.with_right(right)));
                }
            }
            graph.close_position();
        }
        Some(graph)
    }

    /// Fills one more band after each of `starts`. Both they and the result are in tie order.
    fn fill(
        &self,
        engine: &mut Engine,
        (index, band, through): (usize, &Band<SketchedLine>, &[f64]),
        starts: Vec<Filling>,
        inside: &Outside,
    ) -> Vec<Filling> {
        if starts.is_empty() || !engine.meter.affords(8 * through.len() as u64) {
            return Vec::new();
        }
        let Some(graph) = self.steps(engine, (index, band, through), inside) else { return Vec::new() };
        let best = band.best_price(starts[0].at);
        let across = &self.outsides[index].curves[X];
        let outside = |at: usize| {
            let (price, rest) = band.priced_rest(best, at);
            let curves = [across.clone(), Curve::linear(0.0, self.room(index).high(), price)];
            Outside {
                curves,
                base: inside.base + rest.min(band.entering(at)),
                limit: inside.limit,
                exact: false,
            }
        };
        let promising = |at, taken, so_far: &Candidate| {
            so_far.absent
                || inside.admits(inside.base + across.least() + band.continuing(at, taken, so_far.paid_on(Y)))
        };
        let source = |start: &'_ Filling| {
            Step::new(start.at, Candidate { absent: true, ..start.candidate.clone() }, Y, &outside(start.at))
        };
        let (starts, sources): (Vec<_>, Vec<_>) =
            starts.iter().filter_map(|start| Some((start, source(start)?))).unzip();
        let sweep = Sweep { graph: &graph, axis: Y, may_stop: true };
        let mut routes =
            sweep.run(engine, &sources, |at| (outside(at), None), promising, |at| band.may_exit(at));
        // Lines that can take no room seem to beat an empty band, but only they must fill it.
        if graph.edges.iter().any(|step| step.candidate.curves[Y].low() <= SLACK) {
            routes.retain(|route| !route.steps.is_empty());
            let empty = sources.iter().enumerate().filter(|(_, step)| band.may_exit(step.to));
            routes.extend(empty.map(|(source, it)| Route {
                source,
                steps: Vec::new(),
                candidate: it.candidate.clone(),
            }));
            routes.sort_by_key(|route| route.source);
        }
        let close = |route: Route| self.closed(index, starts[route.source], route.steps, route.candidate);
        let mut fillings: Vec<_> = routes.into_iter().filter_map(close).collect();
        fillings.sort_by_key(|filling| Reverse((filling.steps[0].last().map(|step| step.0), filling.at)));
        fillings
    }

    /// The way in which the last band has every child and shows none. Where another band has room, that does.
    fn with_nothing_shown(&self, engine: &mut Engine) -> Option<Filling> {
        let (count, mut candidate) = (self.flow.len(), self.start.clone());
        candidate.curves[Y] = Curve::flat(self.bands.end(Y), FAR);
        for &child in self.flow.items {
            let (cost, trace) = absence(engine, child)?;
            (candidate.cost, candidate.trace) =
                (candidate.cost + cost, engine.traces.join(candidate.trace, trace));
        }
        (count > 0).then(|| Filling {
            steps: [Vec::new(), Vec::new(), vec![(count, 0)]],
            at: count,
            candidate,
        })
    }
}

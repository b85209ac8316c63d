//! Where the lines of a flow end, when each child has a sketch.
//!
//! A scan at a good price leaves few lines, and mostly just one way through them. Curves are joined only for
//! what the sketches cannot settle.

use super::chain::{Graph, Step};

use super::Engine;
use super::flow::{Breaks, Flow};
use super::frontier::{Candidate, Outside};
use super::line::merged;
use super::outlook::{Band, Guess};
use super::scan::Scan;
use super::shortest::{Bracket, Path, Priced, Pricing, Table, balance};
use super::sketch::{Fit, SketchedLine, Spacing, runs};
use crate::geometry::{Block, Mode};
use crate::math::by_axis;

/// How often the range of a line's length is halved, at most, to tighten the bounds.
const HALVINGS: u32 = 14;
const ROUNDS: usize = 10;
/// The most lines that are kept at once, whatever the budget.
pub(super) const MOST_LINES: usize = 4_000_000;

/// How a search for breaks starts.
#[derive(Clone, Copy)]
struct Start {
    price: f64,
    halvings: u32,
    /// The total of a sketched way may serve as a limit, until that turns out too low.
    hopeful: bool,
}

/// What the scans came to.
struct Survey {
    scan: Scan,
    /// What the outside adds at the price of the scan.
    floor: f64,
    limit: f64,
    /// The way whose sketch set the limit.
    hope: Option<Vec<usize>>,
}

enum NoSurvey {
    Hopeless,
    OutOfBudget,
}

impl Flow<'_> {
    /// The least total of the lines that end at `ends` by their sketches, where `loose` is that total with
    /// each line at the length that suits it best.
    fn at_one_length(&self, ends: &[usize], loose: f64, outside: &Outside) -> f64 {
        let (Spacing { axis, gap, .. }, fit) = (self.spacing, Fit::new(self.spacing, outside));
        let along = &outside.curves[axis];
        if along.firm().is_some() {
            return loose;
        }
        let (mut shared, mut apart) = (along.clone().shifted(gap, 0.0), along.least());
        for run in runs(&self.sketches, ends) {
            (shared, apart) = (shared.plus(&run.curve()), apart + fit.along(&run));
        }
        loose + (shared.least() - apart).max(0.0)
    }

    /// The least total of the lines that end at `ends` by their sketches, and their price.
    fn sketched_total(&self, ends: &[usize], guess: f64, outside: &Outside) -> (f64, f64) {
        let lines = Fit::new(self.spacing, outside).lines(&self.sketches, ends);
        if lines.iter().any(|line| line.fixed() == f64::INFINITY) {
            return (f64::INFINITY, guess);
        }
        let own = balance(&lines, outside, 1 - self.spacing.axis, guess).own;
        own.map_or((f64::INFINITY, guess), |(price, total)| (self.at_one_length(ends, total, outside), price))
    }
}

impl Engine<'_, '_> {
    /// The ways to break `flow` that may win, in tie order.
    pub(super) fn breaks(&mut self, flow: &Flow<'_>, outside: &Outside) -> Vec<Breaks> {
        let (axis, across) = (flow.spacing.axis, 1 - flow.spacing.axis);
        let price = match outside.curves[axis].firm() {
            Some(_) => self.likely_price(flow.item, outside, across),
            None => outside.going_price(across),
        };
        self.breaks_from(flow, outside, Start { price, halvings: HALVINGS, hopeful: outside.exact })
    }

    fn breaks_from(&mut self, flow: &Flow<'_>, outside: &Outside, start: Start) -> Vec<Breaks> {
        let survey = match self.survey(flow, outside, start) {
            Ok(survey) => survey,
            Err(NoSurvey::Hopeless) => return Vec::new(),
            Err(NoSurvey::OutOfBudget) => return self.greedy_breaks(flow, outside),
        };
        let start = Start { price: survey.scan.price, ..start };
        let found =
            self.breaks_under(flow, &survey, &Outside { limit: survey.limit, ..outside.clone() }, start);
        let Some(ends) = survey.hope.filter(|_| found.is_empty()) else { return found };
        let candidate = self.broken_at(flow, &ends, start.price, outside);
        let limit = outside.limit.min(candidate.bound + self.tolerance(candidate.bound));
        let mut found =
            self.breaks_from(flow, &Outside { limit, ..outside.clone() }, Start { hopeful: false, ..start });
        if found.is_empty() && candidate.bound.is_finite() && candidate.bound <= limit {
            found.push((ends, candidate));
        }
        found
    }

    /// Scans at one price after another, until a better one would not rule out many more lines.
    fn survey(&mut self, flow: &Flow<'_>, outside: &Outside, start: Start) -> Result<Survey, NoSurvey> {
        if !outside.has_room(flow.spacing.wrap) {
            return Err(NoSurvey::Hopeless);
        }
        let (across, mut fit) = (1 - flow.spacing.axis, Fit::new(flow.spacing, outside));
        let (mut price, mut bracket) = (start.price, Bracket::default());
        let (mut limit, mut hope, mut best) = (outside.limit, None, None::<(f64, f64, Scan)>);
        // No price gives a bound above this.
        let mut ceiling = f64::INFINITY;
        for _ in 0..ROUNDS {
            let scan = Scan::new(&flow.sketches, fit, price, &mut self.meter).ok_or(NoSurvey::OutOfBudget)?;
            let floor = outside.floor_at(across, price);
            let bound = floor + scan.rest[0];
            if !(bound.is_finite() && bound <= limit) && hope.is_none() {
                return Err(NoSurvey::Hopeless);
            } else if !bound.is_finite() {
                break;
            }
            let ends = scan.ends(0);
            let lines = fit.lines(&flow.sketches, &ends);
            let balance = balance(&lines, outside, across, price);
            if let Some((own, total)) = balance.own.filter(|own| own.1 < ceiling) {
                ceiling = total;
                if fit.shortest == fit.longest {
                    self.hint(flow.item).price = own;
                }
            }
            if let Some((_, total)) = balance.own.filter(|own| start.hopeful && own.1 < limit) {
                let total = flow.at_one_length(&ends, total, outside);
                if total + self.tolerance(total) < limit {
                    (limit, hope) = (total + self.tolerance(total), Some(ends));
                    fit.allowance = limit - outside.floor();
                }
            }
            let better = best.take().filter(|best| best.0 > bound).unwrap_or((bound, floor, scan));
            let least = best.insert(better).0;
            // Few other lines come within the loss of a usual one.
            let usual = lines.iter().map(SketchedLine::fixed).sum::<f64>() / lines.len() as f64;
            let gap = if limit.is_finite() { limit - least } else { 0.0 };
            let enough = if ceiling <= limit { (0.5 * gap).max(2.0 * usual) } else { 0.0 };
            let next = bracket.next((price, bound), &balance, least + enough.max(0.2 * gap));
            // Lines of very different lengths fit well at any price, so halving does more than a better one.
            let loose = start.halvings > 0 && fit.longest > 2.0 * fit.shortest + 8.0 && limit.is_finite();
            let Some(next) = next.filter(|_| ceiling - least > enough && !loose) else { break };
            price = next;
        }
        let (_, floor, scan) = best.ok_or(NoSurvey::Hopeless)?;
        Ok(Survey { scan, floor, limit, hope })
    }

    fn breaks_under(
        &mut self,
        flow: &Flow<'_>,
        survey: &Survey,
        outside: &Outside,
        start: Start,
    ) -> Vec<Breaks> {
        let (Survey { scan, floor, limit, .. }, axis) = (survey, flow.spacing.axis);
        let (count, ends, bound) = (flow.children.len(), scan.ends(0), floor + scan.rest[0]);
        // Where the lines of the best path agree on a length, it is not its range that leaves many others.
        let disagree = outside.exact && flow.at_one_length(&ends, 0.0, outside) > 0.1 * (limit - bound);
        let (narrow, crowd) =
            if disagree { (0.25, ends.len() + ends.len() / 8 + 4) } else { (4.0, 64.max(4 * ends.len())) };
        let halves = self.halves(flow, outside, narrow).filter(|_| start.halvings > 0);
        let left = (self.meter.until.saturating_sub(self.meter.stats.work) as usize).clamp(count, MOST_LINES);
        let hasty = halves.filter(|_| *limit > bound + 2.0 * self.tolerance(bound));
        let most = if hasty.is_some() { crowd } else { left };
        let fit = Fit::new(flow.spacing, outside);
        let Some(lines) = scan.lines_under(&flow.sketches, fit, (limit - floor, most), &mut self.meter)
        else {
            if let Some(halves) = hasty {
                return self.breaks_in(halves, flow, outside, start);
            }
            self.meter.affords(u64::MAX);
            return self.greedy_breaks(flow, outside);
        };
        let alone =
            lines.steps.len() == ends.len() && lines.steps.iter().map(Priced::to).eq(ends.iter().copied());
        if alone && outside.exact {
            return self.broken_under_limit(flow, ends, start.price, outside).into_iter().collect();
        }

        let ends_of = |path: &Path| path.steps.iter().map(|&step| lines.steps[step].to()).collect::<Vec<_>>();
        let follow = |engine: &mut Self, path: &Path, price| {
            engine.broken_under_limit(flow, ends_of(path), price, outside).map(|breaks| breaks.1)
        };
        let sources = [SketchedLine::default()];
        let (table, limit) = match self.seek_price(&lines, &sources, (1 - axis, start.price), outside, follow)
        {
            Pricing::Hopeless => return Vec::new(),
            Pricing::Settled(path, candidate) => return vec![(ends_of(&path), candidate)],
            Pricing::Open { table, limit } => (table, limit),
        };
        let mut outside = Outside { limit, ..outside.clone() };
        let through = table.through(&lines, &sources);
        if let Some(halves) =
            halves.filter(|_| through.iter().filter(|&&total| total <= limit).count() > crowd)
        {
            return self.breaks_in(halves, flow, &outside, start);
        }
        let mut found = Vec::new();
        if outside.exact && self.each_way(flow, &lines, table.price, &mut outside, &mut found) {
            return found;
        }
        let routes = self.breaks_by_curves(flow, &lines, (&table, through), &outside);
        if routes.is_empty() { found } else { routes }
    }

    /// The two halves of the lengths that the lines may have, the longer first, unless they are `narrow`.
    fn halves(&mut self, flow: &Flow<'_>, outside: &Outside, narrow: f64) -> Option<[(f64, f64); 2]> {
        let along = &outside.curves[flow.spacing.axis];
        let (low, high) = (along.low(), along.high());
        if high - low <= narrow {
            return None;
        }
        let longest = high.min(flow.sketches.iter().map(|sketch| sketch.shrink.preferred).sum());
        let middle = f64::midpoint(low, longest);
        (longest - low > narrow && self.meter.affords(flow.children.len() as u64))
            .then_some([(middle, high), (low, middle)])
    }

    fn breaks_in(
        &mut self,
        halves: [(f64, f64); 2],
        flow: &Flow<'_>,
        outside: &Outside,
        start: Start,
    ) -> Vec<Breaks> {
        let (axis, mut half, mut found) = (flow.spacing.axis, outside.clone(), Vec::new());
        for (low, high) in halves {
            half.curves[axis] = outside.curves[axis].clipped(low, high);
            found.extend(self.breaks_from(flow, &half, Start { halvings: start.halvings - 1, ..start }));
            for (_, candidate) in found.iter().filter(|_| outside.exact) {
                half.limit = half.limit.min(candidate.bound + self.tolerance(candidate.bound));
            }
        }
        in_tie_order(&mut found);
        found
    }

    /// Tries each way through `lines` that may win, and lowers the limit to match. Returns whether they were
    /// few enough for that.
    fn each_way(
        &mut self,
        flow: &Flow<'_>,
        lines: &Graph<SketchedLine>,
        price: f64,
        outside: &mut Outside,
        found: &mut Vec<Breaks>,
    ) -> bool {
        let (axis, room) = (flow.spacing.axis, outside.curves[1 - flow.spacing.axis].clone());
        let mut bands = [Band {
            lines,
            open: true,
            room,
            refund: 0.0,
            blank: f64::INFINITY,
            guess: Guess::of_price(price),
        }];
        let base = outside.base + outside.curves[axis].least();
        let complete = self.each_filling(&mut bands, base, outside.limit, &mut |engine, lines| {
            let ends: Vec<_> = lines[0].iter().map(Priced::to).collect();
            if found.iter().all(|known| known.0 != ends)
                && let Some(breaks) = engine.broken_under_limit(flow, ends, price, outside)
            {
                outside.limit = outside.limit.min(breaks.1.bound + engine.tolerance(breaks.1.bound));
                found.push(breaks);
            }
            outside.limit
        });
        in_tie_order(found);
        complete
    }

    /// Follows routes through the true curves of the lines whose total `through` them is under the limit.
    fn breaks_by_curves(
        &mut self,
        flow: &Flow<'_>,
        lines: &Graph<SketchedLine>,
        (table, mut through): (&Table, Vec<f64>),
        outside: &Outside,
    ) -> Vec<Breaks> {
        let (across, mut cutoff) = (1 - flow.spacing.axis, outside.limit.min(f64::MAX));
        let mut useful: Vec<_> = through.iter().copied().filter(|&total| total <= cutoff).collect();
        let allowed = self.width().saturating_mul(table.path.steps.len() + 4);
        if useful.len() > allowed {
            let first_dropped = *useful.select_nth_unstable_by(allowed, f64::total_cmp).1;
            self.beam.dropped = self.beam.dropped.min(first_dropped);
            cutoff = first_dropped.next_down();
        }
        table.path.steps.iter().for_each(|&step| through[step] = cutoff);
        let mut graph = Graph::with_positions(lines.end());
        for from in 0..lines.end() {
            for to in
                lines.from(from).filter(|&step| through[step] <= cutoff).map(|step| lines.steps[step].to())
            {
                let line = self.fixed_line(flow, from..to, outside);
                graph.steps.extend(Step::new(to, line, across, outside));
            }
            graph.close_position();
        }
        self.follow_routes(&graph, (across, table.price), outside)
    }

    /// One line of children that have one candidate each, as a step.
    fn fixed_line(&mut self, flow: &Flow<'_>, range: std::ops::Range<usize>, outside: &Outside) -> Candidate {
        let Spacing { axis, gap, wrap } = flow.spacing;
        self.meter.spend(2 * range.len() as u64);
        let line = if flow.lists.is_empty() {
            let blocks = flow.children[range].iter().filter_map(|&child| self.known_block(child));
            merged(&blocks.collect::<Vec<&Block>>(), Some(axis), gap)
        } else {
            self.joined(&flow.lists[range].iter().flatten().collect::<Vec<_>>(), axis)
        };
        let mut line = line.longer(axis, -gap).longer(1 - axis, gap);
        line.curves[axis] =
            line.curves[axis].clipped(outside.curves[axis].low(), outside.curves[axis].high());
        Candidate { cost: line.cost + wrap, ..line }
    }

    pub(super) fn broken_under_limit(
        &mut self,
        flow: &Flow<'_>,
        ends: Vec<usize>,
        price: f64,
        outside: &Outside,
    ) -> Option<Breaks> {
        let (total, price) = flow.sketched_total(&ends, price, outside);
        self.meter.spend(flow.children.len() as u64 / 8);
        let candidate = (total.is_finite() && total <= outside.limit)
            .then(|| self.broken_at(flow, &ends, price, outside))?;
        (candidate.bound.is_finite() && candidate.bound <= outside.limit).then_some((ends, candidate))
    }

    /// The candidate of the lines that end at `ends`, with its total as its bound. Their thickness is likely
    /// to have `price`.
    pub(super) fn broken_at(
        &mut self,
        flow: &Flow<'_>,
        ends: &[usize],
        price: f64,
        outside: &Outside,
    ) -> Candidate {
        let Spacing { axis, gap, wrap } = flow.spacing;
        let plain = outside.exact && flow.lists.is_empty() && self.mode == Mode::Strict;
        let block = plain.then(|| self.fixed_flow(flow.item, axis, flow.children, ends));
        let candidate = match block.as_ref().and_then(|block| Some((block.cost, block.spans()?))) {
            Some((cost, spans)) => {
                let room = outside.curves[1 - axis].clone().shifted(-gap, 0.0);
                let across = spans[1 - axis].meet(&room, -price).shifted(gap, 0.0);
                Candidate::new(
                    by_axis(axis, spans[axis].meet(&outside.curves[axis], 0.0), across),
                    cost + wrap,
                )
            }
            None => {
                let starts = [0].into_iter().chain(ends.iter().copied());
                let lines: Vec<Candidate> =
                    starts.zip(ends).map(|(from, &to)| self.fixed_line(flow, from..to, outside)).collect();
                self.joined(&lines.iter().collect::<Vec<_>>(), 1 - axis)
            }
        };
        Candidate { bound: outside.total(&candidate), ..candidate }
    }
}

fn in_tie_order(found: &mut [Breaks]) {
    found.sort_by(|a, b| a.0.len().cmp(&b.0.len()).then_with(|| b.0.cmp(&a.0)));
}

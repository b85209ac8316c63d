//! Breaks lines by a shortest path, with a price on their thickness.
//!
//! Each step works on what the one before has left:
//!
//! 1. [`survey`] scans all lines at a few prices, without storing any. That gives a bound, and a good way.
//! 2. The lines on paths between the two become a graph, and [`ways_through`] bounds each count of lines apart.
//!    Mostly one way then meets the bound, and is the answer.
//! 3. If not, the lines that are still left get their true curves, and a sweep goes through them.
//!
//! Lines that may have many lengths bound loosely, since each takes the one that suits it. So where too many are
//! left, `lengths` goes on with each half of their range.

use super::area::least_length;
use super::children::Flow;
use super::lines::{plain_lines, runs};
use super::rows::{chosen_lines, fixed_lines};
use super::scan::Scan;
use super::sketch::{Fit, SketchedLine};
use super::survey::{NoSurvey, Start, Survey, disagreement, survey};
use super::ways::ways_through;
use super::{Breaks, first_fit, lengths, likely_price};
use crate::dag::{Balance, Edge, Graph};
use crate::math::{FAR, SLACK};
use crate::search::{Engine, Outside, Shortcut};

/// A range of lengths is not halved below `WIDE` pixels, or below `NARROW` if the best lines disagree on a length by
/// this share of the gap.
const WIDE: f64 = 4.0;
const NARROW: f64 = 0.25;
const DISAGREEMENT: f64 = 0.1;
/// Halving is quicker than curves for more lines than this, and than so many times those of one way.
pub(super) const CROWD: (usize, usize) = (64, 4);
/// The most lines that are kept at once, whatever the budget.
pub(super) const MOST_LINES: usize = 2_000_000;

/// More lines are left than are worth their curves, so the range of their lengths is to be halved.
pub(super) struct Crowded {
    pub halves: [(f64, f64); 2],
    pub bound: f64,
    /// Where the lines of the shortest path end, and its price.
    pub ends: Vec<usize>,
    pub price: f64,
    /// Ways that were found meanwhile.
    pub incumbents: Vec<Breaks>,
}

/// The ways to break `flow` that may win, in tie order.
pub(super) fn breaks(engine: &mut Engine, flow: &Flow, outside: &Outside) -> Vec<Breaks> {
    let (axis, across) = (flow.spacing.axis, 1 - flow.spacing.axis);
    if !outside.has_room(flow.spacing.wrap) || !may_fit(engine, flow, Fit::new(flow.spacing, outside)) {
        return Vec::new();
    }
    let price = match outside.curves[axis].firm() {
        Some(_) => likely_price(engine, flow.item, across, outside),
        None => outside.going_price(across),
    };
    if !engine.shortcuts.take(Shortcut::Scan) {
        let lines = Scan::blind(flow.len()).lines_under(
            flow.children(),
            Fit::new(flow.spacing, outside),
            (f64::INFINITY, MOST_LINES),
            &mut engine.meter,
        );
        return lines
            .and_then(|lines| ways_through(engine, flow, lines, price, outside, usize::MAX).ok())
            .unwrap_or_default();
    }
    let (start, mut outside) = (Start { price, may_halve: true, hopeful: outside.exact }, outside.clone());
    if outside.curves[axis].firm().is_none() && outside.limit.is_finite() {
        outside.curves[axis] = outside.curves[axis].clipped(least_length(engine, flow, &outside), FAR);
    }
    breaks_from(engine, flow, &outside, start)
        .unwrap_or_else(|crowded| lengths::breaks(engine, flow, &outside, crowded))
}

/// Whether the lines can be thin enough in all. No price would show that they cannot.
fn may_fit(engine: &mut Engine, flow: &Flow, fit: Fit) -> bool {
    let mins = flow.bounds.iter().map(|child| child.shrink.min);
    let ends = crate::math::first_fit(mins, fit.longest);
    engine.meter.spend(flow.len() as u64 / 8);
    if runs(&flow.bounds, &ends).map(|line| line.across().min).sum::<f64>() <= fit.room + SLACK {
        return true;
    } else if ends.len() as f64 * flow.children().thinnest().min > fit.room + SLACK {
        return false;
    } else if !engine.meter.affords((flow.len() * flow.len() / ends.len() / 16) as u64) {
        return true;
    }
    let mut least = vec![0.0; flow.len() + 1];
    for from in (0..flow.len()).rev() {
        let (mut used, mut thickness, mut best) = (0.0, 0.0f64, f64::INFINITY);
        for (child, rest) in flow.bounds[from..].iter().zip(&least[from + 1..]) {
            (used, thickness) = (used + child.shrink.min, thickness.max(child.across().min));
            if used > fit.longest + SLACK {
                break;
            }
            best = best.min(thickness + rest);
        }
        least[from] = best;
    }
    engine.meter.spend((flow.len() * flow.len() / ends.len() / 16) as u64);
    least[0] <= fit.room + SLACK
}

/// The ways to break `flow` that may win, in tie order, unless the range of its lengths is too wide for that.
pub(super) fn breaks_from(
    engine: &mut Engine,
    flow: &Flow,
    outside: &Outside,
    start: Start,
) -> Result<Vec<Breaks>, Crowded> {
    if !outside.has_room(flow.spacing.wrap) {
        return Ok(Vec::new());
    }
    let survey = match survey(engine, flow, outside, Fit::new(flow.spacing, outside), start) {
        Ok(survey) => survey,
        Err(NoSurvey::Hopeless(_)) => return Ok(Vec::new()),
        Err(NoSurvey::OutOfBudget) => return Ok(first_fit::spent(engine, flow, start.price, outside)),
    };
    let start = Start { price: survey.scan.price, hopeful: false, ..start };
    let hoped = |engine: &mut Engine| {
        let (lines, price) = survey.hope.as_ref()?;
        let found = chosen_lines(engine, flow, lines, (*price, 0.0), outside)?;
        outside.admits(found.bound).then(|| (lines.iter().map(Edge::to).collect(), found))
    };
    let found = match breaks_under(engine, flow, &survey, &outside.under(survey.limit), start.may_halve) {
        Ok(found) => found,
        Err(mut crowded) => {
            if crowded.incumbents.is_empty() {
                crowded.incumbents.extend(hoped(engine));
            }
            return Err(crowded);
        }
    };
    let finished = found.is_some();
    let known = match found {
        None if survey.hope.is_none() => return Ok(first_fit::spent(engine, flow, start.price, outside)),
        Some(found) if survey.hope.is_none() => return Ok(found),
        Some(found) if !found.is_empty() => found,
        _ => hoped(engine).into_iter().collect(),
    };
    // A sketch may be too low, if only by less than a tie. Its limit has then cut off ways that may win.
    let limit = limit_after(engine, &known, outside.limit);
    if !known.is_empty() && (limit <= survey.limit || !finished || !engine.meter.affords(0)) {
        return Ok(known);
    }
    match breaks_from(engine, flow, &outside.under(limit), start) {
        Ok(mut again) => {
            again.retain(|way| way.1.bound <= limit);
            Ok(if again.is_empty() { known } else { again })
        }
        Err(mut crowded) => {
            crowded.incumbents.extend(known);
            Err(crowded)
        }
    }
}

/// The limit for an exact outside, once `ways` are known.
pub(super) fn limit_after(engine: &Engine, ways: &[Breaks], limit: f64) -> f64 {
    ways.iter().map(|way| way.1.bound + engine.tolerance(way.1.bound)).fold(limit, f64::min)
}

/// The ways under the limit of `outside`, or `None` if the budget has no room for their lines.
fn breaks_under(
    engine: &mut Engine,
    flow: &Flow,
    survey: &Survey,
    outside: &Outside,
    may_halve: bool,
) -> Result<Option<Vec<Breaks>>, Crowded> {
    let Survey { scan, floor, limit, .. } = survey;
    let (ends, bound, price) = (scan.ends(0), survey.bound(), scan.price);
    // Where the lines of the best path agree on a length, it is not its range that leaves many others.
    let disagree = outside.exact
        && disagreement(&mut engine.meter, flow, &ends, outside) > DISAGREEMENT * (limit - bound);
    let (narrow, crowd) = if disagree {
        (NARROW, ends.len() + ends.len() / 8 + 4)
    } else {
        (WIDE, CROWD.0.max(CROWD.1 * ends.len()))
    };
    let halves = may_halve.then(|| halves(engine, flow, outside, narrow)).flatten();
    let hasty = halves.filter(|_| *limit > bound + 2.0 * engine.tolerance(bound));
    let most = if hasty.is_some() {
        crowd
    } else {
        (engine.meter.left() as usize / 2).clamp(4 * flow.len(), MOST_LINES)
    };
    let fit = Fit::new(flow.spacing, outside);
    let Some(lines) = scan.lines_under(flow.children(), fit, (limit - floor, most), &mut engine.meter) else {
        engine.meter.affords(if hasty.is_some() { 0 } else { u64::MAX });
        return hasty
            .map_or(Ok(None), |halves| Err(Crowded { halves, bound, ends, price, incumbents: Vec::new() }));
    };
    match (ways_among(engine, flow, lines, price, outside, halves.map_or(usize::MAX, |_| crowd)), halves) {
        (Err(incumbents), Some(halves)) => Err(Crowded { halves, bound, ends, price, incumbents }),
        (Ok(found) | Err(found), _) => Ok(Some(found)),
    }
}

/// As [`ways_through`]. Mostly the lines are those of just one way.
pub(super) fn ways_among(
    engine: &mut Engine,
    flow: &Flow,
    lines: Graph<SketchedLine>,
    price: f64,
    outside: &Outside,
    crowd: usize,
) -> Result<Vec<Breaks>, Vec<Breaks>> {
    let next = |&at: &usize| if let [only] = &lines.edges[lines.from(at)] { Some(only.to()) } else { None };
    let ends: Vec<_> = std::iter::successors(Some(0), next).skip(1).collect();
    if outside.exact && flow.is_fixed() && ends.last() == Some(&flow.len()) {
        return Ok(fixed_under_limit(engine, flow, ends, price, outside).into_iter().collect());
    }
    ways_through(engine, flow, lines, price, outside, crowd)
}

/// The two halves of the lengths that the lines may have, the longer first, unless they are `narrow`.
fn halves(engine: &mut Engine, flow: &Flow, outside: &Outside, narrow: f64) -> Option<[(f64, f64); 2]> {
    let along = &outside.curves[flow.spacing.axis];
    let (low, high) = (along.low(), along.high());
    if high - low <= narrow {
        return None;
    }
    let longest = high.min(flow.bounds.iter().map(|sketch| sketch.shrink.preferred).sum());
    let middle = f64::midpoint(low, longest);
    let halves = longest - low > narrow && engine.meter.affords(flow.len() as u64);
    (halves && engine.shortcuts.take(Shortcut::Halve)).then_some([(middle, high), (low, middle)])
}

/// The lines of children without choices that end at `ends`, if they come in under the limit.
pub(super) fn fixed_under_limit(
    engine: &mut Engine,
    flow: &Flow,
    ends: Vec<usize>,
    guess: f64,
    outside: &Outside,
) -> Option<Breaks> {
    let (axis, lines) =
        (flow.spacing.axis, plain_lines(&flow.bounds, &ends, Fit::new(flow.spacing, outside)));
    engine.meter.spend(flow.len() as u64 / 8);
    lines.iter().all(|line| line.fixed.is_finite()).then_some(())?;
    let (price, loss) = Balance::new(&lines, &outside.curves[1 - axis], guess).own?;
    let bound = outside.base
        + outside.curves[axis].least()
        + loss
        + disagreement(&mut engine.meter, flow, &ends, outside);
    let candidate = outside.admits(bound).then(|| fixed_lines(engine, flow, &ends, price, outside))?;
    engine.check_bound(bound, candidate.bound);
    outside.admits(candidate.bound).then_some((ends, candidate))
}

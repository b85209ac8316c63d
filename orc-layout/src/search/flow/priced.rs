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
//! left, the range of lengths is halved, and each half starts again.

use super::children::Flow;
use super::lines::{plain_lines, runs};
use super::rows::{chosen_lines, fixed_lines};
use super::scan::Scan;
use super::sketch::{Fit, SketchedLine, Spacing};
use super::ways::{Crowded, ways_through};
use super::{Breaks, first_fit, in_tie_order, likely_price};
use crate::budget::Meter;
use crate::dag::{Balance, Bracket, Edge, Tangent};
use crate::math::{Curve, SLACK};
use crate::search::{Engine, Outside, Shortcut};

/// How often the range of a line's length is halved, at most.
const HALVINGS: u32 = 14;
/// The most scans of one survey.
const ROUNDS: usize = 10;
/// A further scan must promise this share of the gap between the bound and the limit. With a way in hand, it must
/// promise this share, and the loss of so many usual lines.
const LEAST_GAIN: f64 = 0.2;
const ENOUGH: (f64, f64) = (0.5, 2.0);
/// A range of lengths is not halved below `WIDE` pixels, or below `NARROW` if the best lines disagree on a length by
/// this share of the gap.
const WIDE: f64 = 4.0;
const NARROW: f64 = 0.25;
const DISAGREEMENT: f64 = 0.1;
/// Halving is quicker than curves for more lines than this, and than so many times those of one way.
const CROWD: (usize, usize) = (64, 4);
/// A sketched total is taken as a limit with so many ties to spare, so that rounding does not cut one off.
const HOPE: f64 = 1.5;
/// The most lines that are kept at once, whatever the budget.
pub(super) const MOST_LINES: usize = 2_000_000;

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
    /// The lines whose sketch set the limit, and their price.
    hope: Option<(Vec<SketchedLine>, f64)>,
}

enum NoSurvey {
    Hopeless,
    OutOfBudget,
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
    breaks_from(engine, flow, outside, Start { price, halvings: HALVINGS, hopeful: outside.exact })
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

fn breaks_from(engine: &mut Engine, flow: &Flow, outside: &Outside, start: Start) -> Vec<Breaks> {
    let survey = match survey(engine, flow, outside, start) {
        Ok(survey) => survey,
        Err(NoSurvey::Hopeless) => return Vec::new(),
        Err(NoSurvey::OutOfBudget) => return first_fit::spent(engine, flow, start.price, outside),
    };
    let start = Start { price: survey.scan.price, ..start };
    let found =
        breaks_under(engine, flow, &survey, &Outside { limit: survey.limit, ..outside.clone() }, start);
    // A sketch may be low by less than a tie, and its limit then cuts off ways that tie with the one found.
    let least = found.iter().flatten().map(|way| way.1.bound).fold(f64::INFINITY, f64::min);
    let tied = outside.limit.min(least + engine.tolerance(least));
    if survey.hope.is_some() && least.is_finite() && tied > survey.limit && engine.meter.affords(0) {
        let again = breaks_from(
            engine,
            flow,
            &Outside { limit: tied, ..outside.clone() },
            Start { hopeful: false, ..start },
        );
        return if again.is_empty() { found.unwrap_or_default() } else { again };
    }
    let Some((lines, price)) = survey.hope.filter(|_| found.as_ref().is_none_or(Vec::is_empty)) else {
        return found.unwrap_or_else(|| first_fit::spent(engine, flow, start.price, outside));
    };
    let incumbent =
        chosen_lines(engine, flow, &lines, (price, 0.0), outside).filter(|found| outside.admits(found.bound));
    let limit = incumbent
        .as_ref()
        .map_or(outside.limit, |found| outside.limit.min(found.bound + engine.tolerance(found.bound)));
    let mut found = match incumbent.is_none() || (found.is_some() && engine.meter.affords(0)) {
        true => breaks_from(
            engine,
            flow,
            &Outside { limit, ..outside.clone() },
            Start { hopeful: false, ..start },
        ),
        false => Vec::new(),
    };
    found.retain(|way| way.1.bound <= limit);
    if found.is_empty() {
        found.extend(incumbent.map(|found| (lines.iter().map(Edge::to).collect(), found)));
    }
    found
}

/// How much more the lines that end at `ends` lose at one length, by their sketches, than each at its best.
fn disagreement(meter: &mut Meter, flow: &Flow, ends: &[usize], outside: &Outside) -> f64 {
    let (Spacing { axis, gap, .. }, fit) = (flow.spacing, Fit::new(flow.spacing, outside));
    let along = &outside.curves[axis];
    if along.firm().is_some() {
        return 0.0;
    }
    let runs: Vec<_> = runs(&flow.bounds, ends).collect();
    let apart = along.least() + runs.iter().map(|run| fit.along(run)).sum::<f64>();
    let along = along.clone().shifted(gap, 0.0);
    let shared =
        Curve::fold(&runs, &|run| run.curve().clipped(along.low(), along.high()), Curve::plus).plus(&along);
    meter.spend((flow.len() / 16 + ends.len()) as u64);
    (shared.least() - apart).max(0.0)
}

/// Scans at one price after another, until a better one would not rule out many more lines.
fn survey(engine: &mut Engine, flow: &Flow, outside: &Outside, start: Start) -> Result<Survey, NoSurvey> {
    if !outside.has_room(flow.spacing.wrap) {
        return Err(NoSurvey::Hopeless);
    }
    let (axis, mut fit) = (flow.spacing.axis, Fit::new(flow.spacing, outside));
    let (room, base) = (&outside.curves[1 - axis], outside.base + outside.curves[axis].least());
    let (mut price, mut bracket) = (start.price, Bracket::default());
    let (mut limit, mut hope, mut best) = (outside.limit, None, None::<(f64, f64, Scan)>);
    // No price gives a bound above this.
    let mut ceiling = f64::INFINITY;
    for _ in 0..ROUNDS {
        let Some(scan) = Scan::new(flow.children(), fit, price, &mut engine.meter) else {
            if hope.is_some() { break } else { return Err(NoSurvey::OutOfBudget) }
        };
        let floor = base + room.paid(-price);
        let bound = floor + scan.rest[0];
        if !(bound.is_finite() && bound <= limit) && hope.is_none() {
            return Err(NoSurvey::Hopeless);
        } else if !bound.is_finite() {
            break;
        }
        let lines = scan.lines(flow.children(), fit, 0);
        let Balance { excess, own } = Balance::new(&lines, room, price);
        // Few other lines come within the loss of a usual one.
        let usual = lines.iter().map(|line| line.fixed).sum::<f64>() / lines.len() as f64;
        if let Some((own, total)) = own.map(|own| (own.0, base + own.1)) {
            if total < ceiling && fit.shortest == fit.longest {
                engine.hint(flow.item).price = own;
            }
            ceiling = ceiling.min(total);
            let hoped = (start.hopeful && total < limit)
                .then(|| total + disagreement(&mut engine.meter, flow, &scan.ends(0), outside));
            if let Some(hoped) =
                hoped.map(|total| total + HOPE * engine.tolerance(total)).filter(|&hoped| hoped < limit)
            {
                // Choices that were made for one price may not suit another.
                (limit, hope) =
                    (hoped, Some((lines, if flow.children().have_options() { price } else { own })));
                fit.allowance = limit - outside.floor();
            }
        }
        let better = best.take().filter(|best| best.0 > bound).unwrap_or((bound, floor, scan));
        let least = best.insert(better).0;
        let gap = if limit.is_finite() { limit - least } else { 0.0 };
        let enough = if ceiling <= limit { (ENOUGH.0 * gap).max(ENOUGH.1 * usual) } else { 0.0 };
        let next = bracket.next(
            Tangent { price, bound, excess },
            own.map(|own| own.0),
            least + enough.max(LEAST_GAIN * gap),
        );
        // Lines of very different lengths fit well at any price, so halving does more than a better one.
        let loose = start.halvings > 0 && fit.longest > 2.0 * (fit.shortest + WIDE) && limit.is_finite();
        let Some(next) = next.filter(|_| ceiling - least > enough && !loose) else { break };
        price = next;
    }
    let (_, floor, scan) = best.ok_or(NoSurvey::Hopeless)?;
    Ok(Survey { scan, floor, limit, hope })
}

/// The ways under the limit of `outside`, or `None` if the budget has no room for their lines.
fn breaks_under(
    engine: &mut Engine,
    flow: &Flow,
    survey: &Survey,
    outside: &Outside,
    start: Start,
) -> Option<Vec<Breaks>> {
    let Survey { scan, floor, limit, .. } = survey;
    let (ends, bound) = (scan.ends(0), floor + scan.rest[0]);
    // Where the lines of the best path agree on a length, it is not its range that leaves many others.
    let disagree = outside.exact
        && disagreement(&mut engine.meter, flow, &ends, outside) > DISAGREEMENT * (limit - bound);
    let (narrow, crowd) = if disagree {
        (NARROW, ends.len() + ends.len() / 8 + 4)
    } else {
        (WIDE, CROWD.0.max(CROWD.1 * ends.len()))
    };
    let halves = halves(engine, flow, outside, narrow).filter(|_| start.halvings > 0);
    let hasty = halves.filter(|_| *limit > bound + 2.0 * engine.tolerance(bound));
    let most = if hasty.is_some() {
        crowd
    } else {
        (engine.meter.left() as usize / 2).clamp(4 * flow.len(), MOST_LINES)
    };
    let fit = Fit::new(flow.spacing, outside);
    let Some(lines) = scan.lines_under(flow.children(), fit, (limit - floor, most), &mut engine.meter) else {
        engine.meter.affords(if hasty.is_some() { 0 } else { u64::MAX });
        return hasty.map(|halves| breaks_in(engine, halves, flow, outside, start));
    };
    let alone = lines.edges.iter().map(Edge::to).eq(ends.iter().copied());
    if alone && outside.exact && flow.is_fixed() {
        return Some(fixed_under_limit(engine, flow, ends, start.price, outside).into_iter().collect());
    }
    Some(
        match ways_through(
            engine,
            flow,
            lines,
            start.price,
            outside,
            if halves.is_some() { crowd } else { usize::MAX },
        ) {
            Ok(found) => found,
            Err(Crowded { limit, incumbent }) => {
                let found = breaks_in(engine, halves?, flow, &Outside { limit, ..outside.clone() }, start);
                if found.is_empty() { incumbent.into_iter().map(|boxed| *boxed).collect() } else { found }
            }
        },
    )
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

fn breaks_in(
    engine: &mut Engine,
    halves: [(f64, f64); 2],
    flow: &Flow,
    outside: &Outside,
    start: Start,
) -> Vec<Breaks> {
    let (axis, mut half, mut found) = (flow.spacing.axis, outside.clone(), Vec::new());
    for (low, high) in halves {
        if outside.exact && half.limit.is_finite() && !engine.meter.affords(0) {
            break;
        }
        half.curves[axis] = outside.curves[axis].clipped(low, high);
        found.extend(breaks_from(engine, flow, &half, Start { halvings: start.halvings - 1, ..start }));
        for (_, candidate) in found.iter().filter(|_| outside.exact) {
            half.limit = half.limit.min(candidate.bound + engine.tolerance(candidate.bound));
        }
    }
    // Both halves may have the same lines, with other choices in them.
    found.sort_by_cached_key(|way| engine.traces.picks(way.1.trace));
    in_tie_order(&mut found);
    found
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

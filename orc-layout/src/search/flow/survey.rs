//! Scans the lines of a flow at a few prices on their thickness. That gives a bound, and a good way.

use super::children::Flow;
use super::lines::runs;
use super::scan::Scan;
use super::sketch::{Fit, SketchedLine, Spacing};
use crate::budget::Meter;
use crate::dag::{Balance, Bracket, Tangent};
use crate::math::{Curve, DEAREST};
use crate::search::{Engine, Outside};

/// The most scans of one survey.
const ROUNDS: usize = 10;
/// A further scan must promise this share of the gap between the bound and the limit. With a way in hand, it must
/// promise this share, and the loss of so many usual lines.
const LEAST_GAIN: f64 = 0.2;
const ENOUGH: (f64, f64) = (0.5, 2.0);
/// A sketched total is taken as a limit with so many ties to spare, so that rounding does not cut one off.
const HOPE: f64 = 1.5;
/// A range of lengths is loose if it ends at more than so many times its start, with so many pixels added to that.
const LOOSE: (f64, f64) = (2.0, 4.0);

/// How a search for breaks starts.
#[derive(Clone, Copy)]
pub(super) struct Start {
    pub price: f64,
    /// The caller can go on with halves of the range of lengths.
    pub may_halve: bool,
    /// The total of a sketched way may serve as a limit, until that turns out too low.
    pub hopeful: bool,
}

/// What the scans came to.
pub(super) struct Survey {
    pub scan: Scan,
    /// What the outside adds at the price of the scan.
    pub floor: f64,
    pub limit: f64,
    /// The lines whose sketch set the limit, and their price.
    pub hope: Option<(Vec<SketchedLine>, f64)>,
}

impl Survey {
    pub fn bound(&self) -> f64 {
        self.floor + self.scan.rest[0]
    }
}

pub(super) enum NoSurvey {
    /// This bound is above the limit.
    Hopeless(f64),
    OutOfBudget,
}

/// How much more the lines that end at `ends` lose at one length, by their sketches, than each at its best.
pub(super) fn disagreement(meter: &mut Meter, flow: &Flow, ends: &[usize], outside: &Outside) -> f64 {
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
pub(super) fn survey(
    engine: &mut Engine,
    flow: &Flow,
    outside: &Outside,
    mut fit: Fit,
    start: Start,
) -> Result<Survey, NoSurvey> {
    let axis = flow.spacing.axis;
    let (room, base) = (&outside.curves[1 - axis], outside.base + outside.curves[axis].least());
    let (mut price, mut bracket) = (start.price, Bracket::default());
    let (mut limit, mut hope, mut best) = (outside.limit, None, None::<(f64, f64, Scan)>);
    // No price gives a bound above this.
    let mut ceiling = f64::INFINITY;
    for _ in 0..ROUNDS {
        let Some(scan) = Scan::new(flow.children(), fit, price, &mut engine.meter) else {
            if hope.is_some() { break } else { return Err(NoSurvey::OutOfBudget) }
        };
        let floor = base + room.sold(price);
        let bound = floor + scan.rest[0];
        if !(bound.is_finite() && bound <= limit) && hope.is_none() {
            return Err(NoSurvey::Hopeless(bound));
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
        let tangent = Tangent { price, bound, excess };
        let next = bracket.next(tangent, own.map(|own| own.0), least + enough.max(LEAST_GAIN * gap));
        // Lines of very different lengths fit well at any price, so halving does more than a better one.
        let loose = start.may_halve && fit.longest > LOOSE.0 * (fit.shortest + LOOSE.1) && limit.is_finite();
        let Some(next) = next.filter(|_| ceiling - least > enough && !loose) else { break };
        let aimed = tangent.toward(limit);
        let serves = own.is_none() || (aimed - price).abs() < (next - price).abs();
        price = if serves && aimed.abs() < DEAREST && bracket.allows(aimed) { aimed } else { next };
    }
    let (_, floor, scan) = best.ok_or(NoSurvey::Hopeless(f64::INFINITY))?;
    Ok(Survey { scan, floor, limit, hope })
}

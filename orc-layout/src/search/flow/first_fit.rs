//! Fills a flow's lines one after another, as text does. With room to spare that is the best answer, and with the
//! budget spent it is still a good one.

use super::children::{Children, Flow};
use super::fixing::Cheapest;
use super::lines::{Lines, cheapest, plain_lines};
use super::rows::chosen_lines;
use super::sketch::{Fit, Sketch, SketchedLine, Spacing};
use super::{Breaks, in_tie_order};
use crate::dag::Balance;
use crate::math::{Curve, DEAREST, FAR, SLACK, Spring, by_axis, first_fit};
use crate::search::{Candidate, Engine, Outside, Shortcut};

/// An arrangement that loses this many ties more than another surely does not tie with it.
const CLEAR: f64 = 4.0;
/// The prices of length that are tried: from this one up, each so many times the one before, and then so many
/// between the best and its neighbours.
const LEAST_RATE: f64 = 1.0 / 64.0;
const RATE_STEP: f64 = 8.0;
const REFINEMENTS: usize = 2;
/// A price is passed over unless it makes a sample of so many children shorter by this share.
const SAMPLE: usize = 32;
const SHORTER: f64 = 0.005;
/// In lines of more children than this, the price of length chooses for them nearly as well as a Pareto front would,
/// unless room across is short.
const LONG_LINE: usize = 64;
/// The prices of thickness that are tried for one set of lines.
const REPRICINGS: usize = 3;

/// Where no child minds more room and the outside has enough, filling each line with the children at their cheapest
/// loses nothing and wins every tie.
///
/// Where all those have one thickness it also gives the fewest lines. So it is best even if lines cost something, as long
/// as no squeeze and no other variant costs as little as all the lines together.
pub(super) fn unbeatable(engine: &mut Engine, flow: &Flow, outside: &Outside) -> Option<Breaks> {
    let (Spacing { axis, gap, wrap, .. }, children) = (flow.spacing, flow.children());
    let length = outside.free_length(axis).filter(|_| children.roomy)? + gap;
    let Cheapest { chosen, margin } = Cheapest::new(children, Fit::new(flow.spacing, outside))?;
    let sketch = |child: usize| {
        chosen.get(child).map_or(children.bounds[child], |&index| &children.options[child][index])
    };
    let ends = first_fit((0..flow.len()).map(|child| sketch(child).shrink.preferred), length);
    let (mut from, mut base, mut room, mut is_level) = (0, 0.0, 0.0, true);
    // The springs of each line with the next child in it.
    let mut fuller = Vec::with_capacity(ends.len());
    let level = Spring::rigid(sketch(0).across().min);
    for &to in &ends {
        let (mut used, mut thickness) = (Spring::default(), 0.0f64);
        for child in (std::mem::replace(&mut from, to)..to).map(sketch) {
            (used, base, is_level) =
                (used.then(child.shrink), base + child.base, is_level && child.across() == level);
            thickness = thickness.max(child.across().preferred);
        }
        (used.preferred <= length + SLACK).then_some(())?;
        fuller.extend((to < flow.len()).then(|| used.then(sketch(to).shrink)));
        room += thickness;
    }
    engine.meter.spend(flow.len() as u64 / 8);
    let curves = by_axis(axis, Curve::point(length - gap, 0.0), Curve::flat(room, FAR));
    let mut candidate = Candidate::new(curves, base + wrap * ends.len() as f64);
    let (total, floor) = (outside.total(&candidate), outside.floor() + base + wrap);
    let (along, tie) = (&outside.curves[axis], engine.tolerance(floor));
    (outside.admits(total) && (is_level || (wrap == 0.0 && total <= floor + tie))).then_some(())?;

    // Whatever may win or tie loses no more than this by its variants, its length and the squeeze of one line.
    let most = total - floor + CLEAR * tie;
    let reach = if along.firm().is_some() { length } else { along.below(along.least() + most)?.1 + gap };
    let may_pay = |line: &Spring| {
        line.min <= reach + SLACK && (line.preferred - reach).max(0.0).powi(2) <= most * line.give
    };
    if margin <= most || fuller.iter().any(may_pay) || !engine.shortcuts.take(Shortcut::FirstFit) {
        return None;
    }
    for (child, variants) in flow.variants.iter().enumerate().rev() {
        let variant = &variants[chosen.get(child).copied().unwrap_or(0)];
        candidate.trace = variant.trace(engine, flow.items[child], candidate.trace);
    }
    Some((ends, candidate))
}

/// Looks for the price of length at which `fill` loses least. A higher one makes `children` shorter, and so gives fuller
/// lines.
pub(super) fn best_rate<T>(children: Children, mut fill: impl FnMut(f64) -> Option<(f64, T)>) -> Option<T> {
    let length = |rate: f64| -> f64 {
        let sample = (0..children.len()).step_by(1 + children.len() / SAMPLE);
        sample.map(|child| cheapest(children.options_of(child), rate).0.shrink.size_at(rate)).sum()
    };
    let (mut best, mut best_rate) = (fill(0.0), 0.0);
    // How the loss at `rate` compares with the best, which it replaces if it is less.
    let mut attempt = |rate: f64| {
        let (found, least) = (fill(rate), best.as_ref().map_or(f64::INFINITY, |best| best.0));
        let order = found.as_ref().map_or(f64::INFINITY, |found| found.0).total_cmp(&least);
        if order.is_lt() {
            best = found;
        }
        order
    };
    let (mut rate, mut tried, mut worse) = (LEAST_RATE, length(0.0), 0);
    while rate < DEAREST * RATE_STEP && worse < 2 {
        let shorter = length(rate);
        if shorter < (1.0 - SHORTER) * tried || rate >= DEAREST {
            let order = attempt(rate);
            (best_rate, worse) =
                if order.is_lt() { (rate, 0) } else { (best_rate, worse + usize::from(order.is_gt())) };
            tried = shorter;
        }
        rate *= RATE_STEP;
    }
    let mut step = RATE_STEP;
    for _ in 0..if best_rate > 0.0 { REFINEMENTS } else { 0 } {
        step = step.sqrt();
        let neighbours = [best_rate / step, best_rate * step];
        best_rate = neighbours.into_iter().find(|&rate| attempt(rate).is_lt()).unwrap_or(best_rate);
    }
    best.map(|best| best.1)
}

/// For when the budget is spent: the best lines that first fit gives at any price of length. Their thickness is
/// likely to have `price`.
pub(super) fn spent(engine: &mut Engine, flow: &Flow, price: f64, outside: &Outside) -> Vec<Breaks> {
    let (children, fit) = (flow.children(), Fit::new(flow.spacing, outside));
    let room = &outside.curves[1 - flow.spacing.axis];
    let mut last = (Vec::new(), None);
    let mut fill = |rate: f64| {
        let chosen: Vec<_> =
            (0..flow.len()).map(|child| cheapest(children.options_of(child), rate).0).collect();
        let ends = first_fit(chosen.iter().map(|child| child.shrink.size_at(rate)), fit.longest);
        engine.meter.spend(1 + flow.len() as u64 / 4);
        if ends != last.0 {
            let own = Balance::new(&plain_lines(&chosen, &ends, fit), room, price).own;
            last = (ends, own.filter(|own| own.1.is_finite()));
        }
        (last.0.clone(), last.1)
    };
    let best = best_rate(children, |rate| {
        let (ends, own) = fill(rate);
        own.map(|(price, total)| (total, (ends, price, rate)))
    });
    // Whatever else wants the room, the fullest lines leave the most.
    let fullest = (best.is_none() || !outside.exact).then(|| (fill(DEAREST).0, price.max(1.0), DEAREST));
    let choose = |(ends, price, rate): (Vec<usize>, f64, f64)| {
        if !children.have_options() || flow.len() <= LONG_LINE * ends.len() || price > room.going_slope() {
            return filled(engine, flow, ends, price, outside);
        }
        let index = |options: &&[Sketch]| options.element_offset(cheapest(options, rate).0);
        let chosen: Vec<_> = children.options.iter().map(index).collect::<Option<_>>()?;
        filled(engine, &flow.with_only(&chosen), ends, price, outside)
    };
    let mut found: Vec<_> = best.into_iter().chain(fullest).filter_map(choose).collect();
    in_tie_order(&mut found);
    found
}

/// Good choices for the children of lines that end at `ends`.
fn filled(
    engine: &mut Engine,
    flow: &Flow,
    ends: Vec<usize>,
    mut price: f64,
    outside: &Outside,
) -> Option<Breaks> {
    let (fit, room) = (Fit::new(flow.spacing, outside), &outside.curves[1 - flow.spacing.axis]);
    let mut best = None::<(f64, f64, Vec<SketchedLine>)>;
    for _ in 0..REPRICINGS {
        let mut lines = Lines::new(flow.children(), fit, price, false);
        let chosen = lines.ending_at(&ends)?;
        lines.charge(&mut engine.meter);
        let (own, total) = Balance::new(&chosen, room, price).own.unwrap_or((DEAREST.sqrt(), f64::INFINITY));
        let exact = if flow.children().have_options() { price } else { own };
        best = best.filter(|best| best.0 <= total).or(Some((total, exact, chosen)));
        if std::mem::replace(&mut price, own) == own || !flow.children().have_options() {
            break;
        }
    }
    let (total, price, lines) = best?;
    if outside.exact && outside.base + outside.curves[flow.spacing.axis].least() + total > outside.limit {
        return None;
    }
    Some((ends, chosen_lines(engine, flow, &lines, (price, 0.0), outside)?))
}

//! Bounds from the area of a flow: however they are broken, the children need so much length in all, and each line gives
//! only so much.
//!
//! That says how short the lines can be. It also bounds every number of hidden children in one pass, and a scan then does
//! better for the few that are left.

use super::children::{Flow, Sketches};
use super::likely_price;
use super::lines::{cheapest, plain_lines};
use super::scan::Scan;
use super::sketch::{Fit, Sketch, Spacing};
use crate::dag::Balance;
use crate::math::{MARGIN, ROUNDING, SLACK, Spring};
use crate::search::hiding::Count;
use crate::search::{Engine, Outside};
use crate::tree::{ItemId, Members};

/// Where children have choices, so many prices of thickness are tried, each twice the one before from this one.
const PRICES: i32 = 14;
const LEAST_PRICE: f64 = 0.5;
/// A guess at a count takes so many scans at most, and ends once the best at its price is so close.
const GUESSES: usize = 6;
const CLOSE: usize = 8;
/// A scan is mended for up to so many children that leave. For more, a fresh one is quicker.
const MOST_REMOVED: u32 = 2;
/// Mending may give up this share of what the last bound was above the limit.
const SLACK_SHARE: f64 = 0.2;

/// The least `value` of the numbers from `few` to `many`, over which it must fall and then rise.
fn least_of(mut value: impl FnMut(usize) -> f64, (mut few, mut many): (usize, usize)) -> f64 {
    while few < many {
        let middle = few.midpoint(many);
        if value(middle + 1) < value(middle) { few = middle + 1 } else { many = middle }
    }
    value(few)
}

/// A lower bound on the total for each number of hidden children.
pub(in crate::search) fn count_bounds(
    engine: &mut Engine,
    item: ItemId,
    members: &Members,
    sketches: &Sketches,
    inside: &Outside,
) -> Vec<Count> {
    let (spacing, count) = (sketches.spacing, members.all.len());
    let all = (0..count).map(|index| sketches.member(index).0);
    let thinnest = all.clone().map(|child| child.across()).reduce(Spring::or).unwrap_or_default();
    let wrap = if all.clone().all(|child| child.shown) { spacing.wrap } else { 0.0 };
    let outside = Spacing { wrap, ..spacing }.of_lines(inside);
    let (room, length) =
        (&outside.curves[1 - spacing.axis], outside.curves[spacing.axis].high() + spacing.gap);
    let base = outside.base + outside.curves[spacing.axis].least();

    let most_lines = count.clamp(1, engine.tree[item].props.inside().max_lines as usize);
    let mut stacked = vec![None; count + 2];
    let mut least = |along: Spring| {
        let total = |lines: usize| {
            let across =
                stacked[lines].get_or_insert_with(|| thinnest.times(lines as f64).curve().least_with(room));
            along.loss_at(lines as f64 * (length + SLACK)) + wrap * lines as f64 + *across
        };
        let lines_for = |total: f64| ((total / length - MARGIN).ceil() as usize).clamp(1, most_lines);
        // The total is convex in the number of lines.
        least_of(total, (lines_for(along.min), lines_for(along.preferred)))
    };
    let add = |sum: (f64, Spring), index| {
        (sum.0 + sketches.member(index).0.base, sum.1.then(sketches.member(index).0.shrink))
    };
    let mut bounds: Vec<_> =
        members.sums(Default::default(), add).map(|(hidden, sum)| (hidden, sum.0 + least(sum.1))).collect();
    engine.meter.spend((count / 8 + 2 * bounds.len()) as u64);

    // One sketch under all of a child's options gets the narrowest at the cost of the cheapest. A price does not.
    let prices = (0..PRICES).map(|step| LEAST_PRICE * 2f64.powi(step)).chain([room.going_slope().max(0.0)]);
    for price in prices.filter(|_| !sketches.is_fixed() && length > 0.0) {
        let (rate, floor) = ((wrap + price * thinnest.min) / length, room.sold(price));
        let paid = members.sums(0.0, |sum, index| sum + cheapest(sketches.member(index).1, rate).1);
        for (bound, (_, paid)) in bounds.iter_mut().zip(paid) {
            bound.1 = bound.1.max(floor + paid * (1.0 - ROUNDING));
        }
        engine.meter.spend(count as u64 / 8);
    }
    bounds
        .into_iter()
        .rev()
        .map(|(hidden, bound)| (hidden, base + bound + members.hiding_cost(hidden)))
        .collect()
}

/// Whether a scan bounds the flow `item`, and can be mended. Its children must have no choices. Separators and the blank
/// after a grid of cards take up room that a scan would stretch the children over.
pub(in crate::search) fn may_scan(
    engine: &Engine,
    item: ItemId,
    members: &Members,
    sketches: &Sketches,
) -> bool {
    sketches.is_fixed() && members.separators.is_empty() && !engine.tree[item].props.inside().equal
}

/// A guess at the best of `counts`, which must rise. It also sets the flow's likely price.
///
/// At one price, lines lose in proportion to the length of their children. So a scan for one count says which is best at
/// its price. The price falls as more are hidden, so the answer lies between the two.
pub(in crate::search) fn likely_count(
    engine: &mut Engine,
    item: ItemId,
    members: &Members,
    sketches: &Sketches,
    inside: &Outside,
    counts: &[Count],
) -> Option<u32> {
    let (outside, across) = (sketches.spacing.of_lines(inside), 1 - sketches.spacing.axis);
    let (fit, room) = (Fit::new(sketches.spacing, &outside), &outside.curves[across]);
    let mut lengths: Vec<_> =
        members.sums(0.0, |sum, index| sum + sketches.member(index).0.shrink.preferred).collect();
    lengths.retain(|sum| counts.binary_search_by_key(&sum.0, |count| count.0).is_ok());
    lengths.reverse();
    let (mut few, mut many, mut at) = (0, lengths.len() - 1, lengths.len() / 2);
    for _ in 0..GUESSES {
        let ((hidden, length), price) = (lengths[at], likely_price(engine, item, across, &outside));
        let shown = (0..members.all.len()).filter(|&index| members.is_shown(index, hidden));
        let shown: Vec<_> = shown.map(|index| sketches.member(index).0).collect();
        let scan =
            Scan::plain(&shown, fit, price, &mut engine.meter).filter(|scan| scan.rest[0].is_finite())?;
        engine.meter.spend(shown.len() as u64 / 4);
        let own = Balance::new(&plain_lines(&shown, &scan.ends(0), fit), room, price).own;
        let best = own.map_or(many, |(own, total)| {
            engine.hint(item).price = own;
            let rate = (total - room.paid(-own)) / length;
            let total = |&index: &usize| rate * lengths[index].1 + members.hiding_cost(lengths[index].0);
            (few..=many).min_by(|a, b| total(a).total_cmp(&total(b))).unwrap_or(at)
        });
        (few, many) = if best > at { (at, many) } else { (few, at) };
        let step = best.abs_diff(at);
        at = at.midpoint(best);
        if step <= CLOSE {
            break;
        }
    }
    Some(lengths[at].0)
}

/// Raises the bounds of `counts`, which must rise, to those of the shortest paths at the flow's likely price. One scan
/// is mended as one child after another leaves.
pub(in crate::search) fn scan_counts(
    engine: &mut Engine,
    item: ItemId,
    members: &Members,
    sketches: &Sketches,
    inside: &Outside,
    counts: &mut [Count],
) {
    let (spacing, across) = (sketches.spacing, 1 - sketches.spacing.axis);
    let outside = spacing.of_lines(inside);
    let (fit, price) = (Fit::new(spacing, &outside), likely_price(engine, item, across, &outside));
    let floor = outside.floor_at(across, price);
    let (mut last, mut indices, mut shown) = (None::<(u32, Scan)>, Vec::new(), Vec::new());
    // By how much the last scan may be under a fresh one.
    let mut shortfall = 0.0;
    for (hidden, bound) in counts {
        let total = |scan: &Scan, hidden: u32| floor + scan.rest[0] + members.hiding_cost(hidden);
        // The first to hide brings the overflow child.
        let near = last.take().filter(|&(before, _)| before > 0 && *hidden - before <= MOST_REMOVED);
        let mended = near.and_then(|(before, mut scan)| {
            // Far above the limit, a rough bound rules a count out as well as a close one.
            let slack = SLACK_SHARE * (total(&scan, before) - outside.limit).clamp(0.0, f64::MAX);
            for member in &members.hiding[before as usize..*hidden as usize] {
                let Ok(index) = indices.binary_search(member) else { continue };
                indices.remove(index);
                shown.remove(index);
                shortfall += scan.remove((index, slack), &shown, fit, &mut engine.meter)?;
            }
            engine.meter.spend(shown.len() as u64 / 256);
            let total = total(&scan, *hidden);
            (total > outside.limit || total + shortfall <= outside.limit).then_some(scan)
        });
        let scan = mended.or_else(|| {
            let is_shown = |&index: &u32| members.is_shown(index as usize, *hidden);
            indices = (0..members.all.len() as u32).filter(is_shown).collect();
            shown = indices.iter().map(|&index| sketches.member(index as usize).0).collect();
            shortfall = 0.0;
            Scan::plain(&shown, fit, price, &mut engine.meter)
        });
        let Some(scan) = scan.filter(|_| engine.meter.affords(1)) else { return };
        *bound = bound.max(total(&scan, *hidden));
        last = Some((*hidden, scan));
    }
}

/// No way under the limit of `outside` has shorter lines than this.
pub(super) fn least_length(engine: &mut Engine, flow: &Flow, outside: &Outside) -> f64 {
    let (Spacing { axis, gap, wrap, .. }, thinnest) = (flow.spacing, flow.children().thinnest());
    let (all, room) = (Sketch::of(&flow.bounds), &outside.curves[1 - axis]);
    let wrap = if flow.bounds.iter().all(|child| child.shown) { wrap } else { 0.0 };
    let limit = outside.limit + ROUNDING * outside.limit.abs();
    let spare = limit - outside.base - outside.curves[axis].least() - all.base;
    let length = |lines: usize| {
        let count = lines as f64;
        let spare = spare - wrap * count - thinnest.times(count).curve().least_with(room);
        let Spring { min, preferred, give } = all.shrink;
        if spare >= 0.0 { (preferred - (spare * give).sqrt()).max(min) / count } else { f64::INFINITY }
    };
    engine.meter.spend(16 + flow.len() as u64 / 8);
    // It falls with the number of lines, until those lose too much across.
    least_of(length, (1, flow.len())) * (1.0 - ROUNDING) - gap - MARGIN
}

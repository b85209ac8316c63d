//! The best ways through a flow's graph of sketched lines: by their bounds if those are enough, and else by their true
//! curves.

use super::Breaks;
use super::children::Flow;
use super::rows::{Target, as_line, chosen_lines, rows};
use super::sketch::{Fit, SketchedLine};
use crate::dag::{Band, Edge, Graph, Way};
use crate::math::{Curve, FAR, MEETS, by_axis};
use crate::search::routes::{Priced, Settled, Step, routes, settle};
use crate::search::{Candidate, Engine, Outside, Shortcut};

/// A price that is higher by this share prefers the thinner of choices that tie.
const DEARER: f64 = 1e-3;

/// The ways through `lines` that may win, in tie order, unless more than a `crowd` of them are left by their bounds.
/// Then it has only the best that it has seen, if any.
pub(super) fn ways_through(
    engine: &mut Engine,
    flow: &Flow,
    lines: Graph<SketchedLine>,
    guess: f64,
    outside: &Outside,
    crowd: usize,
) -> Result<Vec<Breaks>, Vec<Breaks>> {
    let (axis, children, mut outside) = (flow.spacing.axis, flow.children(), outside.clone());
    let thinnest = lines.edges.iter().map(|line| line.tallest.min).fold(f64::INFINITY, f64::min);
    let thickness = children.one_thickness().filter(|_| outside.curves[axis].firm().is_some());
    // With one thickness the count says how much room is taken, and no price is needed.
    let guess = if thickness.is_some() && !outside.curves[1 - axis].is_endless() { 0.0 } else { guess };
    let mut bands = [Band::new(lines, outside.curves[1 - axis].clone(), f64::INFINITY, thinnest, guess)];
    let base = outside.base + outside.curves[axis].least();
    let price = |engine: &mut Engine, bands: &[Band<SketchedLine>], way: &Way, outside: &Outside| {
        let lines: Vec<_> = way.legs[0].edges.iter().map(|&edge| bands[0].graph.edges[edge]).collect();
        let (price, tie) = (way.legs[0].price, engine.tolerance(way.total));
        let mut found = chosen_lines(engine, flow, &lines, (price, tie), outside)?;
        let first = found.bound <= way.total + tie;
        if !first && children.have_options() {
            // Of choices that tie at this price, the first may take more room than there is.
            let thinner =
                chosen_lines(engine, flow, &lines, (price + DEARER * (1.0 + price.abs()), 0.0), outside);
            found = thinner.filter(|thinner| thinner.bound < found.bound).unwrap_or(found);
        }
        Some(Priced { total: found.bound, first, found: (lines.iter().map(Edge::to).collect(), found) })
    };
    let Settled { incumbent, open } = settle(engine, &mut bands, base, &mut outside, price);
    let ([band], Some(mut through)) = (bands, open) else { return Ok(incumbent.into_iter().collect()) };
    if band.graph.edges.len() > crowd {
        return Err(incumbent.into_iter().collect());
    }
    if let Some(thickness) = thickness.filter(|_| !outside.exact)
        && let Some(found) = by_count(engine, flow, &band, thickness, &outside)
    {
        return Ok(found);
    }
    if incumbent.is_none()
        && outside.exact
        && children.have_options()
        && children.roomy
        && !sketches_allow(engine, &band, axis, &outside)
    {
        return Ok(Vec::new());
    }
    let found = by_curves(engine, flow, &band, through.remove(0), &outside, incumbent.is_some());
    Ok(if found.is_empty() { incumbent.into_iter().collect() } else { found })
}

/// Where all lines have one `thickness` and one length, the best way of each count beats all others of that count
/// in any outside. `None` if the sketches are too loose to tell which that is.
fn by_count(
    engine: &mut Engine,
    flow: &Flow,
    band: &Band<SketchedLine>,
    thickness: f64,
    outside: &Outside,
) -> Option<Vec<Breaks>> {
    let (axis, mut found) = (flow.spacing.axis, Vec::<Breaks>::new());
    let length = Curve::point(outside.curves[axis].low(), 0.0);
    (band.is_counted() && engine.shortcuts.take(Shortcut::ByCount)).then_some(())?;
    for count in band.counts(0) {
        let (room, least) = (Curve::flat(count as f64 * thickness, FAR), band.least(0, count));
        let sketched = Candidate::new(by_axis(axis, length.clone(), room), least);
        let total = outside.total(&sketched);
        let tie = engine.tolerance(total);
        if !outside.admits(total) || found.last().is_some_and(|fewer| fewer.1.cost <= least + MEETS * tie) {
            continue;
        }
        let lines: Vec<_> =
            band.first_path(0, count, tie).iter().map(|&edge| band.graph.edges[edge]).collect();
        let alone = Outside { curves: sketched.curves.clone(), base: 0.0, limit: f64::INFINITY, exact: true };
        let way = chosen_lines(engine, flow, &lines, (0.0, tie), &alone)
            .filter(|way| way.bound <= least + MEETS * tie)?;
        found.push((
            lines.iter().map(Edge::to).collect(),
            Candidate { trace: way.trace, bound: total, ..sketched },
        ));
    }
    Some(found)
}

/// Whether any route through the sketches of the lines in `band` is under the limit. Where lines may be thin or thick
/// no price shows that none is, and this is much quicker than their true curves.
fn sketches_allow(engine: &mut Engine, band: &Band<SketchedLine>, axis: usize, outside: &Outside) -> bool {
    let mut graph = Graph::new(band.graph.end());
    for from in 0..band.graph.end() {
        let step = |line: &SketchedLine| {
            let curves = by_axis(axis, Curve::flat(0.0, FAR), line.tallest.curve());
            Step::new(line.to(), Candidate::new(curves, line.fixed), 1 - axis, outside)
        };
        graph.edges.extend(band.graph.edges[band.graph.from(from)].iter().filter_map(step));
        graph.close_position();
    }
    engine.meter.spend(2 * graph.edges.len() as u64);
    let guess = band.priced_rest(band.best_price(0), 0).0;
    !routes(engine, graph, (1 - axis, guess), outside, false).is_empty()
}

/// Follows routes through the true curves of the lines in `band`. `through` has a bound for each.
fn by_curves(
    engine: &mut Engine,
    flow: &Flow,
    band: &Band<SketchedLine>,
    through: Vec<f64>,
    outside: &Outside,
    has_incumbent: bool,
) -> Vec<Breaks> {
    let (lines, across, fit) = (&band.graph, 1 - flow.spacing.axis, Fit::new(flow.spacing, outside));
    let (likeliest, mut cutoff) = (band.likeliest_path(0), outside.limit);
    let allowed = engine.width().saturating_mul(likeliest.len() + 4);
    if through.len() > allowed {
        let first_dropped = *through.clone().select_nth_unstable_by(allowed, f64::total_cmp).1;
        engine.beam.dropped = engine.beam.dropped.min(first_dropped);
        cutoff = first_dropped.next_down();
    }
    let mut graph = Graph::new(lines.end());
    for from in 0..lines.end() {
        if engine.must_stop(has_incumbent) {
            return Vec::new();
        }
        let kept = lines
            .from(from)
            .rev()
            .filter(|edge| through[*edge] <= cutoff || likeliest.binary_search(edge).is_ok());
        let target = |edge: usize| {
            let (line, slack) = (&lines.edges[edge], outside.limit - through[edge]);
            let most = band.prices().map(|price| (price, line.at_price(price).0 + slack)).collect();
            (line.to(), Target { to: flow.stop(line.to()).end, most })
        };
        let mut targets: Vec<_> = kept.map(target).collect();
        targets.dedup_by_key(|target| target.0);
        let ((positions, targets), start): ((Vec<_>, Vec<_>), _) =
            (targets.into_iter().unzip(), flow.stop(from).start);
        let found =
            if targets.is_empty() { Vec::new() } else { rows(engine, flow, start, &targets, fit, outside) };
        for (to, rows) in positions.into_iter().zip(found).rev() {
            let step = |row| Step::new(to, as_line(row, flow.spacing, outside), across, outside);
            graph.edges.extend(rows.into_iter().filter_map(step));
        }
        graph.close_position();
    }
    let guess = band.priced_rest(band.best_price(0), 0).0;
    let found = routes(engine, graph, (across, guess), outside, has_incumbent).into_iter();
    found.map(|route| (route.steps.iter().map(|step| step.0).collect(), route.candidate)).collect()
}

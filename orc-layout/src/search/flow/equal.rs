//! Flows whose children are equal: a grid of cards.
//!
//! The number of columns says where every line ends and how long a cell is, so each likely number is tried. The
//! children then meet only in that length and in the thickness of their lines. Mostly each can take its cheapest
//! variant. Where that does not meet the bound, the lines get Pareto fronts, and a sweep goes through them.

use super::Breaks;
use super::rows::as_line;
use super::sketch::Spacing;
use crate::dag::Graph;
use crate::geometry::Breaking;
use crate::math::{Bound, Curve, SLACK, Spring, X, Y};
use crate::search::frontier::pair_up;
use crate::search::line::{EqualCells, joined};
use crate::search::routes::{Step, routes};
use crate::search::variants::{Variant, Variants, kept_variants, variants_within};
use crate::search::{Candidate, Engine, Outside, Shortcut};
use crate::tree::ItemId;

/// The ways to break `children` that may win, in tie order. `outside` is that [of the lines](Spacing::of_lines).
pub(super) fn breaks(
    engine: &mut Engine,
    spacing: Spacing,
    children: &[ItemId],
    breaking: Breaking,
    outside: &Outside,
) -> Vec<Breaks> {
    let kept: Vec<_> = children.iter().map(|&child| kept_variants(engine, child, false)).collect();
    // The pick of the best way so far, and its total.
    let (mut found, mut best) = (Vec::new(), None::<(usize, f64)>);
    for (bound, value) in rough_bounds(engine, spacing, children, breaking, outside) {
        let limit = best.map_or(outside.limit, |(first, total)| {
            let tie = engine.tolerance(total);
            outside.limit.min(if value < first { total + tie } else { total - tie })
        });
        if bound > limit || (!found.is_empty() && !engine.meter.affords(children.len() as u64)) {
            continue;
        }
        let ends = breaking.ends(children.len(), value);
        let cells = EqualCells { axis: spacing.axis, count: ends[0], gap: spacing.gap };
        let one = cells.outside_of_one(&outside.under(limit));
        let loose = Outside { curves: [X, Y].map(|axis| anywhere(&one, axis, spacing)), ..one.loose() };
        let variants = |(&child, kept): (&ItemId, &Option<Variants>)| {
            (child, kept.clone().unwrap_or_else(|| variants_within(engine, child, &loose)))
        };
        let variants: Vec<_> = children.iter().zip(&kept).map(variants).collect();
        let cards = Cards { spacing, variants: &variants, ends: &ends, loose };
        for candidate in cards.candidates(engine, one.clone()) {
            let total = one.total(&candidate);
            engine.check_bound(bound, total);
            best = if outside.exact { Some((value, total)) } else { None };
            found.push((value, (ends.clone(), cells.whole(candidate))));
        }
    }
    found.sort_by_key(|way| way.0);
    found.into_iter().map(|way| way.1).collect()
}

/// The lengths that one child may have on `axis`, at no price.
fn anywhere(one: &Outside, axis: usize, spacing: Spacing) -> Curve {
    let own = &one.curves[axis];
    Curve::flat(if axis == spacing.axis { own.low() } else { 0.0 }, own.high())
}

/// A bound for each pick of the flow that may fit, and that pick, from the least bound up.
fn rough_bounds(
    engine: &mut Engine,
    spacing: Spacing,
    children: &[ItemId],
    breaking: Breaking,
    outside: &Outside,
) -> Vec<(f64, usize)> {
    let (Spacing { axis, gap, line_gap, wrap }, count) = (spacing, children.len());
    let bounds: Vec<_> = children.iter().map(|&child| engine.bound(child, false, [None; 2])).collect();
    let all = bounds.iter().fold(Bound::default(), |all, &bound| all.join(bound, Some(axis)));
    let longest = bounds.iter().map(|bound| bound.springs[axis].min).fold(0.0, f64::max);
    let across = || bounds.iter().map(|bound| bound.springs[1 - axis]);
    let (thinnest, thickness) =
        (across().reduce(Spring::or).unwrap_or_default(), across().map(|it| it.min).sum::<f64>());
    let (along, room) = (&outside.curves[axis], &outside.curves[1 - axis]);
    let bound = |value: usize| {
        let lines = breaking.lines(count, value)?;
        let columns = if breaking.balance.is_some() { count.div_ceil(lines) } else { count - value } as f64;
        let cell = Some((along.high() + gap) / columns - gap + SLACK).filter(|&cell| cell >= longest)?;
        // No line is thinner than the mean of its children.
        let stacked = thinnest.times(lines as f64).beside(Spring::rigid(thickness / columns - SLACK));
        let across = stacked.longer(line_gap * lines as f64).curve().least_with(room) + wrap * lines as f64;
        let bound =
            outside.base + along.least() + all.cost + all.springs[axis].loss_at(cell * count as f64) + across;
        outside.admits(bound).then_some((bound, value))
    };
    let mut bounds: Vec<_> = (0..count).filter_map(bound).collect();
    engine.meter.spend((count / 4 + bounds.len()) as u64);
    bounds.sort_by(|a, b| a.0.total_cmp(&b.0));
    bounds
}

type Card = (ItemId, Variants);

/// The children of a flow in one number of columns.
struct Cards<'a> {
    spacing: Spacing,
    variants: &'a [Card],
    ends: &'a [usize],
    /// The outside of a child or a line, which knows only what lengths they may have.
    loose: Outside,
}

/// A lower bound for one line, in two parts.
struct LineBound {
    /// For each child, the least loss of any of its variants.
    least: Vec<f64>,
    /// What a price on its thickness adds to those.
    thickness: f64,
}

impl Cards<'_> {
    fn lines(&self) -> impl Iterator<Item = &[Card]> {
        [0].iter().chain(self.ends).zip(self.ends).map(|(&from, &to)| &self.variants[from..to])
    }

    /// The least loss of `variant` in any cell that it may get.
    fn loss(&self, Variant { candidate, .. }: &Variant) -> f64 {
        let on = |axis: usize| {
            let (own, cell) = (&candidate.curves[axis], &self.loose.curves[axis]);
            if own.is_empty() {
                return f64::INFINITY;
            }
            own.loss_at(
                cell.firm().unwrap_or_else(|| own.at_slope(0.0).0.size.clamp(cell.low(), cell.high())),
            )
        };
        candidate.cost + on(X) + on(Y)
    }

    /// Any one child could be made to pay for the thickness of its whole line, so the dearest of them is.
    fn line_bound(&self, line: &[Card], price: f64) -> LineBound {
        let mut bound = LineBound { least: Vec::with_capacity(line.len()), thickness: 0.0 };
        for (_, variants) in line {
            let (mut least, mut paid) = (f64::INFINITY, f64::INFINITY);
            for (variant, loss) in
                variants.iter().map(|one| (one, self.loss(one))).filter(|one| one.1.is_finite())
            {
                let across = &variant.candidate.curves[1 - self.spacing.axis];
                let extra = if price > 0.0 { across.paid(price) - across.least() } else { 0.0 };
                (least, paid) = (least.min(loss), paid.min(loss + extra));
            }
            bound.least.push(least);
            bound.thickness = bound.thickness.max(paid - least);
        }
        bound
    }

    /// `variant` as a candidate, for just the lengths that a cell may have.
    fn member(&self, engine: &mut Engine, item: ItemId, variant: &Variant) -> Candidate {
        let (mut member, axis) = (variant.candidate(engine, item), self.spacing.axis);
        member.curves[axis] =
            member.curves[axis].clipped(self.loose.curves[axis].low(), self.loose.curves[axis].high());
        member
    }

    /// The candidates of all lines, by the length of a cell, in tie order. `one` is the outside of that.
    fn candidates(&self, engine: &mut Engine, mut one: Outside) -> Vec<Candidate> {
        let across = 1 - self.spacing.axis;
        if one.curves.iter().any(Curve::is_empty) {
            return Vec::new();
        }
        let price = one.going_price(across).max(0.0);
        let bounds: Vec<_> = self.lines().map(|line| self.line_bound(line, price)).collect();
        engine.meter.spend(self.variants.iter().map(|card| card.1.len() as u64).sum());
        let each_line = self.spacing.wrap + price * self.spacing.line_gap;
        let lines: f64 =
            bounds.iter().map(|line| line.least.iter().sum::<f64>() + line.thickness + each_line).sum();
        let bound = one.floor_at(across, price) + lines;
        if !one.admits(bound) {
            return Vec::new();
        }

        let cheapest = self.cheapest(engine, &bounds, engine.tolerance(bound), &one);
        let total = cheapest.as_ref().map_or(f64::INFINITY, |cheapest| one.total(cheapest));
        let incumbent = cheapest.filter(|_| one.admits(total));
        let meets = one.exact && engine.mode.meets(total, bound);
        let is_only = self.variants.iter().all(|card| card.1.len() == 1);
        if (is_only || (meets && incumbent.is_some())) && engine.shortcuts.take(Shortcut::Cheapest)
            || (incumbent.is_some() && !engine.meter.affords(self.variants.len() as u64))
        {
            return incumbent.into_iter().collect();
        }
        if one.exact {
            one.take_incumbent(total, engine.mode);
        }

        let mut graph = Graph::new(bounds.len());
        for (index, (line, own)) in self.lines().zip(&bounds).enumerate() {
            let rows = self.rows(engine, line, &own.least, one.limit - bound + own.thickness);
            let step = |row| Step::new(index + 1, as_line(row, self.spacing, &one), across, &one);
            graph.edges.extend(rows.into_iter().filter_map(step));
            graph.close_position();
        }
        let found = routes(engine, graph, (across, price), &one, incumbent.is_some());
        if found.is_empty() {
            incumbent.into_iter().collect()
        } else {
            found.into_iter().map(|it| it.candidate).collect()
        }
    }

    /// All lines, with each child in its first variant that is within `tie` of its least loss.
    fn cheapest(
        &self,
        engine: &mut Engine,
        bounds: &[LineBound],
        tie: f64,
        one: &Outside,
    ) -> Option<Candidate> {
        let mut lines = Vec::with_capacity(bounds.len());
        for (line, bound) in self.lines().zip(bounds) {
            let mut row = Candidate::nothing(None);
            for ((item, variants), least) in line.iter().zip(&bound.least) {
                let member =
                    self.member(engine, *item, variants.iter().find(|one| self.loss(one) <= least + tie)?);
                row = Candidate {
                    trace: engine.traces.join(row.trace, member.trace),
                    ..row.join(&member, None)
                };
            }
            lines.push(as_line(row, self.spacing, one));
        }
        engine.meter.spend(4 * self.variants.len() as u64);
        Some(joined(engine, &lines.iter().collect::<Vec<_>>(), 1 - self.spacing.axis))
    }

    /// The ways to choose in one `line` that may win, in tie order. No child may lose over `slack` more than its `least`.
    fn rows(&self, engine: &mut Engine, line: &[Card], least: &[f64], slack: f64) -> Vec<Candidate> {
        let mut rows = vec![Candidate::nothing(None)];
        for ((item, variants), least) in line.iter().zip(least) {
            let likely = variants.iter().filter(|one| self.loss(one) <= (least + slack).min(f64::MAX));
            let members: Vec<_> = likely.map(|variant| self.member(engine, *item, variant)).collect();
            rows = pair_up(engine, &rows, &members, None, self.loose.clone());
        }
        rows
    }
}

//! The true curves of the few lines that sketches leave.
//!
//! Where children have choices, the Pareto fronts of a line's last children say whether a start can still lead
//! anywhere. So the first way to choose, in tie order, is found without going back, and all the ways that matter
//! are found without trying the others.

use std::ops::Range;

use smallvec::SmallVec;

use super::children::{Children, Flow};
use super::front::Front;
use super::sketch::{Fit, Sketch, SketchedLine, Spacing};
use crate::dag::Edge;
use crate::geometry::Mode;
use crate::math::{Curve, FAR, Rest, SLACK, by_axis};
use crate::search::line::{joined, merged};
use crate::search::variants::Variant;
use crate::search::{Candidate, Engine, Frontier, Outside};

/// For each of some children, the Pareto front of those after it.
struct Suffixes {
    entries: Vec<Sketch>,
    /// From the last child's back. The very last is the front of them all.
    fronts: Vec<Range<usize>>,
}

impl Suffixes {
    fn new(
        engine: &mut Engine,
        children: Children,
        price: Option<f64>,
        keeps: impl Fn(&Sketch) -> bool,
    ) -> Self {
        let mut front = Front::new(children.roomy, price);
        let (mut entries, mut fronts) = (Vec::new(), Vec::with_capacity(children.len() + 1));
        for child in (0..=children.len()).rev() {
            if child < children.len() {
                front.grow(children.options_of(child), &keeps);
            }
            fronts.push(entries.len()..entries.len() + front.entries.len());
            entries.extend_from_slice(&front.entries);
        }
        engine.meter.spend(front.take_work() + entries.len() as u64 / 2);
        Self { entries, fronts }
    }

    /// The front of the children from the one at `index` on.
    fn from(&self, index: usize) -> &[Sketch] {
        &self.entries[self.fronts[self.fronts.len() - 1 - index].clone()]
    }

    /// The least loss at `price` of a line that has `start` before the child at `index`.
    fn least(&self, start: &Sketch, index: usize, fit: Fit, price: f64) -> f64 {
        self.from(index).iter().map(|rest| fit.paid(&start.then(rest), price)).fold(f64::INFINITY, f64::min)
    }
}

/// A row, given its children joined as members of a line.
fn as_row(members: Candidate, Spacing { axis, gap, .. }: Spacing) -> Candidate {
    match members.absent {
        true => Candidate { curves: Candidate::nothing(None).curves, ..members },
        false => members.longer(axis, -gap),
    }
}

/// A row as one of a flow's lines, cut to the lengths that `outside` allows.
pub(super) fn as_line(
    mut row: Candidate,
    Spacing { axis, line_gap, wrap, .. }: Spacing,
    outside: &Outside,
) -> Candidate {
    row.curves[axis] = row.curves[axis].clipped(outside.curves[axis].low(), outside.curves[axis].high());
    Candidate {
        cost: row.cost + if row.absent { 0.0 } else { wrap },
        ..row.in_line(Some(1 - axis), line_gap)
    }
}

/// The row of the children in `range`, each in its variant of this index, for at least the lengths that `fit` allows.
fn row_of(engine: &mut Engine, flow: &Flow, range: Range<usize>, variants: &[usize], fit: Fit) -> Candidate {
    let Spacing { axis, gap, .. } = flow.spacing;
    engine.meter.spend(2 * range.len() as u64);
    if flow.is_fixed() {
        let blocks: Vec<_> = flow.items[range].iter().map(|&child| engine.fixed(child, false)).collect();
        return as_row(merged(&blocks, Some(axis), gap), flow.spacing);
    }
    let indices = variants.iter().chain(std::iter::repeat(&0));
    let members: Vec<&Variant> =
        flow.variants[range.clone()].iter().zip(indices).map(|(all, &at)| &all[at]).collect();
    let shown: Vec<_> = members.iter().map(|member| &member.candidate).filter(|it| !it.absent).collect();
    engine.meter.spend(3 * members.len() as u64);
    let picked = members.iter().zip(&flow.items[range]).rev();
    let trace = picked.fold(Default::default(), |rest, (variant, &item)| variant.trace(engine, item, rest));
    let cost = members.iter().map(|member| member.candidate.cost).sum();
    if shown.is_empty() {
        return Candidate { trace, cost, ..Candidate::nothing(None) };
    }
    // Most rows have room for all that their children prefer, and joining curves would only confirm it.
    let rest = shown.iter().map(|it| Rest::of(&it.curves[axis]).longer(gap)).fold(Rest::NOTHING, Rest::then);
    let along = match rest.holds(fit.shortest) && rest.holds(fit.longest) {
        true => Curve::flat(rest.from - gap, (rest.to - gap).min(FAR)).shifted(0.0, rest.loss),
        false => Curve::fold(&shown, &|it| &it.curves[axis], Curve::then)
            .shifted(gap * (shown.len() - 1) as f64, 0.0),
    };
    let across = Curve::fold(&shown, &|it| &it.curves[1 - axis], Curve::plus);
    Candidate { trace, ..Candidate::new(by_axis(axis, along, across), cost) }
}

/// The first row in tie order of the children in `range` that may lose no more than `most` at `price`, or the
/// least that any does. `tie` is the tolerance of that.
pub(super) fn first_row(
    engine: &mut Engine,
    flow: &Flow,
    range: Range<usize>,
    (fit, price): (Fit, f64),
    (most, tie): (f64, f64),
) -> Option<Candidate> {
    let children = flow.children().slice(range.clone());
    let mut chosen = Vec::new();
    if children.have_options() {
        let under = |most: f64| {
            move |end: &Sketch| {
                fit.paid_across(end, price) + end.shrink.loss_at(fit.longest) <= most.min(f64::MAX)
            }
        };
        let mut suffixes = Suffixes::new(engine, children, Some(price), under(most + tie));
        let mut least = suffixes.least(&Sketch::default(), 0, fit, price);
        if least > most + tie {
            suffixes = Suffixes::new(engine, children, Some(price), under(least + tie));
            least = suffixes.least(&Sketch::default(), 0, fit, price);
        }
        let (most, mut start) = (most.max(least) + tie, Sketch::default());
        for (child, options) in children.options.iter().enumerate() {
            let least = |index: &usize| suffixes.least(&start.then(&options[*index]), child + 1, fit, price);
            let cheapest = || (0..options.len()).min_by(|a, b| least(a).total_cmp(&least(b)));
            let index = (0..options.len()).find(|index| least(index) <= most).or_else(cheapest)?;
            start = start.then(&options[index]);
            chosen.push(index);
        }
    }
    Some(row_of(engine, flow, range, &chosen, fit))
}

/// The end of a row, and for each of some prices the most that it may lose. It must keep to one of them.
pub(super) struct Target {
    pub to: usize,
    pub most: SmallVec<[(f64, f64); 4]>,
}

/// For each of `targets`, whose ends must rise, the rows from `from` that may win, in tie order. None is larger
/// than `outside` allows.
pub(super) fn rows(
    engine: &mut Engine,
    flow: &Flow,
    from: usize,
    targets: &[Target],
    fit: Fit,
    outside: &Outside,
) -> Vec<Vec<Candidate>> {
    let (children, Spacing { axis, gap, .. }) = (flow.children(), flow.spacing);
    if !children.have_options() {
        return targets.iter().map(|target| vec![row_of(engine, flow, from..target.to, &[], fit)]).collect();
    }
    let mut ends = |target: &Target| {
        let bounded = target.most.iter().all(|most| most.1.is_finite());
        let under = |end: &Sketch| {
            let squeezed = end.shrink.loss_at(fit.longest);
            target.most.iter().any(|&(price, most)| fit.paid_across(end, price) + squeezed <= most)
        };
        bounded.then(|| Suffixes::new(engine, children.slice(from..target.to), None, under))
    };
    let suffixes: Vec<_> = targets.iter().map(&mut ends).collect();
    let leads_on = |start: &Sketch, to: usize| {
        let reaches = |(target, suffixes): (&Target, &Option<Suffixes>)| {
            let under = |suffixes: &Suffixes| {
                target.most.iter().any(|&(price, most)| suffixes.least(start, to - from, fit, price) <= most)
            };
            target.to >= to && suffixes.as_ref().is_none_or(under)
        };
        start.shrink.min <= fit.longest + SLACK && targets.iter().zip(&suffixes).any(reaches)
    };
    let curves = by_axis(axis, Curve::flat(0.0, fit.longest), Curve::flat(0.0, fit.room));
    let loose = Outside { curves, ..outside.loose() };
    let (mut starts, mut found) = (vec![(Candidate::nothing(Some(axis)), Sketch::default())], Vec::new());
    for child in from..targets.last().map_or(from, |target| target.to) {
        let mut frontier = Frontier::new(loose.clone());
        engine.meter.spend((starts.len() * children.options[child].len() * targets.len()) as u64 / 2);
        for (start, sketch) in &starts {
            for (variant, option) in flow.variants[child].iter().zip(children.options[child]) {
                let sketch = sketch.then(option);
                if leads_on(&sketch, child + 1) {
                    let member = variant.candidate(engine, flow.items[child]).in_line(Some(axis), gap);
                    let trace = engine.traces.join(start.trace, member.trace);
                    frontier.admit(engine, Candidate { trace, ..start.join(&member, Some(axis)) }, sketch);
                }
            }
        }
        starts = frontier.finish(engine);
        if targets[found.len()].to == child + 1 {
            found.push(starts.iter().map(|start| as_row(start.0.clone(), flow.spacing)).collect());
        }
    }
    found
}

/// The candidate of `lines`, with its total as its bound. Its children make the first choices that may lose as
/// little at `price` as those lines do.
pub(super) fn chosen_lines(
    engine: &mut Engine,
    flow: &Flow,
    lines: &[SketchedLine],
    (price, tie): (f64, f64),
    outside: &Outside,
) -> Option<Candidate> {
    let (fit, mut from) = (Fit::new(flow.spacing, outside), 0);
    if flow.is_fixed() {
        return Some(fixed_lines(
            engine,
            flow,
            &lines.iter().map(|line| flow.stop(line.to()).end).collect::<Vec<_>>(),
            price,
            outside,
        ));
    }
    let line = |line: &SketchedLine| {
        let range = flow.stop(std::mem::replace(&mut from, line.to())).start..flow.stop(line.to()).end;
        let row = first_row(engine, flow, range, (fit, price), (line.at_price(price).0, tie))?;
        Some(as_line(row, flow.spacing, outside))
    };
    let lines: Vec<_> = lines.iter().map(line).collect::<Option<_>>()?;
    let candidate = joined(engine, &lines.iter().collect::<Vec<_>>(), 1 - flow.spacing.axis);
    (!candidate.absent).then(|| Candidate { bound: outside.total(&candidate), ..candidate })
}

/// The same for children without choices in lines that end at `ends`.
pub(super) fn fixed_lines(
    engine: &mut Engine,
    flow: &Flow,
    ends: &[usize],
    price: f64,
    outside: &Outside,
) -> Candidate {
    let Spacing { axis, line_gap: gap, wrap, .. } = flow.spacing;
    // The spans will be needed for the answer, and reading them is cheaper than joining their curves.
    let plain = outside.exact && engine.mode == Mode::Strict;
    let block = plain.then(|| engine.fixed_flow(flow.item, axis, flow.items, ends));
    let candidate = match block.as_ref().and_then(|block| Some((block.cost, block.spans()?))) {
        Some((cost, spans)) => {
            let room = outside.curves[1 - axis].clone().shifted(-gap, 0.0);
            let across = spans[1 - axis].meet(&room, -price).shifted(gap, 0.0);
            Candidate::new(by_axis(axis, spans[axis].meet(&outside.curves[axis], 0.0), across), cost + wrap)
        }
        None => {
            let fit = Fit::new(flow.spacing, outside);
            let starts = [0].into_iter().chain(ends.iter().copied());
            let line = |(from, &to)| as_line(row_of(engine, flow, from..to, &[], fit), flow.spacing, outside);
            let lines: Vec<_> = starts.zip(ends).map(line).collect();
            joined(engine, &lines.iter().collect::<Vec<_>>(), 1 - axis)
        }
    };
    Candidate { bound: outside.total(&candidate), ..candidate }
}

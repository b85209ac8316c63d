//! Branch and bound over the length of a flow's lines, where the outside leaves that open.
//!
//! The range with the least bound is halved until few lines are left in it. A scan of a whole range lets each line take
//! the length that suits it, which is loose in proportion to the range.
//!
//! Children without choices have a closer bound. A line's loss is a parabola in its length, so between two lengths it
//! is at least its chord, less a *sag*. Chords add up to a straight line, which is least at one end. So a scan at each
//! end, with the sag taken off every line, bounds the range, and that is loose only by the square of the range.

use std::cmp::Reverse;

use super::children::Flow;
use super::lines::{add_line, runs};
use super::priced::{CROWD, Crowded, breaks_from, fixed_under_limit, limit_after, ways_among};
use super::scan::Scan;
use super::sketch::{Fit, Sag, Sketch, SketchedLine};
use super::survey::{NoSurvey, Start, survey};
use super::{Breaks, in_tie_order};
use crate::dag::{Edge, Graph};
use crate::math::Curve;
use crate::search::{Engine, Outside, Shortcut};

/// How often a range is halved, at most.
const HALVINGS: u32 = 16;
/// Chords halve a range while the sag is this share of the gap between the bound and the limit, down to so many pixels.
const WORTHWHILE: f64 = 0.3;
const NARROW: f64 = 0.25;
/// A range that is wider than this share of its start gets no chords. Its scans would take ever more lines, for their sag.
const WIDEST: f64 = 0.15;

#[derive(Clone, Copy)]
struct Range {
    lengths: (f64, f64),
    bound: f64,
    price: f64,
    /// How much the lines of a good way sag in all, over one pixel. It is zero where chords are of no use.
    sag: f64,
    /// Chords gave the bound.
    chorded: bool,
    halvings: u32,
}

impl Range {
    fn halved(self, halves: [(f64, f64); 2]) -> [Self; 2] {
        halves.map(|lengths| Self { lengths, halvings: self.halvings + 1, ..self })
    }
}

/// What the lines lose at least at one length, less their sag over `span`.
struct End {
    length: f64,
    span: f64,
    least: f64,
    price: f64,
    /// None if it was above the limit.
    scan: Option<Scan>,
}

struct Search<'a> {
    flow: &'a Flow<'a>,
    outside: Outside,
    sag: Sag,
    open: Vec<Range>,
    ends: Vec<End>,
    /// Where the lines end, in each path of a scan that has had its true curves.
    tried: Vec<Vec<usize>>,
    found: Vec<Breaks>,
}

/// The ways to break `flow` that may win, in tie order, where all its lengths at once were `crowded`.
pub(super) fn breaks(engine: &mut Engine, flow: &Flow, outside: &Outside, crowded: Crowded) -> Vec<Breaks> {
    let (open, ends, tried, found) = Default::default();
    let mut search =
        Search { flow, outside: outside.clone(), sag: Sag::new(&flow.bounds), open, ends, tried, found };
    let sag = f64::from(outside.exact && flow.is_fixed());
    let all =
        Range { lengths: (0.0, 0.0), bound: crowded.bound, price: 0.0, sag, chorded: false, halvings: 0 };
    search.halve(engine, all, crowded);
    while let Some(range) = search.likeliest(engine) {
        if search.by_chords(engine, range).is_none() {
            search.by_scans(engine, range);
        }
    }
    let mut found = search.found;
    found.retain(|way| !outside.exact || way.1.bound <= search.outside.limit);
    // Several ranges may have the same lines, with other choices in them.
    found.sort_by_cached_key(|way| engine.traces.picks(way.1.trace));
    in_tie_order(&mut found);
    found
}

impl Search<'_> {
    fn take_up(&mut self, engine: &Engine, ways: Vec<Breaks>) {
        if self.outside.exact {
            self.outside.limit = limit_after(engine, &ways, self.outside.limit);
        }
        self.found.extend(ways);
    }

    /// The outside of lines of these lengths.
    fn within(&self, (low, high): (f64, f64)) -> Outside {
        let (axis, mut within) = (self.flow.spacing.axis, self.outside.clone());
        within.curves[axis] = within.curves[axis].clipped(low, high);
        within
    }

    /// For a scan at one end of a range. It allows a line what any length does, since the rest may lose less inside.
    fn fit_at(&self, length: f64, span: f64) -> Fit {
        let length = length + self.flow.spacing.gap;
        Fit { shortest: length, longest: length, ..Fit::new(self.flow.spacing, &self.outside) }
            .sagging(self.sag.over(span))
    }

    fn sag_of(&self, ends: &[usize]) -> f64 {
        runs(&self.flow.bounds, ends).map(|line| self.sag.of(&line)).sum()
    }

    fn halve(&mut self, engine: &Engine, range: Range, crowded: Crowded) {
        let Crowded { halves, bound, ends, price, incumbents } = crowded;
        self.take_up(engine, incumbents);
        let sag = if range.sag > 0.0 { self.sag_of(&ends) } else { 0.0 };
        self.open.extend(Range { bound: bound.max(range.bound), price, sag, ..range }.halved(halves));
    }

    /// Takes the range with the least bound, unless none may win or the budget is spent with a way in hand.
    fn likeliest(&mut self, engine: &mut Engine) -> Option<Range> {
        let index =
            (0..self.open.len()).min_by(|&a, &b| self.open[a].bound.total_cmp(&self.open[b].bound))?;
        let (range, may_stop) =
            (self.open.remove(index), self.outside.exact && self.outside.limit.is_finite());
        (range.bound <= self.outside.limit && !engine.must_stop(may_stop)).then_some(range)
    }

    /// Searches `range`, or halves it.
    fn by_scans(&mut self, engine: &mut Engine, range: Range) {
        let (may_halve, hopeful) = (range.halvings < HALVINGS, self.outside.exact);
        let start = Start { price: range.price, may_halve, hopeful };
        match breaks_from(engine, self.flow, &self.within(range.lengths), start) {
            Ok(ways) => self.take_up(engine, ways),
            Err(crowded) if range.chorded => self.halve(engine, Range { sag: 0.0, ..range }, crowded),
            Err(crowded) => self.halve(engine, range, crowded),
        }
    }

    /// The same, unless chords are of no use or the budget is spent.
    fn by_chords(&mut self, engine: &mut Engine, mut range: Range) -> Option<()> {
        let (low, high) = range.lengths;
        // Rounded up, two halves have the same span, and so share the scan between them.
        let (middle, span) = (f64::midpoint(low, high), f64::from(((high - low) as f32).next_up()));
        let (sag, gap) = (range.sag * span * span, self.outside.limit - range.bound);
        let helps = sag > 0.0 && span <= WIDEST * low && gap.is_finite() && (range.chorded || sag < gap);
        (helps && engine.shortcuts.take(Shortcut::Chord)).then_some(())?;
        // The rest loses at least its tangent, which is straight too.
        let along = &self.outside.curves[self.flow.spacing.axis];
        let (loss, slope) = (along.loss_at(middle), along.slopes_at(middle).0);
        let [longer, shorter] = [high, low].map(|length| {
            let rest = loss + slope * (length - middle);
            let index = self.end(engine, (length, span), range.price, rest)?;
            Some((index, self.ends[index].least + rest))
        });
        let ends = [longer?, shorter?];
        let (lower, least) = if ends[0].1 <= ends[1].1 { ends[0] } else { ends[1] };
        range =
            Range { bound: range.bound.max(least), price: self.ends[lower].price, chorded: true, ..range };
        if !self.outside.admits(range.bound) {
            return Some(());
        }
        let may_halve = span > NARROW && range.halvings < HALVINGS;
        if !may_halve || sag <= WORTHWHILE * (self.outside.limit - range.bound) {
            if self.open.iter().any(|other| other.bound < range.bound) {
                self.open.push(range);
                return Some(());
            }
            let within = self.within(range.lengths);
            match self.lines_between(engine, ends, &within) {
                Some(lines) => {
                    let ways = ways_among(engine, self.flow, lines, range.price, &within, usize::MAX);
                    self.take_up(engine, ways.unwrap_or_default());
                    return Some(());
                }
                None if !may_halve => return None,
                None => {}
            }
        }
        self.open.extend(range.halved([(middle, high), (low, middle)]));
        Some(())
    }

    /// The lines that are on a way under the limit at one of `ends`, each an index and a bound, unless they are many.
    fn lines_between(
        &self,
        engine: &mut Engine,
        ends: [(usize, f64); 2],
        within: &Outside,
    ) -> Option<Graph<SketchedLine>> {
        let (children, fit, mut pairs) =
            (self.flow.children(), Fit::new(self.flow.spacing, within), Vec::new());
        for (index, bound) in ends.into_iter().filter(|end| within.admits(end.1)) {
            let End { length, span, ref scan, .. } = self.ends[index];
            let scan = scan.as_ref()?;
            let most = (within.limit - bound + scan.rest[0], CROWD.0.max(CROWD.1 * scan.ends(0).len()));
            let lines = scan.lines_under(children, self.fit_at(length, span), most, &mut engine.meter)?;
            for from in 0..lines.end() {
                pairs.extend(lines.edges[lines.from(from)].iter().map(|line| (from, Reverse(line.to()))));
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        let mut graph = Graph::new(children.len());
        for (from, Reverse(to)) in pairs {
            let run = Sketch::of(&children.bounds[from..to]);
            graph.skip_to(from);
            add_line(&mut graph, fit.line(&run, fit.along(&run), to));
        }
        graph.skip_to(children.len());
        engine.meter.spend(graph.edges.len() as u64);
        Some(graph)
    }

    /// The index of an end at `length` that serves for `span`. Beside it the outside loses `rest`.
    fn end(
        &mut self,
        engine: &mut Engine,
        (length, span): (f64, f64),
        guess: f64,
        rest: f64,
    ) -> Option<usize> {
        let serves = |known: &End| {
            let is_out = known.span > span && !self.outside.admits(known.least + rest);
            known.length == length && (is_out || known.span == span)
        };
        if let Some(index) = self.ends.iter().rposition(serves) {
            return Some(index);
        }
        let distance = |known: &&End| (known.length - length).abs();
        let nearest = self.ends.iter().rev().min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let price = nearest.filter(|near| distance(near) <= span).map_or(guess, |near| near.price);
        engine.hint(self.flow.item).price = price;

        let mut at_end = self.outside.clone();
        at_end.curves[self.flow.spacing.axis] = Curve::point(length, rest);
        let start = Start { price, may_halve: false, hopeful: false };
        let (bound, scan) = match survey(engine, self.flow, &at_end, self.fit_at(length, span), start) {
            Err(NoSurvey::OutOfBudget) => return None,
            Err(NoSurvey::Hopeless(bound)) => (bound, None),
            Ok(survey) => (survey.bound(), Some(survey.scan)),
        };
        if let Some(scan) = &scan
            && let ends = scan.ends(0)
            && bound + self.sag_of(&ends) * span * span < self.outside.limit
            && !self.tried.contains(&ends)
        {
            self.tried.push(ends.clone());
            let way = fixed_under_limit(engine, self.flow, ends, scan.price, &self.outside);
            self.take_up(engine, way.into_iter().collect());
        }
        let price = engine.hint(self.flow.item).price;
        self.ends.push(End { length, span, least: bound - rest, price, scan });
        Some(self.ends.len() - 1)
    }
}

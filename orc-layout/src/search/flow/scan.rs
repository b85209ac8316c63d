//! The least loss of a flow's lines from each child on, at one price on their thickness.
//!
//! This is a shortest path over lines that are sketched as they are needed, and none is stored. Where children have
//! no choices, only the lines near the one that fits best are looked at.

use super::children::Children;
use super::lines::{Lines, add_line, plain_lines};
use super::sketch::{Fit, Sketch, SketchedLine};
use crate::budget::Meter;
use crate::dag::{Band, Edge, Graph, fill};
use crate::math::{Curve, DEAREST, ENDLESS, ROUNDING, TIE};

/// The lines that a window looks at for a unit of work, and how many tails it usually has.
const LINES_A_UNIT: usize = 24;
const USUAL_TAILS: usize = 32;
/// Lines that are too long are ruled out by a price on length. It is so many times what a pixel is worth in a full line.
const DEARER: f64 = 1.5;
/// The most children whose lines are all stored, to be counted.
const MOST_COUNTED: usize = 100;

/// Shortest paths over the lines of some children.
pub(super) struct Scan {
    pub price: f64,
    /// From each child to the end.
    pub rest: Vec<f64>,
    /// How many children the first line of that path has.
    first: Vec<u32>,
    /// Where children have choices, that line itself.
    chosen: Vec<SketchedLine>,
}

impl Scan {
    /// A scan of `count` children that knows nothing, and so rules nothing out.
    pub fn blind(count: usize) -> Self {
        Self { price: 0.0, rest: vec![0.0; count + 1], first: vec![0; count], chosen: Vec::new() }
    }

    /// `None` if the budget has no room for it.
    pub fn new(children: Children, fit: Fit, price: f64, meter: &mut Meter) -> Option<Self> {
        if !children.have_options() {
            return Self::plain(children.bounds, fit, price, meter);
        }
        let (count, mut lines) = (children.len(), Lines::new(children, fit, price, false));
        meter.affords(lines.likely_work()).then_some(())?;
        let mut scan = Self { price, chosen: vec![SketchedLine::default(); count], ..Self::blind(count) };
        for at in (0..count).rev() {
            (scan.rest[at], scan.chosen[at]) = lines.best(at, &scan.rest);
            scan.first[at] = scan.chosen[at].to().saturating_sub(at) as u32;
            lines.charge(meter);
            (at == 0 || meter.affords(0)).then_some(())?;
        }
        Some(scan)
    }

    /// The same for children without choices.
    pub fn plain(children: &[&Sketch], fit: Fit, price: f64, meter: &mut Meter) -> Option<Self> {
        let mut scan = Self { price, ..Self::blind(children.len()) };
        let mut window = Window::new(fit, price);
        for at in (0..children.len()).rev() {
            (scan.rest[at], scan.first[at]) = window.step_back(children, &scan.rest, at);
            window.charge(meter, at == 0)?;
        }
        Some(scan)
    }

    /// Takes up that the child at `index` has left `children`. Paths from further and further back soon run into each
    /// other, and from there on all losses change alike. It stops once they do so within `slack`, and gives the rest the
    /// least change. The losses are then lower bounds still, and it returns by how much they may have fallen short.
    pub fn remove(
        &mut self,
        (index, slack): (usize, f64),
        children: &[&Sketch],
        fit: Fit,
        meter: &mut Meter,
    ) -> Option<f64> {
        self.rest.remove(index);
        self.first.remove(index);
        let mut window = Window::new(fit, self.price);
        // The least and greatest change of the losses from here to `until`.
        let (mut changes, mut until) = ((f64::NAN, f64::NAN), 0);
        for at in (0..index).rev() {
            let old = self.rest[at];
            (self.rest[at], self.first[at]) = window.step_back(children, &self.rest, at);
            let change = self.rest[at] - old;
            changes = (changes.0.min(change), changes.1.max(change));
            if !(change.is_finite() && changes.1 - changes.0 <= slack + TIE + ROUNDING * old.abs())
                || until == 0
            {
                (changes, until) = ((change, change), at);
            }
            let merged = change.is_finite() && window.reach() < until;
            window.charge(meter, merged || at == 0)?;
            if merged {
                self.rest[..at].iter_mut().for_each(|rest| *rest += changes.0);
                return Some(changes.1 - changes.0);
            }
        }
        Some(0.0)
    }

    /// Where the lines of the shortest path from `at` end. Its loss must be finite.
    pub fn ends(&self, at: usize) -> Vec<usize> {
        let next = |&at: &usize| Some(at + *self.first.get(at)? as usize);
        std::iter::successors(Some(at), next).skip(1).collect()
    }

    /// The lines of that path. Where they end is right only if `at` is zero.
    pub fn lines(&self, children: Children, fit: Fit, at: usize) -> Vec<SketchedLine> {
        let ends = self.ends(at);
        if self.chosen.is_empty() {
            return plain_lines(
                &children.bounds[at..],
                &ends.iter().map(|end| end - at).collect::<Vec<_>>(),
                fit,
            );
        }
        [at].iter().chain(&ends).take(ends.len()).map(|&from| self.chosen[from]).collect()
    }

    /// The lines on paths that lose at most `limit`, in tie order. Gives up past `most`.
    pub fn lines_under(
        &self,
        children: Children,
        fit: Fit,
        (limit, most): (f64, usize),
        meter: &mut Meter,
    ) -> Option<Graph<SketchedLine>> {
        let mut before = vec![f64::INFINITY; children.len() + 1];
        before[0] = 0.0;
        let (mut graph, limit) = (Graph::new(children.len()), limit.min(f64::MAX));
        let mut lines = Lines::new(children, fit, self.price, true);
        for from in 0..children.len() {
            let reached = before[from];
            if reached + self.rest[from] <= limit {
                lines.each(from, &self.rest, limit - reached, |to, run, along| {
                    let line = fit.line(run, along, to);
                    let loss = reached + line.at_price(self.price).0;
                    if loss + self.rest[to] <= limit {
                        before[to] = before[to].min(loss);
                        add_line(&mut graph, line);
                    }
                });
                meter.spend(graph.open_edges().len() as u64 / 4);
                graph.open_edges().reverse();
                lines.charge(meter);
                if graph.edges.len() > most || (children.have_options() && !meter.affords(0)) {
                    return None;
                }
            }
            graph.close_position();
        }
        Some(graph)
    }
}

/// The shortest paths of each count from every one of `children`, whose lines all have one `thickness`. `None` if
/// that would take long.
pub(super) fn counted(
    children: Children,
    fit: Fit,
    thickness: f64,
    meter: &mut Meter,
) -> Option<Band<SketchedLine>> {
    let (count, mut lines) = (children.len(), Lines::new(children, fit, 0.0, true));
    (count <= MOST_COUNTED).then_some(())?;
    let (mut rest, mut found) = (vec![0.0; count + 1], Vec::<(usize, SketchedLine)>::new());
    for from in (0..count).rev() {
        let mut least = f64::INFINITY;
        lines.each(from, &rest, fit.allowance, |to, run, along| {
            let loss = fit.paid_across(run, 0.0) + along;
            match found.last_mut().filter(|last| (last.0, last.1.to()) == (from, to)) {
                _ if loss + rest[to] > fit.allowance.min(f64::MAX) => {}
                Some(last) => last.1.fixed = last.1.fixed.min(loss),
                None => found.push((from, fit.line(run, along, to))),
            }
            least = least.min(loss + rest[to]);
        });
        rest[from] = least;
    }
    let mut graph = Graph::new(count);
    for (from, line) in found.into_iter().rev() {
        graph.skip_to(from);
        graph.edges.push(line);
    }
    graph.skip_to(count);
    lines.charge(meter);
    let mut bands =
        [Band::new(graph, Curve::flat(0.0, fit.room.min(ENDLESS)), f64::INFINITY, thickness, 0.0)];
    bands[0].be_patient();
    fill(&mut bands, true, meter);
    bands.into_iter().find(Band::is_counted)
}

/// The children from a pivot up to an end.
struct Tail {
    sketch: Sketch,
    /// The least that a tail's `base` and the `rest` after it come to: of this and the shorter ones, and of this and the
    /// longer ones.
    nearer: f64,
    further: f64,
    /// The same as `further`, with the tail's length paid for at the window's `rate`.
    paying: f64,
}

/// The lines from one child, each as a head up to a pivot and a tail beyond. The tails serve many children,
/// and since no sketch is ever subtracted, no digits are lost.
struct Window {
    fit: Fit,
    /// Of thickness, and of length.
    price: f64,
    rate: f64,
    pivot: usize,
    head: Sketch,
    /// The same for the lines that end before the pivot, without their first child.
    nearer: f64,
    tails: Vec<Tail>,
    /// The longest tail that needs no squeezing, or the empty one.
    natural: usize,
    seen: usize,
}

impl Window {
    fn new(fit: Fit, price: f64) -> Self {
        let (head, tails) = (Sketch::default(), Vec::with_capacity(USUAL_TAILS));
        Self { fit, price, rate: 0.0, pivot: 0, head, nearer: 0.0, tails, natural: 0, seen: 0 }
    }

    /// No line from here or before ends further on.
    fn reach(&self) -> usize {
        self.pivot + self.tails.len() - 1
    }

    #[inline]
    fn charge(&mut self, meter: &mut Meter, last: bool) -> Option<()> {
        if last || self.seen > 1 << 16 {
            meter.spend((std::mem::take(&mut self.seen) / LINES_A_UNIT) as u64);
            return (last || meter.affords(0)).then_some(());
        }
        Some(())
    }

    /// The least loss from `at`, which is one before the last time, and the length of its first line.
    #[inline]
    fn step_back(&mut self, children: &[&Sketch], rest: &[f64], at: usize) -> (f64, u32) {
        self.head = children[at].then(&self.head);
        self.nearer = rest[at + 1].min(self.nearer + children.get(at + 1).map_or(0.0, |next| next.base));
        loop {
            if let Some((least, to)) = self.best(rest, at, children[at]) {
                return (least, (to - at) as u32);
            }
            self.move_pivot(children, rest, at);
        }
    }

    fn move_pivot(&mut self, children: &[&Sketch], rest: &[f64], at: usize) {
        (self.pivot, self.head, self.nearer) = (at + 1, *children[at], f64::INFINITY);
        self.tails.clear();
        let a_line = self.fit.paid_across(&self.head, self.price) - self.head.base;
        self.rate = Some(DEARER * a_line / self.fit.longest)
            .filter(|rate| *rate > 0.0 && *rate < DEAREST)
            .unwrap_or(0.0);
        let (mut sketch, mut nearer) = (Sketch::default(), f64::INFINITY);
        for (to, &rest) in (self.pivot..).zip(&rest[self.pivot..]) {
            let further = sketch.base + rest;
            nearer = nearer.min(further);
            self.tails.push(Tail {
                sketch,
                nearer,
                further,
                paying: further + sketch.shrink.paid(self.rate),
            });
            let Some(child) = children.get(to) else { break };
            sketch = sketch.then(child);
            let squeezed = self.fit.squeezed(&self.head, &sketch);
            if squeezed == f64::INFINITY || squeezed > self.fit.allowance {
                break;
            }
        }
        self.natural = self.tails.len() - 1;
        for index in (0..self.natural).rev() {
            let Tail { further, paying, .. } = self.tails[index + 1];
            let tail = &mut self.tails[index];
            (tail.further, tail.paying) = (tail.further.min(further), tail.paying.min(paying));
        }
        // Where minimums give way lines have no end, and each further tail takes longer than a look.
        self.seen += self.tails.len() + 4 * self.tails.len().saturating_sub(USUAL_TAILS);
    }

    /// The least loss from `first`, the child at `at`, and where its line ends. `None` if a line that ends before the
    /// pivot may be the best.
    #[inline]
    fn best(&mut self, rest: &[f64], at: usize, first: &Sketch) -> Option<(f64, usize)> {
        let Self { fit, price, rate, pivot, ref head, ref tails, .. } = *self;
        let spare = fit.longest - head.shrink.preferred;
        while tails.get(self.natural)?.sketch.shrink.preferred > spare && self.natural > 0 {
            self.natural -= 1;
        }
        let across = |index: usize| fit.paid_across(&head.then(&tails[index].sketch), price);
        let (natural, sketch) = (self.natural, &tails[self.natural].sketch);
        let (fitting, stretched) = (across(natural), fit.stretched(head, sketch));
        let mut best = (fitting + fit.squeezed(head, sketch) + stretched + rest[pivot + natural], natural);
        // `floor` is the least that the line loses beside its length and its tail's `base`.
        let mut consider = |index: usize, along: f64, floor: f64, best: &mut (f64, usize)| {
            self.seen += 2;
            if floor + tails[index].sketch.base + along + rest[pivot + index] < best.0 {
                let loss = across(index) + along + rest[pivot + index];
                *best = if loss < best.0 { (loss, index) } else { *best };
            }
        };
        let floor = if fitting.is_finite() { fitting - sketch.base } else { fitting };
        let paid = head.shrink.paid(rate) - rate * fit.reach();
        for (index, tail) in tails.iter().enumerate().skip(natural + 1) {
            let squeezed = fit.squeezed(head, &tail.sketch);
            if floor + squeezed + tail.further >= best.0 || floor + paid + tail.paying >= best.0 {
                break;
            }
            consider(index, squeezed, floor, &mut best);
        }
        let floor = if natural > 0 { fit.paid_across(head, price) } else { fitting };
        for (index, tail) in tails[..natural].iter().enumerate().rev() {
            let stretched = fit.stretched(head, &tail.sketch);
            if floor + stretched + tail.nearer >= best.0 {
                break;
            }
            consider(index, stretched, floor, &mut best);
        }
        self.seen += 8;
        let shorter = fit.stretched(head, &Sketch::default()) + self.nearer;
        let is_best = pivot == at + 1
            || (price >= 0.0 && fit.sag.span == 0.0 && shorter >= best.0)
            || fit.paid_across(first, price) + shorter >= best.0;
        is_best.then_some((best.0, pivot + best.1))
    }
}

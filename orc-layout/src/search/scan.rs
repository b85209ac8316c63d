//! The least loss of a flow's lines from each child on, at one price on their thickness.
//!
//! Only the lines near the one that fits best are looked at, and none is stored.

use super::chain::Graph;
use super::sketch::{Fit, Sketch, SketchedLine};
use crate::budget::Meter;

/// The lines looked at for a unit of work.
const LINES_A_UNIT: usize = 24;

/// Shortest paths over the lines of some children.
pub(super) struct Scan {
    pub price: f64,
    /// From each child to the end.
    pub rest: Vec<f64>,
    /// How many children the first line of that path has.
    first: Vec<u32>,
}

impl Scan {
    /// `None` if the budget runs out.
    pub fn new(children: &[&Sketch], fit: Fit, price: f64, meter: &mut Meter) -> Option<Self> {
        let mut scan = Self { price, rest: vec![0.0; children.len() + 1], first: vec![0; children.len()] };
        let mut window = Window::new(fit, price);
        for at in (0..children.len()).rev() {
            (scan.rest[at], scan.first[at]) = window.step_back(children, &scan.rest, at);
            window.charge(meter, at == 0)?;
        }
        Some(scan)
    }

    /// Takes up that the child at `index` has left `children`. Paths from further and further back soon
    /// run into each other, and from there on all losses change alike.
    pub fn remove(&mut self, index: usize, children: &[&Sketch], fit: Fit, meter: &mut Meter) -> Option<()> {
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
            if !(change.is_finite() && changes.1 - changes.0 <= 1e-6 + 1e-12 * old.abs()) || until == 0 {
                (changes, until) = ((change, change), at);
            }
            let merged = change.is_finite() && window.reach() < until;
            window.charge(meter, merged || at == 0)?;
            if merged {
                self.rest[..at].iter_mut().for_each(|rest| *rest += changes.0);
                break;
            }
        }
        Some(())
    }

    /// Where the lines of the shortest path from `at` end. Its loss must be finite.
    pub fn ends(&self, at: usize) -> Vec<usize> {
        let next = |&at: &usize| Some(at + *self.first.get(at)? as usize);
        std::iter::successors(Some(at), next).skip(1).collect()
    }

    /// The lines on paths that lose at most `limit`, in tie order. Gives up past `most`.
    pub fn lines_under(
        &self,
        children: &[&Sketch],
        fit: Fit,
        (limit, most): (f64, usize),
        meter: &mut Meter,
    ) -> Option<Graph<SketchedLine>> {
        let mut before = vec![f64::INFINITY; children.len() + 1];
        before[0] = 0.0;
        let (mut graph, limit, mut seen) = (Graph::with_positions(children.len()), limit.min(f64::MAX), 0);
        for from in 0..children.len() {
            let reached = before[from];
            if reached.is_finite() {
                let alone = fit.line(children[from], 0.0, 0).at_price(self.price).0;
                seen += fit.each_line(children, from, |to, run, along| {
                    if reached + alone + along + self.rest[to] > limit {
                        return;
                    }
                    let line = fit.line(run, along, to);
                    let loss = reached + line.at_price(self.price).0;
                    if loss + self.rest[to] <= limit {
                        before[to] = before[to].min(loss);
                        graph.steps.push(line);
                    }
                });
                graph.open_steps().reverse();
                if graph.steps.len() > most {
                    break;
                }
            }
            graph.close_position();
        }
        meter.spend((seen / LINES_A_UNIT + graph.steps.len() / 4) as u64);
        (graph.steps.len() <= most).then_some(graph)
    }
}

/// The children from a pivot up to an end.
struct Tail {
    sketch: Sketch,
    /// The least `rest` at this end and the nearer ones, and at this and the further ones.
    nearer: f64,
    further: f64,
}

/// The lines from one child, each as a head up to a pivot and a tail beyond. The tails serve many children,
/// and since no sketch is ever subtracted, no digits are lost.
struct Window {
    fit: Fit,
    price: f64,
    pivot: usize,
    head: Sketch,
    /// The least `rest` before the pivot.
    nearer: f64,
    tails: Vec<Tail>,
    /// The longest tail that needs no squeezing, or the empty one.
    natural: usize,
    seen: usize,
}

impl Window {
    fn new(fit: Fit, price: f64) -> Self {
        let (head, tails) = (Sketch::default(), Vec::with_capacity(32));
        Self { fit, price, pivot: 0, head, nearer: 0.0, tails, natural: 0, seen: 0 }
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
        self.nearer = self.nearer.min(rest[at + 1]);
        let alone = self.fit.line(children[at], 0.0, 0).at_price(self.price).0;
        loop {
            if let Some((least, to)) = self.best(rest, at, alone) {
                return (least, (to - at) as u32);
            }
            self.move_pivot(children, rest, at);
        }
    }

    fn move_pivot(&mut self, children: &[&Sketch], rest: &[f64], at: usize) {
        (self.pivot, self.head, self.nearer) = (at + 1, *children[at], f64::INFINITY);
        self.tails.clear();
        let (mut sketch, mut nearer) = (Sketch::default(), f64::INFINITY);
        for (to, &rest) in (self.pivot..).zip(&rest[self.pivot..]) {
            nearer = nearer.min(rest);
            self.tails.push(Tail { sketch, nearer, further: rest });
            let Some(child) = children.get(to) else { break };
            sketch = sketch.then(child);
            let squeezed = self.fit.squeezed(&self.head, &sketch);
            if squeezed == f64::INFINITY || squeezed > self.fit.allowance {
                break;
            }
        }
        self.natural = self.tails.len() - 1;
        for index in (0..self.natural).rev() {
            self.tails[index].further = self.tails[index].further.min(self.tails[index + 1].further);
        }
        self.seen += self.tails.len();
    }

    /// `alone` is the least that any line from `at` loses beside its length. `None` if a line that ends
    /// before the pivot may be the best.
    #[inline]
    fn best(&mut self, rest: &[f64], at: usize, alone: f64) -> Option<(f64, usize)> {
        let Self { fit, price, pivot, ref head, ref tails, .. } = *self;
        let spare = fit.longest - head.shrink.preferred;
        while tails.get(self.natural)?.sketch.shrink.preferred > spare && self.natural > 0 {
            self.natural -= 1;
        }
        let across = |index: usize| fit.line(&head.then(&tails[index].sketch), 0.0, 0).at_price(price).0;
        let (natural, sketch) = (self.natural, &tails[self.natural].sketch);
        let (fitting, mut stretched) = (across(natural), fit.stretched(head, sketch));
        let mut best = (fitting + fit.squeezed(head, sketch) + stretched + rest[pivot + natural], natural);
        let mut consider = |index: usize, along: f64, floor: f64, best: &mut (f64, usize)| {
            self.seen += 2;
            if floor + along + rest[pivot + index] < best.0 {
                let loss = across(index) + along + rest[pivot + index];
                *best = if loss < best.0 { (loss, index) } else { *best };
            }
        };
        for (index, tail) in tails.iter().enumerate().skip(natural + 1) {
            let squeezed = fit.squeezed(head, &tail.sketch);
            if fitting + squeezed + tail.further >= best.0 {
                break;
            }
            consider(index, squeezed, fitting, &mut best);
        }
        for (index, tail) in tails[..natural].iter().enumerate().rev() {
            stretched = fit.stretched(head, &tail.sketch);
            if alone + stretched + tail.nearer.min(self.nearer) >= best.0 {
                break;
            }
            consider(index, stretched, alone, &mut best);
        }
        self.seen += 8;
        (pivot == at + 1 || alone + stretched + self.nearer >= best.0).then_some((best.0, pivot + best.1))
    }
}

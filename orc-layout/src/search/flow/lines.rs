//! The lines that may start at a child, as sketches.
//!
//! Without choices a line just grows by one child after another. With them its Pareto front does, and an entry
//! is dropped as soon as no line that starts so can be of use. To know that, length is given a price as well: the
//! children still to come then each take their cheapest option, and stop wherever that is best.

use super::children::Children;
use super::front::Front;
use super::sketch::{Fit, Sketch, SketchedLine};
use crate::budget::Meter;
use crate::dag::{Edge, Graph};
use crate::math::{ROUNDING, SLACK};

/// The lines without choices that are looked at for a unit of work.
pub(super) const LINES_A_UNIT: usize = 16;

pub(super) struct Lines<'a> {
    children: Children<'a>,
    fit: Fit,
    /// Of thickness, and of length.
    price: f64,
    rate: f64,
    /// For each child, its cheapest option at `rate` and what that loses.
    cheapest: Vec<(&'a Sketch, f64)>,
    front: Front,
    /// For each end of a line, the least that can follow it: with length for free, and at `rate`.
    ahead: Vec<[f64; 2]>,
    pub seen: usize,
}

/// The cheapest of `options` if each pixel of length costs `rate`, and its loss.
pub(super) fn cheapest(options: &[Sketch], rate: f64) -> (&Sketch, f64) {
    let paid = options.iter().map(|option| (option, option.base + option.shrink.paid(rate)));
    paid.reduce(|a, b| if b.1 < a.1 { b } else { a }).unwrap_or((&Sketch::IMPOSSIBLE, f64::INFINITY))
}

impl<'a> Lines<'a> {
    /// Lines whose thickness has `price`. They may have to serve `any_price` later.
    pub fn new(children: Children<'a>, fit: Fit, price: f64, any_price: bool) -> Self {
        // What a pixel of length is worth where lines are full.
        let rate = match children.have_options() && fit.longest > 0.0 {
            true => (fit.wrap + price.max(0.0) * children.thinnest().min) / fit.longest,
            false => 0.0,
        };
        let cheapest = children.options.iter().map(|options| cheapest(options, rate)).collect();
        let front = Front::new(children.roomy, (!any_price).then_some(price));
        Self { children, fit, price, rate, cheapest, front, ahead: Vec::new(), seen: 0 }
    }

    /// About the least work that the best line from each child takes, if they have choices.
    pub fn likely_work(&self) -> u64 {
        let count = self.cheapest.len() as f64;
        let usual = self.cheapest.iter().map(|child| child.0.shrink.preferred).sum::<f64>() / count;
        (count * (self.fit.longest / usual).min(count / 2.0)) as u64
    }

    pub fn charge(&mut self, meter: &mut Meter) {
        meter.spend((self.seen / LINES_A_UNIT) as u64 + self.front.take_work());
        self.seen %= LINES_A_UNIT;
    }

    /// Shows `visit` the end, the sketch and the loss along of the lines from `from`, the shortest first. It may
    /// leave out those that lose more than `most` together with the `rest` after them.
    #[inline]
    pub fn each(&mut self, from: usize, rest: &[f64], most: f64, mut visit: impl FnMut(usize, &Sketch, f64)) {
        let Self { children, fit, price, rate, .. } = *self;
        let (mut run, mut reach) = (Sketch::default(), from);
        if !children.have_options() {
            let alone = fit.paid_across(children.bounds[from], price);
            for (to, child) in (from + 1..).zip(&children.bounds[from..]) {
                let (squeezed, stretched) = (fit.squeezed(&run, child), fit.stretched(&run, child));
                run = run.then(child);
                self.seen += 1;
                if squeezed == f64::INFINITY || run.base + squeezed > fit.allowance {
                    break;
                }
                if run.base + stretched <= fit.allowance && alone + squeezed + stretched + rest[to] <= most {
                    visit(to, &run, squeezed + stretched);
                }
            }
            return;
        }
        for child in &children.bounds[from..] {
            (run.shrink, run.base) = (run.shrink.then(child.shrink), run.base + child.base);
            if run.shrink.min > fit.longest + SLACK
                || run.base + run.shrink.loss_at(fit.longest) > fit.allowance
            {
                break;
            }
            reach += 1;
        }
        self.seen += reach - from;
        self.ahead.clear();
        let mut ahead = [f64::INFINITY; 2];
        for to in (from + 1..=reach).rev() {
            ahead = ahead.map(|least| if rest[to] < least { rest[to] } else { least });
            self.ahead.push(ahead);
            ahead = [ahead[0] + children.bounds[to - 1].base, ahead[1] + self.cheapest[to - 1].1];
        }
        let most = (most + ROUNDING * most.abs()).min(f64::MAX);
        self.front.restart();
        for (to, ahead) in (from + 1..).zip(self.ahead.iter().rev()) {
            self.front.grow(children.options[to - 1], |start| {
                let (squeezed, across) = (start.shrink.loss_at(fit.longest), fit.paid_across(start, price));
                across + squeezed + ahead[0] <= most
                    && start.base + squeezed <= fit.allowance
                    && across + start.shrink.paid(rate) - rate * fit.longest + ahead[1] <= most
            });
            if self.front.entries.is_empty() {
                break;
            }
            self.front.entries.iter().for_each(|line| visit(to, line, fit.along(line)));
        }
    }

    /// The line from `from` that loses least together with the `rest` after it, and that loss.
    pub fn best(&mut self, from: usize, rest: &[f64]) -> (f64, SketchedLine) {
        let Self { fit, price, .. } = *self;
        let mut best = (f64::INFINITY, SketchedLine::default());
        let consider = |best: &mut (f64, SketchedLine), to: usize, run: &Sketch, along: f64| {
            let loss = fit.paid_across(run, price) + along + rest[to];
            if loss < best.0 {
                *best = (loss, fit.line(run, along, to));
            }
        };
        // A good line to start with rules out most of the front.
        let mut run = Sketch::default();
        for (to, (child, _)) in (from + 1..).zip(&self.cheapest[from..]) {
            run = run.then(child);
            let along = fit.along(&run);
            if along == f64::INFINITY || run.shrink.loss_at(fit.longest) > best.0.abs() {
                break;
            }
            consider(&mut best, to, &run, along);
            self.seen += 3;
        }
        self.each(from, rest, best.0, |to, run, along| consider(&mut best, to, run, along));
        best
    }

    /// The ways to fill the one line from `from` to `to`.
    pub fn between(&mut self, from: usize, to: usize) -> impl Iterator<Item = SketchedLine> {
        let fit = self.fit;
        self.front.restart();
        for child in from..to {
            self.front.grow(self.children.options_of(child), |start| start.shrink.min <= fit.longest + SLACK);
        }
        self.front.entries.iter().map(move |line| fit.line(line, fit.along(line), to))
    }

    /// The cheapest way to fill each of the lines that end at `ends`, unless one does not fit.
    pub fn ending_at(&mut self, ends: &[usize]) -> Option<Vec<SketchedLine>> {
        let (price, mut from) = (self.price, 0);
        let line = |&to: &usize| {
            let lines =
                self.between(std::mem::replace(&mut from, to), to).map(|line| (line.at_price(price).0, line));
            lines.filter(|line| line.0.is_finite()).min_by(|a, b| a.0.total_cmp(&b.0)).map(|line| line.1)
        };
        ends.iter().map(line).collect()
    }
}

/// Adds `line` to the position being filled, unless another way to fill the same line beats it. Those ways must
/// come one after the other.
#[inline]
pub(super) fn add_line(graph: &mut Graph<SketchedLine>, line: SketchedLine) {
    let same = |kept: &&mut SketchedLine| (kept.to(), kept.right) == (line.to(), line.right);
    for kept in graph.open_edges().iter_mut().rev().take_while(same) {
        if kept.beats(&line) {
            return;
        } else if line.beats(kept) {
            return *kept = line;
        }
    }
    graph.edges.extend(line.fixed.is_finite().then_some(line));
}

/// The sketch of each line that ends at one of `ends`.
pub(super) fn runs(children: &[&Sketch], ends: &[usize]) -> impl Iterator<Item = Sketch> {
    [0].into_iter().chain(ends.iter().copied()).zip(ends).map(|(from, &to)| Sketch::of(&children[from..to]))
}

/// The lines of `children` without choices that end at `ends`.
pub(super) fn plain_lines(children: &[&Sketch], ends: &[usize], fit: Fit) -> Vec<SketchedLine> {
    runs(children, ends).zip(ends).map(|(run, &to)| fit.line(&run, fit.along(&run), to)).collect()
}

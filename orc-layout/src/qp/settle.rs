//! Spare room where rules interfere: of all sizes with the least loss, those nearest to what the
//! steps would give, by least squares.

use super::model::{Inside, Model};
use super::newton::{Newton, Outcome, Point};
use super::program::{ANYWHERE, HARD, Loss, WINDOW};
use crate::budget::Meter;
use crate::geometry::Placer;

/// Makes one wish outrank another, to within a thousandth of a pixel in a thousand.
const MINOR: f64 = 1e-6;

/// What the sharing of spare room wants of a linear form. Sizes are settled in a first round and blanks in a second.
#[derive(Clone, Copy, Debug)]
pub(super) enum Wish {
    /// A child of a line is no longer than it must be, or than the cap up to which it grows.
    Least { least: usize, cap: f64 },
    /// A widget that does not grow keeps its size, and one that does has no blank around it.
    Preferred(f64),
    /// What grows leaves no more blank than it would without rules.
    Fill,
    /// What would be at its max without rules, with the term `blank` left over, stays there in a smaller cell.
    Full { blank: usize },
    /// What rules add to or take from growing children is dealt out by their shares.
    Share(f64),
    /// Blank lies as `justify` and `align` say.
    Blank(f64),
}

/// The least length that keeps the loss least: that of a term, or made of earlier ones and a constant.
#[derive(Debug)]
pub(super) enum Least {
    Term(usize),
    Max(Vec<usize>, f64),
    Sum(Vec<usize>, f64),
}

#[derive(Debug, Default)]
pub(super) struct Wishes {
    pub all: Vec<(usize, Wish)>,
    pub leasts: Vec<Least>,
}

#[derive(Debug)]
pub(super) struct Settler {
    model: Model,
    newton: Option<Newton>,
    /// Where each round ended last time.
    last: [Option<Point>; 2],
}

impl Settler {
    pub fn new(model: Model) -> Self {
        Self { model, newton: None, last: [None, None] }
    }

    /// Finds the edges, given the range in which each priced term keeps the loss least.
    pub fn settle(
        &mut self,
        size: [f64; 2],
        faces: impl Iterator<Item = (f64, f64)>,
        meter: &mut Meter,
    ) -> Option<Vec<f64>> {
        let unruled = self.model.unruled(size);
        let Model { program, priced, wishes, .. } = &mut self.model;
        (0..WINDOW).for_each(|axis| program.terms[axis].set_range((size[axis], size[axis])));
        priced.iter().zip(faces).for_each(|(&term, face)| program.terms[term].set_range(face));
        wishes.all.iter().for_each(|&(term, _)| {
            program.terms[term].loss = Loss::Outside { range: ANYWHERE, weight: HARD }
        });
        let holds = |term: usize| {
            let ((low, high), value) = (program.terms[term].domain(), program.value(term, &unruled));
            value > low - 1e-5 && value < high + 1e-5
        };
        if (0..program.terms.len()).all(holds) {
            return Some(unruled);
        }

        let mut leasts: Vec<f64> = Vec::with_capacity(wishes.leasts.len());
        for least in &wishes.leasts {
            leasts.push(match least {
                Least::Term(term) => program.terms[*term].domain().0,
                Least::Max(parts, more) => more + parts.iter().map(|&part| leasts[part]).fold(0.0, f64::max),
                Least::Sum(parts, more) => more + parts.iter().map(|&part| leasts[part]).sum::<f64>(),
            });
        }
        if self.newton.is_none() {
            self.newton = Newton::new(program).map(Newton::for_edges);
        }
        let mut point = Point { x: unruled.clone(), ..Point::default() };
        for blanks in [false, true] {
            for &(term, wish) in &wishes.all {
                let usual = program.value(term, &unruled);
                let (range, weight) = match (wish, blanks) {
                    (Wish::Least { least, cap }, false) => ((f64::NEG_INFINITY, leasts[least].max(cap)), 1.0),
                    (Wish::Preferred(size), false) => ((size, size), 1.0),
                    (Wish::Fill, false) => ((f64::NEG_INFINITY, usual), MINOR),
                    (Wish::Share(_) | Wish::Blank(_) | Wish::Full { .. }, false) => continue,
                    (Wish::Full { blank }, true) if program.value(blank, &unruled) < 1e-6 => continue,
                    (Wish::Full { .. }, true) => ((usual, f64::INFINITY), MINOR),
                    (Wish::Share(share), true) => ((usual, usual), MINOR / share),
                    (Wish::Blank(offset), true) => ((offset, offset), MINOR),
                    // Held hard, these would leave so thin a sliver that the steps crawl.
                    (_, true) => (program.terms[term].face(program.value(term, &point.x)), 10.0),
                };
                program.terms[term].loss = Loss::Outside { range, weight };
            }
            let (newton, last) = (self.newton.as_mut()?, &mut self.last[usize::from(blanks)]);
            let mut solve = |mut start: Point| {
                matches!(newton.solve(program, &mut start, f64::INFINITY, meter), Outcome::Solved(_))
                    .then_some(start)
            };
            *last = last
                .take()
                .and_then(&mut solve)
                .or_else(|| solve(Point { x: point.x.clone(), ..Point::default() }));
            let Some(solved) = last else {
                meter.cut_short = true;
                return blanks.then_some(point.x);
            };
            point.x.clone_from(&solved.x);
        }
        Some(point.x)
    }

    pub fn model(&self) -> &Model {
        &self.model
    }
}

impl Model {
    /// Writes the rectangles that have the edges `x`.
    pub fn place(&self, x: &[f64], placer: &mut Placer<'_>) {
        for slot in &self.slots {
            placer.axis = slot.axis;
            let (start, end) = if let Inside::Box(edges) = slot.inside { edges } else { slot.cell };
            let (start, length) = (start.at(x), (end.at(x) - start.at(x)).max(0.0));
            match slot.inside {
                Inside::Reduced => placer.place(&slot.span, start, length, slot.seat),
                _ => placer.record(&slot.span, start, length),
            }
        }
    }
}

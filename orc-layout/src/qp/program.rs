//! A sum of convex losses, each of one linear form of the variables.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use smallvec::SmallVec;

use super::tolerance::{BOUNDLESS, ON_FACE};
use crate::math::Curve;

/// The first two variables are the window's width and height.
pub(super) const WINDOW: usize = 2;

pub(super) const HARD: f64 = f64::INFINITY;
pub(super) const ANYWHERE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

#[derive(Clone, Debug)]
pub(super) enum Loss {
    /// `weight` times the squared distance from `range`. A resize or another branch changes only `range`.
    Outside {
        range: (f64, f64),
        weight: f64,
    },
    Curve(Box<Curve>),
}

impl Loss {
    /// `curve` must not be empty.
    pub fn of(curve: &Curve) -> Self {
        if curve.knots().iter().any(|knot| knot.slope != 0.0 || knot.loss != 0.0) {
            return Self::Curve(Box::new(curve.clone()));
        }
        let high = if curve.high() > BOUNDLESS { f64::INFINITY } else { curve.high() };
        Self::Outside { range: (curve.low(), high), weight: HARD }
    }

    /// The least and the greatest value at which it is least.
    pub fn best(&self) -> (f64, f64) {
        match self {
            Self::Outside { range, .. } => *range,
            Self::Curve(curve) => {
                let (low, high) = curve.at_slope(0.0);
                (low.size, high.size)
            }
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Term {
    entries: Range<usize>,
    pub offset: f64,
    pub loss: Loss,
}

impl Term {
    pub fn set_range(&mut self, to: (f64, f64)) {
        if let Loss::Outside { range, .. } = &mut self.loss {
            *range = to;
        }
    }

    /// The values that the term may take.
    pub fn domain(&self) -> (f64, f64) {
        match self.loss {
            Loss::Outside { range, weight: HARD } => range,
            Loss::Outside { .. } => ANYWHERE,
            Loss::Curve(ref curve) => (curve.low(), curve.high()),
        }
    }

    pub fn face(&self, value: f64) -> (f64, f64) {
        face(self.loss.best(), value)
    }
}

/// The values at which a loss that is least from `low` to `high` is just what it is at `value`. If one best answer
/// gives a term that value, all keep it on this face.
pub(super) fn face((low, high): (f64, f64), value: f64) -> (f64, f64) {
    if value > low - ON_FACE && value < high + ON_FACE {
        (low.min(value), high.max(value))
    } else {
        (value, value)
    }
}

/// A weighted sum of variables, each there once, plus a constant.
#[derive(Debug, Default)]
pub(super) struct Form {
    pub entries: SmallVec<[(usize, f64); 8]>,
    pub offset: f64,
}

impl Form {
    #[inline]
    pub fn of(sum: impl IntoIterator<Item = (f64, Edge)>) -> Self {
        let Self { mut entries, mut offset } = Self::default();
        sum.into_iter().for_each(|(factor, edge)| {
            offset += factor * edge.offset;
            let Some(variable) = edge.variable.filter(|_| factor != 0.0) else { return };
            match entries.iter().position(|entry| entry.0 == variable) {
                Some(index) if entries[index].1 + factor == 0.0 => _ = entries.swap_remove(index),
                Some(index) => entries[index].1 += factor,
                None => entries.push((variable, factor)),
            }
        });
        Self { entries, offset }
    }
}

/// A variable plus a constant, or a constant.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Edge {
    pub variable: Option<usize>,
    pub offset: f64,
}

impl Edge {
    pub const ZERO: Self = Self { variable: None, offset: 0.0 };

    pub fn of(variable: usize) -> Self {
        Self { variable: Some(variable), offset: 0.0 }
    }

    pub fn plus(self, offset: f64) -> Self {
        Self { offset: self.offset + offset, ..self }
    }

    pub fn at(self, x: &[f64]) -> f64 {
        self.offset + self.variable.map_or(0.0, |variable| x[variable])
    }

    pub fn move_to(self, position: f64, x: &mut [f64]) {
        if let Some(variable) = self.variable {
            x[variable] = position - self.offset;
        }
    }
}

/// For each axis, the lengths that the window may have and what a pixel of it costs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Window([((f64, f64), f64); WINDOW]);

impl Window {
    /// What a program on `axes` sees of `window`.
    pub fn new(window: &[Curve; WINDOW], axes: [bool; WINDOW]) -> Self {
        Self(std::array::from_fn(|axis| match &window[axis] {
            _ if !axes[axis] => ((0.0, 0.0), 0.0),
            curve if curve.firm().is_some() => ((curve.low(), curve.high()), 0.0),
            curve => ((curve.low(), curve.high()), curve.knots()[0].slope),
        }))
    }

    /// Its size, if it has just one.
    pub fn firm(self) -> Option<[f64; WINDOW]> {
        self.0.iter().all(|((low, high), _)| low == high).then(|| self.0.map(|(lengths, _)| lengths.0))
    }
}

#[derive(Clone, Debug)]
pub(super) struct Program {
    /// Tells it from every other program, even after that is dropped.
    pub serial: u64,
    pub variables: usize,
    pub terms: Vec<Term>,
    entries: Vec<(usize, f64)>,
    /// What a pixel of the window costs on each axis.
    pub prices: [f64; WINDOW],
}

impl Default for Program {
    fn default() -> Self {
        let mut program =
            Self { serial: 0, variables: 0, terms: Vec::new(), entries: Vec::new(), prices: [0.0; WINDOW] };
        program.clear();
        program
    }
}

impl Program {
    /// Makes it a new program, with only the first terms, which hold the window's size.
    pub fn clear(&mut self) {
        static LAST: AtomicU64 = AtomicU64::new(0);
        (self.serial, self.variables) = (LAST.fetch_add(1, Ordering::Relaxed), WINDOW);
        self.terms.clear();
        self.entries.clear();
        for axis in 0..WINDOW {
            self.add([(1.0, Edge::of(axis))], Loss::Outside { range: ANYWHERE, weight: HARD });
        }
    }

    pub fn edge(&mut self) -> Edge {
        self.variables += 1;
        Edge::of(self.variables - 1)
    }

    /// Adds `loss` of a weighted sum of edges, and returns the term's index.
    pub fn add(&mut self, sum: impl IntoIterator<Item = (f64, Edge)>, loss: Loss) -> usize {
        self.push(&Form::of(sum), loss)
    }

    #[inline]
    pub fn push(&mut self, form: &Form, loss: Loss) -> usize {
        let first = self.entries.len();
        self.entries.extend_from_slice(&form.entries);
        self.terms.push(Term { entries: first..self.entries.len(), offset: form.offset, loss });
        self.terms.len() - 1
    }

    pub fn entries(&self, term: &Term) -> &[(usize, f64)] {
        &self.entries[term.entries.clone()]
    }

    /// The term's linear form at `x`, without its offset.
    #[inline]
    pub fn dot(&self, term: &Term, x: &[f64]) -> f64 {
        self.entries(term).iter().map(|&(variable, factor)| factor * x[variable]).sum()
    }

    pub fn value(&self, term: usize, x: &[f64]) -> f64 {
        self.terms[term].offset + self.dot(&self.terms[term], x)
    }

    pub fn set_window(&mut self, window: Window) {
        for (axis, (range, price)) in window.0.into_iter().enumerate() {
            self.terms[axis].set_range(range);
            self.prices[axis] = price;
        }
    }

    /// Words that are the same for two programs just if their terms have the same variables and factors.
    pub fn pattern(&self) -> Vec<u64> {
        let mut words = Vec::with_capacity(2 * (1 + self.terms.len() + self.entries.len()));
        words.extend([self.variables as u64, self.terms.len() as u64]);
        words.extend(self.terms.iter().map(|term| term.entries.end as u64));
        self.entries.iter().for_each(|entry| words.extend([entry.0 as u64, entry.1.to_bits()]));
        words
    }
}

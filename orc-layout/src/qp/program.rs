//! A sum of convex losses, each of one linear form of the variables.

use std::ops::Range;

use crate::math::Curve;

/// The first two variables are the window's width and height.
pub(super) const WINDOW: usize = 2;

pub(super) const HARD: f64 = f64::INFINITY;
pub(super) const ANYWHERE: (f64, f64) = (f64::NEG_INFINITY, f64::INFINITY);

#[derive(Clone, Debug)]
pub(super) enum Loss {
    /// `weight` times the squared distance from `range`. Only `range` may change on a kept workspace.
    Outside {
        range: (f64, f64),
        weight: f64,
    },
    Curve(Curve),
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

    /// The values at which the term loses just what it does at `value`, as all best answers make it.
    pub fn face(&self, value: f64) -> (f64, f64) {
        let (low, high) = match &self.loss {
            Loss::Outside { range, .. } => *range,
            Loss::Curve(curve) => (curve.at_slope(0.0).0.size, curve.at_slope(0.0).1.size),
        };
        if value > low - 1e-3 && value < high + 1e-3 {
            (low.min(value), high.max(value))
        } else {
            (value, value)
        }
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

#[derive(Clone, Debug)]
pub(super) struct Program {
    pub variables: usize,
    pub terms: Vec<Term>,
    entries: Vec<(usize, f64)>,
    /// What a pixel of the window costs on each axis.
    pub prices: [f64; WINDOW],
}

impl Default for Program {
    /// The first terms hold the window's size.
    fn default() -> Self {
        let mut program =
            Self { variables: WINDOW, terms: Vec::new(), entries: Vec::new(), prices: [0.0; WINDOW] };
        for axis in 0..WINDOW {
            program.add([(1.0, Edge::of(axis))], Loss::Outside { range: ANYWHERE, weight: HARD });
        }
        program
    }
}

impl Program {
    pub fn edge(&mut self) -> Edge {
        self.variables += 1;
        Edge::of(self.variables - 1)
    }

    /// Adds `loss` of a weighted sum of edges, and returns the term's index.
    pub fn add(&mut self, form: impl IntoIterator<Item = (f64, Edge)>, loss: Loss) -> usize {
        let (first, mut offset) = (self.entries.len(), 0.0);
        for (factor, edge) in form {
            offset += factor * edge.offset;
            let Some(variable) = edge.variable.filter(|_| factor != 0.0) else { continue };
            match self.entries[first..].iter().position(|entry| entry.0 == variable) {
                Some(index) if self.entries[first + index].1 + factor == 0.0 => {
                    self.entries.swap_remove(first + index);
                }
                Some(index) => self.entries[first + index].1 += factor,
                None => self.entries.push((variable, factor)),
            }
        }
        self.terms.push(Term { entries: first..self.entries.len(), offset, loss });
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

    pub fn set_window(&mut self, window: &[Curve; WINDOW]) {
        for (axis, curve) in window.iter().enumerate() {
            self.terms[axis].set_range((curve.low(), curve.high()));
            self.prices[axis] = if curve.firm().is_some() { 0.0 } else { curve.knots()[0].slope };
        }
    }
}

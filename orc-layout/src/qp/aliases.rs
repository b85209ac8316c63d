//! Takes out the variables that an equation makes equal to another one plus a constant, or to a constant.
//!
//! It is a union-find whose pointers carry offsets. A column of fields that rules line up becomes one variable.
//! As a chain of equations it would take an iterative method a step for each.

use super::program::{Edge, Form, WINDOW};
use super::tolerance::PINNED;

#[derive(Debug, Default)]
pub(super) struct Aliases {
    /// What each variable equals. One that stays equals itself.
    equals: Vec<Edge>,
}

impl Aliases {
    pub fn reset(&mut self, variables: usize) {
        self.equals.clear();
        self.equals.extend((0..variables).map(Edge::of));
    }

    /// `edge` in terms of a variable that stays, if any.
    #[inline]
    pub fn resolve(&mut self, mut edge: Edge) -> Edge {
        while let Some(variable) = edge.variable
            && let mut next = self.equals[variable]
            && next.variable != edge.variable
        {
            // Halving the path keeps later ones short.
            if let Some(parent) = next.variable {
                next = self.equals[parent].plus(next.offset);
                self.equals[variable] = next;
            }
            edge = next.plus(edge.offset);
        }
        edge
    }

    /// Takes up that `form` equals `value`, if it can. Returns whether the equation holds from now on.
    pub fn equate(&mut self, form: impl IntoIterator<Item = (f64, Edge)>, value: f64) -> bool {
        let form = Form::of(form.into_iter().map(|(factor, edge)| (factor, self.resolve(edge))));
        let (goes, factor, stays) = match form.entries[..] {
            [] => return (form.offset - value).abs() <= PINNED,
            [(variable, factor)] => (variable, factor, Edge::ZERO),
            [a, b] if a.1 == -b.1 && a.0 > b.0 => (a.0, a.1, Edge::of(b.0)),
            [a, b] if a.1 == -b.1 => (b.0, b.1, Edge::of(a.0)),
            _ => return false,
        };
        if goes >= WINDOW {
            self.equals[goes] = stays.plus((value - form.offset) / factor);
        }
        goes >= WINDOW
    }
}

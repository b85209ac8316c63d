//! Spare room where rules interfere: of all sizes with the least loss, those nearest to what the closed forms
//! would give, by least squares.
//!
//! The wishes are met [round](Round) by round, as well as they can be, and each round's are held in the next. Nothing is
//! carried over from the last window but memory, so where the wishes leave a choice it falls the same way each time.

use super::aliases::Aliases;
use super::newton::{Newton, Outcome, Point};
use super::program::{ANYWHERE, Edge, Form, HARD, Loss, Program, WINDOW};
use super::tolerance::{HELD, PINNED};
use super::wishes::{Round, Spot, Wishes};
use crate::budget::Meter;

#[derive(Debug, Default)]
pub(super) struct Settler {
    pub wishes: Wishes,
    aliases: Aliases,
    /// Each variable of the wishes, over those of `program`.
    edges: Vec<Edge>,
    /// What is left of the wishes to solve.
    program: Program,
    /// By variable, the range that its hard terms leave it.
    bounds: Vec<(f64, f64)>,
    /// The terms of `program` that are wishes, each with its range.
    soft: Vec<(usize, Round, (f64, f64))>,
    newton: Newton,
    point: Point,
    /// By variable of `program`.
    x: Vec<f64>,
}

impl Settler {
    /// Settles the wishes that have been gathered. Returns whether that gave valid edges.
    pub fn settle(&mut self, meter: &mut Meter) -> bool {
        meter.spend((self.wishes.program.terms.len() + self.wishes.drawn.len()) as u64);
        if self.wishes.are_met {
            return true;
        }
        self.number_variables();
        self.copy_terms();
        meter.spend(self.wishes.program.terms.len() as u64 / 2);
        if !self.newton.prepare(&self.program, meter) {
            return false;
        }
        self.newton.aim_for_edges();
        if !self.solve(meter) {
            return false;
        }
        self.go_on(Round::Sizes, Round::Blanks, meter);
        if self.soft.iter().any(|wish| wish.1 == Round::Middle) {
            self.go_on(Round::Blanks, Round::Middle, meter);
        }
        true
    }

    /// Holds the wishes of the round that is `over`, and meets those of the `next`.
    fn go_on(&mut self, over: Round, next: Round, meter: &mut Meter) {
        for &(index, round, wanted) in &self.soft {
            let value = self.program.value(index, &self.x);
            let term = &mut self.program.terms[index];
            if round == over {
                term.loss = Loss::Outside { range: term.face(value), weight: HELD };
            } else if round == next {
                term.set_range(wanted);
            }
        }
        self.solve(meter);
    }

    /// Where a slot is drawn from and to, once it is settled.
    pub fn drawn(&self, slot: usize) -> (f64, f64) {
        let at = |spot: Spot| match spot.edge.variable {
            _ if self.wishes.are_met => spot.usual,
            Some(variable) => self.edges[variable].at(&self.x) + spot.edge.offset,
            None => spot.edge.offset,
        };
        let (start, end) = self.wishes.drawn[slot];
        (at(start), at(end))
    }

    /// Gives the program a variable for each that is no alias, and starts it where the closed forms have it.
    fn number_variables(&mut self) {
        let Self { wishes: Wishes { program: all, usual, .. }, aliases, edges, program, x, .. } = self;
        aliases.reset(all.variables);
        for term in &all.terms {
            let (low, high) = term.domain();
            if high - low <= PINNED {
                let form = all.entries(term).iter().map(|&(variable, factor)| (factor, Edge::of(variable)));
                aliases.equate(form, f64::midpoint(low, high) - term.offset);
            }
        }
        program.clear();
        edges.clear();
        edges.extend((0..WINDOW).map(Edge::of));
        x.clear();
        x.extend(&usual[..WINDOW]);
        for (variable, &usual) in usual.iter().enumerate().skip(WINDOW) {
            let alias = aliases.resolve(Edge::of(variable));
            edges.push(match alias.variable {
                Some(other) if other == variable => {
                    x.push(usual);
                    program.edge()
                }
                Some(earlier) => edges[earlier].plus(alias.offset),
                None => alias,
            });
        }
    }

    /// Leaves out constant terms, which the least loss has shown to hold, and joins the bounds on each variable.
    fn copy_terms(&mut self) {
        let Self { wishes: Wishes { program: all, rounds, .. }, edges, program, bounds, soft, .. } = self;
        bounds.clear();
        bounds.resize(program.variables, ANYWHERE);
        soft.clear();
        for (term, &round) in all.terms.iter().zip(&*rounds).skip(WINDOW) {
            let Loss::Outside { range, weight } = term.loss else { continue };
            let mut form = Form::of(all.entries(term).iter().map(|entry| (entry.1, edges[entry.0])));
            form.offset += term.offset;
            match (round, &form.entries[..]) {
                (_, []) => {}
                (Round::Always, &[(variable, factor)]) => {
                    let [a, b] = [range.0, range.1].map(|end| (end - form.offset) / factor);
                    bounds[variable] = (bounds[variable].0.max(a.min(b)), bounds[variable].1.min(a.max(b)));
                }
                _ => {
                    let first = if round > Round::Sizes { ANYWHERE } else { range };
                    let index = program.push(&form, Loss::Outside { range: first, weight });
                    soft.extend((round != Round::Always).then_some((index, round, range)));
                }
            }
        }
        for (variable, &(low, high)) in bounds.iter().enumerate().filter(|(_, range)| **range != ANYWHERE) {
            // Rounding may have crossed them by a hair.
            let range = (low.min(high), high.max(low));
            self.x[variable] = self.x[variable].max(range.0).min(range.1);
            program.add([(1.0, Edge::of(variable))], Loss::Outside { range, weight: HARD });
        }
    }

    /// Moves `x` to the least of the program as it is now, unless that fails.
    fn solve(&mut self, meter: &mut Meter) -> bool {
        let Self { program, newton, point, x, .. } = self;
        point.x.clone_from(x);
        point.y.clear();
        point.exact = false;
        let solved = matches!(newton.solve(program, point, f64::INFINITY, meter), Outcome::Solved(_));
        if solved {
            x.clone_from(&point.x);
        }
        meter.cut_short |= !solved;
        solved
    }
}

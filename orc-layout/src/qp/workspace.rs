//! Solves the programs of one pattern, each from where the last one ended.

use super::branches::{Enumeration, Taken};
use super::model::Model;
use super::newton::{Newton, Outcome, Point};
use super::osqp::Osqp;
use super::program::{Program, Term, WINDOW};
use crate::budget::Meter;
use crate::geometry::{Builder, Mode};

/// From this many rules with an `or` on, a proof is not likely, and the search for one gets a small share
/// of the budget.
pub(super) const MANY_ORS: usize = 24;

/// It holds setups and starting points, and nothing that an answer could depend on.
#[derive(Debug, Default)]
pub(super) struct Workspace {
    osqp: Option<Osqp>,
    newton: Option<Newton>,
    /// The last branches, and whether they were proved the best.
    last: Option<(Vec<usize>, bool)>,
    /// The last exact answer.
    point: Option<Point>,
    /// Counts the searches for branches.
    turn: usize,
}

impl Workspace {
    /// `None` if the program is too dense, which voids the proof.
    pub fn newton(&mut self, program: &Program, meter: &mut Meter) -> Option<&mut Newton> {
        if self.newton.is_none() {
            self.newton = Newton::new(program, meter);
            meter.cut_short |= self.newton.is_none();
        }
        self.newton.as_mut()
    }

    /// Prices one branch of each rule with OSQP.
    pub fn price(
        &mut self,
        model: &mut Model,
        meter: &mut Meter,
        branches: Vec<usize>,
        start: &Point,
        limit: f64,
    ) -> Option<Taken> {
        let mut costs = 0.0;
        for (rule, &branch) in branches.iter().enumerate() {
            model.take(rule, Some(branch));
            costs += model.rules[rule].branches[branch].0;
        }
        let program = &model.program;
        // A window whose size is sought has a price so slight that OSQP may leave it anywhere, and Newton steps
        // would take long to bring it back. From `start` they only have to grow it.
        let firm = program.terms[..WINDOW].iter().map(Term::domain).all(|(low, high)| low == high);
        let mut point = self.point.take_if(|_| firm).unwrap_or_else(|| start.clone());
        if firm && self.osqp.is_none() {
            self.osqp = Osqp::new(program, meter);
        }
        if let Some(osqp) = self.osqp.as_mut().filter(|_| firm) {
            osqp.solve(program, &mut point, meter);
        }
        let newton = self.newton(program, meter)?;
        let mut outcome = newton.solve(program, &mut point, limit - costs, meter);
        if outcome == Outcome::Failed {
            point = start.clone();
            outcome = newton.solve(program, &mut point, limit - costs, meter);
        }
        meter.cut_short |= outcome == Outcome::Failed;
        if firm && matches!(outcome, Outcome::Solved(_)) {
            self.point = Some(point.clone());
        }
        if let Outcome::Solved(loss) = outcome {
            Some(Taken { branches, point, total: loss + costs })
        } else {
            None
        }
    }

    /// The best branches and sizes in the window that the program has now, unless they are above `limit`.
    pub fn solve(
        &mut self,
        model: &mut Model,
        builder: &mut Builder<'_>,
        start: &Point,
        z3_threshold: usize,
        limit: f64,
    ) -> Option<Taken> {
        if model.impossible {
            return None;
        }
        self.newton(&model.program, &mut builder.meter)?;
        let ors = model.rules.iter().filter(|rule| rule.branches.len() > 1).count();
        if ors == 0 {
            let branches = vec![0; model.rules.len()];
            return self.price(model, &mut builder.meter, branches, start, limit);
        }

        let last = self.last.take().filter(|_| builder.mode == Mode::Strict);
        let unproved = last.as_ref().is_some_and(|last| !last.1);
        let mut best = last.and_then(|last| self.price(model, &mut builder.meter, last.0, start, limit));
        let afresh = best.is_none();
        if afresh
            && ors >= z3_threshold
            && builder.mode == Mode::Strict
            && let Some(branches) = ask_z3(model, &mut builder.meter).ok()?
        {
            best = self.price(model, &mut builder.meter, branches, start, limit);
        }

        let share = match (ors >= MANY_ORS, unproved && !afresh) {
            (false, _) => u64::MAX,
            (true, false) => builder.meter.budget / 16,
            (true, true) => builder.meter.budget / 256,
        };
        // With nothing to show yet, it must go on.
        let until = builder
            .meter
            .stats
            .work
            .saturating_add(if best.is_some() { share } else { share.saturating_mul(4) })
            .min(builder.meter.until);
        let priced = best.as_ref().map(|best| best.branches.clone());
        let newton = self.newton.as_mut()?;
        let mut search =
            Enumeration { builder, model, newton, limit, best, until, complete: true, decided: Vec::new() };
        if ors >= MANY_ORS {
            self.turn += 1;
            search.improve(self.turn);
        }
        search.run(start);
        let Enumeration { best, complete, .. } = search;
        if !complete {
            builder.meter.affords(u64::MAX);
        }
        let best = best?;
        self.last = Some((best.branches.clone(), complete));
        if priced.as_ref() == Some(&best.branches) {
            return Some(best);
        }
        self.price(model, &mut builder.meter, best.branches.clone(), &best.point, f64::INFINITY)
            .or(Some(best))
    }
}

/// The branches that Z3 picks. An error if it shows that no branches can hold.
#[cfg(feature = "z3")]
fn ask_z3(model: &mut Model, meter: &mut Meter) -> Result<Option<Vec<usize>>, ()> {
    use super::z3::{Verdict, pick};
    (0..model.rules.len())
        .for_each(|rule| model.take(rule, (model.rules[rule].branches.len() == 1).then_some(0)));
    let x = match pick(model, meter) {
        Verdict::Found(x) => x,
        Verdict::Impossible => return Err(()),
        Verdict::Unknown => return Ok(None),
    };
    let nearest = |rule: usize| {
        let miss = |branch: usize| {
            model
                .misses(rule, branch, &x)
                .map(|(miss, _)| (miss - super::tolerance::Z3_MISS).max(0.0))
                .sum::<f64>()
        };
        let rank = |branch: usize| (miss(branch), model.rules[rule].branches[branch].0);
        (0..model.rules[rule].branches.len())
            .reduce(|a, b| if rank(b) < rank(a) { b } else { a })
            .unwrap_or(0)
    };
    Ok(Some((0..model.rules.len()).map(nearest).collect()))
}

#[cfg(not(feature = "z3"))]
fn ask_z3(_: &mut Model, _: &mut Meter) -> Result<Option<Vec<usize>>, ()> {
    Ok(None)
}

//! The programs of recent arrangements, kept for the next resize.

use rustc_hash::FxHashMap;

use super::branches::{Enumeration, Taken};
use super::model::{Model, Purpose};
use super::newton::{Newton, Outcome, Point};
use super::osqp::Osqp;
use super::program::{Term, WINDOW};
use super::settle::Settler;
use crate::geometry::{Arrangement, Block, Builder, Mode};

/// The most variables in all kept workspaces, beside the newest.
const KEPT_VARIABLES: usize = 20_000;
const KEPT_WORKSPACES: usize = 96;
/// From this many rules with an `or` on, a proof is not likely, and the search for one gets a small share
/// of the budget.
const MANY_ORS: usize = 24;

#[derive(Debug)]
pub(super) struct Workspace {
    pub model: Model,
    osqp: Option<Osqp>,
    pub newton: Option<Newton>,
    pub settler: Option<Settler>,
    /// The last branches, and whether they were proved the best.
    last: Option<(Vec<usize>, bool)>,
    /// The last exact answer.
    point: Option<Point>,
    used: u64,
}

#[derive(Debug)]
pub(crate) struct Workspaces {
    kept: FxHashMap<(Mode, Arrangement), Workspace>,
    clock: u64,
    /// From this many rules with an `or` on, Z3 picks the first branches to try.
    pub z3_threshold: usize,
}

impl Default for Workspaces {
    fn default() -> Self {
        Self { kept: FxHashMap::default(), clock: 0, z3_threshold: MANY_ORS }
    }
}

impl Workspaces {
    pub fn emptied(&self) -> Self {
        Self { z3_threshold: self.z3_threshold, ..Self::default() }
    }

    pub fn forget_misfits(&mut self) {
        self.kept.retain(|(mode, _), _| *mode == Mode::Strict);
    }

    pub fn clear(&mut self) {
        self.kept.clear();
    }

    pub(super) fn get(
        &mut self,
        builder: &mut Builder<'_>,
        arrangement: &Arrangement,
        block: &Block,
        unreduced: bool,
    ) -> &mut Workspace {
        let key = (builder.mode, arrangement.clone());
        if !self.kept.contains_key(&key) {
            while self.kept.len() >= KEPT_WORKSPACES
                || self.kept.values().map(|kept| kept.model.program.variables).sum::<usize>() > KEPT_VARIABLES
            {
                let oldest = self.kept.values().map(|kept| kept.used).min();
                self.kept.retain(|_, kept| Some(kept.used) != oldest);
            }
        }
        self.clock += 1;
        let workspace = self.kept.entry(key).or_insert_with(|| {
            let model = Model::new(builder, block, Purpose::Price, unreduced);
            builder.meter.spend(20 * model.program.terms.len() as u64 + builder.tree.rules.len() as u64);
            Workspace { model, osqp: None, newton: None, settler: None, last: None, point: None, used: 0 }
        });
        workspace.used = self.clock;
        workspace
    }
}

impl Workspace {
    /// Prices one branch of each rule with OSQP.
    pub fn price(
        &mut self,
        builder: &mut Builder<'_>,
        branches: Vec<usize>,
        start: &Point,
        limit: f64,
    ) -> Option<Taken> {
        let mut costs = 0.0;
        for (rule, &branch) in branches.iter().enumerate() {
            self.model.take(rule, Some(branch));
            costs += self.model.rules[rule].branches[branch].0;
        }
        let program = &self.model.program;
        // A window whose size is sought has a price so slight that OSQP may leave it anywhere, and Newton steps
        // would take long to bring it back. From `start` they only have to grow it.
        let firm = program.terms[..WINDOW].iter().map(Term::domain).all(|(low, high)| low == high);
        let mut point = self.point.take_if(|_| firm).unwrap_or_else(|| start.clone());
        if firm && self.osqp.is_none() {
            self.osqp = Osqp::new(program);
        }
        if let Some(osqp) = self.osqp.as_mut().filter(|_| firm) {
            osqp.solve(program, &mut point, &mut builder.meter);
        }
        let newton = self.newton.as_mut()?;
        let mut outcome = newton.solve(program, &mut point, limit - costs, &mut builder.meter);
        if outcome == Outcome::Failed {
            point = start.clone();
            outcome = newton.solve(program, &mut point, limit - costs, &mut builder.meter);
        }
        builder.meter.cut_short |= outcome == Outcome::Failed;
        if firm && matches!(outcome, Outcome::Solved(_)) {
            self.point = Some(point.clone());
        }
        if let Outcome::Solved(loss) = outcome {
            Some(Taken { branches, point, total: loss + costs })
        } else {
            None
        }
    }

    /// The branches that Z3 picks. An error if it shows that no branches can hold.
    #[cfg(feature = "z3")]
    fn ask_z3(&mut self, builder: &mut Builder<'_>) -> Result<Option<Vec<usize>>, ()> {
        use super::z3::{Verdict, pick};
        let model = &mut self.model;
        (0..model.rules.len())
            .for_each(|rule| model.take(rule, (model.rules[rule].branches.len() == 1).then_some(0)));
        let x = match pick(model, &mut builder.meter) {
            Verdict::Found(x) => x,
            Verdict::Impossible => return Err(()),
            Verdict::Unknown => return Ok(None),
        };
        let nearest = |rule: usize| {
            let miss = |branch: usize| {
                model.misses(rule, branch, &x).map(|(miss, _)| (miss - 1e-4).max(0.0)).sum::<f64>()
            };
            let rank = |branch: usize| (miss(branch), model.rules[rule].branches[branch].0);
            (0..model.rules[rule].branches.len())
                .reduce(|a, b| if rank(b) < rank(a) { b } else { a })
                .unwrap_or(0)
        };
        Ok(Some((0..model.rules.len()).map(nearest).collect()))
    }

    #[cfg(not(feature = "z3"))]
    fn ask_z3(&mut self, _: &mut Builder<'_>) -> Result<Option<Vec<usize>>, ()> {
        Ok(None)
    }

    pub fn solve(
        &mut self,
        builder: &mut Builder<'_>,
        size: [f64; 2],
        z3_threshold: usize,
        limit: f64,
    ) -> Option<Taken> {
        if self.newton.is_none() {
            self.newton = Newton::new(&self.model.program);
            builder.meter.cut_short |= self.newton.is_none();
        }
        let start = Point { x: self.model.unruled(size), ..Point::default() };
        let ors = self.model.rules.iter().filter(|rule| rule.branches.len() > 1).count();
        if ors == 0 {
            return self.price(builder, vec![0; self.model.rules.len()], &start, limit);
        }

        let last = self.last.take().filter(|_| builder.mode == Mode::Strict);
        let unproved = last.as_ref().is_some_and(|last| !last.1);
        let mut best = last.and_then(|last| self.price(builder, last.0, &start, limit));
        let afresh = best.is_none();
        if afresh
            && ors >= z3_threshold
            && builder.mode == Mode::Strict
            && let Some(branches) = self.ask_z3(builder).ok()?
        {
            best = self.price(builder, branches, &start, limit);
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
        let mut search = Enumeration {
            builder,
            model: &mut self.model,
            newton,
            limit,
            best,
            until,
            complete: true,
            decided: Vec::new(),
        };
        if ors >= MANY_ORS {
            search.improve(self.used as usize);
        }
        search.run(&start);
        let Enumeration { best, complete, .. } = search;
        if !complete {
            builder.meter.affords(u64::MAX);
        }
        let best = best?;
        self.last = Some((best.branches.clone(), complete));
        if priced.as_ref() == Some(&best.branches) {
            return Some(best);
        }
        self.price(builder, best.branches.clone(), &best.point, f64::INFINITY).or(Some(best))
    }
}

//! The programs of recent arrangements, kept for the next resize.

use rustc_hash::FxHashMap;

use super::branches::{Enumeration, Taken};
use super::model::{Model, Purpose};
use super::newton::{Newton, Outcome, Point};
use super::osqp::Osqp;
use super::program::{HARD, Loss, Term, WINDOW};
use super::settle::Settler;
use crate::engine::{Engine, Mode};
use crate::geometry::{Block, Curve, Placer};
use crate::search::{Answer, Arrangement, Context};

/// The most variables in all kept workspaces, beside the newest.
const KEPT_VARIABLES: usize = 20_000;
const KEPT_WORKSPACES: usize = 96;
/// From this many rules with an `or` on, a proof is not likely, and the search for one gets a small share
/// of the budget.
const MANY_ORS: usize = 24;

/// What the rules of an arrangement came to.
#[derive(Clone, Debug)]
pub(crate) struct Sizes(Taken);

#[derive(Debug)]
struct Workspace {
    model: Model,
    osqp: Option<Osqp>,
    newton: Option<Newton>,
    settler: Option<Settler>,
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

    fn get(
        &mut self,
        engine: &mut Engine<'_>,
        arrangement: &Arrangement,
        block: &Block,
        unreduced: bool,
    ) -> &mut Workspace {
        let key = (engine.mode, arrangement.clone());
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
            let model = Model::new(engine, block, Purpose::Price, unreduced);
            engine.meter.spend(20 * model.program.terms.len() as u64 + engine.tree.rules.len() as u64);
            Workspace { model, osqp: None, newton: None, settler: None, last: None, point: None, used: 0 }
        });
        workspace.used = self.clock;
        workspace
    }
}

/// The size at which `block` would be in `window` if there were no rules.
fn unruled_size(block: &Block, window: &[Curve; 2]) -> [f64; 2] {
    [0, 1].map(|axis| {
        let both = block.parts[axis]
            .span()
            .map(|span| span.curve().plus(&window[axis]))
            .filter(|both| !both.is_empty());
        both.map_or(window[axis].low(), |both| both.at_slope(0.0).0.size)
    })
}

impl Workspace {
    /// Prices one branch of each rule with OSQP.
    fn price(
        &mut self,
        engine: &mut Engine<'_>,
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
            osqp.solve(program, &mut point, &mut engine.meter);
        }
        let newton = self.newton.as_mut()?;
        let mut outcome = newton.solve(program, &mut point, limit - costs, &mut engine.meter);
        if outcome == Outcome::Failed {
            point = start.clone();
            outcome = newton.solve(program, &mut point, limit - costs, &mut engine.meter);
        }
        engine.meter.cut_short |= outcome == Outcome::Failed;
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
    fn ask_z3(&mut self, engine: &mut Engine<'_>) -> Result<Option<Vec<usize>>, ()> {
        use super::z3::{Verdict, pick};
        let model = &mut self.model;
        (0..model.rules.len())
            .for_each(|rule| model.take(rule, (model.rules[rule].branches.len() == 1).then_some(0)));
        let x = match pick(model, &mut engine.meter) {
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
    fn ask_z3(&mut self, _: &mut Engine<'_>) -> Result<Option<Vec<usize>>, ()> {
        Ok(None)
    }

    fn solve(
        &mut self,
        engine: &mut Engine<'_>,
        size: [f64; 2],
        z3_threshold: usize,
        limit: f64,
    ) -> Option<Taken> {
        if self.newton.is_none() {
            self.newton = Newton::new(&self.model.program);
            engine.meter.cut_short |= self.newton.is_none();
        }
        let start = Point { x: self.model.unruled(size), ..Point::default() };
        let ors = self.model.rules.iter().filter(|rule| rule.branches.len() > 1).count();
        if ors == 0 {
            return self.price(engine, vec![0; self.model.rules.len()], &start, limit);
        }

        let last = self.last.take().filter(|_| engine.mode == Mode::Strict);
        let unproved = last.as_ref().is_some_and(|last| !last.1);
        let mut best = last.and_then(|last| self.price(engine, last.0, &start, limit));
        let afresh = best.is_none();
        if afresh
            && ors >= z3_threshold
            && engine.mode == Mode::Strict
            && let Some(branches) = self.ask_z3(engine).ok()?
        {
            best = self.price(engine, branches, &start, limit);
        }

        let share = match (ors >= MANY_ORS, unproved && !afresh) {
            (false, _) => u64::MAX,
            (true, false) => engine.meter.budget / 16,
            (true, true) => engine.meter.budget / 256,
        };
        // With nothing to show yet, it must go on.
        let until = engine
            .meter
            .stats
            .work
            .saturating_add(if best.is_some() { share } else { share.saturating_mul(4) })
            .min(engine.meter.until);
        let priced = best.as_ref().map(|best| best.branches.clone());
        let newton = self.newton.as_mut()?;
        let mut search = Enumeration {
            engine,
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
            engine.meter.affords(u64::MAX);
        }
        let best = best?;
        self.last = Some((best.branches.clone(), complete));
        if priced.as_ref() == Some(&best.branches) {
            return Some(best);
        }
        self.price(engine, best.branches.clone(), &best.point, f64::INFINITY).or(Some(best))
    }
}

impl Context<'_> {
    /// Whether the closed forms leave any size of `arrangement` open.
    pub fn needs_qp(&mut self, arrangement: &Arrangement, block: &Block) -> bool {
        let coupled = block.parts.iter().any(|part| part.span().is_some_and(|span| span.coupled));
        if self.unreduced || (!coupled && self.engine.tree.rules.is_empty()) {
            return self.unreduced;
        }
        let model = &self.workspaces.get(&mut self.engine, arrangement, block, false).model;
        model.spans || !model.rules.is_empty()
    }

    /// The total of `arrangement` with its rules, unless they cannot hold or it is above `limit`.
    pub fn price_by_qp(
        &mut self,
        arrangement: &Arrangement,
        block: &Block,
        limit: f64,
    ) -> Option<(f64, Sizes)> {
        let z3_threshold = self.workspaces.z3_threshold;
        let workspace = self.workspaces.get(&mut self.engine, arrangement, block, self.unreduced);
        workspace.model.program.set_window(&self.window);
        let taken = workspace.solve(
            &mut self.engine,
            unruled_size(block, &self.window),
            z3_threshold,
            limit - block.cost,
        )?;
        Some((block.cost + taken.total, Sizes(taken)))
    }

    /// A lower bound for a partial arrangement, with the rules whose nodes it already shows.
    pub fn bound_by_qp(&mut self, block: &Block, limit: f64) -> f64 {
        let mut model = Model::new(&self.engine, block, Purpose::Bound, false);
        self.engine.meter.spend(4 * model.program.terms.len() as u64 + self.engine.tree.rules.len() as u64);
        model.program.set_window(&self.window);
        let mut point = Point { x: model.unruled(unruled_size(block, &self.window)), ..Point::default() };
        // Where the closed forms meet the rules, they are the bound already.
        let holds = |rule: usize| model.misses(rule, 0, &point.x).all(|(miss, _)| miss < 1e-6);
        if !model.spans && (0..model.rules.len()).all(holds) {
            return 0.0;
        }
        match Newton::new(&model.program).map(|mut newton| {
            newton.solve(&model.program, &mut point, limit - block.cost, &mut self.engine.meter)
        }) {
            Some(Outcome::Solved(loss)) => block.cost + loss - 0.1 * self.engine.tolerance(loss),
            Some(Outcome::Out) => f64::INFINITY,
            Some(Outcome::Failed) | None => 0.0,
        }
    }

    /// The least window length on `axis` at which `answer` fits or, if `at_best`, loses least; and that loss.
    pub fn least_window(&mut self, answer: &Answer, axis: usize, at_best: bool) -> (f64, f64) {
        let window = self.window.each_ref().map(|curve| Curve::flat(curve.low(), curve.high()));
        let both = answer.block.parts[axis]
            .span()
            .map_or_else(|| window[axis].clone(), |span| span.curve().plus(&window[axis]));
        let unruled = (
            if at_best { unruled_size(&answer.block, &window)[axis] } else { both.low() },
            answer.block.loss_in(&window),
        );
        let Some(Sizes(taken)) = &answer.sizes else { return unruled };
        let workspace =
            self.workspaces.get(&mut self.engine, &answer.arrangement, &answer.block, self.unreduced);
        workspace.model.program.set_window(&window);
        let Some(Taken { mut point, total, .. }) =
            workspace.price(&mut self.engine, taken.branches.clone(), &taken.point, f64::INFINITY)
        else {
            return (taken.point.x[axis], answer.total);
        };
        let mut program = workspace.model.program.clone();
        for term in WINDOW..program.terms.len() {
            let range = if at_best {
                program.terms[term].face(program.value(term, &point.x))
            } else {
                program.terms[term].domain()
            };
            program.terms[term].loss = Loss::Outside { range, weight: HARD };
        }
        program.prices[axis] = 1.0;
        point.y.clear();
        let before = point.x[axis];
        let solved = workspace
            .newton
            .as_mut()
            .map(|newton| newton.solve(&program, &mut point, f64::INFINITY, &mut self.engine.meter));
        let length = if matches!(solved, Some(Outcome::Solved(_))) { point.x[axis] } else { before };
        // Up to a round number, since a hair less might not fit.
        (((length - 1e-7) * 1e4).ceil() / 1e4, answer.block.cost + total)
    }

    /// Writes the rectangles of an answer that has `sizes`.
    pub fn place_by_qp(
        &mut self,
        answer: &Answer,
        Sizes(taken): &Sizes,
        place: impl FnOnce(&Engine<'_>, &dyn Fn(&mut Placer<'_>)),
    ) {
        let workspace =
            self.workspaces.get(&mut self.engine, &answer.arrangement, &answer.block, self.unreduced);
        let model = &mut workspace.model;
        taken.branches.iter().enumerate().for_each(|(rule, &branch)| model.take(rule, Some(branch)));
        let faces = model
            .priced
            .iter()
            .map(|&term| model.program.terms[term].face(model.program.value(term, &taken.point.x)));
        let settler = workspace.settler.get_or_insert_with(|| {
            Settler::new(Model::new(&self.engine, &answer.block, Purpose::Settle, self.unreduced))
        });
        match settler.settle(self.window.each_ref().map(Curve::low), faces, &mut self.engine.meter) {
            Some(x) => place(&self.engine, &|placer| settler.model().place(&x, placer)),
            None => place(&self.engine, &|placer| model.place(&taken.point.x, placer)),
        }
    }

    /// For each rule that applies in `answer`: its index, its branch, that branch's cost, and its summed
    /// squared violations.
    pub fn rule_outcomes(&mut self, answer: &Answer) -> Vec<(usize, usize, f64, f64)> {
        let Some(Sizes(taken)) = &answer.sizes else { return Vec::new() };
        let model =
            &self.workspaces.get(&mut self.engine, &answer.arrangement, &answer.block, self.unreduced).model;
        let outcome = |(rule, &branch): (usize, &usize)| {
            let missed = model.misses(rule, branch, &taken.point.x).map(|(miss, _)| miss * miss).sum();
            (model.rules[rule].index, branch, model.rules[rule].branches[branch].0, missed)
        };
        taken.branches.iter().enumerate().map(outcome).collect()
    }
}

impl Sizes {
    pub fn branches(&self) -> &[usize] {
        &self.0.branches
    }
}

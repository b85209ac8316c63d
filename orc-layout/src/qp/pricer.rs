//! What the search asks of this layer: the total, a bound and the rectangles of an arrangement with rules.

use super::branches::Taken;
use super::model::{Model, Purpose};
use super::newton::{Newton, Outcome, Point};
use super::program::{HARD, Loss, WINDOW};
use super::settle::Settler;
use super::workspace::Workspaces;
use crate::geometry::{Arrangement, Block, Builder, Placer, TieKey};
use crate::math::Curve;

/// A priced arrangement.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub arrangement: Arrangement,
    pub block: Block,
    /// With the price of violations and of the window, if any.
    pub total: f64,
    /// What OSQP found, if the arrangement needed it.
    pub sizes: Option<Sizes>,
    /// Empty if there are no global choices, since the picks then sort by themselves.
    pub tie_key: TieKey,
}

/// What the rules of an arrangement came to.
#[derive(Clone, Debug)]
pub(crate) struct Sizes(Taken);

impl Sizes {
    pub fn branches(&self) -> &[usize] {
        &self.0.branches
    }
}

/// Prices arrangements in one window.
pub(crate) struct Pricer<'a, 'b> {
    pub builder: &'a mut Builder<'b>,
    pub workspaces: &'a mut Workspaces,
    /// What each size of the window costs.
    pub window: &'a [Curve; 2],
    /// Every arrangement goes to OSQP whole.
    pub unreduced: bool,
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

impl Pricer<'_, '_> {
    /// Whether the closed forms leave any size of `arrangement` open.
    pub fn is_needed(&mut self, arrangement: &Arrangement, block: &Block) -> bool {
        let coupled = block.parts.iter().any(|part| part.span().is_some_and(|span| span.coupled));
        if self.unreduced || (!coupled && self.builder.tree.rules.is_empty()) {
            return self.unreduced;
        }
        let model = &self.workspaces.get(self.builder, arrangement, block, false).model;
        model.spans || !model.rules.is_empty()
    }

    /// The total of `arrangement` with its rules, unless they cannot hold or it is above `limit`.
    pub fn price(&mut self, arrangement: &Arrangement, block: &Block, limit: f64) -> Option<(f64, Sizes)> {
        let z3_threshold = self.workspaces.z3_threshold;
        let workspace = self.workspaces.get(self.builder, arrangement, block, self.unreduced);
        workspace.model.program.set_window(self.window);
        let taken = workspace.solve(
            self.builder,
            unruled_size(block, self.window),
            z3_threshold,
            limit - block.cost,
        )?;
        Some((block.cost + taken.total, Sizes(taken)))
    }

    /// A lower bound for a partial arrangement, with the rules whose nodes it already shows.
    pub fn bound(&mut self, block: &Block, limit: f64) -> f64 {
        let mut model = Model::new(self.builder, block, Purpose::Bound, false);
        self.builder.meter.spend(4 * model.program.terms.len() as u64 + self.builder.tree.rules.len() as u64);
        model.program.set_window(self.window);
        let mut point = Point { x: model.unruled(unruled_size(block, self.window)), ..Point::default() };
        // Where the closed forms meet the rules, they are the bound already.
        let holds = |rule: usize| model.misses(rule, 0, &point.x).all(|(miss, _)| miss < 1e-6);
        if !model.spans && (0..model.rules.len()).all(holds) {
            return 0.0;
        }
        match Newton::new(&model.program).map(|mut newton| {
            newton.solve(&model.program, &mut point, limit - block.cost, &mut self.builder.meter)
        }) {
            Some(Outcome::Solved(loss)) => block.cost + loss - 0.1 * self.builder.tolerance(loss),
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
        let workspace = self.workspaces.get(self.builder, &answer.arrangement, &answer.block, self.unreduced);
        workspace.model.program.set_window(&window);
        let Some(Taken { mut point, total, .. }) =
            workspace.price(self.builder, taken.branches.clone(), &taken.point, f64::INFINITY)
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
            .map(|newton| newton.solve(&program, &mut point, f64::INFINITY, &mut self.builder.meter));
        let length = if matches!(solved, Some(Outcome::Solved(_))) { point.x[axis] } else { before };
        // Up to a round number, since a hair less might not fit.
        (((length - 1e-7) * 1e4).ceil() / 1e4, answer.block.cost + total)
    }

    /// Writes the rectangles of an answer that has `sizes`.
    pub fn place(
        &mut self,
        answer: &Answer,
        Sizes(taken): &Sizes,
        place: impl FnOnce(&Builder<'_>, &dyn Fn(&mut Placer<'_>)),
    ) {
        let workspace = self.workspaces.get(self.builder, &answer.arrangement, &answer.block, self.unreduced);
        let model = &mut workspace.model;
        taken.branches.iter().enumerate().for_each(|(rule, &branch)| model.take(rule, Some(branch)));
        let faces = model
            .priced
            .iter()
            .map(|&term| model.program.terms[term].face(model.program.value(term, &taken.point.x)));
        let settler = workspace.settler.get_or_insert_with(|| {
            Settler::new(Model::new(self.builder, &answer.block, Purpose::Settle, self.unreduced))
        });
        match settler.settle(self.window.each_ref().map(Curve::low), faces, &mut self.builder.meter) {
            Some(x) => place(self.builder, &|placer| settler.model().place(&x, placer)),
            None => place(self.builder, &|placer| model.place(&taken.point.x, placer)),
        }
    }

    /// For each rule that applies in `answer`: its index, its branch, that branch's cost, and its summed
    /// squared violations.
    pub fn rule_outcomes(&mut self, answer: &Answer) -> Vec<(usize, usize, f64, f64)> {
        let Some(Sizes(taken)) = &answer.sizes else { return Vec::new() };
        let model =
            &self.workspaces.get(self.builder, &answer.arrangement, &answer.block, self.unreduced).model;
        let outcome = |(rule, &branch): (usize, &usize)| {
            let missed = model.misses(rule, branch, &taken.point.x).map(|(miss, _)| miss * miss).sum();
            (model.rules[rule].index, branch, model.rules[rule].branches[branch].0, missed)
        };
        taken.branches.iter().enumerate().map(outcome).collect()
    }
}

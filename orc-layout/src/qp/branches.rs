//! Picks a branch for each rule of one arrangement, by branch and bound.
//!
//! An undecided rule is left out of the program and charged its cheapest branch, which gives a lower bound. If the
//! sizes then meet such a branch of every undecided rule, the bound is an answer. If not, the search splits on the
//! rule that is worst off. A second pass moves each rule to its earliest branch that ties.

use super::model::{ActiveRule, Model};
use super::newton::{Newton, Outcome, Point};
use super::program::HARD;
use super::tolerance;
use crate::geometry::Builder;

/// A branch for each active rule, and the sizes that go with them.
#[derive(Clone, Debug, Default)]
pub(super) struct Taken {
    pub branches: Vec<usize>,
    pub point: Point,
    /// The loss of the sizes, and the costs of the branches.
    pub total: f64,
}

pub(super) struct Enumeration<'a, 'b> {
    pub builder: &'a mut Builder<'b>,
    pub model: &'a mut Model,
    pub newton: &'a mut Newton,
    pub limit: f64,
    pub best: Option<Taken>,
    /// The work at which to stop.
    pub until: u64,
    pub complete: bool,
    /// The branch of each rule, where it is decided.
    pub decided: Vec<Option<usize>>,
}

impl Enumeration<'_, '_> {
    /// Improves on `best` until it is the least, with each rule's earliest branch among ties.
    pub fn run(&mut self, start: &Point) {
        self.decided = self.model.rules.iter().map(|rule| (rule.branches.len() == 1).then_some(0)).collect();
        let open: Vec<_> = (0..self.decided.len()).filter(|&rule| self.decided[rule].is_none()).collect();
        open.iter().for_each(|&rule| self.model.take(rule, None));
        if let Some(best) = &self.best {
            self.limit = self.limit.min(best.total - self.builder.tolerance(best.total));
        }
        self.complete = true;
        self.explore(start.clone(), false);
        let Some(least) = self.best.clone().filter(|_| self.complete) else { return };

        let tie = least.total + self.builder.tolerance(least.total);
        for rule in open {
            let current = self.best.clone().unwrap_or_default();
            for branch in 0..current.branches[rule] {
                self.decide(rule, Some(branch));
                self.limit = tie;
                if self.explore(current.point.clone(), true) {
                    break;
                }
            }
            if !self.complete {
                // Half-settled ties would make the layout jump from size to size.
                self.best = Some(least);
                return;
            }
            self.decide(rule, self.best.as_ref().map(|best| best.branches[rule]));
        }
    }

    /// Improves on `best` by choosing anew, for one variable after another, the branches of the rules that it
    /// is in. It starts `turn` variables in, so that short runs on end take up different ones.
    pub fn improve(&mut self, turn: usize) {
        let mut tried = Vec::new();
        while let Some(best) = self.best.clone().filter(|_| self.builder.meter.stats.work <= self.until) {
            let (program, rules) = (&self.model.program, &self.model.rules);
            let variables = |term: usize| program.entries(&program.terms[term]).iter().map(|entry| entry.0);
            let taken = rules
                .iter()
                .zip(&best.branches)
                .filter(|(rule, _)| rule.branches.len() > 1)
                .flat_map(|(rule, &branch)| rule.branches[branch].1.clone());
            let pressed: Vec<_> = taken
                .filter(|&term| best.point.y[term].abs() > tolerance::PRESSES)
                .flat_map(variables)
                .filter(|variable| !tried.contains(variable))
                .collect();
            let Some(&variable) = pressed.get(turn % pressed.len().max(1)) else { return };
            tried.push(variable);
            let stays = |rule: &ActiveRule| {
                rule.branches.len() == 1
                    || rule
                        .branches
                        .iter()
                        .flat_map(|branch| branch.1.clone())
                        .flat_map(variables)
                        .all(|other| other != variable)
            };
            self.decided = rules
                .iter()
                .zip(&best.branches)
                .map(|(rule, &branch)| stays(rule).then_some(branch))
                .collect();
            (0..self.decided.len()).for_each(|rule| self.model.take(rule, self.decided[rule]));
            self.limit = self.limit.min(best.total - self.builder.tolerance(best.total));
            if self.explore(best.point, false) {
                tried.clear();
            }
        }
    }

    fn decide(&mut self, rule: usize, branch: Option<usize>) {
        self.decided[rule] = branch;
        self.model.take(rule, branch);
    }

    /// What taking `branch` would add at `x`, and how far it is from holding.
    fn appraise(&self, rule: usize, branch: usize, x: &[f64]) -> (f64, f64) {
        let add = |(price, far): (f64, f64), (miss, weight): (f64, f64)| {
            let more = if weight < HARD {
                weight * miss * miss
            } else if miss > tolerance::HOLDS {
                HARD
            } else {
                0.0
            };
            (price + more, far + miss)
        };
        self.model.misses(rule, branch, x).fold((self.model.rules[rule].branches[branch].0, 0.0), add)
    }

    /// Searches under what is decided. Returns whether it found anything, at once if `any` will do.
    fn explore(&mut self, mut point: Point, any: bool) -> bool {
        if self.builder.meter.stats.work > self.until {
            self.complete = false;
            return false;
        }
        self.builder.meter.stats.nodes += 1;
        point.exact = false;
        let least_cost = |rule: usize| {
            let costs = self.model.rules[rule].branches.iter().map(|branch| branch.0);
            self.decided[rule].map_or_else(
                || costs.fold(f64::INFINITY, f64::min),
                |branch| self.model.rules[rule].branches[branch].0,
            )
        };
        let floors: Vec<_> = (0..self.decided.len()).map(least_cost).collect();
        let costs: f64 = floors.iter().sum();
        if costs > self.limit {
            return false;
        }
        let bound = match self.newton.solve(
            &self.model.program,
            &mut point,
            self.limit - costs,
            &mut self.builder.meter,
        ) {
            Outcome::Solved(loss) => loss + costs,
            outcome => {
                self.complete &= outcome == Outcome::Out;
                return false;
            }
        };

        let mut branches = Vec::with_capacity(self.decided.len());
        let (mut excess, mut worst) = (0.0, None::<(usize, (f64, f64))>);
        for (rule, floor) in floors.into_iter().enumerate() {
            let ranked = self.decided[rule].is_none().then(|| self.ranked(rule, &point.x));
            let (branch, (price, far)) =
                ranked.map_or((self.decided[rule].unwrap_or(0), (floor, 0.0)), |ranked| ranked[0]);
            branches.push(branch);
            excess += price - floor;
            if price > floor && worst.is_none_or(|worst| (price - floor, far) > worst.1) {
                worst = Some((rule, (price - floor, far)));
            }
        }
        self.builder.meter.spend(self.model.program.terms.len() as u64 / 4);
        let Some((rule, _)) =
            worst.filter(|_| excess > tolerance::BRANCH_EXCESS * self.builder.tolerance(bound))
        else {
            self.limit = bound - self.builder.tolerance(bound);
            self.best = Some(Taken { branches, point, total: bound });
            return true;
        };
        let mut found = false;
        for (branch, _) in self.ranked(rule, &point.x) {
            if bound > self.limit || (found && any) {
                break;
            }
            self.decide(rule, Some(branch));
            found |= crate::deeper(|| self.explore(point.clone(), any));
        }
        self.decide(rule, None);
        found
    }

    /// The branches of a rule, the most promising at `x` first.
    fn ranked(&self, rule: usize, x: &[f64]) -> smallvec::SmallVec<[(usize, (f64, f64)); 4]> {
        let mut ranked: smallvec::SmallVec<_> = (0..self.model.rules[rule].branches.len())
            .map(|branch| (branch, self.appraise(rule, branch, x)))
            .collect();
        ranked.sort_by(|a: &(usize, (f64, f64)), b| a.1.0.total_cmp(&b.1.0).then(a.1.1.total_cmp(&b.1.1)));
        ranked
    }
}

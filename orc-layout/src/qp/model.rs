//! The program of an arrangement: what reduction leaves of its network, and its rules.

use std::ops::Range;

use super::aliases::Aliases;
use super::network::{Network, Proportion};
use super::program::{ANYWHERE, HARD, Loss, Program};
use super::reduce::Reduction;
use crate::geometry::{Builder, Mode};
use crate::tree::{LinearRelation, LinearRule};

/// A rule whose nodes are all shown.
#[derive(Debug)]
pub(super) struct ActiveRule {
    /// Its index in the tree.
    pub index: usize,
    /// Each branch's cost and terms.
    pub branches: smallvec::SmallVec<[(f64, Range<usize>); 1]>,
}

#[derive(Debug)]
pub(super) struct Model {
    pub network: Network,
    pub reduction: Reduction,
    pub program: Program,
    pub rules: Vec<ActiveRule>,
    /// No window has room for it.
    pub impossible: bool,
    /// By term: the range of a rule's relation when its branch is taken.
    ranges: Vec<(f64, f64)>,
}

/// The values at which `relation` of `rule` costs nothing.
pub(super) fn free_range(rule: &LinearRule, relation: &LinearRelation) -> (f64, f64) {
    if rule.weight == Some(0.0) { ANYWHERE } else { (relation.low, relation.high) }
}

impl Model {
    /// If `unreduced`, the program has the whole network.
    pub fn new(builder: &mut Builder<'_>, network: Network, unreduced: bool) -> Self {
        let violation = if builder.mode == Mode::Strict { HARD } else { builder.tree.violation };
        let rules = || network.rules.iter().map(|&index| &builder.tree.rules[index]);
        let relations = || rules().flat_map(|rule| rule.relations().map(move |relation| (rule, relation)));

        let mut aliases = Aliases::default();
        aliases.reset(network.variables);
        let mut is_alias = |(rule, relation): (&LinearRule, &LinearRelation)| {
            let always = rule.branches.len() == 1 && rule.weight.unwrap_or(violation) == HARD;
            let equation = always && relation.low == relation.high && !unreduced;
            equation && aliases.equate(network.form(relation), relation.low)
        };
        let mut aliased = relations().map(&mut is_alias).collect::<Vec<_>>().into_iter();
        let proportions = || network.proportions.iter().map(Proportion::form);
        let named =
            relations().flat_map(|(_, relation)| network.form(relation)).chain(proportions().flatten());
        let named = named.map(|(_, edge)| edge);
        let reduction = Reduction::new(&network, aliases, named, !unreduced);

        let (mut program, mut impossible) = (Program::default(), false);
        program.variables = reduction.left.len();
        for (from, to, curve) in reduction.links() {
            impossible |= curve.is_empty();
            if !curve.is_empty() {
                program.add([(1.0, to), (-1.0, from)], Loss::of(curve));
            }
        }
        for form in proportions() {
            let form = form.map(|(factor, edge)| (factor, reduction.edge(edge)));
            program.add(form, Loss::Outside { range: (0.0, 0.0), weight: HARD });
        }
        let mut ranges = vec![ANYWHERE; program.terms.len()];
        let mut add = |(rule, &index): (&LinearRule, &usize)| {
            let branches = rule.branches.iter().map(|(cost, relations)| {
                let (first, weight) = (program.terms.len(), rule.weight.unwrap_or(violation));
                for relation in relations.iter().filter(|_| aliased.next() == Some(false)) {
                    let form = network.form(relation).map(|(factor, edge)| (factor, reduction.edge(edge)));
                    ranges.push(free_range(rule, relation));
                    let range = if rule.branches.len() == 1 { free_range(rule, relation) } else { ANYWHERE };
                    program.add(form, Loss::Outside { range, weight });
                }
                (*cost, first..program.terms.len())
            });
            ActiveRule { index, branches: branches.collect() }
        };
        let rules: Vec<_> = rules().zip(&network.rules).map(&mut add).collect();
        builder.meter.spend((reduction.work() + program.terms.len() + 3 * rules.len()) as u64);
        Self { network, reduction, program, rules, impossible, ranges }
    }

    /// Makes `branch` the one that holds of a rule, or none.
    pub fn take(&mut self, rule: usize, branch: Option<usize>) {
        for (index, (_, terms)) in self.rules[rule].branches.iter().enumerate() {
            for term in terms.clone() {
                let range = if branch == Some(index) { self.ranges[term] } else { ANYWHERE };
                self.program.terms[term].set_range(range);
            }
        }
    }

    pub fn range(&self, term: usize) -> (f64, f64) {
        self.ranges[term]
    }

    /// How far each relation of a branch is from holding at `x`, and the weight of that.
    pub fn misses(&self, rule: usize, branch: usize, x: &[f64]) -> impl Iterator<Item = (f64, f64)> {
        self.rules[rule].branches[branch].1.clone().map(move |term| {
            let ((low, high), value) = (self.range(term), self.program.value(term, x));
            let weight =
                if let Loss::Outside { weight, .. } = self.program.terms[term].loss { weight } else { HARD };
            ((low - value).max(value - high).max(0.0), weight)
        })
    }
}

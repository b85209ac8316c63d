//! An answer's loss, entry by entry. Two ledgers tell what a runner-up pays for that the winner does not.

use std::collections::BTreeMap;

use super::standings::{hiding_price, reached, turned_pivots};
use crate::error::sentence_list;
use crate::math::{FAR, X, Y};
use crate::qp::Answer;
use crate::solver::conflicts::{SIDES, list, pixels, rule_text};
use crate::strategy::Search;
use crate::tree::{LinearRule, Tree};
use crate::{Layout, NodeId, RuleId, Solution};

/// The largest expenses are named until they make up this much of all.
const MOSTLY: f64 = 0.75;
const MOST_EXPENSES: usize = 3;
const MOST_RULES: usize = 2;
/// A length this close to a limit is at it.
const NEAR: f64 = 0.05;

/// What a part of the loss is paid for.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Expense {
    /// By its index in the tree.
    Rule(usize),
    /// On an axis.
    Squeezing(usize),
    Stretching(usize),
    Showing,
    Hiding,
    Turning,
    Wrapping,
}

pub(super) struct Ledger {
    /// Each expense for each node that it is paid for.
    entries: BTreeMap<(Expense, Option<NodeId>), f64>,
    /// The rules that count, each with its branch and the pixels that it misses by.
    rules: BTreeMap<usize, (usize, f64)>,
    /// What sizes lose beyond what they would with no rules.
    strain: f64,
}

impl Search<'_> {
    /// `solution` is the drawing of `answer`.
    pub(super) fn ledger(&mut self, answer: &Answer, solution: &Solution) -> Ledger {
        let outcomes = self.context.pricer().rule_outcomes(answer);
        self.context.builder.tree.apply(&answer.arrangement.globals);
        let tree = &*self.context.builder.tree;
        let mut entries = prices(tree, answer, solution);
        // The rest of an arrangement's own cost is that of its lines.
        let wrapping = answer.block.cost - entries.values().sum::<f64>();
        entries.insert((Expense::Wrapping, None), wrapping);
        for &node in &solution.order {
            let placement = &solution.placements[node.index as usize];
            for axis in [X, Y].into_iter().filter(|&axis| placement.loss[axis] > 0.0) {
                let is_short = placement.length[axis] < tree[placement.item].props.limits[axis].preferred
                    && (!tree[placement.item].props.wraps || tree[placement.item].props.sized[axis]);
                let expense = if is_short { Expense::Squeezing(axis) } else { Expense::Stretching(axis) };
                entries.insert((expense, Some(node)), placement.loss[axis]);
            }
        }
        let mut strain = answer.total - answer.block.loss_in(&self.context.window);
        for &(rule, _, cost, missed) in &outcomes {
            let paid = cost + tree.rules[rule].weight.unwrap_or(0.0) * missed;
            entries.insert((Expense::Rule(rule), None), paid);
            strain -= paid;
        }
        let rules =
            outcomes.iter().map(|&(rule, branch, _, missed)| (rule, (branch, missed.sqrt()))).collect();
        Ledger { entries, rules, strain }
    }
}

/// What `cost`, `optional` and `turned` add.
fn prices(tree: &Tree, answer: &Answer, solution: &Solution) -> BTreeMap<(Expense, Option<NodeId>), f64> {
    let (mut entries, turned) = (BTreeMap::new(), turned_pivots(tree, answer, solution));
    for item in reached(tree, solution) {
        let (props, node) = (&tree[item].props, tree[item].node);
        let mut pay =
            |expense, price: Option<f64>| entries.extend(price.map(|price| ((expense, Some(node)), price)));
        if solution.shows(node, item) {
            pay(Expense::Showing, Some(props.cost));
            pay(Expense::Turning, turned.contains(&item).then(|| props.inside().turned));
        } else {
            pay(Expense::Hiding, hiding_price(tree, item, solution.stage));
        }
    }
    entries
}

/// An answer with all that it takes to speak of it.
pub(super) struct Drawn<'a> {
    pub layout: &'a Layout,
    pub tree: &'a Tree,
    pub solution: &'a Solution,
    /// The rule whose branch is being explained, which need not be named again.
    pub questioned: Option<RuleId>,
}

impl Ledger {
    /// What it mostly pays for beyond the `winner`, the largest first.
    pub fn excess(&self, winner: &Self, drawn: &Drawn<'_>) -> Vec<String> {
        let mut extra: BTreeMap<Expense, Vec<(f64, Option<NodeId>)>> = BTreeMap::new();
        for (&(expense, node), &paid) in &self.entries {
            let more = paid - winner.entries.get(&(expense, node)).unwrap_or(&0.0);
            if more > 1e-6 + 1e-9 * drawn.solution.loss {
                extra.entry(expense).or_default().push((more, node));
            }
        }
        let sum = |parts: &[(f64, Option<NodeId>)]| parts.iter().map(|part| part.0).sum::<f64>();
        let mut extra: Vec<_> =
            extra.into_iter().map(|(expense, parts)| (sum(&parts), expense, parts)).collect();
        extra.sort_by(|a, b| b.0.total_cmp(&a.0));
        let mut unnamed = MOSTLY * extra.iter().map(|it| it.0).sum::<f64>();
        let mut phrases = Vec::new();
        for (amount, expense, mut parts) in extra.into_iter().take(MOST_EXPENSES) {
            // Nodes that pay about the same stay in the order of the file.
            parts.sort_by(|a, b| (b.0 / amount * 100.0).round().total_cmp(&(a.0 / amount * 100.0).round()));
            let nodes: Vec<_> = parts.iter().filter_map(|part| part.1).collect();
            let mut phrase = self.phrase(expense, &nodes, drawn);
            if let Expense::Squeezing(axis) | Expense::Stretching(axis) = expense
                && self.strain - winner.strain > (1.0 - MOSTLY) * amount
            {
                phrase.extend(
                    self.straining(winner, &nodes, axis, drawn).map(|rules| format!(" under {rules}")),
                );
            }
            phrases.push(phrase);
            unnamed -= amount;
            if unnamed <= 0.0 {
                break;
            }
        }
        phrases
    }

    fn phrase(&self, expense: Expense, nodes: &[NodeId], drawn: &Drawn<'_>) -> String {
        let names = list(drawn.layout, nodes);
        let resized = |verb: &str, axis: usize| match nodes {
            [node] => {
                let length = drawn.solution.placements[node.index as usize].length[axis];
                let limit = drawn.limit_reached(*node, axis).filter(|limit| limit.0 == "max");
                match limit {
                    Some((_, max)) => {
                        format!("{verb} {names} to or past its max {} of {}", SIDES[axis], pixels(max))
                    }
                    None => format!("{verb} {names} to a {} of {}", SIDES[axis], pixels(length)),
                }
            }
            _ => format!("{verb} {names} in {}", SIDES[axis]),
        };
        match expense {
            Expense::Squeezing(axis) => resized("squeezing", axis),
            Expense::Stretching(axis) => resized("stretching", axis),
            Expense::Showing => format!("the cost of {names}"),
            Expense::Hiding => format!("hiding {names}"),
            Expense::Turning => format!("turning {names}"),
            Expense::Wrapping => "wrapping".into(),
            Expense::Rule(index) => {
                let (rule, (branch, missed)) = (&drawn.tree.rules[index], self.rules[&index]);
                let text = rule_text(drawn.layout, rule).unwrap_or_else(|| "a rule".into());
                if rule.weight.unwrap_or(0.0) * missed * missed > rule.branches[branch].0 {
                    format!("missing {text} by {}{}", pixels(missed), drawn.held_back(rule))
                } else if drawn.questioned == Some(rule.id) {
                    "the cost of that branch".into()
                } else {
                    format!("the cost of branch {} of {text}", branch + 1)
                }
            }
        }
    }

    /// The rules that most likely press on `nodes`: those that name one, or else those that the `winner` is free of.
    fn straining(&self, winner: &Self, nodes: &[NodeId], axis: usize, drawn: &Drawn<'_>) -> Option<String> {
        let rank = |index: &usize| {
            let names_one =
                drawn.tree.rules[*index].edges().any(|edge| edge.1 == axis && nodes.contains(&edge.0));
            (names_one, !winner.rules.contains_key(index))
        };
        let on_axis = |index: &&usize| drawn.tree.rules[**index].edges().any(|edge| edge.1 == axis);
        let highest = self.rules.keys().filter(on_axis).map(rank).max()?;
        let likely = self.rules.keys().filter(on_axis).filter(|index| rank(index) == highest);
        let texts: Vec<_> =
            likely.filter_map(|&index| rule_text(drawn.layout, &drawn.tree.rules[index])).collect();
        (!texts.is_empty()).then(|| sentence_list(texts, MOST_RULES))
    }
}

impl Drawn<'_> {
    /// The limit that a shown node is just at, if it is at one.
    fn limit_reached(&self, node: NodeId, axis: usize) -> Option<(&'static str, f64)> {
        let placement = self.solution.placements.get(node.index as usize).filter(|it| it.shown.is_some())?;
        let limits = self.tree[placement.item].props.limits[axis];
        let is_at = |limit: &(_, f64)| {
            limit.1 > 0.0 && limit.1 < FAR && (placement.length[axis] - limit.1).abs() < NEAR
        };
        [("max", limits.max), ("min", limits.min)].into_iter().find(is_at)
    }

    /// The limits that keep the nodes of a `rule` from meeting it, as a clause to follow it.
    pub fn held_back(&self, rule: &LinearRule) -> String {
        let mut edges: Vec<_> = rule.edges().collect();
        edges.sort_unstable();
        edges.dedup();
        let held = edges.into_iter().filter_map(|(node, axis)| {
            let (limit, length) = self.limit_reached(node, axis)?;
            Some(format!(
                "{} at its {limit} {} of {}",
                self.layout.describe(node),
                SIDES[axis],
                pixels(length)
            ))
        });
        let held: Vec<_> = held.collect();
        if held.is_empty() { String::new() } else { format!(" with {}", sentence_list(held, MOST_RULES)) }
    }
}

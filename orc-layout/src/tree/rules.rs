//! Rules as ranges for weighted sums of edges.

use crate::math::{X, Y};
use crate::model::Comparison;
use crate::{Attribute, NodeId, Rule, RuleId, Target};

/// `low <= sum <= high`.
#[derive(Debug)]
pub(crate) struct LinearRelation {
    /// A node, or `None` for the window; an axis; and the factors of its two edges.
    pub terms: Vec<(Option<NodeId>, usize, [f64; 2])>,
    pub low: f64,
    pub high: f64,
}

#[derive(Debug)]
pub(crate) struct LinearRule {
    pub id: RuleId,
    /// `None` for `require`.
    pub weight: Option<f64>,
    /// Each branch's cost and relations.
    pub branches: Vec<(f64, Vec<LinearRelation>)>,
}

impl LinearRule {
    pub fn new(id: RuleId, rule: &Rule, find: impl Fn(&str) -> Option<NodeId>) -> Option<Self> {
        let term = |sign: f64, (factor, target, attribute): &(f64, Target, Attribute)| {
            let node = match target {
                Target::Window => None,
                Target::Name(name) => Some(find(name)?),
                Target::Node(node) => Some(*node),
            };
            let (axis, edges) = edges(*attribute);
            Some((node, axis, edges.map(|edge| edge * sign * factor)))
        };
        let mut branches = Vec::new();
        for branch in &rule.branches {
            let mut relations = Vec::new();
            for relation in &branch.relations {
                let left = relation.left.terms.iter().map(|left| term(1.0, left));
                let terms = left
                    .chain(relation.right.terms.iter().map(|right| term(-1.0, right)))
                    .collect::<Option<_>>()?;
                let constant = relation.right.constant - relation.left.constant;
                let low =
                    if relation.comparison == Comparison::AtMost { f64::NEG_INFINITY } else { constant };
                let high = if relation.comparison == Comparison::AtLeast { f64::INFINITY } else { constant };
                relations.push(LinearRelation { terms, low, high });
            }
            branches.push((branch.cost, relations));
        }
        Some(Self { id, weight: rule.weight, branches })
    }

    /// If all it does is require two edges on `axis` to be equal: their nodes, each with whether its far edge is meant.
    pub fn equal_edges(&self, axis: usize) -> Option<[(NodeId, bool); 2]> {
        let ([(_, relations)], None) = (&self.branches[..], self.weight) else { return None };
        let [LinearRelation { terms, low: 0.0, high: 0.0 }] = &relations[..] else { return None };
        let edge = |&(node, on, factors): &(Option<NodeId>, usize, [f64; 2])| {
            let alone = on == axis && (factors[0] == 0.0) != (factors[1] == 0.0);
            alone.then_some(((node?, factors[0] == 0.0), factors[0] + factors[1]))
        };
        let [a, b] = &terms[..] else { return None };
        let (a, b) = (edge(a)?, edge(b)?);
        (a.1 == -b.1).then_some([a.0, b.0])
    }

    /// The nodes that it names, each with an axis.
    pub fn edges(&self) -> impl Iterator<Item = (NodeId, usize)> {
        self.terms().filter_map(|term| Some((term.0?, term.1)))
    }

    /// The axes on which it names the window.
    pub fn window_axes(&self) -> impl Iterator<Item = usize> {
        self.terms().filter(|term| term.0.is_none()).map(|term| term.1)
    }

    fn terms(&self) -> impl Iterator<Item = &(Option<NodeId>, usize, [f64; 2])> {
        self.relations().flat_map(|relation| &relation.terms)
    }

    /// Those of all branches.
    pub fn relations(&self) -> impl Iterator<Item = &LinearRelation> {
        self.branches.iter().flat_map(|branch| &branch.1)
    }
}

fn edges(attribute: Attribute) -> (usize, [f64; 2]) {
    match attribute {
        Attribute::Left => (X, [1.0, 0.0]),
        Attribute::Right => (X, [0.0, 1.0]),
        Attribute::Width => (X, [-1.0, 1.0]),
        Attribute::CenterX => (X, [0.5, 0.5]),
        Attribute::Top => (Y, [1.0, 0.0]),
        Attribute::Bottom => (Y, [0.0, 1.0]),
        Attribute::Height => (Y, [-1.0, 1.0]),
        Attribute::CenterY => (Y, [0.5, 0.5]),
    }
}

//! Rules as ranges for weighted sums of edges, and what they say of one box alone.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Item, ItemId, Tree};
use crate::math::{Curve, FAR, LARGEST, X, Y};
use crate::model::Comparison;
use crate::{Attribute, Kind, NodeId, Rule, RuleId, Target};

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

/// For each item, its *own* rules: those with no `or` that name nothing but it, what it lies in and the window.
/// They count whenever it is shown, whatever else is chosen.
pub(super) type OwnRules = FxHashMap<ItemId, Vec<usize>>;

impl Tree {
    pub(super) fn find_own_rules(&self) -> OwnRules {
        let (mut own, mut named) = (OwnRules::default(), FxHashSet::default());
        for (index, rule) in self.rules.iter().enumerate().filter(|(_, rule)| rule.branches.len() == 1) {
            named.clear();
            named.extend(rule.edges().map(|edge| edge.0));
            let innermost = named.iter().map(|&node| self.only_item(node)).max().flatten();
            let holds_all = |&item: &ItemId| {
                self.path(item)
                    .filter(|&item| named.contains(&self[item].node))
                    .nth(named.len() - 1)
                    .is_some()
            };
            if let Some(item) = innermost.filter(holds_all) {
                own.entry(item).or_default().push(index);
            }
        }
        own
    }

    /// What the branches of rules cost in every arrangement: the cheapest of each rule whose nodes are never hidden.
    pub fn sure_branch_costs(&self) -> f64 {
        let is_shown =
            |item| self.path(item).all(|item| self.goes_with_parent(item)) && self.is_never_empty(item);
        let counts =
            |rule: &LinearRule| rule.edges().all(|edge| self.only_item(edge.0).is_some_and(is_shown));
        let cheapest = |rule: &LinearRule| rule.branches.iter().map(|branch| branch.0).reduce(f64::min);
        self.rules.iter().filter_map(|rule| cheapest(rule).filter(|&cost| cost > 0.0 && counts(rule))).sum()
    }

    /// No choice and no stage can take it out of its parent.
    fn goes_with_parent(&self, item: ItemId) -> bool {
        let Item { node, parent, ref props, .. } = self[item];
        let is_alternative = item != Self::ROOT && self[parent].kind == Kind::Either;
        let may_go = props.may_hide() || props.overflow || props.extras().separator;
        !is_alternative && !may_go && self.only_item(node).is_some()
    }

    fn is_never_empty(&self, item: ItemId) -> bool {
        let stays =
            |&child: &ItemId| self.goes_with_parent(child) && crate::deeper(|| self.is_never_empty(child));
        self[item].kind == Kind::Widget || self[item].children.iter().any(stays)
    }

    /// The item of a node that has just one.
    fn only_item(&self, node: NodeId) -> Option<ItemId> {
        let mut items = self.items_of(node);
        items.next().filter(|_| items.next().is_none())
    }

    /// The least that its own rules add to the loss for each length of the box of `item`, unless they say nothing
    /// of it. `window` has the least and the greatest length on each axis, and everything must fit in that.
    pub fn own_rules_curve(&self, item: ItemId, axis: usize, window: [(f64, f64); 2]) -> Option<Curve> {
        let rules = self.own_rules.get(&item)?.iter().map(|&index| &self.rules[index]);
        let curves = rules.flat_map(|rule| {
            rule.relations().filter_map(move |relation| {
                let (factor, low, high) = self.free_lengths(relation, (item, axis), window)?;
                let Some(weight) = rule.weight else {
                    return Some(Curve::flat(0.0, FAR).clipped(low, high));
                };
                let (stiffness, centre) = (weight * factor * factor, low.max(high.min(0.0)));
                let above = [(high.min(FAR), 0.0), (FAR, stiffness)];
                (centre.abs() < LARGEST).then(|| Curve::valley(centre, &[(0.0, stiffness)], &above))
            })
        });
        let curves: Vec<_> = curves.collect();
        (!curves.is_empty()).then(|| Curve::fold(&curves, &|curve| curve, Curve::plus))
    }

    /// The factor of the length of `item` in `relation`, and the lengths at which the other terms could make it
    /// hold. `None` if it names a position, or does not name that length.
    fn free_lengths(
        &self,
        relation: &LinearRelation,
        (item, axis): (ItemId, usize),
        window: [(f64, f64); 2],
    ) -> Option<(f64, f64, f64)> {
        let (mut own, mut low, mut high) = (0.0, relation.low, relation.high);
        for &(node, on, [start, factor]) in &relation.terms {
            let lengths = match node {
                None => window[on],
                Some(_) if start != -factor => return None,
                Some(node) if node == self[item].node && on == axis => {
                    own += factor;
                    continue;
                }
                Some(node) => {
                    let path = || self.path(item).skip_while(|&item| self[item].node != node);
                    let margins = path().flat_map(|item| self[item].props.extras().margin[on]);
                    let padding = path().skip(1).flat_map(|item| self[item].props.inside().padding[on]);
                    (0.0, (window[on].1 - margins.chain(padding).sum::<f64>()).max(0.0))
                }
            };
            let (a, b) = (factor * lengths.0, factor * lengths.1);
            (low, high) = (low - a.max(b), high - a.min(b));
        }
        let (a, b) = (low / own, high / own);
        (own != 0.0).then_some((own, a.min(b), a.max(b)))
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

//! States a layout to Z3: the choices that reach across the tree, sizes, and rules.

use rustc_hash::FxHashMap;
use z3::Optimize;
use z3::ast::{Bool, Real};

use super::lines::Seat;
use crate::geometry::Builder;
use crate::math::{FAR, Limits, X, Y};
use crate::qp::numerals;
use crate::tree::{ItemId, Members, Tree};
use crate::{Kind, NodeId};

/// Missing a preferred size or a `prefer` rule counts as missing it by 10 pixels.
const MISS: f64 = 100.0;

/// A start and an end on each axis.
pub(super) type Edges = [[Real; 2]; 2];

pub(super) fn number(value: f64) -> Real {
    numerals::length(value, f64::round)
}

/// What is left between two edges with `sides` taken off.
pub(super) fn inset([start, end]: &[Real; 2], sides: [f64; 2]) -> [Real; 2] {
    if sides == [0.0; 2] {
        [start.clone(), end.clone()]
    } else {
        [start + number(sides[0]), end - number(sides[1])]
    }
}

pub(super) fn unknown() -> Bool {
    Bool::fresh_const("b")
}

pub(super) fn edges() -> Edges {
    [X, Y].map(|_| [0, 1].map(|_| Real::fresh_const("x")))
}

pub(super) fn equal(a: &[Real; 2], b: &[Real; 2]) -> Bool {
    a[0].eq(&b[0]) & a[1].eq(&b[1])
}

/// A node as its parent sees it.
pub(super) struct Stated {
    pub item: ItemId,
    /// Something of it is shown.
    pub present: Bool,
    pub cell: Edges,
}

/// What the answer is read from.
#[derive(Default)]
pub(super) struct Variables {
    /// For each global choice: its places, or the conditions that its value counts.
    pub globals: Vec<Vec<Bool>>,
    /// The picks of each Either, Pivot and widget that wraps.
    pub options: FxHashMap<ItemId, Vec<(u32, Bool)>>,
    /// By optional child.
    pub hidden: FxHashMap<ItemId, Bool>,
    /// By child of a flow.
    pub seats: FxHashMap<ItemId, Seat>,
}

pub(super) struct Problem<'e, 'a> {
    pub builder: &'e mut Builder<'a>,
    pub optimize: Optimize,
    pub variables: Variables,
    /// The condition on which the global choices give an item to its parent.
    pub given: FxHashMap<ItemId, Bool>,
    /// The condition on which each item would be shown, if it were given and not hidden.
    pub reached: FxHashMap<ItemId, Bool>,
    /// The conditions on which each node that a rule names is present, and what the rule sees.
    seen: FxHashMap<NodeId, (Vec<Bool>, Edges)>,
}

impl<'e, 'a> Problem<'e, 'a> {
    pub fn new(builder: &'e mut Builder<'a>, window: [f64; 2]) -> Self {
        builder.tree.apply(&[]);
        let (optimize, variables, given, reached, seen) = Default::default();
        let mut problem = Self { builder, optimize, variables, given, reached, seen };
        let chains = problem.globals();
        let root = problem.node(Tree::ROOT, &Bool::from_bool(true), &Bool::from_bool(false));
        let window = window.map(|length| [number(0.0), number(length)]);
        problem.require(&root.present, equal(&root.cell[X], &window[X]) & equal(&root.cell[Y], &window[Y]));
        problem.keep_within_reach(chains);
        problem.rules(&window);
        problem
    }

    pub fn require(&self, when: &Bool, condition: Bool) {
        self.optimize.assert(&when.implies(condition));
    }

    pub fn prefer(&self, when: &Bool, condition: Bool, weight: f64) {
        if weight > 0.0 {
            self.optimize.assert_soft(&when.implies(condition), (weight * 1000.0).ceil() as u64, None);
        }
    }

    pub fn charge(&self, when: &Bool, cost: f64) {
        self.prefer(when, Bool::from_bool(false), cost);
    }

    /// Conditions of which exactly one holds.
    pub fn one_of(&self, count: usize) -> Vec<Bool> {
        let all: Vec<_> = (0..count).map(|_| unknown()).collect();
        self.optimize.assert(&Bool::pb_eq(&all.iter().map(|one| (one, 1)).collect::<Vec<_>>(), 1));
        all
    }

    /// Conditions each of which implies the one before.
    pub fn ladder(&self, count: usize) -> Vec<Bool> {
        let all: Vec<_> = (0..count).map(|_| unknown()).collect();
        all.windows(2).for_each(|pair| self.require(&pair[1], pair[0].clone()));
        all
    }

    /// For each of `members.all` whether it is shown, given the `ladder` of its optional ones.
    pub fn shown(&self, members: &Members, ladder: &[Bool]) -> Vec<Bool> {
        let plain = |&child: &ItemId| match ladder.first() {
            Some(any) if self.builder.tree[child].props.overflow => any.clone(),
            _ => Bool::from_bool(true),
        };
        let mut shown: Vec<_> = members.all.iter().map(plain).collect();
        members.hiding.iter().zip(ladder).for_each(|(&index, hidden)| shown[index as usize] = hidden.not());
        shown
    }

    /// States the places and the connected flows. Returns the items of each flow of each chain.
    fn globals(&mut self) -> Vec<Vec<Vec<ItemId>>> {
        let mut chains = Vec::new();
        while let index = self.variables.globals.len()
            && index < self.builder.tree.globals.len()
        {
            let tree = &*self.builder.tree;
            let Some((flows, members)) = tree.globals.chain(index) else {
                let places = tree.globals.places(index);
                let taken = self.one_of(places.len() + 1);
                for (place, taken) in places.iter().zip(&taken) {
                    self.given.entry(*place).and_modify(|given| *given &= taken).or_insert(taken.clone());
                }
                self.variables.globals.push(taken);
                continue;
            };
            let ladder = self.ladder(members.hiding.len());
            for (&child, hidden) in members.hiding.iter().zip(&ladder) {
                self.charge(hidden, tree[members.all[child as usize]].props.optional.unwrap_or(0.0));
            }
            let (shown, mut before) =
                (self.shown(members, &ladder), vec![Bool::from_bool(true); members.all.len()]);
            self.variables.globals.push(ladder);
            let original = &tree[tree.globals.anchor(index)].children;
            for (index, items) in flows.iter().enumerate() {
                let mut later = vec![Bool::from_bool(false); shown.len()];
                if index + 1 < flows.len() {
                    later = self.ladder(shown.len()).into_iter().rev().collect();
                    later.iter().zip(&before).for_each(|(later, before)| self.require(later, before.clone()));
                    self.variables
                        .globals
                        .push(later.iter().zip(&shown).map(|(later, shown)| later & shown).collect());
                }
                for (&copy, child) in items.iter().flat_map(|&flow| tree[flow].children.iter().zip(original))
                {
                    let here =
                        members.all.binary_search(child).map(|at| &shown[at] & &before[at] & later[at].not());
                    let here = here.unwrap_or(Bool::from_bool(false));
                    self.given.entry(copy).and_modify(|given| *given &= &here).or_insert(here);
                }
                before = later;
            }
            chains.push(flows.to_vec());
        }
        chains
    }

    /// What is given to a place or a flow must not vanish with it, while there is another to take it.
    fn keep_within_reach(&self, chains: Vec<Vec<Vec<ItemId>>>) {
        let tree = &*self.builder.tree;
        let any = |map: &FxHashMap<ItemId, Bool>, items: &[ItemId]| {
            Bool::or(&items.iter().filter_map(|item| map.get(item)).collect::<Vec<_>>())
        };
        for (index, taken) in self.variables.globals.iter().enumerate() {
            let places = tree.globals.places(index);
            places
                .iter()
                .zip(taken)
                .for_each(|(&place, taken)| self.require(taken, any(&self.reached, &[place])));
            if let Some(none) = taken.last().filter(|_| !places.is_empty()) {
                self.require(none, any(&self.reached, places).not());
            }
        }
        for flows in chains {
            let children = |items: &[ItemId]| -> Vec<_> {
                items.iter().flat_map(|&flow| tree[flow].children.iter().copied()).collect()
            };
            let some_flow = any(&self.reached, &children(&flows.concat()));
            for children in flows.iter().map(|items| children(items)) {
                self.require(&(&some_flow & any(&self.given, &children)), any(&self.reached, &children));
            }
        }
    }

    /// States `item`, which is shown if `on` holds and it has anything to show.
    pub fn node(&mut self, item: ItemId, on: &Bool, turned: &Bool) -> Stated {
        let (cell, own) = (edges(), edges());
        let entry = &self.builder.tree[item];
        let (widget, ruled, node) = (entry.kind == Kind::Widget, entry.ruled, entry.node);
        let floats = |axis: usize| {
            let is_seen = ruled[axis] && entry.props.stretch[axis] == 0.0;
            if widget { is_seen || self.builder.needs_box(item, axis) } else { entry.props.is_box(axis) }
        };
        let floats = [floats(X), floats(Y)];
        let room = [X, Y].map(|axis| inset(&cell[axis], self.builder.margin_sides(item, axis)));
        let own = [X, Y].map(|axis| if floats[axis] { own[axis].clone() } else { room[axis].clone() });
        let present =
            if widget { on.clone() } else { crate::deeper(|| self.container(item, on, turned, &own)) };

        let props = &self.builder.tree[item].props;
        let (limits, wraps) = (props.limits, props.wraps);
        self.charge(&present, props.cost);
        for axis in [X, Y].into_iter().filter(|&axis| self.builder.margin(item, axis) < 0.0) {
            self.require(&present, cell[axis][0].le(&cell[axis][1]));
        }
        for axis in [X, Y].into_iter().filter(|&axis| floats[axis]) {
            self.require(&present, own[axis][0].ge(&room[axis][0]) & own[axis][1].le(&room[axis][1]));
        }
        let mut shapes = vec![(present.clone(), limits)];
        if wraps {
            let all = self.builder.shapes_within(item, FAR);
            let taken = self.one_of(all.len());
            let props = &self.builder.tree[item].props;
            shapes = all
                .iter()
                .zip(&taken)
                .map(|(&shape, taken)| (taken & &present, props.limits_in(Some(shape))))
                .collect();
            shapes.iter().zip(&all).for_each(|((taken, _), shape)| self.charge(taken, shape.cost));
            self.variables.options.insert(item, all.iter().map(|shape| shape.value).zip(taken).collect());
        }
        for (when, limits) in shapes {
            for axis in [X, Y].into_iter().filter(|&axis| widget || floats[axis]) {
                self.size(item, axis, &when, &own[axis], limits[axis], floats[axis]);
            }
        }
        if ruled != [false; 2] {
            let (presences, seen) = self.seen.entry(node).or_insert_with(|| (Vec::new(), edges()));
            presences.push(present.clone());
            let same = equal(&seen[X], &own[X]) & equal(&seen[Y], &own[Y]);
            self.require(&present, same);
        }
        Stated { item, present, cell }
    }

    fn size(
        &self,
        item: ItemId,
        axis: usize,
        when: &Bool,
        [start, end]: &[Real; 2],
        limits: Limits,
        capped: bool,
    ) {
        let (props, length) = (&self.builder.tree[item].props, end - start);
        self.require(when, length.ge(number(limits.min)));
        let stretch = props.stretch[axis];
        if stretch > 0.0 {
            self.prefer(when, length.eq(number(limits.preferred)), MISS * props.weight.max(stretch));
        } else if limits.preferred > limits.min {
            self.prefer(when, length.ge(number(limits.preferred)), MISS * props.weight);
        }
        if limits.max < FAR && capped {
            self.require(when, length.le(number(limits.max)));
        } else if limits.max < FAR {
            self.prefer(when, length.le(number(limits.max)), 1000.0 * MISS * stretch);
        }
    }

    fn rules(&self, window: &Edges) {
        for rule in &self.builder.tree.rules {
            let shown: Option<Vec<_>> =
                rule.edges().map(|(node, _)| Some(Bool::or(&self.seen.get(&node)?.0))).collect();
            let Some(applies) = shown.map(|shown| Bool::and(&shown)) else { continue };
            let mut branches = Vec::new();
            for (cost, relations) in &rule.branches {
                let mut holds = Vec::new();
                for relation in relations {
                    let terms = relation.terms.iter().map(|&(node, axis, factors)| {
                        let [start, end] = &node.map_or(window, |node| &self.seen[&node].1)[axis];
                        numerals::factor(factors[0]) * start + numerals::factor(factors[1]) * end
                    });
                    let sum = Real::add(&terms.chain([number(0.0)]).collect::<Vec<_>>());
                    holds.extend(relation.low.is_finite().then(|| sum.ge(numerals::factor(relation.low))));
                    holds.extend(relation.high.is_finite().then(|| sum.le(numerals::factor(relation.high))));
                }
                if *cost > 0.0 {
                    let paid = unknown();
                    self.charge(&paid, *cost);
                    holds.push(paid);
                }
                branches.push(Bool::and(&holds));
            }
            match rule.weight {
                None => self.require(&applies, Bool::or(&branches)),
                Some(weight) => self.prefer(&applies, Bool::or(&branches), MISS * weight),
            }
        }
    }
}

//! The layout as the search sees it: places expanded into copies, options resolved, and the facts
//! of each subtree. An edit outdates only the path from the edited item to the root.

mod cache;
mod expand;
mod facts;
mod gates;
mod globals;
mod hollow;
mod measures;
mod members;
mod percentages;
mod picks;
mod props;
mod rules;
mod splice;
mod stages;
mod turns;

use std::ops::Index;
use std::sync::Arc;

pub(crate) use cache::{Cache, Revision};
pub(crate) use facts::{Alternative, Facts, Presence};
pub(crate) use globals::Globals;
pub(crate) use measures::{Measures, Wrapped};
pub(crate) use members::{Hiding, Members};
pub(crate) use percentages::{Bases, Parent};
pub use picks::ChoiceKind;
pub(crate) use picks::{Choice, Cursor, Open, Pick};
use props::Surroundings;
pub(crate) use props::{Inside, Props, Sides};
pub(crate) use rules::{LinearRelation, LinearRule};
use rustc_hash::FxHashMap;
pub(crate) use splice::Shift;

use crate::math::{X, Y};
use crate::{Kind, Layout, NodeId};

/// An index into the tree, in document order.
pub(crate) type ItemId = u32;
pub(crate) const NONE: u32 = u32::MAX;

/// One place where a node may be shown.
#[derive(Debug)]
pub(crate) struct Item {
    pub node: NodeId,
    /// The node as its parent names it: `node`, or a place of it.
    pub written: NodeId,
    /// Never a place.
    pub kind: Kind,
    pub parent: ItemId,
    pub children: Box<[ItemId]>,
    /// The next item of the same node.
    twin: ItemId,
    /// Counts containers, for tables that only they need. `NONE` for a widget.
    pub container: u32,
    pub props: Props,
    /// For each axis, whether a rule names its edges there.
    pub ruled: [bool; 2],
    /// It is one of connected flows, so which children it has is a global choice.
    pub chained: bool,
    gate: gates::Gate,
}

#[derive(Debug, Default)]
pub(crate) struct Tree {
    items: Vec<Item>,
    /// By the index of a node's id.
    first_item: Vec<ItemId>,
    facts: Vec<Option<Facts>>,
    members: Vec<Option<Arc<Members>>>,
    /// For each item, its revision and that of its contents.
    revisions: Vec<[Revision; 2]>,
    pub globals: Globals,
    pub rules: Vec<LinearRule>,
    own_rules: rules::OwnRules,
    /// The price of a squared pixel of violation, when nothing fits. It dwarfs every weight.
    pub violation: f64,
    /// A container whose own choices the search must make one by one, to explain them.
    questioned: Option<ItemId>,
    /// A node that every arrangement must show.
    kept: Option<NodeId>,
    /// The items that have percentages.
    relative: Vec<ItemId>,
    /// Of the few items for which they are not the default.
    surroundings: FxHashMap<ItemId, Surroundings>,
}

impl Index<ItemId> for Tree {
    type Output = Item;

    fn index(&self, item: ItemId) -> &Item {
        &self.items[item as usize]
    }
}

impl Tree {
    pub const ROOT: ItemId = 0;

    pub fn len(&self) -> usize {
        self.items.len()
    }

    pub fn containers(&self) -> usize {
        self.members.len()
    }

    pub fn items_of(&self, node: NodeId) -> impl Iterator<Item = ItemId> {
        let valid = |item: ItemId| (item != NONE).then_some(item);
        let first = self.first_item.get(node.index as usize).copied().and_then(valid);
        std::iter::successors(first.filter(|&item| self[item].node == node), move |&item| {
            valid(self[item].twin)
        })
    }

    /// `item`, its parent, and so on to the root.
    pub fn path(&self, item: ItemId) -> impl Iterator<Item = ItemId> {
        std::iter::successors(Some(item), |&item| Some(self[item].parent).filter(|&parent| parent != NONE))
    }

    pub fn index_in_parent(&self, item: ItemId) -> u32 {
        self[self[item].parent].children.partition_point(|&sibling| sibling < item) as u32
    }

    /// The axis of a Row, a Column or a flow's lines.
    pub fn along(&self, item: ItemId, turned: bool) -> Option<usize> {
        match self[item].kind {
            Kind::Row | Kind::HorizontalFlow => Some(if turned { Y } else { X }),
            Kind::Column | Kind::VerticalFlow => Some(if turned { X } else { Y }),
            _ => None,
        }
    }

    /// Whether `child` turns with the Row or Column that it is in.
    pub fn turns(&self, child: ItemId, parent_turned: bool) -> bool {
        parent_turned && self[child].kind.is_flow()
    }

    /// Takes up a change to a node's sizes, weights, costs or spacing.
    pub fn refresh(&mut self, layout: &Layout, measures: &Measures, node: NodeId) {
        for item in self.items_of(node).collect::<Vec<_>>() {
            self.refresh_item(layout, measures, item);
        }
    }

    fn refresh_item(&mut self, layout: &Layout, measures: &Measures, item: ItemId) {
        let around = self.surroundings.get(&item).copied().unwrap_or_default();
        let around = Surroundings { equal: self.equal_axis(self[item].parent), ..around };
        self.items[item as usize].props = Props::resolve(layout, measures, self[item].written, around);
        self.forget(item);
    }

    /// The first of `item` and what it lies in that is no Pivot or Either, or `NONE`.
    fn container_from(&self, item: ItemId) -> ItemId {
        let holds = |&item: &ItemId| !matches!(self[item].kind, Kind::Either | Kind::Pivot);
        (item != NONE).then(|| self.path(item).find(holds)).flatten().unwrap_or(NONE)
    }

    /// The container that gives `item` its cell, through any Pivots and Eithers. It is `NONE` for the window.
    pub fn holder(&self, item: ItemId) -> ItemId {
        self.container_from(self[item].parent)
    }

    /// The axis on which the children of `parent` are equal to their siblings or its own, as it is written.
    pub fn equal_axis(&self, parent: ItemId) -> Option<usize> {
        let holder = Some(self.container_from(parent)).filter(|&holder| holder != NONE)?;
        self[holder].props.inside().equal.then(|| self.along(holder, false).unwrap_or(X))
    }

    /// Makes the price of a violation follow the weights. Only a layout that does not fit needs it.
    /// Returns whether it changed.
    pub fn price_violations(&mut self) -> bool {
        let weights = self
            .items
            .iter()
            .flat_map(|item| [item.props.weight, item.props.stretch[X], item.props.stretch[Y]]);
        let violation =
            1e7 * weights.chain(self.rules.iter().filter_map(|rule| rule.weight)).fold(1.0, f64::max);
        std::mem::replace(&mut self.violation, violation) != violation
    }

    /// Changes with anything that bears on `item` or lies in it.
    #[inline]
    pub fn revision(&self, item: ItemId) -> Revision {
        self.revisions[item as usize][0]
    }

    /// As [`revision`](Self::revision), but for what the global choices say of `item` itself.
    #[inline]
    pub fn contents_revision(&self, item: ItemId) -> Revision {
        self.revisions[item as usize][1]
    }

    pub fn question(&mut self, item: Option<ItemId>) {
        for changed in [std::mem::replace(&mut self.questioned, item), item].into_iter().flatten() {
            self.forget(changed);
        }
    }

    fn forget(&mut self, changed: ItemId) {
        self.forget_from(changed, false);
    }

    /// If `only_gate` of `changed` is new, what is known of its children in lines still holds.
    fn forget_from(&mut self, changed: ItemId, only_gate: bool) {
        let mut item = changed;
        while item != NONE {
            // Nothing else is remembered of an item that has neither facts nor members.
            let (known, keeps) = (self.facts[item as usize].take().is_some(), only_gate && item == changed);
            let members = self.members.get_mut(self.items[item as usize].container as usize);
            let known = members
                .is_some_and(|members| if keeps { members.is_some() } else { members.take().is_some() })
                || known;
            if !known && item != changed {
                return;
            }
            let revisions = &mut self.revisions[item as usize];
            revisions[..2 - usize::from(keeps)].iter_mut().for_each(Revision::advance);
            item = self[item].parent;
        }
    }
}

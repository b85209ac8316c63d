//! The layout as the search sees it: places expanded into copies, options resolved, and what has been
//! worked out about each subtree. An edit forgets only the path from the edited item to the root.

mod bounds;
mod expand;
mod facts;
mod gates;
mod globals;
mod props;
mod rules;
mod shapes;

use std::ops::Index;
use std::sync::Arc;

use rustc_hash::FxHashMap;

pub(crate) use bounds::Firm;
pub(crate) use facts::{Alternative, Facts, Members, Presence};
pub(crate) use globals::Globals;
pub(crate) use props::{Limits, Props};
pub(crate) use rules::LinearRule;
pub(crate) use shapes::{Measures, Wrapped};

use crate::geometry::{Block, Bound, Built, X, Y};
use crate::search::{Guess, Sketches};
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

/// What is known of subtrees in one [`Mode`](crate::engine::Mode).
#[derive(Debug, Default)]
pub(crate) struct Memo {
    /// The blocks of subtrees without choices, unturned.
    pub fixed: Vec<Option<Block>>,
    pub built: FxHashMap<(ItemId, bool), Built>,
    /// By item, turn, and which axes were firm.
    pub bounds: FxHashMap<(ItemId, bool, [bool; 2]), (Firm, Bound)>,
    /// By flow and the axis of its lines.
    pub sketches: FxHashMap<(ItemId, usize), Arc<Sketches>>,
    /// Likewise, the lines last built, each with its first child.
    pub lines: FxHashMap<(ItemId, usize), Vec<(ItemId, Block)>>,
    /// These are only guesses, and so outlive edits.
    pub hints: FxHashMap<ItemId, Hint>,
}

/// Where the next search in a container starts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hint {
    /// Of the thickness of a flow's lines.
    pub price: f64,
    pub bands: [Guess; 3],
    pub hidden: Option<u32>,
}

#[derive(Debug, Default)]
pub(crate) struct Tree {
    items: Vec<Item>,
    /// By the index of a node's id.
    first_item: Vec<ItemId>,
    facts: Vec<Option<Facts>>,
    members: Vec<Option<Arc<Members>>>,
    pub memos: [Memo; 3],
    pub globals: Globals,
    pub rules: Vec<LinearRule>,
    /// The price of a squared pixel of violation, when nothing fits. It dwarfs every weight.
    pub violation: f64,
    /// A container whose own choices the search must make one by one, to explain them.
    questioned: Option<ItemId>,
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
            self.items[item as usize].props = Props::resolve(layout, measures, self[item].written);
            self.forget(item);
        }
    }

    /// Makes the price of a violation follow the weights. Only a layout that does not fit needs it.
    pub fn price_violations(&mut self) {
        let weights = self
            .items
            .iter()
            .flat_map(|item| [item.props.weight, item.props.stretch[X], item.props.stretch[Y]]);
        let violation =
            1e7 * weights.chain(self.rules.iter().filter_map(|rule| rule.weight)).fold(1.0, f64::max);
        if violation != self.violation {
            self.violation = violation;
            self.memos[1..].fill_with(Memo::default);
        }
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
            let container = members.is_some();
            let known = members
                .is_some_and(|members| if keeps { members.is_some() } else { members.take().is_some() })
                || known;
            if !known && item != changed {
                return;
            }
            for memo in self.memos.iter_mut().filter(|_| known) {
                let fixed = memo.fixed.get_mut(item as usize).and_then(Option::take);
                if fixed.is_some() && !container {
                    continue;
                }
                for turned in [false, true] {
                    memo.built.remove(&(item, turned));
                    if !keeps {
                        memo.sketches.remove(&(item, usize::from(turned)));
                        memo.lines.remove(&(item, usize::from(turned)));
                    }
                    for firm in [[false, false], [false, true], [true, false], [true, true]] {
                        memo.bounds.remove(&(item, turned, firm));
                    }
                }
            }
            item = self[item].parent;
        }
    }
}

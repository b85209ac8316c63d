//! The choices that reach across the tree: which place shows a definition, and where connected flows split.
//!
//! They are made first. Each one opens and shuts gates on items, after which all other choices are local.

use rustc_hash::FxHashMap;

use super::{ItemId, Members, Tree};
use crate::geometry::{Choice, Pick};
use crate::strategy::ChoiceKind;
use crate::{Kind, NodeId};

/// What the global choices say of one item.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Gate {
    pub off: bool,
    pub undecided: bool,
    /// It is shown whenever its parent is.
    pub required: bool,
    /// It may not be shown, nor left out while its parent is there.
    pub forbidden: bool,
}

#[derive(Debug)]
enum Global {
    /// The value is an index into `places`, or their number if none of them is within reach.
    Place { places: Vec<ItemId>, top: ItemId, may_vanish: bool },
    /// The value is how many optional children of the chain are hidden, or one more than can be if
    /// none of its flows is within reach.
    Hidden { chain: usize },
    /// The value is how many children are left for the flows after this one.
    Split { chain: usize, flow: usize },
}

#[derive(Debug)]
struct Chain {
    /// The items of each flow. Each has a copy of every child of the chain.
    flows: Vec<Vec<ItemId>>,
    members: Members,
    top: ItemId,
    /// If all the flows lie in a definition with several places, what holds them at each.
    copies: Vec<ItemId>,
    may_vanish: bool,
}

impl Chain {
    fn vanishes(&self, hidden: Option<u32>) -> bool {
        hidden == Some(self.members.hidden.end)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Globals {
    /// Each with the item that it counts as a choice of, in document order.
    choices: Vec<(ItemId, Global)>,
    chains: Vec<Chain>,
    applied: Option<Vec<u32>>,
    gated: Vec<ItemId>,
}

/// A chain, as far as it is decided.
#[derive(Clone, Default)]
struct Progress {
    hidden: Option<u32>,
    left: Vec<usize>,
}

impl Globals {
    pub fn new(tree: &Tree, shared: impl Iterator<Item = Vec<ItemId>>, chains: &[Vec<NodeId>]) -> Self {
        let mut globals = Self::default();
        for chain in chains {
            let flows = chain.iter().map(|&flow| tree.items_of(flow).collect::<Vec<_>>());
            let flows: Vec<_> = flows.filter(|items| !items.is_empty()).collect();
            let items = flows.concat();
            let Some(&first) = items.iter().min() else { continue };
            let (members, chain) =
                (Members::new(tree, tree[first].children.to_vec(), true), globals.chains.len());
            globals.choices.push((first, Global::Hidden { chain }));
            globals
                .choices
                .extend((1..flows.len()).map(|flow| (first, Global::Split { chain, flow: flow - 1 })));
            let top = tree.common_ancestor(&items);
            let together = flows.iter().all(|items| items.len() == flows[0].len());
            let copy = |index: usize| {
                tree.common_ancestor(&flows.iter().map(|items| items[index]).collect::<Vec<_>>())
            };
            let mut copies: Vec<_> = (0..if together { flows[0].len() } else { 0 }).map(copy).collect();
            if copies.contains(&top) {
                copies.clear();
            }
            globals.chains.push(Chain {
                flows,
                members,
                top,
                copies,
                may_vanish: tree.may_vanish(&items, top),
            });
        }
        let mut shared: Vec<_> = shared.collect();
        shared.sort();
        for mut places in shared {
            // Places in different alternatives exclude each other already.
            if places.windows(2).all(|pair| tree[tree.common_ancestor(pair)].kind == Kind::Either) {
                continue;
            }
            let (top, parent) = (tree.common_ancestor(&places), tree[places[0]].parent);
            let anchor = if tree[parent].kind == Kind::Either { places[0] } else { parent };
            // Connected flows each have a copy of a place among their children, and those go in the chain's order.
            let mut first_copy = FxHashMap::default();
            places.iter().for_each(|&place| _ = first_copy.entry(tree[place].written).or_insert(place));
            let rank = |flow: ItemId| {
                chains.iter().find_map(|chain| chain.iter().position(|&node| node == tree[flow].node))
            };
            places.sort_by_cached_key(|&place| {
                (
                    first_copy[&tree[place].written],
                    tree.path(place).skip(1).find(|&item| tree[item].chained).and_then(rank),
                )
            });
            globals
                .choices
                .push((anchor, Global::Place { may_vanish: tree.may_vanish(&places, top), places, top }));
        }
        globals.choices.sort_by_key(|choice| choice.0);
        globals
    }

    pub fn len(&self) -> usize {
        self.choices.len()
    }

    /// The number of items that they decide on.
    pub fn size(&self) -> usize {
        self.gated.len()
    }

    /// The item whose choice the one at `index` counts as, for the tie rules.
    pub fn anchor(&self, index: usize) -> ItemId {
        self.choices[index].0
    }

    /// The innermost item that holds all that the choice at `index` decides on.
    pub fn top(&self, index: usize) -> ItemId {
        match self.choices[index].1 {
            Global::Place { top, .. } => top,
            Global::Hidden { chain } | Global::Split { chain, .. } => self.chains[chain].top,
        }
    }

    /// The last two flows of a chain, if the choice at `index` is the split between them and each has one place.
    pub fn last_split(&self, index: usize) -> Option<[ItemId; 2]> {
        let Global::Split { chain, flow } = self.choices[index].1 else { return None };
        let [first, second] = &self.chains[chain].flows[flow..] else { return None };
        if let ([first], [second]) = (&first[..], &second[..]) { Some([*first, *second]) } else { None }
    }

    /// The places that the choice at `index` is among, if it is of that kind.
    pub fn places(&self, index: usize) -> &[ItemId] {
        if let Global::Place { places, .. } = &self.choices[index].1 { places } else { &[] }
    }

    /// The children of connected flows that `value` of the choice at `index` hides.
    pub fn hidden(&self, index: usize, value: u32) -> impl Iterator<Item = ItemId> {
        let members = if let Global::Hidden { chain } = self.choices[index].1 {
            Some(&self.chains[chain].members)
        } else {
            None
        };
        members.into_iter().flat_map(move |members| {
            members.hiding.iter().take(value as usize).map(|&index| members.all[index as usize])
        })
    }

    /// The items of each flow and the children of the chain whose first choice is at `index`. A split for each
    /// flow but the last follows that choice.
    #[cfg(feature = "z3")]
    pub fn chain(&self, index: usize) -> Option<(&[Vec<ItemId>], &Members)> {
        let Global::Hidden { chain } = self.choices[index].1 else { return None };
        Some((&self.chains[chain].flows, &self.chains[chain].members))
    }

    /// The choice that follows `picks`.
    pub fn next(&self, picks: &[u32]) -> Option<Choice> {
        let (item, kind, count) = match self.choices.get(picks.len())? {
            (_, Global::Place { places, may_vanish, .. }) => {
                (places[0], ChoiceKind::Place, places.len() + usize::from(*may_vanish))
            }
            (first, Global::Hidden { chain }) => (
                *first,
                ChoiceKind::Hidden,
                self.chains[*chain].members.hidden.len() + usize::from(self.chains[*chain].may_vanish),
            ),
            (_, Global::Split { chain, flow }) => {
                let (progress, chain) = (&self.progress(picks)[*chain], &self.chains[*chain]);
                let left = progress
                    .left
                    .last()
                    .copied()
                    .unwrap_or_else(|| chain.members.shown(progress.hidden.unwrap_or(0)).len());
                (
                    chain.flows[*flow][0],
                    ChoiceKind::Split,
                    if chain.vanishes(progress.hidden) { 1 } else { left + 1 },
                )
            }
        };
        Some(Choice { item, kind, values: (0..count as u32).collect() })
    }

    /// What the children that `picks` hide from connected flows cost.
    pub fn cost(&self, picks: &[u32]) -> f64 {
        let hiding = |((_, global), &value): (&(ItemId, Global), &u32)| match global {
            Global::Hidden { chain } if !self.chains[*chain].vanishes(Some(value)) => {
                self.chains[*chain].members.hiding_cost(value)
            }
            _ => 0.0,
        };
        self.choices.iter().zip(picks).map(hiding).sum()
    }

    fn progress(&self, picks: &[u32]) -> Vec<Progress> {
        let mut progress = vec![Progress::default(); self.chains.len()];
        for ((_, global), &value) in self.choices.iter().zip(picks) {
            match global {
                Global::Place { .. } => {}
                Global::Hidden { chain } => progress[*chain].hidden = Some(value),
                Global::Split { chain, .. } => progress[*chain].left.push(value as usize),
            }
        }
        progress
    }
}

struct Gates<'a> {
    tree: &'a Tree,
    gates: FxHashMap<ItemId, Gate>,
}

impl Gates<'_> {
    fn of(&mut self, item: ItemId) -> &mut Gate {
        self.gates.entry(item).or_default()
    }

    fn require(&mut self, item: ItemId, top: ItemId) {
        for item in self.tree.path(item).take_while(|&item| item != top) {
            self.of(item).required = true;
        }
    }

    /// A choice that is out of reach changes nothing, and its first value wins the tie. So with any other
    /// value, only arrangements that reach it need to be looked at.
    fn reach(&mut self, top: ItemId) {
        self.require(top, Tree::ROOT);
    }

    fn choose_place(&mut self, places: &[ItemId], top: ItemId, chosen: Option<usize>) {
        for (index, &place) in places.iter().enumerate() {
            let item = &self.tree[place];
            match chosen {
                None => self.of(place).undecided = true,
                Some(chosen) if chosen == places.len() => self.of(place).forbidden = true,
                Some(chosen) if chosen != index => self.of(place).off = true,
                Some(_) if item.props.optional.is_some() || item.props.overflow => {
                    self.require(item.parent, top)
                }
                Some(_) => self.require(place, top),
            }
        }
        if chosen.is_some_and(|chosen| chosen > 0) {
            self.reach(top);
        }
    }

    fn split_chain(&mut self, chain: &Chain, progress: &Progress) {
        if progress.hidden.is_some_and(|hidden| hidden > 0) || progress.left.iter().any(|&left| left > 0) {
            self.reach(chain.top);
        }
        if chain.vanishes(progress.hidden) {
            return chain.flows.iter().flatten().for_each(|&flow| self.of(flow).forbidden = true);
        }
        let shown = progress.hidden.map(|hidden| chain.members.shown(hidden));
        let original =
            chain.flows.iter().flatten().min().map_or(&[][..], |&first| &self.tree[first].children);
        let total = shown.as_ref().map_or(0, |shown| shown.len());
        let decided = progress.left.len();
        for (index, items) in chain.flows.iter().enumerate() {
            let from = index.min(decided).checked_sub(1).map_or(0, |before| total - progress.left[before]);
            let to = progress.left.get(index).map_or(total, |left| total - left);
            let settled = shown.is_some() && (index < decided || decided + 1 == chain.flows.len());
            let mut taken = shown.as_ref().map_or(original, |shown| &shown[from..to]).iter().peekable();
            let inside: Vec<bool> = original.iter().map(|child| taken.next_if_eq(&child).is_some()).collect();
            for &flow in items {
                for (&child, &inside) in self.tree[flow].children.iter().zip(&inside) {
                    self.of(child).off |= !inside;
                    self.of(child).undecided |= !settled;
                }
            }
            // Children must not vanish with the flow that they were given to.
            if settled && from < to {
                let tops =
                    if items.len() == 1 { std::slice::from_ref(&chain.top) } else { &chain.copies[..] };
                items.iter().zip(tops).for_each(|(&flow, &top)| self.require(flow, top));
            }
        }
    }
}

impl Tree {
    /// Sets the gates for the global `picks`. Choices after the last are left undecided.
    pub fn apply(&mut self, picks: &[u32]) {
        if self.globals.applied.as_deref() == Some(picks) {
            return;
        }
        let mut gates = Gates {
            tree: self,
            gates: self.globals.gated.iter().map(|&item| (item, Gate::default())).collect(),
        };
        for (index, (_, global)) in self.globals.choices.iter().enumerate() {
            if let Global::Place { places, top, .. } = global {
                gates.choose_place(places, *top, picks.get(index).map(|&value| value as usize));
            }
        }
        for (chain, progress) in self.globals.chains.iter().zip(self.globals.progress(picks)) {
            gates.split_chain(chain, &progress);
        }
        let gates = gates.gates;
        self.globals.gated = gates.keys().copied().collect();
        self.globals.applied = Some(picks.to_vec());
        for (item, gate) in gates {
            if std::mem::replace(&mut self.items[item as usize].gate, gate) != gate {
                self.forget_from(item, true);
            }
        }
    }

    /// The picks that Eithers would have, if the gates did not leave them one alternative.
    pub fn forced_alternatives(&self) -> impl Iterator<Item = Pick> {
        let forced = self.globals.gated.iter().map(|&item| (self[item].parent, item));
        let forced =
            forced.filter(|&(parent, item)| self[item].gate.required && self[parent].kind == Kind::Either);
        forced.map(|(parent, item)| Pick { item: parent, value: self.index_in_parent(item) })
    }

    /// Whether choices below `top` can put all of `items` out of reach.
    fn may_vanish(&self, items: &[ItemId], top: ItemId) -> bool {
        let may_hide = |item: ItemId| {
            self[item].props.optional.is_some()
                || self[item].props.overflow
                || self[self[item].parent].kind == Kind::Either
        };
        items.iter().all(|&item| self.path(item).take_while(|&item| item != top).any(may_hide))
    }

    /// `items` must not be empty.
    fn common_ancestor(&self, items: &[ItemId]) -> ItemId {
        let (first, last) =
            items.iter().fold((ItemId::MAX, 0), |(first, last), &item| (first.min(item), last.max(item)));
        // In document order, an ancestor of the last that comes no later than the first holds them all.
        self.path(last).find(|&item| item <= first).unwrap_or(Self::ROOT)
    }
}

//! The choices that reach across the tree: which place shows a definition, and where connected flows split.
//!
//! They are made first. Each one opens and shuts gates on items, after which all other choices are local.

use rustc_hash::FxHashMap;

use super::{Choice, ChoiceKind, ItemId, Members, NONE, Tree};
use crate::{Kind, Layout, NodeId};

#[derive(Debug)]
pub(super) enum Global {
    /// The value is an index into `places`, or their number if none of them is within reach.
    Place {
        places: Vec<ItemId>,
        /// Each copy of the first place, with the item that the choice counts as one of there. There are several
        /// if it is written in another definition that has several places.
        firsts: Vec<(ItemId, ItemId)>,
        top: ItemId,
        may_vanish: bool,
    },
    /// The value is how many optional children of the chain are hidden, or one more than can be if
    /// none of its flows is within reach.
    Hidden { chain: usize },
    /// The value is how many children are left for the flows after this one.
    Split { chain: usize, flow: usize },
}

#[derive(Debug)]
pub(super) struct Chain {
    /// The items of each flow. Each has a copy of every child of the chain.
    pub flows: Vec<Vec<ItemId>>,
    pub members: Members,
    pub top: ItemId,
    may_vanish: bool,
}

impl Chain {
    pub fn vanishes(&self, hidden: Option<u32>) -> bool {
        hidden == Some(self.members.hidden.end)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Globals {
    /// Each with the item that it counts as a choice of, in document order.
    pub(super) choices: Vec<(ItemId, Global)>,
    pub(super) chains: Vec<Chain>,
    pub(super) applied: Option<Vec<u32>>,
    pub(super) gated: Vec<ItemId>,
    /// Every FlowAround, if there are any choices.
    pub arounds: Vec<ItemId>,
}

/// A chain, as far as it is decided.
#[derive(Clone, Default)]
pub(super) struct Progress {
    pub hidden: Option<u32>,
    pub left: Vec<usize>,
}

impl Globals {
    pub fn new(
        tree: &Tree,
        layout: &Layout,
        shared: impl Iterator<Item = Vec<ItemId>>,
        chains: &[Vec<NodeId>],
    ) -> Self {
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
            globals.chains.push(Chain { flows, members, top, may_vanish: tree.may_vanish(&items, top) });
        }
        let mut shared: Vec<_> = shared.collect();
        shared.sort();
        for mut places in shared {
            // Places in different alternatives exclude each other already.
            if places.windows(2).all(|pair| tree[tree.common_ancestor(pair)].kind == Kind::Either) {
                continue;
            }
            // Connected flows each have a copy of a place among their children. The one in the flow where it is
            // written has its turn in the document, and the others go with it, in the chain's order.
            let strays = |item: ItemId| {
                let parent = tree[item].parent;
                parent != NONE
                    && tree[parent].chained
                    && layout.parent(tree[item].written) != Some(tree[parent].node)
            };
            let mut written_at = FxHashMap::default();
            for at_home in [true, false] {
                for &place in places.iter().filter(|&&place| tree.path(place).any(strays) != at_home) {
                    written_at.entry(tree[place].written).or_insert(place);
                }
            }
            let (top, first) =
                (tree.common_ancestor(&places), written_at.values().copied().min().unwrap_or(places[0]));
            let anchor = |place: ItemId| {
                if tree[tree[place].parent].kind == Kind::Either { place } else { tree[place].parent }
            };
            let is_first = |place: &ItemId| {
                *place == first
                    || (tree[*place].written == tree[first].written && !tree.path(*place).any(strays))
            };
            let firsts =
                places.iter().copied().filter(is_first).map(|place| (place, anchor(place))).collect();
            let rank = |flow: ItemId| {
                chains.iter().find_map(|chain| chain.iter().position(|&node| node == tree[flow].node))
            };
            places.sort_by_cached_key(|&place| {
                (
                    written_at[&tree[place].written],
                    tree.path(place).skip(1).find(|&item| tree[item].chained).and_then(rank),
                )
            });
            globals.choices.push((
                anchor(first),
                Global::Place { may_vanish: tree.may_vanish(&places, top), places, firsts, top },
            ));
        }
        globals.choices.sort_by_key(|(anchor, global)| (*anchor, !matches!(global, Global::Place { .. })));
        if !globals.choices.is_empty() {
            globals.arounds =
                (0..tree.len() as ItemId).filter(|&item| tree[item].kind == Kind::FlowAround).collect();
        }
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

    /// Where `value` of the choice at `index` stands in a tie. Other choices decide between the copies of one place.
    pub fn tie_rank(&self, tree: &Tree, index: usize, value: u32) -> u32 {
        let (places, value) = (self.places(index), value as usize);
        let Some(&place) = places.get(value) else { return value as u32 };
        places[..value].iter().take_while(|&&earlier| tree[earlier].written != tree[place].written).count()
            as u32
    }

    /// The copies of the first place of the choice at `index`, each with its anchor.
    pub fn firsts(&self, index: usize) -> &[(ItemId, ItemId)] {
        if let Global::Place { firsts, .. } = &self.choices[index].1 { firsts } else { &[] }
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

    pub(super) fn progress(&self, picks: &[u32]) -> Vec<Progress> {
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

impl Tree {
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

//! The choices that reach across the tree: the stage, which place shows a definition, and where connected flows split.
//!
//! They are made first. Each one opens and shuts gates on items, after which all other choices are local.

use std::borrow::Cow;

use rustc_hash::{FxHashMap, FxHashSet};

use super::hollow::Hollow;
use super::stages::Stages;
use super::{Choice, ChoiceKind, Hiding, ItemId, Members, Tree};
use crate::{Kind, Layout, NodeId};

#[derive(Debug)]
pub(super) enum Global {
    /// The value is an index into the stages that the layout has.
    Stage,
    /// The value is an index into `places`, or their number if none of them is within reach.
    Place { places: Vec<ItemId>, top: ItemId, may_vanish: bool },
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
    /// Of each optional child, in the order of hiding.
    pub prices: Vec<f64>,
    pub hollow: Vec<Hollow>,
    /// The children that a stage hides, in document order.
    pub staged: Vec<Staged>,
    /// Its members while one of those is hidden.
    pub overflowed: Members,
    /// How many of its children may have nothing to show.
    pub unsure: u32,
    pub top: ItemId,
    may_vanish: bool,
}

/// A child of connected flows that has a `hide_stage`.
#[derive(Debug)]
pub(super) struct Staged {
    pub child: ItemId,
    pub stage: u32,
    pub price: f64,
    /// If it may have nothing to show.
    pub hollow: Option<Hollow>,
}

impl Chain {
    /// The children that are left to share at `stage`, when `hidden` of the optional ones are hidden.
    pub fn shown(&self, hidden: u32, stage: u32) -> Cow<'_, [ItemId]> {
        if self.staged.iter().all(|staged| staged.stage > stage) {
            return self.members.shown(hidden);
        }
        let stays = |child: &ItemId| {
            let found = self.staged.binary_search_by_key(child, |staged| staged.child);
            found.ok().is_none_or(|index| self.staged[index].stage > stage)
        };
        self.overflowed.shown(hidden).iter().copied().filter(stays).collect()
    }

    /// The copy that each flow has of `child`.
    pub fn copies(&self, tree: &Tree, child: ItemId) -> impl Iterator<Item = ItemId> {
        let index = tree.index_in_parent(child) as usize;
        self.flows.iter().flatten().map(move |&flow| tree[flow].children[index])
    }

    pub fn vanishes(&self, hidden: Option<u32>) -> bool {
        hidden == Some(self.members.hidden.end)
    }
}

#[derive(Debug, Default)]
pub(crate) struct Globals {
    /// Each with the item that it counts as a choice of, in document order.
    pub(super) choices: Vec<(ItemId, Global)>,
    pub stages: Stages,
    pub(super) chains: Vec<Chain>,
    /// The places of each definition that are no choice, since they exclude each other, but have a `show_stage`.
    pub(super) exclusive: Vec<Vec<ItemId>>,
    pub(super) applied: Option<Vec<u32>>,
    pub(super) gated: Vec<ItemId>,
    /// Every FlowAround, if there are any choices.
    pub arounds: Vec<ItemId>,
    /// A place or a connected flow has several copies, or a child of connected flows may have nothing to show. Then
    /// a lower value of a choice need not win a tie.
    pub(super) nested: bool,
    /// No choice from this index on is among places or flows that lie in a child of connected flows, or moves them.
    pub(super) dealt_until: usize,
    /// For each child of connected flows, the one that it is written in.
    pub(super) written_in: FxHashMap<NodeId, NodeId>,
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
        let mut globals = Self { stages: Stages::new(tree), ..Self::default() };
        for chain in chains {
            let flows = chain.iter().map(|&flow| tree.items_of(flow).collect::<Vec<_>>());
            let flows: Vec<_> = flows.filter(|items| !items.is_empty()).collect();
            let items = flows.concat();
            let Some(&first) = items.iter().min() else { continue };
            let mut children = tree[first].children.to_vec();
            children.retain(|&child| !tree[child].props.extras().separator);
            let staged = |&child: &ItemId| {
                let (stage, price) = tree[child].props.extras().hide_stage?;
                Some(Staged { child, stage, price, hollow: None })
            };
            let staged: Vec<_> = children.iter().filter_map(staged).collect();
            let overflowed = Members::new(tree, children.clone(), Hiding::More);
            let (members, chain) = (Members::new(tree, children, Hiding::Any), globals.chains.len());
            globals.choices.push((first, Global::Hidden { chain }));
            globals
                .choices
                .extend((1..flows.len()).map(|flow| (first, Global::Split { chain, flow: flow - 1 })));
            globals.nested |= items.len() > flows.len();
            let top = tree.common_ancestor(&items);
            let price = |&index: &u32| tree[members.all[index as usize]].props.optional;
            let prices = members.hiding.iter().filter_map(price).collect();
            // What a stage hides has a price at every other value, so vanishing must be a value of its own.
            let may_vanish = tree.may_vanish(&items, if staged.is_empty() { top } else { Tree::ROOT });
            globals.chains.push(Chain {
                flows,
                members,
                prices,
                hollow: Vec::new(),
                staged,
                overflowed,
                unsure: 0,
                top,
                may_vanish,
            });
        }
        let children = |&flow: &NodeId| layout.children(flow).iter().map(move |&child| (child, flow));
        globals.written_in = chains.iter().flatten().flat_map(children).collect();
        let mut shared: Vec<_> = shared.collect();
        shared.sort();
        for mut places in shared {
            if tree.exclude_each_other(&places) {
                let staged = places.iter().any(|&place| tree[place].props.extras().show_stage > 0);
                globals.exclusive.extend(staged.then_some(places));
                continue;
            }
            let (top, mut anchor) = (tree.common_ancestor(&places), tree.decider(places[0]));
            let mut first_copies = FxHashMap::default();
            places.iter().for_each(|&place| _ = first_copies.entry(tree[place].written).or_insert(place));
            if first_copies.len() < places.len() {
                // Any of them may turn out to be the first.
                anchor = places.iter().map(|&place| tree.decider(place)).fold(anchor, ItemId::min);
                globals.nested = true;
            }
            // The search tries the likely winner of a tie first: the copy in the earliest of connected flows.
            let rank = |flow: ItemId| {
                chains.iter().find_map(|chain| chain.iter().position(|&node| node == tree[flow].node))
            };
            places.sort_by_cached_key(|&place| {
                (
                    first_copies[&tree[place].written],
                    tree.path(place).skip(1).find(|&item| tree[item].chained).and_then(rank),
                )
            });
            globals
                .choices
                .push((anchor, Global::Place { may_vanish: tree.may_vanish(&places, top), places, top }));
        }
        globals.choices.sort_by_key(|(anchor, global)| (*anchor, !matches!(global, Global::Place { .. })));
        if !globals.stages.all.is_empty() {
            globals.choices.insert(0, (Tree::ROOT, Global::Stage));
        }
        globals.find_hollow_children(tree);
        let is_dealt = |(_, global): &(ItemId, Global)| match global {
            Global::Stage => false,
            Global::Place { places, .. } => places.iter().any(|&place| tree.is_dealt(place)),
            Global::Hidden { chain } | Global::Split { chain, .. } => {
                globals.chains[*chain].flows.iter().flatten().any(|&flow| tree.is_dealt(flow))
            }
        };
        // Where a definition goes that holds connected flows says where the places among their children are written.
        let flows = globals.chains.iter().flat_map(|chain| chain.flows.iter().flatten());
        let holders: FxHashSet<_> = flows.flat_map(|&flow| tree.path(flow)).collect();
        let moves_flows = |index: &usize| globals.places(*index).iter().any(|place| holders.contains(place));
        let last = globals.choices.iter().rposition(is_dealt);
        let last = last.map(|last| (last..globals.len()).rfind(moves_flows).unwrap_or(last));
        globals.dealt_until = last.map_or(0, |last| last + 1);
        if !globals.choices.is_empty() {
            globals.arounds =
                (0..tree.len() as ItemId).filter(|&item| tree[item].kind == Kind::FlowAround).collect();
        }
        globals
    }

    pub fn len(&self) -> usize {
        self.choices.len()
    }

    pub fn has_connected_flows(&self) -> bool {
        !self.chains.is_empty()
    }

    /// The number of items that they decide on.
    pub fn size(&self) -> usize {
        self.gated.len() + self.stages.all.len()
    }

    /// The item whose choice the one at `index` counts as in a tie. Among `nested` choices, it may be a later one.
    pub fn anchor(&self, index: usize) -> ItemId {
        self.choices[index].0
    }

    /// The innermost item that holds all that the choice at `index` decides on.
    pub fn top(&self, index: usize) -> ItemId {
        match self.choices[index].1 {
            Global::Stage => Tree::ROOT,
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
            (root, Global::Stage) => (*root, ChoiceKind::Stage, self.stages.all.len()),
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
                let left = progress.left.last().copied().unwrap_or_else(|| {
                    chain.shown(progress.hidden.unwrap_or(0), self.stages.of(picks).unwrap_or(0)).len()
                });
                (
                    chain.flows[*flow][0],
                    ChoiceKind::Split,
                    if chain.vanishes(progress.hidden) { 1 } else { left + 1 },
                )
            }
        };
        Some(Choice { item, kind, values: (0..count as u32).collect() })
    }

    /// What the children that `picks` hide from connected flows cost, at least.
    pub fn cost(&self, picks: &[u32]) -> f64 {
        let hiding = |((_, global), &value): (&(ItemId, Global), &u32)| match global {
            Global::Hidden { chain } if !self.chains[*chain].vanishes(Some(value)) => {
                let (chain, stage) = (&self.chains[*chain], self.stages.of(picks).unwrap_or(0));
                chain.hiding_cost(value, picks) + chain.staged_cost(stage, picks)
            }
            _ => 0.0,
        };
        self.choices.iter().zip(picks).map(hiding).sum()
    }

    pub(super) fn progress(&self, picks: &[u32]) -> Vec<Progress> {
        let mut progress = vec![Progress::default(); self.chains.len()];
        for ((_, global), &value) in self.choices.iter().zip(picks) {
            match global {
                Global::Stage | Global::Place { .. } => {}
                Global::Hidden { chain } => progress[*chain].hidden = Some(value),
                Global::Split { chain, .. } => progress[*chain].left.push(value as usize),
            }
        }
        progress
    }
}

impl Tree {
    /// Whether `places`, in document order, all lie in different alternatives, which leaves nothing to choose.
    pub(super) fn exclude_each_other(&self, places: &[ItemId]) -> bool {
        places.windows(2).all(|pair| self[self.common_ancestor(pair)].kind == Kind::Either)
    }

    /// The item at which a choice that starts with `place` is decided. An Either has made its own by then.
    pub(super) fn decider(&self, place: ItemId) -> ItemId {
        if self[self[place].parent].kind == Kind::Either { place } else { self[place].parent }
    }

    /// Whether choices below `top` can put all of `items` out of reach.
    fn may_vanish(&self, items: &[ItemId], top: ItemId) -> bool {
        let may_hide = |item: ItemId| {
            self[item].props.may_hide()
                || self[item].props.overflow
                || self[self[item].parent].kind == Kind::Either
        };
        // Of the copies of one node, all but one are off anyway, so it is enough that any can be hidden.
        let mut can_go = FxHashMap::<NodeId, bool>::default();
        for &item in items {
            *can_go.entry(self[item].written).or_default() |=
                self.path(item).take_while(|&item| item != top).any(may_hide);
        }
        can_go.into_values().all(|can_go| can_go)
    }

    /// `items` must not be empty.
    fn common_ancestor(&self, items: &[ItemId]) -> ItemId {
        let (first, last) =
            items.iter().fold((ItemId::MAX, 0), |(first, last), &item| (first.min(item), last.max(item)));
        // In document order, an ancestor of the last that comes no later than the first holds them all.
        self.path(last).find(|&item| item <= first).unwrap_or(Self::ROOT)
    }
}

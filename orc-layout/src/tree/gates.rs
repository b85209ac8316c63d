//! What a set of global picks means for each item.

use std::collections::BTreeSet;

use rustc_hash::FxHashMap;

use super::globals::{Chain, Global, Progress};
use super::{ItemId, NONE, Tree};
use crate::{Kind, NodeId};

/// What the global choices say of one item.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(super) struct Gate {
    pub off: bool,
    /// It is an alternative that is off for what it lacks, though it has something to show.
    pub ruled_out: bool,
    pub undecided: bool,
    /// It is shown whenever its parent is.
    pub required: bool,
    /// It may not be shown, nor left out while its parent is there.
    pub forbidden: bool,
}

struct Gates<'a> {
    tree: &'a Tree,
    /// `None` while it is not decided.
    stage: Option<u32>,
    gates: FxHashMap<ItemId, Gate>,
    /// The places that have their definitions, but may hide them.
    may_hide: Vec<ItemId>,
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

    /// Requires one of `items`, which are the places of one node. Those that the global choices leave
    /// lie in different alternatives of Eithers.
    fn require_one(&mut self, items: &[ItemId], top: ItemId) {
        let tree = self.tree;
        let below = |item: ItemId| tree.path(item).take_while(move |&item| item != top);
        let any = |item: ItemId, is: fn(&Gate) -> bool| {
            below(item).any(|item| self.gates.get(&item).is_some_and(is))
        };
        if items.iter().any(|&item| any(item, |gate| gate.undecided)) {
            return;
        }
        let mut left: Vec<_> = items.iter().copied().filter(|&item| !any(item, |gate| gate.off)).collect();
        // Requiring what is off rules the arrangement out.
        left.extend(items.first().filter(|_| left.is_empty()));
        let ways: BTreeSet<_> =
            left.into_iter().flat_map(below).map(|item| (tree[item].parent, item)).collect();
        for &(parent, item) in &ways {
            let mut siblings = ways.range((parent, 0)..=(parent, ItemId::MAX));
            let first = siblings.next() == Some(&(parent, item));
            if siblings.next().is_none() || tree[parent].kind != Kind::Either {
                self.of(item).required = true;
            } else if first {
                let others = tree[parent].children.iter().filter(|&&child| !ways.contains(&(parent, child)));
                for &other in others {
                    let gate = self.of(other);
                    gate.ruled_out |= !std::mem::replace(&mut gate.off, true);
                }
            }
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
                Some(_) if item.props.may_hide() || item.props.overflow => {
                    self.may_hide.push(place);
                    self.require(item.parent, top)
                }
                Some(_) => self.require(place, top),
            }
        }
        if chosen.is_some_and(|chosen| chosen > 0) {
            self.reach(top);
        }
        let taken = chosen.and_then(|chosen| places.get(chosen));
        if let Some(&taken) = taken.filter(|taken| self.passed_over(places).contains(taken)) {
            let gate = self.of(taken);
            (gate.forbidden, gate.required) = (true, true);
        }
    }

    fn passed_over(&self, places: &[ItemId]) -> Vec<ItemId> {
        self.stage.map_or(Vec::new(), |stage| self.tree.passed_over(places, stage))
    }

    /// Returns the flows that surely have children, by their index in the chain.
    fn split_chain(&mut self, chain: &Chain, progress: &Progress, picks: &[u32]) -> Vec<usize> {
        let is_first = progress.hidden.unwrap_or(0) == 0 && progress.left.iter().all(|&left| left == 0);
        let saves_prices = chain.vanishes(progress.hidden) && !chain.staged.is_empty();
        if !is_first && !saves_prices {
            self.reach(chain.top);
        }
        if chain.vanishes(progress.hidden) {
            chain.flows.iter().flatten().for_each(|&flow| self.of(flow).forbidden = true);
            return Vec::new();
        }
        let stage = self.stage.unwrap_or(0);
        let shown = progress.hidden.map(|hidden| chain.shown(hidden, stage));
        let original =
            chain.flows.iter().flatten().min().map_or(&[][..], |&first| &self.tree[first].children);
        let total = shown.as_ref().map_or(0, |shown| shown.len());
        let (decided, mut filled) = (progress.left.len(), Vec::new());
        for (index, items) in chain.flows.iter().enumerate() {
            let from = index.min(decided).checked_sub(1).map_or(0, |before| total - progress.left[before]);
            let to = progress.left.get(index).map_or(total, |left| total - left);
            let settled = shown.is_some() && (index < decided || decided + 1 == chain.flows.len());
            let mut taken = shown.as_ref().map_or(original, |shown| &shown[from..to]).iter().peekable();
            // Every flow has every separator, and shows those that lie between its own children.
            let is_inside = |child: &ItemId| {
                taken.next_if_eq(&child).is_some() || self.tree[*child].props.extras().separator
            };
            let inside: Vec<bool> = original.iter().map(is_inside).collect();
            for &flow in items {
                for (&child, &inside) in self.tree[flow].children.iter().zip(&inside) {
                    self.of(child).off |= !inside;
                    self.of(child).undecided |= !settled;
                }
            }
            filled.extend((settled && from < to).then_some(index));
        }
        if let Some((hidden, shown)) = progress.hidden.zip(shown) {
            let unstaged = chain.staged.iter().all(|child| child.stage > stage);
            self.keep_shown(chain, &shown, unstaged && hidden > 0 && chain.truly_hidden(hidden, picks) == 0);
        }
        filled
    }

    /// Rules out what would make a wrong use of the `shown` children of `chain`.
    fn keep_shown(&mut self, chain: &Chain, shown: &[ItemId], hides_only_empty_ones: bool) {
        let tree = self.tree;
        // A place that is not hidden must not lose its definition by being dealt to another flow.
        for place in self.may_hide.clone() {
            let is_shown = || shown.iter().any(|&child| tree[child].written == tree[place].written);
            if tree[tree[place].parent].chained && is_shown() {
                self.of(place).required = true;
            }
        }
        // An overflow child would stand in for nothing.
        for &child in shown.iter().filter(|&&child| hides_only_empty_ones && tree[child].props.overflow) {
            chain.copies(tree, child).for_each(|copy| self.of(copy).forbidden = true);
        }
    }
}

impl Tree {
    /// Rules out every arrangement that does not show `node`, or none.
    pub fn keep(&mut self, node: Option<NodeId>) {
        if std::mem::replace(&mut self.kept, node) != node {
            self.globals.applied = None;
        }
    }

    pub fn kept(&self) -> Option<NodeId> {
        self.kept
    }

    pub fn keeps_any(&self) -> bool {
        self.kept.is_some()
    }

    /// Sets the gates for the global `picks`. Choices after the last are left undecided.
    pub fn apply(&mut self, picks: &[u32]) {
        if self.globals.applied.as_deref() == Some(picks) {
            return;
        }
        self.set_stage(self.globals.stages.of(picks));
        let mut gates = Gates {
            tree: self,
            stage: self.stage(),
            may_hide: Vec::new(),
            gates: self.globals.gated.iter().map(|&item| (item, Gate::default())).collect(),
        };
        for (index, (_, global)) in self.globals.choices.iter().enumerate() {
            if let Global::Place { places, top, .. } = global {
                gates.choose_place(places, *top, picks.get(index).map(|&value| value as usize));
            }
        }
        for places in &self.globals.exclusive {
            gates.passed_over(places).into_iter().for_each(|place| gates.of(place).forbidden = true);
        }
        let chains = self.globals.chains.iter().zip(self.globals.progress(picks));
        let filled: Vec<_> =
            chains.map(|(chain, progress)| gates.split_chain(chain, &progress, picks)).collect();
        // Children must not vanish with the flow that they were given to, which may itself be a child in a chain.
        for (chain, filled) in self.globals.chains.iter().zip(filled) {
            filled.into_iter().for_each(|flow| gates.require_one(&chain.flows[flow], chain.top));
        }
        if let Some(node) = self.kept.filter(|_| picks.len() == self.globals.len()) {
            gates.require_one(&self.items_of(node).collect::<Vec<_>>(), NONE);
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
}

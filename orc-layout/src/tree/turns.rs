//! Where each global choice has its turn in a tie, and how its value ranks there.
//!
//! A definition has a copy at each of its places, and a child of connected flows in each flow. If places or
//! connected flows lie in such copies, their turn and their order depend on which copy an arrangement shows.

use rustc_hash::{FxHashMap, FxHashSet};

use super::globals::Global;
use super::{ItemId, NONE, Pick, Tree};
use crate::Kind;

/// The rank of a choice among things that all lie in what is hidden.
const OUT_OF_REACH: u32 = u32::MAX;

/// One global choice, as a tie sees it.
pub(crate) struct Turn {
    /// It is decided just before the own choices of this item.
    pub item: ItemId,
    /// Tells apart the turns at one item. The lower is first.
    pub order: usize,
    /// The lower wins.
    pub rank: u32,
}

type FirstPicks = FxHashMap<ItemId, u32>;

/// What one arrangement makes of each item.
struct Copies {
    /// No choice above it leaves it out.
    reached: Vec<bool>,
    /// It stands for its node: no other copy of it, or of a node above it, is reached in its stead.
    counts: Vec<bool>,
}

impl Tree {
    /// The turn of each of the `globals` of an arrangement with these `picks`. The gates must be set for it.
    pub fn turns_in_ties(&mut self, globals: &[u32], picks: &[Pick]) -> Vec<Turn> {
        let as_numbered = |(order, &rank)| Turn { item: self.globals.anchor(order), order, rank };
        let mut turns: Vec<_> = globals.iter().enumerate().map(as_numbered).collect();
        if !self.globals.nested {
            return turns;
        }
        let copies = self.copies(picks);
        for (index, turn) in turns.iter_mut().enumerate() {
            let (chain, flow) = match self.globals.choices[index].1 {
                Global::Place { ref places, .. } => {
                    *turn = self.turn_of_places(places, turn.rank, &copies);
                    continue;
                }
                Global::Hidden { chain } => (chain, None),
                Global::Split { chain, flow } => (chain, Some(flow)),
            };
            let flows = self.globals.chains[chain].flows.clone();
            let all = || flows.iter().flatten().copied();
            let is_reached = |item: &ItemId| copies.reached[*item as usize];
            turn.item = all().filter(|&item| copies.counts[item as usize]).min().unwrap_or(turn.item);
            // Connected flows are decided after any place.
            turn.order += self.len();
            turn.rank = match flow {
                _ if !all().any(|item| is_reached(&item)) => OUT_OF_REACH,
                None => self.globals.chains[chain].truly_hidden(turn.rank, globals),
                // A child whose definitions are all shown elsewhere is no member.
                Some(flow) => {
                    let own = flows[flow].iter().copied().find(is_reached);
                    OUT_OF_REACH - own.map_or(0, |own| self.members(own).all.len() as u32)
                }
            };
        }
        turns
    }

    fn turn_of_places(&self, places: &[ItemId], value: u32, copies: &Copies) -> Turn {
        let is_there = |place: &ItemId| copies.counts[self[*place].parent as usize];
        let mut there: Vec<_> = places.iter().copied().filter(is_there).collect();
        there.sort_unstable();
        let homes: FxHashSet<_> = there.iter().map(|&place| self.home(place, copies)).collect();
        let first = there.first().copied().unwrap_or(places[0]);
        let earliest = homes.iter().copied().min().unwrap_or(first);
        let rank = match places.get(value as usize).filter(|&&it| copies.reached[self[it].parent as usize]) {
            _ if self.exclude_each_other(&there) => 0,
            Some(&taken) => {
                let own = self.home(taken, copies);
                homes.iter().filter(|&&home| home < own).count() as u32
            }
            None => OUT_OF_REACH,
        };
        // Connected flows may bring a place before the one that is written first.
        let is_dealt = |&&place: &&ItemId| self.path(place).skip(1).any(|above| self[above].chained);
        let deciders = there.iter().filter(is_dealt).map(|&place| self.decider(place));
        Turn { item: deciders.fold(self.decider(earliest), ItemId::min), order: first as usize, rank }
    }

    /// The copy that `item` would be if connected flows kept the children that are written in them.
    fn home(&self, item: ItemId, copies: &Copies) -> ItemId {
        let parent = self[item].parent;
        if parent == NONE {
            return item;
        }
        let flows = self.globals.written_in.get(&self[item].written).map(|&flow| self.items_of(flow));
        let flow = flows.into_iter().flatten().filter(|&flow| copies.counts[flow as usize]).min();
        let home = crate::deeper(|| self.home(flow.unwrap_or(parent), copies));
        self[home].children[self.index_in_parent(item) as usize]
    }

    fn copies(&mut self, picks: &[Pick]) -> Copies {
        let (first_picks, mut reached) = (first_picks(picks), vec![true]);
        for item in 1..self.len() as ItemId {
            reached.push(reached[self[item].parent as usize] && self.is_left_in(item, &first_picks));
        }
        let items = self.items.iter().zip(&reached);
        let nodes: FxHashSet<_> =
            items.clone().filter(|(_, reached)| **reached).map(|it| it.0.node).collect();
        let mut counts = Vec::with_capacity(self.len());
        for (item, &reached) in items {
            counts.push(reached || (!nodes.contains(&item.node) && counts[item.parent as usize]));
        }
        Copies { reached, counts }
    }

    /// Whether the parent of `item` leaves it in, be it with nothing to show.
    fn is_left_in(&mut self, item: ItemId, first_picks: &FirstPicks) -> bool {
        let parent = self[item].parent;
        let (members, value) = (self.members(parent), self.first_pick(parent, first_picks));
        if self[parent].kind == Kind::Either {
            return self.index_in_parent(item) == value;
        }
        match members.all.binary_search(&item) {
            Ok(index) => members.is_shown(index, value),
            Err(_) => {
                !self[item].gate.off && (!self[item].props.overflow || self[parent].chained || value > 0)
            }
        }
    }

    /// The alternative of an Either, or the number of children that another container hides, even if it has no
    /// choice. An Either with no alternative left comes after them all.
    fn first_pick(&mut self, item: ItemId, first_picks: &FirstPicks) -> u32 {
        let (members, picked) = (self.members(item), first_picks.get(&item).copied());
        if self[item].kind == Kind::Either {
            let only = members.all.first().map(|&child| self.index_in_parent(child));
            return picked.or(only).unwrap_or(self[item].children.len() as u32);
        }
        picked.filter(|_| members.hidden.len() > 1).unwrap_or(members.hidden.start)
    }

    /// The picks that containers would have beside `picks`, if the gates did not leave them one alternative or one
    /// number of children to hide.
    pub fn forced_picks(&mut self, picks: &[Pick]) -> Vec<Pick> {
        let (first_picks, mut forced) = (first_picks(picks), Vec::new());
        let gated = self.globals.gated.iter().map(|&item| self[item].parent);
        for item in gated.filter(|&parent| parent != NONE).collect::<FxHashSet<_>>() {
            let value = self.first_pick(item, &first_picks);
            let path: Vec<_> = self.path(item).take_while(|&item| value > 0 && item != Self::ROOT).collect();
            if value > 0 && path.into_iter().all(|item| self.is_left_in(item, &first_picks)) {
                forced.push(Pick { item, value });
            }
        }
        forced
    }
}

fn first_picks(picks: &[Pick]) -> FirstPicks {
    picks.iter().rev().map(|pick| (pick.item, pick.value)).collect()
}

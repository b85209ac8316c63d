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

/// That of a choice which the others have made already.
const NO_TURN: Turn = Turn { item: NONE, order: usize::MAX, rank: 0 };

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
        let copies = self.copies(globals, picks);
        for (index, turn) in turns.iter_mut().enumerate() {
            let (chain, flow) = match self.globals.choices[index].1 {
                Global::Stage => continue,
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

    /// Two arrangements first differ in the global choice at `index`, where they have these `values`. If the second
    /// must then lose a tie at that choice, this is the item at which it does. `turns` has the item and the order
    /// of each turn of the first.
    pub fn losing_turn(
        &self,
        index: usize,
        [first, second]: [u32; 2],
        mut turns: impl Iterator<Item = (ItemId, usize)>,
    ) -> Option<ItemId> {
        let globals = &self.globals;
        if !globals.nested || matches!(globals.choices[index].1, Global::Stage) {
            return (second > first).then(|| globals.anchor(index));
        }
        let mut later = globals.choices[index + 1..].iter();
        // A choice inside connected flows may empty their children, and so change a rank that comes before.
        if index < globals.dealt_until {
            return None;
        }
        let (loses, turn, next) = match globals.choices[index].1 {
            Global::Stage => return None,
            Global::Place { ref places, .. } => {
                let item = |value: u32| places.get(value as usize).copied().unwrap_or(NONE);
                let loses = item(second) > item(first);
                (loses, turns.find(|turn| places.iter().any(|&place| place as usize == turn.1)), later.next())
            }
            Global::Hidden { chain } | Global::Split { chain, .. } => (
                second > first + globals.chains[chain].unsure,
                turns.find(|turn| turn.1 == self.len() + index),
                later.find(|choice| !matches!(choice.1, Global::Split { .. })),
            ),
        };
        // A later choice may have its turn first, if it lies in an earlier copy.
        turn.map(|turn| turn.0).filter(|&item| loses && next.is_none_or(|next| next.0 > item))
    }

    /// Whether `item` is, or lies in, a child of connected flows.
    pub(super) fn is_dealt(&self, item: ItemId) -> bool {
        self.path(item).skip(1).any(|above| self[above].chained)
    }

    fn turn_of_places(&self, places: &[ItemId], value: u32, copies: &Copies) -> Turn {
        let is_there = |place: &ItemId| copies.counts[self[*place].parent as usize];
        let mut there: Vec<_> = places.iter().copied().filter(is_there).collect();
        there.sort_unstable();
        let Some(earliest) = there.iter().map(|&place| self.home(place, copies)).min() else {
            return NO_TURN;
        };
        if self.exclude_each_other(&there) {
            return NO_TURN;
        }
        let taken = places.get(value as usize).filter(|&&place| copies.reached[self[place].parent as usize]);
        // How many places are earlier may depend on later choices. Where this one is written does not.
        let rank = taken.map_or(OUT_OF_REACH, |&place| self.home(place, copies));
        let rank = if rank == earliest { 0 } else { rank };
        let mut item = self.decider(earliest);
        // It is not decided before the choices that made it the first.
        let passed_over = places.iter().filter(|&&place| place < earliest && !self.is_dealt(place));
        item = passed_over.map(|&place| self.decider(place)).fold(item, ItemId::max);
        // Connected flows may bring a place before it.
        let dealt = there.iter().filter(|&&place| self.is_dealt(place));
        item = dealt.map(|&place| self.decider(place)).fold(item, ItemId::min);
        // An order that moved with a definition around these places would decide where that definition goes.
        Turn { item, order: places.iter().min().map_or(0, |&first| first as usize), rank }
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

    fn copies(&mut self, globals: &[u32], picks: &[Pick]) -> Copies {
        let (first_picks, mut reached) = (first_picks(picks), vec![true]);
        for item in 1..self.len() as ItemId {
            reached.push(reached[self[item].parent as usize] && self.is_left_in(item, &first_picks));
        }
        // A place that has its definition stands for it even while it hides it, or a local choice would change a rank.
        let mut stands = reached.clone();
        for (choice, &value) in globals.iter().enumerate() {
            if let Some(&place) =
                self.globals.places(choice).get(value as usize).filter(|&&place| !self.is_dealt(place))
            {
                stands[place as usize] = reached[self[place].parent as usize];
            }
        }
        let items = self.items.iter().zip(&stands);
        let nodes: FxHashSet<_> = items.clone().filter(|(_, stands)| **stands).map(|it| it.0.node).collect();
        let mut counts = Vec::with_capacity(self.len());
        for (item, &stands) in items {
            counts.push(stands || (!nodes.contains(&item.node) && counts[item.parent as usize]));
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
            Err(_) if self.hidden_by_stage(item).is_some() => false,
            Err(_) if members.staged.is_some() => !self[item].gate.off,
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

    /// The picks that containers would have beside `picks`, if the gates or the stage did not leave them one
    /// alternative or one number of children to hide.
    pub fn forced_picks(&mut self, picks: &[Pick]) -> Vec<Pick> {
        let (first_picks, mut forced) = (first_picks(picks), Vec::new());
        // What a stage leaves an Either is the same in each of its copies, so it counts only where their turns can move.
        let staged = self.globals.stages.items().take_while(|_| self.globals.nested);
        let staged = staged.filter(|&item| self[item].props.extras().show_stage > 0);
        let gated = self.globals.gated.iter().copied().chain(staged).map(|item| self[item].parent);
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

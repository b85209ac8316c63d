//! Children of connected flows that have nothing to show while their definitions are elsewhere.
//!
//! A container leaves such a child out of its members. Connected flows hide by a global choice, which may come
//! before that of the place. So there the child keeps its turn in hiding, but hiding it costs and counts nothing.

use rustc_hash::FxHashMap;

use super::globals::{Chain, Globals};
use super::{ItemId, Props, Tree};
use crate::Kind;

/// One value of one choice of a place.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Place {
    choice: usize,
    value: u32,
    /// The value which says that all its places lie in what is hidden.
    none: u32,
}

/// An optional child that may have nothing to show.
#[derive(Debug)]
pub(super) struct Hollow {
    /// How many children hide before it.
    turn: u32,
    /// It has something to show if all places in any one of these have their definitions.
    ways: Vec<Vec<Place>>,
}

impl Globals {
    pub(super) fn find_hollow_children(&mut self, tree: &Tree) {
        let mut places = FxHashMap::<_, Vec<_>>::default();
        for choice in 0..self.len() {
            let none = self.places(choice).len() as u32;
            for (value, &item) in (0..).zip(self.places(choice)) {
                places.entry(item).or_default().push(Place { choice, value, none });
            }
        }
        for chain in &mut self.chains {
            let ways = |&child: &ItemId| ways_to_show(tree, chain.copies(tree, child), &places);
            let staged: Vec<_> = chain.staged.iter().map(|staged| ways(&staged.child)).collect();
            let mut ways: Vec<_> = chain.overflowed.all.iter().map(ways).collect();
            let members = chain.overflowed.hiding.clone();
            for (own, ways) in chain.staged.iter_mut().zip(staged) {
                own.hollow = ways.map(|ways| Hollow { turn: 0, ways });
            }
            chain.unsure = ways.iter().flatten().count() as u32;
            let hollow =
                |(turn, &member): (u32, &u32)| Some(Hollow { turn, ways: ways[member as usize].take()? });
            chain.hollow = (0..).zip(&members).filter_map(hollow).collect();
            self.nested |= chain.unsure > 0;
        }
    }
}

/// For each widget in the `copies` of a child, the places that lead to it. `None` if one needs none.
fn ways_to_show(
    tree: &Tree,
    copies: impl Iterator<Item = ItemId>,
    places: &FxHashMap<ItemId, Vec<Place>>,
) -> Option<Vec<Vec<Place>>> {
    let (mut pending, mut ways) = (Vec::from_iter(copies.map(|copy| (copy, Vec::new()))), Vec::new());
    while let Some((item, mut way)) = pending.pop() {
        way.extend(places.get(&item).into_iter().flatten());
        if tree[item].kind != Kind::Widget && !tree[item].chained {
            let counts = |props: &Props| !props.overflow && !props.extras().separator;
            let children = tree[item].children.iter().filter(|&&child| counts(&tree[child].props));
            pending.extend(children.map(|&child| (child, way.clone())));
        } else if way.is_empty() && !tree[item].chained {
            return None;
        } else if ways.last() != Some(&way) {
            // Another connected flow counts as shown when it is hidden, but may be dealt nothing.
            ways.push(way);
        }
    }
    Some(ways)
}

impl Hollow {
    /// Whether it has nothing to show under the global `picks`. A place not decided yet is vacant if `undecided`.
    fn is_empty(&self, picks: &[u32], undecided: bool) -> bool {
        let is_vacant = |place: &Place| {
            picks.get(place.choice).map_or(undecided, |&value| value != place.value && value != place.none)
        };
        self.ways.iter().all(|way| way.iter().any(is_vacant))
    }
}

impl Chain {
    /// The turns, among the first `hidden`, of children that have nothing to show.
    fn empty_turns(&self, hidden: u32, picks: &[u32], undecided: bool) -> impl Iterator<Item = u32> {
        let hollow = self.hollow.iter().take_while(move |child| child.turn < hidden);
        hollow.filter(move |child| child.is_empty(picks, undecided)).map(|child| child.turn)
    }

    /// How many of the first `hidden` children may have something to show under the global `picks`.
    pub fn truly_hidden(&self, hidden: u32, picks: &[u32]) -> u32 {
        hidden - self.empty_turns(hidden, picks, false).count() as u32
    }

    /// The least that the children which `stage` hides cost under the global `picks`.
    pub fn staged_cost(&self, stage: u32, picks: &[u32]) -> f64 {
        let hidden = self.staged.iter().filter(|child| child.stage <= stage);
        let paid = hidden.filter(|child| child.hollow.as_ref().is_none_or(|it| !it.is_empty(picks, true)));
        paid.map(|child| child.price).sum()
    }

    /// The least that hiding the first `hidden` children costs under the global `picks`.
    pub fn hiding_cost(&self, hidden: u32, picks: &[u32]) -> f64 {
        let mut free = self.empty_turns(hidden, picks, true).peekable();
        if free.peek().is_none() {
            return self.members.hiding_cost(hidden);
        }
        let paid = (0..hidden).filter(|turn| free.next_if_eq(turn).is_none());
        paid.map(|turn| self.prices[turn as usize]).sum()
    }
}

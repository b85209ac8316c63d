//! Sets of choices, and which of two wins a tie.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use super::{Breaking, read_lines};
use crate::Kind;
use crate::tree::{ChoiceKind, Cursor, ItemId, Pick, Tree};

/// A set of choices: all of them, or the first so many.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Arrangement {
    pub globals: Vec<u32>,
    pub picks: Vec<Pick>,
}

/// The global picks, and the others that are not at their first value, in document order: an item, whether
/// the pick is local, which of the item's picks it is, and its value.
pub(crate) type TieKey = Vec<(ItemId, bool, usize, u32)>;

impl Arrangement {
    /// Whether `other` differs only in where lines break and how text wraps, and so shows the same nodes. The
    /// gates of `tree` must be set for it.
    pub fn shows_same(&self, other: &Self, tree: &mut Tree) -> bool {
        if self.globals != other.globals {
            return false;
        }
        let [mut own, mut others] = [self, other].map(|one| one.picks.chunk_by(|a, b| a.item == b.item));
        let same = |own: &[Pick], other: &[Pick], tree: &mut Tree| match tree[own[0].item].kind {
            Kind::Widget => true,
            Kind::HorizontalFlow | Kind::VerticalFlow | Kind::FlowAround => {
                let members = tree.members(own[0].item);
                match members.separators.is_empty() {
                    true => own[0] == other[0] || members.hidden.len() == 1,
                    false => own == other,
                }
            }
            _ => own == other,
        };
        own.all(|own| {
            others.next().is_some_and(|other| own[0].item == other[0].item && same(own, other, tree))
        }) && others.next().is_none()
    }

    /// The gates of `tree` must be set for it.
    pub fn tie_key(&self, tree: &mut Tree) -> TieKey {
        let own = self.picks.chunk_by(|a, b| a.item == b.item).map(|picks| (picks[0].item, picks));
        let mut own: BTreeMap<_, _> = own.collect();
        // A FlowAround with no children has no picks, yet loses to one with a child in an early band.
        tree.globals.arounds.iter().for_each(|&item| _ = own.entry(item).or_default());
        let picks: Vec<_> = own.into_iter().map(|(item, picks)| comparable(item, picks, tree)).collect();
        let forced = tree.forced_picks(&self.picks).into_iter().map(|pick| (0, pick));
        let globals = tree.turns_in_ties(&self.globals, &self.picks).into_iter();
        let globals = globals.map(|turn| (turn.item, false, turn.order, turn.rank));
        let locals = picks.iter().flat_map(|picks| picks.iter().enumerate());

        let locals = locals
            .map(|(ordinal, pick)| (ordinal, *pick))
            .chain(forced)
            .map(|(ordinal, pick)| (pick.item, true, ordinal, pick.value));
        let mut key: Vec<_> = globals.chain(locals).filter(|entry| !entry.1 || entry.3 > 0).collect();
        key.sort_unstable();
        key.dedup();
        key
    }
}

/// The `picks` of `item`, as they compare with those under other global choices. Those may force its hidden
/// count, which here always comes first. They may also leave a flow other children, from whose number its picks
/// count; here they are where each band and line ends.
fn comparable(item: ItemId, picks: &[Pick], tree: &mut Tree) -> Vec<Pick> {
    if !tree[item].kind.is_flow() && tree[item].kind != Kind::FlowAround {
        return picks.to_vec();
    }
    let members = tree.members(item);
    let at = usize::from(members.hidden.len() > 1 && !picks.is_empty());
    let hidden = if at > 0 { picks[0].value } else { members.hidden.start };
    let count = if picks.is_empty() { 0 } else { members.shown(hidden).len() };
    let (mut cursor, mut values) = (Cursor { picks: picks.to_vec(), at, ..Cursor::default() }, vec![hidden]);
    let more_first = |count: usize| u32::MAX - count as u32;
    let lines = |count, cursor: &mut Cursor, values: &mut Vec<u32>| {
        let ends =
            read_lines(item, count, Breaking::of(tree[item].props.inside()), cursor).unwrap_or_default().1;
        let early = &ends[..ends.len().saturating_sub(1)];
        values.extend([early.len() as u32].into_iter().chain(early.iter().map(|&end| more_first(end))));
        ends
    };
    let mut rest = count;
    if tree[item].kind == Kind::FlowAround {
        // Of so many children, a pick says how many are passed on.
        let kept = |count: usize, cursor: &mut Cursor| {
            let passed =
                (count > 0).then(|| cursor.take(item, ChoiceKind::Band, 0..count as u32 + 1, |_| true));
            count - passed.flatten().unwrap_or(0) as usize
        };
        let above = kept(count, &mut cursor);
        let beside = kept(count - above, &mut cursor);
        values.extend([above, beside].map(more_first));
        lines(above, &mut cursor, &mut values);
        let mut from = 0;
        for end in lines(beside, &mut cursor, &mut values) {
            values.push(more_first(kept(end - std::mem::replace(&mut from, end), &mut cursor)));
        }
        rest -= above + beside;
    }
    lines(rest, &mut cursor, &mut values);
    values.into_iter().map(|value| Pick { item, value }).collect()
}

/// Whether `a` is the lower at the first pick where the two differ.
pub(crate) fn wins_tie(a: &TieKey, b: &TieKey) -> bool {
    // A pick that only one of them has is at its first value in the other. So the later it comes, the better.
    let [a, b] = [a, b].map(|key| {
        key.iter().filter(|entry| entry.3 > 0).map(|entry| (Reverse((entry.0, entry.1, entry.2)), entry.3))
    });
    a.lt(b)
}

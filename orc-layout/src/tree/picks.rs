//! An arrangement as a sequence of picks. Their order is the order of the tie rules, so of two
//! arrangements with the same loss the one whose picks sort first wins.

use super::ItemId;

/// What a choice decides.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ChoiceKind {
    /// Which place shows a definition.
    Place,
    /// How many children one of connected flows leaves to the later ones, from none up.
    Split,
    /// Which child an Either shows.
    Alternative,
    /// Whether a Pivot is as written or turned.
    Turn,
    /// How many optional children are hidden, from the fewest up.
    Hidden,
    /// How many lines a flow has, from the fewest up.
    Lines,
    /// Where the next line ends, from the fullest down.
    Break,
    /// How many children a FlowAround's band leaves to the later ones, from none up.
    Band,
    /// How many children of a line go right of a FlowAround's fixed child, from none up.
    Side,
    /// How a widget wraps, from the fewest lines up.
    Shape,
    /// Which branch of a rule holds. The solver makes this choice whenever it prices an arrangement.
    Branch,
    /// Which stage the whole layout is at, from the lowest up.
    Stage,
}

/// One decision. A lower value wins a tie.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct Pick {
    pub item: ItemId,
    pub value: u32,
}

/// A decision to be made.
#[derive(Clone, Debug)]
pub(crate) struct Choice {
    pub item: ItemId,
    pub kind: ChoiceKind,
    /// The values that it may take, in rising order.
    pub values: Vec<u32>,
}

/// What comes after the last pick of a partial arrangement.
#[derive(Clone, Debug)]
pub(crate) enum Open {
    Choice(Choice),
    /// A subtree that meets the rest only at its cell, and so can be solved apart.
    Subtree {
        item: ItemId,
        turned: bool,
        /// What its stand-in adds to the cost.
        cost: f64,
    },
}

/// Hands picks to the builder, and notes where they run out.
#[derive(Debug, Default)]
pub(crate) struct Cursor {
    pub picks: Vec<Pick>,
    pub at: usize,
    pub open: Option<Open>,
    /// Stop at independent subtrees instead of at their first choice.
    pub subtrees: bool,
    /// Go on past the last pick with the first value of each choice.
    pub fills: bool,
    /// A pick no longer applies, since the layout has changed.
    pub stale: bool,
    /// If present, every choice met, with the value taken.
    pub log: Option<Vec<(Choice, u32)>>,
}

impl Cursor {
    pub fn exhausted(&self) -> bool {
        self.at == self.picks.len() && !self.fills
    }

    /// The next pick, which is one of `values` that `allows` accepts.
    pub fn take(
        &mut self,
        item: ItemId,
        kind: ChoiceKind,
        values: std::ops::Range<u32>,
        allows: impl Fn(u32) -> bool,
    ) -> Option<u32> {
        let all = || Choice { item, kind, values: values.clone().filter(|&value| allows(value)).collect() };
        if self.fills && self.at == self.picks.len() {
            self.picks.extend(values.clone().find(|&value| allows(value)).map(|value| Pick { item, value }));
        }
        let Some(&pick) = self.picks.get(self.at) else {
            self.open.get_or_insert_with(|| Open::Choice(all()));
            return None;
        };
        if pick.item != item || !values.contains(&pick.value) || !allows(pick.value) {
            return self.give_up();
        }
        self.at += 1;
        if let Some(log) = &mut self.log {
            log.push((all(), pick.value));
        }
        Some(pick.value)
    }

    /// The next pick, from `0..count`. With nothing to choose there is no pick.
    pub fn index(&mut self, item: ItemId, kind: ChoiceKind, count: usize) -> Option<usize> {
        if count <= 1 {
            return Some(0);
        }
        self.take(item, kind, 0..count as u32, |_| true).map(|value| value as usize)
    }

    pub fn give_up<T>(&mut self) -> Option<T> {
        self.stale = true;
        self.fills = false;
        self.picks.truncate(self.at);
        None
    }
}

//! Prices whole arrangements, and keeps the best.

use crate::Kind;
use crate::engine::{Engine, Mode};
use crate::geometry::{Block, Cursor, Curve, Pick};
use crate::qp::{Sizes, Workspaces};
use crate::tree::{Firm, ItemId, Tree};

/// A set of choices: all of them, or the first so many.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Arrangement {
    pub globals: Vec<u32>,
    pub picks: Vec<Pick>,
}

/// The picks that are not at their first value, in document order: an item, whether the pick is local, which
/// of the item's picks it is, and its value.
type TieKey = Vec<(ItemId, bool, usize, u32)>;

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
                own[0] == other[0] || tree.members(own[0].item).hidden.len() == 1
            }
            _ => own == other,
        };
        own.all(|own| {
            others.next().is_some_and(|other| own[0].item == other[0].item && same(own, other, tree))
        }) && others.next().is_none()
    }

    /// The gates of `tree` must be set for it.
    fn tie_key(&self, tree: &Tree) -> TieKey {
        let globals = self
            .globals
            .iter()
            .enumerate()
            .map(|(index, &value)| (tree.globals.anchor(index), false, index, value));
        let locals = self.picks.chunk_by(|a, b| a.item == b.item).flat_map(|picks| picks.iter().enumerate());
        let forced = tree.forced_alternatives().map(|pick| (0, pick));
        let locals = locals
            .map(|(ordinal, pick)| (ordinal, *pick))
            .chain(forced)
            .map(|(ordinal, pick)| (pick.item, true, ordinal, pick.value));
        let mut key: Vec<_> = globals.chain(locals).filter(|entry| entry.3 > 0).collect();
        key.sort_unstable();
        key
    }
}

/// Whether `a` is the lower at the first pick where the two differ.
fn wins_tie(a: &TieKey, b: &TieKey) -> bool {
    match a.iter().zip(b).find(|(a, b)| a != b) {
        Some((a, b)) => ((b.0, b.1, b.2), a.3) < ((a.0, a.1, a.2), b.3),
        None => a.len() < b.len(),
    }
}

/// A priced arrangement.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub arrangement: Arrangement,
    pub block: Block,
    /// With the price of violations and of the window, if any.
    pub total: f64,
    /// What OSQP found, if the arrangement needed it.
    pub sizes: Option<Sizes>,
    /// Empty if there are no global choices, since the picks then sort by themselves.
    pub tie_key: TieKey,
}

/// One value that one choice may not take, so that the search finds the runner-up.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ban {
    Global {
        index: usize,
        value: u32,
    },
    /// The pick at `ordinal` among those of `item`.
    Local {
        item: ItemId,
        ordinal: usize,
        value: u32,
    },
    Branch {
        rule: usize,
        branch: usize,
    },
}

impl Ban {
    pub fn is_on_same_choice(self, other: Self) -> bool {
        match (self, other) {
            (Self::Global { index: a, .. }, Self::Global { index: b, .. })
            | (Self::Branch { rule: a, .. }, Self::Branch { rule: b, .. }) => a == b,
            (Self::Local { item: a, ordinal: i, .. }, Self::Local { item: b, ordinal: j, .. }) => {
                (a, i) == (b, j)
            }
            _ => false,
        }
    }
}

/// One search, for one window in one mode.
pub(crate) struct Context<'a> {
    pub engine: Engine<'a>,
    pub workspaces: &'a mut Workspaces,
    /// What each size of the window costs.
    pub window: [Curve; 2],
    pub best: Option<Answer>,
    /// The last answer, which is the first to try.
    pub warm: Option<Arrangement>,
    /// A total that is likely to be met. Searching under it first rules out much.
    pub hope: Option<f64>,
    /// Every arrangement goes to OSQP whole.
    pub unreduced: bool,
    pub ban: Option<Ban>,
}

impl Context<'_> {
    pub fn firm(&self) -> Firm {
        self.window.each_ref().map(Curve::firm)
    }

    /// Builds `arrangement` as far as it goes.
    pub fn build(&mut self, arrangement: &Arrangement, cursor: Cursor) -> (Block, Cursor) {
        self.engine.tree.apply(&arrangement.globals);
        let mut cursor = Cursor { picks: arrangement.picks.clone(), ..cursor };
        let mut block = self.engine.build(Tree::ROOT, false, self.firm(), &mut cursor);
        block.cost += self.engine.tree.globals.cost(&arrangement.globals);
        (block, cursor)
    }

    /// The total that an arrangement which starts with `start` must not pass, to be of interest.
    pub fn limit(&self, start: &Arrangement) -> f64 {
        let Some(best) = &self.best else { return f64::INFINITY };
        let tolerance = self.engine.tolerance(best.total);
        let difference =
            start.globals.iter().zip(&best.arrangement.globals).position(|(own, best)| own != best);
        let loses_ties = match difference {
            // A local choice that comes earlier in the document could still win the tie, unless it is at its first.
            Some(index) => {
                let tree = &*self.engine.tree;
                let forced = |item: ItemId| {
                    let toward = tree.path(tree.globals.top(index)).find(|&child| tree[child].parent == item);
                    toward
                        .filter(|_| tree[item].kind == Kind::Either)
                        .map_or(0, |child| tree.index_in_parent(child))
                };
                let mut earlier =
                    best.tie_key.iter().filter(|entry| entry.1 && entry.0 < tree.globals.anchor(index));
                start.globals[index] > best.arrangement.globals[index]
                    && earlier.all(|entry| entry.3 <= forced(entry.0))
            }
            None => {
                start.picks[..]
                    > best.arrangement.picks[..start.picks.len().min(best.arrangement.picks.len())]
            }
        };
        if loses_ties { best.total - tolerance } else { best.total + tolerance }
    }

    /// Prices `arrangement`, with the first value for any choice that it leaves open, and keeps it if it is
    /// the best so far. Returns its total, unless it does not fit or is surely above `limit`.
    pub fn offer(&mut self, arrangement: &Arrangement, limit: f64) -> Option<f64> {
        if let Some(best) = self.best.as_ref().filter(|best| best.arrangement == *arrangement) {
            return Some(best.total);
        }
        let mut globals = arrangement.globals.clone();
        globals.resize(self.engine.tree.globals.len(), 0);
        let mut arrangement = Arrangement { globals, picks: arrangement.picks.clone() };
        let (block, cursor) = self.build(&arrangement, Cursor { fills: true, ..Cursor::default() });
        self.engine.meter.stats.nodes += 1;
        let mut total = block.loss_in(&self.window);
        if cursor.stale || cursor.at < cursor.picks.len() || !total.is_finite() || total > limit {
            return None;
        }
        arrangement.picks = cursor.picks;
        let mut sizes = None;
        if self.engine.mode != Mode::Bare && self.needs_qp(&arrangement, &block) {
            let priced = self.price_by_qp(&arrangement, &block, limit)?;
            (total, sizes) = (priced.0, Some(priced.1));
        }
        let tie_key =
            if arrangement.globals.is_empty() { Vec::new() } else { arrangement.tie_key(self.engine.tree) };
        let wins = self.best.as_ref().is_none_or(|best| {
            let earlier = || {
                if tie_key == best.tie_key {
                    arrangement.picks < best.arrangement.picks
                } else {
                    wins_tie(&tie_key, &best.tie_key)
                }
            };
            let tolerance = self.engine.tolerance(best.total);
            total < best.total - tolerance || (total <= best.total + tolerance && earlier())
        });
        if wins {
            self.best = Some(Answer { arrangement, block, total, sizes, tie_key });
        }
        Some(total)
    }
}

//! What building an arrangement reads and keeps.

use super::aspect::KeptHeights;
use super::{Block, Built, Firm};
use crate::budget::Meter;
use crate::math::{Bound, MEETS, MISFIT_TIE_SHARE, TIE, TIE_SHARE};
use crate::tree::{Cache, ItemId, Measures, Revision, Shift, Sides, Tree};
use crate::{Kind, Shapes};

/// What may give way. Each is tried only if nothing fits in the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    Strict,
    /// Minimums and `require` rules give way, at a price that dwarfs the loss.
    Soft,
    /// Padding, margins, gaps and offsets count as zero too, and rules are left out.
    Bare,
}

impl Mode {
    /// Losses that differ by less than this tie.
    #[inline]
    pub fn tolerance(self, loss: f64) -> f64 {
        TIE + if self == Self::Strict { TIE_SHARE } else { MISFIT_TIE_SHARE } * loss.abs().min(f64::MAX)
    }

    /// Whether `total` is so near its lower `bound` that all which ties with it ties with that. Among misfits a tie
    /// is only rounding, so no less will do.
    pub fn meets(self, total: f64, bound: f64) -> bool {
        total <= bound + if self == Self::Strict { MEETS } else { 1.0 } * self.tolerance(bound)
    }
}

/// An item's turn, which axes were firm, and whether the width was limited.
type BoundKey = [bool; 4];

/// What has been built of subtrees in one [`Mode`].
#[derive(Debug, Default)]
pub(crate) struct Memo {
    /// The blocks of subtrees without choices, unturned.
    pub(super) fixed: Vec<Option<(Revision, Block)>>,
    /// By item and turn.
    pub(super) built: Cache<bool, Built>,
    /// Each with the cell and the greatest width that it is for.
    pub(super) bounds: Cache<BoundKey, (Firm, f64, Bound)>,
    /// By flow and the axis of its lines: the lines last built, each with its first child.
    pub(super) lines: Cache<usize, Vec<(ItemId, Block)>>,
    pub(super) heights: Option<KeptHeights>,
}

impl Memo {
    /// Takes up a splice that has made `tree`. Spans name their items, and only one that is not shared can be renumbered.
    /// So the containers that have moved or changed go first, which leaves the spans of their widgets free.
    pub fn shift(&mut self, shift: Shift, tree: &Tree) {
        let lasts = |old: ItemId, revision: Revision| {
            let is_kept = |item: ItemId| item < shift.start || tree[item].kind == Kind::Widget;
            shift.of(old).is_some_and(|item| is_kept(item) && tree.revision(item) == revision)
        };
        (self.lines, self.heights) = Default::default();
        self.built.retain(lasts);
        for (old, known) in (0..).zip(&mut self.fixed) {
            known.take_if(|known| !lasts(old, known.0));
        }

        let renumber = |old: ItemId, block: &mut Block| match shift.of(old)? {
            item if item == old => Some(item),
            item => block.parts.iter_mut().try_for_each(|part| part.renumber(item)).map(|()| item),
        };
        self.built.refile(|old, built| {
            let item = renumber(old, &mut built.block)?;
            built.picks.iter_mut().filter(|_| item != old).for_each(|pick| pick.item = item);
            Some(item)
        });
        for (old, known) in (0..).zip(&mut self.fixed) {
            known.take_if(|known| renumber(old, &mut known.1).is_none());
        }
        if !self.fixed.is_empty() {
            shift.splice(&mut self.fixed, None);
        }
        self.bounds.refile(|item, _| shift.of(item));
    }
}

/// Turns picks into blocks, and bounds what is not picked yet.
pub(crate) struct Builder<'a> {
    pub tree: &'a mut Tree,
    pub measures: &'a mut Measures,
    pub shapes: Option<&'a mut dyn Shapes>,
    pub memos: &'a mut [Memo; 3],
    pub mode: Mode,
    pub meter: Meter,
}

impl Builder<'_> {
    pub(super) fn memo(&self) -> &Memo {
        &self.memos[self.mode as usize]
    }

    pub(super) fn memo_mut(&mut self) -> &mut Memo {
        &mut self.memos[self.mode as usize]
    }

    /// The block of a subtree without choices, if it has been built.
    #[inline]
    pub(super) fn known_block(&self, item: ItemId) -> Option<&Block> {
        let (revision, block) = self.memo().fixed.get(item as usize)?.as_ref()?;
        (*revision == self.tree.revision(item)).then_some(block)
    }

    /// The gap between things that follow one another on `axis`.
    pub fn gap(&self, item: ItemId, axis: usize) -> f64 {
        if self.mode == Mode::Bare { 0.0 } else { self.tree[item].props.inside().gap[axis] }
    }

    /// The gap in a line on the axis `along`, if there is one.
    pub fn gap_along(&self, item: ItemId, along: Option<usize>) -> f64 {
        along.map_or(0.0, |axis| self.gap(item, axis))
    }

    pub fn padding_sides(&self, item: ItemId, axis: usize) -> Sides {
        if self.mode == Mode::Bare { [0.0; 2] } else { self.tree[item].props.inside().padding[axis] }
    }

    pub fn margin_sides(&self, item: ItemId, axis: usize) -> Sides {
        if self.mode == Mode::Bare { [0.0; 2] } else { self.tree[item].props.extras().margin[axis] }
    }

    /// On both sides together.
    pub fn padding(&self, item: ItemId, axis: usize) -> f64 {
        self.padding_sides(item, axis).iter().sum()
    }

    /// On both sides together.
    pub fn margin(&self, item: ItemId, axis: usize) -> f64 {
        self.margin_sides(item, axis).iter().sum()
    }

    /// Losses that differ by less than this tie.
    #[inline]
    pub fn tolerance(&self, loss: f64) -> f64 {
        self.mode.tolerance(loss)
    }
}

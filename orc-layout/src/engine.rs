//! What every stage of one solve shares.

use crate::search::{Beam, Nest, Traces};
use crate::tree::{ItemId, Measures, Memo, Tree};
use crate::{Shapes, Stats};

/// What may give way. Each is tried only if nothing fits in the one before.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Mode {
    Strict,
    /// Minimums and `require` rules give way, at a price that dwarfs the loss.
    Soft,
    /// Padding, gaps and offsets count as zero too, and rules are left out.
    Bare,
}

/// Counts work against the budget. A unit is about one operation on small curves.
#[derive(Debug, Default)]
pub(crate) struct Meter {
    pub stats: Stats,
    pub budget: u64,
    /// The value of `stats.work` at which the search must wind up.
    pub until: u64,
    /// Something was skipped or failed, so the answer is not proved.
    pub cut_short: bool,
}

impl Meter {
    /// Counts `work`, and says whether the budget allows more.
    #[inline]
    pub fn spend(&mut self, work: u64) -> bool {
        self.stats.work = self.stats.work.saturating_add(work);
        self.stats.work <= self.until
    }

    /// Whether the budget has room for `work`. If not, the caller must do without, which voids the proof.
    pub fn affords(&mut self, work: u64) -> bool {
        let affords = self.stats.work.saturating_add(work) <= self.until;
        self.cut_short |= !affords;
        self.stats.out_of_budget |= !affords;
        affords
    }
}

pub(crate) struct Engine<'a> {
    pub tree: &'a mut Tree,
    pub measures: &'a mut Measures,
    pub shapes: Option<&'a mut dyn Shapes>,
    pub mode: Mode,
    pub meter: Meter,
    pub traces: Traces,
    pub beam: Beam,
    pub nest: Option<Nest>,
}

impl Engine<'_> {
    pub fn memo(&self) -> &Memo {
        &self.tree.memos[self.mode as usize]
    }

    pub fn memo_mut(&mut self) -> &mut Memo {
        &mut self.tree.memos[self.mode as usize]
    }

    pub fn gap(&self, item: ItemId) -> f64 {
        if self.mode == Mode::Bare { 0.0 } else { self.tree[item].props.inside().gap }
    }

    pub fn padding(&self, item: ItemId) -> f64 {
        if self.mode == Mode::Bare { 0.0 } else { self.tree[item].props.inside().padding }
    }

    /// Losses that differ by less than this tie.
    #[inline]
    pub fn tolerance(&self, loss: f64) -> f64 {
        // When nothing fits, most of the total is the price of violations, and only its rounding counts.
        1e-6 + if self.mode == Mode::Strict { 1e-9 } else { 2e-14 } * loss.abs().min(1e300)
    }
}

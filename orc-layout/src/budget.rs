//! Counts the work of a solve.

use std::time::Duration;

/// The work that one solve took.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// The time of the whole solve.
    pub time: Duration,
    /// The partial arrangements that the search looked at.
    pub nodes: u64,
    /// What it spent of the budget.
    pub work: u64,
    /// Whether the budget ran out.
    pub out_of_budget: bool,
    /// Calls of OSQP.
    pub qp_solves: u64,
    /// Those of them on a kept workspace. Each of the others had to set one up.
    pub qp_warm: u64,
    /// OSQP's iterations, over all calls.
    pub qp_iterations: u64,
    /// Calls of Z3.
    pub z3_calls: u64,
    /// Calls of [`Shapes::shape`](crate::Shapes::shape).
    pub shape_calls: u64,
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

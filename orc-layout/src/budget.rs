//! Counts the work of a solve.

use std::time::Duration;

/// What [`Solver`](crate::Solver) offers as budgets.
pub(crate) const DEFAULT: u64 = 16_000_000;
pub(crate) const FRAME: u64 = 64_000;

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

/// A budget that is put aside.
pub(crate) struct Loan {
    stats: Stats,
    until: u64,
    cut_short: bool,
}

impl Meter {
    /// Counts `work`, and says whether the budget allows more.
    #[inline]
    pub fn spend(&mut self, work: u64) -> bool {
        self.stats.work = self.stats.work.saturating_add(work);
        self.stats.work <= self.until
    }

    pub fn is_spent(&self) -> bool {
        self.stats.work > self.until
    }

    /// Starts again with `budget`.
    pub fn renew(&mut self, budget: u64) {
        (self.budget, self.until) = (budget, self.stats.work.saturating_add(budget));
    }

    pub fn left(&self) -> u64 {
        self.until.saturating_sub(self.stats.work)
    }

    /// Puts the budget aside, and allows `work` instead until the loan is [settled](Self::settle).
    pub fn lend(&mut self, work: u64) -> Loan {
        let Self { stats, until, cut_short, .. } = *self;
        (self.until, self.cut_short) = (stats.work.saturating_add(work), false);
        Loan { stats, until, cut_short }
    }

    /// Goes back to the budget, with as much left as before. Returns whether the loan was enough.
    pub fn settle(&mut self, loan: Loan) -> bool {
        let enough = !self.cut_short && !self.is_spent();
        self.until = loan.until.saturating_add(self.stats.work - loan.stats.work);
        (self.cut_short, self.stats.out_of_budget) = (loan.cut_short, loan.stats.out_of_budget);
        enough
    }

    /// Whether the budget has room for `work`. If not, the caller must do without, which voids the proof.
    pub fn affords(&mut self, work: u64) -> bool {
        let affords = self.stats.work.saturating_add(work) <= self.until;
        self.cut_short |= !affords;
        self.stats.out_of_budget |= !affords;
        affords
    }
}

//! Counts the work of a solve.

use std::fmt;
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
    pub pacer: Option<Pacer>,
}

/// Holds a search up between slices of its work.
pub(crate) struct Pacer {
    /// The value of `stats.work` at which this slice ends.
    pub until: u64,
    /// Is told the work so far, and returns that of the next slice when it may begin, or `None` if none will.
    pub wait: Box<dyn FnMut(u64) -> Option<u64>>,
}

impl fmt::Debug for Pacer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Pacer").field("until", &self.until).finish_non_exhaustive()
    }
}

/// A budget that is put aside.
pub(crate) struct Loan {
    stats: Stats,
    until: u64,
    cut_short: bool,
}

/// What a meter said before a trial, and the work that is kept from it.
pub(crate) struct Trial {
    reserve: u64,
    cut_short: bool,
    out_of_budget: bool,
}

impl Meter {
    /// Counts `work`, and says whether the budget allows more.
    #[inline]
    pub fn spend(&mut self, work: u64) -> bool {
        self.stats.work = self.stats.work.saturating_add(work);
        if self.pacer.is_some() {
            self.pace();
        }
        self.stats.work <= self.until
    }

    #[cold]
    fn pace(&mut self) {
        let work = &mut self.stats.work;
        let Some(pacer) = self.pacer.as_mut().filter(|pacer| *work >= pacer.until) else { return };
        match (pacer.wait)(*work) {
            Some(slice) => pacer.until = work.saturating_add(slice),
            // Each step from here on spends a whole budget, so the search winds up however often that is renewed.
            None => *work = work.saturating_add(DEFAULT),
        }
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

    /// Starts a search whose answer only serves as a guess, so that it voids no proof by being cut short. It may spend
    /// one of so many `parts` of what is left.
    pub fn begin_trial(&mut self, parts: u64) -> Trial {
        let reserve = self.left() - self.left() / parts;
        self.until -= reserve;
        let (cut_short, out_of_budget) = (std::mem::take(&mut self.cut_short), self.stats.out_of_budget);
        Trial { reserve, cut_short, out_of_budget }
    }

    /// Returns whether the trial went to its end.
    pub fn end_trial(&mut self, trial: Trial) -> bool {
        (self.until, self.stats.out_of_budget) =
            (self.until.saturating_add(trial.reserve), trial.out_of_budget);
        !std::mem::replace(&mut self.cut_short, trial.cut_short)
    }

    /// Whether the budget has room for `work`. If not, the caller must do without, which voids the proof.
    pub fn affords(&mut self, work: u64) -> bool {
        let affords = self.stats.work.saturating_add(work) <= self.until;
        self.cut_short |= !affords;
        self.stats.out_of_budget |= !affords;
        affords
    }
}

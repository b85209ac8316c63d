//! Prices whole arrangements, and keeps the best.

use super::{Engine, Memory, Shortcuts};
use crate::Kind;
use crate::geometry::Builder;
use crate::geometry::{Arrangement, Block, Firm, Mode, wins_tie};
use crate::math::Curve;
use crate::qp::{Answer, Pricer, Workspaces};
use crate::tree::{Cursor, ItemId, Tree};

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

/// A rise of less than this share of a tie may be a program's rounding.
const DRIFT: f64 = 0.1;

/// An arrangement that a search starts from.
pub(crate) struct Incumbent {
    pub arrangement: Arrangement,
    /// An earlier search has shown that none beats it.
    pub is_best: bool,
}

/// One search, for one window in one mode.
pub(crate) struct Context<'a> {
    pub builder: Builder<'a>,
    pub memories: &'a mut [Memory; 3],
    pub shortcuts: &'a mut Shortcuts,
    pub workspaces: &'a mut Workspaces,
    /// What each size of the window costs.
    pub window: [Curve; 2],
    /// What the branches of rules cost whatever is chosen. A bound without it could never meet an answer.
    pub sure_branch_costs: f64,
    pub best: Option<Answer>,
    /// The least total so far. Ties are judged from that, so that one after another cannot lead away from it.
    pub least: f64,
    /// A new best has won a tie with a higher total, or has won by less than two ties. What was ruled out for losing a
    /// tie to the old one may then beat it, or win a tie with it.
    pub has_drifted: bool,
    /// The last answer, which is the first to try.
    pub warm: Option<Arrangement>,
    /// What a longer search once found. It is tried where this one is cut short.
    pub fallback: Option<&'a Arrangement>,
    /// An arrangement that is known to fit.
    pub incumbent: Option<Incumbent>,
    /// Totals above this are of no interest.
    pub ceiling: f64,
    /// Every arrangement goes to OSQP whole.
    pub unreduced: bool,
    pub ban: Option<Ban>,
    /// The global values that were asked for past the budget.
    pub overdrafts: u32,
    /// Leaving all rules out has failed once in this solve, so those that line edges up are kept in.
    pub aligns: bool,
    /// The search has overrun the budget as far as it may, if it had to.
    pub persisted: bool,
}

impl<'a> Context<'a> {
    pub fn pricer(&mut self) -> Pricer<'_, 'a> {
        let Self { builder, workspaces, window, unreduced, .. } = self;
        Pricer { builder, workspaces, window, unreduced: *unreduced }
    }

    pub(super) fn engine(&mut self) -> Engine<'_, 'a> {
        let memory = &mut self.memories[self.builder.mode as usize];
        Engine::new(&mut self.builder, memory, self.shortcuts)
    }

    pub fn firm(&self) -> Firm {
        self.window.each_ref().map(Curve::firm)
    }

    /// Builds `arrangement` as far as it goes.
    pub fn build(&mut self, arrangement: &Arrangement, cursor: Cursor) -> (Block, Cursor) {
        self.builder.tree.apply(&arrangement.globals);
        let mut cursor = Cursor { picks: arrangement.picks.clone(), ..cursor };
        let mut block = self.builder.build(Tree::ROOT, false, self.firm(), &mut cursor);
        block.cost += self.builder.tree.globals.cost(&arrangement.globals);
        (block, cursor)
    }

    /// The total that an arrangement which starts with `start` must not pass, to be of interest.
    pub fn limit(&self, start: &Arrangement) -> f64 {
        let Some(best) = &self.best else { return self.ceiling };
        let tolerance = self.builder.tolerance(best.total);
        let difference =
            start.globals.iter().zip(&best.arrangement.globals).position(|(own, best)| own != best);
        let loses_ties = match difference {
            // A local choice that comes earlier in the document could still win the tie, unless it is at its first.
            Some(index) => {
                let tree = &*self.builder.tree;
                let forced = |item: ItemId| {
                    let toward = tree.path(tree.globals.top(index)).find(|&child| tree[child].parent == item);
                    toward
                        .filter(|_| tree[item].kind == Kind::Either)
                        .map_or(0, |child| tree.index_in_parent(child))
                };
                let turns = best.tie_key.iter().filter(|entry| !entry.1).map(|entry| (entry.0, entry.2));
                let values = [best.arrangement.globals[index], start.globals[index]];
                tree.losing_turn(index, values, turns).is_some_and(|turn| {
                    let mut earlier = best.tie_key.iter().filter(|entry| entry.1 && entry.0 < turn);
                    earlier.all(|entry| entry.3 <= forced(entry.0))
                })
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
        globals.resize(self.builder.tree.globals.len(), 0);
        let mut arrangement = Arrangement { globals, picks: arrangement.picks.clone() };
        let (block, cursor) = self.build(&arrangement, Cursor { fills: true, ..Cursor::default() });
        self.builder.meter.stats.nodes += 1;
        let mut total = block.loss_in(&self.window);
        if cursor.stale || cursor.at < cursor.picks.len() || !total.is_finite() || total > limit {
            return None;
        }
        arrangement.picks = cursor.picks;
        let mut sizes = None;
        if self.builder.mode != Mode::Bare && self.pricer().is_needed(&arrangement, &block) {
            let priced = self.pricer().price(&arrangement, &block, limit)?;
            // Rules only add to the loss, but a program that misses by a hair where that is steep may seem to save some.
            let unruled = if self.unreduced { 0.0 } else { total };
            if !priced.1.are_strained() {
                self.engine().check_bound(unruled, priced.0);
            }
            (total, sizes) = (priced.0.max(unruled), Some(priced.1));
        }
        let tie_key =
            if arrangement.globals.is_empty() { Vec::new() } else { arrangement.tie_key(self.builder.tree) };
        let is_strict = self.builder.mode == Mode::Strict;
        self.least = if self.best.is_some() && is_strict { self.least.min(total) } else { total };
        let wins = total <= self.ceiling.min(self.least + self.builder.tolerance(self.least))
            && self.best.as_ref().is_none_or(|best| {
                let earlier = || {
                    if tie_key == best.tie_key {
                        arrangement.picks < best.arrangement.picks
                    } else {
                        wins_tie(&tie_key, &best.tie_key)
                    }
                };
                let tolerance = self.builder.tolerance(best.total);
                total < best.total - tolerance || (total <= best.total + tolerance && earlier())
            });
        if wins {
            let drifts = |best: &Answer| {
                let ties = (total - best.total) / self.builder.tolerance(best.total);
                is_strict && (ties > DRIFT || (-2.0..-1.0).contains(&ties))
            };
            self.has_drifted = self.best.as_ref().is_some_and(|best| self.has_drifted || drifts(best));
            self.best = Some(Answer { arrangement, block, total, sizes, tie_key });
        }
        Some(total)
    }
}

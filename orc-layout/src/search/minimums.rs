//! Breaks the lines of a flow that has room, in a layout that does not fit.
//!
//! There a child may go below its min, at a steep price, and one spring cannot follow both that and the usual loss above
//! it. But under a limit near the floor no child can be far below its min. So the first search has such a limit, and
//! springs for the usual loss. Only if it finds nothing do they follow the steep price instead.

use super::{Candidate, Engine, Outside, Shortcut};
use crate::geometry::Mode;
use crate::math::{Curve, FAR, Spring};

/// The first search allows what it costs to be so many pixels below one min.
const LEEWAY: f64 = 0.1;

impl Engine<'_, '_> {
    fn leeway_price(&self) -> f64 {
        self.tree.violation * LEEWAY * LEEWAY
    }

    /// A spring under the `curve` of a flow's child, at the sizes that the search may give it.
    pub(super) fn child_spring(&self, curve: &Curve) -> Spring {
        match self.keeps_mins.then(|| curve.below(curve.least() + self.leeway_price())).flatten() {
            Some((low, _)) => Spring::under(&curve.clipped(low, FAR), 0.0),
            None => self.spring(curve),
        }
    }
}

/// What `search` finds of a flow in `inside`, which loses `sure` whatever its lines are.
pub(super) fn keeping_mins(
    engine: &mut Engine,
    (inside, sure): (&Outside, f64),
    search: impl Fn(&mut Engine, &Outside) -> Vec<Candidate>,
) -> Vec<Candidate> {
    if engine.mode == Mode::Strict || engine.keeps_mins {
        return search(engine, inside);
    }
    let limit = inside.limit.min(inside.floor() + sure + engine.leeway_price());
    if (inside.exact || limit == inside.limit) && engine.shortcuts.take(Shortcut::KeepMins) {
        engine.keeps_mins = true;
        let found = search(engine, &inside.under(limit));
        engine.keeps_mins = false;
        if !found.is_empty() || limit == inside.limit {
            return found;
        }
    }
    search(engine, inside)
}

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
    if engine.mode == Mode::Strict {
        return search(engine, inside);
    }
    // Each flow goes by its own limit. One further out may keep its mins, and still search a child under none.
    let search = |engine: &mut Engine, inside: &Outside, keeps_mins: bool| {
        let outer = std::mem::replace(&mut engine.keeps_mins, keeps_mins);
        let found = search(engine, inside);
        engine.keeps_mins = outer;
        found
    };
    let near_floor = inside.floor() + sure + engine.leeway_price();
    let is_near = inside.limit <= near_floor + engine.tolerance(near_floor);
    if (inside.exact || is_near) && engine.shortcuts.take(Shortcut::KeepMins) {
        let found = search(engine, &inside.under(if is_near { inside.limit } else { near_floor }), true);
        if !found.is_empty() || is_near {
            return found;
        }
    }
    search(engine, inside, false)
}

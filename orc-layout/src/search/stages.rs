//! The order in which stages are searched.
//!
//! Each is searched in full, under the limit that the others have set. Mostly the loss falls with the stage until the
//! layout fits, and then rises, so bisection comes to the best early. The rest are then ruled out by their bounds, or
//! are what a spent budget leaves out.

use std::collections::BTreeSet;

use super::Context;
use crate::geometry::{Arrangement, Mode};

impl Context<'_> {
    /// Goes on from `start`, which has no choice made, with each of `count` stages.
    pub(super) fn search_stages(&mut self, start: &mut Arrangement, count: u32) {
        let mut tried = BTreeSet::new();
        // Where nothing fits, the last stage mostly comes nearest.
        let mut next = Some(if self.builder.mode == Mode::Strict { 0 } else { count - 1 });
        while let Some(stage) = next {
            self.search_with(start, stage, false);
            tried.insert(stage);
            let best = self.best.as_ref().map(|best| best.arrangement.globals[0]);
            next = promising_stage(&tried, best, count);
        }
        (0..count)
            .filter(|stage| !tried.contains(stage))
            .for_each(|stage| self.search_with(start, stage, false));
    }
}

/// The middle of the longer run of untried stages beside the `best`, or beyond them all if none fits yet.
fn promising_stage(tried: &BTreeSet<u32>, best: Option<u32>, count: u32) -> Option<u32> {
    let centre = best.or(tried.last().copied())?;
    if !tried.contains(&centre) {
        return Some(centre);
    }
    let above = centre + 1..tried.range(centre + 1..).next().copied().unwrap_or(count);
    let below = tried.range(..centre).next_back().map_or(0, |lower| lower + 1)..centre;
    let run = if best.is_some() && below.len() >= above.len() { below } else { above };
    (!run.is_empty()).then(|| run.start.midpoint(run.end))
}

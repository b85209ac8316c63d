//! The idle search: while the window is still, solvers that ran out of budget look on for a better answer, and
//! measures that were put off are made.

use std::time::Duration;

use orc_layout::Progress;

use super::{measure, solve};
use crate::base::PaneId;
use crate::tree::{Contents, Facts, Tree};

/// How long after the last solve the window counts as still. A drag solves more often than this.
const STILLNESS: Duration = Duration::from_millis(100);
/// A better answer can resize its holder, which then asks anew, so this ends what could go round for ever.
const MAX_IMPROVEMENTS: u8 = 3;

/// When the next slice is due, if a measure waits or an answer on screen is not proved the best.
pub fn due(tree: &Tree) -> Option<Duration> {
    let panes = &tree.contents.panes;
    (!panes.unmeasured.is_empty() || !panes.unproved.is_empty()).then(|| panes.last_solve + STILLNESS)
}

/// Has one pane's owner measured, or else searches one pane for about a frame's budget.
pub fn run_slice(tree: &mut Tree) {
    let (contents, facts) = tree.split();
    if let Some(&id) = contents.panes.unmeasured.first() {
        contents.catch_up(id);
    } else if let Some(&id) = contents.panes.unproved.first()
        && search_on(contents, facts, id).is_none_or(|progress| progress != Progress::Unfinished)
    {
        contents.panes.unproved.remove(&id);
    }
}

fn search_on(contents: &mut Contents, facts: Facts, id: PaneId) -> Option<Progress> {
    let pane = contents.panes.get_mut(id)?;
    let (owner, &(viewport, _)) = (pane.owner, pane.sizes.last()?);
    let extents = pane.last_extents;
    let owner_size = facts.screen.spot(owner)?.rect.size();
    if pane.improvements.0 != owner_size {
        pane.improvements = (owner_size, 0);
    }
    if pane.is_stale || pane.improvements.1 >= MAX_IMPROVEMENTS {
        return None;
    }
    let mut solver = pane.built.solver.take()?;
    facts.log.count(|counters| counters.slices += 1);
    let mut shapes = |node, width| measure::shape(contents, facts, id, node, width);
    let progress = solver.search_on(facts.surroundings.budget, &mut shapes);
    let size = solve::size_for(extents, solver.solution().size());
    let pane = contents.panes.get_mut(id)?;
    pane.built.solver = Some(solver);
    pane.may_improve = progress == Progress::Unfinished;
    if progress == Progress::Improved {
        pane.improvements.1 += 1;
        *pane.sizes.last_mut()? = (viewport, size);
        pane.on_screen.viewport = None;
        contents.widgets.rearrange(owner);
    }
    Some(progress)
}

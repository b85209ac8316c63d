//! The solve pass: keeps each pane's solver in step with its view, and asks it only what is not known.

use std::rc::Rc;

use orc_layout::Extent;

use super::{keep, measure, offsets, tiles};
use crate::Size;
use crate::base::PaneId;
use crate::base::environment::MAX_LENGTH;
use crate::tree::{Contents, Facts, OnScreen, Pane};
use crate::view::{self, Change};

/// Enough for what a scroll area and its holder ask in one frame.
const REMEMBERED_SIZES: usize = 8;

/// Brings a pane's layout up to date if its view changed. After an error the last good one stays.
fn prepare(contents: &mut Contents, facts: Facts, id: PaneId) {
    let Some(pane) = contents.panes.get_mut(id).filter(|pane| pane.is_stale) else { return };
    pane.is_stale = false;
    let hold = pane.kept.map(|_| keep::wishes(&pane.built));
    let text_scale = facts.surroundings.environment.text_scale;
    let (sources, change) = view::build(&mut pane.built, &pane.definition, &contents.widgets, text_scale);
    if let Some(sources) = sources {
        (pane.groups, pane.follows_text_size) = (sources.groups, sources.follows_text_size);
        contents.enrol(id, sources.widgets);
    }
    let unmeasured = match change {
        Ok(Change::Spliced(leaves)) => {
            facts.log.count(|counters| counters.splices += 1);
            leaves
        }
        Ok(Change::Rebuilt(leaves)) => {
            facts.log.count(|counters| counters.builds += 1);
            leaves
        }
        Err(error) => return facts.log.report(error),
    };
    if let Some(wishes) = hold {
        keep::review_hold(contents, facts, id, &wishes);
    }
    let measures: Vec<_> =
        unmeasured.into_iter().map(|(node, leaf)| (node, measure::measure(contents, facts, leaf))).collect();
    let Some(pane) = contents.panes.get_mut(id) else { return };
    if let Some(solver) = &mut pane.built.solver {
        measures.into_iter().for_each(|(node, measure)| solver.set_measure(node, measure));
    }
    // Arrangements of different layouts cannot be compared, so the next one must count as new.
    pane.on_screen.arrangement = pane.on_screen.arrangement.map(|old| !old);
}

fn solve(contents: &mut Contents, facts: Facts, id: PaneId, extents: [Extent; 2]) -> Size {
    prepare(contents, facts, id);
    let viewport = facts.surroundings.viewport(extents);
    let Some(pane) = contents.panes.get_mut(id) else { return Size::ZERO };
    let kept = pane.kept_node();
    let mut solver = pane.built.solver.take();
    let (mut rules, wishes) =
        (std::mem::take(&mut pane.built.offset_rules), offsets::wishes(pane, &contents.widgets));
    let mut found = (0.0, 0.0);
    if let Some(solver) = &mut solver {
        facts.log.count(|counters| counters.solves += 1);
        solver.set_budget(facts.surroundings.budget);
        solver.keep_shown(kept);
        let mut shapes = |node, width| measure::shape(contents, facts, id, node, width);
        offsets::solve(solver, &mut rules, &wishes, |solver| _ = solver.solve_with(viewport, &mut shapes));
        found = solver.solution().size();
        contents.panes.last_solve = facts.surroundings.now;
    }
    let size = size_for(extents, found);
    if let Some(pane) = contents.panes.get_mut(id) {
        (pane.built.solver, pane.built.offset_rules) = (solver, rules);
        (pane.may_improve, pane.last_extents) = (true, extents);
        pane.sizes.drain(..pane.sizes.len().saturating_sub(REMEMBERED_SIZES));
        pane.sizes.push((viewport, size));
    }
    size
}

/// A length that the solver chose is rounded up, so that what fits in it still does when snapped.
pub fn size_for(extents: [Extent; 2], found: (f64, f64)) -> Size {
    let length = |extent: Extent, found: f64| match extent {
        Extent::Fixed(asked) | Extent::AtLeast(asked) if found <= asked + 1e-3 => asked.min(MAX_LENGTH),
        _ => (found - 1e-3).ceil().max(0.0),
    };
    Size::new(length(extents[0], found.0), length(extents[1], found.1))
}

pub fn pane_size(contents: &mut Contents, facts: Facts, id: PaneId, extents: [Extent; 2]) -> Size {
    let viewport = facts.surroundings.viewport(extents);
    let sizes = contents.panes.get(id).map_or(&[][..], |pane| &pane.sizes);
    let known = sizes.iter().find(|(asked, _)| *asked == viewport).map(|&(_, size)| size);
    known.unwrap_or_else(|| solve(contents, facts, id, extents))
}

pub fn least_width(contents: &mut Contents, facts: Facts, id: PaneId) -> f64 {
    if let Some(known) = contents.panes.get(id).and_then(|pane| pane.least_width) {
        return known;
    }
    prepare(contents, facts, id);
    let mut solver = contents.panes.get_mut(id).and_then(|pane| pane.built.solver.take());
    let found = solver.as_mut().map_or(0.0, |solver| {
        facts.log.count(|counters| counters.solves += 1);
        solver.set_budget(facts.surroundings.budget);
        solver.least_width(Some(&mut |node, width| measure::shape(contents, facts, id, node, width)))
    });
    let width = size_for([Extent::Auto; 2], (found, 0.0)).width;
    if let Some(pane) = contents.panes.get_mut(id) {
        (pane.built.solver, pane.least_width) = (solver, Some(width));
    }
    width
}

/// Whether the solver's solution is the one for this size, so that it need not solve again.
fn is_solved_for(pane: &Pane, facts: Facts, size: Size) -> bool {
    let Some(&(last, _)) = pane.sizes.last() else { return false };
    if let Some(extents) = pane.shown_as {
        return last == facts.surroundings.viewport(extents);
    }
    let environment = &facts.surroundings.environment;
    last.right_to_left(environment.right_to_left).snap(environment.scale) == last
        && pane.built.solver.as_ref().is_none_or(|solver| {
            let (width, height) = solver.solution().size();
            (width - size.width).abs() < 1e-3 && (height - size.height).abs() < 1e-3
        })
}

/// Makes sure that the solver's solution is the one for this size.
pub fn at_size(contents: &mut Contents, facts: Facts, id: PaneId, size: Size) -> Option<[Extent; 2]> {
    let pane = contents.panes.get(id)?;
    let extents = pane.shown_as.unwrap_or([Extent::Fixed(size.width), Extent::Fixed(size.height)]);
    if !is_solved_for(pane, facts, size) {
        solve(contents, facts, id, extents);
    }
    Some(extents)
}

/// Makes a pane's `on_screen` what it shows at this size. If that is a new arrangement, returns the old one.
pub fn show(contents: &mut Contents, facts: Facts, id: PaneId, size: Size) -> Option<OnScreen> {
    let viewport = Some(facts.surroundings.viewport(at_size(contents, facts, id, size)?));
    let pane = contents.panes.get_mut(id).filter(|pane| pane.on_screen.viewport != viewport)?;
    let solver = pane.built.solver.as_ref()?;
    let arrangement = Some(solver.solution().arrangement());
    let may_improve = pane.may_improve && !solver.solution().optimal();
    let tiles = Rc::new(tiles::of(pane, &mut contents.widgets, facts.surroundings.theme.radius));
    let old = std::mem::replace(&mut pane.on_screen, OnScreen { tiles, size, arrangement, viewport });
    if may_improve {
        contents.panes.unproved.insert(id);
    }
    (old.arrangement.is_some() && old.arrangement != arrangement).then_some(old)
}

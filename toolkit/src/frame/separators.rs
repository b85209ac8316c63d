//! Draws a separator's dot out to a line.

use orc_layout::{Kind, NodeId, Solver};
use rustc_hash::FxHashSet;

use crate::Rect;
use crate::tree::rect_of;

/// The line of the separator at `index` among the shown nodes. Its direction is not known before the solve,
/// so the solver places a dot, through which the line runs along both neighbours.
pub(super) fn line_at(solver: &Solver, index: usize, thickness: f64) -> Option<Rect> {
    let (layout, solution) = (solver.layout(), solver.solution());
    let (earlier, [node, next, ..]) = solution.shown().split_at_checked(index)? else { return None };
    let (dot, parent) = (rect_of(solution, *node)?, layout.parent(*node)?);
    // Snapping can make the dot a pixel larger.
    if dot.size().max_side() > thickness + 1.0 {
        return Some(dot);
    }
    let shown_as = |&child: &NodeId| {
        let defined = |&node: &NodeId| {
            if let Kind::Place(definition) = layout.kind(node)? { Some(definition) } else { None }
        };
        std::iter::successors(Some(child), defined).last()
    };
    let siblings: FxHashSet<NodeId> = layout.children(parent).iter().filter_map(shown_as).collect();
    // Connected flows can bring a neighbour that is written elsewhere.
    let previous = earlier.iter().rfind(|node| siblings.contains(node)).or(earlier.last())?;
    let (before, after) = (rect_of(solution, *previous)?, rect_of(solution, *next)?);
    let (center, both) = (dot.center(), before.union(after));
    let parts = |at: f64, a: f64, b: f64| a.min(b) < at && at < a.max(b);
    let is_beside = |rect: Rect| center.x <= rect.x0 || rect.x1 <= center.x;
    let is_stacked = |rect: Rect| center.y <= rect.y0 || rect.y1 <= center.y;
    let in_row =
        is_beside(before) && is_beside(after) && parts(center.x, before.center().x, after.center().x);
    let in_column =
        is_stacked(before) && is_stacked(after) && parts(center.y, before.center().y, after.center().y);
    let is_upright = match (in_row, in_column) {
        (true, false) => true,
        (false, true) => false,
        _ => matches!(layout.kind(parent)?, Kind::Row | Kind::HorizontalFlow),
    };
    Some(if is_upright {
        Rect { y0: both.y0, y1: both.y1, ..dot }
    } else {
        Rect { x0: both.x0, x1: both.x1, ..dot }
    })
}

//! Looks for what a user would call a broken layout.

use orc_layout::Kind;

use crate::base::Leaf;
use crate::tree::{Pane, Tile, Tree};
use crate::{Rect, WidgetId};

/// Snapping can make neighbours overlap by a device pixel.
const SLACK: f64 = 1.01;

pub(super) fn faults(tree: &Tree, name: impl Fn(WidgetId) -> String) -> Vec<String> {
    let mut faults = Vec::new();
    for &id in tree.screen.order() {
        let Some(slot) = tree.contents.widgets.slot(id) else { continue };
        if slot.drawing.as_ref().is_some_and(|drawing| drawing.cuts_text) {
            faults.push(format!("the text of {} is cut off", name(id)));
        }
        for pane in tree.screen.shows(id).filter_map(|shown| tree.contents.panes.get(shown.pane)) {
            let (items, area) =
                (&pane.on_screen.tiles.all, pane.on_screen.size.to_rect().inflate(SLACK, SLACK));
            let overlaps = |a: Rect, b: Rect| a.intersect(b).size().min_side() > SLACK;
            for (index, item) in items.iter().enumerate() {
                if !area.contains_rect(item.rect) {
                    faults.push(format!("{} sticks out of {}", name(item.widget), name(id)));
                }
                for other in items[..index].iter().filter(|other| {
                    !other.is_backdrop && !item.is_backdrop && overlaps(other.rect, item.rect)
                }) {
                    if !is_free(pane, item) || !is_free(pane, other) {
                        faults.push(format!("{} overlaps {}", name(item.widget), name(other.widget)));
                    }
                }
            }
            let solution = pane.built.solver.iter().map(orc_layout::Solver::solution);
            let conflicts = solution.flat_map(|solution| solution.conflicts());
            faults.extend(conflicts.map(|conflict| format!("in {}: {}", name(id), conflict.message)));
        }
    }
    faults
}

/// Whether a widget lies in a `Free`, where overlap is allowed.
fn is_free(pane: &Pane, item: &Tile) -> bool {
    let node = pane.built.nodes.get(&Leaf { widget: item.widget, form: item.form }).copied();
    pane.built.solver.as_ref().map(orc_layout::Solver::layout).is_some_and(|layout| {
        std::iter::successors(node, |&node| layout.parent(node))
            .any(|node| layout.kind(node) == Some(Kind::Free))
    })
}

//! Looks for what a user would call a broken layout.

use orc_layout::Kind;

use crate::pane::{Item, Pane};
use crate::tree::Tree;
use crate::view::Leaf;
use crate::{Rect, WidgetId};

/// Snapping can make neighbours overlap by a device pixel.
const SLACK: f64 = 1.01;

pub(super) fn faults(tree: &Tree, name: impl Fn(WidgetId) -> String) -> Vec<String> {
    let mut faults = Vec::new();
    for &id in &tree.placed {
        let Some(slot) = tree.widgets.get(&id) else { continue };
        if slot.text_is_cut {
            faults.push(format!("the text of {} is cut off", name(id)));
        }
        for pane in slot.shown.iter().filter_map(|shown| tree.panes.get(&shown.pane)) {
            let (items, area) = (&pane.on_screen.items, pane.on_screen.size.to_rect().inflate(SLACK, SLACK));
            let overlaps = |a: Rect, b: Rect| a.intersect(b).size().min_side() > SLACK;
            for (index, item) in items.iter().enumerate() {
                if !area.contains_rect(item.rect) {
                    faults.push(format!("{} sticks out of {}", name(item.widget), name(id)));
                }
                for other in items[..index].iter().filter(|other| overlaps(other.rect, item.rect)) {
                    if !is_free(pane, item) || !is_free(pane, other) {
                        faults.push(format!("{} overlaps {}", name(item.widget), name(other.widget)));
                    }
                }
            }
            let solution = pane.solver.iter().map(orc_layout::Solver::solution);
            let conflicts = solution.flat_map(|solution| solution.conflicts());
            faults.extend(conflicts.map(|conflict| format!("in {}: {}", name(id), conflict.message)));
        }
    }
    faults
}

/// Whether a widget lies in a `Free`, where overlap is allowed.
fn is_free(pane: &Pane, item: &Item) -> bool {
    let node = pane.nodes.get(&Leaf { widget: item.widget, form: item.form }).copied();
    pane.solver.as_ref().map(orc_layout::Solver::layout).is_some_and(|layout| {
        std::iter::successors(node, |&node| layout.parent(node))
            .any(|node| layout.kind(node) == Some(Kind::Free))
    })
}

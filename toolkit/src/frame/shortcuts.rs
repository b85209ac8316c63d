//! The shortcuts of menu items, which work while their menus are closed.

use rustc_hash::FxHashSet;

use super::event;
use crate::tree::Tree;
use crate::{Event, KeyPress, WidgetId};

/// Clicks the widget that has these keys, and says whether there was one.
pub(crate) fn run(tree: &mut Tree, press: KeyPress) -> bool {
    find(tree, press).is_some_and(|id| event::deliver(tree, id, &Event::Click))
}

fn find(tree: &Tree, press: KeyPress) -> Option<WidgetId> {
    let mut pending: Vec<_> =
        tree.screen.order().iter().copied().filter(|&id| tree.facts().is_live(id)).collect();
    let mut seen = FxHashSet::default();
    while let Some(id) = pending.pop() {
        let slot = tree.contents.widgets.slot(id).filter(|slot| slot.enabled && slot.visible);
        let Some(widget) = slot.and_then(|slot| slot.widget.as_ref()) else { continue };
        if widget.shortcut_keys() == Some(press) {
            return Some(id);
        }
        pending.extend(widget.menu().into_iter().filter(|&item| seen.insert(item)));
    }
    None
}

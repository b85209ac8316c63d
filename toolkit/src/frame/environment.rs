//! Passes a change of the window's size, its scale or the theme on to what depends on it.

use super::{keep, popups};
use crate::Environment;
use crate::tree::{Reads, Tree};

pub(crate) fn set(tree: &mut Tree, environment: Environment) {
    let new = environment.mended();
    let old = std::mem::replace(&mut tree.surroundings.environment, new);
    if old == new {
        return;
    }
    tree.contents.widgets.stale.placement = true;
    if old.size != new.size {
        popups::close_transient(tree);
    }
    if (old.size, old.text_scale) != (new.size, new.text_scale) {
        keep::keep_focus_shown(tree);
        keep::keep_focus_in_view(tree);
    }
    if old.text_scale != new.text_scale {
        for pane in tree.contents.panes.ids_where(|pane| pane.follows_text_size) {
            tree.contents.rebuild(pane);
        }
    }
    if (Environment { size: old.size, ..new }) != old {
        restyle(tree, old.scale != new.scale);
    }
}

/// Brings every widget in line with the theme and the environment.
pub(crate) fn restyle(tree: &mut Tree, scale_changed: bool) {
    let sizes_changed = tree.surroundings.choose_theme();
    tree.contents.widgets.restyle(Reads { theme: sizes_changed, scale: scale_changed });
}

pub(crate) fn set_budget(tree: &mut Tree, work: u64) {
    if std::mem::replace(&mut tree.surroundings.budget, work) != work {
        for pane in tree.contents.panes.ids_where(|_| true) {
            tree.contents.unsolve(pane);
        }
    }
}

//! Widgets and panes together: a widget holds panes and a pane names widgets, so a change to one dates the other.

use super::{Definition, Facts, Item, Panes, Widgets};
use crate::base::PaneId;
use crate::{Cx, Error, Group, View, Widget, WidgetId};

/// Widgets that hold widgets call each other through the solver, so their depth is bounded.
pub(crate) const MAX_HOST_DEPTH: usize = 32;

pub(crate) struct Contents {
    pub widgets: Widgets,
    pub panes: Panes,
}

impl Contents {
    /// Calls a widget. `None` if it is gone, or is already running further up the stack.
    pub fn call<R>(
        &mut self,
        facts: Facts,
        id: WidgetId,
        method: impl FnOnce(&mut dyn Widget, Cx) -> R,
    ) -> Option<R> {
        let mut widget = self.widgets.slot_mut(id)?.widget.take()?;
        let result = method(widget.as_mut(), Cx::writing(self, facts, id));
        if let Some(slot) = self.widgets.slot_mut(id) {
            slot.widget = Some(widget);
        }
        Some(result)
    }

    /// Drops a widget. What it held goes in the next sweep.
    pub fn remove(&mut self, id: WidgetId) {
        self.rebuild_around(id);
        self.widgets.remove(id);
    }

    fn discard(&mut self, definition: Definition) {
        definition.owned.into_iter().for_each(|id| self.remove(id));
    }

    /// Gives a group another view or, with `None`, removes it.
    pub fn redefine(&mut self, group: Group, view: Option<View>) {
        let old = match view.map(|view| self.widgets.adopt(view.enclosed())) {
            Some(definition) => self.widgets.groups.insert(group, definition),
            None => self.widgets.groups.remove(&group),
        };
        old.into_iter().for_each(|old| self.discard(old));
        self.rebuild_with(group);
    }

    pub fn insert_child(&mut self, group: Group, index: usize, view: View) -> Result<(), Error> {
        let Some(mut definition) = self.widgets.groups.remove(&group) else { return Ok(()) };
        let is_container = matches!(definition.root.item, Item::Container(_));
        if is_container {
            // Children that were removed neither count nor pile up.
            definition.retain_children(|item| self.widgets.exists(item));
            definition.insert_child(index, self.widgets.adopt(view.enclosed()));
        }
        self.widgets.groups.insert(group, definition);
        self.rebuild_with(group);
        let mistake = || Error::Layout("only a group that is a container takes children".into());
        is_container.then_some(()).ok_or_else(mistake)
    }

    /// Forgets a pane's answers, and with them its owner's measure.
    pub fn unsolve(&mut self, id: PaneId) {
        let Some(pane) = self.panes.get_mut(id) else { return };
        let was_solved = !pane.sizes.is_empty();
        pane.sizes.clear();
        (pane.on_screen.viewport, pane.improvements.1) = (None, 0);
        if was_solved {
            self.widgets.remeasure(pane.owner);
        }
    }

    pub fn rebuild(&mut self, id: PaneId) {
        if let Some(pane) = self.panes.get_mut(id) {
            pane.is_stale = true;
            self.unsolve(id);
        }
    }

    pub fn rebuild_around(&mut self, widget: WidgetId) {
        let panes = self.widgets.slot(widget).map(|slot| slot.panes.clone());
        panes.into_iter().flatten().for_each(|pane| self.rebuild(pane));
    }

    fn rebuild_with(&mut self, group: Group) {
        let users = self.panes.ids_where(|pane| pane.groups.contains(&group));
        users.into_iter().for_each(|pane| self.rebuild(pane));
    }

    /// Records which widgets a pane names.
    pub fn enrol(&mut self, id: PaneId, widgets: Vec<WidgetId>) {
        let Some(pane) = self.panes.get_mut(id) else { return };
        let (old, new) = (std::mem::replace(&mut pane.widgets, widgets), &pane.widgets);
        let (gone, added) = super::plan::differing(&old, new);
        for &widget in &old[gone] {
            if let Some(slot) = self.widgets.slot_mut(widget)
                && let Some(at) = slot.panes.iter().position(|&pane| pane == id)
            {
                slot.panes.remove(at);
            }
        }
        for &widget in &new[added] {
            self.widgets.slot_mut(widget).into_iter().for_each(|slot| slot.panes.push(id));
        }
    }

    /// Drops the panes whose [`Content`](crate::Content) is gone, with their inline widgets and so on down.
    pub fn sweep(&mut self) {
        loop {
            let dropped = self.panes.ids_where(super::Pane::is_dropped);
            if dropped.is_empty() {
                return;
            }
            for id in dropped {
                self.enrol(id, Vec::new());
                self.panes.remove(id).into_iter().for_each(|pane| self.discard(pane.definition));
            }
        }
    }
}

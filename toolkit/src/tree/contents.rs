//! Widgets and panes together: a widget holds panes and a pane names widgets, so a change to one dates the other.

use super::{Definition, Facts, Item, Panes, Widgets};
use crate::base::PaneId;
use crate::{Cx, Error, Group, View, Widget, WidgetId};

/// Widgets that hold widgets call each other through the solver, so their depth is bounded.
pub(crate) const MAX_HOST_DEPTH: usize = 32;

/// With fewer widgets in a pane, measuring its owner takes too little time to be worth putting off.
const MANY_WIDGETS: usize = 200;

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
        let slot = self.widgets.slot_mut(id)?;
        let (mut widget, theme) = (slot.widget.take()?, slot.theme_over(&facts.surroundings.theme));
        let result = method(widget.as_mut(), Cx::writing(self, facts, id).themed(theme));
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

    /// Gives a pane another view. If the `busy` widget has a like one at its index there, that takes over its id, and
    /// so its focus. One that holds what the user is typing stays itself.
    pub fn replace_view(&mut self, id: PaneId, mut view: View, busy: [Option<WidgetId>; 2]) {
        let Some(pane) = self.panes.get_mut(id) else { return };
        let mut kept = Vec::new();
        for (index, &old) in
            pane.definition.owned.iter().enumerate().filter(|(_, old)| busy.contains(&Some(**old)))
        {
            let Some(slot) = self.widgets.slot_mut(old) else { continue };
            if let Some(widget) = view.hand_over(index, slot.type_name, old) {
                if !slot.widget.as_ref().is_some_and(|old| old.stays_shown()) {
                    slot.widget = Some(widget);
                }
                self.widgets.remeasure(old);
                kept.push(old);
            }
        }
        let mut old = std::mem::replace(&mut pane.definition, self.widgets.adopt(view));
        old.owned.retain(|id| !kept.contains(id));
        self.discard(old);
        self.rebuild(id);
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
        let was_solved = pane.least_width.take().is_some() || !pane.sizes.is_empty();
        pane.sizes.clear();
        pane.revision += 1;
        (pane.on_screen.viewport, pane.improvements.1) = (None, 0);
        if was_solved && pane.measure_may_wait && pane.widgets.len() >= MANY_WIDGETS {
            self.widgets.rearrange(pane.owner);
            self.panes.unmeasured.insert(id);
        } else if was_solved {
            self.widgets.remeasure(pane.owner);
        }
    }

    /// Has a pane's owner measured, if that was put off.
    pub fn catch_up(&mut self, id: PaneId) {
        if self.panes.unmeasured.remove(&id)
            && let Some(pane) = self.panes.get(id)
        {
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
                if let Some(pane) = self.panes.remove(id) {
                    pane.plain_backdrops.into_values().for_each(|id| self.remove(id));
                    self.discard(pane.definition);
                }
            }
        }
    }
}

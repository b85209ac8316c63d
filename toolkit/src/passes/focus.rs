//! The keyboard focus: Tab, and where the focus goes when the layout hides its widget.

use crate::popup::LayerKind;
use crate::tree::Tree;
use crate::{Event, Rect, WidgetId};

#[derive(Default)]
pub(crate) struct FocusState {
    pub current: Option<WidgetId>,
    /// Gets the focus as soon as it is on screen, unless the user acts first.
    pub wanted: Option<WidgetId>,
    /// Had the focus before a popup that has now closed.
    pub returning: Option<WidgetId>,
    /// A widget, or a rectangle of it, to scroll into view once it is placed.
    pub reveal: Option<(WidgetId, Option<Rect>)>,
    pub by_keyboard: bool,
    /// The last move by keyboard went backward.
    pub backward: bool,
    pub window_is_inactive: bool,
    /// The app is shown inside another, so Tab leaves it at the end and does not wrap.
    pub is_embedded: bool,
}

impl Tree {
    pub fn is_focusable(&self, id: WidgetId) -> bool {
        let widget = self.widgets.get(&id).and_then(|slot| slot.widget.as_ref());
        widget.is_some_and(|widget| widget.focusable()) && self.is_live(id)
    }

    pub fn set_focus(&mut self, new: Option<WidgetId>) {
        let old = std::mem::replace(&mut self.focus.current, new);
        if old != new {
            self.announce_focus(old, false);
            self.announce_focus(new, true);
        }
    }

    fn announce_focus(&mut self, id: Option<WidgetId>, focused: bool) {
        if let Some(id) = id {
            self.deliver(id, &Event::Focus(focused));
            self.repaint(id);
        }
    }

    pub fn set_window_active(&mut self, active: bool) {
        if self.focus.window_is_inactive == active {
            self.focus.window_is_inactive = !active;
            self.announce_focus(self.focus.current, active);
        }
    }

    pub fn set_focus_by_keyboard(&mut self, by_keyboard: bool) {
        if std::mem::replace(&mut self.focus.by_keyboard, by_keyboard) != by_keyboard {
            self.focus.current.inspect(|&id| self.repaint(id));
        }
    }

    pub fn request_focus(&mut self, id: WidgetId) {
        self.make_way_for(id);
        self.focus.wanted = Some(id);
        self.dirty.place = true;
    }

    /// Notes that the user has turned to a widget, and so to those that hold it.
    pub fn note_use(&mut self, id: Option<WidgetId>) {
        let path: Vec<WidgetId> = id.into_iter().flat_map(|id| self.ancestry(id)).collect();
        self.used.extend(path);
    }

    fn focus_and_reveal(&mut self, id: Option<WidgetId>) {
        if self.focus.current != id {
            self.focus.reveal = id.map(|id| (id, None));
            self.dirty.place = true;
            self.set_focus(id);
        }
    }

    /// The stops of Tab in one layer, in the order that they are on screen.
    fn tab_order(&self, layer: usize) -> Vec<WidgetId> {
        let in_layer = |id: WidgetId| self.place(id).is_some_and(|place| place.layer == layer);
        self.placed.iter().copied().filter(|&id| in_layer(id) && self.is_focusable(id)).collect()
    }

    pub fn move_focus(&mut self, forward: bool) -> bool {
        let top = self.top_layer();
        let mut order = self.tab_order(top);
        if !forward {
            order.reverse();
        }
        let next = order.iter().position(|&id| Some(id) == self.focus.current).map_or(0, |index| index + 1);
        self.focus.backward = !forward;
        let wraps = !self.focus.is_embedded || top > 0;
        let target = order.get(next).or(order.first().filter(|_| wraps)).copied();
        self.set_focus_by_keyboard(true);
        self.focus_and_reveal(target);
        self.note_use(target);
        target.is_some()
    }

    /// Runs after widgets were placed anew. `before` is the order that they had.
    pub fn settle_focus(&mut self, before: &[WidgetId]) {
        if let Some(id) = self.focus.returning.take().filter(|&id| self.is_focusable(id)) {
            self.set_focus(Some(id));
        }
        for index in 0..self.layers.len() {
            let Some(layer) = self.layers.get_mut(index) else { break };
            if std::mem::take(&mut layer.is_new) && layer.kind != LayerKind::Passive {
                let is_modal = layer.kind == LayerKind::Modal;
                let first = self.tab_order(index).first().copied();
                if first.is_some() || is_modal {
                    self.focus_and_reveal(first);
                }
            }
        }
        if let Some(wanted) = self.focus.wanted.and_then(|id| self.first_focusable_in(id)) {
            self.focus.wanted = None;
            self.focus_and_reveal(Some(wanted));
        }
        if let Some(lost) = self.focus.current.filter(|&id| !self.is_focusable(id)) {
            self.focus.wanted.get_or_insert(lost);
            self.set_focus(self.heir_of(lost, before));
        }
    }

    fn first_focusable_in(&self, holder: WidgetId) -> Option<WidgetId> {
        let from_holder = self.placed.iter().copied().skip_while(|&id| id != holder);
        let mut inside = from_holder.take_while(|&id| self.ancestry(id).any(|outer| outer == holder));
        inside.find(|&id| self.is_focusable(id))
    }

    /// The overflow button that now holds a widget, or else its nearest neighbour in the old order.
    fn heir_of(&self, lost: WidgetId, before: &[WidgetId]) -> Option<WidgetId> {
        let order = self.tab_order(self.top_layer());
        let holder = order.iter().find(|&&id| self.overflowed(id).contains(&lost));
        let (earlier, later) = before.split_at(before.iter().position(|&id| id == lost).unwrap_or(0));
        let neighbour = || later.iter().chain(earlier.iter().rev()).find(|id| order.contains(id));
        holder.or_else(neighbour).or(order.first()).copied()
    }

    /// Asks the widgets that hold one to scroll it into view, from the innermost out.
    pub fn reveal(&mut self, id: WidgetId, part: Option<Rect>) {
        for holder in self.ancestry(id).skip(1).collect::<Vec<_>>() {
            let Some(place) = self.place(id) else { return };
            let rect = part.map_or(place.rect, |part| part + place.rect.origin().to_vec2());
            // What is gliding is revealed where it will come to rest.
            let inside = self.ancestry(id).take_while(|&inner| inner != holder);
            let glides = inside.filter_map(|inner| self.widgets.get(&inner)?.glide);
            let rect = glides.fold(rect, |rect, glide| rect - glide.offset * glide.remaining(self.now));
            if self.deliver(holder, &Event::Reveal(rect)) {
                self.place_layers();
            }
        }
    }
}

//! The event pass: finds the widget that input is meant for.

use std::time::Duration;

use crate::popup::LayerKind;
use crate::tree::Tree;
use crate::widgets::ScrollArea;
use crate::{Affine, CursorIcon, Event, Key, KeyPress, Point, Pointer, WidgetId};

const DOUBLE_CLICK_TIME: Duration = Duration::from_millis(400);
const DOUBLE_CLICK_DISTANCE: f64 = 4.0;

#[derive(Default)]
pub(crate) struct PointerState {
    pub position: Option<Point>,
    /// The widget under the pointer, then those that hold it.
    pub hovered: Vec<WidgetId>,
    pub pressed: Option<WidgetId>,
    pub last_press: Option<(Duration, Pointer)>,
}

impl Tree {
    /// Takes an event in window coordinates, and says whether a widget handled it.
    pub fn dispatch(&mut self, event: Event) -> bool {
        if self.silence_tooltip(&event) {
            return true;
        }
        match event {
            Event::PointerDown(pointer) if pointer.position.is_finite() => self.press(pointer),
            Event::PointerUp(pointer) if pointer.position.is_finite() => self.release(pointer),
            Event::PointerMove(pointer) if pointer.position.is_finite() => {
                self.point_at(Some(pointer.position));
                match self.pointer.pressed {
                    Some(pressed) => self.deliver(pressed, &event),
                    None => self.bubble(self.pointer.hovered.first().copied(), &event).is_some(),
                }
            }
            Event::PointerLeave => {
                self.point_at(None);
                true
            }
            Event::Wheel { position, delta } if position.is_finite() && delta.is_finite() => {
                let target = self.widget_at(position);
                self.note_use(target.filter(|&id| self.is_live(id)));
                self.bubble(target, &event).is_some()
            }
            Event::Key(_) | Event::Text(_) | Event::Preedit { .. } => {
                self.focus.wanted = None;
                if matches!(event, Event::Key(press) if !matches!(press.key, Key::Char(_))) {
                    self.set_focus_by_keyboard(true);
                }
                self.bubble(self.key_target(), &event).is_some()
            }
            Event::Request(request) => self.access_action(request),
            Event::Focus(active) => {
                self.set_window_active(active);
                true
            }
            _ => false,
        }
    }

    /// Gives one widget an event in window coordinates, and says whether it handled it.
    pub fn deliver(&mut self, id: WidgetId, event: &Event) -> bool {
        let origin = self.place(id).map_or(Point::ZERO, |place| place.rect.origin());
        let event = event.transformed(Affine::translate(-origin.to_vec2()));
        let handled = self.call(id, |widget, mut cx| widget.event(&event, &mut cx)) == Some(true);
        if handled {
            self.repaint(id);
        }
        handled
    }

    /// Offers an event to a widget and then to those that hold it. Returns the one that handled it.
    pub fn bubble(&mut self, target: Option<WidgetId>, event: &Event) -> Option<WidgetId> {
        let chain: Vec<WidgetId> = self.ancestry(target?).filter(|&id| self.is_live(id)).collect();
        chain.into_iter().find(|&id| self.deliver(id, event))
    }

    /// Whether a widget is on screen, enabled, and not behind a modal popup.
    pub fn is_live(&self, id: WidgetId) -> bool {
        self.place(id).is_some_and(|place| place.enabled && place.layer >= self.lowest_live_layer())
    }

    /// The topmost widget at a point that the pointer can reach.
    pub fn widget_at(&self, point: Point) -> Option<WidgetId> {
        let lowest = self.lowest_live_layer();
        self.placed.iter().rev().copied().find(|&id| {
            self.place(id).is_some_and(|place| {
                place.rect.contains(point)
                    && place.clip.contains(point)
                    && place.layer >= lowest
                    && self.layers.get(place.layer).is_some_and(|layer| layer.kind != LayerKind::Passive)
            })
        })
    }

    /// Moves the pointer, and tells the widgets that it enters and leaves.
    pub fn point_at(&mut self, position: Option<Point>) {
        self.pointer.position = position;
        let mut hovered: Vec<WidgetId> = match position.and_then(|position| self.widget_at(position)) {
            Some(id) => self.ancestry(id).filter(|&id| self.is_live(id)).collect(),
            None => Vec::new(),
        };
        if let Some(pressed) = self.pointer.pressed {
            hovered.retain(|&id| self.ancestry(pressed).any(|holder| holder == id));
        }
        let before = std::mem::replace(&mut self.pointer.hovered, hovered.clone());
        let left = before.iter().filter(|id| !hovered.contains(id)).map(|&id| (id, Event::PointerLeave));
        let entered = hovered.iter().filter(|id| !before.contains(id)).map(|&id| (id, Event::PointerEnter));
        for (id, event) in left.chain(entered) {
            self.deliver(id, &event);
            self.repaint(id);
        }
    }

    fn press(&mut self, mut pointer: Pointer) -> bool {
        self.pointer.pressed.take().inspect(|&id| self.repaint(id));
        self.point_at(Some(pointer.position));
        self.focus.wanted = None;
        let target = self.widget_at(pointer.position);
        if self.close_popups_above(target) {
            return true;
        }
        pointer.clicks = match self.pointer.last_press {
            Some((time, last))
                if self.now - time <= DOUBLE_CLICK_TIME
                    && last.secondary == pointer.secondary
                    && last.position.distance(pointer.position) <= DOUBLE_CLICK_DISTANCE =>
            {
                last.clicks.saturating_add(1)
            }
            _ => 1,
        };
        self.pointer.last_press = Some((self.now, pointer));

        let Some(target) = target.filter(|&id| self.is_live(id)) else { return false };
        self.note_use(Some(target));
        let focusable = self.ancestry(target).find(|&id| self.is_focusable(id));
        self.set_focus_by_keyboard(false);
        if focusable.is_some() {
            self.set_focus(focusable);
        }
        let handler = self.bubble(Some(target), &Event::PointerDown(pointer));
        let pressed = handler.or(focusable).unwrap_or(target);
        self.pointer.pressed = Some(pressed).filter(|_| handler.is_some() || !pointer.secondary);
        self.repaint(pressed);
        handler.is_some()
    }

    /// Closes the menus that a press was outside of, and says whether there were any.
    fn close_popups_above(&mut self, target: Option<WidgetId>) -> bool {
        let hit = target.and_then(|id| self.place(id)).map_or(self.lowest_live_layer(), |place| place.layer);
        let above = self.layers.iter().skip(hit + 1).filter(|layer| layer.kind == LayerKind::Transient);
        let above: Vec<WidgetId> = above.map(|layer| layer.root).collect();
        for &root in above.iter().rev() {
            self.close_popup(root);
        }
        !above.is_empty()
    }

    fn release(&mut self, pointer: Pointer) -> bool {
        self.point_at(Some(pointer.position));
        let Some(pressed) = self.pointer.pressed else { return false };
        let clicks = self.pointer.last_press.map_or(1, |(_, press)| press.clicks);
        let mut handled = self.deliver(pressed, &Event::PointerUp(Pointer { clicks, ..pointer }));
        self.pointer.pressed = None;
        if !pointer.secondary && self.pointer.hovered.contains(&pressed) {
            handled |= self.deliver(pressed, &Event::Click);
        }
        self.repaint(pressed);
        self.point_at(Some(pointer.position));
        handled
    }

    /// The focused widget or else, so that keys still scroll, the top layer's first scroll area.
    fn key_target(&self) -> Option<WidgetId> {
        self.focus.current.or_else(|| {
            let root = self.layers.get(self.top_layer())?.root;
            let mut inside = self.placed.iter().copied().skip_while(|&id| id != root).skip(1);
            let area = inside.find(|&id| self.get::<ScrollArea>(id).is_some());
            area.filter(|&id| self.ancestry(id).last() == Some(root)).or(Some(root))
        })
    }

    /// Turns Enter and Space into a click on the focused widget.
    pub fn activate(&mut self, press: KeyPress) -> bool {
        matches!(press.key, Key::Enter | Key::Char(' '))
            && press.is_plain()
            && self.focus.current.is_some_and(|id| self.deliver(id, &Event::Click))
    }

    /// What a key does that neither a widget nor a shortcut wanted.
    pub fn navigate(&mut self, press: KeyPress) -> bool {
        let top = self.layers.get(self.top_layer()).map(|layer| (layer.kind, layer.root));
        match (press.key, top) {
            _ if !press.is_plain() => false,
            (Key::Tab, _) => self.move_focus(!press.shift),
            (Key::Up | Key::Down, Some((LayerKind::Transient, _))) => self.move_focus(press.key == Key::Down),
            (Key::Escape, Some((LayerKind::Transient | LayerKind::Modal, root))) => {
                self.close_popup(root);
                true
            }
            _ => false,
        }
    }

    pub fn cursor(&self) -> CursorIcon {
        let id = self.pointer.pressed.or(self.pointer.hovered.first().copied());
        let widget = id.and_then(|id| self.widgets.get(&id)?.widget.as_ref());
        widget.map_or(CursorIcon::Default, |widget| widget.cursor())
    }
}

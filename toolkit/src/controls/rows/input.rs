//! What the pointer, the keys and assistive technology do to rows.

use accesskit::Action;

use super::Rows;
use crate::{Cx, Event, Key, KeyPress, Point, Pointer};

/// What the user did to a row, with its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pick {
    /// The user moved the selection to this row. Where several can be selected, the user changed the selection here.
    Selected(usize),
    /// The user clicked this row, twice in a table, or pressed Enter or Space on it.
    Activated(usize),
    /// The user asked for this row's menu, by the secondary button, a long press or Shift+F10. See
    /// [`Popup::at_pointer`](crate::Popup::at_pointer).
    Menu(usize),
}

impl<R> Rows<R> {
    /// `None` if the event was not handled. An action's part must be the index of a row.
    pub fn event(&mut self, event: &Event, cx: &mut Cx) -> Option<Vec<Pick>> {
        if matches!(event, Event::PointerDown(_)) {
            self.pressed = Some(None);
        }
        if self.scroller.event(event, cx) {
            return Some(Vec::new());
        }
        let picks = match *event {
            Event::PointerMove(pointer) => return self.point(Some(pointer.position), cx),
            Event::PointerLeave => return self.point(None, cx),
            Event::Key(press) if !self.is_selectable => (press.is_plain()
                && self.scroller.key(press.key, 2.0 * cx.theme().line_height()))
            .then(Vec::new)?,
            // The press has given the focus to a control in a row, which must get the click too.
            Event::PointerDown(_) | Event::Key(_) if cx.is_focus_inside() => return None,
            _ if !self.is_selectable => return None,
            Event::PointerDown(pointer) => self.press(pointer),
            Event::Key(press) => self.key(press)?,
            Event::Click => self.activate(None)?,
            Event::Action { part, action: Action::Click, .. } => self.activate(Some(part?))?,
            _ => return None,
        };
        cx.rearrange();
        Some(picks)
    }

    fn point(&mut self, pointer: Option<Point>, cx: &mut Cx) -> Option<Vec<Pick>> {
        let before = std::mem::replace(&mut self.pointer, pointer);
        let [before, now] = [before, pointer].map(|point| self.row_at(point?));
        if before != now && self.is_selectable {
            cx.repaint();
        }
        None
    }

    /// Has the press that has begun activate nothing.
    pub fn spend_press(&mut self) {
        self.pressed = Some(None);
    }

    pub fn pick(&mut self, index: usize, ctrl: bool, shift: bool) -> Vec<Pick> {
        self.follow = Some(index);
        Vec::from_iter(self.selection.pick(index, ctrl, shift).then_some(Pick::Selected(index)))
    }

    fn press(&mut self, pointer: Pointer) -> Vec<Pick> {
        let Some(index) = self.row_at(pointer.position) else { return Vec::new() };
        if pointer.secondary {
            // A menu is for all that is selected, if it is asked for on one of those.
            let picks =
                if self.selection.contains(index) { Vec::new() } else { self.pick(index, false, false) };
            return picks.into_iter().chain([Pick::Menu(index)]).collect();
        }
        let only_selects = self.selection.allows_several() && (pointer.ctrl || pointer.shift);
        self.pressed =
            Some((!only_selects && pointer.clicks.is_multiple_of(self.clicks_to_activate)).then_some(index));
        self.pick(index, pointer.ctrl, pointer.shift)
    }

    fn activate(&mut self, index: Option<usize>) -> Option<Vec<Pick>> {
        let pressed = self.pressed.take();
        let row = index.or(pressed.unwrap_or(self.selection.cursor)).filter(|&row| row < self.len())?;
        let picks = if self.selection.contains(row) { Vec::new() } else { self.pick(row, false, false) };
        self.follow = Some(row);
        Some(picks.into_iter().chain([Pick::Activated(row)]).collect())
    }

    fn key(&mut self, KeyPress { key, ctrl, shift, alt, meta, .. }: KeyPress) -> Option<Vec<Pick>> {
        self.pressed = None;
        let (last, cursor) = (self.len().checked_sub(1)?, self.selection.cursor);
        if alt || meta || (ctrl && !self.selection.allows_several()) {
            return None;
        }
        let page = (self.scroller.view.height() / self.estimate.0) as usize;
        let step = if matches!(key, Key::PageUp | Key::PageDown) { page.max(1) } else { 1 };
        let target = match key {
            Key::F(10) if shift => return Some(vec![Pick::Menu(cursor?)]),
            Key::Char(' ') if ctrl => return Some(self.pick(cursor?, true, false)),
            Key::Char('a') if ctrl => {
                self.selection.set(0..=last);
                return Some(vec![Pick::Selected(*self.selection.cursor.insert(cursor.unwrap_or(0)))]);
            }
            Key::Home => 0,
            Key::End => last,
            Key::Up | Key::PageUp => cursor.map_or(0, |index| index.saturating_sub(step)),
            Key::Down | Key::PageDown => cursor.map_or(0, |index| index.saturating_add(step).min(last)),
            _ => return None,
        };
        if ctrl && !shift {
            (self.selection.cursor, self.follow) = (Some(target), Some(target));
            return Some(Vec::new());
        }
        Some(self.pick(target, ctrl, shift))
    }
}

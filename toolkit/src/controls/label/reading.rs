//! Selecting a label's text, and following its links.

use std::ops::Range;

use accesskit::{Action, Node};
use unicode_segmentation::UnicodeSegmentation;

use super::Label;
use crate::{Access, CursorIcon, Cx, Event, Key, KeyPress, Painter, Point, Pointer, Role, Text};

#[derive(Clone, Debug, Default)]
pub(super) struct Reading {
    pub is_selectable: bool,
    /// The byte offsets where the selection began and where it ends.
    anchor: usize,
    caret: usize,
    /// The link that a click follows: the one that was pressed, or that Tab came to.
    link: Option<usize>,
    is_on_link: bool,
}

fn link_at(text: &mut Text, cx: &Cx, point: Point) -> Option<usize> {
    let links: Vec<_> = text.links().map(|(range, _)| range).collect();
    links
        .into_iter()
        .position(|range| text.range_rects(cx, cx.bounds(), range).iter().any(|rect| rect.contains(point)))
}

impl Reading {
    pub fn reset(&mut self) {
        *self = Self { is_selectable: self.is_selectable, ..Self::default() };
    }

    fn selection(&self) -> Range<usize> {
        self.anchor.min(self.caret)..self.anchor.max(self.caret)
    }

    pub fn cursor(&self) -> CursorIcon {
        match (self.is_on_link, self.is_selectable) {
            (true, _) => CursorIcon::Pointer,
            (false, true) => CursorIcon::Text,
            (false, false) => CursorIcon::Default,
        }
    }

    pub fn paint_behind(&self, text: &mut Text, painter: &mut Painter) {
        if !painter.is_focused() {
            return;
        }
        let bounds = painter.bounds();
        for rect in text.range_rects(painter, bounds, self.selection()) {
            painter.panel(rect, 0.0, painter.theme().accent.with_alpha(0.3));
        }
        let link = self.link.and_then(|index| text.links().nth(index)).map(|(range, _)| range);
        for rect in link.map_or(vec![bounds], |range| text.range_rects(painter, bounds, range)) {
            painter.focus_ring(rect.inset(3.0), 5.0);
        }
    }

    pub fn describe(text: &mut Text, access: &mut Access) {
        let links: Vec<_> = text.links().map(|(range, target)| (range, target.to_owned())).collect();
        for (index, (range, target)) in links.into_iter().enumerate() {
            let (mut node, bounds) = (Node::new(Role::Link), access.cx().bounds());
            node.set_label(&text.as_str()[range.clone()]);
            node.set_url(target);
            node.add_action(Action::Click);
            let first_line = text.range_rects(access.cx(), bounds, range).first().copied();
            access.part(index, first_line.unwrap_or_default(), node);
        }
    }

    pub fn event(&mut self, text: &mut Text, event: &Event, cx: &mut Cx) -> bool {
        match *event {
            Event::PointerDown(pointer) if !pointer.secondary => self.press(text, pointer, cx),
            Event::PointerMove(pointer) if cx.is_pressed() && self.is_selectable => {
                self.caret = text.offset_at(cx, cx.bounds(), pointer.position);
                self.link = self.link.filter(|_| self.selection().is_empty());
            }
            Event::PointerMove(pointer) => {
                self.is_on_link = link_at(text, cx, pointer.position).is_some();
                return false;
            }
            Event::Focus(true) if cx.is_focus_visible() => {
                let last = text.links().count().checked_sub(1);
                self.link = last.map(|last| if cx.focus_went_backward() { last } else { 0 });
            }
            Event::Key(press) => return self.key(text, press, cx).is_some(),
            Event::Click => return follow(text, self.link, cx),
            Event::Action { part, action: Action::Click, .. } => return follow(text, part, cx),
            _ => return false,
        }
        true
    }

    fn press(&mut self, text: &mut Text, pointer: Pointer, cx: &Cx) {
        self.link = link_at(text, cx, pointer.position).filter(|_| pointer.clicks == 1);
        if self.is_selectable {
            let at = text.offset_at(cx, cx.bounds(), pointer.position);
            let words = text.as_str().split_word_bound_indices().take_while(|&(start, _)| start <= at);
            (self.anchor, self.caret) = match pointer.clicks {
                1 => (if pointer.shift { self.anchor } else { at }, at),
                2 => words.last().map_or((at, at), |(start, word)| (start, start + word.len())),
                _ => (0, text.as_str().len()),
            };
        }
    }

    fn key(&mut self, text: &Text, press: KeyPress, cx: &Cx) -> Option<()> {
        let string = text.as_str();
        match press.key {
            Key::Tab if press.is_plain() => {
                let next = if press.shift { self.link?.checked_sub(1)? } else { self.link? + 1 };
                self.link = Some(text.links().nth(next).map(|_| next)?);
            }
            _ if !self.is_selectable || press.alt => return None,
            Key::Char('a') if press.ctrl => (self.anchor, self.caret) = (0, string.len()),
            Key::Char('c') if press.ctrl && !self.selection().is_empty() => {
                cx.platform().set_clipboard(&string[self.selection()])
            }
            Key::Left | Key::Right if press.shift => match (press.key == Key::Right) != cx.is_right_to_left()
            {
                true => self.caret += string[self.caret..].graphemes(true).next()?.len(),
                false => self.caret -= string[..self.caret].graphemes(true).next_back()?.len(),
            },
            Key::Home if press.shift => self.caret = 0,
            Key::End if press.shift => self.caret = string.len(),
            _ => return None,
        }
        Some(())
    }
}

fn follow(text: &Text, link: Option<usize>, cx: &mut Cx) -> bool {
    link.and_then(|index| text.links().nth(index))
        .inspect(|(_, target)| cx.emit::<Label>(target.to_string()))
        .is_some()
}

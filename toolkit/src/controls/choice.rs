//! One of several options, as radio groups, tabs and dropdowns offer it.

use std::cell::Cell;
use std::rc::Rc;

use accesskit::{Action, Toggled};

use super::caption::{Caption, paint_mark};
use crate::kurbo::Circle;
use crate::{
    Access, CursorIcon, Cx, Emits, Event, Icon, Key, KeyPress, Measure, Painter, Rect, Role, Size, Text,
    View, Widget,
};

const PADDING: f64 = 14.0;
const LEAST_PADDING: f64 = 8.0;
/// An entry of a list keeps this many times the font size of its text.
const SHORTEST_CUT: f64 = 4.0;

/// The options and which is selected. Clones share the selection.
#[derive(Clone, Debug, Default)]
pub(super) struct Choice {
    options: Rc<[String]>,
    selected: Rc<Cell<Option<usize>>>,
}

impl Choice {
    pub fn new(options: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self { options: options.into_iter().map(Into::into).collect(), selected: Rc::default() }
    }

    /// Takes other options, keeps the selected index if there still is one, and says whether they differ.
    pub fn set_options(&mut self, options: impl IntoIterator<Item = impl Into<String>>) -> bool {
        let old = std::mem::replace(&mut self.options, Self::new(options).options);
        self.set_selected(self.selected());
        old != self.options
    }

    pub fn options(&self) -> &[String] {
        &self.options
    }

    pub fn selected(&self) -> Option<usize> {
        self.selected.get()
    }

    pub fn set_selected(&self, index: Option<usize>) {
        self.selected.set(index.filter(|&index| index < self.options.len()));
    }

    /// Selects an option for the user, and emits its index as a `W` if that is a change.
    pub fn choose<W: Emits<Output = usize>>(&self, index: usize, cx: &mut Cx) {
        if index < self.options.len() && self.selected.replace(Some(index)) != Some(index) {
            cx.emit::<W>(index);
            cx.rearrange();
        }
    }

    /// The option that Home, End or a first letter leads to.
    pub fn jump(&self, from: Option<usize>, key: Key) -> Option<usize> {
        let last = self.options.len().checked_sub(1)?;
        match key {
            Key::Home => Some(0),
            Key::End => Some(last),
            Key::Char(letter) if letter != ' ' => {
                let start = from.map_or(0, |index| index + 1);
                let mut order = (0..=last).map(|step| (start + step) % (last + 1));
                order.find(|&index| self.options[index].to_lowercase().starts_with(letter))
            }
            _ => None,
        }
    }

    /// A widget for each option.
    pub fn items(&self, look: Look) -> Vec<View> {
        let item = |(index, option): (usize, &String)| {
            let (text, trailing) = match look {
                Look::Radio { trailing } => (Text::new(option).wrapping(), trailing),
                Look::Tab => (Text::new(option).centered(), 0.0),
                Look::Entry => (Text::new(option), 0.0),
            };
            Item { choice: self.clone(), index, look, caption: Caption { text, trailing }, is_new: true }
                .into()
        };
        self.options.iter().enumerate().map(item).collect()
    }
}

/// The index of the item that an event reports as chosen.
pub(super) fn chosen(event: &Event) -> Option<usize> {
    let Event::Output(output) = event else { return None };
    output.get::<Item>().copied()
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Look {
    /// With this much blank after its text.
    Radio {
        trailing: f64,
    },
    Tab,
    /// In the popup of a dropdown.
    Entry,
}

/// One option. Of radio buttons and tabs only the selected one is a stop of Tab, and the focus follows it.
struct Item {
    choice: Choice,
    index: usize,
    look: Look,
    caption: Caption,
    is_new: bool,
}

fn radio_size(cx: &Cx) -> Size {
    Size::new(cx.theme().icon_size(), cx.theme().icon_size())
}

impl Item {
    fn is_selected(&self) -> bool {
        self.choice.selected() == Some(self.index)
    }

    fn key(&self, press: KeyPress, cx: &mut Cx) -> bool {
        if self.look == Look::Entry {
            if press.key == Key::Tab {
                cx.dismiss();
                return true;
            }
            let target = self.choice.jump(Some(self.index), press.key);
            let target = target.and_then(|index| cx.siblings().get(index).copied());
            cx.show_focus();
            return target.inspect(|&id| cx.give_focus(id)).is_some();
        }
        let count = self.choice.options.len();
        let step = |forward: bool| (self.index + if forward { 1 } else { count - 1 }) % count;
        let target = match press.key {
            Key::Left | Key::Right => step((press.key == Key::Right) != cx.is_right_to_left()),
            Key::Up | Key::Down if self.look != Look::Tab && !cx.is_in_menu() => step(press.key == Key::Down),
            Key::Home => 0,
            Key::End => count - 1,
            _ => return false,
        };
        cx.show_focus();
        cx.emit::<Self>(target);
        true
    }

    fn paint_radio(&mut self, painter: &mut Painter) {
        let size = radio_size(painter);
        let mark = self.caption.paint(painter, size, size.width / 2.0);
        paint_mark(painter, mark, size.width / 2.0, self.is_selected());
        if self.is_selected() {
            painter.fill(Circle::new(mark.center(), 0.21 * size.width), painter.theme().on_accent);
        }
    }

    fn paint_tab(&mut self, painter: &mut Painter) {
        let (bounds, theme) = (painter.bounds(), painter.theme().clone());
        let face = Rect { y1: bounds.y1 - 4.0, ..bounds };
        painter.panel(face, theme.radius, painter.face(crate::Color::TRANSPARENT));
        painter.focus_ring(face, theme.radius);
        let ink = if self.is_selected() || painter.is_hovered() { theme.text } else { theme.muted };
        painter.text(&mut self.caption.text, face.inflate(-LEAST_PADDING, 0.0), ink);
        if self.is_selected() {
            let bar = Rect { y0: bounds.y1 - 3.0, ..bounds }.inflate(-LEAST_PADDING, 0.0);
            painter.panel(bar, 1.5, theme.accent);
        }
    }

    fn paint_entry(&mut self, painter: &mut Painter) {
        let (bounds, theme) = (painter.bounds(), painter.theme().clone());
        let face = if self.is_selected() { theme.selection() } else { theme.surface };
        painter.panel(bounds, theme.radius - 2.0, painter.face(face));
        painter.focus_ring(bounds, theme.radius - 2.0);
        let inner = bounds.inflate(-LEAST_PADDING, 0.0);
        let tick = Rect { x0: inner.x1 - theme.icon_size(), ..inner };
        painter.text(&mut self.caption.text, painter.mirror(Rect { x1: tick.x0, ..inner }), theme.text);
        if self.is_selected() {
            painter.icon(Icon::CHECK, painter.mirror(tick), theme.accent);
        }
    }
}

impl Emits for Item {
    type Output = usize;
}

impl Widget for Item {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let (text, height) = (self.caption.text.size(cx).width, cx.theme().control_height());
        match self.look {
            Look::Radio { .. } => self.caption.measure(cx, radio_size(cx)),
            Look::Tab => Measure::new((text + 2.0 * LEAST_PADDING, text + 2.0 * PADDING), height),
            Look::Entry => {
                let around = 3.0 * LEAST_PADDING + cx.theme().icon_size();
                let least = text.min(SHORTEST_CUT * cx.theme().font_size);
                Measure::new((around + least, around + text), height - 2.0).grow_x(1)
            }
        }
    }

    fn shape(&mut self, width: f64, cx: &mut Cx) -> Size {
        self.caption.shape(cx, radio_size(cx), width)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        let takes_focus = match self.look {
            Look::Entry => std::mem::take(&mut self.is_new) && self.is_selected(),
            _ => {
                let other = cx.focused().filter(|&id| id != cx.id());
                self.focusable() && other.is_some_and(|id| cx.siblings().contains(&id))
            }
        };
        if takes_focus {
            cx.focus();
        }
    }

    fn paint(&mut self, painter: &mut Painter) {
        match self.look {
            Look::Radio { .. } => self.paint_radio(painter),
            Look::Tab => self.paint_tab(painter),
            Look::Entry => self.paint_entry(painter),
        }
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(match self.look {
            Look::Radio { .. } => Role::RadioButton,
            Look::Tab => Role::Tab,
            Look::Entry => Role::ListBoxOption,
        });
        match self.look {
            Look::Radio { .. } => access.set_toggled(Toggled::from(self.is_selected())),
            _ => access.set_selected(self.is_selected()),
        }
        access.set_label(self.caption.text.as_str());
        access.set_position_in_set(self.index);
        access.add_action(Action::Click);
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        match *event {
            Event::Click => {
                cx.emit::<Self>(self.index);
                if self.look != Look::Entry {
                    cx.focus();
                }
                true
            }
            // Taking the press keeps it from a list or a scroll area around an item that cannot be focused.
            Event::PointerDown(pointer) => !pointer.secondary,
            Event::Key(press) => press.is_plain() && self.key(press, cx),
            _ => false,
        }
    }

    fn focusable(&self) -> bool {
        self.look == Look::Entry || self.choice.selected().unwrap_or(0) == self.index
    }

    fn cursor(&self) -> CursorIcon {
        CursorIcon::Pointer
    }
}

use accesskit::{Action, ActionData, HasPopup};
use orc_layout::Configure;

use super::choice::{Choice, Look, chosen};
use super::label::CONTROL_WEIGHT;
use crate::{
    Access, CursorIcon, Cx, Emits, Event, Icon, Key, KeyPress, Measure, Painter, Popup, Rect, Role, Text,
    Widget, column,
};

const PADDING: f64 = 10.0;
/// It keeps this many times the font size for its text, and prefers no more than the second.
const TEXT_WIDTHS: (f64, f64) = (4.0, 24.0);

/// Shows the selected one of some options, and opens a list of them. It emits the index that the user selects.
///
/// Enter, Space and Down open it. A letter goes to the next option that starts with it, open or closed.
#[derive(Debug)]
pub struct Dropdown {
    label: String,
    choice: Choice,
    texts: Vec<Text>,
    placeholder: Text,
    /// The open list shows options that it no longer has.
    list_is_stale: bool,
}

impl Dropdown {
    /// A dropdown with nothing selected. `label` names it to assistive technology, and is not shown.
    pub fn new(label: impl Into<String>, options: impl IntoIterator<Item = impl Into<String>>) -> Self {
        Self::of(label.into(), Choice::new(options))
    }

    pub(super) fn of(label: String, choice: Choice) -> Self {
        let texts = choice.options().iter().map(Text::new).collect();
        Self { label, choice, texts, placeholder: Text::new(""), list_is_stale: false }
    }

    /// Shows a hint while nothing is selected.
    #[must_use]
    pub fn placeholder(self, hint: impl Into<String>) -> Self {
        Self { placeholder: Text::new(hint), ..self }
    }

    /// Starts with this option selected.
    #[must_use]
    pub fn with_selected(mut self, index: usize) -> Self {
        self.set_selected(index);
        self
    }

    /// The selected option.
    pub fn selected(&self) -> Option<usize> {
        self.choice.selected()
    }

    /// Selects an option, or none, and emits nothing.
    pub fn set_selected(&mut self, index: impl Into<Option<usize>>) {
        self.choice.set_selected(index.into());
    }

    /// Changes the options. The selected index stays if there is still such an option.
    pub fn set_options(&mut self, options: impl IntoIterator<Item = impl Into<String>>) {
        if self.choice.set_options(options) {
            self.texts = self.choice.options().iter().map(Text::new).collect();
            self.list_is_stale = true;
        }
    }

    fn open(&mut self, cx: &mut Cx) {
        self.list_is_stale = false;
        if !self.texts.is_empty() {
            cx.open_popup(Popup::new(column(self.choice.items(Look::Entry)).padding(4)).role(Role::ListBox));
        }
    }

    fn key(&mut self, press: KeyPress, cx: &mut Cx) -> bool {
        // In a menu, Down goes on to the next item.
        if press.key == Key::Down && !press.ctrl && !cx.is_in_menu() {
            self.open(cx);
            return true;
        }
        let target = self.choice.jump(self.selected(), press.key).filter(|_| press.is_plain());
        target.inspect(|&index| self.choice.choose::<Self>(index, cx)).is_some()
    }
}

impl Emits for Dropdown {
    type Output = usize;
}

impl Widget for Dropdown {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        // The widest option counts, so that selecting another moves nothing.
        let texts = self.texts.iter_mut().chain([&mut self.placeholder]);
        let widest = texts.map(|text| text.size(cx).width).fold(0.0, f64::max);
        let (theme, baseline) = (cx.theme(), Text::new("x").baseline(cx));
        let width = |most: f64| widest.min(most * theme.font_size) + 2.5 * PADDING + theme.icon_size();
        let height = theme.control_height();
        Measure::new((width(TEXT_WIDTHS.0), width(TEXT_WIDTHS.1)), (height, height))
            .baseline((height - theme.line_height()) / 2.0 + baseline)
            .weight(CONTROL_WEIGHT)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        if std::mem::take(&mut self.list_is_stale) {
            cx.close_popup();
        }
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, theme) = (painter.bounds(), painter.theme().clone());
        let is_open = painter.has_popup();
        painter.panel(bounds, theme.radius, painter.face(theme.surface));
        painter.border(bounds, theme.radius, 1.0, if is_open { theme.accent } else { theme.outline });
        painter.focus_ring(bounds, theme.radius);

        let inner = bounds.inflate(-PADDING, 0.0);
        let chevron = Rect { x0: inner.x1 - theme.icon_size(), ..inner };
        painter.icon(if is_open { Icon::UP } else { Icon::DOWN }, painter.mirror(chevron), theme.muted);
        let (text, ink) = match self.choice.selected().and_then(|index| self.texts.get_mut(index)) {
            Some(text) => (text, theme.text),
            None => (&mut self.placeholder, theme.muted),
        };
        painter.text(text, painter.mirror(Rect { x1: chevron.x0 - PADDING / 2.0, ..inner }), ink);
    }

    fn describe(&mut self, access: &mut Access) {
        let is_open = access.cx().has_popup();
        access.set_role(Role::ComboBox);
        access.set_label(self.label.as_str());
        match self.selected().and_then(|index| self.texts.get(index)) {
            Some(text) => access.set_value(text.as_str()),
            None => access.set_placeholder(self.placeholder.as_str()),
        }
        access.set_has_popup(HasPopup::Listbox);
        access.set_expanded(is_open);
        access.add_action(Action::Click);
        access.add_action(Action::SetValue);
        access.add_action(if is_open { Action::Collapse } else { Action::Expand });
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        match event {
            Event::Click if cx.has_popup() => cx.close_popup(),
            Event::Action { action: Action::Collapse, .. } => cx.close_popup(),
            Event::Click | Event::Action { action: Action::Expand, .. } => self.open(cx),
            Event::Action { action: Action::SetValue, data: Some(ActionData::Value(value)), .. } => {
                let index = self.choice.options().iter().position(|option| **option == **value);
                index.inspect(|&index| self.choice.choose::<Self>(index, cx));
            }
            Event::Key(press) => return self.key(*press, cx),
            event => {
                let Some(index) = chosen(event) else { return false };
                cx.close_popup();
                self.choice.choose::<Self>(index, cx);
            }
        }
        true
    }

    fn focusable(&self) -> bool {
        true
    }

    fn cursor(&self) -> CursorIcon {
        CursorIcon::Pointer
    }
}

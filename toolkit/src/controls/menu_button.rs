//! The button that opens a menu, and the one that holds what the layout hid.

use accesskit::{Action, HasPopup};

use super::{Button, MenuItem};
use crate::{Access, CursorIcon, Cx, Event, Handle, Icon, Key, Measure, Painter, Popup, Widget};

/// A button that opens a menu.
///
/// ```
/// use orc_toolkit::prelude::*;
///
/// App::new("Menu", (), |ui| {
///     let quit = ui.add(MenuItem::new("Quit"));
///     ui.on(quit, |_, ui, ()| ui.quit());
///     MenuButton::new(Button::new("File"), [quit])
/// });
/// ```
#[derive(Clone, Debug)]
pub struct MenuButton {
    button: Button,
    /// `None` stands for the widgets that the layout hid.
    items: Option<Vec<Handle<MenuItem>>>,
}

impl MenuButton {
    /// Looks like `button`, and opens a menu of these items.
    pub fn new(button: Button, items: impl IntoIterator<Item = Handle<MenuItem>>) -> Self {
        Self { button, items: Some(items.into_iter().collect()) }
    }

    /// The "more" button of a toolbar, to be placed with the option `overflow(true)`.
    ///
    /// Its menu holds exactly the optional siblings that the layout hid. They are the same widgets, with
    /// their state and their handlers.
    pub fn overflow(label: impl Into<String>) -> Self {
        Self { button: Button::new(label).icon_only(Icon::MORE).quiet(), items: None }
    }

    /// Changes the button's text.
    pub fn set_text(&mut self, text: impl Into<String>) {
        self.button.set_text(text);
    }

    fn open(&self, cx: &mut Cx) {
        let popup = match &self.items {
            Some(items) => Popup::menu(items.iter().copied()),
            None => Popup::spaced_menu(cx.overflowed(), 4.0),
        };
        cx.open_popup(popup);
    }
}

impl Widget for MenuButton {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        self.button.measure(cx)
    }

    fn paint(&mut self, painter: &mut Painter) {
        if painter.has_popup() {
            painter.panel(painter.bounds(), painter.theme().radius, painter.theme().control);
        }
        self.button.paint(painter);
    }

    fn describe(&mut self, access: &mut Access) {
        self.button.describe(access);
        let is_open = access.cx().has_popup();
        access.set_has_popup(HasPopup::Menu);
        access.set_expanded(is_open);
        access.add_action(if is_open { Action::Collapse } else { Action::Expand });
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        match event {
            Event::Click if cx.has_popup() => cx.close_popup(),
            Event::Click | Event::Action { action: Action::Expand, .. } => self.open(cx),
            Event::Key(press) if press.key == Key::Down && !cx.has_popup() && !cx.is_in_menu() => {
                self.open(cx)
            }
            Event::Action { action: Action::Collapse, .. } => cx.close_popup(),
            // A command ends the menu. A switch or a field in it does not.
            Event::Output(output) if output.get::<Button>().or(output.get::<MenuItem>()).is_some() => {
                cx.close_popup();
                return false;
            }
            _ => return false,
        }
        true
    }

    fn focusable(&self) -> bool {
        true
    }

    fn cursor(&self) -> CursorIcon {
        self.button.cursor()
    }
}

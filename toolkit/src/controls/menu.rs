//! Menus: their items, the button that opens one, and the button that holds what the layout hid.

use accesskit::{Action, HasPopup, Toggled};

use super::Button;
use crate::{
    Access, CursorIcon, Cx, Emits, Event, Handle, Icon, Key, KeyPress, Measure, Painter, Popup, Rect, Role,
    Text, Widget,
};

const PADDING: f64 = 10.0;
/// The room above an item that starts a section.
const DIVIDER: f64 = 9.0;

/// One entry of a menu. When it is chosen it emits `()` and closes the menu.
#[derive(Clone, Debug)]
pub struct MenuItem {
    text: Text,
    icon: Option<Icon>,
    shortcut: Text,
    checked: Option<bool>,
    starts_section: bool,
}

impl MenuItem {
    /// An item with this text.
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            text: Text::new(text),
            icon: None,
            shortcut: Text::new(""),
            checked: None,
            starts_section: false,
        }
    }

    /// Shows an icon before the text.
    #[must_use]
    pub fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }

    /// Shows the keys that do the same. [`Ui::shortcut`](crate::Ui::shortcut) makes them work.
    #[must_use]
    pub fn shortcut(self, keys: impl Into<KeyPress>) -> Self {
        Self { shortcut: Text::new(keys.into().to_string()), ..self }
    }

    /// Draws a line above it.
    #[must_use]
    pub fn starts_section(self) -> Self {
        Self { starts_section: true, ..self }
    }

    /// Makes it an item that can have a tick, and says whether it has.
    pub fn set_checked(&mut self, checked: bool) {
        self.checked = Some(checked);
    }

    /// Changes the text.
    pub fn set_text(&mut self, text: impl Into<String>) {
        self.text.set(text);
    }

    fn top(&self) -> f64 {
        if self.starts_section { DIVIDER } else { 0.0 }
    }

    /// The room that the shortcut takes at the end, with the gap before it.
    fn shortcut_room(&mut self, cx: &Cx) -> f64 {
        if self.shortcut.as_str().is_empty() { 0.0 } else { self.shortcut.size(cx).width + 2.0 * PADDING }
    }
}

/// All items leave room for an icon, so that their texts line up.
fn text_start(cx: &Cx) -> f64 {
    2.0 * PADDING + cx.theme().icon_size()
}

impl Emits for MenuItem {
    type Output = ();
}

impl Widget for MenuItem {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let (around, text) = (text_start(cx) + PADDING, self.text.size(cx).width);
        let least = around + text.min(6.0 * cx.theme().font_size);
        let height = cx.theme().control_height() - 2.0 + self.top();
        Measure::new((least, around + text + self.shortcut_room(cx)), (height, height)).grow_x(1)
    }

    fn paint(&mut self, painter: &mut Painter) {
        let theme = painter.theme().clone();
        let row = Rect { y0: self.top(), ..painter.bounds() };
        if self.starts_section {
            painter.fill(painter.snap(Rect::new(PADDING, 4.0, row.x1 - PADDING, 5.0)), theme.border);
        }
        if painter.is_hovered() || painter.is_focus_visible() {
            let face = if painter.is_pressed() { theme.selection() } else { theme.control };
            painter.panel(row, theme.radius - 2.0, face);
        }
        painter.focus_ring(row, theme.radius - 2.0);
        if let Some(icon) = self.checked.map_or(self.icon, |checked| checked.then_some(Icon::CHECK)) {
            let square = Rect { x0: PADDING, x1: PADDING + theme.icon_size(), ..row };
            painter.icon(icon, painter.mirror(square), theme.text);
        }
        let (start, end) = (text_start(painter), row.x1 - PADDING);
        // Short of room, the shortcut goes before the text is cut.
        if start + self.text.size(painter).width + self.shortcut_room(painter) <= end + 1.0 {
            let keys = Rect { x0: end - self.shortcut.size(painter).width, x1: end, ..row };
            painter.text(&mut self.shortcut, painter.mirror(keys), theme.muted);
        }
        painter.text(&mut self.text, painter.mirror(Rect { x0: start, x1: end, ..row }), theme.text);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(if self.checked.is_some() { Role::MenuItemCheckBox } else { Role::MenuItem });
        access.set_label(self.text.as_str());
        access.add_action(Action::Click);
        if let Some(checked) = self.checked {
            access.set_toggled(Toggled::from(checked));
        }
        if !self.shortcut.as_str().is_empty() {
            access.set_keyboard_shortcut(self.shortcut.as_str());
        }
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        choose_on_click::<Self>(event, cx)
    }

    fn focusable(&self) -> bool {
        true
    }
}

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

/// What an entry of a menu does with `event`: a click emits, and closes the menu.
pub(crate) fn choose_on_click<W: Emits<Output = ()>>(event: &Event, cx: &mut Cx) -> bool {
    let is_click = matches!(event, Event::Click);
    if is_click {
        cx.emit::<W>(());
        cx.dismiss();
    }
    is_click
}

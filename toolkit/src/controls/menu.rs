//! The items of menus.

use std::time::Duration;

use accesskit::{Action, HasPopup, Toggled};

use crate::{
    Access, Color, Cx, Emits, Event, Handle, Icon, Key, KeyPress, Measure, Painter, Popup, Rect, Role, Text,
    Widget, WidgetId,
};

const PADDING: f64 = 10.0;
/// The room above an item that starts a section.
const DIVIDER: f64 = 9.0;
/// How long the pointer rests on an item before a submenu opens or closes, so that it can cross others on its way.
const DWELL: Duration = Duration::from_millis(250);

/// One entry of a menu. When it is chosen it emits `()` and closes the menu.
#[derive(Clone, Debug)]
pub struct MenuItem {
    text: Text,
    icon: Option<Icon>,
    shortcut: Text,
    keys: Option<KeyPress>,
    checked: Option<bool>,
    toggles: bool,
    submenu: Vec<WidgetId>,
    starts_section: bool,
}

impl MenuItem {
    /// An item with this text.
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            text: Text::new(text),
            icon: None,
            shortcut: Text::new(""),
            keys: None,
            checked: None,
            toggles: false,
            submenu: Vec::new(),
            starts_section: false,
        }
    }

    /// Shows an icon before the text.
    #[must_use]
    pub fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }

    /// Shows the keys that do the same. In a [`MenuBar`](super::MenuBar) they work by themselves, and elsewhere
    /// [`Ui::shortcut`](crate::Ui::shortcut) makes them work.
    #[must_use]
    pub fn shortcut(self, keys: impl Into<KeyPress>) -> Self {
        let keys = keys.into();
        Self { shortcut: Text::new(keys.to_string()), keys: Some(keys), ..self }
    }

    /// Makes it open a menu of these items, and emit nothing itself.
    #[must_use]
    pub fn submenu(self, items: impl IntoIterator<Item = Handle<MenuItem>>) -> Self {
        Self { submenu: items.into_iter().map(Into::into).collect(), ..self }
    }

    /// Gives it a tick that goes on and off each time that it is chosen.
    #[must_use]
    pub fn checkable(self, checked: bool) -> Self {
        Self { checked: Some(checked), toggles: true, ..self }
    }

    /// Whether it has a tick.
    pub fn is_checked(&self) -> bool {
        self.checked == Some(true)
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

    fn open(&self, cx: &mut Cx) {
        if !cx.has_popup() {
            cx.close_menus_above();
            let menu = Popup::menu(self.submenu.iter().copied()).label(self.text.as_str());
            cx.open_popup(if cx.is_compact() { menu } else { menu.sideways() });
        }
    }

    fn submenu_event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let (is_title, is_open) = (cx.is_compact(), cx.has_popup());
        let [inward, outward] =
            if cx.is_right_to_left() { [Key::Left, Key::Right] } else { [Key::Right, Key::Left] };
        match event {
            Event::Click if is_title && is_open => cx.close_popup(),
            Event::Click | Event::Action { action: Action::Expand, .. } => self.open(cx),
            Event::Timer if cx.is_hovered() => self.open(cx),
            Event::PointerEnter
                if is_title && cx.menu_owner().is_some_and(|it| cx.siblings().contains(&it)) =>
            {
                self.open(cx)
            }
            Event::Key(press) if !is_open && press.key == if is_title { Key::Down } else { inward } => {
                self.open(cx)
            }
            Event::Key(press) if is_open && !is_title && press.key == outward => cx.close_popup(),
            Event::Action { action: Action::Collapse, .. } => cx.close_popup(),
            // A choice closes all the menus that led to it.
            Event::Output(output) if output.get::<Self>().is_some() && cx.is_in_menu() => {
                cx.dismiss();
                return false;
            }
            _ => return false,
        }
        true
    }

    /// Its compact form, which a menu bar shows.
    fn paint_title(&mut self, painter: &mut Painter) {
        let (bounds, theme) = (painter.bounds(), painter.theme().clone());
        let face = if painter.has_popup() { theme.control } else { painter.face(Color::TRANSPARENT) };
        painter.panel(bounds, theme.radius - 2.0, face);
        painter.focus_ring(bounds, theme.radius - 2.0);
        painter.text(&mut self.text, bounds.inflate(-PADDING, 0.0), theme.text);
    }

    fn top(&self) -> f64 {
        if self.starts_section { DIVIDER } else { 0.0 }
    }

    /// The room that the shortcut takes at the end, with the gap before it.
    fn shortcut_room(&mut self, cx: &Cx) -> f64 {
        if !self.submenu.is_empty() {
            return cx.theme().icon_size() + PADDING;
        }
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
        if cx.is_compact() {
            return Measure::new(text + 2.0 * PADDING, cx.theme().control_height() - 4.0);
        }
        let least = around + text.min(6.0 * cx.theme().font_size);
        let height = cx.theme().control_height() - 2.0 + self.top();
        Measure::new((least, around + text + self.shortcut_room(cx)), (height, height)).grow_x(1)
    }

    fn paint(&mut self, painter: &mut Painter) {
        if painter.is_compact() {
            return self.paint_title(painter);
        }
        let theme = painter.theme().clone();
        let row = Rect { y0: self.top(), ..painter.bounds() };
        if self.starts_section {
            painter.fill(painter.snap(Rect::new(PADDING, 4.0, row.x1 - PADDING, 5.0)), theme.border);
        }
        if painter.is_hovered() || painter.is_focus_visible() || painter.has_popup() {
            let face = if painter.is_pressed() { theme.selection() } else { theme.control };
            painter.panel(row, theme.radius - 2.0, face);
        }
        painter.focus_ring(row, theme.radius - 2.0);
        if let Some(icon) = self.checked.map_or(self.icon, |checked| checked.then_some(Icon::CHECK)) {
            let square = Rect { x0: PADDING, x1: PADDING + theme.icon_size(), ..row };
            painter.icon(icon, painter.mirror(square), theme.text);
        }
        let (start, mut end) = (text_start(painter), row.x1 - PADDING);
        if !self.submenu.is_empty() {
            end -= theme.icon_size();
            painter.icon(
                Icon::FORWARD,
                painter.mirror(Rect { x0: end, x1: row.x1 - PADDING, ..row }),
                theme.muted,
            );
        }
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
        if !self.submenu.is_empty() {
            let is_open = access.cx().has_popup();
            access.set_has_popup(HasPopup::Menu);
            access.set_expanded(is_open);
            access.add_action(if is_open { Action::Collapse } else { Action::Expand });
        }
        if let Some(checked) = self.checked {
            access.set_toggled(Toggled::from(checked));
        }
        if !self.shortcut.as_str().is_empty() {
            access.set_keyboard_shortcut(self.shortcut.as_str());
        }
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        match event {
            Event::PointerEnter
                if cx.is_in_menu() && (!self.submenu.is_empty() || cx.menu_owner().is_some()) =>
            {
                cx.set_timer(DWELL)
            }
            Event::PointerLeave => cx.cancel_timer(),
            _ if !self.submenu.is_empty() => return self.submenu_event(event, cx),
            Event::Timer => cx.close_menus_above(),
            Event::Click if self.toggles => self.checked = Some(!self.is_checked()),
            _ => {}
        }
        choose_on_click::<Self>(event, cx)
    }

    fn shortcut_keys(&self) -> Option<KeyPress> {
        self.keys
    }

    fn menu(&self) -> Vec<WidgetId> {
        self.submenu.clone()
    }

    fn focusable(&self) -> bool {
        true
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

use accesskit::Action;

use super::{MenuButton, MenuItem};
use crate::layout::{Align, Configure};
use crate::{
    Access, Content, Cx, Event, Extent, Handle, Key, KeyPress, Measure, Painter, Role, Widget, WidgetId,
    compact, place, row,
};

/// A row of menus. The shortcuts of their items work, and F10 goes to the first. Those that do not fit go under one
/// button, from the last on.
///
/// ```
/// use orc_toolkit::prelude::*;
///
/// App::new("Menus", (), |ui| {
///     let quit = ui.add(MenuItem::new("Quit").shortcut(Key::Char('q').ctrl()));
///     ui.on(quit, |_, ui, ()| ui.quit());
///     MenuBar::new("More menus", [ui.add(MenuItem::new("File").submenu([quit]))])
/// });
/// ```
#[derive(Debug)]
pub struct MenuBar {
    menus: Vec<WidgetId>,
    content: Content,
    /// The titles that fit, and the button for the rest.
    shown: Vec<WidgetId>,
    /// The click that follows is of the pointer on its blank end, and not of its shortcut.
    was_pressed: bool,
}

impl MenuBar {
    /// Each of `menus` is an item with a [`submenu`](MenuItem::submenu). `more` names the button for those that do
    /// not fit.
    pub fn new(more: impl Into<String>, menus: impl IntoIterator<Item = Handle<MenuItem>>) -> Self {
        let menus: Vec<WidgetId> = menus.into_iter().map(Into::into).collect();
        let titles = menus.iter().map(|&menu| compact(menu).optional(100));
        let all: Vec<_> = titles.chain([place(MenuButton::overflow(more)).overflow(true)]).collect();
        Self {
            menus,
            content: Content::new(row(all).align(Align::Center)),
            shown: Vec::new(),
            was_pressed: false,
        }
    }

    /// Goes to the next title, and opens its menu if one was open.
    fn step(&self, is_forward: bool, cx: &mut Cx) -> Option<()> {
        let (open, count) = (cx.menu_owner(), self.shown.len());
        let current = self.shown.iter().position(|&title| Some(title) == open.or(cx.focused()))?;
        let next = self.shown[(current + if is_forward { 1 } else { count - 1 }) % count];
        cx.close_menus_above();
        match open {
            Some(_) => cx.send(next, Event::Action { part: None, action: Action::Expand, data: None }),
            None => cx.give_focus(next),
        }
        Some(())
    }
}

impl Widget for MenuBar {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let [preferred, least] =
            [Extent::Auto, Extent::AtLeast(0.0)].map(|width| self.content.size(cx, width, Extent::Auto));
        let height = cx.theme().control_height().max(preferred.height);
        Measure::new((least.width.min(preferred.width), preferred.width), height).weight(0.1).grow_x(1)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        let rects = self.content.rects(cx, cx.size());
        self.shown = rects.into_iter().filter_map(|(title, rect)| rect.map(|_| title)).collect();
        self.content.show(cx, cx.bounds(), cx.bounds());
    }

    fn paint(&mut self, _: &mut Painter) {}

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::MenuBar);
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        match *event {
            Event::Key(press) if matches!(press.key, Key::Left | Key::Right) && press.is_plain() => {
                self.step((press.key == Key::Right) != cx.is_right_to_left(), cx).is_some()
            }
            Event::Click if !std::mem::take(&mut self.was_pressed) => {
                cx.show_focus();
                self.shown.first().inspect(|&&first| cx.give_focus(first)).is_some()
            }
            Event::PointerUp(_) => {
                self.was_pressed = cx.is_hovered();
                false
            }
            _ => false,
        }
    }

    fn shortcut_keys(&self) -> Option<KeyPress> {
        Some(Key::F(10).into())
    }

    fn menu(&self) -> Vec<WidgetId> {
        self.menus.clone()
    }
}

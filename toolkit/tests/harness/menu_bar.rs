//! The menu bar, its submenus and its shortcuts.

use std::time::Duration;

use orc_toolkit::Harness;
use orc_toolkit::prelude::*;

use crate::support::*;

type Heard = Vec<&'static str>;

fn open(width: i32) -> (Harness, Handle<MenuItem>) {
    start_with(Heard::new(), width, 300, |ui| {
        let mut item = |name, style: fn(MenuItem) -> MenuItem| {
            let item = ui.add(style(MenuItem::new(name)));
            ui.on(item, move |heard, _, ()| heard.push(name));
            item
        };
        let (new, last) = (item("New", |it| it), item("Last", |it| it.shortcut(Key::Char('l').ctrl())));
        let (wrap, about) = (item("Wrap", |it| it.checkable(false)), item("About", |it| it));
        let recent = ui.add(MenuItem::new("Recent").submenu([last]));
        let menus = [("File", vec![new, recent]), ("View", vec![wrap]), ("Help", vec![about])];
        let menus = menus.map(|(title, items)| ui.add(MenuItem::new(title).submenu(items)));
        (column((MenuBar::new("More", menus), Button::new("Page"))), recent)
    })
}

#[test]
fn the_pointer_goes_from_menu_to_menu_and_into_a_submenu() {
    let (mut harness, _) = open(500);
    harness.click(Role::MenuItem, "View");
    harness.hover(Role::MenuItem, "File");
    let recent = harness.hover(Role::MenuItem, "Recent");
    harness.advance(Duration::from_millis(300));
    assert_eq!(harness.labels(Role::Menu), ["File", "Recent"]);
    let last = harness.get(Role::MenuItem, "Last").rect;
    assert!(last.x0 > harness.get(Role::MenuItem, "Recent").rect.x1 && last.center().y == recent.y);
    harness.click(Role::MenuItem, "Recent");
    harness.click(Role::MenuItem, "Last");
    assert_eq!((harness.state::<Heard>().clone(), harness.labels(Role::Menu)), (vec!["Last"], Vec::new()));
}

#[test]
fn keys_reach_everything_in_both_directions() {
    for (right_to_left, on, back) in [(false, Key::Right, Key::Left), (true, Key::Left, Key::Right)] {
        let (mut harness, _) = open(500);
        harness.change_environment(|environment| environment.right_to_left = right_to_left);
        let path = [Key::F(10), on, back, Key::Down, Key::Down, on, back, on, on]
            .map(|key| (harness.press(key), focus(&mut harness)).1);
        assert_eq!(path, ["File", "View", "File", "New", "Recent", "Last", "Recent", "Last", "Wrap"]);
        harness.press(Key::Enter);
        assert_eq!(harness.state::<Heard>(), &["Wrap"]);
        harness.click(Role::MenuItem, "View");
        assert!(harness.get(Role::MenuItemCheckBox, "Wrap").on);
    }
}

#[test]
fn a_shortcut_works_while_its_menu_is_closed_and_enabled() {
    let (mut harness, recent) = open(500);
    let keys = Key::Char('l').ctrl();
    assert!(harness.press(keys));
    let dialog = harness.update(|_: &mut Heard, ui| ui.open(Popup::modal(Button::new("Wait"))));
    assert!(!harness.press(keys));
    harness.update(|_: &mut Heard, ui| (ui.close(dialog), ui.set_enabled(recent, false)));
    assert!(!harness.press(keys));
    assert_eq!(harness.state::<Heard>(), &["Last"]);
}

#[test]
fn what_does_not_fit_goes_under_one_button() {
    let (mut harness, _) = open(120);
    assert_eq!(harness.labels(Role::MenuItem), ["File"]);
    harness.click(Role::Button, "More");
    harness.click(Role::MenuItem, "Help");
    harness.click(Role::MenuItem, "About");
    assert_eq!((harness.state::<Heard>().clone(), harness.labels(Role::Menu).len()), (vec!["About"], 0));
}

//! Menus, the overflow menu, and popups in general.

use orc_toolkit::prelude::*;
use orc_toolkit::{Harness, Rect};

use crate::support::*;

type Log = Vec<&'static str>;

fn menu_app(justify: Justify) -> Harness {
    let (harness, ()) = start_with(Log::new(), 300, 300, |ui| {
        let items = ["Open", "Save", "Quit"].map(|name| {
            let item = ui.add(MenuItem::new(name));
            ui.on(item, move |log, _, ()| log.push(name));
            item
        });
        ui.set_enabled(items[1], false);
        let other = ui.add(Button::new("Other"));
        ui.on(other, |log, _, ()| log.push("Other"));
        let bar = row((MenuButton::new(Button::new("File"), items), other)).justify(Justify::Between);
        (column((bar,)).justify(justify), ())
    });
    harness
}

#[test]
fn a_menu_works_by_pointer() {
    let mut harness = menu_app(Justify::Start);
    harness.click(Role::Button, "File");
    assert_eq!(harness.labels(Role::MenuItem), ["Open", "Save", "Quit"]);
    assert_eq!(harness.get(Role::Button, "File").node.is_expanded(), Some(true));
    harness.click(Role::MenuItem, "Save");
    harness.click(Role::MenuItem, "Quit");
    assert!(harness.find(Role::Menu, "").is_none());

    harness.click(Role::Button, "File");
    harness.click(Role::Button, "Other");
    assert!(harness.find(Role::Menu, "").is_none());
    assert_eq!(harness.state::<Log>(), &["Quit"], "a click outside only closes the menu");
}

#[test]
fn a_menu_works_by_keyboard_and_gives_the_focus_back() {
    let mut harness = menu_app(Justify::Start);
    let steps = [(Key::Tab, "File"), (Key::Down, "Open"), (Key::Down, "Quit"), (Key::Down, "Open")];
    let more = [(Key::Escape, "File"), (Key::Enter, "Open"), (Key::Up, "Quit"), (Key::Enter, "File")];
    for (key, expected) in steps.into_iter().chain(more) {
        harness.press(key);
        assert_eq!(focus(&mut harness), expected, "after {key:?}");
    }
    assert_eq!(harness.state::<Log>(), &["Quit"]);
}

#[test]
fn a_menu_opens_where_there_is_room_and_scrolls_where_there_is_none() {
    let mut harness = menu_app(Justify::End);
    harness.click(Role::Button, "File");
    assert!(harness.get(Role::Menu, "").rect.y1 <= harness.get(Role::Button, "File").rect.y0);
    harness.resize(300, 80);
    harness.click(Role::Button, "File");
    assert!(Rect::new(0.0, 0.0, 300.0, 80.0).contains_rect(harness.get(Role::Menu, "").rect));
    harness.click(Role::MenuItem, "Quit");
    assert_eq!(harness.state::<Log>(), &["Quit"]);
}

fn toolbar() -> Harness {
    let (harness, ()) = start_with(Log::new(), 600, 300, |ui| {
        let [keep, cut, copy] = ["Keep", "Cut", "Copy"].map(|name| {
            let button = ui.add(Button::new(name));
            ui.on(button, move |log, _, ()| log.push(name));
            place(button).width(100)
        });
        let search = place(TextInput::new("Search")).width(100).optional(10);
        let more = place(MenuButton::overflow("More")).overflow(true);
        (row((keep, cut.optional(30), search, copy.optional(20), more)), ())
    });
    harness
}

fn in_menu(harness: &mut Harness) -> Vec<String> {
    let elements = harness.elements().into_iter().skip_while(|element| element.role != Role::Menu);
    elements.skip(1).map(|element| element.label).collect()
}

#[test]
fn the_overflow_menu_holds_exactly_the_hidden_widgets() {
    let mut harness = toolbar();
    assert!(harness.find(Role::Button, "More").is_none());
    for (width, hidden) in
        [(350, &["Search"][..]), (250, &["Search", "Copy"]), (150, &["Cut", "Search", "Copy"])]
    {
        harness.resize(width, 300);
        assert!(in_menu(&mut harness).is_empty(), "a resize closes the menu");
        harness.click(Role::Button, "More");
        assert_eq!(in_menu(&mut harness), hidden);
    }
    harness.click(Role::Button, "Copy");
    assert_eq!(harness.state::<Log>(), &["Copy"]);
    assert!(in_menu(&mut harness).is_empty());
}

#[test]
fn a_field_goes_on_working_in_the_overflow_menu() {
    let mut harness = toolbar();
    harness.click(Role::TextInput, "Search");
    harness.type_text("one");
    harness.resize(250, 300);
    assert_eq!(focus(&mut harness), "More");
    harness.press(Key::Enter);
    harness.type_text(" two");
    harness.resize(600, 300);
    assert_eq!(harness.get(Role::TextInput, "Search").value, "one two");
    assert_eq!(focus(&mut harness), "Search");
}

#[test]
fn a_modal_popup_blocks_what_is_under_it() {
    let (mut harness, ()) = start_with(0, 400, 300, |ui| {
        let open = ui.add(Button::new("Open"));
        ui.shortcut(Key::F(1), |count, _| *count += 1);
        ui.on(open, |count, ui, ()| {
            *count += 1;
            ui.open(Popup::modal(row((Button::new("Yes"), Button::new("No"))).padding(16)));
        });
        (open, ())
    });
    harness.click(Role::Button, "Open");
    harness.click(Role::Button, "Open");
    harness.press(Key::F(1));
    let under = harness.get(Role::Button, "Open");
    harness.act(&under, orc_toolkit::accesskit::Action::Click, None);
    assert_eq!(*harness.state::<i32>(), 1);
    assert_eq!(tab_order(&mut harness), ["No", "Yes"]);
    harness.press(Key::Escape);
    assert_eq!(
        (harness.labels(Role::Button), focus(&mut harness)),
        (vec!["Open".to_owned()], "Open".to_owned())
    );
}

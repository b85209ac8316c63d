//! Lists whose rows have keys, heights of their own, and controls.

use orc_toolkit::prelude::*;
use orc_toolkit::{Event, Harness, Platform, Pointer, Runtime, Size};

use crate::support::*;

type Items = Vec<(u32, String)>;

fn items(keys: impl Iterator<Item = u32>) -> Items {
    keys.map(|key| (key, format!("{key}{}", " more words".repeat(key as usize % 7)))).collect()
}

fn open(list: List, count: u32, row: fn(&(u32, String)) -> View) -> (Harness, Handle<List>) {
    start_with(items(0..count), 260, 300, |ui| {
        let list = ui.add(list);
        ui.bind(list, Items::clone, move |list, items| list.set_items(items, |item| item.0, row));
        (list, list)
    })
}

fn text(item: &(u32, String)) -> View {
    column((Label::new(&item.1),))
}

/// The key and the top of each row in view.
fn in_view(harness: &mut Harness) -> Vec<(u32, f64)> {
    let rows =
        harness.elements().into_iter().filter(|it| matches!(it.role, Role::ListBoxOption | Role::ListItem));
    let rows = rows.filter(|it| it.visible.height() > 0.0);
    rows.map(|it| (it.label.split([' ', ',']).next().unwrap().parse().unwrap(), it.rect.y0)).collect()
}

#[test]
fn rows_of_any_height_scroll_by_exactly_the_wheel_and_reach_both_ends() {
    let (mut harness, _) = open(List::new("Rows"), 60, text);
    let start = in_view(&mut harness);
    assert!(start[6].1 - start[5].1 > start[1].1 - start[0].1);
    for way in [90.0, -70.0] {
        for _ in 0..60 {
            let before = in_view(&mut harness);
            harness.scroll((50.0, 50.0), (0.0, way));
            let after = in_view(&mut harness);
            let moved =
                before.iter().find_map(|(key, y)| Some(y - after.iter().find(|it| it.0 == *key)?.1)).unwrap();
            assert!(moved == way || after[0].0 == 0 || after.last().unwrap().0 == 59, "{moved} for {way}");
        }
        let last = harness.elements().into_iter().rfind(|it| it.role == Role::ListBoxOption).unwrap();
        assert!(way < 0.0 || (last.label.starts_with("59") && last.rect.y1 == 295.0), "{last:?}");
    }
    assert_eq!((in_view(&mut harness), harness.faults()), (start, Vec::new()));
}

#[test]
fn the_top_row_stays_put_while_rows_wrap_anew() {
    let (mut harness, _) = open(List::new("Rows"), 5000, text);
    harness.scroll((50.0, 50.0), (0.0, 100_000.0));
    let top = in_view(&mut harness)[0].0;
    for width in [150, 600, 200, 260] {
        harness.resize(width, 300);
        assert_eq!(in_view(&mut harness)[0].0, top);
    }
}

#[test]
fn an_insertion_keeps_the_scroll_the_selection_and_the_focus() {
    let (mut harness, list) = open(List::new("Rows"), 200, |item| {
        row((Label::new(item.0.to_string()), Button::new(format!("Act {}", item.0))))
    });
    harness.update(|_: &mut Items, ui| ui.edit(list, |list| list.set_selected(100)));
    harness.click(Role::Button, "Act 98");
    let (before, builds) = (in_view(&mut harness), harness.counters().builds);
    harness.update(|all: &mut Items, _| _ = all.splice(0..3, items(1000..1050)));
    assert_eq!((in_view(&mut harness), focus(&mut harness).as_str()), (before, "Act 98"));
    assert_eq!(harness.update(|_: &mut Items, ui| ui.get(list).unwrap().selected()), Some(147));
    assert!(harness.counters().builds <= builds + 1, "only the first row, for its size, is made again");
    harness.scroll((50.0, 50.0), (0.0, -3000.0));
    assert_eq!(focus(&mut harness), "Act 98");
    harness.update(|all: &mut Items, _| all.truncate(2));
    assert_eq!(
        (in_view(&mut harness).len(), harness.update(|_: &mut Items, ui| ui.get(list).unwrap().selected())),
        (2, None)
    );
}

#[test]
fn a_field_in_a_row_goes_on_being_typed_in_as_its_item_changes() {
    let (mut harness, _) = open(List::new("Rows"), 3, |(key, text)| {
        let key = *key as usize;
        let field = TextInput::new(format!("Field {key}")).with_text(text);
        column((
            Label::new(text),
            field.with_handler(move |all: &mut Items, _, edit| all[key].1 = edit.into_text()),
        ))
    });
    harness.click(Role::TextInput, "Field 0");
    harness.press(Key::Home);
    harness.type_text("123");
    assert_eq!(harness.state::<Items>()[0].1, "1230");
    assert!(harness.find(Role::Label, "1230").is_some());
    harness.update(|all: &mut Items, _| all.clear());
    harness.type_text("x");
    assert_eq!(in_view(&mut harness), []);
}

#[test]
fn several_rows_are_selected_by_pointer_and_keys() {
    let (mut harness, list) =
        open(List::new("Rows").multiple(), 50, |item| place(Label::new(item.0.to_string())));
    let selection =
        |harness: &mut Harness| harness.update(|_: &mut Items, ui| ui.get(list).unwrap().selection());
    for (label, ctrl, shift, expected) in [
        ("1", false, false, &[1][..]),
        ("3", false, true, &[1, 2, 3]),
        ("2", true, false, &[1, 3]),
        ("6", true, false, &[1, 3, 6]),
    ] {
        let mut pointer = Pointer::at(harness.get(Role::ListBoxOption, label).rect.center());
        (pointer.ctrl, pointer.shift) = (ctrl, shift);
        [Event::PointerDown(pointer), Event::PointerUp(pointer)]
            .into_iter()
            .for_each(|event| _ = harness.send(event));
        assert_eq!(selection(&mut harness), expected);
    }
    harness.update(|all: &mut Items, _| _ = all.remove(3));
    assert_eq!(selection(&mut harness), [1, 5]);
    for keys in [Key::Down.shift(), Key::Down.ctrl(), Key::Down.ctrl(), Key::Char(' ').ctrl()] {
        harness.press(keys);
    }
    assert_eq!(selection(&mut harness), [5, 6, 8]);
    harness.press(Key::Char('a').ctrl());
    assert_eq!(selection(&mut harness).len(), 49);
}

#[test]
fn it_sticks_to_the_end_until_the_user_scrolls_away() {
    let (mut harness, _) = open(List::new("Rows").unselectable().sticks_to_end(), 1000, text);
    let add = |harness: &mut Harness| {
        harness.update(|all: &mut Items, _| all.extend(items(std::iter::once(all.len() as u32))));
        in_view(harness)
    };
    assert_eq!(add(&mut harness).last().unwrap().0, 1000);
    harness.resize(150, 200);
    assert_eq!(add(&mut harness).last().unwrap().0, 1001);
    harness.scroll((50.0, 50.0), (0.0, -300.0));
    let away = in_view(&mut harness);
    assert_eq!(add(&mut harness), away);
    harness.press(Key::Tab);
    harness.press(Key::End);
    assert_eq!(add(&mut harness).last().unwrap().0, 1003);
}

fn error_after(app: App, keys: &[Key]) -> String {
    let mut runtime = Runtime::new(app, &Platform::headless());
    runtime.change_environment(|environment| environment.size = Size::new(200.0, 200.0));
    keys.iter().for_each(|&key| _ = runtime.send(Event::Key(key.into())));
    runtime.scene();
    runtime.take_error().unwrap().to_string()
}

#[test]
fn a_key_that_is_used_twice_is_an_error_that_names_it() {
    let mut list = List::new("Fruit");
    list.set_items(vec!["fig", "lime", "fig"], |name| *name, |name| Label::new(*name));
    assert_eq!(
        error_after(App::new("", (), |_| list), &[]),
        r#"in "Fruit", the key "fig" is used twice, by rows 0 and 2"#
    );
    let mut tree = Tree::new("Loop", |_| vec![7], |_| TreeRow::branch("Again"));
    tree.set_open(&7, true);
    assert!(error_after(App::new("", (), |_| tree), &[]).contains("the key 7 is used twice"));
}

#[test]
fn a_handler_for_another_state_is_an_error_that_names_both() {
    let app = App::new("", 0_u8, |_| Button::new("Go").with_handler(|_: &mut String, _, ()| {}));
    let error = error_after(app, &[Key::Tab, Key::Enter]);
    assert!(error.contains("String") && error.contains("`u8`"), "{error}");
}

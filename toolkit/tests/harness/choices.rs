//! Radio groups, dropdowns and tabs.

use orc_toolkit::Harness;
use orc_toolkit::accesskit::{Action, ActionData};
use orc_toolkit::prelude::*;

use crate::support::*;

type Log = Vec<usize>;
const FRUIT: [&str; 4] = ["Apple", "Banana", "Blueberry", "Cherry"];

fn logged<W: orc_toolkit::Emits<Output = usize>>(widget: W) -> (Harness, Handle<W>) {
    start_with(Log::new(), 500, 300, |ui| {
        let widget = ui.add(widget);
        ui.on(widget, |log, _, index| log.push(index));
        (column((widget, Button::new("After"))), widget)
    })
}

fn selected(harness: &mut Harness, role: Role) -> Vec<String> {
    let on = harness.elements().into_iter().filter(|element| element.role == role && element.on);
    on.map(|element| element.label).collect()
}

#[track_caller]
fn press_and_expect_focus(harness: &mut Harness, steps: &[(Key, &str)]) {
    for &(key, expected) in steps {
        harness.press(key);
        assert_eq!(focus(harness), expected, "after {key:?}");
    }
}

#[test]
fn a_radio_group_is_one_tab_stop_whose_arrows_select() {
    let (mut harness, group) = logged(RadioGroup::new("Fruit", FRUIT));
    assert_eq!(tab_order(&mut harness), ["Apple", "After"]);
    press_and_expect_focus(
        &mut harness,
        &[(Key::Up, "Cherry"), (Key::Down, "Apple"), (Key::Right, "Banana")],
    );
    harness.change_environment(|environment| environment.right_to_left = true);
    press_and_expect_focus(&mut harness, &[(Key::Left, "Blueberry"), (Key::Tab, "After")]);
    harness.click(Role::RadioButton, "Cherry");
    harness.click(Role::RadioButton, "Cherry");
    assert_eq!(
        (focus(&mut harness), selected(&mut harness, Role::RadioButton)),
        ("Cherry".into(), vec!["Cherry".into()])
    );

    harness.update(|_: &mut Log, ui| ui.edit(group, |group| group.set_selected(0)));
    assert_eq!(focus(&mut harness), "Apple");
    harness.update(|_: &mut Log, ui| ui.edit(group, |group| group.set_options(["Pear", "Plum"])));
    assert_eq!(selected(&mut harness, Role::RadioButton), ["Pear"]);
    harness.click(Role::Button, "After");
    harness.update(|_: &mut Log, ui| ui.focus(group));
    assert_eq!(focus(&mut harness), "Pear");
    assert_eq!(harness.state::<Log>(), &[3, 0, 1, 2, 3]);
}

#[test]
fn a_horizontal_radio_group_wraps_when_narrow() {
    let (mut harness, _) = logged(RadioGroup::new("Fruit", FRUIT).horizontal());
    let top = |harness: &mut Harness| harness.get(Role::RadioButton, "Cherry").rect.y0;
    assert_eq!(top(&mut harness), 0.0);
    harness.resize(230, 300);
    assert!(top(&mut harness) > 0.0);
    assert_eq!(harness.faults(), [""; 0]);
}

#[test]
fn a_dropdown_works_by_pointer_and_by_request() {
    let (mut harness, dropdown) = logged(Dropdown::new("Fruit", FRUIT).placeholder("Pick"));
    let before = harness.rect(dropdown);
    harness.click(Role::ComboBox, "Fruit");
    assert_eq!(harness.labels(Role::ListBoxOption), FRUIT);
    harness.click(Role::ListBoxOption, "Blueberry");
    let element = harness.get(Role::ComboBox, "Fruit");
    assert_eq!((element.value.as_str(), element.node.is_expanded()), ("Blueberry", Some(false)));
    assert_eq!(harness.rect(dropdown), before);
    harness.act(&element, Action::SetValue, Some(ActionData::Value("Apple".into())));
    harness.act(&element, Action::Expand, None);
    assert_eq!(selected(&mut harness, Role::ListBoxOption), ["Apple"]);

    harness.update(|_: &mut Log, ui| ui.edit(dropdown, |dropdown| dropdown.set_options([""; 0])));
    assert_eq!(harness.labels(Role::ListBoxOption), [""; 0], "a list of old options must not stay open");
    harness.click(Role::ComboBox, "Fruit");
    assert_eq!(harness.get(Role::ComboBox, "Fruit").value, "");
    assert_eq!(harness.state::<Log>(), &[2, 0]);
}

#[test]
fn a_dropdown_works_by_keyboard() {
    let (mut harness, _) = logged(Dropdown::new("Fruit", FRUIT).with_selected(1));
    let b = Key::Char('b');
    press_and_expect_focus(&mut harness, &[(Key::Tab, "Fruit"), (Key::Down, "Banana"), (Key::End, "Cherry")]);
    press_and_expect_focus(&mut harness, &[(Key::Escape, "Fruit"), (Key::Enter, "Banana"), (b, "Blueberry")]);
    press_and_expect_focus(&mut harness, &[(Key::Down, "Cherry"), (Key::Enter, "Fruit"), (b, "Fruit")]);
    press_and_expect_focus(&mut harness, &[(Key::Down, "Banana"), (Key::Tab, "Fruit")]);
    assert_eq!(harness.state::<Log>(), &[3, 1]);
}

#[test]
fn a_long_dropdown_opens_at_its_selection() {
    let (mut harness, _) =
        logged(Dropdown::new("Year", (1900..2100).map(|year| year.to_string())).with_selected(150));
    harness.click(Role::ComboBox, "Year");
    let option = harness.get(Role::ListBoxOption, "2050");
    assert!(option.focused && option.visible == option.rect, "{option:?}");
}

fn tabs() -> Tabs {
    Tabs::new("Fruit", FRUIT.map(|name| (name, column((TextInput::new(format!("{name} note")),)))))
}

#[test]
fn tabs_show_one_page_and_keep_the_state_of_the_others() {
    let (mut harness, tabs) = logged(tabs());
    assert_eq!(tab_order(&mut harness), ["Apple", "Apple note", "After"]);
    harness.click(Role::TextInput, "Apple note");
    harness.type_text("red");
    harness.click(Role::Tab, "Cherry");
    assert_eq!(
        (harness.labels(Role::TextInput), harness.labels(Role::TabPanel)),
        (vec!["Cherry note".into()], vec!["Cherry".into()])
    );
    press_and_expect_focus(&mut harness, &[(Key::Left, "Blueberry"), (Key::Home, "Apple")]);
    assert_eq!(harness.get(Role::TextInput, "Apple note").value, "red");
    harness.press(Key::PageDown.ctrl());
    assert_eq!(selected(&mut harness, Role::Tab), ["Banana"]);
    harness.update(|_: &mut Log, ui| ui.edit(tabs, |tabs| tabs.set_selected(3)));
    assert_eq!(harness.labels(Role::TextInput), ["Cherry note"]);
    assert_eq!(harness.state::<Log>(), &[3, 2, 0, 1]);
}

#[test]
fn tabs_that_do_not_fit_become_a_dropdown() {
    let (mut harness, _) = logged(tabs());
    for width in (150..400).step_by(13) {
        harness.resize(width, 300);
        assert_eq!(harness.faults(), [""; 0], "at {width}");
    }
    harness.resize(180, 300);
    assert_eq!(harness.labels(Role::Tab), [""; 0]);
    harness.click(Role::ComboBox, "Fruit");
    harness.click(Role::ListBoxOption, "Banana");
    assert_eq!(harness.labels(Role::TextInput), ["Banana note"]);
    harness.resize(500, 300);
    assert_eq!(selected(&mut harness, Role::Tab), ["Banana"]);
    assert_eq!(harness.state::<Log>(), &[1]);
}

#[test]
fn choices_inside_a_page_do_not_turn_it() {
    let page = column((RadioGroup::new("Size", ["S", "M"]), Dropdown::new("Kind", ["X", "Y"])));
    let (mut harness, _) = logged(Tabs::new("Pages", [("One", page), ("Two", row(()))]));
    harness.click(Role::RadioButton, "M");
    harness.click(Role::ComboBox, "Kind");
    harness.click(Role::ListBoxOption, "Y");
    assert_eq!((selected(&mut harness, Role::Tab), harness.state::<Log>().len()), (vec!["One".into()], 0));
}

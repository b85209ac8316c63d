//! A field or a list that has the focus stays on screen as the window changes.

use orc_toolkit::Harness;
use orc_toolkit::prelude::*;

use crate::support::*;

struct Parts {
    panes: Group,
    form: Group,
    page: Handle<Button>,
    hint: Handle<Label>,
}

/// Both panes, or else the cheaper one.
fn panes(form: Group, page: Handle<Button>, [form_cost, page_cost]: [i32; 2]) -> View {
    let (form, page) = (|| place(form).width(250), || place(page).width(250));
    either((row((form(), page())), form().cost(form_cost), page().cost(page_cost)))
}

/// A form beside a page, of which the page is the one to stay. If `nested`, the form lies in a scroll area.
fn two_panes(control: impl Into<View>, nested: bool) -> (Harness, Parts) {
    start(600, 300, |ui| {
        let (page, hint) = (ui.add(Button::new("Page")), ui.add(Label::new("Hint")));
        let fields = column((control.into(), Button::new("Send"), hint));
        let form = ui.define(if nested { place(ScrollArea::new(fields)) } else { fields });
        let panes = ui.define(panes(form, page, [200, 100]));
        (panes, Parts { panes, form, page, hint })
    })
}

fn typing(nested: bool) -> (Harness, Parts) {
    let (mut harness, parts) = two_panes(TextInput::new("Field"), nested);
    harness.click(Role::TextInput, "Field");
    harness.rotate();
    (harness, parts)
}

fn buttons(harness: &mut Harness) -> String {
    harness.labels(Role::Button).join(" ")
}

#[test]
fn a_field_stays_through_a_rotation_and_a_change_of_text_size() {
    for nested in [false, true] {
        let (mut harness, _) = typing(nested);
        harness.type_text("a");
        harness.change_environment(|environment| environment.text_scale = 1.4);
        harness.type_text("b");
        assert_eq!((harness.focused().unwrap().value, buttons(&mut harness)), ("ab".into(), "Send".into()));
        harness.rotate();
        assert_eq!(buttons(&mut harness), "Send Page");
    }
}

#[test]
fn a_list_stays_but_a_button_does_not() {
    let (mut harness, _) = two_panes(List::new("List").with_rows(3, |_| Label::new("Row")), false);
    harness.press(Key::Tab);
    harness.rotate();
    assert_eq!(focus(&mut harness), "List");

    harness.press(Key::Tab);
    assert_eq!(focus(&mut harness), "Send", "a move of the focus changes no layout");
    harness.resize(301, 600);
    assert_eq!(buttons(&mut harness), "Page");
}

#[test]
fn every_layout_on_the_way_holds_on() {
    let (mut harness, ()) = start(900, 300, |ui| {
        let field = ui.add(TextInput::new("Inner"));
        let lone = || place(field).width(200);
        let inner = either((
            row((lone(), block("wide", 200, 20))),
            place(block("other", 200, 20)).cost(10),
            lone().cost(50),
        ));
        let area = ui.define(place(ScrollArea::new(inner)).width((220, 220)));
        let page = ui.add(block("page", 200, 20));
        (either((row((area, page)), place(page).cost(5), place(area).cost(900))), ())
    });
    harness.click(Role::TextInput, "Inner");
    harness.rotate();
    assert_eq!((focus(&mut harness), harness.labels(Role::Image)), ("Inner".into(), vec![]));
}

#[test]
fn it_is_scrolled_back_into_view() {
    for reduced_motion in [true, false] {
        let tall = pivot(row((block("a", 250, 400), block("b", 250, 400))));
        let mut harness = show(600, 500, column((ScrollArea::new(column((tall, TextInput::new("Field")))),)));
        harness.change_environment(|environment| environment.reduced_motion = reduced_motion);
        harness.click(Role::TextInput, "Field");
        harness.resize(300, 500);
        harness.advance(std::time::Duration::from_secs(1));
        let field = harness.get(Role::TextInput, "Field");
        assert_eq!(field.visible, field.rect);
    }
}

#[test]
fn the_app_can_still_switch_panes_by_costs_by_views_or_by_the_focus() {
    let switches: [fn(&mut Ui<()>, &Parts); 3] = [
        |ui, parts| ui.replace(parts.panes, panes(parts.form, parts.page, [900, 100])),
        |ui, parts| ui.replace(parts.panes, either((parts.page, parts.form))),
        |ui, parts| ui.focus(parts.page),
    ];
    for nested in [false, true] {
        for switch in switches {
            let (mut harness, parts) = typing(nested);
            harness.update(|(), ui| switch(ui, &parts));
            assert_eq!((buttons(&mut harness), focus(&mut harness)), ("Page".into(), "Page".into()));
        }
    }
}

#[test]
fn other_changes_of_the_view_leave_it_on_screen() {
    let (mut harness, parts) = typing(false);
    harness.update(|(), ui| ui.set_visible(parts.hint, false));
    assert_eq!(focus(&mut harness), "Field");
}

#[test]
fn keys_and_moves_of_the_focus_solve_nothing() {
    let (mut harness, _) = typing(true);
    let solves = harness.counters().solves;
    harness.type_text("abc");
    assert_eq!(tab_order(&mut harness), ["Send", "Field"]);
    harness.click(Role::Button, "Send");
    assert_eq!(harness.counters().solves, solves);
}

#[test]
fn an_app_hears_which_widget_is_in_use() {
    let (mut harness, (area, field)) = start_with(Vec::<&str>::new(), 300, 100, |ui| {
        let (field, button) = (ui.add(TextInput::new("Field")), ui.add(Button::new("Button")));
        let area = ui.add(ScrollArea::new(button));
        ui.on_use(field, |heard, _| heard.push("field"));
        ui.on_use(area, |heard, _| heard.push("area"));
        ui.on(button, |heard, _, ()| heard.push("click"));
        (row((field, area)), (area, field))
    });
    harness.click(Role::Button, "Button");
    harness.press(Key::Tab);
    harness.scroll(harness.rect(area).unwrap().center(), (0.0, 10.0));
    harness.update(|_: &mut Vec<&str>, ui| ui.focus(field));
    harness.rotate();
    assert_eq!(*harness.state::<Vec<&str>>(), ["area", "click", "field", "area"]);
}

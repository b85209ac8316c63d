//! What adaptive layout demands of a toolkit.

use std::time::Duration;

use orc_toolkit::prelude::*;
use orc_toolkit::{Harness, Measure, Size, Vec2};

use crate::support::*;

fn squares() -> [Block; 4] {
    ["a", "b", "c", "d"].map(|name| block(name, 40, 40))
}

#[test]
fn every_container_works_on_widgets() {
    let last_at = |view| at(&mut show(100, 200, view), "d")[..2].to_vec();
    assert_eq!(last_at(column(squares()).gap(5)), [0.0, 135.0]);
    assert_eq!(last_at(horizontal_flow(squares())), [40.0, 40.0]);
    assert_eq!(last_at(vertical_flow(squares()).height(90)), [40.0, 40.0]);
    assert_eq!(last_at(grid(2, squares()).gap(10)), [50.0, 50.0]);
    assert_eq!(last_at(pivot(row(squares()))), [0.0, 120.0]);
    assert_eq!(last_at(either((block("wide", 150, 10), block("d", 40, 40)))), [0.0, 0.0]);
    assert_eq!(last_at(flow_around(block("fixed", 50, 40), (block("d", 40, 40),)).x(0).y(0)), [50.0, 0.0]);
    let [a, b, c, d] = squares();
    let (top, side) = (horizontal_flow((a, b, c, d)).height(40).next("side"), vertical_flow(()).name("side"));
    assert_eq!(last_at(column((top, side))), [0.0, 80.0]);
}

#[test]
fn rules_name_handles_and_groups() {
    let (mut harness, wide) = start(300, 200, |ui| {
        let narrow = ui.add(Block("narrow", Measure::new((30, 30), 20)));
        let wide = ui.add(block("wide", 120, 20));
        let group = ui.define(column((narrow, wide)).width(150).height(40));
        let badge = ui.add(block("badge", 10, 10));
        let view = free((group, badge))
            .rule(require(narrow.width().equals(wide.width())))
            .rule(require(badge.left().equals(group.right() + 5)))
            .rule(require(group.left().equals(window().left())));
        (view, wide)
    });
    assert_eq!((at(&mut harness, "narrow")[2], at(&mut harness, "badge")[0]), (120.0, 155.0));
    harness.update(|(), ui| ui.remove(wide));
    assert_eq!(at(&mut harness, "narrow")[2], 30.0, "a rule on a removed widget is dropped");
}

/// A field and a scrolled area that are above a page in a narrow window, and after it in a flat one.
fn two_places() -> (Harness, (Handle<TextInput>, Handle<ScrollArea>)) {
    start(220, 400, |ui| {
        let field = ui.add(TextInput::new("Field"));
        let area = ui.add(ScrollArea::new(block("tall", 50, 900)));
        let tools = ui.define(column((field, place(area).height(80))));
        let page = place(Button::new("Page")).width(200).height(200);
        (column((tools, row((page, place(tools).cost(100))))), (field, area))
    })
}

#[test]
fn a_widget_that_moves_keeps_its_state_and_focus() {
    let (mut harness, (field, area)) = two_places();
    harness.click(Role::TextInput, "Field");
    harness.type_text("hello");
    harness.press(Key::Left.shift());
    harness.scroll(harness.rect(area).unwrap().center(), (0.0, 70.0));
    harness.rotate();
    assert_eq!(harness.rect(field).unwrap().x0, 200.0);
    harness.type_text("!");
    assert_eq!(harness.get(Role::TextInput, "Field").value, "hell!");
    assert_eq!(harness.update(|(), ui| ui.get(area).unwrap().offset()), Vec2::new(0.0, 70.0));
}

#[test]
fn a_hidden_widget_keeps_its_selection_and_scroll_position() {
    let text = place(TextInput::multiline("Text").with_text("line\n".repeat(50) + "last")).width(200);
    let mut harness = show(300, 100, row((block("stays", 50, 50), text.optional(500))));
    harness.click(Role::MultilineTextInput, "Text");
    harness.press(Key::End.ctrl());
    harness.press(Key::Home.shift());
    harness.scroll((100.0, 50.0), (0.0, -300.0));
    let before = harness.get(Role::MultilineTextInput, "Text").node.scroll_y();
    harness.resize(100, 100);
    assert!(harness.find(Role::MultilineTextInput, "Text").is_none());
    harness.resize(300, 100);
    assert_eq!(harness.get(Role::MultilineTextInput, "Text").node.scroll_y(), before);
    harness.press(Key::Char('c').ctrl());
    assert_eq!(harness.clipboard(), "last");
}

#[test]
fn tab_and_the_tree_follow_the_screen() {
    assert_eq!(tab_order(&mut two_places().0), ["Field", "", "Page"]);
    let (mut harness, _) = two_places();
    harness.rotate();
    assert_eq!(tab_order(&mut harness), ["Page", "Field", ""]);
    assert_eq!(harness.elements()[0].label, "Page");
}

#[test]
fn focus_leaves_a_hidden_widget_for_its_neighbour_and_comes_back() {
    let field = place(TextInput::new("Field")).width(200).optional(10);
    let mut harness = show(400, 50, row((Button::new("Before"), field, Button::new("After"))));
    harness.click(Role::TextInput, "Field");
    harness.type_text("ab");
    harness.press(Key::Left);
    harness.resize(200, 50);
    assert!(harness.find(Role::TextInput, "Field").is_none());
    assert_eq!(focus(&mut harness), "After");
    harness.resize(400, 50);
    harness.type_text("-");
    assert_eq!(harness.get(Role::TextInput, "Field").value, "a-b");

    harness.resize(200, 50);
    assert_eq!(tab_order(&mut harness), ["Before", "After"]);
    harness.resize(400, 50);
    assert_eq!(focus(&mut harness), "Before", "the user has moved on");
}

#[test]
fn icon_only_is_an_alternative_of_the_same_button() {
    let (mut harness, save) = start_with(0, 200, 40, |ui| {
        let save = ui.add(Button::new("Save").icon(Icon::SAVE));
        ui.on(save, |saves, _, ()| *saves += 1);
        (either((save, compact(save).cost(40))), save)
    });
    harness.click(Role::Button, "Save");
    assert!(harness.rect(save).unwrap().width() > 70.0);
    harness.resize(60, 40);
    assert_eq!(harness.rect(save).unwrap().size(), Size::new(34.0, 34.0));
    harness.press(Key::Enter);
    assert_eq!(*harness.state::<i32>(), 2);
}

#[test]
fn larger_or_longer_text_changes_the_arrangement() {
    let (mut harness, (ok, cancel)) = start(200, 200, |ui| {
        let (ok, cancel) = (ui.add(Button::new("Accept")), ui.add(Button::new("Cancel")));
        (pivot(row((ok, cancel))), (ok, cancel))
    });
    let is_stacked = |harness: &Harness| harness.rect(cancel).unwrap().y0 > 0.0;
    assert!(!is_stacked(&harness));
    harness.change_environment(|environment| environment.text_scale = 2.0);
    assert!(is_stacked(&harness));
    harness.change_environment(|environment| environment.text_scale = 1.0);
    assert!(!is_stacked(&harness));
    harness.update(|(), ui| ui.edit(ok, |ok| ok.set_text("Einverstanden sein")));
    assert!(is_stacked(&harness));
}

#[test]
fn a_window_opens_at_its_auto_size_within_two_thirds_of_the_screen() {
    let size = |view: View| Harness::new(App::new("Test", (), |_| view)).size();
    assert_eq!(size(row(squares()).gap(10).padding(5)), Size::new(200.0, 50.0));
    let many: Vec<Block> = (0..20).map(|_| block("wide", 100, 30)).collect();
    assert_eq!(size(horizontal_flow(many)), Size::new(1280.0, 60.0));
}

#[test]
fn a_rearrangement_glides_but_a_resize_does_not() {
    let mut harness = show(400, 300, pivot(row(squares()).justify(Justify::End)));
    harness.change_environment(|environment| environment.reduced_motion = false);
    harness.resize(200, 300);
    assert_eq!(at(&mut harness, "d")[..2], [160.0, 0.0]);
    assert_eq!(harness.runtime().next_deadline(), None);

    harness.resize(150, 300);
    assert_eq!(at(&mut harness, "d")[..2], [160.0, 0.0]);
    let solves = harness.counters().solves;
    harness.advance(Duration::from_millis(50));
    let [x, y, ..] = at(&mut harness, "d");
    assert!(0.0 < x && x < 160.0 && 0.0 < y && y < 260.0);
    harness.advance(Duration::from_millis(200));
    assert_eq!(at(&mut harness, "d")[..2], [0.0, 260.0]);
    assert_eq!((harness.runtime().next_deadline(), harness.counters().solves), (None, solves));

    harness.change_environment(|environment| environment.reduced_motion = true);
    harness.resize(200, 300);
    assert_eq!(at(&mut harness, "d")[..2], [160.0, 0.0]);
}

#[test]
fn right_to_left_mirrors_the_layout_and_keeps_the_tab_order() {
    let mut harness = show(300, 50, row((Button::new("First"), Button::new("Second"))).padding(4));
    let before = harness.get(Role::Button, "Second").rect;
    harness.change_environment(|environment| environment.right_to_left = true);
    let after = harness.get(Role::Button, "Second").rect;
    assert_eq!((after.x0, after.x1), (300.0 - before.x1, 300.0 - before.x0));
    assert_eq!(tab_order(&mut harness), ["First", "Second"]);
}

#[test]
fn given_sizes_follow_the_text_size_only_when_asked_to() {
    let widths = |view: View| {
        let mut harness = Harness::new(App::new("Sizes", (), |_| view).size(600, 200));
        [1.0, 2.0, 1.5].map(|text_scale| {
            harness.change_environment(|environment| environment.text_scale = text_scale);
            harness.get(Role::Button, "OK").rect.width()
        })
    };
    let built = || row((place(Button::new("OK")).width(100),));
    let parsed = View::parse("Row(ok(width = 100))", [("ok", place(Button::new("OK")))]).unwrap();
    assert_eq!(widths(built()), [100.0; 3]);
    assert_eq!(widths(column((built().follow_text_size(),))), [100.0, 200.0, 150.0]);
    assert_eq!(widths(parsed.follow_text_size()), [100.0, 200.0, 150.0]);
}

#[test]
fn content_at_its_least_size_still_fits_after_snapping() {
    for padding in 0..8 {
        let view = row((RadioGroup::new("Size", ["Small", "Medium"]),)).padding(padding);
        let mut harness = Harness::new(App::new("Snapped", (), |_| view).size(300, 200));
        for scale in [1.25, 1.5, 1.75] {
            harness.change_environment(|environment| environment.scale = scale);
            assert_eq!(harness.faults(), [""; 0], "with padding {padding} at scale {scale}");
        }
    }
}

//! The inspector.

use std::time::Duration;

use orc_toolkit::prelude::*;
use orc_toolkit::{Device, Harness, Measure, Size};

use crate::support::*;

const MAP: &str = "Map of arrangements";

/// A row that prefers 400 pixels and needs 300. Turning it costs 500.
fn blocks() -> View {
    let block = |name| Block(name, Measure::new((150, 200, 240), 40));
    pivot(row((block("left"), block("right")))).turned(500)
}

fn inspect(width: i32, view: impl Into<View>) -> Harness {
    let mut harness = show(width, 300, view);
    harness.press(Key::F(12));
    harness
}

#[track_caller]
fn wait_for(harness: &mut Harness, role: Role, label: &str, value: &str) {
    let is_there =
        |harness: &mut Harness| harness.find(role, label).is_some_and(|it| it.value.contains(value));
    if !harness.wait_until(Duration::from_secs(120), is_there) {
        assert_eq!(harness.get(role, label).value, value);
    }
}

fn app_size(harness: &mut Harness) -> Size {
    harness.update(|(), ui| ui.environment().size)
}

#[test]
fn f12_opens_it_in_any_app_and_closes_it_with_all_state_kept() {
    let mut harness = show(380, 300, column((blocks(), TextInput::new("Field"))));
    harness.click(Role::TextInput, "Field");
    harness.type_text("a");
    harness.press(Key::F(12));
    harness.get(Role::ScrollView, "Inspector");
    assert_eq!(app_size(&mut harness), Size::new(380.0, 300.0));
    harness.type_text("b");
    choose_text_size(&mut harness);

    harness.press(Key::F(12));
    harness.type_text("c");
    assert!(harness.find(Role::ScrollView, "Inspector").is_none());
    assert_eq!(harness.focused().unwrap().value, "abc");
    assert_eq!((harness.size(), harness.runtime().environment().text_scale), (Size::new(380.0, 300.0), 1.0));
    assert_eq!(tab_order(&mut harness), ["Field"]);
}

fn choose_text_size(harness: &mut Harness) {
    harness.click(Role::Button, "Text 100%");
    harness.click(Role::MenuItemCheckBox, "Text 150%");
}

#[test]
fn an_app_s_own_f12_comes_first() {
    let (mut harness, ()) =
        start_with(0, 200, 200, |ui| (blocks(), ui.shortcut(Key::F(12), |count, _| *count += 1)));
    harness.press(Key::F(12));
    assert_eq!((*harness.state::<i32>(), harness.size().width), (1, 200.0));
}

#[test]
fn it_shows_the_sizes_and_the_loss_of_the_widget_under_the_pointer() {
    let mut harness = inspect(380, blocks());
    let before = harness.screenshot();
    let point = harness.hover(Role::Image, "right");
    let (x, y) = (point.x as u32, point.y as u32);
    assert_ne!(harness.screenshot().pixel(x, y), before.pixel(x, y));
    let labels = harness.labels(Role::Label).join("|");
    let table = "Block “right”||min|pref.|max|actual|width|150|200|240|190|height|40|40|40|40|";
    assert!(labels.contains(&format!("{table}Loss 100, 50% of its layout’s 200")), "{labels}");
    assert!(labels.contains("OSQP iterations · no QP needed|Loss 200 · proved optimal"), "{labels}");
}

#[test]
fn it_gives_the_runner_up_with_its_loss_or_the_minimum_that_ruled_it_out() {
    let mut harness = inspect(380, blocks());
    wait_for(
        &mut harness,
        Role::Note,
        "The Pivot from “left” to “right” is as written",
        "it is turned, pays for turning the Pivot, and loses 300.00 more",
    );
    for _ in 0..5 {
        harness.press(Key::Left.alt().shift());
    }
    wait_for(
        &mut harness,
        Role::Note,
        "The Pivot from “left” to “right” is turned",
        "short of their min widths",
    );
    assert!(
        harness
            .get(Role::Note, "The Pivot from “left” to “right” is turned")
            .value
            .contains("“left” and “right”")
    );
}

#[test]
fn a_click_on_the_map_goes_to_that_size() {
    let mut harness = inspect(380, blocks());
    wait_for(&mut harness, Role::Canvas, MAP, "2 arrangements");
    let map = harness.get(Role::Canvas, MAP).rect;
    let mut colors = Vec::new();
    for (x, is_row) in [(map.x1 - 20.0, true), (map.x0 + 56.0, false)] {
        colors.push(harness.screenshot().pixel(x as u32, map.center().y as u32));
        harness.click_at((x, map.center().y));
        assert_eq!(at(&mut harness, "left")[1] == at(&mut harness, "right")[1], is_row);
    }
    assert_ne!(colors[0], colors[1]);
    let before = app_size(&mut harness);
    harness.press(Key::Right);
    assert_eq!(app_size(&mut harness), before + Size::new(32.0, 0.0));
}

#[test]
fn it_looks_into_scroll_areas_and_knows_how_text_wraps() {
    let text = Label::new("Words that wrap onto more lines when there is less room for them");
    let mut harness = inspect(380, column((ScrollArea::new(column((text, blocks()))),)));
    wait_for(&mut harness, Role::Note, "The Pivot from “left” to “right” is as written", "loses 300.00 more");
    wait_for(&mut harness, Role::Canvas, MAP, "2 arrangements");
}

#[test]
fn in_a_scroll_area_no_runner_up_is_too_tall() {
    let content = column((block("filler", 50, 900), blocks()));
    let mut harness = inspect(392, column((ScrollArea::new(content),)));
    wait_for(&mut harness, Role::Note, "The Pivot from “left” to “right” is as written", "loses 300.00 more");
}

#[test]
fn its_work_is_not_done_by_the_app_s_solvers() {
    let mut harness = Harness::new(App::new("Test", (), |_| blocks()).simulate(Device::Phone));
    let solves = |harness: &mut Harness| harness.update(|(), ui| ui.solution().unwrap().stats());
    let before = solves(&mut harness);
    harness.press(Key::F(12));
    wait_for(&mut harness, Role::Canvas, MAP, "2 arrangements");
    assert_eq!(solves(&mut harness), before);
    harness.click(Role::Button, "Inspect");
    assert!(harness.find(Role::Canvas, MAP).is_none());
}

#[test]
fn it_shows_the_stage_percentages_and_a_widget_s_options() {
    let side =
        place(block("side", 10, 40)).relative_width((50, percent(25), 320)).margin_left(4).hide_stage(2);
    let page = pivot(row((block("left", 200, 40), block("right", 200, 40)))).turn_stage(1);
    let mut harness = inspect(400, row((side, page)));
    harness.hover(Role::Image, "side");
    let labels = harness.labels(Role::Label).join("|");
    for part in ["|Stage 1 · Loss 0 ·", "|width|50|25%|320|100|", "|margin_left = 4, hide_stage = 2|"] {
        assert!(labels.contains(part), "{part} is not in {labels}");
    }
    wait_for(&mut harness, Role::Note, "The Row from “side” to “right” is at stage 1", "it is at stage 0");
    wait_for(&mut harness, Role::Canvas, MAP, "3 arrangements");
}

#[test]
fn f12_does_nothing_in_an_app_that_is_not_inspectable() {
    let app = || App::new("Plain", (), |_| blocks());
    for (app, opens) in
        [(app(), cfg!(debug_assertions)), (app().inspectable(false), false), (app().inspectable(true), true)]
    {
        assert_eq!(Harness::new(app).press(Key::F(12)), opens);
    }
}

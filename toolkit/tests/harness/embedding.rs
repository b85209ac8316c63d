//! Apps inside apps, and looking into a running one.

use std::sync::Arc;
use std::sync::atomic::Ordering;
use std::time::Duration;

use orc_toolkit::accesskit::Action;
use orc_toolkit::prelude::*;
use orc_toolkit::{Environment, Harness, Rect, Size, Theme};

use crate::plumbing::Wakes;
use crate::support::*;

fn inner() -> App {
    App::new("Inner", 0, |ui| {
        let (count, more) = (ui.add(Label::new("")), ui.add(Button::new("More")));
        ui.bind(count, i32::to_string, Label::set_text);
        ui.on(more, |count, _, ()| *count += 1);
        ui.after(Duration::from_secs(1), |count, _| *count += 100);
        column((block("corner", 100, 100), count, more, TextInput::new("Field")))
    })
}

/// The app on a dark, right-to-left device of 400 by 400, shown at half size under a button.
fn simulated() -> (Harness, Handle<Embed>) {
    start(200, 240, |ui| {
        let mut device = Environment::default();
        (device.size, device.dark, device.right_to_left) = (Size::new(400.0, 400.0), true, true);
        let embed = ui.add(Embed::new(inner()));
        ui.edit(embed, |embed| embed.set_device(Some(device)));
        (column((place(Button::new("Outer")).height(40), embed)), embed)
    })
}

#[test]
fn an_embedded_app_is_zoomed_and_has_its_own_environment() {
    let (mut harness, _) = simulated();
    assert_eq!(at(&mut harness, "corner"), [150.0, 40.0, 50.0, 50.0]);
    let (picture, dark) = (harness.screenshot(), Theme::dark());
    assert_eq!(picture.pixel(149, 45), Some(dark.background.to_rgba8().to_u8_array()));
    assert_eq!(picture.pixel(150, 45), Some(dark.accent.to_rgba8().to_u8_array()));
}

#[test]
fn input_time_and_requests_reach_it() {
    let (mut harness, _) = simulated();
    harness.click(Role::Button, "More");
    let more = harness.get(Role::Button, "More");
    harness.act(&more, Action::Click, None);
    harness.advance(Duration::from_secs(2));
    assert_eq!(harness.labels(Role::Label), ["102"]);
    harness.click(Role::TextInput, "Field");
    harness.type_text("a b");
    let field = harness.focused().unwrap();
    assert_eq!(field.value, "a b");
    assert!(field.rect.contains_rect(harness.runtime().ime_area().unwrap()));
}

#[test]
fn tab_goes_through_it_and_out_again() {
    let (mut harness, _) = simulated();
    assert_eq!(tab_order(&mut harness), ["Outer", "More", "Field"]);
    harness.press(Key::Tab.shift());
    assert_eq!(focus(&mut harness), "Field");
}

#[test]
fn two_instances_keep_their_own_state_and_follow_the_outer_app() {
    let mut harness = show(600, 300, row((Embed::new(inner()), Embed::new(inner()))));
    harness.click(Role::Button, "More");
    harness.change_environment(|environment| environment.text_scale = 2.0);
    assert_eq!(harness.labels(Role::Label), ["0", "1"]);
    let label = harness.get(Role::Label, "1").rect;
    assert_eq!((label.x0, label.height()), (300.0, 39.0));
}

#[test]
fn a_message_to_it_wakes_the_outer_app() {
    let (mut harness, embed) = simulated();
    let wakes = Arc::new(Wakes::default());
    harness.runtime().set_waker(wakes.clone().into());
    let sender = harness.update(|(), ui| {
        ui.edit(embed, |embed| {
            embed.runtime_mut().update(|_: &mut i32, ui| ui.channel(|count, _, new| *count = new))
        })
    });
    sender.flatten().unwrap().send(7);
    assert_eq!(wakes.0.load(Ordering::SeqCst), 1);
    harness.advance(Duration::ZERO);
    assert_eq!(harness.labels(Role::Label), ["7"]);
}

#[test]
fn a_tool_can_go_from_solver_nodes_to_widgets() {
    let (mut harness, deep) = start(200, 200, |ui| {
        let deep = ui.add(block("deep", 30, 20));
        (column((ScrollArea::new(row((deep,)).padding(5)),)).padding(10), deep)
    });
    let layouts: Vec<_> = harness.runtime().layouts().collect();
    assert_eq!(layouts.iter().map(|layout| layout.rect().x0).collect::<Vec<_>>(), [0.0, 10.0]);
    let (inner, solver) = (layouts[1], layouts[1].solver());
    let node = solver.layout().nodes().find(|&node| inner.widget(node) == Some(deep.id())).unwrap();
    assert_eq!(
        (solver.solution().rect(node).unwrap().x, inner.measure(node).unwrap().width.preferred),
        (5.0, 30.0)
    );
    assert_eq!(harness.rect(deep), Some(Rect::new(15.0, 15.0, 45.0, 35.0)));
}

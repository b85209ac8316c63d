//! Passes are skipped when nothing that they read has changed.

use std::time::Duration;

use orc_toolkit::Harness;
use orc_toolkit::prelude::*;

use crate::support::*;

fn app() -> (Harness, Handle<Label>) {
    start(600, 400, |ui| {
        let label = ui.add(Label::new("Word"));
        let buttons: Vec<Button> = (0..20).map(|index| Button::new(format!("Button {index}"))).collect();
        (column((label, TextInput::new("Field"), block("block", 20, 20), horizontal_flow(buttons))), label)
    })
}

/// The measures, builds, solves and paints that an action causes.
fn work(harness: &mut Harness, action: impl FnOnce(&mut Harness)) -> [u64; 4] {
    let before = harness.counters();
    action(harness);
    let after = harness.counters();
    [
        after.measures - before.measures,
        after.builds - before.builds,
        after.solves - before.solves,
        after.paints - before.paints,
    ]
}

#[test]
fn a_hover_paints_two_widgets_and_a_move_within_one_nothing() {
    let (mut harness, _) = app();
    harness.hover(Role::Button, "Button 3");
    assert_eq!(work(&mut harness, |harness| _ = harness.hover(Role::Button, "Button 4")), [0, 0, 0, 2]);
    let frames = harness.counters().frames;
    harness.hover(Role::Button, "Button 4");
    assert_eq!(harness.counters().frames, frames);
}

#[test]
fn a_caret_blink_paints_one_widget_and_then_the_window_rests() {
    let (mut harness, _) = app();
    assert_eq!(harness.runtime().next_deadline(), None);
    harness.click(Role::TextInput, "Field");
    assert_eq!(work(&mut harness, |harness| harness.type_text("a")), [0, 0, 0, 1]);
    let lit = harness.screenshot();
    assert_eq!(work(&mut harness, |harness| harness.advance(Duration::from_millis(600))), [0, 0, 0, 1]);
    assert!(harness.screenshot().rgba() != lit.rgba());

    harness.advance(Duration::from_secs(10));
    assert!(harness.screenshot().rgba() == lit.rgba());
    let idle = harness.counters();
    harness.advance(Duration::from_secs(3600));
    assert_eq!((harness.counters(), harness.runtime().next_deadline()), (idle, None));
    assert!(!harness.runtime().needs_redraw());
}

#[test]
fn a_resize_solves_once_and_paints_only_what_changed_size() {
    let (mut harness, _) = app();
    assert_eq!(
        work(&mut harness, |harness| harness.resize(450, 420)),
        [0, 0, 1, 2],
        "the window and the field"
    );
}

#[test]
fn a_change_measures_only_what_it_touches() {
    let (mut harness, label) = app();
    let retitle = |text| {
        move |harness: &mut Harness| _ = harness.update(|(), ui| ui.edit(label, |it| it.set_text(text)))
    };
    assert_eq!(work(&mut harness, retitle("Longer"))[..3], [1, 0, 1]);
    assert_eq!(work(&mut harness, retitle("Longer"))[..3], [1, 0, 0]);
    assert_eq!(work(&mut harness, |harness| harness.change_environment(|it| it.dark = true))[..3], [0, 0, 0]);
    assert_eq!(work(&mut harness, |harness| harness.change_environment(|it| it.scale = 1.5))[..3], [0, 0, 1]);
    let larger = work(&mut harness, |harness| harness.change_environment(|it| it.text_scale = 1.2));
    assert_eq!(larger[..3], [22, 0, 1], "all but the block, which has no text");
}

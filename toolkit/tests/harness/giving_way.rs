//! Text that can wrap or be cut gives way before a control shrinks.

use orc_toolkit::prelude::*;
use orc_toolkit::{Harness, WidgetId};

use crate::support::*;

const SENTENCE: &str = "A sentence that goes on for longer than there is room for, and then for a bit more. ";

/// Narrows a row of text and a control, which must keep its width until the text is as narrow as it gets.
fn check(text: impl Into<View>, control: fn(&mut Ui<()>) -> WidgetId) {
    let (mut harness, control) = start(100, 4000, |ui| {
        let control = control(ui);
        (row((place(text).grow_x(1), control)).gap(8), control)
    });
    harness.resize(10, 4000);
    let least_start = harness.rect(control).unwrap().x0;
    harness.resize(8000, 4000);
    let whole = harness.rect(control).unwrap().width();
    let tight = (least_start + whole).ceil() as i32 + 1;
    for width in (tight..tight + 60).chain((tight..900).step_by(7)) {
        harness.resize(width, 4000);
        assert_eq!(harness.rect(control).unwrap().width(), whole, "at {width}");
    }
    harness.resize(tight - 8, 4000);
    assert!(harness.rect(control).unwrap().width() < whole - 4.0, "then the control does shrink");
}

#[test]
fn a_control_keeps_its_size_until_the_text_beside_it_is_at_its_min() {
    let controls: [fn(&mut Ui<()>) -> WidgetId; 2] = [
        |ui| ui.add(Button::new("Continue")).id(),
        |ui| ui.add(Dropdown::new("Order", ["By the date of arrival"])).id(),
    ];
    for control in controls {
        for count in [1, 8] {
            check(Label::new(SENTENCE.repeat(count)).ellipsis(), control);
            check(Label::new(SENTENCE.repeat(count)), control);
        }
        check(Checkbox::new(SENTENCE), control);
    }
}

#[test]
fn however_long_a_label_is_it_takes_little_from_a_field() {
    let width = |count| {
        let label = Label::new(SENTENCE.repeat(count)).ellipsis();
        show(400, 50, row((label, TextInput::new("Field")))).get(Role::TextInput, "Field").rect.width()
    };
    let preferred = Harness::new(App::new("Test", (), |_| TextInput::new("Field"))).size().width;
    for count in [1, 50] {
        assert!(width(count) >= preferred - 20.0, "{} of {preferred}", width(count));
    }
}

#[test]
fn cut_and_wrapped_text_still_count_against_costs_and_stages() {
    for label in [Label::new(SENTENCE).ellipsis(), Label::new(SENTENCE)] {
        let has_extra = |extra: fn(View) -> View| {
            let view = row((label.clone(), Button::new("Continue"), extra(place(block("extra", 150, 20)))));
            show(400, 400, view).find(Role::Image, "extra").is_some()
        };
        assert!(!has_extra(|extra| extra.optional(10)));
        assert!(!has_extra(|extra| extra.hide_stage(1)));
        assert!(has_extra(|extra| extra.hide_stage(1).optional(2000)));
    }
}

//! The app that the tests in `desktop/` drive, besides the demos.

use orc_toolkit::prelude::*;

/// The size that [`form`] opens at.
pub const FORM_SIZE: (u32, u32) = (480, 320);

/// A form with one of each kind of control. Its title repeats its first field, and its "Archive" button
/// goes into an overflow menu in a narrow window.
pub fn form() -> App {
    let app = App::new("Form", 0, |ui| {
        let (count, more) = (ui.add(Label::new("")), ui.add(Button::new("Count").primary()));
        ui.on(more, |count, _, ()| *count += 1);
        ui.bind(count, |count| format!("Counted {count}"), Label::set_text);
        let first = ui.add(TextInput::new("First"));
        ui.on(first, |_, ui, edit| ui.set_title(format!("Form: {}", edit.into_text())));
        let locked = ui.add(Button::new("Locked"));
        ui.set_enabled(locked, false);

        let archive = place(Button::new("Archive")).width(160).optional(500);
        let overflow = place(MenuButton::overflow("More")).overflow(true);
        column((
            first,
            TextInput::new("Second").placeholder("A second field"),
            row((more, locked, archive, overflow)).gap(8),
            count,
            row((Checkbox::new("Agree"), Switch::new("Sync").with_checked(true))).gap(16),
            Slider::new("Volume", 0.0..=10.0).step(1).with_value(3),
            Dropdown::new("Order", ["Newest", "Oldest"]).with_selected(0),
        ))
        .gap(8)
        .padding(12)
    });
    app.size(FORM_SIZE.0, FORM_SIZE.1)
}

/// The manual's Rust examples run as doctests.
#[cfg(doctest)]
mod manual {
    #[doc = include_str!("../../README.md")]
    struct Readme;
    #[doc = include_str!("../../docs/embedding.md")]
    struct Embedding;
    #[doc = include_str!("../../docs/simulator.md")]
    struct Simulator;
    #[doc = include_str!("../../docs/testing.md")]
    struct Testing;
    #[doc = include_str!("../../docs/tutorial.md")]
    struct Tutorial;

    #[doc = include_str!("../../docs/widgets.md")]
    struct Widgets;
}

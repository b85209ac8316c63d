//! A counter whose buttons stack when the window is narrow.

use orc_toolkit::prelude::*;

/// The counter.
pub fn app() -> App {
    App::new("Counter", 0, |ui| {
        let count = ui.add(Label::new("").heading().centered());
        let less = ui.add(Button::new("Less"));
        let more = ui.add(Button::new("More").primary());

        ui.bind(count, |n| format!("Count: {n}"), Label::set_text);
        ui.on(less, |n, _, ()| *n -= 1);
        ui.on(more, |n, _, ()| *n += 1);

        let buttons =
            pivot(row((less, more)).equal(true).gap(8).justify(Justify::Center).align(Align::Center));
        column((count, buttons)).padding(24).gap(12).justify(Justify::Center).align(Align::Center)
    })
}

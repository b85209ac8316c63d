//! Task 1: a button that counts.

use orc_toolkit::prelude::*;

/// The counter.
pub fn app() -> App {
    App::new("Counter", 0_u64, |ui| {
        let value = ui.add(TextInput::new("Value").read_only());
        ui.bind(value, |count| count.to_string(), TextInput::set_text);
        let more = Button::new("Count").with_handler(|count: &mut u64, _, ()| *count += 1);
        row((value, more)).gap(8).padding(16).max_width(320)
    })
}

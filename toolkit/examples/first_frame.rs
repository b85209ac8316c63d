//! The counter's window, which ends as soon as it has drawn a frame on the CPU. `scripts/footprint` times it.

use orc_toolkit::prelude::*;

struct UntilPresented;

impl log::Log for UntilPresented {
    fn enabled(&self, about: &log::Metadata) -> bool {
        about.target() == "orc_toolkit::window::surface"
    }

    fn log(&self, record: &log::Record) {
        if self.enabled(record.metadata()) && record.args().to_string().starts_with("presenting") {
            std::process::exit(0);
        }
    }

    fn flush(&self) {}
}

fn main() -> Result<(), Error> {
    _ = log::set_logger(&UntilPresented);
    log::set_max_level(log::LevelFilter::Trace);
    let buttons = row((Button::new("Less"), Button::new("More").primary())).gap(8);
    App::new("Counter", (), |_| {
        column((Label::new("Count: 0").heading(), pivot(buttons))).padding(24).gap(12)
    })
    .run()
}

//! Opens `form`, `simulator` or a demo in a window. Being in this crate, it is built with its tests.

use std::process::ExitCode;

use orc_toolkit::Device;

fn main() -> ExitCode {
    let name = std::env::args().nth(1).unwrap_or_default();
    let app = match (name.as_str(), orc_demos::named(&name)) {
        ("form", _) => orc_tests::form(),
        ("emoji", _) => {
            orc_toolkit::App::new("Emoji", (), |_| orc_toolkit::widgets::Label::new("😀").scaled(3.0))
                .size(200, 100)
        }
        ("simulator", _) => orc_tests::form().simulate(Device::Phone).size(1100, 800),
        (_, Some(demo)) => (demo.app)(),
        (_, None) => {
            eprintln!("usage: orc-test-app form|emoji|simulator|DEMO");
            return ExitCode::FAILURE;
        }
    };
    app.run().inspect_err(|error| eprintln!("{error}")).map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

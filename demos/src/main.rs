//! Opens the launcher or one demo in a window, or draws either to a PNG file.

mod arguments;
mod launcher;

use std::io::{ErrorKind, Write};
use std::path::Path;
use std::process::ExitCode;
use std::time::Duration;

use clap::Parser;
use orc_demos::DEMOS;
use orc_toolkit::accesskit::Action;
use orc_toolkit::{App, Device, Element, Error, Harness, Simulator, Size};

use crate::arguments::{Arguments, Theme};

/// How long a screenshot waits for the inspector's reasons and map.
const PATIENCE: Duration = Duration::from_secs(60);
const ENDLESS_SCREEN: Size = Size::new(1e5, 1e5);

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let result = match &arguments.screenshot {
        _ if arguments.list => list(),
        Some(path) => screenshot(&arguments, path),
        None => app(&arguments).id("orc-demos").inspectable(true).run(),
    };
    let Err(error) = result else { return ExitCode::SUCCESS };
    eprintln!("orc-demos: {error}");
    if matches!(error, Error::Window(_)) {
        eprintln!("help: `--screenshot OUT.png` draws to a file, and needs no window");
    }
    ExitCode::FAILURE
}

fn list() -> Result<(), Error> {
    match DEMOS.iter().try_for_each(|demo| writeln!(std::io::stdout(), "{}", demo.name)) {
        Err(source) if source.kind() != ErrorKind::BrokenPipe => {
            Err(Error::File { path: "standard output".into(), source })
        }
        _ => Ok(()),
    }
}

fn app(arguments: &Arguments) -> App {
    let demo = (arguments.name.unwrap_or(&DEMOS[0]).app)();
    let mut size = arguments.size;
    let app = if !arguments.uses_simulator() {
        size = size.map(|(width, height)| if arguments.rotate { (height, width) } else { (width, height) });
        let Arguments { text_size, rtl, .. } = *arguments;
        demo.environment(move |environment| {
            text_size.inspect(|&factor| environment.text_scale = factor);
            environment.right_to_left |= rtl;
        })
    } else {
        let simulator = simulator(demo, arguments, &mut size);
        match arguments.name {
            None => launcher::app(simulator),
            Some(_) if arguments.pictures_the_device() => App::new("", (), |_| simulator),
            Some(_) => simulator.into_app().size(1200, 860),
        }
    };
    let app = size.into_iter().fold(app, |app, (width, height)| app.size(width, height));
    arguments
        .theme
        .into_iter()
        .fold(app, |app, theme| app.environment(move |it| it.dark = theme == Theme::Dark))
}

/// Takes `size` if that is meant for the device.
fn simulator(demo: App, arguments: &Arguments, size: &mut Option<(u16, u16)>) -> Simulator {
    let usual = if arguments.name.is_some() { Device::Phone } else { Device::Free };
    let mut simulator = Simulator::new(demo, arguments.device.unwrap_or(usual));
    if let Some((width, height)) = size.take_if(|_| arguments.device == Some(Device::Free)) {
        simulator.resize(width, height);
    }
    if arguments.rotate {
        simulator.rotate();
    }
    simulator.set_text_scale(arguments.text_size.unwrap_or(1.0));
    simulator.set_right_to_left(arguments.rtl);
    simulator.set_keyboard(arguments.keyboard);
    simulator.set_side_by_side(arguments.side_by_side);
    simulator.set_inspector(arguments.inspect);
    simulator
}

fn screenshot(arguments: &Arguments, path: &Path) -> Result<(), Error> {
    let mut harness = Harness::new(app(arguments));
    if arguments.pictures_the_device() {
        let whole = harness.runtime().opening_size(ENDLESS_SCREEN);
        harness.resize(whole.width, whole.height);
    }
    for label in &arguments.click {
        let is_it =
            |element: &Element| element.label == *label && element.node.supports_action(Action::Click);
        let element = harness.elements().into_iter().rfind(is_it);
        let element =
            element.ok_or_else(|| Error::Layout(format!("--click: there is no control {label:?}")))?;
        harness.act(&element, Action::Click, None);
    }
    harness.wait_until(PATIENCE, |harness| harness.elements().iter().all(|element| !element.node.is_busy()));
    harness.save_png(path)
}

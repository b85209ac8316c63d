//! Runs a demo in a window, or draws it to a PNG file.

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;
use clap::builder::PossibleValuesParser;
use orc_demos::DEMOS;
use orc_toolkit::Harness;

/// Runs a demo of the ORC toolkit.
#[derive(Parser)]
#[command(version)]
struct Arguments {
    /// The demo
    #[arg(value_parser = PossibleValuesParser::new(DEMOS.iter().map(|demo| demo.name)))]
    name: String,
    /// The window's size in logical pixels, such as 640x480
    #[arg(long, value_name = "WxH", value_parser = parse_size)]
    size: Option<(u16, u16)>,
    /// Draw to this file and exit, which needs no display
    #[arg(long, value_name = "OUT.png")]
    screenshot: Option<PathBuf>,
}

fn parse_size(text: &str) -> Result<(u16, u16), &'static str> {
    let sides = text.split_once(['x', 'X', '×']);
    sides
        .and_then(|(width, height)| width.parse().ok().zip(height.parse().ok()))
        .ok_or("expected a size like 640x480")
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let Some(demo) = orc_demos::named(&arguments.name) else {
        return ExitCode::FAILURE;
    };
    let app = arguments.size.into_iter().fold((demo.app)(), |app, (width, height)| app.size(width, height));
    let result = match arguments.screenshot {
        Some(path) => Harness::new(app).save_png(path),
        None => app.run(),
    };
    result
        .inspect_err(|error| eprintln!("orc-demos: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}

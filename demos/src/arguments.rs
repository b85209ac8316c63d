//! The command line.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Parser, ValueEnum};
use orc_demos::{DEMOS, Demo};
use orc_toolkit::Device;

/// The longest side of a frame that the toolkit draws.
const LONGEST_SIDE: u16 = 8192;

const EXAMPLES: &str = "\
Examples:
  orc-demos                                the launcher
  orc-demos notes                          one demo in a plain window
  orc-demos mail --device tablet           one demo in the simulator
  orc-demos teaser --size 480x900 --screenshot teaser.png
  orc-demos settings --device phone --rotate --theme dark --screenshot phone.png";

/// Runs the demos of the ORC toolkit.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES)]
pub struct Arguments {
    /// The demo. With none, the launcher opens
    #[arg(value_parser = demos(), ignore_case = true)]
    pub name: Option<&'static Demo>,
    /// Print the names of the demos, one a line
    #[arg(long, exclusive = true)]
    pub list: bool,
    /// The window's size in logical pixels, such as 640x480. With `--device free`, the device's
    #[arg(long, value_name = "WxH", value_parser = size)]
    pub size: Option<(u16, u16)>,
    /// Run in the simulator, on this device
    #[arg(long, value_parser = devices(), ignore_case = true)]
    pub device: Option<Device>,
    /// Turn the device by a quarter, or swap the sides of a plain window's `--size`
    #[arg(long)]
    pub rotate: bool,
    /// Without this, a window follows the desktop and a screenshot is light
    #[arg(long, ignore_case = true)]
    pub theme: Option<Theme>,
    /// The text size, from 100 to 200
    #[arg(long, value_name = "PERCENT", value_parser = text_size)]
    pub text_size: Option<f64>,
    /// Lay the demo out from right to left
    #[arg(long)]
    pub rtl: bool,
    /// Show the simulator's on-screen keyboard
    #[arg(long)]
    pub keyboard: bool,
    /// Show the demo on several devices at once
    #[arg(long)]
    pub side_by_side: bool,
    /// Click the control with this label before the screenshot. May be given more than once
    #[arg(long, value_name = "LABEL", requires = "screenshot")]
    pub click: Vec<String>,
    /// Open the inspector, as F12 does
    #[arg(long)]
    pub inspect: bool,
    /// Draw to this file and exit, which needs no display. With `--device` and no window size, the picture
    /// is of the device alone
    #[arg(long, value_name = "OUT.png")]
    pub screenshot: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Theme {
    Light,
    Dark,
}

impl Arguments {
    fn needs_controls(&self) -> bool {
        self.name.is_none() || self.side_by_side || self.inspect
    }

    /// Whether something is asked for that a plain window does not have.
    pub fn uses_simulator(&self) -> bool {
        self.needs_controls()
            || self.device.is_some()
            || self.keyboard
            || (self.rotate && self.size.is_none())
    }

    /// Whether a screenshot of the device alone is asked for.
    pub fn pictures_the_device(&self) -> bool {
        let has_window_size = self.size.is_some() && self.device != Some(Device::Free);
        self.screenshot.is_some() && self.uses_simulator() && !self.needs_controls() && !has_window_size
    }
}

fn demos() -> impl TypedValueParser<Value = &'static Demo> {
    let names = DEMOS.iter().map(|demo| PossibleValue::new(demo.name).help(demo.summary));
    PossibleValuesParser::new(names)
        .try_map(|name| orc_demos::named(&name.to_lowercase()).ok_or("no such demo"))
}

fn devices() -> impl TypedValueParser<Value = Device> {
    let names = Device::ALL.iter().map(|device| {
        PossibleValue::new(device.name()).help(format!("{}x{}", device.size().width, device.size().height))
    });
    PossibleValuesParser::new(names).try_map(|name| {
        Device::ALL
            .iter()
            .copied()
            .find(|device| device.name().eq_ignore_ascii_case(&name))
            .ok_or("no such device")
    })
}

fn size(text: &str) -> Result<(u16, u16), String> {
    let side = |text: &str| text.trim().parse().ok().filter(|side| (1..=LONGEST_SIDE).contains(side));
    let sides = text.split_once(['x', 'X', '×']).and_then(|(width, height)| side(width).zip(side(height)));
    sides.ok_or_else(|| format!("expected a size like 640x480, in whole pixels from 1 to {LONGEST_SIDE}"))
}

fn text_size(text: &str) -> Result<f64, &'static str> {
    let percent = text.strip_suffix('%').unwrap_or(text).parse().ok();
    let percent = percent.filter(|percent: &f64| (100.0..=200.0).contains(percent));
    percent.map(|percent| percent / 100.0).ok_or("expected a percentage from 100 to 200, such as 150")
}

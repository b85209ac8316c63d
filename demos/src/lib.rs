//! Demo apps for the ORC toolkit. They use only its public API, and are meant to be copied.

pub mod counter;
pub mod teaser;

use orc_toolkit::{App, Icon};

/// One of the [`DEMOS`].
#[derive(Clone, Copy, Debug)]
pub struct Demo {
    /// Its name on the command line.
    pub name: &'static str,
    /// What it shows, in a line.
    pub summary: &'static str,
    /// Its icon in the launcher.
    pub icon: Icon,
    /// Builds it. That writes no file and opens no window.
    pub app: fn() -> App,
}

/// Every demo, in the order to try them in.
pub const DEMOS: &[Demo] = &[
    Demo {
        name: "teaser",
        summary: "The first figure of the ORCSolver paper, with real widgets",
        icon: Icon::ROTATE,
        app: teaser::app,
    },
    Demo { name: "counter", summary: "The smallest app", icon: Icon::ADD, app: counter::app },
];

/// The demo of this name.
pub fn named(name: &str) -> Option<&'static Demo> {
    DEMOS.iter().find(|demo| demo.name == name)
}

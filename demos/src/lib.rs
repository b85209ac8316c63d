//! Demo apps for the ORC toolkit. They use only its public API, and are meant to be copied.

pub mod counter;
pub mod mail;
pub mod notes;
pub mod patterns;
pub mod settings;
pub mod teaser;
pub mod widgets;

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
        summary: "The paper's first figure, with real widgets",
        icon: Icon::ROTATE,
        app: teaser::app,
    },
    Demo {
        name: "notes",
        summary: "A text editor whose ribbon wraps, shrinks and moves",
        icon: Icon::EDIT,
        app: notes::app,
    },
    Demo {
        name: "mail",
        summary: "10,000 messages in three panes, two or one",
        icon: Icon::MAIL,
        app: mail::app,
    },
    Demo {
        name: "settings",
        summary: "A long form in English, German and Arabic",
        icon: Icon::SETTINGS,
        app: settings::app,
    },
    Demo {
        name: "patterns",
        summary: "The paper's patterns, solved by each strategy",
        icon: Icon::COPY,
        app: patterns::app,
    },
    Demo { name: "widgets", summary: "Every widget of the toolkit", icon: Icon::CHECK, app: widgets::app },
    Demo { name: "counter", summary: "The smallest app", icon: Icon::ADD, app: counter::app },
];

/// The demo of this name.
pub fn named(name: &str) -> Option<&'static Demo> {
    DEMOS.iter().find(|demo| demo.name == name)
}

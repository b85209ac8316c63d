//! Demo apps for the ORC toolkit. They use only its public API, and are meant to be copied.

mod art;
pub mod chat;
pub mod counter;
pub mod mail;
pub mod music;
pub mod notes;
pub mod patterns;
pub mod settings;
pub mod seven;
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
        name: "chat",
        summary: "A thread of 10,000 messages in bubbles",
        icon: Icon::SEND,
        app: chat::app,
    },
    Demo {
        name: "music",
        summary: "100,000 tracks, from a desktop down to a watch",
        icon: music::NOTE,
        app: music::app,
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
    Demo { name: "seven", summary: "The seven tasks of 7GUIs", icon: Icon::MENU, app: seven::app },
    Demo {
        name: "widgets",
        summary: "The basic widgets of the toolkit",
        icon: Icon::CHECK,
        app: widgets::app,
    },
    Demo { name: "counter", summary: "The smallest app", icon: Icon::ADD, app: counter::app },
];

/// The demo of this name.
pub fn named(name: &str) -> Option<&'static Demo> {
    DEMOS.iter().find(|demo| demo.name == name)
}

/// Such as "1 track" or "100,000 tracks".
fn counted(count: usize, noun: &str) -> String {
    let mut digits = count.to_string();
    (1..digits.len()).rev().skip(2).step_by(3).for_each(|at| digits.insert(at, ','));
    format!("{digits} {noun}{}", if count == 1 { "" } else { "s" })
}

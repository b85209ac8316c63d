//! Pointers and keys.

use std::fmt;

use crate::{Os, Point};

/// The state of the mouse or a finger.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Pointer {
    /// Where it is, in logical pixels.
    pub position: Point,
    /// The secondary button is meant, usually the right one.
    pub secondary: bool,
    /// 1 for a single click, 2 for a double click, and so on. The runtime counts them.
    pub clicks: u32,
    /// Shift is held.
    pub shift: bool,
    /// Ctrl is held, or Command on macOS.
    pub ctrl: bool,
}

impl Pointer {
    /// The primary button at a position.
    pub fn at(position: impl Into<Point>) -> Self {
        Self { position: position.into(), secondary: false, clicks: 1, shift: false, ctrl: false }
    }
}

/// One finger on the screen.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Touch {
    /// Tells it from the others that are down.
    pub finger: u64,
    /// What it did.
    pub phase: TouchPhase,
    /// Where it is, in logical pixels.
    pub position: Point,
}

impl Touch {
    /// A finger that did something at a position.
    pub fn new(finger: u64, phase: TouchPhase, position: impl Into<Point>) -> Self {
        Self { finger, phase, position: position.into() }
    }
}

/// What a finger did.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum TouchPhase {
    /// It came down.
    Down,
    /// It moved.
    Move,
    /// It was lifted.
    Up,
    /// The system took it over, so it must have no effect.
    Cancel,
}

/// A key, by its meaning in the user's keyboard layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Key {
    /// A key that types a character, in lower case. The space bar is `Char(' ')`.
    Char(char),
    /// Enter or Return.
    Enter,
    /// Tab.
    Tab,
    /// Escape.
    Escape,
    /// Backspace.
    Backspace,
    /// Forward delete.
    Delete,
    /// Insert.
    Insert,
    /// The left arrow.
    Left,
    /// The right arrow.
    Right,
    /// The up arrow.
    Up,
    /// The down arrow.
    Down,
    /// Home.
    Home,
    /// End.
    End,
    /// Page Up.
    PageUp,
    /// Page Down.
    PageDown,
    /// A function key: `F(12)`.
    F(u8),
}

impl Key {
    /// This key with Ctrl, which is Command on macOS.
    #[must_use]
    pub fn ctrl(self) -> KeyPress {
        KeyPress { ctrl: true, ..self.into() }
    }

    /// This key with Shift.
    #[must_use]
    pub fn shift(self) -> KeyPress {
        KeyPress::from(self).shift()
    }

    /// This key with Alt.
    #[must_use]
    pub fn alt(self) -> KeyPress {
        KeyPress { alt: true, ..self.into() }
    }
}

/// A key with its modifiers, such as `Key::Char('z').ctrl().shift()`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct KeyPress {
    /// The key.
    pub key: Key,
    /// Ctrl is held, or Command on macOS.
    pub ctrl: bool,
    /// Shift is held.
    pub shift: bool,
    /// Alt is held.
    pub alt: bool,
    /// Super or the Windows key is held, or Control on macOS.
    pub meta: bool,
}

impl KeyPress {
    /// The same with Shift.
    #[must_use]
    pub fn shift(self) -> Self {
        Self { shift: true, ..self }
    }

    /// The same with Alt.
    #[must_use]
    pub fn alt(self) -> Self {
        Self { alt: true, ..self }
    }

    /// The same with Super or the Windows key, which is Control on macOS.
    #[must_use]
    pub fn meta(self) -> Self {
        Self { meta: true, ..self }
    }

    /// As a menu shows it on a system, such as `Ctrl+S`.
    pub fn name_on(self, os: Os) -> String {
        let [ctrl, alt, meta] = match os {
            Os::MacOs => ["Cmd+", "Option+", "Control+"],
            Os::Windows => ["Ctrl+", "Alt+", "Win+"],
            Os::Linux => ["Ctrl+", "Alt+", "Super+"],
        };
        let held = [(self.meta, meta), (self.ctrl, ctrl), (self.alt, alt), (self.shift, "Shift+")];
        let key = match self.key {
            Key::Char(' ') => "Space".to_owned(),
            Key::Char(letter) => letter.to_uppercase().to_string(),
            Key::F(number) => format!("F{number}"),
            named => format!("{named:?}"),
        };
        held.into_iter().filter_map(|(is_held, name)| is_held.then_some(name)).collect::<String>() + &key
    }

    /// Whether no modifier but Shift is held.
    pub fn is_plain(self) -> bool {
        !self.ctrl && !self.alt && !self.meta
    }
}

impl From<Key> for KeyPress {
    fn from(key: Key) -> Self {
        let key = match key {
            Key::Char(letter) => Key::Char(letter.to_lowercase().next().unwrap_or(letter)),
            other => other,
        };
        Self { key, ctrl: false, shift: false, alt: false, meta: false }
    }
}

impl fmt::Display for KeyPress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name_on(Os::CURRENT))
    }
}

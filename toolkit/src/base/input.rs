//! Pointers and keys.

use std::fmt;

use crate::Point;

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

    /// Whether neither Ctrl nor Alt is held.
    pub fn is_plain(self) -> bool {
        !self.ctrl && !self.alt
    }
}

impl From<Key> for KeyPress {
    fn from(key: Key) -> Self {
        let key = match key {
            Key::Char(letter) => Key::Char(letter.to_lowercase().next().unwrap_or(letter)),
            other => other,
        };
        Self { key, ctrl: false, shift: false, alt: false }
    }
}

impl fmt::Display for KeyPress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let ctrl = if cfg!(target_os = "macos") { "Cmd+" } else { "Ctrl+" };
        for (held, name) in [(self.ctrl, ctrl), (self.alt, "Alt+"), (self.shift, "Shift+")] {
            if held {
                f.write_str(name)?;
            }
        }
        match self.key {
            Key::Char(' ') => f.write_str("Space"),
            Key::Char(letter) => write!(f, "{}", letter.to_uppercase()),
            Key::F(number) => write!(f, "F{number}"),
            named => write!(f, "{named:?}"),
        }
    }
}

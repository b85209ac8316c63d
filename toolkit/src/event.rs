//! Input, as a [`Runtime`](crate::Runtime) takes it and as widgets get it.

use std::any::Any;
use std::fmt;
use std::rc::Rc;

use crate::{Affine, Emits, Point, Vec2, WidgetId};

/// Something that happened.
///
/// A widget gets positions in its own coordinates. Pointer, key, text and output events that a widget
/// does not handle go on to the widget that holds it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Event {
    /// A button went down. The widget that handles it gets all pointer events until it goes up.
    PointerDown(Pointer),
    /// The pointer moved.
    PointerMove(Pointer),
    /// A button went up.
    PointerUp(Pointer),
    /// The pointer came over the widget or anything that it holds.
    PointerEnter,
    /// The pointer left the widget, or the window.
    PointerLeave,
    /// A wheel or a touchpad scrolled.
    Wheel {
        /// Where the pointer is.
        position: Point,
        /// Logical pixels. Positive values go right and down through the content.
        delta: Vec2,
    },
    /// The widget was activated: by a click, by Enter or Space, or by assistive technology.
    Click,
    /// A key went down or repeated. If nothing handles it, its text follows as [`Event::Text`].
    Key(KeyPress),
    /// Text was typed, or committed by an input method.
    Text(String),
    /// An input method is composing. Empty text ends the composition.
    Preedit {
        /// The text so far.
        text: String,
        /// The byte offset of the caret in it.
        caret: Option<usize>,
    },
    /// The widget, or the window, gained (`true`) or lost the keyboard focus.
    Focus(bool),
    /// The time given to [`Cx::set_timer`](crate::Cx::set_timer) has passed.
    Timer,
    /// The widget's [`Cx::waker`](crate::Cx::waker) was woken.
    Wake,
    /// The popup that the widget opened was closed by someone else.
    PopupClosed,
    /// The widget should scroll so that this rectangle is in view.
    Reveal(crate::Rect),
    /// A widget inside this one, or in its popup, emitted an output.
    Output(Output),
    /// Assistive technology asks for something other than a click or the focus.
    Action {
        /// The [part](crate::Access::part) of the widget that is meant, if any.
        part: Option<usize>,
        /// What is asked.
        action: accesskit::Action,
        /// Its argument.
        data: Option<accesskit::ActionData>,
    },
    /// A request of assistive technology, as a runtime takes it. Of widgets, only an
    /// [`Embed`](crate::widgets::Embed) gets one.
    Request(accesskit::ActionRequest),
}

impl Event {
    /// The same event with its positions mapped.
    pub(crate) fn transformed(&self, transform: Affine) -> Self {
        let mut event = self.clone();
        match &mut event {
            Self::PointerDown(Pointer { position, .. })
            | Self::PointerMove(Pointer { position, .. })
            | Self::PointerUp(Pointer { position, .. })
            | Self::Wheel { position, .. } => *position = transform * *position,
            Self::Reveal(rect) => *rect = transform.transform_rect_bbox(*rect),
            _ => {}
        }
        event
    }
}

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
}

impl Pointer {
    /// The primary button at a position.
    pub fn at(position: impl Into<Point>) -> Self {
        Self { position: position.into(), secondary: false, clicks: 1, shift: false }
    }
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

/// What a widget [emitted](crate::Cx::emit).
#[derive(Clone, Debug)]
pub struct Output {
    pub(crate) source: WidgetId,
    pub(crate) emitter: std::any::TypeId,
    pub(crate) value: Rc<dyn Any>,
}

impl Output {
    /// The widget that emitted it.
    pub fn source(&self) -> WidgetId {
        self.source
    }

    /// The value, if a widget of type `W` emitted it.
    pub fn get<W: Emits>(&self) -> Option<&W::Output> {
        self.value.downcast_ref().filter(|_| self.emitter == std::any::TypeId::of::<W>())
    }
}

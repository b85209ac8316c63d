//! Input, as a [`Runtime`](crate::Runtime) takes it and as widgets get it.

use std::any::Any;
use std::cell::RefCell;
use std::fmt;
use std::path::PathBuf;
use std::rc::Rc;

use crate::{Affine, Emits, KeyPress, Point, Pointer, Touch, Vec2, WidgetId};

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
    /// The middle button went down. It presses nothing, and moves no focus.
    MiddleDown(Pointer),
    /// The middle button went up.
    MiddleUp(Pointer),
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
    /// A finger did something. The widget that handles its coming down gets all its touches. Otherwise the toolkit
    /// turns them into scrolling or pointer events, and a long press into the secondary button.
    Touch(Touch),
    /// A file was dropped where the pointer is.
    Drop(PathBuf),
    /// The widget was activated: by a click, by Enter or Space, or by assistive technology.
    Click,
    /// A key went down or repeated. If nothing handles it, its text follows as [`Event::Text`].
    Key(KeyPress),
    /// A key went up.
    KeyUp(KeyPress),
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
    /// A request of assistive technology, as a runtime takes it. Of widgets, only one that has
    /// [grafted](crate::Access::graft) the node's tree gets it.
    Request(accesskit::ActionRequest),
}

impl Event {
    /// The same event with its positions mapped.
    #[must_use]
    pub fn transformed(&self, transform: Affine) -> Self {
        let mut event = self.clone();
        match &mut event {
            Self::PointerDown(Pointer { position, .. })
            | Self::PointerMove(Pointer { position, .. })
            | Self::PointerUp(Pointer { position, .. })
            | Self::MiddleDown(Pointer { position, .. })
            | Self::MiddleUp(Pointer { position, .. })
            | Self::Touch(Touch { position, .. })
            | Self::Wheel { position, .. } => *position = transform * *position,
            Self::Reveal(rect) => *rect = transform.transform_rect_bbox(*rect),
            _ => {}
        }
        event
    }
}

/// What a widget [emitted](crate::Cx::emit).
#[derive(Clone, Debug)]
pub struct Output {
    pub(crate) source: WidgetId,
    pub(crate) emitter: std::any::TypeId,
    pub(crate) value: Rc<dyn Any>,
    /// That of its widget, which may be gone by the time that the app hears of it.
    pub(crate) handler: Option<InlineHandler>,
}

/// Takes the app's state and its `Ui`, whose types are not known here.
type Erased = dyn FnMut(&mut dyn Any, &mut dyn Any, &Output) -> Result<(), &'static str>;

/// A handler that is written in a view. It fails with the type of state that it is for, if it gets another.
#[derive(Clone)]
pub(crate) struct InlineHandler(pub Rc<RefCell<Erased>>);

impl fmt::Debug for InlineHandler {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("InlineHandler")
    }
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

//! Where the user's keys and pointer are.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use crate::{Point, Pointer, Rect, Vec2, WidgetId};

#[derive(Default)]
pub(crate) struct Focus {
    pub current: Option<WidgetId>,
    /// Gets the focus as soon as it is on screen, unless the user acts first.
    pub wanted: Option<WidgetId>,
    /// Had the focus before a popup that has now closed.
    pub returning: Option<WidgetId>,
    /// A widget, or a rectangle of it, to scroll into view once it is placed.
    pub reveal: Option<(WidgetId, Option<Rect>)>,
    pub by_keyboard: bool,
    /// The last move by keyboard went backward.
    pub backward: bool,
    pub window_is_inactive: bool,
    /// The app is shown inside another, so Tab leaves it at the end and does not wrap.
    pub is_embedded: bool,
}

impl Focus {
    /// The widget that shows a focus ring.
    pub fn visible(&self) -> Option<WidgetId> {
        self.current.filter(|_| self.by_keyboard && !self.window_is_inactive)
    }
}

#[derive(Default)]
pub(crate) struct PointerState {
    pub position: Option<Point>,
    /// The widget under the pointer, then those that hold it.
    pub hovered: Vec<WidgetId>,
    pub pressed: Option<WidgetId>,
    pub last_press: Option<(Duration, Pointer)>,
    pub fingers: BTreeMap<u64, Finger>,
    pub flings: Vec<Fling>,
}

impl PointerState {
    pub fn is_pressing(&self, id: WidgetId) -> bool {
        let holds =
            |finger: &Finger| matches!(finger.gesture, Gesture::Drag { pressed, .. } if pressed == Some(id));
        self.pressed == Some(id) || self.fingers.values().any(holds)
    }
}

pub(crate) struct Finger {
    pub start: (Duration, Point),
    /// Where it has been of late, the newest last.
    pub trail: VecDeque<(Duration, Point)>,
    pub gesture: Gesture,
}

#[derive(Clone, Copy)]
pub(crate) enum Gesture {
    /// It has hardly moved. If it stopped a fling, lifting it is no tap.
    Undecided {
        may_tap: bool,
    },
    /// A widget takes its touches as they are.
    Raw(WidgetId),
    Scroll(WidgetId),
    Drag {
        pressed: Option<WidgetId>,
        may_click: bool,
    },
    /// It has made a long press.
    Spent,
}

/// Scrolling that goes on after the finger has left.
#[derive(Clone, Copy)]
pub(crate) struct Fling {
    pub widget: WidgetId,
    pub position: Point,
    /// In logical pixels a second, as of `time`.
    pub velocity: Vec2,
    pub time: Duration,
}

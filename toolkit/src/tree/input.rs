//! Where the user's keys and pointer are.

use std::time::Duration;

use crate::{Point, Pointer, Rect, WidgetId};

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
}

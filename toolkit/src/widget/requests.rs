//! What widgets ask for that only a later step may do.
//!
//! A widget's method writes at most to widgets and panes, and while it paints or describes itself not even to
//! those. All else waits here until the method, or its pass, is over.

use std::cell::RefCell;
use std::time::Duration;

use crate::tree::{Contents, Facts};
use crate::{Event, Output, Popup, Rect, WidgetId};

type Change = Box<dyn FnOnce(&mut Contents, Facts, WidgetId)>;

pub(crate) enum Request {
    Focus(WidgetId),
    ShowFocus,
    Emit(Output),
    /// `None` cancels.
    Timer(Option<Duration>),
    Reveal(Rect),
    OpenPopup(Box<Popup>),
    ClosePopup,
    CloseMenusAbove,
    Deliver(Event),
    /// Closes the popup that the widget is in, or is the root of.
    Dismiss,
    /// A change to widgets or panes from a pass that only reads them.
    Later(Change),
}

#[derive(Default)]
pub(crate) struct Requests(RefCell<Vec<(WidgetId, Request)>>);

impl Requests {
    pub fn push(&self, widget: WidgetId, request: Request) {
        self.0.borrow_mut().push((widget, request));
    }

    pub fn take(&mut self) -> Vec<(WidgetId, Request)> {
        self.0.take()
    }

    /// Whether the last that a widget asked for was to open its popup or to close it.
    pub(super) fn opens_popup(&self, widget: WidgetId) -> Option<bool> {
        self.0.borrow().iter().rev().filter(|(id, _)| *id == widget).find_map(|(_, request)| match request {
            Request::OpenPopup(_) => Some(true),
            Request::ClosePopup => Some(false),
            _ => None,
        })
    }
}

//! What a running app keeps from frame to frame, in stores that each have one job.
//!
//! A store's methods change that store alone. What crosses stores is a function in `frame/`.

mod agenda;
mod contents;
mod definition;
mod input;
mod look;
mod panes;
mod plan;
mod popups;
mod screen;
mod surroundings;
mod widgets;

pub(crate) use self::agenda::Agenda;
pub(crate) use self::contents::{Contents, MAX_HOST_DEPTH};
pub(crate) use self::definition::{Binding, Definition, Entry, Item, LayoutFile, Version};
pub(crate) use self::input::{Finger, Fling, Focus, Gesture, PointerState};
pub(crate) use self::look::Look;
pub(crate) use self::panes::{Built, OnScreen, Pane, Panes, Tile, Tiles, is_separator, rect_of};
pub(crate) use self::plan::{Branch, Name, Part, Plan, Step, differing};
pub(crate) use self::popups::{Anchoring, Layer, LayerKind, Popups};
pub(crate) use self::screen::{Holder, OVERHANG, Place, Screen, Shown, Spot};
pub(crate) use self::surroundings::Surroundings;
pub(crate) use self::widgets::{Drawing, Reads, ScrollAreas, Show, Slot, Tweak, Widgets};
use crate::base::{Log, fresh_id};
use crate::widget::Requests;
use crate::{Widget, WidgetId};

pub(crate) struct Tree {
    pub contents: Contents,
    pub screen: Screen,
    pub focus: Focus,
    pub pointer: PointerState,
    pub popups: Popups,
    pub agenda: Agenda,
    pub surroundings: Surroundings,
    pub window: WindowState,
    pub requests: Requests,
    pub log: Log,
}

/// What the app wants of its window.
pub(crate) struct WindowState {
    /// Stands for the window in the accessibility tree.
    pub id: WidgetId,
    pub title: String,
    pub quit: bool,
    pub is_full_screen: bool,
    /// The simulator that the window's controls belong to.
    pub simulator: Option<WidgetId>,
}

/// The stores that the passes from measure to access only read, and the two lists that they may add to.
#[derive(Clone, Copy)]
pub(crate) struct Situation<'a> {
    pub focus: &'a Focus,
    pub pointer: &'a PointerState,
    pub popups: &'a Popups,
    pub surroundings: &'a Surroundings,
    pub requests: &'a Requests,
    pub log: &'a Log,
}

/// The situation and the screen, which only the place pass writes.
#[derive(Clone, Copy)]
pub(crate) struct Facts<'a> {
    pub screen: &'a Screen,
    pub situation: Situation<'a>,
}

impl<'a> std::ops::Deref for Facts<'a> {
    type Target = Situation<'a>;

    fn deref(&self) -> &Situation<'a> {
        &self.situation
    }
}

impl Facts<'_> {
    /// Whether a widget is on screen, enabled, and not behind a modal popup.
    pub fn is_live(&self, id: WidgetId) -> bool {
        self.screen.spot(id).is_some_and(|spot| spot.enabled && spot.layer >= self.popups.lowest_live())
    }

    pub fn is_focusable(&self, widgets: &Widgets, id: WidgetId) -> bool {
        widgets.widget(id).is_some_and(Widget::focusable) && self.is_live(id)
    }
}

impl Tree {
    pub fn new(title: String, scroll_areas: ScrollAreas) -> Self {
        Self {
            contents: Contents { widgets: Widgets::new(scroll_areas), panes: Panes::default() },
            screen: Screen::default(),
            focus: Focus::default(),
            pointer: PointerState::default(),
            popups: Popups::default(),
            agenda: Agenda::default(),
            surroundings: Surroundings::default(),
            window: WindowState {
                id: WidgetId(fresh_id()),
                title,
                quit: false,
                is_full_screen: false,
                simulator: None,
            },
            requests: Requests::default(),
            log: Log::default(),
        }
    }

    pub fn facts(&self) -> Facts<'_> {
        let Self { screen, focus, pointer, popups, surroundings, requests, log, .. } = self;
        Facts { screen, situation: Situation { focus, pointer, popups, surroundings, requests, log } }
    }

    /// Lends the stores to a pass that calls widgets.
    pub fn split(&mut self) -> (&mut Contents, Facts<'_>) {
        let (contents, screen, situation) = self.split_for_placing();
        (contents, Facts { screen, situation })
    }

    pub fn split_for_placing(&mut self) -> (&mut Contents, &mut Screen, Situation<'_>) {
        let Self { contents, screen, focus, pointer, popups, surroundings, requests, log, .. } = self;
        (contents, screen, Situation { focus, pointer, popups, surroundings, requests, log })
    }

    /// Takes the widgets that were removed off the screen and the agenda.
    pub fn forget_removed(&mut self) {
        for id in self.contents.widgets.take_removed() {
            self.screen.forget(id);
            self.agenda.timers.remove(&id);
        }
    }
}

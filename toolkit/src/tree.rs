//! The retained state that all passes share.

use std::any::Any;
use std::cell::Cell;
use std::collections::{BTreeMap, VecDeque};
use std::rc::Rc;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};
use std::time::Duration;

use orc_layout::Solver;
use rustc_hash::FxHashMap;

use crate::mailbox::Mailbox;
use crate::paint::Command;
use crate::pane::{Pane, PaneId};
use crate::passes::event::PointerState;
use crate::passes::focus::FocusState;
use crate::passes::place::Glide;
use crate::passes::tooltip::TooltipState;
use crate::popup::Layer;
use crate::view::{Definition, Form};
use crate::{
    Counters, Cx, Environment, Error, Event, Group, Measure, Output, Platform, Rect, Size, Theme, Widget,
    WidgetId,
};

/// Ids are unique in the process. So a stale handle never finds another widget, and the
/// accessibility trees of nested apps merge as they are.
pub(crate) fn fresh_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Widgets that hold widgets call each other through the solver, so their depth is bounded.
pub(crate) const MAX_HOST_DEPTH: usize = 32;

/// A widget and all that the toolkit remembers about it.
pub(crate) struct Slot {
    /// `None` while one of the widget's own methods runs.
    pub widget: Option<Box<dyn Widget>>,
    pub type_name: &'static str,
    pub enabled: bool,
    pub visible: bool,
    pub label: Option<String>,
    pub tooltip: Option<String>,
    /// Its text while it shows an icon alone, which serves as a tooltip.
    pub hidden_text: Option<String>,
    /// The panes whose layouts name it.
    pub panes: Vec<PaneId>,
    /// What it last reported, for each [`Form`].
    pub measures: [Option<Measure>; 2],
    pub measure_reads: Reads,
    pub warned: bool,
    /// The size that `arrange` last ran for, and what it showed.
    pub arranged: Option<Size>,
    pub shown: Vec<Shown>,
    /// `None` while it is hidden.
    pub place: Option<Place>,
    pub glide: Option<Glide>,
    pub drawing: Option<Rc<[Command]>>,
    pub text_is_cut: bool,
    pub ime_area: Option<Rect>,
    /// Its accessibility nodes as last made. `None` when they may be out of date.
    pub description: Option<crate::passes::access::Description>,
    /// The widgets of other apps that were in its last description.
    pub embedded: Vec<WidgetId>,
}

impl Slot {
    pub fn is<W: Widget>(&self) -> bool {
        self.widget.as_deref().is_some_and(|widget| (widget as &dyn Any).is::<W>())
    }
}

/// What a widget looked at, so that a change of it measures only those that care.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reads {
    pub theme: bool,
    pub scale: bool,
}

/// A pane that a widget shows inside itself.
#[derive(Clone, Copy)]
pub(crate) struct Shown {
    pub pane: PaneId,
    pub rect: Rect,
    pub clip: Rect,
}

/// Where a widget is on screen, in the window's logical pixels.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Place {
    pub rect: Rect,
    pub clip: Rect,
    /// The widget that holds it, and the pane that it lies in. `None` for the root of a layer.
    pub parent: Option<(WidgetId, PaneId)>,
    pub layer: usize,
    pub form: Form,
    pub enabled: bool,
    pub opacity: f32,
}

/// Which passes have work.
#[derive(Default)]
pub(crate) struct Dirty {
    pub measure: Vec<WidgetId>,
    pub place: bool,
    pub paint: bool,
}

pub(crate) struct Tree {
    /// Stands for the window in the accessibility tree.
    pub id: WidgetId,
    pub title: String,
    pub widgets: FxHashMap<WidgetId, Slot>,
    pub groups: FxHashMap<Group, Definition>,

    pub panes: FxHashMap<PaneId, Pane>,
    /// The window's own layer, then the popups from the lowest up.
    pub layers: Vec<Layer>,
    /// The widgets on screen, in the order of painting and of Tab.
    pub placed: Vec<WidgetId>,
    pub environment: Environment,
    /// The light and the dark theme.
    pub themes: [Theme; 2],
    /// The one in use, with the text scale applied.
    pub theme: Theme,
    pub platform: Platform,
    pub now: Duration,
    pub timers: BTreeMap<WidgetId, Duration>,
    pub mailbox: Arc<Mailbox>,
    pub pointer: PointerState,
    pub focus: FocusState,
    pub tooltip: TooltipState,
    /// Each with the widgets that held its source when it was emitted.
    pub outputs: VecDeque<(Output, Vec<WidgetId>)>,
    /// The widgets that the user has turned to, of which the app has yet to hear.
    pub used: VecDeque<WidgetId>,
    /// Events that wait because their widget may be the one that is running.
    pub deferred: VecDeque<(WidgetId, Event)>,
    pub dirty: Dirty,
    pub gliding: bool,
    pub host_depth: usize,
    /// The work that each solve may do.
    pub budget: u64,
    pub counters: Counters,
    /// One of the counters, which text adds to through a shared context.
    pub letter_wraps: Cell<u64>,
    pub error: Option<Error>,
    pub quit: bool,
    /// The simulator that the window's controls belong to.
    pub simulator: Option<WidgetId>,
}

impl Tree {
    pub fn new(title: String) -> Self {
        Self {
            id: WidgetId(fresh_id()),
            title,
            widgets: FxHashMap::default(),
            groups: FxHashMap::default(),

            panes: FxHashMap::default(),
            layers: Vec::new(),
            placed: Vec::new(),
            environment: Environment::default(),
            themes: [Theme::light(), Theme::dark()],
            theme: Theme::light(),
            platform: Platform::headless(),
            now: Duration::ZERO,
            timers: BTreeMap::new(),
            mailbox: Arc::default(),
            pointer: PointerState::default(),
            focus: FocusState::default(),
            tooltip: TooltipState::default(),
            outputs: VecDeque::new(),
            used: VecDeque::new(),
            deferred: VecDeque::new(),
            dirty: Dirty::default(),
            gliding: false,
            host_depth: 0,
            budget: Solver::FRAME_BUDGET,
            counters: Counters::default(),
            letter_wraps: Cell::new(0),
            error: None,
            quit: false,
            simulator: None,
        }
    }

    pub fn insert(&mut self, id: WidgetId, type_name: &'static str, widget: Box<dyn Widget>) {
        let slot = Slot {
            widget: Some(widget),
            type_name,
            enabled: true,
            visible: true,
            label: None,
            tooltip: None,
            hidden_text: None,
            panes: Vec::new(),
            measures: [None; 2],
            measure_reads: Reads::default(),
            warned: false,
            arranged: None,
            shown: Vec::new(),
            place: None,
            glide: None,
            drawing: None,
            text_is_cut: false,
            ime_area: None,
            description: None,
            embedded: Vec::new(),
        };
        self.widgets.insert(id, slot);
    }

    /// Drops a widget. What it held goes in the next sweep of the panes.
    pub fn remove(&mut self, id: WidgetId) {
        self.rebuild_around(id);
        self.timers.remove(&id);
        self.dirty.place |= self.widgets.remove(&id).is_some_and(|slot| slot.place.is_some());
    }

    pub fn get<W: Widget>(&self, id: WidgetId) -> Option<&W> {
        (self.widgets.get(&id)?.widget.as_deref()? as &dyn Any).downcast_ref()
    }

    pub fn get_mut<W: Widget>(&mut self, id: WidgetId) -> Option<&mut W> {
        self.remeasure(id);
        (self.widgets.get_mut(&id)?.widget.as_deref_mut()? as &mut dyn Any).downcast_mut()
    }

    pub fn needs_layout(&self) -> bool {
        self.dirty.place || !self.dirty.measure.is_empty()
    }

    /// Calls a widget. `None` if it is gone, or is already running further up the stack.
    pub fn call<R>(&mut self, id: WidgetId, method: impl FnOnce(&mut dyn Widget, Cx) -> R) -> Option<R> {
        let mut widget = self.widgets.get_mut(&id)?.widget.take()?;
        let result = method(widget.as_mut(), Cx::new(self, id));
        if let Some(slot) = self.widgets.get_mut(&id) {
            slot.widget = Some(widget);
        }
        Some(result)
    }

    pub fn place(&self, id: WidgetId) -> Option<&Place> {
        self.widgets.get(&id)?.place.as_ref()
    }

    /// The widget, then those that hold it, up to the root of its layer.
    pub fn ancestry(&self, id: WidgetId) -> impl Iterator<Item = WidgetId> {
        std::iter::successors(Some(id), |&id| Some(self.place(id)?.parent?.0))
    }

    pub fn repaint(&mut self, id: WidgetId) {
        if let Some(slot) = self.widgets.get_mut(&id) {
            slot.drawing = None;
            slot.description = None;
            self.dirty.paint |= slot.place.is_some();
        }
    }

    pub fn rearrange(&mut self, id: WidgetId) {
        if let Some(slot) = self.widgets.get_mut(&id) {
            slot.arranged = None;
            self.dirty.place |= slot.place.is_some();
        }
        self.repaint(id);
    }

    pub fn remeasure(&mut self, id: WidgetId) {
        if self.dirty.measure.last() != Some(&id) {
            self.dirty.measure.push(id);
        }
        self.rearrange(id);
    }

    /// Logs an error, and keeps the first for whoever drives the app.
    pub fn report(&mut self, error: Error) {
        log::error!("{error}");
        self.error.get_or_insert(error);
    }

    pub fn set_environment(&mut self, environment: Environment) {
        let new = environment.mended();
        let old = std::mem::replace(&mut self.environment, new);
        if old == new {
            return;
        }
        self.dirty.place = true;
        if old.size != new.size {
            self.close_transient_popups();
        }
        if (old.size, old.text_scale) != (new.size, new.text_scale) {
            self.keep_focus_shown();
            self.keep_focus_in_view();
        }
        if old.text_scale != new.text_scale {
            self.rebuild_for_text_size();
        }
        if (Environment { size: old.size, ..new }) != old {
            self.restyle(old.scale != new.scale);
        }
    }

    /// Brings every widget in line with the theme and the environment.
    pub fn restyle(&mut self, scale_changed: bool) {
        let mut theme = self.themes[usize::from(self.environment.dark)].clone();
        let font_size = theme.font_size * self.environment.text_scale;
        theme.font_size =
            if font_size > 0.0 { font_size.clamp(1.0, 1000.0) } else { Theme::light().font_size };
        let sizes_changed = (theme.font_size, theme.radius) != (self.theme.font_size, self.theme.radius);
        self.theme = theme;
        for (&id, slot) in &mut self.widgets {
            (slot.arranged, slot.drawing, slot.description) = (None, None, None);
            if (sizes_changed && slot.measure_reads.theme) || (scale_changed && slot.measure_reads.scale) {
                self.dirty.measure.push(id);
            }
        }
        self.dirty.place = true;
    }
}

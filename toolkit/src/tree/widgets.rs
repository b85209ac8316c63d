//! The widgets and groups of an app, with what each last answered and what is out of date.

use std::any::Any;
use std::collections::BTreeMap;
use std::ops::{Range, RangeInclusive};
use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::{Definition, Item, LayerKind, Look};
use crate::base::{DenseMap, Form, PaneId, node_name};
use crate::paint::Command;
use crate::widget::{Description, Inline, InlineHandler};
use crate::{Cx, Group, Measure, Rect, Role, Size, Theme, View, Widget, WidgetId};

/// A widget and all that the toolkit remembers about it.
#[derive(Default)]
pub(crate) struct Slot {
    /// `None` while one of the widget's own methods runs.
    pub widget: Option<Box<dyn Widget>>,
    pub type_name: &'static str,
    pub enabled: bool,
    pub visible: bool,
    pub label: Option<String>,
    /// The tip that the app gave it, and those that it gave itself for each [`Form`].
    pub tooltip: Option<String>,
    pub own_tooltips: [Option<String>; 2],
    pub look: Look,
    /// How its theme differs from the app's, and the theme that comes of that.
    pub tweak: Option<Tweak>,
    pub theme: Option<Rc<Theme>>,
    pub handler: Option<InlineHandler>,
    /// The panes whose layouts name it.
    pub panes: Vec<PaneId>,
    /// What it last reported, for each [`Form`].
    pub measures: [Option<Measure>; 2],
    pub measure_reads: Reads,
    pub warned: bool,
    pub is_placed: bool,
    /// The size that `arrange` last ran for, and what it asked to show.
    pub arranged: Option<Size>,
    pub shows: Vec<Show>,
    pub drawing: Option<Drawing>,
    pub ime_area: Option<Rect>,
    /// Its accessibility nodes as last made. `None` when they may be out of date.
    pub description: Option<Box<Description>>,
    /// The widgets of other apps that were in its last description.
    pub embedded: Vec<WidgetId>,
}

pub(crate) type Tweak = Rc<dyn Fn(&mut Theme)>;

impl Slot {
    /// Its own theme, if that is not the app's.
    pub fn theme_over(&mut self, base: &Theme) -> Option<Rc<Theme>> {
        let tweak = self.tweak.as_ref()?;
        let tweaked = || {
            let mut theme = base.clone();
            tweak(&mut theme);
            Rc::new(theme.mended())
        };
        Some(self.theme.get_or_insert_with(tweaked).clone())
    }

    /// The app's tip for it, or else its own.
    pub fn tip(&self, form: Form) -> Option<&String> {
        self.tooltip.as_ref().or(self.own_tooltips[form as usize].as_ref())
    }
}

/// What a widget looked at, so that a change of it measures only those that care.
#[derive(Clone, Copy, Default)]
pub(crate) struct Reads {
    pub theme: bool,
    pub scale: bool,
}

/// A pane that a widget shows inside itself, in the widget's coordinates.
#[derive(Clone, Copy)]
pub(crate) struct Show {
    pub pane: PaneId,
    pub rect: Rect,
    pub clip: Rect,
}

#[derive(Clone)]
pub(crate) struct Drawing {
    pub commands: Rc<[Command]>,
    pub cuts_text: bool,
}

/// Which passes have work.
#[derive(Default)]
pub(crate) struct Stale {
    pub measures: Vec<WidgetId>,
    /// Widgets on screen whose `arrange` must run again.
    pub arrangements: Vec<WidgetId>,
    /// Which widgets are on screen, or their sizes.
    pub placement: bool,
    /// Only where they are, or what has the focus.
    pub positions: bool,
    pub scene: bool,
}

impl Stale {
    pub fn needs_placing(&self) -> bool {
        self.placement || self.positions || !self.arrangements.is_empty()
    }

    pub fn needs_layout(&self) -> bool {
        self.needs_placing() || !self.measures.is_empty()
    }
}

/// A layer's kind, and the role of its card.
type Framing = (LayerKind, Option<Role>);

/// The window, a popup and a layout file each scroll. The widget for that is of a higher layer, and is handed down.
#[derive(Clone, Copy)]
pub(crate) struct ScrollAreas {
    pub type_name: &'static str,
    pub around: fn(View, Option<Framing>) -> Box<dyn Widget>,
    /// The size that one prefers with its width in a range, and within some room.
    pub preferred_size: fn(&mut dyn Widget, &mut Cx, Range<f64>, Size) -> Size,
}

pub(crate) struct Widgets {
    slots: DenseMap<WidgetId, Slot>,
    pub groups: FxHashMap<Group, Definition>,
    pub stale: Stale,
    pub scroll_areas: ScrollAreas,
    /// Where the user has put dividing lines, for each axis. See [`Cx::prefer_offset`].
    pub offsets: BTreeMap<WidgetId, [Option<f64>; 2]>,
    /// How many widgets' methods are running, each called by the one before.
    pub depth: usize,
    /// For each type, the first and the last id of which the app got a handle.
    handed_out: FxHashMap<&'static str, RangeInclusive<u64>>,
    removed: Vec<WidgetId>,
}

impl Widgets {
    pub fn new(scroll_areas: ScrollAreas) -> Self {
        let (slots, groups, stale, handed_out, removed) = Default::default();
        Self { slots, groups, stale, scroll_areas, offsets: BTreeMap::new(), depth: 0, handed_out, removed }
    }

    pub fn len(&self) -> usize {
        self.slots.len()
    }

    pub fn slot(&self, id: WidgetId) -> Option<&Slot> {
        self.slots.get(&id)
    }

    pub fn slot_mut(&mut self, id: WidgetId) -> Option<&mut Slot> {
        self.slots.get_mut(&id)
    }

    pub fn widget(&self, id: WidgetId) -> Option<&dyn Widget> {
        self.slot(id)?.widget.as_deref()
    }

    pub fn get<W: Widget>(&self, id: WidgetId) -> Option<&W> {
        (self.widget(id)? as &dyn Any).downcast_ref()
    }

    /// A widget to change, which will be measured again.
    pub fn edit<W: Widget>(&mut self, id: WidgetId) -> Option<&mut W> {
        self.remeasure(id);
        self.get_mut(id)
    }

    pub fn get_mut<W: Widget>(&mut self, id: WidgetId) -> Option<&mut W> {
        (self.slot_mut(id)?.widget.as_deref_mut()? as &mut dyn Any).downcast_mut()
    }

    pub fn exists(&self, item: Item) -> bool {
        match item {
            Item::Leaf(leaf) => self.slots.contains_key(&leaf.widget),
            Item::Group(group) => self.groups.contains_key(&group),
            Item::Container(_) => true,
        }
    }

    /// What to call a widget in a warning.
    pub fn title(&self, id: WidgetId) -> String {
        let Some(slot) = self.slot(id) else { return "a widget".into() };
        let label = slot.label.as_ref().map_or(String::new(), |label| format!(" {label:?}"));
        format!(
            "the widget `{}`{label} of type {}",
            node_name(slot.type_name, id.0, Form::Full),
            slot.type_name
        )
    }

    pub fn insert(&mut self, id: WidgetId, type_name: &'static str, widget: Box<dyn Widget>) {
        let slot = Slot { widget: Some(widget), type_name, enabled: true, visible: true, ..Slot::default() };
        self.slots.insert(id, slot);
    }

    /// Takes in a view's inline widgets.
    pub fn adopt(&mut self, view: View) -> Definition {
        for (id, inline) in view.inline {
            match inline {
                Inline::Widget(type_name, widget) => self.insert(id, type_name, widget),
                Inline::Scrolled(view) => {
                    self.insert(id, self.scroll_areas.type_name, (self.scroll_areas.around)(*view, None))
                }
            }
        }
        for (id, handler) in view.handlers {
            self.slots.entry(id).and_modify(|slot| slot.handler = Some(handler));
        }
        for (id, tweak) in view.tweaks {
            self.set_tweak(id, Some(tweak));
        }
        view.definition
    }

    pub fn set_tweak(&mut self, id: WidgetId, tweak: Option<Tweak>) {
        let Some(slot) = self.slots.get_mut(&id) else { return };
        (slot.tweak, slot.theme) = (tweak, None);
        if slot.measures != [None; 2] {
            self.remeasure(id);
        }
    }

    pub fn remove(&mut self, id: WidgetId) {
        if let Some(slot) = self.slots.swap_remove(&id) {
            self.stale.placement |= slot.is_placed;
            self.removed.push(id);
            self.offsets.remove(&id);
        }
    }

    pub(super) fn take_removed(&mut self) -> Vec<WidgetId> {
        std::mem::take(&mut self.removed)
    }

    pub fn note_handle(&mut self, type_name: &'static str, id: u64) {
        let ids = self.handed_out.entry(type_name).or_insert(id..=id);
        *ids = *ids.start()..=id;
    }

    /// Whether a name in a rule is that of a widget or group of this app, which may have been removed since.
    pub fn has_had(&self, name: &str, id: u64, form: Form) -> bool {
        let fits = |type_name: &str| node_name(type_name, id, form) == name;
        match self.slot(WidgetId(id)) {
            Some(slot) => fits(slot.type_name),
            None if self.groups.contains_key(&Group(id)) => fits(Group::TYPE_NAME),
            None => self.handed_out.iter().any(|(type_name, ids)| ids.contains(&id) && fits(type_name)),
        }
    }

    pub fn repaint(&mut self, id: WidgetId) {
        if let Some(slot) = self.slots.get_mut(&id) {
            (slot.drawing, slot.description) = (None, None);
            self.stale.scene |= slot.is_placed;
        }
    }

    pub fn rearrange(&mut self, id: WidgetId) {
        if self.slots.get_mut(&id).is_some_and(|slot| slot.arranged.take().is_some() && slot.is_placed) {
            self.stale.arrangements.push(id);
        }
        self.repaint(id);
    }

    pub fn remeasure(&mut self, id: WidgetId) {
        if self.stale.measures.last() != Some(&id) {
            self.stale.measures.push(id);
        }
        self.rearrange(id);
    }

    /// Has all arranged and painted again, and those measured again that read something that `changed`.
    pub fn restyle(&mut self, changed: Reads) {
        for (&id, slot) in &mut self.slots {
            (slot.arranged, slot.drawing, slot.description, slot.theme) = (None, None, None, None);
            if ((changed.theme || slot.tweak.is_some()) && slot.measure_reads.theme)
                || (changed.scale && slot.measure_reads.scale)
            {
                self.stale.measures.push(id);
            }
        }
        self.stale.placement = true;
    }
}

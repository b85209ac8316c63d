//! One layout with its solver. A window, a popup, a scroll area and a row of a list each have one.

use std::fmt;
use std::rc::{Rc, Weak};

use orc_layout::{Extent, Kind, NodeId, Solution, Solver, Viewport};
use rustc_hash::FxHashMap;

use crate::tree::{Shown, Tree, fresh_id};
use crate::view::{Definition, Form, Leaf, is_separator};
use crate::{Cx, Group, Measure, Rect, Size, View, WidgetId};

/// How far a focus ring may reach outside its widget.
const FOCUS_RING: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct PaneId(u64);

/// A widget's rectangle in its pane.
#[derive(Clone, Copy)]
pub(crate) struct Item {
    pub widget: WidgetId,
    pub form: Form,
    pub rect: Rect,
}

/// Where a node is in its pane, unless it is hidden.
pub(crate) fn rect_of(solution: &Solution, node: NodeId) -> Option<Rect> {
    solution.rect(node).map(|at| Rect::new(at.x, at.y, at.x + at.width, at.y + at.height))
}

pub(crate) struct Pane {
    pub owner: WidgetId,
    /// Dead once the [`Content`] is dropped.
    life: Weak<()>,
    pub definition: Definition,
    /// The layout must be built anew before the next solve.
    pub is_stale: bool,
    pub widgets: Vec<WidgetId>,
    pub groups: Vec<Group>,
    pub follows_text_size: bool,
    /// `None` until a build succeeds, and while it is solving.
    pub solver: Option<Solver>,
    pub leaves: FxHashMap<NodeId, Leaf>,
    pub nodes: FxHashMap<Leaf, NodeId>,
    /// The widget that it holds on screen, for the sake of the focus.
    pub kept: Option<WidgetId>,
    /// The sizes found since the last change. The last is what the solver's solution is for.
    pub sizes: Vec<(Viewport, Size)>,
    /// What to solve for to show it, where that is not its rectangle's size.
    pub shown_as: Option<[Extent; 2]>,
    pub on_screen: OnScreen,
}

/// What a pane last put on screen.
#[derive(Default)]
pub(crate) struct OnScreen {
    pub items: Vec<Item>,
    pub size: Size,
    pub arrangement: Option<u64>,
    /// `None` once the items are out of date.
    pub viewport: Option<Viewport>,
}

/// The widgets that a widget holds, laid out by a solver of their own.
///
/// Keep it in the widget, ask for its size in `measure`, and show it in `arrange`. Dropping it drops
/// the inline widgets of its view.
pub struct Content {
    id: PaneId,
    /// Waits here until the widget first has a context.
    view: Option<View>,
    life: Rc<()>,
    /// Its widget may be given just its least size, of which snapping can take a device pixel.
    is_tight: bool,
}

impl Content {
    /// Content with this layout.
    pub fn new(view: impl Into<View>) -> Self {
        Self { id: PaneId(fresh_id()), view: Some(view.into()), life: Rc::default(), is_tight: false }
    }

    pub(crate) fn id(&self) -> PaneId {
        self.id
    }

    fn mount(&mut self, cx: &mut Cx) {
        if let Some(view) = self.view.take() {
            let pane = Pane {
                owner: cx.id,
                life: Rc::downgrade(&self.life),
                definition: cx.tree.adopt(view),
                is_stale: true,
                widgets: Vec::new(),
                groups: Vec::new(),
                follows_text_size: false,
                solver: None,
                leaves: FxHashMap::default(),
                nodes: FxHashMap::default(),
                kept: None,
                sizes: Vec::new(),
                shown_as: None,
                on_screen: OnScreen::default(),
            };
            cx.tree.panes.insert(self.id, pane);
        }
    }

    /// The size that it takes under these limits. Answers are remembered until its widgets change.
    pub fn size(&mut self, cx: &mut Cx, width: Extent, height: Extent) -> Size {
        self.mount(cx);
        cx.tree.pane_size(self.id, [width, height])
    }

    /// A measure for a widget that is just its content: from its least size to its preferred one.
    pub fn measure(&mut self, cx: &mut Cx) -> Measure {
        self.is_tight = true;
        let preferred = self.size(cx, Extent::Auto, Extent::Auto);
        let least_width = self.size(cx, Extent::AtLeast(0.0), Extent::Auto).width.min(preferred.width);
        let least_height = self.size(cx, Extent::Fixed(preferred.width), Extent::AtLeast(0.0)).height;
        let height = (least_height.min(preferred.height), preferred.height);
        let measure = Measure::new((least_width, preferred.width), height);
        let narrowest = self.size(cx, Extent::AtLeast(0.0), Extent::Auto);
        if narrowest.height > preferred.height { measure.wrap(0) } else { measure }
    }

    /// The answer to [`Widget::shape`](crate::Widget::shape) that goes with [`measure`](Self::measure).
    pub fn shape(&mut self, cx: &mut Cx, width: f64) -> Size {
        self.size(cx, Extent::AtLeast(width.floor()), Extent::Auto)
    }

    /// Lays it out in `rect` and shows what lies within `clip`, until the widget is next arranged.
    /// Both are in the widget's coordinates.
    pub fn show(&mut self, cx: &mut Cx, mut rect: Rect, clip: Rect) {
        self.mount(cx);
        if self.is_tight && rect.is_finite() {
            let least = self.size(cx, Extent::AtLeast(rect.width()), Extent::AtLeast(rect.height()));
            if (least - rect.size()).max_side() <= 1.0 / cx.scale().min(1.0) {
                rect = rect.with_size(least);
            }
        }
        if let Some(slot) = cx.tree.widgets.get_mut(&cx.id).filter(|_| rect.is_finite() && !clip.is_nan()) {
            slot.shown.push(Shown { pane: self.id, rect: rect.abs(), clip: clip.abs() });
        }
    }
}

impl Content {
    /// Shows it over the whole widget, and has its widgets arranged again, since they share that one's state.
    pub(crate) fn show_afresh(&mut self, cx: &mut Cx) {
        self.is_tight = true;
        self.show(cx, cx.bounds(), cx.bounds().inset(FOCUS_RING));
        let widgets = cx.tree.panes.get(&self.id).map(|pane| pane.widgets.clone());
        widgets.into_iter().flatten().for_each(|id| cx.tree.rearrange(id));
    }

    /// Shows the answer for these extents, so that rounding its size up does not take another solve.
    pub(crate) fn show_as(&self, cx: &mut Cx, extents: Option<[Extent; 2]>) {
        cx.tree.panes.entry(self.id).and_modify(|pane| pane.shown_as = extents);
    }

    /// Whether its own layout names a widget.
    pub(crate) fn holds(&self, cx: &Cx, widget: WidgetId) -> bool {
        cx.tree.panes.get(&self.id).is_some_and(|pane| pane.widgets.contains(&widget))
    }
}

impl fmt::Debug for Content {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Content").field(&self.id).finish()
    }
}

impl Tree {
    /// Forgets a pane's answers, and with them its owner's measure.
    pub fn unsolve(&mut self, id: PaneId) {
        if let Some(pane) = self.panes.get_mut(&id) {
            let was_solved = !pane.sizes.is_empty();
            pane.sizes.clear();
            pane.on_screen.viewport = None;
            let owner = pane.owner;
            if was_solved {
                self.remeasure(owner);
            }
        }
    }

    pub fn rebuild(&mut self, id: PaneId) {
        if let Some(pane) = self.panes.get_mut(&id) {
            pane.is_stale = true;
            self.unsolve(id);
        }
    }

    pub fn rebuild_around(&mut self, widget: WidgetId) {
        let panes = self.widgets.get(&widget).map(|slot| slot.panes.clone());
        panes.into_iter().flatten().for_each(|pane| self.rebuild(pane));
    }

    pub fn rebuild_with(&mut self, group: Group) {
        let users = self.panes.iter().filter(|(_, pane)| pane.groups.contains(&group));
        users.map(|(&id, _)| id).collect::<Vec<_>>().into_iter().for_each(|pane| self.rebuild(pane));
    }

    pub fn rebuild_for_text_size(&mut self) {
        let followers = self.panes.iter().filter(|(_, pane)| pane.follows_text_size);
        followers.map(|(&id, _)| id).collect::<Vec<_>>().into_iter().for_each(|pane| self.rebuild(pane));
    }

    /// Records which widgets a pane names.
    pub fn enrol(&mut self, id: PaneId, widgets: Vec<WidgetId>) {
        let Some(pane) = self.panes.get_mut(&id) else { return };
        for widget in std::mem::replace(&mut pane.widgets, widgets) {
            self.widgets.entry(widget).and_modify(|slot| slot.panes.retain(|&pane| pane != id));
        }
        for &widget in &pane.widgets {
            self.widgets.entry(widget).and_modify(|slot| slot.panes.push(id));
        }
    }

    /// Drops the panes whose [`Content`] is gone, with their inline widgets and so on down.
    pub fn sweep_panes(&mut self) {
        loop {
            let dead = self.panes.iter().filter(|(_, pane)| pane.life.strong_count() == 0);
            let dead: Vec<PaneId> = dead.map(|(&id, _)| id).collect();
            if dead.is_empty() {
                return;
            }
            for id in dead {
                self.enrol(id, Vec::new());
                self.panes.remove(&id).into_iter().for_each(|pane| self.discard(pane.definition));
            }
        }
    }

    /// The hidden widgets that an overflow button stands for, less separators. Of alternatives, the first counts.
    pub fn overflowed(&self, button: WidgetId) -> Vec<WidgetId> {
        let mut widgets = Vec::new();
        let Some((place, pane)) =
            self.place(button).and_then(|place| Some((place, self.panes.get(&place.parent?.1)?)))
        else {
            return widgets;
        };
        let (Some(solver), Some(&node)) =
            (&pane.solver, pane.nodes.get(&Leaf { widget: button, form: place.form }))
        else {
            return widgets;
        };
        let layout = solver.layout();
        let mut pending: Vec<NodeId> = solver.solution().overflowed(node).iter().rev().copied().collect();
        while let Some(node) = pending.pop() {
            match layout.kind(node) {
                Some(Kind::Place(definition)) => pending.push(definition),
                Some(Kind::Either) => pending.extend(layout.children(node).first()),
                _ => pending.extend(layout.children(node).iter().rev()),
            }
            let is_away = |id: &WidgetId| self.place(*id).is_none_or(|other| other.layer > place.layer);
            let widget = pane
                .leaves
                .get(&node)
                .filter(|_| !is_separator(layout.options(node)))
                .map(|leaf| leaf.widget);
            widgets.extend(widget.filter(|id| is_away(id) && !widgets.contains(id)));
        }
        widgets
    }
}

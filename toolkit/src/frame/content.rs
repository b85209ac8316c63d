//! A widget's way to the solve and place passes, for the widgets that it holds.

use std::fmt;
use std::rc::Rc;

use accesskit::Node;
use orc_layout::Extent;

use super::solve;
use crate::base::{Form, Leaf, PaneId, fresh_id};
use crate::tree::{Contents, Facts, Pane, Show, rect_of};
use crate::widget::FOCUS_RING;
use crate::{Access, Cx, Measure, Rect, Size, View, WidgetId};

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
            let (id, life) = (self.id, Rc::downgrade(&self.life));
            cx.change(move |contents, _, owner| {
                let definition = contents.widgets.adopt(inheriting(view, contents, owner));
                contents.panes.insert(id, Pane::new(owner, life, definition));
            });
        }
    }

    /// The size that it takes under these limits. Answers are remembered until its widgets change.
    pub fn size(&mut self, cx: &mut Cx, width: Extent, height: Extent) -> Size {
        self.mount(cx);
        let (id, extents, facts) = (self.id, [width, height], cx.facts);
        if let Some(contents) = cx.contents() {
            return solve::pane_size(contents, facts, id, extents);
        }
        let viewport = facts.surroundings.viewport(extents);
        let known =
            cx.panes().get(id).and_then(|pane| pane.sizes.iter().find(|(asked, _)| *asked == viewport));
        known.map(|&(_, size)| size).unwrap_or_else(|| {
            paint_again_after(cx, move |contents, facts| _ = solve::pane_size(contents, facts, id, extents));
            Size::ZERO
        })
    }

    /// The least width at which it fits, given any height. That is quicker to find than a whole size.
    pub fn least_width(&mut self, cx: &mut Cx) -> f64 {
        self.mount(cx);
        let (id, facts) = (self.id, cx.facts);
        if let Some(contents) = cx.contents() {
            return solve::least_width(contents, facts, id);
        }
        cx.panes().get(id).and_then(|pane| pane.least_width).unwrap_or_else(|| {
            paint_again_after(cx, move |contents, facts| _ = solve::least_width(contents, facts, id));
            0.0
        })
    }

    /// Says whether its widget's measure may wait after a change in it, as when the widget shows only a small part
    /// of it. If it holds hundreds of widgets, a change then has its widget arranged at once, and measured when the
    /// window has come to rest or this is next called with `false`.
    pub fn let_measure_wait(&self, cx: &mut Cx, may_wait: bool) {
        let id = self.id;
        cx.change(move |contents, _, _| {
            contents.panes.get_mut(id).into_iter().for_each(|pane| pane.measure_may_wait = may_wait);
            if !may_wait {
                contents.catch_up(id);
            }
        });
    }

    /// A measure for a widget that is just its content: from its least size to its preferred one.
    pub fn measure(&mut self, cx: &mut Cx) -> Measure {
        self.is_tight = true;
        let preferred = self.size(cx, Extent::Auto, Extent::Auto);
        let narrowest = self.size(cx, Extent::AtLeast(0.0), Extent::Auto);
        let least_height = self.size(cx, Extent::Fixed(preferred.width), Extent::AtLeast(0.0)).height;
        let height = (least_height.min(preferred.height), preferred.height);
        let measure = Measure::new((narrowest.width.min(preferred.width), preferred.width), height);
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
        if rect.is_finite() && !clip.is_nan() {
            let show = Show { pane: self.id, rect: rect.abs(), clip: clip.abs() };
            cx.change_slot(move |slot| slot.shows.push(show));
        }
    }

    /// Shows it over the whole widget, and has its widgets arranged again. This suits a widget whose content looks at its
    /// state, as the label of a button in a menu does.
    pub fn show_afresh(&mut self, cx: &mut Cx) {
        self.is_tight = true;
        self.show(cx, cx.bounds(), cx.bounds().inset(FOCUS_RING));
        let id = self.id;
        cx.change(move |contents, _, _| {
            let widgets = contents.panes.get(id).map(|pane| pane.widgets.clone());
            widgets.into_iter().flatten().for_each(|widget| contents.widgets.rearrange(widget));
        });
    }

    /// From now on, shows the answer that [`size`](Self::size) gave for these extents, and not one for the rectangle that
    /// it is shown in. That saves a solve where the rectangle is only that size rounded up. `None` ends it.
    pub fn show_as(&self, cx: &mut Cx, extents: Option<[Extent; 2]>) {
        let id = self.id;
        cx.change(move |contents, _, _| {
            if let Some(pane) = contents.panes.get_mut(id) {
                pane.shown_as = extents;
            }
        });
    }

    /// Gives it another view. If the focus or a press is on an inline widget, it passes to the like one in the new view.
    pub fn replace(&mut self, cx: &mut Cx, view: impl Into<View>) {
        let (id, view) = (self.id, view.into());
        match &mut self.view {
            Some(waiting) => *waiting = view,
            None => cx.change(move |contents, facts, owner| {
                let view = inheriting(view, contents, owner);
                contents.replace_view(id, view, [facts.focus.current, facts.pointer.pressed]);
            }),
        }
    }

    /// The widgets that its own layout names, in order, each with its rectangle at this size unless it is hidden. It
    /// solves for that, so call it in `arrange`.
    pub fn rects(&mut self, cx: &mut Cx, size: Size) -> Vec<(WidgetId, Option<Rect>)> {
        self.mount(cx);
        let facts = cx.facts;
        cx.contents().and_then(|contents| solve::at_size(contents, facts, self.id, size));
        let Some(Pane { widgets, built, .. }) = cx.panes().get(self.id) else { return Vec::new() };
        let rect = |widget, form| {
            rect_of(built.solver.as_ref()?.solution(), *built.nodes.get(&Leaf { widget, form })?)
        };
        widgets.iter().map(|&id| (id, rect(id, Form::Full).or(rect(id, Form::Compact)))).collect()
    }

    /// Whether the keyboard focus or a press is on anything in it.
    pub fn is_in_use(&self, cx: &Cx) -> bool {
        let screen = cx.facts.screen;
        let busy = [cx.facts.focus.current, cx.facts.pointer.pressed].into_iter().flatten();
        let openers = cx.facts.popups.layers.iter().filter_map(|layer| layer.owner);
        let mut holders =
            busy.chain(openers).flat_map(|id| screen.ancestry(id)).filter_map(|id| screen.spot(id)?.holder);
        holders.any(|holder| holder.pane == self.id)
    }

    /// Whether its own layout names a widget.
    pub fn holds(&self, cx: &Cx, widget: WidgetId) -> bool {
        cx.panes().get(self.id).is_some_and(|pane| pane.widgets.contains(&widget))
    }
}

/// Nothing is solved while a widget paints, so it gets the answer in a second go.
fn paint_again_after(cx: &mut Cx, solve: impl FnOnce(&mut Contents, Facts) + 'static) {
    cx.change(move |contents, facts, owner| {
        solve(contents, facts);
        contents.widgets.repaint(owner);
    });
}

/// What a widget holds has its theme.
fn inheriting(view: View, contents: &Contents, owner: WidgetId) -> View {
    match contents.widgets.slot(owner).and_then(|slot| slot.tweak.clone()) {
        Some(tweak) => view.tweaked(tweak),
        None => view,
    }
}

impl Access<'_> {
    /// Adds a part whose children are the widgets of `content`. With no label, it gets their text.
    pub fn part_with(&mut self, index: usize, bounds: Rect, node: Node, content: &Content) {
        self.part_with_pane(index, bounds, node, content.id);
    }
}

impl fmt::Debug for Content {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Content").field(&self.id).finish()
    }
}

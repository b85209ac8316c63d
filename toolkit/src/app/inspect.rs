//! A running app's solvers, for tools that explain a layout.

use std::fmt;

use orc_layout::{NodeId, Solver};

use crate::base::PaneId;
use crate::frame::event;
use crate::tree::{Pane, Tree};
use crate::{Measure, Rect, Runtime, WidgetId};

/// One layout on screen: that of the window, a popup, a scroll area or a row of a list.
#[derive(Clone, Copy)]
pub struct LiveLayout<'a> {
    tree: &'a Tree,
    id: PaneId,
    pane: &'a Pane,
    layer: usize,
    solver: &'a Solver,
    rect: Rect,
    clip: Rect,
}

impl<'a> LiveLayout<'a> {
    /// Its solver, which has the layout and the solution that is on screen.
    pub fn solver(&self) -> &'a Solver {
        self.solver
    }

    pub(crate) fn pane_id(&self) -> PaneId {
        self.id
    }

    pub(crate) fn layer(&self) -> usize {
        self.layer
    }

    /// Where it is in the window. The solution's rectangles count from this one's corner.
    pub fn rect(&self) -> Rect {
        self.rect
    }

    /// The part of the window where it can be seen.
    pub fn clip(&self) -> Rect {
        self.clip
    }

    /// The widget that a node of the layout stands for.
    pub fn widget(&self, node: NodeId) -> Option<WidgetId> {
        Some(self.pane.built.leaves.get(&node)?.widget)
    }

    /// What that widget reported. The node's options override it.
    pub fn measure(&self, node: NodeId) -> Option<Measure> {
        let leaf = self.pane.built.leaves.get(&node)?;
        self.tree.contents.widgets.slot(leaf.widget)?.measures[leaf.form as usize]
    }
}

impl fmt::Debug for LiveLayout<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LiveLayout").field("rect", &self.rect).finish_non_exhaustive()
    }
}

impl Runtime {
    /// The layouts on screen as of the last [`settle`](Self::settle): the window's first, and each
    /// before those inside it.
    pub fn layouts(&self) -> impl Iterator<Item = LiveLayout<'_>> {
        let tree = self.tree();
        tree.screen.order().iter().flat_map(move |&id| {
            tree.screen.shows(id).filter_map(move |shown| {
                let (pane, place) = (tree.contents.panes.get(shown.pane)?, tree.screen.place(id)?);
                let corner = place.rect.origin().to_vec2();
                let (rect, clip) = (shown.rect + corner, (shown.clip + corner).intersect(place.clip));
                Some(LiveLayout {
                    tree,
                    id: shown.pane,
                    pane,
                    layer: tree.screen.spot(id)?.layer,
                    solver: pane.built.solver.as_ref()?,
                    rect,
                    clip,
                })
            })
        })
    }

    /// The topmost widget at a point of the window.
    pub fn widget_at(&self, point: crate::Point) -> Option<WidgetId> {
        event::widget_at(self.tree(), point)
    }

    /// Where a widget is in the window, unless it is hidden.
    pub fn rect(&self, widget: impl Into<WidgetId>) -> Option<Rect> {
        Some(self.tree().screen.place(widget.into())?.rect)
    }
}

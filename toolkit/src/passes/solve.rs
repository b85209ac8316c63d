//! The solve pass: keeps each pane's solver in step with its view, and asks it only what is not known.

use orc_layout::{Extent, NodeId, Shape, Solver, Viewport};
use rustc_hash::FxHashMap;

use super::place::Glide;
use crate::environment::MAX_LENGTH;
use crate::pane::{Item, OnScreen, PaneId, rect_of};
use crate::tree::{MAX_HOST_DEPTH, Slot, Tree};
use crate::view::is_separator;
use crate::widgets::Separator;
use crate::{Error, Rect, Size, Vec2, WidgetId};

/// Enough for what a scroll area and its holder ask in one frame.
const REMEMBERED_SIZES: usize = 8;

impl Tree {
    fn viewport(&self, [width, height]: [Extent; 2]) -> Viewport {
        Viewport::new(width, height)
            .right_to_left(self.environment.right_to_left)
            .snap(self.environment.scale)
    }

    pub fn set_budget(&mut self, work: u64) {
        if std::mem::replace(&mut self.budget, work) != work {
            self.panes.keys().copied().collect::<Vec<_>>().into_iter().for_each(|id| self.unsolve(id));
        }
    }

    /// Builds a pane's layout if its view changed. After an error the last good one stays.
    fn prepare(&mut self, id: PaneId) {
        let Some(pane) = self.panes.get_mut(&id).filter(|pane| pane.is_stale) else { return };
        pane.is_stale = false;
        self.counters.builds += 1;
        let built = match self.build(&self.panes[&id].definition) {
            Ok(built) => built,
            Err(error) => return self.report(error),
        };
        self.review_hold(id, &built);
        self.enrol(id, built.widgets);
        self.panes.entry(id).and_modify(|pane| {
            (pane.groups, pane.follows_text_size) = (built.groups, built.follows_text_size)
        });
        let mut solver = match Solver::new(built.layout) {
            Ok(solver) => solver,
            Err(error) => return self.report(Error::Layout(error.to_string())),
        };
        for &(node, leaf) in &built.leaves {
            solver.set_measure(node, self.measure(leaf));
        }
        if let Some(pane) = self.panes.get_mut(&id) {
            pane.solver = Some(solver);
            pane.nodes = built.leaves.iter().map(|&(node, leaf)| (leaf, node)).collect();
            pane.leaves = built.leaves.into_iter().collect();
            pane.on_screen.arrangement = pane.on_screen.arrangement.map(|old| !old);
        }
    }

    fn solve(&mut self, id: PaneId, extents: [Extent; 2]) -> Size {
        self.prepare(id);
        let viewport = self.viewport(extents);
        let Some(pane) = self.panes.get_mut(&id) else { return Size::ZERO };
        let mut found = (0.0, 0.0);
        if let Some(mut solver) = pane.solver.take() {
            self.counters.solves += 1;
            solver.set_budget(self.budget);
            solver.keep_shown(pane.kept_node());
            found = solver.solve_with(viewport, &mut |node, width| self.shape(id, node, width)).size();
            self.panes.entry(id).and_modify(|pane| pane.solver = Some(solver));
        }
        // A length that the solver chose is rounded up, so that what fits in it still does when snapped.
        let length = |extent: Extent, found: f64| match extent {
            Extent::Fixed(asked) | Extent::AtLeast(asked) if found <= asked + 1e-3 => asked.min(MAX_LENGTH),
            _ => (found - 1e-3).ceil().max(0.0),
        };
        let size = Size::new(length(extents[0], found.0), length(extents[1], found.1));
        if let Some(pane) = self.panes.get_mut(&id) {
            pane.sizes.drain(..pane.sizes.len().saturating_sub(REMEMBERED_SIZES));
            pane.sizes.push((viewport, size));
        }
        size
    }

    pub fn shape(&mut self, pane: PaneId, node: NodeId, width: f64) -> Shape {
        let leaf = self.panes.get(&pane).and_then(|pane| pane.leaves.get(&node)).copied();
        self.counters.shapes += 1;
        self.host_depth += 1;
        let size = leaf.filter(|_| self.host_depth <= MAX_HOST_DEPTH).and_then(|leaf| {
            self.call(leaf.widget, |widget, mut cx| {
                cx.measuring = Some(leaf.form);
                widget.shape(width, &mut cx)
            })
        });
        self.host_depth -= 1;
        let size = size.filter(|size| size.is_finite()).unwrap_or(Size::new(width, 0.0));
        Shape::new(size.width.clamp(0.0, MAX_LENGTH), size.height.clamp(0.0, MAX_LENGTH))
    }

    pub fn pane_size(&mut self, id: PaneId, extents: [Extent; 2]) -> Size {
        let viewport = self.viewport(extents);
        let known =
            self.panes.get(&id).and_then(|pane| pane.sizes.iter().find(|(asked, _)| *asked == viewport));
        known.map(|&(_, size)| size).unwrap_or_else(|| self.solve(id, extents))
    }

    /// Whether the solver's solution is the one for this size, so that it need not solve again.
    fn is_solved_for(&self, id: PaneId, size: Size) -> bool {
        let Some(pane) = self.panes.get(&id) else { return true };
        let (rtl, scale) = (self.environment.right_to_left, self.environment.scale);
        if let Some(extents) = pane.shown_as {
            return pane.sizes.last().is_some_and(|last| last.0 == self.viewport(extents));
        }
        let same_view =
            pane.sizes.last().is_some_and(|&(asked, _)| asked.right_to_left(rtl).snap(scale) == asked);
        same_view
            && pane.solver.as_ref().is_none_or(|solver| {
                let (width, height) = solver.solution().size();
                (width - size.width).abs() < 1e-3 && (height - size.height).abs() < 1e-3
            })
    }

    /// The widgets that a pane shows at this size. With `animate`, a new arrangement sets them gliding.
    pub fn items_to_show(&mut self, id: PaneId, size: Size, animate: bool) -> &[Item] {
        let shown_as = self.panes.get(&id).and_then(|pane| pane.shown_as);
        let extents = shown_as.unwrap_or([Extent::Fixed(size.width), Extent::Fixed(size.height)]);
        let viewport = Some(self.viewport(extents));
        if !self.is_solved_for(id, size) {
            self.solve(id, extents);
        }
        if let Some(pane) = self.panes.get_mut(&id).filter(|pane| pane.on_screen.viewport != viewport)
            && let Some(solver) = &pane.solver
        {
            let solution = solver.solution();
            let items = solution.shown().iter().enumerate().filter_map(|(index, &node)| {
                let leaf = pane.leaves.get(&node)?;
                let is_line = is_separator(solver.layout().options(node))
                    && self.widgets.get(&leaf.widget).is_some_and(Slot::is::<Separator>);
                let rect =
                    if is_line { Separator::line_at(solver, index)? } else { rect_of(solution, node)? };
                Some(Item { widget: leaf.widget, form: leaf.form, rect })
            });
            let new = OnScreen {
                items: items.collect(),
                size,
                arrangement: Some(solution.arrangement()),
                viewport,
            };
            let old = std::mem::replace(&mut pane.on_screen, new);
            let rearranged = old.arrangement.is_some() && old.arrangement != pane.on_screen.arrangement;
            if animate && rearranged && !self.environment.reduced_motion {
                self.start_glides(id, &old);
            }
        }
        self.panes.get(&id).map_or(&[], |pane| &pane.on_screen.items)
    }

    fn start_glides(&mut self, id: PaneId, old: &OnScreen) {
        let new = &self.panes[&id].on_screen;
        let before: FxHashMap<WidgetId, Rect> =
            old.items.iter().map(|item| (item.widget, item.rect)).collect();
        // A move that the resize alone explains is not animated, or the widget would lag behind the window.
        let resize = new.size - old.size;
        let beyond =
            |moved: f64, resized: f64| if moved.abs() > resized.abs().min(32.0) + 1.0 { moved } else { 0.0 };
        for item in &new.items {
            let Some(slot) = self.widgets.get_mut(&item.widget) else { continue };
            let Some(from) = before.get(&item.widget) else {
                slot.glide = Some(Glide { start: self.now, offset: Vec2::ZERO, fades_in: true });
                continue;
            };
            let moved = from.origin() - item.rect.origin();
            let moved = Vec2::new(beyond(moved.x, resize.width), beyond(moved.y, resize.height));
            if moved != Vec2::ZERO {
                let unfinished =
                    slot.glide.map_or(Vec2::ZERO, |glide| glide.offset * glide.remaining(self.now));
                slot.glide = Some(Glide { start: self.now, offset: moved + unfinished, fades_in: false });
            }
        }
    }
}

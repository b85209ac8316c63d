use accesskit::Orientation;
use orc_layout::{Kind, NodeId, Solver};
use rustc_hash::FxHashSet;

use crate::pane::rect_of;
use crate::{Access, Cx, Measure, Painter, Rect, Role, Size, Widget};

/// It must grow to fill its line, but should take no spare space from what else grows.
const TINY_SHARE: f64 = 1e-4;
/// Snapping makes a line of one pixel no thicker than this.
const THICKEST: f64 = 2.0;

/// A thin line between the parts of a row or a column.
///
/// With the option `separator(true)` it never starts or ends a line, or stands next to another. It is then as long
/// as the two things that it parts, and turns with them.
///
/// ```
/// use orc_toolkit::prelude::*;
///
/// let line = place(Separator::vertical()).separator(true);
/// let toolbar = horizontal_flow((Button::new("Undo"), Button::new("Redo"), line, Button::new("Find")));
/// ```
#[derive(Clone, Debug)]
pub struct Separator(Orientation);

impl Separator {
    /// A line across a column.
    pub fn horizontal() -> Self {
        Self(Orientation::Horizontal)
    }

    /// A line down a row.
    pub fn vertical() -> Self {
        Self(Orientation::Vertical)
    }

    /// Its own direction, unless it has been drawn out the other way.
    fn direction(&self, size: Size) -> Orientation {
        match self.0 {
            Orientation::Horizontal if size.width <= THICKEST && size.height > THICKEST => {
                Orientation::Vertical
            }
            Orientation::Vertical if size.height <= THICKEST && size.width > THICKEST => {
                Orientation::Horizontal
            }
            own => own,
        }
    }

    /// The line of the separator at `index` among the shown nodes. Its direction is not known before the solve,
    /// so the solver places a dot, through which the line runs along both neighbours.
    pub(crate) fn line_at(solver: &Solver, index: usize) -> Option<Rect> {
        let (layout, solution) = (solver.layout(), solver.solution());
        let (earlier, [node, next, ..]) = solution.shown().split_at_checked(index)? else { return None };
        let (dot, parent) = (rect_of(solution, *node)?, layout.parent(*node)?);
        if dot.size().max_side() > THICKEST {
            return Some(dot);
        }
        let shown_as = |&child: &NodeId| {
            let defined = |&node: &NodeId| {
                if let Kind::Place(definition) = layout.kind(node)? { Some(definition) } else { None }
            };
            std::iter::successors(Some(child), defined).last()
        };
        let siblings: FxHashSet<NodeId> = layout.children(parent).iter().filter_map(shown_as).collect();
        // Connected flows can bring a neighbour that is written elsewhere.
        let previous = earlier.iter().rfind(|node| siblings.contains(node)).or(earlier.last())?;
        let (before, after) = (rect_of(solution, *previous)?, rect_of(solution, *next)?);
        let (center, both) = (dot.center(), before.union(after));
        let parts = |at: f64, a: f64, b: f64| a.min(b) < at && at < a.max(b);
        let is_beside = |rect: Rect| center.x <= rect.x0 || rect.x1 <= center.x;
        let is_stacked = |rect: Rect| center.y <= rect.y0 || rect.y1 <= center.y;
        let in_row =
            is_beside(before) && is_beside(after) && parts(center.x, before.center().x, after.center().x);
        let in_column =
            is_stacked(before) && is_stacked(after) && parts(center.y, before.center().y, after.center().y);
        let is_upright = match (in_row, in_column) {
            (true, false) => true,
            (false, true) => false,
            _ => matches!(layout.kind(parent)?, Kind::Row | Kind::HorizontalFlow),
        };
        Some(if is_upright {
            Rect { y0: both.y0, y1: both.y1, ..dot }
        } else {
            Rect { x0: both.x0, x1: both.x1, ..dot }
        })
    }
}

impl Widget for Separator {
    fn measure(&mut self, _: &mut Cx) -> Measure {
        match self.0 {
            Orientation::Horizontal => Measure::new((1, 1), 1).grow_x(TINY_SHARE),
            Orientation::Vertical => Measure::new(1, (1, 1)).grow_y(TINY_SHARE),
        }
    }

    fn paint(&mut self, painter: &mut Painter) {
        let bounds = painter.bounds();
        let line = match self.direction(bounds.size()) {
            Orientation::Horizontal => Rect { y1: 1.0, ..bounds },
            Orientation::Vertical => Rect { x1: 1.0, ..bounds },
        };
        painter.hairline(line, painter.theme().border);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Splitter);
        let direction = self.direction(access.cx().size());
        access.set_orientation(direction);
    }
}

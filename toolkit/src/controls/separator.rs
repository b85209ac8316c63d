use accesskit::Orientation;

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

    fn is_dividing_line(&self) -> bool {
        true
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Splitter);
        let direction = self.direction(access.cx().size());
        access.set_orientation(direction);
    }
}

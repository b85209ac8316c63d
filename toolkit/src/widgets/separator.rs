use accesskit::Orientation;

use crate::{Access, Cx, Measure, Painter, Rect, Role, Widget};

/// It must grow to fill its line, but should take no spare space from what else grows.
const TINY_SHARE: f64 = 1e-4;

/// A thin line between the parts of a row or a column.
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
        let line = match self.0 {
            Orientation::Horizontal => Rect { y1: 1.0, ..bounds },
            Orientation::Vertical => Rect { x1: 1.0, ..bounds },
        };
        painter.hairline(line, painter.theme().border);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Splitter);
        access.set_orientation(self.0);
    }
}

//! One reason in the panel.

use crate::{Access, Cx, Emits, Event, Measure, Painter, Rect, Role, Size, Text, Widget};

const PADDING: f64 = 8.0;

/// A choice, and under it what came second. It emits whether the pointer is over it.
pub(super) struct Card {
    pub chosen: Text,
    pub runner_up: Text,
}

impl Card {
    pub fn new() -> Self {
        let text = Text::new("").wrapping().scaled(0.9);
        Self { chosen: text.clone().bold(), runner_up: text }
    }
}

impl Emits for Card {
    type Output = bool;
}

impl Widget for Card {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let Size { width, height } = self.shape(1e6, cx);
        Measure::new((width.min(10.0 * cx.theme().font_size), width), (height, height)).wrap(1).grow_x(1)
    }

    fn shape(&mut self, width: f64, cx: &mut Cx) -> Size {
        let [above, below] =
            [&mut self.chosen, &mut self.runner_up].map(|text| text.wrapped_size(cx, width - 2.0 * PADDING));
        Size::new(above.width.max(below.width), above.height + below.height) + Size::new(2.0, 2.0) * PADDING
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, theme) = (painter.bounds(), painter.theme().clone());
        painter.panel(bounds, theme.radius, painter.face(theme.surface));
        painter.border(bounds, theme.radius, 1.0, theme.border);
        let inner = bounds.inset(-PADDING);
        let edge = inner.y0 + self.chosen.wrapped_size(painter, inner.width()).height;
        painter.text(&mut self.chosen, Rect { y1: edge, ..inner }, theme.text);
        painter.text(&mut self.runner_up, Rect { y0: edge, ..inner }, theme.muted);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Note);
        access.set_label(self.chosen.as_str());
        access.set_value(self.runner_up.as_str());
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        if matches!(event, Event::PointerEnter | Event::PointerLeave) {
            cx.emit::<Self>(matches!(event, Event::PointerEnter));
        }
        false
    }
}

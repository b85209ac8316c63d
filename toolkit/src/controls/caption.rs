//! The wrapping text beside the mark of a checkbox, a switch or a radio button.

use super::label::{LINE_COST, LONGEST_WORD};
use crate::{Cx, Measure, Painter, Rect, Size, Text};

/// Above and below the text, which makes the whole at least 24 pixels tall for a finger.
const PADDING: f64 = 4.0;
const GAP: f64 = 8.0;
/// From a mark to the outside of its focus ring.
const RING: f64 = 4.0;

#[derive(Clone, Debug)]
pub(super) struct Caption {
    pub text: Text,
    /// Blank after the text.
    pub trailing: f64,
}

impl Caption {
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: Text::new(text).wrapping(), trailing: 0.0 }
    }

    fn lead(&self, mark: Size) -> f64 {
        mark.width + if self.text.as_str().is_empty() { 0.0 } else { GAP }
    }

    pub fn measure(&mut self, cx: &Cx, mark: Size) -> Measure {
        let (size, around) = (self.text.size(cx), self.lead(mark) + self.trailing);
        let least = self.text.min_width(cx).min(LONGEST_WORD * cx.theme().font_size).min(size.width);
        let height = size.height + 2.0 * PADDING;
        let measure = Measure::new((around + least, around + size.width), (height, height))
            .baseline(PADDING + self.text.baseline(cx));
        if least < size.width { measure.wrap(LINE_COST) } else { measure }
    }

    pub fn shape(&mut self, cx: &Cx, mark: Size, width: f64) -> Size {
        let around = self.lead(mark) + self.trailing;
        self.text.wrapped_size(cx, width - around) + Size::new(around, 2.0 * PADDING)
    }

    /// Draws the text and the focus ring, and returns the place of the mark, beside the first line.
    pub fn paint(&mut self, painter: &mut Painter, mark: Size, radius: f64) -> Rect {
        let room = Rect { x0: self.lead(mark), x1: painter.size().width - self.trailing, ..painter.bounds() };
        painter.text(&mut self.text, painter.mirror(room), painter.theme().text);

        let natural = self.text.size(painter);
        let wraps = natural.width > room.width() + 1.0;
        let height = if wraps { self.text.wrapped_size(painter, room.width()) } else { natural }.height;
        let top =
            (room.height() - height.min(room.height()) + painter.theme().line_height() - mark.height) / 2.0;
        // Snapping the corner and the size apart keeps a round mark round.
        let corner = painter.snap(painter.mirror(Rect::from_origin_size((0.0, top), mark))).origin();
        let rect = painter.snap(mark.to_rect()) + corner.to_vec2();
        painter.focus_ring(rect.inset(RING), radius + RING);
        rect
    }
}

/// Draws the face of a mark: filled with the accent colour when it is on, and outlined when it is off.
pub(super) fn paint_mark(painter: &mut Painter, rect: Rect, radius: f64, on: bool) {
    let theme = painter.theme();
    let outline = if painter.is_hovered() { theme.text } else { theme.outline };
    painter.panel(rect, radius, painter.face(if on { theme.accent } else { theme.surface }));
    if !on {
        painter.border(rect, radius, 1.0, outline);
    }
}

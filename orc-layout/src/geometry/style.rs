//! How a container joins the spans of its children.

use super::{Block, Builder, LineStyle, Part, Seat, Span};
use crate::math::{X, Y};
use crate::tree::{ItemId, Sides};
use crate::{Align, Justify};

#[derive(Clone, Copy)]
pub(super) struct Style {
    pub gap: [f64; 2],
    pub padding: [Sides; 2],
    pub justify: Justify,
    pub justify_lines: Justify,
    pub align: Option<Align>,
    /// The axis on which its cells have one length.
    pub equal: Option<usize>,
}

impl Style {
    fn seat(self, axis: usize, sharing: &[Part]) -> Seat {
        let seat = Seat::new(self.align.unwrap_or_default(), axis, sharing);
        if self.equal == Some(axis) { seat.filling() } else { seat }
    }

    pub fn line(self, axis: usize, parts: Vec<Part>) -> Result<Span, Part> {
        // While it is open how many cells there are, any lengths bound the equal ones.
        let equal = self.equal == Some(axis) && !parts.iter().any(|part| matches!(part, Part::Maybe));
        let (gap, padding, justify) = (self.gap[axis], self.padding[axis], self.justify);
        Ok(Span::line(
            Part::gather(parts, gap)?,
            LineStyle { gap, padding, justify, seat: self.seat(axis, &[]), equal },
        ))
    }

    pub fn stack(self, axis: usize, parts: Vec<Part>) -> Result<Span, Part> {
        let seat = self.seat(axis, &parts);
        Ok(Span::stack(Part::gather(parts, 0.0)?, self.padding[axis], Some(seat)))
    }

    /// `blocks` in a line on the axis `along`, and sharing their cell on any other.
    pub fn join(self, along: Option<usize>, blocks: impl IntoIterator<Item = Block>) -> Content {
        let mut cost = 0.0;
        let (xs, ys): (Vec<_>, Vec<_>) = blocks
            .into_iter()
            .map(|Block { cost: own, parts: [x, y] }| {
                cost += own;
                (x, y)
            })
            .unzip();
        let on =
            |axis, parts| if along == Some(axis) { self.line(axis, parts) } else { self.stack(axis, parts) };
        Content { cost, spans: [on(X, xs), on(Y, ys)] }
    }

    pub fn unpadded(self) -> Self {
        Self { padding: Default::default(), ..self }
    }

    /// For the lines themselves, which follow one another across.
    pub fn of_lines(self) -> Self {
        Self { justify: self.justify_lines, ..self }
    }
}

/// A block whose spans are not shared yet, so that a container can still make them its own.
pub(super) struct Content {
    pub cost: f64,
    pub spans: [Result<Span, Part>; 2],
}

impl From<Content> for Block {
    fn from(content: Content) -> Self {
        Self {
            cost: content.cost,
            parts: content.spans.map(|span| span.map_or_else(|part| part, Part::from)),
        }
    }
}

impl Builder<'_> {
    /// The style of a container whose lines run along this axis.
    pub(super) fn style(&self, item: ItemId, along: Option<usize>) -> Style {
        let inside = self.tree[item].props.inside();
        Style {
            gap: [X, Y].map(|axis| self.gap(item, axis)),
            padding: [X, Y].map(|axis| self.padding_sides(item, axis)),
            justify: inside.justify,
            justify_lines: inside.justify_lines,
            align: inside.align,
            equal: along.filter(|_| inside.equal),
        }
    }
}

//! Hands each span its cell, from the root down. This is step 2 of the model, where no rule interferes.

use smallvec::SmallVec;

use super::{Body, Line, Seat, Span};
use crate::Justify;
use crate::solution::Placement;
use crate::tree::{NONE, Tree};

impl Line {
    /// The share of the line's blank that lies before the child at `index`.
    pub fn blank_before(&self, index: usize) -> f64 {
        match self.justify {
            Justify::Start => 0.0,
            Justify::Center => 0.5,
            Justify::End => 1.0,
            Justify::Between => index as f64 / (self.children.len() - 1).max(1) as f64,
        }
    }

    /// The offset and length of each child's cell, when `span`, whose body this is, has `length`.
    pub fn cut(&self, span: &Span, length: f64, cells: &mut Vec<(f64, f64)>) {
        let first = cells.len();
        let (spacing, rest) = (self.spacing(), span.rest());
        let squeeze = if length < spacing { length.max(0.0) / spacing } else { 1.0 };
        let room = (length - spacing).max(0.0);
        let mut blank = 0.0;
        if rest.holds(length) {
            cells.extend(self.children.iter().map(|child| (0.0, child.rest().from)));
            blank = length - rest.from;
            if blank > 0.0 {
                blank = self.share_out(blank, &mut cells[first..]);
            }
        } else if length <= rest.low {
            let least =
                |child: &Span| Some(child.rest().low.max(0.0)).filter(|low| low.is_finite()).unwrap_or(0.0);
            let total: f64 = self.children.iter().map(|child| least(child)).sum();
            let share = if total > room { room / total } else { 1.0 };
            cells.extend(self.children.iter().map(|child| (0.0, least(child) * share)));
        } else {
            let (below, above) = span.curve().slopes_at(length);
            let slope = below.max(0.0).min(above);
            let size = |child: &Span| if length > rest.to { child.curve().at_slope(slope).1 } else { child.curve().at_slope(slope).0 }.size;
            cells.extend(self.children.iter().map(|child| (0.0, size(child))));
        }
        let mut offset = self.padding * squeeze;
        for (index, cell) in cells[first..].iter_mut().enumerate() {
            cell.0 = offset + blank * self.blank_before(index);
            offset += cell.1 + self.gap * squeeze;
        }
    }

    /// Gives `spare` to the children that grow, and returns what they cannot take.
    fn share_out(&self, mut spare: f64, cells: &mut [(f64, f64)]) -> f64 {
        let growing = self.children.iter().enumerate().filter(|(_, child)| child.grow > 0.0);
        let room = |(index, child): (usize, &std::sync::Arc<Span>)| {
            (index, child.grow, (child.rest().to.min(child.cap) - cells[index].1).max(0.0))
        };
        let mut growing: SmallVec<[(usize, f64, f64); 16]> = growing.map(room).collect();
        let mut shares: f64 = growing.iter().map(|child| child.1).sum();
        // Those that fill up first go first, so that the others inherit what they leave.
        if growing.iter().any(|&(_, share, room)| room * shares < spare * share) {
            growing.sort_unstable_by(|a, b| (a.2 * b.1).total_cmp(&(b.2 * a.1)));
        }
        for (index, share, room) in growing {
            let taken = (spare * share / shares.max(share)).min(room);
            cells[index].1 += taken;
            (spare, shares) = (spare - taken, shares - share);
        }
        spare
    }
}

impl Span {
    /// The offset and length of what is drawn in a cell of `length`.
    #[inline]
    pub fn sit(&self, length: f64, seat: Seat) -> (f64, f64) {
        let drawn = length.min(match &self.body {
            Body::Leaf(leaf) if leaf.floats && self.grow == 0.0 => leaf.preferred,
            Body::Leaf(_) => self.cap,
            Body::Boxed(boxed) => boxed.best.1,
            _ => length,
        });
        (seat.offset(self, length - drawn), drawn)
    }
}

/// The cell that a container last had on one axis. With the same span and cell, nothing in it has moved.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Placed {
    serial: u64,
    start: f64,
    length: f64,
    seat: Seat,
}

/// Writes rectangles into a solution, one axis at a time.
pub(crate) struct Placer<'a> {
    pub tree: &'a Tree,
    pub axis: usize,
    pub placements: &'a mut [Placement],
    /// By container and axis.
    pub placed: &'a mut [[Placed; 2]],
    pub cells: &'a mut Vec<(f64, f64)>,
}

impl Placer<'_> {
    pub fn place(&mut self, span: &Span, start: f64, length: f64, seat: Seat) {
        let (offset, drawn) = span.sit(length, seat);
        let serial = match &span.body {
            Body::Line(line) => line.serial,
            Body::Stack(stack) => stack.serial,
            _ => 0,
        };
        let now = Placed { serial, start, length, seat };
        if serial != 0 && self.last_placed(span).is_some_and(|last| *last == now) {
            return;
        }
        self.record(
            span,
            start + offset,
            drawn,
            if matches!(span.body, Body::Leaf(_)) { length } else { drawn },
        );
        match &span.body {
            Body::Leaf(_) | Body::Blank => return,
            Body::Boxed(boxed) => self.place(&boxed.inner, start + offset, drawn, seat),
            Body::Rigid(inner) => self.place(inner, start, length, seat),
            Body::Stack(stack) => crate::deeper(|| {
                let padding = stack.padding.min(length / 2.0);
                let seat = stack.seat.unwrap_or(seat.inside(padding));
                for child in &stack.children {
                    self.place(child, start + padding, length - 2.0 * padding, seat);
                }
            }),
            Body::Line(line) => crate::deeper(|| self.place_line(span, line, start, length)),
        }
        if let Some(last) = self.last_placed(span) {
            *last = now;
        }
    }

    fn place_line(&mut self, span: &Span, line: &Line, start: f64, length: f64) {
        let first = self.cells.len();
        line.cut(span, length, self.cells);
        for (index, child) in line.children.iter().enumerate() {
            let (offset, length) = self.cells[first + index];
            self.place(child, start + offset, length, line.seat);
        }
        for (from, to, child) in &line.spanning {
            let (from, to) = (self.cells[first + from], self.cells[first + to]);
            self.place(child, start + from.0, to.0 + to.1 - from.0, line.seat);
        }
        self.cells.truncate(first);
    }

    fn last_placed(&mut self, span: &Span) -> Option<&mut Placed> {
        let container = if span.item == NONE { NONE } else { self.tree[span.item].container };
        Some(&mut self.placed.get_mut(container as usize)?[self.axis])
    }

    /// Notes where `span` is drawn, and the loss that it has of its own at the length `paid`.
    #[inline]
    pub fn record(&mut self, span: &Span, start: f64, length: f64, paid: f64) {
        if span.item == NONE {
            return;
        }
        let item = &self.tree[span.item];
        let placement = &mut self.placements[item.node.index as usize];
        let (preferred, max) = match &span.body {
            Body::Leaf(leaf) => (leaf.preferred, span.cap),
            Body::Boxed(_) => (item.props.limits[self.axis].preferred, f64::INFINITY),
            _ => (paid, paid),
        };
        placement.shown = Some(item.node.generation);
        placement.item = span.item;
        placement.start[self.axis] = start;
        placement.length[self.axis] = length.max(0.0);
        placement.loss[self.axis] = if paid < preferred {
            item.props.weight * (preferred - paid).powi(2)
        } else {
            item.props.stretch[self.axis]
                * ((paid - preferred).powi(2) + 1000.0 * (paid - max).max(0.0).powi(2))
        };
        if item.props.wraps {
            placement.shape[self.axis] = preferred as f32;
        }
        if let Some(last) = self.placed.get_mut(item.container as usize) {
            last[self.axis].serial = 0;
        }
    }
}

impl Seat {
    /// The same seat, seen from inside `padding`.
    pub fn inside(self, padding: f64) -> Self {
        if let Self::Baseline(line) = self { Self::Baseline(line - padding as f32) } else { self }
    }
}

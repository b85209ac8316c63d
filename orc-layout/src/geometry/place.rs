//! Hands each span its cell, from the root down. This shares out spare room where no rule interferes.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Body, Boxed, Leaf, Line, LineStyle, Seat, Span, aspect};
use crate::Justify;
use crate::math::{FAR, Limits, X, Y};
use crate::solution::Placement;
use crate::tree::{ItemId, NONE, Tree};

impl Line {
    /// The share of the line's blank that lies before the child at `index`. That of a centered one is not a share.
    pub fn blank_before(&self, index: usize) -> Option<f64> {
        match self.middle {
            None => Some(self.justified(index)),
            Some((first, last)) => (!(first..=last).contains(&index)).then_some(f64::from(index > last)),
        }
    }

    /// How much of `blank` lies before the centered children, where all have these `cells`.
    fn blank_before_middle(&self, cells: &[(f64, f64)], blank: f64) -> f64 {
        let Some((first, last)) = self.middle else { return 0.0 };
        let taken = |cells: &[(f64, f64)]| cells.iter().map(|cell| cell.1 + self.style.gap).sum::<f64>();
        (0.5 * (blank + taken(&cells[last + 1..]) - taken(&cells[..first]))).min(blank).max(0.0)
    }

    fn justified(&self, index: usize) -> f64 {
        let count = self.children.len() as f64;
        match self.style.justify {
            Justify::Start => 0.0,
            Justify::Center => 0.5,
            Justify::End => 1.0,
            Justify::Between => index as f64 / (self.children.len() - 1).max(1) as f64,
            Justify::Around => (index as f64 + 0.5) / count,
            Justify::Evenly => (index as f64 + 1.0) / (count + 1.0),
        }
    }

    /// The offset and length of each child's cell, when `span`, whose body this is, has `length`.
    pub fn cut(&self, span: &Span, length: f64, cells: &mut Vec<(f64, f64)>) {
        let first = cells.len();
        let (spacing, rest) = (self.spacing(), span.rest());
        let squeeze = if length.max(0.0) < spacing { length.max(0.0) / spacing } else { 1.0 };
        let room = (length - spacing).max(0.0);
        let mut blank = 0.0;
        if self.style.equal {
            let count = self.children.len();
            let each = match rest.holds(length) {
                true => self.most_grown().max((rest.from - spacing) / count as f64).min(room / count as f64),
                false => room / count as f64,
            };
            cells.resize(first + count, (0.0, each));
            blank = room - each * count as f64;
        } else if rest.holds(length) {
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
        } else if self.children.len() == 1 {
            cells.push((0.0, room));
        } else if let Some((slope, _)) = span.curve.get().is_none().then(|| self.seek(length)).flatten() {
            cells.extend(self.children.iter().map(|child| (0.0, child.at_slope(slope).0)));
        } else {
            let (below, above) = span.curve().slopes_at(length);
            let size = |child: &Span| match below.max(0.0).min(above) {
                0.0 if length > rest.to => child.rest().to,
                0.0 => child.rest().from,
                slope => child.at_slope(slope).0,
            };
            cells.extend(self.children.iter().map(|child| (0.0, size(child))));
        }
        let LineStyle { padding, gap, .. } = self.style;
        let (mut offset, middle) = (padding[0] * squeeze, self.blank_before_middle(&cells[first..], blank));
        for (index, cell) in cells[first..].iter_mut().enumerate() {
            cell.0 = offset + self.blank_before(index).map_or(middle, |share| blank * share);
            offset += cell.1 + gap * squeeze;
        }
    }

    /// The length up to which any child grows.
    pub fn most_grown(&self) -> f64 {
        self.children.iter().filter(|child| child.grow > 0.0).map(|child| child.cap).fold(0.0, f64::max)
    }

    /// Gives `spare` to the children that grow, and returns what they cannot take.
    fn share_out(&self, mut spare: f64, cells: &mut [(f64, f64)]) -> f64 {
        let growing = self.children.iter().enumerate().filter(|(_, child)| child.grow > 0.0);
        let room = |(index, child): (usize, &Arc<Span>)| {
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
        let seat = self.seat(seat);
        let drawn = length.min(match &self.body {
            Body::Leaf(leaf) if leaf.floats(seat) && self.grow == 0.0 => leaf.sizing.limits.preferred,
            Body::Leaf(_) => self.cap,
            Body::Boxed(boxed) => boxed.hugs.filter(|_| !seat.fills()).unwrap_or(boxed.best.1),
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
    /// The boxes with an aspect ratio that have their height, and wait for the other axis: what each holds, and where.
    pub waiting: FxHashMap<ItemId, (Arc<Span>, Cell)>,
}

/// A start, a length and a seat.
type Cell = (f64, f64, Seat);

impl Placer<'_> {
    /// Places both axes. Heights come first, since they may leave a box with an aspect ratio less width.
    pub fn place_both(&mut self, spans: [&Span; 2], cells: [Cell; 2]) {
        for axis in [Y, X] {
            self.axis = axis;
            self.place(spans[axis], cells[axis].0, cells[axis].1, cells[axis].2);
        }
    }

    #[inline]
    pub fn place(&mut self, span: &Span, start: f64, length: f64, seat: Seat) {
        match &span.body {
            Body::Leaf(leaf) => {
                let (offset, drawn) = span.sit(length, seat);
                self.record_leaf(span.item, leaf, start + offset, drawn, length);
            }
            _ => self.place_container(span, start, length, seat),
        }
    }

    fn place_container(&mut self, span: &Span, start: f64, length: f64, seat: Seat) {
        let (offset, drawn) = span.sit(length, seat);
        let serial = match &span.body {
            Body::Boxed(boxed) if boxed.aspect.is_some() => {
                return self.place_at_ratio(span, boxed, (start, length, seat));
            }
            // What it holds depends on the other axis too.
            _ if span.has_aspect => 0,
            Body::Line(line) => line.serial,
            Body::Stack(stack) => stack.serial,
            _ => 0,
        };
        let now = Placed { serial, start, length, seat };
        if serial != 0 && self.last_placed(span).is_some_and(|last| *last == now) {
            return;
        }
        self.record(span, start + offset, drawn);
        match &span.body {
            Body::Leaf(_) | Body::Blank => return,
            Body::Boxed(boxed) => self.place(&boxed.inner, start + offset, drawn, boxed.seat_inside(seat)),
            Body::Rigid(inner) => self.place(inner, start, length, seat),
            Body::Stack(stack) => crate::deeper(|| {
                let (offset, length, seat) = stack.inside(length, seat);
                for child in &stack.children {
                    self.place(child, start + offset, length, seat);
                }
            }),
            Body::Line(line) => crate::deeper(|| self.place_line(span, line, start, length)),
        }
        if let Some(last) = self.last_placed(span) {
            *last = now;
        }
    }

    fn place_at_ratio(&mut self, span: &Span, boxed: &Boxed, (start, length, seat): Cell) {
        let Some(own) = &boxed.aspect else { return };
        let tall = self.waiting.remove(&own.item).filter(|_| self.axis == X);
        let drawn = span.sit(length, seat).1.min(tall.as_ref().map_or(FAR, |(_, cell)| own.ratio * cell.1));
        let cell = (start + span.seat(seat).offset(span, length - drawn), drawn, boxed.seat_inside(seat));
        self.record(span, cell.0, drawn);
        let Some((inner, tall)) = tall else {
            self.waiting.insert(own.item, (Arc::clone(&boxed.inner), cell));
            return;
        };
        let heights = aspect::wished_heights([&boxed.inner, &inner], drawn, cell.2);
        crate::deeper(|| self.place_both([&boxed.inner, &heights], [cell, tall]));
    }

    fn place_line(&mut self, span: &Span, line: &Line, start: f64, length: f64) {
        let first = self.cells.len();
        line.cut(span, length, self.cells);
        for (index, child) in line.children.iter().enumerate() {
            let (offset, length) = self.cells[first + index];
            self.place(child, start + offset, length, line.style.seat);
        }
        for (from, to, child) in &line.spanning {
            let (from, to) = (self.cells[first + from], self.cells[first + to]);
            self.place(child, start + from.0, to.0 + to.1 - from.0, line.style.seat);
        }
        self.cells.truncate(first);
    }

    fn last_placed(&mut self, span: &Span) -> Option<&mut Placed> {
        let container = if span.item == NONE { NONE } else { self.tree[span.item].container };
        Some(&mut self.placed.get_mut(container as usize)?[self.axis])
    }

    /// Notes where `span` is drawn, and the loss that it has of its own at that length.
    pub fn record(&mut self, span: &Span, start: f64, length: f64) {
        if let Body::Leaf(leaf) = &span.body {
            return self.record_leaf(span.item, leaf, start, length, length);
        }
        if span.item == NONE {
            return;
        }
        let item = &self.tree[span.item];
        let limits = Limits { max: FAR, ..item.props.limits[self.axis] };
        let boxed = matches!(span.body, Body::Boxed(_));
        let loss = if boxed { item.props.sizing(self.axis, limits).paid(length) } else { 0.0 };
        self.placements[item.node.index as usize].set(item.node, span.item, self.axis, (start, length), loss);
        self.placed[item.container as usize][self.axis].serial = 0;
    }

    #[inline]
    fn record_leaf(&mut self, item: ItemId, leaf: &Leaf, start: f64, length: f64, cell: f64) {
        let placement = &mut self.placements[leaf.node.index as usize];
        placement.set(leaf.node, item, self.axis, (start, length), leaf.sizing.paid(cell));
        if leaf.wraps {
            placement.shape[self.axis] = leaf.sizing.limits.preferred as f32;
        }
    }
}

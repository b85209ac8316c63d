//! The rows of a list, a table or a tree, of which only those in view exist.
//!
//! Rows can have any height, and none is stored for a row out of view. So the scroll position is not a distance, but a
//! row and how far it has gone past the top. The scrollbar gets an estimate, which is exact at both ends.

mod input;
mod model;
mod selection;
mod walk;

use std::collections::BTreeMap;

pub use self::input::Pick;
pub(super) use self::model::{Model, digest};
use self::selection::Selection;
use self::walk::Walk;
use super::scroller::{Motion, Scroller};
use crate::{Access, Cx, Error, Painter, Point, Rect, Size, Vec2};

/// Makes and measures rows of some kind.
pub(super) trait Source {
    type Row;

    /// `outdated` is what the row was before its item changed.
    fn make(&mut self, cx: &mut Cx, index: usize, outdated: Option<Self::Row>) -> Self::Row;
    fn height(&mut self, cx: &mut Cx, row: &mut Self::Row, width: f64) -> f64;

    /// Whether it must stay when it leaves the view, since it has the focus.
    fn is_in_use(&self, _cx: &Cx, _row: &Self::Row) -> bool {
        false
    }
}

pub(super) struct Live<R> {
    pub row: R,
    pub rect: Rect,
    is_outdated: bool,
}

/// A row, and how far its top lies above that of the view.
#[derive(Clone, Copy, Default, PartialEq)]
struct Position {
    index: usize,
    past: f64,
}

pub(super) struct Rows<R> {
    model: Model,
    pub live: BTreeMap<usize, Live<R>>,
    pub scroller: Scroller,
    pub selection: Selection,
    /// Around all rows.
    margin: f64,
    top: Position,
    /// The mean height of a row, and the width and the font size that it is for.
    estimate: (f64, [f64; 2]),
    /// Comes into view when the rows are next laid out.
    pub follow: Option<usize>,
    pub sticks_to_end: bool,
    is_at_end: bool,
    pub is_selectable: bool,
    /// How many clicks activate a row.
    pub clicks_to_activate: u32,
    pointer: Option<Point>,
    /// The row that the end of the press activates. `Some(None)` for a press that activates none.
    pressed: Option<Option<usize>>,
}

impl<R> Rows<R> {
    pub fn new(margin: f64) -> Self {
        Self {
            model: Model::default(),
            live: BTreeMap::new(),
            scroller: Scroller::default(),
            selection: Selection::default(),
            margin,
            top: Position { index: 0, past: -margin },
            estimate: (1.0, [0.0; 2]),
            follow: None,
            sticks_to_end: false,
            is_at_end: true,
            is_selectable: true,
            clicks_to_activate: 1,
            pointer: None,
            pressed: None,
        }
    }

    pub fn len(&self) -> usize {
        self.model.len
    }

    /// The scroll position, the selection and the rows in view stay with their keys.
    pub fn set_model(&mut self, new: Model) {
        let old = std::mem::take(&mut self.model);
        let moved = old.moves_to(&new);
        for (index, mut live) in std::mem::take(&mut self.live) {
            let Some(new_index) = moved(index) else { continue };
            live.is_outdated |= !old.shows_same(index, &new, new_index);
            self.live.insert(new_index, live);
        }
        // At the very top, rows that come in before the first should be seen.
        if self.top != self.start() {
            let survivor = (self.top.index..old.len).find_map(&moved);
            self.top.index = survivor.unwrap_or(self.top.index).min(new.len.saturating_sub(1));
        }
        self.selection.follow(&moved);
        (self.follow, self.pressed) =
            (self.follow.and_then(&moved), self.pressed.map(|row| row.and_then(&moved)));
        drop(moved);
        self.model = new;
    }

    /// Selects these rows, and scrolls to the last.
    pub fn select(&mut self, rows: impl IntoIterator<Item = usize>) {
        self.selection.set(rows.into_iter().filter(|&index| index < self.model.len));
        self.follow = self.selection.cursor;
    }

    pub fn scroll_to_start(&mut self) {
        self.top = self.start();
    }

    pub fn scroll_to_end(&mut self) {
        (self.follow, self.is_at_end) = (self.len().checked_sub(1), true);
    }

    fn start(&self) -> Position {
        Position { index: 0, past: -self.margin }
    }

    /// Tells the app if the model has a fault. `title` names the widget.
    pub fn report_fault(&mut self, cx: &mut Cx, title: &str) {
        if let Some(fault) = self.model.fault.take() {
            cx.report(Error::Model(format!("in {title:?}, {fault}")));
        }
    }

    /// Fills `frame` with rows that are at least so wide.
    pub fn lay_out(&mut self, cx: &mut Cx, frame: Rect, least_width: f64, source: &mut impl Source<Row = R>) {
        let mut scroller = std::mem::take(&mut self.scroller);
        let (motion, follow) =
            (scroller.take_motion(), self.follow.take().filter(|&index| index < self.len()));
        let is_stuck = self.sticks_to_end && self.is_at_end && motion.is_none() && follow.is_none();
        let (motion, from) = (motion.or(is_stuck.then_some(Motion::ToEnd)), self.top);
        let is_long = self.len() as f64 * cx.theme().line_height() > frame.height();
        let (mut end, mut above) = (0, 0.0);
        let content_for = |cx: &mut Cx, view: Size| {
            let width = view.width.max(least_width);
            let mut walk = Walk { rows: self, source, cx, width, room: view.height };
            let (top, last) = walk.settle(from, motion, follow);
            (self.top, end) = (top, last.index);
            self.update_estimate([width, cx.theme().font_size], end);
            let below = (self.len() - end) as f64 * self.estimate.0 + (last.past + self.margin).max(0.0);
            (above, self.is_at_end) =
                (top.index as f64 * self.estimate.0 + top.past + self.margin, below < 1.0);
            Size::new(width, above + view.height + below)
        };
        if is_long {
            scroller.fit_long(cx, frame, content_for)
        } else {
            scroller.fit(cx, frame, content_for)
        }
        scroller.aim_at(Vec2::new(scroller.offset().x, above));
        self.scroller = scroller;
        self.place(cx, end, source);
    }

    fn update_estimate(&mut self, conditions: [f64; 2], end: usize) {
        let count = end - self.top.index;
        if count > 0 && self.estimate.1 != conditions {
            let heights = self.live.range(self.top.index..end).map(|(_, live)| live.rect.height());
            self.estimate = (heights.sum::<f64>() / count as f64, conditions);
        }
    }

    /// Gives the rows from the top to `end` their rectangles, and drops the others.
    fn place(&mut self, cx: &mut Cx, end: usize, source: &mut impl Source<Row = R>) {
        let (all, Position { index: first, past }) = (self.scroller.content_rect(), self.top);
        let top = self.scroller.view.y0 - past;
        let mut y = top;
        self.live.retain(|index, live| (first..end).contains(index) || source.is_in_use(cx, &live.row));
        for index in self.live.keys().copied().collect::<Vec<_>>() {
            let height = match (first..end).contains(&index) {
                true => self.live[&index].rect.height(),
                false => Walk { rows: self, source, cx, width: all.width(), room: 0.0 }.height(index),
            };
            let y0 = match index {
                _ if index < first => top - (first - index - 1) as f64 * self.estimate.0 - height,
                _ if index >= end => y + (index - end) as f64 * self.estimate.0,
                _ => {
                    y += height;
                    y - height
                }
            };
            let rect = Rect::new(all.x0 + self.margin, y0, all.x1 - self.margin, y0 + height);
            self.live.entry(index).and_modify(|live| live.rect = rect);
        }
    }

    pub fn row_at(&self, point: Point) -> Option<usize> {
        let mut live = self.live.iter().filter(|_| self.scroller.view.contains(point));
        live.find(|(_, live)| live.rect.contains(point)).map(|(&index, _)| index)
    }

    /// Draws what lies behind the hovered and the selected rows.
    pub fn paint_marks(&self, painter: &mut Painter, radius: f64) {
        let theme = painter.theme().clone();
        let hovered = self.pointer.and_then(|point| self.row_at(point)).filter(|_| self.is_selectable);
        for (&index, &Live { rect, .. }) in &self.live {
            if hovered == Some(index) {
                painter.panel(rect, radius, painter.face(crate::Color::TRANSPARENT));
            }
            if self.selection.contains(index) {
                painter.panel(rect, radius, theme.selection());
                // A mark besides the colour, which alone has too little contrast.
                let x = painter.mirror(rect).x0;
                painter.panel(
                    painter.mirror(Rect::new(x, rect.y0 + 8.0, x + 3.0, rect.y1 - 8.0)),
                    1.5,
                    theme.accent,
                );
            }
            if self.selection.allows_several()
                && self.selection.cursor == Some(index)
                && painter.is_focus_visible()
            {
                painter.border(rect, radius, 1.0, theme.accent);
            }
        }
    }

    /// What all such widgets say of themselves. `part` gives the part of a row.
    pub fn describe(&self, access: &mut Access, part: impl Fn(usize) -> usize) {
        self.scroller.describe(access);
        if self.selection.allows_several() {
            access.set_multiselectable();
        }
        if let Some(cursor) = self.selection.cursor.filter(|cursor| self.live.contains_key(cursor)) {
            let id = access.part_id(part(cursor));
            access.set_active_descendant(id);
        }
    }
}

//! Finds the rows in view.

use super::{Live, Motion, Position, Rows, Source};
use crate::{Cx, Rect};

/// More rows than any screen shows, which bounds the work in a huge window.
const MOST_IN_VIEW: usize = 600;
/// A scroll by more than this many views goes by the estimate, and does not lay out the rows in between.
const LONGEST_WALK: f64 = 2.0;

/// Goes from row to row at one width, and makes each row that it comes by.
pub(super) struct Walk<'a, 'c, S: Source> {
    pub rows: &'a mut Rows<S::Row>,
    pub source: &'a mut S,
    pub cx: &'a mut Cx<'c>,
    pub width: f64,
    /// The height of the view.
    pub room: f64,
}

impl<S: Source> Walk<'_, '_, S> {
    pub fn height(&mut self, index: usize) -> f64 {
        let mut row = match self.rows.live.remove(&index) {
            Some(live) if !live.is_outdated => live.row,
            outdated => self.source.make(self.cx, index, outdated.map(|live| live.row)),
        };
        let height = self.source.height(self.cx, &mut row, self.width - 2.0 * self.rows.margin).max(1.0);
        self.rows
            .live
            .insert(index, Live { row, rect: Rect::new(0.0, 0.0, 0.0, height), is_outdated: false });
        height
    }

    /// The position after a motion, and with a row in view. Returns it with the [end](Self::end) of the view.
    pub fn settle(
        &mut self,
        from: Position,
        motion: Option<Motion>,
        follow: Option<usize>,
    ) -> (Position, Position) {
        let (Some(last), margin) = (self.rows.len().checked_sub(1), self.rows.margin) else {
            return (self.rows.start(), Position { index: 0, past: -self.room });
        };
        let estimate = self.rows.estimate.0;
        let at = |offset: f64| {
            let index = ((offset.max(0.0) / estimate) as usize).min(last + 1);
            (index <= last).then(|| Position { index, past: (offset - index as f64 * estimate).max(-margin) })
        };
        let top = match motion {
            None => Some(Position { past: from.past.min(self.height(from.index) - 1.0), ..from }),
            Some(Motion::By(way)) if way.abs() <= LONGEST_WALK * self.room => {
                Some(Position { past: from.past + way, ..from })
            }
            Some(Motion::By(way)) => at(from.index as f64 * estimate + from.past + way),
            Some(Motion::To(offset)) => at(offset - margin),
            Some(Motion::ToEnd) => None,
        };
        let mut top = match top {
            Some(top) => self.normal(top),
            None => self.ending_with(last),
        };
        let mut end = self.end(top);
        if let Some(index) = follow {
            let is_tall = self.height(index) + 2.0 * margin > self.room;
            if index <= top.index || (is_tall && index < last) {
                top = self.normal(Position { index, past: -margin });
            } else if index >= end.index || (index + 1 == end.index && end.past > -margin) {
                top = self.ending_with(index);
            }
            end = self.end(top);
        }
        if end.index > last && end.past < -margin {
            top = self.ending_with(last);
            end = self.end(top);
        }
        (top, end)
    }

    /// The same position, said by the row that the top of the view goes through.
    fn normal(&mut self, Position { mut index, mut past }: Position) -> Position {
        for _ in 0..MOST_IN_VIEW {
            if past < 0.0 && index > 0 {
                index -= 1;
                past += self.height(index);
            } else if index + 1 < self.rows.len() && past >= self.height(index) {
                past -= self.height(index);
                index += 1;
            } else {
                break;
            }
        }
        Position { index, past: past.max(-self.rows.margin) }
    }

    fn ending_with(&mut self, index: usize) -> Position {
        let past = self.height(index) + self.rows.margin - self.room;
        self.normal(Position { index, past })
    }

    /// The first row after the view, and how far the row before it reaches past the view's bottom.
    fn end(&mut self, top: Position) -> Position {
        let (mut index, mut y) = (top.index, -top.past);
        while y < self.room && index < self.rows.len().min(top.index + MOST_IN_VIEW) {
            y += self.height(index);
            index += 1;
        }
        Position { index, past: y - self.room }
    }
}

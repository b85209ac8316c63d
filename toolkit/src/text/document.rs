//! Editable text, shaped a piece at a time so that an edit costs only what it touches.

use std::ops::Range;

use parley::{Affinity, Alignment, AlignmentOptions, Cursor, Selection};

use super::piece::{MIN_PIECE, Piece};
use crate::base::theme::line_height;
use crate::platform::fonts::{Font, glyph_runs};
use crate::{Color, Cx, Painter, Point, Rect, Size, Vec2};

/// A place between two graphemes. The affinity says which side of a soft line break is meant.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Caret {
    pub index: usize,
    pub affinity: Affinity,
}

impl From<usize> for Caret {
    fn from(index: usize) -> Self {
        Self { index, affinity: Affinity::Downstream }
    }
}

/// What the pieces were shaped and broken for.
#[derive(Clone, Copy, Default, PartialEq)]
struct Format {
    font: Font,
    right_to_left: bool,
    width: f64,
    /// Each piece starts a line. Otherwise the text is one line, and they lie side by side.
    wraps: bool,
}

pub(crate) struct Document {
    text: String,
    pub(super) pieces: Vec<Piece>,
    format: Format,
    /// `None` until [`Document::lay_out`] has seen the last edit.
    size: Option<Size>,
}

impl Default for Document {
    fn default() -> Self {
        Self { text: String::new(), pieces: vec![Piece::default()], format: Format::default(), size: None }
    }
}

impl Document {
    pub fn text(&self) -> &str {
        &self.text
    }

    pub fn size(&self) -> Size {
        self.size.unwrap_or_default()
    }

    pub fn line_height(&self) -> f64 {
        line_height(self.format.font.size)
    }

    /// The height if no piece wrapped.
    pub fn least_height(&self, font: Font) -> f64 {
        self.pieces.len() as f64 * line_height(font.size)
    }

    fn piece_index(&self, index: usize) -> usize {
        self.pieces.partition_point(|piece| piece.range.end < index).min(self.pieces.len() - 1)
    }

    /// At a seam, the caret's affinity chooses.
    fn piece_index_of(&self, caret: Caret) -> usize {
        let index = self.piece_index(caret.index);
        let piece = &self.pieces[index];
        let at_seam = piece.is_continued && caret.index == piece.range.end;
        index + usize::from(at_seam && caret.affinity == Affinity::Downstream)
    }

    fn piece_index_at(&self, point: Point) -> usize {
        let has_begun = |piece: &Piece| match (self.format.wraps, piece.shaped.is_rtl()) {
            (true, _) => piece.origin.y <= point.y,
            (false, false) => piece.origin.x <= point.x,
            (false, true) => piece.origin.x + f64::from(piece.shaped.layout_max_advance()) >= point.x,
        };
        self.pieces.partition_point(has_begun).saturating_sub(1)
    }

    fn continues(&self, index: usize) -> bool {
        index > 0 && self.pieces[index - 1].is_continued
    }

    pub fn paragraph_range(&self, index: usize) -> Range<usize> {
        let (mut first, mut last) = (self.piece_index(index), self.piece_index(index));
        while self.continues(first) {
            first -= 1;
        }
        while self.pieces[last].is_continued {
            last += 1;
        }
        self.pieces[first].range.start..self.pieces[last].range.end
    }

    pub fn replace(&mut self, range: Range<usize>, with: &str) {
        let (mut first, mut last) = (self.piece_index(range.start), self.piece_index(range.end));
        let moved = |index: usize| index + with.len() - range.len();
        let (start, end) = (self.pieces[first].range.start, self.pieces[last].range.end);
        // The neighbours are cut anew too if the edit may leave a scrap, or a seam inside a grapheme.
        if range.end == end || moved(end) - start < MIN_PIECE || with.contains('\n') {
            first -= usize::from(self.continues(first));
            last += usize::from(self.pieces[last].is_continued);
        }
        let touched = self.pieces[first].range.start..moved(self.pieces[last].range.end);
        for later in &mut self.pieces[last + 1..] {
            later.range = moved(later.range.start)..moved(later.range.end);
        }
        self.text.replace_range(range, with);
        let mut fresh = Piece::cut(&self.text, touched);
        if let Some(piece) = fresh.last_mut() {
            piece.is_continued = self.pieces[last].is_continued;
        }
        self.pieces.splice(first..=last, fresh);
        self.size = None;
    }

    /// Shapes and breaks what needs it. All that has to do with positions relies on this.
    pub fn lay_out(&mut self, cx: &Cx, font: Font, width: f64, wraps: bool) {
        let format = Format { font, right_to_left: cx.is_right_to_left(), width, wraps };
        let old = std::mem::replace(&mut self.format, format);
        if old == format && self.size.is_some() {
            return;
        }
        let same_font = (old.font, old.right_to_left) == (font, format.right_to_left);
        // All of a paragraph runs in the direction of its first piece.
        let mut inherited = None;
        for piece in &mut self.pieces {
            if !(piece.is_shaped && same_font) || inherited.is_some_and(|rtl| rtl != piece.shaped.is_rtl()) {
                piece.shaped = super::shape(cx, &self.text[piece.range.clone()], font, inherited);
                (piece.is_shaped, piece.is_broken) = (true, false);
            }
            inherited = piece.is_continued.then(|| piece.shaped.is_rtl());
            let shaped = &mut piece.shaped;
            if !(piece.is_broken && old == format) {
                let mut limit = width.max(1.0) as f32;
                if !wraps {
                    shaped.break_all_lines(None);
                    // The margin outweighs the rounding errors of summing a very long line.
                    limit = limit.max(shaped.full_width() * 1.0001);
                }
                shaped.break_all_lines(Some(limit));
                shaped.align(Alignment::Start, AlignmentOptions::default());
                piece.is_broken = true;
            }
        }
        self.size = Some(if wraps { self.stack() } else { self.line_up() });
    }

    fn stack(&mut self) -> Size {
        let (mut size, height) = (Size::ZERO, self.line_height());
        for piece in &mut self.pieces {
            piece.origin = Vec2::new(0.0, size.height);
            size.height += piece.shaped.len().max(1) as f64 * height;
            size.width = size.width.max(f64::from(piece.shaped.layout_max_advance()));
        }
        size
    }

    fn line_up(&mut self) -> Size {
        let room = |piece: &Piece| f64::from(piece.shaped.layout_max_advance());
        let advance = |piece: &Piece| {
            if piece.is_continued { f64::from(piece.shaped.full_width()) } else { room(piece) }
        };
        let (width, mut passed) = (self.pieces.iter().map(advance).sum::<f64>(), 0.0);
        for piece in &mut self.pieces {
            let left = if piece.shaped.is_rtl() { width - passed - room(piece) } else { passed };
            piece.origin = Vec2::new(left, 0.0);
            passed += advance(piece);
        }
        Size::new(width, self.line_height())
    }

    pub fn caret_at(&self, point: Point) -> Caret {
        let piece = &self.pieces[self.piece_index_at(point)];
        let point = point - piece.origin;
        piece.caret(Cursor::from_point(&piece.shaped, point.x as f32, point.y as f32))
    }

    /// A rectangle of no width and one line's height.
    pub fn caret_rect(&self, caret: Caret) -> Rect {
        let piece = &self.pieces[self.piece_index_of(caret)];
        let bounds = piece.cursor(caret).geometry(&piece.shaped, 0.0);
        let height = self.line_height();
        let top = ((bounds.y0 + bounds.y1) / 2.0 / height).floor().max(0.0) * height;
        Rect::new(bounds.x0, top, bounds.x0, top + height) + piece.origin
    }

    pub fn is_right_to_left(&self, caret: Caret) -> bool {
        self.pieces[self.piece_index_of(caret)].shaped.is_rtl()
    }

    /// The next place to the left or right on screen, or in the neighbouring paragraph.
    pub fn step(&self, caret: Caret, right: bool) -> Caret {
        let index = self.piece_index_of(caret);
        let (piece, range) = (&self.pieces[index], &self.pieces[index].range);
        let beyond = || match right != piece.shaped.is_rtl() {
            true if piece.is_continued => self.pieces[index + 1].step(range.end.into(), right),
            true => (range.end < self.text.len()).then(|| (range.end + 1).into()),
            false if self.continues(index) => self.pieces[index - 1].step(range.start.into(), right),
            false => range.start.checked_sub(1).map(Caret::from),
        };
        piece.step(caret, right).or_else(beyond).unwrap_or(caret)
    }

    /// The start or the end of the line on screen.
    pub fn line_edge(&self, caret: Caret, end: bool) -> Caret {
        if !self.format.wraps && self.pieces.len() > 1 {
            return if end { self.text.len() } else { 0 }.into();
        }
        let piece = &self.pieces[self.piece_index_of(caret)];
        let (shaped, from) = (&piece.shaped, Selection::from(piece.cursor(caret)));
        piece.caret(if end { from.line_end(shaped, false) } else { from.line_start(shaped, false) }.focus())
    }

    fn pieces_in(&self, view: Rect) -> &[Piece] {
        let [a, b] =
            [(view.x0, view.y0), (view.x1, view.y1)].map(|corner| self.piece_index_at(corner.into()));
        &self.pieces[a.min(b)..=a.max(b)]
    }

    /// The rectangles that a range covers, as far as they are in view.
    pub fn range_rects(&self, range: Range<usize>, view: Rect) -> Vec<Rect> {
        let mut rects = Vec::new();
        for piece in self.pieces_in(view) {
            let (start, end) = (range.start.max(piece.range.start), range.end.min(piece.range.end));
            if start < end {
                let selection = Selection::new(piece.cursor(start.into()), piece.cursor(end.into()));
                selection.geometry_with(&piece.shaped, |bounds, line| {
                    let top = line as f64 * self.line_height();
                    rects.push(Rect::new(bounds.x0, top, bounds.x1, top + self.line_height()) + piece.origin);
                });
            }
            if range.contains(&piece.range.end) && !piece.is_continued {
                rects.push(self.caret_rect(piece.range.end.into()).inflate(2.0, 0.0));
            }
        }
        rects.into_iter().filter(|rect| rect.overlaps(view)).map(|rect| rect.intersect(view)).collect()
    }

    /// Draws the part of the text that is in view, moved by `offset`.
    pub fn paint(&self, painter: &mut Painter, view: Rect, offset: Vec2, color: Color) {
        let height = self.line_height();
        for piece in self.pieces_in(view) {
            let view = view - piece.origin;
            let across = (view.x0 - 4.0 * height) as f32..(view.x1 + height) as f32;
            let line = |y: f64| (y / height) as usize;
            let runs = glyph_runs(&piece.shaped, line(view.y0)..line(view.y1) + 1, across);
            painter.glyphs(runs.into(), piece.origin.to_point() + offset, color);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn document(text: &str) -> Document {
        let mut document = Document::default();
        document.replace(0..0, text);
        document
    }

    #[test]
    fn a_key_shapes_little_of_a_long_paragraph() {
        let mut document = document(&"word ".repeat(200_000));
        for at in [0, document.pieces[3].range.end, 500_000, 1_000_000] {
            document.pieces.iter_mut().for_each(|piece| piece.is_shaped = true);
            document.replace(at..at, "x");
            let stale = document.pieces.iter().filter(|piece| !piece.is_shaped);
            assert!((1..20_000).contains(&stale.map(|piece| piece.range.len()).sum::<usize>()), "at {at}");
        }
    }

    #[test]
    fn pieces_cover_the_text_and_leave_no_scraps() {
        let (mut random, mut document) = (fastrand::Rng::with_seed(1), document(""));
        for _ in 0..2000 {
            let text = &document.text;
            let seam = document.pieces[random.usize(..document.pieces.len())].range.end;
            let start =
                text.floor_char_boundary(if random.bool() { seam } else { random.usize(..=text.len()) });
            let end = text.floor_char_boundary(start + [0, 2, 3000, 20_000][random.usize(..4)]);
            let with = ["", "a\nb", "word ", "é"][random.usize(..4)];
            let times = if with.contains('\n') || random.bool() { 1 } else { 4000 };
            document.replace(start..end, &with.repeat(times));

            let mut next = 0;
            for (index, piece) in document.pieces.iter().enumerate() {
                let text = &document.text[piece.range.clone()];
                assert!(piece.range.start == next && !text.contains('\n'));
                assert!(text.len() >= MIN_PIECE || !(piece.is_continued || document.continues(index)));
                next = piece.range.end + usize::from(!piece.is_continued);
                assert!(
                    piece.is_continued
                        || matches!(document.text.as_bytes().get(next - 1), None | Some(b'\n'))
                );
            }
            assert_eq!(next, document.text.len() + 1);
        }
    }
}

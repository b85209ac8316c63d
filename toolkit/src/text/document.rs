//! Editable text, shaped a paragraph at a time so that an edit costs only what it touches.

use std::ops::Range;

use parley::{Affinity, Alignment, AlignmentOptions, Cursor, Selection};

use super::fonts::{Font, Shaped, glyph_runs, line_height};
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

/// The text between two line feeds.
#[derive(Default)]
pub(super) struct Paragraph {
    pub range: Range<usize>,
    pub top: f64,
    pub shaped: Shaped,
    is_shaped: bool,
    is_broken: bool,
}

impl Paragraph {
    fn cursor(&self, caret: Caret) -> Cursor {
        Cursor::from_byte_index(&self.shaped, caret.index.saturating_sub(self.range.start), caret.affinity)
    }

    fn caret(&self, cursor: Cursor) -> Caret {
        Caret { index: self.range.start + cursor.index().min(self.range.len()), affinity: cursor.affinity() }
    }
}

/// What the paragraphs were shaped and broken for.
#[derive(Clone, Copy, Default, PartialEq)]
struct Format {
    font: Font,
    right_to_left: bool,
    width: f64,
    wraps: bool,
}

pub(crate) struct Document {
    text: String,
    pub(super) paragraphs: Vec<Paragraph>,
    format: Format,
    /// `None` until [`Document::lay_out`] has seen the last edit.
    size: Option<Size>,
}

impl Default for Document {
    fn default() -> Self {
        Self {
            text: String::new(),
            paragraphs: vec![Paragraph::default()],
            format: Format::default(),
            size: None,
        }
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

    /// The height if no paragraph wrapped.
    pub fn least_height(&self, font: Font) -> f64 {
        self.paragraphs.len() as f64 * line_height(font.size)
    }

    fn paragraph_index(&self, index: usize) -> usize {
        self.paragraphs
            .partition_point(|paragraph| paragraph.range.end < index)
            .min(self.paragraphs.len() - 1)
    }

    fn paragraph_index_at(&self, y: f64) -> usize {
        self.paragraphs.partition_point(|paragraph| paragraph.top <= y).saturating_sub(1)
    }

    pub fn paragraph_range(&self, index: usize) -> Range<usize> {
        self.paragraphs[self.paragraph_index(index)].range.clone()
    }

    pub fn replace(&mut self, range: Range<usize>, with: &str) {
        let (first, last) = (self.paragraph_index(range.start), self.paragraph_index(range.end));
        let moved = |index: usize| index + with.len() - range.len();
        let (mut start, end) = (self.paragraphs[first].range.start, moved(self.paragraphs[last].range.end));
        for later in &mut self.paragraphs[last + 1..] {
            later.range = moved(later.range.start)..moved(later.range.end);
        }
        self.text.replace_range(range, with);
        let fresh = self.text[start..end].split('\n').map(|piece| {
            let range = start..start + piece.len();
            start = range.end + 1;
            Paragraph { range, ..Paragraph::default() }
        });
        self.paragraphs.splice(first..=last, fresh);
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
        let mut size = Size::ZERO;
        for paragraph in &mut self.paragraphs {
            if !(paragraph.is_shaped && same_font) {
                paragraph.shaped = cx.shape_text(&self.text[paragraph.range.clone()], font);
                paragraph.is_shaped = true;
            }
            let shaped = &mut paragraph.shaped;
            if !(paragraph.is_broken && old == format) {
                let mut limit = width.max(1.0) as f32;
                if !wraps {
                    shaped.break_all_lines(None);
                    // The margin outweighs the rounding errors of summing a very long line.
                    limit = limit.max(shaped.full_width() * 1.0001);
                }
                shaped.break_all_lines(Some(limit));
                shaped.align(Alignment::Start, AlignmentOptions::default());
                paragraph.is_broken = true;
            }
            paragraph.top = size.height;
            size.height += shaped.len().max(1) as f64 * line_height(font.size);
            size.width = size.width.max(f64::from(shaped.layout_max_advance()));
        }
        self.size = Some(size);
    }

    pub fn caret_at(&self, point: Point) -> Caret {
        let paragraph = &self.paragraphs[self.paragraph_index_at(point.y)];
        paragraph.caret(Cursor::from_point(
            &paragraph.shaped,
            point.x as f32,
            (point.y - paragraph.top) as f32,
        ))
    }

    /// A rectangle of no width and one line's height.
    pub fn caret_rect(&self, caret: Caret) -> Rect {
        let paragraph = &self.paragraphs[self.paragraph_index(caret.index)];
        let bounds = paragraph.cursor(caret).geometry(&paragraph.shaped, 0.0);
        let height = self.line_height();
        let top = paragraph.top + ((bounds.y0 + bounds.y1) / 2.0 / height).floor().max(0.0) * height;
        Rect::new(bounds.x0, top, bounds.x0, top + height)
    }

    pub fn is_right_to_left(&self, caret: Caret) -> bool {
        self.paragraphs[self.paragraph_index(caret.index)].shaped.is_rtl()
    }

    /// The next place to the left or right on screen, or in the neighbouring paragraph.
    pub fn step(&self, caret: Caret, right: bool) -> Caret {
        let paragraph = &self.paragraphs[self.paragraph_index(caret.index)];
        let (shaped, from) = (&paragraph.shaped, paragraph.cursor(caret));
        let to = if right { from.next_visual(shaped) } else { from.previous_visual(shaped) };
        let stuck = to.index() == from.index() && to.geometry(shaped, 0.0) == from.geometry(shaped, 0.0);
        match (stuck, right != shaped.is_rtl()) {
            (true, true) if paragraph.range.end < self.text.len() => (paragraph.range.end + 1).into(),
            (true, false) if paragraph.range.start > 0 => (paragraph.range.start - 1).into(),
            _ => paragraph.caret(to),
        }
    }

    /// The start or the end of the line on screen.
    pub fn line_edge(&self, caret: Caret, end: bool) -> Caret {
        let paragraph = &self.paragraphs[self.paragraph_index(caret.index)];
        let (shaped, from) = (&paragraph.shaped, Selection::from(paragraph.cursor(caret)));
        paragraph
            .caret(if end { from.line_end(shaped, false) } else { from.line_start(shaped, false) }.focus())
    }

    fn paragraphs_in(&self, view: Rect) -> &[Paragraph] {
        let first = self.paragraph_index_at(view.y0);
        &self.paragraphs[first..=self.paragraph_index_at(view.y1).max(first)]
    }

    /// The rectangles that a range covers, as far as they are in view.
    pub fn range_rects(&self, range: Range<usize>, view: Rect) -> Vec<Rect> {
        let mut rects = Vec::new();
        for paragraph in self.paragraphs_in(view) {
            let (start, end) = (range.start.max(paragraph.range.start), range.end.min(paragraph.range.end));
            if start < end {
                let selection = Selection::new(paragraph.cursor(start.into()), paragraph.cursor(end.into()));
                selection.geometry_with(&paragraph.shaped, |bounds, line| {
                    let top = paragraph.top + line as f64 * self.line_height();
                    rects.push(Rect::new(bounds.x0, top, bounds.x1, top + self.line_height()));
                });
            }
            if range.contains(&paragraph.range.end) {
                rects.push(self.caret_rect(paragraph.range.end.into()).inflate(2.0, 0.0));
            }
        }
        rects.into_iter().filter(|rect| rect.overlaps(view)).map(|rect| rect.intersect(view)).collect()
    }

    /// Draws the part of the text that is in view, moved by `offset`.
    pub fn paint(&self, painter: &mut Painter, view: Rect, offset: Vec2, color: Color) {
        let height = self.line_height();
        let across = (view.x0 - 4.0 * height) as f32..(view.x1 + height) as f32;
        for paragraph in self.paragraphs_in(view) {
            let line = |y: f64| ((y - paragraph.top) / height) as usize;
            let runs = glyph_runs(&paragraph.shaped, line(view.y0)..line(view.y1) + 1, across.clone());
            painter.glyphs(runs.into(), Point::new(0.0, paragraph.top) + offset, color);
        }
    }
}

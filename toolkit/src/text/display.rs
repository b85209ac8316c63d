//! Lays out, draws and describes the text of a [`TextEditor`].

use std::ops::Range;

use accesskit::TextSelection;

use super::TextEditor;
use super::runs::AccessRuns;
use crate::platform::fonts::Font;
use crate::{Access, Color, Cx, Painter, Rect, Size, Vec2};

impl TextEditor {
    /// Sets whether its letters are equally wide.
    pub fn set_monospace(&mut self, monospace: bool) {
        self.monospace = monospace;
    }

    fn font(&self, cx: &Cx) -> Font {
        Font { monospace: self.monospace, ..Font::of(cx.theme()) }
    }

    /// Lays the text out in the theme's font for a width, at which it breaks its lines if it `wraps`. Only what
    /// changed is shaped again.
    pub fn lay_out(&mut self, cx: &mut Cx, width: f64, wraps: bool) {
        let font = self.font(cx);
        self.document.lay_out(cx, font, width, wraps);
    }

    /// Its height if no line broke, which takes no layout to know.
    pub fn least_height(&self, cx: &Cx) -> f64 {
        self.document.least_height(self.font(cx))
    }

    /// The room that the text takes.
    pub fn size(&self) -> Size {
        self.document.size()
    }

    /// The height of one line.
    pub fn line_height(&self) -> f64 {
        self.document.line_height()
    }

    /// Whether the text starts at the right.
    pub fn is_right_to_left(&self) -> bool {
        self.document.is_right_to_left(0.into())
    }

    /// Where the caret is.
    pub fn caret_rect(&self) -> Rect {
        self.document.caret_rect(self.caret)
    }

    /// The rectangles that cover a range of bytes, on the lines within `view`.
    pub fn range_rects(&self, range: Range<usize>, view: Rect) -> Vec<Rect> {
        let [start, end] = [range.start, range.end].map(|at| self.shown_text().floor_char_boundary(at));
        self.document.range_rects(start..end.max(start), view)
    }

    /// Draws the letters within `view`, with the text's corner at `origin` in the widget.
    pub fn paint(&self, painter: &mut Painter, view: Rect, origin: Vec2, color: Color) {
        self.document.paint(painter, view, origin, color);
    }

    /// Gives its lines and its selection to assistive technology, with the text's corner at `origin` in the widget.
    pub fn describe(&self, access: &mut Access, origin: Vec2) {
        AccessRuns::new(self).describe(self, origin, access);
    }

    /// The anchor and the caret of a selection that assistive technology asks for, unless it names other text.
    pub fn offsets_of(&self, selection: &TextSelection) -> Option<(usize, usize)> {
        let runs = AccessRuns::new(self);
        runs.offset(selection.anchor).zip(runs.offset(selection.focus))
    }
}

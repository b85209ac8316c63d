//! A piece of text that remembers its shaping and its glyphs.

use std::cell::OnceCell;
use std::fmt;
use std::ops::Range;
use std::rc::Rc;

use parley::{Affinity, Alignment, AlignmentOptions, Cursor, Selection};
use unicode_segmentation::UnicodeSegmentation;

use super::span::{Span, Style};
use super::words::Words;
use crate::base::theme::line_height;
use crate::paint::GlyphRun;
use crate::platform::fonts::{Font, Shaped, glyph_runs};
use crate::{Color, Cx, Painter, Point, Rect, Size};

/// Snapping to device pixels can take this much from a width without the text being too long for it.
const SNAP_SLACK: f64 = 1.0;
/// The shaper counts styles in 16 bits. Further spans are plain.
const MAX_SPANS: usize = 10_000;

/// Text for a widget to measure and [draw](crate::Painter::text).
///
/// Keep it in the widget: it is shaped again only when the string or the font changes.
#[derive(Clone)]
pub struct Text {
    string: String,
    spans: Vec<(Range<usize>, Style)>,
    relative_size: f64,
    bold: bool,
    monospace: bool,
    wraps: bool,
    centered: bool,
    cache: Option<Box<Cache>>,
}

#[derive(Clone)]
struct Cache {
    font: Font,
    shaped: Shaped,
    /// The size with no line broken.
    natural: Size,
    words: OnceCell<Option<Words>>,
    drawn: Option<Drawn>,
}

#[derive(Clone)]
struct Drawn {
    width: f64,
    max_lines: usize,
    alignment: Alignment,
    runs: Rc<[GlyphRun]>,
    /// Kept only once something has asked where letters are.
    lines: Option<Rc<Shaped>>,
    height: f64,
}

impl Text {
    /// Text in the theme's font, which ends in an ellipsis where it is too long.
    pub fn new(text: impl Into<String>) -> Self {
        let string = text.into();
        Self {
            string,
            spans: Vec::new(),
            relative_size: 1.0,
            bold: false,
            monospace: false,
            wraps: false,
            centered: false,
            cache: None,
        }
    }

    /// Changes it to text whose parts have styles of their own.
    pub fn set_spans(&mut self, spans: impl IntoIterator<Item = Span>) {
        (self.string, self.spans, self.cache) = Default::default();
        for Span { text, style } in spans {
            if style != Style::default() && !text.is_empty() && self.spans.len() < MAX_SPANS {
                self.spans.push((self.string.len()..self.string.len() + text.len(), style));
            }
            self.string.push_str(&text);
        }
    }

    /// The bytes and the target of each link.
    pub fn links(&self) -> impl Iterator<Item = (Range<usize>, &str)> {
        self.spans.iter().filter_map(|(range, style)| Some((range.clone(), style.link.as_deref()?)))
    }

    /// The byte offset nearest to a point, when it is drawn in `rect`.
    pub fn offset_at(&mut self, cx: &Cx, rect: Rect, point: Point) -> usize {
        let (shaped, origin) = self.laid_out(cx, rect);
        let index =
            Cursor::from_point(&shaped, (point.x - origin.x) as f32, (point.y - origin.y) as f32).index();
        self.string.floor_char_boundary(index)
    }

    /// The rectangles that cover a range of bytes, when it is drawn in `rect`.
    pub fn range_rects(&mut self, cx: &Cx, rect: Rect, range: Range<usize>) -> Vec<Rect> {
        let (shaped, origin) = self.laid_out(cx, rect);
        let [from, to] =
            [range.start, range.end].map(|at| Cursor::from_byte_index(&shaped, at, Affinity::Downstream));
        let boxes = Selection::new(from, to).geometry(&shaped).into_iter();
        boxes.map(|(it, _)| Rect::new(it.x0, it.y0, it.x1, it.y1) + origin.to_vec2()).collect()
    }

    /// Its lines as they are drawn in `rect`, and their corner.
    fn laid_out(&mut self, cx: &Cx, rect: Rect) -> (Rc<Shaped>, Point) {
        let drawn = self.drawn(cx, rect.size(), true);
        (drawn.lines.unwrap_or_default(), Point::new(rect.x0, rect.center().y - drawn.height / 2.0))
    }

    /// Multiplies the theme's font size.
    #[must_use]
    pub fn scaled(self, factor: f64) -> Self {
        Self { relative_size: if factor > 0.0 { factor.clamp(0.1, 20.0) } else { 1.0 }, ..self }
    }

    /// Uses a heavier weight.
    #[must_use]
    pub fn bold(self) -> Self {
        Self { bold: true, ..self }
    }

    /// Uses a font whose letters are equally wide.
    #[must_use]
    pub fn monospace(self) -> Self {
        Self { monospace: true, ..self }
    }

    /// Breaks into lines where it is too long.
    #[must_use]
    pub fn wrapping(self) -> Self {
        Self { wraps: true, cache: None, ..self }
    }

    /// Centres each line. Otherwise lines start where the layout's direction starts.
    #[must_use]
    pub fn centered(self) -> Self {
        Self { centered: true, ..self }
    }

    /// The string.
    pub fn as_str(&self) -> &str {
        &self.string
    }

    /// Changes the string.
    pub fn set(&mut self, text: impl Into<String>) {
        let text = text.into();
        if text != self.string || !self.spans.is_empty() {
            (self.string, self.spans) = (text, Vec::new());
            self.cache = None;
        }
    }

    /// The size with no line broken, in whole logical pixels.
    pub fn size(&mut self, cx: &Cx) -> Size {
        self.cache(cx).natural
    }

    /// The distance from the top to the first baseline.
    pub fn baseline(&mut self, cx: &Cx) -> f64 {
        self.cache(cx).shaped.first_baseline().map_or(0.0, f64::from)
    }

    /// The width of the longest word.
    pub fn min_width(&mut self, cx: &Cx) -> f64 {
        f64::from(self.cache(cx).shaped.calculate_content_widths().min).ceil()
    }

    /// The size that the text takes when it is broken into lines no longer than `width`.
    pub fn wrapped_size(&mut self, cx: &Cx, width: f64) -> Size {
        let font = self.cache(cx).font;
        let Some(Cache { shaped, words, .. }) = self.cache.as_deref_mut() else { return Size::ZERO };
        // Sizes are rounded up, so the limit is rounded down, or the answer could exceed it.
        let limit = width.floor().max(0.0) as f32;
        let words = words.get_or_init(|| Words::of(&self.string, shaped));
        let (longest, lines) = words.as_ref().and_then(|words| words.wrap(limit)).unwrap_or_else(|| {
            cx.facts.log.count(|counters| counters.letter_wraps += 1);
            shaped.break_all_lines(Some(limit));
            (shaped.width(), shaped.len())
        });
        size_of(longest, lines, font)
    }

    /// Sets whether it breaks into lines or ends in an ellipsis.
    pub fn set_wraps(&mut self, wraps: bool) {
        (self.wraps, self.cache) = (wraps, None);
    }

    /// Whether it breaks into lines.
    pub fn wraps(&self) -> bool {
        self.wraps
    }

    fn cache(&mut self, cx: &Cx) -> &mut Cache {
        let size = cx.theme().font_size * self.relative_size;
        let font = Font { size, bold: self.bold, monospace: self.monospace, ..Font::of(cx.theme()) };
        self.cache.take_if(|cache| cache.font != font);
        self.cache.get_or_insert_with(|| {
            let shaped = shape(cx, &self.string, font, &self.spans);
            Box::new(Cache {
                font,
                natural: size_of(shaped.width(), shaped.len(), font),
                shaped,
                words: OnceCell::new(),
                drawn: None,
            })
        })
    }

    /// The glyphs for a box of this size.
    fn drawn(&mut self, cx: &Cx, room: Size, with_lines: bool) -> Drawn {
        let alignment = match (self.centered, cx.is_right_to_left()) {
            (true, _) => Alignment::Center,
            (false, true) => Alignment::Right,
            (false, false) => Alignment::Left,
        };
        let (wraps, width) = (self.wraps, room.width.max(0.0));
        let font = self.cache(cx).font;
        let max_lines = (((room.height + SNAP_SLACK) / line_height(font.size)) as usize).max(1);
        let blank = || Drawn { width, max_lines, alignment, runs: Rc::new([]), lines: None, height: 0.0 };
        let Some(cache) = &mut self.cache else { return blank() };
        if let Some(drawn) = &cache.drawn
            && (drawn.width, drawn.max_lines, drawn.alignment) == (width, max_lines, alignment)
            && (drawn.lines.is_some() || !with_lines)
        {
            return drawn.clone();
        }

        let too_wide = cache.natural.width > width + SNAP_SLACK;
        cache.shaped.break_all_lines((wraps && too_wide).then_some(width as f32 + 0.01));
        let mut shortened;
        let shaped = if cache.shaped.len() > max_lines || (too_wide && !wraps) {
            shortened = shape(cx, &shorten(cx, &self.string, cache, width, max_lines), font, &self.spans);
            &mut shortened
        } else {
            &mut cache.shaped
        };
        // Lines are aligned within the width that they were broken at.
        shaped.break_all_lines(Some((width as f32).max(shaped.width()) + 0.01));
        shaped.align(alignment, AlignmentOptions::default());
        let runs: Rc<[GlyphRun]> = glyph_runs(shaped, 0..max_lines, f32::MIN..f32::MAX).into();
        let height = shaped.len().clamp(1, max_lines) as f64 * line_height(font.size);
        let lines = with_lines.then(|| Rc::new(shaped.clone()));
        cache.drawn.insert(Drawn { width, max_lines, alignment, runs, lines, height }).clone()
    }
}

impl Painter<'_> {
    /// Draws text in a rectangle, centred from top to bottom. What does not fit ends in an ellipsis.
    pub fn text(&mut self, text: &mut Text, rect: Rect, color: Color) {
        let Drawn { runs, height, .. } = text.drawn(self, rect.size(), false);
        if height > rect.height() + 1.0 && !text.as_str().is_empty() {
            self.cuts_text = true;
        }
        let origin = Point::new(rect.x0, rect.center().y - height / 2.0);
        if text.spans.is_empty() {
            return self.glyphs(runs, origin, color);
        }
        let mut inks = vec![color];
        for (range, style) in text.spans.clone() {
            let ink = style.ink(self.theme()).unwrap_or(color);
            inks.push(ink);
            let is_marked = style.is_code || style.link.is_some();
            for line in if is_marked { text.range_rects(self, rect, range) } else { Vec::new() } {
                if style.is_code {
                    self.panel(line.inflate(1.5, -1.0), 4.0, ink.with_alpha(0.12));
                }
                if style.link.is_some() {
                    let y = line.y0 + 0.85 * line.height();
                    self.hairline(Rect { y0: y, y1: y + 1.0, ..line }, ink);
                }
            }
        }
        let ink = |run: &GlyphRun| inks.get(run.span as usize).copied().unwrap_or(color);
        for alike in runs.chunk_by(|a, b| ink(a) == ink(b)) {
            self.glyphs(alike.into(), origin, ink(&alike[0]));
        }
    }
}

fn shape(cx: &Cx, text: &str, font: Font, spans: &[(Range<usize>, Style)]) -> Shaped {
    if spans.is_empty() {
        return super::shape(cx, text, font, None);
    }
    let spans: Vec<_> = spans.iter().map(|(range, style)| (range.clone(), style.font(font))).collect();
    cx.platform().fonts.borrow_mut().shape_spans(text, font, &spans, None)
}

fn size_of(longest: f32, lines: usize, font: Font) -> Size {
    Size::new(f64::from(longest).ceil(), lines.max(1) as f64 * line_height(font.size))
}

/// The first lines of a broken text, with an ellipsis on each that is too long or is followed by more.
fn shorten(cx: &Cx, text: &str, cache: &Cache, width: f64, max_lines: usize) -> String {
    let fits = |line: &str| f64::from(shape(cx, line, cache.font, &[]).width()) <= width;
    let lines = cache.shaped.lines().take(max_lines).enumerate().map(|(index, line)| {
        let whole = text.get(line.text_range()).unwrap_or_default().trim_end();
        let followed = index + 1 == max_lines && cache.shaped.len() > max_lines;
        let length = f64::from(line.metrics().advance - line.metrics().hanging_advance);
        if !followed && length <= width + SNAP_SLACK {
            return whole.to_owned();
        }
        // No letter is narrower than a pixel, which bounds the search in a very long line.
        let starts = whole.grapheme_indices(true).map(|(start, _)| start);
        let ends: Vec<usize> = starts.chain([whole.len()]).take(width as usize + 1).collect();
        let cut = |end: usize| format!("{}…", whole[..end].trim_end());
        let fitting = ends.partition_point(|&end| fits(&cut(end)));
        cut(ends[fitting.saturating_sub(1)])
    });
    lines.collect::<Vec<_>>().join("\n")
}

impl fmt::Debug for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Text").field(&self.string).finish()
    }
}

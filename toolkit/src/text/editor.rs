//! Selection, editing, composition and undo, over a [`Document`].

use std::ops::Range;

use unicode_segmentation::{GraphemeCursor, UnicodeSegmentation};

use super::document::{Caret, Document};
use crate::Point;

/// A way to move the caret. `true` means forward, or to the right for those that go across.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Motion {
    /// To the next grapheme on screen.
    Across(bool),
    /// To the next edge of a word on screen.
    WordAcross(bool),
    /// To the next grapheme in the text.
    Grapheme(bool),
    /// To the next edge of a word in the text.
    Word(bool),
    /// To the start or the end of the line.
    LineEdge(bool),
    /// To the left or the right end of the line.
    LineSide(bool),
    /// To the start or the end of the paragraph.
    ParagraphEdge(bool),
    /// To the start or the end of the text.
    DocumentEdge(bool),
    /// So many lines down, or up if it is negative.
    Lines(f64),
}

/// What one step of a selection by pointer covers.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum TextUnit {
    /// What a reader takes for one letter.
    #[default]
    Grapheme,
    /// A word.
    Word,
    /// All up to a line end.
    Paragraph,
}

/// One step of undo.
struct Edit {
    at: usize,
    removed: String,
    inserted: String,
    selection_before: (Caret, Caret),
}

const MAX_UNDO_STEPS: usize = 1000;

/// Editable text with its selection and undo, for a widget that takes text. [`TextInput`](crate::widgets::TextInput)
/// is made of one.
///
/// Offsets count bytes, and positions count from the text's top left corner. Positions are those of the last
/// [`lay_out`](Self::lay_out), so call that after each change.
#[derive(Default)]
pub struct TextEditor {
    pub(super) document: Document,
    pub(super) anchor: Caret,
    pub(super) caret: Caret,
    /// Where the caret returns to when it moves through shorter lines.
    column: Option<f64>,
    /// What the press that began a selection by pointer covered.
    grabbed: (TextUnit, Range<usize>),
    /// Text that an input method is composing. It is in the document, but not in the app's text.
    pub(super) preedit: Option<Range<usize>>,
    undo: Vec<Edit>,
    redo: Vec<Edit>,
    /// The last thing done was typing, which the next letter joins in one step of undo.
    typing: bool,
    pub(super) monospace: bool,
}

impl TextEditor {
    /// The text without what is being composed.
    pub fn committed_text(&self) -> String {
        let mut text = self.document.text().to_owned();
        text.replace_range(self.preedit.clone().unwrap_or_default(), "");
        text
    }

    /// The text with what is being composed.
    pub fn shown_text(&self) -> &str {
        self.document.text()
    }

    /// The bytes of the shown text that an input method is composing.
    pub fn composition(&self) -> Option<Range<usize>> {
        self.preedit.clone()
    }

    /// Starts afresh with another text, and the caret at `caret`.
    pub fn reset(&mut self, text: &str, caret: usize) {
        *self = Self { monospace: self.monospace, ..Self::default() };
        self.document.replace(0..0, text);
        self.select(caret, caret);
    }

    /// The selected bytes, or the empty range at the caret.
    pub fn selection(&self) -> Range<usize> {
        self.anchor.index.min(self.caret.index)..self.anchor.index.max(self.caret.index)
    }

    /// The selected text.
    pub fn selected_text(&self) -> &str {
        &self.document.text()[self.selection()]
    }

    /// Selects from `anchor` to `caret`, as near as whole graphemes allow.
    pub fn select(&mut self, anchor: usize, caret: usize) {
        self.place(anchor.into(), false);
        self.place(caret.into(), true);
    }

    fn place(&mut self, mut caret: Caret, extend: bool) {
        let text = self.document.text();
        caret.index = text.floor_char_boundary(caret.index);
        // The shaper splits a grapheme whose parts come from different fonts.
        if GraphemeCursor::new(caret.index, text.len(), true).is_boundary(text, 0) == Ok(false) {
            caret.index = self.grapheme_edge(caret.index, caret.index > self.caret.index);
        }
        self.caret = caret;
        if !extend {
            self.anchor = caret;
        }
        self.column = None;
        self.typing = false;
    }

    fn grapheme_edge(&self, index: usize, forward: bool) -> usize {
        let text = self.document.text();
        let mut cursor = GraphemeCursor::new(index, text.len(), true);
        let edge = if forward { cursor.next_boundary(text, 0) } else { cursor.prev_boundary(text, 0) };
        edge.ok().flatten().unwrap_or(index)
    }

    /// The end of the next word, or the start of the one before.
    fn word_edge(&self, index: usize, forward: bool) -> usize {
        let text = self.document.text();
        let is_word = |(_, piece): &(usize, &str)| !piece.trim().is_empty();
        if forward {
            let word = text[index..].split_word_bound_indices().find(is_word);
            word.map_or(text.len(), |(start, word)| index + start + word.len())
        } else {
            text[..index].split_word_bound_indices().rfind(is_word).map_or(0, |(start, _)| start)
        }
    }

    fn target(&self, motion: Motion) -> Caret {
        let (document, caret) = (&self.document, self.caret);
        match motion {
            Motion::Across(right) => document.step(caret, right),
            Motion::WordAcross(right) => self.target(Motion::Word(right != document.is_right_to_left(caret))),
            Motion::Grapheme(forward) => self.grapheme_edge(caret.index, forward).into(),
            Motion::Word(forward) => self.word_edge(caret.index, forward).into(),
            Motion::LineEdge(end) => document.line_edge(caret, end),
            Motion::LineSide(right) => document.line_edge(caret, right != document.is_right_to_left(caret)),
            Motion::ParagraphEdge(end) => {
                let paragraph = document.paragraph_range(caret.index);
                if end { paragraph.end } else { paragraph.start }.into()
            }
            Motion::DocumentEdge(end) => if end { document.text().len() } else { 0 }.into(),
            Motion::Lines(count) => {
                let from = document.caret_rect(caret).center();
                let y = from.y + count * document.line_height();
                if (0.0..document.size().height).contains(&y) {
                    document.caret_at(Point::new(self.column.unwrap_or(from.x), y))
                } else {
                    self.target(Motion::DocumentEdge(count > 0.0))
                }
            }
        }
    }

    /// Moves the caret. With `extend`, the selection follows.
    pub fn move_caret(&mut self, motion: Motion, extend: bool) {
        let selection = self.selection();
        let column = matches!(motion, Motion::Lines(_))
            .then(|| self.column.unwrap_or_else(|| self.document.caret_rect(self.caret).x0));
        let target = match motion {
            Motion::Across(right) if !extend && !selection.is_empty() => {
                let forward = right != self.document.is_right_to_left(self.caret);
                if forward { selection.end } else { selection.start }.into()
            }
            _ => self.target(motion),
        };
        self.place(target, extend);
        self.column = column;
    }

    fn unit_around(&self, index: usize, unit: TextUnit) -> Range<usize> {
        let paragraph = self.document.paragraph_range(index);
        match unit {
            TextUnit::Grapheme => index..index,
            TextUnit::Paragraph => paragraph,
            TextUnit::Word => {
                let words = self.document.text()[paragraph.clone()].split_word_bound_indices();
                let ranges = words.map(|(at, word)| paragraph.start + at..paragraph.start + at + word.len());
                ranges.take_while(|word| word.start <= index).last().unwrap_or(index..index)
            }
        }
    }

    /// Starts a selection by pointer.
    pub fn press(&mut self, point: Point, unit: TextUnit, extend: bool) {
        let from = if extend { self.anchor } else { self.document.caret_at(point) };
        self.grabbed = (unit, self.unit_around(from.index, unit));
        self.drag(point);
    }

    /// Takes a selection by pointer on to a point.
    pub fn drag(&mut self, point: Point) {
        let (unit, grabbed) = self.grabbed.clone();
        let caret = self.document.caret_at(point);
        let reached = self.unit_around(caret.index, unit);
        if reached.start < grabbed.start {
            self.select(grabbed.end, reached.start);
        } else {
            self.select(grabbed.start, reached.end.max(grabbed.end));
        }
        if unit == TextUnit::Grapheme {
            self.caret.affinity = caret.affinity;
        }
    }

    /// Replaces the selection, and says whether the text changed. What is `typed` joins the step of undo before.
    pub fn insert(&mut self, text: &str, typed: bool) -> bool {
        self.end_composition();
        let joins = typed && self.typing && !text.starts_with(char::is_whitespace);
        let changed = self.edit(self.selection(), text, joins);
        self.typing = typed;
        changed
    }

    /// Deletes the selection or else as far as the motion goes, and says whether the text changed.
    pub fn delete(&mut self, motion: Motion) -> bool {
        self.end_composition();
        let mut range = self.selection();
        if range.is_empty() {
            let target = self.target(motion).index;
            range = target.min(range.start)..target.max(range.end);
        }
        self.edit(range, "", false)
    }

    fn edit(&mut self, range: Range<usize>, text: &str, joins: bool) -> bool {
        if range.is_empty() && text.is_empty() {
            return false;
        }
        match self.undo.last_mut() {
            Some(last) if joins && range.is_empty() && last.at + last.inserted.len() == range.start => {
                last.inserted.push_str(text);
            }
            _ => self.undo.push(Edit {
                at: range.start,
                removed: self.document.text()[range.clone()].to_owned(),
                inserted: text.to_owned(),
                selection_before: (self.anchor, self.caret),
            }),
        }
        if self.undo.len() > MAX_UNDO_STEPS {
            self.undo.remove(0);
        }
        self.redo.clear();
        self.replace(range, text);
        true
    }

    fn replace(&mut self, range: Range<usize>, text: &str) {
        self.caret = range.start.into();
        self.document.replace(range.clone(), text);
        self.place((range.start + text.len()).into(), false);
    }

    /// Takes back the last change, and says whether there was one.
    pub fn undo(&mut self) -> bool {
        self.end_composition();
        let Some(edit) = self.undo.pop() else { return false };
        self.replace(edit.at..edit.at + edit.inserted.len(), &edit.removed);
        (self.anchor, self.caret) = edit.selection_before;
        self.redo.push(edit);
        true
    }

    /// Makes the last change that was taken back again, and says whether there was one.
    pub fn redo(&mut self) -> bool {
        self.end_composition();
        let Some(edit) = self.redo.pop() else { return false };
        self.replace(edit.at..edit.at + edit.removed.len(), &edit.inserted);
        self.undo.push(edit);
        true
    }

    /// Shows text that is being composed at the caret, which ends any selection.
    pub fn compose(&mut self, text: &str, caret: Option<usize>) {
        self.end_composition();
        if !text.is_empty() {
            let start = self.caret.index;
            self.document.replace(start..start, text);
            self.preedit = Some(start..start + text.len());
            self.caret = (start + text.floor_char_boundary(caret.unwrap_or(text.len()))).into();
            self.anchor = self.caret;
        }
    }

    /// Takes composed text out again. Every edit does this first.
    pub fn end_composition(&mut self) {
        if let Some(preedit) = self.preedit.take() {
            self.replace(preedit, "");
        }
    }
}

impl std::fmt::Debug for TextEditor {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("TextEditor").field("text", &self.shown_text()).finish_non_exhaustive()
    }
}

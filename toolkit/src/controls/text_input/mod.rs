mod input;
mod keys;
mod secret;
mod widget;

use std::time::Duration;

use self::secret::Secret;
use super::scroller::Scroller;
use crate::{Emits, Rect, Text, TextEditor, Vec2};

/// What a [`TextInput`] emits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// The user changed the text to this.
    Changed(String),
    /// The user pressed Enter in a field of one line or a growing one, which holds this.
    Submitted(String),
}

impl Edit {
    /// The text of the field.
    pub fn into_text(self) -> String {
        let (Self::Changed(text) | Self::Submitted(text)) = self;
        text
    }
}

/// Editable text, of one line or many.
///
/// All line ends become `\n`, or a space in a field of one line. To keep typing quick, a paragraph over
/// 8 KB is shaped in pieces of about 4 KB. In a field of many lines each piece starts a line on screen; the
/// text itself is not changed.
pub struct TextInput {
    label: String,
    placeholder: Text,
    editor: TextEditor,
    multiline: bool,
    read_only: bool,
    /// The text of a password, of which the editor has only dots.
    secret: Option<Secret>,
    error: Option<Text>,
    /// The most lines that it grows to, and how many it has.
    growth: Option<(u32, f64)>,
    enter_submits: bool,
    /// The field itself, without the error under it.
    frame: Rect,
    /// Scrolls text of many lines. One line has no bars, and is moved by `shift`.
    scroller: Scroller,
    shift: f64,
    /// The caret should come into view when the text is next laid out.
    follow_caret: bool,
    selecting: bool,
    over_bar: bool,
    last_input: Duration,
}

impl TextInput {
    /// An empty field of one line. `label` names it to assistive technology, and is not shown.
    pub fn new(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            placeholder: Text::new(""),
            editor: TextEditor::default(),
            multiline: false,
            read_only: false,
            secret: None,
            error: None,
            growth: None,
            enter_submits: false,
            frame: Rect::ZERO,
            scroller: Scroller::default(),
            shift: 0.0,
            follow_caret: false,
            selecting: false,
            over_bar: false,
            last_input: Duration::ZERO,
        }
    }

    /// An empty field of many lines, which wrap and scroll.
    pub fn multiline(label: impl Into<String>) -> Self {
        Self { multiline: true, ..Self::new(label) }
    }

    /// An empty field that shows dots. Its text cannot be copied, and assistive technology does not get it.
    pub fn password(label: impl Into<String>) -> Self {
        Self { secret: Some(Secret::default()), ..Self::new(label) }
    }

    /// An empty field of one line that grows with its text, up to so many lines. Enter submits, and Shift+Enter starts a
    /// new line.
    pub fn growing(label: impl Into<String>, most_lines: u32) -> Self {
        Self { growth: Some((most_lines.max(1), 1.0)), enter_submits: true, ..Self::multiline(label) }
    }

    /// Marks it as wrong and says why under it, or with `None` ends that.
    pub fn set_error(&mut self, message: Option<impl Into<String>>) {
        self.error = message.map(|message| Text::new(message).scaled(0.9));
        self.error.iter_mut().for_each(|error| error.set_wraps(!self.multiline));
    }

    /// Shows a hint while it is empty.
    #[must_use]
    pub fn placeholder(self, hint: impl Into<String>) -> Self {
        Self { placeholder: Text::new(hint), ..self }
    }

    /// Starts with this text.
    #[must_use]
    pub fn with_text(mut self, text: impl AsRef<str>) -> Self {
        self.set_text(text);
        self
    }

    /// Uses a font whose letters are equally wide.
    #[must_use]
    pub fn monospace(mut self) -> Self {
        self.editor.set_monospace(true);
        self
    }

    /// Lets the user select and copy the text, but not change it.
    #[must_use]
    pub fn read_only(self) -> Self {
        Self { read_only: true, ..self }
    }

    /// The text, without what an input method is still composing.
    pub fn text(&self) -> String {
        self.secret.as_ref().map_or_else(|| self.editor.committed_text(), |secret| secret.text().to_owned())
    }

    /// Replaces the text and forgets the steps of undo. Setting the text that it has changes nothing.
    pub fn set_text(&mut self, text: impl AsRef<str>) {
        let text = self.cleaned(text.as_ref());
        if text != self.text() {
            let text = self.secret.as_mut().map(|secret| secret.reset(&text)).unwrap_or(text);
            self.editor.reset(&text, if self.multiline { 0 } else { text.len() });
            self.scroller.aim_at(Vec2::ZERO);
            self.shift = 0.0;
        }
    }

    /// The selected bytes. With nothing selected, the empty range at the caret.
    pub fn selection(&self) -> std::ops::Range<usize> {
        self.editor.selection()
    }

    /// Selects a range of bytes, as near as whole graphemes allow, and scrolls to its end.
    pub fn select(&mut self, range: std::ops::Range<usize>) {
        self.editor.end_composition();
        self.editor.select(range.start, range.end);
        self.follow_caret = true;
    }

    fn cleaned(&self, text: &str) -> String {
        let text = text.replace("\r\n", "\n");
        if self.multiline {
            text.replace('\r', "\n")
        } else {
            text.replace(['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'], " ")
        }
    }
}

impl Emits for TextInput {
    type Output = Edit;
}

impl std::fmt::Debug for TextInput {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("TextInput")
            .field("label", &self.label)
            .field("text", &self.editor.shown_text())
            .finish_non_exhaustive()
    }
}

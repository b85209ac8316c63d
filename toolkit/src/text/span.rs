//! A stretch of text with a style of its own.

use std::sync::Arc;

use crate::platform::fonts::Font;
use crate::{Color, Theme, Tone};

/// Code looks as large as the text around it at this share of its size.
const CODE_SIZE: f64 = 0.92;

/// A part of a rich text. Its letters are shown as they are, and never read as markup.
///
/// ```
/// use orc_toolkit::prelude::*;
///
/// Label::rich([Span::new("Run "), Span::new("cargo test").code(), Span::new(" first.").bold()]);
/// ```
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Span {
    pub(super) text: String,
    pub(super) style: Style,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Style {
    bold: bool,
    italic: bool,
    pub is_code: bool,
    tone: Option<Tone>,
    color: Option<Color>,
    pub link: Option<Arc<str>>,
}

impl Span {
    /// Plain text.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: text.into(), style: Style::default() }
    }

    /// Uses a heavier weight.
    #[must_use]
    pub fn bold(mut self) -> Self {
        self.style.bold = true;
        self
    }

    /// Leans.
    #[must_use]
    pub fn italic(mut self) -> Self {
        self.style.italic = true;
        self
    }

    /// Has letters of one width, on a tint.
    #[must_use]
    pub fn code(mut self) -> Self {
        self.style.is_code = true;
        self
    }

    /// Has a colour of the theme.
    #[must_use]
    pub fn tone(mut self, tone: Tone) -> Self {
        self.style.tone = Some(tone);
        self
    }

    /// Has this colour in every theme.
    #[must_use]
    pub fn color(mut self, color: Color) -> Self {
        self.style.color = Some(color);
        self
    }

    /// Makes it a link. A [`Label`](crate::widgets::Label) emits `target` when it is followed, and opens nothing.
    #[must_use]
    pub fn link(mut self, target: impl Into<String>) -> Self {
        self.style.link = Some(target.into().into());
        self
    }

    /// Its letters.
    pub fn text(&self) -> &str {
        &self.text
    }
}

impl From<&str> for Span {
    fn from(text: &str) -> Self {
        Self::new(text)
    }
}

impl Style {
    pub fn font(&self, around: Font) -> Font {
        Font {
            size: around.size * if self.is_code { CODE_SIZE } else { 1.0 },
            bold: around.bold || self.bold,
            italic: self.italic,
            monospace: around.monospace || self.is_code,
            ..around
        }
    }

    pub fn ink(&self, theme: &Theme) -> Option<Color> {
        self.color.or(self.tone.map(|tone| theme.color(tone))).or(self.link.as_ref().map(|_| theme.accent))
    }
}

//! The few tokens that every widget's look comes from.

use orc_layout::Tone;

use crate::Color;

/// Colours and sizes for all widgets.
///
/// In the two built-in themes, `text`, `muted`, `accent` and `danger` have at least 4.5:1 contrast
/// (WCAG AA) on `background`, `surface` and `control`, and `outline` has at least 3:1.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Theme {
    /// The window.
    pub background: Color,
    /// What lies on the window: fields, lists, cards and popups.
    pub surface: Color,
    /// The face of a button.
    pub control: Color,
    /// Ordinary text and icons.
    pub text: Color,
    /// Secondary text and placeholders.
    pub muted: Color,
    /// The main action, what is switched on, and the focus ring.
    pub accent: Color,
    /// Text on `accent` and on `danger`.
    pub on_accent: Color,
    /// Errors and destructive actions.
    pub danger: Color,
    /// Quiet lines that only separate.
    pub border: Color,
    /// Lines that a control needs in order to be seen.
    pub outline: Color,
    /// The size of ordinary text, in logical pixels. Controls grow with it.
    pub font_size: f64,
    /// The corner radius of controls.
    pub radius: f64,
    /// The font of all text that is not monospaced. With `None` it is the system's.
    pub font: Option<FontFamily>,
}

/// A font by its name: one of the system's, or one from [`Ui::add_font`](crate::Ui::add_font).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct FontFamily(pub(crate) &'static str);

impl FontFamily {
    /// The font of this name. Where it is missing or lacks a letter, the system's font stands in.
    pub const fn named(name: &'static str) -> Self {
        Self(name)
    }

    /// Its name.
    pub fn name(self) -> &'static str {
        self.0
    }
}

const fn rgb(hex: u32) -> Color {
    Color::from_rgb8((hex >> 16) as u8, (hex >> 8) as u8, hex as u8)
}

impl Theme {
    /// Dark text on a light window.
    pub fn light() -> Self {
        Self {
            background: rgb(0xf6f7f9),
            surface: rgb(0xffffff),
            control: rgb(0xe8eaef),
            text: rgb(0x191c24),
            muted: rgb(0x565d6e),
            accent: rgb(0x3552d6),
            on_accent: rgb(0xffffff),
            danger: rgb(0xb8232f),
            border: rgb(0xd8dbe3),
            outline: rgb(0x7c8394),
            font_size: 14.0,
            radius: 8.0,
            font: None,
        }
    }

    /// Light text on a dark window.
    pub fn dark() -> Self {
        Self {
            background: rgb(0x14161b),
            surface: rgb(0x1e2128),
            control: rgb(0x2c303a),
            text: rgb(0xeceef3),
            muted: rgb(0xa6adbd),
            accent: rgb(0x93a8ff),
            on_accent: rgb(0x10142a),
            danger: rgb(0xff9094),
            border: rgb(0x363b47),
            outline: rgb(0x7a8294),
            ..Self::light()
        }
    }

    /// The colour that a tone stands for.
    pub fn color(&self, tone: Tone) -> Color {
        match tone {
            Tone::Background => self.background,
            Tone::Surface => self.surface,
            Tone::Control => self.control,
            Tone::Muted => self.muted,
            Tone::Accent => self.accent,
            Tone::OnAccent => self.on_accent,
            Tone::Danger => self.danger,
            Tone::Border => self.border,
            Tone::Outline => self.outline,
            Tone::Selection => self.selection(),
            _ => self.text,
        }
    }

    /// With a font size that text can be shaped at.
    pub(crate) fn mended(mut self) -> Self {
        self.font_size =
            if self.font_size > 0.0 { self.font_size.clamp(1.0, 1000.0) } else { Self::light().font_size };
        self
    }

    /// The height of one line of ordinary text.
    pub fn line_height(&self) -> f64 {
        line_height(self.font_size)
    }

    /// The height of a button or a one-line field.
    pub fn control_height(&self) -> f64 {
        self.line_height() + 14.0
    }

    /// The side of an icon beside ordinary text.
    pub fn icon_size(&self) -> f64 {
        (self.font_size * 1.3).round()
    }

    /// The empty part of a slider or a progress bar.
    pub fn track(&self) -> Color {
        mix(self.control, self.outline, 0.35)
    }

    /// The background of selected text and rows.
    pub fn selection(&self) -> Color {
        mix(self.surface, self.accent, 0.2)
    }
}

/// The colour that lies `amount` of the way from `from` to `to`.
pub(crate) fn mix(from: Color, to: Color, amount: f32) -> Color {
    from.lerp_rect(to, amount)
}

pub(crate) fn line_height(font_size: f64) -> f64 {
    (font_size * 1.4).round().max(1.0)
}

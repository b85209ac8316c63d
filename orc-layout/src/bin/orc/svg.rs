//! What both pictures are drawn with.

use orc_layout::Rect;
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::rounded;

pub const INK: &str = "#1f2937";
pub const FAINT: &str = "#6b7280";
pub const ALARM: &str = "#b91c1c";
/// The usual width of a letter, in font sizes.
const LETTER: f64 = 0.6;

/// A light fill and a darker line of one hue. Neighbouring indices get distant hues.
pub fn colours(index: usize) -> [String; 2] {
    let hue = (215.0 + index as f64 * 137.5) % 360.0;
    // Plain hex, since not every viewer reads `hsl()`.
    let hex = |saturation: f64, lightness: f64| {
        let channel = |offset: f64| {
            let sector = (offset + hue / 30.0) % 12.0;
            let swing = saturation * lightness.min(1.0 - lightness);
            (255.0 * (lightness - swing * (sector - 3.0).min(9.0 - sector).clamp(-1.0, 1.0))) as u8
        };
        format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(8.0), channel(4.0))
    };
    [hex(0.7, [0.86, 0.78, 0.9][index / 8 % 3]), hex(0.45, 0.45)]
}

/// Keeps text text, whatever characters it has.
fn escaped(text: &str) -> String {
    let allowed = |character: char| !character.is_control() && !matches!(character, '\u{FFFE}' | '\u{FFFF}');
    text.replace(|character| !allowed(character), " ")
        .replace('&', "&amp;")
        .replace('<', "&lt;")
        .replace('>', "&gt;")
}

pub fn text_width(text: &str, font_size: f64) -> f64 {
    text.width() as f64 * font_size * LETTER
}

/// As much of `text` as `width` holds.
pub fn shortened(text: &str, font_size: f64, width: f64) -> String {
    if text_width(text, font_size) <= width {
        return text.into();
    }
    let mut room = width / (font_size * LETTER) - 1.0;
    let fits = |character: &char| {
        room -= character.width().unwrap_or(0) as f64;
        room >= 0.0
    };
    text.chars().take_while(fits).chain(['…']).collect()
}

/// The elements of a picture. `style` is attributes, and never holds the user's text.
#[derive(Default)]
pub struct Svg(String);

impl Svg {
    pub fn rect(&mut self, rect: Rect, style: &str, tooltip: &str) {
        let [x, y, width, height] = [rect.x, rect.y, rect.width, rect.height].map(|value| rounded(value, 2));
        let title =
            if tooltip.is_empty() { String::new() } else { format!("<title>{}</title>", escaped(tooltip)) };
        self.0 +=
            &format!(r#"<rect x="{x}" y="{y}" width="{width}" height="{height}" {style}>{title}</rect>"#);
        self.0.push('\n');
    }

    /// `y` is the middle of the line.
    pub fn text(&mut self, [x, y]: [f64; 2], font_size: f64, style: &str, text: &str) {
        let [x, y, font_size] = [x, y + 0.35 * font_size, font_size].map(|value| rounded(value, 2));
        self.0 +=
            &format!(r#"<text x="{x}" y="{y}" font-size="{font_size}" {style}>{}</text>"#, escaped(text));
        self.0.push('\n');
    }

    /// Writes `text` in the middle of `rect`, as large as fits, unless that is too small to read.
    pub fn label(&mut self, rect: Rect, text: &str) {
        let font_size = ((rect.width - 4.0) / text_width(text, 1.0)).min(0.8 * rect.height).min(13.0);
        if font_size >= 5.0 {
            let middle = [rect.x + rect.width / 2.0, rect.y + rect.height / 2.0];
            self.text(middle, font_size, r#"text-anchor="middle""#, text);
        }
    }

    pub fn raw(&mut self, markup: &str) {
        self.0 += markup;
        self.0.push('\n');
    }

    pub fn finish(self, [width, height]: [f64; 2], title: &str) -> String {
        let [width, height] = [width.ceil(), height.ceil()];
        // Viewers refuse a picture of a million pixels across.
        let scale = (4000.0 / width.max(height)).min(1.0);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{}\" height=\"{}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"system-ui, sans-serif\" fill=\"{INK}\">\n<title>{}</title>\n\
             <rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n{}</svg>\n",
            (width * scale).ceil(),
            (height * scale).ceil(),
            escaped(title),
            self.0,
        )
    }
}

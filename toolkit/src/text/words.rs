//! The size of wrapped text, by first fit over its words.
//!
//! A solver asks for one text at many widths. The shaper answers by going through every letter and building
//! the lines to draw, where a sum for each word is enough.

use parley::{BreakReason, Line};

use crate::platform::fonts::Shaped;

/// The most bytes of a text that is split into words, since that takes the memory of a line for each letter.
const LONGEST_TEXT: usize = 100_000;

/// What lies between two places where a line may end.
#[derive(Clone, Copy, Default)]
struct Word {
    /// Its length without the spaces after it, which may hang over the end of a line.
    visible: f32,
    advance: f32,
    ends_paragraph: bool,
}

#[derive(Clone)]
pub(super) struct Words(Vec<Word>);

impl Words {
    /// `None` for a text that only the shaper can break.
    pub fn of(text: &str, shaped: &Shaped) -> Option<Self> {
        if text.len() > LONGEST_TEXT {
            return None;
        }
        // With no room each letter gets a line, and the reason for its break tells where a word ends. That
        // happens in a copy, so that the memory of all those lines is not kept.
        let mut letters = shaped.clone();
        letters.break_all_lines(Some(0.0));
        let (mut words, mut word) = (Vec::new(), Word::default());
        for letter in letters.lines() {
            if !is_plain(text, &letter) {
                return None;
            }
            let metrics = letter.metrics();
            word.visible = word.advance + metrics.advance - metrics.hanging_advance;
            word.advance += metrics.advance;
            if letter.break_reason() != BreakReason::Emergency {
                word.ends_paragraph = letter.break_reason() != BreakReason::Regular;
                words.push(std::mem::take(&mut word));
            }
        }
        Some(Self(words))
    }

    /// The longest line and the number of lines within `limit`. `None` if a word must be broken.
    pub fn wrap(&self, limit: f32) -> Option<(f32, usize)> {
        let (mut longest, mut lines, mut x) = (0.0_f32, 0, 0.0);
        for word in &self.0 {
            if word.visible > limit {
                return None;
            }
            if x + word.visible > limit {
                (lines, x) = (lines + 1, 0.0);
            }
            longest = longest.max(x + word.visible);
            x += word.advance;
            if word.ends_paragraph {
                // Spaces count at the end of a paragraph, as far as there is room for them.
                (longest, lines, x) = (longest.max(x.min(limit)), lines + 1, 0.0);
            }
        }
        Some((longest, lines))
    }
}

/// Whether the line is one letter and the spaces that hang after it. It is not if it starts with something
/// of no width, after which a break goes unseen, or has a space inside a run of the other direction.
fn is_plain(text: &str, letter: &Line<'_, u32>) -> bool {
    let string = text.get(letter.text_range()).unwrap_or_default().trim_end_matches(['\r', '\n']);
    if string.chars().nth(1).is_none() && !string.ends_with(char::is_whitespace) {
        return true;
    }
    let starts_wide =
        letter.runs().all(|run| run.get(0).is_some_and(|it| it.advance() > 0.0 || it.is_hard_line_break()));
    starts_wide && (letter.metrics().hanging_advance > 0.0 || !string.ends_with(char::is_whitespace))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::platform::fonts::{Font, Fonts};

    /// Compares random texts of these parts with the shaper at many widths, and returns the share compared.
    fn compare(parts: &[&str]) -> f64 {
        let (mut fonts, mut rng) = (Fonts::new(false), fastrand::Rng::with_seed(1));
        let (mut compared, mut all) = (0, 0);
        for _ in 0..600 {
            let text: String = (0..rng.usize(..24)).map(|_| parts[rng.usize(..parts.len())]).collect();
            // At these sizes sums of advances are exact, so no rounding can move a break.
            let font = Font { size: rng.u8(9..30).into(), bold: rng.bool(), ..Font::default() };
            let mut shaped = fonts.shape(&text, font, None);
            let words = Words::of(&text, &shaped);
            for limit in (0..20).map(|_| f32::from(rng.u16(..700))) {
                all += 1;
                let Some((longest, lines)) = words.as_ref().and_then(|words| words.wrap(limit)) else {
                    continue;
                };
                shaped.break_all_lines(Some(limit));
                let same = lines == shaped.len() && (longest - shaped.width()).abs() < 1e-3;
                assert!(
                    same,
                    "{text:?} in {limit}: {longest} x {lines}, not {} x {}",
                    shaped.width(),
                    shaped.len()
                );
                compared += 1;
            }
        }
        f64::from(compared) / f64::from(all)
    }

    #[test]
    fn prose_wraps_as_the_shaper_wraps_it() {
        for parts in [
            &["a ", "office ", "well-known ", "AV", "it, ", "yes ! ", "(so) ", "1.5 ", "é ", "\n", "  "][..],
            &["שלום ", "עולם", " ", "مرحبا ", "\n"],
        ] {
            let share = compare(parts);
            assert!(share > 0.7, "only {share} of {parts:?}");
        }
    }

    #[test]
    fn odd_text_wraps_as_the_shaper_wraps_it_or_is_left_to_it() {
        let odd = [
            "\t",
            "\r\n",
            "\u{a0}",
            "\u{ad}",
            "\u{200b}",
            "\u{2028}",
            "\u{3000}",
            "\u{301}",
            "\u{202e}",
            "日本",
            "שלום ",
            "١٢ ",
            "👩‍💻",
            "ไทย",
        ];
        for part in odd {
            assert!(compare(&["word", "it ", " ", "\n", "-", part]) > 0.05, "{part:?}");
        }
        assert!(compare(&[&odd[..], &["word", "it ", " "]].concat()) > 0.05);
    }
}

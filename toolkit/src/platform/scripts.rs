//! What the shaper must be told of a text to pick the right fonts.

use std::ops::Range;

use icu_properties::props::{BinaryProperty, EmojiPresentation};
use parley::Language;
use unicode_segmentation::UnicodeSegmentation;

/// The graphemes that Unicode says to draw as emoji. The shaper would take a text font's outline for them.
pub(super) fn emoji(text: &str) -> impl Iterator<Item = Range<usize>> {
    let is_emoji = |grapheme: &str| {
        grapheme.contains('\u{fe0f}')
            || (grapheme.chars().any(EmojiPresentation::for_char) && !grapheme.contains('\u{fe0e}'))
    };
    let graphemes = if text.is_ascii() { "" } else { text }.grapheme_indices(true);
    graphemes
        .filter(move |(_, grapheme)| is_emoji(grapheme))
        .map(|(start, grapheme)| start..start + grapheme.len())
}

/// Han characters have other forms in Japanese and Korean. Kana or Hangul beside them tell which is meant, and otherwise
/// the user's own language does.
pub(super) fn language(text: &str, user: Option<Language>) -> Option<Language> {
    let tag = text.chars().find_map(|letter| match letter {
        '\u{3041}'..='\u{30fa}' => Some("ja"),
        '\u{ac00}'..='\u{d7a3}' => Some("ko"),
        _ => None,
    });
    tag.and_then(|tag| Language::parse(tag).ok()).or(user)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_what_is_meant_as_an_emoji_is_one() {
        let text = "1 # © ★ ❤ 😀 ❤\u{fe0f} 😀\u{fe0e} 👩‍💻 1\u{fe0f}\u{20e3}";
        assert_eq!(
            emoji(text).map(|range| &text[range]).collect::<Vec<_>>(),
            ["😀", "❤\u{fe0f}", "👩‍💻", "1\u{fe0f}\u{20e3}"]
        );
    }

    #[test]
    fn han_goes_with_the_script_beside_it_or_else_with_the_user() {
        for (text, user, expected) in [
            ("直す", "zh-CN", "ja"),
            ("直 한글", "ja", "ko"),
            ("直", "ja-JP", "ja-JP"),
            ("直", "zh-TW", "zh-TW"),
        ] {
            assert_eq!(
                language(text, Language::parse(user).ok()),
                Some(Language::parse(expected).unwrap()),
                "{text}"
            );
        }
    }
}

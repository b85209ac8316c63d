//! From a file's bytes to its text and lines.

use std::borrow::Cow;

use unicode_width::UnicodeWidthChar;

use crate::Position;

/// Reads UTF-8, UTF-16 or UTF-32. What is not valid becomes U+FFFD, which only a comment may hold: that lets
/// comments be in any code page, with no guess at which.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    // Without a byte-order mark, the zero bytes of ASCII characters give a wide encoding away.
    let head = &bytes[..bytes.len().min(4096)];
    let zeros = |first: usize| head.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    match bytes {
        [0xFF, 0xFE, 0, 0, ..] => utf32(bytes, u32::from_le_bytes),
        [0, 0, 0xFE, 0xFF, ..] => utf32(bytes, u32::from_be_bytes),
        [0xFF, 0xFE, ..] => utf16(bytes, u16::from_le_bytes),
        [0xFE, 0xFF, ..] => utf16(bytes, u16::from_be_bytes),
        _ if zeros(1) > 2 * zeros(0) + head.len() / 32 => utf16(bytes, u16::from_le_bytes),
        _ if zeros(0) > 2 * zeros(1) + head.len() / 32 => utf16(bytes, u16::from_be_bytes),
        _ => utf8(bytes),
    }
}

fn utf8(bytes: &[u8]) -> Cow<'_, str> {
    if let Ok(text) = str::from_utf8(bytes) {
        return text.into();
    }
    // 0xA0 is the non-breaking space of every Windows and ISO code page.
    let stand_in = |&byte: &u8| if byte == 0xA0 { ' ' } else { char::REPLACEMENT_CHARACTER };
    bytes
        .utf8_chunks()
        .flat_map(|chunk| chunk.valid().chars().chain(chunk.invalid().iter().map(stand_in)))
        .collect()
}

fn utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Cow<'_, str> {
    let (units, rest) = bytes.as_chunks();
    let characters = char::decode_utf16(units.iter().copied().map(unit)).map(Result::ok);
    replace_invalid(characters, rest)
}

fn utf32(bytes: &[u8], unit: fn([u8; 4]) -> u32) -> Cow<'_, str> {
    let (units, rest) = bytes.as_chunks();
    replace_invalid(units.iter().copied().map(unit).map(char::from_u32), rest)
}

fn replace_invalid(characters: impl Iterator<Item = Option<char>>, rest: &[u8]) -> Cow<'static, str> {
    let cut_short = rest.first().map(|_| None);
    characters.chain(cut_short).map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

pub(super) fn without_mark(text: &str) -> &str {
    text.trim_start_matches('\u{FEFF}')
}

pub(super) fn ends_line(character: char) -> bool {
    matches!(character, '\n' | '\r' | '\u{2028}' | '\u{2029}')
}

/// The line at `position` with a caret under it. A long line is cut down to the part around the caret.
pub(crate) fn excerpt(bytes: &[u8], position: Position) -> Option<String> {
    const CONTEXT: usize = 60;
    if bytes.len() > crate::Layout::FILE_LIMIT {
        return None;
    }
    let text = without_mark(&decode(bytes)).replace("\r\n", "\n");
    let line = text.split(ends_line).nth((position.line as usize).checked_sub(1)?)?;
    let column = (position.column as usize).checked_sub(1)?;
    let skipped = column.saturating_sub(CONTEXT);
    let printable = |character: char| match character {
        '\t' => ' ',
        _ if character.is_control() => char::REPLACEMENT_CHARACTER,
        _ => character,
    };
    let mut characters = line.chars().skip(skipped).map(printable);
    let mut shown = String::from(if skipped > 0 { "…" } else { "" });
    shown.extend(characters.by_ref().take(column - skipped));
    let indent: usize = shown.chars().filter_map(UnicodeWidthChar::width).sum();
    shown.extend(characters.by_ref().take(CONTEXT));
    shown.extend(characters.next().map(|_| '…'));
    let number = position.line.to_string();
    Some(format!("{number} | {shown}\n{} | {}^", " ".repeat(number.len()), " ".repeat(indent)))
}

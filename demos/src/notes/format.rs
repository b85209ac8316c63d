//! Between a file's bytes and the editor's text, so that saving changes only what the user changed.

use std::collections::{HashMap, VecDeque};

const BYTE_ORDER_MARK: char = '\u{feff}';

#[derive(Clone, Copy, Debug, Default)]
enum Encoding {
    #[default]
    Utf8,
    Utf16Little,
    Utf16Big,
}

/// How a file holds its text. The default is that of a new file: UTF-8 with line feeds.
#[derive(Clone, Debug, Default)]
pub struct Format {
    encoding: Encoding,
    has_mark: bool,
    /// The file's text with its own line ends, which may be of several kinds.
    original: String,
}

impl Format {
    /// Reads UTF-8, or UTF-16 with a byte-order mark. Any other encoding would be a guess, so the error
    /// says why the bytes are neither.
    pub fn decode(bytes: &[u8]) -> Result<Self, String> {
        let (encoding, text) = match bytes {
            [0xff, 0xfe, ..] => (Encoding::Utf16Little, from_utf16(bytes, u16::from_le_bytes)?),
            [0xfe, 0xff, ..] => (Encoding::Utf16Big, from_utf16(bytes, u16::from_be_bytes)?),
            _ => (Encoding::Utf8, from_utf8(bytes)?),
        };
        if text.contains('\0') {
            return Err("It holds zero bytes, so it is not a text file.".into());
        }
        let unmarked = text.strip_prefix(BYTE_ORDER_MARK);
        Ok(Self { encoding, has_mark: unmarked.is_some(), original: unmarked.unwrap_or(&text).to_owned() })
    }

    /// The file's text, with `\n` for each line end.
    pub fn text(&self) -> String {
        self.original.replace("\r\n", "\n").replace('\r', "\n")
    }

    /// The bytes for an edited text.
    pub fn encode(&self, text: &str) -> Vec<u8> {
        let mut file: String = self.has_mark.then_some(BYTE_ORDER_MARK).into_iter().collect();
        let lines: Vec<&str> = text.split('\n').collect();
        let (last, ended) = lines.split_last().unwrap_or((&"", &[]));
        for (line, end) in ended.iter().zip(self.ends_for(ended)) {
            file.push_str(line);
            // After a lone carriage return, a line feed would be read as part of the same line end.
            file.push_str(if file.ends_with('\r') && end == "\n" { "\r\n" } else { end });
        }
        file.push_str(last);
        match self.encoding {
            Encoding::Utf8 => file.into_bytes(),
            Encoding::Utf16Little => file.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            Encoding::Utf16Big => file.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        }
    }

    /// A line that the file had keeps its end, and a new one gets the end that most of them have.
    fn ends_for(&self, lines: &[&str]) -> Vec<&'static str> {
        let old = ended_lines(&self.original);
        let count = |end: &&str| old.iter().filter(|line| line.1 == *end).count();
        let usual = ["\r", "\r\n", "\n"].into_iter().max_by_key(count).unwrap_or("\n");

        let same = |(old, new): &(&(&str, &str), &&str)| old.0 == **new;
        let head = old.iter().zip(lines).take_while(same).count();
        let tail = old[head..].iter().rev().zip(lines[head..].iter().rev()).take_while(same).count();
        let (before, after) = (&old[head..old.len() - tail], &lines[head..lines.len() - tail]);

        let mut known: HashMap<&str, VecDeque<&str>> = HashMap::new();
        before.iter().for_each(|&(line, end)| known.entry(line).or_default().push_back(end));
        let changed = after.iter().enumerate().map(|(index, line)| {
            let edited_in_place = if before.len() == after.len() { before[index].1 } else { usual };
            known.get_mut(line).and_then(VecDeque::pop_front).unwrap_or(edited_in_place)
        });
        let kept = |lines: &[(&str, &'static str)]| lines.iter().map(|line| line.1).collect::<Vec<_>>();
        [kept(&old[..head]), changed.collect(), kept(&old[old.len() - tail..])].concat()
    }
}

/// Each line that has an end, with that end.
fn ended_lines(mut text: &str) -> Vec<(&str, &'static str)> {
    let mut lines = Vec::new();
    while let Some(at) = text.find(['\r', '\n']) {
        let end = ["\r\n", "\r"].into_iter().find(|end| text[at..].starts_with(end)).unwrap_or("\n");
        lines.push((&text[..at], end));
        text = &text[at + end.len()..];
    }
    lines
}

fn from_utf8(bytes: &[u8]) -> Result<String, String> {
    str::from_utf8(bytes).map(str::to_owned).map_err(|error| {
        let line = ended_lines(&String::from_utf8_lossy(&bytes[..error.valid_up_to()])).len() + 1;
        format!("Line {line} is not UTF-8, and a guess at its encoding could damage it.")
    })
}

fn from_utf16(bytes: &[u8], unit: fn([u8; 2]) -> u16) -> Result<String, String> {
    let (pairs, rest) = bytes.as_chunks();
    let text = String::from_utf16(&pairs.iter().copied().map(unit).collect::<Vec<_>>()).ok();
    text.filter(|_| rest.is_empty()).ok_or_else(|| "It starts as UTF-16, but does not go on as such.".into())
}

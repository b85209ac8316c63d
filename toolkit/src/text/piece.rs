//! The parts of a document that are shaped apart: paragraphs, and stretches of those that are very long.

use std::ops::Range;

use parley::Cursor;
use unicode_segmentation::GraphemeCursor;

use super::document::Caret;
use crate::Vec2;
use crate::platform::fonts::Shaped;

/// The most bytes in a piece, which bounds what a key costs. A cut leaves about half as many, so that
/// typing seldom moves a seam.
const MAX_PIECE: usize = 8192;
/// A piece of a long paragraph joins its neighbours rather than be shorter than this.
pub(super) const MIN_PIECE: usize = MAX_PIECE / 4;

#[derive(Default)]
pub(super) struct Piece {
    pub range: Range<usize>,
    /// The next piece goes on with the same paragraph, so no line feed lies between the two.
    pub is_continued: bool,
    pub origin: Vec2,
    pub shaped: Shaped,
    pub is_shaped: bool,
    pub is_broken: bool,
}

impl Piece {
    /// The pieces of a range of text, not yet shaped. There is at least one.
    pub fn cut(text: &str, range: Range<usize>) -> Vec<Self> {
        let (mut pieces, mut start) = (Vec::new(), range.start);
        for paragraph in text[range].split('\n') {
            let end = start + paragraph.len();
            while end - start > MAX_PIECE {
                let seam = start + first_seam(&text[start..end]);
                pieces.push(Self { range: start..seam, is_continued: true, ..Self::default() });
                start = seam;
            }
            pieces.push(Self { range: start..end, ..Self::default() });
            start = end + 1;
        }
        pieces
    }

    pub fn cursor(&self, caret: Caret) -> Cursor {
        Cursor::from_byte_index(&self.shaped, caret.index.saturating_sub(self.range.start), caret.affinity)
    }

    pub fn caret(&self, cursor: Cursor) -> Caret {
        Caret { index: self.range.start + cursor.index().min(self.range.len()), affinity: cursor.affinity() }
    }

    /// One step to the left or right on screen, unless the caret is at that end of the piece.
    pub fn step(&self, caret: Caret, right: bool) -> Option<Caret> {
        let (shaped, from) = (&self.shaped, self.cursor(caret));
        let to = if right { from.next_visual(shaped) } else { from.previous_visual(shaped) };
        let stuck = to.index() == from.index() && to.geometry(shaped, 0.0) == from.geometry(shaped, 0.0);
        (!stuck).then(|| self.caret(to))
    }
}

/// Where to cut text that is too long: after a space if there is one, or else between graphemes.
fn first_seam(text: &str) -> usize {
    let most = text.floor_char_boundary(MAX_PIECE / 2);
    let word = text[..most].rfind(' ').map(|space| space + 1).filter(|&word| word >= MIN_PIECE);
    let seam = word.unwrap_or(most);
    let mut after = GraphemeCursor::new(text.ceil_char_boundary(seam + 1), text.len(), true);
    after.prev_boundary(text, 0).ok().flatten().filter(|&edge| edge >= MIN_PIECE).unwrap_or(seam)
}

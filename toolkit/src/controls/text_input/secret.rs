//! The text of a password. The editor has a dot for each character, so nothing that reads the editor can give it away.

use crate::TextEditor;

const DOT: &str = "•";

#[derive(Default)]
pub(super) struct Secret(String);

pub(super) fn dots(text: &str) -> String {
    DOT.repeat(text.chars().count())
}

impl Secret {
    pub fn text(&self) -> &str {
        &self.0
    }

    /// Returns what the editor should show.
    pub fn reset(&mut self, text: &str) -> String {
        text.clone_into(&mut self.0);
        dots(text)
    }

    /// Catches up with an edit, which has left the editor's caret after the dots for `inserted`.
    pub fn follow(&mut self, editor: &TextEditor, inserted: &str) {
        let [length, caret] =
            [editor.shown_text().len(), editor.selection().end].map(|bytes| bytes / DOT.len());
        let old: Vec<char> = self.0.chars().collect();
        let (before, after) =
            (&old[..caret - inserted.chars().count()], &old[old.len() - (length - caret)..]);
        self.0 = before.iter().copied().chain(inserted.chars()).chain(after.iter().copied()).collect();
    }
}

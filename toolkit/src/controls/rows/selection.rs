//! Which rows are selected.

#[derive(Default)]
pub(in super::super) struct Selection {
    /// The row that the keys act on. Unless several can be selected, it is the selection.
    pub cursor: Option<usize>,
    /// Where a range that Shift selects starts.
    anchor: Option<usize>,
    /// `Some` if several can be selected. It ends after the last that is.
    marks: Option<Vec<bool>>,
}

impl Selection {
    pub fn allow_several(&mut self) {
        self.marks = Some(Vec::new());
        self.set(self.cursor);
    }

    pub fn allows_several(&self) -> bool {
        self.marks.is_some()
    }

    pub fn contains(&self, index: usize) -> bool {
        self.marks.as_ref().map_or(self.cursor == Some(index), |marks| marks.get(index) == Some(&true))
    }

    pub fn all(&self) -> Vec<usize> {
        match &self.marks {
            Some(marks) => (0..marks.len()).filter(|&index| marks[index]).collect(),
            None => Vec::from_iter(self.cursor),
        }
    }

    /// The last of them gets the cursor.
    pub fn set(&mut self, rows: impl IntoIterator<Item = usize>) {
        (self.cursor, self.marks) = (None, self.marks.as_ref().map(|_| Vec::new()));
        for index in rows {
            self.cursor = Some(index);
            self.mark(index, true);
        }
        self.anchor = self.cursor;
    }

    fn mark(&mut self, index: usize, is_selected: bool) {
        if let Some(marks) = &mut self.marks {
            marks.resize(marks.len().max(index + 1), false);
            marks[index] = is_selected;
        }
    }

    /// Does what a click on a row does, and says whether that changed anything.
    pub fn pick(&mut self, index: usize, ctrl: bool, shift: bool) -> bool {
        let (before, anchor) = ((self.cursor, self.marks.clone()), self.anchor.unwrap_or(index));
        match (self.allows_several(), ctrl, shift) {
            (true, _, true) => {
                if !ctrl {
                    self.set(None);
                }
                (anchor.min(index)..=anchor.max(index)).for_each(|row| self.mark(row, true));
                (self.cursor, self.anchor) = (Some(index), Some(anchor));
            }
            (true, true, false) => {
                self.mark(index, !self.contains(index));
                (self.cursor, self.anchor) = (Some(index), Some(index));
            }
            _ => self.set([index]),
        }
        before.0 != self.cursor || before.1 != self.marks
    }

    pub fn follow(&mut self, moved: impl Fn(usize) -> Option<usize>) {
        let (cursor, anchor) = (self.cursor.and_then(&moved), self.anchor.and_then(&moved));
        self.set(self.all().into_iter().filter_map(moved));
        (self.cursor, self.anchor) = (cursor, anchor);
    }
}

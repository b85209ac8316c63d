//! What an app says of a table's columns and cells.

use crate::{Content, Text, View};

/// A column of a [`Table`](super::Table). The solver gives it its width.
#[derive(Clone, Debug)]
#[must_use]
pub struct Column {
    pub(super) title: String,
    pub(super) width: (f64, f64),
    pub(super) grow: f64,
    pub(super) hide_stage: Option<u32>,
    pub(super) is_at_end: bool,
    pub(super) is_sortable: bool,
}

impl Column {
    /// A column that is 60 to 120 pixels wide.
    pub fn new(title: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            width: (60.0, 120.0),
            grow: 0.0,
            hide_stage: None,
            is_at_end: false,
            is_sortable: false,
        }
    }

    /// Its least and its preferred width, which grow with the user's text size.
    pub fn width(self, least: impl Into<f64>, preferred: impl Into<f64>) -> Self {
        Self { width: (least.into(), preferred.into()), ..self }
    }

    /// Its share of spare width.
    pub fn grow(self, share: impl Into<f64>) -> Self {
        Self { grow: share.into(), ..self }
    }

    /// Drops it when room runs out: those of stage 1 first, then 2, and so on. The others scroll sideways if they must.
    pub fn hide_stage(self, stage: u32) -> Self {
        Self { hide_stage: Some(stage), ..self }
    }

    /// Puts its text at the end of each cell, as suits numbers.
    pub fn at_end(self) -> Self {
        Self { is_at_end: true, ..self }
    }

    /// Lets the user ask for the rows to be sorted by it.
    pub fn sortable(self) -> Self {
        Self { is_sortable: true, ..self }
    }
}

/// An order of a table's rows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Sort {
    /// The index of the column.
    pub column: usize,
    /// The greatest comes first.
    pub descending: bool,
}

/// What a table shows in one cell: a string, a [`Text`] or a [`View`]. Text is cut with an ellipsis, and costs far less.
#[derive(Debug)]
pub struct TableCell(pub(super) Filling);

#[derive(Debug)]
pub(super) enum Filling {
    Text(Text),
    Content(Box<Content>),
    /// A view that has not been shown yet.
    View(Box<View>),
}

impl From<Text> for TableCell {
    fn from(text: Text) -> Self {
        Self(Filling::Text(text))
    }
}

impl From<String> for TableCell {
    fn from(text: String) -> Self {
        Text::new(text).into()
    }
}

impl From<&str> for TableCell {
    fn from(text: &str) -> Self {
        Text::new(text).into()
    }
}

impl From<View> for TableCell {
    fn from(view: View) -> Self {
        Self(Filling::View(Box::new(view)))
    }
}

//! The system's dialogs for opening and saving files.

use std::path::PathBuf;

use crate::Sender;

/// What to ask the user for with `Ui::choose_file`, which the feature `file-dialogs` brings.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[must_use]
pub struct FileDialog {
    pub(crate) title: String,
    /// The name to save under. `None` opens a file.
    pub(crate) name: Option<String>,
    pub(crate) folder: Option<PathBuf>,
    pub(crate) filters: Vec<(String, Vec<String>)>,
}

impl FileDialog {
    /// Asks for a file that exists.
    pub fn open(title: impl Into<String>) -> Self {
        Self { title: title.into(), ..Self::default() }
    }

    /// Asks where to save, and suggests a name.
    pub fn save(title: impl Into<String>, name: impl Into<String>) -> Self {
        Self { name: Some(name.into()), ..Self::open(title) }
    }

    /// Starts in this folder.
    pub fn folder(self, folder: impl Into<PathBuf>) -> Self {
        Self { folder: Some(folder.into()), ..self }
    }

    /// Offers the files with these endings under a name: `filter("Pictures", ["png", "jpg"])`.
    pub fn filter(
        mut self,
        name: impl Into<String>,
        endings: impl IntoIterator<Item = impl Into<String>>,
    ) -> Self {
        self.filters.push((name.into(), endings.into_iter().map(Into::into).collect()));
        self
    }
}

/// A dialog that waits for a window to show it, or for a test to answer it.
pub(crate) type FileRequest = (FileDialog, Sender<Option<PathBuf>>);

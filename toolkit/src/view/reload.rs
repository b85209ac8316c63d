//! Hot reload: follows the files that an app's layouts were loaded from.
//!
//! It reads each file by its path, on the app's own clock. So it sees a save by rename, a changed link and
//! a network drive alike, and a test needs no real time.

use std::collections::BTreeMap;
use std::hash::BuildHasher;
use std::path::{Path, PathBuf};
use std::time::Duration;

use orc_layout::Configure;
use rustc_hash::FxBuildHasher;

use crate::widgets::Label;
use crate::{Error, Popup, PopupId, Rect, Role, Runtime, column};

const PERIOD: Duration = Duration::from_millis(150);
/// A larger file is known by its length and time of change, and is not read each time.
const LONGEST_READ: u64 = 256 * 1024;

/// Stands for a file's content. `None` if it is missing, or is no plain file.
pub(super) type Version = Option<u64>;

pub(super) fn version(path: &Path) -> Version {
    let facts = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
    Some(match facts.len() {
        ..=LONGEST_READ => FxBuildHasher.hash_one(std::fs::read(path).ok()?),
        length => FxBuildHasher.hash_one((length, facts.modified().ok())),
    })
}

#[derive(Default)]
pub(crate) struct Watch {
    last_look: Duration,
    files: BTreeMap<PathBuf, Watched>,
    /// The errors on screen.
    notice: Option<(String, PopupId)>,
}

struct Watched {
    /// The last that was loaded or refused.
    tried: Version,
    /// The one at the last look.
    seen: Version,
    error: Option<Error>,
}

impl Runtime {
    /// When the files are next looked at, if there are any.
    pub(crate) fn next_look_at_files(&self) -> Option<Duration> {
        let has_work = self.tree().files().next().is_some() || self.watch.notice.is_some();
        has_work.then(|| self.watch.last_look.saturating_add(PERIOD))
    }

    pub(crate) fn look_at_files(&mut self) {
        if self.next_look_at_files().is_none_or(|due| due > self.now()) {
            return;
        }
        self.watch.last_look = self.now();
        let loaded: BTreeMap<PathBuf, Version> =
            self.tree().files().map(|(path, version)| (path.to_owned(), version)).collect();
        let mut known = std::mem::take(&mut self.watch.files);
        for (path, first) in loaded {
            let mut file = known.remove(&path).unwrap_or(Watched { tried: first, seen: first, error: None });
            let now = version(&path);
            // A file in the middle of being saved is empty, cut short or missing, so it must hold still.
            if std::mem::replace(&mut file.seen, now) == now && std::mem::replace(&mut file.tried, now) != now
            {
                // Opening a pipe would block.
                let result = match path.exists() && !path.is_file() {
                    true => Err(Error::Layout(format!("{}: it is no longer a file", path.display()))),
                    false => self.reload(&path),
                };
                file.error = result.inspect_err(|error| log::warn!("{error}")).err();
            }
            self.watch.files.insert(path, file);
        }
        self.show_file_errors();
    }

    fn show_file_errors(&mut self) {
        let errors = self.watch.files.values().filter_map(|file| Some(file.error.as_ref()?.to_string()));
        let text = errors.collect::<Vec<_>>().join("\n");
        if text == self.watch.notice.as_ref().map_or("", |(shown, _)| shown) {
            return;
        }
        if let Some((_, popup)) = self.watch.notice.take() {
            self.tree_mut().close_popup(popup.0);
        }
        if !text.is_empty() {
            let title = Label::new("The layout was not reloaded").bold().danger();
            let view = column((title, Label::new(&text).monospace().scaled(0.9))).padding(12).gap(6);
            let popup =
                self.tree_mut().open_popup(Popup::passive(view).at(Rect::ZERO).role(Role::Alert), None);
            self.watch.notice = Some((text, popup));
        }
    }
}

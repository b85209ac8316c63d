//! Hot reload: follows the files that an app's layouts were loaded from.
//!
//! It reads each file by its path, on the app's own clock. So it sees a save by rename, a changed link and
//! a network drive alike, and a test needs no real time.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;

use orc_layout::{Configure, Layout};

use crate::base::PaneId;
use crate::frame::popups;
use crate::tree::{Tree, Version};
use crate::view::file::{read, version};
use crate::widgets::Label;
use crate::{Error, Popup, PopupId, Rect, Role, Runtime, column};

const PERIOD: Duration = Duration::from_millis(150);

#[derive(Default)]
struct Watch {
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

/// When the files are next looked at, if there are any.
pub(super) fn next_look(app: &Runtime) -> Option<Duration> {
    let watch = app.tool_state.downcast_ref::<Watch>();
    let has_work = files(app.tree()).next().is_some() || watch.is_some_and(|watch| watch.notice.is_some());
    has_work.then(|| watch.map_or(Duration::ZERO, |watch| watch.last_look).saturating_add(PERIOD))
}

pub(super) fn look(app: &mut Runtime) {
    if next_look(app).is_some_and(|due| due <= app.now()) {
        let state = std::mem::replace(&mut app.tool_state, Box::new(()));
        let mut watch: Box<Watch> = state.downcast().unwrap_or_default();
        watch.look(app.tree_mut());
        app.tool_state = watch;
    }
}

/// The files that layouts came from, each as it was then.
fn files(tree: &Tree) -> impl Iterator<Item = (&Path, Version)> {
    let files = tree.contents.panes.iter().filter_map(|(_, pane)| pane.definition.file.as_deref());
    files.filter_map(|file| Some((file.path.as_deref()?, file.version)))
}

/// Reads a layout file again. If that fails, the layout stays as it was.
fn reload(tree: &mut Tree, path: &Path) -> Result<(), Error> {
    let text = read(path)?;
    let files =
        tree.contents.panes.iter().filter_map(|(id, pane)| Some((id, pane.definition.file.as_ref()?)));
    let files = files.filter(|(_, file)| file.path.as_deref() == Some(path));
    let layouts: Result<Vec<(PaneId, Layout)>, Error> =
        files.map(|(id, file)| Ok((id, file.check(&text)?))).collect();
    for (id, layout) in layouts? {
        if let Some(file) = tree.contents.panes.get_mut(id).and_then(|pane| pane.definition.file.as_mut()) {
            file.layout = layout;
        }
        tree.contents.rebuild(id);
    }
    Ok(())
}

impl Watch {
    fn look(&mut self, tree: &mut Tree) {
        self.last_look = tree.surroundings.now;
        let loaded: BTreeMap<PathBuf, Version> =
            files(tree).map(|(path, version)| (path.to_owned(), version)).collect();
        let mut known = std::mem::take(&mut self.files);
        for (path, first) in loaded {
            let mut file = known.remove(&path).unwrap_or(Watched { tried: first, seen: first, error: None });
            let now = version(&path);
            // A file in the middle of being saved is empty, cut short or missing, so it must hold still.
            if std::mem::replace(&mut file.seen, now) == now && std::mem::replace(&mut file.tried, now) != now
            {
                // Opening a pipe would block.
                let result = match path.exists() && !path.is_file() {
                    true => Err(Error::Layout(format!("{}: it is no longer a file", path.display()))),
                    false => reload(tree, &path),
                };
                file.error = result.inspect_err(|error| log::warn!("{error}")).err();
            }
            self.files.insert(path, file);
        }
        self.show_errors(tree);
    }

    fn show_errors(&mut self, tree: &mut Tree) {
        let errors = self.files.values().filter_map(|file| Some(file.error.as_ref()?.to_string()));
        let text = errors.collect::<Vec<_>>().join("\n");
        if text == self.notice.as_ref().map_or("", |(shown, _)| shown) {
            return;
        }
        if let Some((_, popup)) = self.notice.take() {
            popups::close(tree, popup.0);
        }
        if !text.is_empty() {
            let title = Label::new("The layout was not reloaded").bold().danger();
            let view = column((title, Label::new(&text).monospace().scaled(0.9))).padding(12).gap(6);
            let popup = popups::open(tree, Popup::passive(view).at(Rect::ZERO).role(Role::Alert), None);
            self.notice = Some((text, popup));
        }
    }
}

//! Views that come from the `.orc` notation, with widgets bound by name.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use orc_layout::{Kind, Layout, NodeId, Options, Target};

use super::build::Built;
use super::options::{add_defaults, take_outward};
use super::reload::{Version, version};
use super::{Item, Leaf, View};
use crate::pane::PaneId;
use crate::tree::Tree;
use crate::widgets::ScrollArea;
use crate::{Error, Runtime};

/// A parsed layout, whose widgets are exactly the bound ones.
#[derive(Debug)]
pub(super) struct LayoutFile {
    path: Option<PathBuf>,
    /// That of the file just before it was first read.
    version: Version,
    layout: Layout,
    bindings: Vec<Binding>,
}

#[derive(Debug)]
struct Binding {
    name: String,
    leaf: Leaf,
    options: Options,
}

fn read(path: &Path) -> Result<Vec<u8>, Error> {
    let mut bytes = Vec::new();
    // One byte past the limit is enough for the parser to refuse the file.
    let read =
        File::open(path).and_then(|file| file.take(Layout::FILE_LIMIT as u64 + 1).read_to_end(&mut bytes));
    read.map(|_| bytes).map_err(|source| Error::File { path: path.to_owned(), source })
}

impl LayoutFile {
    fn error(&self, message: impl std::fmt::Display, has_position: bool) -> Error {
        Error::Layout(match &self.path {
            Some(path) => format!("{}:{}{message}", path.display(), if has_position { "" } else { " " }),
            None => message.to_string(),
        })
    }

    /// Parses a text, and checks its names against the bindings.
    fn check(&self, text: &[u8]) -> Result<Layout, Error> {
        let layout =
            Layout::from_bytes(text).map_err(|error| self.error(&error, error.position().is_some()))?;
        let widgets = layout.nodes().filter(|&node| layout.kind(node) == Some(Kind::Widget));
        let widgets: Vec<(NodeId, &str)> =
            widgets.filter_map(|node| Some((node, layout.name(node)?))).collect();
        let bound = self.bindings.iter().map(|binding| binding.name.as_str());
        let spare: Vec<&str> =
            bound.clone().filter(|name| widgets.iter().all(|(_, own)| own != name)).collect();
        let spare = spare.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
        if let Some(&(node, name)) = widgets.iter().find(|(_, name)| bound.clone().all(|own| own != *name)) {
            let place = layout.position(node).map(|position| format!("{position}: "));
            let hint =
                if spare.is_empty() { spare } else { format!("; it has {spare}, which the layout lacks") };
            let message =
                format!("{}the app has no widget `{name}`{hint}", place.as_deref().unwrap_or_default());
            return Err(self.error(message, place.is_some()));
        }
        if !spare.is_empty() {
            return Err(self.error(format!("the layout has no widget {spare}, which the app binds"), false));
        }
        Ok(layout)
    }
}

impl View {
    /// A layout in the `.orc` notation, with a widget for each widget name in it.
    ///
    /// What the text gives overrides what a widget measures. A container that is bound to a name gets a
    /// scroll area around it, and so does this view when it is put inside another or given options.
    ///
    /// ```
    /// use orc_toolkit::prelude::*;
    ///
    /// let app = App::try_new("Ask", (), |ui| {
    ///     let ok = ui.add(Button::new("OK"));
    ///     let widgets = [("question", place(Label::new("Sure?"))), ("ok", place(ok))];
    ///     View::parse("Pivot(Row(gap = 8, question, ok(width = 60..90..)))", widgets)
    /// })?;
    /// # Ok::<(), Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is not a valid layout, or a name is missing on either side or is bound twice.
    pub fn parse<'a>(text: &str, widgets: impl IntoIterator<Item = (&'a str, View)>) -> Result<Self, Error> {
        Self::bind(None, None, text.as_bytes(), widgets)
    }

    /// Like [`parse`](Self::parse), from a file, which the running app follows: when it is saved, the
    /// layout changes and all widgets keep their state. A broken file leaves the last good layout on screen,
    /// with the error over it.
    ///
    /// # Errors
    /// As for `parse`, or if the file cannot be read.
    pub fn load<'a>(
        path: impl AsRef<Path>,
        widgets: impl IntoIterator<Item = (&'a str, View)>,
    ) -> Result<Self, Error> {
        let path = path.as_ref();
        Self::bind(Some(path.to_owned()), version(path), &read(path)?, widgets)
    }

    fn bind<'a>(
        path: Option<PathBuf>,
        version: Version,
        text: &[u8],
        widgets: impl IntoIterator<Item = (&'a str, View)>,
    ) -> Result<Self, Error> {
        let mut view = Self::of(Item::Container(Kind::Free));
        let mut file = LayoutFile { path, version, layout: Layout::default(), bindings: Vec::new() };
        for (name, mut bound) in widgets {
            let leaf = loop {
                match bound.definition.root.item {
                    Item::Leaf(leaf) => break leaf,
                    _ => {
                        let outward = take_outward(&mut bound.definition.root.options);
                        bound = ScrollArea::new(bound).into();
                        bound.definition.root.options = outward;
                    }
                }
            };
            if let Some(other) = file.bindings.iter().find(|other| other.name == name || other.leaf == leaf) {
                let message = format!("`{name}` is bound twice, the first time as `{}`", other.name);
                return Err(file.error(message, false));
            }
            file.bindings.push(Binding {
                name: name.to_owned(),
                leaf,
                options: bound.definition.root.options,
            });
            view.inline.extend(bound.inline);
            view.definition.owned.extend(bound.definition.owned);
        }
        file.layout = file.check(text)?;
        view.definition.file = Some(Box::new(file));
        Ok(view)
    }

    /// Makes the view fit to be part of another. A file's layout has a solver to itself, so that its
    /// names and line numbers hold.
    pub(super) fn enclose(&mut self) {
        if self.definition.file.is_some() {
            *self = ScrollArea::new(std::mem::replace(self, crate::row(()))).into();
        }
    }
}

impl Tree {
    /// The files that layouts came from, each as it was then.
    pub(super) fn files(&self) -> impl Iterator<Item = (&Path, Version)> {
        let files = self.panes.values().filter_map(|pane| pane.definition.file.as_deref());
        files.filter_map(|file| Some((file.path.as_deref()?, file.version)))
    }

    pub(super) fn build_file(&self, file: &LayoutFile) -> Result<Built, Error> {
        let mut built = Built { layout: file.layout.clone(), ..Built::default() };
        for binding in &file.bindings {
            built.widgets.push(binding.leaf.widget);
            let Some(node) = built.layout.find(&binding.name) else { continue };
            let edited = if self.widgets.get(&binding.leaf.widget).is_some_and(|slot| slot.visible) {
                built.leaves.push((node, binding.leaf));
                add_defaults(&mut built.layout, node, binding.options.iter())
            } else {
                take_out(&mut built.layout, node)
            };
            edited.map_err(|error| file.error(&error, error.position().is_some()))?;
        }
        Ok(built)
    }
}

/// Removes a node with its places and rules, and then the containers that cannot do without it.
fn take_out(layout: &mut Layout, node: NodeId) -> Result<(), orc_layout::Error> {
    let mut pending = vec![node];
    while let Some(node) = pending.pop() {
        pending.extend(layout.nodes().filter(|&place| layout.kind(place) == Some(Kind::Place(node))));
        let is_it = |target: &Target| match target {
            Target::Name(name) => layout.name(node) == Some(name),
            other => *other == Target::Node(node),
        };
        let rules: Vec<_> =
            layout.rules().filter(|(_, rule)| rule.targets().any(is_it)).map(|(id, _)| id).collect();
        rules.into_iter().for_each(|rule| _ = layout.remove_rule(rule));
        let parent = layout.parent(node);
        let was_first = parent.is_some_and(|parent| layout.children(parent).first() == Some(&node));
        layout.remove(node)?;
        match parent.and_then(|parent| Some((parent, layout.kind(parent)?))) {
            Some((parent, Kind::Pivot | Kind::Either)) if layout.children(parent).is_empty() => {
                pending.push(parent)
            }
            Some((parent, Kind::FlowAround)) if was_first => {
                _ = layout.insert(parent, 0, orc_layout::row([]))?
            }
            _ if layout.root().is_none() => _ = layout.set_root(orc_layout::row([])),
            _ => {}
        }
    }
    Ok(())
}

impl Runtime {
    /// Reads a layout file again. If that fails, the layout stays as it was.
    pub(super) fn reload(&mut self, path: &Path) -> Result<(), Error> {
        let tree = self.tree_mut();
        let text = read(path)?;
        let files = tree.panes.iter().filter_map(|(&id, pane)| Some((id, pane.definition.file.as_ref()?)));
        let files = files.filter(|(_, file)| file.path.as_deref() == Some(path));
        let layouts: Result<Vec<(PaneId, Layout)>, Error> =
            files.map(|(id, file)| Ok((id, file.check(&text)?))).collect();
        for (id, layout) in layouts? {
            if let Some(file) = tree.panes.get_mut(&id).and_then(|pane| pane.definition.file.as_mut()) {
                file.layout = layout;
            }
            tree.rebuild(id);
        }
        Ok(())
    }
}

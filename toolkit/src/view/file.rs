//! Views that come from the `.orc` notation, with widgets bound by name.

use std::fs::File;
use std::hash::BuildHasher;
use std::io::Read;
use std::path::{Path, PathBuf};

use orc_layout::{Kind, Layout, NodeId, Target};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::options::{add_defaults, adjust, take_outward};
use crate::base::Leaf;
use crate::tree::{Binding, Item, LayoutFile, Version, Widgets};
use crate::{Error, View};

/// A larger file is known by its length and time of change, and is not read for its version.
const LONGEST_READ: u64 = 256 * 1024;

pub(crate) fn version(path: &Path) -> Version {
    let facts = path.metadata().ok().filter(std::fs::Metadata::is_file)?;
    Some(match facts.len() {
        ..=LONGEST_READ => FxBuildHasher.hash_one(std::fs::read(path).ok()?),
        length => FxBuildHasher.hash_one((length, facts.modified().ok())),
    })
}

/// The name that `written` is most likely a slip for.
fn nearest<'a>(written: &str, names: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    // Edit distance is quadratic, and nobody mistypes a longer word.
    let short = names.filter(|name| name.len().max(written.len()) <= 64);
    let (distance, name) = short.map(|name| (strsim::osa_distance(written, name), name)).min()?;
    (distance <= written.chars().count().div_ceil(3)).then_some(name)
}

pub(crate) fn read(path: &Path) -> Result<Vec<u8>, Error> {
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
    pub fn check(&self, text: &[u8]) -> Result<Layout, Error> {
        let layout =
            Layout::from_bytes(text).map_err(|error| self.error(&error, error.position().is_some()))?;
        let widgets = layout.nodes().filter(|&node| layout.kind(node) == Some(Kind::Widget));
        let widgets: Vec<(NodeId, &str)> =
            widgets.filter_map(|node| Some((node, layout.name(node)?))).collect();
        let bound = self.bindings.iter().map(|binding| binding.name.as_str());
        let spare: Vec<&str> = bound.clone().filter(|name| layout.find(name).is_none()).collect();
        let listed = spare.iter().map(|name| format!("`{name}`")).collect::<Vec<_>>().join(", ");
        if let Some(&(node, name)) = widgets.iter().find(|(_, name)| bound.clone().all(|own| own != *name)) {
            let place = layout.position(node).map(|position| format!("{position}: "));
            let mut hint = String::new();
            if !spare.is_empty() {
                hint = format!("; it has {listed}, which the layout lacks");
            }
            if let Some(meant) = nearest(name, spare.iter().copied()).or_else(|| nearest(name, bound))
                && spare != [meant]
            {
                hint += &format!("; did you mean `{meant}`?");
            }
            let message =
                format!("{}the app has no widget `{name}`{hint}", place.as_deref().unwrap_or_default());
            return Err(self.error(message, place.is_some()));
        }
        if !spare.is_empty() {
            return Err(self.error(format!("the layout has no widget {listed}, which the app binds"), false));
        }
        Ok(layout)
    }
}

impl View {
    /// A layout in the `.orc` notation, with a widget for each widget name in it.
    ///
    /// What the text gives overrides what a widget measures. A container that is bound to a name gets a
    /// scroll area around it, and so does this view when it is put inside another or given options.
    /// A widget that is bound to the name of one of the text's containers is its [`backdrop`](Self::backdrop).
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

    /// Like [`parse`](Self::parse), from a file, which with the feature `devtools` the running app follows: when it is saved, the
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
                        bound = bound.scrolled();
                        bound.definition.root.options = outward;
                    }
                }
            };
            if let Some(other) = file.bindings.iter().find(|other| other.name == name || other.leaf == leaf) {
                let message = format!("`{name}` is bound twice, the first time as `{}`", other.name);
                return Err(file.error(message, false));
            }
            let bound = view.take_widgets_of(bound);
            file.bindings.push(Binding { name: name.to_owned(), leaf, options: bound.root.options });
            view.definition.owned.extend(bound.owned);
        }
        file.layout = file.check(text)?;
        view.definition.file = Some(Box::new(file));
        Ok(view)
    }
}

/// A file's layout for the widgets that are there now, and the node of each.
pub(super) fn instantiate(
    file: &LayoutFile,
    widgets: &Widgets,
    text_scale: Option<f64>,
) -> Result<(Layout, Vec<(NodeId, Leaf)>), Error> {
    let (mut layout, mut leaves) = (file.layout.clone(), Vec::new());
    let explain = |error: orc_layout::Error| file.error(&error, error.position().is_some());
    for binding in &file.bindings {
        let Some(node) = layout.find(&binding.name) else { continue };
        if widgets.slot(binding.leaf.widget).is_some_and(|slot| slot.visible) {
            leaves.push((node, binding.leaf));
            add_defaults(&mut layout, node, binding.options.iter()).map_err(explain)?;
        } else if layout.kind(node) == Some(Kind::Widget) {
            take_out(&mut layout, node).map_err(explain)?;
        }
    }
    let by_node: FxHashMap<NodeId, Leaf> = leaves.iter().copied().collect();
    for node in layout.nodes().collect::<Vec<_>>() {
        let widget = || widgets.widget(by_node.get(&node)?.widget);
        for setting in layout.options(node).map(|it| adjust(it, widget, text_scale)).unwrap_or_default() {
            layout.set(node, setting).map_err(explain)?;
        }
    }
    Ok((layout, leaves))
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

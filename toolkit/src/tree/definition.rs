//! A view as the tree keeps it.

use std::path::PathBuf;

use orc_layout::{Kind, Layout, Options, Rule};

use crate::base::Leaf;
use crate::{Group, WidgetId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Item {
    Leaf(Leaf),
    Group(Group),
    Container(Kind),
}

#[derive(Debug)]
pub(crate) struct Entry {
    pub item: Item,
    pub name: Option<String>,
    pub options: Options,
    /// The widget behind a container.
    pub backdrop: Option<WidgetId>,
    /// How many entries just before this one lie inside it.
    pub descendants: usize,
}

/// A tree in a flat list, children before parents, so that no depth can overflow the stack.
#[derive(Debug)]
pub(crate) struct Definition {
    inner: Vec<Entry>,
    pub root: Entry,
    /// Each with a serial number, since rules cannot be compared.
    pub rules: Vec<(u64, Rule)>,
    /// The inline widgets, which go when the definition does.
    pub owned: Vec<WidgetId>,
    /// Takes the place of the entries and the rules.
    pub file: Option<Box<LayoutFile>>,
    pub follows_text_size: bool,
}

/// Stands for a file's content. `None` if it is missing, or is no plain file.
pub(crate) type Version = Option<u64>;

/// A parsed layout, whose widgets are exactly the bound ones.
#[derive(Debug)]
pub(crate) struct LayoutFile {
    pub path: Option<PathBuf>,
    /// That of the file just before it was first read.
    pub version: Version,
    pub layout: Layout,
    pub bindings: Vec<Binding>,
}

#[derive(Debug)]
pub(crate) struct Binding {
    pub name: String,
    pub leaf: Leaf,
    pub options: Options,
}

impl Definition {
    pub fn of(item: Item) -> Self {
        let root = Entry { item, name: None, options: Options::default(), backdrop: None, descendants: 0 };
        Self {
            inner: Vec::new(),
            root,
            rules: Vec::new(),
            owned: Vec::new(),
            file: None,
            follows_text_size: false,
        }
    }

    pub fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.inner.iter().chain([&self.root])
    }

    /// Has it name another widget in place of one.
    pub fn rename(&mut self, old: WidgetId, new: WidgetId) {
        let rename = |id: &mut WidgetId| *id = if *id == old { new } else { *id };
        self.owned.iter_mut().for_each(rename);
        for entry in self.inner.iter_mut().chain([&mut self.root]) {
            entry.backdrop.iter_mut().for_each(rename);
            if let Item::Leaf(leaf) = &mut entry.item {
                rename(&mut leaf.widget);
            }
        }
    }

    /// The widgets that it names itself, and not through a group.
    pub fn widgets(&self) -> impl Iterator<Item = WidgetId> {
        let of_entry = |entry: &Entry| {
            if let Item::Leaf(leaf) = entry.item { Some(leaf.widget) } else { entry.backdrop }
        };
        let bound = self.file.iter().flat_map(|file| &file.bindings).map(|binding| binding.leaf.widget);
        self.entries().filter_map(of_entry).chain(bound)
    }

    pub fn entry(&self, index: usize) -> Option<&Entry> {
        self.inner.get(index).or((index == self.inner.len()).then_some(&self.root))
    }

    /// For each child of the entry at `index`, from the last back: where it starts, and where its own entry is.
    pub fn children_backward(&self, index: usize) -> impl Iterator<Item = (usize, usize)> {
        let first = index - self.entry(index).map_or(0, |entry| entry.descendants);
        let before =
            move |end: usize| (end > first).then(|| (end - 1 - self.inner[end - 1].descendants, end - 1));
        std::iter::successors(before(index), move |&(start, _)| before(start))
    }

    pub fn push_child(&mut self, child: Self) {
        self.insert_at(self.inner.len(), child);
    }

    /// Adds a child to the root, at `index` or last.
    pub fn insert_child(&mut self, index: usize, child: Self) {
        let children = || self.children_backward(self.inner.len());
        let later = children().count().checked_sub(index).and_then(|later| later.checked_sub(1));
        let at = later.and_then(|later| children().nth(later)).map_or(self.inner.len(), |(start, _)| start);
        self.insert_at(at, child);
    }

    fn insert_at(&mut self, at: usize, mut child: Self) {
        child.inner.push(child.root);
        if self.inner.is_empty() {
            self.inner = child.inner;
        } else {
            self.inner.splice(at..at, child.inner);
        }
        self.root.descendants = self.inner.len();
        self.rules.extend(child.rules);
        self.owned.extend(child.owned);
        self.follows_text_size |= child.follows_text_size;
    }

    pub fn retain_children(&mut self, keep: impl Fn(Item) -> bool) {
        let gone = self.children_backward(self.inner.len()).filter(|&(_, own)| !keep(self.inner[own].item));
        for (start, own) in gone.collect::<Vec<_>>() {
            self.inner.drain(start..=own);
        }
        self.root.descendants = self.inner.len();
    }
}

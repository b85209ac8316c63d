//! A view as the tree keeps it, and the edits that an app can make to it.

use orc_layout::{Options, Rule};

use super::file::LayoutFile;
use super::{Group, Item, View};
use crate::tree::Tree;
use crate::{Error, WidgetId};

#[derive(Debug)]
pub(super) struct Entry {
    pub item: Item,
    pub name: Option<String>,
    pub options: Options,
    /// How many entries just before this one lie inside it.
    pub descendants: usize,
}

/// A tree in a flat list, children before parents, so that no depth can overflow the stack.
#[derive(Debug)]
pub(crate) struct Definition {
    pub(super) inner: Vec<Entry>,
    pub(super) root: Entry,
    pub(super) rules: Vec<Rule>,
    /// The inline widgets, which go when the definition does.
    pub(super) owned: Vec<WidgetId>,
    /// Takes the place of the entries and the rules.
    pub(super) file: Option<Box<LayoutFile>>,
    pub(super) follows_text_size: bool,
}

impl Definition {
    pub(super) fn of(item: Item) -> Self {
        let root = Entry { item, name: None, options: Options::default(), descendants: 0 };
        Self {
            inner: Vec::new(),
            root,
            rules: Vec::new(),
            owned: Vec::new(),
            file: None,
            follows_text_size: false,
        }
    }

    pub(super) fn entries(&self) -> impl Iterator<Item = &Entry> {
        self.inner.iter().chain([&self.root])
    }

    pub(super) fn push_child(&mut self, child: Self) {
        self.insert_child(self.inner.len(), child);
    }

    fn insert_child(&mut self, at: usize, mut child: Self) {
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

    /// Where in `inner` each child of the root starts, and where its own entry is.
    fn children(&self) -> Vec<(usize, usize)> {
        let span = |end: usize| end.checked_sub(1).map(|last| (last - self.inner[last].descendants, last));
        let mut spans: Vec<_> =
            std::iter::successors(span(self.inner.len()), |&(start, _)| span(start)).collect();
        spans.reverse();
        spans
    }
}

impl Tree {
    /// Takes a view's inline widgets into the tree.
    pub fn adopt(&mut self, view: View) -> Definition {
        for (id, type_name, widget) in view.inline {
            self.insert(id, type_name, widget);
        }
        view.definition
    }

    fn adopt_part(&mut self, mut view: View) -> Definition {
        view.enclose();
        self.adopt(view)
    }

    pub fn discard(&mut self, definition: Definition) {
        for id in definition.owned {
            self.remove(id);
        }
    }

    /// Gives a group another view or, with `None`, removes it.
    pub fn redefine(&mut self, group: Group, view: Option<View>) {
        let old = match view.map(|view| self.adopt_part(view)) {
            Some(definition) => self.groups.insert(group, definition),
            None => self.groups.remove(&group),
        };
        old.into_iter().for_each(|old| self.discard(old));
        self.rebuild_with(group);
    }

    pub fn insert_child(&mut self, group: Group, index: usize, view: View) {
        let Some(mut definition) = self.groups.remove(&group) else { return };
        if matches!(definition.root.item, Item::Container(_)) {
            // Children that were removed neither count nor pile up.
            for (start, last) in definition.children().into_iter().rev() {
                if !self.exists(definition.inner[last].item) {
                    definition.inner.drain(start..=last);
                }
            }
            let at = definition.children().get(index).map_or(definition.inner.len(), |&(start, _)| start);
            definition.insert_child(at, self.adopt_part(view));
        } else {
            self.report(Error::Layout("only a group that is a container takes children".into()));
        }
        self.groups.insert(group, definition);
        self.rebuild_with(group);
    }

    fn exists(&self, item: Item) -> bool {
        match item {
            Item::Leaf(leaf) => self.widgets.contains_key(&leaf.widget),
            Item::Group(group) => self.groups.contains_key(&group),
            Item::Container(_) => true,
        }
    }
}

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::{Kind, Node, Options, Rule, Setting};
use crate::error::quoted;
use crate::{Error, Position};

/// A node of a [`Layout`]. An id is never used again after its node is removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct NodeId {
    pub(crate) index: u32,
    pub(crate) generation: u32,
}

/// A rule of a [`Layout`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct RuleId(u64);

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub kind: Kind,
    pub name: Option<Arc<str>>,
    pub options: Options,
    pub children: Vec<NodeId>,
    pub parent: Option<NodeId>,
    pub position: Option<Position>,
}

#[derive(Clone, Debug)]
struct Slot {
    generation: u32,
    entry: Option<Entry>,
}

/// One description of a user interface for every window size: definitions, a root and rules.
///
/// Building never fails. [`Solver::new`](crate::Solver::new) reports what is wrong with the whole.
#[derive(Clone, Debug, Default)]
pub struct Layout {
    slots: Vec<Slot>,
    vacant: Vec<u32>,
    root: Option<NodeId>,
    /// The names of the `let`s whose nodes have a name of their own, or are places.
    aliases: Vec<(Arc<str>, NodeId)>,
    rules: Vec<(RuleId, Rule)>,
    rules_added: u64,
}

impl Layout {
    /// A layout of one tree. To use definitions, start from [`Layout::default`].
    pub fn new(root: Node) -> Self {
        let mut layout = Self::default();
        layout.set_root(root);
        layout
    }

    /// Adds a node that [`place`](super::place) can show: the notation's `let`.
    pub fn define(&mut self, node: Node) -> NodeId {
        self.store(node, None)
    }

    /// Sets the root, and removes the tree that was the root before.
    pub fn set_root(&mut self, root: Node) -> NodeId {
        if let Some(old) = self.root {
            self.discard(old);
        }
        let id = self.store(root, None);
        self.slots.shrink_to_fit();
        *self.root.insert(id)
    }

    /// Adds `node` as the child at `index` of `parent`, or last if there are not so many.
    ///
    /// # Errors
    /// If `parent` is gone or is no container.
    pub fn insert(&mut self, parent: NodeId, index: usize, node: Node) -> Result<NodeId, Error> {
        self.container(parent)?;
        let id = self.store(node, Some(parent));
        self.attach(id, parent, index)?;
        Ok(id)
    }

    /// Removes a node and all in it. Rules and places that name them must go too, before the next solve.
    ///
    /// # Errors
    /// If the node is gone already.
    pub fn remove(&mut self, node: NodeId) -> Result<(), Error> {
        self.detach(node)?;
        self.discard(node);
        Ok(())
    }

    /// Makes `node` the child at `index` of `parent`, or its last. Ids stay as they are.
    ///
    /// # Errors
    /// If either node is gone, or `parent` is no container or lies in `node`.
    pub fn move_to(&mut self, node: NodeId, parent: NodeId, index: usize) -> Result<(), Error> {
        self.container(parent)?;
        if std::iter::successors(Some(parent), |&id| self.parent(id)).any(|id| id == node) {
            return Err(Error::new(format!("{} cannot move into itself", self.describe(node))));
        }
        self.detach(node)?;
        self.attach(node, parent, index)
    }

    /// Replaces the children of `parent` in `range`, unless that leaves the layout unsound. Returns the new children,
    /// and every node that went.
    pub(crate) fn splice(
        &mut self,
        parent: NodeId,
        range: Range<usize>,
        nodes: Vec<Node>,
    ) -> Result<(Vec<NodeId>, Vec<NodeId>), Error> {
        self.container(parent)?;
        let Some(old) = self.children(parent).get(range.clone()).map(<[_]>::to_vec) else {
            let (name, count) = (self.describe(parent), self.children(parent).len());
            let message = format!("the children of {name} are 0..{count}, which does not include {range:?}");
            return Err(Error::new(message).at(self.position(parent)));
        };
        let capacity = self.slots.len();
        let added: Vec<_> = nodes.into_iter().map(|node| self.store(node, Some(parent))).collect();
        // The old nodes keep their slots until the layout has passed, so that they can be put back.
        let removed = self.lift(&old);
        self.entry_mut(parent)?.children.splice(range.clone(), added.iter().copied());
        if let Err(error) = self.validate() {
            self.entry_mut(parent)?.children.splice(range.start..range.start + added.len(), old);
            removed.into_iter().for_each(|(id, entry)| self.slots[id.index as usize].entry = Some(entry));
            let taken = self.lift(&added).into_iter().rev().map(|(id, _)| id.index);
            self.vacant.extend(taken.filter(|&index| (index as usize) < capacity));
            self.slots.truncate(capacity);
            return Err(error);
        }
        let removed: Vec<_> = removed.into_iter().map(|(id, _)| id).collect();
        removed.iter().for_each(|&id| self.vacate(id));
        Ok((added, removed))
    }

    /// Sets an option, and returns the value that it replaces.
    ///
    /// # Errors
    /// If the node is gone.
    pub fn set(&mut self, node: NodeId, setting: Setting) -> Result<Option<Setting>, Error> {
        Ok(self.entry_mut(node)?.options.set(setting))
    }

    /// Takes away the option called `name` in the notation, and returns it.
    ///
    /// # Errors
    /// If the node is gone.
    pub fn unset(&mut self, node: NodeId, name: &str) -> Result<Option<Setting>, Error> {
        Ok(self.entry_mut(node)?.options.unset(name))
    }

    /// Adds a rule after the others.
    pub fn add_rule(&mut self, rule: Rule) -> RuleId {
        let id = RuleId(self.rules_added);
        self.rules_added += 1;
        self.rules.push((id, rule));
        id
    }

    /// Removes a rule and returns it, unless it is gone already.
    pub fn remove_rule(&mut self, rule: RuleId) -> Option<Rule> {
        let index = self.rules.iter().position(|(id, _)| *id == rule)?;
        Some(self.rules.remove(index).1)
    }

    /// The root node.
    pub fn root(&self) -> Option<NodeId> {
        self.root
    }

    /// Every node, definitions and places included.
    pub fn nodes(&self) -> impl Iterator<Item = NodeId> {
        self.entries().map(|(node, _)| node)
    }

    /// The rules, in order.
    pub fn rules(&self) -> impl Iterator<Item = (RuleId, &Rule)> {
        self.rules.iter().map(|(id, rule)| (*id, rule))
    }

    /// The node called `name`. This searches, so keep the id.
    pub fn find(&self, name: &str) -> Option<NodeId> {
        self.names().find(|(known, _)| *known == name).map(|(_, node)| node)
    }

    /// What a node is, or `None` if it is gone.
    pub fn kind(&self, node: NodeId) -> Option<Kind> {
        Some(self.entry(node)?.kind)
    }

    /// A node's name. A definition that has none of its own has that of its `let`.
    pub fn name(&self, node: NodeId) -> Option<&str> {
        self.entry(node)?.name.as_deref()
    }

    /// A node's options.
    pub fn options(&self, node: NodeId) -> Option<&Options> {
        Some(&self.entry(node)?.options)
    }

    /// A node's children.
    pub fn children(&self, node: NodeId) -> &[NodeId] {
        self.entry(node).map_or(&[], |entry| &entry.children)
    }

    /// The container that a node is written in. The root and definitions have none.
    pub fn parent(&self, node: NodeId) -> Option<NodeId> {
        self.entry(node)?.parent
    }

    /// Where a node is written, if the layout came from text.
    pub fn position(&self, node: NodeId) -> Option<Position> {
        self.entry(node)?.position
    }

    /// Every name with its node. After `let tools = bar: Row(...)`, one node has both names.
    pub fn names(&self) -> impl Iterator<Item = (&str, NodeId)> {
        self.entries().filter_map(|(node, entry)| Some((entry.name.as_deref()?, node))).chain(self.aliases())
    }

    pub(crate) fn aliases(&self) -> impl Iterator<Item = (&str, NodeId)> {
        self.aliases
            .iter()
            .filter(|(_, node)| self.entry(*node).is_some())
            .map(|(name, node)| (&**name, *node))
    }

    pub(crate) fn entries(&self) -> impl Iterator<Item = (NodeId, &Entry)> {
        (0..).zip(&self.slots).filter_map(|(index, slot)| {
            Some((NodeId { index, generation: slot.generation }, slot.entry.as_ref()?))
        })
    }

    /// Gives definitions the names of their `let`s, and turns the other widgets of those names into places.
    pub(crate) fn bind(&mut self, definitions: &FxHashMap<&str, NodeId>) {
        for (index, slot) in (0..).zip(&mut self.slots) {
            let Some(entry) = slot.entry.as_mut().filter(|entry| entry.kind == Kind::Widget) else {
                continue;
            };
            let definition = entry.name.as_deref().and_then(|name| definitions.get(name));
            if let Some(&definition) = definition.filter(|definition| definition.index != index) {
                (entry.kind, entry.name) = (Kind::Place(definition), None);
            }
        }
        for (&name, &definition) in definitions {
            let Ok(entry) = self.entry_mut(definition) else { continue };
            if entry.name.is_none() && !matches!(entry.kind, Kind::Place(_)) {
                entry.name = Some(name.into());
            } else if entry.name.as_deref() != Some(name) {
                self.aliases.push((name.into(), definition));
            }
        }
        self.aliases.sort_unstable_by_key(|(_, definition)| *definition);
    }

    /// One more than the greatest index of any id.
    pub(crate) fn capacity(&self) -> usize {
        self.slots.len()
    }

    /// How a message refers to a node.
    pub(crate) fn describe(&self, node: NodeId) -> String {
        match self.entry(node) {
            None => "a removed node".into(),
            Some(Entry { name: Some(name), .. }) => quoted(name),
            Some(Entry { kind: Kind::Place(definition), .. }) => {
                let alias = self.aliases().find(|(_, named)| *named == node || named == definition);
                self.name(*definition).or(alias.map(|(name, _)| name)).map_or("a place".into(), quoted)
            }
            Some(Entry { kind: Kind::Widget, .. }) => "a widget".into(),
            Some(Entry { kind, .. }) => format!("the {kind:?}"),
        }
    }

    pub(crate) fn entry(&self, node: NodeId) -> Option<&Entry> {
        self.slots.get(node.index as usize).filter(|slot| slot.generation == node.generation)?.entry.as_ref()
    }

    fn entry_mut(&mut self, node: NodeId) -> Result<&mut Entry, Error> {
        let slot = self.slots.get_mut(node.index as usize).filter(|slot| slot.generation == node.generation);
        slot.and_then(|slot| slot.entry.as_mut()).ok_or_else(|| Error::new("the node is not in this layout"))
    }

    fn container(&mut self, node: NodeId) -> Result<(), Error> {
        match self.entry_mut(node)?.kind {
            Kind::Widget | Kind::Place(_) => {
                Err(Error::new(format!("{} takes no children", self.describe(node))).at(self.position(node)))
            }
            _ => Ok(()),
        }
    }

    fn attach(&mut self, node: NodeId, parent: NodeId, index: usize) -> Result<(), Error> {
        self.entry_mut(node)?.parent = Some(parent);
        let siblings = &mut self.entry_mut(parent)?.children;
        siblings.insert(index.min(siblings.len()), node);
        Ok(())
    }

    fn detach(&mut self, node: NodeId) -> Result<(), Error> {
        if let Some(parent) = self.entry_mut(node)?.parent.take() {
            self.entry_mut(parent)?.children.retain(|&child| child != node);
        }
        self.root.take_if(|root| *root == node);
        Ok(())
    }

    fn store(&mut self, mut node: Node, parent: Option<NodeId>) -> NodeId {
        let index = self.vacant.pop().unwrap_or_else(|| {
            self.slots.push(Slot { generation: 0, entry: None });
            self.slots.len() as u32 - 1
        });
        let id = NodeId { index, generation: self.slots[index as usize].generation };
        let children = std::mem::take(&mut node.children);
        let mut ids = Vec::with_capacity(children.len());
        if !children.is_empty() {
            crate::deeper(|| ids.extend(children.into_iter().map(|child| self.store(child, Some(id)))));
        }
        self.slots[index as usize].entry = Some(Entry {
            kind: node.kind,
            name: node.name.take(),
            options: std::mem::take(&mut node.options).trimmed(),
            children: ids,
            parent,
            position: node.position,
        });
        id
    }

    fn discard(&mut self, node: NodeId) {
        let mut pending = vec![node];
        while let Some(id) = pending.pop() {
            pending.extend(
                self.slots[id.index as usize].entry.take().into_iter().flat_map(|entry| entry.children),
            );
            self.vacate(id);
        }
    }

    /// Takes `nodes` and all in them out of their slots, in document order.
    fn lift(&mut self, nodes: &[NodeId]) -> Vec<(NodeId, Entry)> {
        let (mut pending, mut lifted): (Vec<_>, _) = (nodes.iter().rev().copied().collect(), Vec::new());
        while let Some(id) = pending.pop() {
            if let Some(entry) = self.slots[id.index as usize].entry.take() {
                pending.extend(entry.children.iter().rev());
                lifted.push((id, entry));
            }
        }
        lifted
    }

    fn vacate(&mut self, node: NodeId) {
        self.slots[node.index as usize].generation = node.generation.wrapping_add(1);
        self.vacant.push(node.index);
    }
}

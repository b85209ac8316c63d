//! A layout written in the notation, and compared with another.

use std::borrow::Cow;
use std::fmt;

use rustc_hash::{FxHashMap, FxHashSet};

use super::lexer::is_word;
use super::{is_reserved, names_container};
use crate::model::Entry;
use crate::{Expression, Kind, Layout, NodeId, Rule, Setting, Target};

/// A layout with a name that the notation can read for every node that needs one.
struct Named<'a> {
    layout: &'a Layout,
    names: FxHashMap<NodeId, Cow<'a, str>>,
    /// The names of the `let`s whose nodes have another name, or are places.
    aliases: FxHashMap<NodeId, &'a str>,
    nodes: FxHashMap<&'a str, NodeId>,
    definitions: Vec<NodeId>,
}

impl<'a> Named<'a> {
    fn new(layout: &'a Layout) -> Self {
        let is_definition = |&node: &NodeId| layout.parent(node).is_none() && layout.root() != Some(node);
        let mut named = Self {
            layout,
            names: FxHashMap::default(),
            aliases: layout.aliases().map(|(name, node)| (node, name)).collect(),
            nodes: layout.names().collect(),
            definitions: layout.nodes().filter(is_definition).collect(),
        };
        let targets = layout.rules().flat_map(|(_, rule)| rule.targets());
        let targets: FxHashSet<_> = targets.filter_map(|target| named.node_of(target)).collect();
        // In document order, so that the names do not depend on the order in which the nodes were added.
        let mut pending: Vec<_> = named.definitions.iter().rev().copied().chain(layout.root()).collect();
        let (mut seen, mut count) = (FxHashSet::default(), 0);
        while let Some(node) = pending.pop() {
            let Some(entry) = layout.entry(node).filter(|_| seen.insert(node)) else { continue };
            pending.extend(entry.children.iter().rev());
            if let Kind::Place(definition) = entry.kind {
                pending.push(definition);
            }
            let is_let = is_definition(&node) && !named.aliases.contains_key(&node);
            let lower_case = is_let || entry.kind == Kind::Widget;
            let readable =
                |name: &&str| is_word(name) && !is_reserved(name) && !(lower_case && names_container(name));
            if let Some(name) = entry.name.as_deref().filter(readable) {
                named.names.insert(node, name.into());
            } else if lower_case || entry.name.is_some() || targets.contains(&node) {
                let mut candidates = std::iter::repeat_with(|| {
                    count += 1;
                    format!("node{count}")
                });
                let free = candidates.find(|name| !named.nodes.contains_key(name.as_str()));
                named.names.extend(free.map(|name| (node, name.into())));
            }
        }
        named
    }

    fn node_of(&self, target: &Target) -> Option<NodeId> {
        match target {
            Target::Window => None,
            Target::Name(name) => self.nodes.get(&**name).copied(),
            Target::Node(node) => Some(*node),
        }
    }

    fn name(&self, node: NodeId) -> Option<&str> {
        self.names.get(&node).map(|name| &**name)
    }

    fn let_name(&self, definition: NodeId) -> &str {
        self.aliases.get(&definition).copied().or(self.name(definition)).unwrap_or("removed")
    }

    /// What the node that is given as `name` is called in print.
    fn renamed<'s>(&'s self, name: &'s str) -> &'s str {
        self.nodes.get(name).and_then(|&node| self.name(node)).unwrap_or(name)
    }

    fn target_name<'s>(&'s self, target: &'s Target) -> &'s str {
        match target {
            Target::Window => "window",
            Target::Name(name) => self.renamed(name),
            Target::Node(node) => self.name(*node).unwrap_or("removed"),
        }
    }

    fn settings(&self, entry: &Entry) -> Vec<Setting> {
        let renamed = |setting: &Setting| match setting {
            Setting::Next(name) => Setting::Next(self.renamed(name).into()),
            other => other.clone(),
        };
        entry.options.iter().map(renamed).collect()
    }

    fn write_node(&self, f: &mut fmt::Formatter<'_>, node: NodeId, depth: usize) -> fmt::Result {
        let Some(entry) = self.layout.entry(node) else { return Ok(()) };
        let named_by_let =
            entry.parent.is_none() && self.layout.root() != Some(node) && !self.aliases.contains_key(&node);
        let settings: Vec<_> = self.settings(entry).iter().map(Setting::to_string).collect();
        let settings = settings.join(", ");
        match (entry.kind, self.name(node)) {
            (Kind::Widget, name) => f.write_str(name.unwrap_or_default())?,
            (Kind::Place(definition), _) => f.write_str(self.let_name(definition))?,
            (kind, Some(name)) if !named_by_let => write!(f, "{name}: {kind:?}")?,
            (kind, _) => write!(f, "{kind:?}")?,
        }
        if entry.children.is_empty() {
            let bare = settings.is_empty() && matches!(entry.kind, Kind::Widget | Kind::Place(_));
            return if bare { Ok(()) } else { write!(f, "({settings})") };
        }
        writeln!(f, "({settings}{}", if settings.is_empty() { "" } else { "," })?;
        // The indent stops growing, or a deep layout would print past the limit on a file's size.
        let indent = |depth: usize| "  ".repeat(depth.min(16));
        for &child in &entry.children {
            f.write_str(&indent(depth + 1))?;
            crate::deeper(|| self.write_node(f, child, depth + 1))?;
            f.write_str(",\n")?;
        }
        write!(f, "{})", indent(depth))
    }

    fn same_tree(&self, node: NodeId, other: &Self, twin: NodeId) -> bool {
        let mut pending = vec![(node, twin)];
        while let Some((node, twin)) = pending.pop() {
            let (Some(a), Some(b)) = (self.layout.entry(node), other.layout.entry(twin)) else {
                return false;
            };
            let same_kind = match (a.kind, b.kind) {
                (Kind::Place(a), Kind::Place(b)) => self.let_name(a) == other.let_name(b),
                (a, b) => a == b && self.name(node) == other.name(twin),
            };
            let (ours, theirs) = (self.settings(a), other.settings(b));
            let same_options =
                ours.len() == theirs.len() && ours.iter().all(|setting| theirs.contains(setting));
            if !same_kind || !same_options || a.children.len() != b.children.len() {
                return false;
            }
            pending.extend(a.children.iter().copied().zip(b.children.iter().copied()));
        }
        true
    }

    fn same_rule(&self, rule: &Rule, other: &Self, twin: &Rule) -> bool {
        let same_sum = |a: &Expression, b: &Expression| {
            a.constant == b.constant
                && pairwise(&a.terms, &b.terms, |a, b| {
                    (a.0, self.target_name(&a.1), a.2) == (b.0, other.target_name(&b.1), b.2)
                })
        };
        rule.weight == twin.weight
            && pairwise(&rule.branches, &twin.branches, |a, b| {
                a.cost == b.cost
                    && pairwise(&a.relations, &b.relations, |a, b| {
                        a.comparison == b.comparison
                            && same_sum(&a.left, &b.left)
                            && same_sum(&a.right, &b.right)
                    })
            })
    }
}

fn pairwise<T>(a: &[T], b: &[T], same: impl Fn(&T, &T) -> bool) -> bool {
    a.len() == b.len() && a.iter().zip(b).all(|(a, b)| same(a, b))
}

/// The layout in the notation, which parses back to an equal layout. A node that needs a name there and has
/// none that the notation can read is called `node1`, `node2` and so on.
impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let named = Named::new(self);
        for &definition in &named.definitions {
            write!(f, "let {} = ", named.let_name(definition))?;
            named.write_node(f, definition, 0)?;
            writeln!(f)?;
        }
        if let Some(root) = self.root() {
            named.write_node(f, root, 0)?;
            writeln!(f)?;
        }
        self.rules()
            .try_for_each(|(_, rule)| writeln!(f, "{}", rule.written(|target| named.target_name(target))))
    }
}

/// Layouts are equal when they have the same nodes, options, rules and printed names. Ids, positions and the
/// order of options and definitions do not count.
impl PartialEq for Layout {
    fn eq(&self, other: &Self) -> bool {
        let [ours, theirs] = [self, other].map(Named::new);
        let [our_lets, their_lets] = [&ours, &theirs].map(|named| {
            let mut lets: Vec<_> =
                named.definitions.iter().map(|&node| (named.let_name(node), node)).collect();
            lets.sort_unstable();
            lets
        });
        let [our_rules, their_rules] = [self, other].map(|layout| layout.rules().collect::<Vec<_>>());
        pairwise(self.root().as_slice(), other.root().as_slice(), |&a, &b| ours.same_tree(a, &theirs, b))
            && pairwise(&our_lets, &their_lets, |a, b| a.0 == b.0 && ours.same_tree(a.1, &theirs, b.1))
            && pairwise(&our_rules, &their_rules, |a, b| ours.same_rule(a.1, &theirs, b.1))
    }
}

//! Turns a layout into a tree.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::props::definitions;
use super::{Globals, Item, ItemId, LinearRule, Measures, NONE, Props, Surroundings, Tree};
use crate::{Kind, Layout, NodeId, Setting};

struct Expansion<'a> {
    layout: &'a Layout,
    measures: &'a Measures,
    /// For each of connected flows, the children of them all.
    sequences: FxHashMap<NodeId, Arc<[NodeId]>>,
    /// For each definition, its places and the items that they became.
    places: FxHashMap<NodeId, Vec<(NodeId, ItemId)>>,
    tree: Tree,
}

impl Tree {
    /// `layout` must be valid.
    pub fn new(layout: &Layout, measures: &Measures) -> Self {
        let links: Vec<_> =
            layout.nodes().filter_map(|node| Some((node, next_name(layout, node)?))).collect();
        let named = !links.is_empty() || layout.rules().next().is_some();
        let names: FxHashMap<_, _> = if named { layout.names().collect() } else { FxHashMap::default() };
        let find = |name: &str| names.get(name).and_then(|&node| definitions(layout, node).pop());
        let chains = chains(links.into_iter().filter_map(|(flow, name)| Some((flow, find(name)?))).collect());

        let mut expansion = Expansion {
            layout,
            measures,
            sequences: FxHashMap::default(),
            places: FxHashMap::default(),
            tree: Self::default(),
        };
        for chain in &chains {
            let sequence: Arc<[_]> = chain.iter().flat_map(|&flow| layout.children(flow)).copied().collect();
            expansion.sequences.extend(chain.iter().map(|&flow| (flow, Arc::clone(&sequence))));
        }
        // With a little to spare, the first splices do not have to move them all.
        expansion.tree.items.reserve(layout.capacity() + layout.capacity() / 128);
        expansion.tree.first_item = vec![NONE; layout.capacity()];
        if let Some(root) = layout.root() {
            expansion.add(root, NONE);
        }

        let Expansion { mut tree, places, .. } = expansion;
        tree.items.shrink_to(tree.len() + tree.len() / 128);
        tree.facts = vec![None; tree.len()];
        tree.revisions = vec![Default::default(); tree.len()];
        tree.take_rules(layout, find);
        let shared =
            places.into_values().filter(|places| places.iter().any(|(place, _)| *place != places[0].0));
        tree.globals = Globals::new(
            &tree,
            layout,
            shared.map(|places| places.into_iter().map(|(_, item)| item).collect()),
            &chains,
        );
        tree
    }

    /// Appends the items of `nodes` as children of `parent`, and returns them. Neither places nor connected flows are
    /// linked up.
    pub(super) fn append(
        &mut self,
        (layout, measures): (&Layout, &Measures),
        parent: ItemId,
        nodes: &[NodeId],
    ) -> Vec<ItemId> {
        let (sequences, places) = Default::default();
        let mut expansion = Expansion { layout, measures, sequences, places, tree: std::mem::take(self) };
        let items = nodes.iter().map(|&node| expansion.add(node, parent)).collect();
        *self = expansion.tree;
        items
    }

    /// Reads the rules, and marks the items that they name.
    pub(super) fn take_rules(&mut self, layout: &Layout, find: impl Fn(&str) -> Option<NodeId>) {
        self.rules = layout.rules().filter_map(|(id, rule)| LinearRule::new(id, rule, &find)).collect();
        self.own_rules = self.find_own_rules();
        let edges = self.rules.iter().flat_map(LinearRule::edges);
        let ruled: Vec<_> =
            edges.flat_map(|(node, axis)| self.items_of(node).map(move |item| (item, axis))).collect();
        for (item, axis) in ruled {
            self.items[item as usize].ruled[axis] = true;
        }
    }
}

pub(super) fn next_name(layout: &Layout, node: NodeId) -> Option<&str> {
    let options = layout.entry(node).filter(|entry| entry.kind.is_flow())?.options.iter();
    options.filter_map(|setting| if let Setting::Next(name) = setting { Some(&**name) } else { None }).next()
}

/// Strings links from a flow to the next into whole chains.
fn chains(links: Vec<(NodeId, NodeId)>) -> Vec<Vec<NodeId>> {
    let next: FxHashMap<_, _> = links.iter().copied().collect();
    let previous: FxHashMap<_, _> = links.iter().map(|&(flow, next)| (next, flow)).collect();
    let heads = links.iter().map(|link| link.0).filter(|flow| !previous.contains_key(flow));
    heads.map(|head| std::iter::successors(Some(head), |flow| next.get(flow).copied()).collect()).collect()
}

impl Expansion<'_> {
    fn add(&mut self, written: NodeId, parent: ItemId) -> ItemId {
        let id = self.tree.len() as ItemId;
        let nodes = definitions(self.layout, written);
        for pair in nodes.windows(2) {
            self.places.entry(pair[1]).or_default().push((pair[0], id));
        }
        let node = nodes[nodes.len() - 1];
        let kind = self.layout.kind(node).unwrap_or(Kind::Widget);
        let sequence = if kind.is_flow() { self.sequences.get(&node).cloned() } else { None };
        let around = Surroundings { equal: self.tree.equal_axis(parent), ..Surroundings::default() };
        let props = Props::resolve(self.layout, self.measures, written, around);
        self.tree.relative.extend((0..2).any(|axis| props.extras().has_percentage(axis)).then_some(id));
        self.tree.items.push(Item {
            node,
            written,
            kind,
            parent,
            children: Box::default(),
            twin: std::mem::replace(&mut self.tree.first_item[node.index as usize], id),
            container: if kind == Kind::Widget { NONE } else { self.tree.containers() as u32 },
            props,
            ruled: [false; 2],
            chained: sequence.is_some(),
            gate: Default::default(),
        });
        if kind != Kind::Widget {
            self.tree.members.push(None);
            let children = sequence.as_deref().unwrap_or(self.layout.children(node));
            self.tree.items[id as usize].children =
                crate::deeper(|| children.iter().map(|&child| self.add(child, id)).collect());
        }
        id
    }
}

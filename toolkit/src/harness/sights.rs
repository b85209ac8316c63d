//! Joins all the layouts on screen into one sight, whose nodes have the same keys at every size.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use orc_layout::drag::Sight;
use orc_layout::{Kind, NodeId, Solver};
use rustc_hash::FxHashMap;

use crate::base::{Form, Leaf, PaneId};
use crate::frame::access;
use crate::tree::{Holder, LayerKind, Pane, Tree};
use crate::widgets::{Embed, List};
use crate::{Role, WidgetId};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) enum Key {
    Widget(Leaf),
    /// A node of the pane with this address.
    Node(u64, NodeId),
    /// The row of a list, by its pane's address.
    Row(u64),
}

/// How a pane's nodes get their keys.
#[derive(Clone, Copy, Default)]
struct Scope {
    /// A hash of the way to it from the window.
    address: u64,
    /// Popups and the rows of lists are judged apart from the window.
    scene: Option<Key>,
}

impl Scope {
    fn key(self, pane: &Pane, node: NodeId) -> Key {
        // A row gets new widgets whenever it comes into view.
        let leaf = pane.built.leaves.get(&node).filter(|_| !matches!(self.scene, Some(Key::Row(_))));
        leaf.map_or(Key::Node(self.address, node), |&leaf| Key::Widget(leaf))
    }
}

/// Looks at an app, and learns what its nodes are called while they are on screen.
#[derive(Default)]
pub(super) struct Spectator {
    names: FxHashMap<Key, String>,
}

impl Spectator {
    pub fn name(&self, key: &Key) -> String {
        self.names.get(key).cloned().unwrap_or_else(|| "a container".into())
    }

    pub fn look(&mut self, tree: &mut Tree) -> Sight<Key> {
        let mut sight = Sight::default();
        self.add_app(tree, Scope::default(), None, &mut sight);
        sight
    }

    /// `embed` is the widget that shows the app, if another app has it.
    fn add_app(&mut self, tree: &mut Tree, outer: Scope, embed: Option<Key>, sight: &mut Sight<Key>) {
        let mut scopes: FxHashMap<PaneId, Scope> = FxHashMap::default();
        let mut nameless = Vec::new();
        // A widget is placed before those that it holds.
        for id in tree.screen.order().to_vec() {
            let is_embed = tree.contents.widgets.get::<Embed>(id).is_some();
            let Some(spot) = tree.screen.spot(id).filter(|spot| is_embed || !spot.shown.is_empty()) else {
                continue;
            };
            let leaf = Leaf { widget: id, form: spot.form };
            let within = spot.holder.and_then(|Holder { pane, .. }| {
                let (scope, pane) = (*scopes.get(&pane)?, tree.contents.panes.get(pane)?);
                Some((scope, Some(scope.key(pane, *pane.built.nodes.get(&leaf)?))))
            });
            let (around, holder) = within.unwrap_or(match tree.popups.layers.get(spot.layer) {
                Some(layer) if layer.kind == LayerKind::Window => (outer, embed),
                _ => (Scope { scene: Some(Key::Widget(leaf)), ..outer }, Some(Key::Widget(leaf))),
            });
            for (index, shown) in tree.screen.shows(id).enumerate() {
                let Some((pane, solver)) = solved(tree, shown.pane) else { continue };
                let row = tree
                    .contents
                    .widgets
                    .get::<List>(id)
                    .and_then(|list| list.live_rows().find(|(_, content)| content.id() == shown.pane))
                    .map(|(index, _)| index);
                let address =
                    BuildHasherDefault::<DefaultHasher>::new().hash_one((holder, row.unwrap_or(index)));
                let scope = Scope { address, scene: row.map(|_| Key::Row(address)).or(around.scene) };
                sight.add(solver, scope.scene, holder, |node| scope.key(pane, node));
                scopes.insert(shown.pane, scope);
                let keyed =
                    solver.solution().shown().iter().map(|&node| (scope.key(pane, node), shown.pane, node));
                nameless.extend(keyed.filter(|(key, ..)| !self.names.contains_key(key)));
            }
            if let Some(embed) = tree.contents.widgets.get_mut::<Embed>(id) {
                self.add_app(embed.runtime_mut().tree_mut(), around, holder, sight);
            }
        }
        for (key, pane, node) in nameless {
            self.names.insert(key, node_name(tree, pane, node).unwrap_or_else(|| "a container".into()));
        }
    }
}

fn solved(tree: &Tree, pane: PaneId) -> Option<(&Pane, &Solver)> {
    let pane = tree.contents.panes.get(pane)?;
    Some((pane, pane.built.solver.as_ref()?))
}

/// A container is known by the first widget that it shows.
fn node_name(tree: &mut Tree, pane: PaneId, node: NodeId) -> Option<String> {
    let (pane, solver) = solved(tree, pane)?;
    let mut onward = solver.solution().shown().iter().skip_while(|&&shown| shown != node);
    let (kind, leaf) = (solver.layout().kind(node)?, *onward.find_map(|node| pane.built.leaves.get(node))?);
    let widget = widget_name(tree, leaf.widget)?;
    let widget = if leaf.form == Form::Compact { format!("compact {widget}") } else { widget };
    Some(if kind == Kind::Widget { widget } else { format!("the {kind:?} around {widget}") })
}

/// As a test would find it, such as `Button "Save"`, or else by its type.
fn widget_name(tree: &mut Tree, id: WidgetId) -> Option<String> {
    let (node, slot) = (access::node_of(tree, id), tree.contents.widgets.slot(id)?);
    let labelled = node.as_ref().and_then(|node| {
        let own = node.label().or(node.value().filter(|_| node.role() == Role::Label));
        Some(format!("{:?} {:?}", node.role(), slot.label.as_deref().or(own)?))
    });
    labelled.or_else(|| Some(format!("a {}", slot.type_name.split('<').next()?.rsplit("::").next()?)))
}

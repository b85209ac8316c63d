//! The accessibility tree as a flat list, for tests to search.

use accesskit::{Node, NodeId, Role, Toggled, TreeUpdate};
use rustc_hash::FxHashMap;

use crate::{Affine, Rect};

/// A node of the accessibility tree, as it was when it was found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Element {
    /// What it is.
    pub role: Role,
    /// Its name. That of a label is its text.
    pub label: String,
    /// Its text or other value, if it has one.
    pub value: String,
    /// Where it is in the window, in logical pixels.
    pub rect: Rect,
    /// The part of `rect` that is not scrolled out of view.
    pub visible: Rect,
    /// Whether it has the keyboard focus.
    pub focused: bool,
    /// Whether it takes input.
    pub enabled: bool,
    /// Whether it is checked, switched on or selected.
    pub on: bool,
    /// Its id in the tree.
    pub id: NodeId,
    /// All that AccessKit is told of it.
    pub node: Node,
}

/// The nodes that a screen reader would name, in its order.
pub(super) fn flatten(tree: TreeUpdate, window: Rect) -> Vec<Element> {
    let Some((_, root)) = tree.nodes.first() else { return Vec::new() };
    let mut pending: Vec<_> =
        root.children().iter().rev().map(|&id| (id, Affine::IDENTITY, window)).collect();
    let mut nodes: FxHashMap<NodeId, Node> = tree.nodes.into_iter().collect();
    let mut elements = Vec::new();
    while let Some((id, outer, clip)) = pending.pop() {
        let Some(node) = nodes.remove(&id) else { continue };
        let transform = outer * node.transform().map_or(Affine::IDENTITY, |own| Affine::new(own.as_coeffs()));
        let bounds = node.bounds().map_or(Rect::ZERO, |rect| Rect::new(rect.x0, rect.y0, rect.x1, rect.y1));
        let rect = transform.transform_rect_bbox(bounds);
        let visible = rect.intersect(clip);
        let inner_clip = if node.clips_children() { visible } else { clip };
        pending.extend(node.children().iter().rev().map(|&child| (child, transform, inner_clip)));
        if !matches!(node.role(), Role::GenericContainer | Role::TextRun) {
            let value = node.value().unwrap_or_default();
            elements.push(Element {
                role: node.role(),
                label: node.label().unwrap_or(if node.role() == Role::Label { value } else { "" }).to_owned(),
                value: value.to_owned(),
                rect,
                visible,
                focused: id == tree.focus,
                enabled: !node.is_disabled(),
                on: node.toggled() == Some(Toggled::True) || node.is_selected() == Some(true),
                id,
                node,
            });
        }
    }
    elements
}

//! How the shown nodes of the last answer lie in each other, which places and connected flows can change.

use super::Solver;
use crate::NodeId;
use crate::tree::{ItemId, NONE, Tree};

impl Solver {
    /// The container that shows a node in the last answer. `None` for the root, a hidden node, or after an edit.
    pub fn shown_in(&self, node: NodeId) -> Option<NodeId> {
        let (tree, item) = self.item_showing(node)?;
        Some(tree[item].parent).filter(|&parent| parent != NONE).map(|parent| tree[parent].node)
    }

    /// The place that shows a definition in the last answer. Any other shown node is its own place.
    pub fn shown_at(&self, node: NodeId) -> Option<NodeId> {
        self.item_showing(node).map(|(tree, item)| tree[item].written)
    }

    fn item_showing(&self, node: NodeId) -> Option<(&Tree, ItemId)> {
        let (tree, solution) = (&self.state.known.as_ref()?.tree, self.solution());
        tree.items_of(node).find(|&item| solution.shows(node, item)).map(|item| (tree, item))
    }
}

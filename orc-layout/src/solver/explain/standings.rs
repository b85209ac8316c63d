//! How the nodes of an answer stand: in what, at which place, and whether turned.

use rustc_hash::FxHashSet;

use crate::qp::Answer;
use crate::tree::{ItemId, Tree};
use crate::{Kind, NodeId, Solver};

/// How a shown node stands in the last answer.
pub(crate) struct Standing {
    pub node: NodeId,
    pub kind: Kind,
    /// The container that has it there.
    pub parent: Option<NodeId>,
    /// The place that shows it, if it is a definition.
    pub place: Option<NodeId>,
    pub overflow: bool,
    pub turned: bool,
}

impl Solver {
    /// The shown nodes of the last answer, parents first.
    pub(crate) fn standings(&self) -> Vec<Standing> {
        let (Some(known), Some((_, answer))) = (&self.state.known, &self.state.last) else {
            return Vec::new();
        };
        let (tree, solution) = (&known.tree, self.solution());
        let turned = turned_pivots(tree, answer);
        let standing = |&node: &NodeId| {
            let id = solution.placements[node.index as usize].item;
            let item = &tree[id];
            Standing {
                node,
                kind: item.kind,
                parent: tree.path(id).nth(1).map(|parent| tree[parent].node),
                place: Some(item.written).filter(|&written| written != node),
                overflow: item.props.overflow,
                turned: turned.contains(&id),
            }
        };
        solution.shown().iter().map(standing).collect()
    }
}

pub(super) fn turned_pivots(tree: &Tree, answer: &Answer) -> FxHashSet<ItemId> {
    let turns = answer.arrangement.picks.iter().filter(|pick| tree[pick.item].kind == Kind::Pivot);
    turns.filter(|pick| pick.value == 1).map(|pick| pick.item).collect()
}

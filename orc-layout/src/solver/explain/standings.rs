//! How the nodes of an answer stand: in what, at which place, and whether turned.

use rustc_hash::FxHashSet;

use crate::qp::Answer;
use crate::tree::{ItemId, Tree};
use crate::{Kind, NodeId, Solution, Solver};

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
    /// The shown nodes of the last answer, parents first. Separators follow from the others and from the line
    /// breaks, and are left out.
    pub(crate) fn standings(&self) -> Vec<Standing> {
        let (Some(known), Some((_, answer))) = (&self.state.known, &self.state.last) else {
            return Vec::new();
        };
        let (tree, solution) = (&known.tree, self.solution());
        let turned = turned_pivots(tree, answer, solution);
        let standing = |&node: &NodeId| {
            let id = solution.placements[node.index as usize].item;
            let item = &tree[id];
            (!item.props.extras().separator).then(|| Standing {
                node,
                kind: item.kind,
                parent: tree.path(id).nth(1).map(|parent| tree[parent].node),
                place: Some(item.written).filter(|&written| written != node),
                overflow: item.props.overflow,
                turned: turned.contains(&id),
            })
        };
        solution.shown().iter().filter_map(standing).collect()
    }
}

/// `solution` is the drawing of `answer`.
pub(super) fn turned_pivots(tree: &Tree, answer: &Answer, solution: &Solution) -> FxHashSet<ItemId> {
    let turns = answer.arrangement.picks.iter().filter(|pick| tree[pick.item].kind == Kind::Pivot);
    let shown = solution.order.iter().map(|node| solution.placements[node.index as usize].item);
    let staged =
        shown.filter(|&item| tree[item].props.inside().turn_stage.is_some_and(|from| from <= solution.stage));
    turns.filter(|pick| pick.value == 1).map(|pick| pick.item).chain(staged).collect()
}

/// The price of hiding `item`, if its parent can hide it at this stage.
pub(super) fn hiding_price(tree: &Tree, item: ItemId, stage: u32) -> Option<f64> {
    let props = &tree[item].props;
    props.optional.or(props.extras().hide_stage.filter(|hide| hide.0 <= stage).map(|hide| hide.1))
}

/// The items that are shown, and those that their parents hide or that have hidden all they hold. In document order.
pub(super) fn reached(tree: &Tree, solution: &Solution) -> Vec<ItemId> {
    let (mut reached, mut pending) = (Vec::new(), vec![Tree::ROOT]);
    while let Some(item) = pending.pop() {
        let is_shown = solution.shows(tree[item].node, item);
        let is_elsewhere = !is_shown && solution.rect(tree[item].node).is_some();
        let is_alternative = tree.path(item).nth(1).is_some_and(|parent| tree[parent].kind == Kind::Either);
        if is_elsewhere || (is_alternative && !is_shown) {
            continue;
        }
        reached.push(item);
        if is_shown || !(tree[item].props.overflow || hiding_price(tree, item, solution.stage).is_some()) {
            pending.extend(tree[item].children.iter().rev());
        }
    }
    reached
}

//! What the stage decides. The search makes no choice of it, so it has no runner-up.

use rustc_hash::FxHashSet;

use super::standings::reached;
use crate::strategy::Search;
use crate::tree::{ChoiceKind, ItemId, Tree};
use crate::{Decision, Kind, Solution};

/// The stage at which the `shown` one of `rivals` has taken over, or else the next at which it gives way.
fn takeover(tree: &Tree, shown: ItemId, rivals: impl Iterator<Item = ItemId>, stage: u32) -> Option<u32> {
    let staged = |item: ItemId| Some(tree[item].props.extras().show_stage).filter(|&stage| stage > 0);
    staged(shown).or_else(|| rivals.filter_map(staged).filter(|&later| later > stage).min())
}

impl Search<'_> {
    /// What the stage of `solution` decides beside the choices `made`, in document order. Each comes with the stage
    /// at which it changes.
    pub(in crate::solver) fn staged_decisions<'a>(
        &self,
        solution: &Solution,
        made: impl Iterator<Item = &'a Decision>,
    ) -> Vec<(Decision, u32)> {
        let tree = &*self.context.builder.tree;
        if tree.globals.stages.all.is_empty() {
            return Vec::new();
        }
        let mut decided: FxHashSet<_> = made.map(|decision| (decision.kind, decision.node)).collect();
        let (mut decisions, mut hideable) = (Vec::new(), FxHashSet::default());
        for id in reached(tree, solution) {
            let (item, is_shown) = (&tree[id], solution.shows(tree[id].node, id));
            let mut add = |kind, chosen: String, taken, from| {
                decisions.push((self.decision(id, kind, chosen, taken), from))
            };
            if let Some((from, _)) = item.props.extras().hide_stage
                && (is_shown || from <= solution.stage)
                && hideable.insert(item.node)
            {
                add(ChoiceKind::Hidden, if is_shown { "is shown" } else { "is hidden" }.into(), None, from);
            }
            if !is_shown {
                continue;
            }
            if let Some(from) = item.props.inside().turn_stage {
                add(
                    ChoiceKind::Turn,
                    if from <= solution.stage { "is turned" } else { "is as written" }.into(),
                    None,
                    from,
                );
            }
            let mut children = item.children.iter().copied();
            if item.kind == Kind::Either
                && let Some(child) = children.find(|&child| solution.shows(tree[child].node, child))
                && let Some(from) = takeover(tree, child, item.children.iter().copied(), solution.stage)
                && decided.insert((ChoiceKind::Alternative, Some(item.node)))
            {
                add(ChoiceKind::Alternative, self.shows(child), Some(child), from);
            }
            // The stage of a place that is an alternative is told with its Either.
            if tree.path(id).nth(1).is_some_and(|parent| tree[parent].kind != Kind::Either)
                && item.written != item.node
                && let Some(from) = takeover(tree, id, tree.items_of(item.node), solution.stage)
                && decided.insert((ChoiceKind::Place, Some(item.node)))
            {
                let (earlier, all) =
                    (tree.items_of(item.node).filter(|&it| it < id), tree.items_of(item.node));
                add(
                    ChoiceKind::Place,
                    format!("is at place {} of {}", earlier.count() + 1, all.count()),
                    Some(id),
                    from,
                );
            }
        }
        decisions
    }
}

//! The paper's baseline without a flow method: branch and bound on every choice, down to each line's count.

use super::{Partial, Search, Strategy};

/// Depth first, the option with the least bound first. It is exact if the budget lasts.
pub(super) struct PureBb;

impl Strategy for PureBb {
    fn search(&mut self, search: &mut Search<'_>) {
        let start = search.start();
        descend(search, &start);
        search.prove();
    }
}

fn promising(search: &Search<'_>, partial: &Partial) -> bool {
    partial.bound().is_finite() && partial.bound() <= search.context.limit(&partial.arrangement)
}

fn descend(search: &mut Search<'_>, partial: &Partial) {
    let Some(choice) = partial.choice() else {
        search.context.offer(&partial.arrangement, search.context.limit(&partial.arrangement));
        return;
    };
    // A bound joins the curves of the whole tree anew, which `choose` does not charge for.
    let walk = 4 * search.context.builder.tree.len() as u64;
    let mut children = Vec::new();
    for option in 0..choice.options {
        if !search.spend(walk) {
            return;
        }
        children.extend(search.choose(partial, option).filter(|child| promising(search, child)));
    }
    children.sort_by(|a, b| a.bound().total_cmp(&b.bound()));
    for child in children {
        if promising(search, &child) && search.spend(0) {
            crate::deeper(|| descend(search, &child));
        }
    }
}

//! Turns decisions that were made in any order into the picks of an arrangement.

use crate::Kind;
use crate::geometry::{Arrangement, Bands, Breaking, line_picks};
use crate::tree::{ItemId, Members, Pick, Presence, Tree};

/// How a flow's shown children are broken into lines.
#[derive(Clone, Debug, Default)]
pub(super) struct Lines {
    /// Where the lines of each band end. Only a FlowAround has more than the first.
    pub ends: [Vec<usize>; 3],
    /// For each line of the middle band, how many children lie right of the fixed one.
    pub right: Vec<usize>,
}

/// Every local choice of an arrangement.
pub(super) trait Plan {
    /// The pick of an Either or a Pivot, or the shape of a widget that wraps.
    fn value(&self, item: ItemId) -> u32;

    fn hidden(&self, item: ItemId, members: &Members) -> u32;

    fn lines(&self, item: ItemId, shown: &[ItemId]) -> Lines;

    fn arrangement(&self, tree: &mut Tree, globals: Vec<u32>) -> Arrangement {
        tree.apply(&globals);
        let (mut picks, mut pending) = (Vec::new(), vec![Tree::ROOT]);
        while let Some(item) = pending.pop() {
            let (facts, kind) = (tree.facts(item), tree[item].kind);
            if !facts.dynamic || facts.presence == Presence::Never {
                continue;
            }
            if kind == Kind::Widget {
                picks.push(Pick { item, value: self.value(item) });
                continue;
            }
            let members = tree.members(item);
            if matches!(kind, Kind::Either | Kind::Pivot) {
                let (alternatives, value) = (tree.alternatives(item, &members), self.value(item));
                let taken =
                    alternatives.iter().find(|taken| taken.value == value).unwrap_or(&alternatives[0]);
                picks.extend((alternatives.len() > 1).then_some(Pick { item, value: taken.value }));
                pending.push(taken.child);
                continue;
            }
            let mut hidden = members.hidden.start;
            if members.hidden.len() > 1 {
                hidden = self.hidden(item, &members);
                picks.push(Pick { item, value: hidden });
            }
            let shown = members.shown(hidden);
            pending.extend(shown.iter().rev());
            if kind == Kind::FlowAround {
                let Lines { ends, right } = self.lines(item, &shown);
                Bands::picks(item, shown.len(), ends.each_ref().map(Vec::as_slice), &right, &mut picks);
                pending.push(tree[item].children[0]);
            } else if kind.is_flow() {
                let breaking = Breaking::of(tree[item].props.inside());
                line_picks(item, 0, &self.lines(item, &shown).ends[0], breaking, &mut picks);
            }
        }
        Arrangement { globals, picks }
    }
}

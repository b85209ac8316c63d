//! Turns the arrangement found into a [`Solution`].

use std::hash::{Hash, Hasher};

use rustc_hash::FxHasher;

use super::conflicts::conflicts;
use super::phases::Found;
use crate::geometry::{Arrangement, Builder, Mode, Placed, Placer, Seat, wished_heights};
use crate::math::X;
use crate::strategy::Search;
use crate::tree::{ItemId, Tree};
use crate::{Kind, Solution};

/// The last solution, and what lets the next one skip all that has not moved.
#[derive(Debug, Default)]
pub(super) struct Canvas {
    pub solution: Solution,
    placed: Vec<[Placed; 2]>,
    cells: Vec<(f64, f64)>,
}

impl Canvas {
    /// One that was not drawn here, so the next is drawn in full.
    pub fn holding(solution: Solution) -> Self {
        Self { solution, ..Self::default() }
    }

    /// `last` is the arrangement that it holds now.
    pub fn draw(&mut self, search: &mut Search<'_>, found: &Found, last: Option<&Arrangement>) {
        let (context, answer) = (&mut search.context, &found.answer);
        context.builder.tree.apply(&answer.arrangement.globals);
        let last = last.filter(|_| !self.placed.is_empty());
        let same = last.is_some_and(|last| answer.arrangement.shows_same(last, context.builder.tree));
        let Self { solution, placed, cells } = self;
        let size = context.window.each_ref().map(|curve| curve.low());
        if !same {
            solution.placements.clear();
            solution.placements.resize(search.layout.capacity(), Default::default());
            placed.clear();
            placed.resize(context.builder.tree.containers(), Default::default());
        }
        let heights = match answer.block.spans().filter(|spans| spans[X].has_aspect && answer.sizes.is_none())
        {
            Some(spans) if found.mode == Mode::Bare => Some(wished_heights(spans, size[X], Seat::default())),
            Some(_) => context.builder.heights(&answer.block, size[X]).map(|heights| heights.span),
            None => None,
        };
        let mut place = |builder: &Builder<'_>, draw: &dyn Fn(&mut Placer<'_>)| {
            draw(&mut Placer {
                tree: builder.tree,
                axis: X,
                placements: &mut solution.placements,
                placed,
                cells,
                waiting: Default::default(),
            });
        };
        match &answer.sizes {
            Some(sizes) => context.pricer().place(answer, sizes, place),
            None => place(&context.builder, &|placer| {
                if let Some([x, y]) = answer.block.spans() {
                    placer.place_both(
                        [x, heights.as_ref().unwrap_or(y)],
                        size.map(|length| (0.0, length, Seat::default())),
                    );
                }
            }),
        }
        if !same {
            list_shown(context.builder.tree, solution);
        }

        let tree = &*context.builder.tree;
        let mut fingerprint = FxHasher::default();
        solution.stage = tree.globals.stages.of(&answer.arrangement.globals).unwrap_or(0);
        (&answer.arrangement.globals, tree.keeps_any()).hash(&mut fingerprint);
        answer
            .arrangement
            .picks
            .iter()
            .filter(|pick| tree[pick.item].kind != Kind::Widget)
            .for_each(|pick| pick.hash(&mut fingerprint));
        answer
            .sizes
            .iter()
            .flat_map(|sizes| sizes.branches())
            .enumerate()
            .filter(|(_, branch)| **branch > 0)
            .for_each(|branch| branch.hash(&mut fingerprint));
        (solution.size, solution.arrangement, solution.loss) =
            (size, fingerprint.finish(), answer.total.max(0.0));
        solution.conflicts.clear();
        if found.mode != Mode::Strict {
            let outcomes = context.pricer().rule_outcomes(answer);
            let tree = &*context.builder.tree;
            let of_rules = outcomes
                .iter()
                .map(|&(rule, _, cost, missed)| cost + tree.rules[rule].weight.unwrap_or(0.0) * missed);
            let of_sizes = solution.placements.iter().flat_map(|placement| placement.loss);
            solution.loss = answer.block.cost + of_rules.chain(of_sizes).sum::<f64>();
            solution.conflicts = conflicts(search.layout, tree, solution, found, &outcomes);
        }
        solution.fits = solution.conflicts.is_empty();
        solution.optimal = !context.builder.meter.cut_short;
    }
}

fn list_shown(tree: &Tree, solution: &mut Solution) {
    let Solution { placements, order, overflows, .. } = solution;
    let placement = |item: ItemId| &placements[tree[item].node.index as usize];
    order.clear();
    overflows.clear();
    for item in (0..tree.len() as ItemId)
        .filter(|&item| placement(item).shown.is_some() && placement(item).item == item)
    {
        order.push(tree[item].node);
        if tree[item].props.overflow {
            let siblings = tree[tree[item].parent].children.iter();
            let hidden = siblings.filter(|&&sibling| {
                tree[sibling].props.may_hide()
                    && !tree[sibling].props.extras().separator
                    && placement(sibling).shown.is_none()
            });
            overflows.push((tree[item].node, hidden.map(|&sibling| tree[sibling].node).collect()));
        }
    }
}

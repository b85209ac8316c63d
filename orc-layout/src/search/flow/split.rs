//! Bounds every split of two connected flows at once.
//!
//! With a price on the thickness of each flow's lines, one scan of the first gives its loss for every
//! beginning of the children, and one of the second for every end. `regions` halves the lengths that the lines may
//! have until few splits are left, and only those are searched.

mod regions;
mod skeleton;

use std::sync::Arc;

use regions::Halving;
use skeleton::Skeleton;

use super::children::{Sketches, kept_sketches};
use crate::math::Curve;
use crate::search::{Engine, Outside, Shortcut};
use crate::tree::{ItemId, Members};

/// Where children have choices, more splits than this get only rough bounds.
pub(in crate::search) const MANY_SPLITS: usize = 64;

/// A number of children in the second flow, a lower bound on the total with it, and the limit for that.
#[derive(Clone, Copy)]
pub(in crate::search) struct Split {
    pub left: u32,
    pub bound: f64,
    pub limit: f64,
}

impl Split {
    pub fn is_open(&self) -> bool {
        self.bound < f64::INFINITY && self.bound <= self.limit
    }
}

pub(in crate::search) struct Connected {
    skeletons: Vec<Skeleton>,
    /// The least room that each takes across, if it is shown.
    thinnest: [f64; 2],
    flows: [ItemId; 2],
    members: Arc<Members>,
    sketches: [Arc<Sketches>; 2],
    /// The window's greatest size.
    most: [f64; 2],
}

impl Connected {
    /// The gates must give the first of `flows` all `count` children. Other global choices may be `undecided`.
    pub fn new(
        engine: &mut Engine,
        flows: [ItemId; 2],
        count: usize,
        outside: &Outside,
        undecided: bool,
    ) -> Option<Self> {
        let (members, most) = (engine.tree.members(flows[0]), outside.curves.each_ref().map(Curve::high));
        let plain = members.all.iter().all(|&child| !engine.tree.facts(child).dynamic);
        let solvable = plain || !(undecided || engine.tree.facts(flows[0]).tangled);
        let has_plain_lines = |&flow: &ItemId| {
            let tree = &*engine.tree;
            !tree[flow].props.inside().equal
                && tree[flow].children.iter().all(|&child| !tree[child].props.extras().separator)
        };
        (solvable
            && flows.iter().all(has_plain_lines)
            && members.all.len() == count
            && engine.shortcuts.take(Shortcut::BoundSplits))
        .then_some(())?;
        let [first, second] = flows.map(|flow| {
            let axis = engine.tree.along(flow, false).unwrap_or_default();
            kept_sketches(engine, flows[0], (flow, axis), &members)
        });
        let sketches = [first?, second?];
        // A flow with children that may show nothing is not sure to be there.
        (0..count).all(|index| sketches[0].member(index).0.shown).then_some(())?;
        let thinnest = sketches.each_ref().map(|sketches| {
            let each = (0..count).map(|index| sketches.member(index).0.across().min);
            each.fold(f64::INFINITY, f64::min) - sketches.spacing.line_gap
        });
        Some(Self {
            skeletons: Skeleton::all(engine, flows, outside, undecided)?,
            members,
            thinnest,
            flows,
            sketches,
            most,
        })
    }

    /// Raises the bounds of `splits`, which must rise, by ranges of lengths that it `halves` or not. Returns whether
    /// that was as thorough as it can be; if not, a lower limit is worth more than closer bounds.
    pub fn raise(&self, engine: &mut Engine, splits: &mut [Split], halves: bool) -> bool {
        let count = self.members.all.len() as u32;
        // Each is scanned from the end at which it has children whatever the split.
        let [first, second] =
            [0, 1].map(|index| self.sketches[index].flow(self.flows[index], &[], &self.members, 0));
        let first = first.reversed();
        let children = [first.children(), second.children()];
        // An empty flow is absent, which makes another layout of the rest.
        let shown = |split: &Split| [split.left < count, split.left > 0];
        let mut thorough = true;
        for splits in splits.chunk_by_mut(|a, b| shown(a) == shown(b)) {
            let (shown, open, mut known) = (shown(&splits[0]), splits.to_vec(), [None, None]);
            splits.iter_mut().for_each(|split| split.bound = f64::INFINITY);
            for skeleton in &self.skeletons {
                let mut halving =
                    Halving { connected: self, skeleton, engine, children, shown, known, counted: None };
                thorough &= halving.lower(open.clone(), splits, halves);
                known = halving.known;
            }
        }
        thorough
    }
}

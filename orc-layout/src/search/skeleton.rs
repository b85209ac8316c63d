//! The layout around two connected flows, as curves: what it loses for each size of one, given the other.

use super::frontier::{Candidate, Outside};
use crate::Kind;
use crate::engine::Engine;
use crate::tree::{ItemId, Presence};

/// A container on the way to a flow, or the flow itself.
struct Level {
    item: ItemId,
    along: Option<usize>,
    gap: f64,
    /// Its children that hold neither flow, from below, as members of its line.
    others: Candidate,
}

impl Level {
    fn longer(&self, outside: Outside, gaps: f64) -> Outside {
        if let Some(axis) = self.along { outside.longer(axis, gaps * self.gap) } else { outside }
    }

    /// The outside of the children that hold a flow, with their gaps, given that of the cell.
    fn enter(&self, engine: &Engine<'_>, outside: &Outside) -> Outside {
        self.longer(engine.inside_of(self.item, outside), 1.0).beside(&self.others, self.along, false)
    }

    fn leave(&self, engine: &Engine<'_>, child: Candidate) -> Candidate {
        let all = child.in_line(self.along, self.gap).join(&self.others, self.along);
        if all.absent { all } else { engine.framed(self.item, all.in_line(self.along, -self.gap)) }
    }
}

pub(super) struct Skeleton {
    /// The innermost container that holds both flows, and the outside of the two children that do.
    fork: Level,
    outside: Outside,
    /// From there to each flow.
    branches: [Vec<Level>; 2],
}

impl Skeleton {
    /// `None` unless only Rows and Columns with no choices of their own lie between the window and the flows.
    pub fn new(engine: &mut Engine<'_>, flows: [ItemId; 2], mut outside: Outside) -> Option<Self> {
        let mut paths = flows.map(|flow| engine.tree.path(flow).collect::<Vec<_>>());
        paths.iter_mut().for_each(|path| path.reverse());
        let shared = paths[0].iter().zip(&paths[1]).take_while(|(a, b)| a == b).count();
        let mut level = |item: ItemId| {
            let mut level = Level { item, along: None, gap: 0.0, others: Candidate::nothing(None) };
            if flows.contains(&item) {
                return Some(level);
            }
            let along = engine.tree.along(item, false);
            level = Level { along, gap: engine.gap(item), others: Candidate::nothing(along), ..level };
            matches!(engine.tree[item].kind, Kind::Row | Kind::Column).then_some(())?;
            for child in engine.tree[item].children.clone() {
                let props = &engine.tree[child].props;
                (props.optional.is_none() && !props.overflow).then_some(())?;
                if paths.iter().any(|path| path.binary_search(&child).is_ok()) {
                    continue;
                }
                let facts = engine.tree.facts(child);
                let other = match facts.presence {
                    Presence::Maybe => return None,
                    _ if facts.dynamic => Candidate::of_bound(engine.bound(child, false, [None; 2])),
                    _ => Candidate::of_block(&engine.fixed(child, false)),
                };
                engine.meter.spend(4);
                level.others = level.others.join(&other.in_line(along, level.gap), along);
            }
            Some(level)
        };
        let mut levels = |items: &[ItemId]| items.iter().map(|&item| level(item)).collect::<Option<Vec<_>>>();
        let mut trunk = levels(&paths[0][..shared])?;
        let branches = [levels(&paths[0][shared..])?, levels(&paths[1][shared..])?];
        let fork = trunk.pop().filter(|fork| !flows.contains(&fork.item))?;
        for level in &trunk {
            outside = level.longer(level.enter(engine, &outside), -1.0);
        }
        Some(Self { outside: fork.enter(engine, &outside), fork, branches })
    }

    /// The outside of the inner box of the flow at `index`, if that of the other is `other`.
    pub fn outside(&self, engine: &mut Engine<'_>, index: usize, other: Candidate) -> Outside {
        engine.meter.spend(8 * (self.branches[0].len() + self.branches[1].len()) as u64);
        let other =
            self.branches[1 - index].iter().rev().fold(other, |child, level| level.leave(engine, child));
        let beside =
            self.outside.beside(&other.in_line(self.fork.along, self.fork.gap), self.fork.along, false);
        let enter = |outside, level: &Level| level.longer(level.enter(engine, &outside), -1.0);
        self.branches[index].iter().fold(self.fork.longer(beside, -1.0), enter)
    }
}

//! The layout around two connected flows, as curves: what it loses for each size of one, given the other.

use crate::Kind;
use crate::search::subtree::{candidates, framed, inside_of};
use crate::search::{Candidate, Engine, Outside};
use crate::tree::{ItemId, Presence};

const MOST_SKELETONS: usize = 6;

/// A container on the way to a flow, or the flow itself.
#[derive(Clone)]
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
    fn enter(&self, engine: &Engine, outside: &Outside) -> Outside {
        self.longer(inside_of(engine, self.item, outside), 1.0).beside(&self.others, self.along, false)
    }

    /// The outside of its one child that holds a flow, or of the flow's inner box.
    fn pass(&self, engine: &Engine, outside: &Outside) -> Outside {
        self.longer(self.enter(engine, outside), -1.0)
    }

    fn leave(&self, engine: &Engine, child: Candidate) -> Candidate {
        let all = child.in_line(self.along, self.gap).join(&self.others, self.along);
        if all.absent { all } else { framed(engine, self.item, all.in_line(self.along, -self.gap)) }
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
    /// One for each way to choose among the candidates of what lies beside the flows, or with springs for those
    /// if they are many or `undecided`. `None` unless only Rows and Columns with no choices of their own lie
    /// between the window and the flows, and Eithers that show both.
    pub fn all(
        engine: &mut Engine,
        flows: [ItemId; 2],
        outside: &Outside,
        undecided: bool,
    ) -> Option<Vec<Self>> {
        let mut paths = flows.map(|flow| engine.tree.path(flow).collect::<Vec<_>>());
        paths.iter_mut().for_each(|path| path.reverse());
        let shared = paths[0].iter().zip(&paths[1]).take_while(|(a, b)| a == b).count();
        let (loose, mut ways) = (outside.loose(), vec![Vec::new()]);
        for (index, &item) in paths[0].iter().chain(&paths[1][shared..]).enumerate() {
            let mut level = Level { item, along: None, gap: 0.0, others: Candidate::nothing(None) };
            let children = match engine.tree[item].kind {
                Kind::Row | Kind::Column => {
                    let along = engine.tree.along(item, false);
                    level = Level {
                        item,
                        along,
                        gap: engine.gap_along(item, along),
                        others: Candidate::nothing(along),
                    };
                    engine.tree[item].children.clone()
                }
                Kind::Either if index + 1 < shared => Box::default(),
                _ if flows.contains(&item) && index >= shared => Box::default(),
                _ => return None,
            };
            ways.iter_mut().for_each(|way| way.push(level.clone()));
            for child in children {
                let props = &engine.tree[child].props;
                (props.optional.is_none() && !props.overflow && !props.extras().separator).then_some(())?;
                let holds_flow = paths.iter().any(|path| path.binary_search(&child).is_ok());
                match engine.tree.hidden_by_stage(child) {
                    Some(_) if holds_flow => return None,
                    None if !holds_flow => {}
                    _ => continue,
                }
                let most = if undecided { 0 } else { MOST_SKELETONS / ways.len().max(1) };
                let others = stand_ins(engine, child, &loose, most)?;
                let with = |way: &Vec<Level>, other: &Candidate| {
                    let (mut way, other) = (way.clone(), other.clone().in_line(level.along, level.gap));
                    way[index].others = way[index].others.join(&other, level.along);
                    way
                };
                engine.meter.spend((4 + index as u64) * ways.len() as u64);
                ways = ways.iter().flat_map(|way| others.iter().map(move |other| with(way, other))).collect();
            }
        }
        let skeleton = |mut levels: Vec<Level>| {
            let second = levels.split_off(paths[0].len());
            let branches = [levels.split_off(shared), second];
            let fork = levels.pop()?;
            let outside = levels.iter().fold(outside.clone(), |outside, level| level.pass(engine, &outside));
            Some(Self { outside: fork.enter(engine, &outside), fork, branches })
        };
        ways.into_iter().map(skeleton).collect()
    }

    /// The outside of the inner box of the flow at `index`, if that of the other is `other`.
    pub fn outside(&self, engine: &mut Engine, index: usize, other: Candidate) -> Outside {
        engine.meter.spend(8 * (self.branches[0].len() + self.branches[1].len()) as u64);
        let other =
            self.branches[1 - index].iter().rev().fold(other, |child, level| level.leave(engine, child));
        let beside =
            self.outside.beside(&other.in_line(self.fork.along, self.fork.gap), self.fork.along, false);
        self.branches[index]
            .iter()
            .fold(self.fork.longer(beside, -1.0), |outside, level| level.pass(engine, &outside))
    }
}

/// The candidates of `item` if they are at `most` so many, and else a bound for them all.
fn stand_ins(engine: &mut Engine, item: ItemId, loose: &Outside, most: usize) -> Option<Vec<Candidate>> {
    let facts = engine.tree.facts(item);
    if !facts.dynamic {
        return Some(vec![Candidate::of_block(&engine.fixed(item, false))]);
    }
    if most > 1 && !facts.tangled {
        let outer = std::mem::take(&mut engine.beam);
        let found = candidates(engine, item, false, loose);
        if std::mem::replace(&mut engine.beam, outer).dropped == f64::INFINITY && found.len() <= most {
            return Some(found);
        }
    }
    (facts.presence == Presence::Always)
        .then(|| vec![Candidate::of_bound(engine.bound(item, false, [None; 2]))])
}

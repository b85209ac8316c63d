//! What is shown, turned or placed where at one size.

use std::hash::{Hash, Hasher};

use rustc_hash::{FxHashMap, FxHasher};

use crate::{Kind, NodeId, Solver};

/// What is shown, turned or placed where at one size. Sizes, line breaks and the cuts between connected flows
/// are no part of it. `K` names a node, and must name it alike at every size.
///
/// The default is a sight of nothing, which leaves its size out of the search.
#[derive(Clone, Debug)]
pub struct Sight<K> {
    pub(super) scenes: Vec<Scene<K>>,
    pub(super) work: u64,
    /// A solve ran out of budget, so its answer depends on the sizes before it.
    pub(super) unsure: bool,
}

/// Nodes that are judged together.
#[derive(Clone, Debug)]
pub(super) struct Scene<K> {
    /// `None` for the window's own.
    pub name: Option<K>,
    /// Parents first.
    pub nodes: Vec<Seen<K>>,
    /// The same for two scenes that look alike.
    pub signature: u64,
}

#[derive(Clone, Debug)]
pub(super) struct Seen<K> {
    pub key: K,
    pub parent: Option<K>,
    pub place: Option<K>,
    pub kind: Kind,
    pub overflow: bool,
    pub turned: bool,
}

/// One thing that happens as the window shrinks by a step.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Change<K> {
    /// A widget is hidden.
    Goes(K),
    /// A widget is shown.
    Comes(K),
    /// A Pivot turns, or turns back.
    Turns(K),
    /// A definition goes to another of its places.
    Moves(K),
}

impl<K> Change<K> {
    /// The node that changes.
    pub fn node(&self) -> &K {
        let (Self::Goes(node) | Self::Comes(node) | Self::Turns(node) | Self::Moves(node)) = self;
        node
    }
}

impl<K> Default for Sight<K> {
    fn default() -> Self {
        Self { scenes: Vec::new(), work: 0, unsure: false }
    }
}

impl Sight<NodeId> {
    /// The last answer of a solver, or nothing if that does not fit.
    pub fn of(solver: &Solver) -> Self {
        let mut sight = Self::default();
        sight.add(solver, None, None, |node| node);
        if !solver.solution().fits() {
            sight.scenes.clear();
        }
        sight
    }
}

impl<K: Clone + Eq + Hash> Sight<K> {
    /// Adds the last answer of a solver, whose nodes `key` names. `holder` is the widget that the layout lies in.
    ///
    /// Layouts of one `scene` are judged together, and `None` is the window's. Name another for what comes and goes
    /// by other means than layout, such as a row of a list: it is judged alone, at the sizes where it is there.
    pub fn add(
        &mut self,
        solver: &Solver,
        scene: Option<K>,
        holder: Option<K>,
        mut key: impl FnMut(NodeId) -> K,
    ) {
        let index = self.scenes.iter().position(|known| known.name == scene).unwrap_or_else(|| {
            self.scenes.push(Scene { name: scene, nodes: Vec::new(), signature: 0 });
            self.scenes.len() - 1
        });
        let (scene, stats) = (&mut self.scenes[index], solver.solution().stats());
        for standing in solver.standings() {
            let seen = Seen {
                key: key(standing.node),
                parent: standing.parent.map(&mut key).or_else(|| holder.clone()),
                place: standing.place.map(&mut key),
                kind: standing.kind,
                overflow: standing.overflow,
                turned: standing.turned,
            };
            // Other containers are there just when something in them is, or by where connected flows are cut.
            if seen.kind == Kind::Widget || seen.place.is_some() || seen.turned {
                scene.signature = scene.signature.wrapping_add(digest((&seen.key, &seen.place, seen.turned)));
            }
            scene.nodes.push(seen);
        }
        self.work = self.work.saturating_add(stats.work + solver.solution().shown().len() as u64);
        self.unsure |= stats.out_of_budget;
    }

    pub(super) fn signature(&self) -> u64 {
        self.scenes.iter().map(|scene| digest((&scene.name, scene.signature))).fold(0, u64::wrapping_add)
    }

    pub(super) fn scene(&self, name: Option<&K>) -> Option<&Scene<K>> {
        self.scenes.iter().find(|scene| scene.name.as_ref() == name)
    }
}

/// A hash that is mixed well enough to be summed, which makes the order of the terms not matter.
fn digest(value: impl Hash) -> u64 {
    let mut hasher = FxHasher::default();
    value.hash(&mut hasher);
    let mix = |bits: u64, factor: u64| (bits ^ (bits >> 31)).wrapping_mul(factor);
    let bits =
        mix(mix(hasher.finish() ^ 0x9e37_79b9_7f4a_7c15, 0xbf58_476d_1ce4_e5b9), 0x94d0_49bb_1331_11eb);
    bits ^ (bits >> 31)
}

impl<K: Clone + Eq + Hash> Scene<K> {
    pub fn by_key(&self) -> FxHashMap<&K, &Seen<K>> {
        self.nodes.iter().map(|seen| (&seen.key, seen)).collect()
    }

    /// What happens between this scene and the `next`.
    pub fn changes(&self, next: &Self) -> Vec<Change<K>> {
        let (before, after) = (self.by_key(), next.by_key());
        let gone = self.nodes.iter().filter(|old| old.kind == Kind::Widget && !after.contains_key(&old.key));
        let others = next.nodes.iter().filter_map(|new| match before.get(&new.key) {
            None if new.kind == Kind::Widget => Some(Change::Comes(new.key.clone())),
            Some(old) if old.turned != new.turned => Some(Change::Turns(new.key.clone())),
            Some(old) if old.place != new.place => Some(Change::Moves(new.key.clone())),
            _ => None,
        });
        gone.map(|old| Change::Goes(old.key.clone())).chain(others).collect()
    }
}

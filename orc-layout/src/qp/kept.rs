//! What is kept of recent arrangements for the next solve.
//!
//! A model belongs to one arrangement, and holds until a size in the layout changes. A workspace belongs to a
//! pattern: which variables each term has, whatever its numbers. So arrangements that differ only in how a label
//! wraps share a workspace, and it outlives an edit.

use std::hash::{BuildHasher, Hash, Hasher};
use std::sync::Arc;

use rustc_hash::{FxBuildHasher, FxHashMap};

use super::model::Model;
use super::network::Network;
use super::osqp::pieces;
use super::pricer::Priced;
use super::settle::Settler;
use super::workspace::{MANY_ORS, Workspace};
use crate::NodeId;
use crate::geometry::{Arrangement, Block, Builder, Mode};

/// The most variables in all kept models, and in all kept workspaces, beside the two newest.
const MOST_VARIABLES: usize = 20_000;
const MOST_ENTRIES: usize = 96;

/// All that a workspace's setup depends on.
#[derive(Clone, Debug, PartialEq, Eq)]
struct Pattern {
    hash: u64,
    mode: Mode,
    words: Arc<Vec<u64>>,
}

impl Pattern {
    fn of(model: &Model, mode: Mode) -> Self {
        let mut words = model.program.pattern();
        words.push(model.rules.len() as u64);
        words.extend(model.program.terms.iter().map(|term| pieces(&term.loss).count() as u64));
        for (index, rule) in model.rules.iter().enumerate().filter(|(_, rule)| rule.branches.len() > 1) {
            words.extend(rule.branches.iter().flat_map(|(_, terms)| [index as u64, terms.end as u64]));
        }
        Self { hash: FxBuildHasher.hash_one(&words), mode, words: Arc::new(words) }
    }
}

impl Hash for Pattern {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.hash);
    }
}

/// What is kept of one arrangement.
#[derive(Debug)]
pub(super) struct Posed {
    pub model: Model,
    /// What came of the last window, if that was proved.
    pub last: Option<Priced>,
    pattern: Pattern,
}

/// A cache that drops what was least recently used.
#[derive(Debug)]
struct Recent<K, V> {
    /// Each value with its size, and the time of its last use.
    entries: FxHashMap<K, (V, usize, u64)>,
    clock: u64,
}

impl<K, V> Default for Recent<K, V> {
    fn default() -> Self {
        Self { entries: FxHashMap::default(), clock: 0 }
    }
}

impl<K: Hash + Eq, V> Recent<K, V> {
    fn get(&mut self, key: K, make: impl FnOnce() -> (V, usize)) -> &mut V {
        if !self.entries.contains_key(&key) {
            // The newest stays however large it is: a solve goes back and forth between it and the next.
            while self.entries.len() >= MOST_ENTRIES
                || (self.entries.len() > 1
                    && self.entries.values().map(|entry| entry.1).sum::<usize>() > MOST_VARIABLES)
            {
                let oldest = self.entries.values().map(|entry| entry.2).min();
                self.entries.retain(|_, entry| Some(entry.2) != oldest);
            }
        }
        self.clock += 1;
        let entry = self.entries.entry(key).or_insert_with(|| {
            let (value, size) = make();
            (value, size, 0)
        });
        entry.2 = self.clock;
        &mut entry.0
    }
}

#[derive(Debug)]
pub(crate) struct Workspaces {
    /// By mode, arrangement, whether it goes to OSQP whole, and the kept node, which changes what picks mean.
    models: Recent<(Mode, Arrangement, bool, Option<NodeId>), Posed>,
    workspaces: Recent<Pattern, Workspace>,
    /// Only its memory is worth keeping.
    pub(super) settler: Option<Box<Settler>>,
    /// From this many rules with an `or` on, Z3 picks the first branches to try.
    pub z3_threshold: usize,
}

impl Default for Workspaces {
    fn default() -> Self {
        Self {
            models: Recent::default(),
            workspaces: Recent::default(),
            settler: None,
            z3_threshold: MANY_ORS,
        }
    }
}

impl Workspaces {
    pub fn emptied(&self) -> Self {
        Self { z3_threshold: self.z3_threshold, ..Self::default() }
    }

    pub fn forget_misfits(&mut self) {
        self.models.entries.retain(|key, _| key.0 == Mode::Strict);
        self.workspaces.entries.retain(|pattern, _| pattern.mode == Mode::Strict);
    }

    /// Takes up a change to a node's sizes, weights, costs or spacing. Every workspace stays.
    pub fn forget_numbers(&mut self) {
        self.models.entries.clear();
    }

    pub fn clear(&mut self) {
        *self = self.emptied();
    }

    pub(super) fn get(
        &mut self,
        builder: &mut Builder<'_>,
        arrangement: &Arrangement,
        block: &Block,
        unreduced: bool,
    ) -> (&mut Posed, &mut Workspace) {
        let posed =
            self.models.get((builder.mode, arrangement.clone(), unreduced, builder.tree.kept()), || {
                let network = Network::new(builder, block, unreduced);
                let model = Model::new(builder, network, unreduced);
                let (pattern, size) = (Pattern::of(&model, builder.mode), model.network.variables);
                (Posed { model, last: None, pattern }, size)
            });
        let size = posed.model.program.variables;
        let workspace = self.workspaces.get(posed.pattern.clone(), || (Workspace::default(), size));
        (posed, workspace)
    }
}

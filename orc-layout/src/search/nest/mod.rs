//! Deep nests of Pivots, or of containers with optional children.
//!
//! Each of those solves its children once for every choice of its own, which would cost 2^n. Mostly the springs
//! of the levels find the best way, and the true curves bear it out. Failing that, a search from the top with
//! their bounds is often quick. Where it is not, the inner levels are solved once, for any cell.

mod levels;

use std::sync::Arc;

use levels::{Descent, Key, Levels, Table, add_level, floor};
use rustc_hash::FxHashMap;

use super::subtree::container_candidates;
use super::{Candidate, Engine, Frontier, Outside, Shortcut};
use crate::math::{Curve, X, Y};
use crate::tree::{Facts, ItemId};

/// Nests of this depth are shared, down to two levels less.
const DEPTH: u16 = 5;
/// The work for each level, and each unit of the beam's width, that may go into a search from the top.
const PATIENCE: u64 = 150;

#[derive(Debug)]
pub(super) enum Nest {
    Diving(Dive),
    Shared(Box<Shared>),
}

/// A search from the top, which bounds each level at many prices.
#[derive(Debug)]
pub(super) struct Dive {
    /// The work at which it gives up.
    until: u64,
    index: FxHashMap<Key, usize>,
    tables: Vec<Table>,
    /// The levels that it keeps to, from the top, if it does.
    only: Option<Vec<usize>>,
}

impl Dive {
    fn rules_out(&self, key: Key, outside: &Outside) -> bool {
        let Some(&level) = self.index.get(&key) else { return false };
        match &self.only {
            Some(only) => only.binary_search_by(|other| level.cmp(other)).is_err(),
            None => self
                .tables
                .iter()
                .any(|(prices, least)| floor(outside, *prices).0 + least[level] > outside.limit),
        }
    }
}

#[derive(Debug)]
pub(super) struct Shared {
    loose: Outside,
    prices: [f64; 2],
    /// What the rest adds at those prices, for the subtrees whose size they are the prices of.
    bases: FxHashMap<Key, f64>,
    known: FxHashMap<Key, Arc<[Candidate]>>,
}

/// The candidates in which the container `item` is there.
pub(super) fn nested_candidates(
    engine: &mut Engine,
    item: ItemId,
    turned: bool,
    facts: Facts,
    outside: &Outside,
) -> Vec<Candidate> {
    match &engine.nest {
        None if facts.repeats && facts.nesting >= DEPTH && engine.shortcuts.take(Shortcut::Nest) => {
            let mut levels = Levels::default();
            add_level(engine, &mut levels, (item, turned));
            let (bound, prices) = levels.best_prices(outside);
            engine.meter.spend(20 * levels.ways.len() as u64);
            let dived =
                outside.exact.then(|| dive(engine, (item, turned), &levels, (bound, prices), outside));
            let candidates = dived.flatten().unwrap_or_else(|| {
                let least = levels.least(prices);
                let bases = levels.index.iter().map(|(&key, &index)| (key, bound - least[index])).collect();
                engine.nest = Some(Nest::Shared(Box::new(Shared {
                    loose: outside.loose(),
                    prices,
                    bases,
                    known: FxHashMap::default(),
                })));
                container_candidates(engine, item, turned, outside)
            });
            engine.nest = None;
            candidates
        }
        Some(Nest::Diving(dive))
            if engine.meter.stats.work > dive.until || dive.rules_out((item, turned), outside) =>
        {
            engine.meter.spend(4);
            Vec::new()
        }
        Some(Nest::Diving(_)) => {
            engine.meter.spend(16);
            container_candidates(engine, item, turned, outside)
        }
        Some(Nest::Shared(shared)) if facts.repeats && facts.nesting >= DEPTH - 2 => {
            let all =
                shared.known.get(&(item, turned)).cloned().ok_or_else(|| shared.outside((item, turned)));
            let all = all.unwrap_or_else(|own| container_candidates(engine, item, turned, &own).into());
            if let Some(Nest::Shared(shared)) = &mut engine.nest {
                shared.known.insert((item, turned), Arc::clone(&all));
            }
            if !outside.exact {
                engine.meter.spend(3 * all.len() as u64);
                return all.iter().filter_map(|candidate| outside.trim(candidate.clone())).collect();
            }
            let mut frontier = Frontier::new(outside.clone());
            frontier.extend(engine, &[], 0.0, all.iter().cloned());
            frontier.candidates(engine)
        }
        _ => container_candidates(engine, item, turned, outside),
    }
}

/// Searches from the top under a limit that starts at `bound` and rises. That is quick unless very many
/// arrangements come near the bound without meeting it, and then it gives up.
fn dive(
    engine: &mut Engine,
    (item, turned): Key,
    levels: &Levels,
    (bound, prices): (f64, [f64; 2]),
    outside: &Outside,
) -> Option<Vec<Candidate>> {
    let patience =
        PATIENCE.saturating_mul(levels.ways.len() as u64 / 3).saturating_mul(engine.width() as u64);
    let dropped = engine.beam.dropped;
    let centre = if prices[X] * prices[Y] > 0.0 { prices } else { [(prices[X] + prices[Y]).max(0.5); 2] };
    let around = |scale: f64| {
        [1.0, 0.85, 1.18, 0.65, 1.54, 0.35, 2.9]
            .map(|tilt| [centre[X] * scale * tilt, centre[Y] * scale / tilt])
    };
    let tables = [prices].into_iter().chain([1.0, 3.0, 0.3, 10.0].into_iter().flat_map(around));
    let tables: Vec<_> = tables.map(|prices| (prices, levels.least(prices))).collect();
    engine.meter.spend((tables.len() * levels.ways.len()) as u64 / 8);

    let (mut descent, mut slack) =
        (Descent::new(levels, outside, &tables, 4 * patience), engine.tolerance(bound));
    let mut limit = f64::NEG_INFINITY;
    while descent.best.is_none()
        && descent.patience > 0
        && limit < outside.limit
        && limit < 1e3 * (1.0 + bound.abs())
    {
        limit = outside.limit.min(bound + slack);
        descent.run(limit, engine.tolerance(bound));
        slack = (2.0 * slack).max(0.25 + 0.002 * bound);
    }
    let Descent { best, patience: left, .. } = descent;
    engine.meter.spend((4 * patience - left) / 4);
    if left > 0 && best.is_none() && limit >= outside.limit {
        return Some(Vec::new());
    }
    let until = engine.meter.stats.work.saturating_add(patience).min(engine.meter.until);
    let bound = best.as_ref().filter(|_| left > 0).map_or(bound, |best| best.0);
    let only = best.filter(|_| left > 0 && !levels.branches).map(|best| best.1);
    engine.nest = Some(Nest::Diving(Dive { until, index: levels.index.clone(), tables, only }));
    let mut slack = engine.tolerance(bound);
    loop {
        let limit = outside.limit.min(bound + slack);
        let candidates = container_candidates(engine, item, turned, &outside.under(limit));
        if let Some(Nest::Diving(dive)) = &mut engine.nest
            && dive.only.take().is_some()
            && candidates.is_empty()
        {
            continue;
        }
        if engine.meter.stats.work > until || !limit.is_finite() {
            engine.beam.dropped = dropped;
            return None;
        }
        if !candidates.is_empty() || limit == outside.limit {
            return Some(candidates);
        }
        engine.meter.spend(100);
        slack = (3.0 * slack).max(1.0 + 0.01 * bound);
    }
}

impl Shared {
    fn outside(&self, key: Key) -> Outside {
        let Some(&base) = self.bases.get(&key).filter(|base| base.is_finite()) else {
            return self.loose.clone();
        };
        let curves = [X, Y].map(|axis| Curve::linear(0.0, self.loose.curves[axis].high(), self.prices[axis]));
        Outside { curves, base, ..self.loose }
    }
}

//! Deep nests of Pivots, or of containers with optional children.
//!
//! Each of those solves its children once for every choice of its own, which would cost 2^n. A price on each
//! axis lets every level take its cheapest way, which bounds what lies inside it. With that, a search from
//! the top is mostly quick. Where it is not, the inner levels are solved once, for any cell.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::frontier::{Candidate, Frontier, Outside};
use crate::Kind;
use crate::engine::Engine;
use crate::geometry::{Bound, Curve, X, Y};
use crate::tree::{Facts, ItemId, Presence};

/// Nests of this depth are shared, down to two levels less.
const DEPTH: u16 = 5;
/// The work for each level, and each unit of the beam's width, that may go into a search from the top.
const PATIENCE: u64 = 150;

type Key = (ItemId, bool);

#[derive(Debug)]
pub(crate) enum Nest {
    Diving(Dive),
    Shared(Box<Shared>),
}

/// A search from the top, which bounds each level at many prices.
#[derive(Debug)]
pub(crate) struct Dive {
    /// The work at which it gives up.
    until: u64,
    index: FxHashMap<Key, usize>,
    /// Prices, and the least loss of each level at them.
    tables: Vec<([f64; 2], Vec<f64>)>,
}

impl Dive {
    fn rules_out(&self, key: Key, outside: &Outside) -> bool {
        let Some(&level) = self.index.get(&key) else { return false };
        self.tables.iter().any(|(prices, least)| floor(outside, *prices).0 + least[level] > outside.limit)
    }
}

/// What `outside` adds when room is paid for at `prices`, and the room that it then gives.
fn floor(outside: &Outside, prices: [f64; 2]) -> (f64, [f64; 2]) {
    let given = [X, Y].map(|axis| outside.curves[axis].at_slope(prices[axis]).0);
    let loss: f64 = (0..2).map(|axis| given[axis].loss - prices[axis] * given[axis].size).sum();
    (outside.base + loss, given.map(|knot| knot.size))
}

#[derive(Debug)]
pub(crate) struct Shared {
    loose: Outside,
    prices: [f64; 2],
    /// What the rest adds at those prices, for the subtrees whose size they are the prices of.
    bases: FxHashMap<Key, f64>,
    known: FxHashMap<Key, Arc<[Candidate]>>,
}

/// One way through a level: what lies beside the next level, and its index if there is one.
type Way = (Bound, Option<usize>);

/// The levels of a nest, the innermost first.
#[derive(Default)]
struct Levels {
    ways: Vec<Vec<Way>>,
    index: FxHashMap<Key, usize>,
}

impl Levels {
    /// The least loss of each level with its size paid for, and the size of the outermost.
    fn weigh(&self, prices: [f64; 2], least: &mut Vec<(f64, [f64; 2])>) -> (f64, [f64; 2]) {
        least.clear();
        for ways in &self.ways {
            let weigh = |(beside, next): &Way| {
                let (mut loss, mut size) = next.map_or((0.0, [0.0; 2]), |next| least[next]);
                for (axis, spring) in beside.springs.iter().enumerate() {
                    let length = (spring.preferred - 0.5 * prices[axis] * spring.give).max(spring.min);
                    loss += spring.loss_at(length) + prices[axis] * length;
                    size[axis] += length;
                }
                (loss + beside.cost, size)
            };
            let best = ways.iter().map(weigh).min_by(|a, b| a.0.total_cmp(&b.0));
            least.push(best.unwrap_or_default());
        }
        least.last().copied().unwrap_or_default()
    }

    fn least(&self, prices: [f64; 2]) -> Vec<f64> {
        let mut least = Vec::new();
        self.weigh(prices, &mut least);
        least.into_iter().map(|level| level.0).collect()
    }

    /// The best lower bound on the total, and the prices that give it.
    fn best_prices(&self, outside: &Outside) -> (f64, [f64; 2]) {
        let mut least = Vec::new();
        let mut bound = |prices: [f64; 2]| {
            let ((loss, size), (floor, given)) = (self.weigh(prices, &mut least), floor(outside, prices));
            (floor + loss, [X, Y].map(|axis| size[axis] - given[axis]))
        };
        // The bound is concave, so each trial rules out half of the prices left: the ellipsoid method.
        let mut reach = 1.0;
        while reach < 1e12 && bound([reach; 2]).1.iter().sum::<f64>() > 0.0 {
            reach *= 4.0;
        }
        let (mut centre, mut shape) = ([reach / 2.0; 2], [16.0 * reach * reach, 0.0, 16.0 * reach * reach]);
        let mut best = (bound([0.0; 2]).0, [0.0; 2]);
        for _ in 0..60 {
            let rise = match centre {
                [x, _] if x < 0.0 => [1.0, 0.0],
                [_, y] if y < 0.0 => [0.0, 1.0],
                _ => {
                    let (value, rise) = bound(centre);
                    best = if value > best.0 { (value, centre) } else { best };
                    rise
                }
            };
            let pull = [shape[0] * rise[0] + shape[1] * rise[1], shape[1] * rise[0] + shape[2] * rise[1]];
            let norm = (pull[0] * rise[0] + pull[1] * rise[1]).sqrt();
            if !norm.is_normal() {
                break;
            }
            let [x, y] = pull.map(|pull| pull / norm);
            centre = [centre[0] + x / 3.0, centre[1] + y / 3.0];
            shape = [shape[0] - x * x / 1.5, shape[1] - x * y / 1.5, shape[2] - y * y / 1.5]
                .map(|entry| entry / 0.75);
        }
        best
    }
}

impl Engine<'_> {
    /// The candidates in which the container `item` is there.
    pub(super) fn nested_candidates(
        &mut self,
        item: ItemId,
        turned: bool,
        facts: Facts,
        outside: &Outside,
    ) -> Vec<Candidate> {
        match &self.nest {
            None if facts.repeats && facts.nesting >= DEPTH => {
                let mut levels = Levels::default();
                self.add_level(&mut levels, (item, turned));
                let (bound, prices) = levels.best_prices(outside);
                self.meter.spend(20 * levels.ways.len() as u64);
                let dived =
                    outside.exact.then(|| self.dive((item, turned), &levels, (bound, prices), outside));
                let candidates = dived.flatten().unwrap_or_else(|| {
                    let least = levels.least(prices);
                    let bases =
                        levels.index.iter().map(|(&key, &index)| (key, bound - least[index])).collect();
                    self.nest = Some(Nest::Shared(Box::new(Shared {
                        loose: outside.loose(),
                        prices,
                        bases,
                        known: FxHashMap::default(),
                    })));
                    self.container_candidates(item, turned, outside)
                });
                self.nest = None;
                candidates
            }
            Some(Nest::Diving(dive))
                if self.meter.stats.work > dive.until || dive.rules_out((item, turned), outside) =>
            {
                self.meter.spend(4);
                Vec::new()
            }
            Some(Nest::Diving(_)) => {
                self.meter.spend(16);
                self.container_candidates(item, turned, outside)
            }
            Some(Nest::Shared(shared)) if facts.repeats && facts.nesting >= DEPTH - 2 => {
                let all =
                    shared.known.get(&(item, turned)).cloned().ok_or_else(|| shared.outside((item, turned)));
                let all = all.unwrap_or_else(|own| self.container_candidates(item, turned, &own).into());
                if let Some(Nest::Shared(shared)) = &mut self.nest {
                    shared.known.insert((item, turned), Arc::clone(&all));
                }
                if !outside.exact {
                    self.meter.spend(3 * all.len() as u64);
                    return all.iter().filter_map(|candidate| outside.trim(candidate.clone())).collect();
                }
                let mut frontier = Frontier::new(outside.clone());
                frontier.extend(self, &[], 0.0, all.iter().cloned());
                frontier.candidates(self)
            }
            _ => self.container_candidates(item, turned, outside),
        }
    }

    /// Searches from the top under a limit that starts at `bound` and rises. That is quick unless very many
    /// arrangements come near the bound without meeting it, and then it gives up.
    fn dive(
        &mut self,
        (item, turned): Key,
        levels: &Levels,
        (bound, prices): (f64, [f64; 2]),
        outside: &Outside,
    ) -> Option<Vec<Candidate>> {
        let patience =
            PATIENCE.saturating_mul(levels.ways.len() as u64 / 3).saturating_mul(self.width() as u64);
        let (until, dropped) =
            (self.meter.stats.work.saturating_add(patience).min(self.meter.until), self.beam.dropped);
        let centre = if prices[X] * prices[Y] > 0.0 { prices } else { [(prices[X] + prices[Y]).max(0.5); 2] };
        let around = |scale: f64| {
            [1.0, 0.85, 1.18, 0.65, 1.54, 0.35, 2.9]
                .map(|tilt| [centre[X] * scale * tilt, centre[Y] * scale / tilt])
        };
        let tables = [1.0, 3.0, 0.3, 10.0]
            .into_iter()
            .flat_map(around)
            .chain([prices])
            .map(|prices| (prices, levels.least(prices)));
        self.nest = Some(Nest::Diving(Dive { until, index: levels.index.clone(), tables: tables.collect() }));
        let mut slack = self.tolerance(bound);
        loop {
            let limit = outside.limit.min(bound + slack);
            let candidates = self.container_candidates(item, turned, &Outside { limit, ..outside.clone() });
            if self.meter.stats.work > until || !limit.is_finite() {
                self.beam.dropped = dropped;
                return None;
            }
            if !candidates.is_empty() || limit == outside.limit {
                return Some(candidates);
            }
            self.meter.spend(100);
            slack = (3.0 * slack).max(1.0 + 0.01 * bound);
        }
    }

    fn add_level(&mut self, levels: &mut Levels, (item, turned): Key) -> usize {
        if let Some(&index) = levels.index.get(&(item, turned)) {
            return index;
        }
        let (facts, kind) = (self.tree.facts(item), self.tree[item].kind);
        let plain = facts.nesting > 0
            && facts.presence == Presence::Always
            && self.tree[item].props.sized == [false; 2];
        let members = plain.then(|| self.tree.members(item)).filter(|members| members.hiding.is_empty());
        let padded = |axis| Bound::default().longer(Some(axis), 2.0 * self.padding(item));
        let frame = padded(X).join(padded(Y), None).costing(self.tree[item].props.cost);
        let ways = crate::deeper(|| match (members, kind) {
            (Some(members), Kind::Either | Kind::Pivot) => {
                let alternatives = self.tree.alternatives(item, &members).into_iter();
                alternatives
                    .map(|one| {
                        (frame.costing(one.cost), Some(self.add_level(levels, (one.child, one.turned))))
                    })
                    .collect()
            }
            (Some(members), Kind::Row | Kind::Column) => {
                let sure: Vec<_> = members
                    .all
                    .iter()
                    .copied()
                    .filter(|&child| self.tree.facts(child).presence == Presence::Always)
                    .collect();
                let deepest = sure.iter().copied().max_by_key(|&child| self.tree.facts(child).nesting);
                let (axis, mut beside) = (self.tree.along(item, turned).unwrap_or(X), frame);
                // Across the line, the whole price goes to the deepest child.
                for &child in sure.iter().filter(|&&child| Some(child) != deepest) {
                    let bound = self.bound(child, self.tree.turns(child, turned), [None; 2]);
                    beside.cost += bound.cost;
                    beside.springs[axis] =
                        beside.springs[axis].then(bound.springs[axis]).longer(self.gap(item));
                }
                vec![(
                    beside,
                    deepest.map(|child| self.add_level(levels, (child, self.tree.turns(child, turned)))),
                )]
            }
            _ => vec![(self.bound(item, turned, [None; 2]), None)],
        });
        levels.ways.push(ways);
        levels.index.insert((item, turned), levels.ways.len() - 1);
        levels.ways.len() - 1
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

//! A nest as a chain of levels, each with springs for what lies beside the next.
//!
//! A price on each axis lets every level take its cheapest way, which bounds what lies inside it.

use rustc_hash::FxHashMap;

use crate::Kind;
use crate::math::{Bound, Spring, X, Y};
use crate::search::{Candidate, Engine, Outside};
use crate::tree::{ItemId, Presence};

/// A container, and whether it is turned.
pub(super) type Key = (ItemId, bool);

/// Prices, and the least loss of each level at them.
pub(super) type Table = ([f64; 2], Vec<f64>);

/// What `outside` adds when room is paid for at `prices`, and the room that it then gives.
pub(super) fn floor(outside: &Outside, prices: [f64; 2]) -> (f64, [f64; 2]) {
    let given = [X, Y].map(|axis| outside.curves[axis].at_slope(prices[axis]).0);
    let loss: f64 = (0..2).map(|axis| given[axis].loss - prices[axis] * given[axis].size).sum();
    (outside.base + loss, given.map(|knot| knot.size))
}

/// One way through a level: what lies beside the next level, and its index if there is one.
pub(super) type Way = (Bound, Option<usize>);

/// The levels of a nest, the innermost first.
#[derive(Default)]
pub(super) struct Levels {
    pub ways: Vec<Vec<Way>>,
    pub index: FxHashMap<Key, usize>,
    /// Something beside a level has choices of its own.
    pub branches: bool,
}

impl Levels {
    /// The least loss of each level with its size paid for, and the size of the outermost.
    fn weigh(&self, prices: [f64; 2], least: &mut Vec<(f64, [f64; 2])>) -> (f64, [f64; 2]) {
        least.clear();
        for ways in &self.ways {
            let weigh = |(beside, next): &Way| {
                let ((inner, size), (own, more)) =
                    (next.map_or((0.0, [0.0; 2]), |next| least[next]), paid(beside, prices));
                (inner + own, [X, Y].map(|axis| size[axis] + more[axis]))
            };
            let best = ways.iter().map(weigh).min_by(|a, b| a.0.total_cmp(&b.0));
            least.push(best.unwrap_or_default());
        }
        least.last().copied().unwrap_or_default()
    }

    pub fn least(&self, prices: [f64; 2]) -> Vec<f64> {
        let mut least = Vec::new();
        self.weigh(prices, &mut least);
        least.into_iter().map(|level| level.0).collect()
    }

    /// The best lower bound on the total, and the prices that give it.
    pub fn best_prices(&self, outside: &Outside) -> (f64, [f64; 2]) {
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

/// A search through the levels by their springs alone.
pub(super) struct Descent<'a> {
    levels: &'a Levels,
    outside: &'a Outside,
    tables: &'a [Table],
    /// What the outside adds at the prices of each table.
    floors: Vec<f64>,
    limit: f64,
    tolerance: f64,
    /// The steps that it may still take.
    pub patience: u64,
    path: Vec<usize>,
    /// The least total, and the levels of the first way that has it.
    pub best: Option<(f64, Vec<usize>)>,
}

impl<'a> Descent<'a> {
    pub fn new(levels: &'a Levels, outside: &'a Outside, tables: &'a [Table], patience: u64) -> Self {
        let floors = tables.iter().map(|table| floor(outside, table.0).0).collect();
        Self {
            levels,
            outside,
            tables,
            floors,
            limit: 0.0,
            tolerance: 0.0,
            patience,
            path: Vec::new(),
            best: None,
        }
    }

    /// Looks at the ways whose total is at most `limit`, in tie order.
    pub fn run(&mut self, limit: f64, tolerance: f64) {
        (self.limit, self.tolerance) = (limit, tolerance);
        self.descend(self.levels.ways.len() - 1, Bound::default());
    }

    /// `before` is all that lies beside `level` and the levels around it.
    fn descend(&mut self, level: usize, before: Bound) {
        self.path.push(level);
        for &(beside, next) in &self.levels.ways[level] {
            let Some(patience) = self.patience.checked_sub(1) else { break };
            self.patience = patience;
            let springs = [X, Y].map(|axis| before.springs[axis].then(beside.springs[axis]));
            let all = Bound { cost: before.cost + beside.cost, springs };
            let above = |(table, floor): (&Table, &f64)| {
                floor + paid(&all, table.0).0 + next.map_or(0.0, |next| table.1[next]) > self.limit
            };
            if self.levels.ways[level].len() + usize::from(next.is_none()) > 1
                && self.tables.iter().zip(&self.floors).any(above)
            {
                continue;
            }
            match next {
                Some(next) => crate::deeper(|| self.descend(next, all)),
                None => {
                    let total = self.outside.total(&Candidate::of_bound(all));
                    if total.is_finite() && total <= self.limit {
                        (self.best, self.limit) = (Some((total, self.path.clone())), total - self.tolerance);
                    }
                }
            }
        }
        self.path.pop();
    }
}

/// The least loss of `bound` with its size paid for at `prices`, and that size.
#[inline]
fn paid(bound: &Bound, prices: [f64; 2]) -> (f64, [f64; 2]) {
    let size = [X, Y].map(|axis| bound.springs[axis].size_at(prices[axis]));
    let on = |axis: usize| bound.springs[axis].loss_at(size[axis]) + prices[axis] * size[axis];
    (bound.cost + on(X) + on(Y), size)
}

pub(super) fn add_level(engine: &mut Engine, levels: &mut Levels, (item, turned): Key) -> usize {
    if let Some(&index) = levels.index.get(&(item, turned)) {
        return index;
    }
    let (facts, kind) = (engine.tree.facts(item), engine.tree[item].kind);
    let plain = facts.dynamic
        && kind != Kind::Widget
        && facts.presence == Presence::Always
        && [X, Y].into_iter().all(|axis| !engine.tree[item].props.is_box(axis));
    let members = plain.then(|| engine.tree.members(item)).filter(|members| members.hiding.is_empty());
    let padded = |axis| Spring::rigid(engine.padding(item, axis) + engine.margin(item, axis));
    let cost = engine.tree[item].props.cost + members.as_ref().map_or(0.0, |members| members.hiding_cost(0));
    let frame = Bound { cost, springs: [X, Y].map(padded) };
    let ways = crate::deeper(|| match (members, kind) {
        (Some(members), Kind::Either | Kind::Pivot) => {
            let alternatives = engine.tree.alternatives(item, &members).into_iter();
            alternatives
                .map(|one| {
                    (frame.costing(one.cost), Some(add_level(engine, levels, (one.child, one.turned))))
                })
                .collect()
        }
        (Some(members), Kind::Row | Kind::Column) => {
            let sure: Vec<_> = members
                .all
                .iter()
                .copied()
                .filter(|&child| engine.tree.facts(child).presence == Presence::Always)
                .collect();
            levels.branches |= sure.len() < members.all.len();
            let deepest = sure.iter().copied().max_by_key(|&child| {
                let facts = engine.tree.facts(child);
                (facts.nesting, facts.dynamic)
            });
            let (axis, mut beside) = (engine.tree.along(item, turned).unwrap_or(X), frame);
            // Across the line, the whole price goes to the deepest child.
            for &child in sure.iter().filter(|&&child| Some(child) != deepest) {
                let bound = engine.builder.bound(child, engine.builder.tree.turns(child, turned), [None; 2]);
                beside.cost += bound.cost;
                levels.branches |= engine.tree.facts(child).dynamic;
                beside.springs[axis] =
                    beside.springs[axis].then(bound.springs[axis]).longer(engine.gap(item, axis));
            }
            vec![(
                beside,
                deepest.map(|child| add_level(engine, levels, (child, engine.tree.turns(child, turned)))),
            )]
        }
        _ => vec![(engine.bound(item, turned, [None; 2]), None)],
    });
    levels.ways.push(ways);
    levels.index.insert((item, turned), levels.ways.len() - 1);
    levels.ways.len() - 1
}

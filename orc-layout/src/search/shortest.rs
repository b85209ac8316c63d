//! A price on room makes the steps of a chain independent, so the best route is a shortest path.
//!
//! Each price gives a lower bound. Where the shortest path meets it, that path is the answer; otherwise the
//! best bound says which steps can be on the answer at all.

use super::Engine;
use super::chain::Graph;
use super::frontier::{Candidate, Outside};
use crate::math::Curve;

/// A step's least loss with its room paid for, and the least and greatest room at which it has that.
#[derive(Clone, Copy)]
pub(super) struct Weight {
    pub loss: f64,
    pub room: (f64, f64),
}

pub(super) trait Priced {
    fn to(&self) -> usize;
    fn weigh(&self, price: f64) -> Weight;
}

impl<T: Priced> Priced for &T {
    fn to(&self) -> usize {
        T::to(self)
    }

    fn weigh(&self, price: f64) -> Weight {
        T::weigh(self, price)
    }
}

/// A source, and the steps from it to the end, as indices.
#[derive(Clone, Default, PartialEq)]
pub(super) struct Path {
    pub source: usize,
    pub steps: Vec<usize>,
}

/// The shortest paths at one price.
pub(super) struct Table {
    pub price: f64,
    /// From each position to the end.
    pub rest: Vec<f64>,
    /// What the outside adds.
    pub floor: f64,
    pub bound: f64,
    /// Of the shortest paths, the first in tie order.
    pub path: Path,
}

pub(super) enum Pricing {
    /// No route comes in under the limit.
    Hopeless,
    Settled(Path, Candidate),
    Open {
        table: Table,
        limit: f64,
    },
}

const ROUNDS: usize = 12;

impl Engine<'_, '_> {
    fn table<T: Priced>(
        &mut self,
        graph: &Graph<T>,
        sources: &[T],
        axis: usize,
        outside: &Outside,
        price: f64,
    ) -> Option<Table> {
        let end = graph.end();
        self.meter.spend(1 + graph.steps.len() as u64 / 8);
        let floor = outside.floor_at(axis, price);
        let mut rest = vec![0.0; end + 1];
        // For each position, the first step of the path taken from it, and that path's number of steps.
        let mut taken = vec![(0, 0); end + 1];
        let mut losses = Vec::new();
        for at in (0..end).rev() {
            let range = graph.from(at);
            losses.clear();
            losses.extend(
                graph.steps[range.clone()].iter().map(|step| step.weigh(price).loss + rest[step.to()]),
            );
            rest[at] =
                losses.iter().fold(f64::INFINITY, |least, &loss| if loss < least { loss } else { least });
            let tie = rest[at] + self.tolerance(floor + rest[at]);
            let ties = range.zip(&losses).filter(|(_, loss)| **loss <= tie);
            taken[at] = ties
                .map(|(index, _)| (index, taken[graph.steps[index].to()].1 + 1))
                .min_by_key(|step| step.1)
                .unwrap_or_default();
        }
        losses.clear();
        losses.extend(sources.iter().map(|source| source.weigh(price).loss + rest[source.to()]));
        let least =
            Some(losses.iter().copied().fold(f64::INFINITY, f64::min)).filter(|least| least.is_finite())?;
        let source = losses.iter().position(|&loss| loss <= least + self.tolerance(floor + least))?;

        let mut at = sources[source].to();
        let mut path = Path { source, steps: Vec::with_capacity(taken[at].1) };
        while at < end {
            path.steps.push(taken[at].0);
            at = graph.steps[taken[at].0].to();
        }
        Some(Table { price, rest, floor, bound: floor + least, path })
    }

    /// Seeks the price on `axis` with the best bound, from `guess` on. `follow` makes the true candidate of a
    /// path, given its price, unless that is of no use.
    pub(super) fn seek_price<T: Priced>(
        &mut self,
        graph: &Graph<T>,
        sources: &[T],
        (axis, guess): (usize, f64),
        outside: &Outside,
        mut follow: impl FnMut(&mut Self, &Path, f64) -> Option<Candidate>,
    ) -> Pricing {
        let (mut price, mut bracket) = (guess, Bracket::default());
        let (mut best, mut likeliest) = (None::<Table>, None::<(f64, f64, Path)>);
        for _ in 0..ROUNDS {
            let table = self.table(graph, sources, axis, outside, price);
            let Some(table) = table.filter(|table| table.bound <= outside.limit) else {
                return Pricing::Hopeless;
            };
            let steps = table.path.steps.iter().map(|&step| &graph.steps[step]);
            let steps: Vec<_> = steps.chain([&sources[table.path.source]]).collect();
            let (balance, tried) = (balance(&steps, outside, axis, price), (price, table.bound));
            let settled = balance.own.is_some_and(|own| own.0 == price);
            if let Some((own, total)) = balance.own
                && likeliest.as_ref().is_none_or(|likeliest| total < likeliest.0 || settled)
            {
                likeliest = Some((total, own, table.path.clone()));
            }
            let table = best.take().filter(|best| best.bound > table.bound && !settled).unwrap_or(table);
            let bound = best.insert(table).bound;
            let gap = likeliest.as_ref().map_or(bound.abs(), |likeliest| likeliest.0 - bound);
            let Some(next) = bracket.next(tried, &balance, bound + 0.05 * gap) else { break };
            price = next;
        }

        let Some(table) = best else { return Pricing::Hopeless };
        let mut limit = outside.limit;
        if let Some((_, price, path)) = likeliest.filter(|likeliest| outside.exact && likeliest.0 <= limit)
            && let Some(candidate) = follow(self, &path, price)
        {
            let total = outside.total(&candidate);
            // Only a very near miss makes the ties among shortest paths the ties among routes.
            if path == table.path && total <= table.bound + 0.01 * self.tolerance(table.bound) {
                return if total <= limit {
                    Pricing::Settled(path, Candidate { bound: total, ..candidate })
                } else {
                    Pricing::Hopeless
                };
            }
            limit = limit.min(total + self.tolerance(total));
        }
        Pricing::Open { table, limit }
    }
}

/// The bound at one price, and its slope.
#[derive(Clone, Copy)]
struct Tangent {
    price: f64,
    bound: f64,
    excess: f64,
}

/// The prices tried that are nearest the best, from below and from above.
#[derive(Default)]
pub(super) struct Bracket {
    cheap: Option<Tangent>,
    dear: Option<Tangent>,
}

impl Bracket {
    /// Takes up the `bound` at `price`, whose shortest path has `balance`. Returns the next price to try, unless
    /// none can give a bound above `worthwhile`.
    pub fn next(&mut self, (price, bound): (f64, f64), balance: &Balance, worthwhile: f64) -> Option<f64> {
        let (excess, own) = (balance.excess, balance.own.map(|own| own.0));
        *(if excess > 0.0 { &mut self.cheap } else { &mut self.dear }) =
            Some(Tangent { price, bound, excess });
        let untried = |next: &f64| {
            self.cheap.is_none_or(|cheap| *next > cheap.price)
                && self.dear.is_none_or(|dear| *next < dear.price)
        };
        match (own.filter(untried), self.cheap, self.dear) {
            _ if own == Some(price) => None,
            (own, Some(cheap), Some(dear)) => {
                // The bound is concave in the price, so it peaks below where its two tangents meet.
                let meet = (dear.bound - cheap.bound + cheap.excess * cheap.price - dear.excess * dear.price)
                    / (cheap.excess - dear.excess);
                let peak = cheap.bound + cheap.excess * (meet - cheap.price);
                (untried(&meet) && peak > worthwhile).then(|| own.unwrap_or(meet))
            }
            (Some(own), ..) => Some(own),
            _ => Some(price + excess.signum() * (7.0 * price.abs()).max(10.0)),
        }
    }
}

/// How some steps get on with the room that there is.
pub(super) struct Balance {
    /// How much more they take at the price tried.
    pub excess: f64,
    /// The price at which they take just that room, if they can, and their total there.
    pub own: Option<(f64, f64)>,
}

/// The balance of `steps` that add up on `axis`, seen from `price`.
pub(super) fn balance<T: Priced>(steps: &[T], outside: &Outside, axis: usize, price: f64) -> Balance {
    let room = &outside.curves[axis];
    let excess = excess(steps, room, price);
    let total =
        |own| outside.floor_at(axis, own) + steps.iter().map(|step| step.weigh(own).loss).sum::<f64>();
    Balance { excess, own: own_price(steps, room, price, excess).map(|own| (own, total(own))) }
}

/// How much more room `steps` take at `price` than there is in `room`.
pub(super) fn excess<T: Priced>(steps: &[T], room: &Curve, price: f64) -> f64 {
    let taken = steps
        .iter()
        .map(|step| step.weigh(price).room)
        .fold((0.0, 0.0), |sum, room| (sum.0 + room.0, sum.1 + room.1));
    let given = room.at_slope(price);
    (taken.0 - given.1.size).max(0.0) + (taken.1 - given.0.size).min(0.0)
}

/// The price at which `steps` take just the room that there is, if they can. At `price` they take `over` more.
pub(super) fn own_price<T: Priced>(steps: &[T], room: &Curve, price: f64, over: f64) -> Option<f64> {
    const CLOSE: f64 = 1e-6;
    if over.abs() < CLOSE {
        return Some(price);
    }
    let going = room.going_slope();
    let (mut near, mut stride) = ((price, over), over.signum() * (0.5 * price.abs()).max(4.0));
    let mut far = loop {
        // Room jumps at the going price, so that is never stepped over.
        let next = if (going - near.0) * (near.0 + stride - going) > 0.0 { going } else { near.0 + stride };
        let next = (next, excess(steps, room, next));
        if next.1.abs() < CLOSE {
            return Some(next.0);
        } else if next.1 * over < 0.0 {
            break next;
        } else if stride.abs() > 1e13 {
            return None;
        }
        (near, stride) = (next, stride * 8.0);
    };
    // False position, with the end that stays put weighed down.
    for _ in 0..20 {
        let next = (near.0 * far.1 - far.0 * near.1) / (far.1 - near.1);
        let next = (next, excess(steps, room, next));
        near = if next.1 * far.1 < 0.0 { far } else { (near.0, near.1 / 2.0) };
        far = next;
        if far.1.abs() < CLOSE {
            break;
        }
    }
    Some(far.0)
}

impl<T: Priced> Graph<T> {
    /// For each step, the least loss at `price` of a path through it, given that of the `rest` from each position.
    pub fn through(&self, sources: &[T], price: f64, rest: &[f64]) -> Vec<f64> {
        let mut before = vec![f64::INFINITY; self.end() + 1];
        for source in sources {
            before[source.to()] = before[source.to()].min(source.weigh(price).loss);
        }
        let mut through = Vec::with_capacity(self.steps.len());
        for at in 0..self.end() {
            for step in &self.steps[self.from(at)] {
                let reach = before[at] + step.weigh(price).loss;
                before[step.to()] = before[step.to()].min(reach);
                through.push(reach + rest[step.to()]);
            }
        }
        through
    }
}

impl Table {
    /// For each step, the least total of any route through it.
    pub fn through<T: Priced>(&self, graph: &Graph<T>, sources: &[T]) -> Vec<f64> {
        graph.through(sources, self.price, &self.rest).into_iter().map(|loss| self.floor + loss).collect()
    }
}

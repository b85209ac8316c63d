//! A price on room makes the steps of a chain independent, so the best route is a shortest path.
//!
//! Each price gives a lower bound. Where the shortest path meets it, that path is the answer; otherwise the
//! best bound says which steps can be on the answer at all.

use super::chain::Graph;
use super::frontier::{Candidate, Outside};
use crate::engine::Engine;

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
    /// How much more room the path takes than the outside gives: the bound's slope in the price.
    excess: f64,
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

impl Engine<'_> {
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
            let tie = rest[at] + self.tolerance(rest[at]);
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
        let source = losses.iter().position(|&loss| loss <= least + self.tolerance(least))?;

        let (mut at, mut room) = (sources[source].to(), sources[source].weigh(price).room);
        let mut path = Path { source, steps: Vec::with_capacity(taken[at].1) };
        while at < end {
            let step = &graph.steps[taken[at].0];
            path.steps.push(taken[at].0);
            let more = step.weigh(price).room;
            (at, room) = (step.to(), (room.0 + more.0, room.1 + more.1));
        }
        let (given, floor) = (outside.curves[axis].at_slope(price), outside.floor_at(axis, price));
        let excess = (room.0 - given.1.size).max(0.0) + (room.1 - given.0.size).min(0.0);
        Some(Table { price, rest, floor, bound: floor + least, path, excess })
    }

    /// Seeks the price on `axis` with the best bound. `follow` makes a path's true candidate.
    pub(super) fn seek_price<T: Priced>(
        &mut self,
        graph: &Graph<T>,
        sources: &[T],
        axis: usize,
        outside: &Outside,
        mut follow: impl FnMut(&mut Self, &Path) -> Candidate,
    ) -> Pricing {
        let (mut price, mut limit) = (outside.going_price(axis), outside.limit);
        // The price, bound and excess nearest the best from below and from above.
        let (mut cheap, mut dear) = (None::<(f64, f64, f64)>, None::<(f64, f64, f64)>);
        let mut best: Option<Table> = None;
        let mut followed: Vec<(Path, Candidate, f64, Option<f64>)> = Vec::new();
        for _ in 0..ROUNDS {
            let Some(table) =
                self.table(graph, sources, axis, outside, price).filter(|table| table.bound <= limit)
            else {
                return Pricing::Hopeless;
            };
            let index = followed.iter().position(|known| known.0 == table.path).unwrap_or_else(|| {
                let candidate = follow(self, &table.path);
                let total = if candidate.absent { f64::INFINITY } else { outside.total(&candidate) };
                let own_price = own_price(&candidate, axis, outside);
                followed.push((table.path.clone(), candidate, total, own_price));
                followed.len() - 1
            });
            let (total, own_price) = (followed[index].2, followed[index].3);
            if outside.exact && total <= table.bound + self.tolerance(table.bound) {
                let (path, candidate, ..) = followed.swap_remove(index);
                return if total <= outside.limit {
                    Pricing::Settled(path, Candidate { bound: total, ..candidate })
                } else {
                    Pricing::Hopeless
                };
            }
            if outside.exact {
                limit = limit.min(total + self.tolerance(total));
            }

            let (excess, bound) = (table.excess, table.bound);
            *(if excess > 0.0 { &mut cheap } else { &mut dear }) = Some((price, bound, excess));
            let best = if best.as_ref().is_none_or(|best| bound > best.bound) {
                best.insert(table).bound
            } else {
                best.as_ref().map_or(bound, |best| best.bound)
            };
            let untried = |next: &f64| {
                cheap.is_none_or(|cheap| *next > cheap.0) && dear.is_none_or(|dear| *next < dear.0)
            };
            price = match (own_price.filter(untried), cheap, dear) {
                _ if excess.abs() < 1e-6 => break,
                (_, Some(cheap), Some(dear)) => {
                    // The bound is concave in the price, so it peaks below where its two tangents meet.
                    let meet = (dear.1 - cheap.1 + cheap.2 * cheap.0 - dear.2 * dear.0) / (cheap.2 - dear.2);
                    let peak = cheap.1 + cheap.2 * (meet - cheap.0);
                    if !untried(&meet) || peak - best <= 0.05 * (limit.min(total) - best).min(best.abs()) {
                        break;
                    }
                    own_price.filter(untried).unwrap_or(meet)
                }
                (Some(own_price), ..) => own_price,
                _ => price + excess.signum() * (7.0 * price.abs()).max(10.0),
            };
        }
        best.map_or(Pricing::Hopeless, |table| Pricing::Open { table, limit })
    }
}

/// The price at which `candidate` and `outside` agree on its room, if they can.
fn own_price(candidate: &Candidate, axis: usize, outside: &Outside) -> Option<f64> {
    let (inner, outer) = (&candidate.curves[axis], &outside.curves[axis]);
    let both = Some(inner.plus(outer)).filter(|both| !both.is_empty())?;
    let size = both.at_slope(0.0).0.size;
    let (inner, outer) = (inner.slopes_at(size), outer.slopes_at(size));
    Some(0f64.max(-inner.1).min(-inner.0).max(outer.0).min(outer.1))
}

impl Table {
    /// For each step, the least total of any route through it.
    pub fn through<T: Priced>(&self, graph: &Graph<T>, sources: &[T]) -> Vec<f64> {
        let mut before = vec![f64::INFINITY; graph.end() + 1];
        for source in sources {
            before[source.to()] = before[source.to()].min(source.weigh(self.price).loss);
        }
        let mut through = Vec::with_capacity(graph.steps.len());
        for at in 0..graph.end() {
            for step in &graph.steps[graph.from(at)] {
                let reach = before[at] + step.weigh(self.price).loss;
                before[step.to()] = before[step.to()].min(reach);
                through.push(self.floor + reach + self.rest[step.to()]);
            }
        }
        through
    }
}

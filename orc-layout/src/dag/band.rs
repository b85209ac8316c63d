//! Lagrangian relaxation of paths whose edges share room.
//!
//! A *band* is a graph whose edges add up in one room. A way goes through one band after another. At any price on
//! its room, a band's shortest paths are lower bounds. One price rarely suits paths of different counts, so a band
//! keeps a table for each of several prices, and bounds each count by the best. Prices are added until the way
//! with the least bound takes just the room that it pays for, or no other price can help.

mod guess;
mod prune;

use std::ops::Range;

pub(crate) use guess::guess_prices;
pub(crate) use prune::{narrowed, prune};

use super::shortest::{States, Weighted};
use super::{Balance, Bracket, Edge, Graph, Tangent};
use crate::budget::Meter;
use crate::math::{Curve, FAR, MEETS, SLACK};

/// A further price must promise to close this share of the gap between the bound and the best way seen.
const WORTHWHILE: f64 = 0.05;
/// Counts are told apart if one pass then takes no more than so many steps, and so many more for each edge: at
/// first, and once prices alone have done what they can.
const HASTY: (usize, usize) = (2_000, 5);
const PATIENT: (usize, usize) = (2_000_000, 12);
/// The budget must have room for so many such passes, unless they are shorter than this.
const PASSES: usize = 12;
const LEAST_PATIENCE: usize = 50_000;
/// So many prices are kept, whether or not they are of use.
const FEW_PRICES: usize = 2;
/// So many are kept when a patient band starts to count.
const COUNTED_PRICES: usize = 6;
/// The steps of a pass, and the edges that are weighed, for a unit of work.
const STEPS_A_UNIT: usize = 96;
const EDGES_A_UNIT: usize = 16;

/// The shortest paths at one price.
#[derive(Default)]
struct Table {
    price: f64,
    weights: Vec<f64>,
    rest: Vec<f64>,
    /// What the room loses at this price.
    paid: (f64, f64),
}

pub(crate) struct Band<T> {
    pub graph: Graph<T>,
    /// The graph lacks no edge of a way with a total up to this.
    pub complete: f64,
    /// The loss for each amount of room that its edges take in all.
    room: Curve,
    /// Its loss with no edge.
    blank: f64,
    /// No edge takes less room.
    thinnest: f64,
    /// The least loss of what follows, from each position.
    exits: Vec<f64>,
    states: States,
    tables: Vec<Table>,
    /// The prices to add next.
    next: Vec<f64>,
    /// The least total of the ways that started in this band.
    likeliest: f64,
    patient: bool,
}

/// The edges that a way takes in one band, and the price at which they take just their room.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Leg {
    pub edges: Vec<usize>,
    pub price: f64,
}

/// The first way in tie order of those that may tie with the bound.
#[derive(Debug)]
pub(crate) struct Way {
    pub legs: Vec<Leg>,
    /// Its loss if the weights of its edges are true, which is infinite if it has no room.
    pub total: f64,
}

/// What one round of the relaxation came to.
pub(crate) struct Round {
    pub bound: f64,
    pub way: Way,
    /// Another round may raise the bound.
    pub more: bool,
}

impl<T: Edge> Band<T> {
    /// The best price is likely near `guess`. It must have an edge, unless it has a finite `blank`.
    pub fn new(graph: Graph<T>, room: Curve, blank: f64, thinnest: f64, guess: f64) -> Self {
        let (states, exits) = (States::uncounted(&graph), Vec::new());
        let thinnest = if graph.edges.is_empty() { 0.0 } else { thinnest };
        Self {
            graph,
            complete: f64::INFINITY,
            room,
            blank,
            thinnest,
            exits,
            states,
            tables: Vec::new(),
            next: vec![guess],
            likeliest: f64::INFINITY,
            patient: false,
        }
    }

    /// Lets the band tell counts apart even where that takes a while, from when it is next filled anew.
    pub fn be_patient(&mut self) {
        self.patient = true;
    }

    pub fn prices(&self) -> impl Iterator<Item = f64> {
        self.tables.iter().map(|table| table.price)
    }

    /// Whether a way may leave the band at `at`.
    pub fn may_exit(&self, at: usize) -> bool {
        self.exits[at].is_finite()
    }

    pub fn is_counted(&self) -> bool {
        self.states.is_counted()
    }

    /// The numbers of edges that paths from `at` may have, if the band [counts](Self::is_counted) them.
    pub fn counts(&self, at: usize) -> Range<usize> {
        self.states.counts(at)
    }

    fn weighted<'a>(&'a self, table: &'a Table) -> Weighted<'a, T> {
        Weighted { graph: &self.graph, states: &self.states, weights: &table.weights, exits: &self.exits }
    }

    fn pass(&self, meter: &mut Meter) {
        // Getting to the states of an edge takes as long as a few steps.
        let edges = self.graph.edges.len() * if self.is_counted() { 7 } else { 2 };
        meter.spend((1 + (self.states.work + edges + 6 * self.graph.end()) / STEPS_A_UNIT) as u64);
    }

    /// Works out every table that is new, or all of them if there are new `exits`.
    fn fill(&mut self, exits: Option<Vec<f64>>, meter: &mut Meter) {
        if let Some(exits) = exits {
            let most = (self.room.high() + SLACK) / self.thinnest;
            let (steps, an_edge) = if self.patient { PATIENT } else { HASTY };
            let steps = steps
                .min(LEAST_PATIENCE + meter.left().min(u64::from(u32::MAX)) as usize * STEPS_A_UNIT / PASSES);
            // Where room has one price however much is taken, counts make no difference.
            let counted = (self.thinnest > 0.0 && !self.room.is_endless())
                .then(|| States::counted(&self.graph, &exits, most as usize))
                .filter(|states| states.work <= steps + an_edge * self.graph.edges.len());
            if counted.is_some() && !self.is_counted() && self.patient && self.tables.len() > COUNTED_PRICES {
                // Such passes are slow, and the last prices tried are the nearest to the best.
                self.tables.drain(..self.tables.len() - COUNTED_PRICES);
            }
            (self.states, self.exits) = (counted.unwrap_or_else(|| States::uncounted(&self.graph)), exits);
            self.tables.iter_mut().for_each(|table| table.rest.clear());
        }
        self.tables.extend(self.next.drain(..).map(|price| Table { price, ..Table::default() }));
        for index in 0..self.tables.len() {
            let table = &mut self.tables[index];
            if table.weights.len() != self.graph.edges.len() {
                table.weights = self.graph.edges.iter().map(|edge| edge.weigh(table.price).loss).collect();
                meter.spend((table.weights.len() / EDGES_A_UNIT) as u64);
            }
            table.paid = (self.room.sold(table.price), self.room.given(table.price));
            if table.rest.len() != self.states.len() {
                self.tables[index].rest = self.weighted(&self.tables[index]).shortest();
                self.pass(meter);
            }
        }
    }

    /// What the room loses at the price of `table`, where `count` edges take some of it.
    #[inline]
    fn closing(&self, table: &Table, count: usize) -> f64 {
        match count as f64 * self.thinnest {
            least if least <= table.paid.1 => table.paid.0,
            least => self.room.loss_at(least) - Curve::proceeds(table.price, least),
        }
    }

    fn bound_by(&self, table: &Table, at: usize, count: usize) -> f64 {
        self.closing(table, count) + table.rest[self.states.index(at, count)]
    }

    /// The best bound for paths of `count` edges from `at` and all that follows, and the table that gives it.
    fn bound(&self, at: usize, count: usize) -> (f64, usize) {
        let bounds = self.tables.iter().map(|table| self.bound_by(table, at, count)).zip(0..);
        bounds.fold((f64::NEG_INFINITY, 0), |best, other| if other.0 >= best.0 { other } else { best })
    }

    /// A bound for this band and all that follows, for a way that enters it at `at`.
    pub fn entering(&self, at: usize) -> f64 {
        let bounds = self.states.counts(at).map(|count| self.bound(at, count).0);
        bounds.fold(self.blank + self.exits[at], f64::min)
    }

    /// The same for a way that has come to `at` by `taken` edges, which lose `so_far` at any price.
    pub fn continuing(&self, at: usize, taken: usize, so_far: impl Fn(f64) -> f64) -> f64 {
        let losses: smallvec::SmallVec<[f64; 8]> = self.prices().map(so_far).collect();
        let bound = |count: usize| {
            let by = |(table, loss): (&Table, &f64)| {
                let rest = if count == 0 { self.exits[at] } else { table.rest[self.states.index(at, count)] };
                loss + rest + self.closing(table, taken + count)
            };
            self.tables.iter().zip(&losses).map(by).fold(f64::NEG_INFINITY, f64::max)
        };
        self.states.counts(at).chain([0]).map(bound).fold(f64::INFINITY, f64::min)
    }

    /// The price with the best bound for a way that enters at `at`.
    pub fn best_price(&self, at: usize) -> usize {
        let bound = |table: &Table| {
            self.counts(at).map(|count| self.bound_by(table, at, count)).fold(f64::INFINITY, f64::min)
        };
        let bounds = self.tables.iter().map(bound).enumerate();
        bounds.max_by(|a, b| a.1.total_cmp(&b.1)).map_or(0, |best| best.0)
    }

    /// The price at `index`, and the least that all loses from `at` on if room is paid for at it.
    pub fn priced_rest(&self, index: usize, at: usize) -> (f64, f64) {
        let table = &self.tables[index];
        let rest = self.counts(at).map(|count| table.rest[self.states.index(at, count)]);
        (table.price, table.paid.0 + rest.fold(self.exits[at], f64::min))
    }

    /// The least loss of `count` edges from `at` and what follows them, if they each take the least room.
    pub fn least(&self, at: usize, count: usize) -> f64 {
        let table = &self.tables[self.bound(at, count).1];
        table.rest[self.states.index(at, count)] - table.price * count as f64 * self.thinnest
    }

    /// The edges of a path from `at` with the least bound.
    pub fn likeliest_path(&self, at: usize) -> Vec<usize> {
        let count = self.counts(at).min_by(|&a, &b| self.bound(at, a).0.total_cmp(&self.bound(at, b).0));
        count.map_or(Vec::new(), |count| self.first_path(at, count, 0.0))
    }

    /// The first path of `count` edges from `at` that is within `tie` of their bound.
    pub fn first_path(&self, at: usize, count: usize, tie: f64) -> Vec<usize> {
        let (bound, table) = self.bound(at, count);
        let table = &self.tables[table];
        let path = bound.is_finite().then(|| self.weighted(table).first_path(&table.rest, at, count, tie));
        path.unwrap_or_default()
    }

    fn end_of(&self, at: usize, edges: &[usize]) -> usize {
        edges.last().map_or(at, |&edge| self.graph.edges[edge].to())
    }

    /// The count and the edges of the first path from `at` that is within `tie` of the least bound.
    pub fn first_leg(&self, at: usize, tie: f64, meter: &mut Meter) -> (usize, Vec<usize>) {
        let (most, mut first) = (self.entering(at) + tie, (0, Vec::new()));
        for count in self.counts(at).filter(|&count| self.bound(at, count).0 <= most) {
            let edges = self.first_path(at, count, tie);
            meter.spend(((self.states.len() + self.graph.end()) / STEPS_A_UNIT + 2 * edges.len()) as u64);
            if self.end_of(at, &edges) > self.end_of(at, &first.1) {
                first = (count, edges);
            }
            if self.end_of(at, &first.1) == self.graph.end() {
                break;
            }
        }
        first
    }

    /// How the path of `count` `edges` from `at` gets on with the room, and a price that may raise its bound by
    /// more than `gain`.
    fn review(
        &self,
        at: usize,
        count: usize,
        edges: &[usize],
        gain: f64,
        meter: &mut Meter,
    ) -> (Balance, Option<f64>) {
        let room = self.room.clipped(count as f64 * self.thinnest, FAR);
        let try_table = |table: &Table, edges: &[usize]| {
            let edges: Vec<_> = edges.iter().map(|&edge| &self.graph.edges[edge]).collect();
            let balance = Balance::new(&edges, &room, table.price);
            (
                Tangent {
                    price: table.price,
                    bound: self.bound_by(table, at, count),
                    excess: balance.excess,
                },
                balance,
            )
        };
        let (tried, balance) = try_table(&self.tables[self.bound(at, count).1], edges);
        meter.spend(2 + edges.len() as u64);
        let (mut bracket, own) = (Bracket::default(), balance.own.map(|own| own.0));
        let beyond = self.tables.iter().filter(|table| (table.price - tried.price) * tried.excess > 0.0);
        let distance = |table: &&Table| (table.price - tried.price).abs();
        if let Some(other) =
            beyond.min_by(|a, b| distance(a).total_cmp(&distance(b))).filter(|_| own != Some(tried.price))
        {
            let other = try_table(other, &self.weighted(other).first_path(&other.rest, at, count, 0.0)).0;
            meter.spend((self.states.len() / STEPS_A_UNIT + 2 * edges.len()) as u64);
            // The bound is no higher there, so it cannot still be rising.
            let excess = if other.excess * tried.excess < 0.0 { other.excess } else { -tried.excess };
            bracket.add(Tangent { excess, ..other });
        }
        // Where the count is free too, a path's own price is mostly far beyond the best.
        let near = |own: &f64| {
            self.is_counted()
                || tried.excess.abs() * edges.len() as f64 / 2.0 < room.given(tried.price)
                || *own == tried.price
        };
        (balance, bracket.next(tried, own.filter(near), tried.bound + gain))
    }
}

/// Works out what is new in the tables of `bands`. If `anew`, their graphs have changed.
pub(crate) fn fill<T: Edge>(bands: &mut [Band<T>], anew: bool, meter: &mut Meter) {
    let end = bands[0].graph.end();
    let at_end = |at| if at == end { 0.0 } else { f64::INFINITY };
    let mut exits = anew.then(|| (0..=end).map(at_end).collect());
    for (index, band) in bands.iter_mut().enumerate().rev() {
        let changes = exits.is_some() || !band.next.is_empty();
        band.fill(exits.take(), meter);
        meter.spend(if changes && index > 0 {
            (band.states.len() * band.tables.len() / EDGES_A_UNIT) as u64
        } else {
            0
        });
        exits = (changes && index > 0).then(|| (0..=end).map(|at| band.entering(at)).collect());
    }
}

/// Bounds the ways from the first position through all `bands` to the last, and picks the prices for the next round.
/// Each way loses `base` besides, and `tie` gives the tolerance of a total. `None` if none is under `limit`.
pub(crate) fn relax<T: Edge>(
    bands: &mut [Band<T>],
    (base, limit): (f64, f64),
    tie: impl Fn(f64) -> f64,
    meter: &mut Meter,
) -> Option<Round> {
    fill(bands, bands[0].exits.is_empty(), meter);
    let bound = Some(base + bands[0].entering(0)).filter(|bound| bound.is_finite() && *bound <= limit)?;
    let gain = Some(WORTHWHILE * (limit.min(bands[0].likeliest) - bound))
        .filter(|gain| gain.is_finite())
        .unwrap_or(0.0);
    let (mut way, mut at) = (Way { legs: Vec::new(), total: base }, 0);
    for band in bands.iter_mut() {
        let (count, edges) = band.first_leg(at, tie(bound), meter);
        let (mut price, mut loss) = (0.0, band.blank);
        if !edges.is_empty() {
            let (balance, better) = band.review(at, count, &edges, gain, meter);
            band.next.extend(better);
            (price, loss) = balance.own.unwrap_or((0.0, f64::INFINITY));
        }
        (at, way.total) = (band.end_of(at, &edges), way.total + loss);
        way.legs.push(Leg { edges, price });
    }
    bands[0].likeliest = bands[0].likeliest.min(way.total);
    let more = way.total > bound + MEETS * tie(bound) && bands.iter().any(|band| !band.next.is_empty());
    Some(Round { bound, way, more })
}

#[cfg(test)]
mod tests;

//! Drops the edges that no way of interest can take.

use std::ops::Range;

use super::{Band, FEW_PRICES, Table, fill};
use crate::budget::Meter;
use crate::dag::Edge;

/// Drops from `bands`, which must have been [relaxed](super::relax), each edge that is on no way under `limit`. Returns
/// a lower bound for the ways through each of the others.
pub(crate) fn prune<T: Edge>(
    bands: &mut [Band<T>],
    (base, limit): (f64, f64),
    meter: &mut Meter,
) -> Vec<Vec<f64>> {
    let (mut through, stays) =
        (bounds_through(bands, (base, limit), meter), |bound: f64| bound.is_finite() && bound <= limit);
    for (band, through) in bands.iter_mut().zip(&mut through) {
        band.graph.retain(|edge| stays(through[edge]));
        through.retain(|&bound| stays(bound));
    }
    fill(bands, true, meter);
    through
}

/// Copies of `bands` with about the `count` edges that have the least bounds.
pub(crate) fn narrowed<T: Edge + Clone, const N: usize>(
    bands: &mut [Band<T>; N],
    (base, limit): (f64, f64),
    count: usize,
    meter: &mut Meter,
) -> [Band<T>; N] {
    let through = bounds_through(bands, (base, limit), meter);
    let mut all = through.concat();
    let cutoff = if count < all.len() {
        all.select_nth_unstable_by(count, f64::total_cmp).1.min(limit)
    } else {
        limit
    };
    let narrow = |index: usize| {
        let (band, through) = (&bands[index], &through[index]);
        let graph = band.graph.filtered(|edge| through[edge].is_finite() && through[edge] <= cutoff);
        let empty = |table: &Table| Table { price: table.price, ..Table::default() };
        Band {
            tables: band.tables.iter().map(empty).collect(),
            next: band.next.clone(),
            complete: cutoff.min(band.complete),
            ..Band::new(graph, band.room.clone(), band.blank, band.thinnest, 0.0)
        }
    };
    std::array::from_fn(narrow)
}

/// For each edge, a lower bound for the ways through it that are under `limit`.
fn bounds_through<T: Edge>(
    bands: &mut [Band<T>],
    (base, limit): (f64, f64),
    meter: &mut Meter,
) -> Vec<Vec<f64>> {
    let mut entries = vec![f64::INFINITY; bands[0].graph.end() + 1];
    entries[0] = base;
    let in_band = |band: &mut Band<T>| {
        let Bounds { through, left } = match band.is_counted() {
            true => band.by_counts(&entries, limit, meter),
            false => band.by_prices(&entries, limit, meter),
        };
        entries.iter_mut().zip(left).for_each(|(entry, left)| *entry = left.min(*entry + band.blank));
        through
    };
    bands.iter_mut().map(in_band).collect()
}

/// Of the ways through each edge of a band, and up to each position at which they may leave it.
struct Bounds {
    through: Vec<f64>,
    left: Vec<f64>,
}

impl<T: Edge> Band<T> {
    fn bounds_of(&self, bound: f64) -> Bounds {
        Bounds { through: vec![bound; self.graph.edges.len()], left: vec![bound; self.graph.end() + 1] }
    }

    /// For each table, what it costs to start in each state that it is `chosen` for. Empty if there is none. States whose
    /// `entries` put them above `limit` are left out.
    fn starts(&self, entries: &[f64], limit: f64, chosen: impl Fn(usize) -> Range<usize>) -> Vec<Vec<f64>> {
        let mut starts = vec![Vec::new(); self.tables.len()];
        for (at, entry) in entries.iter().enumerate().filter(|entry| entry.1.is_finite()) {
            for count in self.counts(at) {
                let (bound, best) = self.bound(at, count);
                for table in chosen(best).filter(|_| bound.is_finite() && entry + bound <= limit) {
                    starts[table].resize(self.states.len(), f64::INFINITY);
                    starts[table][self.states.index(at, count)] =
                        entry + self.closing(&self.tables[table], count);
                }
            }
        }
        starts
    }

    /// Bounds each way by the table that is best for its count.
    fn by_counts(&mut self, entries: &[f64], limit: f64, meter: &mut Meter) -> Bounds {
        let (mut bounds, starts) =
            (self.bounds_of(f64::INFINITY), self.starts(entries, limit, |best| best..best + 1));
        let used: Vec<_> = starts.iter().map(|own| !own.is_empty() || starts.len() <= FEW_PRICES).collect();
        for (table, before) in self.tables.iter().zip(starts).filter(|pair| !pair.1.is_empty()) {
            self.weighted(table).through(&table.rest, before, &mut bounds.through, &mut bounds.left);
            self.pass(meter);
        }
        // A price that bounds no way of interest is not worth its passes.
        let mut used = used.into_iter();
        self.tables.retain(|_| used.next() == Some(true));
        self.next.extend((self.tables.is_empty() && self.next.is_empty()).then_some(0.0));
        bounds
    }

    /// Takes the best bound of all tables. A low price rules out what takes little room, and a high one what takes much.
    fn by_prices(&self, entries: &[f64], limit: f64, meter: &mut Meter) -> Bounds {
        let mut best = self.bounds_of(f64::NEG_INFINITY);
        for (table, before) in self.tables.iter().zip(self.starts(entries, limit, |_| 0..self.tables.len())) {
            let mut own = self.bounds_of(f64::INFINITY);
            if !before.is_empty() {
                self.weighted(table).through(&table.rest, before, &mut own.through, &mut own.left);
                self.pass(meter);
            }
            let pairs = best.through.iter_mut().zip(own.through).chain(best.left.iter_mut().zip(own.left));
            pairs.for_each(|(best, own)| *best = best.max(own));
        }
        best
    }
}

//! First guesses at the prices of bands that share the positions between them.
//!
//! A band whose positions come cheaper than the others' would take them all. So at the best prices, a position loses
//! about the same *rate* in every band. A sample of each band's edges gives its price for a rate, and how many positions
//! then fill its room. Bisection finds the rate at which those add up.

use super::{Band, HASTY};
use crate::budget::Meter;
use crate::dag::{Balance, Edge};
use crate::math::{Curve, DEAREST};

/// The most positions in a sample, and how far apart they are at least.
const SAMPLE: usize = 32;
const APART: usize = 8;
/// A guess may well be off by this share.
const DOUBT: f64 = 0.4;
/// The most rates that are tried.
const STEPS: usize = 24;
/// Bisection ends once the positions are right within so many.
const CLOSE: f64 = 4.0;

/// The best edges from some positions of a band, at `price`.
struct Sample<'a, T> {
    band: &'a Band<T>,
    starts: Vec<usize>,
    price: f64,
    edges: Vec<&'a T>,
    /// What they lose and the room that they take, for each position that they pass.
    rate: f64,
    room: f64,
}

impl<'a, T: Edge> Sample<'a, T> {
    fn new(band: &'a Band<T>) -> Option<Self> {
        let starts: Vec<_> = (0..band.graph.end()).filter(|&at| !band.graph.from(at).is_empty()).collect();
        // The first and the last have few edges to choose from.
        let starts = starts[starts.len() / 8..starts.len() * 7 / 8]
            .iter()
            .step_by((1 + starts.len() / SAMPLE).max(APART));
        let (starts, price) = (starts.copied().collect(), band.next[0]);
        let mut sample = Self { band, starts, price, edges: Vec::new(), rate: 0.0, room: 0.0 };
        sample.choose();
        (sample.room > 0.0 && sample.rate.is_finite()).then_some(sample)
    }

    fn choose(&mut self) {
        let (graph, mut sums) = (&self.band.graph, [0.0; 3]);
        self.edges.clear();
        for &at in &self.starts {
            let rated = graph.edges[graph.from(at)]
                .iter()
                .map(|edge| (edge.weigh(self.price).loss / (edge.to() - at) as f64, edge));
            let Some((_, edge)) = rated.min_by(|a, b| a.0.total_cmp(&b.0)) else { continue };
            let weight = edge.weigh(self.price);
            sums = [sums[0] + weight.loss, sums[1] + weight.room.0, sums[2] + (edge.to() - at) as f64];
            self.edges.push(edge);
        }
        (self.rate, self.room) = (sums[0] / sums[2], sums[1] / sums[2]);
    }

    /// Moves the price towards that of `rate`, and returns how many positions then fill the room.
    fn positions_at(&mut self, rate: f64) -> f64 {
        self.price += (rate - self.rate) / self.room;
        self.choose();
        self.band.room.given(self.price) / self.room
    }

    /// One price would let a path that takes far too much room, or too little, pass for good. So these are the prices of
    /// the two counts of edges that nearly fill the room or, where counts are too many to tell apart, one to each side.
    fn prices(&self) -> Vec<f64> {
        let (room, sampled) = (self.band.room.given(self.price), self.edges.len() as f64);
        let natural = (room * sampled
            / self.edges.iter().map(|edge| edge.weigh(self.price).room.0).sum::<f64>())
        .floor();
        let own = |count: f64| {
            Balance::new(&self.edges, &Curve::point(room * sampled / count, 0.0), self.price).own
        };
        let counts = [natural, natural + 1.0].into_iter().filter(|&count| count > 0.0 && count.is_finite());
        let mut prices: Vec<_> = counts.filter_map(own).map(|own| own.0).collect();
        if let [cheap, dear] = prices[..]
            && natural > HASTY.1 as f64
        {
            let spread = (dear - cheap).abs() + DOUBT * self.price.abs();
            prices = vec![self.price - spread, self.price + spread, self.price];
        }
        prices.extend((prices.len() < 2).then_some(self.price));
        prices
    }
}

/// Sets the prices of the first round.
pub(crate) fn guess_prices<T: Edge>(bands: &mut [Band<T>], meter: &mut Meter) {
    let (positions, is_firm) = (bands[0].graph.end() as f64, |band: &Band<T>| !band.room.is_endless());
    let mut samples: Vec<_> = bands.iter().map(Sample::new).collect();
    // A band with no end to its room takes whatever positions are left, at its going price.
    let going = samples.iter().flatten().find(|sample| !is_firm(sample.band)).map(|sample| sample.rate);
    let Some(mut rate) = going.or_else(|| samples.iter().flatten().last().map(|sample| sample.rate)) else {
        return;
    };
    let (mut stride, mut bracket) = (rate.abs().max(1.0), [None, None]);
    for _ in 0..STEPS {
        let firm = samples.iter_mut().flatten().filter(|sample| is_firm(sample.band));
        let lacking = positions - firm.map(|sample| sample.positions_at(rate)).sum::<f64>();
        meter.spend(samples.iter().flatten().map(|sample| sample.starts.len() as u64).sum());
        if going.is_some() || !(lacking.abs() > CLOSE && rate.abs() < DEAREST) {
            break;
        }
        bracket[usize::from(lacking < 0.0)] = Some(rate);
        (rate, stride) = match bracket {
            [Some(cheap), Some(dear)] => (f64::midpoint(cheap, dear), stride),
            _ => (rate + lacking.signum() * stride, 2.0 * stride),
        };
    }
    let is_sound = |sample: &Sample<T>| is_firm(sample.band) && sample.price.abs() < DEAREST;
    let guesses: Vec<_> =
        samples.into_iter().map(|sample| sample.filter(is_sound).map(|it| it.prices())).collect();
    for (band, prices) in bands.iter_mut().zip(guesses) {
        band.next = prices.unwrap_or_else(|| std::mem::take(&mut band.next));
    }
}

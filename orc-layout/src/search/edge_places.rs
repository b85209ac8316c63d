//! Branch and bound over the place of an edge that the children of a line share.
//!
//! In a range of places, each child at its own best place gives a lower bound. The range with the least bound is halved
//! until its children agree on a place. A child that loses as little all over a range needs no further look in it, so
//! narrow ranges are quick.

use super::Engine;
use crate::math::{Curve, ROUNDING};

/// A range is not halved below this many pixels.
const NARROW: f64 = 0.5;

/// One arrangement of a child.
pub(super) struct Offer<T> {
    pub child: usize,
    /// Its loss for each place of the edge, a place at which that is least, and what it loses besides.
    pub places: Curve,
    liked: f64,
    besides: f64,
    pub what: T,
}

impl<T> Offer<T> {
    pub fn new(child: usize, places: Curve, besides: f64, what: T) -> Option<Self> {
        let liked = (!places.is_empty()).then(|| places.at_slope(0.0).0.size)?;
        Some(Self { child, places, liked, besides, what })
    }

    fn loss_at(&self, place: f64) -> f64 {
        self.besides + self.places.loss_at(place)
    }

    fn least_in(&self, (low, high): (f64, f64)) -> f64 {
        self.loss_at(self.liked.clamp(low, high))
    }
}

/// An offer in one range.
pub(super) struct Priced<'a, T> {
    pub offer: &'a Offer<T>,
    /// The least total with it.
    pub bound: f64,
    /// It is the first of its child's that lose least.
    pub is_best: bool,
}

struct Range<'a, T> {
    places: (f64, f64),
    bound: f64,
    /// The part of that which no narrower range changes.
    settled: f64,
    /// The offers that may be the best of the other children, and each one's best.
    open: Vec<&'a Offer<T>>,
    best: Vec<&'a Offer<T>>,
}

pub(super) struct Ranges<'a, T> {
    offers: &'a [Offer<T>],
    floor: f64,
    left: Vec<Range<'a, T>>,
}

/// The first of `losses` that is least.
fn first_least(losses: &[f64]) -> usize {
    (0..losses.len()).reduce(|a, b| if losses[b] < losses[a] { b } else { a }).unwrap_or(0)
}

impl<'a, T> Range<'a, T> {
    fn new(places: (f64, f64), settled: f64, offers: &[&'a Offer<T>]) -> Self {
        let mut range = Self { places, bound: settled, settled, open: Vec::new(), best: Vec::new() };
        let mut losses = Vec::new();
        for offers in offers.chunk_by(|a, b| a.child == b.child) {
            losses.clear();
            losses.extend(offers.iter().map(|offer| offer.least_in(places)));
            let best = first_least(&losses);
            let most = offers[best].loss_at(places.0).max(offers[best].loss_at(places.1));
            range.bound += losses[best];
            if most <= losses[best] {
                range.settled += losses[best];
            } else {
                range.open.extend(offers.iter().zip(&losses).filter(|it| *it.1 < most).map(|it| it.0));
                range.best.push(offers[best]);
            }
        }
        range
    }

    /// The total if the best offers must share a place.
    fn shared(&self) -> f64 {
        let (low, high) = self.best.iter().fold(self.places, |(low, high), offer| {
            (low.max(offer.places.low()), high.min(offer.places.high()))
        });
        if self.best.is_empty() || low > high {
            return if low > high { f64::INFINITY } else { self.settled };
        }
        let places = Curve::fold(&self.best, &|offer| offer.places.clipped(low, high), Curve::plus);
        self.settled + self.best.iter().map(|offer| offer.besides).sum::<f64>() + places.least()
    }
}

impl<'a, T> Ranges<'a, T> {
    /// The `offers` of so many `children` must come child by child. The line loses `floor` besides, and is `length` across.
    pub fn new(offers: &'a [Offer<T>], children: usize, floor: f64, length: f64) -> Self {
        let has_all = offers.chunk_by(|a, b| a.child == b.child).count() == children;
        let all = has_all.then(|| Range::new((0.0, length), floor, &offers.iter().collect::<Vec<_>>()));
        Self { offers, floor, left: all.into_iter().collect() }
    }

    fn has_more(&self, limit: f64) -> bool {
        self.left.iter().any(|range| range.bound.is_finite() && range.bound <= limit)
    }

    /// The likeliest range that is not worth halving, unless all are above `limit`.
    pub fn next(&mut self, engine: &mut Engine, limit: f64) -> Option<(f64, f64)> {
        while self.has_more(limit) {
            let bounds: Vec<_> = self.left.iter().map(|range| range.bound).collect();
            let range = self.left.swap_remove(first_least(&bounds));
            let (low, high) = range.places;
            engine.meter.spend((1 + range.open.len() / 2 + range.best.len()) as u64);
            let agrees = || engine.mode.meets(range.shared(), range.bound);
            if high - low <= NARROW || agrees() || !engine.meter.affords(0) {
                return Some(range.places);
            }
            let middle = f64::midpoint(low, high);
            let halves = [(low, middle), (middle, high)];
            self.left.extend(halves.map(|half| Range::new(half, range.settled, &range.open)));
        }
        None
    }

    /// Every offer, in the range `places`.
    pub fn priced(&self, places: (f64, f64)) -> Vec<Priced<'a, T>> {
        let (mut all, mut least) = (Vec::with_capacity(self.offers.len()), self.floor);
        for offers in self.offers.chunk_by(|a, b| a.child == b.child) {
            let losses: smallvec::SmallVec<[_; 8]> =
                offers.iter().map(|offer| offer.least_in(places)).collect();
            let best = first_least(&losses);
            least += losses[best];
            all.extend(offers.iter().zip(&losses).enumerate().map(|(index, (offer, loss))| Priced {
                offer,
                bound: loss - losses[best],
                is_best: index == best,
            }));
        }
        all.iter_mut().for_each(|one| one.bound += least - ROUNDING * least.abs());
        all
    }
}

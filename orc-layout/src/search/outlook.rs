//! Bands of sketched lines, each at several prices.
//!
//! One price cannot tell that the number of lines is whole, and in a band of a firm height that leaves its
//! bound far too low. So a band has a price for each likely number of lines, and all are worked out side by side.

use super::chain::Graph;
use super::shortest::{Priced, excess, own_price};
use super::sketch::SketchedLine;
use crate::math::Curve;

/// A loss at each of a band's prices.
pub(super) type Lanes<const N: usize> = [f64; N];

#[inline]
pub(super) fn plus<const N: usize>(a: &Lanes<N>, b: &Lanes<N>) -> Lanes<N> {
    std::array::from_fn(|lane| a[lane] + b[lane])
}

#[inline]
pub(super) fn lower<const N: usize>(a: &mut Lanes<N>, b: &Lanes<N>) {
    a.iter_mut().zip(b).for_each(|(a, &b)| *a = if b < *a { b } else { *a });
}

#[inline]
pub(super) fn highest<const N: usize>(lanes: &Lanes<N>) -> f64 {
    lanes.iter().fold(lanes[0], |most, &loss| if loss > most { loss } else { most })
}

/// What a band's lines are likely to come to.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Guess {
    price: f64,
    /// Their mean, and their number.
    lines: Option<(SketchedLine, f64)>,
}

impl Guess {
    pub(super) fn of_price(price: f64) -> Self {
        Self { price, lines: None }
    }
}

/// Lines that add up in one room. Each band goes on where the one before ends.
#[derive(Clone)]
pub(super) struct Band<'a> {
    pub lines: &'a Graph<SketchedLine>,
    /// It may have any of them.
    pub open: bool,
    /// What each thickness of all its lines costs the rest.
    pub room: Curve,
    /// What its lines pay too much between them.
    pub refund: f64,
    /// The loss if it has no line.
    pub blank: f64,
    pub guess: Guess,
}

impl Band<'_> {
    fn closing(&self, price: f64) -> f64 {
        let knot = self.room.at_slope(price).0;
        knot.loss - price * knot.size - self.refund
    }

    fn own_price(&self, lines: &[SketchedLine]) -> Option<f64> {
        own_price(lines, &self.room, self.guess.price, excess(lines, &self.room, self.guess.price))
    }

    /// The least loss with just `lines` in it.
    pub fn loss_with(&self, lines: &[SketchedLine]) -> f64 {
        let total =
            |price| self.closing(price) + lines.iter().map(|line| line.at_price(price).0).sum::<f64>();
        if lines.is_empty() { self.blank } else { self.own_price(lines).map_or(f64::INFINITY, total) }
    }

    /// Guesses that it has just `lines`. Returns whether that is news.
    pub fn expect_just(&mut self, lines: &[SketchedLine]) -> bool {
        let Some(price) = (!lines.is_empty()).then(|| self.own_price(lines)).flatten() else { return false };
        let lines = Some((SketchedLine::typical(lines, 1.0), lines.len() as f64));
        (std::mem::replace(&mut self.guess, Guess { price, lines }).price - price).abs() > 1e-6
    }

    /// Guesses that it has lines like `sample`, and as many as it has room for at `price`.
    pub fn expect_like(&mut self, sample: &[SketchedLine], price: f64) {
        let typical = (!sample.is_empty()).then(|| SketchedLine::typical(sample, 1.0));
        let count = |line: SketchedLine| self.room.at_slope(price).0.size / line.at_price(price).1.max(1e-3);
        let most = self.lines.end().max(1) as f64;
        self.guess = Guess { price, lines: typical.map(|line| (line, count(line).round().clamp(1.0, most))) };
    }

    /// If there is no guess at its lines yet, takes some that fit their length well.
    pub fn expect_something(&mut self) {
        let best = |at: usize| {
            let lines = self.lines.steps[self.lines.from(at)].iter().filter(|line| line.fixed().is_finite());
            lines.min_by(|a, b| a.fixed().total_cmp(&b.fixed())).copied()
        };
        let mut at = 0;
        let next = || (at..self.lines.end()).find_map(best).inspect(|line| at = line.to());
        if self.guess.lines.is_none() {
            self.expect_like(&std::iter::from_fn(next).take(64).collect::<Vec<_>>(), self.guess.price);
        }
    }
}

/// The prices of one band, and the least losses at them from each position on.
pub(super) struct Outlook<const N: usize> {
    /// That for the number of lines guessed, then for ever fewer and more in turn, and last the going price.
    pub prices: Lanes<N>,
    /// What the room adds.
    pub closing: Lanes<N>,
    /// From a position that some line has reached, and from one where the band starts.
    pub within: Vec<Lanes<N>>,
    pub entering: Vec<f64>,
}

impl<const N: usize> Outlook<N> {
    /// So many prices to each side are one line apart.
    const DENSE: usize = N / 4;

    /// `after` has the least loss of the later bands, from each position.
    pub fn new(band: &Band<'_>, after: &[f64]) -> Self {
        let mut prices = [band.room.going_slope(); N];
        if let Some((typical, count)) = band.guess.lines {
            let (dense, sparse) = (Self::DENSE as f64, (N / 2 - 1 - Self::DENSE) as f64);
            let growth = (count.powf(sparse / (sparse + 1.0)) / dense).max(1.5).powf(1.0 / sparse);
            for (lane, price) in prices[..N - 1].iter_mut().enumerate() {
                let step = lane.div_ceil(2) as f64;
                let more = if step > dense { dense * growth.powf(step - dense) } else { step };
                let more = if lane % 2 == 1 { -more } else { more };
                let lines = [SketchedLine::typical(&[typical], (count + more).max(0.5))];
                *price = band.own_price(&lines).unwrap_or(1e5f64.copysign(more));
            }
        }
        let closing = prices.map(|price| band.closing(price));
        let mut within: Vec<_> = after.iter().map(|after| closing.map(|closing| closing + after)).collect();
        let mut entering: Vec<_> = after.iter().map(|after| after + band.blank).collect();
        for at in (0..if band.open { band.lines.end() } else { 0 }).rev() {
            let least = Self::onward(band, at, &prices, &within);
            lower(&mut within[at], &least);
            entering[at] = entering[at].min(highest(&least));
        }
        Self { prices, closing, within, entering }
    }

    /// The least losses with one more line from `at`.
    #[inline]
    fn onward(band: &Band<'_>, at: usize, prices: &Lanes<N>, within: &[Lanes<N>]) -> Lanes<N> {
        let mut least = [f64::INFINITY; N];
        for line in
            band.lines.steps[band.lines.from(at)].iter().filter(|line| within[line.to()][0].is_finite())
        {
            lower(&mut least, &plus(&line.at_prices(prices), &within[line.to()]));
        }
        least
    }

    /// The shortest path from `at` at the price with the best bound, and that price if it lies far out.
    pub fn follow(&self, band: &Band<'_>, mut at: usize, after: &[f64]) -> (Vec<SketchedLine>, Option<f64>) {
        if at == band.lines.end() || after[at] + band.blank <= self.entering[at] {
            return (Vec::new(), None);
        }
        let bounds = Self::onward(band, at, &self.prices, &self.within);
        let lane = (1..N).fold(0, |best, lane| if bounds[lane] > bounds[best] { lane } else { best });
        let (price, mut lines) = (self.prices[lane], Vec::new());
        while at < band.lines.end()
            && (lines.is_empty() || self.within[at][lane] < self.closing[lane] + after[at])
        {
            let loss = |line: &SketchedLine| line.at_price(price).0 + self.within[line.to()][lane];
            let from = band.lines.steps[band.lines.from(at)].iter().map(|line| (loss(line), line));
            let Some((_, line)) = from.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            at = line.to();
            lines.push(*line);
        }
        let near = 2 * (Self::DENSE / 2).max(2);
        (lines, (!(self.prices[near - 1]..=self.prices[near]).contains(&price)).then_some(price))
    }
}

//! Bounds for a FlowAround: with a price on the height of each band, the best filling is a shortest path.

use super::Engine;
use super::chain::{Graph, Step};
use super::frontier::{Candidate, Outside};
use super::shortest::{Priced, excess, own_price};
use crate::math::{Curve, X, Y};

pub(super) struct Band {
    pub graph: Graph<Step>,
    /// What each height of its lines, each with a gap, costs the rest.
    pub room: Curve,
    /// Each line pays this, which is once too often.
    pub wrap: f64,
}

/// The least loss from each position on, at one set of prices.
pub(super) struct Outlook {
    pub prices: [f64; 3],
    /// For each band: from within it, and from its start, where it may yet stay empty.
    within: [Vec<f64>; 3],
    entering: [Vec<f64>; 3],
    pub limit: f64,
}

const ROUNDS: usize = 8;

impl Outlook {
    /// Also returns the steps of the shortest path in each band.
    fn new(bands: [&Band; 3], prices: [f64; 3], limit: f64) -> (Self, [Vec<&Step>; 3]) {
        let end = bands[0].graph.end();
        let mut outlook = Self { prices, within: Default::default(), entering: Default::default(), limit };
        // For each band and position, the step to take from within and from the start.
        let mut taken = [(); 3].map(|()| vec![[None::<&Step>; 2]; end + 1]);
        for (index, band) in bands.into_iter().enumerate().rev() {
            let mut after = vec![f64::INFINITY; end + 1];
            after[end] = band.room.least();
            let (after, blank) =
                if index < 2 { (&outlook.entering[index + 1], 0.0) } else { (&after, band.room.least()) };
            let knot = band.room.at_slope(prices[index]).0;
            let closing = knot.loss - prices[index] * knot.size - band.wrap - blank;
            let (mut within, mut entering): (Vec<_>, _) =
                (after.iter().map(|after| after + closing).collect(), after.clone());
            for at in (0..end).rev() {
                for step in &band.graph.steps[band.graph.from(at)] {
                    let loss = step.weigh(prices[index]).loss;
                    // Lines that show nothing leave the band blank.
                    let onward = if step.candidate.absent { entering[step.to] } else { within[step.to] };
                    if loss + within[step.to] < within[at] {
                        (within[at], taken[index][at][0]) = (loss + within[step.to], Some(step));
                    }
                    if loss + onward < entering[at] {
                        (entering[at], taken[index][at][1]) = (loss + onward, Some(step));
                    }
                }
            }
            (outlook.within[index], outlook.entering[index]) = (within, entering);
        }
        let mut at = 0;
        let path = [0, 1, 2].map(|index| {
            let (mut steps, mut blank) = (Vec::new(), true);
            while let Some(step) = taken[index][at][usize::from(blank)] {
                steps.push(step);
                (at, blank) = (step.to, blank && step.candidate.absent);
            }
            steps
        });
        (outlook, path)
    }

    /// The least loss of what follows a position in the band at `index`.
    pub fn rest(&self, index: usize, at: usize) -> f64 {
        self.within[index][at].min(self.entering[index][at])
    }

    pub fn may_end(&self, index: usize, at: usize) -> bool {
        self.entering[index + 1][at].is_finite()
    }

    /// For each step of the band at `index`, whether it is on a path from `sources` under the limit.
    pub fn useful(&self, band: &Band, index: usize, sources: &[Step], inside: &Outside) -> Vec<bool> {
        let floor = inside.base + inside.curves[X].least();
        let through = band.graph.through(sources, self.prices[index], &self.within[index]);
        let useful = |(total, step): (f64, &Step)| {
            step.candidate.absent || (total.is_finite() && floor + total <= self.limit)
        };
        through.into_iter().zip(&band.graph.steps).map(useful).collect()
    }
}

impl Engine<'_, '_> {
    /// The outlook with the best bound, unless nothing can come in under the limit.
    pub(super) fn outlook(
        &mut self,
        bands: [&Band; 3],
        start: &Candidate,
        inside: &Outside,
    ) -> Option<Outlook> {
        let floor = inside.base + inside.curves[X].least() + start.cost;
        let going = [0.0, 0.0, inside.going_price(Y)];
        let (mut prices, mut limit, mut best) = (going, inside.limit, None::<Outlook>);
        let mut brackets = [(f64::NEG_INFINITY, f64::INFINITY); 3];
        for _ in 0..if bands[2].room.is_empty() { 0 } else { ROUNDS } {
            self.meter.spend(bands.iter().map(|band| band.graph.steps.len() as u64).sum::<u64>() / 3);
            let (outlook, path) = Outlook::new(bands, prices, limit);
            let bound = floor + outlook.entering[0][0];
            if !(bound.is_finite() && bound <= limit) {
                return None;
            }
            let (mut across, mut total) = (inside.curves[X].plus(&start.curves[X]), inside.base + start.cost);
            for (index, (band, steps)) in bands.into_iter().zip(&path).enumerate() {
                if steps.is_empty() {
                    total += if index == 2 { band.room.least() } else { 0.0 };
                    continue;
                }
                let lines = self.joined(&steps.iter().map(|step| &step.candidate).collect::<Vec<_>>(), Y);
                across = across.plus(&lines.curves[X]);
                total += if lines.absent {
                    f64::INFINITY
                } else {
                    lines.cost + lines.curves[Y].plus(&band.room).least() - band.wrap
                };

                let (price, bracket) = (prices[index], &mut brackets[index]);
                let over = excess(steps, &band.room, price);
                let own = own_price(steps, &band.room, price, over);
                if own != Some(price) {
                    *(if over > 0.0 { &mut bracket.0 } else { &mut bracket.1 }) = price;
                    let middle =
                        Some(f64::midpoint(bracket.0, bracket.1)).filter(|middle| middle.is_finite());
                    let next = own.filter(|&own| own > bracket.0 && own < bracket.1).or(middle);
                    prices[index] = next.unwrap_or(price + over.signum() * (3.0 * price.abs()).max(10.0));
                }
            }
            if inside.exact {
                let total = total + across.least();
                limit = limit.min(total + self.tolerance(total));
            }
            let at_rest = outlook.prices == prices;
            best = best.filter(|best| best.entering[0][0] >= outlook.entering[0][0]).or(Some(outlook));
            if at_rest {
                break;
            }
        }
        best.map(|best| Outlook { limit, ..best })
    }
}

//! The search for a price on room.
//!
//! If each pixel is paid for, edges no longer depend on one another, and their least losses add up to a lower
//! bound: the Lagrangian bound. It is concave in the price, and its slope is the room that the edges take beyond
//! what they are given. The best price is where that excess changes sign.

use super::Edge;
use crate::math::{Curve, DEAREST, MARGIN};

/// How much a price grows in one step while no other is known to be too high, and its least first step.
const GROWTH: f64 = 8.0;
const STRIDE: f64 = 4.0;
/// The most steps of false position. An edge's room is piecewise linear in the price, so few are needed.
const STEPS: usize = 20;

/// How some edges get on with the room that there is.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Balance {
    /// How much more they take than they are given, at the price tried.
    pub excess: f64,
    /// The price at which the two agree, if there is one, and the loss of the edges and the room there.
    pub own: Option<(f64, f64)>,
}

impl Balance {
    /// `room` is the loss for each amount that `edges` take in all.
    pub fn new<T: Edge>(edges: &[T], room: &Curve, price: f64) -> Self {
        let excess = excess(edges, room, price);
        let loss = |own: f64| room.sold(own) + edges.iter().map(|edge| edge.weigh(own).loss).sum::<f64>();
        Self { excess, own: own_price(edges, room, price, excess).map(|own| (own, loss(own))) }
    }
}

fn excess<T: Edge>(edges: &[T], room: &Curve, price: f64) -> f64 {
    let taken = edges.iter().map(|edge| edge.weigh(price).room);
    let taken = taken.fold((0.0, 0.0), |sum, room| (sum.0 + room.0, sum.1 + room.1));
    let given = room.at_slope(price);
    (taken.0 - given.1.size).max(0.0) + (taken.1 - given.0.size).min(0.0)
}

/// The price at which `edges` have no excess. At `price` they have `over`.
fn own_price<T: Edge>(edges: &[T], room: &Curve, price: f64, over: f64) -> Option<f64> {
    if over.abs() < MARGIN {
        return Some(price);
    }
    let going = room.going_slope();
    let (mut near, mut stride) = ((price, over), over.signum() * (0.5 * price.abs()).max(STRIDE));
    let mut far = loop {
        // Room jumps at the going price, so that is never stepped over.
        let next = if (going - near.0) * (near.0 + stride - going) > 0.0 { going } else { near.0 + stride };
        let next = (next, excess(edges, room, next));
        if next.1.abs() < MARGIN {
            return Some(next.0);
        } else if next.1 * over < 0.0 {
            break next;
        } else if stride.abs() > DEAREST {
            return None;
        }
        stride = match next {
            // All prices beyond some point may do. Long strides would find ever larger ones, whose rounding lifts bounds.
            (price, _) if price == going => stride.signum() * (0.5 * going.abs()).max(STRIDE),
            // Edges that take no less at a higher price are mostly rigid.
            (_, excess) if excess == near.1 => stride * GROWTH.powi(2),
            _ => stride * GROWTH,
        };
        near = next;
    };
    // False position, with the end that stays put weighed down.
    for _ in 0..STEPS {
        let next = (near.0 * far.1 - far.0 * near.1) / (far.1 - near.1);
        let next = (next, excess(edges, room, next));
        near = if next.1 * far.1 < 0.0 { far } else { (near.0, near.1 / 2.0) };
        far = next;
        if far.1.abs() < MARGIN {
            break;
        }
    }
    Some(far.0)
}

/// The bound at one price, and its slope.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Tangent {
    pub price: f64,
    pub bound: f64,
    pub excess: f64,
}

impl Tangent {
    /// The price at which the bound would peak, if it were a parabola that rose to `target`. That is twice Polyak's
    /// step. A path's own price is often far beyond it, where other paths have long taken over.
    pub fn toward(self, target: f64) -> f64 {
        self.price + 2.0 * (target - self.bound) / self.excess
    }
}

/// The prices tried that are nearest the best, from below and from above. This is Kelley's cutting planes.
#[derive(Debug, Default)]
pub(crate) struct Bracket {
    cheap: Option<Tangent>,
    dear: Option<Tangent>,
}

impl Bracket {
    pub fn add(&mut self, tried: Tangent) {
        *(if tried.excess > 0.0 { &mut self.cheap } else { &mut self.dear }) = Some(tried);
    }

    /// Whether the best may be at `price`.
    pub fn allows(&self, price: f64) -> bool {
        self.cheap.is_none_or(|cheap| price > cheap.price) && self.dear.is_none_or(|dear| price < dear.price)
    }

    /// Takes up `tried`, whose shortest path has the price `own`. Returns the next price to try, unless none can
    /// give a bound above `worthwhile`.
    pub fn next(&mut self, tried: Tangent, own: Option<f64>, worthwhile: f64) -> Option<f64> {
        self.add(tried);
        let untried = |next: &f64| self.allows(*next);
        match (own.filter(untried), self.cheap, self.dear) {
            _ if own == Some(tried.price) => None,
            (own, Some(cheap), Some(dear)) => {
                // The bound peaks below where its two tangents meet.
                let meet = (dear.bound - cheap.bound + cheap.excess * cheap.price - dear.excess * dear.price)
                    / (cheap.excess - dear.excess);
                let peak = cheap.bound + cheap.excess * (meet - cheap.price);
                (untried(&meet) && peak > worthwhile).then(|| own.unwrap_or(meet))
            }
            (Some(own), ..) => Some(own),
            _ => Some(tried.price + tried.excess.signum() * ((GROWTH - 1.0) * tried.price.abs()).max(STRIDE))
                .filter(|price| price.abs() < DEAREST),
        }
    }
}

#[cfg(test)]
pub(super) mod tests {
    use super::*;
    use crate::dag::Weight;

    /// An edge that pays `cost`, and the square of what it lacks of `size`, down to half of that.
    #[derive(Clone, Copy, Debug)]
    pub struct Soft {
        pub to: usize,
        pub cost: f64,
        pub size: f64,
    }

    impl Edge for Soft {
        fn to(&self) -> usize {
            self.to
        }

        fn weigh(&self, price: f64) -> Weight {
            let size = (self.size - price / 2.0).max(self.size / 2.0);
            Weight { loss: self.cost + (self.size - size).powi(2) + price * size, room: (size, size) }
        }
    }

    #[test]
    fn edges_share_what_they_lack() {
        let edges = [Soft { to: 1, cost: 5.0, size: 40.0 }, Soft { to: 2, cost: 0.0, size: 30.0 }];
        let balance = Balance::new(&edges, &Curve::flat(0.0, 60.0), 0.0);
        let (price, loss) = balance.own.unwrap();
        assert_eq!(balance.excess, 10.0);
        assert!((price - 10.0).abs() < 1e-5 && (loss - 55.0).abs() < 1e-5, "{balance:?}");
        assert!(Balance::new(&edges, &Curve::flat(0.0, 34.0), 0.0).own.is_none());
    }

    #[test]
    fn a_guess_far_on_the_wrong_side_does_not_lead_as_far_on_the_other() {
        let edges = [Soft { to: 1, cost: 0.0, size: 40.0 }];
        let (price, loss) = Balance::new(&edges, &Curve::flat(0.0, 20.0), -1e9).own.unwrap();
        assert!((40.0..1e4).contains(&price), "{price}");
        // The loss serves as a bound, so rounding may lower it but never lift it.
        assert!((0.0..1e-9).contains(&(400.0 - loss)), "{loss} at {price}");
    }

    #[test]
    fn a_step_toward_the_top_of_a_parabola_ends_there() {
        let tangent =
            |price: f64| Tangent { price, bound: 50.0 - (price - 3.0).powi(2), excess: 2.0 * (3.0 - price) };
        assert_eq!([-5.0, 7.0].map(|price| tangent(price).toward(50.0)), [3.0; 2]);
    }

    #[test]
    fn a_bracket_finds_the_peak() {
        let tangent = |price: f64| {
            let lines =
                [(0.0, 3.0), (100.0, 1.0), (400.0, -2.0)].map(|(at, slope)| (at + slope * price, slope));
            let (bound, excess) = lines.into_iter().min_by(|a, b| a.0.total_cmp(&b.0)).unwrap();
            Tangent { price, bound, excess }
        };
        let (mut bracket, mut tried, mut best) = (Bracket::default(), tangent(0.0), 0.0f64);
        while let Some(price) = bracket.next(tried, None, best) {
            tried = tangent(price);
            best = best.max(tried.bound);
        }
        assert_eq!(best, 200.0);
    }
}

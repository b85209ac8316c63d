//! Every tolerance of this layer, with its reason. Lengths are in pixels.

// Rules and the loss.

/// A relation that misses by less than this holds. It is the most that a solved program may miss by.
pub const HOLDS: f64 = 1e-6;
/// One that misses by less than this costs far less than a tie, even at the greatest weight.
pub const MET_FOR_FREE: f64 = 1e-9;
/// A term this near to where it loses least counts as there. Being that far off costs no more than a tie allows.
pub const ON_FACE: f64 = 1e-3;
/// A range this narrow is an equation, and one that misses by this much is met. It is the closed forms' own slack.
pub const PINNED: f64 = crate::math::SLACK;
/// A bound beyond this is none. It lies between the largest window and `FAR`.
pub const BOUNDLESS: f64 = 1e10;
/// The share of the tie tolerance that is taken off a bound, so that its rounding cannot rule out a tie.
pub const BOUND: f64 = 0.1;
/// The share of the tie tolerance that undecided branches may add, and the sizes still count as their answer.
pub const BRANCH_EXCESS: f64 = 1e-3;
/// A multiplier above this presses on its term; less is rounding.
pub const PRESSES: f64 = 1e-6;
/// Z3's values may miss a relation by this much, since its numbers are rounded outwards.
#[cfg(feature = "z3")]
pub const Z3_MISS: f64 = 1e-4;

/// A window's length that steps have found, with a hair added since less might not fit. It stops at a round number
/// on the way. More than a hair would show in the loss where that rises steeply.
pub fn round_up(length: f64) -> f64 {
    const STEPS_PER_PIXEL: f64 = 1e4;
    (((length - crate::math::SLACK) * STEPS_PER_PIXEL).ceil() / STEPS_PER_PIXEL).min(length + HOLDS)
}

// OSQP.

/// OSQP stops at residuals of this many pixels. It need only find which terms press; Newton steps add the digits.
pub const OSQP_PIXELS: f64 = 1e-2;
/// The same, as a share of the largest value.
pub const OSQP_SHARE: f64 = 1e-4;
/// A weight of zero goes to OSQP as this, since its column is divided by the weight's root.
pub const LEAST_WEIGHT: f64 = 1e-12;
/// A factor that changed by less than this share is not worth a new factorisation, as OSQP's answer is a guess.
pub const SAME_FACTOR: f64 = 1e-6;

// Spare room.

/// The closed forms stand if they miss no term by more than this, which is far less than anyone can see.
pub const SETTLED: f64 = 1e-5;
/// The weight of a wish that others outrank, to within a thousandth of a pixel in a thousand.
pub const MINOR: f64 = 1e-6;
/// The weight that holds the first round's sizes in the second. Held hard, they would leave so thin a sliver that
/// the steps crawl.
pub const HELD: f64 = 10.0;
/// The least share of spare room, beside a sibling's of 1. A smaller one would let its wish outrank the sizes.
pub const LEAST_SHARE: f64 = 0.01;

// Newton steps. Curvatures are prices for a squared pixel.

/// By how much a term may miss its value where the loss counts. With a steep slope, that still leaves nine digits.
pub const LOSS_PRECISION: f64 = 1e-8;
/// The same where only the edges count.
pub const EDGE_PRECISION: f64 = 1e-6;
/// What rounding leaves uncertain of a position, as a share of the largest: some fifty times the machine's.
pub const POSITION_ROUNDING: f64 = 1e-14;
/// The least share of the largest position by which a step moves. Less would not get it over a kink.
pub const LEAST_MOVE: f64 = 1e-15;
/// What rounding leaves uncertain of a gain, which is a square of positions.
pub const GAIN_ROUNDING: f64 = LEAST_MOVE * LEAST_MOVE;
/// A piece or a range narrower than this is a kink or a point, whose curvature says nothing of the rest.
pub const SLIVER: f64 = 1e-3;
/// No edge moves further than this in a sound step.
pub const NEAR: f64 = 1e5;
/// A price on the window's size counts as a curvature that has it for its slope after so many pixels.
pub const PRICE_REACH: f64 = 100.0;

/// The first penalty, in usual curvatures. Each round then gains about four digits.
pub const FIRST_PENALTY: f64 = 1e4;
/// The greatest penalty, in the steepest curvatures. Past that the factorisation loses them in rounding.
pub const LAST_PENALTY: f64 = 1e8;
/// The factor by which the penalty grows after a slow round.
pub const PENALTY_GROWTH: f64 = 20.0;
/// A round is slow if it leaves more than this share of the last one's miss.
pub const SLOW: f64 = 0.02;
/// It has stalled if it leaves more than this share.
pub const STALLED: f64 = 0.9;
/// Rounds that stall at this penalty, in the steepest curvatures, show that the hard terms cannot be met.
pub const DECISIVE_PENALTY: f64 = 100.0;
/// The pull towards the last point, as a share of the penalty: the least that the factorisation can tell from none.
pub const PULL: f64 = 1e-13;
/// The pull has died away when it would move the weakest term by less than this many pixels.
pub const AT_REST: f64 = 1e-5;
/// Two rounds slide down one slope if their moves differ by less than this share.
pub const SAME_DRIFT: f64 = 0.05;
/// The next is then pulled so many times as far as the last has come.
pub const STRIDE: f64 = 4.0;
/// An unfinished round's lower bound is trusted but for this share of it.
pub const BOUND_DOUBT: f64 = 1e-6;
/// That bound is also lowered by what the pull on each variable would gain over this many pixels, or the largest position.
pub const PULL_REACH: f64 = 1e4;

/// A step is not worth taking if it gains less than the penalty on this squared length, far under the precision.
pub const LEAST_GAIN: f64 = 1e-19;
/// The penalty counts for that up to this, or a steep one would hide the gains of all gentle terms.
pub const GAIN_PENALTY: f64 = 1e4;
/// A gain that falls by less than this share from step to step does not fall.
pub const SAME_GAIN: f64 = 1e-6;
/// Such a gain is rounding if it is under this, a thousandth of a tie.
pub const SLIGHT_GAIN: f64 = 1e-9;
/// So is one that is under so many times the estimate of rounding.
pub const ROUNDING_MARGIN: f64 = 1e4;
/// The slope at which a term lets go of its limit: that of a minor wish which is two thousandths of a pixel off.
pub const LETS_GO: f64 = 4e-9;
/// A line search ends when this share of the first slope is left. The next step makes up for the rest.
pub const LINE_SEARCH: f64 = 1e-3;

/// The weight with which a box with an aspect ratio pulls an `auto` height open, against a price of 1 a pixel.
pub(super) const FULL_HEIGHT: f64 = 1e3;
/// The most that this price holds such a box back, as it does one of 2,000 equal cells. More is a lack of room.
pub(super) const HELD_BACK: f64 = 1.0;

//! Every tolerance of the search, with its reason. Those of `qp` are in that layer.

/// Stands for "no upper limit". It is finite so that every curve ends in a knot.
pub(crate) const FAR: f64 = 1e12;
/// The largest window.
pub(crate) const LARGEST: f64 = 1e9;
/// A range of lengths that is longer than this allows more than any layout can want.
pub(crate) const ENDLESS: f64 = 1e8;

/// Lengths that differ by less than this are equal, so that rounding does not break an exact fit.
pub(crate) const SLACK: f64 = 1e-7;
/// A cut to a range of lengths leaves this much to spare, so that rounding cannot open a hole beside it.
pub(crate) const MARGIN: f64 = 1e-6;
/// A cut that gains fewer pixels than this is not worth a new curve.
pub(crate) const SLIVER: f64 = 1e-3;
/// Lengths that differ by less than this are the same answer, as the model says.
pub(crate) const SAME_LENGTH: f64 = 0.01;

/// Losses tie if they differ by no more than this, plus [`TIE_SHARE`] of the loss, as the model says.
pub(crate) const TIE: f64 = 1e-6;
pub(crate) const TIE_SHARE: f64 = 1e-9;
/// When nothing fits, most of the total is the price of violations, and only its rounding counts.
pub(crate) const MISFIT_TIE_SHARE: f64 = 2e-14;
/// Where nothing limits the total yet, an earlier candidate is kept as long as it would tie at this one.
pub(crate) const LARGE_LOSS: f64 = 1e8;
/// An answer meets a bound if it is within this share of a tie. Only then is all that ties with the answer
/// among what ties with the bound.
pub(crate) const MEETS: f64 = 0.01;
/// A candidate must gain this share of a tie to be kept beside an earlier one. Many such gains may add up.
pub(crate) const GAINS: f64 = 1e-3;
/// The share of a sum that rounding may have added to it. It is taken off where the sum is a lower bound.
pub(crate) const ROUNDING: f64 = 1e-12;
/// The same for what lines pay for their room: some ten times the machine's. That may be many times the loss.
pub(crate) const PAYMENT_ROUNDING: f64 = 2e-15;
/// By this many ties a bound may pass an answer before a debug build calls it wrong.
pub(crate) const WRONG_BOUND: f64 = 100.0;

/// No price on a pixel is sought beyond this. It outweighs any loss within the model's limits.
pub(crate) const DEAREST: f64 = 1e13;

/// The weight of a wish for more room that must cost nothing. It is far below any weight, and far below a tie.
pub(crate) const WISH: f64 = 1e-16;
/// The pixels over which [`WISH`] stays far below a tie. In a wider window a wish is slighter still.
pub(crate) const WISH_REACH: f64 = 1e3;

//! Convex losses of one length, and bounds for them. Nothing here knows of layouts.

mod curve;
mod first_fit;
mod knots;
mod sizing;
mod spring;
mod tolerance;

pub(crate) use curve::Curve;
pub(crate) use first_fit::first_fit;
pub(crate) use sizing::{Limits, Rest, Sizing};
pub(crate) use spring::{Bound, Spring};
pub(crate) use tolerance::*;

/// The index of the horizontal axis.
pub(crate) const X: usize = 0;
/// The index of the vertical axis.
pub(crate) const Y: usize = 1;

/// A pair indexed by axis, with `along` at `axis`.
pub(crate) fn by_axis<T>(axis: usize, along: T, across: T) -> [T; 2] {
    if axis == X { [along, across] } else { [across, along] }
}

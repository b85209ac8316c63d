//! From one arrangement to rectangles, in closed form.
//!
//! Once every choice is made the two axes are independent, so an arrangement is two trees of
//! [`Span`]s, and the loss of each span is a convex [`Curve`] of its length.

mod around;
mod block;
mod build;
mod curve;
mod flow;
mod grid;
mod leaf;
mod picks;
mod place;
mod probe;
mod span;
mod spring;

pub(crate) use around::Bands;
pub(crate) use block::{Block, Part};
pub(crate) use build::Built;
pub(crate) use curve::{Curve, FAR};
pub(crate) use flow::{balanced_ends, line_picks, read_lines};
pub(crate) use grid::grid_cells;
pub(crate) use leaf::{Leaf, Sizing};
pub(crate) use picks::{Choice, Cursor, Open, Pick};
pub(crate) use place::{Placed, Placer};
pub(crate) use span::{Body, Line, Seat, Span};
pub(crate) use spring::{Bound, Spring};

/// The index of the horizontal axis.
pub(crate) const X: usize = 0;
/// The index of the vertical axis.
pub(crate) const Y: usize = 1;

/// A pair indexed by axis, with `along` at `axis`.
pub(crate) fn by_axis<T>(axis: usize, along: T, across: T) -> [T; 2] {
    if axis == X { [along, across] } else { [across, along] }
}

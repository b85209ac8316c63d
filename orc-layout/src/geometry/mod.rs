//! From one arrangement to rectangles, in closed form.
//!
//! Once every choice is made the two axes are independent, so an arrangement is two trees of
//! [`Span`]s, and the loss of each span is a convex [`Curve`](crate::math::Curve) of its length.

mod around;
mod arrangement;
mod aspect;
mod block;
mod bounds;
mod build;
mod builder;
mod flow;
mod frame;
mod grid;
mod place;
mod probe;
mod shapes;
mod span;
mod style;

pub(crate) use around::Bands;
pub(crate) use arrangement::{Arrangement, TieKey, wins_tie};
use aspect::Aspect;
pub(crate) use aspect::{full_widths, wished_heights, with_widths};
pub(crate) use block::{Block, Part};
pub(crate) use bounds::Firm;
use build::Built;
pub(crate) use builder::{Builder, Memo, Mode};
pub(crate) use flow::{Breaking, balanced_ends, line_picks, read_lines};
pub(crate) use grid::grid_cells;
pub(crate) use place::{Placed, Placer};
pub(crate) use span::{Body, Boxed, Leaf, Line, LineStyle, Seat, Span};

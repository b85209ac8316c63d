//! An exact, incremental solver for adaptive layout with OR-constraints.
//!
//! A [`Layout`] is one description with choices in it: lines may wrap, a box may turn, a widget may
//! hide or move. For each window size a [`Solver`] returns the arrangement with the least loss.
//!
//! ```
//! use orc_layout::{Configure, Layout, Solver, pivot, row, widget};
//!
//! let button = |name| widget(name).width(120).height(40).stretch(0);
//! let layout = Layout::new(pivot(row([button("ok"), button("cancel")]).gap(10)));
//! let cancel = layout.find("cancel").unwrap();
//! let mut solver = Solver::new(layout)?;
//!
//! assert_eq!(solver.solve((400, 200)).rect(cancel).unwrap().x, 130.0);
//! assert_eq!(solver.solve((200, 400)).rect(cancel).unwrap().y, 50.0);
//! # Ok::<(), orc_layout::Error>(())
//! ```

#![warn(missing_debug_implementations, unnameable_types)]

mod budget;
mod dag;
pub mod drag;
mod error;
mod geometry;
mod math;
mod model;
mod notation;
mod qp;
mod search;
mod solution;
mod solver;
pub mod strategy;
mod tree;
mod viewport;

pub use budget::Stats;
pub use error::{Error, Position};
pub use model::*;
#[doc(hidden)]
pub use search::{Shortcut, Shortcuts};
pub use solution::{Conflict, Rect, Solution};
pub use solver::{Decision, Progress, Reason, Solver, Verdict};
pub use viewport::{Extent, Viewport};

/// Runs one level of a recursion, on a new stack segment when this one is nearly used up.
pub(crate) fn deeper<T>(level: impl FnOnce() -> T) -> T {
    stacker::maybe_grow(128 * 1024, 2 * 1024 * 1024, level)
}

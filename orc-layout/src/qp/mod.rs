//! Sizes where rules or spans tie rectangles together.
//!
//! An arrangement becomes a `network` of edges, on the axes that rules reach. `aliases` and `reduce` take out all
//! edges but those that rules name, and what is left is the `model`'s [`Program`](program::Program). OSQP solves it
//! on a `kept` workspace. OSQP may say "solved" pixels away from the answer, so `newton` then checks its optimality
//! conditions and steps on until they hold. `branches` picks among the branches of `or` rules. For the arrangement
//! that wins, `wishes` and `settle` share out the spare room, and `least_window` finds an `auto` size.

mod aliases;
mod blanks;
mod branches;
mod cholesky;
mod kept;
mod least_window;
mod model;
mod network;
mod newton;
#[cfg(feature = "z3")]
pub(crate) mod numerals;
mod ordering;
mod osqp;
mod pricer;
mod program;
mod reduce;
mod settle;
mod tolerance;
mod wishes;
mod workspace;
#[cfg(feature = "z3")]
mod z3;

pub(crate) use kept::Workspaces;
pub(crate) use least_window::{LeastWindow, RoomFor};
pub(crate) use pricer::{Answer, Pricer};

//! Sizes where rules or spans tie rectangles together.
//!
//! `model` turns an arrangement into a [`Program`](program::Program), with each subtree that no rule reaches
//! into reduced to its curve. OSQP solves it on a kept workspace. OSQP may say "solved" pixels away from the
//! answer, so `newton` then checks its optimality conditions and steps on until they hold.

mod branches;
mod cholesky;
mod model;
mod newton;
#[cfg(feature = "z3")]
pub(crate) mod numerals;
mod osqp;
mod pricer;
mod program;
mod settle;
mod workspace;
#[cfg(feature = "z3")]
mod z3;

pub(crate) use pricer::{Answer, Pricer};
pub(crate) use workspace::Workspaces;

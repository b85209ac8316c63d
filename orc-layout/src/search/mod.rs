//! Finds the arrangement with the least loss.
//!
//! `branch` makes the global choices, and those in containers that rules reach into, by branch and bound.
//! Every other subtree is solved apart by `subtree`, which hands up the few candidates that may win.

mod aligned;
mod branch;
mod context;
mod edge_places;
mod engine;
mod flow;
mod frontier;
mod hiding;
mod line;
mod minimums;
mod nest;
mod outside;
mod routes;
mod shares;
mod shortcuts;
mod stages;
mod subtree;
mod texts;
mod traces;
mod variants;

pub(crate) use context::{Ban, Context, Incumbent};
use engine::Engine;
pub(crate) use engine::Memory;
use frontier::{Candidate, Frontier};
use outside::Outside;
pub use shortcuts::{Shortcut, Shortcuts};

//! Finds the arrangement with the least loss.
//!
//! `branch` makes the global choices, and those in containers that rules reach into, by branch and bound.
//! Every other subtree is solved apart by `subtree`, which hands up the few candidates that may win.

mod around;
mod arrangement;
mod bands;
mod branch;
mod breaks;
mod chain;
mod counted;
mod flow;
mod frontier;
mod greedy;
mod hiding;
mod levels;
mod line;
mod lossless;
mod nested;
mod outlook;
mod price;
mod roomy;
mod scan;
mod shortest;
mod skeleton;
mod sketch;
mod split;
mod strips;
mod subtree;

pub(crate) use arrangement::Arrangement;
pub(crate) use frontier::{Beam, Traces};
pub(crate) use nested::Nest;
pub(crate) use outlook::Guess;
pub(crate) use price::{Answer, Ban, Context};
pub(crate) use sketch::Sketches;

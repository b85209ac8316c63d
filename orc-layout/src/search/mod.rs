//! Finds the arrangement with the least loss.
//!
//! `branch` makes the global choices, and those in containers that rules reach into, by branch and bound.
//! Every other subtree is solved apart by `subtree`, which hands up the few candidates that may win.

mod around;
mod bands;
mod branch;
mod breaks;
mod chain;
mod counted;
mod engine;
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

use engine::Engine;
pub(crate) use engine::Memory;
pub(crate) use price::{Ban, Context};

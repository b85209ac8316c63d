//! Paths through a directed acyclic graph whose edges share some room. Nothing here knows of layouts.
//!
//! The nodes are positions in a sequence, and an edge is one way to get from one to a later one: a line of a flow,
//! say. An edge loses less the more room it takes, and the room that they all take has a loss of its own.

mod band;
mod graph;
mod price;
mod shortest;

pub(crate) use band::{Band, Round, Way, fill, guess_prices, narrowed, prune, relax};
pub(crate) use graph::{Edge, Graph, Weight};
pub(crate) use price::{Balance, Bracket, Tangent};

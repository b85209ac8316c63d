//! Writing views, in Rust or in the notation, and turning them into layouts for the solver.

mod build;
mod containers;
pub(crate) mod file;
mod options;
mod plan;

pub(crate) use self::build::{Change, build};
pub use self::containers::*;

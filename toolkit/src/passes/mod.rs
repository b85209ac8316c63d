//! One frame runs one way: event, update, measure, solve, place, paint, access.
//!
//! Each pass has a file, and does nothing when what it reads has not changed.

pub(crate) mod access;
pub(crate) mod event;
pub(crate) mod focus;
mod keep;
mod measure;
mod paint;
pub(crate) mod place;
mod solve;
pub(crate) mod tooltip;
pub(crate) mod update;

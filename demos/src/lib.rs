//! Demo apps for the ORC toolkit. They use only its public API, and are meant to be copied.

pub mod counter;
pub mod teaser;

use orc_toolkit::App;

/// A demo's name, and the function that builds it.
pub type Demo = (&'static str, fn() -> App);

/// Every demo.
pub const DEMOS: &[Demo] = &[("counter", counter::app), ("teaser", teaser::app)];

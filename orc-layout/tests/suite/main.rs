//! The tests of `orc-layout`, through its public API and its command.

mod bad_input;
mod baselines;
mod builders;
mod cases;
mod command;
mod docs;
mod enumerator;
mod extending;
mod limits;
mod model;
mod notation;
mod properties;
mod support;

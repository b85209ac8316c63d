//! The tests of `orc-layout`, through its public API and its command.

mod builders;
mod notation;

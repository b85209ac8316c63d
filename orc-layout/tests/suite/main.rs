//! The tests of `orc-layout`, through its public API and its command.

mod bad_input;
mod baselines;
mod builders;
mod cases;
mod command;
mod corners;
mod docs;
mod dragging;
mod enumerator;
mod explaining;
mod extending;
mod layers;
mod limits;
mod many_ors;
mod model;
mod notation;
mod optimality;
mod percentages;
mod properties;
mod proportions;
mod rules;
mod scaling;
mod shortcuts;
mod spacing;
mod stages;
mod support;

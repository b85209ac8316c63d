//! The rows of the table.

mod baselines;
mod flexbox;
#[cfg(feature = "gui")]
mod gui;
mod hard;
mod memory;
mod scaling;

use crate::report::Report;

const COUNTS: [usize; 3] = [100, 1_000, 10_000];

pub fn run(report: &mut Report) {
    flexbox::run(report);
    baselines::run(report);
    scaling::run(report);
    hard::run(report);
    memory::run(report);
    #[cfg(feature = "gui")]
    gui::run(report);
}

//! The rows of the tables.

#[cfg(feature = "gui")]
mod apps;
mod baselines;
mod flexbox;
#[cfg(feature = "gui")]
mod frames;
#[cfg(feature = "gui")]
mod gui;
mod list;
mod memory;
mod rules;
mod screens;

use crate::report::Report;

pub fn run(report: &mut Report) {
    report.table("Screens", screens::screens);
    #[cfg(feature = "gui")]
    report.table("Screens with real text", gui::text_screens);
    report.table("Plain trees against taffy", flexbox::run);
    report.table("One widget more or less", list::run);
    report.table("The paper's six patterns", screens::patterns);
    report.table("Against the paper's method and its baselines", baselines::run);
    report.table("Memory", memory::run);
    report.table("Many rules", rules::run);
    #[cfg(feature = "gui")]
    report.table("Demos and painting", gui::demos);
    #[cfg(feature = "gui")]
    report.table("Frames in which little changes", frames::run);
    #[cfg(feature = "gui")]
    report.table("Real apps", apps::run);
}

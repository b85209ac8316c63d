//! The seven tasks of Eugen Kiss's 7GUIs benchmark. Each is an app of its own, in a file of its own.

pub mod cells;
pub mod circles;
pub mod counter;
pub mod crud;
pub mod flights;
mod formula;
pub mod temperature;
pub mod timer;

use orc_toolkit::prelude::*;

/// All seven, a tab each.
pub fn app() -> App {
    App::new("7GUIs", (), |_| {
        let tasks = [
            counter::app(),
            temperature::app(),
            flights::app(),
            timer::app(),
            crud::app(),
            circles::app(),
            cells::app(),
        ];
        let pages = tasks.map(|task| {
            (task.title().to_owned(), place(Embed::new(task)).width((100, 100)).height((100, 100)))
        });
        column((Tabs::new("Task", pages),)).padding(8)
    })
    .size(820, 560)
}

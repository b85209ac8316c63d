//! The work done and the errors met, which any pass may add to.

use std::cell::RefCell;

use rustc_hash::FxHashSet;

use crate::Error;

/// How much work a [`Runtime`](crate::Runtime) has done since it started.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Calls of [`Widget::measure`](crate::Widget::measure).
    pub measures: u64,
    /// Layouts built from views, each for a new solver.
    pub builds: u64,
    /// Changes of a view that its solver took in without being built anew.
    pub splices: u64,
    /// Calls of a solver.
    pub solves: u64,
    /// Slices of the search that goes on once the window has come to rest.
    pub slices: u64,
    /// Calls of [`Widget::shape`](crate::Widget::shape).
    pub shapes: u64,
    /// Calls of [`Text::wrapped_size`](crate::Text::wrapped_size) that went through every letter, and not
    /// just every word.
    pub letter_wraps: u64,
    /// Runs of the pass that places all widgets. Scrolling and gliding need none.
    pub placements: u64,
    /// Calls of [`Widget::paint`](crate::Widget::paint).
    pub paints: u64,
    /// Widgets that were looked at to put scenes together.
    pub visits: u64,
    /// Scenes put together.
    pub frames: u64,
    /// Accessibility trees put together.
    pub access_trees: u64,
    /// Warnings logged about the app's widgets and handlers, such as a size that is not a number or a frame that
    /// does not settle. A test can hold an app to none.
    pub warnings: u64,
}

#[derive(Default)]
pub(crate) struct Log {
    counters: RefCell<Counters>,
    error: RefCell<Option<Error>>,
    /// So that a mistake that lasts is not told again in every frame.
    warnings: RefCell<FxHashSet<String>>,
}

impl Log {
    pub fn count(&self, add: impl FnOnce(&mut Counters)) {
        add(&mut self.counters.borrow_mut());
    }

    pub fn counters(&self) -> Counters {
        *self.counters.borrow()
    }

    /// Logs a mistake that the app can go on with.
    pub fn warn(&self, message: std::fmt::Arguments) {
        if self.warnings.borrow_mut().insert(message.to_string()) {
            log::warn!("{message}");
            self.count(|counters| counters.warnings += 1);
        }
    }

    /// Logs an error, and keeps the first for whoever drives the app.
    pub fn report(&self, error: Error) {
        log::error!("{error}");
        self.keep(error);
    }

    pub fn keep(&self, error: Error) {
        self.error.borrow_mut().get_or_insert(error);
    }

    pub fn take_error(&self) -> Option<Error> {
        self.error.take()
    }
}

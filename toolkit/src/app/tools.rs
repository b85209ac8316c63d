//! Where the development tools, which lie above this layer, hook into a running app.

use std::time::Duration;

use crate::{KeyPress, Runtime};

#[derive(Clone, Copy)]
pub(crate) struct Tools {
    /// When `do_chores` next has work.
    pub next_chore: fn(&Runtime) -> Option<Duration>,
    /// Runs whenever the clock has moved.
    pub do_chores: fn(&mut Runtime),
    /// Gets the keys that the app leaves, and says whether it handled one.
    pub take_key: fn(&mut Runtime, KeyPress) -> bool,
    pub after_event: fn(&mut Runtime),
    /// The app that this one simulates.
    pub guest: fn(&Runtime) -> Option<&Runtime>,
    pub guest_mut: fn(&mut Runtime) -> Option<&mut Runtime>,
}

impl Tools {
    #[cfg(not(feature = "devtools"))]
    pub const NONE: Self = Self {
        next_chore: |_| None,
        do_chores: |_| {},
        take_key: |_, _| false,
        after_event: |_| {},
        guest: |_| None,
        guest_mut: |_| None,
    };
}

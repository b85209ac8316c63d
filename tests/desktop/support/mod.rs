//! Servers, clients and patience.

mod desktop;
mod reader;

use std::fmt::Debug;
use std::time::{Duration, Instant};

use orc_toolkit::{Harness, Picture};

pub use self::desktop::{Desktop, Process};
pub use self::reader::{Reader, Tree};

/// Only a failing test waits this long. Software Vulkan on a busy machine needs much of it.
const PATIENCE: Duration = Duration::from_secs(120);
const POLL: Duration = Duration::from_millis(40);

/// Tries until the answer is `Ok`, and panics with the last `Err` if it never is.
#[track_caller]
pub fn wait_for<T, E: Debug>(what: &str, mut attempt: impl FnMut() -> Result<T, E>) -> T {
    let start = Instant::now();
    loop {
        match attempt() {
            Ok(value) => return value,
            Err(last) => assert!(start.elapsed() < PATIENCE, "waited in vain for {what}: {last:#?}"),
        }
        std::thread::sleep(POLL + start.elapsed() / 20);
    }
}

#[track_caller]
pub fn wait_for_value<T: PartialEq<U> + Debug, U: Debug>(expected: U, mut read: impl FnMut() -> T) {
    wait_for(&format!("{expected:?}"), || {
        Some(read()).filter(|value| *value != expected).map_or(Ok(()), Err)
    });
}

/// The form as it is drawn with no window, in the built-in font.
pub fn form_picture() -> Picture {
    Harness::new(orc_tests::form()).screenshot()
}

/// Checks that in no more than one pixel of a thousand a channel differs by more than `tolerance`.
pub fn compare(seen: &Picture, expected: &Picture, tolerance: u8) -> Result<(), String> {
    if (seen.width(), seen.height()) != (expected.width(), expected.height()) {
        return Err(format!("{seen:?} is not the size of {expected:?}"));
    }
    let pixels = seen.rgba().chunks(4).zip(expected.rgba().chunks(4));
    let apart = |(a, b): (&[u8], &[u8])| a.iter().zip(b).map(|(a, b)| a.abs_diff(*b)).max().unwrap_or(0);
    let differences: Vec<u8> = pixels.map(apart).collect();
    let (count, total) = (differences.iter().filter(|&&by| by > tolerance).count(), differences.len());
    let most = differences.iter().max();
    if count * 1000 <= total {
        Ok(())
    } else {
        Err(format!("{count} of {total} pixels differ, by up to {most:?}"))
    }
}

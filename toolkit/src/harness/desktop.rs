//! Fingers and files.

use std::path::{Path, PathBuf};
use std::time::Duration;

use super::Harness;
use crate::{Event, FileDialog, Point, Touch, TouchPhase};

/// Between two moves of a finger.
const STEP: Duration = Duration::from_millis(10);

impl Harness {
    /// Has a finger do one thing. Give each finger that is down a number of its own.
    #[track_caller]
    pub fn touch(&mut self, finger: u64, phase: TouchPhase, point: impl Into<Point>) {
        self.send(Event::Touch(Touch::new(finger, phase, point)));
    }

    /// Puts a finger down, moves it evenly over some time, and lifts it. From one point to itself, that is a tap or a
    /// long press.
    #[track_caller]
    pub fn swipe(&mut self, from: impl Into<Point>, to: impl Into<Point>, time: Duration) {
        let (from, to, steps) = (from.into(), to.into(), time.div_duration_f64(STEP).ceil().max(1.0) as u32);
        self.touch(0, TouchPhase::Down, from);
        for step in 1..=steps {
            self.advance(time / steps);
            self.touch(0, TouchPhase::Move, from.lerp(to, f64::from(step) / f64::from(steps)));
        }
        self.touch(0, TouchPhase::Up, to);
    }

    /// Drops a file where the pointer is, and says whether the app took it.
    #[track_caller]
    pub fn drop_file(&mut self, path: impl Into<PathBuf>) -> bool {
        self.send(Event::Drop(path.into()))
    }

    /// Answers the oldest file dialog that is open, with a file or by cancelling. Returns that dialog, if there was one.
    #[track_caller]
    pub fn answer_file_dialog(&mut self, path: Option<&Path>) -> Option<FileDialog> {
        let (dialog, answer) =
            self.runtime.tree().surroundings.platform.file_requests.borrow_mut().pop_front()?;
        answer.send(path.map(Path::to_owned));
        self.advance(Duration::ZERO);
        Some(dialog)
    }
}

//! Keeps the window system up to date with what the app wants of its window.

use std::time::Duration;

use winit::dpi::{LogicalPosition, LogicalSize};
use winit::window::{Fullscreen, Window};

use crate::base::PaneId;
use crate::{CursorIcon, Rect, Runtime, Size};

/// Finding the least size takes solves, so a layout that keeps changing is asked no more often than this.
const LEAST_SIZE_PERIOD: Duration = Duration::from_millis(500);

/// What the window system was last told.
#[derive(Default)]
pub(super) struct Decorations {
    title: String,
    cursor: CursorIcon,
    ime_area: Option<Rect>,
    /// What the app last wanted, and what the window last was.
    full_screen: [bool; 2],
    pub screen: Size,
    least_size: Size,
    /// The layout that the least size is of, and when that may next be asked.
    measured: (Option<(PaneId, u64)>, Duration),
}

impl Decorations {
    pub fn new(title: String, screen: Size) -> Self {
        Self { title, screen, ..Self::default() }
    }

    /// When the least size should be found again.
    pub fn due(&self, runtime: &Runtime) -> Option<Duration> {
        (self.measured.0 != runtime.layout_revision()).then_some(self.measured.1)
    }

    pub fn update(&mut self, window: &Window, runtime: &mut Runtime) {
        if self.title != runtime.title() {
            runtime.title().clone_into(&mut self.title);
            window.set_title(&self.title);
        }
        if self.cursor != runtime.cursor() {
            self.cursor = runtime.cursor();
            window.set_cursor(self.cursor);
        }
        if runtime.take_ime_reset() {
            self.update_ime(window, None);
        }
        self.update_ime(window, runtime.ime_area());
        self.update_full_screen(window, runtime);
        if self.due(runtime).is_some_and(|due| due <= runtime.now()) {
            let least = runtime.least_size(self.screen);
            self.measured = (runtime.layout_revision(), runtime.now() + LEAST_SIZE_PERIOD);
            if std::mem::replace(&mut self.least_size, least) != least {
                window
                    .set_min_inner_size(Some(LogicalSize::new(least.width.max(1.0), least.height.max(1.0))));
            }
        }
    }

    fn update_ime(&mut self, window: &Window, area: Option<Rect>) {
        if self.ime_area.is_some() != area.is_some() {
            window.set_ime_allowed(area.is_some());
        }
        if let Some(area) = area.filter(|_| area != self.ime_area) {
            let size = LogicalSize::new(area.width(), area.height());
            window.set_ime_cursor_area(LogicalPosition::new(area.x0, area.y0), size);
        }
        self.ime_area = area;
    }

    /// Whichever of the app and the user has changed it wins.
    fn update_full_screen(&mut self, window: &Window, runtime: &mut Runtime) {
        let [wanted, actual] = [runtime.is_full_screen(), window.fullscreen().is_some()];
        if wanted != self.full_screen[0] {
            window.set_fullscreen(wanted.then_some(Fullscreen::Borderless(None)));
        } else if actual != self.full_screen[1] {
            runtime.tree_mut().window.is_full_screen = actual;
        }
        self.full_screen = [runtime.is_full_screen(), actual];
    }
}

//! What an app is given from outside: its environment, themes, platform and clock.

use std::sync::Arc;
use std::time::Duration;

use orc_layout::{Extent, Solver, Viewport};

use crate::base::mailbox::Mailbox;
use crate::platform::fonts::FontFile;
use crate::{Environment, Platform, Theme};

pub(crate) struct Surroundings {
    pub environment: Environment,
    /// The light and the dark theme.
    pub themes: [Theme; 2],
    /// The one in use, with the text scale applied.
    pub theme: Theme,
    pub platform: Platform,
    /// The app's own fonts, for each platform that it gets.
    pub fonts: Vec<FontFile>,
    pub now: Duration,
    pub mailbox: Arc<Mailbox>,
    /// The work that each solve may do.
    pub budget: u64,
}

impl Default for Surroundings {
    fn default() -> Self {
        Self {
            environment: Environment::default(),
            themes: [Theme::light(), Theme::dark()],
            theme: Theme::light(),
            platform: Platform::headless(),
            fonts: Vec::new(),
            now: Duration::ZERO,
            mailbox: Arc::default(),
            budget: Solver::FRAME_BUDGET,
        }
    }
}

impl Surroundings {
    pub fn viewport(&self, [width, height]: [Extent; 2]) -> Viewport {
        let Environment { right_to_left, scale, .. } = self.environment;
        Viewport::new(width, height).right_to_left(right_to_left).snap(scale)
    }

    /// Picks the theme that the environment asks for, and says whether sizes changed with it.
    pub fn choose_theme(&mut self) -> bool {
        let mut theme = self.themes[usize::from(self.environment.dark)].clone();
        theme.font_size *= self.environment.text_scale;
        let old = std::mem::replace(&mut self.theme, theme.mended());
        (old.font_size, old.radius, old.font) != (self.theme.font_size, self.theme.radius, self.theme.font)
    }
}

//! The conditions that an app is shown under.

use crate::Size;

/// What a window, a test or a simulated device tells an app about its surroundings.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Environment {
    /// The window's size in logical pixels.
    pub size: Size,
    /// Device pixels for each logical pixel.
    pub scale: f64,
    /// A factor on the theme's font size: 2 is text at 200%.
    pub text_scale: f64,
    /// Mirrors the layout and the arrow keys.
    pub right_to_left: bool,
    /// Chooses the dark theme.
    pub dark: bool,
    /// Widgets jump to a new arrangement and do not glide.
    pub reduced_motion: bool,
}

impl Default for Environment {
    fn default() -> Self {
        Self {
            size: Size::new(800.0, 600.0),
            scale: 1.0,
            text_scale: 1.0,
            right_to_left: false,
            dark: false,
            reduced_motion: false,
        }
    }
}

/// No length that reaches the solver or a renderer is larger.
pub(crate) const MAX_LENGTH: f64 = 1e7;

impl Environment {
    /// Takes over the preferences that changed from `before` to `now`, and keeps the rest.
    pub fn follow(&mut self, before: Self, now: Self) {
        fn pick<T: PartialEq>(own: T, before: T, now: T) -> T {
            if before == now { own } else { now }
        }
        *self = Self {
            text_scale: pick(self.text_scale, before.text_scale, now.text_scale),
            right_to_left: pick(self.right_to_left, before.right_to_left, now.right_to_left),
            dark: pick(self.dark, before.dark, now.dark),
            reduced_motion: pick(self.reduced_motion, before.reduced_motion, now.reduced_motion),
            size: self.size,
            scale: self.scale,
        };
    }

    /// The same, with every number in a range that can be laid out and painted.
    #[must_use]
    pub fn mended(self) -> Self {
        let length = |value: f64| if value.is_nan() { 0.0 } else { value.clamp(0.0, MAX_LENGTH) };
        let factor = |value: f64| if value > 0.0 { value.clamp(0.1, 16.0) } else { 1.0 };
        Self {
            size: Size::new(length(self.size.width), length(self.size.height)),
            scale: factor(self.scale),
            text_scale: factor(self.text_scale),
            ..self
        }
    }
}

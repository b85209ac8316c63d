//! What is drawn behind a node, as its options say.

use orc_layout::{Options, Setting, Tone};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Look {
    pub background: Option<Tone>,
    pub border: Option<Tone>,
    /// With `None` it is the theme's.
    pub radius: Option<f64>,
    pub shadow: f64,
    pub clips: bool,
}

impl Look {
    /// With what these options say in place of what it had.
    pub fn with(mut self, options: &Options) -> Self {
        for setting in options.iter() {
            match *setting {
                Setting::Background(tone) => self.background = Some(tone),
                Setting::Border(tone) => self.border = Some(tone),
                Setting::Radius(radius) => self.radius = Some(radius),
                Setting::Shadow(height) => self.shadow = height,
                Setting::Clip(clips) => self.clips = clips,
                _ => {}
            }
        }
        self
    }
}

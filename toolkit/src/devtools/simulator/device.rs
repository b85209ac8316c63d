//! The devices that the simulator knows.

use std::fmt;

use crate::{Icon, Size};

/// A kind of screen.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Device {
    /// 198 by 242.
    Watch,
    /// 320 by 568.
    SmallPhone,
    /// 390 by 844.
    Phone,
    /// 690 by 830, unfolded.
    Foldable,
    /// 820 by 1180.
    Tablet,
    /// 1366 by 768.
    Laptop,
    /// 1920 by 1080.
    Desktop,
    /// Any size, with handles to drag. It starts at 720 by 480.
    Free,
}

impl Device {
    /// Every device from the smallest up, and then the free size.
    pub const ALL: &[Self] = &[
        Self::Watch,
        Self::SmallPhone,
        Self::Phone,
        Self::Foldable,
        Self::Tablet,
        Self::Laptop,
        Self::Desktop,
        Self::Free,
    ];

    /// The room that an app has on it, in logical pixels, when it is not rotated.
    pub fn size(self) -> Size {
        Size::from(match self {
            Self::Watch => (198.0, 242.0),
            Self::SmallPhone => (320.0, 568.0),
            Self::Phone => (390.0, 844.0),
            Self::Foldable => (690.0, 830.0),
            Self::Tablet => (820.0, 1180.0),
            Self::Laptop => (1366.0, 768.0),
            Self::Desktop => (1920.0, 1080.0),
            Self::Free => (720.0, 480.0),
        })
    }

    /// Its name on a command line, such as `small-phone`. `Display` gives the one for people.
    pub fn name(self) -> &'static str {
        self.words().0
    }

    fn words(self) -> (&'static str, &'static str) {
        match self {
            Self::Watch => ("watch", "Watch"),
            Self::SmallPhone => ("small-phone", "Small phone"),
            Self::Phone => ("phone", "Phone"),
            Self::Foldable => ("foldable", "Foldable"),
            Self::Tablet => ("tablet", "Tablet"),
            Self::Laptop => ("laptop", "Laptop"),
            Self::Desktop => ("desktop", "Desktop"),
            Self::Free => ("free", "Free size"),
        }
    }

    pub(super) fn icon(self) -> Icon {
        Icon::new(match self {
            Self::Watch => {
                "M9 7h6q2 0 2 2v6q0 2-2 2H9q-2 0-2-2V9q0-2 2-2zM9.5 6.5L10 3h4l.5 3.5M9.5 17.5L10 21h4l.5-3.5"
            }
            Self::SmallPhone => "M10 7h4q2 0 2 2v10q0 2-2 2h-4q-2 0-2-2V9q0-2 2-2zM12 17.5v.1",
            Self::Phone => "M9 2h6q2.5 0 2.5 2.5v15Q17.5 22 15 22H9q-2.5 0-2.5-2.5v-15Q6.5 2 9 2zM11 5.5h2",
            Self::Foldable => "M12 6L3 4v15l9 2 9-2V4zM12 6v15",
            Self::Tablet => "M6 2h12q2 0 2 2v16q0 2-2 2H6q-2 0-2-2V4q0-2 2-2zM10 18.5h4",
            Self::Laptop => "M4.5 15.5V7q0-2 2-2h11q2 0 2 2v8.5zM2 19.5h20",
            Self::Desktop => "M4 3.5h16q2 0 2 2v9q0 2-2 2H4q-2 0-2-2v-9q0-2 2-2zM12 17v4M8 21h8",
            Self::Free => "M4 9V4h5M15 4h5v5M20 15v5h-5M9 20H4v-5M20 20l-7-7",
        })
    }
}

impl fmt::Display for Device {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.words().1)
    }
}

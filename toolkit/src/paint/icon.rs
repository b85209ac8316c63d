//! Line icons, drawn as paths on a grid of 24 by 24.

use std::sync::Arc;

use vello_cpu::kurbo::BezPath;
use vello_cpu::peniko::Fill;

use super::svg;
use crate::Error;

/// A line drawing that takes the colour and the size of the text beside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Icon {
    source: Source,
    pub(crate) mirrors: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Source {
    Line(&'static str),
    Solid(&'static str),
    /// The number of an SVG file that has been read.
    File(usize),
}

pub(crate) enum Art {
    Line(BezPath),
    Filled(Arc<[(BezPath, Fill)]>),
}

impl Icon {
    pub(crate) const GRID: f64 = 24.0;

    /// An icon of your own, from SVG path data on a grid of 24 by 24. The path is stroked, not filled.
    pub const fn new(path: &'static str) -> Self {
        Self { source: Source::Line(path), mirrors: false }
    }

    /// The same, but the path is filled.
    pub const fn solid(path: &'static str) -> Self {
        Self { source: Source::Solid(path), mirrors: false }
    }

    /// An icon from an SVG file. Its fills and strokes all take the text's colour. Text, images, masks and clips in it
    /// are left out, and it can read no other file. It stays in memory, once for each different file.
    ///
    /// # Errors
    /// If it is not SVG, is over 1 MB, or draws nothing.
    pub fn from_svg(bytes: &[u8]) -> Result<Self, Error> {
        Ok(Self { source: Source::File(svg::read(bytes)?), mirrors: false })
    }

    /// The same icon, mirrored when the layout runs from right to left.
    #[must_use]
    pub const fn directional(self) -> Self {
        Self { mirrors: true, ..self }
    }

    pub(crate) fn art(self) -> Art {
        let parse = |data: &str| {
            let warn = |error: &_| log::warn!("the icon {data:?} is not SVG path data: {error}");
            BezPath::from_svg(data).inspect_err(warn).unwrap_or_default()
        };
        match self.source {
            Source::Line(data) => Art::Line(parse(data)),
            Source::Solid(data) => Art::Filled([(parse(data), Fill::NonZero)].into()),
            Source::File(number) => Art::Filled(svg::shapes(number)),
        }
    }

    /// A plus sign.
    pub const ADD: Self = Self::new("M12 5v14M5 12h14");
    /// A minus sign.
    pub const REMOVE: Self = Self::new("M5 12h14");
    /// A cross.
    pub const CLOSE: Self = Self::new("M6.5 6.5l11 11M17.5 6.5l-11 11");
    /// A tick.
    pub const CHECK: Self = Self::new("M5 13l4.5 4.5L19 7");
    /// A chevron that points up.
    pub const UP: Self = Self::new("M6.5 14.5L12 9l5.5 5.5");
    /// A chevron that points down.
    pub const DOWN: Self = Self::new("M6.5 9.5L12 15l5.5-5.5");
    /// A chevron that points against the reading direction.
    pub const BACK: Self = Self::new("M14.5 6L8.5 12l6 6").directional();
    /// A chevron that points in the reading direction.
    pub const FORWARD: Self = Self::new("M9.5 6l6 6-6 6").directional();
    /// Three bars.
    pub const MENU: Self = Self::new("M4 6.5h16M4 12h16M4 17.5h16");
    /// Three dots.
    pub const MORE: Self = Self::new(
        "M4.2 12a0.8 0.8 0 1 0 1.6 0a0.8 0.8 0 1 0 -1.6 0M11.2 12a0.8 0.8 0 1 0 1.6 0a0.8 0.8 0 1 0 -1.6 0M18.2 12a0.8 0.8 0 1 0 1.6 0a0.8 0.8 0 1 0 -1.6 0",
    );
    /// A magnifying glass.
    pub const SEARCH: Self = Self::new("M4 10.5a6.5 6.5 0 1 0 13 0a6.5 6.5 0 1 0 -13 0M15.5 15.5l5 5");
    /// A sheet of paper.
    pub const FILE: Self = Self::new("M5.5 3h8l5 5v13h-13zM13 3.5v5h5");
    /// A folder.
    pub const FOLDER: Self = Self::new("M3 5h6.5l2 3H21v11H3z");
    /// An arrow into a tray.
    pub const SAVE: Self = Self::new("M12 4v10M8 10.5l4 4 4-4M4 15v5h16v-5");
    /// A pencil.
    pub const EDIT: Self = Self::new("M4 20l1-5L16 4l4 4L9 19zM13.5 6.5l4 4");
    /// A bin.
    pub const DELETE: Self = Self::new("M4 7h16M9 7V4h6v3M6 7l1 13h10l1-13M10.2 11v5M13.8 11v5");
    /// Scissors.
    pub const CUT: Self = Self::new(
        "M4.5 17.5a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0 -5 0M14.5 17.5a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0 -5 0M8.5 15.5L17 4M15.5 15.5L7 4",
    );
    /// Two sheets.
    pub const COPY: Self = Self::new("M11 8h7q2 0 2 2v9q0 2-2 2h-7q-2 0-2-2v-9q0-2 2-2zM5 16V5q0-2 2-2h8");
    /// A clipboard.
    pub const PASTE: Self = Self::new("M8.5 5H5v16h14V5h-3.5M9 3h6v4H9zM9 12h6M9 16h4");
    /// An arrow that turns back.
    pub const UNDO: Self = Self::new("M8 5L4 9l4 4M4 9h11a5 5 0 0 1 0 10H9").directional();
    /// An arrow that turns forward.
    pub const REDO: Self = Self::new("M16 5l4 4-4 4M20 9H9a5 5 0 0 0 0 10h6").directional();
    /// An envelope.
    pub const MAIL: Self = Self::new("M5 5h14q2 0 2 2v10q0 2-2 2h-14q-2 0-2-2v-10q0-2 2-2zM4 7.5l8 6 8-6");
    /// A paper dart.
    pub const SEND: Self = Self::new("M4 4l17 8-17 8 3-8zM7 12h6").directional();
    /// An arrow that curves back.
    pub const REPLY: Self = Self::new("M9 6l-5 5 5 5M4 11h9q7 0 7 8").directional();
    /// A box with a lid.
    pub const ARCHIVE: Self = Self::new("M3 5h18v4H3zM5 9v11h14V9M10 13h4");
    /// A star.
    pub const STAR: Self =
        Self::new("M12 3.5l2.6 5.7 6.2.7-4.6 4.2 1.2 6.1-5.4-3-5.4 3 1.2-6.1-4.6-4.2 6.2-.7z");
    /// A house.
    pub const HOME: Self = Self::new("M4 11l8-7 8 7v9h-5.5v-6h-5v6H4z");
    /// Two sliders.
    pub const SETTINGS: Self = Self::new(
        "M4 8h2.5M11.5 8H20M4 16h8.5M17.5 16H20M6.5 8a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0 -5 0M12.5 16a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0 -5 0",
    );
    /// An "i" in a ring.
    pub const INFO: Self = Self::new("M3 12a9 9 0 1 0 18 0a9 9 0 1 0 -18 0M12 11.5v5M12 7.7v.1");
    /// An arrow that goes round.
    pub const ROTATE: Self = Self::new("M19.5 13.5a7.7 7.7 0 1 1-1.2-6M19 3.5V8h-4.5");
}

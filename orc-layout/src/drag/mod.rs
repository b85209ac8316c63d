//! Finds what would flicker as a window's edge is dragged: [`Blink`]s and [`Sliver`]s.
//!
//! The caller says what there is to see at each size, as a [`Sight`], so the window may hold one solver or many.
//!
//! ```
//! use orc_layout::drag::{Drags, Sight};
//! use orc_layout::{Layout, Solver};
//!
//! let layout = Layout::parse(
//!     "Row(side(width = 200, stretch = 0, optional = 90),
//!          Row(page(width = 300, grow = 1), tip(width = 80, stretch = 0, optional = 10)))",
//! )?;
//! let tip = layout.find("tip").unwrap();
//! let mut solver = Solver::new(layout)?;
//! let findings = Drags::new(240..=800, 240..=600).run(|width, height| {
//!     solver.solve((width, height));
//!     Sight::of(&solver)
//! });
//!
//! // `tip` goes at 579 px, and is back when `side` goes.
//! assert_eq!(findings.blinks[0].widgets, [tip]);
//! assert_eq!(findings.blinks[0].shown, 499);
//! # Ok::<(), orc_layout::Error>(())
//! ```

mod flaws;
mod sight;
mod survey;
mod words;

use std::hash::Hash;
use std::ops::RangeInclusive;

pub use flaws::{Blink, Findings, Sliver};
pub use sight::{Change, Sight};
use survey::Survey;

use crate::Solver;

/// The sizes that a window is dragged through, in whole pixels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Drags {
    ranges: [RangeInclusive<u32>; 2],
    budget: u64,
}

impl Drags {
    /// The work that all solves together may do unless [`budget`](Self::budget) says otherwise.
    pub const DEFAULT_BUDGET: u64 = 4 * Solver::DEFAULT_BUDGET;

    /// Drags within these widths and heights. If either range is empty, there are none.
    pub fn new(widths: RangeInclusive<u32>, heights: RangeInclusive<u32>) -> Self {
        Self { ranges: [widths, heights], budget: Self::DEFAULT_BUDGET }
    }

    /// Sets the work after which the search stops, and says that it is not [complete](Findings::complete).
    #[must_use]
    pub fn budget(self, work: u64) -> Self {
        Self { budget: work, ..self }
    }

    /// Drags the window. `look` is given a width and a height, in no useful order.
    pub fn run<K: Clone + Eq + Hash>(&self, mut look: impl FnMut(u32, u32) -> Sight<K>) -> Findings<K> {
        Findings::of(&Survey::take(self.ranges.clone(), self.budget, &mut look))
    }
}

/// One drag: a side of the window changes, and the other stays.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Drag {
    /// The width changes.
    Width {
        /// The height that stays.
        height: u32,
    },
    /// The height changes.
    Height {
        /// The width that stays.
        width: u32,
    },
}

impl Drag {
    /// The window's width and height when the side that changes has this length.
    pub fn size(self, length: u32) -> (u32, u32) {
        match self {
            Self::Width { height } => (length, height),
            Self::Height { width } => (width, length),
        }
    }
}

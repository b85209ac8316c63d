//! The fast paths of the search, each of which tests can switch off.

/// A way to get the answer of the general search with less work.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Shortcut {
    /// Lines are filled as text is, where nothing can do better.
    FirstFit,
    /// A scan at one price rules out most lines of a flow before they are stored.
    Scan,
    /// A path that meets the Lagrangian bound is the answer.
    Settle,
    /// Lines of one thickness have one best way for each count.
    ByCount,
    /// A flow whose children do not mind longer lines takes all the length that is free.
    FreeLength,
    /// The range of a flow's length is halved until bounds are tight.
    Halve,
    /// Scans at both ends of such a range bound all that lies between.
    Chord,
    /// The likeliest lines of a FlowAround are searched before all others.
    Likeliest,
    /// Bounds rule out most numbers of hidden children.
    BoundHiding,
    /// Bounds rule out most splits of connected flows.
    BoundSplits,
    /// The children of a line are solved apart, where there is room for all.
    Apart,
    /// A child with a flow in it is solved once for each candidate of its one sibling.
    BranchOnSibling,
    /// The arrangements of a small subtree are kept across solves.
    Variants,
    /// Deep nests are bounded level by level.
    Nest,
    /// Rules that line edges up are bounded by the place of that edge.
    Align,
    /// The search that finds an `auto` length also finds the arrangement.
    KeepAuto,
    /// Each card of a grid takes its cheapest variant, where that meets the bound.
    Cheapest,
    /// Text in a Column takes its lowest shape, where a narrower one cannot help.
    LowestShape,
    /// Each child of a flow takes its cheapest variant, where any other costs more than there is to gain.
    FixVariants,
    /// The least width that fits is that of the bound, if anything fits in that.
    Narrowest,
    /// Where nothing fits, a flow first looks for lines in which its own children do.
    KeepMins,
    /// A flow that competes with its siblings for a line's length is first solved in a share of it.
    Share,
}

impl Shortcut {
    /// Every shortcut.
    pub const ALL: &[Self] = &[
        Self::FirstFit,
        Self::Scan,
        Self::Settle,
        Self::ByCount,
        Self::FreeLength,
        Self::Halve,
        Self::Chord,
        Self::Likeliest,
        Self::BoundHiding,
        Self::BoundSplits,
        Self::Apart,
        Self::BranchOnSibling,
        Self::Variants,
        Self::Nest,
        Self::Align,
        Self::KeepAuto,
        Self::Cheapest,
        Self::LowestShape,
        Self::FixVariants,
        Self::Narrowest,
        Self::KeepMins,
        Self::Share,
    ];
}

/// Which shortcuts a solver may take, and which it has taken. This is for tests, and may change in any release.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Shortcuts {
    /// Makes a debug build panic if an answer beats its bound. Rounding alone can do that where numbers are extreme.
    pub checks_bounds: bool,
    forbidden: u32,
    taken: u32,
}

impl Shortcuts {
    /// Makes the search do without `shortcut`.
    pub fn forbid(&mut self, shortcut: Shortcut) {
        self.forbidden |= 1 << shortcut as u32;
    }

    /// Whether any solve has taken `shortcut`.
    pub fn has_taken(&self, shortcut: Shortcut) -> bool {
        self.taken & 1 << shortcut as u32 != 0
    }

    /// Whether the search may take `shortcut`, which it is about to.
    pub(crate) fn take(&mut self, shortcut: Shortcut) -> bool {
        let allowed = 1 << shortcut as u32 & !self.forbidden;
        self.taken |= allowed;
        allowed != 0
    }
}

//! What the parts of one search share.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Shortcuts;
use super::aligned::Arrangements;
use super::flow::Sketches;
use super::frontier::Beam;
use super::nest::Nest;
use super::traces::Traces;
use super::variants::Variants;
use crate::Kind;
use crate::geometry::Builder;
use crate::math::{Curve, WRONG_BOUND};
use crate::tree::{Cache, ItemId, Shift};

/// The beam's width once the budget is spent.
const SPENT_WIDTH: usize = 2;

/// What searches in one mode keep for the next.
#[derive(Debug, Default)]
pub(crate) struct Memory {
    /// By flow, the axis of its lines, and whether its children [keep their mins](Engine::keeps_mins).
    pub(super) sketches: Cache<(usize, bool), Arc<Sketches>>,
    /// By item and turn. `None` if they are too many.
    pub(super) variants: Cache<bool, Option<Variants>>,
    /// By item and turn.
    pub(super) arrangements: Cache<bool, Arrangements>,
    /// These are only guesses, and so outlive edits.
    pub hints: FxHashMap<ItemId, Hint>,
}

impl Memory {
    /// Takes up a splice.
    pub fn shift(&mut self, shift: Shift) {
        self.sketches.refile(|item, sketches| {
            Arc::get_mut(sketches)?.shift(shift);
            shift.of(item)
        });
        self.variants.refile(|item, _| shift.of(item));
        self.arrangements = Cache::default();
        self.hints = self.hints.drain().filter_map(|(item, hint)| Some((shift.of(item)?, hint))).collect();
    }
}

/// Where the next search in a container starts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hint {
    /// Of the thickness of the lines of a flow.
    pub price: f64,
    pub hidden: Option<u32>,
    /// What the lines of a FlowAround added to the floor.
    pub loss: Option<f64>,
}

/// A [`Builder`], with the state of a search on top.
pub(super) struct Engine<'a, 'b> {
    pub builder: &'a mut Builder<'b>,
    pub memory: &'a mut Memory,
    pub shortcuts: &'a mut Shortcuts,
    pub traces: Traces,
    pub beam: Beam,
    pub nest: Option<Nest>,
    /// The variants of a subtree are being listed, so those of its parts are not needed.
    pub listing: bool,
    /// The lengths that the window may have, if boxes pay for their own rules. Nothing found so may be kept.
    pub window: Option<[(f64, f64); 2]>,
    /// Rules that line edges up are not left out.
    pub aligns: bool,
    /// Minimums may give way, but the limit lets none do so by much.
    pub keeps_mins: bool,
    /// A container further out holds an arrangement, so a search that has spent the budget may come back with none.
    pub has_fallback: bool,
    /// What is searched is one child in its share of a line.
    pub is_in_share: bool,
}

impl<'a, 'b> Engine<'a, 'b> {
    pub fn new(builder: &'a mut Builder<'b>, memory: &'a mut Memory, shortcuts: &'a mut Shortcuts) -> Self {
        let (traces, beam) = Default::default();
        Self {
            builder,
            memory,
            shortcuts,
            traces,
            beam,
            nest: None,
            listing: false,
            window: None,
            aligns: false,
            keeps_mins: false,
            has_fallback: false,
            is_in_share: false,
        }
    }

    /// How many candidates a frontier may keep.
    pub fn width(&self) -> usize {
        if self.meter.is_spent() { SPENT_WIDTH } else { self.beam.width }
    }

    /// Whether a search must end here, for want of budget. It may only with an incumbent, of its own or further out.
    pub fn must_stop(&mut self, has_incumbent: bool) -> bool {
        (has_incumbent || self.has_fallback) && !self.meter.affords(0)
    }

    /// Whether each child may have just one exact search. More would multiply from level to level, with no budget to end it.
    pub fn is_hurried(&self) -> bool {
        self.is_in_share && self.meter.is_spent()
    }

    /// What `search` finds, which may stop once the budget is spent if there is a `fallback`.
    pub fn falling_back<T>(&mut self, fallback: bool, search: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.has_fallback;
        self.has_fallback |= fallback;
        let found = search(self);
        self.has_fallback = outer;
        found
    }

    /// The least that the rules on its own size cost the box of `item`, by its length.
    pub fn own_rules(&self, item: ItemId, axis: usize) -> Option<Curve> {
        // Among equals, a rule may see the cell of a widget and not its box.
        let is_box =
            || self.tree[item].kind != Kind::Widget || self.tree.equal_axis(self.tree[item].parent).is_none();
        let window = self.window.filter(|_| self.tree[item].ruled[axis] && is_box())?;
        self.tree.own_rules_curve(item, axis, window)
    }

    /// What a container's own size costs it with those rules, if it has one on `axis`.
    pub fn ruled_box_curve(&self, item: ItemId, axis: usize) -> Option<Curve> {
        let own = self.box_curve(item, axis)?;
        Some(self.own_rules(item, axis).into_iter().fold(own, |own, rules| own.plus(&rules)))
    }

    /// What the last searches in `item` came to, as a place to start.
    pub fn hint(&mut self, item: ItemId) -> &mut Hint {
        self.memory.hints.entry(item).or_default()
    }

    /// A bound that is too high would lose the best answer in silence.
    #[track_caller]
    pub fn check_bound(&self, bound: f64, total: f64) {
        let slack = WRONG_BOUND * crate::geometry::Mode::Strict.tolerance(total);
        debug_assert!(
            bound <= total + slack || !self.shortcuts.checks_bounds,
            "a total of {total} beats its bound of {bound}"
        );
    }
}

impl<'b> Deref for Engine<'_, 'b> {
    type Target = Builder<'b>;

    fn deref(&self) -> &Builder<'b> {
        self.builder
    }
}

impl DerefMut for Engine<'_, '_> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        self.builder
    }
}

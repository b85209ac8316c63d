//! What the parts of one search share.

use std::ops::{Deref, DerefMut};
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::frontier::{Beam, Traces};
use super::nested::Nest;
use super::outlook::Guess;
use super::sketch::Sketches;
use crate::geometry::Builder;
use crate::tree::{Cache, ItemId};

/// What searches in one mode keep for the next.
#[derive(Debug, Default)]
pub(crate) struct Memory {
    /// By flow and the axis of its lines.
    pub(super) sketches: Cache<(ItemId, usize), Arc<Sketches>>,
    /// These are only guesses, and so outlive edits.
    pub hints: FxHashMap<ItemId, Hint>,
}

/// Where the next search in a container starts.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Hint {
    /// Of the thickness of a flow's lines.
    pub price: f64,
    pub(super) bands: [Guess; 3],
    pub hidden: Option<u32>,
}

/// A [`Builder`], with the state of a search on top.
pub(crate) struct Engine<'a, 'b> {
    pub builder: &'a mut Builder<'b>,
    pub memory: &'a mut Memory,
    pub(super) traces: Traces,
    pub(super) beam: Beam,
    pub(super) nest: Option<Nest>,
}

impl<'a, 'b> Engine<'a, 'b> {
    pub fn new(builder: &'a mut Builder<'b>, memory: &'a mut Memory) -> Self {
        Self { builder, memory, traces: Traces::default(), beam: Beam::default(), nest: None }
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

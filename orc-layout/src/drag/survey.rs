//! Which sizes are tried.
//!
//! All pairs of a width and a height are too many, and bisection misses a state that lies between two equal ones.
//! So the survey goes from coarse to fine, and has something to tell whenever its budget ends:
//!
//! 1. A ladder of drags is sampled in strides, and each change is bisected to its pixel.
//! 2. Each stretch of one state that no drag crosses yet gets a drag through its middle, until none is left.
//! 3. The strides are filled in. Parallel drags mostly repeat each other, so a length is tried once in each state.
//! 4. If all that was cheap, the rest of each drag is tried too.

use std::collections::{BTreeMap, BTreeSet};
use std::hash::Hash;
use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Drag, Sight};
use crate::math::{X, Y};

const STRIDE: u32 = 16;
/// A longer drag starts with longer strides.
const MOST_STRIDES: u32 = 256;
/// The factor between the drags of the ladder.
const RUNG: f64 = 1.5;
/// What a size counts for, beside its solves.
const WORK_OF_A_LOOK: u64 = 32;
/// What each node of a new state counts for, which bounds the memory.
const WORK_OF_KEEPING: u64 = 16;
/// The last step stops at this part of the budget.
const CHEAP: u64 = 16;

/// An index into [`Survey::states`].
pub(super) type State = usize;
/// The state where there is nothing to see.
const BLIND: State = 0;

/// The states at the lengths that one drag has tried.
pub(super) struct Track {
    axis: usize,
    /// The length of the side that stays.
    across: u32,
    samples: BTreeMap<u32, State>,
}

/// Neighbouring samples that look alike.
pub(super) struct Stretch {
    pub lengths: RangeInclusive<u32>,
    /// That of one of them.
    pub state: State,
}

impl Track {
    pub fn drag(&self) -> Drag {
        if self.axis == X { Drag::Width { height: self.across } } else { Drag::Height { width: self.across } }
    }

    /// From the longest lengths down. States with the same `look` are alike.
    pub fn stretches<T: PartialEq>(&self, look: impl Fn(State) -> T) -> Vec<Stretch> {
        let mut stretches: Vec<Stretch> = Vec::new();
        for (&length, &state) in self.samples.iter().rev() {
            match stretches.last_mut() {
                Some(last) if last.state == state || look(last.state) == look(state) => {
                    last.lengths = length..=*last.lengths.end();
                }
                _ => stretches.push(Stretch { lengths: length..=length, state }),
            }
        }
        stretches
    }

    pub fn states(&self) -> impl Iterator<Item = State> {
        self.samples.values().copied()
    }
}

pub(super) struct Survey<K> {
    pub states: Vec<Sight<K>>,
    pub tracks: Vec<Track>,
    pub sizes: u64,
    pub complete: bool,
}

struct Surveyor<'a, K> {
    survey: Survey<K>,
    look: &'a mut dyn FnMut(u32, u32) -> Sight<K>,
    ranges: [RangeInclusive<u32>; 2],
    by_signature: FxHashMap<u64, State>,
    /// For each state, the signature of the window's own scene. Only that steers the survey.
    windows: Vec<Option<u64>>,
    work: u64,
    /// The work at which the step under way stops.
    limit: u64,
}

impl<K: Clone + Eq + Hash> Survey<K> {
    pub fn take(
        ranges: [RangeInclusive<u32>; 2],
        budget: u64,
        look: &mut dyn FnMut(u32, u32) -> Sight<K>,
    ) -> Self {
        let survey = Self { states: vec![Sight::default()], tracks: Vec::new(), sizes: 0, complete: true };
        if ranges.iter().any(RangeInclusive::is_empty) {
            return survey;
        }
        let (by_signature, windows) = (FxHashMap::default(), vec![None]);
        let mut surveyor =
            Surveyor { survey, look, ranges, by_signature, windows, work: 0, limit: budget / 2 };
        let laid = surveyor.lay_tracks().is_some();
        surveyor.limit = budget;
        let filled = surveyor.fill_in(false).is_some();
        let complete = surveyor.survey.complete && laid && filled;
        surveyor.limit = budget / CHEAP;
        surveyor.fill_in(true);
        Self { complete, ..surveyor.survey }
    }
}

/// Lengths from the end of `range` down to its start.
fn ladder(range: &RangeInclusive<u32>) -> Vec<u32> {
    let (start, end) = (*range.start(), *range.end());
    let rungs = std::iter::successors(Some(f64::from(end)), |length| Some(length / RUNG));
    let rungs = rungs.take_while(|&length| length > f64::from(start.max(1)) * RUNG.sqrt());
    let mut rungs: Vec<_> = rungs.map(|length| length.round() as u32).chain([start]).collect();
    rungs.insert(0, end);
    rungs.dedup();
    rungs
}

/// Each step returns `None` if the budget ends it.
impl<K: Clone + Eq + Hash> Surveyor<'_, K> {
    fn lay_tracks(&mut self) -> Option<()> {
        // For each axis, the lengths at which a drag of the other crosses it.
        let mut crossed = [BTreeSet::new(), BTreeSet::new()];
        let ladders = self.ranges.each_ref().map(ladder);
        for rung in 0..ladders[X].len().max(ladders[Y].len()) {
            for (axis, other) in [(X, Y), (Y, X)] {
                if let Some(&across) = ladders[other].get(rung) {
                    crossed[other].insert(across);
                    self.lay(axis, across)?;
                }
            }
        }
        let mut next = 0;
        while let Some(track) = self.survey.tracks.get(next) {
            let axis = track.axis;
            for Stretch { lengths, .. } in track.stretches(|state| self.windows[state]) {
                if crossed[axis].range(lengths.clone()).next().is_none() {
                    let middle = lengths.start().midpoint(*lengths.end());
                    crossed[axis].insert(middle);
                    self.lay(1 - axis, middle)?;
                }
            }
            next += 1;
        }
        Some(())
    }

    fn first_stride(&self, axis: usize) -> u32 {
        ((self.ranges[axis].end() - self.ranges[axis].start()) / MOST_STRIDES).next_power_of_two().max(STRIDE)
    }

    fn lay(&mut self, axis: usize, across: u32) -> Option<()> {
        self.survey.tracks.push(Track { axis, across, samples: BTreeMap::new() });
        let (track, range) = (self.survey.tracks.len() - 1, self.ranges[axis].clone());
        // Small windows are the most work to solve, so they come last.
        let mut lengths =
            range.clone().rev().step_by(self.first_stride(axis) as usize).chain([*range.start()]);
        lengths.try_for_each(|length| self.sample(track, length))
    }

    /// Tries the lengths between the samples, in ever shorter strides. Without `repeats`, it skips those that
    /// another drag has tried in the same state.
    fn fill_in(&mut self, repeats: bool) -> Option<()> {
        let mut tried = FxHashSet::default();
        let mut stride = self.first_stride(X).max(self.first_stride(Y));
        while stride > 1 {
            stride = (stride / STRIDE).max(1);
            for track in 0..self.survey.tracks.len() {
                let axis = self.survey.tracks[track].axis;
                for Stretch { lengths, state } in self.survey.tracks[track].stretches(|state| state) {
                    let window = self.windows[state];
                    for length in lengths.step_by(stride as usize).take_while(|_| state != BLIND) {
                        if repeats || tried.insert((axis, window, length)) {
                            self.sample(track, length)?;
                        }
                    }
                }
            }
        }
        Some(())
    }

    /// Tries a length, and bisects toward each neighbouring sample that differs from it.
    fn sample(&mut self, track: usize, length: u32) -> Option<()> {
        let mut pending = vec![length];
        while let Some(length) = pending.pop() {
            if self.survey.tracks[track].samples.contains_key(&length) {
                continue;
            }
            let state = self.state_at(self.survey.tracks[track].drag().size(length))?;
            let samples = &mut self.survey.tracks[track].samples;
            let neighbours = [samples.range(..length).next_back(), samples.range(length..).next()];
            let differing = neighbours.into_iter().flatten().filter(|(_, other)| **other != state);
            pending.extend(differing.map(|(other, _)| other.midpoint(length)));
            samples.insert(length, state);
        }
        Some(())
    }

    fn state_at(&mut self, (width, height): (u32, u32)) -> Option<State> {
        if self.work > self.limit {
            return None;
        }
        let sight = (self.look)(width, height);
        self.survey.sizes += 1;
        self.survey.complete &= !sight.unsure;
        self.work = self.work.saturating_add(sight.work).saturating_add(WORK_OF_A_LOOK);
        if sight.unsure || sight.scenes.is_empty() {
            return Some(BLIND);
        }
        Some(*self.by_signature.entry(sight.signature()).or_insert_with(|| {
            let nodes: usize = sight.scenes.iter().map(|scene| scene.nodes.len()).sum();
            self.work = self.work.saturating_add(nodes as u64 * WORK_OF_KEEPING);
            self.windows.push(sight.scene(None).map(|scene| scene.signature));
            self.survey.states.push(sight);
            self.survey.states.len() - 1
        }))
    }
}

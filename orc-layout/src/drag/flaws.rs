//! Reads blinks and slivers off the drags of a survey.

use std::hash::Hash;
use std::ops::RangeInclusive;

use rustc_hash::{FxHashMap, FxHashSet};

use super::sight::{Scene, Seen};
use super::survey::Survey;
use super::{Change, Drag};
use crate::Kind;

/// Widgets that are hidden at one size, and shown in a window that is only narrower or only lower.
///
/// An alternative that takes over is no blink, nor is an `overflow` child, unless it goes and comes back.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Blink<K> {
    /// The widgets, in reading order. There is at least one.
    pub widgets: Vec<K>,
    /// The drag that shows it.
    pub drag: Drag,
    /// Lengths at which they are all hidden.
    pub hidden: RangeInclusive<u32>,
    /// A shorter length, at which they are shown.
    pub shown: u32,
    /// Whether they come back as alternatives or as `overflow` children.
    pub stand_ins: bool,
    /// What else happens as they come.
    pub with: Vec<Change<K>>,
}

/// What is shown, turned or placed where stays so for less than 8 px of a drag.
///
/// A state that reaches the end of the drag, or a size with nothing to see, is cut short and is no sliver.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Sliver<K> {
    /// The drag that shows it.
    pub drag: Drag,
    /// The lengths at which it is so.
    pub lengths: RangeInclusive<u32>,
    /// What happens as the window shrinks into it.
    pub entering: Vec<Change<K>>,
    /// What happens as the window shrinks out of it.
    pub leaving: Vec<Change<K>>,
}

/// The pixels that a state must last.
const LASTING: u32 = 8;

/// What the drags came upon. Each widget that blinks and each state that is a sliver is here once, with the first
/// drag that showed it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Findings<K> {
    /// The blinks.
    pub blinks: Vec<Blink<K>>,
    /// The slivers.
    pub slivers: Vec<Sliver<K>>,
    /// How many sizes were tried.
    pub sizes: u64,
    /// Whether every state that was met has been dragged through both ways, pixel by pixel. It is false if the
    /// budget ran out, or that of a solve.
    pub complete: bool,
}

/// A stretch of a drag over which one scene stays the same.
type Run<'a, K> = (RangeInclusive<u32>, &'a Scene<K>);

impl<K: Clone + Eq + Hash> Findings<K> {
    pub(super) fn of(survey: &Survey<K>) -> Self {
        let (sizes, complete) = (survey.sizes, survey.complete);
        let mut findings = Self { blinks: Vec::new(), slivers: Vec::new(), sizes, complete };
        let (mut blinking, mut brief) = (FxHashSet::default(), FxHashSet::default());
        for track in &survey.tracks {
            let (mut met, mut named) = (FxHashSet::default(), FxHashSet::default());
            let states = track.states().filter(|&state| met.insert(state));
            let names =
                states.flat_map(|state| &survey.states[state].scenes).map(|scene| scene.name.as_ref());
            for name in names.filter(|&name| named.insert(name)) {
                let scene = |state: usize| survey.states[state].scene(name);
                let stretches = track.stretches(|state| scene(state).map(|scene| scene.signature));
                let runs: Vec<_> =
                    stretches.into_iter().filter_map(|it| Some((it.lengths, scene(it.state)?))).collect();
                findings.add_blinks(track.drag(), &runs, &mut blinking);
                findings.add_slivers(track.drag(), &runs, &mut brief);
            }
        }
        findings
    }

    /// `runs` go from the longest lengths down. The widgets that are `known` to blink are left out.
    fn add_blinks<'a>(&mut self, drag: Drag, runs: &[Run<'a, K>], known: &mut FxHashSet<&'a K>) {
        // For each node that has been shown, the last run that had it.
        let mut last_shown: FxHashMap<&K, usize> = FxHashMap::default();
        for (index, pair) in runs.windows(2).enumerate() {
            let [(larger, before), (smaller, after)] = pair else { continue };
            last_shown.extend(before.nodes.iter().map(|seen| (&seen.key, index)));
            let (old, new) = (before.by_key(), after.by_key());
            let (mut widgets, mut stand_ins, mut first_hidden) = (Vec::new(), true, 0);
            for seen in
                after.nodes.iter().filter(|seen| seen.kind == Kind::Widget && !old.contains_key(&seen.key))
            {
                let (went, stands_in) = (last_shown.get(&seen.key), stands_in(seen, &old, &new));
                if (went.is_some() || !stands_in) && known.insert(&seen.key) {
                    widgets.push(seen.key.clone());
                    stand_ins &= stands_in;
                    first_hidden = first_hidden.max(went.map_or(0, |run| run + 1));
                }
            }
            if !widgets.is_empty() {
                let mut with = before.changes(after);
                with.retain(|change| !matches!(change, Change::Comes(_)));
                let hidden = *larger.start()..=*runs[first_hidden].0.end();
                self.blinks.push(Blink { widgets, drag, hidden, shown: *smaller.end(), stand_ins, with });
            }
        }
    }

    /// `known` has the signatures of the slivers so far.
    fn add_slivers(&mut self, drag: Drag, runs: &[Run<'_, K>], known: &mut FxHashSet<u64>) {
        for three in runs.windows(3) {
            let [(larger, before), (lengths, scene), (smaller, after)] = three else { continue };
            let is_whole = larger.start() - lengths.end() == 1 && lengths.start() - smaller.end() == 1;
            if is_whole && lengths.end() - lengths.start() + 1 < LASTING && known.insert(scene.signature) {
                let (entering, leaving) = (before.changes(scene), scene.changes(after));
                self.slivers.push(Sliver { drag, lengths: lengths.clone(), entering, leaving });
            }
        }
    }
}

/// Whether a widget that is `new` came as an `overflow` child or in an alternative that took over. The innermost
/// container around it that was there in the `old` scene is the one whose choice brought it.
fn stands_in<K: Eq + Hash>(
    widget: &Seen<K>,
    old: &FxHashMap<&K, &Seen<K>>,
    new: &FxHashMap<&K, &Seen<K>>,
) -> bool {
    let path = std::iter::successors(Some(widget), |seen| new.get(seen.parent.as_ref()?).copied());
    // Keys that a caller gives twice could make a circle.
    let verdict = path.take(new.len()).find_map(|seen| {
        if old.contains_key(&seen.key) {
            Some(seen.kind == Kind::Either)
        } else {
            seen.overflow.then_some(true)
        }
    });
    verdict.unwrap_or(false)
}

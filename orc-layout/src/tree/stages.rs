//! What the stage of the whole layout hides, turns and shows. It is the first of the global choices.

use rustc_hash::FxHashMap;

use super::{ItemId, NONE, Tree};
use crate::Kind;

#[derive(Debug, Default)]
pub(crate) struct Stages {
    /// Stage 0 and each that an option names, in rising order. Empty if none does.
    pub all: Vec<u32>,
    /// `None` while it is not decided.
    current: Option<u32>,
    /// The items that change at each stage, by stage.
    changes: Vec<(u32, ItemId)>,
}

impl Stages {
    pub fn new(tree: &Tree) -> Self {
        let own = |item: ItemId| tree.stages_of(item).map(move |stage| (stage, item));
        let mut changes: Vec<_> = (0..tree.len() as ItemId).flat_map(own).collect();
        changes.sort_unstable();
        let mut all: Vec<_> =
            changes.first().map(|_| 0).into_iter().chain(changes.iter().map(|it| it.0)).collect();
        all.dedup();
        Self { current: all.is_empty().then_some(0), all, changes }
    }

    /// The items that change at some stage.
    pub(super) fn items(&self) -> impl Iterator<Item = ItemId> {
        self.changes.iter().map(|change| change.1)
    }

    /// The stage that the global `picks` choose.
    pub fn of(&self, picks: &[u32]) -> Option<u32> {
        if self.all.is_empty() { Some(0) } else { picks.first().map(|&value| self.all[value as usize]) }
    }
}

impl Tree {
    /// The stages at which `item` changes.
    pub(super) fn stages_of(&self, item: ItemId) -> impl Iterator<Item = u32> {
        let (extras, inside) = (self[item].props.extras(), self[item].props.inside());
        let shows = Some(extras.show_stage).filter(|&stage| stage > 0);
        [extras.hide_stage.map(|hide| hide.0), inside.turn_stage, shows].into_iter().flatten()
    }

    pub(super) fn stage(&self) -> Option<u32> {
        self.globals.stages.current
    }

    /// Outdates only what changes between the last stage and this one.
    pub(super) fn set_stage(&mut self, stage: Option<u32>) {
        let stages = &mut self.globals.stages;
        let reached = |stage: u32| stages.changes.partition_point(|change| change.0 <= stage);
        let changed = match (stages.current, stage) {
            _ if stages.current == stage => return,
            (Some(one), Some(other)) => reached(one.min(other))..reached(one.max(other)),
            _ => 0..stages.changes.len(),
        };
        stages.current = stage;
        for index in changed {
            let item = self.globals.stages.changes[index].1;
            self.forget_from(item, self[item].props.inside().turn_stage.is_none());
        }
    }

    /// The price of `item`, if the stage hides it.
    pub fn hidden_by_stage(&self, item: ItemId) -> Option<f64> {
        self.hidden_at(item, self.stage()?)
    }

    pub(super) fn hidden_at(&self, item: ItemId, stage: u32) -> Option<f64> {
        self[item].props.extras().hide_stage.filter(|hide| hide.0 <= stage).map(|hide| hide.1)
    }

    /// Whether the Pivot `item` is turned, if the stage says.
    pub fn turned_by_stage(&self, item: ItemId) -> Option<bool> {
        Some(self[item].props.inside().turn_stage? <= self.stage()?)
    }

    /// The `show_stage` of those of `rivals` that are left to choose from: the highest reached, or else the lowest.
    pub(super) fn ruling_stage(
        &self,
        rivals: impl Iterator<Item = ItemId> + Clone,
        stage: u32,
    ) -> Option<u32> {
        let stages = rivals.map(|item| self[item].props.extras().show_stage);
        stages.clone().filter(|&own| own <= stage).max().or_else(|| stages.min())
    }

    /// Those of the `places` of one definition that may not show it at `stage`. A place in what the stage leaves out
    /// is no rival to the others, so a definition never goes with it while another can show it.
    pub(super) fn passed_over(&self, places: &[ItemId], stage: u32) -> Vec<ItemId> {
        let own = |item: ItemId| self[item].props.extras().show_stage;
        let mut outranked = self.outranked(places, stage);
        if places.iter().all(|&place| own(place) == 0) {
            return outranked;
        }
        let mut ruling = FxHashMap::default();
        let mut is_left_out = |item: ItemId, place: ItemId| match self[item].parent {
            NONE => false,
            parent if self[parent].kind == Kind::Either => {
                let of_either = || self.ruling_stage(self[parent].children.iter().copied(), stage);
                *ruling.entry(parent).or_insert_with(of_either) != Some(own(item))
            }
            _ => item != place && self.hidden_at(item, stage).is_some(),
        };
        let is_there = |&place: &ItemId| !self.path(place).any(|item| is_left_out(item, place));
        let rivals: Vec<_> = places.iter().copied().filter(is_there).collect();
        let ruling = self.ruling_stage(rivals.iter().copied(), stage);
        outranked.extend(rivals.into_iter().filter(|&place| Some(own(place)) != ruling));
        outranked
    }

    /// Those of `places` that lie in an alternative which another of them comes before at `stage`. Taking the
    /// definition would empty that one, and so get round the stage.
    fn outranked(&self, places: &[ItemId], stage: u32) -> Vec<ItemId> {
        let beats = |one: ItemId, other: ItemId| {
            self.ruling_stage([one, other].into_iter(), stage) != Some(self[other].props.extras().show_stage)
        };
        let mut first = FxHashMap::default();
        for &place in places.iter().filter(|&&place| self[self[place].parent].kind == Kind::Either) {
            let first = first.entry(self[place].parent).or_insert(place);
            *first = if beats(place, *first) { place } else { *first };
        }
        let is_beaten = |item: ItemId| first.get(&self[item].parent).is_some_and(|&first| beats(first, item));
        places.iter().copied().filter(|&place| !first.is_empty() && self.path(place).any(is_beaten)).collect()
    }
}

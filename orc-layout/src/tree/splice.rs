//! Replaces some children of an item, and keeps what is known of all the others.
//!
//! Items are numbered in document order, so the old children are one run of them, and all that follows moves by one
//! amount. The tail is taken off, the new items are appended, and the tail goes back with its numbers shifted.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::expand::next_name;
use super::props::definitions;
use super::{ItemId, Measures, NONE, Tree};
use crate::{Layout, NodeId};

/// How a splice renumbers: the run from `start` to `old_end` is gone, and another ends at `new_end`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Shift {
    pub start: u32,
    old_end: u32,
    new_end: u32,
}

impl Shift {
    /// The new number for an old one, unless that is gone.
    pub fn of(self, old: u32) -> Option<u32> {
        match old {
            _ if old < self.start || old == NONE => Some(old),
            _ => old.checked_sub(self.old_end).map(|past| self.new_end + past),
        }
    }

    /// Brings a list by number in line, with `new` for each that has come.
    pub fn splice<T: Clone>(self, list: &mut Vec<T>, new: T) {
        let count = (self.new_end - self.start) as usize;
        list.splice(self.start as usize..self.old_end as usize, std::iter::repeat_n(new, count));
    }

    fn apply<'a>(self, numbers: impl IntoIterator<Item = &'a mut u32>) {
        numbers.into_iter().for_each(|number| *number = self.of(*number).unwrap_or(NONE));
    }
}

impl Tree {
    /// The tree of `layout`, in which `nodes` have replaced the children of `parent` in `range`. It is `None` if that
    /// has places, connected flows or stages, whose choices reach across the tree.
    pub fn spliced(
        mut self,
        (layout, measures): (&Layout, &Measures),
        parent: NodeId,
        range: Range<usize>,
        nodes: &[NodeId],
    ) -> Option<(Self, Shift)> {
        if self.globals.len() > 0 || self.items.iter().any(|item| item.node != item.written) {
            return None;
        }
        let parent = self.items_of(parent).next()?;
        self.keep(None);
        self.apply(&[]);
        self.globals.gated.clear();

        let [start, old_end] = [range.start, range.end].map(|index| self.child_start(parent, index));
        let [first_container, old_containers] = [start, old_end].map(|item| self.containers_before(item));
        let mut tail = self.items.split_off(old_end as usize);
        let mut members = self.members.split_off(old_containers as usize);
        let relative = self.relative.split_off(self.relative.partition_point(|&item| item < start));
        self.items.drain(start as usize..).for_each(|item| self.first_item[item.node.index as usize] = NONE);
        self.members.truncate(first_container as usize);
        self.first_item.resize(layout.capacity(), NONE);

        let added = self.append((layout, measures), parent, nodes);
        let mut new = self.items[start as usize..].iter();
        if new.any(|item| item.node != item.written || next_name(layout, item.node).is_some()) {
            return None;
        }
        let shift = Shift { start, old_end, new_end: self.len() as u32 };
        let containers =
            Shift { start: first_container, old_end: old_containers, new_end: self.containers() as u32 };

        for ancestor in self.path(parent).collect::<Vec<_>>() {
            self.forget(ancestor);
            shift.apply(&mut self.items[ancestor as usize].children);
        }
        let mut children = std::mem::take(&mut self.items[parent as usize].children).into_vec();
        children.splice(range, added);
        self.items[parent as usize].children = children.into();
        for (id, item) in (shift.new_end..).zip(&mut tail) {
            shift.apply(item.children.iter_mut().chain([&mut item.parent]));
            containers.apply([&mut item.container]);
            self.first_item[item.node.index as usize] = id;
        }
        for members in members.iter_mut().flatten().map(Arc::make_mut) {
            shift.apply(members.all.iter_mut().chain(&mut members.separators));
        }
        self.items.append(&mut tail);
        self.members.append(&mut members);
        self.relative.extend(relative.into_iter().filter_map(|item| shift.of(item)));
        self.surroundings =
            self.surroundings.drain().filter_map(|it| Some((shift.of(it.0)?, it.1))).collect();
        shift.splice(&mut self.facts, None);
        shift.splice(&mut self.revisions, Default::default());

        // A name that a rule uses may have gone to a new node.
        if !self.rules.is_empty() {
            let names: FxHashMap<_, _> = layout.names().collect();
            self.take_rules(layout, |name| definitions(layout, *names.get(name)?).pop());
        }
        let has_stages = (start..shift.new_end).any(|item| self.stages_of(item).next().is_some());
        (!has_stages).then_some((self, shift))
    }

    /// The child of `parent` at `index`, or the item after all of them.
    fn child_start(&self, parent: ItemId, index: usize) -> ItemId {
        let last = || std::iter::successors(Some(parent), |&item| self[item].children.last().copied()).last();
        self[parent].children.get(index).copied().unwrap_or_else(|| last().unwrap_or(parent) + 1)
    }

    fn containers_before(&self, item: ItemId) -> u32 {
        let mut later = self.items[item as usize..].iter().map(|item| item.container);
        later.find(|&container| container != NONE).unwrap_or(self.containers() as u32)
    }
}

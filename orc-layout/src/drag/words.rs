//! Blinks and slivers as sentences.

use super::{Blink, Change, Drag, Sliver};
use crate::error::sentence_list;

const MOST_WIDGETS: usize = 8;
const MOST_CHANGES: usize = 4;

fn list<T>(items: &[T], most: usize, word: impl FnMut(&T) -> String) -> String {
    sentence_list(items.iter().map(word).collect(), most)
}

fn changes<K>(changes: &[Change<K>], name: &mut impl FnMut(&K) -> String) -> String {
    if changes.is_empty() {
        return "an alternative takes over".into();
    }
    list(changes, MOST_CHANGES, |change| match change {
        Change::Goes(node) => format!("{} goes", name(node)),
        Change::Comes(node) => format!("{} comes", name(node)),
        Change::Turns(node) => format!("{} turns", name(node)),
        Change::Moves(node) => format!("{} moves", name(node)),
    })
}

impl Drag {
    /// "at 300 × 200", or "from 300 × 200 to 320 × 200".
    fn sizes(self, least: u32, most: u32) -> String {
        let [from, to] = [least, most].map(|length| self.size(length)).map(|(x, y)| format!("{x} × {y}"));
        if least == most { format!("at {from}") } else { format!("from {from} to {to}") }
    }

    fn smaller(self) -> &'static str {
        match self {
            Self::Width { .. } => "narrower",
            Self::Height { .. } => "lower",
        }
    }
}

impl<K> Blink<K> {
    /// Says which widgets blink, at which sizes, and what would stop it.
    pub fn describe(&self, mut name: impl FnMut(&K) -> String) -> String {
        let Some((first, others)) = self.widgets.split_first() else { return String::new() };
        let (first, listed) = (name(first), list(others, MOST_WIDGETS, &mut name));
        let others = match others.len() {
            0 => String::new(),
            1 => format!(", as does {listed}"),
            _ => format!(", as do {listed}"),
        };
        let hidden = self.drag.sizes(*self.hidden.start(), *self.hidden.end());
        let (shown, smaller) = (self.drag.sizes(self.shown, self.shown), self.drag.smaller());
        let with = if self.with.is_empty() {
            String::new()
        } else {
            format!(", where {}", changes(&self.with, &mut name))
        };
        let (again, remedy) = match (self.stand_ins, self.with.is_empty()) {
            (true, _) => {
                (" again", "give the alternatives a `show_stage` and optional children a `hide_stage`")
            }
            (false, false) => ("", "give it a `hide_stage`, and what makes room for it a later stage"),
            (false, true) => {
                ("", "give it a `hide_stage`, and ease any rule, max or cost that hides it in more room")
            }
        };
        format!(
            "{first} blinks{others}: it is hidden {hidden}, but shown{again} in a {smaller} window {shown}{with}. \
             To stop that, order the layout with stages: {remedy}"
        )
    }
}

impl<K> Sliver<K> {
    /// Says where the sliver is, what begins and ends it, and what would stop it.
    pub fn describe(&self, mut name: impl FnMut(&K) -> String) -> String {
        let (least, most) = (*self.lengths.start(), *self.lengths.end());
        format!(
            "a sliver: an arrangement lasts for only {} px, {}. As the window gets {}, {}; and then {}. \
             To stop that, give both changes one stage, or move them apart with sizes or costs",
            self.lengths.clone().count(),
            self.drag.sizes(least, most),
            self.drag.smaller(),
            changes(&self.entering, &mut name),
            changes(&self.leaving, &mut name),
        )
    }
}

//! Which children of a container take part, and in which order they hide.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use super::{ItemId, NONE, Presence, Tree};
use crate::Kind;

/// What a container chooses to hide.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Hiding {
    Nothing,
    /// Any number of its optional children.
    Any,
    /// The same, where the stage has hidden a child already. So its overflow child is always shown.
    More,
}

/// The children of a container that can be there, and the order in which they hide.
#[derive(Clone, Debug)]
pub(crate) struct Members {
    pub all: Vec<ItemId>,
    /// Indices into `all` of the optional children, the first to hide first.
    pub hiding: Vec<u32>,
    /// For each of `all`, the numbers of hidden siblings at which it is shown. Empty if that is always so.
    shown_at: Vec<Range<u32>>,
    hiding_costs: Vec<f64>,
    /// The numbers of children that may be hidden.
    pub hidden: Range<u32>,
    /// What the children that the stage hides cost, if there are any. They are not among `all`.
    pub staged: Option<f64>,
    /// Nor are these, since their neighbours decide whether they are shown.
    pub separators: Vec<ItemId>,
}

impl Members {
    pub fn new(tree: &Tree, all: Vec<ItemId>, hiding: Hiding) -> Self {
        Self::sparing(tree, all, hiding, &[])
    }

    /// The `unsure` ones may yet turn out to show nothing, and then take no part. So requiring them rules nothing out.
    fn sparing(tree: &Tree, mut all: Vec<ItemId>, hiding: Hiding, unsure: &[ItemId]) -> Self {
        let is_required = |child: &ItemId| tree[*child].gate.required && unsure.binary_search(child).is_err();
        let optional = |child: ItemId| tree[child].props.optional.filter(|_| hiding != Hiding::Nothing);
        let overflows = |child: ItemId| hiding == Hiding::Any && tree[child].props.overflow;
        if !all.iter().any(|&child| optional(child).is_some()) {
            let unreachable = |child: &ItemId| overflows(*child);
            let possible = all.iter().all(|child| !(unreachable(child) && is_required(child)));
            all.retain(|child| !unreachable(child));
            return Self {
                all,
                hiding: Vec::new(),
                shown_at: Vec::new(),
                hiding_costs: Vec::new(),
                hidden: 0..u32::from(possible),
                staged: None,
                separators: Vec::new(),
            };
        }
        let mut costs: Vec<_> =
            (0..all.len()).rev().filter_map(|index| Some((index as u32, optional(all[index])?))).collect();
        costs.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut shown_at: Vec<_> = all.iter().map(|&child| u32::from(overflows(child))..NONE).collect();
        for (rank, (index, _)) in (1..).zip(&costs) {
            shown_at[*index as usize].end = rank;
        }
        let required = all.iter().zip(&shown_at).filter(|(child, _)| is_required(child));
        let hidden = required.fold(0..costs.len() as u32 + 1, |hidden, (_, at)| {
            hidden.start.max(at.start)..hidden.end.min(at.end)
        });
        let hiding_costs = costs.iter().scan(0.0, |total, (_, cost)| {
            *total += cost;
            Some(*total)
        });
        Self {
            all,
            hiding_costs: hiding_costs.collect(),
            hiding: costs.into_iter().map(|cost| cost.0).collect(),
            shown_at,
            hidden,
            staged: None,
            separators: Vec::new(),
        }
    }

    pub fn is_shown(&self, index: usize, hidden: u32) -> bool {
        self.shown_at.get(index).is_none_or(|at| at.contains(&hidden))
    }

    /// Whether the child at `index` is shown however many are hidden.
    pub fn stays(&self, index: usize) -> bool {
        self.is_shown(index, self.hidden.start) && self.is_shown(index, self.hidden.end.saturating_sub(1))
    }

    pub fn shown(&self, hidden: u32) -> Cow<'_, [ItemId]> {
        if self.shown_at.is_empty() {
            return Cow::Borrowed(&self.all);
        }
        self.all
            .iter()
            .zip(&self.shown_at)
            .filter(|(_, at)| at.contains(&hidden))
            .map(|(&child, _)| child)
            .collect()
    }

    /// For each number of hidden children, from the most down, what `add` makes of the indices of those that are shown. The
    /// overflow child is left out.
    pub fn sums<T: Copy>(&self, zero: T, add: impl Fn(T, usize) -> T) -> impl Iterator<Item = (u32, T)> {
        let most = self.hiding.len() as u32;
        let staying =
            (0..self.all.len()).filter(|&index| self.is_shown(index, 0) && self.is_shown(index, most));
        let mut shown = staying.fold(zero, &add);
        let sum = move |hidden: u32| {
            shown = self.hiding.get(hidden as usize).map_or(shown, |&index| add(shown, index as usize));
            (hidden, shown)
        };
        (0..=most).rev().map(sum).filter(|sum| self.hidden.contains(&sum.0))
    }

    pub fn hiding_cost(&self, hidden: u32) -> f64 {
        self.staged.unwrap_or(0.0)
            + hidden.checked_sub(1).map_or(0.0, |last| self.hiding_costs[last as usize])
    }

    /// The separator that is shown between two children that follow each other on a line: the first there.
    pub fn separator_between(&self, before: ItemId, after: ItemId) -> Option<ItemId> {
        let first = self.separators.partition_point(|&separator| separator < before);
        self.separators.get(first).copied().filter(|&separator| separator < after)
    }

    /// `line`, whose children are all there, with its separators.
    pub fn separated(&self, line: impl IntoIterator<Item = ItemId>) -> Vec<ItemId> {
        let mut all = Vec::new();
        for child in line {
            all.extend(all.last().and_then(|&before| self.separator_between(before, child)));
            all.push(child);
        }
        all
    }
}

impl Tree {
    pub fn members(&mut self, item: ItemId) -> Arc<Members> {
        let container = self[item].container as usize;
        if let Some(members) = &self.members[container] {
            return Arc::clone(members);
        }
        let members = if self[item].kind == Kind::Either {
            self.open_alternatives(item)
        } else {
            self.children_left(item)
        };
        Arc::clone(self.members[container].insert(Arc::new(members)))
    }

    /// The alternatives that the global choices leave to the Either `item`.
    fn open_alternatives(&self, item: ItemId) -> Members {
        let children = self[item].children.iter().copied();
        let rivals = children.clone().filter(|&child| !self[child].gate.off || self[child].gate.ruled_out);
        let stage = self.stage().filter(|_| !rivals.clone().any(|child| self[child].gate.undecided));
        let ruling = stage.and_then(|stage| self.ruling_stage(rivals, stage));
        let is_open = |child: &ItemId| {
            !self[*child].gate.off
                && ruling.is_none_or(|stage| self[*child].props.extras().show_stage == stage)
        };
        let mut all: Vec<_> = children.clone().filter(|&child| self[child].gate.required).collect();
        let mut possible = all.iter().all(|child| is_open(child) || self[*child].gate.off);
        if all.is_empty() {
            all.extend(children.filter(is_open));
            possible = !all.is_empty() || ruling.is_none();
        }
        Members { hidden: 0..u32::from(possible), ..Members::new(self, all, Hiding::Nothing) }
    }

    /// The children that the global choices leave to a container that shows several, or to a Pivot.
    fn children_left(&mut self, item: ItemId) -> Members {
        let kind = self[item].kind;
        let mut all = self[item].children[usize::from(kind == Kind::FlowAround)..].to_vec();
        all.retain(|&child| self.facts(child).presence != Presence::Never);
        let (mut separators, mut staged, mut possible) = (Vec::new(), None, true);
        let mut unsure = Vec::new();
        all.retain(|&child| {
            let is_separator = self[child].props.extras().separator;
            // Connected flows hide their children together. What may yet turn out to show nothing may cost nothing.
            let facts = self.facts(child);
            let is_unsure = facts.undecided && facts.presence == Presence::Maybe;
            unsure.extend((is_unsure && self[child].gate.required).then_some(child));
            let is_open = self[item].chained || is_unsure;
            let price = self.hidden_by_stage(child).filter(|_| is_separator || !is_open);
            match price {
                Some(price) if !is_separator => {
                    *staged.get_or_insert(0.0) += price;
                    possible &= !self[child].gate.required;
                }
                None if is_separator => separators.push(child),
                _ => {}
            }
            !is_separator && price.is_none()
        });
        let inside = self[item].props.inside();
        if inside.equal || inside.balance.is_some() {
            separators.clear();
        }
        // A child that is not decided yet may be what the stage hides, and so what an overflow child stands for.
        let may_be_staged = all.iter().any(|&child| self.hidden_by_stage(child).is_some());
        let must_overflow = all.iter().any(|&child| self[child].props.overflow && self[child].gate.required);
        let hiding = match staged {
            _ if self[item].chained || kind == Kind::Pivot => Hiding::Nothing,
            Some(_) => Hiding::More,
            None if may_be_staged && must_overflow => Hiding::More,
            None => Hiding::Any,
        };
        let members = Members::sparing(self, all, hiding, &unsure);
        Members {
            separators,
            staged,
            hidden: if possible { members.hidden.clone() } else { 0..0 },
            ..members
        }
    }
}

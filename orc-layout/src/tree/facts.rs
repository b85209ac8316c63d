//! What holds of a subtree at every size: whether it is there, has choices, or is tied to others.

use std::borrow::Cow;
use std::ops::Range;
use std::sync::Arc;

use smallvec::{SmallVec, smallvec};

use super::{ItemId, NONE, Tree};
use crate::Kind;

/// How many shapes a widget that wraps is taken to have.
const USUAL_SHAPES: u8 = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Presence {
    Never,
    Maybe,
    Always,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Facts {
    pub presence: Presence,
    /// It has choices.
    pub dynamic: bool,
    /// Its loss depends on more than the size of its cell, or its choices on each other in a way that only
    /// branching handles.
    pub coupled: bool,
    /// It cannot be solved apart even with the rules left out.
    pub tangled: bool,
    /// Showing it contradicts the global choices.
    pub impossible: bool,
    /// Its children are solved anew for each of its own choices.
    pub repeats: bool,
    /// The most such containers on any path down from it, itself included.
    pub nesting: u16,
    /// About how many arrangements it has, up to 255.
    pub ways: u8,
    /// How many flows with choices it holds, itself included, up to 255.
    pub flows: u8,
    /// It is or holds a widget that wraps.
    pub wraps: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Alternative {
    /// Its pick.
    pub value: u32,
    pub child: ItemId,
    pub turned: bool,
    pub cost: f64,
}

/// The children of a container that can be there, and the order in which they hide.
#[derive(Debug)]
pub(crate) struct Members {
    pub all: Vec<ItemId>,
    /// Indices into `all` of the optional children, the first to hide first.
    pub hiding: Vec<u32>,
    /// For each of `all`, the numbers of hidden siblings at which it is shown. Empty if that is always so.
    shown_at: Vec<Range<u32>>,
    hiding_costs: Vec<f64>,
    /// The numbers of children that may be hidden.
    pub hidden: Range<u32>,
}

impl Members {
    pub fn new(tree: &Tree, mut all: Vec<ItemId>, hides: bool) -> Self {
        let optional = |child: ItemId| tree[child].props.optional.filter(|_| hides);
        if !all.iter().any(|&child| optional(child).is_some()) {
            let unreachable = |child: &ItemId| hides && tree[*child].props.overflow;
            let possible = all.iter().all(|child| !(unreachable(child) && tree[*child].gate.required));
            all.retain(|child| !unreachable(child));
            return Self {
                all,
                hiding: Vec::new(),
                shown_at: Vec::new(),
                hiding_costs: Vec::new(),
                hidden: 0..u32::from(possible),
            };
        }
        let mut costs: Vec<_> =
            (0..all.len()).rev().filter_map(|index| Some((index as u32, optional(all[index])?))).collect();
        costs.sort_by(|a, b| a.1.total_cmp(&b.1));
        let mut shown_at: Vec<_> =
            all.iter().map(|&child| u32::from(tree[child].props.overflow)..NONE).collect();
        for (rank, (index, _)) in (1..).zip(&costs) {
            shown_at[*index as usize].end = rank;
        }
        let required = all.iter().zip(&shown_at).filter(|(child, _)| tree[**child].gate.required);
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
        hidden.checked_sub(1).map_or(0.0, |last| self.hiding_costs[last as usize])
    }
}

impl Tree {
    #[inline]
    pub fn facts(&mut self, item: ItemId) -> Facts {
        if let Some(facts) = self.facts[item as usize] {
            return facts;
        }
        let facts = self.find_facts(item);
        *self.facts[item as usize].insert(facts)
    }

    pub fn members(&mut self, item: ItemId) -> Arc<Members> {
        let container = self[item].container as usize;
        if let Some(members) = &self.members[container] {
            return Arc::clone(members);
        }
        let kind = self[item].kind;
        let mut all = self[item].children[usize::from(kind == Kind::FlowAround)..].to_vec();
        if kind == Kind::Either {
            let forced = all.iter().any(|&child| self[child].gate.required);
            all.retain(|&child| if forced { self[child].gate.required } else { !self[child].gate.off });
        } else {
            all.retain(|&child| self.facts(child).presence != Presence::Never);
        }
        let hides = !self[item].chained && !matches!(kind, Kind::Either | Kind::Pivot);
        let members = Arc::new(Members::new(self, all, hides));
        Arc::clone(self.members[container].insert(members))
    }

    /// What an Either or a Pivot can show.
    pub fn alternatives(&self, item: ItemId, members: &Members) -> SmallVec<[Alternative; 4]> {
        let plain =
            |child| Alternative { value: self.index_in_parent(child), child, turned: false, cost: 0.0 };
        match members.all[..] {
            [child] if self[item].kind == Kind::Pivot && self.along(child, false).is_some() => {
                smallvec![
                    plain(child),
                    Alternative { value: 1, child, turned: true, cost: self[item].props.inside().turned }
                ]
            }
            _ => members.all.iter().copied().map(plain).collect(),
        }
    }

    fn find_facts(&mut self, item: ItemId) -> Facts {
        let mut facts = Facts {
            presence: Presence::Always,
            dynamic: false,
            coupled: false,
            tangled: false,
            impossible: false,
            repeats: false,
            nesting: 0,
            ways: 1,
            flows: 0,
            wraps: false,
        };
        let gate = self[item].gate;
        if gate.off {
            return if gate.required {
                Facts { impossible: true, ..facts }
            } else {
                Facts { presence: Presence::Never, ..facts }
            };
        }
        if gate.undecided {
            return Facts { presence: Presence::Maybe, dynamic: true, ..facts };
        }
        // Only now, since connected flows may yet hide it.
        if gate.forbidden {
            return Facts { impossible: true, ..facts };
        }
        if self[item].kind == Kind::Widget {
            facts.dynamic = self[item].props.wraps;
            (facts.wraps, facts.ways) = (facts.dynamic, if facts.dynamic { USUAL_SHAPES } else { 1 });
            // A rule sees the shape itself, so one that loses no more in any cell may still be the worse.
            facts.coupled = facts.dynamic && self[item].ruled != [false; 2];
            return facts;
        }
        crate::deeper(|| self.container_facts(item, facts))
    }

    fn container_facts(&mut self, item: ItemId, mut facts: Facts) -> Facts {
        let (kind, members) = (self[item].kind, self.members(item));
        let fixed = (kind == Kind::FlowAround).then(|| self[item].children[0]);
        let (mut always, mut never, mut stays, mut spans) = (0, 0, false, false);
        for (index, &child) in members.all.iter().chain(&fixed).enumerate() {
            let inner = self.facts(child);
            facts.dynamic |= inner.dynamic;
            facts.coupled |= inner.coupled || self[child].ruled != [false; 2];
            facts.tangled |= inner.tangled;
            facts.nesting = facts.nesting.max(inner.nesting);
            facts.wraps |= inner.wraps;
            facts.flows = facts.flows.saturating_add(inner.flows);
            facts.ways = match kind {
                Kind::Either if index > 0 => facts.ways.saturating_add(inner.ways),
                Kind::Pivot => inner.ways.saturating_mul(2),
                Kind::FlowAround => facts.ways.saturating_mul(inner.ways).saturating_mul(4),
                _ if kind.is_flow() && index > 0 => facts.ways.saturating_mul(inner.ways).saturating_mul(2),
                _ => facts.ways.saturating_mul(inner.ways),
            };
            always += usize::from(inner.presence == Presence::Always);
            never += usize::from(inner.presence == Presence::Never);
            stays |= inner.presence == Presence::Always && members.stays(index);
            spans |= self[child].props.span != [1, 1];
        }
        let count = members.all.len() + fixed.iter().len();
        let sure = match kind {
            Kind::Either | Kind::Pivot => always == count,
            Kind::FlowAround => true,
            _ => stays || (always == count && members.all.iter().any(|&child| self[child].props.overflow)),
        };
        // An Either that must take an empty alternative is still emptied by its own choice, and keeps its spot.
        let has_other = |tree: &mut Self| {
            tree[item].children.clone().iter().any(|&child| tree.facts(child).presence != Presence::Never)
        };
        facts.presence = if never == count && kind == Kind::Either && has_other(self) {
            facts.dynamic = true;
            Presence::Maybe
        } else if never == count {
            Presence::Never
        } else if sure {
            Presence::Always
        } else {
            Presence::Maybe
        };
        facts.impossible = members.hidden.is_empty()
            || (kind == Kind::Either && members.all.len() > 1 && self[members.all[0]].gate.required);
        facts.ways = facts.ways.saturating_mul(members.hidden.len().clamp(1, 255) as u8);
        facts.flows = facts.flows.saturating_add(u8::from((kind.is_flow() || fixed.is_some()) && count > 1));
        facts.repeats = facts.dynamic && (kind == Kind::Pivot || members.hidden.len() > 1);
        facts.nesting += u16::from(facts.repeats);
        facts.dynamic |= members.hidden.len() > 1
            || match kind {
                Kind::Either | Kind::Pivot => self.alternatives(item, &members).len() > 1,
                Kind::FlowAround => !members.all.is_empty(),
                _ => kind.is_flow() && members.all.len() > 1,
            };
        if facts.impossible {
            return Facts { presence: Presence::Always, dynamic: false, ..facts };
        }
        facts.dynamic &= facts.presence != Presence::Never;
        facts.tangled |= (kind == Kind::Grid && facts.dynamic) || self.questioned == Some(item);
        facts.coupled |= facts.tangled
            || (kind == Kind::Grid && spans)
            || (0..2).any(|axis| self[item].ruled[axis] && self[item].props.sized[axis]);
        facts
    }
}

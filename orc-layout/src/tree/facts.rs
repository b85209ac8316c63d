//! What holds of a subtree at every size: whether it is there, has choices, or is tied to others.

use smallvec::{SmallVec, smallvec};

use super::{ItemId, Members, Tree};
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
    /// Global choices that are not made yet bear on it.
    pub undecided: bool,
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

impl Tree {
    #[inline]
    pub fn facts(&mut self, item: ItemId) -> Facts {
        if let Some(facts) = self.facts[item as usize] {
            return facts;
        }
        let facts = self.find_facts(item);
        *self.facts[item as usize].insert(facts)
    }

    /// What an Either or a Pivot can show.
    pub fn alternatives(&self, item: ItemId, members: &Members) -> SmallVec<[Alternative; 4]> {
        let plain =
            |child| Alternative { value: self.index_in_parent(child), child, turned: false, cost: 0.0 };
        match members.all[..] {
            [child] if self[item].kind == Kind::Pivot && self.along(child, false).is_some() => {
                let turned =
                    Alternative { value: 1, child, turned: true, cost: self[item].props.inside().turned };
                match self.turned_by_stage(item) {
                    None => smallvec![plain(child), turned],
                    Some(false) => smallvec![plain(child)],
                    Some(true) => smallvec![turned],
                }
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
            undecided: false,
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
        if gate.undecided || (self.stage().is_none() && self[item].props.extras().hide_stage.is_some()) {
            return Facts { presence: Presence::Maybe, dynamic: true, undecided: true, ..facts };
        }
        // Only now, since connected flows may yet hide it.
        if gate.forbidden {
            // What has nothing to show is not there to be hidden, and so brings no overflow child.
            let may_be_hollow = !gate.required && self[item].kind != Kind::Widget && !self[item].chained;
            let inner = may_be_hollow.then(|| crate::deeper(|| self.container_facts(item, facts)));
            let hollow = inner.filter(|inner| inner.presence == Presence::Never);
            return hollow.unwrap_or(Facts { impossible: true, ..facts });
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
        let equal = self[item].props.inside().equal;
        let (mut always, mut never, mut stays, mut spans, mut fickle) = (0, 0, false, false, false);
        for &separator in &members.separators {
            facts.coupled |= self.is_tied(separator);
            facts.dynamic |= self.facts(separator).dynamic;
        }
        for (index, &child) in members.all.iter().chain(&fixed).enumerate() {
            let inner = self.facts(child);
            facts.dynamic |= inner.dynamic;
            facts.undecided |= inner.undecided;
            facts.coupled |= inner.coupled || self.is_tied(child);
            facts.tangled |= inner.tangled;
            facts.nesting = facts.nesting.max(inner.nesting);
            facts.wraps |= inner.wraps;
            facts.flows = facts.flows.saturating_add(inner.flows);
            facts.ways = match kind {
                Kind::Either if index > 0 => facts.ways.saturating_add(inner.ways),
                Kind::Pivot if self.turned_by_stage(item).is_none() => inner.ways.saturating_mul(2),
                Kind::FlowAround => facts.ways.saturating_mul(inner.ways).saturating_mul(4),
                _ if kind.is_flow() && index > 0 => facts.ways.saturating_mul(inner.ways).saturating_mul(2),
                _ => facts.ways.saturating_mul(inner.ways),
            };
            always += usize::from(inner.presence == Presence::Always);
            never += usize::from(inner.presence == Presence::Never);
            stays |= inner.presence == Presence::Always && members.stays(index);
            fickle |= inner.presence == Presence::Maybe && (inner.dynamic || (kind.is_flow() && equal));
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
            // What the stage has emptied keeps its spot too, and has a price to pay.
            if members.staged.is_some() { Presence::Maybe } else { Presence::Never }
        } else if sure {
            Presence::Always
        } else {
            Presence::Maybe
        };
        facts.impossible = members.hidden.is_empty()
            || (kind == Kind::Either && members.all.len() > 1 && self[members.all[0]].gate.required);
        facts.ways = facts.ways.saturating_mul(members.hidden.len().clamp(1, 255) as u8);
        facts.flows = facts.flows.saturating_add(u8::from((kind.is_flow() || fixed.is_some()) && count > 1));
        let turns = kind == Kind::Pivot && self.turned_by_stage(item).is_none();
        facts.repeats = facts.dynamic && (turns || members.hidden.len() > 1);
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
        // Which children are there says how many are equal, and which separators are shown.
        facts.tangled |= fickle && facts.dynamic && (equal || !members.separators.is_empty());
        facts.coupled |= facts.tangled
            || self.has_ratio(item)
            || (kind == Kind::Grid && spans)
            || (0..2).any(|axis| self[item].ruled[axis] && self[item].props.is_box(axis));
        facts
    }

    pub fn has_ratio(&self, item: ItemId) -> bool {
        self[item].props.extras().aspect.is_some()
    }

    pub fn has_any_ratio(&self) -> bool {
        (0..self.len() as ItemId).any(|item| self.has_ratio(item))
    }

    /// Whether a rule or a ratio ties its sizes to others.
    fn is_tied(&self, item: ItemId) -> bool {
        self[item].ruled != [false; 2] || self.has_ratio(item)
    }
}

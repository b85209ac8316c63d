//! Branch and bound over the choices that cannot be made apart.

use super::flow::{Connected, MANY_SPLITS, Split};
use super::subtree::{best, candidates, widen, with_absence};
use super::{Ban, Candidate, Context, Engine, Incumbent, Outside, Shortcut};
use crate::Kind;
use crate::budget::{self, Meter};
use crate::geometry::{Arrangement, Block, Body, Mode, Span};
use crate::math::{Curve, X, Y};
use crate::tree::{Choice, ChoiceKind, Cursor, ItemId, Open, Pick, Tree};

/// So many splits of connected flows are searched sooner than they are bounded.
const FEW_SPLITS: usize = 4;
/// Close bounds on the splits of connected flows may well take so much work for each child.
const CLOSE_BOUNDS: u64 = 500;
/// A search that ran out of budget with nothing to show starts again, each time with this many times as much.
const OVERRUN: u64 = 4;
const MOST_OVERDRAFTS: u32 = 8;

/// A partial arrangement, built.
struct Branch {
    arrangement: Arrangement,
    block: Block,
    open: Option<Open>,
    bound: f64,
}

impl Context<'_> {
    /// As [`search`](Self::search). But what fits must not be called too large for want of budget, so until it has an
    /// arrangement it overruns that, by up to the default budget.
    pub fn search_for_fit(&mut self) {
        let Meter { budget, cut_short, stats, .. } = self.builder.meter;
        loop {
            (self.builder.meter.cut_short, self.builder.meter.stats.out_of_budget) = (false, false);
            self.search();
            let strict = self.builder.mode == Mode::Strict;
            if let Some(fallback) = self.fallback.filter(|_| strict && self.builder.meter.cut_short) {
                self.offer(fallback, self.limit(fallback));
            }
            let meter = &mut self.builder.meter;
            if self.best.is_some()
                || !(strict && meter.stats.out_of_budget)
                || meter.budget >= budget::DEFAULT
            {
                break;
            }
            meter.renew((OVERRUN * meter.budget).clamp(budget::FRAME, budget::DEFAULT));
            self.overdrafts = 0;
        }
        let meter = &mut self.builder.meter;
        (meter.budget, meter.until) = (budget, meter.until.min(meter.stats.work.saturating_add(budget)));
        meter.cut_short |= cut_short;
        meter.stats.out_of_budget |= stats.out_of_budget;
        self.persisted = true;
    }

    /// Searches every arrangement, as far as the budget lasts.
    pub fn search(&mut self) {
        let (globals, coupled) = (self.builder.tree.globals.len(), !self.builder.tree.rules.is_empty());
        if let Some(Incumbent { arrangement, is_best }) = self.incumbent.take() {
            if self.offer(&arrangement, f64::INFINITY).is_some()
                && (is_best || !self.builder.meter.affords(1))
            {
                return;
            }
            self.warm = Some(arrangement);
        }
        if let Some(warm) = self.warm.clone().filter(|_| globals > 0 || coupled) {
            self.offer(&warm, self.ceiling);
            // One split of a long chain may take the whole budget, so bounds pick it and not the last answer.
            let mut chains = (0..globals).filter_map(|index| self.builder.tree.globals.last_split(index));
            if chains.any(|[flow, _]| {
                self.builder.tree[flow].children.len() > MANY_SPLITS && self.has_choosing_children(flow)
            }) {
                self.warm = None;
            } else if globals > 0 {
                self.search_locally(Arrangement { globals: warm.globals, picks: Vec::new() });
            }
        }
        self.search_globally(&mut Arrangement::default());
        while std::mem::take(&mut self.has_drifted) && !self.builder.meter.cut_short {
            self.warm = None;
            self.search_globally(&mut Arrangement::default());
        }
    }

    /// A bound for what starts with the global picks of `start`.
    pub fn global_bound(&mut self, start: &Arrangement) -> f64 {
        self.builder.tree.apply(&start.globals);
        let bound = self.builder.bound(Tree::ROOT, false, self.firm());
        self.outside(start).total(&Candidate::of_bound(bound))
    }

    /// The least that rules add to any arrangement.
    fn rules_floor(&self) -> f64 {
        if self.builder.mode == Mode::Bare { 0.0 } else { self.sure_branch_costs }
    }

    fn outside(&self, start: &Arrangement) -> Outside {
        Outside {
            curves: self.window.clone(),
            base: self.builder.tree.globals.cost(&start.globals) + self.rules_floor(),
            limit: self.limit(start),
            exact: true,
        }
    }

    fn promising(&self, start: &Arrangement, bound: f64) -> bool {
        bound.is_finite() && bound <= self.limit(start)
    }

    fn search_globally(&mut self, start: &mut Arrangement) {
        let Some(choice) = self.builder.tree.globals.next(&start.globals) else {
            return self.search_locally(start.clone());
        };
        match self.builder.tree.globals.last_split(start.globals.len()) {
            _ if choice.kind == ChoiceKind::Stage => self.search_stages(start, choice.values.len() as u32),
            Some(flows) if choice.values.len() > FEW_SPLITS => {
                self.search_splits(start, flows, choice.values)
            }
            _ => {
                let only = choice.values.len() == 1;
                spread(choice.values).into_iter().for_each(|value| self.search_with(start, value, only));
            }
        }
    }

    /// Goes on from `start` with `value` for its next global choice, which may be `bounded` already.
    pub(super) fn search_with(&mut self, start: &mut Arrangement, value: u32, bounded: bool) {
        let banned = self.ban == Some(Ban::Global { index: start.globals.len(), value });
        start.globals.push(value);
        let floor = self.outside(start).floor();
        if !banned && self.promising(start, floor) && !self.is_warm(start) && self.may_try(value) {
            self.builder.meter.stats.nodes += 1;
            self.builder.meter.spend(self.builder.tree.globals.size() as u64 + 10);
            let bound = if bounded { floor } else { self.global_bound(start) };
            if self.promising(start, bound) {
                crate::deeper(|| self.search_globally(start));
            }
        }
        start.globals.pop();
    }

    /// Whether the budget allows `value` for a global choice. With no answer yet it is overdrawn for the first
    /// value of each choice, and for a few others.
    fn may_try(&mut self, value: u32) -> bool {
        if self.builder.meter.affords(1) {
            return true;
        }
        self.overdrafts += u32::from(value > 0);
        self.best.is_none() && self.overdrafts <= MOST_OVERDRAFTS
    }

    /// Whether `start` has the global picks of the last answer, which are searched before all others.
    fn is_warm(&self, start: &Arrangement) -> bool {
        self.warm.as_ref().is_some_and(|warm| warm.globals == start.globals)
    }

    fn has_choosing_children(&self, flow: ItemId) -> bool {
        let tree = &*self.builder.tree;
        tree[flow].children.iter().any(|&child| tree[child].kind != Kind::Widget || tree[child].props.wraps)
    }

    /// Searches the splits between two `flows`, the likeliest first.
    fn search_splits(&mut self, start: &mut Arrangement, flows: [ItemId; 2], values: Vec<u32>) {
        let (floor, count) = (self.outside(start).floor(), values.len() - 1);
        let split = |left| Split { left, bound: floor, limit: f64::INFINITY };
        let mut splits: Vec<_> = spread(values).into_iter().map(split).collect();
        // The first try only sets a limit, but where children have choices a close one saves much. Of many splits,
        // rough bounds pick it. Of few they are too rough, and it is the middle.
        let (choosing, many) = (self.has_choosing_children(flows[0]), count > MANY_SPLITS);
        if choosing && self.best.is_none() {
            let middle = splits.iter().position(|split| split.left as usize == count / 2);
            splits[..=middle.unwrap_or(0)].rotate_right(1);
        }
        // Close bounds would then leave no budget for the split that they pick, so loose ones pick one first.
        let hurried = many && self.builder.meter.budget < CLOSE_BOUNDS * count as u64;
        let mut loose = hurried;
        // The limit that the bounds were last raised for, and the tries since.
        let (mut raised, mut tries, mut thorough) = (None, 0, true);
        while self.builder.meter.affords(1) || (self.best.is_none() && self.overdrafts < MOST_OVERDRAFTS) {
            for split in &mut splits {
                start.globals.push(split.left);
                split.limit = if self.is_warm(start) { f64::NEG_INFINITY } else { self.limit(start) };
                start.globals.pop();
            }
            splits.retain(Split::is_open);
            self.builder.meter.spend(splits.len() as u64 / 8);
            let limit = self.limit(start);
            let worthwhile = raised.map_or(limit.is_finite() || tries > 0 || (choosing && many), |raised| {
                limit < raised && (tries > 1 || !thorough)
            });
            if worthwhile && splits.len() > FEW_SPLITS {
                self.builder.tree.apply(&[&start.globals[..], &[0]].concat());
                let outside = self.outside(start);
                (raised, tries) = (Some(f64::NEG_INFINITY), 0);
                let undecided = start.globals.len() + 1 < self.builder.tree.globals.len();
                if let Some(connected) = Connected::new(&mut self.engine(), flows, count, &outside, undecided)
                {
                    splits.sort_by_key(|split| split.left);
                    // The first split also stands for arrangements that show neither flow.
                    let tree = &*self.builder.tree;
                    let spared = splits[0].left == 0
                        && tree.path(flows[0]).any(|item| tree[item].kind == Kind::Either);
                    let spared = spared && start.globals.last() == Some(&0);
                    let open = &mut splits[usize::from(spared)..];
                    thorough = connected.raise(&mut self.engine(), open, !loose);
                    splits.retain(Split::is_open);
                    raised = Some(limit);
                    if std::mem::take(&mut loose) && thorough && limit.is_finite() {
                        (raised, thorough) = (Some(f64::INFINITY), false);
                    }
                }
            }
            let likeliest =
                (0..splits.len()).reduce(|a, b| if splits[b].bound < splits[a].bound { b } else { a });
            // The likeliest are the tightest, and dozens may fail to fit. One that leaves a flow empty mostly fits.
            let is_late = many && tries > 0 && self.best.is_none() && self.builder.meter.is_spent();
            let unsplit = splits.iter().position(|split| split.left == 0).filter(|_| is_late);
            let Some(split) = unsplit.or(likeliest).map(|index| splits.remove(index)) else { return };
            self.search_with(start, split.left, split.bound > floor);
            tries += 1;
        }
    }

    fn search_locally(&mut self, start: Arrangement) {
        self.builder.tree.apply(&start.globals);
        let facts = self.builder.tree.facts(Tree::ROOT);
        if !facts.dynamic {
            self.offer(&start, self.limit(&start));
            return;
        }
        let ruled = self.builder.mode != Mode::Bare && (facts.coupled || !self.builder.tree.rules.is_empty());
        if !facts.tangled && (self.settles_without_rules(&start) || !ruled) {
            return;
        }
        let rules = &self.builder.tree.rules;
        let lines_up = rules.iter().any(|rule| rule.equal_edges(X).or(rule.equal_edges(Y)).is_some());
        if lines_up
            && !facts.tangled
            && !self.aligns
            && self.builder.mode == Mode::Strict
            && self.shortcuts.take(Shortcut::Align)
        {
            self.aligns = true;
            if self.settles_without_rules(&start) {
                return;
            }
        }
        let root = self.branch(start, true);
        self.descend(root);
    }

    /// Rules only add to the loss, so the best arrangement without them bounds all, and often wins. Offers that, and
    /// returns whether nothing else can.
    fn settles_without_rules(&mut self, start: &Arrangement) -> bool {
        let (outside, aligns) = (self.outside(start), self.aligns && self.builder.mode == Mode::Strict);
        // Those on the size of one box need not be left out, since they do not tie it to another.
        let lengths = self.window.each_ref().map(|curve| (curve.low(), curve.high()));
        let window = (self.builder.mode == Mode::Strict).then_some(lengths);
        let engine = &mut Engine { aligns, window, ..self.engine() };
        let present = best(engine, Tree::ROOT, false, &outside).into_iter().collect();
        let found = with_absence(engine, Tree::ROOT, present).into_iter();
        let found: Vec<_> = found.map(|one| (engine.traces.picks(one.trace), outside.total(&one))).collect();
        let (mut floor, mut total) = (f64::INFINITY, f64::INFINITY);
        for (picks, bound) in found {
            let arrangement = Arrangement { globals: start.globals.clone(), picks };
            let priced = self.offer(&arrangement, self.limit(&arrangement)).unwrap_or(f64::INFINITY);
            if !self.builder.meter.cut_short && !self.builder.meter.is_spent() {
                self.engine().check_bound(bound, priced);
            }
            if bound < floor {
                (floor, total) = (bound, priced);
            }
        }
        !self.promising(start, floor) || self.builder.mode.meets(total, floor)
    }

    fn branch(&mut self, arrangement: Arrangement, subtrees: bool) -> Branch {
        self.builder.meter.stats.nodes += 1;
        self.builder.meter.spend(4 + arrangement.picks.len() as u64 / 16);
        let (block, cursor) = self.build(&arrangement, Cursor { subtrees, ..Cursor::default() });
        Branch {
            bound: block.loss_in(&self.window) + self.rules_floor(),
            arrangement,
            block,
            open: cursor.open,
        }
    }

    fn descend(&mut self, branch: Branch) {
        if !self.promising(&branch.arrangement, branch.bound) {
            return;
        }
        let options = match &branch.open {
            None => {
                if !self.breaks_ban(&branch.arrangement) {
                    self.offer(&branch.arrangement, self.limit(&branch.arrangement));
                }
                return;
            }
            Some(_) if !self.builder.meter.affords(1) => return,
            Some(Open::Choice(Choice { item, values, .. })) => {
                let ordinal =
                    branch.arrangement.picks.iter().rev().take_while(|pick| pick.item == *item).count();
                let allowed = values
                    .iter()
                    .filter(|&&value| self.ban != Some(Ban::Local { item: *item, ordinal, value }));
                allowed.map(|&value| vec![Pick { item: *item, value }]).collect()
            }
            Some(Open::Subtree { item, turned, cost }) => {
                self.subtree_options(&branch, *item, *turned, *cost)
            }
        };
        let mut children = Vec::new();
        for picks in options {
            let mut arrangement = branch.arrangement.clone();
            // A subtree with nothing left to choose would be met again and again.
            let subtrees = !picks.is_empty();
            arrangement.picks.extend(picks);
            let child = self.branch(arrangement, subtrees);
            if self.promising(&child.arrangement, child.bound) {
                children.push(child);
            }
        }
        let mut bound = branch.bound;
        if children.len() > 1 && self.builder.mode != Mode::Bare {
            let (limit, floor) = (self.limit(&branch.arrangement), self.rules_floor());
            bound = bound.max(floor + self.pricer().bound(&branch.block, limit - floor));
        }
        drop(branch);
        for child in children {
            crate::deeper(|| self.descend(Branch { bound: child.bound.max(bound), ..child }));
        }
    }

    /// A runner-up must make the banned choice some other way, and not avoid it.
    fn breaks_ban(&self, arrangement: &Arrangement) -> bool {
        matches!(self.ban, Some(Ban::Local { item, .. }) if arrangement.picks.iter().all(|pick| pick.item != item))
    }

    /// The picks of each candidate of an independent subtree.
    fn subtree_options(&mut self, branch: &Branch, item: u32, turned: bool, cost: f64) -> Vec<Vec<Pick>> {
        let limit = self.limit(&branch.arrangement);
        let base = branch.block.cost - cost + self.rules_floor();
        let whole = Outside { curves: self.window.clone(), base, limit, exact: false };
        let outside = match branch.block.spans().filter(|spans| spans[X].next) {
            Some(spans) => Outside {
                curves: [X, Y].map(|axis| outside_of_next(spans[axis], self.window[axis].clone())),
                ..whole
            },
            None => whole.loose(),
        };
        let engine = &mut self.engine();
        let found = widen(engine, limit, |engine, _| {
            Some((f64::INFINITY, candidates(engine, item, turned, &outside)))
        });
        found.into_iter().flatten().map(|candidate| engine.traces.picks(candidate.trace)).collect()
    }
}

/// Given the price of the cell of `span`, that of the open subtree in it which is decided next.
fn outside_of_next(mut span: &Span, mut outside: Curve) -> Curve {
    loop {
        let (children, padding, mut gap) = (span.body.children(), span.body.padding(), None);
        match &span.body {
            Body::Leaf(_) | Body::Blank => return outside,
            Body::Line(line) => gap = Some(line.style.gap),
            Body::Stack(_) => {}
            Body::Boxed(boxed) => outside = outside.unboxed().plus(&boxed.own),
            Body::Rigid(_) => outside = outside.clipped(span.curve().low(), span.curve().high()),
        }
        let Some(next) = children.iter().find(|child| child.next) else {
            // It spans a grid's tracks, and its loss is not in the curves.
            return Curve::flat(0.0, outside.high().max(0.0));
        };
        let others: Vec<_> = children.iter().filter(|child| !child.next).collect();
        outside = outside.shifted(-padding[0] - padding[1] - gap.unwrap_or(0.0) * others.len() as f64, 0.0);
        if matches!(&span.body, Body::Line(line) if line.style.equal) {
            // A rule may have the cells leave some of the line blank.
            (outside, gap) = (outside.unboxed().scaled((children.len() as f64).recip()), None);
        }
        if !others.is_empty() {
            outside = match gap {
                Some(_) => outside.less(&Span::along(&others)),
                None => outside.plus(&Span::across(&others)),
            };
        }
        span = next;
    }
}

/// `values` from coarse to fine, so that a long run finds a good answer early. The first stays first.
fn spread(mut values: Vec<u32>) -> Vec<u32> {
    if values.len() > 128 {
        values.sort_by_key(|value| value.reverse_bits());
    }
    values
}

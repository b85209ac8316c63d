//! ORCSolver as published, and its baseline that leaves all sizes to the QP solver.
//!
//! Both branch and bound on places, alternatives, turns and hidden children, parents first. Then they take
//! the flow with the most firm edges, break it greedily, and step its line count while the loss falls.
//! Greedy breaks may miss the least loss, so neither claims a proof.

mod breaks;
mod elastic;
mod survey;

use breaks::{Run, climb};
use elastic::{Elastic, Room};
use survey::{Pending, Survey};

use super::plan::{Lines, Plan};
use super::{ChoiceKind, Search, Strategy, first_lacking, is_beyond_the_paper};
use crate::geometry::{Arrangement, balanced_ends};
use crate::math::{X, Y};
use crate::search::Context;
use crate::tree::{Choice, ItemId, Members, Tree};
use crate::{Balance, Kind, Setting};

pub(super) struct Paper {
    /// OSQP sizes every widget for each line count tried. Otherwise a line's difference is shared out.
    pub qp_for_flows: bool,
}

impl Strategy for Paper {
    fn search(&mut self, search: &mut Search<'_>) {
        if first_lacking(self, search.layout).is_some() {
            return;
        }
        let context = &mut search.context;
        context.unreduced = self.qp_for_flows;
        let survey = Survey::new(context.builder.tree);
        let mut descent = Descent { context, survey, globals: Vec::new(), found: Vec::new() };
        descent.globally();
        let Descent { context, found, .. } = descent;
        found.iter().rev().find_map(|(_, arrangement)| context.offer(arrangement, f64::INFINITY));
    }

    fn lacks(&self, setting: &Setting) -> bool {
        is_beyond_the_paper(setting)
    }
}

struct Descent<'c, 'a> {
    context: &'c mut Context<'a>,
    survey: Survey,
    globals: Vec<u32>,
    /// Arrangements that have only an estimate so far, each better than the one before.
    found: Vec<(f64, Arrangement)>,
}

impl Descent<'_, '_> {
    fn affords(&mut self) -> bool {
        self.context.builder.meter.affords(1)
    }

    fn incumbent(&self) -> f64 {
        let priced = self.context.best.as_ref().map_or(f64::INFINITY, |best| best.total);
        self.found.last().map_or(priced, |found| found.0.min(priced))
    }

    fn apply(&mut self, globals: &[u32]) {
        let builder = &mut self.context.builder;
        builder.tree.apply(globals);
        builder.meter.spend(builder.tree.globals.size() as u64 + builder.tree.len() as u64 / 16);
        self.survey.regate(builder.tree);
    }

    fn globally(&mut self) {
        let Some(choice) = self.context.builder.tree.globals.next(&self.globals) else {
            self.apply(&self.globals.clone());
            self.locally();
            return;
        };
        let values = if choice.kind == ChoiceKind::Split { self.splits(&choice) } else { choice.values };
        for value in values {
            self.globals.push(value);
            if self.affords() && self.promising() {
                crate::deeper(|| self.globally());
            }
            self.globals.pop();
        }
    }

    /// Whether the global choices so far could beat the incumbent. The last is left to `locally`.
    fn promising(&mut self) -> bool {
        let globals = &self.context.builder.tree.globals;
        if self.globals.len() == globals.len() || self.incumbent().is_infinite() {
            return true;
        }
        self.context.builder.meter.spend(globals.size() as u64);
        let start = Arrangement { globals: self.globals.clone(), picks: Vec::new() };
        self.context.global_bound(&start) < self.incumbent()
    }

    /// How many children one of connected flows leaves to the next, for each number of lines of its own.
    fn splits(&mut self, choice: &Choice) -> Vec<u32> {
        let mut all_in_it = self.globals.clone();
        all_in_it.resize(self.context.builder.tree.globals.len(), 0);
        self.apply(&all_in_it);
        self.estimate();
        let known = self.pending().into_iter().find(|pending| pending.item == choice.item);
        let at = known.unwrap_or(Pending { item: choice.item, ..self.root() });
        let members = self.context.builder.tree.members(at.item);
        let axis = self.context.builder.tree.along(at.item, at.turned).unwrap_or(X);
        let (run, count) = (self.run(at, axis, &members.all), choice.values.len() - 1);
        let ends = run.fill(at.room[axis]).filter(|&end| end < count);
        let mut left: Vec<_> = ends.chain([0, count]).map(|end| (count - end) as u32).collect();
        left.sort_unstable();
        left.dedup();
        left
    }

    fn root(&self) -> Pending {
        let room = self.context.window.each_ref().map(|window| Room::firm(window.high()));
        Pending { item: Tree::ROOT, turned: false, room }
    }

    fn estimate(&mut self) -> f64 {
        let Context { builder, window, .. } = &mut *self.context;
        let root = self.survey.estimate(builder, Tree::ROOT, false);
        let on = |axis: usize| root.on(axis).map_or(0.0, |root| root.loss_at(window[axis].high()));
        root.cost + builder.tree.globals.cost(&self.globals) + on(X) + on(Y)
    }

    fn pending(&mut self) -> Vec<Pending> {
        let (root, mut found) = (self.root(), Vec::new());
        self.survey.pending(&mut self.context.builder, root, &mut found);
        found
    }

    /// Makes the open choices. Returns the least loss found, or a bound if that shows them not worth making.
    fn locally(&mut self) -> f64 {
        if !self.affords() {
            return f64::INFINITY;
        }
        self.context.builder.meter.stats.nodes += 1;
        let bound = self.estimate();
        if !bound.is_finite() {
            return f64::INFINITY;
        }
        let pending = self.pending();
        let mut next: Option<(usize, Pending, Vec<u32>)> = None;
        for &at in &pending {
            let options = self.options(at.item);
            let firm = at.room.iter().filter(|room| room.firm).count();
            let rank = if options.is_empty() { firm } else { 3 + firm };
            let is_text = self.context.builder.tree[at.item].kind == Kind::Widget;
            if !is_text && next.as_ref().is_none_or(|next| rank > next.0) {
                next = Some((rank, at, options));
            }
        }
        match next {
            None if self.context.unreduced => self.finish(&pending, bound),
            _ if bound >= self.incumbent() => bound,
            None => self.finish(&pending, bound),
            Some((_, at, options)) => crate::deeper(|| match self.context.builder.tree[at.item].kind {
                _ if !options.is_empty() => self.branch(at.item, options),
                Kind::FlowAround => self.around(at),
                _ => self.flow(at),
            }),
        }
    }

    /// The values to branch on, or none if the item has only lines left to break or text to wrap.
    fn options(&mut self, item: ItemId) -> Vec<u32> {
        let tree = &mut *self.context.builder.tree;
        let (kind, balanced) = (tree[item].kind, tree[item].props.inside().balance.is_some());
        if kind == Kind::Widget || self.survey.decisions.values.contains_key(&item) {
            return Vec::new();
        }
        let members = tree.members(item);
        let greedy = kind.is_flow() && !balanced && members.all.len() > 1;
        match kind {
            Kind::Either | Kind::Pivot => {
                tree.alternatives(item, &members).iter().map(|one| one.value).collect()
            }
            _ if greedy || members.hidden.len() <= 1 => Vec::new(),
            _ => members.hidden.clone().collect(),
        }
    }

    fn branch(&mut self, item: ItemId, options: Vec<u32>) -> f64 {
        let mut ranked = Vec::new();
        for value in options {
            self.survey.decisions.values.insert(item, value);
            ranked.extend(self.affords().then(|| (self.estimate(), value)));
        }
        ranked.sort_by(|a, b| a.0.total_cmp(&b.0));
        let mut least = f64::INFINITY;
        for (bound, value) in ranked {
            self.survey.decisions.values.insert(item, value);
            least = least.min(if bound < self.incumbent() { self.locally() } else { bound });
        }
        self.survey.decisions.values.remove(&item);
        least
    }

    /// Wraps each text to its room, and notes or prices the arrangement that is then whole.
    fn finish(&mut self, texts: &[Pending], mut loss: f64) -> f64 {
        for text in texts {
            let shape = self.context.builder.shape_within(text.item, text.room[X].likely);
            self.survey.decisions.values.insert(text.item, shape.value);
        }
        if !texts.is_empty() {
            loss = self.estimate();
        }
        let (tree, decisions) = (&mut *self.context.builder.tree, &mut self.survey.decisions);
        let arrangement = decisions.arrangement(tree, self.globals.clone());
        decisions.values.retain(|&item, _| tree[item].kind != Kind::Widget);
        if self.context.unreduced || !tree.rules.is_empty() || decisions.lines.is_empty() {
            return self.context.offer(&arrangement, f64::INFINITY).unwrap_or(f64::INFINITY);
        }
        if loss < self.incumbent() {
            self.found.push((loss, arrangement));
        }
        loss
    }

    fn with_lines(&mut self, item: ItemId, room: Room, lines: Lines) -> f64 {
        self.survey.decisions.lines.insert(item, (lines, room.length()));
        let loss = self.locally();
        self.survey.decisions.lines.remove(&item);
        loss
    }

    fn run(&mut self, at: Pending, axis: usize, children: &[ItemId]) -> Run {
        let gap = self.context.builder.gap(at.item, axis);
        self.context.builder.meter.spend(children.len() as u64 / 2);
        let length = |&child: &ItemId| self.survey.estimate(&mut self.context.builder, child, false).on(axis);
        let lengths =
            children.iter().map(length).map(|own| own.map_or(Elastic::rigid(0.0), |own| own.longer(gap)));
        Run { lengths: lengths.collect(), gap }
    }

    /// The number of lines of `children` that fill `length` on the axis `across` them.
    fn lines_across(&mut self, at: Pending, across: usize, children: &[ItemId], length: f64) -> usize {
        let run = self.run(at, across, children);
        let total: f64 = run.lengths.iter().map(|child| child.preferred).sum();
        ((length + run.gap) * run.len() as f64 / total).round() as usize
    }

    /// The members of a flow, and the number hidden if that is decided.
    fn members(&mut self, item: ItemId) -> (std::sync::Arc<Members>, Option<u32>) {
        let members = self.context.builder.tree.members(item);
        let only = (members.hidden.len() <= 1).then_some(members.hidden.start);
        (members, self.survey.decisions.values.get(&item).copied().or(only))
    }

    fn flow(&mut self, at: Pending) -> f64 {
        let (item, (members, hidden)) = (at.item, self.members(at.item));
        let axis = self.context.builder.tree.along(item, at.turned).unwrap_or(X);
        let (room, shown) = (at.room[axis], members.shown(hidden.unwrap_or(members.hidden.start)));
        let (run, balance) =
            (self.run(at, axis, &shown), self.context.builder.tree[item].props.inside().balance);
        let plain = |ends| Lines { ends: [ends, Vec::new(), Vec::new()], right: Vec::new() };
        let fewest = if hidden.is_some() { run.lines_at(room.most, |child| child.min) } else { 1 };
        if balance == Some(Balance::Equal) && run.len() > 0 {
            let factors = (fewest..=run.len()).filter(|&count| run.len().is_multiple_of(count));
            let loss = |count| self.with_lines(item, room, plain(balanced_ends(run.len(), count).collect()));
            return factors.map(loss).fold(f64::INFINITY, f64::min);
        }
        let most = if room.firm { run.lines_at(room.most, |child| child.max) + 1 } else { run.len() };
        let start = match (room.firm, at.room[1 - axis].length()) {
            (false, Some(length)) => self.lines_across(at, 1 - axis, &shown, length),
            _ => run.preferred_lines(0, room.likely),
        };
        let all = hidden.is_none().then(|| self.run(at, axis, &members.all));
        let loss = |count: usize| {
            if !self.affords() {
                return f64::INFINITY;
            }
            let Some(all) = &all else {
                let even = balance.map(|_| balanced_ends(run.len(), count).collect());
                return self.with_lines(
                    item,
                    room,
                    plain(even.unwrap_or_else(|| run.spread(0, count, room.most))),
                );
            };
            let hidden = nearest_hidden(&members, all, count as f64, room);
            let ends = self.run(at, axis, &members.shown(hidden)).spread(0, count, room.most);
            self.survey.decisions.values.insert(item, hidden);
            let loss = self.with_lines(item, room, plain(ends));
            self.survey.decisions.values.remove(&item);
            loss
        };
        climb(fewest..=most.min(run.len()).max(fewest), start, loss).1
    }

    /// Steps the line count of each band in turn.
    fn around(&mut self, at: Pending) -> f64 {
        let (bands, (members, hidden)) = (self.context.builder.bands(at.item), self.members(at.item));
        let shown = members.shown(hidden.unwrap_or(0));
        let (run, count) = (self.run(at, X, &shown), shown.len());
        let [above, beside] =
            [bands.before(Y), bands.fixed[Y]].map(|height| self.lines_across(at, Y, &shown, height));
        // The last counts from `count`, which stands for as many lines as the rest prefers.
        let (mut lines, mut least) = ([above.min(count), beside.min(count), count], f64::INFINITY);
        for (band, most) in [(2, 2 * count), (0, count), (1, count)] {
            let (known, start) = (least, lines[band]);
            let loss = |tried| {
                let mut lines = lines;
                lines[band] = tried;
                if (tried == start && known.is_finite()) || !self.affords() {
                    return known;
                }
                let more = lines[2] as isize - count as isize;
                self.with_lines(
                    at.item,
                    at.room[X],
                    run.around(&bands, at.room[X], [lines[0], lines[1]], more),
                )
            };
            (lines[band], least) = climb(0..=most, start, loss);
        }
        least
    }
}

/// Drops the optional children whose absence brings `all` nearer to filling `lines`, by more than it costs.
fn nearest_hidden(members: &Members, all: &Run, lines: f64, room: Room) -> u32 {
    let aim = lines * (room.likely + all.gap);
    let sum = |hidden: u32| {
        let shown = (0..all.len()).filter(|&index| members.is_shown(index, hidden));
        shown.fold(Elastic::rigid(0.0), |sum, index| sum.then(all.lengths[index]))
    };
    let (mut total, mut best) = (sum(members.hidden.end - 1), (f64::INFINITY, members.hidden.end - 1));
    for hidden in members.hidden.clone().rev() {
        // The overflow child goes when the last optional one comes back.
        total = if hidden == 0 { sum(0) } else { total };
        let loss = members.hiding_cost(hidden) + total.least_in(if room.firm { aim } else { 0.0 }, aim);
        if loss <= best.0 && loss.is_finite() {
            best = (loss, hidden);
        }
        total = total.then(all.lengths[members.hiding[hidden.saturating_sub(1) as usize] as usize]);
    }
    best.1
}

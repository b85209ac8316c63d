//! The candidates of a flow: its lines are the steps of a chain.

use std::sync::Arc;

use super::chain::{Graph, Step};
use super::frontier::{Candidate, Frontier, Outside};
use super::line::merged;
use super::shortest::{Path, Priced, Pricing};
use super::sketch::{Sketch, SketchedLine, Sketches, Spacing, sketch_lines};
use crate::Balance;
use crate::engine::Engine;
use crate::geometry::{Block, Bound, Curve, FAR, Spring, balanced_ends, line_picks};
use crate::tree::{ItemId, Members};

/// Where each line ends, and the candidate of them all.
pub(super) type Breaks = (Vec<usize>, Candidate);

/// The shown children of a flow.
pub(super) struct Flow<'a> {
    pub spacing: Spacing,
    pub children: &'a [ItemId],
    /// Empty if a child has several candidates.
    pub sketches: Vec<&'a Sketch>,
    /// The candidates of each child. Empty if none has choices.
    pub lists: &'a [Vec<Candidate>],
    pub item: ItemId,
}

/// How often the range of a line's length is halved, at most, to tighten the bounds.
const HALVINGS: u32 = 7;

impl Engine<'_> {
    pub(super) fn flow_candidates(
        &mut self,
        item: ItemId,
        axis: usize,
        members: &Members,
        hidden: u32,
        inside: &Outside,
    ) -> Vec<Candidate> {
        let children = members.shown(hidden);
        let (gap, options) = (self.gap(item), self.tree[item].props.inside());
        let (spacing, balance) = (Spacing { axis, gap, wrap: options.wrap }, options.balance);
        if children.len() < 2 {
            return self.line_candidates(&children, false, Some(axis), gap, inside);
        }
        // Every line brings a gap and pays for wrapping, which is one too many of each.
        let mut outside = inside.costing(-spacing.wrap).longer(1 - axis, gap);
        let all = self.sketches(item, axis, members);
        let (mut lists, mut own_sketches) = (Vec::new(), Vec::new());
        if all.all.is_empty() {
            let hopeful = balance
                .is_none()
                .then(|| self.hopeful_lists(item, &children, spacing, &mut outside))
                .flatten();
            lists = hopeful.unwrap_or_else(|| self.member_lists(&children, axis, gap, inside));
            if lists.iter().all(|list| matches!(&list[..], [only] if !only.absent)) {
                own_sketches = self.sketch_firsts(&lists, spacing, &outside);
            }
        }
        let shown = all.all.iter().enumerate().filter(|(index, _)| members.is_shown(*index, hidden));
        let sketches = shown.map(|(_, sketch)| sketch).chain(&own_sketches).collect();
        let flow = Flow { spacing, children: &children, sketches, lists: &lists, item };

        let mut frontier = Frontier::new(outside);
        let offer = |engine: &mut Self, frontier: &mut Frontier, found: Vec<Breaks>| {
            for (ends, candidate) in found {
                let mut picks = Vec::with_capacity(ends.len());
                line_picks(item, 0, &ends, balance.is_some(), &mut picks);
                frontier.extend(engine, &picks, 0.0, [candidate]);
            }
        };
        match balance {
            None => {
                let found = match self.wrap_as_text(&flow, &frontier.outside) {
                    Some(breaks) => vec![breaks],
                    None => self.breaks(&flow, &frontier.outside, None, HALVINGS),
                };
                offer(self, &mut frontier, found);
            }
            Some(balance) => {
                let count = children.len();
                let mins: Vec<_> = flow.sketches.iter().map(|sketch| sketch.shrink().min + gap).collect();
                let counts =
                    (1..=count).filter(|&lines| balance == Balance::Near || count.is_multiple_of(lines));
                let preferred: f64 = flow.sketches.iter().map(|sketch| sketch.shrink().preferred + gap).sum();
                let natural = counts
                    .clone()
                    .find(|&lines| lines as f64 * (inside.curves[axis].high() + gap) >= preferred);
                if let Some(lines) =
                    natural.filter(|_| inside.exact && balance == Balance::Near && count > 16)
                {
                    let ends: Vec<_> = balanced_ends(count, lines).collect();
                    for (_, Candidate { bound, .. }) in self.breaks(&flow, &frontier.outside, Some(&ends), 0)
                    {
                        frontier.outside.limit = bound + self.tolerance(bound);
                    }
                }
                for lines in counts {
                    let first: f64 = mins.iter().take(count.div_ceil(lines)).sum();
                    if first > inside.curves[axis].high() + gap + 1e-6
                        || (lines < count && !self.meter.affords(count as u64))
                    {
                        continue;
                    }
                    if !frontier.outside.has_room(
                        spacing.wrap * lines as f64 + self.stacked_floor(&flow, lines, &frontier.outside),
                    ) {
                        break;
                    }
                    let ends: Vec<_> = balanced_ends(count, lines).collect();
                    let found = self.breaks(&flow, &frontier.outside, Some(&ends), 0);
                    offer(self, &mut frontier, found);
                }
            }
        }
        let own = |candidate: Candidate| Candidate {
            cost: candidate.cost - spacing.wrap,
            ..candidate.longer(1 - axis, -gap)
        };
        frontier.candidates(self).into_iter().map(own).collect()
    }

    /// What so many lines add to the floor of `outside`, by their thickness alone.
    fn stacked_floor(&self, flow: &Flow<'_>, lines: usize, outside: &Outside) -> f64 {
        let Some(thinnest) = flow.sketches.iter().map(|sketch| sketch.across()).reduce(Spring::or) else {
            return 0.0;
        };
        let room = &outside.curves[1 - flow.spacing.axis];
        thinnest.longer(flow.spacing.gap).times(lines as f64).curve().plus(room).least() - room.least()
    }

    /// A lower bound on the total of a flow whose children, each with a gap, add up to `all`.
    pub(super) fn area_bound(
        &mut self,
        item: ItemId,
        axis: usize,
        all: Bound,
        thinnest: Spring,
        count: usize,
        inside: &Outside,
    ) -> f64 {
        let (gap, wrap) = (self.gap(item), self.tree[item].props.inside().wrap);
        let length = inside.curves[axis].high() + gap;
        let total = |lines: f64| {
            let across =
                thinnest.longer(gap).times(lines).longer(-gap).curve().plus(&inside.curves[1 - axis]).least();
            all.springs[axis].loss_at(lines * (length + 1e-7)) + wrap * (lines - 1.0) + across
        };
        let lines_for = |total: f64| (total / length - 1e-6).ceil().max(1.0).min(count as f64);
        // The total is convex in the number of lines.
        let (mut few, mut many) = (lines_for(all.springs[axis].min), lines_for(all.springs[axis].preferred));
        while few < many {
            let middle = f64::midpoint(few, many).floor();
            if total(middle + 1.0) < total(middle) { few = middle + 1.0 } else { many = middle }
        }
        inside.base + all.cost + inside.curves[axis].least() + total(few)
    }

    fn sketches(&mut self, item: ItemId, axis: usize, members: &Members) -> Arc<Sketches> {
        if let Some(sketches) = self.memo().sketches.get(&(item, axis)) {
            return Arc::clone(sketches);
        }
        let sketch = |&child: &ItemId| {
            let block = (!self.tree.facts(child).dynamic).then(|| self.fixed(child, false))?;
            let spans = block.spans()?;
            let curves = [spans[axis].curve(), spans[1 - axis].curve()];
            Some(Sketch::new(block.cost, curves, curves.map(|curve| self.spring(curve)), [FAR / 2.0; 2]))
        };
        let sketches = Arc::new(Sketches {
            all: members.all.iter().map(sketch).collect::<Option<_>>().unwrap_or_default(),
        });
        self.meter.spend(members.all.len() as u64);
        self.memo_mut().sketches.insert((item, axis), Arc::clone(&sketches));
        sketches
    }

    pub(super) fn sketch_firsts(
        &self,
        lists: &[Vec<Candidate>],
        Spacing { axis, gap, .. }: Spacing,
        outside: &Outside,
    ) -> Vec<Sketch> {
        let offered =
            [outside.curves[axis].high(), outside.curves[1 - axis].high() - gap].map(|room| room - 1e-6);
        let sketch = |first: &Candidate| {
            let curves = [&first.curves[axis].clone().shifted(-gap, 0.0), &first.curves[1 - axis]];
            Sketch::new(first.cost, curves, curves.map(|curve| self.spring(curve)), offered)
        };
        lists.iter().filter_map(|list| list.first()).map(sketch).collect()
    }

    /// The candidates of each child, as a member of any line.
    pub(super) fn member_lists(
        &mut self,
        children: &[ItemId],
        axis: usize,
        gap: f64,
        inside: &Outside,
    ) -> Vec<Vec<Candidate>> {
        let loose = inside.loose();
        let list = |&child: &ItemId| {
            self.candidates(child, false, &loose)
                .into_iter()
                .map(|one| one.in_line(Some(axis), gap))
                .collect()
        };
        children.iter().map(list).collect()
    }

    /// The candidates of the line of the first of `lists`, of the first two, and so on while any fits.
    pub(super) fn growing_lines(
        &mut self,
        lists: &[Vec<Candidate>],
        axis: usize,
        gap: f64,
        outside: &Outside,
    ) -> Vec<Vec<Candidate>> {
        let loose = outside.loose().longer(axis, gap);
        let loose = Outside { curves: loose.curves.map(|curve| Curve::flat(0.0, curve.high())), ..loose };
        let mut so_far = vec![Candidate::nothing(Some(axis))];
        let mut lines = Vec::new();
        for list in lists {
            so_far = match (&so_far[..], &list[..]) {
                ([line], [only]) => {
                    self.meter.spend(4);
                    let longer = Candidate {
                        trace: self.traces.join(line.trace, only.trace),
                        ..line.join(only, Some(axis))
                    };
                    let fits =
                        (0..2).all(|axis| longer.curves[axis].low() <= loose.curves[axis].high() + 1e-7);
                    fits.then_some(longer).into_iter().collect()
                }
                _ => self.pair_up(&so_far, list, Some(axis), loose.clone()),
            };
            if so_far.is_empty() || (lines.len() > 64 && !self.meter.affords(1)) {
                break;
            }
            let line = |candidate: &Candidate| match candidate.absent {
                true => Candidate { curves: Candidate::nothing(None).curves, ..candidate.clone() },
                false => candidate.clone().longer(axis, -gap),
            };
            lines.push(so_far.iter().map(line).collect());
        }
        lines
    }

    /// The ways to break `flow` that may win, in tie order. With `ends` there is but one to look at.
    fn breaks(
        &mut self,
        flow: &Flow<'_>,
        outside: &Outside,
        ends: Option<&[usize]>,
        halvings: u32,
    ) -> Vec<Breaks> {
        let (axis, count) = (flow.spacing.axis, flow.children.len());
        if !outside.has_room(flow.spacing.wrap) {
            return Vec::new();
        }
        if flow.sketches.is_empty() {
            let graph = self.lines_with_choices(flow, outside, ends);
            return self.follow_routes(&graph, (1 - axis, outside.going_price(1 - axis)), outside);
        }
        let most = (self.meter.until.saturating_sub(self.meter.stats.work) as usize).clamp(count, 4_000_000);
        let Some(sketched) = sketch_lines(&flow.sketches, flow.spacing, outside, ends, most) else {
            self.meter.affords(u64::MAX);
            return self.greedy_breaks(flow, outside);
        };
        self.meter.spend((count + sketched.steps.len()) as u64 / 4);
        let ends_of =
            |path: &Path| path.steps.iter().map(|&step| sketched.steps[step].to()).collect::<Vec<_>>();
        let follow = |engine: &mut Self, path: &Path| engine.broken_at(flow, &ends_of(path), outside);
        let guess = self
            .last_price
            .filter(|last| last.0 == flow.item && ends.is_none())
            .map_or(outside.going_price(1 - axis), |last| last.1);
        let (table, limit) =
            match self.seek_price(&sketched, &[SketchedLine::START], (1 - axis, guess), outside, follow) {
                Pricing::Hopeless => return Vec::new(),
                Pricing::Settled(path, candidate) => return vec![(ends_of(&path), candidate)],
                Pricing::Open { table, limit } => (table, limit),
            };
        self.last_price = Some((flow.item, table.price));
        let mut outside = Outside { limit, ..outside.clone() };
        let mut through = table.through(&sketched, &[SketchedLine::START]);
        let mut useful: Vec<_> =
            through.iter().copied().filter(|&total| total.is_finite() && total <= limit).collect();

        let longest: f64 =
            flow.sketches.iter().map(|sketch| sketch.shrink().preferred + flow.spacing.gap).sum();
        let (low, high) = (outside.curves[axis].low(), outside.curves[axis].high());
        if halvings > 0
            && high.min(longest) - low > 4.0
            && useful.len() > 64.max(4 * table.path.steps.len())
            && self.meter.affords(count as u64)
        {
            let middle = f64::midpoint(low, high.min(longest));
            let whole = outside.curves[axis].clone();
            let mut found = Vec::new();
            for (low, high) in [(middle, high), (low, middle)] {
                outside.curves[axis] = whole.clipped(low, high);
                found.extend(self.breaks(flow, &outside, None, halvings - 1));
                for (_, candidate) in found.iter().filter(|_| outside.exact) {
                    outside.limit = outside.limit.min(candidate.bound + self.tolerance(candidate.bound));
                }
            }
            found.sort_by(|a, b| a.0.len().cmp(&b.0.len()).then_with(|| b.0.cmp(&a.0)));
            return found;
        }

        let allowed = self.width().saturating_mul(table.path.steps.len() + 4);
        let mut cutoff = limit.min(f64::MAX);
        if useful.len() > allowed {
            let first_dropped = *useful.select_nth_unstable_by(allowed, f64::total_cmp).1;
            self.beam.dropped = self.beam.dropped.min(first_dropped);
            cutoff = first_dropped.next_down();
        }
        table.path.steps.iter().for_each(|&step| through[step] = cutoff);
        let mut graph = Graph::default();
        for from in 0..count {
            for to in sketched
                .from(from)
                .filter(|&step| through[step] <= cutoff)
                .map(|step| sketched.steps[step].to())
            {
                let line = self.fixed_line(flow, from..to, &outside);
                graph.steps.extend(Step::new(to, line, 1 - axis, &outside));
            }
            graph.close_position();
        }
        self.follow_routes(&graph, (1 - axis, table.price), &outside)
    }

    fn follow_routes(
        &mut self,
        graph: &Graph<Step>,
        (across, guess): (usize, f64),
        outside: &Outside,
    ) -> Vec<Breaks> {
        let start: Vec<_> =
            Step::new(0, Candidate::nothing(Some(across)), across, outside).into_iter().collect();
        let routes = self.routes(graph, &start, (across, guess), outside).into_iter();
        routes
            .map(|route| {
                (route.path.steps.iter().map(|&step| graph.steps[step].to).collect(), route.candidate)
            })
            .collect()
    }

    /// One line of children that have one candidate each, as a step.
    fn fixed_line(&mut self, flow: &Flow<'_>, range: std::ops::Range<usize>, outside: &Outside) -> Candidate {
        let Spacing { axis, gap, wrap } = flow.spacing;
        self.meter.spend(2 * range.len() as u64);
        let line = if flow.lists.is_empty() {
            let blocks =
                flow.children[range].iter().filter_map(|&child| self.memo().fixed[child as usize].as_ref());
            merged(&blocks.collect::<Vec<&Block>>(), Some(axis), gap)
        } else {
            self.joined(&flow.lists[range].iter().flatten().collect::<Vec<_>>(), axis)
        };
        let mut line = line.longer(axis, -gap).longer(1 - axis, gap);
        line.curves[axis] =
            line.curves[axis].clipped(outside.curves[axis].low(), outside.curves[axis].high());
        Candidate { cost: line.cost + wrap, ..line }
    }

    pub(super) fn broken_at(&mut self, flow: &Flow<'_>, ends: &[usize], outside: &Outside) -> Candidate {
        let starts = [0].into_iter().chain(ends.iter().copied());
        let lines: Vec<_> =
            starts.zip(ends).map(|(from, &to)| self.fixed_line(flow, from..to, outside)).collect();
        self.joined(&lines.iter().collect::<Vec<_>>(), 1 - flow.spacing.axis)
    }

    fn lines_with_choices(
        &mut self,
        flow: &Flow<'_>,
        outside: &Outside,
        ends: Option<&[usize]>,
    ) -> Graph<Step> {
        let Spacing { axis, gap, wrap } = flow.spacing;
        let of_line = outside.of_line(axis);
        let mut graph = Graph::default();
        for from in 0..flow.children.len() {
            let only = ends.map(|ends| ends.partition_point(|&end| end <= from)).zip(ends);
            let last = match only {
                Some((line, ends)) if from == line.checked_sub(1).map_or(0, |before| ends[before]) => {
                    ends[line]
                }
                Some(_) => from,
                None => flow.children.len(),
            };
            let lines = self.growing_lines(&flow.lists[from..last], axis, gap, &of_line);
            for (length, lines) in lines
                .into_iter()
                .enumerate()
                .rev()
                .filter(|(length, _)| ends.is_none() || from + length + 1 == last)
            {
                let mut frontier = Frontier::new(of_line.clone());
                let step = |line: Candidate| Candidate {
                    cost: line.cost + if line.absent { 0.0 } else { wrap },
                    ..line.in_line(Some(1 - axis), gap)
                };
                frontier.extend(self, &[], 0.0, lines.into_iter().map(step));
                graph.steps.extend(
                    frontier
                        .candidates(self)
                        .into_iter()
                        .filter_map(|line| Step::new(from + length + 1, line, 1 - axis, outside)),
                );
            }
            graph.close_position();
        }
        graph
    }
}

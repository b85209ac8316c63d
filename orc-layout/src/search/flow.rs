//! The candidates of a flow: its lines are the steps of a chain.

use super::Engine;
use super::chain::{Graph, Step};
use super::engine::Hint;
use super::frontier::{Candidate, Frontier, Outside};
use super::sketch::{Sketch, Sketches, Spacing};
use crate::Balance;
use crate::geometry::{balanced_ends, line_picks};
use crate::math::{Curve, Spring};
use crate::tree::{ItemId, Members};

/// Where each line ends, and the candidate of them all.
pub(super) type Breaks = (Vec<usize>, Candidate);

/// The shown children of a flow.
pub(super) struct Flow<'a> {
    pub spacing: Spacing,
    pub children: &'a [ItemId],
    /// Empty if a child has several candidates.
    pub sketches: Vec<&'a Sketch>,
    /// No child pays for room beyond what it prefers.
    pub roomy: bool,
    /// The candidates of each child. Empty if none has choices.
    pub lists: &'a [Vec<Candidate>],
    pub item: ItemId,
}

impl Engine<'_, '_> {
    pub(super) fn flow_candidates(
        &mut self,
        item: ItemId,
        axis: usize,
        members: &Members,
        hidden: u32,
        inside: &Outside,
    ) -> Vec<Candidate> {
        let children = members.shown(hidden);
        let (spacing, balance) = (self.spacing(item, axis), self.tree[item].props.inside().balance);
        if children.len() < 2 {
            return self.line_candidates(&children, false, Some(axis), spacing.gap, inside);
        }
        let mut outside = spacing.of_lines(inside);
        let (kept, mut lists, mut firsts) = (self.sketches(item, spacing, members), Vec::new(), None);
        if kept.all.is_empty() {
            let hopeful =
                balance.is_none().then(|| self.hopeful_lists(item, &children, spacing, &mut outside));
            lists =
                hopeful.flatten().unwrap_or_else(|| self.member_lists(&children, axis, spacing.gap, inside));
            let decided = lists.iter().all(|list| matches!(&list[..], [only] if !only.absent));
            firsts = decided.then(|| self.sketch_firsts(&lists, spacing, &outside));
        }
        let (sketches, roomy) = match &firsts {
            Some(firsts) => (firsts.all.iter().collect(), firsts.roomy),
            None => (kept.shown(members, hidden), kept.roomy),
        };
        let flow = Flow { spacing, children: &children, sketches, roomy, lists: &lists, item };
        let found = match balance {
            Some(balance) => self.balanced_breaks(&flow, balance, outside.clone()),
            None if flow.sketches.is_empty() => self.breaks_with_choices(&flow, &outside, None),
            None => self.free_breaks(&flow, &outside),
        };
        let mut frontier = Frontier::new(outside);
        for (ends, candidate) in found {
            let mut picks = Vec::with_capacity(ends.len());
            line_picks(item, 0, &ends, balance.is_some(), &mut picks);
            frontier.extend(self, &picks, 0.0, [candidate]);
        }
        let own = |candidate: Candidate| Candidate {
            cost: candidate.cost - spacing.wrap,
            ..candidate.longer(1 - axis, -spacing.gap)
        };
        frontier.candidates(self).into_iter().map(own).collect()
    }

    /// The ways to break `flow` anywhere that may win, in tie order.
    fn free_breaks(&mut self, flow: &Flow<'_>, outside: &Outside) -> Vec<Breaks> {
        let (axis, along) = (flow.spacing.axis, &outside.curves[flow.spacing.axis]);
        let Some(free) = outside.free_length(axis).filter(|&free| flow.roomy && free > along.low()) else {
            return self
                .wrap_as_text(flow, outside)
                .map_or_else(|| self.breaks(flow, outside), |breaks| vec![breaks]);
        };
        // No child minds longer lines, so they may as well take all the length that costs the rest nothing.
        let mut longer = outside.clone();
        longer.curves[axis] = along.clipped(free, along.high());
        let found = self.free_breaks(flow, &longer).into_iter();
        let at_any_length = |(ends, _): Breaks| {
            let candidate = self.broken_at(flow, &ends, 0.0, outside);
            (ends, candidate)
        };
        found.map(at_any_length).collect()
    }

    /// The numbers of balanced lines that may win, the fewest first.
    fn balanced_breaks(&mut self, flow: &Flow<'_>, balance: Balance, mut outside: Outside) -> Vec<Breaks> {
        let (Spacing { axis, gap, wrap }, count) = (flow.spacing, flow.children.len());
        let (longest, room) = (outside.curves[axis].high() + gap, outside.curves[1 - axis].clone());
        let thinnest = flow.sketches.iter().map(|sketch| sketch.across()).reduce(Spring::or);
        let mins = flow
            .sketches
            .iter()
            .scan(0.0, |sum, sketch| Some(*sum + sketch.shrink.min).inspect(|min| *sum = *min));
        let fullest =
            if thinnest.is_some() { mins.take_while(|&min| min <= longest + 1e-6).count() } else { count };
        let counts = (count.div_ceil(fullest.max(1))..=count)
            .filter(|&lines| balance == Balance::Near || count.is_multiple_of(lines));
        let preferred: f64 = flow.sketches.iter().map(|sketch| sketch.shrink.preferred).sum();
        // Trying first the count that suits the children rules out most others.
        let natural = counts
            .clone()
            .find(|&lines| outside.exact && thinnest.is_some() && lines as f64 * longest >= 0.9 * preferred);
        let mut found = Vec::new();
        for (index, lines) in
            natural.into_iter().chain(counts.filter(|&lines| Some(lines) != natural)).enumerate()
        {
            let stacked = thinnest.map_or(0.0, |thinnest| {
                thinnest.times(lines as f64).curve().plus(&room).least() - room.least()
            });
            if !outside.has_room(wrap * lines as f64 + stacked) && Some(lines) > natural {
                break;
            }
            if index > 0 && lines < count && !self.meter.affords(count as u64) {
                continue;
            }
            let ends: Vec<_> = balanced_ends(count, lines).collect();
            let ways = match thinnest {
                Some(_) => {
                    self.broken_under_limit(flow, ends, room.going_slope(), &outside).into_iter().collect()
                }
                None => self.breaks_with_choices(flow, &outside, Some(&ends)),
            };
            for total in ways.iter().filter(|_| outside.exact).map(|way| way.1.bound).collect::<Vec<_>>() {
                outside.limit = outside.limit.min(total + self.tolerance(total));
            }
            found.extend(ways);
        }
        found.sort_by_key(|way| way.0.len());
        found
    }

    /// What the last searches in `item` came to, as a place to start.
    pub(super) fn hint(&mut self, item: ItemId) -> &mut Hint {
        self.memory.hints.entry(item).or_default()
    }

    /// A first guess at the price on `axis` in the flow `item`.
    pub(super) fn likely_price(&mut self, item: ItemId, outside: &Outside, axis: usize) -> f64 {
        if outside.curves[axis].is_endless() { outside.going_price(axis) } else { self.hint(item).price }
    }

    pub(super) fn sketch_firsts(
        &self,
        lists: &[Vec<Candidate>],
        spacing: Spacing,
        outside: &Outside,
    ) -> Sketches {
        let (Spacing { axis, gap, .. }, mut sketches) = (spacing, Sketches::new(spacing, lists.len()));
        let offered =
            [outside.curves[axis].high(), outside.curves[1 - axis].high() - gap].map(|room| room - 1e-6);
        for first in lists.iter().filter_map(|list| list.first()) {
            let curves = [&first.curves[axis].clone().shifted(-gap, 0.0), &first.curves[1 - axis]];
            sketches.push(first.cost, curves, curves.map(|curve| self.spring(curve)), offered);
        }
        sketches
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
    fn breaks_with_choices(
        &mut self,
        flow: &Flow<'_>,
        outside: &Outside,
        ends: Option<&[usize]>,
    ) -> Vec<Breaks> {
        if !outside.has_room(flow.spacing.wrap) {
            return Vec::new();
        }
        let (across, graph) = (1 - flow.spacing.axis, self.lines_with_choices(flow, outside, ends));
        self.follow_routes(&graph, (across, outside.going_price(across)), outside)
    }

    pub(super) fn follow_routes(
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

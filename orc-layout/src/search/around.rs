//! The candidates of a FlowAround: three chains, each starting wherever the one before may end.

use super::Engine;
use super::bands::{Band, Outlook};
use super::chain::{Graph, Route, Step};
use super::frontier::{Candidate, Frontier, Outside};
use super::strips::Setting;
use crate::geometry::{Bands, Mode};
use crate::math::{Curve, FAR, X, Y};
use crate::tree::{ItemId, Members, Pick};

/// One way to fill a band: the way of the band before, this band's steps, and the position reached.
type Way = (usize, Vec<usize>, usize);

/// What the bands' lines are made from.
struct Around {
    bands: Bands,
    wrap: f64,
    lists: Vec<Vec<Candidate>>,
    /// The candidates of the lines from each position, by their length less one, once asked for.
    lines: Vec<Option<std::rc::Rc<[Vec<Candidate>]>>>,
    loose: Outside,
}

impl Engine<'_, '_> {
    pub(super) fn around_candidates(
        &mut self,
        item: ItemId,
        members: &Members,
        hidden: u32,
        inside: &Outside,
    ) -> Vec<Candidate> {
        let (bands, children) = (self.bands(item), members.shown(hidden));
        let cell = Outside {
            curves: bands.fixed.map(|length| Curve::point(length, 0.0)),
            base: inside.floor(),
            limit: inside.limit,
            exact: true,
        };
        let fixed = self.candidates(self.tree[item].children[0], false, &cell);
        let loss = |candidate: &Candidate| cell.total(candidate) - cell.base;
        let Some(fixed) = fixed.iter().min_by(|a, b| loss(a).total_cmp(&loss(b))) else { return Vec::new() };
        let start = Candidate {
            trace: fixed.trace,
            ..Candidate::new([Curve::flat(bands.end(X), FAR), Curve::point(0.0, 0.0)], loss(fixed))
        };

        let setting = Setting { item, children: &children, bands, start: &start };

        let (mut under, mut found, mut complete) = (inside.clone(), Vec::new(), false);
        if inside.exact && inside.curves[X].firm().is_some() && self.mode == Mode::Strict {
            let sketches = self.sketches(item, self.spacing(item, X), members);
            if !sketches.all.is_empty() {
                let shown = sketches.shown(members, hidden);
                let lossless = sketches.roomy.then(|| self.roomy_around(&setting, &shown, inside));
                (found, complete) = match lossless.flatten() {
                    Some(way) => (vec![way], true),
                    None => self.sketched_around(&setting, &shown, &mut under),
                };
            }
        }
        if !complete {
            let routes = self.around_by_curves(&setting, &under);
            found = if routes.is_empty() { found } else { routes };
        }
        if bands.before(Y) == 0.0 && bands.fixed[Y] == 0.0 {
            found.extend(self.with_nothing_shown(&setting));
        }
        if found.is_empty() && self.meter.stats.out_of_budget {
            let picks = self.crammed(&setting, inside.curves[X].high());
            found.extend(self.filled(&setting, &picks, inside).map(|candidate| (picks, candidate)));
        }
        let mut frontier = Frontier::new(inside.clone());
        for (picks, candidate) in found {
            frontier.extend(self, &picks, 0.0, [candidate]);
        }
        frontier.candidates(self)
    }

    /// The way in which the last band has every child and shows none. Where another band has room, that does.
    fn with_nothing_shown(&mut self, setting: &Setting<'_>) -> Option<(Vec<Pick>, Candidate)> {
        let Setting { item, children, start, .. } = *setting;
        let mut candidate =
            Candidate { curves: [start.curves[X].clone(), Curve::flat(setting.bands.end(Y), FAR)], ..*start };
        for &child in children {
            let (cost, trace) = self.absence(child)?;
            (candidate.cost, candidate.trace) =
                (candidate.cost + cost, self.traces.join(candidate.trace, trace));
        }
        let mut picks = Vec::new();
        Bands::picks(item, children.len(), [&[], &[], &[children.len()]], &[], &mut picks);
        (!children.is_empty()).then_some((picks, candidate))
    }

    /// The ways that may win with the bands' picks, in tie order.
    fn around_by_curves(&mut self, setting: &Setting<'_>, inside: &Outside) -> Vec<(Vec<Pick>, Candidate)> {
        let (Setting { item, children, bands, start }, count) = (*setting, setting.children.len());
        let (wrap, lists) =
            (self.tree[item].props.inside().wrap, self.member_lists(children, X, bands.gap, inside));
        let mut around = Around { bands, wrap, lists, lines: vec![None; count], loose: inside.of_line(X) };
        let [top, middle, bottom] = &self.three_bands(&mut around, inside);
        let Some(outlook) = self.outlook([top, middle, bottom], start, inside) else { return Vec::new() };
        let inside = &Outside { limit: outlook.limit, ..inside.clone() };

        let (top_ways, starts) = self.fill_band(top, 0, &outlook, vec![(0, start.clone())], inside);
        let (middle_ways, starts) = self.fill_band(middle, 1, &outlook, starts, inside);
        let mut order: Vec<_> = (0..starts.len()).collect();
        order.sort_by_key(|&way| std::cmp::Reverse((top_ways[middle_ways[way].0].2, middle_ways[way].2)));
        // Each line of the last band has a gap above it. With no line the band is blank; lines that all show
        // nothing belong in an earlier band.
        let source = |way: usize| {
            let (at, candidate) = &starts[way];
            let done = *at == count;
            let down = Curve::flat(bands.end(Y), if done { FAR } else { bands.end(Y) });
            let cost = candidate.cost - if done { 0.0 } else { wrap };
            Some((
                way,
                Step::new(
                    *at,
                    Candidate {
                        curves: [candidate.curves[X].clone(), down],
                        cost,
                        absent: !done,
                        ..*candidate
                    },
                    Y,
                    inside,
                )?,
            ))
        };
        let (ways, sources): (Vec<_>, Vec<_>) = order.into_iter().filter_map(source).unzip();

        let mut found = Vec::new();
        for Route { path, candidate } in self.routes(&bottom.graph, &sources, (Y, outlook.prices[2]), inside)
        {
            let (top_way, middle_steps, _) = &middle_ways[ways[path.source]];
            let ends = |band: &Band, steps: &[usize]| {
                steps.iter().map(|&step| band.graph.steps[step].to).collect::<Vec<_>>()
            };
            let ends =
                [ends(top, &top_ways[*top_way].1), ends(middle, middle_steps), ends(bottom, &path.steps)];
            let right: Vec<_> = middle_steps.iter().map(|&step| middle.graph.steps[step].right).collect();
            let mut picks = Vec::new();
            Bands::picks(item, count, ends.each_ref().map(Vec::as_slice), &right, &mut picks);
            found.push((picks, candidate));
        }
        found
    }

    /// The lines of each band, from every position that it can reach.
    fn three_bands(&mut self, around: &mut Around, inside: &Outside) -> [Band; 3] {
        let (bands, count) = (around.bands, around.lists.len());
        let mut reached = vec![false; count + 1];
        reached[0] = true;
        [Some(bands.before(Y)), Some(bands.fixed[Y]), None].map({
            let mut index = 0;
            move |height| {
                index += 1;
                let room = match height {
                    Some(height) => Curve::point(height + bands.gap, 0.0),
                    None => inside.curves[Y].clone().shifted(-bands.end(Y), 0.0).clipped(0.0, FAR),
                };
                let outside = Outside {
                    curves: [inside.curves[X].clone(), room],
                    base: inside.base - around.wrap,
                    ..*inside
                };
                let mut least: Vec<_> =
                    reached.iter().map(|&reached| if reached { 0.0 } else { f64::INFINITY }).collect();
                let mut graph = Graph::default();
                for from in 0..count {
                    let open = height.is_none_or(|height| height > 0.0 && self.meter.affords(1));
                    let steps = (open && least[from].is_finite())
                        .then(|| self.band_lines(around, from, index == 2, &outside));
                    for step in steps.into_iter().flatten() {
                        let reach = least[from] + step.candidate.curves[Y].low();
                        if reach <= outside.curves[Y].high() + 1e-7 {
                            (least[step.to], reached[step.to]) = (least[step.to].min(reach), true);
                            graph.steps.push(step);
                        }
                    }
                    // Few positions are asked for again by the next band, and many would take much memory.
                    if count > 256 {
                        around.lines[from] = None;
                    }
                    graph.close_position();
                }
                let [_, room] = outside.curves;
                Band { graph, room, wrap: around.wrap }
            }
        })
    }

    /// Fills one of the two bands of a firm height from each of `starts`. Returns the ways, the fuller
    /// first, and where each leaves off.
    fn fill_band(
        &mut self,
        band: &Band,
        index: usize,
        outlook: &Outlook,
        starts: Vec<(usize, Candidate)>,
        inside: &Outside,
    ) -> (Vec<Way>, Vec<(usize, Candidate)>) {
        let (graph, room) = (&band.graph, band.room.high());
        let outside = |at: usize| Outside {
            curves: [inside.curves[X].clone(), Curve::linear(0.0, room, outlook.prices[index])],
            base: inside.base + outlook.rest(index, at),
            limit: inside.limit,
            exact: false,
        };
        let source = |(way, (at, start))| Some((way, Step::new(at, start, Y, &outside(at))?));
        let (before, sources): (Vec<_>, Vec<_>) = starts.into_iter().enumerate().filter_map(source).unzip();
        let useful = outlook.useful(band, index, &sources, inside);
        let mut routes = self.sweep(
            graph,
            &sources,
            Y,
            &useful,
            |at| (outside(at), None),
            |at| outlook.may_end(index, at),
        );
        let end = |route: &Route| {
            route.path.steps.last().map_or(sources[route.path.source].to, |&step| graph.steps[step].to)
        };
        routes.sort_by_key(|route| std::cmp::Reverse(end(route)));
        let (mut ways, mut ends) = (Vec::new(), Vec::new());
        for route in &routes {
            let Candidate { curves: [across, down], cost, trace, .. } = &route.candidate;
            let loss = if down.high() == 0.0 { down.least() } else { down.loss_at(room) - band.wrap };
            if loss.is_finite() {
                ways.push((before[route.path.source], route.path.steps.clone(), end(route)));
                ends.push((
                    end(route),
                    Candidate {
                        trace: *trace,
                        ..Candidate::new([across.clone(), Curve::point(0.0, 0.0)], cost + loss)
                    },
                ));
            }
        }
        (ways, ends)
    }

    fn lines_from(&mut self, around: &mut Around, from: usize) -> std::rc::Rc<[Vec<Candidate>]> {
        let Some(known) = around.lines.get_mut(from) else { return Default::default() };
        known
            .get_or_insert_with(|| {
                self.growing_lines(&around.lists[from..], X, around.bands.gap, &around.loose).into()
            })
            .clone()
    }

    /// The lines from one position, in tie order. If `split`, each is a left and a right Row.
    fn band_lines(&mut self, around: &mut Around, from: usize, split: bool, outside: &Outside) -> Vec<Step> {
        let (bands, longest) = (around.bands, outside.curves[X].high());
        let mut lines: Vec<(usize, usize, Candidate)> = Vec::new();
        let affordable = |cost: f64| cost.is_finite() && outside.base + cost <= outside.limit;
        let in_width = |line: &Candidate, offset: f64| {
            line.curves[X].clipped(outside.curves[X].low() - offset, longest - offset)
        };
        let whole = self.lines_from(around, from);
        let whole = (1..).zip(&*whole).flat_map(|(length, list)| list.iter().map(move |line| (length, line)));
        if split {
            let nothing = Candidate::nothing(None);
            for (left_length, left) in
                [(0, &nothing)].into_iter().chain(whole.filter(|_| bands.before(X) > 0.0))
            {
                let cost = left.cost + left.curves[X].loss_at(bands.before(X));
                if !affordable(cost) {
                    continue;
                }
                let left =
                    Candidate { curves: [Curve::flat(0.0, FAR), left.curves[Y].clone()], cost, ..*left };
                lines.extend((left_length > 0).then(|| (left_length, 0, left.clone())));
                for (right, list) in (1..).zip(&*self.lines_from(around, from + left_length)) {
                    for line in list {
                        let offset = if line.absent { 0.0 } else { bands.end(X) + bands.gap };
                        let across = in_width(line, offset);
                        if affordable(cost + line.cost + across.least()) {
                            let curves = [across.shifted(offset, 0.0), left.curves[Y].plus(&line.curves[Y])];
                            let (trace, absent) =
                                (self.traces.join(left.trace, line.trace), left.absent && line.absent);
                            lines.push((
                                left_length + right,
                                right,
                                Candidate { trace, absent, ..Candidate::new(curves, cost + line.cost) },
                            ));
                        }
                    }
                }
            }
        } else {
            lines.extend(
                whole
                    .filter(|(_, line)| affordable(line.cost + in_width(line, 0.0).least()))
                    .map(|(length, line)| (length, 0, line.clone())),
            );
        }
        self.meter.spend(5 * lines.len() as u64);
        lines.sort_by_key(|&(length, right, _)| (std::cmp::Reverse(length), right));
        let plain = |length: usize| around.lists[from..from + length].iter().all(|list| list.len() == 1);
        if split && outside.curves[X].firm().is_some() {
            // The same children have the same height however they are split, so only the best split counts.
            let loss = |line: &Candidate| line.cost + line.curves[X].loss_at(longest);
            lines.dedup_by(|later, kept| {
                let same = later.0 == kept.0 && plain(later.0);
                if same && loss(&later.2) < loss(&kept.2) - 1e-6 {
                    std::mem::swap(later, kept);
                }
                same
            });
        }
        let step = |(length, right, line): (usize, usize, Candidate)| {
            let line = Candidate {
                cost: line.cost + if line.absent { 0.0 } else { around.wrap },
                ..line.in_line(Some(Y), bands.gap)
            };
            let mut step = Step::new(from + length, line, Y, outside)?;
            step.right = right;
            Some(step)
        };
        lines.into_iter().filter_map(step).collect()
    }
}

//! The candidates of a FlowAround: three chains, each starting wherever the one before may end.

use super::chain::{Graph, Route, Step};
use super::frontier::{Candidate, Frontier, Outside};
use crate::engine::Engine;
use crate::geometry::{Bands, Curve, FAR, X, Y};
use crate::tree::ItemId;

/// One band with its lines, and the ways in which it may be filled.
struct Band {
    graph: Graph<Step>,
    /// For each way: the way of the band before, this band's steps, and the position reached.
    ways: Vec<(usize, Vec<usize>, usize)>,
}

/// What the bands share.
struct Around {
    bands: Bands,
    wrap: f64,
    lists: Vec<Vec<Candidate>>,
    /// The candidates of the lines from each position, by their length less one, once asked for.
    lines: Vec<Option<Vec<Vec<Candidate>>>>,
    loose: Outside,
}

impl Engine<'_> {
    pub(super) fn around_candidates(
        &mut self,
        item: ItemId,
        children: &[ItemId],
        inside: &Outside,
    ) -> Vec<Candidate> {
        let (bands, count) = (self.bands(item), children.len());
        let lists = self.member_lists(children, X, bands.gap, inside);
        let wrap = self.tree[item].props.inside().wrap;
        let mut around = Around { bands, wrap, lists, lines: vec![None; count], loose: inside.of_line(X) };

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

        let (top, starts) = self.fill_band(&mut around, vec![(0, start)], bands.before(Y), false);
        let (middle, starts) = self.fill_band(&mut around, starts, bands.fixed[Y], true);
        let mut order: Vec<_> = (0..starts.len()).collect();
        order.sort_by_key(|&way| std::cmp::Reverse((top.ways[middle.ways[way].0].2, middle.ways[way].2)));

        // Each line of the last band has a gap above it. With no line the band is blank.
        let source = |way: usize| {
            let (at, candidate) = &starts[way];
            let done = *at == count;
            let down = Curve::flat(bands.end(Y), if done { FAR } else { bands.end(Y) });
            let candidate = Candidate {
                curves: [candidate.curves[X].clone(), down],
                cost: candidate.cost - if done { 0.0 } else { wrap },
                ..*candidate
            };
            Some((way, Step::new(*at, candidate, Y, inside)?))
        };
        let (ways, sources): (Vec<_>, Vec<_>) = order.into_iter().filter_map(source).unzip();
        let mut graph = Graph::default();
        let first = sources.iter().map(|source| source.to).min().unwrap_or(count);
        for from in 0..count {
            if from >= first {
                let steps = self.band_lines(&mut around, from, false, inside);
                graph.steps.extend(steps);
            }
            around.lines[from] = None;
            graph.close_position();
        }

        let mut frontier = Frontier::new(inside.clone());
        for Route { path, candidate } in self.routes(&graph, &sources, Y, inside) {
            let (top_way, middle_steps, _) = &middle.ways[ways[path.source]];
            let ends = |graph: &Graph<Step>, steps: &[usize]| {
                steps.iter().map(|&step| graph.steps[step].to).collect::<Vec<_>>()
            };
            let ends = [
                ends(&top.graph, &top.ways[*top_way].1),
                ends(&middle.graph, middle_steps),
                ends(&graph, &path.steps),
            ];
            let right: Vec<_> = middle_steps.iter().map(|&step| middle.graph.steps[step].right).collect();
            let mut picks = Vec::new();
            Bands::picks(item, count, ends.each_ref().map(Vec::as_slice), &right, &mut picks);
            frontier.extend(self, &picks, 0.0, [candidate]);
        }
        frontier.candidates(self)
    }

    /// Fills a band of `height` from each of `starts`. Returns it, and where each of its ways leaves off:
    /// the fuller first.
    fn fill_band(
        &mut self,
        around: &mut Around,
        starts: Vec<(usize, Candidate)>,
        height: f64,
        split: bool,
    ) -> (Band, Vec<(usize, Candidate)>) {
        let (count, room) = (around.lists.len(), height + around.bands.gap);
        let outside = Outside {
            curves: [around.loose.curves[X].clone(), Curve::flat(0.0, room)],
            base: around.loose.base - around.wrap,
            ..around.loose
        };
        let (indices, sources): (Vec<_>, Vec<_>) = starts
            .into_iter()
            .enumerate()
            .filter_map(|(index, (at, start))| Some((index, Step::new(at, start, Y, &outside)?)))
            .unzip();
        let mut least = vec![f64::INFINITY; count + 1];
        sources.iter().for_each(|source| least[source.to] = 0.0);
        let mut graph = Graph::default();
        for from in 0..count {
            if least[from] < room && height > 0.0 && self.meter.affords(1) {
                for step in self.band_lines(around, from, split, &outside) {
                    let reach = least[from] + step.candidate.curves[Y].low();
                    if reach <= room + 1e-7 {
                        least[step.to] = least[step.to].min(reach);
                        graph.steps.push(step);
                    }
                }
            }
            graph.close_position();
        }

        let mut routes = self.sweep(
            &graph,
            &sources,
            Y,
            &vec![true; graph.steps.len()],
            |_| (outside.clone(), None),
            |_| true,
        );
        let end = |route: &Route| {
            route.path.steps.last().map_or(sources[route.path.source].to, |&step| graph.steps[step].to)
        };
        routes.sort_by_key(|route| std::cmp::Reverse(end(route)));
        let (mut ways, mut ends) = (Vec::new(), Vec::new());
        for route in &routes {
            let Candidate { curves: [across, down], cost, trace, .. } = &route.candidate;
            let loss = if down.high() == 0.0 { down.least() } else { down.loss_at(room) - around.wrap };
            if loss.is_finite() {
                ways.push((indices[route.path.source], route.path.steps.clone(), end(route)));
                ends.push((
                    end(route),
                    Candidate {
                        trace: *trace,
                        ..Candidate::new([across.clone(), Curve::point(0.0, 0.0)], cost + loss)
                    },
                ));
            }
        }
        (Band { graph, ways }, ends)
    }

    fn lines_from(&mut self, around: &mut Around, from: usize) -> Vec<Vec<Candidate>> {
        let Some(known) = around.lines.get_mut(from) else { return Vec::new() };
        known
            .get_or_insert_with(|| {
                self.growing_lines(&around.lists[from..], X, around.bands.gap, &around.loose)
            })
            .clone()
    }

    /// The lines from one position, in tie order. If `split`, each is a left and a right Row.
    fn band_lines(&mut self, around: &mut Around, from: usize, split: bool, outside: &Outside) -> Vec<Step> {
        let bands = around.bands;
        let mut lines: Vec<(usize, usize, Candidate)> = Vec::new();
        let whole = self
            .lines_from(around, from)
            .into_iter()
            .zip(1..)
            .flat_map(|(list, length)| list.into_iter().map(move |line| (length, line)));
        if split {
            for (left_length, left) in [(0, Candidate::nothing(None))].into_iter().chain(whole) {
                let cost = left.cost + left.curves[X].loss_at(bands.before(X));
                if !cost.is_finite() {
                    continue;
                }
                let left =
                    Candidate { curves: [Curve::flat(0.0, FAR), left.curves[Y].clone()], cost, ..left };
                lines.extend((left_length > 0).then(|| (left_length, 0, left.clone())));
                for (right, list) in (1..).zip(self.lines_from(around, from + left_length)) {
                    for line in list {
                        let trace = self.traces.join(left.trace, line.trace);
                        let line = if line.absent { line } else { line.longer(X, bands.end(X) + bands.gap) };
                        lines.push((
                            left_length + right,
                            right,
                            Candidate { trace, ..left.join(&line, None) },
                        ));
                    }
                }
            }
        } else {
            lines.extend(whole.map(|(length, line)| (length, 0, line)));
        }
        self.meter.spend(3 * lines.len() as u64);
        lines.sort_by_key(|&(length, right, _)| (std::cmp::Reverse(length), right));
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

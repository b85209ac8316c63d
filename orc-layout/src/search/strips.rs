//! A FlowAround of a known width, whose children have no choices: sketches settle it, unless many ways tie.

use std::sync::Arc;

use super::breaks::MOST_LINES;
use super::chain::Graph;

use super::Engine;
use super::frontier::{Candidate, Outside};
use super::outlook::{Band, Guess};
use super::shortest::Priced;
use super::sketch::{Fit, Sketch, SketchedLine};
use crate::geometry::{Bands, Block, Span};
use crate::math::{Curve, FAR, X, Y};
use crate::tree::{Cursor, ItemId, Pick};

/// A FlowAround with its fixed child decided.
#[derive(Clone, Copy)]
pub(super) struct Setting<'a> {
    pub item: ItemId,
    pub children: &'a [ItemId],
    pub bands: Bands,
    /// The fixed child's loss and picks.
    pub start: &'a Candidate,
}

/// The Rows left and right of the fixed child. An empty Row is blank.
struct Sides<'a> {
    sketches: &'a [&'a Sketch],
    /// `None` for a left Row with no room.
    left: Option<Fit>,
    right: Fit,
}

impl Sides<'_> {
    /// Every line that may be afforded, each split where its sketch loses least. Gives up past `most`.
    fn all_lines(&self, most: usize) -> Option<Graph<SketchedLine>> {
        let mut rights = Graph::with_positions(self.sketches.len());
        for from in 0..self.sketches.len() {
            self.right.each_line(self.sketches, from, |to, _, along| rights.steps.push((to, along)));
            rights.close_position();
            if rights.steps.len() > most {
                return None;
            }
        }
        rights.close_position();
        let (mut graph, mut seen, mut losses) = (Graph::with_positions(self.sketches.len()), 0, Vec::new());
        for from in 0..self.sketches.len() {
            losses.clear();
            let mut split = |at: usize, left: f64| {
                for &(to, right) in [(at, 0.0)].iter().chain(&rights.steps[rights.from(at)]) {
                    if to - from >= losses.len() {
                        losses.resize(to - from + 1, f64::INFINITY);
                    }
                    losses[to - from] = losses[to - from].min(left + right);
                }
                seen += rights.from(at).len();
            };
            split(from, 0.0);
            self.left.map(|left| left.each_line(self.sketches, from, |to, _, along| split(to, along)));
            let mut run = Sketch::default();
            for (to, &along) in (from + 1..).zip(&losses[1..]) {
                run = run.then(self.sketches[to - 1]);
                if along.is_finite() && along <= self.right.allowance {
                    graph.steps.push(self.right.line(&run, along, to));
                }
            }
            graph.close_position();
            if seen / 8 + graph.steps.len() > most {
                return None;
            }
        }
        Some(graph)
    }
}

impl Engine<'_, '_> {
    /// Tries each way that may win, and lowers the limit to match. Returns those with their picks, and
    /// whether they were few enough to be all.
    pub(super) fn sketched_around(
        &mut self,
        setting: &Setting<'_>,
        sketches: &[&Sketch],
        inside: &mut Outside,
    ) -> (Vec<(Vec<Pick>, Candidate)>, bool) {
        let (Setting { item, bands, start, .. }, count) = (*setting, sketches.len());
        let (spacing, width) = (self.spacing(item, X), inside.curves[X].low());
        let rooms = [
            Curve::point(bands.before(Y) + bands.gap, 0.0),
            Curve::point(bands.fixed[Y] + bands.gap, 0.0),
            inside.curves[Y].clone().shifted(-bands.end(Y), 0.0).clipped(0.0, FAR),
        ];
        let base = inside.base + inside.curves[X].least() + start.cost;
        if rooms[2].is_empty() || width < bands.end(X) - 1e-7 {
            return (Vec::new(), true);
        }
        let allowance = inside.limit - base - rooms[2].least();
        let fit = |length: f64, room: f64| {
            let length = length + bands.gap;
            Fit { shortest: length, longest: length, room, wrap: spacing.wrap, allowance }
        };
        let sides = Sides {
            sketches,
            left: (bands.before(X) > 0.0).then(|| fit(bands.before(X), 0.0)),
            right: fit(width - bands.end(X) - bands.gap, rooms[1].high()),
        };
        let most = (self.meter.until.saturating_sub(self.meter.stats.work) as usize).min(MOST_LINES);
        let whole = fit(width, rooms[0].high().max(rooms[2].high())).all_lines(sketches, most);
        let (Some(whole), Some(split)) = (whole, sides.all_lines(most)) else { return (Vec::new(), false) };
        self.meter.spend((count + whole.steps.len() + split.steps.len()) as u64 / 4);

        let lines = [(bands.before(Y), &whole), (bands.fixed[Y], &split), (1.0, &whole)];
        let mut guesses = self.hint(item).bands;
        if rooms[2].is_endless() {
            guesses[2] = Guess::of_price(rooms[2].going_slope());
        }
        let mut all = [0, 1, 2].map(|index| Band {
            lines: lines[index].1,
            open: lines[index].0 > 0.0,
            room: rooms[index].clone(),
            refund: spacing.wrap,
            blank: rooms[index].least(),
            guess: guesses[index],
        });
        let mut found: Vec<(Vec<Pick>, Candidate)> = Vec::new();
        let limit = inside.limit;
        let mut visit = |engine: &mut Self, lines: &[Vec<SketchedLine>]| {
            let ends = [0, 1, 2].map(|band| lines[band].iter().map(Priced::to).collect::<Vec<_>>());
            let starts = [ends[0].last().copied().unwrap_or(0)].into_iter().chain(ends[1].iter().copied());
            let right: Vec<_> = starts
                .zip(&ends[1])
                .map(|(from, &to)| engine.best_split(setting, &sides, from..to))
                .collect();
            let mut picks = Vec::new();
            Bands::picks(item, count, ends.each_ref().map(Vec::as_slice), &right, &mut picks);
            if found.iter().all(|known| known.0 != picks)
                && let Some(candidate) = engine.filled(setting, &picks, inside)
            {
                inside.limit = inside.limit.min(candidate.bound + engine.tolerance(candidate.bound));
                found.push((picks, candidate));
            }
            inside.limit
        };
        let complete = self.each_filling(&mut all, base, limit, &mut visit);
        self.hint(item).bands = all.map(|band| band.guess);
        found.sort_by(|a, b| a.0.cmp(&b.0));
        (found, complete)
    }

    /// How many of the children in `line` go right of the fixed child. They have the same height however
    /// they are split, so the widths decide.
    fn best_split(
        &mut self,
        setting: &Setting<'_>,
        sides: &Sides<'_>,
        line: std::ops::Range<usize>,
    ) -> usize {
        let (children, sketches, gap) =
            (&setting.children[line.clone()], &sides.sketches[line], setting.bands.gap);
        let rows = |right: usize| {
            [
                (sides.left, 0..children.len() - right),
                (Some(sides.right), children.len() - right..children.len()),
            ]
        };
        let total = |right: usize, loss: &dyn Fn(Fit, std::ops::Range<usize>) -> f64| -> f64 {
            let filled = rows(right).into_iter().filter(|row| !row.1.is_empty());
            filled.map(|(fit, range)| fit.map_or(f64::INFINITY, |fit| loss(fit, range))).sum()
        };
        let sketched = |right| total(right, &|fit, range| fit.along(&Sketch::of(&sketches[range])));
        let mut splits: Vec<_> = (0..=children.len()).map(|right| (sketched(right), right)).collect();
        splits.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        self.meter.spend(children.len().pow(2) as u64 / 16);
        // Sketches count from each child's least loss.
        let true_loss = |fit: Fit, range: std::ops::Range<usize>| {
            let blocks = children[range].iter().filter_map(|&child| self.known_block(child));
            let spans = blocks.filter_map(Block::spans).map(|spans| Arc::clone(spans[X])).collect();
            let row = Span::line(spans, gap, 0.0, Default::default(), Default::default());
            row.loss_at(fit.longest - gap) - row.rest().loss
        };
        let mut best = (f64::INFINITY, splits[0].1);
        for (sketched, right) in splits {
            if sketched == f64::INFINITY || sketched > best.0 + 1e-6 {
                break;
            }
            let loss = total(right, &true_loss);
            if loss < best.0 - 1e-6 || (loss <= best.0 + 1e-6 && right < best.1) {
                best = (loss, right);
            }
        }
        best.1
    }

    /// The candidate of the bands' `picks`, if it is within the limit. Its trace has the children's picks
    /// alone, which are the first of each but for the fixed child.
    pub(super) fn filled(
        &mut self,
        setting: &Setting<'_>,
        picks: &[Pick],
        inside: &Outside,
    ) -> Option<Candidate> {
        let all = [picks, &self.traces.picks(setting.start.trace)].concat();
        let mut cursor = Cursor { picks: all, fills: true, ..Cursor::default() };
        let block =
            self.inside_of_around(setting.item, setting.children, &mut cursor).filter(|_| !cursor.stale)?;
        let spans = block.spans()?;
        let curves = [X, Y].map(|axis| match inside.exact {
            true => spans[axis].meet(&inside.curves[axis], 0.0),
            false => spans[axis].curve().into_owned(),
        });
        let trace = self.traces.prepend(&cursor.picks[picks.len()..], Default::default());
        let candidate = Candidate { trace, ..Candidate::new(curves, block.cost) };
        let bound = inside.total(&candidate);
        (bound.is_finite() && bound <= inside.limit).then_some(Candidate { bound, ..candidate })
    }

    /// For when the budget is spent: the picks of bands that are each as full as the children's mins allow.
    pub(super) fn crammed(&mut self, setting: &Setting<'_>, width: f64) -> Vec<Pick> {
        let Setting { item, children, bands, .. } = *setting;
        let mins: Vec<_> = (children.iter())
            .map(|&child| self.bound(child, false, [None; 2]).springs.map(|spring| spring.min + bands.gap))
            .collect();
        let row = |from: usize, length: f64| {
            let used = mins[from..]
                .iter()
                .scan(-bands.gap, |used, min| Some(*used + min[X]).inspect(|sum| *used = *sum));
            from + used.take_while(|&used| length > 0.0 && used <= length).count()
        };
        let (mut ends, mut right, mut at) = ([const { Vec::new() }; 3], Vec::new(), 0);
        for (band, height) in [bands.before(Y), bands.fixed[Y], f64::INFINITY].into_iter().enumerate() {
            let mut used = -bands.gap;
            while at < children.len() && height > 0.0 {
                let left = row(at, if band == 1 { bands.before(X) } else { width });
                let to = match band {
                    0 => left,
                    1 => row(left, width - bands.end(X) - bands.gap),
                    _ => left.max(at + 1),
                };
                used += mins[at..to].iter().fold(0.0, |most, min| min[Y].max(most));
                if to == at || used > height {
                    break;
                }
                right.extend((band == 1).then_some(to - left));
                ends[band].push(to);
                at = to;
            }
        }
        let mut picks = Vec::new();
        Bands::picks(item, children.len(), ends.each_ref().map(Vec::as_slice), &right, &mut picks);
        picks
    }
}

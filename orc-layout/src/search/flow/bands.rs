//! The three bands of a FlowAround, as graphs of sketched lines.
//!
//! The bands above and beside the fixed child have firm heights, and the last has what the outside leaves. A line of
//! the middle band is two rows of one height.

use std::ops::Range;

use super::children::Flow;
use super::first_fit::best_rate;
use super::lines::{LINES_A_UNIT, Lines, add_line, cheapest};
use super::priced::MOST_LINES;
use super::sketch::{Fit, Sketch, SketchedLine};
use crate::dag::{Band, Edge, Graph, guess_prices, relax};
use crate::geometry::{Bands, Mode};
use crate::math::{Curve, FAR, SLACK, X, Y};
use crate::search::{Candidate, Engine, Outside};

pub(super) const MIDDLE: usize = 1;
pub(super) const LAST: usize = 2;
/// The lines that are stored for a unit of work, and about what each takes until the search is done.
const STORED_A_UNIT: usize = 6;
const WORK_A_LINE: usize = 2;
/// The rounds of prices that one rate gets once the budget is spent.
const SPENT_ROUNDS: usize = 3;

pub(super) struct Around<'a> {
    pub flow: &'a Flow<'a>,
    pub bands: Bands,
    /// The outside of the lines of each band.
    pub outsides: [Outside; 3],
    /// What a whole line must fit in, and the rows left and right of the fixed child.
    pub fits: [Fit; 3],
    /// Of the fixed child.
    pub start: Candidate,
}

/// The only rows that a budget with no room for all of them gets: those that first fit gives at a price of length, and
/// those with up to `leeway` children more or fewer.
#[derive(Clone, Copy)]
struct Few {
    rate: f64,
    leeway: usize,
}

/// The rows that may start at each child, in one length.
struct Rows<'a> {
    flow: &'a Flow<'a>,
    fit: Fit,
    lines: Lines<'a>,
    few: Option<Few>,
    /// Nothing is known of what follows.
    free: Vec<f64>,
    /// Where the rows from a child end and what they lose, once asked for.
    known: Vec<Option<Range<usize>>>,
    losses: Vec<(usize, f64)>,
}

impl<'a> Rows<'a> {
    fn new(flow: &'a Flow<'a>, fit: Fit, few: Option<Few>) -> Self {
        let (lines, count) =
            (Lines::new(flow.children(), Fit { room: FAR, ..fit }, 0.0, true), flow.len() + 1);
        Self { flow, fit, lines, few, free: vec![0.0; count], known: vec![None; count], losses: Vec::new() }
    }

    /// Shows `visit` the end, the sketch and the loss along of each row from `from`, the shortest first.
    fn each(&mut self, from: usize, mut visit: impl FnMut(usize, &Sketch, f64)) {
        let Some(Few { rate, leeway }) = self.few else {
            return self.lines.each(from, &self.free, f64::INFINITY, visit);
        };
        let children = self.flow.children();
        let chosen = (from..children.len()).map(|child| cheapest(children.options_of(child), rate).0);
        let mut used = 0.0;
        let fits = |child: &&Sketch| {
            used += child.shrink.size_at(rate);
            used <= self.fit.longest + SLACK
        };
        let (count, mut row) = (chosen.clone().take_while(fits).count().max(1), Sketch::default());
        for (taken, child) in (1..=count + leeway).zip(chosen) {
            row = row.then(child);
            if taken + leeway >= count {
                visit(from + taken, &row, self.fit.along(&row));
            }
        }
        self.lines.seen += 4 * count;
    }

    /// The end and the loss of each row from `from`, the empty one first.
    fn losses(&mut self, from: usize) -> &[(usize, f64)] {
        let range = self.known[from].clone().unwrap_or_else(|| {
            let (first, mut losses) = (self.losses.len(), std::mem::take(&mut self.losses));
            losses.push((from, 0.0));
            if from < self.flow.len() && self.fit.longest > f64::NEG_INFINITY {
                self.each(from, |to, row, along| losses.push((to, row.base + along)));
            }
            self.losses = losses;
            first..self.losses.len()
        });
        &self.losses[self.known[from].insert(range).clone()]
    }
}

impl<'a> Around<'a> {
    pub fn new(flow: &'a Flow<'a>, bands: Bands, start: Candidate, inside: &Outside) -> Self {
        let (gap, wrap) = (bands.gap, flow.spacing.wrap);
        let across = inside.curves[X].clipped(start.curves[X].low(), FAR);
        let below = inside.curves[Y].clone().shifted(-bands.end(Y), 0.0).clipped(0.0, FAR);
        let rooms =
            [Curve::point(bands.before(Y) + gap[Y], 0.0), Curve::point(bands.fixed[Y] + gap[Y], 0.0), below];
        let outsides =
            rooms.map(|room| Outside { curves: [across.clone(), room], base: inside.base - wrap, ..*inside });
        let whole = Fit {
            allowance: inside.limit - inside.floor() - start.cost,
            ..Fit::new(flow.spacing, &outsides[MIDDLE])
        };
        // A row with no room takes no child, even one that would fit in nothing.
        let length = if bands.before(X) > 0.0 { bands.before(X) + gap[X] } else { f64::NEG_INFINITY };
        let left = Fit { shortest: length, longest: length, ..whole };
        let offset = bands.end(X) + gap[X];
        let right = Fit { shortest: whole.shortest - offset, longest: whole.longest - offset, ..whole };
        Self { flow, bands, outsides, fits: [whole, left, right], start }
    }

    pub fn room(&self, band: usize) -> &Curve {
        &self.outsides[band].curves[Y]
    }

    pub fn whole(&self, band: usize) -> Fit {
        Fit { room: self.room(band).high(), ..self.fits[0] }
    }

    /// The bands with every line, if the budget has room for that, and else with good ones. Ways through them lose a
    /// base besides, and are of no interest above a limit.
    pub fn sketched(&self, engine: &mut Engine, totals: (f64, f64)) -> Option<[Band<SketchedLine>; 3]> {
        let mut guesses = [0.0, 0.0, self.room(LAST).going_slope()];
        let count = self.flow.len() as f64;
        let usual = self.flow.bounds.iter().map(|child| child.shrink.min).sum::<f64>() / count;
        let lines = (2.0 * count * (self.fits[0].longest / usual).min(count / 2.0)) as usize;
        if engine.meter.affords(if lines > MOST_LINES { u64::MAX } else { (lines * WORK_A_LINE) as u64 }) {
            let mut bands = self.graphs(engine, guesses, None);
            if !self.flow.children().roomy {
                guess_prices(&mut bands, &mut engine.meter);
            }
            return Some(bands);
        }
        // Children that mind spare room must just fill each band, and for that they need a choice of lines.
        if engine.mode == Mode::Strict && !self.flow.children().roomy {
            let mut bands = self.graphs(engine, guesses, Some(Few { rate: 0.0, leeway: 1 }));
            guess_prices(&mut bands, &mut engine.meter);
            if relax(&mut bands, totals, |total| Mode::Strict.tolerance(total), &mut engine.meter).is_some() {
                return Some(bands);
            }
        }
        best_rate(self.flow.children(), |rate| {
            let (mut bands, mode, mut least) =
                (self.graphs(engine, guesses, Some(Few { rate, leeway: 0 })), engine.mode, f64::INFINITY);
            for _ in 0..SPENT_ROUNDS {
                let round = relax(&mut bands, totals, |total| mode.tolerance(total), &mut engine.meter)?;
                if round.way.total < least {
                    (least, guesses) = (round.way.total, [0, 1, 2].map(|band| round.way.legs[band].price));
                }
                if !round.more {
                    break;
                }
            }
            least.is_finite().then_some((least, bands))
        })
    }

    /// The lines of each band from every position that it can reach.
    fn graphs(&self, engine: &mut Engine, guesses: [f64; 3], few: Option<Few>) -> [Band<SketchedLine>; 3] {
        let count = self.flow.len();
        let [mut whole, mut left, mut right] = self.fits.map(|fit| Rows::new(self.flow, fit, few));
        let (mut reached, mut splits) = (vec![false; count + 1], Vec::new());
        let tie = engine.tolerance(self.outsides[0].base);
        reached[0] = true;
        let bands = [0, 1, 2].map(|band| {
            let (fit, mut graph, mut seen) = (self.whole(band), Graph::new(count), 0);
            let open = [self.bands.before(Y), self.bands.fixed[Y], 1.0][band] > 0.0;
            // The least room that the band takes up to each position.
            let mut taken: Vec<_> =
                reached.iter().map(|&reached| if reached { 0.0 } else { f64::INFINITY }).collect();
            for from in (0..count).filter(|_| open) {
                let before = taken[from];
                if before.is_infinite() {
                    continue;
                }
                graph.skip_to(from);
                let mut add = |line: SketchedLine| {
                    let (to, room) = (line.to(), before + line.tallest.min);
                    if line.fixed.is_finite() && room <= fit.room + SLACK {
                        (taken[to], reached[to]) = (taken[to].min(room), true);
                        add_line(&mut graph, line);
                    }
                };
                if band == MIDDLE {
                    seen += best_splits(from, [&mut left, &mut right], tie, &mut splits) + 8 * splits.len();
                    // The same children have the same height however they are split.
                    let (mut run, fullest) =
                        (Sketch::default(), splits.iter().rposition(|split| split.0.is_finite()));
                    for (to, &(loss, right)) in (from + 1..).zip(&splits[1..]) {
                        run = run.then(self.flow.bounds[to - 1]);
                        let mut line = fit.line(&run, loss - run.base, to);
                        line.right = right as u32;
                        if few.is_none_or(|few| fullest <= Some(to - from + 4 * few.leeway)) {
                            add(line);
                        }
                    }
                } else {
                    whole.each(from, |to, row, along| add(fit.line(row, along, to)));
                }
                graph.open_edges().reverse();
            }
            graph.skip_to(count);
            engine
                .meter
                .spend(((count + seen / 4) / LINES_A_UNIT + graph.edges.len() / STORED_A_UNIT) as u64);
            let thinnest = graph.edges.iter().map(|line| line.tallest.min).fold(f64::INFINITY, f64::min);
            let blank = if band == LAST { self.room(band).least() } else { 0.0 };
            // Every line pays for wrapping, which is once too often.
            let room = self.room(band).clone().shifted(0.0, -fit.wrap);
            let mut band = Band::new(graph, room, blank, thinnest, guesses[band]);
            if few.is_some() {
                band.be_patient();
                band.complete = f64::NEG_INFINITY;
            }
            band
        });
        [whole, left, right].iter_mut().for_each(|rows| rows.lines.charge(&mut engine.meter));
        bands
    }

    /// How many of the children in a `line` of the middle band may go right, so that it loses no more than `most`
    /// by its cost and its length.
    pub fn splits(&self, line: Range<usize>, most: f64) -> Vec<usize> {
        let children = &self.flow.bounds[line];
        let loss = |children: &[&Sketch], fit: Fit| {
            let row = Sketch::of(children);
            if children.is_empty() { 0.0 } else { row.base + fit.along(&row) }
        };
        let affordable = |right: &usize| {
            let (left, right) = children.split_at(children.len() - right);
            let loss = loss(left, self.fits[1]) + loss(right, self.fits[2]);
            loss.is_finite() && loss <= most
        };
        (0..=children.len()).filter(affordable).collect()
    }
}

/// For each number of children from `from` on, the least loss of a left and a right row that hold them, and the fewest
/// on the right that `tie` with it. Returns how many pairs it looked at.
fn best_splits(
    from: usize,
    [left, right]: [&mut Rows; 2],
    tie: f64,
    splits: &mut Vec<(f64, usize)>,
) -> usize {
    let mut seen = 0;
    splits.clear();
    for &(middle, on_left) in left.losses(from) {
        let rights = right.losses(middle);
        seen += rights.len();
        splits.resize(splits.len().max(rights[rights.len() - 1].0 - from + 1), (f64::INFINITY, 0));
        for &(to, on_right) in rights {
            let (loss, best) = (on_left + on_right, &mut splits[to - from]);
            if loss <= best.0 + tie {
                *best = (loss.min(best.0), to - middle);
            }
        }
    }
    seen
}

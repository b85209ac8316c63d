//! Each way to fill bands with sketched lines that may come in under a limit.
//!
//! Paths are told apart by their number of lines. So one of a band's prices is very nearly the own price of all
//! that are lumped together, and walking back through their bounds meets little but the best ways.

use smallvec::SmallVec;

use super::Engine;
use super::outlook::{Band, Lanes, Outlook, highest, lower, plus};
use super::shortest::Priced;
use super::sketch::SketchedLine;
use crate::tree::NONE;

/// How often the prices are chosen anew at most: before a first search, and after one that gave up.
const MOVES: usize = 5;
const RETRIES: usize = 2;
/// More ways with the same total than this are left to the tie order of the general search.
const TIES: usize = 8;

/// With more children than this in several bands, a few prices are seldom enough.
const MANY: usize = 1500;

impl<'c, 'e> Engine<'c, 'e> {
    /// Shows `visit` each way whose sketched total, with `base`, is within the limit. Returns `false` if there are
    /// too many; the first ways shown are good ones even then. Leaves each band's guess at the best.
    pub(super) fn each_filling(
        &mut self,
        bands: &mut [Band<'_>],
        base: f64,
        limit: f64,
        visit: &mut Visit<'_, 'c, 'e>,
    ) -> bool {
        let (mut limit, several) = (limit - base, bands.len() > 1);
        let mut outcome = Outcome::Crowded;
        if !several || bands[0].lines.end() <= MANY {
            outcome = Enumeration::<8>::run(self, bands, base, &mut limit, visit);
        }
        if several && outcome == Outcome::Crowded {
            outcome = Enumeration::<32>::run(self, bands, base, &mut limit, visit);
        }
        if !several || outcome != Outcome::Crowded {
            return outcome == Outcome::Complete;
        }
        // A band that is empty loses nothing, and no price tells that apart from one that is nearly so.
        let all = bands.to_vec();
        let complete = |empty: usize| {
            let mut some = all.clone();
            for (index, band) in some.iter_mut().enumerate() {
                if empty >> index & 1 == 1 { band.open = false } else { band.blank = f64::INFINITY }
            }
            let before = limit;
            let outcome = Enumeration::<32>::run(self, &mut some, base, &mut limit, visit);
            if limit < before {
                bands.iter_mut().zip(some).for_each(|(band, best)| band.guess = best.guess);
            }
            outcome == Outcome::Complete
        };
        (0..1 << all.len()).map(complete).filter(|complete| !complete).count() == 0
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Outcome {
    Complete,
    /// Too many ways came near the best. More prices may tell them apart.
    Crowded,
    Tied,
}

/// The paths that reach one position with one number of lines in their band.
struct State<const N: usize> {
    losses: Lanes<N>,
    at: u32,
    count: u32,
    /// The next state of the same position, and the first arc into this one.
    sibling: u32,
    arc: u32,
}

#[derive(Clone, Copy)]
struct Arc {
    from: u32,
    line: u32,
    sibling: u32,
}

/// The states of one band.
struct Layer<const N: usize> {
    states: Vec<State<N>>,
    /// By position.
    first: Vec<u32>,
    arcs: Vec<Arc>,
}

impl<const N: usize> Layer<N> {
    fn states_at(&self, at: usize) -> impl Iterator<Item = u32> {
        let known = |state: u32| (state != NONE).then_some(state);
        std::iter::successors(known(self.first[at]), move |&state| known(self.states[state as usize].sibling))
    }

    fn reach(&mut self, at: usize, count: u32, losses: Lanes<N>) -> &mut State<N> {
        let known = self.states_at(at).find(|&state| self.states[state as usize].count == count);
        let state = known.unwrap_or_else(|| {
            let sibling = std::mem::replace(&mut self.first[at], self.states.len() as u32);
            self.states.push(State { losses, at: at as u32, count, sibling, arc: NONE });
            self.first[at]
        });
        let state = &mut self.states[state as usize];
        lower(&mut state.losses, &losses);
        state
    }
}

/// Is shown the lines of each band, and returns the limit from then on.
pub(super) type Visit<'v, 'c, 'e> = dyn FnMut(&mut Engine<'c, 'e>, &[Vec<SketchedLine>]) -> f64 + 'v;

struct Enumeration<'r, 'c, 'e, const N: usize> {
    engine: &'r mut Engine<'c, 'e>,
    bands: &'r [Band<'r>],
    outlooks: Vec<Outlook<N>>,
    layers: Vec<Layer<N>>,
    visit: &'r mut Visit<'r, 'c, 'e>,
    /// Like all losses here, without the base.
    limit: f64,
    base: f64,
    /// Paths above this are put off, and the least of those.
    cut: f64,
    put_off: f64,
    /// The steps that it may still take.
    patience: isize,
    /// It follows just the likeliest path, whatever its total. That gives a limit, and better prices.
    diving: bool,
    /// The lines so far, the last first.
    lines: Vec<Vec<SketchedLine>>,
    best: Option<(f64, Vec<Vec<SketchedLine>>)>,
    /// How many ways have had its total.
    ties: usize,
}

impl<'c, 'e, const N: usize> Enumeration<'_, 'c, 'e, N> {
    /// `limit` is without the `base`, and sinks as ways are found.
    fn run(
        engine: &mut Engine<'c, 'e>,
        bands: &mut [Band<'_>],
        base: f64,
        limit: &mut f64,
        visit: &mut Visit<'_, 'c, 'e>,
    ) -> Outcome {
        bands.iter_mut().for_each(Band::expect_something);
        let mut finish = vec![f64::INFINITY; bands[0].lines.end()];
        finish.push(0.0);
        let (mut moves, mut retries) = (MOVES, RETRIES);
        loop {
            let mut outlooks: Vec<Outlook<N>> = Vec::new();
            for band in bands.iter().rev() {
                outlooks
                    .insert(0, Outlook::new(band, outlooks.first().map_or(&finish, |next| &next.entering)));
                engine.meter.spend((N * (200 + band.lines.steps.len() + band.lines.end())) as u64 / 64);
            }
            let bound = outlooks[0].entering[0];
            if !(bound.is_finite() && bound <= *limit) {
                return Outcome::Complete;
            }
            let (mut at, mut moved, mut count) = (0, false, 1);
            for (index, band) in bands.iter_mut().enumerate() {
                let after = outlooks.get(index + 1).map_or(&finish, |next| &next.entering);
                let (lines, price) = outlooks[index].follow(band, at, after);
                (at, count) = (lines.last().map_or(at, Priced::to), count + lines.len());
                if let Some(price) = price.filter(|_| moves > 0 && !lines.is_empty()) {
                    band.expect_like(&lines, price);
                    moved = true;
                }
            }
            if moved && engine.meter.affords(1) {
                moves -= 1;
                continue;
            }

            let mut enumeration = Enumeration {
                engine,
                bands,
                outlooks,
                layers: Vec::new(),
                visit,
                limit: *limit,
                base,
                cut: bound,
                put_off: bound,
                patience: (N * N * (count + 10)) as isize,
                diving: false,
                lines: vec![Vec::new(); bands.len()],
                best: None,
                ties: 0,
            };
            let complete = enumeration.deepen(bound, (bound.abs() / count as f64).max(1.0), &finish);
            let Enumeration { best, ties, limit: lowered, .. } = enumeration;
            *limit = lowered;
            let best = bands.iter_mut().zip(best.into_iter().flat_map(|best| best.1));
            let moved = best.fold(false, |moved, (band, lines)| band.expect_just(&lines) | moved);
            if complete {
                return Outcome::Complete;
            } else if ties > TIES {
                return Outcome::Tied;
            } else if !moved || retries == 0 || !engine.meter.affords(1) {
                return Outcome::Crowded;
            }
            (moves, retries) = (0, retries - 1);
        }
    }

    /// Searches under a cut that starts `slack` above `bound`, and rises until it meets the limit.
    fn deepen(&mut self, bound: f64, mut slack: f64, finish: &[f64]) -> bool {
        while self.put_off.is_finite() && self.put_off <= self.limit {
            self.cut = self.limit.min((bound + slack).max(self.put_off));
            self.put_off = f64::INFINITY;
            if self.spread(finish).is_none() {
                return false;
            }
            for diving in [true, false].into_iter().skip(usize::from(self.best.is_some())) {
                self.diving = diving;
                self.enter(self.bands.len(), finish.len() - 1, 0.0);
            }
            if self.patience < 0 {
                return false;
            }
            slack *= 2.0;
        }
        true
    }

    /// Whether a path with `bound` is to be looked at now.
    #[inline]
    fn admits(&mut self, bound: f64) -> bool {
        if bound > self.cut && bound < self.put_off {
            self.put_off = bound;
        }
        bound <= self.cut && bound <= self.limit
    }

    /// Whether to go back along the way that is at `rank` among those from one state.
    fn follows(&mut self, rank: usize, bound: f64) -> bool {
        if self.diving { rank == 0 && bound.is_finite() } else { self.admits(bound) }
    }

    /// Finds the states under the cut, band by band. Gives up if there are very many.
    fn spread(&mut self, finish: &[f64]) -> Option<()> {
        self.layers.clear();
        let mut starts = vec![(0, 0.0)];
        for (index, band) in self.bands.iter().enumerate() {
            let mut layer = Layer { states: Vec::new(), first: vec![NONE; finish.len()], arcs: Vec::new() };
            for (at, loss) in std::mem::take(&mut starts) {
                layer.reach(at, 0, [loss; N]);
            }
            let (prices, mut seen) = (self.outlooks[index].prices, finish.len() / 8);
            for (at, &finished) in finish.iter().enumerate() {
                if layer.first[at] == NONE {
                    continue;
                }
                let states: SmallVec<[u32; 8]> = layer.states_at(at).collect();
                let leaving = states.iter().map(|&state| self.leaving(index, &layer.states[state as usize]));
                let leaving = leaving.fold(f64::INFINITY, f64::min);
                if self
                    .admits(leaving + self.outlooks.get(index + 1).map_or(finished, |next| next.entering[at]))
                {
                    starts.push((at, leaving));
                }
                for line in
                    (band.open && at < band.lines.end()).then(|| band.lines.from(at)).into_iter().flatten()
                {
                    let (to, weights) =
                        (band.lines.steps[line].to(), band.lines.steps[line].at_prices(&prices));
                    for &from in &states {
                        let State { ref losses, count, .. } = layer.states[from as usize];
                        let losses = plus(losses, &weights);
                        if self.admits(highest(&plus(&losses, &self.outlooks[index].within[to]))) {
                            let arc = layer.arcs.len() as u32;
                            let sibling = std::mem::replace(&mut layer.reach(to, count + 1, losses).arc, arc);
                            layer.arcs.push(Arc { from, line: line as u32, sibling });
                        }
                    }
                    seen += 1 + states.len();
                }
                if layer.arcs.len() > band.lines.steps.len() + 4096 {
                    return None;
                }
            }
            self.engine.meter.spend(seen as u64 / 8);
            self.layers.push(layer);
        }
        Some(())
    }

    /// The least loss of the paths that end their band at `state`.
    fn leaving(&self, band: usize, state: &State<N>) -> f64 {
        match state.count {
            0 => state.losses[0] + self.bands[band].blank,
            _ => highest(&plus(&state.losses, &self.outlooks[band].closing)),
        }
    }

    /// Goes back from the start of the band at `next`, which is at `at`. The later bands lose `later`.
    fn enter(&mut self, next: usize, at: usize, later: f64) {
        let Some(band) = next.checked_sub(1) else { return self.arrive(later) };
        let layer = &self.layers[band];
        let bound = |state: u32| (self.leaving(band, &layer.states[state as usize]) + later, state);
        let mut states: SmallVec<[_; 8]> = layer.states_at(at).map(bound).collect();
        states.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for (rank, (bound, state)) in states.into_iter().enumerate() {
            if self.follows(rank, bound) {
                self.go_back(band, state, self.outlooks[band].closing.map(|closing| closing + later), later);
            }
        }
    }

    /// `onward` is the loss of all that follows `state`, and `later` that of the later bands alone.
    fn go_back(&mut self, index: usize, state: u32, onward: Lanes<N>, later: f64) {
        let (band, layer, prices) = (&self.bands[index], &self.layers[index], self.outlooks[index].prices);
        let state = &layer.states[state as usize];
        self.patience -= 1;
        if self.patience < 0 {
            return;
        }
        if state.count == 0 {
            let (lines, at, before) = (&self.lines[index], state.at as usize, state.losses[0]);
            self.patience -= lines.len() as isize / 2;
            self.engine.meter.spend(1 + lines.len() as u64);
            let own = band.loss_with(lines);
            if self.follows(0, before + own + later) {
                self.enter(index, at, own + later);
            }
            return;
        }
        let known = |arc: u32| layer.arcs.get(arc as usize).copied();
        let weigh = |arc: Arc| {
            let onward = plus(&onward, &band.lines.steps[arc.line as usize].at_prices(&prices));
            (highest(&plus(&onward, &layer.states[arc.from as usize].losses)), arc, onward)
        };
        let mut arcs: SmallVec<[_; 2]> =
            std::iter::successors(known(state.arc), |arc| known(arc.sibling)).map(weigh).collect();
        arcs.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
        for (rank, (bound, arc, onward)) in arcs.into_iter().enumerate() {
            if self.follows(rank, bound) {
                self.lines[index].push(band.lines.steps[arc.line as usize]);
                crate::deeper(|| self.go_back(index, arc.from, onward, later));
                self.lines[index].pop();
            }
        }
    }

    fn arrive(&mut self, total: f64) {
        let lines: Vec<Vec<_>> =
            self.lines.iter().map(|lines| lines.iter().rev().copied().collect()).collect();
        self.patience -= 20 + 2 * lines.iter().map(Vec::len).sum::<usize>() as isize;
        self.limit = self.limit.min((self.visit)(self.engine, &lines) - self.base);
        let best = self.best.as_ref().map_or(f64::INFINITY, |best| best.0);
        if total < best - self.engine.tolerance(total) {
            (self.best, self.ties) = (Some((total, lines)), 0);
        } else if total <= best + self.engine.tolerance(total) {
            self.ties += 1;
            self.patience = if self.ties > TIES { -1 } else { self.patience };
        }
    }
}

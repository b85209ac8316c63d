//! Each way to fill bands with sketched lines that may come in under a limit.
//!
//! One price cannot tell that the number of lines is whole, and in a band of a firm height that leaves its
//! bound far too low. So each band has several prices, each right for one number of lines, and paths are told
//! apart by that number. The bound of a path is then that at its own price, or very nearly.

use smallvec::SmallVec;

use super::chain::Graph;
use super::shortest::{Priced, excess, own_price};
use super::sketch::SketchedLine;
use crate::engine::Engine;
use crate::geometry::Curve;
use crate::tree::NONE;

const LANES: usize = 7;
const MIDDLE: usize = LANES / 2;
/// How often the prices are chosen anew, at most.
const ROUNDS: usize = 12;

/// A loss at each of a band's prices.
type Lanes = [f64; LANES];

fn plus(a: &Lanes, b: &Lanes) -> Lanes {
    std::array::from_fn(|lane| a[lane] + b[lane])
}

fn lower(a: &mut Lanes, b: &Lanes) {
    a.iter_mut().zip(b).for_each(|(a, &b)| *a = if b < *a { b } else { *a });
}

fn highest(lanes: &Lanes) -> f64 {
    lanes.iter().fold(lanes[0], |most, &loss| if loss > most { loss } else { most })
}

/// Lines that add up in one room. Each band goes on where the one before ends.
pub(super) struct Band<'a> {
    pub lines: &'a Graph<SketchedLine>,
    /// What each thickness of all its lines costs the rest.
    pub room: Curve,
    /// What its lines pay too much between them.
    pub refund: f64,
    /// The loss if it has no line.
    pub blank: f64,
    /// A guess, which a run leaves at the price of the best way.
    pub price: f64,
}

impl Band<'_> {
    fn closing(&self, price: f64) -> f64 {
        let knot = self.room.at_slope(price).0;
        knot.loss - price * knot.size - self.refund
    }

    fn own_price(&self, lines: &[SketchedLine], guess: f64) -> Option<f64> {
        own_price(lines, &self.room, guess, excess(lines, &self.room, guess))
    }

    /// How many lines like `sample` it has room for at `price`.
    fn count_at(&self, sample: &[SketchedLine], price: f64) -> f64 {
        let thickness = SketchedLine::typical(sample, 1.0).at_price(price).1;
        (self.room.at_slope(price).0.size / thickness.max(1e-3))
            .round()
            .clamp(1.0, self.lines.end().max(1) as f64)
    }

    /// Some lines that fit their length well.
    fn sample(&self) -> Vec<SketchedLine> {
        let best = |at: usize| {
            let lines = self.lines.steps[self.lines.from(at)].iter().filter(|line| line.fixed().is_finite());
            lines.min_by(|a, b| a.fixed().total_cmp(&b.fixed())).copied()
        };
        let mut at = 0;
        let next = || {
            let line = (at..self.lines.end()).find_map(best)?;
            at = line.to();
            Some(line)
        };
        std::iter::from_fn(next).take(64).collect()
    }
}

/// The prices of one band, and the least losses at them from each position on.
struct Outlook {
    prices: Lanes,
    closing: Lanes,
    /// From a position that some line has reached, and from one where the band starts.
    within: Vec<Lanes>,
    entering: Vec<f64>,
}

impl Outlook {
    /// With the prices for `count` lines like `sample`, and for some more and fewer.
    fn new(band: &Band<'_>, (sample, count): &(Vec<SketchedLine>, f64), after: &[f64]) -> Self {
        let far = count.sqrt().max(4.0);
        let prices = [-far, -2.0, -1.0, 0.0, 1.0, 2.0, far].map(|more| {
            let lines =
                (!sample.is_empty()).then(|| [SketchedLine::typical(sample, (count + more).max(0.5))]);
            lines.map_or(0.0, |lines| band.own_price(&lines, band.price).unwrap_or(1e5f64.copysign(more)))
        });
        let closing = prices.map(|price| band.closing(price));
        let mut within: Vec<Lanes> =
            after.iter().map(|after| closing.map(|closing| closing + after)).collect();
        let mut entering: Vec<_> = after.iter().map(|after| after + band.blank).collect();
        for at in (0..band.lines.end()).rev() {
            let mut least = [f64::INFINITY; LANES];
            for line in &band.lines.steps[band.lines.from(at)] {
                if within[line.to()][0].is_finite() {
                    lower(&mut least, &plus(&line.at_prices(&prices), &within[line.to()]));
                }
            }
            lower(&mut within[at], &least);
            entering[at] = entering[at].min(highest(&least));
        }
        Self { prices, closing, within, entering }
    }

    /// Follows the shortest path from `at` at the price with the best bound. Returns its lines, and a better
    /// price if the best lies outside the dense ones.
    fn follow(&self, band: &Band<'_>, mut at: usize, after: &[f64]) -> (Vec<SketchedLine>, Option<f64>) {
        if at == band.lines.end() || after[at] + band.blank <= self.entering[at] {
            return (Vec::new(), None);
        }
        let onward = |line: &SketchedLine| plus(&line.at_prices(&self.prices), &self.within[line.to()]);
        let mut bounds = [f64::INFINITY; LANES];
        band.lines.steps[band.lines.from(at)].iter().for_each(|line| lower(&mut bounds, &onward(line)));
        let from_middle = [0, 1, -1, 2, -2, 3, -3].map(|offset| MIDDLE.strict_add_signed(offset));
        let lane = from_middle
            .into_iter()
            .fold(MIDDLE, |best, lane| if bounds[lane] > bounds[best] { lane } else { best });

        let mut lines = Vec::new();
        while at < band.lines.end()
            && (lines.is_empty() || self.within[at][lane] < self.closing[lane] + after[at])
        {
            let loss =
                |line: &SketchedLine| line.at_price(self.prices[lane]).0 + self.within[line.to()][lane];
            let from = band.lines.steps[band.lines.from(at)].iter().map(|line| (loss(line), line));
            let Some((_, line)) = from.min_by(|a, b| a.0.total_cmp(&b.0)) else { break };
            at = line.to();
            lines.push(*line);
        }
        let three = if lane < MIDDLE { [0, 1, MIDDLE] } else { [LANES - 1, LANES - 2, MIDDLE] };
        (
            lines,
            (lane.abs_diff(MIDDLE) > 1).then(|| peak(three.map(|lane| (self.prices[lane], bounds[lane])))),
        )
    }
}

/// Where the parabola through three points peaks, but not far beyond the first.
fn peak([outer, inner, middle]: [(f64, f64); 3]) -> f64 {
    let slope = |a: (f64, f64), b: (f64, f64)| (a.1 - b.1) / (a.0 - b.0);
    let bend = (slope(outer, inner) - slope(inner, middle)) / (outer.0 - middle.0);
    let share = (f64::midpoint(inner.0, middle.0) - 0.5 * slope(inner, middle) / bend - middle.0)
        / (outer.0 - middle.0);
    middle.0 + (outer.0 - middle.0) * if share > 0.0 { share.min(8.0) } else { 1.0 }
}

/// The paths that reach one position with one number of lines in their band.
struct State {
    losses: Lanes,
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
struct Layer {
    states: Vec<State>,
    /// By position.
    first: Vec<u32>,
    arcs: Vec<Arc>,
}

impl Layer {
    fn states_at(&self, at: usize) -> impl Iterator<Item = u32> {
        let known = |state: u32| (state != NONE).then_some(state);
        std::iter::successors(known(self.first[at]), move |&state| known(self.states[state as usize].sibling))
    }

    fn reach(&mut self, at: usize, count: u32, losses: Lanes) -> &mut State {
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
pub(super) type Visit<'v, 'e> = dyn FnMut(&mut Engine<'e>, &[Vec<SketchedLine>]) -> f64 + 'v;

pub(super) struct Enumeration<'r, 'e> {
    engine: &'r mut Engine<'e>,
    bands: &'r [Band<'r>],
    outlooks: Vec<Outlook>,
    layers: Vec<Layer>,
    visit: &'r mut Visit<'r, 'e>,
    /// Like all losses here, without the base.
    limit: f64,
    base: f64,
    /// Paths above this are put off, and the least of those.
    cut: f64,
    put_off: f64,
    /// The steps that it may still take.
    patience: isize,
    /// The lines so far, the last first.
    lines: Vec<Vec<SketchedLine>>,
    best: Option<(f64, Vec<Vec<SketchedLine>>)>,
}

impl<'r, 'e> Enumeration<'r, 'e> {
    /// Shows `visit` each way whose sketched total, with `base`, is within the limit. Returns `false` if it
    /// gave up, since there were too many. The first ways shown are good ones even so.
    pub fn run(
        engine: &mut Engine<'e>,
        bands: &mut [Band<'_>],
        base: f64,
        limit: f64,
        visit: &mut Visit<'_, 'e>,
    ) -> bool {
        let centre = |band: &Band<'_>| {
            let sample = band.sample();
            let count = if sample.is_empty() { 1.0 } else { band.count_at(&sample, band.price) };
            (sample, count)
        };
        let (mut centres, mut limit): (Vec<_>, _) = (bands.iter().map(centre).collect(), limit - base);
        let (mut tries, mut finish) = (0, vec![f64::INFINITY; bands[0].lines.end()]);
        finish.push(0.0);
        for round in 1..=ROUNDS {
            let mut outlooks: Vec<Outlook> = Vec::new();
            for (band, centre) in bands.iter().zip(&centres).rev() {
                outlooks.insert(
                    0,
                    Outlook::new(band, centre, outlooks.first().map_or(&finish, |next| &next.entering)),
                );
                engine.meter.spend(20 + (band.lines.steps.len() + band.lines.end()) as u64 / 6);
            }
            let bound = outlooks[0].entering[0];
            if !(bound.is_finite() && bound <= limit) {
                return true;
            }
            let (mut at, mut moved, mut count) = (0, false, 1);
            for (index, (band, centre)) in bands.iter().zip(&mut centres).enumerate() {
                let after = outlooks.get(index + 1).map_or(&finish, |next| &next.entering);
                let (lines, price) = outlooks[index].follow(band, at, after);
                (at, count) = (lines.last().map_or(at, Priced::to), count + lines.len());
                let better = price.filter(|_| !lines.is_empty()).map(|price| band.count_at(&lines, price));
                if let Some(better) = better.filter(|better| (better - centre.1).abs() > 2.0 && tries == 0) {
                    (*centre, moved) = ((lines, better), true);
                }
            }
            if moved && round < ROUNDS - 2 && engine.meter.affords(1) {
                continue;
            }

            let mut enumeration = Enumeration {
                engine,
                bands,
                outlooks,
                layers: Vec::new(),
                visit,
                limit,
                base,
                cut: bound,
                put_off: bound,
                patience: 40 * count as isize + 400,
                lines: vec![Vec::new(); bands.len()],
                best: None,
            };
            let complete = enumeration.deepen(bound, (bound.abs() / count as f64).max(1.0), &finish);
            let best = enumeration.best.take();
            (limit, tries) = (enumeration.limit, tries + 1);
            let mut moved = false;
            for ((band, centre), lines) in
                bands.iter_mut().zip(&mut centres).zip(best.into_iter().flat_map(|best| best.1))
            {
                let own = (!lines.is_empty()).then(|| band.own_price(&lines, band.price)).flatten();
                if let Some(own) = own {
                    let count = lines.len() as f64;
                    (moved, band.price, *centre) = (moved || own != band.price, own, (lines, count));
                }
            }
            if complete || !moved || tries == 3 || !engine.meter.affords(1) {
                return complete;
            }
        }
        false
    }

    /// Searches under a cut that starts `slack` above `bound`, and rises until it meets the limit.
    fn deepen(&mut self, bound: f64, mut slack: f64, finish: &[f64]) -> bool {
        while self.put_off.is_finite() && self.put_off <= self.limit {
            self.cut = self.limit.min((bound + slack).max(self.put_off));
            self.put_off = f64::INFINITY;
            if self.spread(finish).is_none() {
                return false;
            }
            self.enter(self.bands.len(), finish.len() - 1, 0.0);
            if self.patience < 0 {
                return false;
            }
            slack *= 3.0;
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

    /// Finds the states under the cut, band by band. Gives up if there are very many.
    fn spread(&mut self, finish: &[f64]) -> Option<()> {
        self.layers.clear();
        let mut starts = vec![(0, 0.0)];
        for (index, band) in self.bands.iter().enumerate() {
            let mut layer = Layer { states: Vec::new(), first: vec![NONE; finish.len()], arcs: Vec::new() };
            for (at, loss) in std::mem::take(&mut starts) {
                layer.reach(at, 0, [loss; LANES]);
            }
            let (prices, mut seen) = (self.outlooks[index].prices, finish.len() / 8);
            for at in 0..finish.len() {
                if layer.first[at] == NONE {
                    continue;
                }
                let states: SmallVec<[u32; 8]> = layer.states_at(at).collect();
                let leaving = states.iter().map(|&state| self.leaving(index, &layer.states[state as usize]));
                let leaving = leaving.fold(f64::INFINITY, f64::min);
                if self.admits(
                    leaving + self.outlooks.get(index + 1).map_or(finish[at], |next| next.entering[at]),
                ) {
                    starts.push((at, leaving));
                }
                for line in (at < band.lines.end()).then(|| band.lines.from(at)).into_iter().flatten() {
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
                if layer.arcs.len() > 4 * band.lines.steps.len() + 4096 {
                    return None;
                }
            }
            self.engine.meter.spend(seen as u64 / 8);
            self.layers.push(layer);
        }
        Some(())
    }

    /// The least loss of the paths that end their band at `state`.
    fn leaving(&self, band: usize, state: &State) -> f64 {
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
        for (bound, state) in states {
            if self.admits(bound) {
                self.go_back(band, state, self.outlooks[band].closing.map(|closing| closing + later), later);
            }
        }
    }

    /// `onward` is the loss of all that follows `state`, and `later` that of the later bands alone.
    fn go_back(&mut self, index: usize, state: u32, onward: Lanes, later: f64) {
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
            let total =
                |price| band.closing(price) + lines.iter().map(|line| line.at_price(price).0).sum::<f64>();
            let own = match lines.is_empty() {
                true => band.blank,
                false => band.own_price(lines, prices[MIDDLE]).map_or(f64::INFINITY, total),
            };
            if self.admits(before + own + later) {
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
        for (bound, arc, onward) in arcs {
            if self.admits(bound) {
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
        if self.best.as_ref().is_none_or(|best| total < best.0) {
            self.best = Some((total, lines));
        }
    }
}

//! Takes a guess to the exact answer: the method of multipliers, with Newton steps inside.
//!
//! Each round smooths every term by a penalty `rho` around its multiplier, and finds the least of that
//! smooth sum, the augmented Lagrangian. The slopes there are the next multipliers, and how far they moved tells
//! how far the terms still miss. The sum is piecewise quadratic, so a step is exact once every term is on its
//! right piece. From a good guess one or two steps are enough, and from a right one none.
//!
//! Each round's least is also a lower bound, so a program that is above its limit is given up early.

use super::cholesky::Cholesky;
use super::program::{HARD, Loss, Program, WINDOW};
use super::tolerance::*;
use crate::budget::Meter;
use crate::geometry::Mode;
use crate::math::MEETS;

/// Values for the variables, and a multiplier for each term.
#[derive(Clone, Debug, Default)]
pub(super) struct Point {
    pub x: Vec<f64>,
    pub y: Vec<f64>,
    /// It is the answer to a nearby program, so the multipliers tell which terms press.
    pub exact: bool,
    /// The hard terms clash, by no more than [`HOLDS`].
    pub is_strained: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Outcome {
    Solved(f64),
    /// Nothing meets the hard terms, or the loss is above the limit.
    Out,
    Failed,
}

/// A term smoothed at one value.
#[derive(Clone, Copy, Default)]
struct Smooth {
    slope: f64,
    curvature: f64,
    /// The true loss at the nearby value where the term has that slope.
    loss: f64,
}

/// If `sticks`, a term with a multiplier stays on the piece that has that slope, wherever `value` is.
#[inline]
fn smooth(loss: &Loss, value: f64, multiplier: f64, rho: f64, sticks: bool) -> Smooth {
    let shifted = value + multiplier / rho;
    let sticks = sticks && multiplier != 0.0;
    match loss {
        &Loss::Outside { range: (low, high), weight } => {
            let pressed = if multiplier < 0.0 { low } else { high };
            let edge = match shifted {
                _ if weight == 0.0 => return Smooth::default(),
                _ if sticks && (pressed - value).abs() < NEAR => pressed,
                _ if shifted <= low => low,
                _ if shifted >= high => high,
                _ => return Smooth::default(),
            };
            let curvature = if weight == HARD { rho } else { 2.0 * weight * rho / (2.0 * weight + rho) };
            let slope = curvature * (value - edge + multiplier / rho);
            Smooth { slope, curvature, loss: slope * slope / (4.0 * weight) }
        }
        Loss::Curve(curve) => {
            let knots = curve.knots();
            let next = knots.partition_point(|knot| {
                if sticks { knot.slope < multiplier } else { knot.size + knot.slope / rho < shifted }
            });
            let (a, b) = (&knots[next.saturating_sub(1)], &knots[next.min(knots.len() - 1)]);
            let near = if shifted - a.size <= b.size - shifted { a } else { b };
            let pull = rho * (value - near.size) + multiplier - near.slope;
            if a.size == b.size {
                return Smooth { slope: near.slope + pull, curvature: rho, loss: near.loss };
            }
            let bend = (b.slope - a.slope) / (b.size - a.size);
            let step = pull / (rho + bend);
            Smooth {
                slope: near.slope + bend * step,
                curvature: rho * bend / (rho + bend),
                loss: near.loss + (near.slope + 0.5 * bend * step) * step,
            }
        }
    }
}

/// The least curvature of any term; and that of the stiffest where it is softest, and anywhere.
fn stiffness(program: &Program) -> (f64, f64, f64) {
    // A slight price counts too, or a window that it is still drawing in would seem to be at rest.
    let mut weakest =
        program.prices.iter().filter(|&&price| price > 0.0).fold(1.0, |least, price| price.min(least));
    let (mut usual, mut most) =
        (program.prices.iter().fold(0.0, |most: f64, price| most.max(price / PRICE_REACH)), 0.0f64);
    for term in &program.terms {
        match &term.loss {
            &Loss::Outside { weight, range }
                if weight < HARD && (range.0.is_finite() || range.1.is_finite()) =>
            {
                (weakest, usual) = (weakest.min(2.0 * weight), usual.max(2.0 * weight));
            }
            Loss::Outside { .. } => {}
            Loss::Curve(curve) => {
                let pieces = curve
                    .knots()
                    .windows(2)
                    .filter(|pair| pair[1].size - pair[0].size > SLIVER && pair[1].slope > pair[0].slope);
                let bends =
                    pieces.map(|pair| (pair[1].slope - pair[0].slope) / (pair[1].size - pair[0].size));
                let (least, greatest) = bends.fold((f64::INFINITY, 0.0f64), |(least, greatest), bend| {
                    (least.min(bend), greatest.max(bend))
                });
                (weakest, usual, most) =
                    (weakest.min(least), usual.max(least.min(greatest)), most.max(greatest));
            }
        }
    }
    let usual = if usual > 0.0 { usual } else { 1.0 };
    (weakest, usual, most.max(usual))
}

/// Down a slope with no curvature, the pull towards the last point lets each round move only a few pixels. So the pull
/// is then set ever further ahead.
#[derive(Default)]
struct Slide {
    is_on: bool,
    /// How far the last round ended from its pull, and its total.
    drift: f64,
    total: f64,
}

impl Slide {
    /// It starts when a round that has `met` the terms moves as far as the last, and lasts while the total falls.
    fn goes_on(&self, met: bool, drift: f64, total: f64) -> bool {
        if self.is_on { total < self.total } else { met && (drift - self.drift).abs() < SAME_DRIFT * drift }
    }
}

/// Solves one program again and again, with no allocation after the first time.
#[derive(Debug, Default)]
pub(super) struct Newton {
    cholesky: Cholesky,
    /// By how many pixels a term may miss its value.
    precision: f64,
    /// How often a round goes on though its step gains next to nothing.
    retries: usize,
    /// By term.
    values: Vec<f64>,
    slopes: Vec<f64>,
    curvatures: Vec<f64>,
    moves: Vec<f64>,
    /// The floor that the factorisation was made with, beside `curvatures`.
    factorised: f64,
    /// By variable.
    centre: Vec<f64>,
    before: Vec<f64>,
    gradient: Vec<f64>,
    step: Vec<f64>,
}

const ROUNDS: usize = 60;
/// So many stalled rounds on end mean that no more will help.
const STALLS: usize = 4;
/// The steps of a round that are taken whole, with no line search.
const WHOLE_STEPS: usize = 10;
/// A round is given up after so many steps on end in which no term changes its piece, since one should do.
const IDLE_STEPS: usize = 50;
const RETRIES_FOR_EDGES: usize = 6;
/// Sizes are no luxury, so they may overdraw the budget; but by no more than this.
const OVERDRAFT: u64 = 20_000_000;

fn largest(values: &[f64]) -> f64 {
    values.iter().fold(0.0, |most, value| if value.abs() > most { value.abs() } else { most })
}

impl Newton {
    /// Makes it suit the pattern of `program`, or returns false if that is too dense.
    pub fn prepare(&mut self, program: &Program, meter: &mut Meter) -> bool {
        if !self.cholesky.prepare(program) {
            return false;
        }
        meter.spend(program.variables as u64 + self.cholesky.cost() / 8);
        for by_term in [&mut self.values, &mut self.slopes, &mut self.curvatures, &mut self.moves] {
            by_term.resize(program.terms.len(), 0.0);
        }
        for by_variable in [&mut self.centre, &mut self.before, &mut self.gradient, &mut self.step] {
            by_variable.resize(program.variables, 0.0);
        }
        (self.precision, self.retries, self.factorised) = (LOSS_PRECISION, 0, f64::NAN);
        true
    }

    pub fn new(program: &Program, meter: &mut Meter) -> Option<Self> {
        let mut newton = Self::default();
        newton.prepare(program, meter).then_some(newton)
    }

    /// For when the edges count and the loss does not. They need fewer digits, but the slightest pull may move
    /// them far.
    pub fn aim_for_edges(&mut self) {
        (self.precision, self.retries) = (EDGE_PRECISION, RETRIES_FOR_EDGES);
    }

    pub fn solve(&mut self, program: &Program, point: &mut Point, limit: f64, meter: &mut Meter) -> Outcome {
        point.y.resize(program.terms.len(), 0.0);
        let (weakest, usual, most) = stiffness(program);
        let (mut rho, mut last, mut stalls) = (FIRST_PENALTY * usual, f64::INFINITY, 0);
        // OSQP's guess at a program with no answer may be so far out that every miss would be lost in its rounding.
        if largest(&point.y) > NEAR * rho {
            point.y.fill(0.0);
        }
        let window: f64 = (0..WINDOW)
            .filter(|&axis| program.prices[axis] != 0.0)
            .map(|axis| program.prices[axis] * program.terms[axis].domain().0)
            .sum();
        let mut slide = Slide::default();
        for round in 0..ROUNDS {
            // A slight pull towards the last point gives flat directions a least value.
            let floor = PULL * rho;
            for ((centre, before), &x) in self.centre.iter_mut().zip(&mut self.before).zip(&point.x) {
                *centre = if slide.is_on { x + STRIDE * (x - *before) } else { x };
                *before = x;
            }
            let Some(loss) = self.minimise(program, point, (rho, floor), meter) else {
                return Outcome::Failed;
            };
            let (mut miss, mut growth, mut penalty) = (0.0f64, 0.0, 0.0);
            // Terms that hold each other in place may have huge multipliers, which would make a loss of rounding.
            let rounding = LEAST_MOVE * largest(&point.x);
            for (multiplier, &slope) in point.y.iter_mut().zip(&self.slopes) {
                let distance = (slope - std::mem::replace(multiplier, slope)) / rho;
                (miss, growth, penalty) = (
                    miss.max(distance.abs()),
                    growth + if distance.abs() > rounding { slope * distance } else { 0.0 },
                    penalty + 0.5 * rho * distance * distance,
                );
            }
            let prices: f64 = (0..WINDOW).map(|axis| program.prices[axis] * point.x[axis]).sum();
            let total = loss - window + growth + prices;
            point.exact = true;
            let drift = point
                .x
                .iter()
                .zip(&self.centre)
                .fold(0.0f64, |most, (x, centre)| most.max((x - centre).abs()));
            let at_rest = floor * drift <= AT_REST * weakest + PULL * largest(&point.y);
            let (stalled, slight) = (miss > STALLED * last, MEETS * Mode::Strict.tolerance(total));
            // Terms that press from both sides of a sliver of room keep the total too low until they let go.
            let may_be_low = growth < -slight;
            let is_letting_go = may_be_low && rho < LAST_PENALTY * most;
            let is_precise = miss <= self.precision + POSITION_ROUNDING * largest(&point.x);
            let met = is_precise || (stalled && miss <= HOLDS && !is_letting_go);
            if !total.is_finite() {
                return Outcome::Failed;
            }
            // Rounding blurs what such multipliers make of the other misses too, so those must shrink further.
            let blur = rounding * point.y.iter().map(|multiplier| multiplier.abs()).sum::<f64>();
            let is_sharp = stalled || (!may_be_low && blur.min(growth.abs()) <= slight);
            if met && ((at_rest && is_sharp) || round + 1 == ROUNDS) {
                point.is_strained = !is_precise && growth > 0.0;
                // If they still press, the point lies inside the sliver, and its own loss is the closer.
                let total = if is_precise && !may_be_low { total } else { total - growth.min(0.0) };
                return if total <= limit { Outcome::Solved(total.max(0.0)) } else { Outcome::Out };
            }
            // Where nothing fits, the multipliers grow without end. On both sides of a thin sliver they shrink.
            stalls = if stalled && growth > 0.0 && !met { stalls + 1 } else { 0 };
            let reach = PULL_REACH.max(largest(&point.x));
            let doubt = BOUND_DOUBT * total.abs() + floor * drift * reach * program.variables as f64;
            if total - penalty - doubt - blur > limit || (stalls >= STALLS && rho >= DECISIVE_PENALTY * most)
            {
                return Outcome::Out;
            }
            if !met && miss > SLOW * last && rho < LAST_PENALTY * most {
                rho *= PENALTY_GROWTH;
            }
            slide = Slide { is_on: !at_rest && slide.goes_on(met, drift, total), drift, total };
            last = miss;
        }
        Outcome::Failed
    }

    /// Moves to the least of the smooth sum, and returns the true loss near there.
    fn minimise(
        &mut self,
        program: &Program,
        point: &mut Point,
        (rho, floor): (f64, f64),
        meter: &mut Meter,
    ) -> Option<f64> {
        let (mut last, mut retries, mut idle) = (f64::INFINITY, self.retries, 0);
        for iteration in 0..100 + 4 * program.terms.len() {
            // A term that is pressed only lightly would let go at the least shift, and all that leans on it fly off.
            let sticks = point.exact && iteration == 0;
            let (mut loss, mut changed) = (0.0, self.factorised != floor);
            for (variable, gradient) in self.gradient.iter_mut().enumerate() {
                *gradient = floor * (point.x[variable] - self.centre[variable])
                    + program.prices.get(variable).unwrap_or(&0.0);
            }
            for (index, term) in program.terms.iter().enumerate() {
                self.values[index] = term.offset + program.dot(term, &point.x);
                let smooth = smooth(&term.loss, self.values[index], point.y[index], rho, sticks);
                changed |=
                    std::mem::replace(&mut self.curvatures[index], smooth.curvature) != smooth.curvature;
                self.slopes[index] = smooth.slope;
                loss += smooth.loss;
                if smooth.slope != 0.0 {
                    program
                        .entries(term)
                        .iter()
                        .for_each(|&(variable, factor)| self.gradient[variable] += factor * smooth.slope);
                }
            }
            meter.spend(1 + program.terms.len() as u64 / 3);
            if changed {
                self.cholesky.factorise(program, &self.curvatures, floor);
                self.factorised = floor;
                if !meter.spend(self.cholesky.cost() / 64)
                    && meter.stats.work > meter.until.saturating_add(OVERDRAFT)
                {
                    return None;
                }
            }
            self.step.iter_mut().zip(&self.gradient).for_each(|(step, gradient)| *step = -gradient);
            self.cholesky.solve(&mut self.step);
            let gain =
                -self.step.iter().zip(&self.gradient).map(|(step, gradient)| step * gradient).sum::<f64>();
            let rounding = GAIN_ROUNDING
                * program.terms.len() as f64
                * (rho * largest(&point.x).powi(2) + largest(&self.slopes).powi(2) / floor);
            idle = if changed { 0 } else { idle + 1 };
            if gain.is_nan() || idle > IDLE_STEPS {
                return None;
            }
            if sticks {
                if largest(&self.step) < NEAR {
                    point.x.iter_mut().zip(&self.step).for_each(|(x, step)| *x += step);
                }
                continue;
            }
            // At a kink, rounding can keep a slight gain all but the same for ever.
            let stalled =
                gain >= (1.0 - SAME_GAIN) * last && gain <= SLIGHT_GAIN + ROUNDING_MARGIN * rounding;
            last = gain;
            if gain <= LEAST_GAIN * rho.min(GAIN_PENALTY) + rounding || stalled {
                if retries == 0 || !(largest(&self.step) > SLIVER || self.lets_go(program)) {
                    return Some(loss);
                }
                (retries, last) = (retries - 1, f64::INFINITY);
            }
            // Whole steps change many terms' pieces at once and mostly end in a few. Should they go round in
            // circles, steps that surely descend take over.
            let whole = iteration < WHOLE_STEPS && largest(&self.step) < NEAR;
            let length = if whole {
                1.0
            } else {
                let least = LEAST_MOVE * largest(&point.x) / largest(&self.step);
                self.line_search(program, point, (rho, floor), gain, meter).max(least.min(1.0))
            };
            point.x.iter_mut().zip(&self.step).for_each(|(x, step)| *x += length * step);
        }
        None
    }

    /// Whether the step pulls a term off the end of its range. It gains next to nothing while the term holds it
    /// back, however much the next one would.
    fn lets_go(&self, program: &Program) -> bool {
        let mut pressed = program.terms.iter().enumerate().filter(|&(index, _)| self.curvatures[index] > 0.0);
        pressed.any(|(index, term)| {
            let Loss::Outside { range: (low, high), .. } = term.loss else { return false };
            let slope = self.slopes[index] + self.curvatures[index] * program.dot(term, &self.step);
            let is_low = self.values[index] - low < high - self.values[index];
            high - low > SLIVER && if is_low { slope > LETS_GO } else { slope < -LETS_GO }
        })
    }

    /// How far along the step the smooth sum is least, up to the whole step. It falls at first by `gain`.
    fn line_search(
        &mut self,
        program: &Program,
        point: &Point,
        (rho, floor): (f64, f64),
        gain: f64,
        meter: &mut Meter,
    ) -> f64 {
        self.moves
            .iter_mut()
            .zip(&program.terms)
            .for_each(|(moved, term)| *moved = program.dot(term, &self.step));
        let pull = floor * self.step.iter().map(|step| step * step).sum::<f64>();
        let (mut short, mut long, mut length) = ((0.0, -gain), (1.0, 0.0), 1.0);
        for _ in 0..f64::MANTISSA_DIGITS {
            meter.spend(1 + program.terms.len() as u64 / 8);
            let (mut slope, mut curvature) = (pull * length - gain, pull);
            for (index, term) in
                program.terms.iter().enumerate().filter(|&(index, _)| self.moves[index] != 0.0)
            {
                let moved = self.moves[index];
                let smooth =
                    smooth(&term.loss, self.values[index] + length * moved, point.y[index], rho, false);
                slope += (smooth.slope - self.slopes[index]) * moved;
                curvature += smooth.curvature * moved * moved;
            }
            if slope.abs() <= LINE_SEARCH * gain || (slope < 0.0 && length == 1.0) {
                break;
            }
            *(if slope < 0.0 { &mut short } else { &mut long }) = (length, slope);
            let next = length - slope / curvature;
            length = if next > short.0 && next < long.0 { next } else { f64::midpoint(short.0, long.0) };
        }
        length
    }
}

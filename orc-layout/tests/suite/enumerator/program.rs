//! A small convex program: the least sum of `weight * max(0, term)^2`, where other terms must be at most 0.
//! The method of multipliers handles those, and Newton's method with an exact line search does the rest.

use std::ops::{Add, Mul, Sub};

/// A number plus multiples of variables.
#[derive(Clone, Debug, Default)]
pub struct Term {
    constant: f64,
    factors: Vec<(usize, f64)>,
}

impl Term {
    fn slope(&self, direction: &[f64]) -> f64 {
        self.factors.iter().map(|&(variable, factor)| factor * direction[variable]).sum()
    }

    /// Its value, if it has no variable.
    pub fn constant(&self) -> Option<f64> {
        self.factors.is_empty().then_some(self.constant)
    }

    fn value(&self, point: &[f64]) -> f64 {
        self.constant + self.slope(point)
    }
}

impl From<f64> for Term {
    fn from(constant: f64) -> Self {
        Self { constant, factors: Vec::new() }
    }
}

impl From<&Term> for Term {
    fn from(term: &Term) -> Self {
        term.clone()
    }
}

impl<T: Into<Term>> Add<T> for &Term {
    type Output = Term;

    fn add(self, other: T) -> Term {
        let mut sum = other.into();
        sum.constant += self.constant;
        sum.factors.extend(&self.factors);
        sum
    }
}

impl<T: Into<Term>> Sub<T> for &Term {
    type Output = Term;

    fn sub(self, other: T) -> Term {
        self + &other.into() * -1.0
    }
}

impl Mul<f64> for &Term {
    type Output = Term;

    fn mul(self, scale: f64) -> Term {
        let factors = self.factors.iter().map(|&(variable, factor)| (variable, factor * scale)).collect();
        Term { constant: self.constant * scale, factors }
    }
}

const PENALTY: f64 = 1e5;

#[derive(Clone, Default)]
pub struct Program {
    variables: usize,
    priced: Vec<(f64, Term)>,
    bounded: Vec<Term>,
    pub cost: f64,
}

impl Program {
    pub fn variable(&mut self) -> Term {
        self.variables += 1;
        Term { constant: 0.0, factors: vec![(self.variables - 1, 1.0)] }
    }

    /// `low <= high`
    pub fn order(&mut self, low: impl Into<Term>, high: impl Into<Term>) {
        self.bounded.push(&low.into() - high);
    }

    pub fn equate(&mut self, one: &Term, other: &Term) {
        self.order(one, other);
        self.order(other, one);
    }

    /// Adds `weight * (low - high)^2` where `low > high`.
    pub fn price(&mut self, weight: f64, low: impl Into<Term>, high: impl Into<Term>) {
        self.priced.push((weight, &low.into() - high));
    }

    /// The least value. It is infinite if there is none, or as soon as it is known to be above `cutoff`.
    pub fn minimum(&self, cutoff: f64) -> f64 {
        if self.cost > cutoff {
            return f64::INFINITY;
        }
        let mut point = vec![0.0; self.variables];
        let mut hinges: Vec<_> =
            self.bounded.iter().map(|term| Hinge { weight: PENALTY, shift: 0.0, term }).collect();
        if descend(&hinges, &mut point) > PENALTY * 1e-10 {
            return f64::INFINITY;
        }
        hinges.extend(self.priced.iter().map(|(weight, term)| Hinge { weight: *weight, shift: 0.0, term }));
        let mut last_moves = vec![0.0; self.bounded.len()];
        for _ in 0..2000 {
            let mut lower_bound = self.cost + descend(&hinges, &mut point);
            let (limits, mut moves) = (&mut hinges[..self.bounded.len()], Vec::new());
            for hinge in limits.iter_mut() {
                lower_bound -= PENALTY * hinge.shift.powi(2);
                let shift = hinge.excess(&point).max(0.0);
                moves.push(shift - std::mem::replace(&mut hinge.shift, shift));
            }
            let moved = largest(&moves);
            if lower_bound > cutoff {
                return f64::INFINITY;
            } else if moved < 1e-8 {
                return lower_bound.max(0.0);
            }
            let repeats_at = |ratio: f64| {
                moves.iter().zip(&last_moves).all(|(now, last)| (now - ratio * last).abs() < 1e-4 * moved)
            };
            let ratio = moved / largest(&last_moves);
            if repeats_at(1.0) {
                if !skip_ahead(limits, &moves) {
                    return f64::INFINITY;
                }
            } else if (0.9..1.0).contains(&ratio) && repeats_at(ratio) {
                // Against a weight far above the penalty, moves shrink in a slow geometric series. This is its sum.
                repeat(limits, &moves, ratio / (1.0 - ratio));
            }
            last_moves = moves;
        }
        panic!("the enumerator's program did not converge");
    }
}

/// Limits that lie a hair apart hand their multiplier over by that hair in each round, for thousands of rounds.
/// This repeats `moves` at once until a limit is let go. If none ever is, the limits contradict each other.
fn skip_ahead(limits: &mut [Hinge<'_>], moves: &[f64]) -> bool {
    let largest = largest(moves);
    let falling = limits.iter().zip(moves).filter(|&(_, &change)| change < -1e-3 * largest);
    let Some(rounds) = falling.map(|(hinge, change)| hinge.shift / -change).reduce(f64::min) else {
        return false;
    };
    repeat(limits, moves, rounds);
    true
}

fn repeat(limits: &mut [Hinge<'_>], moves: &[f64], rounds: f64) {
    for (hinge, change) in limits.iter_mut().zip(moves) {
        hinge.shift = (hinge.shift + rounds * change).max(0.0);
    }
}

fn largest(moves: &[f64]) -> f64 {
    moves.iter().fold(0.0, |most, one| one.abs().max(most))
}

/// `weight * max(0, term + shift)^2`
struct Hinge<'a> {
    weight: f64,
    shift: f64,
    term: &'a Term,
}

impl Hinge<'_> {
    fn excess(&self, point: &[f64]) -> f64 {
        self.term.value(point) + self.shift
    }
}

/// Moves `point` to where the sum of the hinges is least, and returns that sum.
fn descend(hinges: &[Hinge<'_>], point: &mut [f64]) -> f64 {
    let size = point.len();
    for _ in 0..500 {
        // The Hessian, made definite, with the downhill gradient as a last column.
        let mut system = vec![vec![0.0; size + 1]; size];
        (0..size).for_each(|index| system[index][index] = 1e-7);
        for hinge in hinges {
            let excess = hinge.excess(point);
            for &(row, factor) in hinge.term.factors.iter().filter(|_| excess > 0.0) {
                system[row][size] -= hinge.weight * factor * excess;
                for &(column, other) in &hinge.term.factors {
                    system[row][column] += hinge.weight * factor * other;
                }
            }
        }
        if system.iter().all(|row| row[size].abs() < 1e-6) {
            break;
        }
        let direction = eliminate(system);
        let step = best_step(hinges, point, &direction);
        point.iter_mut().zip(direction).for_each(|(value, change)| *value += step * change);
    }
    hinges.iter().map(|hinge| hinge.weight * hinge.excess(point).max(0.0).powi(2)).sum()
}

/// Gauss-Jordan elimination, which needs no pivoting on a definite matrix.
fn eliminate(mut system: Vec<Vec<f64>>) -> Vec<f64> {
    let size = system.len();
    for index in 0..size {
        let pivot = std::mem::take(&mut system[index]);
        for row in system.iter_mut().filter(|row| !row.is_empty() && row[index] != 0.0) {
            let ratio = row[index] / pivot[index];
            row[index..].iter_mut().zip(&pivot[index..]).for_each(|(value, other)| *value -= ratio * other);
        }
        system[index] = pivot;
    }
    system.iter().enumerate().map(|(index, row)| row[size] / row[index]).collect()
}

/// The step in `0..=1` that lowers the sum most. Its derivative is linear between the hinges' corners.
fn best_step(hinges: &[Hinge<'_>], point: &[f64], direction: &[f64]) -> f64 {
    let lines: Vec<_> =
        hinges.iter().map(|hinge| (hinge.weight, hinge.excess(point), hinge.term.slope(direction))).collect();
    let derivative = |step: f64| -> f64 {
        lines.iter().map(|(weight, excess, slope)| weight * slope * (excess + step * slope).max(0.0)).sum()
    };
    let corners = lines.iter().map(|(_, excess, slope)| -excess / slope);
    let mut steps: Vec<_> = corners.filter(|step| (0.0..1.0).contains(step)).chain([0.0, 1.0]).collect();
    steps.sort_by(f64::total_cmp);
    match steps.partition_point(|&step| derivative(step) < 0.0) {
        0 => 0.0,
        end if end == steps.len() => 1.0,
        end => {
            let (low, high) = (steps[end - 1], steps[end]);
            low + (high - low) * derivative(low) / (derivative(low) - derivative(high))
        }
    }
}

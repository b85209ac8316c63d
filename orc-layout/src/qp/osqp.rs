//! A program as an OSQP workspace, on which a resize changes only bounds.
//!
//! Each term is a row. Each quadratic piece of its loss is a variable that takes up part of the row, scaled
//! by the root of its curvature, which keeps weights that are far apart from stalling OSQP. Another program with
//! the same rows and pieces only brings new numbers, and starts from where the last one ended.

use osqp::{CscMatrix, Problem, Settings};

use super::newton::Point;
use super::program::{HARD, Loss, Program};
use super::tolerance;
use crate::budget::Meter;

/// What OSQP takes for infinity.
const UNBOUNDED: f64 = 1e30;

/// A stretch over which a loss is one parabola, seen from the end that is nearer to the least loss.
pub(super) struct Piece {
    /// The root of its curvature.
    root: f64,
    slope: f64,
    /// How far it reaches, up or down. `None` if it goes on for ever both ways.
    reach: Option<f64>,
}

pub(super) fn pieces(loss: &Loss) -> impl Iterator<Item = Piece> {
    let (soft, knots, best) = match loss {
        &Loss::Outside { weight, .. } => ((weight < HARD).then_some(weight), &[][..], (0.0, 0.0)),
        Loss::Curve(curve) => (None, curve.knots(), loss.best()),
    };
    let soft = soft.map(|weight| Piece {
        root: (2.0 * weight.max(tolerance::LEAST_WEIGHT)).sqrt(),
        slope: 0.0,
        reach: None,
    });
    let bent = knots.windows(2).filter(|pair| pair[1].size > pair[0].size && pair[1].slope > pair[0].slope);
    soft.into_iter().chain(bent.flat_map(move |pair| {
        let root = ((pair[1].slope - pair[0].slope) / (pair[1].size - pair[0].size)).sqrt();
        let below = (pair[0].size - pair[1].size.min(best.0), pair[1].slope.min(0.0));
        let above = (pair[1].size - pair[0].size.max(best.1), pair[0].slope.max(0.0));
        let both = [(below.0 < 0.0).then_some(below), (above.0 > 0.0).then_some(above)];
        both.into_iter().flatten().map(move |(reach, slope)| Piece { root, slope, reach: Some(reach) })
    }))
}

fn bound(value: f64) -> f64 {
    if value.abs() > tolerance::BOUNDLESS { UNBOUNDED.copysign(value) } else { value }
}

/// A program in OSQP's terms. The program's variables are the first columns, and its terms the first rows.
struct Numbers {
    /// The constraint matrix, by columns.
    starts: Vec<usize>,
    rows: Vec<usize>,
    factors: Vec<f64>,
    linear: Vec<f64>,
    lower: Vec<f64>,
    upper: Vec<f64>,
}

impl Numbers {
    fn of(program: &Program) -> Self {
        let mut starts = vec![0; program.variables + 1];
        for term in &program.terms {
            program.entries(term).iter().for_each(|entry| starts[entry.0 + 1] += 1);
        }
        (0..program.variables).for_each(|column| starts[column + 1] += starts[column]);
        let (mut next, count) = (starts.clone(), starts[program.variables]);
        let (mut rows, mut factors) = (vec![0; count], vec![0.0; count]);
        let mut linear = vec![0.0; program.variables];
        let (mut lower, mut upper) = (vec![0.0; program.terms.len()], vec![0.0; program.terms.len()]);
        for (row, term) in program.terms.iter().enumerate() {
            for &(variable, factor) in program.entries(term) {
                (rows[next[variable]], factors[next[variable]]) = (row, factor);
                next[variable] += 1;
            }
            let (low, high) = term.loss.best();
            (lower[row], upper[row]) = (bound(low - term.offset), bound(high - term.offset));
            for Piece { root, slope, reach } in pieces(&term.loss) {
                rows.push(row);
                factors.push(-1.0 / root);
                linear.push(slope / root);
                if let Some(reach) = reach {
                    rows.push(lower.len());
                    factors.push(1.0);
                    lower.push(bound(reach.min(0.0)).max(-UNBOUNDED / root) * root);
                    upper.push(bound(reach.max(0.0)).min(UNBOUNDED / root) * root);
                }
                starts.push(rows.len());
            }
        }
        Self { starts, rows, factors, linear, lower, upper }
    }

    fn matrix(&self) -> CscMatrix<'_> {
        CscMatrix {
            nrows: self.lower.len(),
            ncols: self.linear.len(),
            indptr: self.starts[..].into(),
            indices: self.rows[..].into(),
            data: self.factors[..].into(),
        }
    }
}

pub(super) struct Osqp {
    problem: Problem,
    numbers: Numbers,
    /// That of the program which the numbers are from.
    serial: u64,
    used: bool,
}

impl std::fmt::Debug for Osqp {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Osqp").field("rows", &self.numbers.lower.len()).finish_non_exhaustive()
    }
}

impl Osqp {
    pub fn new(program: &Program, meter: &mut Meter) -> Option<Self> {
        let numbers = Numbers::of(program);
        let (columns, first) = (numbers.linear.len(), program.variables);
        let squares = CscMatrix {
            nrows: columns,
            ncols: columns,
            indptr: (0..=columns).map(|column| column.saturating_sub(first)).collect(),
            indices: (first..columns).collect(),
            data: vec![1.0; columns - first].into(),
        };
        // A fixed interval, since by default OSQP adapts by the clock and runs would differ.
        let settings =
            Settings::default().verbose(false).adaptive_rho_interval(Some(25)).check_termination(Some(5));
        let settings = settings.eps_abs(tolerance::OSQP_PIXELS).eps_rel(tolerance::OSQP_SHARE).max_iter(50);
        meter.spend(6 * numbers.rows.len() as u64);
        let Numbers { linear, lower, upper, .. } = &numbers;
        let problem = Problem::new(squares, linear, numbers.matrix(), lower, upper, &settings).ok()?;
        Some(Self { problem, numbers, serial: program.serial, used: false })
    }

    /// Takes up the numbers of another program, which must have the same pattern.
    fn load(&mut self, program: &Program, meter: &mut Meter) {
        let mut numbers = Numbers::of(program);
        meter.spend(numbers.rows.len() as u64 / 4);
        let same = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance::SAME_FACTOR * a.abs();
        if numbers.factors.iter().zip(&self.numbers.factors).all(same) {
            numbers.factors = std::mem::take(&mut self.numbers.factors);
        } else {
            meter.spend(3 * numbers.rows.len() as u64);
            self.problem.update_A(numbers.matrix());
        }
        if numbers.linear != self.numbers.linear {
            self.problem.update_lin_cost(&numbers.linear);
        }
        (self.numbers, self.serial) = (numbers, program.serial);
    }

    /// Solves with the ranges that `program` has now, in a firm window. Leaves `point` alone if OSQP has no answer.
    pub fn solve(&mut self, program: &Program, point: &mut Point, meter: &mut Meter) {
        if self.serial != program.serial {
            self.load(program, meter);
        }
        let Numbers { lower, upper, rows, .. } = &mut self.numbers;
        for (row, term) in program.terms.iter().enumerate() {
            if let Loss::Outside { range, .. } = term.loss {
                (lower[row], upper[row]) = (bound(range.0 - term.offset), bound(range.1 - term.offset));
            }
        }
        self.problem.update_bounds(lower, upper);
        let status = self.problem.solve();
        meter.stats.qp_solves += 1;
        meter.stats.qp_warm += u64::from(std::mem::replace(&mut self.used, true));
        meter.stats.qp_iterations += u64::from(status.iter());
        meter.spend((10 + u64::from(status.iter())) * rows.len() as u64 / 10);
        // An unfinished iterate is still a better guess than none, but not than the last exact answer.
        let answer = match status {
            osqp::Status::Solved(answer) => Some(answer),
            osqp::Status::SolvedInaccurate(answer) | osqp::Status::MaxIterationsReached(answer) => {
                point.y.is_empty().then_some(answer)
            }
            _ => None,
        };
        if let Some(answer) = answer
            && answer.x().iter().chain(answer.y()).all(|value| value.is_finite())
        {
            answer.x()[..program.variables].clone_into(&mut point.x);
            answer.y()[..program.terms.len()].clone_into(&mut point.y);
            point.exact = false;
        }
    }
}

//! A program as an OSQP workspace, on which a resize changes only bounds.
//!
//! Each term is a row. Each quadratic piece of its loss is a variable that takes up part of the row, scaled
//! by the root of its curvature, which keeps weights that are far apart from stalling OSQP.

use osqp::{CscMatrix, Problem, Settings};

use super::newton::Point;
use super::program::{HARD, Loss, Program};
use crate::budget::Meter;

/// What OSQP takes for infinity.
const UNBOUNDED: f64 = 1e30;

pub(super) struct Osqp {
    problem: Problem,

    lower: Vec<f64>,
    upper: Vec<f64>,
    /// The entries of its matrix, which is about what an iteration costs.
    size: u64,
    used: bool,
}

impl std::fmt::Debug for Osqp {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Osqp").field("rows", &self.lower.len()).finish_non_exhaustive()
    }
}

fn bound(value: f64) -> f64 {
    if value.abs() > 1e10 { UNBOUNDED.copysign(value) } else { value }
}

impl Osqp {
    pub fn new(program: &Program) -> Option<Self> {
        let mut columns = vec![Vec::new(); program.variables];
        let mut linear = vec![0.0; program.variables];
        let (mut lower, mut upper) = (vec![0.0; program.terms.len()], vec![0.0; program.terms.len()]);
        for (row, term) in program.terms.iter().enumerate() {
            program
                .entries(term)
                .iter()
                .for_each(|&(variable, factor)| columns[variable].push((row, factor)));
            match &term.loss {
                &Loss::Outside { weight, .. } if weight < HARD => {
                    columns.push(vec![(row, -1.0 / (2.0 * weight.max(1e-12)).sqrt())]);
                    linear.push(0.0);
                }
                Loss::Outside { .. } => {}
                Loss::Curve(curve) => {
                    let (low, high) = curve.at_slope(0.0);
                    (lower[row], upper[row]) =
                        (bound(low.size - term.offset), bound(high.size - term.offset));
                    for pair in curve
                        .knots()
                        .windows(2)
                        .filter(|pair| pair[1].size > pair[0].size && pair[1].slope > pair[0].slope)
                    {
                        let root = ((pair[1].slope - pair[0].slope) / (pair[1].size - pair[0].size)).sqrt();
                        let below = (pair[0].size - pair[1].size.min(low.size), pair[1].slope.min(0.0));
                        let above = (pair[1].size - pair[0].size.max(high.size), pair[0].slope.max(0.0));
                        for (width, slope) in [
                            Some(below).filter(|piece| piece.0 < 0.0),
                            Some(above).filter(|piece| piece.0 > 0.0),
                        ]
                        .into_iter()
                        .flatten()
                        {
                            columns.push(vec![(row, -1.0 / root), (lower.len(), 1.0)]);
                            linear.push(slope / root);
                            lower.push(bound(width.min(0.0)).max(-UNBOUNDED / root) * root);
                            upper.push(bound(width.max(0.0)).min(UNBOUNDED / root) * root);
                        }
                    }
                }
            }
        }
        let squares = (0..columns.len())
            .map(|column| if column < program.variables { Vec::new() } else { vec![(column, 1.0)] })
            .collect();
        let size = columns.iter().map(Vec::len).sum::<usize>() as u64;
        // A fixed interval, since by default OSQP adapts by the clock and runs would differ.
        let settings =
            Settings::default().verbose(false).adaptive_rho_interval(Some(25)).check_termination(Some(5));
        let settings = settings.eps_abs(1e-2).eps_rel(1e-4).max_iter(50);
        let (squares, rows) = (matrix(columns.len(), squares), matrix(lower.len(), columns));
        let problem = Problem::new(squares, &linear, rows, &lower, &upper, &settings).ok()?;
        Some(Self { problem, lower, upper, size, used: false })
    }

    /// Solves with the ranges that `program` has now, in a firm window. Leaves `point` alone if OSQP has no answer.
    pub fn solve(&mut self, program: &Program, point: &mut Point, meter: &mut Meter) {
        for (row, term) in program.terms.iter().enumerate() {
            if let Loss::Outside { range, .. } = term.loss {
                (self.lower[row], self.upper[row]) =
                    (bound(range.0 - term.offset), bound(range.1 - term.offset));
            }
        }
        self.problem.update_bounds(&self.lower, &self.upper);
        let status = self.problem.solve();
        meter.stats.qp_solves += 1;
        meter.stats.qp_warm += u64::from(std::mem::replace(&mut self.used, true));
        meter.stats.qp_iterations += u64::from(status.iter());
        meter.spend((10 + u64::from(status.iter())) * self.size / 10);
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

fn matrix(rows: usize, columns: Vec<Vec<(usize, f64)>>) -> CscMatrix<'static> {
    let ends = columns.iter().scan(0, |end, column| {
        *end += column.len();
        Some(*end)
    });
    let indptr: Vec<_> = [0].into_iter().chain(ends).collect();
    let (indices, data): (Vec<_>, Vec<_>) = columns.iter().flatten().copied().unzip();
    CscMatrix {
        nrows: rows,
        ncols: columns.len(),
        indptr: indptr.into(),
        indices: indices.into(),
        data: data.into(),
    }
}

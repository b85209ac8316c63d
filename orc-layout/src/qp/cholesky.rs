//! A sparse LDL factorisation of a program's Hessian, whose pattern is worked out once.

use super::ordering::Ordering;
use super::program::Program;

#[derive(Debug, Default)]
pub(super) struct Cholesky {
    ordering: Ordering,
    /// By entry of the factor.
    values: Vec<f64>,
    /// For each product of two entries of each term, where in `values` it goes.
    targets: Vec<u32>,
    scratch: Vec<f64>,
}

impl Cholesky {
    /// Makes it suit the pattern of `program`, or returns false if the factor would be too dense.
    pub fn prepare(&mut self, program: &Program) -> bool {
        if !self.ordering.find(program) {
            return false;
        }
        let Ordering { rank, starts, rows, .. } = &self.ordering;
        self.targets.clear();
        for entries in program.terms.iter().map(|term| program.entries(term)) {
            for (index, a) in entries.iter().enumerate() {
                for b in &entries[..=index] {
                    let (column, row) = (rank[a.0].min(rank[b.0]) as usize, rank[a.0].max(rank[b.0]));
                    let below =
                        rows[starts[column]..starts[column + 1]].partition_point(|&other| other < row);
                    self.targets.push((starts[column] + below) as u32);
                }
            }
        }
        self.values.resize(rows.len(), 0.0);
        self.scratch.resize(program.variables, 0.0);
        true
    }

    /// The multiplications in one factorisation.
    pub fn cost(&self) -> u64 {
        self.ordering.products + self.targets.len() as u64
    }

    /// Factorises `floor * I` plus each term's form squared times its curvature.
    pub fn factorise(&mut self, program: &Program, curvatures: &[f64], floor: f64) {
        let Self { ordering: Ordering { starts, rows, .. }, values, targets, .. } = self;
        values.fill(0.0);
        let mut next = 0;
        for (term, &curvature) in program.terms.iter().zip(curvatures) {
            let entries = program.entries(term);
            if curvature == 0.0 {
                next += entries.len() * (entries.len() + 1) / 2;
                continue;
            }
            for (index, a) in entries.iter().enumerate() {
                for b in &entries[..=index] {
                    values[targets[next] as usize] += curvature * a.1 * b.1;
                    next += 1;
                }
            }
        }
        for column in 0..starts.len() - 1 {
            let (first, end) = (starts[column], starts[column + 1]);
            // Rounding may eat into a pivot, which can never truly be under the floor.
            let pivot = values[first].max(0.0) + floor;
            values[first] = pivot;
            for at in first + 1..end {
                let factor = values[at] / pivot;
                if factor == 0.0 {
                    continue;
                }
                let mut target = starts[rows[at] as usize];
                for source in at..end {
                    while rows[target] < rows[source] {
                        target += 1;
                    }
                    values[target] -= factor * values[source];
                }
                values[at] = factor;
            }
        }
    }

    /// Overwrites `x`, the right-hand side, with the solution.
    pub fn solve(&mut self, x: &mut [f64]) {
        let Self { ordering: Ordering { rank, starts, rows, .. }, values, scratch, .. } = self;
        rank.iter().zip(&*x).for_each(|(&rank, &value)| scratch[rank as usize] = value);
        for (column, range) in starts.windows(2).enumerate() {
            let value = scratch[column];
            (range[0] + 1..range[1]).for_each(|at| scratch[rows[at] as usize] -= values[at] * value);
            scratch[column] = value / values[range[0]];
        }
        for (column, range) in starts.windows(2).enumerate().rev() {
            scratch[column] -=
                (range[0] + 1..range[1]).map(|at| values[at] * scratch[rows[at] as usize]).sum::<f64>();
        }
        rank.iter().zip(x).for_each(|(&rank, value)| *value = scratch[rank as usize]);
    }
}

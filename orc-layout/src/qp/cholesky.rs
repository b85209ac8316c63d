//! A sparse LDL factorisation of a program's Hessian, whose pattern is worked out once.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::program::Program;

/// More entries than this, and a single factorisation would outlast any budget.
const MOST_ENTRIES: usize = 2_000_000;

#[derive(Clone, Debug)]
pub(super) struct Cholesky {
    /// When each variable is eliminated. All else is indexed by that rank.
    rank: Vec<usize>,
    /// Column by column: the diagonal, then the rows below it in rising order.
    starts: Vec<usize>,
    rows: Vec<usize>,
    values: Vec<f64>,
    /// For each product of two entries of each term, where in `values` it goes.
    targets: Vec<usize>,
    scratch: Vec<f64>,
    /// The multiplications in one factorisation.
    pub cost: u64,
}

impl Cholesky {
    /// Orders the variables by least degree, or gives up if the factor would be too dense.
    pub fn new(program: &Program) -> Option<Self> {
        let count = program.variables;
        let mut neighbours = vec![Vec::new(); count];
        let mut size = 0;
        for entries in program.terms.iter().map(|term| program.entries(term)) {
            size += entries.len().pow(2);
            for &(variable, _) in entries.iter().filter(|_| size <= MOST_ENTRIES) {
                neighbours[variable]
                    .extend(entries.iter().map(|entry| entry.0).filter(|&other| other != variable));
            }
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        let mut degree: Vec<_> = neighbours.iter().map(Vec::len).collect();
        let mut queue: BinaryHeap<_> =
            degree.iter().enumerate().map(|(variable, &degree)| Reverse((degree, variable))).collect();
        let (mut rank, mut order, mut cost) = (vec![usize::MAX; count], Vec::with_capacity(count), 0);
        while let Some(Reverse((queued, variable))) = queue.pop() {
            if rank[variable] != usize::MAX || queued != degree[variable] {
                continue;
            }
            rank[variable] = order.len();
            let mut clique = std::mem::take(&mut neighbours[variable]);
            clique.retain(|&other| rank[other] == usize::MAX);
            (size, cost) = (size + clique.len(), cost + clique.len().pow(2) as u64);
            if size > MOST_ENTRIES || cost > 100 * MOST_ENTRIES as u64 {
                return None;
            }
            for &member in &clique {
                degree[member] -= 1;
                for &other in clique.iter().filter(|&&other| other != member) {
                    if let Err(index) = neighbours[member].binary_search(&other) {
                        neighbours[member].insert(index, other);
                        degree[member] += 1;
                    }
                }
                queue.push(Reverse((degree[member], member)));
            }
            order.push(clique);
        }

        let (mut starts, mut rows) = (vec![0], Vec::new());
        for (column, clique) in order.iter().enumerate() {
            rows.push(column);
            rows.extend(clique.iter().map(|&variable| rank[variable]));
            rows[starts[column]..].sort_unstable();
            starts.push(rows.len());
        }
        let mut targets = Vec::new();
        for entries in program.terms.iter().map(|term| program.entries(term)) {
            for (index, a) in entries.iter().enumerate() {
                for b in &entries[..=index] {
                    let (column, row) = (rank[a.0].min(rank[b.0]), rank[a.0].max(rank[b.0]));
                    targets.push(
                        starts[column]
                            + rows[starts[column]..starts[column + 1]].partition_point(|&other| other < row),
                    );
                }
            }
        }
        Some(Self {
            rank,
            starts,
            values: vec![0.0; rows.len()],
            cost: cost + targets.len() as u64,
            rows,
            targets,
            scratch: vec![0.0; count],
        })
    }

    /// Factorises `floor * I` plus each term's form squared times its curvature.
    pub fn factorise(&mut self, program: &Program, curvatures: &[f64], floor: f64) {
        let Self { starts, rows, values, targets, .. } = self;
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
                    values[targets[next]] += curvature * a.1 * b.1;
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
                let mut target = starts[rows[at]];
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
        let Self { rank, starts, rows, values, scratch, .. } = self;
        rank.iter().zip(&*x).for_each(|(&rank, &value)| scratch[rank] = value);
        for (column, range) in starts.windows(2).enumerate() {
            let value = scratch[column];
            (range[0] + 1..range[1]).for_each(|at| scratch[rows[at]] -= values[at] * value);
            scratch[column] = value / values[range[0]];
        }
        for (column, range) in starts.windows(2).enumerate().rev() {
            scratch[column] -= (range[0] + 1..range[1]).map(|at| values[at] * scratch[rows[at]]).sum::<f64>();
        }
        rank.iter().zip(x).for_each(|(&rank, value)| *value = scratch[rank]);
    }
}

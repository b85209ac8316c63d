//! The minimum degree ordering, which keeps a factorisation sparse.
//!
//! Two variables are neighbours if a term has both. Eliminating a variable makes all its neighbours each other's,
//! and each such pair is an entry of the factor. So the variable with the fewest neighbours goes first.

use rustc_hash::FxHashSet;

use super::program::Program;

/// More entries than this, and a single factorisation would outlast any budget.
const MOST_ENTRIES: usize = 2_000_000;
/// The same for its multiplications.
const MOST_PRODUCTS: u64 = 200_000_000;
const NONE: u32 = u32::MAX;

/// Many linked lists in one allocation.
#[derive(Debug, Default)]
struct Lists {
    heads: Vec<u32>,
    /// A value, and the next node.
    nodes: Vec<(u32, u32)>,
}

impl Lists {
    fn reset(&mut self, count: usize) {
        self.heads.clear();
        self.heads.resize(count, NONE);
        self.nodes.clear();
    }

    fn push(&mut self, list: u32, value: u32) {
        let next = std::mem::replace(&mut self.heads[list as usize], self.nodes.len() as u32);
        self.nodes.push((value, next));
    }

    fn pop(&mut self, list: u32) -> Option<u32> {
        let &(value, next) = self.nodes.get(self.heads[list as usize] as usize)?;
        self.heads[list as usize] = next;
        Some(value)
    }
}

#[derive(Debug, Default)]
pub(super) struct Ordering {
    /// When each variable is eliminated. The factor is indexed by that rank.
    pub rank: Vec<u32>,
    /// The factor's entries, column by column: the diagonal, then the rows below it in rising order.
    pub starts: Vec<usize>,
    pub rows: Vec<u32>,
    /// The multiplications of one elimination.
    pub products: u64,
    pairs: FxHashSet<u64>,
    neighbours: Lists,
    degrees: Vec<u32>,
    /// The variables that have, or once had, each degree.
    queue: Lists,
}

impl Ordering {
    /// Orders the variables of `program`, or returns false if the factor would be too dense.
    pub fn find(&mut self, program: &Program) -> bool {
        let count = program.variables;
        let mut size: usize = program.terms.iter().map(|term| program.entries(term).len().pow(2)).sum();
        if size > MOST_ENTRIES {
            return false;
        }
        self.reset(count);
        for entries in program.terms.iter().map(|term| program.entries(term)) {
            for (index, a) in entries.iter().enumerate() {
                entries[..index].iter().for_each(|b| self.connect(a.0 as u32, b.0 as u32));
            }
        }
        (0..count).rev().for_each(|variable| self.queue.push(self.degrees[variable], variable as u32));

        let mut degree = 0;
        while self.starts.len() <= count {
            let Some(variable) = self.queue.pop(degree) else {
                degree += 1;
                continue;
            };
            if self.rank[variable as usize] == NONE && self.degrees[variable as usize] == degree {
                (size, self.products) = (size + degree as usize, self.products + u64::from(degree).pow(2));
                if size > MOST_ENTRIES || self.products > MOST_PRODUCTS {
                    return false;
                }
                self.eliminate(variable);
                // No other degree has fallen by more than one.
                degree = degree.saturating_sub(1);
            }
        }
        self.rows.iter_mut().for_each(|row| *row = self.rank[*row as usize]);
        self.starts.windows(2).for_each(|column| self.rows[column[0]..column[1]].sort_unstable());
        true
    }

    fn reset(&mut self, count: usize) {
        self.rank.clear();
        self.rank.resize(count, NONE);
        self.starts.clear();
        self.starts.push(0);
        self.rows.clear();
        self.products = 0;
        self.pairs.clear();
        self.neighbours.reset(count);
        self.degrees.clear();
        self.degrees.resize(count, 0);
        self.queue.reset(count);
    }

    fn connect(&mut self, a: u32, b: u32) {
        if self.pairs.insert(u64::from(a.min(b)) << 32 | u64::from(a.max(b))) {
            for (one, other) in [(a, b), (b, a)] {
                self.neighbours.push(one, other);
                self.degrees[one as usize] += 1;
            }
        }
    }

    /// Makes `variable` the next column. Its rows are still variables, and not yet their ranks.
    fn eliminate(&mut self, variable: u32) {
        self.rank[variable as usize] = self.starts.len() as u32 - 1;
        self.rows.push(variable);
        let first = self.rows.len();
        while let Some(other) = self.neighbours.pop(variable) {
            if self.rank[other as usize] == NONE {
                self.degrees[other as usize] -= 1;
                (first..self.rows.len()).for_each(|at| self.connect(self.rows[at], other));
                self.rows.push(other);
            }
        }
        self.rows[first..].iter().for_each(|&other| self.queue.push(self.degrees[other as usize], other));
        self.starts.push(self.rows.len());
    }
}

//! Edges, by the position that they start from.

use std::ops::Range;

/// An edge's least loss with its room paid for, and the least and greatest room at which it has that.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Weight {
    pub loss: f64,
    pub room: (f64, f64),
}

pub(crate) trait Edge {
    /// The position that it leads to, which is after its start.
    fn to(&self) -> usize;
    /// Its weight if each pixel of room costs `price`.
    fn weigh(&self, price: f64) -> Weight;
}

impl<T: Edge> Edge for &T {
    fn to(&self) -> usize {
        T::to(self)
    }

    fn weigh(&self, price: f64) -> Weight {
        T::weigh(self, price)
    }
}

/// The edges from one position are in tie order.
#[derive(Clone, Debug)]
pub(crate) struct Graph<T> {
    starts: Vec<usize>,
    pub edges: Vec<T>,
}

impl<T> Graph<T> {
    /// A graph with no position closed yet, and space for `positions`.
    pub fn new(positions: usize) -> Self {
        let mut starts = Vec::with_capacity(positions + 1);
        starts.push(0);
        Self { starts, edges: Vec::new() }
    }

    /// Says that the edges added since the last call start from the next position.
    pub fn close_position(&mut self) {
        self.starts.push(self.edges.len());
    }

    /// Closes every position before `position`.
    pub fn skip_to(&mut self, position: usize) {
        self.starts.resize(position + 1, self.edges.len());
    }

    /// The last position, from which no edge starts.
    pub fn end(&self) -> usize {
        self.starts.len() - 1
    }

    /// The indices of the edges from `position`.
    #[inline]
    pub fn from(&self, position: usize) -> Range<usize> {
        self.starts[position]..self.starts.get(position + 1).copied().unwrap_or(self.starts[position])
    }

    /// The edges added for the position being filled.
    pub fn open_edges(&mut self) -> &mut [T] {
        &mut self.edges[self.starts[self.starts.len() - 1]..]
    }

    /// A copy with the edges whose index `keeps` accepts.
    pub fn filtered(&self, keeps: impl Fn(usize) -> bool) -> Self
    where
        T: Clone,
    {
        let mut copy = Self::new(self.end());
        for position in 0..self.end() {
            copy.edges
                .extend(self.from(position).filter(|&edge| keeps(edge)).map(|edge| self.edges[edge].clone()));
            copy.close_position();
        }
        copy
    }

    /// Keeps the edges whose index `keeps` accepts.
    pub fn retain(&mut self, keeps: impl Fn(usize) -> bool) {
        let (mut seen, mut kept) = (0, 0);
        for start in &mut self.starts {
            kept += (seen..*start).filter(|&index| keeps(index)).count();
            seen = std::mem::replace(start, kept);
        }
        let mut indices = 0..;
        self.edges.retain(|_| indices.next().is_some_and(&keeps));
    }
}

//! Shortest paths, by dynamic programming from the last position back.
//!
//! A path may leave the graph at any position whose *exit* loss is finite. A *state* is a position and the number
//! of edges that are still to come, so that paths of each count have a table of their own. Where that would be too
//! large, all counts share one state, which is called count 1.

use std::cmp::Reverse;
use std::ops::Range;

use super::{Edge, Graph};

#[derive(Debug)]
pub(super) struct States {
    /// What an edge takes off the count: 1, or 0 if counts are not told apart.
    step: usize,
    /// For each position, its least count and the index of that state. One more ends the last.
    firsts: Vec<(usize, usize)>,
    /// The pairs of an edge and a state that one pass looks at.
    pub work: usize,
}

/// The quicker `min`, which need not look out for NaN.
#[inline]
fn lower(least: &mut f64, loss: f64) {
    *least = if loss < *least { loss } else { *least };
}

/// The least sum of a pair. Four at a time do not wait for one another.
#[inline]
fn least_sum(a: &[f64], b: &[f64]) -> f64 {
    let ((a_fours, a_rest), (b_fours, b_rest), mut least) =
        (a.as_chunks::<4>(), b.as_chunks::<4>(), [f64::INFINITY; 4]);
    for (a, b) in a_fours.iter().zip(b_fours) {
        (0..4).for_each(|lane| lower(&mut least[lane], a[lane] + b[lane]));
    }
    a_rest
        .iter()
        .zip(b_rest)
        .map(|(a, b)| a + b)
        .chain(least)
        .fold(f64::INFINITY, |a, b| if b < a { b } else { a })
}

impl States {
    pub fn uncounted<T>(graph: &Graph<T>) -> Self {
        Self { step: 0, firsts: (0..=graph.end() + 1).map(|at| (1, at)).collect(), work: graph.edges.len() }
    }

    /// The states of paths with no more than `most` edges.
    pub fn counted<T: Edge>(graph: &Graph<T>, exits: &[f64], most: usize) -> Self {
        let (mut counts, mut work) = (vec![(usize::MAX, 0); graph.end() + 1], 0);
        for at in (0..graph.end()).rev() {
            let (mut least, mut greatest) = (usize::MAX, 0);
            for to in graph.edges[graph.from(at)].iter().map(Edge::to) {
                let onward = if exits[to].is_finite() { (0, counts[to].1) } else { counts[to] };
                if onward.0 < most {
                    (least, greatest) = (least.min(onward.0 + 1), greatest.max(onward.1 + 1).min(most));
                    work += 1 + onward.1 - onward.0;
                }
            }
            counts[at] = (least, greatest);
        }
        let mut index = 0;
        let first = |&(least, greatest): &(usize, usize)| {
            let first = index;
            index += (greatest + 1).saturating_sub(least);
            (if least > greatest { 1 } else { least }, first)
        };
        Self { step: 1, firsts: counts.iter().chain(&[(1, 0)]).map(first).collect(), work }
    }

    pub fn is_counted(&self) -> bool {
        self.step == 1
    }

    pub fn len(&self) -> usize {
        self.firsts[self.firsts.len() - 1].1
    }

    #[inline]
    pub fn counts(&self, at: usize) -> Range<usize> {
        let (least, first) = self.firsts[at];
        least..least + self.firsts[at + 1].1 - first
    }

    #[inline]
    pub fn index(&self, at: usize, count: usize) -> usize {
        self.firsts[at].1 + count - self.firsts[at].0
    }

    /// The states that an edge from `at` to `to` joins: the index of the first at each end, and how many there are.
    #[inline]
    fn joined(&self, at: usize, to: usize) -> (usize, usize, usize) {
        let (own, onward) = (self.counts(at), self.counts(to));
        let (first, end) = (own.start.max(onward.start + self.step), own.end.min(onward.end + self.step));
        if first < end {
            (self.index(at, first), self.index(to, first - self.step), end - first)
        } else {
            (0, 0, 0)
        }
    }
}

/// A graph with a number for each edge.
#[derive(Clone, Copy)]
pub(super) struct Weighted<'a, T> {
    pub graph: &'a Graph<T>,
    pub states: &'a States,
    pub weights: &'a [f64],
    pub exits: &'a [f64],
}

impl<T: Edge> Weighted<'_, T> {
    /// For each state, the least loss of a path from it that has one edge or more.
    pub fn shortest(&self) -> Vec<f64> {
        let Self { graph, states, weights, exits } = *self;
        let mut rest = vec![f64::INFINITY; states.len()];
        if !states.is_counted() {
            let mut onward = exits.to_vec();
            for at in (0..graph.end()).rev() {
                let mut least = f64::INFINITY;
                graph
                    .from(at)
                    .for_each(|edge| lower(&mut least, weights[edge] + onward[graph.edges[edge].to()]));
                rest[at] = least;
                lower(&mut onward[at], least);
            }
            return rest;
        }
        for at in (0..graph.end()).rev() {
            for edge in graph.from(at) {
                let (to, weight) = (graph.edges[edge].to(), weights[edge]);
                if exits[to].is_finite() && states.counts(at).contains(&1) {
                    lower(&mut rest[states.index(at, 1)], weight + exits[to]);
                }
                let (own, onward, count) = states.joined(at, to);
                let (before, after) = rest.split_at_mut(onward);
                for (least, after) in before[own..own + count].iter_mut().zip(&after[..count]) {
                    lower(least, weight + after);
                }
            }
        }
        rest
    }

    /// Lowers each of `through` to the least loss of a path through that edge, and each of `left` to that of a path
    /// up to that position. `before` has what it costs to start in each state.
    pub fn through(&self, rest: &[f64], mut before: Vec<f64>, through: &mut [f64], left: &mut [f64]) {
        let Self { graph, states, weights, exits } = *self;
        for at in 0..graph.end() {
            for edge in graph.from(at) {
                let (to, weight) = (graph.edges[edge].to(), weights[edge]);
                if states.counts(at).contains(&1) {
                    let reached = before[states.index(at, 1)] + weight;
                    lower(&mut left[to], reached);
                    lower(&mut through[edge], reached + exits[to]);
                }
                let (own, onward, count) = states.joined(at, to);
                let (earlier, later) = before.split_at_mut(onward);
                let reached = &earlier[own..own + count];
                later.iter_mut().zip(reached).for_each(|(least, reached)| lower(least, reached + weight));
                lower(&mut through[edge], weight + least_sum(reached, &rest[onward..onward + count]));
            }
        }
    }

    /// The edges of the first in tie order of the paths from a state whose every edge is within `tie` of the
    /// shortest: the one that leaves latest, then has the fewest edges, then the earliest ones.
    pub fn first_path(&self, rest: &[f64], start: usize, count: usize, tie: f64) -> Vec<usize> {
        let Self { graph, states, weights, exits } = *self;
        // The edges from a state that tie, each with the state after it, or none if the path leaves there.
        let ties = |at: usize, count: usize| {
            let most = rest[states.index(at, count)] + tie;
            graph.from(at).flat_map(move |edge| {
                let (to, onward) = (graph.edges[edge].to(), count - states.step);
                let leaves = count == 1 && weights[edge] + exits[to] <= most;
                let goes_on = states.counts(to).contains(&onward)
                    && weights[edge] + rest[states.index(to, onward)] <= most;
                let ways = [leaves.then_some(None), goes_on.then(|| Some(states.index(to, onward)))];
                ways.into_iter().flatten().map(move |onward| (edge, onward))
            })
        };
        const UNSEEN: u32 = u32::MAX;
        let (mut slots, mut seen) = (vec![UNSEEN; states.len()], Vec::new());
        slots[states.index(start, count)] = 0;
        let mut reached = vec![false; graph.end() + 1];
        reached[start] = true;
        for at in start..graph.end() {
            for count in if reached[at] { states.counts(at) } else { 0..0 } {
                let state = states.index(at, count);
                if slots[state] != UNSEEN {
                    slots[state] = seen.len() as u32;
                    seen.push((at, count));
                    for (edge, onward) in ties(at, count).filter_map(|way| Some((way.0, way.1?))) {
                        (slots[onward], reached[graph.edges[edge].to()]) = (0, true);
                    }
                }
            }
        }
        // For each state seen: where its first path leaves, its number of edges, its first edge and its next slot.
        let mut firsts = vec![(Reverse(0), 0, 0, None); seen.len()];
        for (slot, &(at, count)) in seen.iter().enumerate().rev() {
            let rank =
                |(edge, onward): (usize, Option<usize>)| match onward.map(|state| slots[state] as usize) {
                    Some(next) => (firsts[next].0, firsts[next].1 + 1, edge, Some(next)),
                    None => (Reverse(graph.edges[edge].to()), 1, edge, None),
                };
            firsts[slot] = ties(at, count).map(rank).min().unwrap_or_default();
        }
        std::iter::successors(Some(0), |&slot| firsts[slot].3).map(|slot| firsts[slot].2).collect()
    }
}

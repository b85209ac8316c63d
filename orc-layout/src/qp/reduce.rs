//! Series-parallel reduction: takes out of a network the edges that no rule names.
//!
//! Links between the same two edges are one link, with the sum of their curves. An edge with just one link into it
//! and one out of it goes, and its links become one, with the least loss of sharing a length. These are the joins
//! of the closed forms, so nothing is lost. A form of any number of rows comes down to two links: from the left of
//! the window to where the fields line up, and from there to the right.

use super::aliases::Aliases;
use super::network::{Link, Network};
use super::program::{Edge, WINDOW};
use crate::math::Curve;

/// Rounds go on while each takes out one link in so many, which keeps their total work linear.
const WORTHWHILE: usize = 8;
/// Stands for the constant zero where a variable would be.
const ORIGIN: usize = usize::MAX;

/// The loss of the distance from one variable to another.
#[derive(Clone, Copy, Debug)]
struct Distance {
    from: usize,
    to: usize,
    curve: usize,
}

/// A variable that was taken out, with the curves before and after it, and the distance that they became.
#[derive(Debug)]
struct Series {
    variable: usize,
    curves: [usize; 2],
    whole: Distance,
}

/// What is left of a network, and how to get the rest back.
#[derive(Debug, Default)]
pub(super) struct Reduction {
    /// Each of the network's variables in terms of one that is no alias.
    aliases: Vec<Edge>,
    /// Those that are left, in rising order.
    pub left: Vec<usize>,
    /// For each of those, its index in `left`.
    numbers: Vec<usize>,
    distances: Vec<Distance>,
    curves: Vec<Curve>,
    series: Vec<Series>,
}

impl Reduction {
    /// Keeps the variables of `named`. If not `joins`, it takes out only the aliases.
    pub fn new(
        network: &Network,
        mut aliases: Aliases,
        named: impl Iterator<Item = Edge>,
        joins: bool,
    ) -> Self {
        let aliases: Vec<_> = (0..network.variables).map(|index| aliases.resolve(Edge::of(index))).collect();
        let mut reduction = Self { aliases, ..Self::default() };
        reduction.curves.reserve(2 * network.links.len());
        network.links.iter().for_each(|link| reduction.add(link));
        let mut kept = vec![false; network.variables];
        kept[..WINDOW].fill(true);
        named.filter_map(|edge| reduction.alias(edge).variable).for_each(|variable| kept[variable] = true);

        let mut before = if joins { usize::MAX } else { 0 };
        while reduction.distances.len() < before - before / WORTHWHILE {
            before = reduction.distances.len();
            reduction.join_series(&kept);
            reduction.join_parallels();
        }
        let ends = reduction.distances.iter().flat_map(|distance| [distance.from, distance.to]);
        ends.filter(|&end| end != ORIGIN).for_each(|end| kept[end] = true);
        reduction.left = (0..network.variables).filter(|&variable| kept[variable]).collect();
        reduction.numbers = vec![0; network.variables];
        reduction
            .left
            .iter()
            .enumerate()
            .for_each(|(number, &variable)| reduction.numbers[variable] = number);
        reduction
    }

    fn alias(&self, edge: Edge) -> Edge {
        edge.variable.map_or(edge, |variable| self.aliases[variable].plus(edge.offset))
    }

    fn add(&mut self, link: &Link) {
        let (from, to) = (self.alias(link.edges.0), self.alias(link.edges.1));
        let curve = self.keep(link.curve.clone().shifted(from.offset - to.offset, 0.0));
        self.distances.push(Distance {
            from: from.variable.unwrap_or(ORIGIN),
            to: to.variable.unwrap_or(ORIGIN),
            curve,
        });
    }

    fn keep(&mut self, curve: Curve) -> usize {
        self.curves.push(curve);
        self.curves.len() - 1
    }

    /// Joins each distance with a neighbour at most once, so that a long line is joined in pairs, and pairs of pairs.
    fn join_series(&mut self, kept: &[bool]) {
        // For each variable, how many distances lead into it and the last of them; and the same out of it.
        let mut meets = vec![[(0u32, 0u32); 2]; kept.len()];
        for (index, distance) in self.distances.iter().enumerate() {
            for (side, end) in
                [distance.to, distance.from].into_iter().enumerate().filter(|end| end.1 != ORIGIN)
            {
                meets[end][side] = (meets[end][side].0 + 1, index as u32);
            }
        }
        let (mut joined, mut distances) =
            (vec![false; self.distances.len()], Vec::with_capacity(self.distances.len()));
        for (variable, meet) in meets.into_iter().enumerate().filter(|&(variable, _)| !kept[variable]) {
            let [(1, into), (1, out)] = meet.map(|(count, distance)| (count, distance as usize)) else {
                continue;
            };
            if into == out || joined[into] || joined[out] {
                continue;
            }
            (joined[into], joined[out]) = (true, true);
            let (into, out) = (self.distances[into], self.distances[out]);
            let curve = self.keep(self.curves[into.curve].then(&self.curves[out.curve]));
            let whole = Distance { from: into.from, to: out.to, curve };
            self.series.push(Series { variable, curves: [into.curve, out.curve], whole });
            distances.push(whole);
        }
        distances.extend(
            self.distances.iter().zip(joined).filter(|(_, joined)| !joined).map(|(distance, _)| *distance),
        );
        self.distances = distances;
    }

    fn join_parallels(&mut self) {
        let mut distances = std::mem::take(&mut self.distances);
        distances.sort_by_key(|distance| (distance.from, distance.to));
        for same in distances.chunk_by(|a, b| (a.from, a.to) == (b.from, b.to)) {
            let curve = match same {
                [one] => one.curve,
                _ => self.keep(Curve::fold(same, &|distance| &self.curves[distance.curve], Curve::plus)),
            };
            self.distances.push(Distance { curve, ..same[0] });
        }
    }

    /// The curves that it has made or copied, which is about its work.
    pub fn work(&self) -> usize {
        self.curves.len()
    }

    /// One of the network's edges that was named, over the variables that are left.
    pub fn edge(&self, edge: Edge) -> Edge {
        let edge = self.alias(edge);
        Edge { variable: edge.variable.map(|variable| self.numbers[variable]), ..edge }
    }

    /// The links that are left, over the variables that are left.
    pub fn links(&self) -> impl Iterator<Item = (Edge, Edge, &Curve)> {
        let edge = |end: usize| if end == ORIGIN { Edge::ZERO } else { Edge::of(self.numbers[end]) };
        self.distances
            .iter()
            .map(move |distance| (edge(distance.from), edge(distance.to), &self.curves[distance.curve]))
    }

    /// The values of the variables that are left, given those of all.
    pub fn project(&self, all: &[f64]) -> Vec<f64> {
        self.left.iter().map(|&variable| all[variable]).collect()
    }

    /// Values for all of the network's variables that lose no more than `left` does.
    pub fn expand(&self, left: &[f64]) -> Vec<f64> {
        let mut x = vec![0.0; self.aliases.len()];
        self.left.iter().zip(left).for_each(|(&variable, &value)| x[variable] = value);
        for Series { variable, curves, whole } in self.series.iter().rev() {
            // The best way to share a length has one slope on both sides.
            let [start, end] = [whole.from, whole.to].map(|end| x.get(end).copied().unwrap_or(0.0));
            let (below, above) = self.curves[whole.curve].slopes_at(end - start);
            let [first, second] = curves.map(|curve| self.curves[curve].at_slope(below.max(0.0).min(above)));
            x[*variable] = start + (end - start - second.1.size).max(first.0.size).min(first.1.size);
        }
        for (variable, alias) in self.aliases.iter().enumerate() {
            x[variable] = alias.at(&x);
        }
        x
    }
}

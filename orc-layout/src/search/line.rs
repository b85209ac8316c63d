//! The candidates of a Row, a Column or a Free.

use smallvec::SmallVec;

use super::Engine;
use super::chain::{Graph, Step};
use super::frontier::{Candidate, Outside};
use crate::geometry::{Block, Span};
use crate::math::{Bound, Curve, Spring, X, Y, by_axis};
use crate::tree::{ItemId, Presence};

/// Blocks without choices, as members of a line.
pub(super) fn merged(blocks: &[&Block], along: Option<usize>, gap: f64) -> Candidate {
    let spans: Vec<_> = blocks.iter().filter_map(|block| block.spans()).collect();
    let cost = blocks.iter().map(|block| block.cost).sum();
    if spans.is_empty() {
        return Candidate { cost, ..Candidate::nothing(along) };
    }
    let curves = [X, Y].map(|axis| {
        let spans: SmallVec<[_; 16]> = spans.iter().map(|spans| spans[axis]).collect();
        if along == Some(axis) {
            Span::along(&spans).shifted(gap * spans.len() as f64, 0.0)
        } else {
            Span::across(&spans)
        }
    });
    Candidate::new(curves, cost)
}

/// The children of a line that have choices.
struct Undecided {
    children: Vec<(ItemId, bool)>,
    bounds: Vec<Bound>,
    along: Option<usize>,
    gap: f64,
}

impl Engine<'_, '_> {
    pub(super) fn line_candidates(
        &mut self,
        shown: &[ItemId],
        turned: bool,
        along: Option<usize>,
        gap: f64,
        inside: &Outside,
    ) -> Vec<Candidate> {
        let longer =
            |outside: Outside, by| if let Some(axis) = along { outside.longer(axis, by) } else { outside };
        let mut outside = longer(inside.clone(), gap);
        let mut blocks = Vec::new();
        let mut undecided = Undecided { children: Vec::new(), bounds: Vec::new(), along, gap };
        for &child in shown {
            let turned = self.tree.turns(child, turned);
            if self.tree.facts(child).dynamic {
                undecided.children.push((child, turned));
            } else {
                blocks.push(self.fixed(child, turned));
            }
        }
        self.meter.spend(2 * shown.len() as u64);
        let fixed = merged(&blocks.iter().collect::<Vec<_>>(), along, gap);
        let mut candidates = if undecided.children.is_empty() {
            outside.trim(fixed).into_iter().collect()
        } else {
            self.decide(&mut undecided, fixed, &mut outside)
        };
        candidates.retain(|candidate| !candidate.absent);
        candidates.into_iter().map(|candidate| candidate.in_line(along, -gap)).collect()
    }

    fn decide(
        &mut self,
        undecided: &mut Undecided,
        fixed: Candidate,
        outside: &mut Outside,
    ) -> Vec<Candidate> {
        let (along, gap, count) = (undecided.along, undecided.gap, undecided.children.len());
        let mut remaining = outside.beside(&fixed, along, true);
        let firm = [X, Y].map(|axis| remaining.curves[axis].firm().filter(|_| along != Some(axis)));
        for &(child, turned) in &undecided.children {
            let sure = count > 1 && self.tree.facts(child).presence == Presence::Always;
            undecided.bounds.push(if sure {
                self.bound(child, turned, firm).longer(along, gap)
            } else {
                Bound::default()
            });
        }
        let all = undecided.bounds.iter().fold(Bound::default(), |all, &bound| all.join(bound, along));
        let least = remaining.total(&Candidate::of_bound(all));
        if !(least.is_finite() && least <= outside.limit) {
            return Vec::new();
        }
        if let Some(axis) = along
            .filter(|&axis| count > 1 && outside.exact && firm[1 - axis].is_some() && self.nest.is_none())
        {
            let Some((apart, floor)) = self.decide_apart(undecided, axis, &remaining) else {
                return Vec::new();
            };
            let total = remaining.total(&apart);
            if total <= floor + self.tolerance(floor) && !apart.absent {
                return self.pair_up(&[fixed], &[apart], along, outside.clone());
            }
            if !apart.absent {
                outside.limit = outside.limit.min(total + self.tolerance(total));
                remaining.limit = outside.limit;
            }
        }

        let mut after = vec![Bound::default(); count];
        for index in (1..count).rev() {
            after[index - 1] = after[index].join(undecided.bounds[index], along);
        }
        let with_later = |outside: &Outside, index: usize| {
            if index + 1 < count {
                outside.beside(&Candidate::of_bound(after[index]), along, false)
            } else {
                outside.clone()
            }
        };
        let mut lists = Vec::with_capacity(count);
        for (index, &(child, turned)) in undecided.children.iter().enumerate() {
            let own = with_later(&remaining, index);
            let own = if let Some(axis) = along { own.longer(axis, -gap) } else { own };
            let list: Vec<_> = self
                .candidates(child, turned, &own)
                .into_iter()
                .map(|candidate| candidate.in_line(along, gap))
                .collect();
            if list.is_empty() {
                return list;
            }
            if index + 1 < count {
                remaining = remaining.beside(&self.envelope(&list), along, list.len() == 1);
            }
            lists.push(list);
        }

        let Some(axis) = along.filter(|_| count > 2) else {
            let steps = lists.iter().enumerate();
            return steps.fold(vec![fixed], |firsts, (index, list)| {
                self.pair_up(&firsts, list, along, with_later(outside, index))
            });
        };
        let mut graph = Graph::default();
        for (index, list) in lists.into_iter().enumerate() {
            graph.steps.extend(
                list.into_iter().filter_map(|candidate| Step::new(index + 1, candidate, axis, outside)),
            );
            graph.close_position();
        }
        let sources: Vec<_> = Step::new(0, fixed, axis, outside).into_iter().collect();
        self.routes(&graph, &sources, (axis, outside.going_price(axis)), outside)
            .into_iter()
            .map(|route| route.candidate)
            .collect()
    }

    /// Solves each child alone, as if room along the line could be had at its going price. Returns them
    /// joined, and the least total that this proves. Where there is room enough the two agree.
    fn decide_apart(
        &mut self,
        undecided: &mut Undecided,
        axis: usize,
        outside: &Outside,
    ) -> Option<(Candidate, f64)> {
        let (price, gap) = (outside.going_price(axis), undecided.gap);
        let curves = by_axis(
            axis,
            Curve::linear(0.0, outside.curves[axis].high(), price),
            Curve::point(outside.curves[1 - axis].low(), 0.0),
        );
        let mut floor = outside.floor_at(axis, price);
        let mut chosen = Vec::with_capacity(undecided.children.len());
        for (&(child, turned), bound) in undecided.children.iter().zip(&mut undecided.bounds) {
            let alone = Outside {
                curves: curves.clone(),
                base: price * gap,
                limit: outside.limit - floor,
                exact: true,
            };
            let present = self.best(child, turned, &alone).into_iter().collect();
            let tolerance = self.tolerance(floor);
            let best = self
                .with_absence(child, present)
                .into_iter()
                .reduce(|a, b| if b.bound < a.bound - tolerance { b } else { a })?;
            floor += best.bound;
            if price == 0.0 && best.bound > bound.cost + tolerance {
                *bound = Bound {
                    cost: best.bound - tolerance,
                    springs: bound.springs.map(|spring| Spring::rigid(spring.min)),
                };
            }
            chosen.push(best.in_line(Some(axis), gap));
        }
        Some((self.joined(&chosen.iter().collect::<Vec<_>>(), axis), floor))
    }

    /// One after the other on `axis`. There must be one at least.
    pub(super) fn joined(&mut self, parts: &[&Candidate], axis: usize) -> Candidate {
        self.meter.spend(3 * parts.len() as u64);
        let curves = [X, Y].map(|on| {
            Curve::fold(parts, &|part| &part.curves[on], if on == axis { Curve::then } else { Curve::plus })
        });
        let trace = parts.iter().fold(Default::default(), |trace, part| self.traces.join(trace, part.trace));
        let cost = parts.iter().map(|part| part.cost).sum();
        Candidate { trace, absent: parts.iter().all(|part| part.absent), ..Candidate::new(curves, cost) }
    }
}

//! The paper's greedy line breaking.

use std::ops::RangeInclusive;

use super::elastic::{Elastic, Room};
use crate::geometry::Bands;
use crate::math::X;
use crate::strategy::plan::Lines;

/// A flow's shown children, along its lines.
pub(super) struct Run {
    /// Each has the gap after it. A child that is absent has neither.
    pub lengths: Vec<Elastic>,
    pub gap: f64,
}

impl Run {
    pub fn len(&self) -> usize {
        self.lengths.len()
    }

    fn preferred_from(&self, from: usize) -> f64 {
        self.lengths[from..].iter().map(|child| child.preferred).sum()
    }

    /// The number of lines of `length` that the children from `from` on prefer.
    pub fn preferred_lines(&self, from: usize, length: f64) -> usize {
        (self.preferred_from(from) / (length + self.gap)).round() as usize
    }

    /// The number of lines of `length` that they fill at these sizes.
    pub fn lines_at(&self, length: f64, size: fn(&Elastic) -> f64) -> usize {
        let (mut lines, mut used) = (0, f64::INFINITY);
        for size in self.lengths.iter().map(size) {
            used += size;
            if used > length + self.gap + 1e-7 {
                (lines, used) = (lines + 1, size);
            }
        }
        lines
    }

    /// The end of the line from `from` whose preferred length is nearest to `aim`, and that fits in `most`.
    /// It is empty only if the first child does not fit.
    fn line(&self, from: usize, until: usize, aim: f64, most: f64) -> usize {
        let (mut preferred, mut min) = (-self.gap, -self.gap);
        for (end, child) in (from..).zip(&self.lengths[from..until]) {
            min += child.min;
            if min > most + 1e-7 || (end > from && preferred + child.preferred / 2.0 > aim) {
                return end;
            }
            preferred += child.preferred;
        }
        until
    }

    /// The ends of `count` lines from `from`. Each aims at what remains, over the lines that remain.
    pub fn spread(&self, mut from: usize, count: usize, most: f64) -> Vec<usize> {
        let (mut remaining, count) = (self.preferred_from(from), count.max(1).min(self.len() - from));
        let line = |later: usize| {
            let aim = remaining / (later + 1) as f64 - self.gap;
            let end = if later == 0 { self.len() } else { self.line(from, self.len() - later, aim, most) };
            let taken = &self.lengths[from..end.max(from + 1)];
            remaining -= taken.iter().map(|child| child.preferred).sum::<f64>();
            from += taken.len();
            from
        };
        (0..count).rev().map(line).collect()
    }

    /// The ends of lines that each fill `room`, for as long as the children last and fit.
    pub fn fill(&self, room: Room) -> impl Iterator<Item = usize> {
        let next = move |&from: &usize| {
            Some(self.line(from, self.len(), room.likely, room.most)).filter(|&end| end > from)
        };
        std::iter::successors(Some(0), next).skip(1)
    }

    /// Three connected flows: so many lines above the fixed child and beside it, and below it `more` than
    /// the rest prefers.
    pub fn around(&self, bands: &Bands, width: Room, [above, beside]: [usize; 2], more: isize) -> Lines {
        let top: Vec<_> = self.fill(width).take(above).collect();
        let (mut from, mut middle, mut right) = (top.last().copied().unwrap_or(0), Vec::new(), Vec::new());
        let rest = width.less(bands.end(X) + bands.gap[X]);
        for _ in 0..beside {
            let left = self.line(from, self.len(), bands.before(X), bands.before(X));
            let end = self.line(left, self.len(), rest.likely, rest.most);
            if end == from {
                break;
            }
            middle.push(end);
            right.push(end - left);
            from = end;
        }
        let below = self.preferred_lines(from, width.likely).saturating_add_signed(more);
        Lines { ends: [top, middle, self.spread(from, below, width.most)], right }
    }
}

/// Steps from `start` while `loss` falls, and returns where it stopped and the loss there. Where nothing
/// fits, it first looks further and further to both sides.
pub(super) fn climb(
    range: RangeInclusive<usize>,
    start: usize,
    mut loss: impl FnMut(usize) -> f64,
) -> (usize, f64) {
    let start = start.min(*range.end()).max(*range.start());
    let outwards = (1..=range.end().saturating_sub(*range.start()))
        .flat_map(|far| [start + far, start.wrapping_sub(far)])
        .filter(|at| range.contains(at));
    let fits = std::iter::once(start).chain(outwards).map(|at| (at, loss(at))).find(|at| at.1.is_finite());
    let Some(mut best) = fits else { return (start, f64::INFINITY) };
    for step in [1, -1] {
        if best.0 != start && (best.0 > start) != (step > 0) {
            continue;
        }
        while let Some(next) = best.0.checked_add_signed(step).filter(|next| range.contains(next)) {
            let there = loss(next);
            if there >= best.1 {
                break;
            }
            best = (next, there);
        }
    }
    best
}

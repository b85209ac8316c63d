//! Lines in which next to nothing is squeezed.
//!
//! Where children do not mind more room and have enough, very many ways lose nothing, and no price tells those
//! apart. So the first in tie order is built directly. It may take a hair more than there is, as a way that ties
//! may; its true loss then shows whether it does.

use std::cell::Cell;
use std::ops::Range;

use smallvec::SmallVec;

use super::sketch::Sketch;
use crate::budget::Meter;
use crate::math::{FAR, Spring};

/// The steps taken for a unit of work.
const STEPS_A_UNIT: u64 = 32;

/// Counts steps, since very long lines take very many.
pub(super) struct Effort {
    steps: Cell<u64>,
    most: u64,
}

impl Effort {
    /// It may have a quarter of the budget that is left.
    pub fn new(meter: &Meter) -> Self {
        let left = meter.until.saturating_sub(meter.stats.work);
        Self { steps: Cell::new(0), most: (left / 4).saturating_mul(STEPS_A_UNIT) }
    }

    fn allows(&self, steps: usize) -> Option<()> {
        self.steps.set(self.steps.get() + steps as u64);
        (self.steps.get() <= self.most).then_some(())
    }

    pub fn charge(self, meter: &mut Meter) {
        meter.spend(self.steps.get() / STEPS_A_UNIT);
    }
}

/// The lines that some children can make. Its methods give `None` also when the effort is spent.
pub(super) struct Lines<'a> {
    pub children: &'a [&'a Sketch],
    /// The lengths of the Rows that make up a line, each with a gap.
    pub rows: &'a [f64],
    /// The most that a Row may lose.
    pub hair: f64,
    pub effort: &'a Effort,
}

/// A number of lines, and the least thickness of so many.
type Stack = (u32, f64);

impl Lines<'_> {
    /// Where the fullest Row of this length from `from` ends.
    pub fn row_end(&self, from: usize, length: f64) -> usize {
        let mut row = Spring::default();
        let fits = |child: &&&Sketch| {
            row = row.then(child.shrink);
            row.loss_at(length) <= self.hair
        };
        from + self.children[from..].iter().take_while(fits).count()
    }

    /// The end and the thickness of each line from `from` that ends by `until`, the shortest first.
    fn from(&self, from: usize, until: usize) -> Option<impl Iterator<Item = (usize, f64)>> {
        let end = self.rows.iter().fold(from, |at, &length| self.row_end(at, length));
        self.effort.allows(1 + end - from)?;
        Some((from..end.min(until)).scan(0.0f64, |thickness, at| {
            *thickness = thickness.max(self.children[at].across().preferred);
            Some((at + 1, *thickness))
        }))
    }

    /// The least thickness of the children from `start` up to each end that `room` allows.
    fn thicknesses(&self, start: usize, room: f64) -> Option<Vec<f64>> {
        let (mut least, mut at) = (vec![0.0], 0);
        while let Some(&before) = least.get(at) {
            for (end, line) in self.from(start + at, usize::MAX)?.take_while(|line| before + line.1 <= room) {
                match least.get_mut(end - start) {
                    Some(known) => *known = (before + line).min(*known),
                    None => least.push(before + line),
                }
            }
            at += 1;
        }
        Some(least)
    }

    /// Where the most children from `start` that `room` holds end.
    pub fn furthest(&self, start: usize, room: f64) -> Option<usize> {
        Some(start + self.thicknesses(start, room)?.len() - 1)
    }

    /// The least thickness of all children from `start`.
    pub fn thinnest(&self, start: usize) -> Option<f64> {
        self.thicknesses(start, FAR)?.get(self.children.len() - start).copied()
    }

    /// The ends of the fewest lines that hold `range` in `room`, with the earlier ones as full as can be.
    pub fn ends(&self, range: Range<usize>, mut room: f64) -> Option<Vec<usize>> {
        let stacks = self.stacks(range.clone(), room)?;
        let (count, mut at) = (stacks[0].iter().map(|stack| stack.0).min()?, range.start);
        let fullest = |left: u32| {
            let leaves_room = |&(end, line): &(usize, f64)| {
                stacks[end - range.start].iter().any(|stack| stack.0 == left && line + stack.1 <= room)
            };
            let (end, line) = self.from(at, range.end)?.filter(leaves_room).last()?;
            (at, room) = (end, room - line);
            Some(end)
        };
        (0..count).rev().map(fullest).collect()
    }

    /// The stacks from each child of `range` to its end. More lines count only if they are thinner.
    fn stacks(&self, range: Range<usize>, room: f64) -> Option<Vec<SmallVec<[Stack; 4]>>> {
        let mut stacks = vec![SmallVec::<[Stack; 4]>::new(); range.len() + 1];
        stacks[range.len()].push((0, 0.0));
        for at in range.clone().rev() {
            let (own, later) = stacks[at - range.start..].split_first_mut()?;
            for ((_, line), later) in self.from(at, range.end)?.zip(&*later) {
                self.effort.allows(later.len() * own.len())?;
                for new in later.iter().map(|stack| (stack.0 + 1, line + stack.1)).filter(|new| new.1 <= room)
                {
                    if !own.iter().any(|old| old.0 <= new.0 && old.1 <= new.1) {
                        own.retain(|old| old.0 < new.0 || old.1 < new.1);
                        own.push(new);
                    }
                }
            }
        }
        Some(stacks)
    }
}

/// How far any lines of some children give across.
pub(super) struct Softness {
    softest: Spring,
    count: f64,
}

impl Softness {
    pub fn of(children: &[&Sketch]) -> Option<Self> {
        let softest = children.iter().map(|child| child.across()).reduce(Spring::or)?;
        Some(Self { softest, count: children.len() as f64 })
    }

    /// A spring under all lines that prefer `thickness` or more. More lines give more, but prefer more too.
    pub fn under(&self, thickness: f64) -> Spring {
        match self.softest.give * self.count.min(thickness / self.softest.preferred + 1.0) {
            0.0 => Spring::rigid(thickness),
            give => Spring { min: 0.0, preferred: thickness, give },
        }
    }

    /// The most that lines may prefer, and lose only `hair` in `room`.
    pub fn most_in(&self, room: f64, hair: f64) -> f64 {
        room + (hair * self.softest.give * self.count).sqrt() + 1e-7
    }
}

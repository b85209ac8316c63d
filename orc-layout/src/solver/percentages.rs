//! Solves a layout whose percentages are of lengths that depend on the answer.
//!
//! Most percentages are of a length that follows from the window alone, and are plain numbers before the search starts.
//! For the others the first search leaves them out, which gives a bound and a guess at each length. Then the layout is
//! solved for its guesses until the answer has those lengths. If that does not happen, the parents are held to them.

use super::conflicts::misses_by_a_hair;
use super::finish::Canvas;
use super::phases::{Found, range};
use crate::Extent;
use crate::geometry::Arrangement;
use crate::strategy::{Search, Strategy};
use crate::tree::{Bases, NONE, Parent};

/// The most searches before parents are held to their guesses.
const MOST_ROUNDS: usize = 12;
/// A guess is right within so many pixels.
const CLOSE: f64 = 1e-4;
/// Guesses have the rounding of the answers that they came from, which can spoil an exact fit. They are then shifted on
/// each axis by these shares of [`CLOSE`] in turn, until the layout fits.
const SHIFTS: [[f64; 2]; 6] = [[0.5, 0.0], [0.0, 0.5], [-0.5, 0.0], [0.0, -0.5], [0.5, 0.5], [0.0, 0.0]];
/// A length that follows its guess more closely than this has no fixed point in reach.
const STEEPEST: f64 = 0.99;

impl Search<'_> {
    /// Finds the answer and draws it on `canvas`, which holds the arrangement `drawn`.
    pub(super) fn answer(
        &mut self,
        extents: [Extent; 2],
        strategy: &mut dyn Strategy,
        canvas: &mut Canvas,
        drawn: Option<Arrangement>,
    ) -> Found {
        if self.context.builder.tree.has_percentages() {
            return self.answer_with_percentages(extents, strategy, canvas);
        }
        let found = self.find(extents, strategy);
        canvas.draw(self, &found, drawn.as_ref());
        found
    }

    fn answer_with_percentages(
        &mut self,
        asked: [Extent; 2],
        strategy: &mut dyn Strategy,
        canvas: &mut Canvas,
    ) -> Found {
        // What the last round guessed, and what came of that.
        let (mut guessed, mut before) = (Bases::default(), (Bases::default(), Bases::default()));
        let (mut bound, mut round) = (0.0, 0);
        let (mut shifts, mut unshifted) = (SHIFTS.into_iter(), None);
        loop {
            let pins = round == MOST_ROUNDS;
            let window = [0, 1].map(|axis| match (asked[axis], guessed.get(&(NONE, axis))) {
                (Extent::Fixed(_), _) | (Extent::AtLeast(_), None) => Some(range(asked[axis]).low()),
                (_, length) => length.copied(),
            });
            let extents = [0, 1].map(|axis| window[axis].filter(|_| pins).map_or(asked[axis], Extent::Fixed));
            let builder = &mut self.context.builder;
            let guesses =
                builder.tree.resolve_percentages((self.layout, builder.measures), window, (&guessed, pins));
            self.context.workspaces.forget_numbers();
            let found = self.find(extents, strategy);
            canvas.draw(self, &found, None);

            let windows = guesses.window_axes().map(|axis| (NONE, axis));
            let parents = guesses.parents.iter().copied().chain(windows);
            let lengths: Bases =
                parents.filter_map(|parent| Some((parent, self.length_of(parent, canvas)?))).collect();
            guessed.extend(guesses.window_axes().filter_map(|axis| Some(((NONE, axis), window[axis]?))));
            let holds = |(parent, length): (&Parent, &f64)| {
                guessed.get(parent).is_some_and(|guess| (guess - length).abs() <= CLOSE)
            };
            let solution = &mut canvas.solution;
            if round == 0 && solution.fits && !guesses.may_overstate && !guesses.parents.is_empty() {
                bound = solution.loss;
            }
            if pins || lengths.iter().all(holds) {
                let is_spoilt =
                    round > 0 && (misses_by_a_hair(solution) || (unshifted.is_some() && !solution.fits));
                if is_spoilt && let Some(shift) = shifts.next() {
                    for (&parent, guess) in &*unshifted.get_or_insert_with(|| guessed.clone()) {
                        guessed.insert(parent, (guess + shift[parent.1] * CLOSE).max(0.0));
                    }
                    continue;
                }
                let is_certain = round == 0 && guesses.parents.is_empty();
                solution.optimal &=
                    is_certain || (solution.fits && solution.loss <= bound + found.mode.tolerance(bound));
                return found;
            }
            let next: Bases = lengths
                .keys()
                .map(|parent| (*parent, next_guess(parent, [(&before.0, &before.1), (&guessed, &lengths)])))
                .collect();
            (before, unshifted) = ((guessed.clone(), lengths), None);
            guessed.extend(next);
            (self.context.warm, round) = (Some(found.answer.arrangement), round + 1);
        }
    }

    /// The length inside the padding of `parent` on `canvas`, if it is shown.
    fn length_of(&self, (item, axis): Parent, canvas: &Canvas) -> Option<f64> {
        if item == NONE {
            return Some(canvas.solution.size[axis]);
        }
        let own = &self.context.builder.tree[item];
        let placement = &canvas.solution.placements[own.node.index as usize];
        let inside = placement.length[axis] - own.props.inside().padding[axis].iter().sum::<f64>();
        (placement.shown.is_some() && placement.item == item).then_some(inside.max(0.0))
    }
}

/// The secant through the guess and the length of `parent` in two rounds. While the arrangement stays the same that is
/// a straight line, so one step finds where the two are equal.
fn next_guess(parent: &Parent, rounds: [(&Bases, &Bases); 2]) -> f64 {
    let length = rounds[1].1[parent];
    let [Some(before), Some(last)] =
        rounds.map(|(guessed, lengths)| guessed.get(parent).zip(lengths.get(parent)))
    else {
        return length;
    };
    match (last.1 - before.1) / (last.0 - before.0) {
        slope if slope.abs() <= STEEPEST => (last.0 + (last.1 - last.0) / (1.0 - slope)).max(0.0),
        _ => length,
    }
}

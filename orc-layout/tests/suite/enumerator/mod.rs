//! The model, done the slow and plain way: list every arrangement, and size each by a quadratic program.
//! It shares no code with the solver.

mod arrangements;
mod counting;
mod lines;
mod program;
mod rules;
mod sizes;

use orc_layout::{Layout, Solution};

pub use arrangements::Arrangement;
use sizes::Sizing;

/// A window, with `None` for `auto`.
pub type Window = [Option<f64>; 2];

/// Every arrangement of a layout, in the order in which ties go to them.
pub struct Enumerator<'a> {
    layout: &'a Layout,
    arrangements: Vec<Arrangement>,
}

/// The least loss, and who has it.
pub struct Best<'a> {
    pub loss: f64,
    /// The first arrangement with that loss. `None` if an earlier one is too close to call.
    pub arrangement: Option<&'a Arrangement>,
}

impl<'a> Enumerator<'a> {
    /// `None` if there are more than about `most` arrangements, or if a container can end up empty where that
    /// shifts its siblings: in a Grid, in a balanced flow, or in the order of hiding. A FlowAround must go around a widget.
    pub fn new(layout: &'a Layout, most: usize) -> Option<Self> {
        Some(Self { layout, arrangements: arrangements::list(layout, most)? })
    }

    /// `None` if nothing fits.
    pub fn best(&self, window: Window) -> Option<Best<'_>> {
        // Well beyond the tie tolerance, at any size of loss.
        let near = |least: f64| least + 1e-3 + 2e-9 * least;
        let mut least = f64::INFINITY;
        let mut losses = Vec::new();
        for arrangement in &self.arrangements {
            let loss = Sizing::new(self.layout, arrangement, window).least_loss(near(least));
            least = least.min(loss);
            losses.push(loss);
        }
        let first = losses.iter().position(|&loss| loss < near(least))?;
        let tied = losses[first] <= least + 5e-7 + 5e-10 * least;
        Some(Best { loss: least, arrangement: tied.then(|| &self.arrangements[first]) })
    }

    /// Checks that `solution` draws `arrangement`, at sizes that cost no more than `loss`.
    pub fn check_drawing(
        &self,
        arrangement: &Arrangement,
        solution: &Solution,
        loss: f64,
    ) -> Result<(), String> {
        let sizing = Sizing::new(self.layout, arrangement, <[f64; 2]>::from(solution.size()).map(Some));
        match sizing.loss_of_drawing(solution)? {
            drawn if drawn <= loss + tolerance(loss) => Ok(()),
            drawn => Err(format!("the rectangles cost {drawn}, not {loss}")),
        }
    }
}

/// How far two computations of one loss may differ.
pub fn tolerance(loss: f64) -> f64 {
    1e-3 + 1e-6 * loss
}

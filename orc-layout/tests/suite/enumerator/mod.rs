//! The model, done the slow and plain way: list every arrangement, and size each by a quadratic program.
//! It shares no code with the solver.

mod arrangements;
mod counting;
mod lines;
mod own;
mod program;
mod rules;
mod sharing;
mod sizes;
mod stages;
mod tally;
mod ties;
mod written;

use orc_layout::{Layout, NodeId, Solution};

use arrangements::Arrangement;
use sizes::Sizing;
pub use tally::Tally;

/// A window, with `None` for `auto`.
pub type Window = [Option<f64>; 2];

/// The error of a loss computed here, as a share of the difference at which two losses still tie.
const BLUR: f64 = 0.05;

/// Why a layout is not enumerated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Declined {
    /// It has more arrangements than were allowed.
    TooMany,
    /// A FlowAround goes around a container or a text. The model does not say what size those prefer.
    NoPreferredSize,
}

/// Every arrangement of a layout, in the order in which ties go to them.
pub struct Enumerator<'a> {
    layout: &'a Layout,
    rules: Vec<String>,
    /// The nodes that rules name.
    ruled: Vec<NodeId>,
    arrangements: Vec<Arrangement>,
}

/// The least loss, and who has it.
pub struct Best<'a> {
    pub loss: f64,
    /// The first arrangement that ties with it. Before that come any that are at the very edge of a tie,
    /// where rounding decides.
    winners: Vec<&'a Arrangement>,
}

impl<'a> Enumerator<'a> {
    /// Lists up to about `most` arrangements.
    pub fn new(layout: &'a Layout, most: usize) -> Result<Self, Declined> {
        let rules: Vec<_> = layout.rules().map(|(_, rule)| rule.to_string()).collect();
        let is_ruled = |name: &str| rules.iter().any(|rule| rule.contains(&format!("{name}.")));
        let ruled = layout.names().filter(|(name, _)| is_ruled(name)).map(|(_, node)| node).collect();
        Ok(Self { layout, rules, ruled, arrangements: arrangements::list(layout, most)? })
    }

    /// Only the arrangements that show the widget `node`.
    pub fn showing(&self, node: NodeId) -> Self {
        let shows = |one: &&Arrangement| sizes::widgets(&one.shown).contains(&node);
        let arrangements = self.arrangements.iter().filter(shows).cloned().collect();
        Self { layout: self.layout, rules: self.rules.clone(), ruled: self.ruled.clone(), arrangements }
    }

    /// `None` if nothing fits.
    pub fn best(&self, window: Window) -> Option<Best<'_>> {
        self.best_under(window, f64::INFINITY)
    }

    /// `None` if nothing fits with a loss of at most `cutoff`. The lower that is, the quicker.
    pub fn best_under(&self, window: Window, mut cutoff: f64) -> Option<Best<'_>> {
        // The first to tie with the least is better than all before it.
        let mut records = Vec::new();
        let is_ruled = |node| self.ruled.contains(&node);
        for arrangement in &self.arrangements {
            if arrangement.cost > cutoff {
                continue;
            }
            let loss =
                Sizing::new(self.layout, &self.rules, &is_ruled, arrangement, window).least_loss(cutoff);
            if loss.is_finite() {
                records.push((loss, arrangement));
                cutoff = loss - BLUR * tie(loss);
            }
        }
        let least = records.last()?.0;
        let first_within =
            |share: f64| records.partition_point(|record| record.0 > least + share * tie(least));
        let winners = &records[first_within(1.0 + BLUR)..=first_within(1.0 - 2.0 * BLUR)];
        Some(Best { loss: least, winners: winners.iter().map(|record| record.1).collect() })
    }

    /// Checks that `solution` is proved, has the least loss at its size, and draws the arrangement that wins.
    pub fn check(&self, solution: &Solution) -> Result<(), String> {
        let ((width, height), loss) = (solution.size(), solution.loss());
        let window = [Some(width), Some(height)];
        let got = format!("at {width}x{height}, fits is {} and the loss {loss}", solution.fits());
        let claim = if solution.fits() { loss + 2.0 * tolerance(loss) } else { f64::INFINITY };
        let best = self.best_under(window, claim);
        match best.or_else(|| if solution.fits() { self.best(window) } else { None }) {
            None if solution.fits() => Err(format!("{got}, but nothing fits")),
            None => Ok(()),
            Some(best) if !solution.fits() || (loss - best.loss).abs() > tolerance(best.loss) => {
                Err(format!("{got}, but the least is {}", best.loss))
            }
            Some(_) if !solution.optimal() => Err(format!("{got}, which is not proved optimal")),
            Some(best) => {
                let drawings = best.winners.iter().map(|one| self.check_drawing(one, solution, best.loss));
                drawings.reduce(Result::or).unwrap().map_err(|fault| format!("{got}, but {fault}"))
            }
        }
    }

    /// Checks that `solution` draws `arrangement`, at sizes that cost no more than `loss`.
    fn check_drawing(&self, arrangement: &Arrangement, solution: &Solution, loss: f64) -> Result<(), String> {
        let window = <[f64; 2]>::from(solution.size()).map(Some);
        if solution.stage() != arrangement.stage {
            return Err(format!("the stage should be {}, not {}", arrangement.stage, solution.stage()));
        }
        match Sizing::new(self.layout, &self.rules, &|_| true, arrangement, window)
            .loss_of_drawing(solution)?
        {
            drawn if drawn <= loss + tolerance(loss) => Ok(()),
            drawn => Err(format!("the rectangles cost {drawn}, not {loss}")),
        }
    }
}

/// How far a loss may be above `least` and still tie with it.
fn tie(least: f64) -> f64 {
    1e-6 + 1e-9 * least
}

/// How far two computations of one loss may differ.
pub fn tolerance(loss: f64) -> f64 {
    1e-3 + 1e-6 * loss
}

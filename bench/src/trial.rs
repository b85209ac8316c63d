//! Resizes by any strategy, and what came of them.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use orc_bench::workloads::{Window, Workload};
use orc_layout::strategy::{self, Search, Strategy};

use crate::timing::{Answers, seconds};

/// Notes when a strategy finds no layout, since the solver then steps in with a search of its own.
struct Watched {
    strategy: Box<dyn Strategy>,
    found: Arc<AtomicBool>,
}

impl Strategy for Watched {
    fn search(&mut self, search: &mut Search<'_>) {
        self.strategy.search(search);
        self.found.store(search.best().is_some(), Ordering::Relaxed);
    }
}

#[derive(Clone, Debug, Default)]
pub struct Trial {
    /// The mean time of a resize.
    pub seconds: f64,
    /// Each size with its loss, or `None` where the strategy found no layout.
    pub losses: Vec<(Window, Option<f64>)>,
    /// The trial ended early at a size where the budget ran out, so `seconds` is a lower bound.
    pub out_of_budget: bool,
    pub answers: Answers,
}

impl Trial {
    pub fn run(workload: &Workload, name: &str, budget: u64, drags: &[Vec<Window>]) -> Self {
        let (mut trial, found) = (Self::default(), Arc::new(AtomicBool::new(false)));
        let (mut solver, strategy) = (workload.solver(), strategy::named(name).expect("it is built in"));
        solver.set_strategy(Box::new(Watched { strategy, found: Arc::clone(&found) }));
        solver.set_budget(budget);
        let sizes = drags.iter().flat_map(|drag| drag.iter().enumerate());
        for (step, &size) in sizes {
            let time = seconds(|| _ = workload.solve(&mut solver, size));
            let solution = solver.solution();
            trial.out_of_budget = solution.stats().out_of_budget;
            if step > 0 || trial.out_of_budget {
                trial.seconds += time;
                trial.losses.push((size, found.load(Ordering::Relaxed).then_some(solution.loss())));
                trial.answers.note(solution);
            }
            if trial.out_of_budget {
                break;
            }
        }
        trial.seconds /= trial.losses.len() as f64;
        trial
    }
}

//! Times a screen while its width jumps about, so that nothing rests on the last size being near.

use orc_bench::workloads::{WIDTHS, Workload, jumping_widths};
use orc_layout::{Solution, Solver};

use crate::timing::{Answers, least_within, seconds};

/// How thoroughly to measure.
#[derive(Clone, Copy)]
pub struct Effort {
    pub seeds: u64,
    /// The resizes for each seed.
    pub resizes: usize,
    /// The first solves for each seed.
    pub firsts: usize,
    /// Whether a row with the frame budget is solved with the default one too, to compare the loss.
    pub compares_loss: bool,
    /// The seconds for which a row repeats.
    pub seconds: f64,
    pub prints_each: bool,
}

/// What came of one size, over all the layouts that a screen has.
#[derive(Clone, Copy, Debug)]
pub struct Outcome {
    pub loss: f64,
    pub fits: bool,
    pub optimal: bool,
    /// What does not fit names its conflicts.
    pub explained: bool,
    pub work: u64,
}

impl Outcome {
    pub fn of<'a>(solutions: impl IntoIterator<Item = &'a Solution>) -> Self {
        let nothing = Self { loss: 0.0, fits: true, optimal: true, explained: true, work: 0 };
        solutions.into_iter().fold(nothing, |sum, solution| Self {
            loss: sum.loss + solution.loss(),
            fits: sum.fits && solution.fits(),
            optimal: sum.optimal && solution.optimal(),
            explained: sum.explained && (solution.fits() || !solution.conflicts().is_empty()),
            work: sum.work + solution.stats().work,
        })
    }
}

/// A screen, of the bare solver or of the toolkit.
pub trait Subject {
    /// The screen while it is shown.
    type Open;

    /// Describes the screen. Only what is returned, which lays it out at a first width, is timed.
    fn opener(&self, seed: u64, budget: u64) -> impl FnOnce(f64) -> Self::Open;
    fn resize(open: &mut Self::Open, width: f64);
    fn outcome(open: &Self::Open) -> Outcome;
}

/// A workload for each seed.
impl<F: Fn(u64) -> Workload> Subject for F {
    type Open = (Workload, Solver);

    fn opener(&self, seed: u64, budget: u64) -> impl FnOnce(f64) -> Self::Open {
        let workload = self(seed);
        let layout = workload.layout.clone();
        move |width| {
            let mut solver = workload.solver_for(layout);
            solver.set_budget(budget);
            let mut open = (workload, solver);
            Self::resize(&mut open, width);
            open
        }
    }

    fn resize((workload, solver): &mut Self::Open, width: f64) {
        workload.solve(solver, (width, workload.sweep.from.1));
    }

    fn outcome((_, solver): &Self::Open) -> Outcome {
        Outcome::of([solver.solution()])
    }
}

/// The same, with every width moved into the workload's own sweep.
pub struct WithinSweep<F>(pub F);

fn within_sweep(workload: &Workload, width: f64) -> f64 {
    workload.sweep.at((width - WIDTHS.start) / (WIDTHS.end - WIDTHS.start)).0
}

impl<F: Fn(u64) -> Workload> Subject for WithinSweep<F> {
    type Open = (Workload, Solver);

    fn opener(&self, seed: u64, budget: u64) -> impl FnOnce(f64) -> Self::Open {
        let (workload, open) = (self.0(seed), self.0.opener(seed, budget));
        move |width| open(within_sweep(&workload, width))
    }

    fn resize(open: &mut Self::Open, width: f64) {
        F::resize(open, within_sweep(&open.0, width));
    }

    fn outcome(open: &Self::Open) -> Outcome {
        F::outcome(open)
    }
}

/// What is timed.
#[derive(Clone, Copy, PartialEq)]
pub enum Step {
    Resize,
    First,
}

/// One timed solve.
pub struct Sample {
    pub seed: u64,
    pub width: f64,
    pub seconds: f64,
    pub outcome: Outcome,
}

/// Every seed at every width, once.
pub fn round<S: Subject>(subject: &S, step: Step, budget: u64, effort: Effort) -> Vec<Sample> {
    let mut samples = Vec::new();
    for seed in 0..effort.seeds {
        let mut open = None;
        let count = if step == Step::First { effort.firsts } else { effort.resizes + 1 };
        for width in jumping_widths(count, seed) {
            let time = if let Some(open) = &mut open {
                Some(seconds(|| S::resize(open, width)))
            } else {
                let opener = subject.opener(seed, budget);
                Some(seconds(|| open = Some(opener(width)))).filter(|_| step == Step::First)
            };
            let timed = time.zip(open.as_ref().map(S::outcome));
            samples.extend(timed.map(|(seconds, outcome)| Sample { seed, width, seconds, outcome }));
            open.take_if(|_| step == Step::First);
        }
    }
    samples
}

/// The same, with each solve at its quickest of several rounds.
pub fn quickest(subject: &impl Subject, step: Step, budget: u64, effort: Effort) -> Vec<Sample> {
    let mut samples = Vec::new();
    let times = least_within(effort.seconds, || {
        samples = round(subject, step, budget, effort);
        samples.iter().map(|sample| sample.seconds).collect::<Vec<_>>()
    });
    samples.into_iter().zip(times).map(|(sample, seconds)| Sample { seconds, ..sample }).collect()
}

pub fn answers(samples: &[Sample]) -> Answers {
    let count = |counts: fn(Outcome) -> bool| samples.iter().filter(|sample| counts(sample.outcome)).count();
    Answers { all: samples.len(), optimal: count(|it| it.optimal), misfits: count(|it| !it.fits) }
}

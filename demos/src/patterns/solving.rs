//! Solves a pattern, here or on another thread.

use std::sync::mpsc::{self, Receiver, Sender};
use std::task::Waker;

use orc_toolkit::layout::{Kind, Layout, Solver, Viewport, strategy};
use orc_toolkit::{Rect, Size};

/// What to solve.
#[derive(Clone, Debug, PartialEq)]
pub struct Job {
    pub notation: String,
    pub strategy: &'static str,
    pub size: Size,
    pub right_to_left: bool,
}

impl Job {
    fn has_default_strategy(&self) -> bool {
        self.strategy == strategy::NAMES[0]
    }

    /// Whether it can be done between two frames. A baseline may take seconds, and Z3 is slow to start.
    pub fn is_quick(&self) -> bool {
        self.has_default_strategy() && !self.notation.contains("require")
    }

    /// Whether the two differ in nothing but the window.
    pub fn is_like(&self, other: &Self) -> bool {
        (&self.notation, self.strategy) == (&other.notation, other.strategy)
    }
}

/// What came of a job.
#[derive(Debug, Default)]
pub struct Outcome {
    /// The widgets that are shown, by name.
    pub tiles: Vec<(String, Rect)>,
    pub report: String,
}

/// Keeps the solver while only the size changes, so that a resize is a warm solve.
#[derive(Default)]
pub struct Bench(Option<(Job, Solver)>);

impl Bench {
    pub fn solve(&mut self, job: &Job) -> Outcome {
        let kept = self.0.take().filter(|(last, _)| last.is_like(job));
        let mut solver = match kept.map_or_else(|| new_solver(job), |(_, solver)| Ok(solver)) {
            Ok(solver) => solver,
            Err(error) => return Outcome { tiles: Vec::new(), report: error.to_string() },
        };
        solver.solve(Viewport::new(job.size.width, job.size.height).right_to_left(job.right_to_left));
        let outcome = outcome(&solver);
        self.0 = Some((job.clone(), solver));
        outcome
    }
}

fn new_solver(job: &Job) -> Result<Solver, orc_toolkit::layout::Error> {
    let mut solver = Solver::new(Layout::parse(&job.notation)?)?;
    if job.has_default_strategy() {
        solver.set_budget(Solver::FRAME_BUDGET);
    } else if let Some(strategy) = strategy::named(job.strategy) {
        solver.set_strategy(strategy);
    }
    Ok(solver)
}

fn outcome(solver: &Solver) -> Outcome {
    let (layout, solution) = (solver.layout(), solver.solution());
    let widgets = solution.shown().iter().filter(|&&node| layout.kind(node) == Some(Kind::Widget));
    let tiles = widgets.filter_map(|&node| {
        let (name, at) = (layout.name(node)?, solution.rect(node)?);
        Some((name.to_owned(), Rect::from_origin_size((at.x, at.y), (at.width, at.height))))
    });
    let verdict = match (solution.fits(), solution.optimal()) {
        (false, _) => "does not fit",
        (true, true) => "optimal",
        (true, false) if solution.stats().out_of_budget => "best within the budget",
        (true, false) => "not proved optimal",
    };
    let milliseconds = solution.stats().time.as_secs_f64() * 1e3;
    Outcome {
        tiles: tiles.collect(),
        report: format!("{milliseconds:.2} ms · loss {:.0} · {verdict}", solution.loss()),
    }
}

/// A thread that solves the latest job it was given. It ends when this is dropped.
pub struct Worker {
    pub jobs: Sender<Job>,
    pub outcomes: Receiver<(Job, Outcome)>,
}

impl Worker {
    /// `waker` is woken for each outcome.
    pub fn start(waker: Waker) -> Self {
        let ((jobs, inbox), (outbox, outcomes)) = (mpsc::channel::<Job>(), mpsc::channel());
        std::thread::spawn(move || {
            let mut bench = Bench::default();
            while let Ok(job) = inbox.recv() {
                let job = inbox.try_iter().last().unwrap_or(job);
                let outcome = bench.solve(&job);
                if outbox.send((job, outcome)).is_err() {
                    return;
                }
                waker.wake_by_ref();
            }
        });
        Self { jobs, outcomes }
    }
}

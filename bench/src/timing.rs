//! Times work by the CPU time of this thread, which other load on the machine disturbs least.

use std::cell::Cell;
use std::hint::black_box;
use std::time::Duration;

use cpu_time::ThreadTime;
use orc_bench::workloads::flex::Flex;
use orc_bench::workloads::{Window, Workload};
use orc_layout::{Solution, Solver};

/// Repeats go on for this many seconds.
pub const ENOUGH: f64 = 0.3;
/// And until there are three, unless they have taken this long.
const TOO_LONG: Duration = Duration::from_millis(1000);

thread_local! {
    static UNIT: Cell<Option<f64>> = const { Cell::new(None) };
}

/// T, the unit of the targets: the seconds that taffy takes to resize the wrapping row of 10,000.
pub fn unit() -> f64 {
    let unit = UNIT.get().unwrap_or_else(|| {
        let tree = Flex::Wrap.tree(10_000);
        let drags = tree.workload().sweep.drags(4, 6);
        least(|| {
            let mut taffy = tree.taffy();
            [per_step(&drags, |size| taffy.solve(size))]
        })[0]
    });
    UNIT.set(Some(unit));
    unit
}

/// T, if it was asked for. The next to ask has it measured anew, since a machine's speed drifts during a run.
pub fn take_unit() -> Option<f64> {
    UNIT.take()
}

/// The seconds that `work` takes. What it returns is dropped after the clock has stopped.
pub fn seconds<T>(work: impl FnOnce() -> T) -> f64 {
    let start = ThreadTime::now();
    let _result = black_box(work());
    start.elapsed().as_secs_f64()
}

/// Repeats `round`, which times several things in turn, and returns the least time of each.
pub fn least<T: AsMut<[f64]>>(round: impl FnMut() -> T) -> T {
    least_within(ENOUGH, round)
}

/// The same, with repeats that go on for `enough` seconds.
pub fn least_within<T: AsMut<[f64]>>(enough: f64, mut round: impl FnMut() -> T) -> T {
    let start = ThreadTime::now();
    let mut least = round();
    for rounds in 1.. {
        if start.elapsed().as_secs_f64() > enough && (rounds >= 3 || start.elapsed() > TOO_LONG) {
            break;
        }
        least.as_mut().iter_mut().zip(round().as_mut()).for_each(|(least, time)| *least = least.min(*time));
    }
    least
}

/// The mean seconds of a step of `drags`. The move to the start of each is not timed. What is very slow gets
/// only the first drags.
pub fn per_step(drags: &[Vec<Window>], mut solve: impl FnMut(Window)) -> f64 {
    let (start, mut total, mut steps) = (ThreadTime::now(), 0.0, 0);
    for drag in drags {
        solve(drag[0]);
        total += seconds(|| drag[1..].iter().for_each(|&size| solve(size)));
        steps += drag.len() - 1;
        if start.elapsed() > 2 * TOO_LONG {
            break;
        }
    }
    total / steps as f64
}

/// What became of the solves behind a figure.
#[derive(Clone, Copy, Debug, Default)]
pub struct Answers {
    pub all: usize,
    pub optimal: usize,
    pub misfits: usize,
}

impl Answers {
    pub fn note(&mut self, solution: &Solution) {
        self.all += 1;
        self.optimal += usize::from(solution.optimal());
        self.misfits += usize::from(!solution.fits());
    }

    /// The mean seconds of a resize on a new solver, so that no size has been seen before.
    pub fn resize(&mut self, workload: &Workload, drags: &[Vec<Window>]) -> f64 {
        let mut solver = workload.solver();
        per_step(drags, |size| self.note(workload.solve(&mut solver, size)))
    }

    /// The seconds of making a solver and its first solve.
    pub fn cold(&mut self, workload: &Workload, size: Window) -> f64 {
        let layout = workload.layout.clone();
        seconds(|| -> Solver {
            let mut solver = workload.solver_for(layout);
            self.note(workload.solve(&mut solver, size));
            solver
        })
    }
}

/// The times of single solves.
pub struct Spread(Vec<f64>);

impl Spread {
    pub fn new(mut times: Vec<f64>) -> Self {
        times.sort_by(f64::total_cmp);
        Self(times)
    }

    /// The least time that this share of them do not pass.
    pub fn quantile(&self, share: f64) -> f64 {
        self.0[((share * self.0.len() as f64).ceil() as usize).max(1) - 1]
    }
}

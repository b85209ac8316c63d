//! The headline rows: real screens and the paper's patterns, in T.

use orc_bench::workloads::patterns::Pattern;
use orc_bench::workloads::screens::{Screen, USUAL};
use orc_layout::Solver;

use crate::jumps::{self, Sample, Step, Subject, WithinSweep};
use crate::report::{Report, Row, in_t, time};
use crate::timing::{Spread, unit};

/// A first solve may take this many times the limit of a resize.
const FIRST: f64 = 5.0;
/// The share by which the frame budget's loss may pass the default budget's.
const EXCESS: f64 = 0.02;
/// Losses that differ by less are equal, as in `docs/model.md`.
const TIE: f64 = 1e-6;

/// What a row must reach.
#[derive(Clone, Copy)]
pub struct Goal {
    /// The 95th percentile of a resize, in T.
    limit: f64,
    budget: u64,
    quality: Quality,
}

#[derive(Clone, Copy)]
enum Quality {
    /// At least this percentage is proved optimal.
    Proved(usize),
    /// The loss is near that of the default budget.
    NearBest,
    /// What does not fit names its conflicts.
    Explained,
    /// Any answer will do. The best takes seconds, so the loss is not compared.
    InTime,
}

impl Goal {
    pub const USUAL: Self = Self::proved(1.0, 95);
    pub const TENFOLD: Self = Self { limit: 4.0, budget: Solver::FRAME_BUDGET, quality: Quality::NearBest };
    const TOO_SMALL: Self = Self { quality: Quality::Explained, ..Self::TENFOLD };

    const fn proved(limit: f64, percent: usize) -> Self {
        Self { limit, budget: Solver::DEFAULT_BUDGET, quality: Quality::Proved(percent) }
    }

    #[cfg(feature = "gui")]
    pub fn with_budget(self, budget: u64) -> Self {
        Self { budget, ..self }
    }
}

pub fn screens(report: &mut Report) {
    for (count, goal) in [(USUAL, Goal::USUAL), (10 * USUAL, Goal::TENFOLD)] {
        for screen in Screen::ALL {
            let name = format!("screen/{}/{count}", screen.name());
            resize_and_first(report, &name, &|seed| screen.workload(count, seed), goal);
        }
    }
    for screen in [Screen::Toolbar, Screen::Palette, Screen::Around] {
        let name = format!("too-small/{}/{}", screen.name(), 10 * USUAL);
        resize_and_first(report, &name, &|seed| screen.crammed(10 * USUAL, seed), Goal::TOO_SMALL);
    }
}

pub fn patterns(report: &mut Report) {
    for (count, limit) in [(100, 0.25), (1_000, 4.0)] {
        for pattern in Pattern::ALL {
            let name = format!("pattern/{}/{count}", pattern.name());
            resize(report, &name, &WithinSweep(|seed| pattern.seeded(count, seed)), Goal::proved(limit, 100));
        }
    }
    let in_time = Goal { quality: Quality::InTime, ..Goal::TENFOLD };
    for (count, goal) in [(100, Goal::proved(0.25, 100)), (1_000, in_time)] {
        for pattern in Pattern::ALL {
            let name = format!("strained/{}/{count}", pattern.name());
            resize(report, &name, &|seed| pattern.seeded(count, seed), goal);
        }
    }
}

pub fn resize_and_first(report: &mut Report, name: &str, subject: &impl Subject, goal: Goal) {
    resize(report, name, subject, goal);
    let effort = report.effort;
    report.row(&format!("{name}/first"), || {
        timed(
            &jumps::quickest(subject, Step::First, goal.budget, effort),
            FIRST * goal.limit,
            effort.prints_each,
        )
    });
}

fn resize(report: &mut Report, name: &str, subject: &impl Subject, goal: Goal) {
    let effort = report.effort;
    report.row(&format!("{name}/resize"), || {
        let samples = jumps::quickest(subject, Step::Resize, goal.budget, effort);
        let mut row = timed(&samples, goal.limit, effort.prints_each);
        let compares = matches!(goal.quality, Quality::NearBest | Quality::Explained);
        let gap = (effort.compares_loss && compares && goal.budget != Solver::DEFAULT_BUDGET).then(|| {
            Gap::between(&samples, &jumps::round(subject, Step::Resize, Solver::DEFAULT_BUDGET, effort))
        });
        row.measured.extend(gap.as_ref().map(Gap::describe));
        match (goal.quality, gap) {
            (Quality::Proved(percent), _) => {
                row.demand(
                    &format!("{percent}% proved"),
                    100 * row.answers.optimal >= percent * row.answers.all,
                );
            }
            (Quality::NearBest, Some(gap)) => {
                row.demand(
                    &format!("loss +{:.0}%", 100.0 * EXCESS),
                    gap.worst <= EXCESS && gap.missed_fits == 0,
                );
            }
            (Quality::NearBest, None) | (Quality::InTime, _) => {}
            (Quality::Explained, gap) => {
                let explained = samples.iter().all(|sample| sample.outcome.explained);
                row.demand("conflicts named", explained && gap.is_none_or(|gap| gap.missed_fits == 0));
            }
        }
        row
    });
}

fn timed(samples: &[Sample], limit: f64, prints_each: bool) -> Row {
    for Sample { seed, width, seconds, outcome } in samples.iter().filter(|_| prints_each) {
        eprintln!("seed {seed}, width {width}: {}, {outcome:?}", in_t(*seconds));
    }
    let spread = Spread::new(samples.iter().map(|sample| sample.seconds).collect());
    let [median, most] = [0.5, 0.95].map(|share| spread.quantile(share));
    let measured = format!("**{}** ({}), median {}", in_t(most), time(most), in_t(median));
    Row::new(measured, jumps::answers(samples))
        .with_figure(most)
        .target(&format!("{limit} T"), most <= limit * unit())
}

/// How much more some answers lose than those of the default budget, as a share of that.
struct Gap {
    mean: f64,
    worst: f64,
    /// The sizes at which only one of the two budgets finds a fit.
    missed_fits: usize,
}

impl Gap {
    fn between(samples: &[Sample], best: &[Sample]) -> Self {
        let pairs = || samples.iter().zip(best).map(|(sample, best)| (sample.outcome, best.outcome));
        let shares: Vec<f64> = pairs()
            .filter(|(ours, best)| ours.fits == best.fits)
            .map(
                |(ours, best)| {
                    if (ours.loss - best.loss).abs() <= TIE { 0.0 } else { ours.loss / best.loss - 1.0 }
                },
            )
            .collect();
        Self {
            mean: shares.iter().sum::<f64>() / shares.len().max(1) as f64,
            worst: shares.iter().copied().reduce(f64::max).unwrap_or(0.0),
            missed_fits: pairs().filter(|(ours, best)| best.fits != ours.fits).count(),
        }
    }

    fn describe(&self) -> String {
        let mut text =
            format!("; loss {:+.1}% at worst, {:+.1}% on average", 100.0 * self.worst, 100.0 * self.mean);
        if self.missed_fits > 0 {
            text += &format!("; misses a fit at {} sizes", self.missed_fits);
        }
        text
    }
}

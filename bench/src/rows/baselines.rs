//! The six patterns against the paper's method and its baselines.

use orc_bench::workloads::patterns::Pattern;
use orc_layout::Solver;

use crate::report::{Report, Row, figure, time};
use crate::timing::least;
use crate::trial::Trial;

const BASELINES: [&str; 4] = ["paper", "qp-for-flows", "pure-bb", "pure-z3"];
/// A baseline that runs out of this gives a lower bound on its time.
const BUDGET: u64 = Solver::DEFAULT_BUDGET / 4;

pub fn run(report: &mut Report) {
    for baseline in BASELINES {
        for pattern in Pattern::ALL {
            report.row(&format!("{baseline}/{}/100", pattern.name()), || against(pattern, baseline));
        }
    }
}

fn against(pattern: Pattern, baseline: &str) -> Row {
    let workload = pattern.workload(100);
    let drags = workload.sweep.drags(5, 4);
    let mut trials = [Trial::default(), Trial::default()];
    let [ours, theirs] = least(|| {
        trials = [
            Trial::run(&workload, "orc", Solver::DEFAULT_BUDGET, &drags),
            Trial::run(&workload, baseline, BUDGET, &drags),
        ];
        trials.each_ref().map(|trial| trial.seconds)
    });

    let [orc, other] = trials;
    let (more, over) = if other.out_of_budget { ("over ", "out of budget after ") } else { ("", "") };
    let mut measured =
        format!("**{more}{}x**: {}, baseline {over}{}", figure(theirs / ours), time(ours), time(theirs));
    // A baseline that runs out stops at a size that ours need not have timed, so each loss is solved for here.
    let mut solver = workload.solver();
    let ratio = |&(size, loss): &(_, Option<f64>)| Some(loss? / workload.solve(&mut solver, size).loss());
    let ratios: Vec<_> = other.losses.iter().filter_map(ratio).collect();
    if !ratios.is_empty() {
        let mean = ratios.iter().sum::<f64>() / ratios.len() as f64;
        measured += &format!("; its loss is {}x ours", figure(mean));
    }
    if let failed @ 1.. = other.losses.iter().filter(|(_, loss)| loss.is_none()).count() {
        measured += &format!("; it finds no layout at {failed} of {} sizes", other.losses.len());
    }
    let row = Row::new(measured, orc.answers);
    if ratios.is_empty() {
        row
    } else {
        row.target("no lower loss", ratios.iter().all(|&ratio| ratio >= 1.0 - 1e-6))
    }
}

//! The six patterns against the paper's method and its baselines.

use orc_bench::workloads::patterns::Pattern;
use orc_layout::Solver;

use crate::report::{Report, Row, figure, time};
use crate::timing::least;
use crate::trial::Trial;

/// Each baseline with the factor by which ORC is to be faster.
const TARGETS: [(&str, f64, &str); 4] = [
    ("paper", 1.0, "no slower, no higher loss"),
    ("qp-for-flows", 10.0, "10x faster"),
    ("pure-bb", 100.0, "100x faster"),
    ("pure-z3", 1000.0, "1,000x faster"),
];

pub fn run(report: &mut Report) {
    for (baseline, factor, target) in TARGETS {
        for pattern in Pattern::ALL {
            report.row(&format!("{baseline}/{}/100", pattern.name()), || {
                against(pattern, baseline, factor, target)
            });
        }
    }
}

fn against(pattern: Pattern, baseline: &str, factor: f64, target: &'static str) -> Row {
    let workload = pattern.workload(100);
    let drags = workload.sweep.drags(5, 4);
    let (mut budget, mut trials) = (Solver::DEFAULT_BUDGET / 4, [Trial::default(), Trial::default()]);
    let mut round = |budget| {
        trials = [
            Trial::run(&workload, "orc", Solver::DEFAULT_BUDGET, &drags),
            Trial::run(&workload, baseline, budget, &drags),
        ];
        (trials.each_ref().map(|trial| trial.seconds), trials[1].out_of_budget)
    };
    // A baseline that runs out gives a lower bound. It gets more budget while that is too low to tell.
    let [ours, theirs] = loop {
        let ([ours, theirs], out_of_budget) = round(budget);
        if !out_of_budget {
            break least(|| round(budget).0);
        } else if theirs >= factor * ours || budget > Solver::DEFAULT_BUDGET {
            break [ours, theirs];
        }
        budget *= 4;
    };

    let [orc, other] = trials;
    let (more, over) = if other.out_of_budget { ("over ", "out of budget after ") } else { ("", "") };
    let mut measured =
        format!("**{more}{}x**: {}, baseline {over}{}", figure(theirs / ours), time(ours), time(theirs));
    let pairs = orc.losses.iter().zip(&other.losses).filter(|_| !other.out_of_budget);
    let ratios: Vec<_> = pairs.filter_map(|(ours, theirs)| Some((*theirs)? / (*ours)?)).collect();
    if !ratios.is_empty() {
        let mean = ratios.iter().sum::<f64>() / ratios.len() as f64;
        measured += &format!("; its loss is {}x ours", figure(mean));
    }
    if let failed @ 1.. = other.losses.iter().filter(|loss| loss.is_none()).count() {
        measured += &format!("; it finds no layout at {failed} of {} sizes", other.losses.len());
    }
    let met = theirs >= factor * ours && ratios.iter().all(|&ratio| ratio >= 1.0 - 1e-6);
    Row { measured, target, met: Some(met), answers: orc.answers }
}

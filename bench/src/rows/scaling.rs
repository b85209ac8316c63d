//! How time and memory grow with the widget count.

use orc_bench::workloads::patterns::Pattern;

use super::{COUNTS, memory};
use crate::report::{Report, Row, figure, time};
use crate::timing::{Answers, least};

pub fn run(report: &mut Report) {
    for pattern in Pattern::ALL {
        for counts in COUNTS.array_windows() {
            report.row(&format!("scaling/{}/{}", pattern.name(), counts[1]), || tenfold(pattern, *counts));
        }
    }
}

fn tenfold(pattern: Pattern, counts: [usize; 2]) -> Row {
    let (workloads, mut answers) = (counts.map(|count| pattern.workload(count)), Answers::default());
    let steps = if counts[1] < 10_000 { 4 } else { 1 };
    let [few, many] = least(|| {
        workloads.each_ref().map(|workload| answers.resize(workload, &workload.sweep.drags(3, steps)))
    });
    let [less, more] = workloads.each_ref().map(|workload| memory::of(workload).peak);
    let measured = format!(
        "time **{}x**: {} to {}; memory **{}x**",
        figure(many / few),
        time(few),
        time(many),
        figure(more / less)
    );
    let met = many <= 15.0 * few && more <= 12.0 * less && answers.optimal == answers.all;
    Row { measured, target: "15x time, 12x memory", met: Some(met), answers }
}

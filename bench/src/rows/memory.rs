//! What the solver allocates. OSQP and Z3 allocate in C, which is not counted.

use allocation_counter::measure;
use orc_bench::workloads::flex::Flex;
use orc_bench::workloads::patterns::Pattern;
use orc_bench::workloads::{Workload, hard};

use crate::report::{Report, Row};
use crate::timing::Answers;

const WIDGETS: usize = 10_000;

pub fn run(report: &mut Report) {
    for flex in Flex::ALL {
        report
            .row(&format!("memory/{}/{WIDGETS}", flex.name()), || per_widget(&flex.tree(WIDGETS).workload()));
    }
    for pattern in Pattern::ALL {
        report
            .row(&format!("memory/{}/{WIDGETS}", pattern.name()), || per_widget(&pattern.workload(WIDGETS)));
    }
    report.row("memory/flat/wrapping-row/100", || flat(&Flex::Wrap.tree(100).workload()));
    report.row("memory/flat/small-app", || flat(&hard::small_app()));
}

/// Bytes of a solver with its layout, over a first solve and a resize.
pub struct Memory {
    kept: f64,
    pub peak: f64,
    answers: Answers,
}

pub fn of(workload: &Workload) -> Memory {
    let (mut kept, mut answers) = (None, Answers::default());
    let bytes = measure(|| {
        let solver = kept.insert(workload.solver());
        workload.sweep.drags(1, 1)[0].iter().for_each(|&size| answers.note(workload.solve(solver, size)));
    });
    Memory { kept: bytes.bytes_current as f64, peak: bytes.bytes_max as f64, answers }
}

fn per_widget(workload: &Workload) -> Row {
    let Memory { kept, peak, answers } = of(workload);
    let [kept, peak] = [kept, peak].map(|bytes| bytes / WIDGETS as f64);
    let measured = format!("**{kept:.0} bytes** a widget; {peak:.0} at the peak of a solve");
    Row { measured, target: "under 1 KB a widget", met: Some(kept < 1024.0), answers }
}

fn flat(workload: &Workload) -> Row {
    let (mut kept, mut answers) = (None, Answers::default());
    let mut resize = |steps: std::ops::Range<u32>| {
        let bytes = measure(|| {
            let solver = kept.get_or_insert_with(|| workload.solver());
            for step in steps {
                // There and back in an irrational number of steps, so that no size comes twice.
                let share = ((f64::from(step) * std::f64::consts::SQRT_2 / 300.0) % 2.0 - 1.0).abs();
                answers.note(workload.solve(solver, workload.sweep.at(share)));
            }
        });
        bytes.bytes_current as f64 / 1024.0
    };
    let early = resize(0..10_000);
    let late = early + resize(10_000..100_000);
    let measured = format!("{early:.0} KB after 10,000 resizes, **{late:.0} KB** after 100,000");
    Row { measured, target: "flat: within 10%", met: Some(late <= 1.1 * early), answers }
}

//! What the solver allocates. OSQP and Z3 allocate in C, which is not counted.

use allocation_counter::measure;
use orc_bench::workloads::flex::Flex;
use orc_bench::workloads::patterns::Pattern;
use orc_bench::workloads::screens::{Screen, USUAL};
use orc_bench::workloads::{Workload, hard};
use orc_layout::Solver;

use crate::report::{Report, Row};
use crate::timing::Answers;

const NODES: usize = 10_000;
const BYTES_A_NODE: f64 = 1.5 * 1024.0;

pub fn run(report: &mut Report) {
    let mut row = |name: &str, workload: &dyn Fn(usize) -> Workload| {
        report.row(&format!("memory/{name}/{NODES}"), || per_node(workload));
    };
    Screen::ALL.into_iter().for_each(|screen| row(screen.name(), &|count| screen.workload(count, 0)));
    Flex::ALL.into_iter().for_each(|flex| row(flex.name(), &|count| flex.tree(count).workload()));
    Pattern::ALL.into_iter().for_each(|pattern| row(pattern.name(), &|count| pattern.workload(count)));
    for screen in [Screen::Ribbon, Screen::Feed] {
        report.row(&format!("memory/flat/{}", screen.name()), || flat(&screen.workload(USUAL, 0), 500));
    }
    report.row("memory/flat/wrapping-row", || flat(&Flex::Wrap.tree(100).workload(), 10_000));
    report.row("memory/flat/small-app", || flat(&hard::small_app(), 10_000));
}

fn solver(workload: &Workload) -> Solver {
    let mut solver = workload.solver();
    solver.set_budget(Solver::FRAME_BUDGET);
    solver
}

/// Bytes of a solver with its layout, over a first solve and a resize.
fn per_node(workload: &dyn Fn(usize) -> Workload) -> Row {
    let nodes = |workload: &Workload| workload.layout.nodes().count();
    // An item may be several nodes.
    let workload = workload(NODES * 1_000 / nodes(&workload(1_000)));
    let (mut kept, mut answers) = (None, Answers::default());
    let bytes = measure(|| {
        let solver = kept.insert(solver(&workload));
        workload.sweep.drags(1, 1)[0].iter().for_each(|&size| answers.note(workload.solve(solver, size)));
    });
    let [kept, peak] =
        [bytes.bytes_current as f64, bytes.bytes_max as f64].map(|bytes| bytes / nodes(&workload) as f64);
    let measured = format!("**{kept:.0} bytes** a node; {peak:.0} at the peak of a solve");
    Row::new(measured, answers).target("1.5 KB", kept <= BYTES_A_NODE)
}

/// Bytes after `few` resizes, and after ten times as many.
fn flat(workload: &Workload, few: u32) -> Row {
    let (mut kept, mut answers) = (None, Answers::default());
    let mut resize = |steps: std::ops::Range<u32>| {
        let bytes = measure(|| {
            let solver = kept.get_or_insert_with(|| solver(workload));
            for step in steps {
                // There and back in an irrational number of steps, so that no size comes twice.
                let share = ((f64::from(step) * std::f64::consts::SQRT_2 / 300.0) % 2.0 - 1.0).abs();
                answers.note(workload.solve(solver, workload.sweep.at(share)));
            }
        });
        bytes.bytes_current as f64 / 1024.0
    };
    let (early, many) = (resize(0..few), 10 * few);
    let late = early + resize(few..many);
    let measured = format!("{early:.0} KB after {few} resizes, **{late:.0} KB** after {many}");
    Row::new(measured, answers).target("+10%", late <= 1.1 * early)
}

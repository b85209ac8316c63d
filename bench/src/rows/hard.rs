//! Rules, many ORs, and choices that multiply.

use orc_bench::workloads::Workload;
use orc_bench::workloads::hard::{self, CassowaryForm};
use orc_bench::workloads::patterns::Pattern;

use crate::report::{Report, Row, figure, time};
use crate::timing::{Answers, Spread, least, per_step, seconds};

pub fn run(report: &mut Report) {
    report.row("form/200-rules", form);
    report.row("panels/12", || {
        let (worst, measured, answers) = worst_resize(&hard::panels(12));
        Row { measured, target: "a warm resize under 16 ms", met: Some(worst < 16e-3), answers }
    });
    report.row("pivots/30", || proved_quickly(&hard::nested_pivots(30)));
    report.row("turning-rows/50/fixed-height", || proved_quickly(&hard::turning_rows(50, false)));
    report.row("turning-rows/50/auto-height", || proved_quickly(&hard::turning_rows(50, true)));
    for pattern in Pattern::ALL {
        for (scrolls, height) in [(false, "fixed-height"), (true, "auto-height")] {
            report.row(&format!("no-stretch/{}/{height}", pattern.name()), || {
                let mut workload = pattern.without_stretch(100);
                workload.scrolls = scrolls;
                let (_, measured, answers) = worst_resize(&workload);
                Row { measured, target: "", met: None, answers }
            });
        }
    }
    for count in [5, 7, 8, 9, 10, 12] {
        report.row(&format!("z3-threshold/{}-ors", count * (count - 1) / 2), || with_and_without_z3(count));
    }
}

/// Cold solves of the panels, with Z3 picking the first branches and with enumeration alone.
fn with_and_without_z3(panels: usize) -> Row {
    let (workload, mut answers) = (hard::panels(panels), Answers::default());
    let sizes = [0.1, 0.4, 0.7].map(|share| workload.sweep.at(share));
    let [z3, alone] = [0, usize::MAX].map(|threshold| {
        let (mut spent, mut loss) = (0.0, 0.0);
        for size in sizes {
            let mut solver = workload.solver();
            solver.set_z3_threshold(threshold);
            spent += seconds(|| answers.note(solver.solve(size)));
            loss += solver.solution().loss();
        }
        let count = sizes.len() as f64;
        format!("{}, loss {:.0}", time(spent / count), loss / count)
    });
    Row { measured: format!("with Z3 {z3}; without {alone}"), target: "", met: None, answers }
}

fn form() -> Row {
    const RULES: usize = 200;
    let (workload, mut answers) = (hard::form(RULES), Answers::default());
    let drags = workload.sweep.drags(4, 6);
    let mean = |time: &mut dyn FnMut(_) -> f64| {
        drags.iter().map(|drag| time(drag[0])).sum::<f64>() / drags.len() as f64
    };
    let [warm, cold] =
        least(|| [answers.resize(&workload, &drags), mean(&mut |size| answers.cold(&workload, size))]);
    let [their_warm, their_cold] = least(|| {
        let mut form = CassowaryForm::new(RULES, workload.sweep.from);
        [
            per_step(&drags, |size| _ = form.solve(size)),
            mean(&mut |size| seconds(|| CassowaryForm::new(RULES, size))),
        ]
    });
    let [warm_time, cold_time, their_warm, their_cold] = [warm, cold, their_warm, their_cold].map(time);
    let measured = format!(
        "**{}x**: warm {warm_time}, cold {cold_time}; kasuari warm {their_warm}, cold {their_cold}",
        figure(cold / warm)
    );
    Row { measured, target: "warm 3x faster than cold", met: Some(cold >= 3.0 * warm), answers }
}

/// The worst resize of the whole sweep, and a description of them all.
fn worst_resize(workload: &Workload) -> (f64, String, Answers) {
    let (mut sizes, mut answers) = (workload.sweep.sizes(), Answers::default());
    let (probe, mut part) = (workload.sweep.drags(3, 1), "");
    if answers.resize(workload, &probe) > 0.03 {
        (sizes, part) = (workload.sweep.drags(1, 10).concat(), " (ten steps only)");
    }
    let mut times = least(|| {
        let mut solver = workload.solver();
        let time = |&size| seconds(|| answers.note(workload.solve(&mut solver, size)));
        sizes.iter().map(time).collect::<Vec<_>>()
    });
    let first = time(times.remove(0));
    let spread = Spread::new(times);
    let [median, worst] = [0.5, 1.0].map(|share| spread.quantile(share));
    (worst, format!("worst **{}**, median {}; first solve {first}{part}", time(worst), time(median)), answers)
}

fn proved_quickly(workload: &Workload) -> Row {
    let (worst, measured, answers) = worst_resize(workload);
    let met = worst < 4e-3 && answers.optimal == answers.all;
    Row { measured, target: "proved, under 4 ms", met: Some(met), answers }
}

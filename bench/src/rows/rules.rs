//! Layouts that are mostly rules. These rows have no target.

use orc_bench::workloads::hard::{self, CassowaryForm};

use crate::report::{Report, Row, in_t};
use crate::timing::{Answers, Spread, least, per_step, seconds};

pub fn run(report: &mut Report) {
    report.row("rules/form/200", form);
    report.row("rules/panels/12", panels);
}

fn form() -> Row {
    const RULES: usize = 200;
    let (workload, mut answers) = (hard::form(RULES), Answers::default());
    let drags = workload.sweep.drags(4, 6);
    let mean = |time: &mut dyn FnMut(_) -> f64| {
        drags.iter().map(|drag| time(drag[0])).sum::<f64>() / drags.len() as f64
    };
    let [resize, first] =
        least(|| [answers.resize(&workload, &drags), mean(&mut |size| answers.cold(&workload, size))])
            .map(in_t);
    let [their_resize, their_first] = least(|| {
        let mut form = CassowaryForm::new(RULES, workload.sweep.from);
        [
            per_step(&drags, |size| _ = form.solve(size)),
            mean(&mut |size| seconds(|| CassowaryForm::new(RULES, size))),
        ]
    })
    .map(in_t);
    Row::new(format!("resize **{resize}**, first {first}; kasuari {their_resize} and {their_first}"), answers)
}

fn panels() -> Row {
    let (workload, mut answers) = (hard::panels(12), Answers::default());
    let sizes = workload.sweep.sizes();
    let mut times = least(|| {
        let mut solver = workload.solver();
        let time = |&size| seconds(|| answers.note(workload.solve(&mut solver, size)));
        sizes.iter().map(time).collect::<Vec<_>>()
    });
    let first = in_t(times.remove(0));
    Row::new(format!("resize **{}**, first {first}", in_t(Spread::new(times).quantile(0.95))), answers)
}

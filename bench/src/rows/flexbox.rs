//! ORC against taffy, and one edit against a cold solve.

use fastrand::Rng;
use orc_bench::workloads::flex::{Flex, FlexTree};
use orc_layout::{Kind, Setting, Solver};

use crate::report::{Report, Row, figure, time};
use crate::timing::{Answers, least, per_step, seconds};

const COUNTS: [usize; 3] = [100, 1_000, 10_000];
/// taffy's `f32` sums are off by this many pixels at most.
const ROUNDING: f64 = 0.1;

pub fn run(report: &mut Report) {
    for (flex, count) in Flex::ALL.into_iter().flat_map(|flex| COUNTS.map(|count| (flex, count))) {
        let name = format!("plain/{}/{count}", flex.name());
        report.row(&format!("{name}/resize"), || resize(&flex.tree(count), count));
        report.row(&format!("{name}/first"), || first_solve(&flex.tree(count)));
    }
    report.row("plain/nested-boxes/10000/edit", edit);
}

fn against_taffy([ours, taffy]: [f64; 2]) -> String {
    format!("**{}x**: {}, taffy {}", figure(ours / taffy), time(ours), time(taffy))
}

fn resize(tree: &FlexTree, count: usize) -> Row {
    let (workload, mut answers) = (tree.workload(), Answers::default());
    let drags = if count < 1_000 { vec![workload.sweep.sizes()] } else { workload.sweep.drags(4, 6) };
    let times = least(|| {
        let mut taffy = tree.taffy();
        [answers.resize(&workload, &drags), per_step(&drags, |size| taffy.solve(size))]
    });
    let (mut measured, disagreement) = (against_taffy(times), tree.disagreement());
    if disagreement > ROUNDING {
        measured += &format!("; the rectangles differ by {} px", figure(disagreement));
    }
    let met = times[0] <= times[1] && disagreement <= ROUNDING;
    Row::new(measured, answers).with_figure(times[0] / times[1]).target("1x taffy", met)
}

fn first_solve(tree: &FlexTree) -> Row {
    let (size, mut answers) = (tree.workload().sweep.at(0.3), Answers::default());
    let times = least(|| {
        let ours = seconds(|| {
            Solver::new(tree.layout()).map(|mut solver| (answers.note(solver.solve(size)), solver))
        });
        let theirs = seconds(|| {
            let mut taffy = tree.taffy();
            taffy.solve(size);
            taffy
        });
        [ours, theirs]
    });
    Row::new(against_taffy(times), answers)
        .with_figure(times[0] / times[1])
        .target("3x taffy", times[0] <= 3.0 * times[1])
}

fn edit() -> Row {
    const EDITS: usize = 40;
    let (workload, mut answers) = (Flex::Nested.tree(10_000).workload(), Answers::default());
    let (layout, size) = (&workload.layout, workload.sweep.at(0.6));
    let widgets: Vec<_> = layout.nodes().filter(|&node| layout.kind(node) == Some(Kind::Widget)).collect();
    let [edit, cold] = least(|| {
        let (mut solver, mut rng) = (workload.solver(), Rng::with_seed(7));
        solver.solve(size);
        let edits = seconds(|| {
            for _ in 0..EDITS {
                let (widget, width) = (widgets[rng.usize(..widgets.len())], rng.u32(40..=120));
                solver.set(widget, Setting::Width((width / 2, width).into())).expect("the size is sound");
                answers.note(solver.solve(size));
            }
        });
        [edits / EDITS as f64, answers.cold(&workload, size)]
    });
    Row::new(format!("**{}**; solving it anew takes {}", time(edit), time(cold)), answers)
}

//! ORC against taffy, and one edit against a cold solve.

use fastrand::Rng;
use orc_bench::workloads::flex::{Flex, FlexTree};
use orc_layout::{Kind, Setting, Solver};

use super::COUNTS;
use crate::report::{Report, Row, figure, time};
use crate::timing::{Answers, least, per_step, seconds};

/// taffy's `f32` sums are off by this many pixels at most.
const ROUNDING: f64 = 0.1;

pub fn run(report: &mut Report) {
    for (name, row) in [("resize", resize as fn(&FlexTree, usize) -> Row), ("first-solve", first_solve)] {
        for (flex, count) in Flex::ALL.into_iter().flat_map(|flex| COUNTS.map(|count| (flex, count))) {
            report.row(&format!("{name}/{}/{count}", flex.name()), || row(&flex.tree(count), count));
        }
    }
    report.row("edit/nested-boxes/10000", edit);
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
    Row { measured, target: "at most 1x taffy", met: Some(met), answers }
}

fn first_solve(tree: &FlexTree, _: usize) -> Row {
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
    let met = times[0] <= 3.0 * times[1];
    Row { measured: against_taffy(times), target: "at most 3x taffy", met: Some(met), answers }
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
    let measured = format!("**{}x**: {}, cold {}", figure(cold / edit), time(edit), time(cold));
    Row { measured, target: "20x faster than cold", met: Some(cold >= 20.0 * edit), answers }
}

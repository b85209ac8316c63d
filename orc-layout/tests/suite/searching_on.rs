//! A search that goes on in slices after a solve with a small budget.

use std::panic::{AssertUnwindSafe, catch_unwind};

use orc_layout::strategy::{Search, Strategy};
use orc_layout::{
    Extent, Kind, Layout, Measure, NodeId, Progress, Setting, Shape, Solution, Solver, Viewport, widget,
};

use crate::support::options::maybe_decorated;
use crate::support::shrink::assert_holds;
use crate::support::text::Text;
use crate::support::{check_geometry, check_same, for_seeds, parsed, random, solve, solver_for};

const WINDOW: (i32, i32) = (700, 420);

fn slice(solver: &mut Solver, work: u64) -> Progress {
    let layout = solver.layout().clone();
    solver.search_on(work, &mut |node, width| Text::named(layout.name(node).unwrap()).unwrap().wrapped(width))
}

/// How the search ends, and after how many slices.
fn finish(solver: &mut Solver, work: u64) -> (Progress, usize) {
    (1..).map(|count| (slice(solver, work), count)).find(|end| end.0 != Progress::Unfinished).unwrap()
}

/// A solver whose answer for a long toolbar above a text is not the best.
fn hurried() -> Solver {
    let tool = |tool: u32| {
        let (width, cost) = (60 + tool * 37 % 70, 40 + tool % 23);
        let size = format!("width = {}..{width}.., height = 30, stretch = 0", width - 10);
        format!(
            "Either(label{tool}({size}), icon{tool}(width = 30, height = 30, stretch = 0, cost = {cost}))"
        )
    };
    let tools = (0..100).map(tool).collect::<Vec<_>>().join(", ");
    let text = format!("Column(HorizontalFlow(gap = 4, wrap = 400, {tools}), text_300_200_300_250)");
    let mut solver = solver_for(&parsed(&text));
    solver.set_budget(0);
    assert!(!solve(&mut solver, WINDOW).optimal());
    solver
}

fn rects(solution: &Solution) -> Vec<(NodeId, Option<orc_layout::Rect>)> {
    solution.shown().iter().map(|&node| (node, solution.rect(node))).collect()
}

#[test]
fn slices_reach_the_answer_of_one_solve() {
    let mut improved = 0;
    for_seeds(300, |rng| {
        let (widgets, rules) = (rng.usize(2..=10), rng.usize(..5).saturating_sub(2));
        let layout = random::layout(rng, widgets, rules);
        let (layout, size) = (maybe_decorated(rng, layout), random::size(rng, widgets));
        let [width, height] = [size.0, size.1].map(|length| match rng.u8(..8) {
            0 => Extent::Auto,
            1 => Extent::AtLeast(length),
            _ => Extent::Fixed(length),
        });
        let viewport = Viewport::new(width, height).right_to_left(rng.bool());
        let (budget, work, kept) = (rng.u64(..200), rng.u64(20..2000), rng.usize(..4 * widgets));
        let other = random::size(rng, widgets);
        let was_improved = std::cell::Cell::new(false);
        assert_holds(&layout, |layout| {
            let [mut solver, mut whole] = [(); 2].map(|()| solver_for(layout));
            let kept = layout.nodes().filter(|&node| layout.kind(node) == Some(Kind::Widget)).nth(kept);
            [&mut solver, &mut whole].into_iter().for_each(|solver| solver.keep_shown(kept));
            solver.set_budget(budget);
            let (first, whole) = (solve(&mut solver, viewport), solve(&mut whole, viewport));
            let (progress, _) = finish(&mut solver, work);
            was_improved.set(progress == Progress::Improved);
            let found = solver.solution().clone();
            check_geometry(layout, &found)?;
            check_same(layout, &found, &whole)?;
            if (whole.optimal() && !found.optimal()) || (first.fits() && !found.fits()) {
                return Err(format!("at {viewport:?} the search ends with {found:?}"));
            }
            // What it took over, and what it puts back, must serve later solves.
            for _ in 0..2 {
                solver.set_budget(Solver::FRAME_BUDGET);
                let mut cold = solver_for(layout);
                cold.keep_shown(kept);
                cold.set_budget(Solver::FRAME_BUDGET);
                check_same(layout, &solve(&mut solver, other), &solve(&mut cold, other))?;
                solver.set_budget(budget);
                if !first.optimal() && rects(&solve(&mut solver, viewport)) != rects(&found) {
                    return Err(format!("the answer for {viewport:?} does not come back"));
                }
                solver.choices();
            }
            Ok(())
        });
        improved += usize::from(was_improved.get());
    });
    assert!(improved >= 10, "only {improved} answers were improved");
}

#[test]
fn slices_are_the_same_on_every_run_and_their_length_changes_no_answer() {
    let runs = [500, 500, 5_000, u64::MAX].map(|work| {
        let mut solver = hurried();
        let (progress, slices) = finish(&mut solver, work);
        assert_eq!(progress, Progress::Improved);
        (slices, solver.solution().stats().work, rects(solver.solution()))
    });
    assert_eq!(runs[0], runs[1]);
    assert!(runs[0].0 > runs[2].0 && runs[2].0 > 1 && runs[3].0 == 1);
    assert!(runs.iter().all(|run| (run.1, &run.2) == (runs[0].1, &runs[0].2)));
}

#[test]
fn a_finished_search_is_not_made_again() {
    let mut solver = hurried();
    let hasty = solver.solution().clone();
    assert_eq!(slice(&mut solver, 0), Progress::Unfinished);
    assert_eq!(rects(solver.solution()), rects(&hasty));
    finish(&mut solver, 1_000);
    let best = solver.solution().clone();
    assert!(best.optimal() && best.loss() < hasty.loss());
    assert_eq!(slice(&mut solver, 1), Progress::Unchanged);

    solve(&mut solver, (300, 2000));
    let again = solve(&mut solver, WINDOW);
    assert_eq!((again.stats().work, again.optimal(), rects(&again)), (0, true, rects(&best)));
    assert_eq!(slice(&mut solver, 1), Progress::Unchanged);
}

#[test]
fn what_was_found_outlives_a_small_resize_and_a_new_measure() {
    let mut solver = hurried();
    finish(&mut solver, u64::MAX);
    let best = solver.solution().loss();
    assert!(solve(&mut solver, (WINDOW.0 + 1, WINDOW.1)).loss() <= best);
    let icon = solver.layout().find("icon0").unwrap();
    solver.set_measure(icon, Measure::new(30, 30));
    assert!(solve(&mut solver, WINDOW).loss() <= best + 1e-6);
}

#[test]
fn there_is_nothing_to_search_before_a_solve_or_after_a_proof() {
    let mut solver = Solver::new(Layout::new(widget("alone"))).unwrap();
    solver.set_budget(Solver::FRAME_BUDGET);
    assert_eq!(slice(&mut solver, 0), Progress::Unchanged);
    assert!(solver.solve(WINDOW).optimal());
    assert_eq!(slice(&mut solver, 0), Progress::Unchanged);
}

#[test]
fn an_edit_gives_the_search_up_and_a_solve_starts_it_anew() {
    let edits: [fn(&mut Solver, NodeId); 6] = [
        |solver, root| solver.set(root, Setting::Gap(3.0)).unwrap(),
        |solver, root| _ = solver.edit(|layout| layout.insert(root, 0, widget("new"))).unwrap(),
        |solver, root| _ = solver.splice(root, 1..2, Vec::new()).unwrap(),
        |solver, _| solver.set_measure(solver.layout().find("icon0").unwrap(), Measure::new(1, 1)),
        |solver, _| solver.keep_shown(solver.layout().find("label7")),
        |solver, _| solver.set_strategy(orc_layout::strategy::named("orc").unwrap()),
    ];
    for (slices, edit) in (1..).zip(edits) {
        let mut solver = hurried();
        (0..slices).for_each(|_| assert_eq!(slice(&mut solver, 700), Progress::Unfinished));
        let root = solver.layout().root().unwrap();
        edit(&mut solver, root);
        assert_eq!(slice(&mut solver, u64::MAX), Progress::Unchanged);
        solve(&mut solver, (500, 900));
        assert_eq!(slice(&mut solver, 700), Progress::Unfinished);
        solve(&mut solver, WINDOW);
        finish(&mut solver, u64::MAX);
        assert!(solver.solution().optimal() && solver.solution().size() == (700.0, 420.0));
    }
}

#[test]
fn a_solver_may_move_to_another_thread_and_be_dropped_in_mid_search() {
    fn keeps_its_auto_traits<T: Send + Unpin>(solver: T) -> T {
        solver
    }
    let mut solver = keeps_its_auto_traits(hurried());
    assert_eq!(slice(&mut solver, 700), Progress::Unfinished);
    std::thread::spawn(move || assert_eq!(slice(&mut solver, 700), Progress::Unfinished)).join().unwrap();
}

/// A solver that has not looked at how its texts wrap side by side.
fn incurious() -> Solver {
    struct First;
    impl Strategy for First {
        fn search(&mut self, search: &mut Search<'_>) {
            let start = search.start();
            search.offer(&start);
        }
    }
    let words: String = (0..40).map(|word| format!("_{}", 20 + word * 7 % 23)).collect();
    let mut solver =
        solver_for(&parsed(&format!("Either(icon(cost = 9000), Row(text1{words}, text2{words}))")));
    solver.set_strategy(Box::new(First));
    solver.set_budget(Solver::FRAME_BUDGET);
    solve(&mut solver, WINDOW);
    solver
}

#[test]
fn shapes_are_asked_of_the_caller() {
    let mut solver = incurious();
    assert_eq!(finish(&mut solver, 50).0, Progress::Improved);
    assert!(solver.solution().optimal() && solver.solution().stats().shape_calls > 0);
    let whole = solve(&mut solver_for(solver.layout()), WINDOW);
    check_same(solver.layout(), solver.solution(), &whole).unwrap();
}

#[test]
fn a_panic_in_a_shape_ends_the_search_and_leaves_the_solver_usable() {
    let mut solver = incurious();
    let mut broken = |_: NodeId, _: f64| -> Shape { panic!("a widget's own fault") };
    assert!(catch_unwind(AssertUnwindSafe(|| solver.search_on(u64::MAX, &mut broken))).is_err());
    assert_eq!(slice(&mut solver, 1), Progress::Unchanged);
    solve(&mut solver, WINDOW);
    assert_eq!(finish(&mut solver, 100).0, Progress::Improved);
}

//! Guards the solver's speed by counting its work on the benchmarks' layouts.

use orc_bench::workloads::flex::Flex;
use orc_bench::workloads::list::{List, QUESTIONS};
use orc_bench::workloads::patterns::Pattern;
use orc_bench::workloads::screens::{Screen, USUAL};
use orc_bench::workloads::{Sweep, Window, Workload, hard, jumping_widths};
use orc_layout::{Kind, Setting, Solution, Solver, Stats};

/// What one solve took.
#[derive(Clone, Copy, Debug)]
struct Work {
    stats: Stats,
    allocations: u64,
    arrangement: u64,
}

fn solve(workload: &Workload, solver: &mut Solver, size: Window) -> Work {
    let allocations = allocation_counter::measure(|| _ = workload.solve(solver, size)).count_total;
    let solution = solver.solution();
    assert!(solution.fits() && solution.optimal(), "at {size:?}: {:?}", solution.stats());
    Work { stats: solution.stats(), allocations, arrangement: solution.arrangement() }
}

/// The first solve and the resizes of three short drags.
fn drag(workload: &Workload) -> (Work, Vec<Work>) {
    let (mut solver, drags) = (workload.solver(), workload.sweep.drags(3, 3));
    let first = solve(workload, &mut solver, workload.sweep.from);
    let resizes = drags.iter().flat_map(|drag| {
        drag.iter().map(|&size| solve(workload, &mut solver, size)).collect::<Vec<_>>().split_off(1)
    });
    (first, resizes.collect())
}

fn most(resizes: &[Work], count: fn(&Work) -> u64) -> u64 {
    resizes.iter().map(count).max().unwrap()
}

#[test]
fn taffy_gives_the_same_rectangles() {
    for flex in Flex::ALL {
        let pixels = flex.tree(100).disagreement();
        assert!(pixels < 0.01, "{flex:?} differs by {pixels}");
    }
}

#[test]
fn a_resize_of_plain_boxes_searches_nothing_and_allocates_nothing() {
    for flex in [Flex::Rows, Flex::Nested] {
        let (_, resizes) = drag(&flex.tree(1_000).workload());
        assert!(most(&resizes, |work| work.stats.nodes) <= 1, "{flex:?}: {resizes:?}");
        assert!(most(&resizes, |work| work.stats.work + work.stats.qp_solves) == 0, "{flex:?}: {resizes:?}");
        assert!(most(&resizes, |work| work.allocations) == 0, "{flex:?}: {resizes:?}");
    }
}

#[test]
fn a_wrapping_row_allocates_by_the_line_and_not_by_the_widget() {
    let (_, resizes) = drag(&Flex::Wrap.tree(1_000).workload());
    assert!(most(&resizes, |work| work.stats.nodes) <= 4, "{resizes:?}");
    assert!(most(&resizes, |work| work.allocations) <= 1_200, "{resizes:?}");
}

#[test]
fn an_edit_redoes_only_its_path() {
    let workload = Flex::Nested.tree(1_000).workload();
    let (layout, size, mut solver) = (&workload.layout, workload.sweep.at(0.6), workload.solver());
    let cold = solve(&workload, &mut solver, size);
    for widget in layout.nodes().filter(|&node| layout.kind(node) == Some(Kind::Widget)).step_by(200) {
        solver.set(widget, Setting::Width((30, 130).into())).unwrap();
        let edit = solve(&workload, &mut solver, size);
        assert!(edit.stats.work > 0 && 50 * edit.stats.work <= cold.stats.work, "{edit:?} after {cold:?}");
        assert!(20 * edit.allocations <= cold.allocations, "{edit:?} after {cold:?}");
    }
}

#[test]
fn a_splice_allocates_nothing_for_the_widgets_that_stay() {
    for (kind, name) in List::KINDS {
        let mut list = List::new(kind, 2_000);
        for edit in [List::add, List::remove] {
            list.solve(&QUESTIONS[3..], |_| ());
            let allocations = allocation_counter::measure(|| edit(&mut list)).count_total;
            assert!(allocations <= 50, "{allocations} in a {name}");
        }
    }
}

#[test]
fn the_solves_after_a_splice_take_a_few_steps_for_each_widget() {
    const COUNT: u64 = 2_000;
    for (kind, questions, steps) in
        [(Kind::Column, &QUESTIONS[..], 32), (Kind::HorizontalFlow, &QUESTIONS[3..], 18)]
    {
        let mut list = List::new(kind, COUNT as usize);
        list.solve(questions, |_| ());
        for edit in [List::add, List::remove, List::add] {
            edit(&mut list);
            let (mut work, mut shape_calls) = (0, 0);
            list.solve(questions, |solution| {
                assert!(solution.optimal() && solution.fits());
                work += solution.stats().work;
                shape_calls += solution.stats().shape_calls;
            });
            assert!(work <= steps * COUNT && shape_calls <= 12, "{work} and {shape_calls} in a {kind:?}");
        }
    }
}

#[test]
fn the_least_width_of_a_long_list_is_found_within_a_frames_budget() {
    for (kind, name) in List::KINDS {
        List::new(kind, 2_000)
            .solve(&QUESTIONS[2..3], |least| assert_eq!(least.size().0, 248.0, "in a {name}"));
    }
}

#[test]
fn a_form_sets_up_its_program_once() {
    let (first, resizes) = drag(&hard::form(20));
    assert!(most(&resizes, |work| work.allocations) <= 40, "{resizes:?}");
    assert_eq!((first.stats.qp_solves, first.stats.qp_warm), (1, 0));
    assert!(resizes.iter().all(|work| (work.stats.qp_solves, work.stats.qp_warm) == (1, 1)), "{resizes:?}");
}

#[test]
fn a_sweep_back_over_known_arrangements_sets_up_no_program() {
    let workload = hard::small_app();
    let (mut solver, sizes) = (workload.solver(), workload.sweep.sizes());
    let there: Vec<_> = sizes.iter().map(|&size| solve(&workload, &mut solver, size)).collect();
    assert!(there.windows(2).filter(|pair| pair[0].arrangement != pair[1].arrangement).count() >= 3);
    let back =
        sizes.iter().rev().map(|&(width, height)| solve(&workload, &mut solver, (width + 0.5, height)));
    let (all, warm) =
        back.fold((0, 0), |sum, work| (sum.0 + work.stats.qp_solves, sum.1 + work.stats.qp_warm));
    assert!(all > 100 && all - warm <= all / 50, "{warm} of {all} were warm");
}

#[test]
fn shapes_are_asked_for_once() {
    let workload = hard::turning_rows(50, false);
    let (mut solver, sizes) = (workload.solver(), workload.sweep.sizes());
    let mut sweep = || -> u64 {
        sizes.iter().step_by(5).map(|&size| solve(&workload, &mut solver, size).stats.shape_calls).sum()
    };
    let (first, second) = (sweep(), sweep());
    assert!((50..=50 * 100).contains(&first) && second == 0, "{first} calls, then {second}");
}

#[test]
fn choices_do_not_multiply() {
    for scrolls in [false, true] {
        let (first, resizes) = drag(&hard::turning_rows(50, scrolls));
        assert!(
            most(&resizes, |work| work.stats.work).max(first.stats.work) <= 80_000,
            "{first:?} {resizes:?}"
        );
    }
    // Of 2^30 arrangements.
    let pivots = hard::nested_pivots(30);
    let work = solve(&pivots, &mut pivots.solver(), pivots.sweep.from);
    assert!(work.stats.nodes <= 500 && work.stats.work <= 20_000, "{work:?}");
}

#[test]
fn work_grows_near_linearly() {
    let check = |name: &str, workload: &dyn Fn(usize) -> Workload| {
        let [few, many] = [100, 400].map(|count| most(&drag(&workload(count)).1, |work| work.stats.work));
        // Linear is 4, and quadratic 16.
        assert!(many <= 8 * few, "{name}: {few}, and {many} for four times the widgets");
    };
    check(Flex::Wrap.name(), &|count| Flex::Wrap.tree(count).workload());
    for pattern in [Pattern::Flow, Pattern::Balanced, Pattern::Alternative] {
        check(pattern.name(), &|count| pattern.workload(count));
    }
}

#[test]
fn no_pattern_tries_its_choices_one_by_one() {
    for pattern in Pattern::ALL {
        for (count, most_work) in [(100, 5_000), (1_000, 150_000)] {
            // The last sweep through three bands has a node for each line.
            let most_nodes = if (pattern, count) == (Pattern::Around, 1_000) { 200 } else { 40 };
            let (_, resizes) = drag(&pattern.workload(count));
            let (nodes, work) =
                (most(&resizes, |work| work.stats.nodes), most(&resizes, |work| work.stats.work));
            assert!(
                nodes <= most_nodes && work <= most_work,
                "{pattern:?} of {count}: {nodes} nodes, {work} work"
            );
        }
    }
}

#[test]
fn ways_that_lose_nothing_are_not_searched() {
    let mut beside = Pattern::Alternative.without_stretch(1_000);
    // Too low for the flow above the page, and wide enough for it beside.
    beside.sweep = Sweep::widths(3_000.0, 3_300.0, 2_000.0);
    let page = beside.layout.find("page").unwrap();
    beside.layout.set(page, Setting::Height((1_900, 1_900).into())).unwrap();
    let mut around = Screen::Around.workload(10 * USUAL, 1);
    around.sweep = Sweep::widths(640.0, 960.0, around.sweep.from.1);
    for workload in [around, beside] {
        let (_, resizes) = drag(&workload);
        assert!(most(&resizes, |work| work.stats.nodes) <= 10, "{resizes:?}");
        assert!(most(&resizes, |work| work.stats.work) <= 10_000, "{resizes:?}");
    }
}

#[test]
fn a_spent_budget_still_finds_a_fit() {
    for pattern in Pattern::ALL {
        let workload = pattern.workload(1_000);
        for (budget, share) in [(0, 0.0), (100, 0.5), (3_000, 1.0)] {
            let mut solver = workload.solver();
            solver.set_budget(budget);
            let solution = workload.solve(&mut solver, workload.sweep.at(share));
            assert!(solution.fits(), "{pattern:?} with {budget}: {:?}", solution.conflicts());
        }
    }
}

/// The answers for widths that jump about, after a first at the narrowest.
fn jumps(workload: &Workload, budget: u64) -> Vec<Solution> {
    let mut solver = workload.solver();
    solver.set_budget(budget);
    let widths = [385.0].into_iter().chain(jumping_widths(12, 1));
    widths.map(|width| workload.solve(&mut solver, (width, workload.sweep.from.1)).clone()).collect()
}

#[test]
fn connected_flows_take_no_more_work_where_they_are_stretched() {
    for solution in jumps(&Pattern::Connected.seeded(100, 0), Solver::DEFAULT_BUDGET) {
        let stats = solution.stats();
        assert!(solution.optimal() && stats.work <= 5_000, "at {:?}: {stats:?}", solution.size());
    }
}

#[test]
fn a_spent_budget_still_fills_the_bands_around_a_picture() {
    let workload = Pattern::Around.seeded(1_000, 1);
    for width in [861.0, 1_011.0, 1_155.0] {
        let [hasty, best] = [Solver::FRAME_BUDGET, Solver::DEFAULT_BUDGET].map(|budget| {
            let mut solver = workload.solver();
            solver.set_budget(budget);
            workload.solve(&mut solver, (width, workload.sweep.from.1)).loss()
        });
        assert!(hasty <= 2.0 * best, "at {width}: {hasty}, and {best} at best");
    }
}

#[test]
fn real_screens_are_proved_within_the_frame_budget() {
    for screen in Screen::ALL {
        for solution in jumps(&screen.workload(USUAL, 1), Solver::FRAME_BUDGET).iter().filter(|it| it.fits())
        {
            assert!(solution.optimal(), "{screen:?} at {:?}: {:?}", solution.size(), solution.stats());
        }
    }
}

#[test]
fn the_frame_budget_is_for_a_whole_solve() {
    let large = Screen::ALL.map(|screen| screen.workload(10 * USUAL, 1));
    let crammed =
        [Screen::Toolbar, Screen::Palette, Screen::Around].map(|screen| screen.crammed(10 * USUAL, 1));
    for (index, workload) in large.iter().chain(&crammed).enumerate() {
        for solution in &jumps(workload, Solver::FRAME_BUDGET)[1..] {
            let stats = solution.stats();
            assert!(
                stats.work <= 2 * Solver::FRAME_BUDGET,
                "screen {index} at {:?}: {stats:?}",
                solution.size()
            );
        }
    }
}

#[test]
fn stages_make_a_ribbon_no_more_work() {
    let [free, staged] = [Screen::Ribbon, Screen::StagedRibbon].map(|screen| {
        let solutions = jumps(&screen.workload(USUAL, 1), Solver::DEFAULT_BUDGET);
        solutions.iter().map(|solution| solution.stats().work).sum::<u64>()
    });
    assert!(staged <= free, "{staged} with stages, and {free} without");
}

#[test]
fn a_grid_of_cards_takes_work_by_the_card_and_no_program() {
    for count in [USUAL, 10 * USUAL] {
        for solution in &jumps(&Screen::EqualFeed.workload(count, 1), Solver::FRAME_BUDGET)[1..] {
            let stats = solution.stats();
            let is_quick = stats.work <= 100 * count as u64 && stats.qp_solves == 0;
            assert!(solution.optimal() && is_quick, "{count} cards at {:?}: {stats:?}", solution.size());
        }
    }
}

#[test]
fn a_long_ribbon_does_not_keep_the_split_of_a_narrow_window() {
    let workload = Screen::StagedRibbon.workload(10 * USUAL, 1);
    let mut quick = workload.solver();
    quick.set_budget(Solver::FRAME_BUDGET);
    for width in [700.0, 900.0, 1_200.0] {
        let size = |width| (width, workload.sweep.from.1);
        let narrow = workload.solve(&mut quick, size(400.0));
        assert!(narrow.fits() && narrow.stats().work <= 2 * Solver::FRAME_BUDGET, "{:?}", narrow.stats());
        let loss = workload.solve(&mut quick, size(width)).loss();
        let least = workload.solve(&mut workload.solver(), size(width)).loss();
        assert!(loss <= 1.02 * least, "{loss} at {width}, where the least is {least}");
    }
}

#[test]
fn a_long_ribbon_in_a_narrow_window_goes_on_beside_the_page_whatever_the_budget() {
    let [ribbon, toolbar] = [Screen::Ribbon, Screen::Toolbar].map(|screen| screen.workload(10 * USUAL, 0));
    let size = (395.0, ribbon.sweep.from.1);
    let unsplit = toolbar.solve(&mut toolbar.solver(), size).loss();
    for budget in [Solver::FRAME_BUDGET, 16 * Solver::FRAME_BUDGET] {
        let mut solver = ribbon.solver();
        solver.set_budget(budget);
        let solution = ribbon.solve(&mut solver, size);
        assert!(solution.fits() && solution.loss() < 0.8 * unsplit, "{} with {budget}", solution.loss());
    }
}

#[test]
fn what_fits_is_not_called_too_large_for_want_of_budget() {
    // As icons, the tools that cannot hide need 268 x 28 px of line, and there are 16 lines.
    let workload = Screen::Toolbar.crammed(10 * USUAL, 1);
    for budget in [0, Solver::FRAME_BUDGET] {
        for solution in jumps(&workload, budget) {
            let room = 16 * ((solution.size().0 + 4.0) / 28.0) as usize;
            assert_eq!(solution.fits(), room >= 268, "at {:?} with {budget}", solution.size());
        }
    }
}

//! Points of the model that the loss alone does not show, each on a layout small enough to work out by hand.

use orc_layout::{Extent, Measure, Solver, Viewport};

use crate::support::{SLACK, near, numbers, parsed, solve, solver_for};

/// `BOX` in a layout stands for the options of a widget of 50 by 20 that does not mind more room.
fn solver(text: &str) -> Solver {
    solver_for(&parsed(&text.replace("BOX", "width = 50, height = 20, stretch = 0")))
}

#[track_caller]
fn assert_rects(solver: &mut Solver, viewport: impl Into<Viewport>, expected: &[(&str, [i32; 4])]) {
    let solution = solve(solver, viewport);
    for &(name, rect) in expected {
        let drawn = solution.rect(solver.layout().find(name).unwrap()).map(numbers);
        assert!(
            drawn.is_some_and(|drawn| near(&drawn, &rect.map(f64::from), SLACK)),
            "{name} is {drawn:?}, not {rect:?}"
        );
    }
}

#[test]
fn justify_places_the_blank() {
    for (justify, a, b) in [("start", 0, 60), ("center", 45, 105), ("end", 90, 150), ("between", 0, 150)] {
        let row = &mut solver(&format!("Row(justify = {justify}, gap = 10, a(BOX), b(BOX))"));
        assert_rects(row, (200, 20), &[("a", [a, 0, 50, 20]), ("b", [b, 0, 50, 20])]);
    }
    let flow = &mut solver("HorizontalFlow(justify = center, a(BOX), b(BOX), c(BOX))");
    assert_rects(flow, (120, 40), &[("a", [10, 0, 50, 20]), ("c", [35, 20, 50, 20])]);
}

#[test]
fn across_a_line_only_containers_and_growing_widgets_fill() {
    let row = &mut solver(
        "Row(align = end, a(BOX), b(width = 50, height = 20..20.., stretch = 0, grow_y = 1), c: Row(d(BOX)))",
    );
    assert_rects(
        row,
        (200, 100),
        &[("a", [0, 80, 50, 20]), ("b", [50, 0, 50, 100]), ("c", [100, 0, 50, 100]), ("d", [100, 0, 50, 20])],
    );
}

#[test]
fn a_container_grows_as_its_most_growing_child() {
    let row = &mut solver("Row(a(grow = 1), b: Row(c(grow = 1), d(grow = 3)))");
    assert_rects(row, (400, 10), &[("b", [100, 0, 300, 10]), ("d", [175, 0, 225, 10])]);
    let row = &mut solver("Row(a(grow = 1), b: Row(grow = 1, c(grow = 3)))");
    assert_rects(row, (400, 10), &[("b", [200, 0, 200, 10])]);
}

#[test]
fn a_box_may_be_smaller_than_its_cell() {
    let column = &mut solver("Column(side: Column(width = 0..120.., a))");
    assert_rects(column, (400, 90), &[("side", [0, 0, 120, 90]), ("a", [0, 0, 120, 90])]);
    assert_eq!(column.solution().loss(), 0.0);
}

#[test]
fn an_empty_container_takes_no_space_gap_or_cost() {
    let row = &mut solver("Row(gap = 10, a(BOX), Row(padding = 9, cost = 70, Column()), b(BOX))");
    assert_rects(row, (200, 20), &[("b", [60, 0, 50, 20])]);
    assert_eq!(row.solution().loss(), 0.0);
}

#[test]
fn baselines_line_up() {
    let mut row = solver("Row(align = baseline, small, large)");
    let [small, large] = ["small", "large"].map(|name| row.layout().find(name).unwrap());
    row.set_measure(small, Measure::new(40, 14).baseline(11));
    row.set_measure(large, Measure::new(40, 40).baseline(30));
    assert_rects(&mut row, (100, 60), &[("small", [0, 19, 40, 14]), ("large", [40, 0, 40, 40])]);
}

#[test]
fn the_file_overrides_a_measure() {
    let mut row = solver("Row(a(width = 70), b)");
    for name in ["a", "b"] {
        row.set_measure(row.layout().find(name).unwrap(), Measure::new(40, 14));
    }
    assert_rects(&mut row, (300, 60), &[("a", [0, 0, 70, 14]), ("b", [70, 0, 40, 14])]);
}

#[test]
fn text_takes_the_fewest_lines_and_its_shapes_are_kept() {
    let column = &mut solver("Column(text1_40_40_40, below(BOX))");
    assert_rects(column, (130, 200), &[("below", [0, 20, 50, 20])]);
    assert_rects(column, (129, 200), &[("below", [0, 40, 50, 20])]);
    assert_rects(column, (84, 200), &[("below", [0, 60, 50, 20])]);
    assert_eq!(solve(column, (100, 200)).stats().shape_calls, 0);
}

#[test]
fn at_least_gives_way_in_height_first() {
    let flow = &mut solver("HorizontalFlow(a(BOX), b(BOX), c(BOX))");
    let mut size = |width, height| solve(flow, (Extent::AtLeast(width), Extent::AtLeast(height))).size();
    for (asked, given) in
        [([200.0, 30.0], [200.0, 30.0]), ([110.0, 30.0], [110.0, 40.0]), ([10.0, 10.0], [50.0, 60.0])]
    {
        let got = <[f64; 2]>::from(size(asked[0], asked[1]));
        assert!(near(&got, &given, SLACK), "{asked:?} gives {got:?}");
    }
}

#[test]
fn the_overflow_child_stands_for_the_hidden_siblings() {
    let row = &mut solver(
        "Row(a(BOX, optional = 1), b(BOX, optional = 9), c(BOX, optional = 1), more(BOX, overflow = true))",
    );
    let [a, b, c, more] = ["a", "b", "c", "more"].map(|name| row.layout().find(name).unwrap());
    let solution = solve(row, (149, 20));
    assert_eq!(solution.overflowed(more), [a, c]);
    assert_eq!(solution.shown(), [row.layout().root().unwrap(), b, more]);
}

#[test]
fn conflicts_name_only_what_clashes() {
    let row = &mut solver("Column(\nRow(a(BOX), b(BOX)),\nc(BOX), d)\nrequire d.height >= 5\n");
    let solution = solve(row, (80, 200));
    let nodes = solution.conflicts().iter().flat_map(|conflict| &conflict.nodes);
    let mut names: Vec<_> = nodes.filter_map(|&node| row.layout().name(node)).collect();
    names.sort_unstable();
    assert_eq!(names, ["a", "b"]);
    assert!(solution.conflicts().iter().all(|conflict| conflict.position.unwrap().line == 2));

    let rules =
        &mut solver("Row(a, b)\nrequire a.width >= 300\nrequire b.height >= 1\nrequire a.width <= 200");
    let mut lines: Vec<_> =
        solve(rules, (600, 20)).conflicts().iter().map(|it| it.position.unwrap().line).collect();
    lines.sort_unstable();
    assert_eq!(lines, [2, 4]);
}

#[test]
fn when_nothing_fits_the_least_violation_wins() {
    // Side by side each lacks 10, and stacked each lacks 5.
    let pivot = &mut solver("Pivot(turned = 1000000, Row(a(BOX), b(BOX)))");
    assert_rects(pivot, (80, 30), &[("a", [0, 0, 50, 15]), ("b", [0, 15, 50, 15])]);
    assert!(!pivot.solution().fits());
}

#[test]
fn what_a_rule_keeps_a_child_from_taking_is_left_to_the_line() {
    let row = &mut solver("Row(entry(height = 20), add(BOX)) require entry.width <= 600");
    assert_rects(row, (1400, 20), &[("entry", [0, 0, 600, 20]), ("add", [600, 0, 50, 20])]);
}

#[test]
fn children_of_connected_flows_stay_in_a_definition_with_two_places() {
    let flows = "Row(cost = 500, VerticalFlow(optional = 100, next = side, a(BOX)), side: VerticalFlow())";
    let either = &mut solver(&format!("let flows = {flows} Either(flows, flows)"));
    assert_rects(either, (200, 20), &[("a", [0, 0, 50, 20])]);
}

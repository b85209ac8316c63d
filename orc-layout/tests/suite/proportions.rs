//! `aspect`, `equal` and `max_lines`, in examples that are worked out by hand.

use orc_layout::{Extent, Solver};

use crate::support::{assert_drawn, check_geometry, parsed, solve, solver_for};

const VIDEO: &str = "video(width = 40..100.., aspect = 2, grow_x = 1)";

#[test]
fn a_ratio_takes_spare_height_before_others_do() {
    let text = format!("Column({VIDEO}, page(height = 20..20.., grow = 1))");
    assert_drawn(
        &text,
        (300, 400),
        &[("video", &[0.0, 0.0, 300.0, 150.0]), ("page", &[0.0, 150.0, 300.0, 250.0])],
    );
    let low = assert_drawn(
        &text,
        (300, 100),
        &[("video", &[0.0, 0.0, 160.0, 80.0]), ("page", &[0.0, 80.0, 300.0, 20.0])],
    );
    assert!(low.loss() < 1e-6 && low.optimal());
}

#[test]
fn a_ratio_pays_for_the_width_that_its_height_costs_it() {
    // The video is 2h wide and the page 60 - h high: (100 - 2h)² + (h - 10)² is least at h = 42.
    let text = format!("Column({VIDEO}, page(height = 0..50.., grow = 1))");
    let solution = assert_drawn(&text, (300, 60), &[("video", &[0.0, 0.0, 84.0, 42.0])]);
    assert!((solution.loss() - 1280.0).abs() < 1e-3 && solution.optimal());
}

#[test]
fn a_ratio_that_its_height_makes_narrow_leaves_no_blank_beside_it() {
    let text = "Row(photo(width = 40..100.., aspect = 2), caption(width = 20, stretch = 0))";
    assert_drawn(
        text,
        (300, 30),
        &[("photo", &[0.0, 0.0, 60.0, 30.0]), ("caption", &[60.0, 0.0, 20.0, 30.0])],
    );
}

#[test]
fn room_inside_a_ratio_is_shared_at_the_size_that_it_has() {
    // The row is 87 wide, which is 37 more than `b` prefers. Each child gets half of that.
    let text = "Row(aspect = 0.5, a, b(width = 40..50..100, grow = 1))";
    assert_drawn(text, (288, 174), &[("a", &[0.0, 0.0, 18.5, 174.0]), ("b", &[18.5, 0.0, 68.5, 174.0])]);
}

#[test]
fn an_auto_height_has_room_for_the_full_width() {
    for rule in ["", "require bar.width == 50"] {
        let text = format!("Column({VIDEO}, bar(width = 0..80.., height = 20, stretch = 0)) {rule}");
        let solution = assert_drawn(&text, (300, Extent::Auto), &[("video", &[0.0, 0.0, 300.0, 150.0])]);
        assert!((solution.size().1 - 170.0).abs() < 0.02, "{:?}", solution.size());
    }
}

#[test]
fn an_auto_height_has_room_for_a_ratio_in_each_of_many_equal_cells() {
    let others: String = (1..50).map(|index| format!("page{index},")).collect();
    let text =
        format!("Column(equal = true, card: Column(aspect = 1, face(height = 60, aspect = 0.5)), {others})");
    let solution = assert_drawn(&text, (100, Extent::Auto), &[("card", &[0.0, 0.0, 100.0, 100.0])]);
    assert!((solution.size().1 - 5000.0).abs() < 0.01, "{:?}", solution.size());
}

#[test]
fn an_auto_height_has_room_for_a_ratio_that_spans_columns() {
    let text = "Grid(columns = 2, hero(aspect = 2, column_span = 2), a(height = 20), b(height = 20))";
    let rects: [(_, &[f64]); 2] = [("hero", &[0.0, 0.0, 400.0, 200.0]), ("b", &[200.0, 200.0, 200.0, 20.0])];
    assert_drawn(text, (400, Extent::Auto), &rects);
    // Here only the title makes the columns wide.
    let text = "Grid(columns = 2, hero(aspect = 2, column_span = 2), title(width = 300, height = 20, column_span = 2))";
    assert_drawn(text, (300, Extent::Auto), &[("hero", &[0.0, 0.0, 300.0, 150.0])]);
}

#[test]
fn an_auto_height_for_a_ratio_does_not_keep_the_stage_of_the_last_size() {
    let mut solver = solver_for(&parsed(
        "Grid(columns = 3, aspect = 0.5,
          HorizontalFlow(a(width = 10..20..30, grow_x = 1), b(width = 30)), c(width = 0..50..50, hide_stage = 3))",
    ));
    assert_eq!(solve(&mut solver, (63, 412)).stage(), 3);
    let solution = solve(&mut solver, (412, Extent::Auto));
    assert_eq!((solution.stage(), solution.size()), (0, (412.0, 824.0)));
}

#[test]
fn a_picture_does_not_win_an_auto_height_by_being_lower_than_it_is_drawn() {
    let text = "Either(note(height = 60, stretch = 0), picture(width = 0..200.., aspect = 1))";
    let solution = assert_drawn(text, (200, Extent::Auto), &[("note", &[0.0, 0.0, 200.0, 60.0])]);
    assert_eq!(solution.size(), (200.0, 60.0));

    let layout = parsed(
        "let e = Either(a(height = 45..60.., stretch = 0), Row(p))  let p = Column(b(height = 36.5..73..))
        Grid(columns = 2, equal = true, e, p(aspect = 0.5), c(width = 0..20..70, height = 75..100..110))",
    );
    let auto = solve(&mut solver_for(&layout), (420, Extent::Auto));
    assert!((auto.size().1 - 173.0).abs() < 0.01 && auto.rect(layout.find("a").unwrap()).is_some());
}

#[test]
fn a_ratio_inside_another_does_not_raise_an_auto_height() {
    let height = |inner: &str| {
        let text = format!(
            "Row(Column(width = 100..100.., stretch = 0, aspect = 1, page({inner}), a(height = 20..20..)), b(grow = 1))"
        );
        solve(&mut solver_for(&parsed(&text)), (300, Extent::Auto)).size().1
    };
    let (plain, nested) = (height("grow = 1"), height("aspect = 1"));
    assert!((nested - plain).abs() < 0.01, "{nested}, and {plain} without the inner ratio");
}

#[test]
fn ratios_that_are_short_of_height_share_it_the_same_way_with_a_rule() {
    // (520 - h / 2)² + (520 - 2 (340 - h))² is least at h = 2320 / 17.
    let tall = 2320.0 / 17.0;
    for rule in ["", "require a.left == b.left or a.top == b.top"] {
        let rects: [(_, &[f64]); 2] =
            [("a", &[0.0, 0.0, tall / 2.0, tall]), ("b", &[0.0, tall, 2.0 * (340.0 - tall), 340.0 - tall])];
        assert_drawn(&format!("Column(a(aspect = 0.5), b(aspect = 2)) {rule}"), (520, 340), &rects);
    }
}

#[test]
fn a_container_at_a_ratio_is_wide_enough_for_the_height_of_what_it_holds() {
    let tile =
        |name| format!("{name}: Column(aspect = 1, {name}_icon(width = 20, height = 50, stretch = 0))");
    let text = format!("HorizontalFlow({}, {}, {})", tile("a"), tile("b"), tile("c"));
    assert_drawn(&text, (120, 200), &[("b", &[50.0, 0.0, 50.0, 50.0]), ("c", &[0.0, 50.0, 50.0, 50.0])]);
}

#[test]
fn a_ratio_inside_another_holds() {
    let text = "Column(card: Row(aspect = 2, face(aspect = 1), rest))";
    assert_drawn(
        text,
        (400, 100),
        &[("card", &[0.0, 0.0, 200.0, 100.0]), ("face", &[0.0, 0.0, 100.0, 100.0])],
    );
}

#[test]
fn a_height_alone_says_the_width() {
    assert_drawn(
        "Row(face(height = 40, aspect = 1.5), page)",
        (400, 100),
        &[("face", &[0.0, 0.0, 60.0, 40.0])],
    );
}

#[test]
fn ratios_hold_where_nothing_fits() {
    let layout = parsed(&format!("Column(padding = 10, card: Row(aspect = 1, {VIDEO}), page(height = 50))"));
    for size in [(30, 300), (300, 40), (15, 15), (0, 0)] {
        let solution = Solver::new(layout.clone()).unwrap().solve(size).clone();
        assert!(!solution.fits());
        assert_eq!(check_geometry(&layout, &solution), Ok(()), "at {size:?}");
    }
}

#[test]
fn a_ratio_that_spans_tracks_holds_where_spacing_alone_does_not_fit() {
    let layout = parsed(
        "Grid(columns = 3, max_height = 25, page,
          FlowAround(column_span = 2, row_span = 2, photo(width = 85, stretch = 0, aspect = 0.5)))",
    );
    let solution = Solver::new(layout.clone()).unwrap().solve((256, 270)).clone();
    assert!(!solution.fits());
    assert_eq!(check_geometry(&layout, &solution), Ok(()));
}

#[test]
fn equals_fill_their_cells_up_to_their_max() {
    let text = "Row(equal = true, gap = 4, a(width = 10..20..30, stretch = 0), Either(b(width = 10..20.., stretch = 0)),
        c: Column(width = 10..20.., inner(width = 5, stretch = 0)), d(width = 10..50.., stretch = 0))";
    let rects: [(_, &[f64]); 3] =
        [("a", &[0.0, 0.0, 30.0, 9.0]), ("b", &[54.0, 0.0, 50.0, 9.0]), ("c", &[108.0, 0.0, 50.0, 9.0])];
    assert_drawn(text, (400, 9), &rects);
}

#[test]
fn a_rule_on_one_of_equals_holds_for_all() {
    let text =
        "Row(equal = true, justify = end, a(width = 10..20.., stretch = 0), b(width = 10..50.., stretch = 0))
        require a.width == 80";
    assert_drawn(text, (400, 9), &[("a", &[240.0, 0.0, 80.0, 9.0]), ("b", &[320.0, 0.0, 80.0, 9.0])]);
}

#[test]
fn the_columns_of_a_grid_can_be_equal() {
    let text = "Grid(columns = 2, equal = true, a(width = 10..20.., stretch = 0), b(width = 10..70.., stretch = 0), c(width = 5, stretch = 0))";
    assert_drawn(text, (400, 20), &[("a", &[0.0, 0.0, 70.0, 10.0]), ("b", &[70.0, 0.0, 70.0, 10.0])]);
}

#[test]
fn the_last_line_of_cards_lines_up_however_the_others_are_justified() {
    let cards = ["a", "b", "c", "d"]
        .map(|name| format!("{name}(width = 50..50..60, height = 9, stretch = 0, grow_x = 1)"));
    let text = format!("HorizontalFlow(equal = true, justify = center, {})", cards.join(", "));
    assert_drawn(&text, (190, 50), &[("a", &[5.0, 0.0, 60.0, 9.0]), ("d", &[5.0, 9.0, 60.0, 9.0])]);
}

#[test]
fn a_flow_squeezes_before_it_passes_its_most_lines() {
    let tags = ["a", "b", "c", "d", "e"]
        .map(|name| format!("{name}(width = 30..50.., height = 9, stretch = 0)"))
        .join(", ");
    let text = format!("HorizontalFlow(max_lines = 2, {tags})");
    assert_drawn(&text, (120, 90), &[("c", &[80.0, 0.0, 40.0, 9.0]), ("e", &[50.0, 9.0, 50.0, 9.0])]);
    assert!(!Solver::new(parsed(&text)).unwrap().solve((80, 90)).fits());
}

#[test]
fn long_restricted_flows_get_a_valid_answer_on_any_budget() {
    let tool = |index: usize| {
        let line =
            if index % 5 == 4 { format!("s{index}(width = 1, separator = true),") } else { String::new() };
        let width = 60 + index * 7 % 50;
        format!(
            "Either(t{index}(width = {width}, height = 30, stretch = 0), i{index}(width = 30, height = 30, stretch = 0, cost = 60)), {line}"
        )
    };
    let layout = parsed(&format!(
        "HorizontalFlow(gap = 4, max_lines = 12, {})",
        (0..120).map(tool).collect::<String>()
    ));
    for budget in [0, Solver::FRAME_BUDGET] {
        let mut solver = Solver::new(layout.clone()).unwrap();
        solver.set_budget(budget);
        let solution = solver.solve((700, Extent::Auto));
        assert!(solution.fits() && solution.size().1 <= 12.0 * 34.0, "{:?} on {budget}", solution.size());
        assert_eq!(check_geometry(&layout, solution), Ok(()));
    }
}

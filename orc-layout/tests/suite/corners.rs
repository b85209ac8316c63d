//! Corners of the model that random layouts seldom reach.

use orc_layout::Extent;

use crate::enumerator::{Enumerator, tolerance};
use crate::support::{assert_drawn, parsed, solve, solver_for};

#[track_caller]
fn assert_best(size: (u32, u32), text: &str) {
    let layout = parsed(text);
    let solution = solve(&mut solver_for(&layout), size);
    if let Err(fault) = Enumerator::new(&layout, 5000).unwrap().check(&solution) {
        panic!("{fault}\n{text}");
    }
}

#[test]
fn the_answer_in_rare_corners_is_the_enumerators() {
    let cases = [
        (
            (156, 120),
            "VerticalFlow(text1_35_60_60, text2_60_60_60) require text2_60_60_60.right <= text1_35_60_60.center_x",
        ),
        (
            (292, 260),
            "let d = d(optional = 3000, width = 60, height = 60)
            Row(HorizontalFlow(next = f, t(width = 100, stretch = 0), d),
                Row(optional = 0, d, f: VerticalFlow(w(width = 100, height = 30))), more(overflow = true))",
        ),
        ((200, 200), "let d = d(cost = 3000) Row(Column(overflow = true, d), d)"),
        ((200, 200), "Row(f: VerticalFlow(), HorizontalFlow(overflow = true, next = f, page))"),
        ((410, 60), "Either(width = 60, HorizontalFlow(next = f, text1_20_60_60), f: VerticalFlow(), page)"),
        ((200, 200), "let d = d Column(Either(x, d), d)"),
        ((200, 200), "let d = d Column(d(cost = 10), f: HorizontalFlow(), VerticalFlow(next = f, d))"),
        ((200, 200), "let d = d Row(f: VerticalFlow(), HorizontalFlow(next = f, d, d))"),
        (
            (200, 200),
            "Grid(columns = 3, Grid(columns = 3, height = 60, row_span = 2, a(height = 100..100..)))",
        ),
        (
            (110, 135),
            "Grid(columns = 3, HorizontalFlow(padding = 5, column_span = 2, a))
            prefer(0.1) a.height == 2 * window.height + 10",
        ),
        (
            (264, 330),
            "let d = d Row(HorizontalFlow(next = f, a(height = 75..100..100), b), d, f: VerticalFlow(d))",
        ),
        (
            (110, 135),
            "Grid(columns = 3, HorizontalFlow(padding = 5, column_span = 2, a), b) require b.right >= a.left cost 10",
        ),
        ((200, 200), "let f = VerticalFlow(next = g, a(cost = 100)) Either(f, g: HorizontalFlow(), f)"),
        (
            (200, 200),
            "let f = VerticalFlow(next = g, a(cost = 100)) Row(Either(f, x), g: HorizontalFlow(cost = 9), Either(y, f))",
        ),
        (
            (290, 100),
            "Column(HorizontalFlow(next = g, VerticalFlow(next = f, a), f: VerticalFlow()), g: VerticalFlow())",
        ),
        (
            (60, 180),
            "let d = d let e = e(width = 25..50..50, stretch = 0) HorizontalFlow(Column(d, a(width = 20, stretch = 0)), e, d)",
        ),
        (
            (417, 408),
            "Row(FlowAround(a(height = 100), Column(b(height = 0..30.., optional = 500))), c(height = 20))",
        ),
        ((417, 408), "FlowAround(a(width = 10), Column(b(height = 0..30.., optional = 500)))"),
        (
            (260, 160),
            "let d = d Column(a(cost = 100, optional = 100), HorizontalFlow(overflow = true, d), d)",
        ),
        (
            (130, 70),
            "Free(a(height = 100, optional = 10), Row(overflow = true, HorizontalFlow(next = f, b), f: VerticalFlow()))",
        ),
        ((125, 408), "let d = d Column(Row(cost = 3000, HorizontalFlow(next = f, d)), d, f: VerticalFlow())"),
        ((120, 244), "let d = Either(a, e) let e = e Column(d(cost = 3000), d, e)"),
        (
            (80, 76),
            "let e = e(height = 50) let d = Free(e) VerticalFlow(e, HorizontalFlow(a, d), HorizontalFlow(d, b(height = 30, stretch = 0)))",
        ),
        (
            (70, 170),
            "let d = d FlowAround(a, b(height = 100..100.., optional = 0), VerticalFlow(overflow = true, d, c, d))",
        ),
        (
            (120, 419),
            "Grid(columns = 2, a(height = 100), b(height = 30..40..), c, d(width = 60), e) require e.height <= c.width",
        ),
        ((385, 430), "FlowAround(a, VerticalFlow(next = f, b), Row(c, f: VerticalFlow()))"),
        ((385, 430), "let d = d FlowAround(a, Row(d), Row(c, d))"),
        ((385, 430), "let d = d Column(Free(FlowAround(y = 50, a, Row(d)), Row(c, d)))"),
        ((390, 269), "FlowAround(x = 40, a(height = 100), Free(b(width = 40, stretch = 0, optional = 0)))"),
        ((60, 330), "let d = d Either(Row(d, a(height = 20)), Either(b, d))"),
        (
            (120, 210),
            "Either(Row(HorizontalFlow(next = f, a), b(width = 0..50..)), Either(c, f: VerticalFlow()))",
        ),
        (
            (190, 462),
            "Row(height = 90..120.., grow = 1, page, Grid(columns = 1, a(height = 100), b(height = 50..50.., row_span = 2)))",
        ),
        (
            (190, 462),
            "Column(height = 90..120.., grow = 1, a(height = 100), Free(Grid(columns = 1, b(height = 50..50.., row_span = 2))))",
        ),
        ((210, 220), "Row(HorizontalFlow(a(height = 73), b, c), d(height = 60..60..))"),
    ];
    cases.into_iter().for_each(|(size, text)| assert_best(size, text));
}

#[test]
fn a_line_that_is_a_hair_too_long_ties() {
    let page = "page(width = 0..100.., grow = 1)";
    // Squeezing by the first loses less than the tie tolerance, and by the second more.
    for (hair, shares_a_line) in [(0.0005, true), (0.01, false)] {
        let [a, b, rigid] = [("a", 10.0, 50.0), ("b", 10.0, 50.0 + hair), ("b", 50.0 + hair, 50.0 + hair)]
            .map(|(name, min, width)| format!("{name}(width = {min}..{width}.., height = 20, stretch = 0)"));
        let cases = [
            (100, format!("HorizontalFlow({a}, {b})")),
            (200, format!("Row(HorizontalFlow({a}, {b}), {page})")),
            (200, format!("Row(HorizontalFlow(a(width = 50, height = 20, stretch = 0), {rigid}), {page})")),
            (100, format!("FlowAround(y = 60, photo(width = 90, height = 10), {a}, {b})")),
            (100, format!("FlowAround(photo(width = 90, height = 10), {a}, {b})")),
            (120, format!("FlowAround(photo(width = 20, height = 60), {a}, {b})")),
        ];
        for (width, text) in cases {
            let layout = parsed(&text);
            let solution = solve(&mut solver_for(&layout), (width, 200));
            let [a, b] = ["a", "b"].map(|name| solution.rect(layout.find(name).unwrap()).unwrap());
            assert_eq!(a.y == b.y, shares_a_line, "{text}");
        }
    }
}

#[test]
fn the_enumerator_converges_on_a_flow_that_is_stretched_far_past_a_max() {
    for size in [(432, 460), (73, 350)] {
        assert_best(
            size,
            "Row(gap = 10, height = 0..100..,
              HorizontalFlow(a(width = 10..20.., height = 50..100..110), b(width = 20, height = 20..20.., stretch = 0),
                c(width = 20..40..40, height = 60)),
              d(height = 40, weight = 5), e(width = 25..50..60))",
        );
    }
}

#[test]
fn the_enumerator_converges_on_a_grid_that_is_stretched_far_past_a_max() {
    for size in [(460, 345), (360, 90)] {
        assert_best(
            size,
            "Grid(columns = 2, a,
              Row(Column(b(height = 30..60..), c(height = 20..20..70, stretch = 0), d(height = 100)),
                e(height = 0..40..50, weight = 5)),
              f)",
        );
    }
}

#[test]
fn the_enumerator_converges_under_a_rule_that_stretches_far_past_a_max() {
    for size in [(478, 130), (523, 180)] {
        assert_best(
            size,
            "HorizontalFlow(gap = 4, height = 40..80..,
              FlowAround(x = 100, y = 80, gap = 10, a(width = 30..60.., height = 30..60..),
                b(width = 100, height = 20, stretch = 0)),
              c(width = 20), d(width = 60, grow_x = 2), e(width = 100, height = 20, weight = 5), f(width = 60..60..))
            require b.bottom == window.bottom cost 100 or e.width == d.width + 10",
        );
    }
}

#[test]
fn the_enumerator_converges_where_ratios_and_equal_cells_stretch_far_past_a_max() {
    let layout = parsed(
        "VerticalFlow(aspect = 1.5, equal = true, a, b,
          VerticalFlow(equal = true, c(height = 75..100..150, aspect = 0.5), Either(d)), e, f(width = 60, weight = 5))",
    );
    let least = Enumerator::new(&layout, 5000).unwrap().best([None, None]).unwrap().loss;
    let loss = solve(&mut solver_for(&layout), (Extent::Auto, Extent::Auto)).loss();
    assert!((loss - least).abs() <= tolerance(least), "{loss} and {least}");
}

#[test]
fn a_tie_goes_to_the_first_of_two_places_that_an_unseen_flow_passes_on() {
    assert_best(
        (335, 61),
        "let d = d Row(a(optional = 500), f: VerticalFlow(), HorizontalFlow(overflow = true, next = f, d, page, d))",
    );
}

#[test]
fn a_tie_goes_to_a_place_before_the_shown_copy_of_an_either() {
    assert_best(
        (82, 291),
        "let d = Either(a(cost = 10), e, b) let e = VerticalFlow(c) Column(d(cost = 3000), e, d)",
    );
}

#[test]
fn a_tie_goes_to_a_place_before_the_shown_copy_of_a_connected_flow() {
    assert_best(
        (80, 383),
        "let d = Column(a(height = 60), e) let e = VerticalFlow(next = f, b)
        Column(Column(height = 20..40.., d), f: VerticalFlow(), e, d)",
    );
}

#[test]
fn a_place_that_is_passed_on_is_decided_before_the_choices_in_it() {
    assert_best(
        (420, 400),
        "let d = Either(HorizontalFlow(cost = 100, page), a)
        HorizontalFlow(f: VerticalFlow(), VerticalFlow(cost = 10, next = f, b, d), d)",
    );
}

#[test]
fn a_place_that_is_passed_on_is_decided_before_an_either_around_its_flow() {
    assert_best(
        (410, 240),
        "let d = Column(a(height = 0..100..110, stretch = 0))
        Column(f: HorizontalFlow(b(height = 0..100..)),
          Either(VerticalFlow(wrap = 500, next = f, c(height = 45..60..70, stretch = 0), d(cost = 3000)), d), d)",
    );
}

#[test]
fn an_either_that_has_one_alternative_left_still_counts_it_in_a_tie() {
    assert_best((130, 235), "let d = d Row(Either(d(cost = 100), d, a), d)");
    assert_best((200, 250), "let d = d let e = e Column(Either(d(cost = 100), Either(e)), e, d)");
    assert_best((200, 250), "let d = d let e = e Column(Either(d(cost = 100), e), e, d)");
}

#[test]
fn a_definition_has_its_ties_decided_where_it_is_shown() {
    let contents = [
        "Column(Either(a, e), e) let e = e",
        "Column(Either(a, HorizontalFlow(next = f, b)), f: VerticalFlow())",
    ];
    for content in contents {
        assert_best((200, 200), &format!("let d = {content} Either(Row(cost = 9, d), Column(d))"));
        assert_best((200, 200), &format!("let d = {content} Row(d(cost = 9), d)"));
    }
}

#[test]
fn an_optional_definition_in_connected_flows_is_not_hidden_for_free() {
    assert_best(
        (150, 350),
        "let d = d(cost = 100, optional = 500) Row(d, HorizontalFlow(next = f), f: VerticalFlow(d))",
    );
    assert_best(
        (230, 130),
        "let d = d(optional = 500) Row(f: VerticalFlow(), VerticalFlow(next = f, d(cost = 9), d))",
    );
}

#[test]
fn connected_flows_pay_nothing_to_hide_a_child_that_shows_nothing() {
    for child in ["Row(optional = 10)", "Row(optional = 10, d)", "d(optional = 10, cost = 900)"] {
        let flows =
            format!("HorizontalFlow(next = f, {child}, a(width = 300, optional = 100)), f: VerticalFlow()");
        assert_best((150, 200), &format!("let d = d Column(d, {flows})"));
    }
}

#[test]
fn an_overflow_child_of_connected_flows_does_not_stand_in_for_nothing() {
    assert_best(
        (151, 185),
        "Column(f: VerticalFlow(), HorizontalFlow(next = f, more(overflow = true), Row(optional = 100), a(height = 30)))",
    );
}

#[test]
fn where_a_child_with_nothing_to_show_is_dealt_does_not_decide_a_tie() {
    let layout =
        parsed("let d = d Row(f: VerticalFlow(Row(d(cost = 500)), d), first: VerticalFlow(next = f))");
    let solution = solve(&mut solver_for(&layout), (380, 220));
    assert_eq!(["first", "f"].map(|name| solution.rect(layout.find(name).unwrap()).is_some()), [true, false]);
}

#[test]
fn an_either_keeps_its_spot_in_a_grid_when_connected_flows_empty_its_alternative() {
    assert_best(
        (329, 330),
        "Grid(columns = 3, Either(a, Column(HorizontalFlow(next = f, b(optional = 100)), f: VerticalFlow())),
          c, d(width = 30..40..40, column_span = 2))",
    );
}

#[test]
fn an_optional_flow_that_is_defined_hides_with_all_its_children_at_one_price() {
    assert_best(
        (100, 220),
        "let d = HorizontalFlow(optional = 100, next = f) let f = HorizontalFlow(a(width = 25..50..100))
        Grid(columns = 3, d, b(width = 20..40..), c(width = 30, stretch = 0), d)",
    );
}

#[test]
fn a_definition_does_not_move_on_just_to_make_another_place_the_second() {
    let layout = parsed("let d = Row(a, e(cost = 100)) let e = e Column(e(cost = 10), d, e, d)");
    let solution = solve(&mut solver_for(&layout), (100, 200));
    let [a, e] = ["a", "e"].map(|name| solution.rect(layout.find(name).unwrap()).unwrap());
    assert!(a.y < e.y, "{a:?} should be above {e:?}");
}

#[test]
fn the_splits_that_tie_are_not_searched_in_a_definition_with_two_places() {
    let chip = |index| format!("c{index}(width = {}, height = 28, stretch = 0),", 40 + index * 37 % 80);
    let flows = format!(
        "Column(HorizontalFlow(next = side, {}), Row(side: VerticalFlow(), page))",
        (0..40).map(chip).collect::<String>()
    );
    let [once, twice] = [flows.clone(), format!("let d = {flows} Either(Row(nav, d), Column(bar, d))")]
        .map(|text| solve(&mut solver_for(&parsed(&text)), (1100, 800)).stats().work);
    assert!(twice <= 5 * once, "{twice} and {once}");
}

#[test]
fn a_place_that_becomes_the_first_is_decided_after_what_made_it_so() {
    assert_best(
        (85, 330),
        "let d = Row(e, a) let e = HorizontalFlow(next = f, b) Column(f: VerticalFlow(), d(cost = 100), e(cost = 100), d)",
    );
    let layout = parsed(
        "let d = Row(e(cost = 10)) let e = e let f = f Row(one: Either(f, d), e(cost = 100), f, e, d)",
    );
    let solution = solve(&mut solver_for(&layout), (386, 380));
    assert!(
        solution.rect(layout.find("one").unwrap()).is_some(),
        "the Either should show its first alternative"
    );
}

#[test]
fn a_definition_does_not_move_on_to_put_off_the_choice_of_a_place_in_it() {
    let text = "let tools = HorizontalFlow(next = side, note(cost = 500), pen) let note = Column(text)
        Row(side: VerticalFlow(), Column(tools), tools, note)";
    assert_best((320, 110), text);
    assert_drawn(text, (320, 110), &[("side", &[]), ("tools", &[0.0, 0.0, 160.0, 110.0])]);
}

#[test]
fn a_definition_with_an_empty_flow_does_not_move_on_to_win_a_tie() {
    let text = "let start = Pivot(HorizontalFlow(next = middle)) let note = note
        Row(Grid(columns = 2, start(cost = 500), start(cost = 100)), end: VerticalFlow(), note(cost = 100),
          middle: VerticalFlow(next = end, note))";
    assert_best((580, 580), text);
    assert_drawn(text, (580, 580), &[("end", &[]), ("middle", &[0.0, 0.0, 580.0, 580.0])]);
}

#[test]
fn an_auto_height_needs_no_program_for_a_ratio_beside_what_is_easy_to_squeeze() {
    let layout = parsed(
        "Column(Either(photo(width = 50..120.., aspect = 1.5, stretch = 0), none(cost = 9)),
           pad(height = 0..100.., weight = 0.0001, stretch = 0))",
    );
    let solution = solve(&mut solver_for(&layout), (200, orc_layout::Extent::Auto));
    assert_eq!((solution.size().1, solution.stats().qp_solves), (180.0, 0));
}

#[test]
fn a_text_wraps_further_where_a_rule_would_have_equal_columns_narrower() {
    assert_best(
        (401, 200),
        "Grid(columns = 2, equal = true, a, text_60_35_60_35, b, c) prefer(10) c.width == 2 * a.width - 20",
    );
}

#[test]
fn hiding_a_definition_does_not_change_the_rank_of_a_place_in_it() {
    assert_best(
        (196, 280),
        "let pair = Column(optional = 0, a(width = 75..100..100), b) let b = b(width = 50, stretch = 0)
         Pivot(HorizontalFlow(pair(cost = 100, hide_stage = 1), b, Pivot(Row(pair, c(width = 30..60..110, stretch = 0)))))",
    );
}

#[test]
fn a_tie_between_connected_flows_inside_others_is_not_cut_short() {
    assert_best(
        (360, 271),
        "Row(HorizontalFlow(next = f), HorizontalFlow(next = g, page), f: VerticalFlow(g: VerticalFlow()))",
    );
}

/// The first way to break the upper flow is a pixel taller than the second, and squeezing it by that is a tie.
#[test]
fn auto_finds_the_shorter_of_two_ways_under_a_large_loss() {
    let layout = parsed(
        "Column(
          HorizontalFlow(a(width = 37..73..109, height = 15..29..43, stretch = 0), b(width = 36..71..106),
            c(width = 30..59..88), d(width = 43..85..127, height = 15..30..45, stretch = 0),
            e(width = 16..32..48, height = 16..31..46, stretch = 0, weight = 0.0001)),
          HorizontalFlow(f(width = 90), g(width = 140)))",
    );
    for &shortcut in orc_layout::Shortcut::ALL {
        let mut solver = solver_for(&layout);
        solver.shortcuts().forbid(shortcut);
        assert_eq!(
            solve(&mut solver, (300, orc_layout::Extent::Auto)).size().1,
            60.0,
            "without {shortcut:?}"
        );
    }
}

#[test]
fn a_child_that_can_be_flat_goes_beside_a_picture_where_it_is_stretched_less() {
    let text = "FlowAround(picture(width = 5, height = 100), child(height = 0..20..))";
    assert_drawn(text, (300, 340), &[("child", &[5.0, 0.0, 295.0, 100.0])]);
}

/// The window can be no narrower than its cells' mins, and each pixel more stretches the first far past its max.
#[test]
fn an_auto_width_adds_no_loss_where_that_rises_steeply() {
    for min in [60.0, 60.000_013] {
        let layout = parsed(&format!(
            "Row(equal = true, a(width = 10), b(width = {min}..70.., weight = 0.001), c) require a.right >= 20"
        ));
        let solution = solve(&mut solver_for(&layout), (orc_layout::Extent::Auto, 100));
        let least = Enumerator::new(&layout, 10).unwrap().best([None, Some(100.0)]).unwrap().loss;
        let lost = solution.loss() - least;
        assert!(solution.fits() && lost.abs() < 1e-7 * least, "{lost} more at {:?}", solution.size());
    }
}

/// With the flow at its second place, the place of `row` in the Column is the first.
#[test]
fn moving_a_connected_flow_may_win_a_tie_for_a_place_among_its_children() {
    assert_best(
        (78, 110),
        "let flow = HorizontalFlow(next = side, row(cost = 3000), a) let row = Row(b)
         Column(side: VerticalFlow(), Either(flow), row, flow)",
    );
}

/// The text is 245 px wide with its padding, and 0.7 times 350 rounds to a hair less.
#[test]
fn text_that_fits_but_for_rounding_does_not_wrap() {
    let text = "Row(bubble: Column(width = 0..0.., stretch = 0, padding = 8, text_34_47_60_73))
        require bubble.width <= 0.7 * window.width";
    let solution =
        assert_drawn(text, (350, orc_layout::Extent::Auto), &[("bubble", &[0.0, 0.0, 245.0, 36.0])]);
    assert!(solution.loss() < 1e-6, "{}", solution.loss());
}

#[test]
fn an_either_that_the_stage_hides_loses_no_tie_for_being_empty() {
    let text = "let page = page let side = VerticalFlow(page, a(height = 20..40..40))
        HorizontalFlow(Either(hide_stage = 3, page(show_stage = 3)),
          Column(side, b(height = 0..40.., hide_stage = 3), side(hide_stage = 2)))";
    assert_drawn(text, (370, 60), &[("page", &[0.0, 0.0, 370.0, 20.0])]);
    assert_best((370, 60), text);
}

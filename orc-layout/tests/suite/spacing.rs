//! Margins, padding, gaps, alignment and separators, in examples that are worked out by hand.

use orc_layout::Viewport;

use crate::support::assert_drawn;

/// A widget that neither gives nor takes room.
fn block(name: &str, width: u32, height: u32, more: &str) -> String {
    format!("{name}(width = {width}, height = {height}, stretch = 0, {more})")
}

#[test]
fn the_most_specific_side_wins_in_any_order() {
    for sides in
        ["padding_left = 9, padding_x = 5, padding = 2", "padding = 2, padding_x = 5, padding_left = 9"]
    {
        let text = format!("Row({sides}, page(margin_top = 1, margin = 10))");
        assert_drawn(&text, (100, 100), &[("page", &[19.0, 3.0, 66.0, 85.0])]);
        assert_drawn(
            &text,
            Viewport::new(100, 100).right_to_left(true),
            &[("page", &[15.0, 3.0, 66.0, 85.0])],
        );
    }
    assert_drawn(
        "let p = p(margin_left = 7) Row(p(margin = 1))",
        (50, 50),
        &[("p", &[7.0, 1.0, 42.0, 48.0])],
    );
}

#[test]
fn margins_add_to_gaps_and_to_each_other() {
    let text = format!(
        "Row(gap = 3, {}, {})",
        block("a", 10, 10, "margin_right = 5"),
        block("b", 10, 10, "margin_x = 7")
    );
    assert_drawn(&text, (100, 10), &[("b", &[25.0, 0.0, 10.0, 10.0])]);
}

#[test]
fn each_axis_has_its_own_gap_in_every_container() {
    let all = ["a", "b", "c"].map(|name| block(name, 40, 10, "")).join(", ");
    for container in ["HorizontalFlow(", "Grid(columns = 2, "] {
        let text = format!("{container}gap_x = 9, gap_y = 2, {all})");
        assert_drawn(&text, (90, 50), &[("b", &[49.0, 0.0, 40.0, 10.0]), ("c", &[0.0, 12.0, 40.0, 10.0])]);
    }
    let text = format!("FlowAround(gap_x = 9, gap_y = 2, {}, {all})", block("photo", 30, 10, ""));
    assert_drawn(&text, (89, 50), &[("a", &[39.0, 0.0, 40.0, 10.0]), ("c", &[49.0, 12.0, 40.0, 10.0])]);
}

#[test]
fn a_negative_margin_overhangs_and_takes_no_room() {
    let badge = block("badge", 10, 10, "align_x = end, align_y = end, margin_right = -4, margin_bottom = -4");
    let text = format!("Row(Free(align_y = start, {}, {badge}), page)", block("icon", 30, 30, ""));
    assert_drawn(
        &text,
        (100, 80),
        &[("badge", &[24.0, 24.0, 10.0, 10.0]), ("page", &[30.0, 0.0, 70.0, 80.0])],
    );
}

#[test]
fn an_aligned_node_is_a_box_whatever_its_stretch_and_its_parent() {
    let text = "Column(align = end, a(width = 10..40.., height = 20, align_x = center), page)";
    assert_eq!(assert_drawn(text, (100, 100), &[("a", &[30.0, 0.0, 40.0, 20.0])]).loss(), 0.0);
}

#[test]
fn an_aligned_container_hugs_unless_it_grows_itself() {
    let text = |more: &str| {
        format!("Column(box: Row(align_x = end, padding = 2, {more} a(width = 10..40.., grow = 1)))")
    };
    assert_drawn(&text(""), (100, 50), &[("box", &[56.0, 0.0, 44.0, 50.0])]);
    assert_drawn(&text("grow_x = 1, width = 0..0..80,"), (100, 50), &[("box", &[20.0, 0.0, 80.0, 50.0])]);
}

#[test]
fn blank_goes_around_or_evenly_along_and_across() {
    let both = format!("{}, {}", block("a", 20, 20, ""), block("b", 20, 20, ""));
    for (justify, [first, second]) in [("around", [15.0, 65.0]), ("evenly", [20.0, 60.0])] {
        let row = format!("Row(justify = {justify}, {both})");
        assert_drawn(&row, (100, 20), &[("a", &[first, 0.0, 20.0, 20.0]), ("b", &[second, 0.0, 20.0, 20.0])]);
        for container in ["HorizontalFlow(", "Grid(columns = 1, "] {
            let text = format!("{container}justify_lines = {justify}, {both})");
            assert_drawn(
                &text,
                (20, 100),
                &[("a", &[0.0, first, 20.0, 20.0]), ("b", &[0.0, second, 20.0, 20.0])],
            );
        }
    }
}

#[test]
fn a_centered_child_takes_no_room_from_what_grows_further_out_under_a_rule() {
    let row = format!("Row(a, Row({}, b))", block("title", 20, 10, "centered = true"));
    let rects: [(_, &[f64]); 2] = [("a", &[0.0, 0.0, 145.0, 20.0]), ("title", &[145.0, 2.0, 20.0, 10.0])];
    assert_drawn(&format!("{row} require title.top == 2 require title.left >= 0"), (310, 20), &rects);
}

#[test]
fn a_rule_that_holds_anyway_leaves_the_shares_in_a_spanning_child_alone() {
    let row = "Row(column_span = 2, width = 100, a, b(width = 15..30.., grow = 1))";
    let rects: [(_, &[f64]); 2] = [("a", &[0.0, 0.0, 35.0, 50.0]), ("b", &[35.0, 0.0, 65.0, 50.0])];
    for rule in ["", "require a.width >= 1"] {
        assert_drawn(&format!("Grid(columns = 2, {row}) {rule}"), (150, 50), &rects);
    }
}

#[test]
fn a_centered_child_leaves_the_shares_of_those_that_grow_alone_under_a_rule() {
    let row = format!("Row(a(grow_x = 3), {}, b)", block("title", 100, 10, "centered = true"));
    let rule = "require title.top == 2";
    let rects: [(_, &[f64]); 2] = [("a", &[0.0, 0.0, 300.0, 20.0]), ("title", &[300.0, 2.0, 100.0, 10.0])];
    assert_drawn(&format!("{row} {rule} require b.right >= 10"), (500, 20), &rects);
    let rules = "require a.width <= 30 require b.width <= 60";
    assert_drawn(&format!("{row} {rules}"), (500, 10), &[("title", &[200.0, 0.0, 100.0, 10.0])]);
}

#[test]
fn a_centered_child_is_in_the_middle_until_its_siblings_come_near() {
    let title = block("title", 100, 10, "centered = true");
    let text = format!(
        "Row(gap = 5, {}, {title}, {}, {})",
        block("back", 20, 10, ""),
        block("a", 40, 10, ""),
        block("b", 40, 10, "")
    );
    assert_drawn(
        &text,
        (400, 10),
        &[
            ("back", &[0.0, 0.0, 20.0, 10.0]),
            ("title", &[150.0, 0.0, 100.0, 10.0]),
            ("a", &[315.0, 0.0, 40.0, 10.0]),
        ],
    );
    assert_drawn(&text, (250, 10), &[("title", &[60.0, 0.0, 100.0, 10.0]), ("a", &[165.0, 0.0, 40.0, 10.0])]);
    assert_drawn(
        &format!("Row({title}, {})", block("a", 40, 10, "")),
        (400, 10),
        &[("title", &[150.0, 0.0, 100.0, 10.0])],
    );
    let ruled = format!("{text} require a.width == b.width and back.left == 140");
    assert_drawn(&ruled, (400, 10), &[("title", &[165.0, 0.0, 100.0, 10.0])]);
}

#[test]
fn a_separator_is_shown_only_between_two_children_on_one_line() {
    let line = |name| block(name, 2, 10, "separator = true");
    let children = |middle: &str| {
        [
            line("first"),
            block("a", 30, 10, ""),
            line("one"),
            middle.into(),
            line("other"),
            block("c", 30, 10, ""),
            line("last"),
        ]
        .join(", ")
    };
    let flow = format!("HorizontalFlow({})", children(&block("b", 30, 10, "")));
    assert_drawn(&flow, (94, 40), &[("first", &[]), ("other", &[62.0, 0.0, 2.0, 10.0]), ("last", &[])]);
    assert_drawn(
        &flow,
        (93, 40),
        &[("one", &[30.0, 0.0, 2.0, 10.0]), ("other", &[]), ("c", &[0.0, 10.0, 30.0, 10.0])],
    );

    let hiding = ["optional = 5", "hide_stage = 1"].map(|option| block("b", 30, 10, option));
    for middle in hiding.iter().flat_map(|b| [b.clone(), format!("Row({b})")]) {
        for container in ["Row", "HorizontalFlow"] {
            let text = format!("{container}({})", children(&middle));
            assert_drawn(&text, (62, 10), &[("b", &[]), ("other", &[]), ("c", &[32.0, 0.0, 30.0, 10.0])]);
        }
    }
}

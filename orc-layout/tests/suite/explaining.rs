//! Each kind of choice, with its runner-up and why that lost.

use crate::support::{parsed, solve, solver_for};

fn reasons(text: &str, size: (i32, i32)) -> Vec<String> {
    let mut solver = solver_for(&parsed(text));
    let before = solve(&mut solver, size);
    let reasons = solver.explain(None);
    assert_eq!(solver.choices(), reasons.iter().map(|reason| reason.decision.clone()).collect::<Vec<_>>());
    let after = solve(&mut solver, size);
    assert_eq!((before.loss(), before.arrangement()), (after.loss(), after.arrangement()));
    reasons.iter().map(ToString::to_string).collect()
}

const KEYS: &str =
    "a(width = 40..50.., height = 20, stretch = 0), b(width = 40..50.., height = 20, stretch = 0)";

#[test]
fn a_flow_says_what_another_number_of_lines_loses() {
    assert_eq!(
        reasons(&format!("keys: HorizontalFlow({KEYS})"), (90, 40)),
        [
            "`keys` has 2 lines (1 + 1). Runner-up: it has 1 line, pays for squeezing `a` and `b` in width, and loses 50.00 more."
        ]
    );
}

#[test]
fn a_hidden_child_names_the_minimums_that_rule_it_out() {
    assert_eq!(
        reasons(&format!("Row({KEYS}, c(width = 40, height = 20, optional = 9))"), (105, 20)),
        [
            "the Row hides `c`. Runner-up: it hides nothing, but then `a`, `b` and `c` are up to 5 px short of their min widths."
        ]
    );
}

#[test]
fn a_place_and_a_split_have_runners_up() {
    assert_eq!(
        reasons("let tools = tools Column(tools(cost = 3), Row(tools, page))", (90, 40)),
        [
            "`tools` is at place 2 of 2. Runner-up: it is at place 1 of 2, pays for the cost of `tools`, and loses 3.00 more."
        ]
    );
    assert_eq!(
        reasons("Column(top: HorizontalFlow(next = side, a), side: VerticalFlow())", (90, 40)),
        ["`top` takes 1 and passes on 0. Runner-up: it takes 0 and passes on 1, and ties, but comes later."]
    );
}

#[test]
fn a_rule_says_what_its_other_branch_costs() {
    let rule = "require a.width >= 70 cost 50 or a.width <= 10 cost 10";
    assert_eq!(
        reasons(&format!("Row(a, b) {rule}"), (90, 40)),
        [format!(
            "`{rule}` takes branch 2 of 2. Runner-up: it takes branch 1 of 2, pays for the cost of that branch, \
             and loses 40.00 more."
        )]
    );
}

#[test]
fn choices_in_what_is_not_shown_are_left_out() {
    assert_eq!(
        reasons("let tools = tools Either(page, Column(cost = 4, tools, Row(tools)))", (90, 40)),
        [
            "the Either shows `page`. Runner-up: it shows alternative 2 of 2, pays for the cost of the Column, and loses 4.00 more."
        ]
    );
}

#[test]
fn nameless_nodes_in_a_conflict_are_counted() {
    let mut solver = solver_for(&parsed("Row(Column(width = 80, a), Column(width = 80, b))"));
    let conflict = &solver.solve((100, 100)).conflicts()[0];
    assert_eq!(conflict.message, "2 Columns are up to 30 px short of their min widths");
}

const QUARTER: &str = "side.width == 0.25 * window.width";

/// Why a sidebar with these options and that rule is hidden, from "it hides nothing" on.
fn why_no_sidebar(options: &str, rule: &str, page: u32, width: i32) -> String {
    let side = format!("side(optional = 1000, {options})");
    let reasons =
        reasons(&format!("Row({side}, page(width = 300..{page}.., grow = 1)) {rule} {QUARTER}"), (width, 90));
    reasons[0].strip_prefix("the Row hides `side`. Runner-up: it hides nothing, ").unwrap().to_owned()
}

#[test]
fn a_rule_is_named_with_the_min_or_max_that_it_clashes_with() {
    let options = "width = 180..240..320, stretch = 0";
    assert_eq!(
        why_no_sidebar(options, "require", 300, 600),
        format!(
            "but then `side` is 15 px short of its min width of 180 px, and `require {QUARTER}` is off by 15 px."
        )
    );
    assert_eq!(
        why_no_sidebar(options, "require", 300, 1500),
        format!("but then `require {QUARTER}` is off by 55 px with `side` at its max width of 320 px.")
    );
}

#[test]
fn a_runner_up_names_the_preference_that_it_misses() {
    assert_eq!(
        why_no_sidebar("width = 180..240..320, stretch = 0", "prefer(1)", 300, 1408),
        format!(
            "pays for missing `prefer(1) {QUARTER}` by 32 px with `side` at its max width of 320 px, and loses 24.00 more."
        )
    );
}

#[test]
fn a_runner_up_names_the_rule_that_strains_a_widget() {
    for (options, page, strain) in [
        ("width = 180..320..", 300, "stretching `side` to a width of 375 px"),
        ("width = 180..240..320", 300, "stretching `side` to or past its max width of 320 px"),
        ("width = 180..240.., stretch = 0", 1200, "squeezing `page` to a width of 1125 px"),
    ] {
        let why = why_no_sidebar(options, "require", page, 1500);
        assert!(why.starts_with(&format!("pays for {strain} under `require {QUARTER}`, and loses")), "{why}");
    }
}

#[test]
fn a_rule_that_holds_anyway_gets_no_blame() {
    let text = format!("keys: HorizontalFlow({KEYS}) require a.width == b.width");
    assert!(reasons(&text, (90, 40))[0].contains("pays for squeezing `a` and `b` in width, and"));
}

#[test]
fn a_runner_up_names_its_largest_prices() {
    let two = "Either(a, Column(cost = 50, b(cost = 1), c(width = 999, optional = 60)))";
    for (text, expenses) in [
        (format!("Pivot(turned = 7, Row({KEYS}))"), "turning the Pivot"),
        (format!("HorizontalFlow(wrap = 7, {KEYS})"), "wrapping"),
        ("Column(a, Row(b(optional = 7)))".into(), "hiding `b`"),
        (two.into(), "hiding `c` and for the cost of the Column and `b`"),
    ] {
        let reason = &reasons(&text, (200, 200))[0];
        assert!(reason.contains(&format!("pays for {expenses}, and loses")), "{reason}");
    }
}

const PANES: &str = "Row(side(width = 200, stretch = 0, hide_stage = 2), page(width = 200..300.., grow = 1),
    tip(width = 80, stretch = 0, hide_stage = 1))";

#[test]
fn a_stage_says_why_no_lower_one_will_do() {
    // Stage 2 ties here, and so would be the closest.
    assert_eq!(
        reasons(PANES, (560, 90)),
        [
            "the layout is at stage 1. Runner-up: it is at stage 0, pays for squeezing `page` to a width of 280 px, \
             and loses 400.00 more.",
            "`side` is shown. That is so before stage 2, and the layout is at stage 1.",
            "`tip` is hidden. That is so from stage 1 on, and the layout is at stage 1.",
        ]
    );
    assert_eq!(
        reasons(PANES, (390, 90))[0],
        "the layout is at stage 2. Runner-up: it is at stage 1, but then `side` and `page` are up to 5 px short of \
         their min widths."
    );
    assert_eq!(
        reasons(PANES, (900, 90))[0],
        "the layout is at stage 0. Runner-up: it is at stage 1, and ties, but comes later."
    );
}

#[test]
fn what_a_stage_turns_or_shows_names_that_stage() {
    let text = format!(
        "Column(pair: Pivot(turn_stage = 1, Row({KEYS})), tool: Either(label, icon(show_stage = 3)),
            Column(hide_stage = 1, gone: Pivot(turn_stage = 2, Row(c, d))))"
    );
    assert_eq!(
        reasons(&text, (60, 90))[1..],
        [
            "`pair` is turned. That is so from stage 1 on, and the layout is at stage 1.",
            "`tool` shows `label`. That is so before stage 3, and the layout is at stage 1.",
            "the Column is hidden. That is so from stage 1 on, and the layout is at stage 1.",
        ]
    );
}

#[test]
fn a_place_names_the_stage_that_it_or_its_runner_up_needs() {
    let beside = reasons("let d = d Column(d, Row(d(show_stage = 2, cost = 4), page))", (90, 90));
    assert!(
        beside[1].starts_with("`d` is at place 1 of 2. Runner-up: it is at place 2 of 2 at stage 2, "),
        "{beside:?}"
    );
    let apart = reasons("let d = d Either(Row(a(width = 200), d), Column(d(show_stage = 1)))", (90, 90));
    assert_eq!(apart[2], "`d` is at place 2 of 2. That is so from stage 1 on, and the layout is at stage 1.");
}

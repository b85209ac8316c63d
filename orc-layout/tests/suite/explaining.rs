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
        ["`keys` has 2 lines (1 + 1). Runner-up: it has 1 line, and loses 50.00 more."]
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
        ["`tools` is at place 2 of 2. Runner-up: it is at place 1 of 2, and loses 3.00 more."]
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
        [format!("`{rule}` takes branch 2 of 2. Runner-up: it takes branch 1 of 2, and loses 40.00 more.")]
    );
}

#[test]
fn choices_in_what_is_not_shown_are_left_out() {
    assert_eq!(
        reasons("let tools = tools Either(page, Column(cost = 4, tools, Row(tools)))", (90, 40)),
        ["the Either shows `page`. Runner-up: it shows alternative 2 of 2, and loses 4.00 more."]
    );
}

#[test]
fn nameless_nodes_in_a_conflict_are_counted() {
    let mut solver = solver_for(&parsed("Row(Column(width = 80, a), Column(width = 80, b))"));
    let conflict = &solver.solve((100, 100)).conflicts()[0];
    assert_eq!(conflict.message, "2 Columns are up to 30 px short of their min widths");
}

//! Layouts from the notation, bound by name.

use orc_toolkit::prelude::*;

use crate::support::*;

fn widgets() -> [(&'static str, View); 2] {
    [("left", place(block("left", 40, 40))), ("right", place(block("right", 40, 40)))]
}

#[test]
fn a_file_lays_out_widgets_and_overrides_their_sizes() {
    let view = View::parse("Pivot(Row(gap = 10, left(width = 70), right))", widgets()).unwrap();
    let mut harness = show(200, 200, view);
    assert_eq!(at(&mut harness, "right"), [80.0, 0.0, 40.0, 40.0]);
    harness.resize(100, 200);
    assert_eq!(at(&mut harness, "right"), [0.0, 50.0, 40.0, 40.0]);
}

#[test]
fn a_name_missing_on_either_side_is_an_error() {
    let error = |text| View::parse(text, widgets()).unwrap_err().to_string();
    assert_eq!(
        error("Row(left,\n  rihgt)"),
        "2:3: the app has no widget `rihgt`; it has `right`, which the layout lacks"
    );
    assert_eq!(error("Row(left)"), "the layout has no widget `right`, which the app binds");
    let twice = View::parse("Row(left, right)", widgets().into_iter().chain(widgets()));
    assert!(twice.unwrap_err().to_string().starts_with("`left` is bound twice"));
    assert!(View::load("no/such.orc", widgets()).unwrap_err().to_string().starts_with("no/such.orc: "));
}

#[test]
fn a_file_can_be_part_of_a_larger_view() {
    let file = View::parse("Row(left, right)", widgets()).unwrap();
    let mut harness = show(200, 200, column((block("above", 10, 25), file)));
    assert_eq!(at(&mut harness, "right"), [40.0, 25.0, 40.0, 40.0]);
}

#[test]
fn an_invisible_widget_leaves_the_file_s_layout_with_its_rules() {
    let (mut harness, left) = start(200, 200, |ui| {
        let left = ui.add(block("left", 40, 40));
        let text = "Row(Either(left), right)\nrequire left.top == right.top";
        (View::parse(text, [("left", place(left)), ("right", place(block("right", 40, 40)))]).unwrap(), left)
    });
    for (visible, x) in [(false, 0.0), (true, 40.0)] {
        harness.update(|(), ui| ui.set_visible(left, visible));
        assert_eq!(at(&mut harness, "right")[0], x);
    }
}

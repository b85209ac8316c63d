//! The layout's options on widgets, groups, places and files.

use std::time::Duration;

use orc_toolkit::accesskit::Orientation;
use orc_toolkit::prelude::*;
use orc_toolkit::{Harness, Measure, Rect};

use crate::support::*;

fn square(name: &'static str) -> View {
    place(block(name, 40, 40))
}

fn elastic(name: &'static str) -> View {
    place(Block(name, Measure::new((0, 10), (0, 10))))
}

fn shown(harness: &mut Harness) -> String {
    harness.labels(Role::Image).concat()
}

#[test]
fn space_alignment_and_sizes_hold_in_both_directions() {
    let view = column((
        square("margin").margin(2).margin_left(5),
        square("end").align_x(Align::End),
        elastic("wide").relative_width(percent(25)).aspect(2),
        row((block("long", 70, 10), elastic("equal"))).equal(true).gap_x(4),
    ));
    let mut harness = show(420, 300, view.padding_left(20).gap_y(10));
    let expected = [
        ("margin", [25.0, 2.0, 40.0, 40.0]),
        ("end", [380.0, 54.0, 40.0, 40.0]),
        ("wide", [20.0, 104.0, 100.0, 50.0]),
        ("equal", [94.0, 164.0, 70.0, 10.0]),
    ];
    for (name, rect) in expected {
        assert_eq!(at(&mut harness, name), rect, "{name}");
    }
    harness.change_environment(|environment| environment.right_to_left = true);
    for (name, [x, y, width, height]) in expected {
        assert_eq!(at(&mut harness, name), [420.0 - x - width, y, width, height], "{name}, mirrored");
    }
}

#[test]
fn the_pixels_around_a_percentage_follow_the_text_size() {
    let side = elastic("side").relative_width((100, percent(25), 150));
    let mut harness = show(1000, 100, row((side,)).follow_text_size());
    let widths = [1.0, 2.0, 3.0].map(|scale| {
        harness.change_environment(|environment| environment.text_scale = scale);
        at(&mut harness, "side")[2]
    });
    assert_eq!(widths, [150.0, 250.0, 300.0]);
}

#[test]
fn a_group_of_one_widget_keeps_the_options_that_speak_to_its_parent() {
    let (mut harness, ()) = start(200, 50, |ui| {
        let first_to_go = ui.define(square("a").hide_stage(1));
        let stand_in = ui.define(place(block("c", 20, 40)).show_stage(2));
        (row((first_to_go, either((stand_in, square("b"))))), ())
    });
    let seen = [200, 60, 30].map(|width| {
        harness.resize(width, 50);
        shown(&mut harness)
    });
    assert_eq!(seen, ["ab", "b", "c"]);
}

#[test]
fn a_place_with_a_stage_may_be_the_only_one_left() {
    let (mut harness, top) = start(100, 100, |ui| {
        let tool = ui.add(block("tool", 40, 40));
        let top = ui.define(row((tool,)));
        (column((top, row((square("page"), place(tool).show_stage(1))))), top)
    });
    assert_eq!(shown(&mut harness), "toolpage");
    harness.update(|(), ui| ui.remove_group(top));
    assert_eq!(shown(&mut harness), "pagetool");
}

#[test]
fn a_stage_to_show_an_inline_widget_at_is_an_error() {
    let app = App::new("Test", (), |_| row((square("a").show_stage(1),)));
    let mut runtime = orc_toolkit::Runtime::new(app, &orc_toolkit::Platform::headless());
    runtime.settle();
    assert!(runtime.take_error().unwrap().to_string().contains("`show_stage` is an option of"));
}

#[test]
fn options_from_rust_join_those_of_a_file_through_reloads() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("app.orc");
    std::fs::write(&path, "Row(a(margin_top = 3), b)").unwrap();
    let a = elastic("a").relative_width(percent(50)).margin_left(7).margin_top(9);
    let view = View::load(&path, [("a", a), ("b", row((square("b"),)).hide_stage(1))]).unwrap();
    let mut harness = show(400, 100, view);
    assert_eq!(at(&mut harness, "a")[..3], [7.0, 3.0, 200.0]);

    let mut save = |text: &str| {
        std::fs::write(&path, text).unwrap();
        harness.advance(Duration::from_millis(400));
        (at(&mut harness, "a")[..3].to_vec(), shown(&mut harness))
    };
    assert_eq!(save("Row(a(width = 60), b)"), (vec![7.0, 9.0, 60.0], "ab".into()));
    assert_eq!(save("Row(a(width = 95%), b)"), (vec![7.0, 9.0, 380.0], "a".into()));
}

fn line() -> View {
    place(Separator::vertical()).separator(true)
}

fn lines(harness: &mut Harness) -> Vec<(Rect, Orientation)> {
    let lines = harness.elements().into_iter().filter(|element| element.role == Role::Splitter);
    lines.map(|line| (line.rect, line.node.orientation().unwrap())).collect()
}

#[test]
fn a_separator_turns_with_its_row_and_is_as_long_as_its_neighbours() {
    for separator in [Separator::vertical(), Separator::horizontal()] {
        let tools = row((square("a"), place(separator).separator(true), square("b"))).gap(4);
        let mut harness = show(200, 200, column((pivot(tools.align(Align::Center)), square("below"))));
        let upright = Rect::new(44.0, 0.0, 45.0, 40.0);
        assert_eq!(lines(&mut harness), [(upright, Orientation::Vertical)]);
        assert_eq!(at(&mut harness, "below")[1], 40.0, "the toolbar does not grow");
        assert_eq!(ink(&harness.screenshot(), Rect::new(41.0, 0.0, 48.0, 60.0)), Some(upright));

        harness.change_environment(|environment| environment.right_to_left = true);
        assert_eq!(lines(&mut harness), [(Rect::new(155.0, 0.0, 156.0, 40.0), Orientation::Vertical)]);

        harness.resize(60, 200);
        let flat = Rect::new(10.0, 44.0, 50.0, 45.0);
        assert_eq!(lines(&mut harness), [(flat, Orientation::Horizontal)]);
        assert_eq!(ink(&harness.screenshot(), Rect::new(0.0, 41.0, 60.0, 48.0)), Some(flat));
    }
}

#[test]
fn a_separator_goes_where_a_flow_breaks_or_a_neighbour_is_invisible() {
    let (mut harness, b) = start(200, 200, |ui| {
        let (b, in_a_group) = (ui.add(block("b", 40, 40)), ui.define(line()));
        (horizontal_flow((square("a"), line(), b, in_a_group, square("c"))), b)
    });
    let edges = |harness: &mut Harness| Vec::from_iter(lines(harness).into_iter().map(|line| line.0.x0));
    assert_eq!(edges(&mut harness), [40.0, 81.0]);
    harness.resize(100, 200);
    assert_eq!(edges(&mut harness), [40.0]);
    harness.resize(200, 200);
    harness.update(|(), ui| ui.set_visible(b, false));
    assert_eq!(edges(&mut harness), [40.0]);
}

#[test]
fn the_overflow_menu_has_the_widgets_without_their_options_or_separators() {
    let tools = row((Button::new("Cut"), line(), place(Button::new("Copy")).margin_left(30)));
    let find = place(Button::new("Find")).relative_width(percent(80)).margin(9).hide_stage(1);
    let more = place(MenuButton::overflow("More")).overflow(true);
    let mut harness = show(200, 300, row((Button::new("New"), line(), tools.hide_stage(1), find, more)));
    harness.click(Role::Button, "More");
    let [cut, copy, find] = ["Cut", "Copy", "Find"].map(|label| harness.get(Role::Button, label).rect);
    assert_eq!([(copy.x0, copy.x1), (find.x0, find.x1)], [(cut.x0, cut.x1); 2]);
    assert_eq!([copy.y0 - cut.y1, find.y0 - copy.y1], [4.0; 2]);
    assert_eq!(lines(&mut harness).len(), 1, "only the toolbar has a line");
}

//! The splitter.

use orc_toolkit::prelude::*;
use orc_toolkit::{Harness, Measure, Vec2};

use crate::support::*;

fn pane(name: &'static str, least: i32) -> View {
    place(Block(name, Measure::new((least, least + 40), (40, 80)).weight(0.01).grow_x(1).grow_y(1)))
}

fn drag(harness: &mut Harness, way: (f64, f64)) {
    let from = harness.get(Role::Splitter, "Split").rect.center();
    harness.drag(from, from + Vec2::from(way));
}

fn side_by_side(splitter: Splitter) -> View {
    row((pane("first", 60), splitter.between(), pane("second", 100)))
}

#[test]
fn it_follows_the_pointer_holds_minimums_and_comes_back_after_a_squeeze() {
    for (right_to_left, sign) in [(false, 1.0), (true, -1.0)] {
        let mut harness = show(609, 200, side_by_side(Splitter::new("Split")));
        harness.change_environment(|environment| environment.right_to_left = right_to_left);
        let before = at(&mut harness, "first")[2];
        drag(&mut harness, (sign * 120.0, 0.0));
        assert_eq!(at(&mut harness, "first")[2], before + 120.0);
        harness.resize(309, 200);
        assert_eq!([at(&mut harness, "first")[2], at(&mut harness, "second")[2]], [200.0, 100.0]);
        harness.resize(900, 200);
        assert_eq!(at(&mut harness, "first")[2], before + 120.0);
        drag(&mut harness, (sign * -2000.0, 0.0));
        assert_eq!((at(&mut harness, "first")[2], harness.faults()), (60.0, Vec::new()));
    }
}

#[test]
fn keys_move_it_and_it_can_keep_its_distance_from_the_end() {
    let mut harness = show(609, 200, side_by_side(Splitter::new("Split").keeps_end()));
    let before = at(&mut harness, "second")[2];
    for key in [Key::Tab, Key::Right, Key::Right] {
        harness.press(key);
    }
    harness.resize(800, 200);
    assert_eq!(at(&mut harness, "second")[2], before - 32.0);
    assert_eq!(harness.get(Role::Splitter, "Split").node.numeric_value(), Some(at(&mut harness, "first")[2]));
}

#[test]
fn it_turns_with_a_pivot_and_has_a_position_for_each_direction() {
    let mut harness = show(609, 400, pivot(side_by_side(Splitter::new("Split"))).turned(500));
    drag(&mut harness, (-100.0, 0.0));
    let across = at(&mut harness, "first");
    harness.resize(150, 409);
    assert_eq!(
        (harness.get(Role::Splitter, "Split").rect.width(), at(&mut harness, "first")),
        (150.0, [0.0, 0.0, 150.0, 200.0])
    );
    drag(&mut harness, (0.0, 50.0));
    assert_eq!(at(&mut harness, "first")[3], 250.0);
    harness.resize(609, 400);
    assert_eq!(at(&mut harness, "first"), across);
}

#[test]
fn it_goes_with_a_hidden_pane_but_dragging_hides_none() {
    let mut harness = show(
        609,
        200,
        row((pane("first", 60).optional(5000), Splitter::new("Split").between(), pane("second", 100))),
    );
    drag(&mut harness, (2000.0, 0.0));
    assert!(at(&mut harness, "first")[2] > 480.0);
    harness.resize(300, 200);
    assert!(at(&mut harness, "first")[2] > 170.0);
    harness.resize(150, 200);
    assert!(harness.find(Role::Splitter, "Split").is_none());
}

//! Fingers.

use std::time::Duration;

use orc_toolkit::TouchPhase::{Cancel, Down, Move, Up};
use orc_toolkit::prelude::*;
use orc_toolkit::{Device, Harness, Point, Vec2};

use crate::support::*;

const QUICK: Duration = Duration::from_millis(100);

fn app() -> App {
    App::new("Touch", Vec::<Pick>::new(), |_| {
        let list = List::new("Rows").with_rows(1000, |index| Label::new(index.to_string()));
        let sliders = ["One", "Two"].map(|name| Slider::new(name, 0.0..=100.0));
        column((list.with_handler(|heard: &mut Vec<Pick>, _, pick| heard.push(pick)), column(sliders)))
    })
    .size(300, 400)
}

fn offset(harness: &mut Harness) -> f64 {
    harness.get(Role::ListBox, "Rows").node.scroll_y().unwrap()
}

#[test]
fn a_swipe_scrolls_with_the_finger_goes_on_by_itself_and_picks_nothing() {
    let mut harness = Harness::new(app());
    harness.swipe((100.0, 250.0), (100.0, 100.0), QUICK);
    assert_eq!(offset(&mut harness), 150.0);
    harness.advance(Duration::from_secs(5));
    // 1,500 px a second, for the 0.325 s that the speed takes to fall to 1/e.
    assert!((offset(&mut harness) - 150.0 - 487.5).abs() < 20.0, "{}", offset(&mut harness));
    assert_eq!((harness.state::<Vec<Pick>>().len(), harness.runtime().next_deadline()), (0, None));
}

#[test]
fn a_touch_stops_a_fling_and_is_no_tap_and_a_finger_at_rest_flings_nothing() {
    let mut harness = Harness::new(app());
    harness.swipe((100.0, 250.0), (100.0, 100.0), QUICK);
    harness.advance(QUICK);
    harness.swipe((100.0, 100.0), (100.0, 100.0), QUICK);
    let stopped = offset(&mut harness);
    harness.touch(0, Down, (100.0, 200.0));
    harness.touch(0, Move, (100.0, 150.0));
    harness.advance(3 * QUICK);
    harness.touch(0, Up, (100.0, 150.0));
    harness.advance(Duration::from_secs(5));
    assert!((offset(&mut harness) - stopped - 50.0).abs() < 1e-6 && harness.state::<Vec<Pick>>().is_empty());
}

#[test]
fn a_tap_clicks_a_long_press_asks_for_the_menu_and_a_cancelled_touch_does_nothing() {
    let mut harness = Harness::new(app());
    let [first, second] = ["1", "2"].map(|label| harness.get(Role::ListBoxOption, label).rect.center());
    harness.swipe(first, first + Vec2::new(3.0, 3.0), QUICK);
    harness.swipe(second, second, Duration::from_secs(1));
    harness.touch(0, Down, first);
    harness.touch(0, Cancel, first);
    assert_eq!(
        harness.state::<Vec<Pick>>(),
        &[Pick::Selected(1), Pick::Activated(1), Pick::Selected(2), Pick::Menu(2)]
    );
}

#[test]
fn each_finger_has_its_own_widget() {
    let mut harness = Harness::new(app());
    let [one, two] = ["One", "Two"].map(|name| harness.get(Role::Slider, name).rect.center());
    let ways = [
        (one, Vec2::new(-70.0, 0.0)),
        (two, Vec2::new(70.0, 0.0)),
        (Point::new(100.0, 200.0), Vec2::new(0.0, -60.0)),
    ];
    for (phase, share) in [(Down, 0.0), (Move, 0.5), (Move, 1.0), (Up, 1.0)] {
        (0..).zip(ways).for_each(|(finger, (from, way))| harness.touch(finger, phase, from + way * share));
    }
    let values = ["One", "Two"].map(|name| harness.get(Role::Slider, name).node.numeric_value().unwrap());
    assert!(
        (values[0] - 25.0).abs() < 3.0 && (values[1] - 75.0).abs() < 3.0 && offset(&mut harness) == 60.0,
        "{values:?}"
    );
}

#[test]
fn the_pointer_is_a_finger_on_the_simulators_phones_only() {
    for (device, scrolls) in [(Device::Phone, true), (Device::Laptop, false)] {
        let (mut harness, _) = start(900, 900, |_| (orc_toolkit::Simulator::new(app(), device), ()));
        let from = harness.get(Role::ListBoxOption, "8").rect.center();
        harness.drag(from, from - Vec2::new(0.0, 80.0));
        assert_eq!(offset(&mut harness) > 50.0, scrolls, "{device}");
    }
}

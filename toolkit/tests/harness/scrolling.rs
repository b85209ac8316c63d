//! Scroll areas, and windows that are too small.

use orc_toolkit::prelude::*;
use orc_toolkit::{Harness, Measure};

use crate::support::*;

fn has_bar(harness: &mut Harness) -> bool {
    harness.elements().iter().any(|element| element.node.scroll_y_max().is_some())
}

fn buttons() -> View {
    column((0..20).map(|index| Button::new(format!("Button {index}"))).collect::<Vec<_>>())
}

#[test]
fn the_wheel_keys_and_the_thumb_scroll_without_solving() {
    let mut harness = show(200, 100, ScrollArea::new(block("tall", 50, 1000)));
    let solves = harness.counters().solves;
    harness.scroll((20.0, 20.0), (0.0, 30.0));
    assert_eq!(at(&mut harness, "tall")[1], -30.0);
    harness.press(Key::Tab);
    harness.press(Key::End);
    assert_eq!(at(&mut harness, "tall")[1], -900.0);
    // The thumb is 28 long, so it travels 72 for the 900.
    harness.drag((194.0, 90.0), (194.0, 54.0));
    assert_eq!(at(&mut harness, "tall")[1], -450.0);
    assert_eq!(harness.counters().solves, solves);
}

#[test]
fn content_is_clipped_to_the_area() {
    let area = place(ScrollArea::new(block("tall", 50, 1000))).height(40);
    let picture = show(100, 100, column((area,))).screenshot();
    assert_ne!(picture.pixel(10, 39), picture.pixel(10, 40));
    assert_eq!(picture.pixel(10, 40), picture.pixel(90, 90));
}

#[test]
fn the_focus_scrolls_into_view() {
    let mut harness = show(200, 100, ScrollArea::new(buttons()));
    harness.press(Key::Tab.shift());
    let last = harness.focused().unwrap();
    assert_eq!((last.label.as_str(), last.visible), ("Button 19", last.rect));
}

#[test]
fn an_inner_area_at_its_end_hands_the_wheel_on() {
    let inner = place(ScrollArea::new(block("inner", 50, 100))).height(80);
    let mut harness = show(200, 100, ScrollArea::new(column((inner, block("outer", 50, 300)))));
    harness.scroll((20.0, 20.0), (0.0, 50.0));
    assert_eq!((at(&mut harness, "inner")[1], at(&mut harness, "outer")[1]), (-20.0, 80.0));
    harness.scroll((20.0, 20.0), (0.0, 50.0));
    assert_eq!(at(&mut harness, "outer")[1], 30.0);
}

#[test]
fn a_scrollbar_never_undoes_itself_at_any_size() {
    // The trap: 12 pixels narrower, the tall block no longer fits and a short one takes its place.
    let choice = || either((block("tall", 100, 200), place(block("short", 50, 50)).cost(10)));
    let mut harness = show(130, 100, ScrollArea::new(choice()));
    let widths: Vec<i32> = (90..=130).collect();
    for &width in widths.iter().chain(widths.iter().rev()) {
        for height in [199, 200] {
            harness.resize(width, height);
            assert_eq!(has_bar(&mut harness), width >= 100 && height < 200, "at {width}x{height}");
            let expected = if width >= 112 || (width >= 100 && height == 200) { "tall" } else { "short" };
            assert_eq!(harness.labels(Role::Image), [expected], "at {width}x{height}");
            assert!(!harness.runtime().needs_redraw(), "it has not settled at {width}x{height}");
        }
    }
}

#[test]
fn wrapped_text_has_one_threshold_whichever_way_it_is_crossed() {
    let mut harness = show(300, 60, ScrollArea::new(Label::new("wrapping words ".repeat(5))));
    let mut bar_at = |width: i32| {
        harness.resize(width, 60);
        assert_eq!(harness.faults(), [""; 0]);
        has_bar(&mut harness)
    };
    let growing: Vec<bool> = (140..260).map(&mut bar_at).collect();
    let shrinking: Vec<bool> = (140..260).rev().map(&mut bar_at).collect();
    assert!(growing.iter().eq(shrinking.iter().rev()));
    assert_eq!(growing.chunk_by(|a, b| a == b).map(|run| run[0]).collect::<Vec<_>>(), [true, false]);
}

#[test]
fn a_window_squeezes_first_and_then_scrolls_both_ways() {
    let soft = Block("soft", Measure::new((150, 300), (100, 300)));
    let mut harness = show(200, 200, column((soft, Button::new("Last"))));
    assert!(!has_bar(&mut harness));
    harness.resize(100, 80);
    assert_eq!(at(&mut harness, "soft"), [0.0, 0.0, 150.0, 100.0]);
    assert_eq!(harness.faults(), [""; 0]);
    harness.scroll((10.0, 10.0), (500.0, 0.0));
    assert_eq!(at(&mut harness, "soft")[0], 88.0 - 150.0);
    harness.click(Role::Button, "Last");
    assert_eq!(focus(&mut harness), "Last");
}

#[test]
fn right_to_left_starts_at_the_right_with_the_bar_on_the_left() {
    let mut harness = show(100, 100, ScrollArea::new(block("large", 90, 300)));
    harness.resize(300, 100);
    harness.change_environment(|environment| environment.right_to_left = true);
    assert_eq!(at(&mut harness, "large")[0], 210.0);
    harness.click_at((6.0, 95.0));
    assert_eq!(at(&mut harness, "large")[1], -200.0);

    let mut harness = show(300, 100, ScrollArea::new(block("wide", 500, 20)));
    harness.change_environment(|environment| environment.right_to_left = true);
    assert_eq!(at(&mut harness, "wide")[0], -200.0);
    harness.press(Key::Tab);
    harness.press(Key::Left);
    assert_eq!(at(&mut harness, "wide")[0], -160.0);
}

#[test]
fn the_bar_is_there_just_when_the_content_is_too_tall_without_it() {
    let tiles = |count| horizontal_flow((0..count).map(|_| block("tile", 100, 50)).collect::<Vec<_>>());
    let (mut harness, content) = start(700, 100, |ui| {
        let content = ui.define(tiles(60));
        (ScrollArea::new(content), content)
    });
    // What was learnt of the long content must not outlast it.
    for count in [60, 21, 12] {
        harness.update(|(), ui| ui.replace(content, tiles(count)));
        for width in (300..1300).step_by(100).flat_map(|width| [width + 5, width - 1, width + 12]) {
            harness.resize(width, 150);
            assert_eq!(has_bar(&mut harness), count > 3 * (width / 100), "{count} in {width}");
        }
    }
}

#[test]
fn a_focus_ring_at_the_edge_of_a_scroll_area_is_whole() {
    let [scrolled, plain] = [true, false].map(|scrolls| {
        let button = column((place(Checkbox::new("Edge")).width(80),));
        let inner: View = if scrolls { ScrollArea::new(button).into() } else { button };
        let mut harness = show(200, 120, column((inner,)).padding(20));
        harness.press(Key::Tab);
        let button = harness.get(Role::CheckBox, "Edge").rect;
        let ring = ink(&harness.screenshot(), harness.size().to_rect()).unwrap();
        [button.x0 - ring.x0, button.y0 - ring.y0, ring.x1 - button.x1, ring.y1 - button.y1]
    });
    assert!(scrolled == plain && plain[0] > 0.0, "{scrolled:?} against {plain:?}");
}

//! The harness's search for blinks and slivers.

use orc_toolkit::Resizes;
use orc_toolkit::prelude::*;

use crate::support::{block, focus, show};

/// `tip` goes when the bar is under 580 px wide, and is back when `side` goes, under 500.
fn blinking_bar() -> View {
    let tip = place(block("tip", 80, 20)).optional(10);
    row((place(block("side", 200, 20)).optional(90), row((block("page", 300, 20), tip))))
}

/// The two buttons go 3 px apart with text at 200%, and far apart with smaller text.
fn bar_with_a_sliver() -> View {
    let filler = |name, price| place(block(name, 40, 20)).optional(price);
    let text = || Label::new("Unbreakable");
    let mut probe = show(900, 300, row((text(),)));
    probe.change_environment(|environment| environment.text_scale = 2.0);
    let large = probe.get(Role::Label, "Unbreakable").rect.width();
    let label = place(text()).weight(1000);
    column((
        row((block("wide", 300, 20), label, filler("first", 1))),
        row((block("wider", 303 + large as i32, 20), filler("second", 1))),
    ))
}

fn widths() -> Resizes {
    Resizes::default().widths(240..=700).heights(300..=300).text_scales([1.0])
}

#[test]
#[should_panic(
    expected = "with text at 80%, Image \"tip\" blinks: it is hidden from 500 × 1200 to 579 × 1200, but shown in a \
                narrower window at 499 × 1200, where Image \"side\" goes. To stop that, order the layout with stages"
)]
fn a_blink_fails_with_its_widget_and_sizes() {
    show(800, 300, blinking_bar()).assert_steady();
}

#[test]
fn a_sliver_is_found_at_the_text_size_that_has_it() {
    let resizes = widths().text_scales([0.8, 1.0, 1.4, 2.0]);
    let flaws = show(800, 300, bar_with_a_sliver()).blinks_and_slivers(&resizes);
    let [flaw] = &flaws[..] else { panic!("{flaws:#?}") };
    assert!(flaw.starts_with("with text at 200%, a sliver: "), "{flaw}");
    assert!(flaw.contains("Image \"second\" goes; and then Image \"first\" goes"), "{flaw}");
}

#[test]
fn a_steady_app_passes_and_is_left_as_it_was() {
    let archive = place(Button::new("Archive the whole conversation")).optional(500);
    let bar = row((Button::new("Reply"), archive, place(MenuButton::overflow("More")).overflow(true)));
    let mut harness = show(700, 300, column((bar, TextInput::new("Answer"))));
    harness.click(Role::TextInput, "Answer");
    let before = harness.screenshot();
    harness.assert_steady();
    assert_eq!(focus(&mut harness), "Answer");
    assert!(harness.screenshot().rgba() == before.rgba());
}

#[test]
fn layouts_inside_widgets_are_dragged_too() {
    let holders = [
        place(ScrollArea::new(blinking_bar())),
        place(List::new("Bars").with_rows(1, |_| blinking_bar())),
        place(Embed::new(App::new("Inner", (), |_| blinking_bar()))),
    ];
    for holder in holders {
        let flaws = show(800, 300, holder).blinks_and_slivers(&widths());
        assert!(flaws.len() == 1 && flaws[0].contains("Image \"tip\" blinks"), "{flaws:#?}");
    }
}

#[test]
fn rows_that_scroll_into_view_are_neither_blinks_nor_slivers() {
    // The rows are thinner than a sliver, and more of them are in view once the banner has gone.
    let list = List::new("Lines").with_rows(100, |_| block("line", 10, 1));
    let banner = place(block("banner", 400, 100)).optional(50);
    let resizes = widths().widths(380..=420).heights(240..=300);
    assert_eq!(show(800, 300, column((banner, list))).blinks_and_slivers(&resizes), [""; 0]);
}

#[test]
#[should_panic(expected = "there is no size to try")]
fn a_check_of_no_sizes_is_refused() {
    show(300, 300, Label::new("Text")).blinks_and_slivers(&Resizes::default().text_scales([]));
}

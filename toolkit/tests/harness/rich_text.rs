//! Spans, links, and labels that can be selected.

use orc_toolkit::prelude::*;
use orc_toolkit::{Harness, Rect, Theme};

use crate::support::*;

fn linked() -> Harness {
    let spans = [
        Span::new("See "),
        Span::new("this").link("one"),
        Span::new(" or *that* "),
        Span::new("page").link("two"),
    ];
    let label =
        Label::rich(spans).selectable().with_handler(|heard: &mut Vec<String>, _, target| heard.push(target));
    start_with(Vec::<String>::new(), 300, 100, |_| (column((label, Button::new("After"))).padding(10), ())).0
}

#[test]
fn each_style_is_drawn_differently_and_text_still_wraps() {
    let styles: [fn(Span) -> Span; 6] =
        [|it| it, Span::bold, Span::italic, Span::code, |it| it.tone(Tone::Danger), |it| it.link("x")];
    let mut pictures = styles.map(|style| {
        let mut harness = show(
            90,
            200,
            column((Label::rich([Span::new("some plain and "), style(Span::new("other words"))]),)),
        );
        assert!(
            harness.get(Role::Label, "some plain and other words").rect.height() >= 40.0
                && harness.faults().is_empty()
        );
        harness.screenshot().rgba().to_vec()
    });
    let danger = Theme::light().danger.to_rgba8().to_u8_array();
    assert!(
        pictures[4].as_chunks::<4>().0.iter().any(|pixel| pixel[0].abs_diff(danger[0]) < 20 && pixel[1] < 80)
    );
    pictures.sort();
    assert!(pictures.windows(2).all(|pair| pair[0] != pair[1]));
}

#[test]
fn italics_lean_forward() {
    let picture = show(100, 100, Label::rich([Span::new("I").italic()]).scaled(4.0)).screenshot();
    let all = ink(&picture, Rect::new(0.0, 0.0, 100.0, 100.0)).unwrap();
    let [top, bottom] =
        [all.y0, all.y1 - 3.0].map(|y| ink(&picture, Rect::new(0.0, y, 100.0, y + 3.0)).unwrap().x0);
    assert!(top > bottom + 4.0, "{top} against {bottom}");
}

#[test]
fn a_link_tells_the_app_by_pointer_keys_and_assistive_technology() {
    let mut harness = linked();
    for key in [Key::Tab, Key::Enter, Key::Tab, Key::Enter, Key::Tab] {
        harness.press(key);
    }
    assert_eq!(focus(&mut harness), "After");
    harness.click(Role::Link, "this");
    harness.click_at((14.0, 20.0));
    let page = harness.get(Role::Link, "page");
    harness.act(&page, orc_toolkit::accesskit::Action::Click, None);
    assert_eq!(harness.state::<Vec<String>>(), &["one", "two", "one", "two"]);
}

#[test]
fn a_selection_is_copied_as_it_is_written_and_follows_no_link() {
    let mut harness = linked();
    let [this, page] = ["this", "page"].map(|label| harness.get(Role::Link, label).rect);
    harness.drag((this.x0 + 1.0, 20.0), (page.x1 - 1.0, 20.0));
    harness.press(Key::Char('c').ctrl());
    assert_eq!(
        (harness.clipboard().as_str(), harness.state::<Vec<String>>().len()),
        ("this or *that* page", 0)
    );
    harness.multi_click_at((14.0, 20.0), 2);
    harness.press(Key::Right.shift());
    harness.press(Key::Char('c').ctrl());
    assert_eq!(harness.clipboard(), "See ");
}

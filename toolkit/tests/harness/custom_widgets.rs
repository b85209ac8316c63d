//! What the public API offers to those who write widgets.

use std::time::Duration;

use orc_toolkit::prelude::*;
use orc_toolkit::{Access, Content, Cx, Event, Measure, Painter, Size, Widget};

use crate::support::*;

/// Holds a view, counts the clicks of buttons in it, and shows the count in a tip after a pause.
struct Card {
    content: Content,
    clicks: u32,
}

fn card(view: impl Into<View>) -> Card {
    Card { content: Content::new(view), clicks: 0 }
}

impl Widget for Card {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        self.content.measure(cx)
    }

    fn shape(&mut self, width: f64, cx: &mut Cx) -> Size {
        self.content.shape(cx, width)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        self.content.show(cx, cx.bounds(), cx.bounds());
    }

    fn paint(&mut self, _: &mut Painter) {}

    fn describe(&mut self, _: &mut Access) {}

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        match event {
            Event::Output(output) if output.get::<Button>().is_some() => self.clicks += 1,
            Event::PointerEnter => cx.set_timer(Duration::from_secs(1)),
            Event::Timer => cx.open_popup(Popup::passive(Label::new(self.clicks.to_string()))),
            Event::PointerLeave => cx.close_popup(),
            _ => return false,
        }
        true
    }
}

#[test]
fn a_holder_follows_its_content_as_that_wraps_and_changes() {
    let (mut harness, label) = start(300, 200, |ui| {
        let label = ui.add(Label::new("some words that can wrap"));
        (column((card(card(label)), block("after", 10, 10))), label)
    });
    assert_eq!(at(&mut harness, "after")[1], 20.0);
    harness.resize(120, 200);
    assert_eq!(at(&mut harness, "after")[1], 40.0);
    assert_eq!(harness.faults(), [""; 0]);
    harness.update(|(), ui| ui.edit(label, |label| label.set_text("short")));
    assert_eq!(at(&mut harness, "after")[1], 20.0);
}

#[test]
fn a_holder_hears_its_content_and_a_passive_popup_takes_no_input() {
    let mut harness = show(300, 200, column((card(Button::new("Inside")), Button::new("Under"))));
    harness.click(Role::Button, "Inside");
    harness.advance(Duration::from_secs(1));
    let tip = harness.get(Role::Label, "1").rect;
    assert_eq!(focus(&mut harness), "Inside");
    harness.click_at(tip.center());
    assert_eq!((focus(&mut harness), harness.labels(Role::Label)), ("Under".to_owned(), Vec::new()));
}

#[test]
fn disabling_a_holder_disables_what_it_holds() {
    let (mut harness, holder) = start(300, 200, |ui| {
        let holder = ui.add(card(Button::new("Inside")));
        (column((holder, Button::new("Outside"))), holder)
    });
    harness.update(|(), ui| ui.set_enabled(holder, false));
    assert!(!harness.get(Role::Button, "Inside").enabled);
    assert_eq!(tab_order(&mut harness), ["Outside"]);
}

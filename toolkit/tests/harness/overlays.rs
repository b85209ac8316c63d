//! Tooltips and dialogs.

use std::time::Duration;

use orc_toolkit::prelude::*;
use orc_toolkit::{Event, Harness};

use crate::support::*;

const SECOND: Duration = Duration::from_secs(1);

fn tips() -> (Harness, Handle<Button>) {
    start(300, 200, |ui| {
        let save = ui.add(Button::new("Save"));
        ui.set_tooltip(save, "Writes the file");
        (row((save, Button::new("Find").icon_only(Icon::SEARCH), Button::new("Plain"))), save)
    })
}

#[test]
fn a_tooltip_shows_after_a_rest_and_goes_with_the_pointer() {
    let (mut harness, save) = tips();
    assert_eq!(harness.get(Role::Button, "Save").node.description(), Some("Writes the file"));
    harness.hover(Role::Button, "Save");
    harness.advance(SECOND / 4);
    assert_eq!(harness.labels(Role::Tooltip), [""; 0]);
    harness.advance(SECOND);
    assert!(harness.get(Role::Tooltip, "Writes the file").rect.y0 >= harness.rect(save).unwrap().y1);
    assert_eq!(harness.runtime().next_deadline(), None);
    harness.hover(Role::Button, "Find");
    assert_eq!(harness.labels(Role::Tooltip), ["Find"], "an icon alone tells its text");
    harness.click(Role::Button, "Find");
    harness.advance(SECOND);
    assert_eq!(harness.labels(Role::Tooltip), [""; 0], "a click silences it");

    harness.hover(Role::Button, "Save");
    harness.advance(SECOND);
    harness.send(Event::PointerLeave);
    assert_eq!(harness.labels(Role::Tooltip), [""; 0]);
}

#[test]
fn a_tooltip_follows_the_keyboard_and_goes_with_escape_or_its_widget() {
    let (mut harness, save) = tips();
    harness.press(Key::Tab);
    harness.advance(SECOND);
    assert_eq!(
        (harness.labels(Role::Tooltip), focus(&mut harness)),
        (vec!["Writes the file".into()], "Save".into())
    );
    harness.press(Key::Escape);
    harness.advance(SECOND);
    assert_eq!(harness.labels(Role::Tooltip), [""; 0]);

    harness.press(Key::Tab);
    harness.hover(Role::Button, "Save");
    harness.advance(SECOND);
    harness.get(Role::Tooltip, "Writes the file");
    harness.update(|(), ui| ui.remove(save));
    assert!(harness.find(Role::Tooltip, "Writes the file").is_none());
}

type Answers = Vec<Option<&'static str>>;

fn dialog_app() -> Harness {
    let (harness, ()) = start_with(Answers::new(), 600, 400, |ui| {
        let open = ui.add(Button::new("Open"));
        ui.on(open, |_, ui, ()| {
            let dialog = Dialog::new("Delete the note?", Label::new("It cannot be brought back afterwards."))
                .button(Button::new("Cancel"), "cancel")
                .button(Button::new("Delete").danger(), "delete");
            ui.ask(dialog, |answers, _, answer| answers.push(answer));
        });
        (column((open,)), ())
    });
    harness
}

#[test]
fn a_dialog_blocks_the_window_and_answers_once() {
    let mut harness = dialog_app();
    harness.click(Role::Button, "Open");
    assert!(harness.get(Role::Dialog, "Delete the note?").node.is_modal());
    assert_eq!(focus(&mut harness), "Cancel");
    assert_eq!(tab_order(&mut harness), ["Delete", "Cancel"]);
    harness.click(Role::Button, "Open");
    assert_eq!(harness.labels(Role::Dialog).len(), 1);
    harness.click(Role::Button, "Delete");
    assert_eq!(focus(&mut harness), "Open");
    for key in [Key::Enter, Key::Escape, Key::Enter, Key::Enter] {
        harness.press(key);
    }
    assert_eq!(harness.state::<Answers>(), &[Some("delete"), None, Some("cancel")]);
    assert_eq!(harness.labels(Role::Button), ["Open"]);
}

#[test]
fn a_dialog_stays_open_and_within_a_window_that_shrinks() {
    let mut harness = dialog_app();
    harness.click(Role::Button, "Open");
    for (width, height) in [(320, 480), (198, 242), (480, 120)] {
        harness.resize(width, height);
        let dialog = harness.get(Role::Dialog, "Delete the note?").rect;
        assert!(harness.size().to_rect().contains_rect(dialog), "{dialog:?}");
        assert_eq!(harness.faults(), [""; 0], "at {width}x{height}");
    }
    harness.click(Role::Button, "Delete");
    assert_eq!(harness.state::<Answers>(), &[Some("delete")]);
}

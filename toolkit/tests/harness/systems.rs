//! The keys of each system, input methods, and scripts.

use orc_toolkit::accesskit::Live;
use orc_toolkit::prelude::*;
use orc_toolkit::{Event, Harness, KeyPress, Os, Platform, Pointer};

use crate::support::*;

/// The text after some keys and then a bar, with the caret at first after "two".
fn after(os: Os, keys: &[KeyPress]) -> String {
    let mut field = TextInput::multiline("Text").with_text("first\none two three\nlast");
    field.select(13..13);
    let mut harness = Harness::on(App::new("Keys", (), |_| field), &Platform::headless().with_os(os));
    harness.set_clipboard("pasted");
    harness.press(Key::Tab);
    keys.iter().for_each(|&keys| _ = harness.press(keys));
    harness.type_text("|");
    harness.get(Role::MultilineTextInput, "Text").value.replace('\n', "/")
}

#[test]
fn text_has_the_keys_of_its_system() {
    let control = |letter| KeyPress::from(Key::Char(letter)).meta();
    let cases: [(Os, &[KeyPress], &str); 13] = [
        (Os::MacOs, &[Key::Left.ctrl()], "first/|one two three/last"),
        (Os::MacOs, &[Key::Right.ctrl().shift()], "first/one two|/last"),
        (Os::MacOs, &[Key::Up.ctrl()], "|first/one two three/last"),
        (Os::MacOs, &[Key::Down.ctrl()], "first/one two three/last|"),
        (Os::MacOs, &[Key::Left.alt()], "first/one |two three/last"),
        (Os::MacOs, &[Key::Backspace.ctrl()], "first/| three/last"),
        (Os::MacOs, &[control('a')], "first/|one two three/last"),
        (Os::MacOs, &[control('e')], "first/one two three|/last"),
        (Os::MacOs, &[control('k')], "first/one two|/last"),
        (Os::MacOs, &[control('k'), control('k')], "first/one two|last"),
        (Os::Windows, &[Key::Left.ctrl()], "first/one |two three/last"),
        (Os::Windows, &[Key::Insert.shift(), control('a')], "first/one twopasted| three/last"),
        (
            Os::Linux,
            &[Key::Left.ctrl().shift(), Key::Insert.ctrl(), Key::End.into(), Key::Insert.shift()],
            "first/one two threetwo|/last",
        ),
    ];
    for (os, keys, expected) in cases {
        assert_eq!(after(os, keys), expected, "{keys:?} on {os:?}");
    }
    assert_eq!(Key::Char('s').ctrl().alt().name_on(Os::MacOs), "Cmd+Option+S");
}

#[test]
fn a_click_commits_what_is_being_composed_and_only_once() {
    for target in [(Role::TextInput, "First"), (Role::TextInput, "Second"), (Role::Button, "Go")] {
        let mut harness =
            show(300, 200, column((TextInput::new("First"), TextInput::new("Second"), Button::new("Go"))));
        harness.press(Key::Tab);
        harness.send(Event::Preedit { text: "にほん".into(), caret: None });
        harness.click(target.0, target.1);
        // Some input methods commit when they lose the focus.
        harness.send(Event::Preedit { text: String::new(), caret: None });
        harness.send(Event::Text("にほん".into()));
        assert_eq!(
            ["First", "Second"].map(|label| harness.get(Role::TextInput, label).value),
            ["にほん", ""],
            "{target:?}"
        );
    }
}

#[test]
fn a_widget_gets_key_releases_and_the_middle_button_which_clicks_nothing() {
    let canvas =
        Canvas::new("Pad", |_| {}).interactive().with_handler(|heard: &mut Vec<String>, _, event| {
            heard.extend(format!("{event:?}").split('(').next().map(String::from));
        });
    let (mut harness, ()) = start_with(Vec::<String>::new(), 100, 100, |_| (canvas, ()));
    harness.press(Key::Tab);
    let at = Pointer::at((50.0, 50.0));
    [Event::KeyUp(Key::Left.into()), Event::MiddleDown(at), Event::MiddleUp(at)]
        .into_iter()
        .for_each(|event| _ = harness.send(event));
    assert_eq!(harness.state::<Vec<String>>(), &["KeyUp", "MiddleDown", "MiddleUp"]);
}

#[test]
fn thai_may_break_between_its_words() {
    let least = |text: &str| {
        let mut harness = show(600, 200, Label::new(text));
        harness.runtime().least_size((4000.0, 4000.0).into()).width
    };
    // "Language", and then "the Thai language is very easy".
    assert!(least("ภาษาไทยง่ายมาก") <= least("ภาษา") + 1.0);
}

#[test]
fn a_status_and_an_alert_are_live_regions() {
    let mut harness = show(300, 200, column((Label::new("Saved").live(), Label::new("Quiet"))));
    harness
        .update(|(), ui| ui.open(Popup::passive(Label::new("Disk full")).role(Role::Alert).label("Trouble")));
    let live = [(Role::Label, "Saved"), (Role::Label, "Quiet"), (Role::Alert, "Trouble")]
        .map(|(role, label)| harness.get(role, label).node.live());
    assert_eq!(live, [Some(Live::Polite), None, Some(Live::Assertive)]);
}

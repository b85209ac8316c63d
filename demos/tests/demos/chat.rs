//! The chat.

use std::time::Duration;

use orc_toolkit::{Harness, Key, Role};

#[test]
fn what_is_typed_is_sent_letter_for_letter_and_another_thread_answers() {
    let mut harness = Harness::new(orc_demos::chat::app());
    let count = |harness: &mut Harness| harness.get(Role::List, "Messages").node.size_of_set().unwrap();
    assert_eq!(count(&mut harness), 10_000);
    harness.scroll((600.0, 300.0), (0.0, -5000.0));
    harness.click(Role::MultilineTextInput, "Message");
    let text = "**not bold** <b>nor this</b>";
    harness.type_text(text);
    harness.press(Key::Enter);
    let (bubble, list) = (
        harness.elements().into_iter().rfind(|it| it.label == text).unwrap(),
        harness.get(Role::List, "Messages").rect,
    );
    assert!(bubble.rect.x0 > list.center().x && list.contains_rect(bubble.rect), "{:?}", bubble.rect);
    assert!(harness.wait_until(Duration::from_secs(60), |harness| count(harness) == 10_002));
    assert_eq!(harness.get(Role::MultilineTextInput, "Message").value, "");
}

#[test]
fn a_picture_is_sent_and_a_corrupt_one_is_refused() {
    let (mut harness, folder) =
        (Harness::new(orc_demos::chat::with_messages(1)), tempfile::tempdir().unwrap());
    let [good, bad] = ["good.png", "bad.png"].map(|name| folder.path().join(name));
    harness.save_png(&good).unwrap();
    std::fs::write(&bad, b"no picture").unwrap();
    let before = harness.labels(Role::Image).len();
    harness.click(Role::Button, "Send a picture");
    harness.answer_file_dialog(Some(&good));
    assert_eq!(harness.labels(Role::Image).len(), before + 1);
    harness.drop_file(&bad);
    assert!(harness.labels(Role::Label).iter().any(|text| text.contains("bad.png")));
}

#[test]
fn a_phone_shows_one_pane() {
    let mut harness = Harness::new(orc_demos::chat::app().size(390, 800));
    assert!(harness.find(Role::ListBox, "Conversations").is_none());
    harness.click(Role::Button, "Back");
    harness.click(Role::Label, "Garden");
    assert!(
        harness.find(Role::ListBox, "Conversations").is_none()
            && harness.find(Role::Label, "Garden").is_some()
    );
}

//! The panes of Mail, and what can be done in them.

use orc_demos::mail;
use orc_toolkit::{Harness, Key, Role};

use crate::support::*;

/// Whether the folders, the messages and the open message are shown.
fn panes(harness: &mut Harness) -> [bool; 3] {
    [(Role::ListBox, "Folders"), (Role::ListBox, "Messages"), (Role::Button, "Reply")]
        .map(|(role, label)| harness.find(role, label).is_some())
}

fn listed(harness: &mut Harness) -> usize {
    harness.get(Role::ListBox, "Messages").node.size_of_set().unwrap()
}

fn says(harness: &mut Harness, part: &str) -> bool {
    harness.labels(Role::Label).iter().any(|label| label.contains(part))
}

#[test]
fn three_panes_become_two_and_then_one_and_sooner_with_larger_text() {
    let mut harness = Harness::new(mail::app());
    let mut seen = Vec::from_iter((320..=1400).rev().step_by(40).map(|width| {
        harness.resize(width, 700);
        panes(&mut harness)
    }));
    seen.dedup();
    assert_eq!(seen, [[true, true, true], [false, true, true], [false, true, false]]);

    harness.resize(1000, 700);
    harness.change_environment(|environment| environment.text_scale = 2.0);
    assert_eq!(panes(&mut harness), [false, true, false]);
}

#[test]
fn one_pane_goes_to_the_message_and_back_to_the_same_row() {
    let mut harness = Harness::new(mail::app().size(390, 844));
    click(&mut harness, "Messages");
    assert_eq!(panes(&mut harness), [false, false, true]);
    click(&mut harness, "Back");
    harness.click(Role::TextInput, "Search");
    harness.press(Key::Tab);
    harness.press(Key::End);
    harness.press(Key::Enter);
    assert!(says(&mut harness, "(sample message 10000)"));

    harness.rotate();
    assert!(panes(&mut harness)[1] && says(&mut harness, "(sample message 10000)"));
    harness.rotate();
    harness.press(Key::Escape);
    let rows: Vec<_> =
        harness.elements().into_iter().filter(|element| element.role == Role::ListBoxOption).collect();
    assert!(rows.len() < 20, "only the rows in view exist");
    assert!(rows.iter().any(|row| row.on && row.node.position_in_set() == Some(9999)));
}

#[test]
fn turned_from_two_panes_to_one_it_keeps_the_pane_in_use() {
    let mut harness = Harness::new(mail::app().size(760, 390));
    let turned = |harness: &mut Harness| {
        assert_eq!(panes(harness), [false, true, true]);
        harness.rotate();
        let seen = (panes(harness), harness.focused().unwrap().label);
        harness.rotate();
        seen
    };
    let (listing, reading) = ([false, true, false], [false, false, true]);
    click(&mut harness, "Archive");
    assert_eq!(turned(&mut harness), (reading, "Archive".into()));
    click(&mut harness, "Search");
    assert_eq!(turned(&mut harness), (listing, "Search".into()));
    click(&mut harness, "Messages");
    assert_eq!(turned(&mut harness).0, listing);
    harness.scroll((600.0, 200.0), (0.0, 40.0));
    assert_eq!(turned(&mut harness).0, reading);
    harness.press(Key::Down);
    assert_eq!(turned(&mut harness).0, listing);
}

#[test]
fn messages_are_moved_found_and_sent() {
    let mut harness = Harness::new(mail::app());
    harness.click(Role::Button, "Archive");
    assert_eq!(listed(&mut harness), 9999);
    assert!(says(&mut harness, "(sample message 2)"), "the next one opens");

    click(&mut harness, "Reply");
    harness.type_text("Agreed");
    click(&mut harness, "Later");
    click(&mut harness, "Reply");
    click(&mut harness, "Send");
    harness.click(Role::ListBoxOption, "Sent");
    assert!(listed(&mut harness) == 1 && says(&mut harness, "Re: Budget") && says(&mut harness, "Agreed"));

    harness.click(Role::ListBoxOption, "Archive");
    assert_eq!(listed(&mut harness), 1);
    harness.click(Role::ListBoxOption, "Inbox");
    click(&mut harness, "Search");
    harness.type_text("PHOTOS");
    assert_eq!(listed(&mut harness), 909, "one topic of eleven");
}

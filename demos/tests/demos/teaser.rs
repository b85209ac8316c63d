//! The teaser's arrangements and rules, and the counter.

use orc_demos::{counter, teaser};
use orc_toolkit::{Harness, Role};

use crate::support::*;

#[test]
fn the_toolbar_moves_rows_turn_and_optional_widgets_go_and_come_back() {
    let mut harness = Harness::new(teaser::app());
    // The size; whether the keys are at the side, the rows are turned, and key 1 and the old logo show.
    for ((width, height), expected) in [
        ((1200, 480), [false, false, true, true]),
        ((480, 900), [true, false, true, true]),
        ((330, 440), [false, true, false, false]),
        ((1200, 480), [false, false, true, true]),
    ] {
        harness.resize(width, height);
        let [key, send, clear] = ["8", "Send", "Clear"].map(|label| harness.get(Role::Button, label).rect);
        let [message, email] = ["Message", "Email"].map(|label| harness.get(Role::TextInput, label).rect);
        let [first_key, old_logo] = [(Role::Button, "1"), (Role::Image, "Old logo")]
            .map(|(role, label)| harness.find(role, label).is_some());
        let is_at_side = key.y0 > harness.get(Role::Image, "Logo").rect.y0;
        assert_eq!(
            [is_at_side, message.y0 == email.y0, first_key, old_logo],
            expected,
            "at {width}x{height}"
        );
        assert!(message.x0 == email.x0 || message.y0 == email.y0);
        assert!((send.width() - clear.width()).abs() <= 1.0);
    }
}

#[test]
fn the_keys_type_into_the_message() {
    let mut harness = Harness::new(teaser::app());
    ["4", "2"].into_iter().for_each(|key| click(&mut harness, key));
    assert_eq!(harness.get(Role::TextInput, "Message").value, "42");
    click(&mut harness, "Send");
    assert_eq!(harness.get(Role::TextInput, "Message").value, "");
}

#[test]
fn the_counter_counts() {
    let mut harness = Harness::new(counter::app());
    ["More", "More", "Less"].into_iter().for_each(|button| click(&mut harness, button));
    assert_eq!(harness.labels(Role::Heading), ["Count: 1"]);
}

//! No demo has a blink or a sliver, from 240 px up and with text from 80% to 200%.

use orc_demos::DEMOS;
use orc_toolkit::Harness;

use crate::support::*;

/// Drags the demo as it opens, and again after each choice of an option from a picker.
fn drag(name: &str, choices: &[(&str, &str)]) {
    let folder = tempfile::tempdir().unwrap();
    let mut harness = Harness::new(build(name, &folder.path().join("notes")));
    harness.assert_steady();
    for (picker, option) in choices {
        choose(&mut harness, picker, option);
        harness.assert_steady();
    }
}

macro_rules! drags {
    ($($demo:ident: $choices:expr,)*) => {
        $(#[test]
        fn $demo() {
            drag(stringify!($demo), &$choices);
        })*

        #[test]
        fn every_demo_is_dragged() {
            assert!(DEMOS.iter().map(|demo| demo.name).eq([$(stringify!($demo)),*]));
        }
    };
}

drags! {
    teaser: [],
    notes: [],
    mail: [],
    chat: [],
    music: [],
    settings: [("Language", "Deutsch"), ("Sprache", "العربية")],
    patterns: [],
    seven: [("Task", "CRUD")],
    widgets: [("Pages", "Text"), ("Pages", "Lists"), ("Pages", "Pictures")],
    counter: [],
}

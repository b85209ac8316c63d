//! The arrangements of the ribbon and of the list of files.

use orc_demos::notes;
use orc_toolkit::{Harness, Rect, Role};

use crate::support::*;

fn with_editor(test: impl FnOnce(&mut Harness)) {
    let folder = tempfile::tempdir().unwrap();
    test(&mut Harness::new(notes::within(folder.path().join("notes"))));
}

#[derive(Debug, PartialEq)]
enum Ribbon {
    OneLine,
    Wrapped,
    Icons,
    Overflowing,
    DownTheSide,
}

fn ribbon(harness: &mut Harness) -> Ribbon {
    let text = harness.get(Role::MultilineTextInput, "Text").rect;
    let shown: Vec<Rect> =
        RIBBON.iter().filter_map(|tool| Some(harness.find(Role::Button, tool)?.rect)).collect();
    let (first, last) = (shown[0], shown[shown.len() - 1]);
    assert_eq!(harness.find(Role::Button, "More").is_some(), shown.len() < RIBBON.len());
    match (first.width() > first.height(), last.y0 > first.y0) {
        (true, false) => Ribbon::OneLine,
        (true, true) => Ribbon::Wrapped,
        (false, false) if shown.len() == RIBBON.len() => Ribbon::Icons,
        (false, false) => Ribbon::Overflowing,
        (false, true) => {
            assert!(last.x1 <= text.x0, "icons that leave the top line are beside the text");
            Ribbon::DownTheSide
        }
    }
}

#[test]
fn the_ribbon_wraps_drops_its_labels_overflows_and_goes_down_the_side() {
    with_editor(|harness| {
        let mut seen = Vec::from_iter((300..=1500).rev().step_by(20).map(|width| {
            harness.resize(width, 700);
            ribbon(harness)
        }));
        seen.dedup();
        assert_eq!(
            seen,
            [Ribbon::OneLine, Ribbon::Wrapped, Ribbon::Icons, Ribbon::Overflowing, Ribbon::DownTheSide]
        );
    });
}

#[test]
fn a_hidden_tool_works_from_the_overflow_menu() {
    with_editor(|harness| {
        harness.resize(390, 844);
        assert!(harness.find(Role::Button, "Task").is_none());
        click(harness, "More");
        click(harness, "Task");
        assert!(harness.get(Role::MultilineTextInput, "Text").value.starts_with("[ ] # Welcome"));
    });
}

#[test]
fn the_files_are_beside_the_text_above_it_or_behind_a_button() {
    with_editor(|harness| {
        let mut at = |width, height| {
            harness.resize(width, height);
            let files = harness.find(Role::ListBox, "Files").map(|list| list.rect);
            assert_eq!(harness.find(Role::Button, "Files").is_some(), files.is_none());
            (files, harness.get(Role::MultilineTextInput, "Text").rect)
        };
        assert!(matches!(at(1000, 700), (Some(files), text) if files.x1 <= text.x0));
        assert!(matches!(at(390, 844), (Some(files), text) if files.y1 <= text.y0));
        assert!(matches!(at(390, 500), (None, _)));

        click(harness, "Files");
        click(harness, "Scripts.txt");
        assert!(harness.find(Role::ListBox, "Files").is_none(), "the popup has closed");
        assert_eq!(harness.runtime().title(), "Scripts.txt – Notes");
    });
}

#[test]
fn typing_goes_on_through_every_arrangement() {
    with_editor(|harness| {
        for (width, height) in [(1400, 800), (390, 844), (320, 568), (844, 390)] {
            harness.resize(width, height);
            harness.type_text("ab");
            harness.press(orc_toolkit::Key::Left);
        }
        assert!(harness.get(Role::MultilineTextInput, "Text").value.starts_with("aaaabbbb# Welcome"));
    });
}

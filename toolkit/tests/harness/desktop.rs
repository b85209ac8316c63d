//! Files, and what an app asks of its window.

use std::path::PathBuf;

use orc_toolkit::prelude::*;
use orc_toolkit::{Measure, Size};

use crate::support::*;

#[test]
fn a_dropped_file_reaches_the_app_unless_a_dialog_is_open() {
    let (mut harness, ()) = start_with(Vec::<PathBuf>::new(), 200, 200, |ui| {
        (Label::new("Drop"), ui.on_drop(|all, _, path| all.push(path)))
    });
    assert!(harness.drop_file("one.png"));
    harness.update(|_: &mut Vec<PathBuf>, ui| ui.open(Popup::modal(Label::new("Wait"))));
    assert!(!harness.drop_file("two.png"));
    assert_eq!(harness.state::<Vec<PathBuf>>(), &[PathBuf::from("one.png")]);
}

#[cfg(feature = "file-dialogs")]
#[test]
fn a_file_dialog_is_answered_once_with_a_file_or_with_none() {
    type Answers = Vec<Option<PathBuf>>;
    let dialog = orc_toolkit::FileDialog::save("Save", "note.txt").filter("Text", ["txt"]);
    let (mut harness, ()) = start_with(Answers::new(), 200, 200, |ui| {
        (
            Label::new("Ask"),
            (0..2).for_each(|_| ui.choose_file(dialog.clone(), |all, _, path| all.push(path))),
        )
    });
    let shown = [Some("a.txt".as_ref()), None, None].map(|path| harness.answer_file_dialog(path));
    assert_eq!(shown, [Some(dialog.clone()), Some(dialog), None]);
    assert_eq!(harness.state::<Answers>(), &[Some("a.txt".into()), None]);
}

#[test]
fn the_least_size_is_where_the_layout_still_fits() {
    let part = |name| Block(name, Measure::new((100, 200), (30, 60)));
    let mut harness = show(
        600,
        400,
        pivot(row((part("first"), part("second"), place(part("third")).optional(10)))).padding(10),
    );
    let before = at(&mut harness, "third");
    assert_eq!(harness.runtime().least_size(Size::new(1920.0, 1080.0)), Size::new(120.0, 50.0));
    assert_eq!(at(&mut harness, "third"), before);
    let mut long = show(300, 300, block("long", 100, 5000));
    assert_eq!(long.runtime().least_size(Size::new(1920.0, 1080.0)), Size::new(100.0, 0.0));
}

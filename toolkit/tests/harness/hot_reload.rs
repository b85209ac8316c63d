//! A running app follows its `.orc` file.

use std::path::PathBuf;
use std::time::Duration;

use orc_toolkit::prelude::*;
use orc_toolkit::{Device, Harness};
use tempfile::TempDir;

const A_MOMENT: Duration = Duration::from_millis(400);

/// An app with "a" typed into its field.
fn start(wrap: fn(App) -> App) -> (Harness, PathBuf, TempDir) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("app.orc");
    std::fs::write(&path, "Row(field(width = 100))").unwrap();
    let app = App::try_new("Test", (), |_| View::load(&path, [("field", place(TextInput::new("Field")))]));
    let mut harness = Harness::new(wrap(app.unwrap()).size(900, 700));
    harness.click(Role::TextInput, "Field");
    harness.type_text("a");
    (harness, path, folder)
}

fn width(harness: &mut Harness) -> f64 {
    harness.advance(A_MOMENT);
    harness.get(Role::TextInput, "Field").rect.width()
}

fn error(harness: &mut Harness) -> Option<String> {
    harness.find(Role::Alert, "")?;
    harness.labels(Role::Label).into_iter().find(|label| label.contains("app.orc"))
}

#[test]
fn saves_in_place_and_by_rename_arrive_and_keep_state() {
    for wrap in [|app| app, |app: App| app.simulate(Device::Free)] {
        let (mut harness, path, folder) = start(wrap);
        std::fs::write(&path, "Row(field(width = 110))").unwrap();
        assert_eq!(width(&mut harness), 110.0);
        for new in [120.0, 130.0] {
            let draft = folder.path().join(".app.orc.swp");
            std::fs::write(&draft, format!("Row(field(width = {new}))")).unwrap();
            std::fs::rename(draft, &path).unwrap();
            assert_eq!(width(&mut harness), new);
        }
        harness.type_text("b");
        assert_eq!(harness.focused().unwrap().value, "ab");
    }
}

#[test]
fn a_broken_or_missing_file_keeps_the_layout_under_its_error() {
    let (mut harness, path, _folder) = start(|app| app);
    for (text, cause) in
        [("Row(\n field(widht = 5))", ":2:8: unknown option"), ("Row(feild)", "no widget `feild`")]
    {
        std::fs::write(&path, text).unwrap();
        assert_eq!(width(&mut harness), 100.0);
        let error = error(&mut harness).unwrap();
        assert!(error.contains(cause), "{error}");
    }
    std::fs::remove_file(&path).unwrap();
    assert_eq!(width(&mut harness), 100.0);
    assert!(!error(&mut harness).unwrap().contains("feild"));
    harness.type_text("b");

    std::fs::write(&path, "Row(field(width = 150))").unwrap();
    assert_eq!((width(&mut harness), error(&mut harness)), (150.0, None));
    assert_eq!(harness.focused().unwrap().value, "ab");
}

#[test]
fn a_file_that_is_half_saved_shows_no_error() {
    let (mut harness, path, _folder) = start(|app| app);
    std::fs::write(&path, "").unwrap();
    harness.advance(Duration::from_millis(160));
    assert_eq!(error(&mut harness), None);
    std::fs::write(&path, "Row(field(width = 140))").unwrap();
    assert_eq!(width(&mut harness), 140.0);
}

#[test]
fn watching_draws_nothing() {
    let (mut harness, _, _folder) = start(|app| app);
    harness.advance(Duration::from_secs(11));
    let before = harness.counters();
    harness.advance(Duration::from_secs(2));
    assert_eq!((harness.counters(), before.builds), (before, 1));
}

//! Notes and its files: nothing is mangled, and nothing is lost without a question.

use std::fs;
use std::path::PathBuf;

use orc_demos::notes;
use orc_toolkit::{Harness, Key, Role};
use tempfile::TempDir;

use crate::support::*;

/// The editor on a folder of its own.
struct Desk {
    harness: Harness,
    folder: TempDir,
}

impl Desk {
    /// Tries to open `note.txt`, which has these bytes. `other.txt` lies beside it.
    fn with(bytes: &[u8]) -> Self {
        let folder = tempfile::tempdir().unwrap();
        fs::write(folder.path().join("note.txt"), bytes).unwrap();
        fs::write(folder.path().join("other.txt"), "other").unwrap();
        let mut desk = Self { harness: Harness::new(notes::within(folder.path())), folder };
        desk.click("note.txt");
        desk
    }

    /// `note.txt` holds "old", and the editor "new old".
    fn with_changes() -> Self {
        let mut desk = Self::with(b"old");
        desk.harness.type_text("new ");
        desk
    }

    #[track_caller]
    fn click(&mut self, label: &str) {
        click(&mut self.harness, label);
    }

    fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }

    fn text(&mut self) -> String {
        self.harness.get(Role::MultilineTextInput, "Text").value
    }

    fn dialogs(&mut self) -> Vec<String> {
        self.harness.labels(Role::Dialog)
    }

    fn says(&mut self, part: &str) -> bool {
        self.harness.labels(Role::Label).iter().any(|label| label.contains(part))
    }

    fn close_window(&mut self) {
        self.harness.runtime().request_close();
        self.harness.advance(Default::default());
    }

    fn has_quit(&mut self) -> bool {
        self.harness.runtime().has_quit()
    }
}

/// The bytes after `text` is typed at the start of a line, counted from 0, and the file is saved.
fn after_typing(bytes: &[u8], line: usize, text: &str) -> Vec<u8> {
    let mut desk = Desk::with(bytes);
    (0..line).for_each(|_| _ = desk.harness.press(Key::Down));
    desk.harness.type_text(text);
    desk.harness.press(Key::Char('s').ctrl());
    fs::read(desk.path("note.txt")).unwrap()
}

#[test]
fn saving_keeps_line_ends() {
    for (before, line, typed, after) in [
        ("a\nb\n", 1, "x\n", "a\nx\nb\n"),
        ("a\r\nb\r\n", 1, "x\n", "a\r\nx\r\nb\r\n"),
        ("a\rb", 1, "x\n", "a\rx\rb"),
        ("", 0, "x\n", "x\n"),
        ("a\r\nb\nc\r\nd\re", 1, "x", "a\r\nxb\nc\r\nd\re"),
        ("a\r\nb\nc\r\nd\re", 1, "x\n", "a\r\nx\r\nb\nc\r\nd\re"),
        // The new empty line must not melt into the carriage return before it.
        ("a\rb\nc\n", 1, "\n", "a\r\r\nb\nc\n"),
    ] {
        let saved = String::from_utf8(after_typing(before.as_bytes(), line, typed)).unwrap();
        assert_eq!(saved, after, "from {before:?}");
    }
}

#[test]
fn saving_keeps_the_encoding_and_the_byte_order_mark() {
    let encodings: [fn(&str) -> Vec<u8>; 3] = [
        |text| text.into(),
        |text| text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        |text| text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    for encode in encodings {
        let before = encode("\u{feff}Grüße\t🙂\r\n");
        assert_eq!(Desk::with(&before).text(), "Grüße\t🙂\n");
        assert_eq!(after_typing(&before, 0, "é"), encode("\u{feff}éGrüße\t🙂\r\n"));
    }
}

#[test]
fn what_cannot_be_decoded_is_refused_and_left_alone() {
    let too_large = vec![b'a'; (4 << 20) + 1];
    let files: [(&[u8], &str); 5] = [
        (b"fine\nGr\xfc\xdfe", "Line 2 is not UTF-8"),
        (b"a\0b\0", "not a text file"),
        (b"\xff\xfea\0b", "UTF-16"),
        (b"\xff\xfe\x00\xd8a\0", "UTF-16"),
        (&too_large, "larger than 4 MB"),
    ];
    for (bytes, reason) in files {
        let mut desk = Desk::with(bytes);
        assert_eq!(desk.dialogs(), ["Cannot open “note.txt”"]);
        assert!(desk.says(reason), "{reason}");
        desk.click("OK");
        desk.click("Save");
        assert_eq!((desk.text(), desk.dialogs()), (String::new(), vec!["Save as".to_owned()]));
        assert!(fs::read(desk.path("note.txt")).unwrap() == bytes);
    }
}

#[cfg(unix)]
#[test]
fn saving_swaps_in_a_whole_new_file_and_keeps_links_and_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let mut desk = Desk::with(b"old");
    fs::rename(desk.path("note.txt"), desk.path("real.txt")).unwrap();
    symlink("real.txt", desk.path("note.txt")).unwrap();
    fs::set_permissions(desk.path("real.txt"), fs::Permissions::from_mode(0o640)).unwrap();
    let reader = fs::File::open(desk.path("real.txt")).unwrap();

    desk.harness.type_text("new ");
    desk.click("Save");

    assert_eq!(std::io::read_to_string(reader).unwrap(), "old", "the old file was never written to");
    assert_eq!(desk.read("real.txt"), "new old");
    assert!(desk.path("note.txt").is_symlink());
    assert_eq!(fs::metadata(desk.path("real.txt")).unwrap().permissions().mode() & 0o777, 0o640);
    assert_eq!(fs::read_dir(desk.folder.path()).unwrap().count(), 3, "no draft is left behind");
}

#[test]
fn each_way_out_asks_about_unsaved_work() {
    // Each with the text that it leads to, or `None` if the app ends.
    type Way = (fn(&mut Desk), Option<&'static str>);
    let ways: [Way; 5] = [
        (|desk| desk.click("New"), Some("")),
        (|desk| _ = desk.harness.press(Key::Char('n').ctrl()), Some("")),
        (|desk| desk.click("other.txt"), Some("other")),
        (
            |desk| {
                desk.click("Open");
                desk.harness.type_text("other.txt\n")
            },
            Some("other"),
        ),
        (Desk::close_window, None),
    ];
    for (leave, goal) in ways {
        for (answer, on_disk) in [("Discard", "old"), ("Save", "new old")] {
            let mut desk = Desk::with_changes();
            let ways_back: [fn(&mut Desk); 2] =
                [|desk| desk.click("Cancel"), |desk| _ = desk.harness.press(Key::Escape)];
            for call_off in ways_back {
                leave(&mut desk);
                assert_eq!(desk.dialogs(), ["Save your changes?"]);
                call_off(&mut desk);
                assert_eq!(
                    (desk.text(), desk.read("note.txt"), desk.has_quit()),
                    ("new old".into(), "old".into(), false)
                );
                assert!(desk.harness.get(Role::ListBoxOption, "note.txt").on);
            }
            leave(&mut desk);
            desk.click(answer);
            assert_eq!(desk.read("note.txt"), on_disk);
            assert_eq!((!desk.has_quit()).then(|| desk.text()).as_deref(), goal);
        }
    }
}

#[test]
fn closing_twice_asks_once_and_saved_work_needs_no_question() {
    let mut desk = Desk::with_changes();
    assert_eq!(desk.harness.runtime().title(), "• note.txt – Notes");
    desk.close_window();
    desk.close_window();
    assert_eq!((desk.dialogs().len(), desk.has_quit()), (1, false));
    desk.click("Cancel");
    desk.click("Save");
    assert_eq!(desk.harness.runtime().title(), "note.txt – Notes");
    desk.close_window();
    assert!(desk.has_quit());
}

#[test]
fn a_save_that_fails_keeps_the_window_and_the_text() {
    let mut desk = Desk::with_changes();
    let mut permissions = fs::metadata(desk.path("note.txt")).unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(desk.path("note.txt"), permissions).unwrap();
    desk.close_window();
    desk.click("Save");
    assert_eq!(desk.dialogs(), ["Cannot save “note.txt”"]);
    assert_eq!(
        (desk.text(), desk.read("note.txt"), desk.has_quit()),
        ("new old".into(), "old".into(), false)
    );
}

#[test]
fn an_untitled_note_gets_a_name_before_the_window_closes() {
    let mut desk = Desk::with(b"");
    desk.click("New");
    desk.harness.type_text("idea");
    desk.close_window();
    desk.click("Save");
    desk.click("Cancel");
    assert!(!desk.has_quit());
    desk.close_window();
    desk.click("Save");
    desk.harness.type_text("idea.txt\n");
    assert_eq!((desk.read("idea.txt"), desk.has_quit()), ("idea".into(), true));
}

#[test]
fn a_file_is_replaced_only_after_a_question() {
    let mut desk = Desk::with_changes();
    fs::write(desk.path("note.txt"), "from elsewhere").unwrap();
    desk.click("Save");
    assert!(desk.says("Another program has changed it"));
    desk.click("Cancel");
    assert_eq!(desk.read("note.txt"), "from elsewhere");

    desk.click("Save as");
    desk.harness.type_text("other.txt\n");
    assert_eq!(
        (desk.dialogs(), desk.read("other.txt")),
        (vec!["Replace “other.txt”?".into()], "other".into())
    );
    desk.click("Replace");
    assert_eq!(desk.read("other.txt"), "new old");
}

#[test]
fn the_samples_are_written_by_the_first_save_and_paths_do_not_lead_out() {
    let outer = tempfile::tempdir().unwrap();
    let folder = outer.path().join("notes");
    let mut harness = Harness::new(notes::within(&folder));
    assert!(harness.get(Role::MultilineTextInput, "Text").value.starts_with("# Welcome"));

    for name in ["../out.txt", outer.path().join("out.txt").to_str().unwrap(), "..", " "] {
        click(&mut harness, "Save as");
        harness.type_text(&format!("{name}\n"));
        assert_eq!(harness.get(Role::TextInput, "File name or path").value, name, "it asks again");
        harness.press(Key::Escape);
    }
    assert_eq!(fs::read_dir(outer.path()).unwrap().count(), 0);

    click(&mut harness, "Save");
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 3);
}

#[test]
fn the_ribbon_edits_the_text() {
    let mut desk = Desk::with(b"one\ntwo");
    let mut after = |tools: &[&str]| {
        tools.iter().for_each(|tool| desk.click(tool));
        desk.text()
    };
    assert_eq!(after(&["Bullet"]), "- one\ntwo");
    assert_eq!(after(&["Bullet", "Heading"]), "# one\ntwo");
    assert_eq!(after(&["Select all", "Cut"]), "");
    assert_eq!(after(&["Paste", "Task"]), "# one\n[ ] two");
    assert_eq!(after(&["Undo"]), "# one\ntwo");
    assert_eq!(after(&["Redo"]), "# one\n[ ] two");

    desk.click("Find");
    desk.harness.type_text("three\n");
    assert!(desk.says("does not hold"));
    desk.harness.type_text("one\n");
    desk.click("Copy");
    assert_eq!(desk.harness.clipboard(), "one");
}

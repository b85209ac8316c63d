//! The music library.

use std::time::Duration;

use orc_toolkit::{Harness, Key, Role};

#[test]
fn tracks_are_sorted_played_and_exported() {
    let mut harness = Harness::new(orc_demos::music::app());
    assert_eq!(harness.get(Role::Table, "Tracks").node.row_count(), Some(100_000));
    harness.click(Role::ColumnHeader, "Title");
    let first = harness.get(Role::Cell, "Amber Bridges").rect.center();
    harness.multi_click_at(first, 2);
    harness.advance(Duration::from_secs(3));
    assert!(["Amber Bridges", "0:03"].iter().all(|text| harness.find(Role::Label, text).is_some()));

    let folder = tempfile::tempdir().unwrap();
    harness.click(Role::TreeItem, "Jazz");
    harness.press(Key::Char('e').ctrl());
    harness.answer_file_dialog(Some(&folder.path().join("jazz.tsv")));
    let text = std::fs::read_to_string(folder.path().join("jazz.tsv")).unwrap();
    assert!(text.lines().count() == 20_000 && text.lines().all(|line| line.contains("\tJazz\t")));
}

#[test]
fn a_cover_opens_its_album() {
    let mut harness = Harness::new(orc_demos::music::app());
    harness.click(Role::TreeItem, "Albums");
    assert_eq!(harness.labels(Role::Canvas).len(), 502);
    harness.click(Role::Button, "Amber Bridges");
    assert_eq!(harness.get(Role::Table, "Tracks").node.row_count(), Some(200));
}

#[test]
fn the_player_sheds_its_controls_in_order_down_to_a_watch() {
    let mut harness = Harness::new(orc_demos::music::app());
    let mut seen = Vec::new();
    for width in (198..1100).rev().step_by(11) {
        harness.resize(width, if width < 220 { 242 } else { 600 });
        let parts = [
            (Role::Slider, "Volume"),
            (Role::Slider, "Position"),
            (Role::Canvas, "Cover"),
            (Role::Table, "Tracks"),
            (Role::Button, "Play"),
        ];
        seen.push(parts.into_iter().skip_while(|&(role, label)| harness.find(role, label).is_none()).count());
        assert_eq!(harness.faults(), [""; 0], "at {width}");
    }
    seen.dedup();
    assert_eq!(seen, [5, 4, 3, 2, 1]);
}

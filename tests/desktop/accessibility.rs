//! An app as an AT-SPI client sees it.

use crate::support::*;

#[test]
fn a_screen_reader_reads_and_works_an_app_and_follows_a_resize() {
    let mut desktop = Desktop::x11();
    let reader = desktop.start_reader();
    let window = desktop.open("form");
    let tree = reader.wait_for_node("label", "Counted 0");
    let seen: Vec<_> = tree.0.iter().map(|node| format!("{} {}", node.role, node.name)).collect();
    let expected = [
        "frame Form",
        "entry First",
        "entry Second",
        "button Count",
        "button Locked",
        "button Archive",
        "label Counted 0",
        "check box Agree",
        "toggle button Sync",
        "slider Volume",
        "combo box Order",
    ];
    assert_eq!(seen, expected);
    assert_eq!(tree.get("entry", "First").rect, orc_toolkit::Rect::new(12.0, 12.0, 468.0, 46.0));
    assert!(tree.get("button", "Count").enabled && !tree.get("button", "Locked").enabled);

    reader.activate(tree.get("button", "Count"));
    reader.wait_for_node("label", "Counted 1");
    assert!(!tree.get("check box", "Agree").checked);
    reader.activate(tree.get("check box", "Agree"));
    reader.wait_until("the tick", |tree| tree.get("check box", "Agree").checked);
    let slider = tree.get("slider", "Volume");
    assert_eq!(reader.value(slider), 3.0);
    reader.set_value(slider, 7.2);
    wait_for_value(7.0, || reader.value(slider));

    window.resize(260, 320);
    let tree = reader.wait_for_node("button", "More");
    assert!(tree.find("button", "Archive").is_none());
    assert_eq!(tree.get("entry", "First").rect.x1, 248.0);
    reader.activate(tree.get("button", "More"));
    reader.wait_for_node("button", "Archive");
}

#[test]
fn a_screen_reader_reads_and_works_a_table_and_a_tree() {
    let mut desktop = Desktop::x11();
    let reader = desktop.start_reader();
    let _window = desktop.open("music");
    let tree = reader.wait_for_node("table", "Tracks");
    let names = |role: &str| {
        tree.0.iter().filter(|node| node.role == role).map(|node| &*node.name).collect::<Vec<_>>()
    };
    assert_eq!(names("column header"), ["Title", "Artist", "Album", "Genre", "Year", "Time"]);
    assert_eq!(names("tree item")[..3], ["Songs", "Albums", "Ambient"]);
    assert_eq!(names("table cell")[2..4], ["Amber Bridges", "Ambient"]);
    assert_eq!(names("table cell").len(), 6 * (names("table row").len() - 1));

    reader.activate(tree.get("tree item", "Jazz"));
    reader.wait_until("only jazz", |tree| {
        tree.find("table cell", "Ambient").is_none() && tree.find("table cell", "Jazz").is_some()
    });
}

#[test]
fn a_screen_reader_that_comes_back_gets_the_whole_tree() {
    let mut desktop = Desktop::x11();
    let reader = desktop.start_reader();
    let window = desktop.open("form");
    let whole = reader.wait_for_node("entry", "First").0.len();
    window.press("Tab");
    for round in 1..=3 {
        reader.set_running(false);
        reader.wait_until("the app to leave", |tree| tree.0.is_empty());
        // The frames for these keys race with the reader's return.
        std::thread::scope(|scope| {
            scope.spawn(|| desktop.run("xdotool", &["key", "a", "b", "c"]));
            reader.set_running(true);
        });
        assert_eq!(reader.wait_for_node("frame", &format!("Form: {}", "abc".repeat(round))).0.len(), whole);
    }
}

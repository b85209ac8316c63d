//! The list of 100,000 rows.

use orc_toolkit::Harness;
use orc_toolkit::prelude::*;

use crate::support::*;

fn long_list() -> (Harness, Handle<List>) {
    start_with(Vec::<Pick>::new(), 300, 200, |ui| {
        let row = |index| row((Label::new(format!("Row {index}")), Label::new("sample"))).gap(8);
        let list = ui.add(List::new("Rows").with_rows(100_000, row));
        ui.on(list, |picks, _, pick| picks.push(pick));
        (list, list)
    })
}

#[test]
fn only_the_rows_in_view_cost_anything() {
    let (mut harness, _) = long_list();
    assert_eq!(harness.labels(Role::ListBoxOption).len(), 6);
    assert!(harness.counters().measures < 20);
    harness.scroll((50.0, 50.0), (0.0, 34.0 * 50_000.0 + 10.0));
    assert_eq!(harness.labels(Role::ListBoxOption)[0], "Row 50000, sample");

    let before = harness.counters();
    harness.scroll((50.0, 50.0), (0.0, 34.0));
    let after = harness.counters();
    assert_eq!((after.measures - before.measures, after.solves - before.solves), (2, 1), "one new row");
    assert_eq!(after.paints - before.paints, 3, "its labels and the list");
}

#[test]
fn the_pointer_and_keys_select_and_activate() {
    let (mut harness, _) = long_list();
    harness.click(Role::ListBoxOption, "Row 2, sample");
    for key in [Key::Down, Key::PageDown, Key::End, Key::Down, Key::Enter] {
        harness.press(key);
    }
    use Pick::{Activated, Selected};
    let expected = [Selected(2), Activated(2), Selected(3), Selected(8), Selected(99_999), Activated(99_999)];
    assert_eq!(harness.state::<Vec<Pick>>(), &expected);
    let last = harness.get(Role::ListBoxOption, "Row 99999, sample");
    assert!(last.on && last.visible == last.rect);
    assert_eq!(last.node.position_in_set(), Some(99_999));
    let list = harness.get(Role::ListBox, "Rows").node;
    assert_eq!((list.size_of_set(), list.active_descendant()), (Some(100_000), Some(last.id)));
}

#[test]
fn the_scrollbar_selects_nothing() {
    let (mut harness, _) = long_list();
    harness.press(Key::Tab);
    harness.press(Key::Down);
    harness.click_at((293.0, 190.0));
    assert_eq!(harness.state::<Vec<Pick>>(), &[Pick::Selected(0)]);
    assert!(harness.find(Role::ListBoxOption, "Row 99999, sample").is_some());
}

#[test]
fn the_top_row_stays_when_the_text_grows() {
    let (mut harness, _) = long_list();
    harness.scroll((50.0, 50.0), (0.0, 34.0 * 700.0 + 10.0));
    harness.change_environment(|environment| environment.text_scale = 2.0);
    assert_eq!(harness.labels(Role::ListBoxOption)[0], "Row 700, sample");
}

#[test]
fn fewer_rows_drop_the_selection_and_none_is_no_trouble() {
    let (mut harness, list) = long_list();
    harness.update(|_: &mut Vec<Pick>, ui| ui.edit(list, |list| list.set_selected(Some(5000))));
    assert!(harness.get(Role::ListBoxOption, "Row 5000, sample").on);
    for len in [2, 0] {
        let selected = harness.update(|_: &mut Vec<Pick>, ui| {
            ui.edit(list, |list| list.set_rows(len, |_| Label::new("New")));
            ui.get(list).unwrap().selected()
        });
        assert_eq!((selected, harness.labels(Role::ListBoxOption).len()), (None, len));
    }
    harness.click(Role::ListBox, "Rows");
    assert!(!harness.press(Key::Down));
    assert!(harness.state::<Vec<Pick>>().is_empty());
}

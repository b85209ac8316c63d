//! The table.

use orc_toolkit::Harness;
use orc_toolkit::prelude::*;

use crate::support::*;

fn open(width: i32) -> (Harness, Handle<Table>) {
    start_with((0..100_000).collect::<Vec<u32>>(), width, 240, |ui| {
        let columns = [
            Column::new("Number").grow(1).sortable(),
            Column::new("Twice").hide_stage(2),
            Column::new("Odd").hide_stage(1),
            Column::new("Act"),
        ];
        let table = ui.add(Table::new("Numbers", columns));
        ui.bind(table, Vec::clone, |table, numbers| {
            table.set_items(
                numbers,
                |number| *number,
                |&number| {
                    let drop = Button::new(format!("Drop {number}"))
                        .with_handler(move |all: &mut Vec<u32>, _, ()| all.retain(|&it| it != number));
                    [
                        number.to_string().into(),
                        (2 * number).to_string().into(),
                        ["no", "yes"][number as usize % 2].into(),
                        TableCell::from(drop),
                    ]
                },
            );
        });
        ui.on(table, |all, ui, event| match event {
            TableEvent::Sorted(sort) => {
                all.sort_by_key(|&number| if sort.descending { !number } else { number })
            }
            event => ui.set_title(format!("{event:?}")),
        });
        (table, table)
    })
}

fn header(harness: &mut Harness, title: &str) -> orc_toolkit::Rect {
    harness.get(Role::ColumnHeader, title).rect
}

#[test]
fn only_the_rows_in_view_exist_and_the_header_stays() {
    let (mut harness, _) = open(600);
    let before = header(&mut harness, "Twice");
    harness.scroll((50.0, 100.0), (0.0, 34.0 * 50_000.0));
    assert_eq!(harness.labels(Role::Row)[1..3], ["50000, 100000, no", "50001, 100002, yes"]);
    assert_eq!((harness.labels(Role::Row).len(), header(&mut harness, "Twice")), (7, before));
    let cell = harness.get(Role::Cell, "100002");
    assert_eq!(
        (cell.rect.x0, cell.rect.x1, cell.node.row_index(), cell.node.column_index()),
        (before.x0, before.x1, Some(50_001), Some(1))
    );
}

#[test]
fn columns_go_in_the_authors_order_and_mirror() {
    let (mut harness, _) = open(600);
    let mut seen: Vec<_> = (100..600)
        .rev()
        .step_by(5)
        .map(|width| (harness.resize(width, 240), harness.labels(Role::ColumnHeader).join(" ")).1)
        .collect();
    seen.dedup();
    assert_eq!(seen, ["Number Twice Odd Act", "Number Twice Act", "Number Act"]);
    harness.resize(600, 240);
    harness.change_environment(|environment| environment.right_to_left = true);
    assert_eq!((header(&mut harness, "Number").x1, harness.get(Role::Cell, "3").rect.x1), (599.0, 599.0));
}

#[test]
fn sorting_keeps_the_selection_and_keys_and_double_clicks_pick() {
    let (mut harness, table) = open(600);
    harness.click(Role::Cell, "1");
    harness.press(Key::Down);
    assert_eq!(harness.runtime().title(), "Row(Selected(2))");
    let point = harness.get(Role::Cell, "3").rect.center();
    harness.multi_click_at(point, 2);
    assert_eq!(harness.runtime().title(), "Row(Activated(3))");
    harness.click(Role::ColumnHeader, "Number");
    harness.press(Key::Enter);
    assert_eq!(harness.labels(Role::Row)[1], "99999, 199998, yes");
    assert_eq!(harness.update(|_: &mut Vec<u32>, ui| ui.get(table).unwrap().selected()), Some(99_996));
    assert!(harness.get(Role::ColumnHeader, "Number").node.sort_direction().is_some());
}

#[test]
fn a_column_is_dragged_or_keyed_wider_and_that_does_not_sort() {
    let (mut harness, _) = open(800);
    let number = header(&mut harness, "Number");
    harness.drag((number.x1 - 3.0, 15.0), (number.x1 - 203.0, 15.0));
    assert_eq!(header(&mut harness, "Number").x1, number.x1 - 200.0);
    assert_eq!(harness.get(Role::ColumnHeader, "Number").node.sort_direction(), None);
    for keys in [Key::Right.into(), Key::Right.shift(), Key::Right.shift()] {
        harness.press(keys);
    }
    assert_eq!((focus(&mut harness).as_str(), header(&mut harness, "Twice").width()), ("Twice", 152.0));
}

#[test]
fn a_control_in_a_cell_works_and_may_remove_its_own_row() {
    let (mut harness, _) = open(600);
    harness.click(Role::Button, "Drop 1");
    assert_eq!(harness.labels(Role::Row)[1..3], ["0, 0, no", "2, 4, no"]);
    harness.click(Role::Cell, "3");
    harness.update(|all: &mut Vec<u32>, _| all.clear());
    assert!(!harness.press(Key::Enter) && harness.labels(Role::Cell).is_empty());
}

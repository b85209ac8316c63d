//! The tree.

use std::cell::RefCell;
use std::rc::Rc;

use orc_toolkit::Harness;
use orc_toolkit::accesskit::Action;
use orc_toolkit::prelude::*;

use crate::support::*;

/// Under a number are the next `width` from ten times it. Returns the parents that were asked for too.
fn open(width: u64) -> (Harness, Rc<RefCell<Vec<u64>>>) {
    let asked = Rc::<RefCell<Vec<u64>>>::default();
    let noted = asked.clone();
    let children = move |parent: Option<&u64>| {
        noted.borrow_mut().extend(parent);
        parent.map_or(vec![1, 2], |parent| (0..width).map(|child| 10 * parent + child).collect())
    };
    let tree = Tree::new("Numbers", children, |key| TreeRow::branch(key.to_string()));
    let tree = tree.with_handler(|heard: &mut Vec<TreeEvent<u64>>, _, event| heard.push(event));
    (start_with(Vec::<TreeEvent<u64>>::new(), 200, 300, |_| (tree, ())).0, asked)
}

#[test]
fn children_are_loaded_when_opened_and_keys_walk_the_tree_in_both_directions() {
    use TreeEvent::{Activated, Closed, Opened, Selected};
    for (right_to_left, inward, outward) in [(false, Key::Right, Key::Left), (true, Key::Left, Key::Right)] {
        let (mut harness, asked) = open(2);
        harness.change_environment(|environment| environment.right_to_left = right_to_left);
        assert_eq!(*asked.borrow(), []);
        for key in [Key::Tab, Key::Down, inward, inward, inward] {
            harness.press(key);
        }
        assert_eq!(
            (harness.labels(Role::TreeItem).join(" "), asked.take()),
            ("1 10 100 101 11 2".into(), vec![1, 10])
        );
        assert_eq!(harness.get(Role::TreeItem, "101").node.level(), Some(2));
        for key in [outward, outward, Key::Enter] {
            harness.press(key);
        }
        let expected =
            [Selected(1), Opened(1), Selected(10), Opened(10), Closed(10), Selected(1), Activated(1)];
        assert_eq!(harness.state::<Vec<TreeEvent<u64>>>(), &expected);
    }
}

#[test]
fn the_selection_stays_with_its_key_or_goes_to_the_row_that_closes_over_it() {
    let (mut harness, _) = open(2);
    harness.click(Role::TreeItem, "2");
    harness.click_at((18.0, 20.0));
    assert!(harness.get(Role::TreeItem, "2").on && harness.labels(Role::TreeItem).len() == 4);
    harness.click(Role::TreeItem, "11");
    let first = harness.get(Role::TreeItem, "1");
    harness.act(&first, Action::Collapse, None);
    assert_eq!(harness.state::<Vec<TreeEvent<u64>>>().last(), Some(&TreeEvent::Selected(1)));
}

#[test]
fn only_the_rows_in_view_exist() {
    let (mut harness, _) = open(100_000);
    harness.click_at((18.0, 20.0));
    assert_eq!(harness.labels(Role::TreeItem).len(), 10);
}

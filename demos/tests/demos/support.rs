//! What the tests share.

use std::path::Path;

use orc_toolkit::accesskit::Action;
use orc_toolkit::{App, Element, Harness, Role};

/// The ribbon of Notes, in order.
pub const RIBBON: [&str; 14] = [
    "New",
    "Open",
    "Save",
    "Save as",
    "Undo",
    "Redo",
    "Cut",
    "Copy",
    "Paste",
    "Select all",
    "Find",
    "Heading",
    "Bullet",
    "Task",
];

/// A demo that touches no file outside `folder`.
pub fn build(name: &str, folder: &Path) -> App {
    match name {
        "notes" => orc_demos::notes::within(folder),
        _ => (orc_demos::named(name).unwrap().app)(),
    }
}

pub fn is_control(element: &Element) -> bool {
    !matches!(element.role, Role::ScrollView | Role::TabPanel)
        && [Action::Click, Action::Focus].into_iter().any(|action| element.node.supports_action(action))
}

/// The topmost control with this label, whatever its role.
pub fn control(harness: &mut Harness, label: &str) -> Option<Element> {
    harness.elements().into_iter().rfind(|element| element.label == label && is_control(element))
}

#[track_caller]
pub fn click(harness: &mut Harness, label: &str) {
    let Some(element) = control(harness, label) else { panic!("there is no control {label:?}") };
    harness.click(element.role, label);
}

/// Picks an option from the list, the tabs or the dropdown called `picker`, whichever the layout shows.
#[track_caller]
pub fn choose(harness: &mut Harness, picker: &str, option: &str) {
    if harness.find(Role::ComboBox, picker).is_some() {
        harness.click(Role::ComboBox, picker);
    }
    // A list has only the rows that are in view.
    if let Some(list) = harness.find(Role::ListBox, picker).filter(|_| control(harness, option).is_none()) {
        harness.act(&list, Action::Focus, None);
        harness.press(orc_toolkit::Key::Home);
        for _ in 0..list.node.size_of_set().unwrap_or(0) {
            if control(harness, option).is_none() {
                harness.press(orc_toolkit::Key::Down);
            }
        }
    }
    click(harness, option);
}

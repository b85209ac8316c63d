//! The keyboard, the pointer and the clipboard of an X server.

use crate::support::*;

#[test]
fn text_is_typed_selected_copied_and_pasted_within_an_app_and_into_another() {
    let mut desktop = Desktop::x11();
    let reader = desktop.start_reader();
    let window = desktop.open("form");
    let tree = reader.wait_for_node("entry", "First");
    let (first, second) = (tree.get("entry", "First"), tree.get("entry", "Second"));

    window.click(first.rect);
    window.type_text("Hello, wide World!");
    window.press("BackSpace ctrl+shift+Left");
    wait_for_value((12, 17), || reader.selection(first));
    window.press("ctrl+c Tab ctrl+v space ctrl+v");
    wait_for_value("World World", || reader.text(second));
    window.press("ctrl+z");
    wait_for_value("World ", || reader.text(second));

    window.drag_to_start(first.rect);
    wait_for_value((0, 17), || reader.selection(first));
    window.press("ctrl+x");
    wait_for_value("", || reader.text(first));

    let other = desktop.open("form");
    other.click(first.rect);
    other.press("ctrl+v");
    wait_for_value("Form: Hello, wide World", || other.title());
}

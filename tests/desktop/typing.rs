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

#[test]
fn shortcuts_type_nothing_and_altgr_and_shift_insert_work() {
    let desktop = Desktop::x11();
    let window = desktop.open("form");
    window.press("Tab a ctrl+alt+q super+w alt+e b ctrl+a ctrl+Insert End shift+Insert");
    wait_for_value("Form: abab", || window.title());
    desktop.run("setxkbmap", &["de"]).unwrap();
    // The keys of AltGr and Q, by their codes.
    window.press("108+24");
    wait_for_value("Form: abab@", || window.title());
}

#[test]
fn an_emoji_that_the_text_font_also_has_is_in_colour() {
    let desktop = Desktop::x11();
    let window = desktop.open("emoji");
    wait_for("a yellow face", || {
        let picture = window.screenshot();
        let yellow = picture
            .rgba()
            .as_chunks()
            .0
            .iter()
            .filter(|[red, green, blue, _]| *red > 220 && *green > 160 && *blue < 100)
            .count();
        if yellow > 300 { Ok(()) } else { Err(format!("{yellow} yellow pixels")) }
    });
}

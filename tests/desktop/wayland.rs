//! An app under headless Weston.

use std::error::Error;
use std::fs;

use orc_toolkit::Picture;

use crate::support::*;

fn screenshot(desktop: &Desktop) -> Result<Picture, Box<dyn Error>> {
    desktop.run("weston-screenshooter", &[])?;
    let mut files = fs::read_dir(desktop.home())?.flatten().map(|entry| entry.path());
    let path = files.find(|path| path.extension().is_some_and(|end| end == "png")).ok_or("no picture")?;
    let picture = Picture::decode(&fs::read(&path)?)?;
    fs::remove_file(path)?;
    Ok(picture)
}

/// The part of the screen that starts with the same top row as `window`, and is as large.
fn cut_out(screen: &Picture, window: &Picture) -> Option<Picture> {
    let (stride, width) = (4 * screen.width() as usize, 4 * window.width() as usize);
    let start = screen.rgba().windows(width).position(|row| row == &window.rgba()[..width])?;
    let rows = screen.rgba()[start..].chunks(stride).take(window.height() as usize);
    let pixels = rows.flat_map(|row| row.iter().take(width).copied());
    Picture::from_rgba(window.width(), window.height(), pixels.collect()).ok()
}

#[test]
fn an_app_starts_and_paints_on_wayland() {
    let desktop = Desktop::wayland().without_fonts();
    let (mut app, expected) = (Process::start(&mut desktop.app("form")), form_picture());
    wait_for("the form on Weston's screen", || {
        app.assert_running();
        let screen = screenshot(&desktop).map_err(|error| error.to_string())?;
        compare(&cut_out(&screen, &expected).ok_or("no window")?, &expected, 0)
    });
}

#[test]
fn text_is_copied_from_one_app_to_another_with_no_x_server_and_the_app_has_an_id() {
    let mut desktop = Desktop::wayland_with_keys();
    let reader = desktop.start_reader();
    let press = |keys: &[&str]| {
        desktop.run("xdotool", &[&["mousemove", "400", "300", "key"], keys].concat()).unwrap()
    };
    // Weston gives a new window the keyboard, but keys that come before that are lost.
    let focus_first_field = |windows: usize| {
        wait_for("the focus", || {
            let tree = reader.wait_until("the window", |tree| {
                tree.0.iter().filter(|node| node.name == "First").count() == windows
            });
            let mut fields = tree.0.iter().filter(|node| node.name == "First" && node.focused);
            if fields.any(|node| reader.text(node).is_empty()) {
                return Ok(());
            }
            press(&["Tab"]);
            Err("it is elsewhere")
        })
    };
    let log = desktop.home().join("wayland.log");
    let _first = Process::start(
        desktop.app("form").env("WAYLAND_DEBUG", "client").stderr(fs::File::create(&log).unwrap()),
    );
    focus_first_field(1);
    press(&["h", "i", "ctrl+a", "ctrl+c"]);
    reader.wait_for_node("frame", "Form: hi");
    assert!(fs::read_to_string(log).unwrap().contains(r#"set_app_id("orc-test-app")"#));

    let _second = Process::start(&mut desktop.app("form"));
    focus_first_field(2);
    press(&["ctrl+v", "ctrl+v"]);
    reader.wait_for_node("frame", "Form: hihi");
}

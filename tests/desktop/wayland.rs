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

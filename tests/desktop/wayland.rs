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

#[test]
fn an_app_starts_and_paints_on_wayland() {
    let desktop = Desktop::wayland(orc_tests::FORM_SIZE).without_fonts();
    let (mut app, expected) = (Process::start(&mut desktop.app("form")), form_picture());
    wait_for("the form on Weston's screen", || {
        app.assert_running();
        compare(&screenshot(&desktop).map_err(|error| error.to_string())?, &expected, 0)
    });
}

//! The `orc-demos` command, with no display.

use std::process::{Command, Output};

use orc_demos::DEMOS;
use orc_toolkit::{Picture, Theme};

fn run(arguments: &str, last: &[&std::ffi::OsStr]) -> Output {
    let mut command = Command::new(env!("CARGO_BIN_EXE_orc-demos"));
    command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").env_remove("WAYLAND_SOCKET");
    command.args(arguments.split_whitespace()).args(last).output().unwrap()
}

fn screenshot(arguments: &str) -> Picture {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("out.png");
    let output = run(arguments, &["--screenshot".as_ref(), path.as_ref()]);
    assert!(output.status.success(), "{arguments}: {}", String::from_utf8_lossy(&output.stderr));
    Picture::decode(&std::fs::read(path).unwrap()).unwrap()
}

fn size(arguments: &str) -> (u32, u32) {
    let picture = screenshot(arguments);
    (picture.width(), picture.height())
}

#[test]
fn list_prints_the_names_one_a_line() {
    let names: String = DEMOS.iter().flat_map(|demo| [demo.name, "\n"]).collect();
    assert_eq!(String::from_utf8(run("--list", &[]).stdout).unwrap(), names);
}

#[test]
fn a_screenshot_has_the_size_asked_for() {
    for size_text in ["300x200", "300X200", "300×200"] {
        assert_eq!(size(&format!("counter --size {size_text}")), (300, 200));
    }
    assert_eq!(size("Counter --size 300x200 --rotate"), (200, 300));
    assert_eq!(size("counter --device watch --size 500x400"), (500, 400));
    assert_eq!(size("--size 900x600"), (900, 600));
}

#[test]
fn a_device_is_shown_whole_and_at_its_own_size() {
    let (width, height) = size("counter --device phone");
    assert!((390..500).contains(&width) && (844..1050).contains(&height), "{width}x{height}");
    let (width, height) = size("counter --device phone --rotate");
    assert!((844..1050).contains(&width) && (390..550).contains(&height), "{width}x{height}");
    assert!(size("counter --device tablet").1 > 1180);
}

#[test]
fn each_flag_changes_the_picture() {
    let dark = screenshot("counter --theme dark");
    assert_eq!(dark.pixel(0, 0), Some(Theme::dark().background.to_rgba8().to_u8_array()));
    for (start, more) in [("", ""), ("--device phone", "--keyboard --side-by-side --inspect")] {
        let picture = |flag: &str| screenshot(&format!("counter --size 640x480 {start} {flag}"));
        let plain = picture("");
        for flag in ["--theme=dark", "--text-size=150%", "--rtl"].into_iter().chain(more.split_whitespace()) {
            assert!(picture(flag).rgba() != plain.rgba(), "{start} {flag}");
        }
    }
}

#[test]
fn mistakes_get_a_message_that_names_them() {
    let cases = [
        ("taeser", "a similar value exists: 'teaser'"),
        ("counter --device fone", "small-phone"),
        ("counter --size 640", "like 640x480"),
        ("counter --size 0x9000", "from 1 to 8192"),
        ("counter --text-size 1.5", "percentage from 100 to 200"),
        ("counter --screenshot no/such/folder.png", "no/such/folder.png: "),
        #[cfg(target_os = "linux")]
        ("counter", "--screenshot"),
    ];
    for (arguments, expected) in cases {
        let output = run(arguments, &[]);
        let message = String::from_utf8_lossy(&output.stderr);
        assert!(!output.status.success() && message.contains(expected), "{arguments}: {message}");
    }
}

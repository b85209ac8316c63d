//! Apps on systems that lack something.

use crate::support::*;

/// What an app says as it gives up.
fn complaint(desktop: &Desktop) -> String {
    let output = desktop.app("form").output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr).into_owned();
    assert!(output.status.code() == Some(1) && !said.contains("panicked"), "{}: {said}", output.status);
    said
}

/// Starts the form, sees it drawn in the built-in font, and types in it.
fn assert_usable(desktop: &Desktop) {
    let (mut window, expected) = (desktop.open("form"), form_picture());
    wait_for("the form", || compare(&window.screenshot(), &expected, 0));
    window.press("Tab");
    window.type_text("alive");
    wait_for_value("Form: alive", || window.title());
    window.process.assert_running();
}

#[test]
fn with_no_display_an_app_says_what_to_do() {
    for desktop in [Desktop::bare(), Desktop::bare().with("WAYLAND_DISPLAY", "gone")] {
        let said = complaint(&desktop);
        assert!(said.contains("set DISPLAY or WAYLAND_DISPLAY") && said.contains("xvfb-run"), "{said}");
    }
}

#[test]
fn an_app_works_with_no_system_fonts_and_no_session_bus() {
    assert_usable(&Desktop::x11().without_fonts());
}

#[test]
fn an_app_works_on_a_session_bus_with_no_accessibility_service() {
    let mut desktop = Desktop::x11().without_fonts();
    desktop.start_bus();
    assert_usable(&desktop);
}

#[test]
fn with_no_vulkan_driver_an_app_draws_on_the_cpu_unless_told_not_to() {
    let desktop = Desktop::x11().without_fonts().with("WGPU_BACKEND", "vulkan");
    let nothing = desktop.home().join("no-driver.json");
    let desktop = desktop.with("VK_ICD_FILENAMES", nothing);
    assert_usable(&desktop);
    assert!(complaint(&desktop.with("ORC_RENDERER", "gpu")).contains("GPU"));
}

#[test]
fn an_unknown_renderer_is_refused_by_name() {
    assert!(complaint(&Desktop::x11().with("ORC_RENDERER", "metal")).contains("use cpu, gpu or auto"));
}

#[test]
fn a_window_survives_being_tiny_and_huge() {
    let desktop = Desktop::x11().without_fonts();
    let (window, expected) = (desktop.open("form"), form_picture());
    window.press("Tab");
    for (index, (width, height)) in [(1, 1), (9000, 40), (2, 9000)].into_iter().enumerate() {
        window.resize(width, height);
        window.type_text("x");
        wait_for_value(format!("Form: {}", "x".repeat(index + 1)), || window.title());
    }
    window.resize(expected.width(), expected.height());
    let below_the_field =
        |picture: &orc_toolkit::Picture| picture.rgba().get(4 * 480 * 50..).map(<[u8]>::to_vec);
    wait_for_value(true, || below_the_field(&window.screenshot()) == below_the_field(&expected));
}

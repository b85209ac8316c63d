//! `vello`, on Mesa's software Vulkan where there is no GPU, against `vello_cpu`.

use orc_toolkit::{GpuRenderer, Harness, Role};

use crate::support::*;

/// Out of 255. The two round the coverage of edges and the blur of shadows differently.
const TOLERANCE: u8 = 16;

#[test]
fn both_renderers_draw_the_same_frames() {
    let mut gpu = GpuRenderer::new().expect("a GPU, or mesa-vulkan-drivers");
    let teaser = Harness::new(orc_demos::teaser::app().size(640, 480));
    // This adds a shadow, a faded widget, a clip, a selection and a fractional scale.
    let mut form = Harness::new(orc_tests::form());
    form.change_environment(|environment| (environment.dark, environment.scale) = (true, 1.5));
    form.click(Role::TextInput, "First");
    form.type_text(&"A line too long for its field. ".repeat(3));
    form.press(orc_toolkit::Key::Char('a').ctrl());
    form.click(Role::ComboBox, "Order");

    for (name, mut harness) in [("teaser", teaser), ("form", form)] {
        let picture = gpu.render(&harness.runtime().scene()).unwrap();
        assert_eq!(compare(&picture, &harness.screenshot(), TOLERANCE), Ok(()), "the {name}");
    }
}

#[test]
fn a_window_can_be_drawn_on_the_gpu_and_resized() {
    let desktop = Desktop::x11().without_fonts().with("ORC_RENDERER", "gpu");
    let (mut window, mut harness) = (desktop.open("form"), Harness::new(orc_tests::form()));
    for (width, height) in [orc_tests::FORM_SIZE, (560, 300)] {
        window.resize(width, height);
        harness.resize(width, height);
        let expected = harness.screenshot();
        wait_for("the form", || {
            window.process.assert_running();
            compare(&window.screenshot(), &expected, TOLERANCE)
        });
    }
}

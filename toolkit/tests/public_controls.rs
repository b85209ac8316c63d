//! Compiles the built-in widgets outside their crate, where they can use only what an app's own widget can.

use orc_toolkit::*;

#[allow(dead_code, unused_imports, reason = "most of them only have to compile")]
#[path = "../src/controls/mod.rs"]
mod controls;

#[test]
fn a_built_in_widget_works_as_an_apps_own() {
    let app = App::new("Own", String::new(), |ui| {
        let field = ui.add(controls::TextInput::new("Name"));
        ui.on(field, |name, _, edit| *name = edit.into_text());
        column((field,))
    });
    let mut harness = Harness::new(app);
    harness.press(Key::Tab);
    harness.type_text("Ada");
    assert_eq!(harness.state::<String>(), "Ada");
}

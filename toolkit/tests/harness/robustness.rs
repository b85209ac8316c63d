//! A running app does not panic.

use orc_toolkit::kurbo::{Circle, Line};
use orc_toolkit::prelude::*;
use orc_toolkit::{
    Access, Affine, Cx, Event, Measure, Painter, Picture, Platform, Pointer, Rect, Runtime, Size, Text,
    Widget,
};

use crate::support::*;

fn everything(ui: &mut Ui<()>) -> (View, ()) {
    let item = ui.add(MenuItem::new("Item"));
    let list = List::new("Rows").with_rows(100_000, |index| Label::new(index.to_string()));
    let bar = horizontal_flow((
        MenuButton::new(Button::new("Menu"), [item]),
        TextInput::new("Field").with_text("text"),
    ));
    let text = ScrollArea::new(Label::new("Some words that can wrap"));
    (
        column((
            bar,
            text,
            TextInput::multiline("Text").with_text("one two"),
            list,
            Image::decode(&[], "None"),
        )),
        (),
    )
}

#[test]
fn no_window_size_or_scale_is_too_odd() {
    let (mut harness, ()) = start(400, 500, everything);
    harness.click(Role::TextInput, "Field");
    let before = harness.screenshot();
    for (width, height) in
        [(0.0, 0.0), (1.0, 1.0), (0.0, 300.0), (-5.0, f64::NAN), (1e12, 40.0), (40.0, f64::INFINITY)]
    {
        harness.resize(width, height);
        assert!(harness.screenshot().width() <= 8192);
        assert!(harness.elements().iter().all(|element| element.rect.is_finite()));
    }
    harness.resize(30, 30);
    for factor in [0.0, -1.0, f64::NAN, 1e-9, f64::INFINITY, 1.0] {
        harness
            .change_environment(|environment| (environment.scale, environment.text_scale) = (factor, factor));
        harness.screenshot();
    }
    harness.resize(400, 500);
    assert!(harness.screenshot().rgba() == before.rgba());
    assert!(!harness.send(Event::PointerDown(Pointer::at((f64::NAN, 0.0)))));
}

/// Gets every number wrong.
struct Unsound(f64);

impl Widget for Unsound {
    fn measure(&mut self, _: &mut Cx) -> Measure {
        Measure::new((50.0, self.0, 20.0), (self.0, self.0)).baseline(self.0).weight(self.0).wrap(self.0)
    }

    fn shape(&mut self, _: f64, _: &mut Cx) -> Size {
        Size::new(self.0, self.0)
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (odd, color) = (Rect::new(0.0, self.0, 9.0, 9.0), painter.theme().text);
        painter.fill(Circle::new((5.0, 5.0), self.0), color);
        painter.stroke(Line::new((0.0, 0.0), (self.0, 5.0)), self.0, color);
        painter.panel(odd, self.0, color);
        painter.border(painter.bounds(), self.0, self.0, color);
        painter.shadow(odd, self.0, self.0, color);
        painter.icon(Icon::new("no path"), odd, color);
        painter.text(&mut Text::new("odd text").scaled(self.0).wrapping(), odd, color);
        painter.clipped(odd, |painter| {
            painter.transformed(Affine::scale(self.0), |painter| painter.fill(odd, color))
        });
    }

    fn describe(&mut self, _: &mut Access) {}
}

#[test]
fn unsound_sizes_are_mended_and_logged_once() {
    let warnings = warnings_of(|| {
        let (mut harness, unsound) = start(200, 200, |ui| {
            let unsound = ui.add(Unsound(f64::NAN));
            (row((unsound, block("after", 20, 20))), unsound)
        });
        for number in [f64::INFINITY, f64::NEG_INFINITY, -3.0, f64::NAN] {
            harness.update(|(), ui| ui.edit(unsound, |unsound| unsound.0 = number));
            harness.screenshot();
            assert_eq!(at(&mut harness, "after"), [50.0, 0.0, 20.0, 20.0]);
        }
    });
    assert_eq!(warnings.iter().filter(|line| line.contains("Unsound reported")).count(), 1);
}

#[test]
fn a_widget_can_remove_itself_and_its_handle_is_then_inert() {
    let (mut harness, (button, page)) = start(200, 200, |ui| {
        let button = ui.add(Button::new("Once"));
        ui.on(button, move |(), ui, ()| ui.remove(button));
        let page = ui.define(row((button, Button::new("Other"))));
        (page, (button, page))
    });
    let element = harness.get(Role::Button, "Once");
    harness.click(Role::Button, "Once");
    assert_eq!(focus(&mut harness), "Other");
    harness.act(&element, orc_toolkit::accesskit::Action::Click, None);
    harness.update(|(), ui| {
        ui.add(Button::new("Newer"));
        assert!(ui.get(button).is_none() && ui.edit(button, |_| ()).is_none() && !ui.is_shown(button));
        ui.remove(button);
        ui.focus(button);
        ui.set_enabled(button, false);
        ui.set_visible(button, true);
        ui.send(button, Event::Click);
        ui.bind(button, |()| "text", Button::set_text);
        ui.open(Popup::menu([button]).under(button));
        ui.append(page, pivot(button));
    });
    assert_eq!(harness.labels(Role::Button), ["Other"]);
}

#[test]
fn a_corrupt_image_is_an_error_or_a_placeholder() {
    let mut file = std::io::Cursor::new(Vec::new());
    image::RgbImage::new(64, 64).write_to(&mut file, image::ImageFormat::Png).unwrap();
    for bytes in [&file.get_ref()[..60], b"not an image", b""] {
        assert!(Picture::decode(bytes).unwrap_err().to_string().starts_with("cannot read the image: "));
        let mut harness = show(100, 100, Image::decode(bytes, "Broken"));
        assert_eq!(ink(&harness.screenshot(), Rect::new(0.0, 0.0, 100.0, 100.0)).unwrap().x1, 48.0);
    }
    assert!(Picture::from_rgba(2, 2, vec![0; 15]).is_err() && Picture::from_rgba(0, 0, Vec::new()).is_err());
}

#[test]
fn a_megabyte_can_be_pasted_and_edited() {
    let megabyte = "a line of text that is repeated\n".repeat(1 << 15);
    let typed = "more";
    for input in [TextInput::new("Field"), TextInput::multiline("Field")] {
        let (mut harness, field) = start(300, 100, |ui| {
            let field = ui.add(input);
            ui.focus(field);
            (field, field)
        });
        harness.set_clipboard(&megabyte);
        harness.press(Key::Char('v').ctrl());
        harness.type_text(typed);
        let text = harness.update(|(), ui| ui.get(field).unwrap().text());
        assert!(text.len() == megabyte.len() + typed.len() && text.ends_with(typed));
        assert!(harness.rect(field).unwrap().contains_rect(harness.runtime().ime_area().unwrap()));
        assert!(ink(&harness.screenshot(), Rect::new(20.0, 4.0, 280.0, 30.0)).unwrap().width() > 150.0);
    }
}

/// Runs an app for a frame, and returns the error.
fn error_of(build: impl FnOnce(&mut Ui<()>) -> View) -> String {
    let mut runtime = Runtime::new(App::new("Test", (), build), &Platform::headless());
    runtime.scene();
    runtime.take_error().map(|error| error.to_string()).unwrap_or_default()
}

#[test]
fn a_bad_layout_is_an_error() {
    assert!(error_of(|_| row((Label::new("a"),)).gap(-1)).contains("gap"));
    assert!(error_of(|_| row((Label::new("a"),)).rule(require("typo".width().equals(1)))).contains("typo"));
    let cycle = error_of(|ui| {
        let group = ui.define(row(()));
        ui.append(group, group);
        group.into()
    });
    assert!(cycle.ends_with("contains itself"), "{cycle}");
}

#[test]
fn a_bad_change_keeps_the_last_good_layout() {
    let (mut harness, (page, label)) = start(200, 200, |ui| {
        let label = ui.add(Label::new("kept"));
        let page = ui.define(row((label,)));
        (page, (page, label))
    });
    harness.runtime().update(|(), ui| ui.replace(page, row((label,)).padding(f64::NAN)));
    assert_eq!(harness.labels(Role::Label), ["kept"]);
    assert!(harness.runtime().take_error().is_some());
}

#[test]
fn deep_views_work_or_are_refused_on_a_small_stack() {
    let nested = |depth, wrap: fn(View) -> View| {
        move |_: &mut Ui<()>| (0..depth).fold(place(Label::new("deep")), |view, _| wrap(view))
    };
    let thread = std::thread::Builder::new().stack_size(2 << 20).spawn(move || {
        assert_eq!(error_of(nested(990, |view| column((view,)))), "");
        assert!(error_of(nested(50_000, |view| column((view,)))).contains("1,000"));
        assert_eq!(error_of(nested(8, |view| ScrollArea::new(view).into())), "");
        assert!(error_of(nested(100, |view| ScrollArea::new(view).into())).contains("32 levels"));
    });
    thread.unwrap().join().unwrap();
}

#[test]
fn an_area_that_holds_itself_shows_once() {
    let (mut harness, ()) = start(200, 200, |ui| {
        let inside = ui.define(column((Label::new("once"),)));
        let area = ui.add(ScrollArea::new(inside));
        ui.append(inside, area);
        (area, ())
    });
    assert_eq!(harness.labels(Role::Label), ["once"]);
}

#[test]
fn handlers_that_cause_each_other_do_not_hang_the_frame() {
    let (mut harness, ()) = start_with(0_u64, 200, 200, |ui| {
        let button = ui.add(Button::new("Again"));
        ui.on(button, move |count, ui, ()| {
            *count += 1;
            ui.send(button, Event::Click);
        });
        (button, ())
    });
    harness.click(Role::Button, "Again");
    assert!(*harness.state::<u64>() > 1);
}

#[test]
#[cfg(target_os = "linux")]
fn text_and_copying_work_with_no_system_fonts_and_no_clipboard() {
    const NAME: &str = "robustness::text_and_copying_work_with_no_system_fonts_and_no_clipboard";
    // Fonts and displays are found through the environment, so this runs again in a bare one.
    if std::env::var_os("ORC_BARE_TEST").is_none() {
        let folder = tempfile::tempdir().unwrap();
        let fonts = folder.path().join("fonts.conf");
        std::fs::write(&fonts, "<fontconfig></fontconfig>").unwrap();
        let mut command = std::process::Command::new(std::env::current_exe().unwrap());
        command.args(["--exact", NAME]).env("ORC_BARE_TEST", "1").env("FONTCONFIG_FILE", fonts);
        let output = command.env_remove("DISPLAY").env_remove("WAYLAND_DISPLAY").output().unwrap();
        let report = String::from_utf8_lossy(&output.stdout);
        return assert!(report.contains("1 passed"), "{report}");
    }
    let [bare, built_in] = [Platform::system(), Platform::headless()].map(|platform| {
        platform.set_clipboard("copied");
        let app = App::new("Test", (), |_| Label::new(platform.clipboard()));
        orc_toolkit::CpuRenderer::default().render(&Runtime::new(app, &platform).scene())
    });
    assert!(ink(&bare, Rect::new(0.0, 0.0, 100.0, 20.0)).is_some() && bare.rgba() == built_in.rgba());
}

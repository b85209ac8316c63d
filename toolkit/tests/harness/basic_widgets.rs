//! Label, button and image, and the themes that they are drawn in.

use orc_toolkit::prelude::*;
use orc_toolkit::{Color, CursorIcon, Event, Measure, Picture, Pointer, Rect, Theme};

use crate::support::*;

const SENTENCE: &str = "A sentence that is too long for one line of a narrow window";

#[test]
fn a_label_wraps_and_pushes_down_what_follows() {
    let mut harness = show(600, 300, column((Label::new(SENTENCE), block("after", 10, 10))));
    assert_eq!(at(&mut harness, "after")[1], 20.0);
    harness.resize(170, 300);
    let label = harness.get(Role::Label, SENTENCE).rect;
    assert_eq!((label.height(), at(&mut harness, "after")[1]), (60.0, 60.0));
    let last_line = ink(&harness.screenshot(), Rect::new(0.0, 40.0, 170.0, 60.0)).unwrap();
    assert!(last_line.width() > 40.0 && last_line.x1 <= label.x1);
    assert_eq!(harness.faults(), [""; 0]);
}

#[test]
fn labels_side_by_side_find_the_shapes_that_fit() {
    let mut harness = show(900, 400, row((Label::new(SENTENCE), Label::new(SENTENCE))));
    for width in (150..900).step_by(13) {
        harness.resize(width, 400);
        assert!(harness.get(Role::Label, SENTENCE).rect.x1 <= f64::from(width), "at {width}");
        assert_eq!(harness.faults(), [""; 0], "at {width}");
    }
}

#[test]
fn a_label_that_is_too_long_ends_in_an_ellipsis() {
    let mut cut = show(112, 20, Label::new(SENTENCE).ellipsis());
    let mut expected = show(112, 20, Label::new("A sentence th…").ellipsis());
    assert!(cut.screenshot().rgba() == expected.screenshot().rgba());
    assert_eq!(cut.labels(Role::Label), [SENTENCE]);
}

#[test]
fn text_that_a_layout_leaves_no_room_for_is_a_fault() {
    let mut harness = show(200, 100, column((place(Label::new("Squashed")).height(8),)));
    assert_eq!(harness.faults(), ["the text of Label \"Squashed\" is cut off"]);
}

#[test]
fn letters_that_a_font_lacks_come_from_another() {
    // The built-in monospace font has Latin letters but no Hebrew ones.
    let is_same_in_both = |text: &str| {
        let [plain, monospace] = [Label::new(text), Label::new(text).monospace()].map(|label| {
            let picture = show(100, 30, label).screenshot();
            ink(&picture, Rect::new(0.0, 0.0, 100.0, 30.0)).unwrap().size()
        });
        plain == monospace
    };
    assert!(is_same_in_both("שלום") && !is_same_in_both("illicit"));
}

#[test]
fn a_button_clicks_by_pointer_and_by_key() {
    let (mut harness, ()) = start_with(0, 200, 100, |ui| {
        let button = ui.add(Button::new("Go"));
        ui.on(button, |clicks, _, ()| *clicks += 1);
        (button, ())
    });
    harness.click(Role::Button, "Go");
    assert_eq!(harness.runtime().cursor(), CursorIcon::Pointer);
    harness.press(Key::Enter);
    harness.press(Key::Char(' '));
    assert_eq!(*harness.state::<i32>(), 3);
    harness.drag((10.0, 10.0), (190.0, 90.0));
    assert_eq!(*harness.state::<i32>(), 3, "letting go elsewhere cancels");
    assert_eq!(harness.runtime().cursor(), CursorIcon::Default);
}

#[test]
fn a_button_has_five_looks_and_ignores_input_when_disabled() {
    let (mut harness, button) = start_with(0, 100, 50, |ui| {
        let button = ui.add(Button::new("Go"));
        ui.on(button, |clicks, _, ()| *clicks += 1);
        (button, button)
    });
    let mut looks = vec![harness.screenshot()];
    let middle = harness.hover(Role::Button, "Go");
    looks.push(harness.screenshot());
    harness.send(Event::PointerDown(Pointer::at(middle)));
    looks.push(harness.screenshot());
    harness.send(Event::PointerUp(Pointer::at((99.0, 49.0))));
    harness.press(Key::Tab);
    looks.push(harness.screenshot());
    harness.update(|_: &mut i32, ui| ui.set_enabled(button, false));
    looks.push(harness.screenshot());
    let distinct: std::collections::HashSet<&[u8]> = looks.iter().map(Picture::rgba).collect();
    assert_eq!(distinct.len(), 5);

    harness.click(Role::Button, "Go");
    harness.press(Key::Enter);
    assert_eq!(*harness.state::<i32>(), 0);
    assert!(!harness.get(Role::Button, "Go").enabled);
}

#[test]
fn an_image_keeps_its_aspect_from_png_and_jpeg() {
    let red = image::RgbImage::from_pixel(40, 20, image::Rgb([255, 0, 0]));
    for format in [image::ImageFormat::Png, image::ImageFormat::Jpeg] {
        let mut file = std::io::Cursor::new(Vec::new());
        red.write_to(&mut file, format).unwrap();
        let mut harness = show(100, 100, place(Image::decode(file.get_ref(), "Red")).grow(1));
        let picture = harness.screenshot();
        assert_eq!(ink(&picture, Rect::new(0.0, 0.0, 100.0, 100.0)), Some(Rect::new(0.0, 25.0, 100.0, 75.0)));
        assert!(matches!(picture.pixel(50, 50), Some([250..=255, 0..5, 0..5, 255])));
        assert_eq!(harness.labels(Role::Image), ["Red"]);
    }
}

#[test]
fn both_themes_meet_wcag_aa() {
    let contrast = |a: Color, b: Color| {
        let [a, b] = [a, b].map(|color| color.discard_alpha().relative_luminance() + 0.05);
        a.max(b) / a.min(b)
    };
    for theme in [Theme::light(), Theme::dark()] {
        for paper in [theme.background, theme.surface, theme.control] {
            for ink in [theme.text, theme.muted, theme.accent, theme.danger] {
                assert!(contrast(ink, paper) >= 4.5, "{ink:?} on {paper:?}");
            }
            assert!(contrast(theme.outline, paper) >= 3.0, "the outline on {paper:?}");
        }
        let pairs = [(theme.on_accent, theme.accent), (theme.on_accent, theme.danger)];
        for (ink, paper) in
            pairs.into_iter().chain([theme.text, theme.muted].map(|ink| (ink, theme.selection())))
        {
            assert!(contrast(ink, paper) >= 4.5, "{ink:?} on {paper:?}");
        }
    }
}

#[test]
fn the_theme_follows_the_environment() {
    let mut harness = show(50, 50, Label::new(""));
    for (dark, theme) in [(true, Theme::dark()), (false, Theme::light())] {
        harness.change_environment(|environment| environment.dark = dark);
        assert_eq!(harness.screenshot().pixel(25, 25), Some(theme.background.to_rgba8().to_u8_array()));
    }
}

#[test]
fn edges_are_crisp_at_every_scale() {
    let theme = Theme::light();
    let pure = [theme.background, theme.surface, theme.outline, theme.accent]
        .map(|color| color.to_rgba8().to_u8_array());
    let odd = Block("odd", Measure::new(60.0, 13.3));
    let mut harness = show(100, 90, column((odd, TextInput::new("Field"))).padding(5.3).gap(3.1));
    for scale in [1.0, 1.25, 1.5, 2.0] {
        harness.change_environment(|environment| environment.scale = scale);
        let picture = harness.screenshot();
        let down: Vec<[u8; 4]> = (0..picture.height()).filter_map(|y| picture.pixel(50, y)).collect();
        assert!(down.iter().all(|pixel| pure.contains(pixel)), "a blurred edge at scale {scale}");
        assert!(pure.iter().all(|color| down.contains(color)));
    }
}

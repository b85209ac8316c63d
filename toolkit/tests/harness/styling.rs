//! Looks, backdrops, themes of single widgets, and an app's own fonts and icons.

use orc_toolkit::prelude::*;
use orc_toolkit::{Color, CursorIcon, Harness, Rect, Theme};

use crate::support::*;

fn pixel(harness: &mut Harness, x: u32, y: u32) -> Color {
    let [red, green, blue, _] = harness.screenshot().pixel(x, y).unwrap();
    Color::from_rgb8(red, green, blue)
}

fn card() -> View {
    column((block("inner", 60, 40),)).padding(20).margin(20).align_x(Align::Start).align_y(Align::Start)
}

#[test]
fn a_container_has_a_background_a_border_corners_and_a_shadow_from_the_theme() {
    let mut harness =
        show(200, 200, card().background(Tone::Control).border(Tone::Danger).radius(12).shadow(4));
    for (dark, theme) in [(false, Theme::light()), (true, Theme::dark())] {
        harness.change_environment(|environment| environment.dark = dark);
        let seen = [(30, 60), (20, 60), (70, 60), (150, 150)].map(|(x, y)| pixel(&mut harness, x, y));
        assert_eq!(seen, [theme.control, theme.danger, theme.accent, theme.background]);
        assert_ne!(pixel(&mut harness, 20, 20), theme.danger, "the corner is round");
        assert_ne!(pixel(&mut harness, 70, 101), theme.background, "the shadow falls below");
    }
    assert_eq!((at(&mut harness, "inner"), harness.faults()), ([40.0, 40.0, 60.0, 40.0], Vec::new()));
    assert_eq!(harness.runtime().access_tree().nodes.len(), 3, "a look is nothing to assistive technology");
}

#[test]
fn a_file_says_the_same_as_rust() {
    let text = "Column(padding = 20, margin = 20, align_x = start, align_y = start, background = control, border = danger, radius = 12, shadow = 4, inner)";
    let mut parsed = show(200, 200, View::parse(text, [("inner", place(block("inner", 60, 40)))]).unwrap());
    let mut built =
        show(200, 200, card().background(Tone::Control).border(Tone::Danger).radius(12).shadow(4));
    assert!(parsed.screenshot().rgba() == built.screenshot().rgba());
    let error = View::parse("Row(background = surfce)", []).unwrap_err().to_string();
    assert!(error.contains("1:18") && error.contains("did you mean `surface`"), "{error}");
}

#[test]
fn clipping_cuts_what_a_container_holds_at_its_corners() {
    let theme = Theme::light();
    for (clips, corner) in [(true, theme.background), (false, theme.accent)] {
        let mut harness = show(100, 100, column((row((block("inner", 100, 100),)),)).radius(30).clip(clips));
        assert_eq!([pixel(&mut harness, 2, 2), pixel(&mut harness, 50, 2)], [corner, theme.accent]);
    }
}

#[test]
fn a_look_at_a_place_holds_only_there() {
    let (mut harness, ()) = start(300, 100, |ui| {
        let shared = ui.define(column((block("inner", 20, 20),)).padding(20));
        (
            either((
                row((place(shared).background(Tone::Danger), block("wide", 200, 20))),
                place(shared).cost(10),
            )),
            (),
        )
    });
    assert_eq!(pixel(&mut harness, 10, 30), Theme::light().danger);
    harness.resize(100, 100);
    assert_eq!(pixel(&mut harness, 10, 30), Theme::light().background);
}

#[test]
fn a_card_is_hovered_and_clicked_as_a_whole_and_its_controls_still_work() {
    for from_file in [false, true] {
        let (mut harness, card) = start_with(Vec::<&str>::new(), 300, 200, |ui| {
            let card = ui.add(Card::new("Album"));
            ui.on(card, |heard, _, ()| heard.push("card"));
            let like = Button::new("Like").with_handler(|heard: &mut Vec<&str>, _, ()| heard.push("like"));
            let view = match from_file {
                true => View::parse(
                    "card: Column(padding = 20, title, like)",
                    [("card", place(card)), ("title", place(Label::new("Blue"))), ("like", like)],
                )
                .unwrap(),
                false => column((Label::new("Blue"), like)).padding(20).backdrop(card),
            };
            (view, card)
        });
        let plain = pixel(&mut harness, 10, 10);
        harness.click(Role::Label, "Blue");
        assert!(pixel(&mut harness, 10, 10) != plain && harness.runtime().cursor() == CursorIcon::Pointer);
        harness.press(Key::Enter);
        harness.click(Role::Button, "Like");
        assert_eq!(harness.state::<Vec<&str>>(), &["card", "card", "like"]);
        assert_eq!(harness.get(Role::Button, "Album").node.children().len(), 2);
        harness.update(|_: &mut Vec<&str>, ui| ui.set_enabled(card, false));
        assert!(!harness.get(Role::Button, "Like").enabled);
    }
}

#[test]
fn one_widget_and_what_it_holds_can_have_their_own_theme() {
    let (mut harness, label) = start(300, 300, |ui| {
        let label = ui.add(Label::new("Word"));
        let inner =
            place(ScrollArea::new(block("inner", 20, 20))).themed(|theme| theme.accent = theme.danger);
        (column((block("outer", 20, 20), inner, label)), label)
    });
    assert_eq!(
        [pixel(&mut harness, 5, 5), pixel(&mut harness, 5, 25)],
        [Theme::light().accent, Theme::light().danger]
    );
    harness.change_environment(|environment| environment.dark = true);
    assert_eq!(pixel(&mut harness, 5, 25), Theme::dark().danger);
    harness.update(|(), ui| ui.set_theme(label, |theme| theme.font_size *= 2.0));
    assert_eq!(harness.rect(label).unwrap().height(), 39.0);
}

#[test]
fn an_apps_font_is_used_and_a_corrupt_one_is_an_error() {
    let (harness, [serif, usual]) = start(400, 100, |ui| {
        let font = dejavu::serif::regular();
        for bad in [&[][..], b"no font at all", &font[..font.len() / 2]] {
            assert!(matches!(ui.add_font(bad), Err(Error::Font(_))));
        }
        let family = ui.add_font(font).unwrap();
        assert_eq!(family.name(), "DejaVu Serif");
        let labels = [(); 2].map(|()| ui.add(Label::new("Illinois villains")));
        ui.set_theme(labels[0], move |theme| theme.font = Some(family));
        (row((labels[0], labels[1], Separator::horizontal())), labels)
    });
    let [serif, usual] = [serif, usual].map(|label| harness.rect(label).unwrap().width());
    assert!(serif > usual, "{serif} against {usual}");
}

#[test]
fn an_svg_icon_is_drawn_with_its_holes_and_strokes_and_a_corrupt_one_is_an_error() {
    let svg = br#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 10 10"><path fill-rule="evenodd" d="M0 0h6v6H0zM2 2h2v2H2z"/>
        <g transform="translate(8 0)"><path d="M0 0v10" stroke="red" stroke-width="2"/></g></svg>"#;
    let icon = Icon::from_svg(svg).unwrap();
    assert_eq!(Icon::from_svg(svg).unwrap(), icon);
    let draw = move |painter: &mut orc_toolkit::Painter| {
        painter.icon(icon, Rect::new(0.0, 0.0, 100.0, 100.0), Color::BLACK)
    };
    let mut harness = show(100, 100, Canvas::new("Icon", draw));
    let inked =
        [(10, 10), (30, 30), (80, 90), (30, 90)].map(|(x, y)| pixel(&mut harness, x, y) == Color::BLACK);
    assert_eq!(inked, [true, false, true, false]);
    let deep = format!(
        "<svg xmlns='http://www.w3.org/2000/svg'>{}{}</svg>",
        "<g>".repeat(100_000),
        "</g>".repeat(100_000)
    );
    for bad in
        [&b""[..], b"\xff\xfe", &svg[..90], b"<svg xmlns='http://www.w3.org/2000/svg'/>", deep.as_bytes()]
    {
        assert!(matches!(Icon::from_svg(bad), Err(Error::Picture(_))));
    }
}

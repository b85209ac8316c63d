//! Draws the built-in widgets in both themes, for the manual: `gallery DIRECTORY [SCALE]`.

use std::path::Path;
use std::time::Duration;

use orc_toolkit::kurbo::BezPath;
use orc_toolkit::prelude::*;
use orc_toolkit::{Harness, Painter, Picture};

fn section(title: &str, content: impl Into<View>) -> View {
    column((Label::new(title).muted().bold().scaled(0.9), content.into())).gap(8)
}

fn buttons(ui: &mut Ui<()>) -> View {
    let disabled = ui.add(Button::new("Disabled"));
    ui.set_enabled(disabled, false);
    let items = [
        MenuItem::new("Open").icon(Icon::FOLDER).shortcut(Key::Char('o').ctrl()),
        MenuItem::new("Save").icon(Icon::SAVE).shortcut(Key::Char('s').ctrl()),
        MenuItem::new("Quit").starts_section(),
    ];
    let menu = MenuButton::new(Button::new("Menu").icon(Icon::MENU), items.map(|item| ui.add(item)));
    let send = Button::new("Send").icon(Icon::SEND).primary();
    let search = Button::new("Search").icon_only(Icon::SEARCH).quiet();
    horizontal_flow((send, Button::new("Delete").danger(), disabled, menu, Button::new("Cancel"), search))
        .gap(8)
        .wrap(1)
}

fn wave(painter: &mut Painter) {
    let (bounds, theme) = (painter.bounds(), painter.theme().clone());
    let mut path = BezPath::new();
    path.move_to((0.0, bounds.center().y));
    for x in (1..=bounds.width() as u32).map(f64::from) {
        path.line_to((x, bounds.center().y - (x / 9.0).sin() * x / bounds.width() * 0.4 * bounds.height()));
    }
    painter.panel(bounds, theme.radius, theme.surface);
    painter.stroke(path, 2.0, theme.accent);
}

fn gallery(ui: &mut Ui<()>) -> View {
    let pixels = (0..96 * 72_u32).flat_map(|at| [(60 + at % 96 * 2) as u8, (80 + at / 96) as u8, 220, 255]);
    let picture = Picture::from_rgba(96, 72, pixels.collect()).expect("the pixels match the size");
    let toggles = row((
        column((Checkbox::new("Checked").with_checked(true), Checkbox::new("Unchecked"))),
        column((Switch::new("On").with_checked(true), Switch::new("Off"))),
    ));
    let first = column((
        section("Button, MenuButton", buttons(ui)),
        section("Checkbox, Switch", toggles.gap(32)),
        section(
            "RadioGroup",
            RadioGroup::new("Size", ["Small", "Medium", "Large"]).horizontal().with_selected(1),
        ),
        section("Slider", Slider::new("Volume", 0.0..=10.0).with_value(6)),
        section("ProgressBar", ProgressBar::new("Upload").with_value(0.35)),
    ));
    let name = TextInput::new("Name").placeholder("A placeholder");
    let notes =
        TextInput::multiline("Notes").with_text("Text of many lines wraps, scrolls and can be undone.");
    let second = column((
        section(
            "Dropdown",
            Dropdown::new("Sort", ["Newest first", "Oldest first", "By sender"]).with_selected(0),
        ),
        section("TextInput", column((name, place(notes).height(74))).gap(8)),
        section(
            "Image, Canvas",
            row((Image::new(picture, "A gradient"), Canvas::new("A wave", wave))).gap(8),
        ),
    ));
    let mut list =
        List::new("Rows").with_rows(100_000, |index| Label::new(format!("Row {index}")).ellipsis());
    list.set_selected(Some(1));
    let page =
        |text| column((Label::new(text).heading(), Label::new("A label wraps where it must."))).padding(8);
    let third = column((
        section(
            "Tabs, Label",
            Tabs::new("Pages", ["General", "Privacy", "About"].map(|name| (name, page(name)))),
        )
        .grow_y(0),
        section("List", list),
    ));
    let [first, second, third] = [first, second, third].map(|part| part.gap(20).width(290));
    row((first, Separator::vertical(), second, Separator::vertical(), third)).gap(20).padding(24)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut arguments = std::env::args().skip(1);
    let directory = arguments.next().ok_or("usage: gallery DIRECTORY [SCALE]")?;
    let scale = arguments.next().map_or(Ok(1.0), |scale| scale.parse())?;
    for (name, dark) in [("widgets-light.png", false), ("widgets-dark.png", true)] {
        let mut harness = Harness::new(App::new("Widgets", (), gallery).size(1000, 470));
        harness.change_environment(|environment| (environment.dark, environment.scale) = (dark, scale));
        harness.hover(Role::Button, "Search");
        harness.advance(Duration::from_secs(1));
        harness.save_png(Path::new(&directory).join(name))?;
    }
    Ok(())
}

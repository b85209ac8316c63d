//! The gallery's pages.

use std::fmt::Debug;
use std::time::Duration;

use orc_toolkit::kurbo::{BezPath, Circle};
use orc_toolkit::prelude::*;
use orc_toolkit::{Children, Emits, Painter};

use super::Status;

/// Adds a widget whose outputs show in the status line.
fn told<W: Emits<Output: Debug>>(ui: &mut Ui<Status>, name: &'static str, widget: W) -> Handle<W> {
    let widget = ui.add(widget);
    ui.on(widget, move |status, _, output| *status = format!("{name} emitted {output:?}"));
    widget
}

fn section(title: &str, content: impl Into<View>) -> View {
    column((Label::new(title).heading().scaled(1.0).ellipsis(), content)).gap(8)
}

fn wrapping(children: impl Children) -> View {
    horizontal_flow(children).gap(8).wrap(50).align(Align::Center)
}

/// Two halves side by side, or one above the other.
fn halves(first: View, second: View) -> View {
    let half = |view: View| view.width((110, 300)).weight(0.1).grow_x(1);
    pivot(row((half(first), half(second))).gap(20)).turned(100)
}

pub fn buttons(ui: &mut Ui<Status>) -> View {
    let looks = [
        told(ui, "Primary", Button::new("Primary").primary()),
        told(ui, "Plain", Button::new("Plain")),
        told(ui, "Danger", Button::new("Danger").danger()),
        told(ui, "Quiet", Button::new("Quiet").quiet()),
        told(ui, "With icon", Button::new("With icon").icon(Icon::STAR)),
        told(ui, "Icon only", Button::new("Icon only").icon_only(Icon::SETTINGS)),
        told(ui, "Disabled", Button::new("Disabled")),
    ];
    ui.set_enabled(looks[6], false);

    let items = [
        told(ui, "Rename", MenuItem::new("Rename").icon(Icon::EDIT)),
        told(ui, "Duplicate", MenuItem::new("Duplicate").icon(Icon::COPY)),
        told(ui, "Remove", MenuItem::new("Remove").icon(Icon::DELETE).starts_section()),
    ];
    let menu = MenuButton::new(Button::new("Menu").icon(Icon::MENU), items);
    let tip = told(ui, "Tooltip", Button::new("Tooltip").icon(Icon::INFO));
    ui.set_tooltip(tip, "This shows when the pointer or the focus rests here");
    let dialog = ui.add(Button::new("Dialog"));
    ui.on(dialog, |_, ui, ()| {
        let dialog = Dialog::new("Is this a dialog?", Label::new("It blocks the window until you answer."))
            .button(Button::new("No"), false)
            .button(Button::new("Yes").primary(), true);
        ui.ask(dialog, |status, _, answer| *status = format!("The dialog closed with {answer:?}"));
    });

    let [reply, archive] = [("Reply", Icon::REPLY), ("Archive", Icon::ARCHIVE)]
        .map(|(text, icon)| told(ui, text, Button::new(text).icon_only(icon).quiet()));
    let mut tool = |text, icon| place(told(ui, text, Button::new(text).icon(icon).quiet())).hide_stage(1);
    let line = || place(Separator::vertical()).separator(true);
    let toolbar = (
        reply,
        archive,
        line(),
        tool("Search", Icon::SEARCH),
        tool("Rotate", Icon::ROTATE),
        line(),
        tool("Home", Icon::HOME),
        tool("Send", Icon::SEND),
        place(MenuButton::overflow("More")).overflow(true),
    );

    column((
        section("Buttons", wrapping(looks)),
        section("Popups", wrapping((menu, tip, dialog))),
        section("A toolbar that overflows", row(toolbar).gap(2)),
    ))
}

pub fn choices(ui: &mut Ui<Status>) -> View {
    let checkbox = told(ui, "Checkbox", Checkbox::new("Checkbox").with_checked(true));
    let switch = told(ui, "Switch", Switch::new("Switch").with_checked(true));
    let locked = ui.add(Checkbox::new("Needs the switch"));
    ui.on(switch, move |_, ui, is_on| ui.set_enabled(locked, is_on));
    let sizes = told(ui, "Size", RadioGroup::new("Size", ["Small", "Medium", "Large"]).with_selected(1));
    let fruits = ["Apple", "Banana", "Cherry", "Date", "Elderberry"];
    let fruit = told(ui, "Fruit", Dropdown::new("Fruit", fruits).placeholder("Pick a fruit"));

    let slider = told(ui, "Amount", Slider::new("Amount", 0.0..=100.0).step(1).with_value(40));
    let progress = ui.add(ProgressBar::new("Progress").with_value(0.4));
    let work = ui.add(Button::new("Work a while"));
    ui.on(slider, move |_, ui, amount| _ = ui.edit(progress, |bar| bar.set_value(amount / 100.0)));
    ui.on(work, move |_, ui, ()| {
        ui.edit(progress, |bar| bar.set_value(None));
        ui.after(Duration::from_secs(3), move |_, ui| _ = ui.edit(progress, |bar| bar.set_value(1.0)));
    });

    column((
        halves(section("Toggles", column((checkbox, switch, locked)).gap(4)), section("Radio group", sizes)),
        halves(
            section("Dropdown", fruit),
            section("Slider and progress bar", column((slider, progress, work)).gap(12)),
        ),
    ))
}

pub fn text(ui: &mut Ui<Status>) -> View {
    let labels = column((
        Label::new("A heading").heading(),
        Label::new("A label wraps where it must, and the solver knows how tall that makes it."),
        Label::new(
            "This one keeps to a single line instead, and so it ends in an ellipsis if it is too long.",
        )
        .ellipsis(),
        wrapping((
            Label::new("Bold").bold(),
            Label::new("Muted").muted(),
            Label::new("Danger").danger(),
            Label::new("Monospace").monospace(),
        )),
    ));
    let line = told(ui, "One line", TextInput::new("One line").placeholder("One line"));
    let fixed = TextInput::new("Read-only").with_text("Read-only").read_only();
    let sample = "Many lines, with selection and undo.\nText runs both ways: مرحبا, שלום.";
    let lines = told(ui, "Many lines", TextInput::multiline("Many lines").with_text(sample));
    column((section("Labels", labels.gap(8)), section("Text inputs", column((line, fixed, lines)).gap(8))))
}

pub fn lists(ui: &mut Ui<Status>) -> View {
    let rows =
        List::new("Rows").with_rows(100_000, |index| Label::new(format!("Row {}", index + 1)).ellipsis());
    let rows = told(ui, "The list", rows);
    let lines = (1..=30).map(|number| Label::new(format!("Line {number} of a scroll area")).ellipsis());
    let area = ScrollArea::new(column(lines.collect::<Vec<_>>()).gap(8));
    let tall = |view: View| view.height((120, 280));
    column((halves(section("100,000 rows", tall(place(rows))), section("Scroll area", tall(place(area)))),))
}

pub fn pictures(ui: &mut Ui<Status>) -> View {
    let image = Image::new(crate::teaser::draw_logo([53, 82, 214]), "A logo");
    let canvas = ui.add(Canvas::new("A wave", |painter| draw_wave(painter, 3.0)));
    let waves = ui.add(Slider::new("Waves", 1.0..=12.0).with_value(3));
    ui.on(waves, move |_, ui, count| {
        ui.edit(canvas, |canvas| canvas.set_draw(move |painter| draw_wave(painter, count)));
    });
    let canvas = column((place(canvas).height((80, 190, 260)), waves)).gap(8);
    column(
        (halves(section("Image", place(image).height((80, 220, 260)).grow(1)), section("Canvas", canvas)),),
    )
}

fn draw_wave(painter: &mut Painter, count: f64) {
    let (theme, area) = (painter.theme().clone(), painter.bounds().inset(-16.0));
    painter.panel(painter.bounds(), theme.radius, theme.surface);
    painter.border(painter.bounds(), theme.radius, 1.0, theme.border);
    let point = |part: f64| {
        let swing = (part * count * std::f64::consts::TAU).sin() * (1.0 - 0.8 * part);
        (area.x0 + part * area.width(), area.center().y - swing * area.height() / 2.0)
    };
    let mut path = BezPath::new();
    path.move_to(point(0.0));
    (1..=300).for_each(|step| path.line_to(point(f64::from(step) / 300.0)));
    painter.stroke(path, 2.5, theme.accent);
    painter.fill(Circle::new(point(1.0), 5.0), theme.accent);
}

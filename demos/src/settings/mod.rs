//! A long form whose labels line up across its sections, or go above their fields.

mod form;

use orc_toolkit::WidgetId;
use orc_toolkit::layout::require;
use orc_toolkit::prelude::*;

use self::form::{ARABIC, CHANGED, Field, LANGUAGE, LANGUAGES, Phrase, RESET, SECTIONS, TITLE};

struct Settings {
    /// An index into each [`Phrase`].
    language: usize,
    /// One for each field, in the order of the form.
    values: Vec<Value>,
}

#[derive(Clone, PartialEq)]
enum Value {
    Text(String),
    Switch(bool),
    Percent(f64),
    Choice(usize),
}

fn fields() -> impl Iterator<Item = &'static (Phrase, Field)> {
    SECTIONS.iter().flat_map(|section| section.fields)
}

fn first_values() -> Vec<Value> {
    let value = |&(_, field): &(Phrase, Field)| match field {
        Field::Text(text) => Value::Text(text.into()),
        Field::Switch(is_on) => Value::Switch(is_on),
        Field::Percent(percent) => Value::Percent(percent),
        Field::Choice(_) => Value::Choice(0),
    };
    fields().map(value).collect()
}

impl Settings {
    fn changes(&self) -> usize {
        self.values.iter().zip(first_values()).filter(|(now, first)| *now != first).count()
    }
}

/// Sample settings in English, German and Arabic. Only the language has an effect.
pub fn app() -> App {
    App::new("Settings", Settings { language: 0, values: first_values() }, |ui| {
        let title = ui.add(Label::new("").heading().ellipsis());
        let language = ui.add(Dropdown::new("", LANGUAGES).with_selected(0));
        let changes = ui.add(Label::new("").muted().ellipsis());
        let reset = ui.add(Button::new(""));

        translate(ui, title, TITLE, Label::set_text);
        translate(ui, reset, RESET, Button::set_text);
        ui.watch(|it| it.language, move |ui, index| ui.set_label(language, LANGUAGE[index]));
        ui.bind(changes, |it| format!("{}: {}", CHANGED[it.language], it.changes()), Label::set_text);
        ui.on(reset, |it, _, ()| it.values = first_values());
        ui.on(language, |it, ui, index| {
            it.language = index;
            ui.change_environment(|environment| environment.right_to_left = index == ARABIC);
        });

        let bar = |text: Handle<Label>, control: View| {
            row((place(text).weight(1).grow_x(1).hide_stage(1).optional(300), control))
                .padding(12)
                .gap(8)
                .align(Align::Center)
                .background(Tone::Surface)
                .radius(0)
        };
        let form = ScrollArea::new(form(ui));
        let (header, footer) = (bar(title, place(language)), bar(changes, place(reset)));
        column((header, Separator::horizontal(), form, Separator::horizontal(), footer))
    })
    .size(720, 760)
}

fn translate<W: orc_toolkit::Widget>(
    ui: &mut Ui<Settings>,
    widget: Handle<W>,
    phrase: Phrase,
    set_text: impl FnMut(&mut W, &'static str) + 'static,
) {
    ui.bind(widget, move |it| phrase[it.language], set_text);
}

fn label(ui: &mut Ui<Settings>, label: Label, phrase: Phrase) -> Handle<Label> {
    let label = ui.add(label);
    translate(ui, label, phrase, Label::set_text);
    label
}

/// A section's fields on a card, under its title.
fn titled(title: Handle<Label>, fields: View) -> View {
    column((
        place(title).margin_x(4),
        fields.gap(14).padding_x(12).padding_y(14).background(Tone::Surface).border(Tone::Border).radius(12),
    ))
    .gap(8)
}

/// All labels are beside their fields, or all are above them: a form that mixed the two would look ragged.
fn form(ui: &mut Ui<Settings>) -> View {
    let (mut beside, mut above, mut last_labels) = (Vec::new(), Vec::new(), Vec::new());
    let mut indices = 0..;
    for section in &SECTIONS {
        let title = label(ui, Label::new("").heading().scaled(1.15).ellipsis(), section.title);
        let (mut cells, mut stacks, mut last_label) = (Vec::new(), Vec::new(), None);
        for (&(phrase, field), index) in section.fields.iter().zip(&mut indices) {
            let control = control(ui, index, phrase, field);
            let side_label = *last_label.insert(label(ui, Label::new("").ellipsis(), phrase));
            cells.extend([place(side_label).weight(100).grow_x(0.001), place(control).grow_x(1)]);
            stacks.push(column((label(ui, Label::new(""), phrase), place(control).grow_x(1))).gap(4));
        }
        beside.push(titled(title, grid(2, cells).align(Align::Center)));
        above.push(titled(title, column(stacks)));
        last_labels.extend(last_label);
    }

    // A grid lines up the fields of one section, and rules line up the sections.
    // Its labels can be cut, so without a min it would return where even the other form does not fit.
    let mut beside = column(beside).gap(28).width((300, 300)).grow_x(1);
    for pair in last_labels.windows(2) {
        beside = beside.rule(require!(pair[0].right == pair[1].right));
    }
    let form = either((beside, column(above).gap(28).cost(1000))).margin_x(8).margin_y(20);
    form.width((0, 0, 600)).grow_x(1).align_x(Align::Center).follow_text_size()
}

/// The widget that edits the value at `index`.
fn control(ui: &mut Ui<Settings>, index: usize, phrase: Phrase, field: Field) -> WidgetId {
    /// Ties a widget to its value, in both directions.
    macro_rules! tied {
        ($widget:expr, $kind:ident, $set:path, $output:expr) => {{
            let widget = ui.add($widget);
            ui.on(widget, move |it, _, output| it.values[index] = Value::$kind($output(output)));
            ui.bind(
                widget,
                move |it| it.values[index].clone(),
                |widget, value| {
                    if let Value::$kind(value) = value {
                        $set(widget, value);
                    }
                },
            );
            widget
        }};
    }
    let id = match field {
        Field::Text(_) => tied!(TextInput::new(""), Text, TextInput::set_text, Edit::into_text).id(),
        Field::Switch(_) => tied!(Switch::new(""), Switch, Switch::set_checked, bool::from).id(),
        Field::Percent(_) => {
            tied!(Slider::new("", 0.0..=100.0).step(5), Percent, Slider::set_value, f64::from).id()
        }
        Field::Choice(options) => {
            let texts =
                move |language: usize| options.iter().map(|option| option[language]).collect::<Vec<_>>();
            let dropdown = tied!(Dropdown::new("", texts(0)), Choice, Dropdown::set_selected, usize::from);
            ui.bind(dropdown, move |it| texts(it.language), Dropdown::set_options);
            dropdown.id()
        }
    };
    ui.watch(|it| it.language, move |ui, language| ui.set_label(id, phrase[language]));
    id
}

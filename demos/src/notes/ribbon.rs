//! The ribbon's buttons, and what they do to the text.

use orc_toolkit::prelude::*;
use orc_toolkit::{Event, KeyPress};

use super::Notes;
use super::dialogs::{self, Prompt};
use super::files::{self, Next};

const SAVE_AS: Icon = Icon::new("M9 4v10M5 10.5l4 4 4-4M4 16v4h16v-4M18 4v6M15 7h6");
const SELECT_ALL: Icon = Icon::new("M4 8V4h4M16 4h4v4M20 16v4h-4M8 20H4v-4M9 10h6M9 14h6");
const HEADING: Icon = Icon::new("M7 5v14M17 5v14M7 12h10");
const BULLET: Icon = Icon::new("M9 7h11M9 12h11M9 17h11M4.5 7v.1M4.5 12v.1M4.5 17v.1");
const TASK: Icon = Icon::new("M6 4h12q2 0 2 2v12q0 2-2 2H6q-2 0-2-2V6q0-2 2-2zM8.5 12l2.5 2.5 4.5-5");

/// A button, with the names of its two forms in the layout.
pub struct Tool {
    pub button: Handle<Button>,
    pub name: String,
    pub icon_name: String,
}

#[derive(Clone, Copy)]
enum Command {
    /// Has this shortcut.
    App(KeyPress, fn(&mut Notes, &mut Ui<Notes>)),
    /// What the text field does on Ctrl and this letter.
    Key(char),
    Find,
    /// Puts a mark at the start of the caret's line, or takes it away.
    Mark(&'static str),
}

pub fn tools(ui: &mut Ui<Notes>, text: Handle<TextInput>) -> Vec<Tool> {
    let ctrl = |letter| Key::Char(letter).ctrl();
    let commands = [
        ("New", Icon::FILE, Command::App(ctrl('n'), |notes, ui| files::leave(notes, ui, Next::New))),
        ("Open", Icon::FOLDER, Command::App(ctrl('o'), files::choose_and_open)),
        ("Save", Icon::SAVE, Command::App(ctrl('s'), |notes, ui| files::save(notes, ui, Next::Stay))),
        (
            "Save as",
            SAVE_AS,
            Command::App(ctrl('s').shift(), |notes, ui| files::save_as(notes, ui, Next::Stay)),
        ),
        ("Undo", Icon::UNDO, Command::Key('z')),
        ("Redo", Icon::REDO, Command::Key('y')),
        ("Cut", Icon::CUT, Command::Key('x')),
        ("Copy", Icon::COPY, Command::Key('c')),
        ("Paste", Icon::PASTE, Command::Key('v')),
        ("Select all", SELECT_ALL, Command::Key('a')),
        ("Find", Icon::SEARCH, Command::Find),
        ("Heading", HEADING, Command::Mark("# ")),
        ("Bullet", BULLET, Command::Mark("- ")),
        ("Task", TASK, Command::Mark("[ ] ")),
    ];
    let tools = commands.map(|(label, icon, command)| {
        let button = ui.add(Button::new(label).icon(icon).quiet());
        ui.on(button, move |notes, ui, ()| run(command, notes, ui, text));
        match command {
            Command::App(keys, handler) => ui.shortcut(keys, handler),
            Command::Find => ui.shortcut(ctrl('f'), move |notes, ui| run(command, notes, ui, text)),
            Command::Key(_) | Command::Mark(_) => {}
        }
        let name = label.to_lowercase().replace(' ', "_");
        Tool { button, icon_name: format!("{name}_icon"), name }
    });
    tools.into()
}

fn run(command: Command, notes: &mut Notes, ui: &mut Ui<Notes>, text: Handle<TextInput>) {
    match command {
        Command::App(_, handler) => handler(notes, ui),
        Command::Key(letter) => ui.send(text, Event::Key(Key::Char(letter).ctrl())),
        Command::Mark(mark) => toggle_mark(ui, text, mark),
        Command::Find => {
            let note = Label::new("Selects the next match.").muted();
            let request = Prompt { title: "Find", label: "Text to find", text: notes.sought.clone(), note };
            dialogs::prompt(notes, ui, request, move |notes, ui, sought| {
                notes.sought = sought.to_owned();
                ui.focus(text);
                let found = ui.edit(text, |field| select_next(field, sought)).flatten();
                found.ok_or_else(|| std::io::Error::other("The note does not hold this text."))
            });
        }
    }
    ui.focus(text);
}

/// Edits as typing would, so that undo takes it back.
fn toggle_mark(ui: &mut Ui<Notes>, text: Handle<TextInput>, mark: &str) {
    let edit = ui.edit(text, |field| {
        let all = field.text();
        let line =
            all.get(..field.selection().start).and_then(|before| before.rfind('\n')).map_or(0, |end| end + 1);
        let is_marked = all[line..].starts_with(mark);
        field.select(line..line + if is_marked { mark.len() } else { 0 });
        if is_marked { Event::Key(Key::Delete.into()) } else { Event::Text(mark.into()) }
    });
    for event in edit.into_iter().chain([Event::Key(Key::End.into())]) {
        ui.send(text, event);
    }
}

/// Looks after the selection, and then from the start.
fn select_next(field: &mut TextInput, sought: &str) -> Option<()> {
    let (all, from) = (field.text(), field.selection().end);
    let start = all.get(from..)?.find(sought).map(|offset| from + offset).or_else(|| all.find(sought))?;
    field.select(start..start + sought.len());
    Some(())
}

//! The editor's three kinds of dialog. One is open at a time.

use orc_toolkit::prelude::*;

use super::Notes;

/// Shows a title and a message.
pub fn tell(notes: &mut Notes, ui: &mut Ui<Notes>, [title, message]: [&str; 2]) {
    let dialog = Dialog::new(title, Label::new(message)).button(Button::new("OK").primary(), ());
    notes.show(ui, |ui| ui.ask(dialog, |_, _, _| {}));
}

/// Asks a question. Unless the user cancels, `then` gets the index of the answer.
pub fn ask(
    notes: &mut Notes,
    ui: &mut Ui<Notes>,
    [title, message]: [&str; 2],
    answers: Vec<Button>,
    then: impl FnOnce(&mut Notes, &mut Ui<Notes>, usize) + 'static,
) {
    let mut dialog = Dialog::new(title, Label::new(message)).button(Button::new("Cancel"), None);
    for (index, answer) in answers.into_iter().enumerate() {
        dialog = dialog.button(answer, Some(index));
    }
    let handler = move |notes: &mut Notes, ui: &mut Ui<Notes>, answer: Option<Option<usize>>| {
        if let Some(index) = answer.flatten() {
            then(notes, ui, index);
        }
    };
    notes.show(ui, |ui| ui.ask(dialog, handler));
}

/// A request for a line of text.
#[derive(Clone)]
pub struct Prompt {
    /// Of the dialog and of its button.
    pub title: &'static str,
    pub label: &'static str,
    pub text: String,
    /// Shown under the field.
    pub note: Label,
}

/// Asks for a line of text until the user cancels or `accept` takes it. An error of `accept` is shown.
pub fn prompt(
    notes: &mut Notes,
    ui: &mut Ui<Notes>,
    request: Prompt,
    accept: impl Fn(&mut Notes, &mut Ui<Notes>, &str) -> std::io::Result<()> + Clone + 'static,
) {
    let field = ui.add(TextInput::new(request.label).placeholder(request.label).with_text(&request.text));
    ui.edit(field, |field| field.select(0..usize::MAX));
    let dialog =
        Dialog::new(request.title, column((place(field).width((120, 340)), request.note.clone())).gap(8))
            .button(Button::new("Cancel"), false)
            .button(Button::new(request.title).primary(), true);

    let submit = move |notes: &mut Notes, ui: &mut Ui<Notes>, text: String| {
        if let Err(error) = accept(notes, ui, &text) {
            let note = Label::new(error.to_string()).danger();
            prompt(notes, ui, Prompt { text, note, ..request.clone() }, accept.clone());
        }
    };
    let on_enter = submit.clone();
    ui.on(field, move |notes, ui, edit| {
        if let Edit::Submitted(text) = edit {
            notes.dismiss(ui);
            on_enter(notes, ui, text);
        }
    });
    let handler = move |notes: &mut Notes, ui: &mut Ui<Notes>, answer| {
        let text = ui.get(field).map(TextInput::text).unwrap_or_default();
        ui.remove(field);
        if answer == Some(true) {
            submit(notes, ui, text);
        }
    };
    notes.show(ui, |ui| ui.ask(dialog, handler));
}

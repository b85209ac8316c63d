//! Opening and saving, with the questions that keep work from being lost.

use std::io;
use std::path::{Path, PathBuf};

use orc_toolkit::prelude::*;

use super::dialogs::{self, Prompt};
use super::folder::Folder;
use super::format::Format;
use super::{Document, Notes, file_name};

/// What the user is on the way to.
#[derive(Clone)]
pub enum Next {
    Stay,
    New,
    Open(PathBuf),
    Quit,
}

/// Goes on from the open document, and asks first if that would lose changes.
pub fn leave(notes: &mut Notes, ui: &mut Ui<Notes>, next: Next) {
    if !notes.document.is_changed() {
        return go(notes, ui, next);
    }
    let detail = format!("“{}” has changes that are not saved.", notes.document.name());
    let answers = vec![Button::new("Discard"), Button::new("Save").primary()];
    dialogs::ask(
        notes,
        ui,
        ["Save your changes?", &detail],
        answers,
        move |notes, ui, answer| match answer {
            0 => go(notes, ui, next),
            _ => save(notes, ui, next),
        },
    );
}

fn go(notes: &mut Notes, ui: &mut Ui<Notes>, next: Next) {
    match next {
        Next::Stay => {}
        Next::New => notes.document = Document::default(),
        Next::Open(path) => match read(&notes.folder, &path) {
            Ok(document) => notes.document = document,
            Err(error) => {
                dialogs::tell(notes, ui, [&format!("Cannot open “{}”", file_name(&path)), &error.to_string()])
            }
        },
        Next::Quit => ui.quit(),
    }
    notes.names = notes.folder.names();
}

pub fn read(folder: &Folder, path: &Path) -> io::Result<Document> {
    let bytes = folder.read(path)?.ok_or_else(|| io::Error::other("There is no such file."))?;
    let format = Format::decode(&bytes).map_err(io::Error::other)?;
    let text = format.text();
    Ok(Document { path: Some(path.to_owned()), format, saved_text: text.clone(), text, saved_bytes: bytes })
}

fn file_prompt(notes: &Notes, title: &'static str, text: String) -> Prompt {
    let note = Label::new(format!("In {}", notes.folder.path.display())).muted();
    Prompt { title, label: "File name or path", text, note }
}

pub fn choose_and_open(notes: &mut Notes, ui: &mut Ui<Notes>) {
    dialogs::prompt(notes, ui, file_prompt(notes, "Open", String::new()), |notes, ui, typed| {
        let path = notes.folder.resolve(typed)?;
        read(&notes.folder, &path)?;
        leave(notes, ui, Next::Open(path));
        Ok(())
    });
}

pub fn save(notes: &mut Notes, ui: &mut Ui<Notes>, next: Next) {
    match notes.document.path.clone() {
        Some(path) => save_to(notes, ui, path, next),
        None => save_as(notes, ui, next),
    }
}

pub fn save_as(notes: &mut Notes, ui: &mut Ui<Notes>, next: Next) {
    let name = match &notes.document.path {
        Some(path) => path.strip_prefix(&notes.folder.path).unwrap_or(path).display().to_string(),
        None => "Untitled.txt".into(),
    };
    dialogs::prompt(notes, ui, file_prompt(notes, "Save as", name), move |notes, ui, typed| {
        let path = notes.folder.resolve(typed)?;
        save_to(notes, ui, path, next.clone());
        Ok(())
    });
}

/// Asks first if the file holds anything that the user has not seen here.
fn save_to(notes: &mut Notes, ui: &mut Ui<Notes>, path: PathBuf, next: Next) {
    let is_own = notes.document.path.as_ref() == Some(&path);
    let reason = match notes.folder.read(&path) {
        Ok(Some(bytes)) if is_own && bytes == notes.document.saved_bytes => None,
        Ok(None) => None,
        Err(_) if !path.is_file() => None,
        _ if is_own => Some("Another program has changed it since it was opened here."),
        _ => Some("There is a file of this name already."),
    };
    let Some(reason) = reason else { return write(notes, ui, &path, next) };
    let question = format!("Replace “{}”?", file_name(&path));
    dialogs::ask(
        notes,
        ui,
        [&question, reason],
        vec![Button::new("Replace").danger()],
        move |notes, ui, _| {
            write(notes, ui, &path, next);
        },
    );
}

fn write(notes: &mut Notes, ui: &mut Ui<Notes>, path: &Path, next: Next) {
    let document = &mut notes.document;
    let bytes = document.format.encode(&document.text);
    if let Err(error) = notes.folder.write(path, &bytes) {
        let detail = format!("{error}\n\nYour text is still here. Try “Save as” with another name.");
        return dialogs::tell(notes, ui, [&format!("Cannot save “{}”", file_name(path)), &detail]);
    }
    (document.path, document.saved_text, document.saved_bytes) =
        (Some(path.to_owned()), document.text.clone(), bytes);
    go(notes, ui, next);
}

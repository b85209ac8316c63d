//! A text editor whose layout is a file, `notes.orc`.

mod dialogs;
mod files;
mod folder;
mod format;
mod ribbon;

use std::path::{Path, PathBuf};

use orc_toolkit::PopupId;
use orc_toolkit::prelude::*;

use self::files::Next;
use self::folder::Folder;
use self::format::Format;

/// Where the layout is while the source is at hand. Loading it from there lets it reload on each save.
const LAYOUT_SOURCE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/src/notes/notes.orc");

/// The editor. It lists the folder that `ORC_NOTES` names, or else `orc-notes` in the home folder.
pub fn app() -> App {
    let in_home = || std::env::home_dir().unwrap_or_default().join("orc-notes");
    let path =
        std::env::var_os("ORC_NOTES").filter(|path| !path.is_empty()).map_or_else(in_home, PathBuf::from);
    editor(Folder { path, is_confined: false })
}

/// The editor for a folder, outside which it neither opens nor saves.
pub fn within(folder: impl Into<PathBuf>) -> App {
    editor(Folder { path: folder.into(), is_confined: true })
}

struct Notes {
    folder: Folder,
    names: Vec<String>,
    document: Document,
    popup: Option<PopupId>,
    /// What Find last looked for.
    sought: String,
}

#[derive(Default)]
struct Document {
    /// `None` until it is first saved.
    path: Option<PathBuf>,
    format: Format,
    text: String,
    /// The text and the bytes when it was last read or written.
    saved_text: String,
    saved_bytes: Vec<u8>,
}

impl Document {
    fn name(&self) -> String {
        self.path.as_deref().map_or("Untitled".into(), file_name)
    }

    fn is_changed(&self) -> bool {
        self.text != self.saved_text
    }

    fn title(&self) -> String {
        format!("{}{}", if self.is_changed() { "• " } else { "" }, self.name())
    }
}

impl Notes {
    /// Opens a popup in place of the last one.
    fn show(&mut self, ui: &mut Ui<Self>, open: impl FnOnce(&mut Ui<Self>) -> PopupId) {
        self.dismiss(ui);
        self.popup = Some(open(ui));
    }

    fn dismiss(&mut self, ui: &mut Ui<Self>) {
        if let Some(popup) = self.popup.take() {
            ui.close(popup);
        }
    }

    /// Where the open file is in the list.
    fn position(&self) -> Option<usize> {
        self.names.iter().position(|name| Some(self.folder.path.join(name)) == self.document.path)
    }
}

fn file_name(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().into_owned()
}

fn editor(folder: Folder) -> App {
    let document = files::read(&folder, &folder.path.join(folder::WELCOME)).unwrap_or_default();
    let notes = Notes { names: folder.names(), folder, document, popup: None, sought: String::new() };
    App::new("Notes", notes, |ui| {
        let text = ui.add(TextInput::multiline("Text").placeholder("Start writing"));
        ui.on(text, |notes, _, edit| notes.document.text = edit.into_text());
        ui.bind(text, |notes| notes.document.text.clone(), TextInput::set_text);
        ui.watch(|notes| notes.document.path.clone(), move |ui, _| ui.focus(text));

        let title = ui.add(Label::new("").bold().ellipsis());
        ui.bind(title, |notes| notes.document.title(), Label::set_text);
        ui.watch(|notes| notes.document.title(), |ui, title| ui.set_title(format!("{title} – Notes")));
        ui.on_close(|notes, ui| files::leave(notes, ui, Next::Quit));

        let (files, show_files) = file_list(ui);
        let tools = ribbon::tools(ui, text);
        let more = ui.add(MenuButton::overflow("More"));
        let widgets = || {
            let tools = tools.iter().flat_map(|tool| {
                [(&*tool.name, place(tool.button)), (&*tool.icon_name, compact(tool.button))]
            });
            let page = [("text", place(text)), ("title", place(title)), ("more", place(more))];
            tools.chain(page).chain([("files", place(files)), ("show_files", place(show_files))])
        };
        View::load(LAYOUT_SOURCE, widgets())
            .inspect_err(|error| {
                if Path::new(LAYOUT_SOURCE).exists() {
                    eprintln!("{error}\nNotes uses its built-in layout instead.");
                }
            })
            .or_else(|_| View::parse(include_str!("notes.orc"), widgets()))
            .expect("the built-in layout names exactly these widgets")
            .follow_text_size()
    })
    .size(960, 620)
}

/// The list, and the button that shows it in a popup where the layout has no room for it.
fn file_list(ui: &mut Ui<Notes>) -> (Handle<List>, Handle<Button>) {
    let list = ui.add(List::new("Files").plain());
    let show = ui.add(Button::new("Files").icon(Icon::MENU));
    ui.bind(
        list,
        |notes| notes.names.clone(),
        |list, names| list.set_rows(names.len(), move |index| Label::new(&names[index]).ellipsis()),
    );
    ui.bind(list, Notes::position, List::set_selected);
    ui.on(show, move |notes, ui, ()| {
        notes.names = notes.folder.names();
        notes.show(ui, |ui| ui.open(Popup::new(list).under(show)));
    });
    ui.on(list, move |notes, ui, pick| {
        let Pick::Activated(index) = pick else { return };
        notes.dismiss(ui);
        // The mark moves once the file is open, which the user may yet call off.
        ui.edit(list, |list| list.set_selected(notes.position()));
        if let Some(name) = notes.names.get(index).filter(|_| notes.position() != Some(index)) {
            let path = notes.folder.path.join(name);
            files::leave(notes, ui, Next::Open(path));
        }
    });
    (list, show)
}

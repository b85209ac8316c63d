//! The menu bar.

use orc_toolkit::FileDialog;
use orc_toolkit::prelude::*;

use super::library::GENRES;
use super::shelves::Shelf;
use super::state::Music;

fn item(
    ui: &mut Ui<Music>,
    item: MenuItem,
    mut action: impl FnMut(&mut Music, &mut Ui<Music>) + 'static,
) -> Handle<MenuItem> {
    let item = ui.add(item);
    ui.on(item, move |music, ui, ()| action(music, ui));
    item
}

pub fn bar(ui: &mut Ui<Music>) -> MenuBar {
    let ctrl = |letter| Key::Char(letter).ctrl();
    let file = [
        item(ui, MenuItem::new("Export this list…").shortcut(ctrl('e')), |_, ui| export(ui)),
        item(ui, MenuItem::new("Quit").shortcut(ctrl('q')).starts_section(), |_, ui| ui.quit()),
    ];
    let genres = (0..GENRES.len())
        .map(|genre| item(ui, MenuItem::new(GENRES[genre]), move |it, _| it.show(Shelf::Genre(genre))));
    let genres = MenuItem::new("Genre").submenu(genres);
    let view = [
        item(ui, MenuItem::new("Songs").shortcut(ctrl('1')), |music, _| music.show(Shelf::Songs)),
        item(ui, MenuItem::new("Albums").shortcut(ctrl('2')), |music, _| music.show(Shelf::Albums)),
        ui.add(genres),
        item(ui, MenuItem::new("Full screen").shortcut(Key::F(11)).starts_section(), |_, ui| {
            ui.set_full_screen(!ui.is_full_screen())
        }),
    ];
    let playback = [
        item(ui, MenuItem::new("Play or pause").shortcut(ctrl('p')), |music, _| music.is_playing ^= true),
        item(ui, MenuItem::new("Next track").shortcut(Key::Right.ctrl()), |music, _| music.skip(true)),
        item(ui, MenuItem::new("Previous track").shortcut(Key::Left.ctrl()), |music, _| music.skip(false)),
        item(ui, MenuItem::new("Shuffle").checkable(false).starts_section(), |music, _| {
            music.shuffles ^= true
        }),
        item(ui, MenuItem::new("Repeat").checkable(false), |music, _| music.repeats ^= true),
    ];
    let menus = [("File", &file[..]), ("View", &view), ("Playback", &playback)];
    MenuBar::new(
        "More",
        menus.map(|(title, items)| ui.add(MenuItem::new(title).submenu(items.iter().copied()))),
    )
}

/// Saves the listed tracks with tabs between their cells.
fn export(ui: &mut Ui<Music>) {
    ui.choose_file(FileDialog::save("Export this list", "tracks.tsv"), |music, ui, path| {
        let text = || music.listed.iter().map(|track| track.cells().join("\t") + "\n").collect::<String>();
        if let Some(path) = path
            && let Err(error) = std::fs::write(&path, text())
        {
            let dialog =
                Dialog::new("The list was not saved", Label::new(format!("{}: {error}", path.display())));
            ui.ask(dialog.button(Button::new("Close"), ()), |_, _, _| {});
        }
    });
}

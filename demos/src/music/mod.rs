//! A music library: a menu bar, a tree, a table or a grid of covers, and a player bar.

mod library;
mod menus;
mod player;
mod shelves;
mod state;

use orc_toolkit::prelude::*;

use self::library::{ALBUMS, Album};
use self::shelves::Shelf;
use self::state::Music;
use crate::art::draw_cover;
use crate::counted;

pub(crate) const NOTE: Icon = Icon::new(
    "M9 17.5V6l10-2v11.5M4 17.5a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0 -5 0M14 15.5a2.5 2.5 0 1 0 5 0a2.5 2.5 0 1 0 -5 0",
);
const DISC: Icon = Icon::new("M3 12a9 9 0 1 0 18 0a9 9 0 1 0 -18 0M10 12a2 2 0 1 0 4 0a2 2 0 1 0 -4 0");

/// With 100,000 tracks.
pub fn app() -> App {
    with_tracks(100_000)
}

/// With this many tracks, on 500 albums.
pub fn with_tracks(count: u32) -> App {
    App::new("Music", Music::new(count), |ui| {
        let tree = ui.add(shelves::tree());
        ui.bind(tree, |music| Some(music.shelf), Tree::set_selected);
        ui.on(tree, |music, _, event| {
            if let TreeEvent::Selected(shelf) = event {
                music.show(shelf);
            }
        });
        let (table, page) = (table(ui), ui.define(column(())));
        ui.watch(
            |music| music.shelf == Shelf::Albums,
            move |ui, shows_albums| {
                let view = if shows_albums { place(ScrollArea::new(covers())) } else { place(table) };
                ui.replace(page, view.width((100, 100)).height((50, 120)).weight(0.5));
            },
        );
        let [title, count] =
            [Label::new("").heading(), Label::new("").muted()].map(|label| ui.add(label.ellipsis()));
        ui.bind(title, |music| music.shelf.title(), Label::set_text);
        ui.bind(
            count,
            |music| (music.shelf == Shelf::Albums, music.listed.len()),
            |label, (shows_albums, tracks)| {
                label.set_text(if shows_albums {
                    counted(ALBUMS as usize, "album")
                } else {
                    counted(tracks, "track")
                });
            },
        );

        let head = row((title, count)).gap(10).align(Align::Baseline).padding_x(12).optional(3000);
        let main = ui.define(column((head, page)).gap(8).grow_x(1));
        // No column of the table comes or goes between this min and the width that the tree then leaves it.
        let side = place(tree).width((150, 220, 220)).height((50, 50)).grow_x(0);
        let beside = row((
            side,
            Splitter::new("Width of the library").between(),
            place(main).width((530, 530)).grow_x(1),
        ));
        let body = either((beside, place(main).show_stage(1).cost(50_000))).padding_x(8).padding_bottom(8);
        let menus = place(menus::bar(ui)).margin_x(6).margin_y(2);
        let player = column((player::bar(ui),)).padding_x(14).padding_y(10);
        // On a watch, only the player is left.
        let library = column((menus, body, Separator::horizontal())).background(Tone::Background).radius(0);
        column((library.hide_stage(5).optional(100_000), player))
            .background(Tone::Surface)
            .radius(0)
            .justify(Justify::Center)
            .rule(require(page.width().at_least(220)))
            .follow_text_size()
    })
    .size(1120, 720)
}

fn table(ui: &mut Ui<Music>) -> Handle<Table> {
    let columns = [
        Column::new("Title").width(60, 170).grow(2),
        Column::new("Artist").width(90, 170).grow(1).hide_stage(3),
        Column::new("Album").width(90, 170).grow(1).hide_stage(2),
        Column::new("Genre").width(130, 130).hide_stage(1),
        Column::new("Year").width(90, 90).at_end().hide_stage(1),
        Column::new("Time").width(76, 76).at_end(),
    ];
    let table = ui.add(Table::new("Tracks", columns.map(Column::sortable)).multiple());
    ui.bind(
        table,
        |it| it.listed.clone(),
        |table, tracks| table.set_items(tracks, |track| *track, |track| track.cells()),
    );
    ui.on(table, |music, _, event| match event {
        TableEvent::Sorted(sort) => music.sort(sort),
        TableEvent::Row(Pick::Activated(row)) => music.play(music.listed[row]),
        _ => {}
    });
    table
}

fn covers() -> View {
    let card = |album: Album| {
        let cover = place(Canvas::new("", move |painter| draw_cover(painter, album.0.into())))
            .aspect(1)
            .radius(8)
            .clip(true);
        let title = Label::new(album.title()).bold().ellipsis();
        let artist = Label::new(album.artist().name()).muted().scaled(0.9).ellipsis();
        let open = Card::new(album.title())
            .with_handler(move |music: &mut Music, _, ()| music.show(Shelf::Album(album)));
        column((cover.width((100, 140)).margin_bottom(6), title, artist))
            .padding(8)
            .radius(12)
            .width((130, 160))
            .grow_x(1)
            .backdrop(open)
    };
    horizontal_flow((0..ALBUMS).map(Album).map(card).collect::<Vec<_>>())
        .equal(true)
        .padding(4)
        .follow_text_size()
}

//! The tree at the side.

use orc_toolkit::prelude::*;

use super::library::{ALBUMS, ARTISTS, Album, Artist, GENRES};
use super::{DISC, NOTE};

/// A part of the library.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Shelf {
    Songs,
    Albums,
    Genre(usize),
    Artist(Artist),
    Album(Album),
}

impl Shelf {
    pub fn title(self) -> String {
        match self {
            Self::Songs => "Songs".into(),
            Self::Albums => "Albums".into(),
            Self::Genre(genre) => GENRES[genre].into(),
            Self::Artist(artist) => artist.name(),
            Self::Album(album) => album.title(),
        }
    }

    pub fn holds(self, album: Album) -> bool {
        match self {
            Self::Songs | Self::Albums => true,
            Self::Genre(genre) => album.artist().genre() == genre,
            Self::Artist(artist) => album.artist() == artist,
            Self::Album(own) => album == own,
        }
    }
}

pub fn tree() -> Tree<Shelf> {
    let children = |parent: Option<&Shelf>| match parent {
        None => {
            [Shelf::Songs, Shelf::Albums].into_iter().chain((0..GENRES.len()).map(Shelf::Genre)).collect()
        }
        Some(&Shelf::Genre(genre)) => {
            (0..ARTISTS).map(Artist).filter(|it| it.genre() == genre).map(Shelf::Artist).collect()
        }
        Some(shelf) => (0..ALBUMS).map(Album).filter(|&album| shelf.holds(album)).map(Shelf::Album).collect(),
    };
    Tree::new("Library", children, |shelf| match shelf {
        Shelf::Songs => TreeRow::leaf(shelf.title()).icon(NOTE),
        Shelf::Albums | Shelf::Album(_) => TreeRow::leaf(shelf.title()).icon(DISC),
        Shelf::Genre(_) => TreeRow::branch(shelf.title()).icon(Icon::FOLDER),
        Shelf::Artist(_) => TreeRow::branch(shelf.title()),
    })
}

//! A made-up library. Every name comes from a number, so nothing is stored for a track.

pub const GENRES: [&str; 5] = ["Ambient", "Electronic", "Folk", "Jazz", "Rock"];
pub const ALBUMS: u32 = 500;
pub const ARTISTS: u32 = 100;

/// Both lists are in alphabetical order, so names sort as their numbers do.
const ADJECTIVES: [&str; 25] = [
    "Amber", "Blue", "Broken", "Copper", "Distant", "Early", "Electric", "Faded", "Golden", "Hidden",
    "Hollow", "Last", "Little", "Midnight", "Northern", "Open", "Paper", "Quiet", "Restless", "Silver",
    "Slow", "Tender", "Velvet", "Wild", "Winter",
];
const NOUNS: [&str; 20] = [
    "Bridges", "Cities", "Echoes", "Engines", "Fields", "Gardens", "Harbours", "Hours", "Islands",
    "Lanterns", "Letters", "Mirrors", "Orchards", "Rivers", "Rooms", "Signals", "Stations", "Tides",
    "Voices", "Windows",
];
const NAMES: u32 = (ADJECTIVES.len() * NOUNS.len()) as u32;

fn name(number: u32) -> String {
    format!("{} {}", ADJECTIVES[number as usize / NOUNS.len()], NOUNS[number as usize % NOUNS.len()])
}

fn scatter(number: u32, range: u32) -> u32 {
    let mixed = number.wrapping_add(1).wrapping_mul(0x9e37_79b9);
    (mixed ^ mixed >> 15).wrapping_mul(0x85eb_ca6b).rotate_left(13) % range
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Artist(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Album(pub u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Track(pub u32);

impl Artist {
    pub fn name(self) -> String {
        format!("The {}", name(self.0 * 5 + scatter(self.0, 5)))
    }

    pub fn genre(self) -> usize {
        self.0 as usize % GENRES.len()
    }
}

impl Album {
    /// 137 and the number of names have no common factor, so no two albums share a name.
    fn name_number(self) -> u32 {
        self.0 * 137 % NAMES
    }

    pub fn title(self) -> String {
        name(self.name_number())
    }

    pub fn artist(self) -> Artist {
        Artist(self.0 * 37 % ARTISTS)
    }

    pub fn year(self) -> u32 {
        1968 + scatter(self.0, 58)
    }
}

impl Track {
    pub fn title(self) -> String {
        name(scatter(self.0, NAMES))
    }

    pub fn album(self) -> Album {
        Album(self.0 % ALBUMS)
    }

    pub fn seconds(self) -> u32 {
        110 + scatter(!self.0, 290)
    }

    /// Its texts, in the order of the table's columns.
    pub fn cells(self) -> [String; 6] {
        let (album, artist) = (self.album(), self.album().artist());
        [
            self.title(),
            artist.name(),
            album.title(),
            GENRES[artist.genre()].into(),
            album.year().to_string(),
            clock(self.seconds()),
        ]
    }

    /// What it sorts by in a column.
    pub fn rank(self, column: usize) -> u32 {
        match column {
            0 => scatter(self.0, NAMES),
            1 => self.album().artist().0,
            2 => self.album().name_number(),
            3 => self.album().artist().genre() as u32,
            4 => self.album().year(),
            _ => self.seconds(),
        }
    }
}

pub fn clock(seconds: u32) -> String {
    format!("{}:{:02}", seconds / 60, seconds % 60)
}

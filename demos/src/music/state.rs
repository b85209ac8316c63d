//! What is listed and what is playing. No sound is made: playing is only a clock.

use std::rc::Rc;

use orc_toolkit::prelude::*;

use super::library::{ALBUMS, Album, Track};
use super::shelves::Shelf;

pub struct Music {
    count: u32,
    pub shelf: Shelf,
    sort: Option<Sort>,
    pub listed: Rc<Vec<Track>>,
    pub current: Track,
    pub seconds: u32,
    pub is_playing: bool,
    pub shuffles: bool,
    pub repeats: bool,
}

impl Music {
    pub fn new(count: u32) -> Self {
        let (listed, current) = (Rc::new((0..count).map(Track).collect()), Track(0));
        Self {
            count,
            shelf: Shelf::Songs,
            sort: None,
            listed,
            current,
            seconds: 42,
            is_playing: false,
            shuffles: false,
            repeats: false,
        }
    }

    pub fn show(&mut self, shelf: Shelf) {
        self.shelf = shelf;
        let is_held: Vec<bool> = (0..ALBUMS).map(|album| shelf.holds(Album(album))).collect();
        let mut tracks: Vec<_> =
            (0..self.count).map(Track).filter(|track| is_held[track.album().0 as usize]).collect();
        if let Some(Sort { column, descending }) = self.sort {
            tracks.sort_by_cached_key(
                |track| if descending { !track.rank(column) } else { track.rank(column) },
            );
        }
        self.listed = Rc::new(tracks);
    }

    pub fn sort(&mut self, sort: Sort) {
        self.sort = Some(sort);
        self.show(self.shelf);
    }

    pub fn play(&mut self, track: Track) {
        (self.current, self.seconds, self.is_playing) = (track, 0, true);
    }

    pub fn skip(&mut self, is_forward: bool) {
        let (count, at) =
            (self.listed.len().max(1), self.listed.iter().position(|&track| track == self.current));
        let step = if self.shuffles { 7919 % count } else { 1 };
        let next = at.map_or(0, |at| (at + if is_forward { step } else { count - step }) % count);
        (self.current, self.seconds) = (self.listed.get(next).copied().unwrap_or(self.current), 0);
    }

    pub fn tick(&mut self) {
        self.seconds = (self.seconds + 1) % self.current.seconds();
        if self.seconds == 0 && !self.repeats {
            self.skip(true);
        }
    }
}

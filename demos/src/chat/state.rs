//! The conversations, and the thread that answers in them.

use std::rc::Rc;
use std::sync::mpsc;
use std::time::Duration;

use orc_toolkit::prelude::*;
use orc_toolkit::{Picture, Sender};

use super::samples::{self, ROOMS, TEXTS};

const THINKING_TIME: Duration = Duration::from_millis(700);

#[derive(Clone, PartialEq, Eq)]
pub struct Message {
    pub id: usize,
    pub is_mine: bool,
    pub body: Body,
}

#[derive(Clone, PartialEq, Eq)]
pub enum Body {
    Sample(usize),
    /// What the user wrote, which is shown letter for letter.
    Typed(Rc<str>),
    /// An index into the pictures.
    Picture(usize),
}

impl Message {
    pub fn spans(&self) -> Vec<Span> {
        match &self.body {
            Body::Sample(kind) => samples::text(*kind),
            Body::Typed(text) => vec![Span::new(&**text)],
            Body::Picture(_) => vec![Span::new("A picture")],
        }
    }

    pub fn time(&self) -> String {
        let minutes = 8 * 60 + 3 * self.id % (12 * 60);
        format!("{}:{:02}", minutes / 60, minutes % 60)
    }
}

#[derive(Clone, PartialEq, Eq)]
pub struct Room {
    pub index: usize,
    pub last: Message,
    pub unread: usize,
}

pub struct Chat {
    /// The one with the latest message first.
    pub rooms: Vec<Room>,
    pub threads: Vec<Rc<Vec<Message>>>,
    pub drafts: Vec<String>,
    pub pictures: Vec<Picture>,
    pub open: usize,
    /// Which pane shows where there is room for only one.
    pub is_in_thread: bool,
    pub responder: Option<mpsc::Sender<usize>>,
}

impl Chat {
    /// The first room has so many messages.
    pub fn new(count: usize) -> Self {
        let thread = |room: usize| {
            let count = if room == 0 { count.max(1) } else { 150 - 17 * room };
            let message = |id: usize| {
                // Counted back from the end, so that a thread ends alike however long it is.
                let turn = (TEXTS + 1) * count + 5 * room - (count - id) - 3;
                let turn = (turn + (TEXTS + 1) * 3) % (TEXTS + 1);
                let body = if turn == 4 {
                    Body::Picture((count - id) / TEXTS % 3)
                } else {
                    Body::Sample(turn - usize::from(turn > 4))
                };
                Message { id, is_mine: [1, 3, 7, 9].contains(&turn), body }
            };
            Rc::new((0..count).map(message).collect::<Vec<_>>())
        };
        let threads: Vec<_> = (0..ROOMS.len()).map(thread).collect();
        let room = |index: usize| Room {
            index,
            last: threads[index][threads[index].len() - 1].clone(),
            unread: [0, 2, 0, 5][index % 4],
        };
        Self {
            rooms: (0..ROOMS.len()).map(room).collect(),
            threads,
            drafts: vec![String::new(); ROOMS.len()],
            pictures: [0, 3, 6].map(crate::art::landscape).into(),
            open: 0,
            is_in_thread: true,
            responder: None,
        }
    }

    pub fn show(&mut self, position: usize) {
        self.open = self.rooms[position].index;
        self.rooms[position].unread = 0;
    }

    pub fn post(&mut self, index: usize, is_mine: bool, body: Body) {
        let last = Message { id: self.threads[index].len(), is_mine, body };
        Rc::make_mut(&mut self.threads[index]).push(last.clone());
        let earlier =
            self.rooms.extract_if(.., |room| room.index == index).map(|room| room.unread).sum::<usize>();
        self.rooms.insert(0, Room { index, last, unread: if index == self.open { 0 } else { earlier + 1 } });
        if is_mine {
            self.responder.iter().for_each(|responder| _ = responder.send(index));
        }
    }
}

/// Starts a thread that answers each room that it is sent, and ends with the app.
pub fn responder(replies: Sender<(usize, usize)>) -> mpsc::Sender<usize> {
    let (sender, rooms) = mpsc::channel();
    std::thread::spawn(move || {
        for (room, kind) in rooms.into_iter().zip([6, 1, 9, 2, 8].into_iter().cycle()) {
            std::thread::sleep(THINKING_TIME);
            replies.send((room, kind));
        }
    });
    sender
}

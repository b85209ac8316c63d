//! The messages, and which of them are listed and open.

use std::collections::HashMap;
use std::rc::Rc;

const SAMPLE_COUNT: usize = 10_000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Folder {
    Inbox,
    /// Lists the starred messages of the other folders.
    Starred,
    Sent,
    Archive,
    Bin,
}

pub const FOLDERS: [(Folder, &str); 5] = [
    (Folder::Inbox, "Inbox"),
    (Folder::Starred, "Starred"),
    (Folder::Sent, "Sent"),
    (Folder::Archive, "Archive"),
    (Folder::Bin, "Bin"),
];

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Message {
    pub id: usize,
    pub folder: Folder,
    /// Who sent it or, if we did, who got it.
    pub party: String,
    pub subject: String,
    pub body: String,
    pub date: String,
    pub is_unread: bool,
    pub is_starred: bool,
}

pub struct Mailbox {
    /// The newest first.
    messages: Vec<Rc<Message>>,
    /// An index into [`FOLDERS`].
    pub folder: usize,
    query: String,
    /// Shared with the list, which makes its rows from it as they scroll into view.
    pub listed: Rc<Vec<Rc<Message>>>,
    /// An index into `listed`.
    pub selected: Option<usize>,
    /// Where there is room for one pane only, that is the message and not the list.
    pub is_reading: bool,
    /// The fields of each message that was put off, by what they began as.
    pub drafts: HashMap<[String; 3], [String; 3]>,
}

impl Mailbox {
    pub fn with_samples() -> Self {
        let messages: Vec<_> = (0..SAMPLE_COUNT).map(super::samples::message).map(Rc::new).collect();
        let listed = Rc::new(messages.clone());
        Self {
            messages,
            folder: 0,
            query: String::new(),
            listed,
            selected: Some(0),
            is_reading: false,
            drafts: HashMap::new(),
        }
    }

    pub fn open_message(&self) -> Option<Rc<Message>> {
        self.listed.get(self.selected?).cloned()
    }

    pub fn show_folder(&mut self, folder: usize) {
        (self.folder, self.selected) = (folder, None);
        self.relist();
    }

    pub fn search(&mut self, query: &str) {
        (self.query, self.selected) = (query.trim().to_lowercase(), None);
        self.relist();
    }

    pub fn select(&mut self, index: usize) {
        self.selected = Some(index);
        if self.open_message().is_some_and(|message| message.is_unread) {
            self.change_open(|message| message.is_unread = false);
        }
    }

    /// Changes the open message. If that takes it out of the list, the next one opens.
    pub fn change_open(&mut self, change: impl FnOnce(&mut Message)) {
        let Some(open) = self.open_message() else { return };
        if let Some(message) = self.messages.iter_mut().find(|message| message.id == open.id) {
            change(Rc::make_mut(message));
        }
        self.relist();
    }

    pub fn send(&mut self, party: String, subject: String, body: String) {
        let (id, folder, date) = (self.messages.len(), Folder::Sent, "Today".into());
        let message = Message { id, folder, party, subject, body, date, is_unread: false, is_starred: false };
        let open = self.open_message();
        self.messages.insert(0, Rc::new(message));
        self.relist();
        self.selected = self.listed.iter().position(|message| Some(message) == open.as_ref());
    }

    fn relist(&mut self) {
        let is_in_folder = |message: &Message| match FOLDERS[self.folder].0 {
            Folder::Starred => message.is_starred && message.folder != Folder::Bin,
            folder => message.folder == folder,
        };
        let matches = |text: &str| self.query.is_empty() || text.to_lowercase().contains(&self.query);
        let listed = self
            .messages
            .iter()
            .filter(|it| is_in_folder(it) && (matches(&it.subject) || matches(&it.party)));
        self.listed = Rc::new(listed.cloned().collect());
        self.selected =
            self.selected.zip(self.listed.len().checked_sub(1)).map(|(index, last)| index.min(last));
        self.is_reading &= self.selected.is_some();
    }
}

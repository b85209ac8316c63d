//! What apps in one process share: fonts and the clipboard.

mod files;
pub(crate) mod fonts;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt;
use std::rc::Rc;

pub use self::files::FileDialog;
pub(crate) use self::files::FileRequest;
use self::fonts::Fonts;

/// The fonts and the clipboard that a [`Runtime`](crate::Runtime) uses. Clones share them.
#[derive(Clone)]
pub struct Platform {
    pub(crate) fonts: Rc<RefCell<Fonts>>,
    clipboard: Rc<RefCell<Clipboard>>,
    pub(crate) file_requests: Rc<RefCell<VecDeque<FileRequest>>>,
}

#[derive(Default)]
struct Clipboard {
    system: Option<arboard::Clipboard>,
    /// Stands in where the system has no clipboard, so that copy and paste still work in the app.
    private: String,
}

impl Platform {
    /// The system's fonts and clipboard. Where either is missing, the built-in one stands in.
    pub fn system() -> Self {
        let system = arboard::Clipboard::new()
            .inspect_err(|error| log::warn!("no system clipboard, so copying stays in this app: {error}"));
        Self::new(Fonts::new(true), Clipboard { system: system.ok(), ..Clipboard::default() })
    }

    /// The built-in font and a private clipboard, which behave the same on every machine.
    pub fn headless() -> Self {
        Self::new(Fonts::new(false), Clipboard::default())
    }

    fn new(fonts: Fonts, clipboard: Clipboard) -> Self {
        Self {
            fonts: Rc::new(RefCell::new(fonts)),
            clipboard: Rc::new(RefCell::new(clipboard)),
            file_requests: Rc::default(),
        }
    }

    /// The text on the clipboard, or an empty string.
    pub fn clipboard(&self) -> String {
        let clipboard = &mut *self.clipboard.borrow_mut();
        match clipboard.system.as_mut().map(arboard::Clipboard::get_text) {
            Some(Ok(text)) => text,
            Some(Err(arboard::Error::ContentNotAvailable)) => String::new(),
            _ => clipboard.private.clone(),
        }
    }

    /// Puts text on the clipboard.
    pub fn set_clipboard(&self, text: &str) {
        let clipboard = &mut *self.clipboard.borrow_mut();
        text.clone_into(&mut clipboard.private);
        if let Some(Err(error)) = clipboard.system.as_mut().map(|system| system.set_text(text)) {
            log::warn!("could not copy to the system clipboard: {error}");
        }
    }
}

impl fmt::Debug for Platform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Platform").finish_non_exhaustive()
    }
}

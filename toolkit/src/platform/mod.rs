//! What apps in one process share: fonts and the clipboard.

pub(crate) mod clipboard;
mod files;
pub(crate) mod fonts;
mod scripts;

use std::cell::RefCell;
use std::collections::VecDeque;
use std::fmt;
use std::rc::Rc;

use self::clipboard::Clipboard;
pub use self::files::FileDialog;
pub(crate) use self::files::FileRequest;
use self::fonts::Fonts;
use crate::Os;

/// The fonts and the clipboard that a [`Runtime`](crate::Runtime) uses. Clones share them.
#[derive(Clone)]
pub struct Platform {
    pub(crate) fonts: Rc<RefCell<Fonts>>,
    pub(crate) clipboard: Rc<RefCell<Clipboard>>,
    os: Os,
    pub(crate) file_requests: Rc<RefCell<VecDeque<FileRequest>>>,
}

impl Platform {
    /// The system's fonts and clipboard. Where either is missing, the built-in one stands in.
    pub fn system() -> Self {
        Self::new(Fonts::new(true).with_locale(sys_locale::get_locale().as_deref()), Clipboard::system())
    }

    /// The built-in font and a private clipboard, which behave the same on every machine.
    pub fn headless() -> Self {
        Self::new(Fonts::new(false), Clipboard::default())
    }

    fn new(fonts: Fonts, clipboard: Clipboard) -> Self {
        Self {
            fonts: Rc::new(RefCell::new(fonts)),
            clipboard: Rc::new(RefCell::new(clipboard)),
            os: Os::CURRENT,
            file_requests: Rc::default(),
        }
    }

    /// The text on the clipboard, or an empty string.
    pub fn clipboard(&self) -> String {
        self.clipboard.borrow_mut().text()
    }

    /// Puts text on the clipboard.
    pub fn set_clipboard(&self, text: &str) {
        self.clipboard.borrow_mut().set_text(text);
    }

    /// The system whose keys it follows.
    pub fn os(&self) -> Os {
        self.os
    }

    /// Follows the keys of another system, for a test.
    #[must_use]
    pub fn with_os(self, os: Os) -> Self {
        Self { os, ..self }
    }
}

impl fmt::Debug for Platform {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Platform").finish_non_exhaustive()
    }
}

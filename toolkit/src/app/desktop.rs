//! What an app asks of its window and of the system.

use std::cell::RefCell;
use std::path::PathBuf;
use std::rc::Rc;

use crate::frame::environment;
use crate::platform::fonts::FontFile;
use crate::{Environment, Error, FontFamily, Platform, Theme, Ui};

/// The window.
impl<S: 'static> Ui<S> {
    /// Changes the window's title.
    pub fn set_title(&mut self, title: impl Into<String>) {
        self.tree.window.title = title.into();
        self.tree.contents.widgets.stale.scene = true;
    }

    /// Closes the window and ends the app.
    pub fn quit(&mut self) {
        self.tree.window.quit = true;
    }

    /// The conditions that the app is shown under.
    pub fn environment(&self) -> Environment {
        self.tree.surroundings.environment
    }

    /// Changes the direction, the text scale, dark mode or motion, until the system next changes the
    /// same. The size and the display scale are the window's, and stay.
    pub fn change_environment(&mut self, change: impl FnOnce(&mut Environment)) {
        let old = self.tree.surroundings.environment;
        let mut new = old;
        change(&mut new);
        environment::set(&mut self.tree, Environment { size: old.size, scale: old.scale, ..new });
    }

    /// Replaces the light and the dark theme. Give one theme twice to use it whatever the system prefers.
    pub fn set_themes(&mut self, light: Theme, dark: Theme) {
        self.tree.surroundings.themes = [light, dark];
        environment::restyle(&mut self.tree, false);
    }

    /// Adds a TrueType or OpenType font, and returns its family for [`Theme::font`]. Add each weight and slant that it has.
    ///
    /// # Errors
    /// If the bytes are not a whole font.
    pub fn add_font(&mut self, bytes: impl Into<Vec<u8>>) -> Result<FontFamily, Error> {
        let (file, family) = FontFile::read(bytes.into())?;
        self.tree.surroundings.platform.fonts.borrow_mut().add(&file);
        self.tree.surroundings.fonts.push(file);
        Ok(family)
    }

    /// Has the window fill the screen, or return to its size.
    pub fn set_full_screen(&mut self, is_full_screen: bool) {
        self.tree.window.is_full_screen = is_full_screen;
    }

    /// Whether the window fills the screen, by the app's choice or the user's.
    pub fn is_full_screen(&self) -> bool {
        self.tree.window.is_full_screen
    }

    /// Runs `handler` with each file that is dropped on the window, unless a widget takes it or a dialog is open.
    pub fn on_drop(&mut self, handler: impl FnMut(&mut S, &mut Self, PathBuf) + 'static) {
        self.handlers.drops.push(Rc::new(RefCell::new(handler)));
    }

    /// Shows one of the system's file dialogs. `handler` runs with the file, or with `None` if the user chose none.
    #[cfg(feature = "file-dialogs")]
    pub fn choose_file(
        &mut self,
        dialog: crate::FileDialog,
        handler: impl FnOnce(&mut S, &mut Self, Option<PathBuf>) + 'static,
    ) {
        let mut handler = Some(handler);
        let answer =
            self.channel(move |state, ui, path| _ = handler.take().map(|once| once(state, ui, path)));
        self.platform().file_requests.borrow_mut().push_back((dialog, answer));
    }

    /// The fonts and the clipboard.
    pub fn platform(&self) -> &Platform {
        &self.tree.surroundings.platform
    }
}

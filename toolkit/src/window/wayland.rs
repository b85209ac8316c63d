//! Wayland's clipboard, which only a client with a window can reach.

use std::sync::Arc;

use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use winit::window::Window;

use crate::platform::clipboard::SystemClipboard;

struct WaylandClipboard {
    clipboard: smithay_clipboard::Clipboard,
    /// Keeps the connection open. It is dropped after the clipboard, as it is declared after it.
    _window: Arc<Window>,
}

/// `None` on X11.
pub(super) fn clipboard(window: &Arc<Window>) -> Option<Box<dyn SystemClipboard>> {
    let RawDisplayHandle::Wayland(handle) = window.display_handle().ok()?.as_raw() else { return None };
    // SAFETY: The pointer is that of the window's display, which stays valid while the window lives, and the window is
    // kept until the clipboard has been dropped.
    #[allow(
        unsafe_code,
        reason = "the clipboard must share winit's connection, and takes that only as a pointer"
    )]
    let clipboard = unsafe { smithay_clipboard::Clipboard::new(handle.display.as_ptr()) };
    Some(Box::new(WaylandClipboard { clipboard, _window: window.clone() }))
}

impl SystemClipboard for WaylandClipboard {
    fn read(&mut self) -> Result<String, String> {
        // It fails alike when the clipboard is empty or holds no text.
        Ok(self
            .clipboard
            .load()
            .inspect_err(|error| log::debug!("nothing to paste: {error}"))
            .unwrap_or_default())
    }

    fn write(&mut self, text: &str) -> Result<(), String> {
        self.clipboard.store(text);
        Ok(())
    }
}

//! Wayland's clipboard, which only a client with a window can reach.

use winit::event_loop::OwnedDisplayHandle;
use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};

use crate::platform::clipboard::SystemClipboard;

struct WaylandClipboard {
    clipboard: smithay_clipboard::Clipboard,
    /// Keeps the connection open. It is dropped after the clipboard, as it is declared after it.
    _display: OwnedDisplayHandle,
}

/// `None` on X11. Make it before the window: what was copied is offered only as that gets the focus.
pub(super) fn clipboard(display: OwnedDisplayHandle) -> Option<Box<dyn SystemClipboard>> {
    let RawDisplayHandle::Wayland(handle) = display.display_handle().ok()?.as_raw() else { return None };
    // SAFETY: The pointer stays valid while `display` lives, and that is kept until the clipboard has been dropped.
    #[allow(
        unsafe_code,
        reason = "the clipboard must share winit's connection, and takes that only as a pointer"
    )]
    let clipboard = unsafe { smithay_clipboard::Clipboard::new(handle.display.as_ptr()) };
    // This finds nothing yet, but waits until the clipboard's thread listens.
    clipboard.load().ok();
    Some(Box::new(WaylandClipboard { clipboard, _display: display }))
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

//! The system's clipboard, or one that stays in the process.

/// A clipboard of the system. Reading gives `Ok("")` when it holds no text.
pub(crate) trait SystemClipboard {
    fn read(&mut self) -> Result<String, String>;
    fn write(&mut self, text: &str) -> Result<(), String>;
}

impl SystemClipboard for arboard::Clipboard {
    fn read(&mut self) -> Result<String, String> {
        match self.get_text() {
            Err(arboard::Error::ContentNotAvailable) => Ok(String::new()),
            result => result.map_err(|error| error.to_string()),
        }
    }

    fn write(&mut self, text: &str) -> Result<(), String> {
        self.set_text(text).map_err(|error| error.to_string())
    }
}

#[derive(Default)]
pub(crate) struct Clipboard {
    pub system: Option<Box<dyn SystemClipboard>>,
    /// Stands in where the system has no clipboard, so that copy and paste still work in the app.
    private: String,
}

impl Clipboard {
    /// On Wayland the window puts its own in this one's place.
    pub fn system() -> Self {
        let system =
            arboard::Clipboard::new().inspect_err(|error| log::info!("no system clipboard so far: {error}"));
        Self { system: system.ok().map(|system| Box::new(system) as _), ..Self::default() }
    }

    pub fn text(&mut self) -> String {
        self.system.as_mut().and_then(|system| system.read().ok()).unwrap_or_else(|| self.private.clone())
    }

    pub fn set_text(&mut self, text: &str) {
        text.clone_into(&mut self.private);
        if let Some(Err(error)) = self.system.as_mut().map(|system| system.write(text)) {
            log::warn!("could not copy to the system clipboard: {error}");
        }
    }
}

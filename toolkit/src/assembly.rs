//! Puts the layers together: an app gets the tools of this build, and a window to run in.

use crate::{App, Error, Ui, View};

#[cfg(feature = "devtools")]
const TOOLS: crate::app::Tools = crate::devtools::TOOLS;
#[cfg(not(feature = "devtools"))]
const TOOLS: crate::app::Tools = crate::app::Tools::NONE;

impl App {
    /// An app with this state. `build` adds its widgets and handlers, and returns its layout.
    pub fn new<S: 'static, V: Into<View>>(
        title: impl Into<String>,
        state: S,
        build: impl FnOnce(&mut Ui<S>) -> V,
    ) -> Self {
        let Ok(app) = Self::try_new(title, state, |ui| Ok::<_, std::convert::Infallible>(build(ui)));
        app
    }

    /// Like [`new`](Self::new), where building can fail.
    ///
    /// # Errors
    /// What `build` returns.
    pub fn try_new<S: 'static, V: Into<View>, E>(
        title: impl Into<String>,
        state: S,
        build: impl FnOnce(&mut Ui<S>) -> Result<V, E>,
    ) -> Result<Self, E> {
        Self::with_tools(TOOLS, title.into(), state, build)
    }

    /// Shows the app in a window until that is closed.
    ///
    /// It draws on the GPU if there is a real one, and otherwise on the CPU. Set `ORC_RENDERER` to
    /// `cpu` or `gpu` to choose.
    ///
    /// # Errors
    /// If there is no display, or the layout is not valid.
    pub fn run(self) -> Result<(), Error> {
        crate::window::run(self)
    }
}

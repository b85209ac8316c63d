//! An app before it runs.

use std::fmt;
use std::rc::Rc;

use crate::passes::update::{AnyProgram, Handlers, Program};
use crate::tree::Tree;
use crate::{Environment, Error, Size, Ui, View};

/// State, widgets and a layout, ready for a window, a [`Harness`](crate::Harness) or an
/// [`Embed`](crate::widgets::Embed).
pub struct App {
    pub(crate) program: Box<dyn AnyProgram>,
    pub(crate) size: Option<Size>,
    pub(crate) overrides: Overrides,
}

/// Puts an app's own preferences in place of the system's.
pub(crate) type Overrides = Rc<dyn Fn(&mut Environment)>;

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
        let mut ui = Ui { tree: Tree::new(title.into()), handlers: Handlers::default() };
        let view = build(&mut ui)?.into();
        ui.tree.open_window_layer(view);
        Ok(Self {
            program: Box::new(Program { state, ui, changed: true }),
            size: None,
            overrides: Rc::new(|_| {}),
        })
    }

    /// Opens at this size in logical pixels, and not at the size that the layout prefers.
    #[must_use]
    pub fn size(self, width: impl Into<f64>, height: impl Into<f64>) -> Self {
        Self { size: Some(Size::new(width.into(), height.into())), ..self }
    }

    /// Sets the direction, the text scale, dark mode or motion, whatever the system prefers:
    /// `app.environment(|environment| environment.dark = true)`.
    #[must_use]
    pub fn environment(mut self, change: impl Fn(&mut Environment) + 'static) -> Self {
        let tree = self.program.tree_mut();
        let mut environment = tree.environment;
        change(&mut environment);
        tree.set_environment(environment);
        let earlier = self.overrides;
        let overrides = Rc::new(move |environment: &mut Environment| {
            earlier(environment);
            change(environment);
        });
        Self { overrides, ..self }
    }

    /// The window's title.
    pub fn title(&self) -> &str {
        &self.program.tree().title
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

impl fmt::Debug for App {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("App").field("title", &self.title()).finish_non_exhaustive()
    }
}

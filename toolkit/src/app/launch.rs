//! An app before it runs.

use std::any::Any;
use std::fmt;
use std::rc::Rc;

use super::Tools;
use super::program::{AnyProgram, Handlers, Program};
use crate::controls::{Backdrop, ScrollArea};
use crate::frame::{environment, popups};
use crate::tree::{LayerKind, ScrollAreas, Tree};
use crate::{Environment, Picture, Size, Ui, View};

/// State, widgets and a layout, ready for a window, a [`Harness`](crate::Harness) or an
/// [`Embed`](crate::widgets::Embed).
pub struct App {
    pub(super) program: Box<dyn AnyProgram>,
    pub(crate) size: Option<Size>,
    pub(crate) overrides: Overrides,
    #[allow(dead_code, reason = "only the desktops of Linux and the BSDs use it")]
    pub(crate) id: Option<String>,
    pub(crate) icon: Option<Picture>,
    pub(super) tools: Tools,
    pub(super) is_inspectable: bool,
}

/// Puts an app's own preferences in place of the system's.
pub(crate) type Overrides = Rc<dyn Fn(&mut Environment)>;

impl App {
    pub(crate) fn with_tools<S: 'static, V: Into<View>, E>(
        tools: Tools,
        title: String,
        state: S,
        build: impl FnOnce(&mut Ui<S>) -> Result<V, E>,
    ) -> Result<Self, E> {
        let mut ui = Ui { tree: Tree::new(title, scroll_areas()), handlers: Handlers::default() };
        let view = build(&mut ui)?.into();
        popups::open_window(&mut ui.tree, view);
        Ok(Self {
            program: Box::new(Program { state, ui, changed: true }),
            size: None,
            id: None,
            icon: None,
            overrides: Rc::new(|_| {}),
            tools,
            is_inspectable: cfg!(debug_assertions),
        })
    }

    /// Sets whether F12 opens the app in the simulator, with the inspector. It does in a debug build, and not in a
    /// release build. Without the feature `devtools` it never does.
    #[must_use]
    pub fn inspectable(self, is_inspectable: bool) -> Self {
        Self { is_inspectable, ..self }
    }

    /// Opens at this size in logical pixels, and not at the size that the layout prefers.
    #[must_use]
    pub fn size(self, width: impl Into<f64>, height: impl Into<f64>) -> Self {
        Self { size: Some(Size::new(width.into(), height.into())), ..self }
    }

    /// Names the app to a Linux desktop, which finds its icon and its name in the `.desktop` file of that name. It starts as
    /// the name of the program's file.
    #[must_use]
    pub fn id(self, id: impl Into<String>) -> Self {
        Self { id: Some(id.into()), ..self }
    }

    /// Gives the window an icon, where the system takes one from the app: on Windows and X11.
    #[must_use]
    pub fn icon(self, icon: Picture) -> Self {
        Self { icon: Some(icon), ..self }
    }

    /// Sets the direction, the text scale, dark mode or motion, whatever the system prefers:
    /// `app.environment(|environment| environment.dark = true)`.
    #[must_use]
    pub fn environment(mut self, change: impl Fn(&mut Environment) + 'static) -> Self {
        let tree = self.program.tree_mut();
        let mut environment = tree.surroundings.environment;
        change(&mut environment);
        environment::set(tree, environment);
        let earlier = self.overrides;
        let overrides = Rc::new(move |environment: &mut Environment| {
            earlier(environment);
            change(environment);
        });
        Self { overrides, ..self }
    }

    /// The window's title.
    pub fn title(&self) -> &str {
        &self.program.tree().window.title
    }
}

/// The widget that the layers below put around a window, a popup, and a view with the option `scroll`.
fn scroll_areas() -> ScrollAreas {
    ScrollAreas {
        type_name: std::any::type_name::<ScrollArea>(),
        around: |view, layer| {
            Box::new(match layer {
                None => ScrollArea::new(view),
                Some((LayerKind::Window, role)) => ScrollArea::for_layer(view, Backdrop::Window, role),
                Some((LayerKind::Modal, role)) => ScrollArea::for_layer(view, Backdrop::Modal, role),
                Some((LayerKind::Transient, role)) => ScrollArea::for_layer(view, Backdrop::Menu, role),
                Some((LayerKind::Passive, role)) => ScrollArea::for_layer(view, Backdrop::Notice, role),
            })
        },
        preferred_size: |widget, cx, widths, room| {
            let area = (widget as &mut dyn Any).downcast_mut::<ScrollArea>();
            area.map_or(room, |area| area.preferred_size(cx, widths, room))
        },
    }
}

impl fmt::Debug for App {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("App").field("title", &self.title()).finish_non_exhaustive()
    }
}

//! The trait that all widgets implement, and the handles that name them.

use std::any::Any;
use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use orc_layout::{Anchor, Target};

use crate::view::{Form, node_name};
use crate::{Access, CursorIcon, Cx, Event, Measure, Painter, Size};

/// Something on screen. Three methods are required: how large, how it looks, and what it is.
///
/// ```
/// use orc_toolkit::prelude::*;
/// use orc_toolkit::{Access, Cx, Measure, Painter, Widget, kurbo::Circle};
///
/// struct Dot;
///
/// impl Widget for Dot {
///     fn measure(&mut self, _: &mut Cx) -> Measure {
///         Measure::new((8, 24, 48), (8, 24, 48))
///     }
///
///     fn paint(&mut self, painter: &mut Painter) {
///         let circle = Circle::new(painter.bounds().center(), painter.size().min_side() / 2.0);
///         painter.fill(circle, painter.theme().accent);
///     }
///
///     fn describe(&mut self, access: &mut Access) {
///         access.set_role(Role::Image);
///         access.set_label("A dot");
///     }
/// }
/// ```
pub trait Widget: Any {
    /// Reports its least, preferred and greatest size. It runs again only after
    /// [`Cx::remeasure`], a change by the app, or a change of font size.
    fn measure(&mut self, cx: &mut Cx) -> Measure;

    /// Draws it. The drawing is kept until something about the widget changes.
    fn paint(&mut self, painter: &mut Painter);

    /// Gives its role, name, value and actions to assistive technology, and to tests.
    fn describe(&mut self, access: &mut Access);

    /// Reacts to an event, and returns whether it handled it.
    fn event(&mut self, _event: &Event, _cx: &mut Cx) -> bool {
        false
    }

    /// Whether it takes the keyboard focus.
    fn focusable(&self) -> bool {
        false
    }

    /// Whether, while it has the focus, a resize keeps it on screen if any arrangement that fits shows it. Text
    /// fields and lists say yes.
    fn stays_shown(&self) -> bool {
        false
    }

    /// The pointer's shape over it.
    fn cursor(&self) -> CursorIcon {
        CursorIcon::Default
    }

    /// The room that it takes at no more than `width`, if its [`Measure`] says that it wraps.
    fn shape(&mut self, width: f64, _cx: &mut Cx) -> Size {
        Size::new(width, 0.0)
    }

    /// Runs when it has a new size. A widget that holds others shows its
    /// [`Content`](crate::Content) here.
    fn arrange(&mut self, _cx: &mut Cx) {}
}

/// A widget that tells the app things, through [`Cx::emit`] and [`Ui::on`](crate::Ui::on).
pub trait Emits: Widget {
    /// What it tells.
    type Output: Clone + 'static;
}

/// Names a widget of any type. It is never used for another widget.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WidgetId(pub(crate) u64);

/// Names a widget of type `W`, in layouts, rules and handlers.
///
/// Once the widget is removed, all that is done with the handle has no effect.
pub struct Handle<W> {
    id: WidgetId,
    widget: PhantomData<fn() -> W>,
}

impl<W> Handle<W> {
    pub(crate) fn new(id: WidgetId) -> Self {
        Self { id, widget: PhantomData }
    }

    /// The handle without its type.
    pub fn id(self) -> WidgetId {
        self.id
    }
}

impl<W> Anchor for Handle<W> {
    fn target(&self) -> Target {
        Target::Name(node_name(std::any::type_name::<W>(), self.id.0, Form::Full).into())
    }
}

impl<W> From<Handle<W>> for WidgetId {
    fn from(handle: Handle<W>) -> Self {
        handle.id
    }
}

impl<W> Clone for Handle<W> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<W> Copy for Handle<W> {}

impl<W> PartialEq for Handle<W> {
    fn eq(&self, other: &Self) -> bool {
        self.id == other.id
    }
}

impl<W> Eq for Handle<W> {}

impl<W> Hash for Handle<W> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.id.hash(state);
    }
}

impl<W> fmt::Debug for Handle<W> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "Handle<{}>({})", std::any::type_name::<W>(), self.id.0)
    }
}

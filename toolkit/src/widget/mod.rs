//! The trait that all widgets implement, what its methods are given, and what they hand back.

mod access;
mod cx;
mod event;
mod handle;
mod painter;
mod popup;
mod requests;
mod view;

use std::any::Any;

pub use self::access::Access;
pub(crate) use self::access::{Description, bounds_of, node_id, split_node_id};
pub use self::cx::Cx;
pub(crate) use self::event::InlineHandler;
pub use self::event::{Event, Output};
pub use self::handle::Handle;
pub(crate) use self::painter::FOCUS_RING;
pub use self::painter::Painter;
pub use self::popup::Popup;
pub(crate) use self::requests::{Request, Requests};
pub(crate) use self::view::Inline;
pub use self::view::View;
use crate::kurbo::Axis;
use crate::{CursorIcon, KeyPress, Measure, Size, WidgetId};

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

    /// Whether it gets the keys while no widget has the focus, if it is the first in the window to say so. Scroll
    /// areas do, so that Page Down works at once.
    fn takes_spare_keys(&self) -> bool {
        false
    }

    /// Whether it is a line that, with the option `separator`, is drawn out along the two things that it parts.
    fn is_dividing_line(&self) -> bool {
        false
    }

    /// What a finger does that starts on it and moves along an axis.
    fn swipe(&self, _axis: Axis) -> Swipe {
        Swipe::Passes
    }

    /// The keys that click it, if nothing else wants them. They work while it is on screen, or in the
    /// [`menu`](Self::menu) of a widget that is.
    fn shortcut_keys(&self) -> Option<KeyPress> {
        None
    }

    /// The widgets in its closed menus, whose shortcuts should work.
    fn menu(&self) -> Vec<WidgetId> {
        Vec::new()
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

/// What a widget makes of a finger that moves over it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Swipe {
    /// It leaves it to those that hold it. If all do, it gets pointer events.
    Passes,
    /// It gets [`Event::Wheel`], which goes on with momentum after the finger is lifted.
    Scrolls,
    /// It gets pointer events, even inside something that scrolls.
    Drags,
}

/// A widget that tells the app things, through [`Cx::emit`] and [`Ui::on`](crate::Ui::on).
pub trait Emits: Widget {
    /// What it tells.
    type Output: Clone + 'static;
}

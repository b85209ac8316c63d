//! Views over the window: menus, dialogs and tips.

use crate::tree::{Anchoring, LayerKind};
use crate::{Rect, View, WidgetId};

/// A view that floats over the window, on a card of its preferred size. It scrolls if that does not fit.
///
/// A widget opens one with [`Cx::open_popup`](crate::Cx::open_popup), and an app with
/// [`Ui::open`](crate::Ui::open).
#[derive(Debug)]
pub struct Popup {
    pub(crate) view: View,
    pub(crate) kind: LayerKind,
    pub(crate) anchor: Anchoring,
    pub(crate) role: Option<accesskit::Role>,
    pub(crate) label: Option<String>,
}

impl Popup {
    /// A popup like a menu, under the widget that opens it, or above where there is more room.
    ///
    /// It takes the focus. Escape, a click outside and a resize of the window close it.
    pub fn new(view: impl Into<View>) -> Self {
        let anchor = Anchoring::default();
        Self { view: view.into(), kind: LayerKind::Transient, anchor, role: None, label: None }
    }

    /// A popup in the middle of the window that blocks all under it. Escape closes it, unless one of
    /// its widgets handles that key.
    pub fn modal(view: impl Into<View>) -> Self {
        Self { kind: LayerKind::Modal, ..Self::new(view) }
    }

    /// A popup like a tooltip, which takes neither the pointer nor the focus.
    pub fn passive(view: impl Into<View>) -> Self {
        Self { kind: LayerKind::Passive, ..Self::new(view) }
    }

    /// Puts it under another widget than the one that opens it.
    #[must_use]
    pub fn under(mut self, widget: impl Into<WidgetId>) -> Self {
        self.anchor.widget = Some(widget.into());
        self
    }

    /// Puts it under a rectangle of that widget, or of the window if there is no widget.
    #[must_use]
    pub fn at(mut self, rect: Rect) -> Self {
        self.anchor.rect = Some(rect).filter(Rect::is_finite);
        self
    }

    /// Puts it at the side of its widget, as a submenu is.
    #[must_use]
    pub fn sideways(mut self) -> Self {
        self.anchor.is_sideways = true;
        self
    }

    /// Puts it where the user last pressed or, after a key, under the focused widget, as a context menu is.
    #[must_use]
    pub fn at_pointer(mut self) -> Self {
        self.anchor.is_at_pointer = true;
        self
    }

    /// Gives the card itself a role for assistive technology.
    #[must_use]
    pub fn role(self, role: accesskit::Role) -> Self {
        Self { role: Some(role), ..self }
    }

    /// Names the card for assistive technology.
    #[must_use]
    pub fn label(self, label: impl Into<String>) -> Self {
        Self { label: Some(label.into()), ..self }
    }
}

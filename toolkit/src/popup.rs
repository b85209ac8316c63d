//! Layers over the window: menus, dialogs and tips.

use std::any::TypeId;
use std::rc::Rc;

use crate::tree::{Tree, fresh_id};
use crate::widgets::ScrollArea;
use crate::{Event, Output, Rect, View, WidgetId};

/// A view that floats over the window, on a card of its preferred size. It scrolls if that does not fit.
///
/// A widget opens one with [`Cx::open_popup`](crate::Cx::open_popup), and an app with
/// [`Ui::open`](crate::Ui::open).
#[derive(Debug)]
pub struct Popup {
    view: View,
    kind: LayerKind,
    anchor: Anchoring,
    role: Option<accesskit::Role>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum LayerKind {
    Window,
    Transient,
    Modal,
    Passive,
}

/// What a popup lies beside. With no widget, the rectangle is in the window's coordinates.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Anchoring {
    pub widget: Option<WidgetId>,
    pub rect: Option<Rect>,
}

impl Popup {
    /// A popup like a menu, under the widget that opens it, or above where there is more room.
    ///
    /// It takes the focus. Escape, a click outside and a resize of the window close it.
    pub fn new(view: impl Into<View>) -> Self {
        Self { view: view.into(), kind: LayerKind::Transient, anchor: Anchoring::default(), role: None }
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

    /// Gives the card itself a role for assistive technology.
    #[must_use]
    pub fn role(self, role: accesskit::Role) -> Self {
        Self { role: Some(role), ..self }
    }
}

/// A popup that an app opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PopupId(pub(crate) WidgetId);

pub(crate) struct Layer {
    /// The scroll area that holds the layer's view. It names the layer too.
    pub root: WidgetId,
    pub kind: LayerKind,
    pub owner: Option<WidgetId>,
    pub anchor: Anchoring,
    pub focus_before: Option<WidgetId>,
    /// It has yet to take the focus.
    pub is_new: bool,
}

impl Tree {
    pub fn open_window_layer(&mut self, view: View) {
        self.open_popup(Popup { kind: LayerKind::Window, ..Popup::new(view) }, None);
    }

    pub fn open_popup(&mut self, popup: Popup, owner: Option<WidgetId>) -> PopupId {
        let Popup { view, kind, anchor, role } = popup;
        let root = WidgetId(fresh_id());
        self.insert(root, "the window", Box::new(ScrollArea::for_layer(view, kind, role)));
        let anchor = Anchoring { widget: anchor.widget.or(owner), ..anchor };
        let focus_before = self.focus.returning.or(self.focus.current);
        let layer = Layer { root, kind, owner, anchor, focus_before, is_new: kind != LayerKind::Window };
        self.layers.insert(if kind == LayerKind::Window { 0 } else { self.layers.len() }, layer);
        self.dirty.place = true;
        if let Some(owner) = owner {
            self.repaint(owner);
        }
        PopupId(root)
    }

    pub fn popup_of(&self, owner: WidgetId) -> Option<WidgetId> {
        self.layers.iter().find(|layer| layer.owner == Some(owner)).map(|layer| layer.root)
    }

    pub fn close_popup(&mut self, root: WidgetId) {
        let is_it = |layer: &Layer| layer.root == root && layer.kind != LayerKind::Window;
        let Some(index) = self.layers.iter().position(is_it) else { return };
        let layer = self.layers.remove(index);
        let inside = |id: WidgetId| self.ancestry(id).last() == Some(root);
        let had_focus = self.focus.returning.or(self.focus.current).is_none_or(inside);
        // A dialog opened from a menu gives the focus back to where the menu would have.
        let heirs: Vec<bool> =
            self.layers.iter().map(|other| other.focus_before.is_some_and(inside)).collect();
        for (other, _) in self.layers.iter_mut().zip(heirs).filter(|(_, is_heir)| *is_heir) {
            other.focus_before = layer.focus_before;
        }
        if had_focus && layer.kind != LayerKind::Passive {
            self.focus.returning = layer.focus_before.or(layer.owner);
        }
        if let Some(owner) = layer.owner {
            self.deferred.push_back((owner, Event::PopupClosed));
            self.repaint(owner);
        }
        // A layer's root emits that it has closed, which is how a dialog's handler learns of it.
        let closed = Output { source: root, emitter: TypeId::of::<Popup>(), value: Rc::new(()) };
        self.outputs.push_back((closed, Vec::new()));
        self.remove(root);
        self.dirty.place = true;
    }

    pub fn close_transient_popups(&mut self) {
        while let Some(layer) = self.layers.iter().rfind(|layer| layer.kind == LayerKind::Transient) {
            self.close_popup(layer.root);
        }
    }

    pub fn is_in_menu(&self, id: WidgetId) -> bool {
        self.place(id)
            .and_then(|place| self.layers.get(place.layer))
            .is_some_and(|layer| layer.kind == LayerKind::Transient)
    }

    /// The widgets that hold one. Unlike its ancestry, they go on from a popup to what opened it.
    pub fn holders(&self, id: WidgetId) -> Vec<WidgetId> {
        let holder = |&id: &WidgetId| {
            let opener = || self.layers.iter().find(|layer| layer.root == id)?.owner;
            self.place(id)?.parent.map(|(parent, _)| parent).or_else(opener)
        };
        std::iter::successors(Some(id), holder).skip(1).take(self.placed.len()).collect()
    }

    /// The index of the highest layer that takes input.
    pub fn top_layer(&self) -> usize {
        self.layers.iter().rposition(|layer| layer.kind != LayerKind::Passive).unwrap_or(0)
    }

    /// The index of the lowest layer that no modal popup covers.
    pub fn lowest_live_layer(&self) -> usize {
        self.layers.iter().rposition(|layer| layer.kind == LayerKind::Modal).unwrap_or(0)
    }
}

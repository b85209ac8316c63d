//! The layers of a window: its own, and the menus, dialogs and tips over it.

use crate::{Rect, WidgetId};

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
    pub is_sideways: bool,
    pub is_at_pointer: bool,
}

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

#[derive(Default)]
pub(crate) struct Popups {
    /// The window's own layer, then the popups from the lowest up.
    pub layers: Vec<Layer>,
}

impl Popups {
    /// The root of the popup that a widget opened.
    pub fn opened_by(&self, owner: WidgetId) -> Option<WidgetId> {
        self.layers.iter().find(|layer| layer.owner == Some(owner)).map(|layer| layer.root)
    }

    pub fn kind(&self, layer: usize) -> Option<LayerKind> {
        Some(self.layers.get(layer)?.kind)
    }

    /// The index of the highest layer that takes input.
    pub fn top(&self) -> usize {
        self.layers.iter().rposition(|layer| layer.kind != LayerKind::Passive).unwrap_or(0)
    }

    /// The index of the lowest layer that no modal popup covers.
    pub fn lowest_live(&self) -> usize {
        self.layers.iter().rposition(|layer| layer.kind == LayerKind::Modal).unwrap_or(0)
    }
}

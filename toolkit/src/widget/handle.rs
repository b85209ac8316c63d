//! The handles that name widgets.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;

use orc_layout::{Anchor, Target};

use crate::WidgetId;
use crate::base::{Form, node_name};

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

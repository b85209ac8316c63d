//! What widgets, groups, panes, popups and timers are known by.

use std::sync::atomic::{AtomicU64, Ordering};

use orc_layout::{Anchor, Target};

/// Ids are unique in the process. So a stale handle never finds another widget, and the
/// accessibility trees of nested apps merge as they are.
pub(crate) fn fresh_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(1);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

/// Names a widget of any type. It is never used for another widget.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WidgetId(pub(crate) u64);

/// Names a part of a layout, for rules, for several places and for changes at run time.
/// [`Ui::define`](crate::Ui::define) makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group(pub(crate) u64);

/// A popup that an app opened.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct PopupId(pub(crate) WidgetId);

/// A timer from [`Ui::after`](crate::Ui::after) or [`Ui::every`](crate::Ui::every).
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct TimerId(pub(crate) u64);

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) struct PaneId(pub u64);

/// One of the two ways to show a widget.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Form {
    Full,
    Compact,
}

/// What a widget node of a layout stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Leaf {
    pub widget: WidgetId,
    pub form: Form,
}

/// The name that a widget or group has in the solver's layout, such as `button_7`.
pub(crate) fn node_name(type_name: &str, id: u64, form: Form) -> String {
    let path = type_name.split('<').next().unwrap_or_default();
    let kind = path.rsplit("::").next().unwrap_or_default().to_lowercase();
    format!("{}{kind}_{id}", if form == Form::Compact { "compact_" } else { "" })
}

impl Group {
    /// Stands where a widget has the name of its type.
    pub(crate) const TYPE_NAME: &str = "group";

    /// Its name in the layout, for the option `next`.
    pub fn name(self) -> String {
        node_name(Self::TYPE_NAME, self.0, Form::Full)
    }
}

impl Anchor for Group {
    fn target(&self) -> Target {
        Target::Name(self.name().into())
    }
}

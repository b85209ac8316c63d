//! Layouts of widgets, written with the words of the notation.

mod build;
mod containers;
mod definition;
mod file;
mod options;
mod reload;

use std::fmt;

use orc_layout::{Anchor, Configure, Kind, Options, Rule, Target};

pub(crate) use self::build::Built;
pub use self::containers::*;
pub(crate) use self::definition::Definition;
pub(crate) use self::options::is_separator;
pub(crate) use self::reload::Watch;
use crate::tree::fresh_id;
use crate::{Handle, Widget, WidgetId};

/// A layout of widgets. [`Configure`] has its options.
///
/// A widget, a [`Handle`] and a [`Group`] each convert into one. A handle or a group that is written
/// at several places is shown at exactly one of them, like a `let` name in the notation.
#[must_use]
pub struct View {
    definition: Definition,
    /// Widgets written directly into the view. They live as long as the view does.
    inline: Vec<(WidgetId, &'static str, Box<dyn Widget>)>,
}

/// Names a part of a layout, for rules, for several places and for changes at run time.
/// [`Ui::define`](crate::Ui::define) makes one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Group(pub(crate) u64);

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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Item {
    Leaf(Leaf),
    Group(Group),
    Container(Kind),
}

/// The name that a widget or group has in the solver's layout, such as `button_7`.
pub(crate) fn node_name(type_name: &str, id: u64, form: Form) -> String {
    let path = type_name.split('<').next().unwrap_or_default();
    let kind = path.rsplit("::").next().unwrap_or_default().to_lowercase();
    format!("{}{kind}_{id}", if form == Form::Compact { "compact_" } else { "" })
}

impl View {
    fn of(item: Item) -> Self {
        Self { definition: Definition::of(item), inline: Vec::new() }
    }

    fn container(kind: Kind, children: Vec<View>) -> Self {
        let mut view = Self::of(Item::Container(kind));
        for mut child in children {
            child.enclose();
            view.inline.extend(child.inline);
            view.definition.push_child(child.definition);
        }
        view
    }

    /// Names a container or an inline widget, for `next` and for rules: the notation's `name: Row(...)`.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.enclose();
        self.definition.root.name = Some(name.into());
        self
    }

    /// Adds a rule. It may name anything in the same window, popup or scroll area as this view, and is
    /// dropped while one of those is hidden or removed.
    pub fn rule(mut self, rule: Rule) -> Self {
        self.enclose();
        self.definition.rules.push(rule);
        self
    }

    /// Makes each `width` and `height` grow with the user's text size, as the widgets' own sizes do: at
    /// 200%, `width(300)` is 600 pixels. Percentages, gaps, padding and margins stay as they are. It holds for the
    /// whole window, popup or scroll area of this view.
    pub fn follow_text_size(mut self) -> Self {
        self.definition.follows_text_size = true;
        self
    }
}

impl Configure for View {
    fn options_mut(&mut self) -> &mut Options {
        self.enclose();
        &mut self.definition.root.options
    }
}

impl<W: Widget> From<W> for View {
    fn from(widget: W) -> Self {
        let id = WidgetId(fresh_id());
        let mut view = Self::from(id);
        view.definition.owned.push(id);
        view.inline.push((id, std::any::type_name::<W>(), Box::new(widget)));
        view
    }
}

impl From<WidgetId> for View {
    fn from(widget: WidgetId) -> Self {
        Self::of(Item::Leaf(Leaf { widget, form: Form::Full }))
    }
}

impl<W> From<Handle<W>> for View {
    fn from(handle: Handle<W>) -> Self {
        handle.id().into()
    }
}

impl From<Group> for View {
    fn from(group: Group) -> Self {
        Self::of(Item::Group(group))
    }
}

impl fmt::Debug for View {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.definition.fmt(f)
    }
}

impl Group {
    /// Its name in the layout, for the option `next`.
    pub fn name(self) -> String {
        node_name("group", self.0, Form::Full)
    }
}

impl Anchor for Group {
    fn target(&self) -> Target {
        Target::Name(self.name().into())
    }
}

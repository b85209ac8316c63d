//! A layout of widgets, as an app or a widget hands it over.

use std::fmt;

use orc_layout::{Configure, Kind, Options, Rule};

use crate::base::{Form, Leaf, fresh_id};
use crate::tree::{Definition, Item};
use crate::{Group, Handle, Widget, WidgetId};

/// A layout of widgets. [`Configure`] has its options.
///
/// A widget, a [`Handle`] and a [`Group`] each convert into one. A handle or a group that is written
/// at several places is shown at exactly one of them, like a `let` name in the notation.
#[must_use]
pub struct View {
    pub(crate) definition: Definition,
    /// Widgets written directly into the view. They live as long as the view does.
    pub(crate) inline: Vec<(WidgetId, Inline)>,
}

pub(crate) enum Inline {
    /// With the name of its type.
    Widget(&'static str, Box<dyn Widget>),
    /// A scroll area around a view, which is made when the app takes it in.
    Scrolled(Box<View>),
}

impl View {
    pub(crate) fn of(item: Item) -> Self {
        Self { definition: Definition::of(item), inline: Vec::new() }
    }

    fn of_inline(inline: Inline) -> Self {
        let id = WidgetId(fresh_id());
        let mut view = Self::from(id);
        view.definition.owned.push(id);
        view.inline.push((id, inline));
        view
    }

    pub(crate) fn container(kind: Kind, children: Vec<View>) -> Self {
        let mut view = Self::of(Item::Container(kind));
        for child in children.into_iter().map(Self::enclosed) {
            view.inline.extend(child.inline);
            view.definition.push_child(child.definition);
        }
        view
    }

    pub(crate) fn scrolled(self) -> Self {
        Self::of_inline(Inline::Scrolled(Box::new(self)))
    }

    /// The view, fit to be part of another. A file's layout has a solver to itself, so that its names and line
    /// numbers hold.
    pub(crate) fn enclosed(self) -> Self {
        if self.definition.file.is_some() { self.scrolled() } else { self }
    }

    fn enclose(&mut self) {
        if self.definition.file.is_some() {
            *self = std::mem::replace(self, Self::of(Item::Container(Kind::Row))).scrolled();
        }
    }

    /// Names a container or an inline widget, for `next` and for rules: the notation's `name: Row(...)`.
    pub fn name(mut self, name: impl Into<String>) -> Self {
        self.enclose();
        self.definition.root.name = Some(name.into());
        self
    }

    /// Adds a rule. It may name anything in the same window, popup or scroll area as this view, and is
    /// dropped while one of those is hidden or removed. Any other name is an error.
    pub fn rule(mut self, rule: Rule) -> Self {
        self.enclose();
        self.definition.rules.push((fresh_id(), rule));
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
        Self::of_inline(Inline::Widget(std::any::type_name::<W>(), Box::new(widget)))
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

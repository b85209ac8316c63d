//! A layout of widgets, as an app or a widget hands it over.

use std::fmt;
use std::rc::Rc;

use orc_layout::{Configure, Kind, Options, Rule};
use rustc_hash::{FxHashMap, FxHashSet};

use super::InlineHandler;
use crate::base::{Form, Leaf, fresh_id};
use crate::tree::{Definition, Item, Tweak};
use crate::{Group, Handle, Theme, Widget, WidgetId};

/// A layout of widgets. [`Configure`] has its options.
///
/// A widget, a [`Handle`] and a [`Group`] each convert into one. A handle or a group that is written
/// at several places is shown at exactly one of them, like a `let` name in the notation.
#[must_use]
pub struct View {
    pub(crate) definition: Definition,
    /// Widgets written directly into the view. They live as long as the view does.
    pub(crate) inline: Vec<(WidgetId, Inline)>,
    pub(crate) handlers: Vec<(WidgetId, InlineHandler)>,
    pub(crate) tweaks: FxHashMap<WidgetId, Tweak>,
}

pub(crate) enum Inline {
    /// With the name of its type.
    Widget(&'static str, Box<dyn Widget>),
    /// A scroll area around a view, which is made when the app takes it in.
    Scrolled(Box<View>),
}

impl View {
    pub(crate) fn of(item: Item) -> Self {
        Self {
            definition: Definition::of(item),
            inline: Vec::new(),
            handlers: Vec::new(),
            tweaks: FxHashMap::default(),
        }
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
            let child = view.take_widgets_of(child);
            view.definition.push_child(child);
        }
        view
    }

    /// Takes over what another view brings for its widgets, and returns the rest of that view.
    pub(crate) fn take_widgets_of(&mut self, other: Self) -> Definition {
        self.inline.extend(other.inline);
        self.handlers.extend(other.handlers);
        self.tweaks.extend(other.tweaks);
        other.definition
    }

    /// Takes out the inline widget at `index` if it is of this type, and names `heir` in its place.
    pub(crate) fn hand_over(
        &mut self,
        index: usize,
        type_name: &str,
        heir: WidgetId,
    ) -> Option<Box<dyn Widget>> {
        let id = *self.definition.owned.get(index)?;
        let is_it = |it: &(WidgetId, Inline)| {
            it.0 == id && matches!(it.1, Inline::Widget(own, _) if own == type_name)
        };
        let (_, Inline::Widget(_, widget)) = self.inline.remove(self.inline.iter().position(is_it)?) else {
            return None;
        };
        self.definition.rename(id, heir);
        self.handlers.iter_mut().filter(|(own, _)| *own == id).for_each(|(own, _)| *own = heir);
        let tweak = self.tweaks.remove(&id);
        self.tweaks.extend(tweak.map(|tweak| (heir, tweak)));
        Some(widget)
    }

    /// Changes the theme of the widgets that it names, and of what those hold. Groups are not looked into.
    ///
    /// ```
    /// use orc_toolkit::prelude::*;
    ///
    /// place(Button::new("Record").primary()).themed(|theme| theme.accent = theme.danger);
    /// ```
    pub fn themed(self, change: impl Fn(&mut Theme) + 'static) -> Self {
        self.tweaked(Rc::new(change))
    }

    pub(crate) fn tweaked(mut self, outer: Tweak) -> Self {
        let widgets: FxHashSet<WidgetId> = self.definition.widgets().collect();
        for id in widgets {
            let outer = outer.clone();
            let both: Tweak = match self.tweaks.remove(&id) {
                Some(inner) => {
                    Rc::new(move |theme| [&outer, &inner].into_iter().for_each(|tweak| tweak(theme)))
                }
                None => outer,
            };
            self.tweaks.insert(id, both);
        }
        self
    }

    /// Puts a widget behind this container, at its rectangle. That one gets the events that the container's widgets leave,
    /// and is hovered with any of them. With a [`Card`](crate::widgets::Card), the container is one button.
    pub fn backdrop(mut self, widget: impl Into<View>) -> Self {
        let widget = widget.into();
        let Item::Leaf(leaf) = widget.definition.root.item else {
            return Self::container(Kind::Free, vec![widget, self]);
        };
        self.enclose();
        if !matches!(self.definition.root.item, Item::Container(_)) || self.definition.root.backdrop.is_some()
        {
            self = Self::container(Kind::Column, vec![self]);
        }
        let owned = self.take_widgets_of(widget).owned;
        self.definition.owned.extend(owned);
        self.definition.root.backdrop = Some(leaf.widget);
        self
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

//! The containers of the layout model, over widgets.

use orc_layout::{Configure, Kind};

use crate::base::{Form, Leaf};
use crate::tree::Item;
use crate::{Popup, Role, View, WidgetId};

/// The children of a container: a tuple of up to 16 different things, or an array or `Vec` of like ones.
pub trait Children {
    /// The children, in order.
    fn into_views(self) -> Vec<View>;
}

impl<V: Into<View>> Children for Vec<V> {
    fn into_views(self) -> Vec<View> {
        self.into_iter().map(Into::into).collect()
    }
}

impl<V: Into<View>, const N: usize> Children for [V; N] {
    fn into_views(self) -> Vec<View> {
        self.into_iter().map(Into::into).collect()
    }
}

macro_rules! tuples {
    () => {
        impl Children for () {
            fn into_views(self) -> Vec<View> {
                Vec::new()
            }
        }
    };
    ($first:ident $($rest:ident)*) => {
        impl<$first: Into<View>, $($rest: Into<View>),*> Children for ($first, $($rest),*) {
            #[allow(non_snake_case)]
            fn into_views(self) -> Vec<View> {
                let ($first, $($rest),*) = self;
                vec![$first.into(), $($rest.into()),*]
            }
        }

        tuples!($($rest)*);
    };
}

tuples!(A B C D E F G H I J K L M N O P);

/// A widget or a group at this place, ready for options: `place(share).optional(500)`.
pub fn place(content: impl Into<View>) -> View {
    content.into()
}

/// A widget in its compact form, which for a button is its icon alone. It is the same widget with the
/// same state, so offer the two as alternatives: `either((save, compact(save).cost(40)))`.
pub fn compact(widget: impl Into<WidgetId>) -> View {
    View::of(Item::Leaf(Leaf { widget: widget.into(), form: Form::Compact }))
}

/// Children side by side.
pub fn row(children: impl Children) -> View {
    View::container(Kind::Row, children.into_views())
}

/// Children stacked.
pub fn column(children: impl Children) -> View {
    View::container(Kind::Column, children.into_views())
}

/// Children in order, broken into rows anywhere.
pub fn horizontal_flow(children: impl Children) -> View {
    View::container(Kind::HorizontalFlow, children.into_views())
}

/// Children in order, broken into columns anywhere.
pub fn vertical_flow(children: impl Children) -> View {
    View::container(Kind::VerticalFlow, children.into_views())
}

/// Shared column and row tracks, filled in reading order.
pub fn grid(columns: u32, children: impl Children) -> View {
    View::container(Kind::Grid, children.into_views()).columns(columns)
}

/// The child as written, or turned: a row becomes a column or the reverse, and flows that are the child
/// or its direct children change direction.
pub fn pivot(child: impl Into<View>) -> View {
    View::container(Kind::Pivot, vec![child.into()])
}

/// Exactly one of the children.
pub fn either(children: impl Children) -> View {
    View::container(Kind::Either, children.into_views())
}

/// `fixed` at the offset given by the options `x` and `y`, with `items` flowing above, beside and below it.
pub fn flow_around(fixed: impl Into<View>, items: impl Children) -> View {
    View::container(Kind::FlowAround, [fixed.into()].into_iter().chain(items.into_views()).collect())
}

/// Children that each have the whole inner box as their cell, for rules to size and place.
pub fn free(children: impl Children) -> View {
    View::container(Kind::Free, children.into_views())
}

impl Popup {
    /// A menu of [`MenuItem`](crate::widgets::MenuItem)s, or of any widgets. With [`at`](Self::at) it is a context
    /// menu.
    pub fn menu(items: impl IntoIterator<Item = impl Into<WidgetId>>) -> Self {
        Self::spaced_menu(items, 0.0)
    }

    /// A menu with a gap between its widgets, for controls that have faces of their own.
    pub fn spaced_menu(items: impl IntoIterator<Item = impl Into<WidgetId>>, gap: f64) -> Self {
        let items: Vec<View> = items.into_iter().map(|item| place(item.into()).grow_x(1)).collect();
        Self::new(column(items).padding(6).gap(gap)).role(Role::Menu)
    }
}

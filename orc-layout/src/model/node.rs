use std::sync::Arc;

use super::{Configure, NodeId, Options};
use crate::Position;

/// What a node is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Kind {
    /// A leaf. See [`widget`].
    Widget,
    /// See [`row`].
    Row,
    /// See [`column()`].
    Column,
    /// See [`horizontal_flow`].
    HorizontalFlow,
    /// See [`vertical_flow`].
    VerticalFlow,
    /// See [`grid`].
    Grid,
    /// See [`pivot`].
    Pivot,
    /// See [`either`].
    Either,
    /// See [`flow_around`].
    FlowAround,
    /// See [`free`].
    Free,
    /// One place of a definition. See [`place`].
    Place(NodeId),
}

impl Kind {
    /// Their `Debug` form is their name in the notation.
    pub(crate) const CONTAINERS: [Self; 9] = [
        Self::Row,
        Self::Column,
        Self::HorizontalFlow,
        Self::VerticalFlow,
        Self::Grid,
        Self::Pivot,
        Self::Either,
        Self::FlowAround,
        Self::Free,
    ];

    /// The container called `word`, in any letter case and with or without underscores.
    pub(crate) fn container_named(word: &str) -> Option<Self> {
        let word = word.replace('_', "");
        Self::CONTAINERS.into_iter().find(|kind| format!("{kind:?}").eq_ignore_ascii_case(&word))
    }

    pub(crate) fn is_flow(self) -> bool {
        matches!(self, Self::HorizontalFlow | Self::VerticalFlow)
    }
}

/// A tree of nodes being built, before it goes into a [`Layout`](super::Layout). [`Configure`] has its
/// options.
#[derive(Debug)]
#[must_use]
pub struct Node {
    pub(crate) kind: Kind,
    pub(crate) name: Option<Arc<str>>,
    pub(crate) options: Options,
    pub(crate) children: Vec<Node>,
    pub(crate) position: Option<Position>,
}

impl Node {
    /// A nameless node of any kind.
    pub fn new(kind: Kind, children: impl IntoIterator<Item = Node>) -> Self {
        let children = children.into_iter().collect();
        Self { kind, name: None, options: Options::default(), children, position: None }
    }

    /// Names the node: the notation's `name: Row(...)`.
    pub fn name(mut self, name: impl AsRef<str>) -> Self {
        self.name = Some(name.as_ref().into());
        self
    }
}

impl Configure for Node {
    fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }
}

impl Clone for Node {
    fn clone(&self) -> Self {
        let children = crate::deeper(|| self.children.clone());
        Self { name: self.name.clone(), options: self.options.clone(), children, ..*self }
    }
}

impl Drop for Node {
    // The derived drop recurses, which a deep tree would not survive.
    fn drop(&mut self) {
        while let Some(mut child) = self.children.pop() {
            self.children.append(&mut child.children);
        }
    }
}

/// A leaf. On an axis with no size it is `0..0..` and grows.
pub fn widget(name: impl AsRef<str>) -> Node {
    Node::new(Kind::Widget, []).name(name)
}

/// Children side by side.
pub fn row(children: impl IntoIterator<Item = Node>) -> Node {
    Node::new(Kind::Row, children)
}

/// Children stacked.
pub fn column(children: impl IntoIterator<Item = Node>) -> Node {
    Node::new(Kind::Column, children)
}

/// Children in order, broken into rows anywhere.
pub fn horizontal_flow(children: impl IntoIterator<Item = Node>) -> Node {
    Node::new(Kind::HorizontalFlow, children)
}

/// Children in order, broken into columns anywhere.
pub fn vertical_flow(children: impl IntoIterator<Item = Node>) -> Node {
    Node::new(Kind::VerticalFlow, children)
}

/// Shared column and row tracks, filled in reading order.
pub fn grid(columns: u32, children: impl IntoIterator<Item = Node>) -> Node {
    Node::new(Kind::Grid, children).columns(columns)
}

/// The child as written, or turned: a Row becomes a Column or the reverse, and flows that are the child
/// or its direct children change direction.
pub fn pivot(child: Node) -> Node {
    Node::new(Kind::Pivot, [child])
}

/// Exactly one of the children.
pub fn either(children: impl IntoIterator<Item = Node>) -> Node {
    Node::new(Kind::Either, children)
}

/// `fixed` at its preferred size and at the offset given by the options `x` and `y`, with `items` flowing
/// above, beside and below it.
pub fn flow_around(fixed: Node, items: impl IntoIterator<Item = Node>) -> Node {
    Node::new(Kind::FlowAround, [fixed].into_iter().chain(items))
}

/// Children that each have the whole inner box as their cell, for rules to size and place.
pub fn free(children: impl IntoIterator<Item = Node>) -> Node {
    Node::new(Kind::Free, children)
}

/// A place for a node from [`Layout::define`](super::Layout::define). Of several places, the node is shown
/// at exactly one. Options at a place add to the definition's.
pub fn place(definition: NodeId) -> Node {
    Node::new(Kind::Place(definition), [])
}

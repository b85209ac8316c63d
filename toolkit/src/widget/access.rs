//! What a widget describes itself with.

use std::fmt;
use std::ops::{Deref, DerefMut};

use accesskit::{Node, NodeId, Role, TreeUpdate};

use crate::base::PaneId;
use crate::{Affine, Cx, Rect, WidgetId};

/// A node's id is its widget's id, then this many bits for the part.
const PART_BITS: u32 = 24;
const MAX_PART: usize = (1 << PART_BITS) - 2;

pub(crate) fn node_id(widget: WidgetId, part: Option<usize>) -> NodeId {
    NodeId(widget.0 << PART_BITS | part.map_or(0, |part| part.min(MAX_PART) as u64 + 1))
}

pub(crate) fn split_node_id(node: NodeId) -> (WidgetId, Option<usize>) {
    (WidgetId(node.0 >> PART_BITS), ((node.0 & ((1 << PART_BITS) - 1)) as usize).checked_sub(1))
}

pub(crate) fn bounds_of(rect: Rect) -> accesskit::Rect {
    accesskit::Rect::new(rect.x0, rect.y0, rect.x1, rect.y1)
}

/// What a widget said about itself.
#[derive(Clone)]
pub(crate) struct Description {
    pub node: Node,
    /// Parts, and the trees of embedded apps.
    pub inner: Vec<(NodeId, Node)>,
    /// Parts that stand for a pane, by their index in `inner`.
    pub hosts: Vec<(PaneId, usize)>,
    pub focus: Option<NodeId>,
}

/// A widget's node in the accessibility tree. It dereferences to an [`accesskit::Node`].
///
/// The toolkit fills in the bounds, the children, the focus action and the disabled state.
pub struct Access<'a> {
    cx: Cx<'a>,
    description: Description,
}

impl<'a> Access<'a> {
    pub(crate) fn new(cx: Cx<'a>) -> Self {
        let node = Node::new(Role::GenericContainer);
        Self { cx, description: Description { node, inner: Vec::new(), hosts: Vec::new(), focus: None } }
    }

    pub(crate) fn finish(self) -> Description {
        self.description
    }

    /// The widget's context.
    pub fn cx(&mut self) -> &mut Cx<'a> {
        &mut self.cx
    }

    /// Adds a child for something that the widget draws itself, such as one option of a group.
    ///
    /// `index` must be unique in the widget and under 16 million. Requests to the part come as
    /// [`Event::Action`](crate::Event::Action) with that index.
    pub fn part(&mut self, index: usize, bounds: Rect, mut node: Node) {
        if index <= MAX_PART {
            let id = self.part_id(index);
            node.set_bounds(bounds_of(bounds));
            if !self.cx.is_enabled() {
                node.set_disabled();
            }
            self.description.node.push_child(id);
            self.description.inner.push((id, node));
        }
    }

    /// Makes a part that was just added the child of an earlier one, as a cell is of its row.
    pub fn nest(&mut self, part: usize, parent: usize) {
        let (part, parent) = (self.part_id(part), self.part_id(parent));
        let Description { node, inner, .. } = &mut self.description;
        let parent = inner.iter_mut().rfind(|(id, _)| *id == parent && *id != part);
        if let (Some((_, parent)), [others @ .., last]) = (parent, node.children())
            && *last == part
        {
            parent.push_child(part);
            node.set_children(others.to_vec());
        }
    }

    pub(crate) fn part_with_pane(&mut self, index: usize, bounds: Rect, node: Node, pane: PaneId) {
        if index <= MAX_PART {
            self.description.hosts.push((pane, self.description.inner.len()));
            self.part(index, bounds, node);
        }
    }

    /// The id of a part, for relations such as `set_active_descendant`.
    pub fn part_id(&self, index: usize) -> NodeId {
        node_id(self.cx.id(), Some(index))
    }

    /// Hangs another app's tree under this widget. Requests to it come as [`Event::Request`](crate::Event::Request).
    pub fn graft(&mut self, mut tree: TreeUpdate, transform: Affine) {
        let Some((id, root)) = tree.nodes.first_mut() else { return };
        root.set_role(Role::Group);
        root.set_clips_children();
        root.set_transform(accesskit::Affine::new(transform.as_coeffs()));
        self.description.node.push_child(*id);
        self.description.focus = Some(tree.focus);
        self.description.inner.extend(tree.nodes);
    }
}

impl Deref for Access<'_> {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.description.node
    }
}

impl DerefMut for Access<'_> {
    fn deref_mut(&mut self) -> &mut Node {
        &mut self.description.node
    }
}

impl fmt::Debug for Access<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.description.node.fmt(f)
    }
}

//! The accessibility pass: describes what is on screen to AccessKit, and takes its requests.

use std::fmt;
use std::ops::{Deref, DerefMut};

use accesskit::{Action, ActionRequest, Node, NodeId, Role, TreeId, TreeInfo, TreeUpdate};
use rustc_hash::FxHashMap;

use crate::pane::PaneId;
use crate::tree::Tree;

use crate::{Affine, Content, Cx, Event, Rect, WidgetId};

/// A node's id is its widget's id, then this many bits for the part.
const PART_BITS: u32 = 24;
const MAX_PART: usize = (1 << PART_BITS) - 2;

fn node_id(widget: WidgetId, part: Option<usize>) -> NodeId {
    NodeId(widget.0 << PART_BITS | part.map_or(0, |part| part.min(MAX_PART) as u64 + 1))
}

pub(crate) fn split(node: NodeId) -> (WidgetId, Option<usize>) {
    (WidgetId(node.0 >> PART_BITS), ((node.0 & ((1 << PART_BITS) - 1)) as usize).checked_sub(1))
}

fn bounds_of(rect: Rect) -> accesskit::Rect {
    accesskit::Rect::new(rect.x0, rect.y0, rect.x1, rect.y1)
}

/// What a widget said about itself.
#[derive(Clone)]
pub(crate) struct Description {
    node: Node,
    /// Parts, and the trees of embedded apps.
    inner: Vec<(NodeId, Node)>,
    /// Parts that stand for a pane, by their index in `inner`.
    hosts: Vec<(PaneId, usize)>,
    focus: Option<NodeId>,
}

/// A widget's node in the accessibility tree. It dereferences to an [`accesskit::Node`].
///
/// The toolkit fills in the bounds, the children, the focus action and the disabled state.
pub struct Access<'a> {
    cx: Cx<'a>,
    description: Description,
}

impl<'a> Access<'a> {
    /// The widget's context.
    pub fn cx(&mut self) -> &mut Cx<'a> {
        &mut self.cx
    }

    /// Adds a child for something that the widget draws itself, such as one option of a group.
    ///
    /// `index` must be unique in the widget and under 16 million. Requests to the part come as
    /// [`Event::Action`] with that index.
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

    /// Adds a part whose children are the widgets of `content`. With no label, it gets their text.
    pub fn part_with(&mut self, index: usize, bounds: Rect, node: Node, content: &Content) {
        if index <= MAX_PART {
            self.description.hosts.push((content.id(), self.description.inner.len()));
            self.part(index, bounds, node);
        }
    }

    /// The id of a part, for relations such as `set_active_descendant`.
    pub fn part_id(&self, index: usize) -> NodeId {
        node_id(self.cx.id, Some(index))
    }

    /// Hangs another app's tree under this widget.
    pub(crate) fn graft(&mut self, mut tree: TreeUpdate, transform: Affine) {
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

impl Tree {
    fn describe(&mut self, id: WidgetId) -> Option<Description> {
        if let Some(known) = &self.widgets.get(&id)?.description {
            return Some(known.clone());
        }
        let description = self.call(id, |widget, cx| {
            let node = Node::new(Role::GenericContainer);
            let description = Description { node, inner: Vec::new(), hosts: Vec::new(), focus: None };
            let mut access = Access { cx, description };
            widget.describe(&mut access);
            access.description
        });
        let slot = self.widgets.get_mut(&id)?;
        let inner =
            description.iter().flat_map(|description| &description.inner).map(|(node, _)| split(*node).0);
        slot.embedded = inner.filter(|&widget| widget != id).collect();
        slot.description.clone_from(&description);
        description
    }

    /// What a widget says about itself, whether it is shown or not.
    pub fn access_node(&mut self, id: WidgetId) -> Option<Node> {
        Some(self.describe(id)?.node)
    }

    /// The whole tree, with the window's node first.
    pub fn access_tree(&mut self) -> TreeUpdate {
        self.counters.access_trees += 1;
        let root = node_id(self.id, None);
        let mut window = Node::new(Role::Window);
        window.set_label(self.title.as_str());
        window.set_bounds(bounds_of(self.environment.size.to_rect()));
        window.set_transform(accesskit::Affine::scale(self.environment.scale));
        let mut nodes = vec![(root, window)];
        let mut focus = root;
        let mut indices = FxHashMap::<WidgetId, usize>::default();
        // For each pane that a part stands for: the part's index, and whether it takes its label from it.
        let mut hosts = FxHashMap::<PaneId, (usize, bool)>::default();

        for id in self.placed.clone() {
            let Some(Description { mut node, inner, hosts: parts, focus: inner_focus }) = self.describe(id)
            else {
                continue;
            };
            let Some(&place) = self.place(id) else { continue };
            let corner =
                place.parent.and_then(|(parent, _)| self.place(parent)).map(|parent| parent.rect.origin());
            let offset = place.rect.origin() - corner.unwrap_or_default();
            node.set_transform(accesskit::Affine::translate((offset.x, offset.y)));
            node.set_bounds(bounds_of(place.rect.size().to_rect()));
            node.add_action(Action::ScrollIntoView);
            if let Some(label) = &self.widgets[&id].label {
                node.set_label(label.as_str());
            }
            if let Some(tooltip) = &self.widgets[&id].tooltip {
                node.set_description(tooltip.as_str());
            }
            if !place.enabled {
                node.set_disabled();
                node.clear_actions();
            }
            if self.is_focusable(id) {
                node.add_action(Action::Focus);
            }
            if self.focus.current == Some(id) {
                focus = inner_focus.unwrap_or(node_id(id, None));
            }

            let host = place.parent.and_then(|(_, pane)| hosts.get(&pane).copied());
            let holder = place.parent.and_then(|(parent, _)| indices.get(&parent).copied());
            let parent = &mut nodes[host.map(|(index, _)| index).or(holder).unwrap_or(0)].1;
            parent.push_child(node_id(id, None));
            if let (Some((_, true)), Role::Label, Some(text)) = (host, node.role(), node.value()) {
                parent.set_label(parent.label().map_or(text.to_owned(), |start| format!("{start}, {text}")));
            }
            indices.insert(id, nodes.len());
            nodes.push((node_id(id, None), node));
            hosts.extend(
                parts.iter().map(|&(pane, at)| (pane, (nodes.len() + at, inner[at].1.label().is_none()))),
            );
            nodes.extend(inner);
        }
        let mut info = TreeInfo::new(root);
        info.toolkit_name = Some("ORC".into());
        info.toolkit_version = Some(env!("CARGO_PKG_VERSION").into());
        TreeUpdate { nodes, tree: Some(info), tree_id: TreeId::ROOT, focus }
    }

    /// Carries out a request, and says whether its node is on screen.
    pub fn access_action(&mut self, request: ActionRequest) -> bool {
        let (target, part) = split(request.target_node);
        let embeds = |id: &WidgetId| self.widgets.get(id).is_some_and(|slot| slot.embedded.contains(&target));
        let Some(id) =
            self.place(target).map(|_| target).or_else(|| self.placed.iter().copied().find(embeds))
        else {
            return false;
        };
        if request.action == Action::ScrollIntoView {
            let nodes = self.describe(id).map(|description| description.inner).unwrap_or_default();
            let bounds = nodes.iter().find(|(node, _)| id == target && *node == request.target_node);
            let bounds = bounds.and_then(|(_, node)| node.bounds());
            self.focus.reveal = Some((id, bounds.map(|rect| Rect::new(rect.x0, rect.y0, rect.x1, rect.y1))));
            self.dirty.place = true;
        }
        if self.is_live(id) {
            if request.action == Action::Focus {
                self.set_focus_by_keyboard(true);
                self.request_focus(id);
                self.note_use(Some(id));
            }
            let event = match request.action {
                _ if id != target => Event::Request(request),
                Action::Click if part.is_none() => Event::Click,
                action => Event::Action { part, action, data: request.data },
            };
            self.deliver(id, &event);
        }
        true
    }
}

//! The accessibility pass: describes what is on screen to AccessKit, and takes its requests.

use accesskit::{Action, ActionRequest, Node, Role, TreeId, TreeInfo, TreeUpdate};
use rustc_hash::FxHashMap;

use super::{event, focus};
use crate::base::PaneId;
use crate::tree::{Holder, Tree};
use crate::widget::{Description, bounds_of, node_id, split_node_id};
use crate::{Access, Cx, Event, Rect, WidgetId};

fn describe(tree: &mut Tree, id: WidgetId) -> Option<Description> {
    let (contents, facts) = tree.split();
    let slot = contents.widgets.slot_mut(id)?;
    if slot.description.is_none() {
        let mut access = Access::new(
            Cx::describing(&contents.panes, facts, id).themed(slot.theme_over(&facts.surroundings.theme)),
        );
        slot.widget.as_mut()?.describe(&mut access);
        let description = access.finish();
        let inner = description.inner.iter().map(|(node, _)| split_node_id(*node).0);
        slot.embedded = inner.filter(|&widget| widget != id).collect();
        slot.description = Some(Box::new(description));
    }
    slot.description.as_deref().cloned()
}

/// What a widget says about itself, whether it is shown or not.
pub(crate) fn node_of(tree: &mut Tree, id: WidgetId) -> Option<Node> {
    Some(describe(tree, id)?.node)
}

/// The whole tree, with the window's node first.
pub(crate) fn run(tree: &mut Tree) -> TreeUpdate {
    tree.log.count(|counters| counters.access_trees += 1);
    let root = node_id(tree.window.id, None);
    let mut window = Node::new(Role::Window);
    window.set_label(tree.window.title.as_str());
    window.set_bounds(bounds_of(tree.surroundings.environment.size.to_rect()));
    window.set_transform(accesskit::Affine::scale(tree.surroundings.environment.scale));
    let mut nodes = vec![(root, window)];
    let mut focused = root;
    let mut indices = FxHashMap::<WidgetId, usize>::default();
    // For each pane that a part stands for: the part's index, and whether it takes its label from it.
    let mut hosts = FxHashMap::<PaneId, (usize, bool)>::default();

    for id in tree.screen.order().to_vec() {
        let Some(Description { mut node, inner, hosts: parts, focus: inner_focus }) = describe(tree, id)
        else {
            continue;
        };
        let (Some(slot), Some(spot), Some(place)) =
            (tree.contents.widgets.slot(id), tree.screen.spot(id), tree.screen.place(id))
        else {
            continue;
        };
        // A backdrop that says nothing of itself is only a look.
        if node.role() == Role::GenericContainer
            && tree.screen.shows(id).next().is_none()
            && spot.holder.is_some()
            && slot.measures == [None; 2]
        {
            continue;
        }
        let above = tree.screen.ancestry(id).skip(1).find(|outer| indices.contains_key(outer));
        let corner = above.and_then(|above| tree.screen.place(above)).map(|above| above.rect.origin());
        let offset = place.rect.origin() - corner.unwrap_or_default();
        node.set_transform(accesskit::Affine::translate((offset.x, offset.y)));
        node.set_bounds(bounds_of(place.rect.size().to_rect()));
        node.add_action(Action::ScrollIntoView);
        if let Some(label) = &slot.label {
            node.set_label(label.as_str());
        }
        if let Some(tooltip) = &slot.tooltip {
            node.set_description(tooltip.as_str());
        }
        if !spot.enabled {
            node.set_disabled();
            node.clear_actions();
        }
        if focus::is_focusable(tree, id) {
            node.add_action(Action::Focus);
        }
        if tree.focus.current == Some(id) {
            focused = inner_focus.unwrap_or(node_id(id, None));
        }

        let host = spot
            .holder
            .filter(|holder| Some(holder.widget) == above)
            .and_then(|Holder { pane, .. }| hosts.get(&pane).copied());
        let holder = above.and_then(|above| indices.get(&above).copied());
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
    TreeUpdate { nodes, tree: Some(info), tree_id: TreeId::ROOT, focus: focused }
}

/// Carries out a request, and says whether its node is on screen.
pub(crate) fn act(tree: &mut Tree, request: ActionRequest) -> bool {
    let (target, part) = split_node_id(request.target_node);
    let embeds =
        |id: &WidgetId| tree.contents.widgets.slot(*id).is_some_and(|slot| slot.embedded.contains(&target));
    let Some(id) =
        tree.screen.spot(target).map(|_| target).or_else(|| tree.screen.order().iter().copied().find(embeds))
    else {
        return false;
    };
    if request.action == Action::ScrollIntoView {
        let nodes = describe(tree, id).map(|description| description.inner).unwrap_or_default();
        let bounds = nodes.iter().find(|(node, _)| id == target && *node == request.target_node);
        let bounds = bounds.and_then(|(_, node)| node.bounds());
        focus::request_reveal(tree, id, bounds.map(|rect| Rect::new(rect.x0, rect.y0, rect.x1, rect.y1)));
    }
    if tree.facts().is_live(id) {
        if request.action == Action::Focus {
            focus::set_by_keyboard(tree, true);
            focus::request(tree, id);
            focus::note_use(tree, Some(id));
        }
        let event = match request.action {
            _ if id != target => Event::Request(request),
            Action::Click if part.is_none() => Event::Click,
            action => Event::Action { part, action, data: request.data },
        };
        event::deliver(tree, id, &event);
    }
    true
}

//! The keyboard focus: Tab, and where the focus goes when the layout hides its widget.

use super::{event, keep};
use crate::tree::{LayerKind, Tree};
use crate::{Event, Rect, WidgetId};

pub(crate) fn is_focusable(tree: &Tree, id: WidgetId) -> bool {
    tree.facts().is_focusable(&tree.contents.widgets, id)
}

pub(crate) fn set(tree: &mut Tree, new: Option<WidgetId>) {
    let old = std::mem::replace(&mut tree.focus.current, new);
    if old != new {
        announce_focus(tree, old, false);
        announce_focus(tree, new, true);
    }
}

fn announce_focus(tree: &mut Tree, id: Option<WidgetId>, focused: bool) {
    if let Some(id) = id {
        event::deliver(tree, id, &Event::Focus(focused));
        tree.contents.widgets.repaint(id);
    }
}

pub(crate) fn set_window_active(tree: &mut Tree, active: bool) {
    if tree.focus.window_is_inactive == active {
        tree.focus.window_is_inactive = !active;
        announce_focus(tree, tree.focus.current, active);
    }
}

pub(crate) fn set_by_keyboard(tree: &mut Tree, by_keyboard: bool) {
    if std::mem::replace(&mut tree.focus.by_keyboard, by_keyboard) != by_keyboard {
        tree.focus.current.inspect(|&id| tree.contents.widgets.repaint(id));
    }
}

pub(crate) fn request(tree: &mut Tree, id: WidgetId) {
    keep::make_way_for(&mut tree.contents, id);
    tree.focus.wanted = Some(id);
    tree.contents.widgets.stale.positions = true;
}

/// Has a widget, or a rectangle of it, scrolled into view once it is placed.
pub(crate) fn request_reveal(tree: &mut Tree, id: WidgetId, part: Option<Rect>) {
    tree.focus.reveal = Some((id, part));
    tree.contents.widgets.stale.positions = true;
}

/// Notes that the user has turned to a widget, and so to those that hold it.
pub(crate) fn note_use(tree: &mut Tree, id: Option<WidgetId>) {
    let path: Vec<WidgetId> = id.into_iter().flat_map(|id| tree.screen.ancestry(id)).collect();
    tree.agenda.used.extend(path);
}

fn focus_and_reveal(tree: &mut Tree, id: Option<WidgetId>) {
    if tree.focus.current != id {
        tree.focus.reveal = id.map(|id| (id, None));
        tree.contents.widgets.stale.positions = true;
        set(tree, id);
    }
}

/// The stops of Tab in one layer, in the order that they are on screen.
fn tab_order(tree: &Tree, layer: usize) -> Vec<WidgetId> {
    let in_layer = |id: WidgetId| tree.screen.spot(id).is_some_and(|place| place.layer == layer);
    tree.screen.order().iter().copied().filter(|&id| in_layer(id) && is_focusable(tree, id)).collect()
}

pub(crate) fn step(tree: &mut Tree, forward: bool) -> bool {
    let top = tree.popups.top();
    let mut order = tab_order(tree, top);
    if !forward {
        order.reverse();
    }
    let next = order.iter().position(|&id| Some(id) == tree.focus.current).map_or(0, |index| index + 1);
    tree.focus.backward = !forward;
    let wraps = !tree.focus.is_embedded || top > 0;
    let target = order.get(next).or(order.first().filter(|_| wraps)).copied();
    set_by_keyboard(tree, true);
    focus_and_reveal(tree, target);
    note_use(tree, target);
    target.is_some()
}

/// Runs after widgets were placed. `before` is the order that they had, if that may have changed.
pub(crate) fn settle(tree: &mut Tree, before: Option<&[WidgetId]>) {
    if let Some(id) = tree.focus.returning.take().filter(|&id| is_focusable(tree, id)) {
        set(tree, Some(id));
    }
    for index in 0..tree.popups.layers.len() {
        let Some(layer) = tree.popups.layers.get_mut(index) else { break };
        if std::mem::take(&mut layer.is_new) && layer.kind != LayerKind::Passive {
            let is_modal = layer.kind == LayerKind::Modal;
            let first = tab_order(tree, index).first().copied();
            if first.is_some() || is_modal {
                focus_and_reveal(tree, first);
            }
        }
    }
    if let Some(wanted) = tree.focus.wanted.and_then(|id| first_focusable_in(tree, id)) {
        tree.focus.wanted = None;
        focus_and_reveal(tree, Some(wanted));
    }
    if let Some(lost) = tree.focus.current.filter(|&id| !is_focusable(tree, id)) {
        tree.focus.wanted.get_or_insert(lost);
        set(tree, heir_of(tree, lost, before.unwrap_or(tree.screen.order())));
    }
}

fn first_focusable_in(tree: &Tree, holder: WidgetId) -> Option<WidgetId> {
    tree.screen.spot(holder)?;
    let from_holder = tree.screen.order().iter().copied().skip_while(|&id| id != holder);
    let mut inside = from_holder.take_while(|&id| tree.screen.ancestry(id).any(|outer| outer == holder));
    inside.find(|&id| is_focusable(tree, id))
}

/// The overflow button that now holds a widget, or else its nearest neighbour in the old order.
fn heir_of(tree: &Tree, lost: WidgetId, before: &[WidgetId]) -> Option<WidgetId> {
    let order = tab_order(tree, tree.popups.top());
    let holder = order.iter().find(|&&id| tree.contents.panes.overflowed(&tree.screen, id).contains(&lost));
    let (earlier, later) = before.split_at(before.iter().position(|&id| id == lost).unwrap_or(0));
    let neighbour = || later.iter().chain(earlier.iter().rev()).find(|id| order.contains(id));
    holder.or_else(neighbour).or(order.first()).copied()
}

/// Asks one of a widget's holders to scroll it into view, and says whether that one did.
pub(super) fn reveal(tree: &mut Tree, holder: WidgetId, id: WidgetId, part: Option<Rect>) -> bool {
    let Some(place) = tree.screen.place(id) else { return false };
    let rect = part.map_or(place.rect, |part| part + place.rect.origin().to_vec2());
    // What is gliding is revealed where it will come to rest.
    let is_backdrop = |inner: WidgetId| inner != id && tree.screen.shows(inner).next().is_none();
    let inside =
        tree.screen.ancestry(id).take_while(|&inner| inner != holder).filter(|&inner| !is_backdrop(inner));
    let rect = inside.fold(rect, |rect, inner| rect - tree.screen.drift_of(inner));
    event::deliver(tree, holder, &Event::Reveal(rect))
}

//! Opens and closes the layers over the window, and finds their places.

use std::any::TypeId;
use std::ops::Range;
use std::rc::Rc;

use crate::base::fresh_id;
use crate::tree::{Anchoring, Layer, LayerKind, Tree};
use crate::{Event, Output, Point, Popup, PopupId, Rect, Size, View, WidgetId};

/// Between a popup and the window's edge.
const MARGIN: f64 = 8.0;
/// Between a popup and what it belongs to.
const GAP: f64 = 4.0;
/// A submenu starts this much above its item, so that its first item lines up with that.
const MENU_PADDING: f64 = 6.0;
/// A popup whose content can wrap is no wider than this many times the font size.
const POPUP_WIDTH: f64 = 36.0;

pub(crate) fn open_window(tree: &mut Tree, view: View) {
    open(tree, Popup { kind: LayerKind::Window, ..Popup::new(view) }, None);
}

pub(crate) fn open(tree: &mut Tree, popup: Popup, owner: Option<WidgetId>) -> PopupId {
    let Popup { view, kind, anchor, role, label } = popup;
    let (root, widgets) = (WidgetId(fresh_id()), &mut tree.contents.widgets);
    let name = if kind == LayerKind::Window { "the window" } else { "a popup" };
    widgets.insert(root, name, (widgets.scroll_areas.around)(view, Some((kind, role))));
    if let Some(slot) = widgets.slot_mut(root) {
        slot.label = label;
    }
    let anchor = match tree.pointer.last_press.filter(|_| !tree.focus.by_keyboard) {
        Some((_, press)) if anchor.is_at_pointer => Anchoring {
            rect: Some(Rect::from_origin_size(press.position, Size::ZERO)),
            ..Anchoring::default()
        },
        _ => Anchoring {
            widget: anchor.widget.or(owner).or(tree.focus.current.filter(|_| anchor.is_at_pointer)),
            ..anchor
        },
    };
    let focus_before = tree.focus.returning.or(tree.focus.current);
    let layer = Layer { root, kind, owner, anchor, focus_before, is_new: kind != LayerKind::Window };
    let layers = &mut tree.popups.layers;
    layers.insert(if kind == LayerKind::Window { 0 } else { layers.len() }, layer);
    widgets.stale.placement = true;
    owner.inspect(|&owner| widgets.repaint(owner));
    PopupId(root)
}

pub(crate) fn close(tree: &mut Tree, root: WidgetId) {
    let layers = &mut tree.popups.layers;
    let is_it = |layer: &Layer| layer.root == root && layer.kind != LayerKind::Window;
    let Some(index) = layers.iter().position(is_it) else { return };
    let layer = layers.remove(index);
    let is_inside = |id: WidgetId| tree.screen.ancestry(id).last() == Some(root);
    // A dialog opened from a menu gives the focus back to where the menu would have.
    for heir in layers.iter_mut().filter(|other| other.focus_before.is_some_and(is_inside)) {
        heir.focus_before = layer.focus_before;
    }
    let had_focus = tree.focus.returning.or(tree.focus.current).is_none_or(is_inside);
    if had_focus && layer.kind != LayerKind::Passive {
        tree.focus.returning = layer.focus_before.or(layer.owner);
    }
    if let Some(owner) = layer.owner {
        tree.agenda.deferred.push_back((owner, Event::PopupClosed));
        tree.contents.widgets.repaint(owner);
    }
    // A layer's root emits that it has closed, which is how the app's handler learns of it.
    let closed = Output { source: root, emitter: TypeId::of::<Popup>(), value: Rc::new(()), handler: None };
    tree.agenda.outputs.push_back((closed, Vec::new()));
    tree.contents.remove(root);
    tree.forget_removed();
    tree.contents.widgets.stale.placement = true;
}

pub(crate) fn close_transient(tree: &mut Tree) {
    while let Some(layer) = tree.popups.layers.iter().rfind(|layer| layer.kind == LayerKind::Transient) {
        close(tree, layer.root);
    }
}

/// Closes the menus over a layer but that of one widget, and says whether there were any.
pub(super) fn close_menus_above(tree: &mut Tree, layer: usize, spared: Option<WidgetId>) -> bool {
    let above = tree.popups.layers.iter().skip(layer + 1).filter(|layer| layer.kind == LayerKind::Transient);
    let above: Vec<WidgetId> =
        above.filter(|layer| spared.is_none() || layer.owner != spared).map(|layer| layer.root).collect();
    above.iter().rev().for_each(|&root| close(tree, root));
    !above.is_empty()
}

/// The widgets that hold one. Unlike its ancestry, they go on from a popup to what opened it.
pub(super) fn holders(tree: &Tree, id: WidgetId) -> Vec<WidgetId> {
    let holder = |&id: &WidgetId| {
        let opener = || tree.popups.layers.iter().find(|layer| layer.root == id)?.owner;
        tree.screen.spot(id)?.parent().or_else(opener)
    };
    std::iter::successors(Some(id), holder).skip(1).take(tree.screen.order().len()).collect()
}

/// The size that a layer asks for, with a width among `widths` and within `room`.
pub(crate) fn preferred_size(tree: &mut Tree, root: WidgetId, widths: Range<f64>, room: Size) -> Size {
    let (contents, facts) = tree.split();
    let ask = contents.widgets.scroll_areas.preferred_size;
    contents.call(facts, root, |widget, mut cx| ask(widget, &mut cx, widths, room)).unwrap_or_default()
}

/// Beside its anchor or in the middle, and within the window.
pub(super) fn rect_of(tree: &mut Tree, root: WidgetId, kind: LayerKind, anchor: Anchoring) -> Rect {
    let window = tree.surroundings.environment.size;
    let room = Size::new((window.width - 2.0 * MARGIN).max(0.0), (window.height - 2.0 * MARGIN).max(0.0));
    let base = anchor.widget.and_then(|id| tree.screen.place(id)).map(|place| place.rect);
    let beside = match (anchor.rect, base) {
        _ if kind == LayerKind::Modal => None,
        (Some(rect), Some(base)) => Some(rect + base.origin().to_vec2()),
        (rect, base) => rect.or(base),
    };
    let least_width = beside
        .filter(|_| kind == LayerKind::Transient && !anchor.is_sideways && !anchor.is_at_pointer)
        .map_or(0.0, |beside| beside.width());
    let widths = least_width..POPUP_WIDTH * tree.surroundings.theme.font_size;
    let mut size = preferred_size(tree, root, widths, room);
    let origin = beside.map_or(((window - size) / 2.0).to_vec2().to_point(), |beside| {
        let keep_in = |at: f64, spare: f64| at.min(MARGIN + spare).max(MARGIN);
        if anchor.is_sideways {
            let [left, right] = [beside.x0 - GAP - size.width, beside.x1 + GAP];
            let sides =
                if tree.surroundings.environment.right_to_left { [left, right] } else { [right, left] };
            // With no room at either side, it goes under its anchor like any menu.
            if let Some(x) = sides.into_iter().find(|&x| x == keep_in(x, room.width - size.width)) {
                return Point::new(x, keep_in(beside.y0 - MENU_PADDING, room.height - size.height));
            }
        }
        let (above, below) = (beside.y0 - GAP - MARGIN, window.height - beside.y1 - GAP - MARGIN);
        // With little room on either side, covering the anchor is better than scrolling.
        if above.max(below) >= size.height.min(room.height / 2.0) {
            size.height = size.height.min(above.max(below));
        }
        let x = if tree.surroundings.environment.right_to_left { beside.x1 - size.width } else { beside.x0 };
        let y = if size.height <= below || below >= above {
            beside.y1 + GAP
        } else {
            beside.y0 - GAP - size.height
        };
        Point::new(keep_in(x, room.width - size.width), keep_in(y, room.height - size.height))
    });
    Rect::from_origin_size(tree.screen.snapped(origin), size)
}

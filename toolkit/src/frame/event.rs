//! The event pass: finds the widget that input is meant for.

use std::time::Duration;

use super::{access, focus, popups, requests, touch};
use crate::tree::{LayerKind, Tree};
use crate::{Affine, CursorIcon, Event, Key, KeyPress, Point, Pointer, Rect, Size, WidgetId};

const DOUBLE_CLICK_TIME: Duration = Duration::from_millis(400);
const DOUBLE_CLICK_DISTANCE: f64 = 4.0;

/// Takes an event in window coordinates, and says whether a widget handled it.
pub(crate) fn dispatch(tree: &mut Tree, event: Event) -> bool {
    match event {
        Event::PointerDown(pointer) if pointer.position.is_finite() => press(tree, pointer),
        Event::PointerUp(pointer) if pointer.position.is_finite() => release(tree, pointer),
        Event::PointerMove(pointer) if pointer.position.is_finite() => {
            point_at(tree, Some(pointer.position));
            match tree.pointer.pressed {
                Some(pressed) => deliver(tree, pressed, &event),
                None => bubble(tree, tree.pointer.hovered.first().copied(), &event).is_some(),
            }
        }
        Event::PointerLeave => {
            point_at(tree, None);
            true
        }
        Event::Wheel { position, delta } if position.is_finite() && delta.is_finite() => {
            tree.pointer.flings.clear();
            let target = widget_at(tree, position);
            focus::note_use(tree, target.filter(|&id| tree.facts().is_live(id)));
            bubble(tree, target, &event).is_some()
        }
        Event::Key(_) | Event::Text(_) | Event::Preedit { .. } => {
            tree.focus.wanted = None;
            if matches!(event, Event::Key(press) if !matches!(press.key, Key::Char(_))) {
                focus::set_by_keyboard(tree, true);
            }
            bubble(tree, key_target(tree), &event).is_some()
        }
        Event::Touch(finger) if finger.position.is_finite() => touch::take(tree, finger),
        Event::Drop(_) => bubble(tree, tree.pointer.hovered.first().copied(), &event).is_some(),
        Event::KeyUp(_) => bubble(tree, key_target(tree), &event).is_some(),
        Event::MiddleDown(pointer) | Event::MiddleUp(pointer) if pointer.position.is_finite() => {
            bubble(tree, widget_at(tree, pointer.position), &event).is_some()
        }
        Event::Request(request) => access::act(tree, request),
        Event::Focus(active) => {
            focus::set_window_active(tree, active);
            true
        }
        _ => false,
    }
}

/// Gives one widget an event in window coordinates, and says whether it handled it.
pub(crate) fn deliver(tree: &mut Tree, id: WidgetId, event: &Event) -> bool {
    let origin = tree.screen.place(id).map_or(Point::ZERO, |place| place.rect.origin());
    let event = event.transformed(Affine::translate(-origin.to_vec2()));
    let (contents, facts) = tree.split();
    let handled = contents.call(facts, id, |widget, mut cx| widget.event(&event, &mut cx)) == Some(true);
    if handled {
        tree.contents.widgets.repaint(id);
    }
    requests::grant(tree);
    handled
}

/// Offers an event to a widget and then to those that hold it. Returns the one that handled it.
pub(crate) fn bubble(tree: &mut Tree, target: Option<WidgetId>, event: &Event) -> Option<WidgetId> {
    let chain: Vec<WidgetId> = tree.screen.ancestry(target?).filter(|&id| tree.facts().is_live(id)).collect();
    chain.into_iter().find(|&id| deliver(tree, id, event))
}

/// The topmost widget at a point that the pointer can reach.
pub(crate) fn widget_at(tree: &Tree, point: Point) -> Option<WidgetId> {
    let lowest = tree.popups.lowest_live();
    let (mut topmost, mut visits) = (None, 0);
    tree.screen.visit(Rect::from_origin_size(point, Size::ZERO), |id, spot, place| {
        visits += 1;
        let takes_input = spot.layer >= lowest
            && tree.popups.kind(spot.layer).is_some_and(|kind| kind != LayerKind::Passive);
        if takes_input && place.rect.contains(point) && place.clip.contains(point) {
            topmost = Some(id);
        }
    });
    tree.log.count(|counters| counters.visits += visits);
    topmost
}

/// Catches up with the widgets that have moved under the pointer.
pub(super) fn follow_pointer(tree: &mut Tree) {
    tree.pointer.pressed = tree.pointer.pressed.filter(|&id| tree.facts().is_live(id));
    point_at(tree, tree.pointer.position);
}

/// Moves the pointer, and tells the widgets that it enters and leaves.
pub(crate) fn point_at(tree: &mut Tree, position: Option<Point>) {
    tree.pointer.position = position;
    let mut hovered: Vec<WidgetId> = match position.and_then(|position| widget_at(tree, position)) {
        Some(id) => tree.screen.ancestry(id).filter(|&id| tree.facts().is_live(id)).collect(),
        None => Vec::new(),
    };
    if let Some(pressed) = tree.pointer.pressed {
        hovered.retain(|&id| tree.screen.ancestry(pressed).any(|holder| holder == id));
    }
    let before = std::mem::replace(&mut tree.pointer.hovered, hovered.clone());
    let left = before.iter().filter(|id| !hovered.contains(id)).map(|&id| (id, Event::PointerLeave));
    let entered = hovered.iter().filter(|id| !before.contains(id)).map(|&id| (id, Event::PointerEnter));
    for (id, event) in left.chain(entered) {
        deliver(tree, id, &event);
        tree.contents.widgets.repaint(id);
    }
}

pub(super) fn press(tree: &mut Tree, mut pointer: Pointer) -> bool {
    tree.pointer.pressed.take().inspect(|&id| tree.contents.widgets.repaint(id));
    point_at(tree, Some(pointer.position));
    tree.focus.wanted = None;
    let target = widget_at(tree, pointer.position);
    if close_popups_above(tree, target) {
        return true;
    }
    pointer.clicks = match tree.pointer.last_press {
        Some((time, last))
            if tree.surroundings.now - time <= DOUBLE_CLICK_TIME
                && last.secondary == pointer.secondary
                && last.position.distance(pointer.position) <= DOUBLE_CLICK_DISTANCE =>
        {
            last.clicks.saturating_add(1)
        }
        _ => 1,
    };
    tree.pointer.last_press = Some((tree.surroundings.now, pointer));

    let Some(target) = target.filter(|&id| tree.facts().is_live(id)) else { return false };
    focus::note_use(tree, Some(target));
    let focusable = tree.screen.ancestry(target).find(|&id| focus::is_focusable(tree, id));
    focus::set_by_keyboard(tree, false);
    if focusable.is_some() {
        focus::set(tree, focusable);
    }
    let handler = bubble(tree, Some(target), &Event::PointerDown(pointer));
    let pressed = handler.or(focusable).unwrap_or(target);
    tree.pointer.pressed = Some(pressed).filter(|_| handler.is_some() || !pointer.secondary);
    tree.contents.widgets.repaint(pressed);
    handler.is_some()
}

/// Closes the menus that a press was outside of, and says whether that is all that the press does.
fn close_popups_above(tree: &mut Tree, target: Option<WidgetId>) -> bool {
    let hit = target.and_then(|id| tree.screen.spot(id)).map_or(tree.popups.lowest_live(), |spot| spot.layer);
    // In a menu, the press goes on to its item, which keeps its own submenu.
    let is_in_menu = tree.popups.kind(hit) == Some(LayerKind::Transient);
    popups::close_menus_above(tree, hit, target.filter(|_| is_in_menu)) && !is_in_menu
}

pub(super) fn release(tree: &mut Tree, pointer: Pointer) -> bool {
    point_at(tree, Some(pointer.position));
    let Some(pressed) = tree.pointer.pressed else { return false };
    let clicks = tree.pointer.last_press.map_or(1, |(_, press)| press.clicks);
    let mut handled = deliver(tree, pressed, &Event::PointerUp(Pointer { clicks, ..pointer }));
    tree.pointer.pressed = None;
    if !pointer.secondary && tree.pointer.hovered.contains(&pressed) {
        handled |= deliver(tree, pressed, &Event::Click);
    }
    tree.contents.widgets.repaint(pressed);
    point_at(tree, Some(pointer.position));
    handled
}

/// The focused widget or else, so that keys still scroll, the top layer's first scroll area.
fn key_target(tree: &Tree) -> Option<WidgetId> {
    tree.focus.current.or_else(|| {
        let root = tree.popups.layers.get(tree.popups.top())?.root;
        let mut inside = tree.screen.order().iter().copied().skip_while(|&id| id != root).skip(1);
        let area = inside
            .find(|&id| tree.contents.widgets.widget(id).is_some_and(|widget| widget.takes_spare_keys()));
        area.filter(|&id| tree.screen.ancestry(id).last() == Some(root)).or(Some(root))
    })
}

/// Turns Enter and Space into a click on the focused widget.
pub(crate) fn activate(tree: &mut Tree, press: KeyPress) -> bool {
    matches!(press.key, Key::Enter | Key::Char(' '))
        && press.is_plain()
        && tree.focus.current.is_some_and(|id| deliver(tree, id, &Event::Click))
}

/// What a key does that neither a widget nor a shortcut wanted.
pub(crate) fn navigate(tree: &mut Tree, press: KeyPress) -> bool {
    let top = tree.popups.layers.get(tree.popups.top()).map(|layer| (layer.kind, layer.root));
    match (press.key, top) {
        _ if !press.is_plain() => false,
        (Key::Tab, _) => focus::step(tree, !press.shift),
        (Key::Up | Key::Down, Some((LayerKind::Transient, _))) => focus::step(tree, press.key == Key::Down),
        (Key::Left | Key::Right, Some((LayerKind::Transient, root))) => {
            popups::holders(tree, root).into_iter().any(|id| {
                // Only menus go on from one to the next. A tab strip around the button that opened one must not.
                tree.contents.widgets.widget(id).is_some_and(|it| !it.menu().is_empty())
                    && deliver(tree, id, &Event::Key(press))
            })
        }
        (Key::Escape, Some((LayerKind::Transient | LayerKind::Modal, root))) => {
            popups::close(tree, root);
            true
        }
        _ => false,
    }
}

pub(crate) fn cursor(tree: &Tree) -> CursorIcon {
    let id = tree.pointer.pressed.or(tree.pointer.hovered.first().copied());
    // What lies on a backdrop has that one's cursor, unless it has its own.
    let path = std::iter::successors(id, |&id| tree.screen.spot(id)?.within);
    let mut cursors = path.filter_map(|id| Some(tree.contents.widgets.widget(id)?.cursor()));
    cursors.find(|&cursor| cursor != CursorIcon::Default).unwrap_or_default()
}

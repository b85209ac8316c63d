//! Turns each finger into a tap, a long press, a scroll or a drag.
//!
//! Nothing is sent while that is not known, so a scroll that starts on a button does not press it.

use std::time::Duration;

use super::{event, focus};
use crate::kurbo::Axis;
use crate::tree::{Finger, Fling, Gesture, Tree};
use crate::{Event, Point, Pointer, Swipe, Touch, TouchPhase, Vec2, WidgetId};

/// A finger that has moved less than this is holding still.
const SLOP: f64 = 8.0;
const LONG_PRESS: Duration = Duration::from_millis(500);
/// A fling takes its speed from this much of the finger's way.
const TRAIL: Duration = Duration::from_millis(100);
/// A fling loses all but 1/e of its speed in so many seconds.
const FRICTION: f64 = 0.325;
/// In logical pixels a second.
const SLOWEST_FLING: f64 = 40.0;
const FASTEST_FLING: f64 = 8000.0;
const FLING_STEP: Duration = Duration::from_millis(8);

pub(super) fn take(tree: &mut Tree, touch: Touch) -> bool {
    let (now, position) = (tree.surroundings.now, touch.position);
    let mut finger = match tree.pointer.fingers.remove(&touch.finger) {
        _ if touch.phase == TouchPhase::Down => {
            Finger { start: (now, position), trail: [(now, position)].into(), gesture: begin(tree, touch) }
        }
        Some(finger) => finger,
        None => return false,
    };
    if let (Gesture::Undecided { .. }, TouchPhase::Move) = (finger.gesture, touch.phase) {
        if position.distance(finger.start.1) < SLOP {
            tree.pointer.fingers.insert(touch.finger, finger);
            return true;
        }
        finger.gesture = decide(tree, finger.start.1, position - finger.start.1);
    }
    let last = finger.trail.back().map_or(position, |&(_, last)| last);
    finger.trail.retain(|&(time, _)| now.saturating_sub(time) <= TRAIL);
    finger.trail.push_back((now, position));
    match (finger.gesture, touch.phase) {
        (_, TouchPhase::Down) | (Gesture::Spent, _) => {}
        (Gesture::Raw(widget), _) => _ = event::deliver(tree, widget, &Event::Touch(touch)),
        (Gesture::Undecided { may_tap: true }, TouchPhase::Up) => tap(tree, Pointer::at(finger.start.1)),
        (Gesture::Scroll(widget), TouchPhase::Move) => _ = scroll(tree, widget, position, last - position),
        (Gesture::Scroll(widget), TouchPhase::Up) => {
            let (then, from) = finger.trail[0];
            let velocity = (from - position) / now.saturating_sub(then).as_secs_f64();
            if velocity.is_finite() && velocity.hypot() >= SLOWEST_FLING {
                let velocity = velocity * (FASTEST_FLING / velocity.hypot()).min(1.0);
                tree.pointer.flings.push(Fling { widget, position, velocity, time: now });
            }
        }
        (Gesture::Drag { pressed, may_click }, _) => drag(tree, pressed, touch, may_click),
        _ => {}
    }
    if matches!(touch.phase, TouchPhase::Down | TouchPhase::Move) {
        tree.pointer.fingers.insert(touch.finger, finger);
    } else if !matches!(finger.gesture, Gesture::Raw(_)) {
        // A finger that has left hovers over nothing.
        event::point_at(tree, None);
    }
    true
}

fn begin(tree: &mut Tree, touch: Touch) -> Gesture {
    let target = event::widget_at(tree, touch.position);
    if let Some(widget) = event::bubble(tree, target, &Event::Touch(touch)) {
        if focus::is_focusable(tree, widget) {
            focus::set_by_keyboard(tree, false);
            focus::set(tree, Some(widget));
        }
        return Gesture::Raw(widget);
    }
    let (path, flings): (Vec<_>, _) =
        (target.iter().flat_map(|&id| tree.screen.ancestry(id)).collect(), &mut tree.pointer.flings);
    let may_tap = flings.extract_if(.., |fling| path.contains(&fling.widget)).count() == 0;
    event::point_at(tree, may_tap.then_some(touch.position));
    Gesture::Undecided { may_tap }
}

/// What a finger is doing that has come some way from its start.
fn decide(tree: &mut Tree, start: Point, way: Vec2) -> Gesture {
    let axis = if way.x.abs() > way.y.abs() { Axis::Horizontal } else { Axis::Vertical };
    let target = event::widget_at(tree, start).filter(|&id| tree.screen.spot(id).is_some());
    let path =
        target.into_iter().flat_map(|id| tree.screen.ancestry(id)).filter(|&id| tree.facts().is_live(id));
    let mut answers = path.filter_map(|id| Some((id, tree.contents.widgets.widget(id)?.swipe(axis))));
    let taker = answers.find(|&(_, swipe)| swipe != Swipe::Passes);
    drop(answers);
    if let Some((widget, Swipe::Scrolls)) = taker {
        event::point_at(tree, None);
        focus::note_use(tree, Some(widget));
        return Gesture::Scroll(widget);
    }
    let other = tree.pointer.pressed.take();
    event::press(tree, Pointer::at(start));
    Gesture::Drag { pressed: std::mem::replace(&mut tree.pointer.pressed, other), may_click: taker.is_some() }
}

fn tap(tree: &mut Tree, pointer: Pointer) {
    let other = tree.pointer.pressed.take();
    event::press(tree, pointer);
    event::release(tree, pointer);
    tree.pointer.pressed = other;
}

fn drag(tree: &mut Tree, pressed: Option<WidgetId>, touch: Touch, may_click: bool) {
    let Some(widget) = pressed.filter(|&id| tree.facts().is_live(id)) else { return };
    let (other, pointer) = (tree.pointer.pressed.replace(widget), Pointer::at(touch.position));
    match touch.phase {
        TouchPhase::Move => _ = event::deliver(tree, widget, &Event::PointerMove(pointer)),
        TouchPhase::Up if may_click => _ = event::release(tree, pointer),
        _ => _ = event::deliver(tree, widget, &Event::PointerUp(pointer)),
    }
    tree.contents.widgets.repaint(widget);
    tree.pointer.pressed = other;
}

fn scroll(tree: &mut Tree, widget: WidgetId, position: Point, delta: Vec2) -> bool {
    tree.facts().is_live(widget) && event::deliver(tree, widget, &Event::Wheel { position, delta })
}

fn long_press_due(finger: &Finger) -> Option<Duration> {
    matches!(finger.gesture, Gesture::Undecided { may_tap: true })
        .then(|| finger.start.0.saturating_add(LONG_PRESS))
}

/// When [`advance`] next has work.
pub(crate) fn due(tree: &Tree) -> Option<Duration> {
    let steps = tree.pointer.flings.iter().map(|fling| fling.time.saturating_add(FLING_STEP));
    tree.pointer.fingers.values().filter_map(long_press_due).chain(steps).min()
}

/// Makes the long presses that are due, and moves the flings on.
pub(crate) fn advance(tree: &mut Tree) {
    let now = tree.surroundings.now;
    let is_due = |finger: &&mut Finger| long_press_due(finger).is_some_and(|due| due <= now);
    while let Some(finger) = tree.pointer.fingers.values_mut().find(is_due) {
        finger.gesture = Gesture::Spent;
        let pointer = Pointer { secondary: true, ..Pointer::at(finger.start.1) };
        tap(tree, pointer);
    }
    let mut flings = std::mem::take(&mut tree.pointer.flings);
    flings.retain_mut(|fling| {
        let passed = now.saturating_sub(std::mem::replace(&mut fling.time, now)).as_secs_f64();
        let lost = fling.velocity * (1.0 - (-passed / FRICTION).exp());
        fling.velocity -= lost;
        passed == 0.0
            || (scroll(tree, fling.widget, fling.position, lost * FRICTION)
                && fling.velocity.hypot() >= SLOWEST_FLING)
    });
    tree.pointer.flings = flings;
}

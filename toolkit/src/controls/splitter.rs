use accesskit::{Action, ActionData, Orientation};

use crate::kurbo::Axis;
use crate::layout::Configure;
use crate::{Access, CursorIcon, Cx, Emits, Event, Key, Measure, Painter, Rect, Role, Swipe, View, Widget};

/// The room that it takes, all of which can be grabbed.
const THICKNESS: f64 = 9.0;
const KEY_STEP: f64 = 16.0;

/// A line between two panes that the user can drag, or move with the arrow keys. A double click puts it back.
///
/// Its position is a preference: the panes' minimums hold, and it returns after a squeeze. In a pivot it turns, and
/// has a position for each direction. It goes when one of its panes is hidden. It emits its position.
///
/// ```
/// use orc_toolkit::prelude::*;
///
/// let [files, text] = ["Files", "Text"].map(TextInput::multiline);
/// pivot(row((files, Splitter::new("Width of the files").between(), text)));
/// ```
#[derive(Clone, Debug)]
pub struct Splitter {
    label: String,
    is_from_end: bool,
    axis: Axis,
    /// Where along it the pointer holds it.
    grip: f64,
    /// One that the app has set, and that the layout has yet to hear of.
    unsent: Option<f64>,
}

impl Splitter {
    /// `label` names it to assistive technology. Place it with [`between`](Self::between) or, if it has a handle, with
    /// the option `separator(true)`.
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), is_from_end: false, axis: Axis::Horizontal, grip: 0.0, unsent: None }
    }

    /// Keeps its distance from the end of its container and not from the start, as suits a side bar at the end.
    #[must_use]
    pub fn keeps_end(self) -> Self {
        Self { is_from_end: true, ..self }
    }

    /// It with the option `separator`, to go between two children of a row or a column.
    pub fn between(self) -> View {
        View::from(self).separator(true)
    }

    /// Moves it to a position that it emitted, for the direction that it has when it is next shown.
    pub fn set_position(&mut self, position: f64) {
        self.unsent = Some(position);
    }

    /// The room before it and after it, in reading order.
    fn sides(&self, cx: &Cx) -> [f64; 2] {
        let (all, own) = (cx.mirror(cx.container().unwrap_or_default()), cx.bounds());
        match self.axis {
            Axis::Horizontal => [-all.x0, all.x1 - own.x1],
            Axis::Vertical => [-all.y0, all.y1 - own.y1],
        }
    }

    fn prefer(&self, position: f64, cx: &mut Cx) {
        cx.prefer_offset(
            self.axis,
            Some(position.max(0.0).copysign(if self.is_from_end { -1.0 } else { 1.0 })),
        );
    }

    /// Moves it in reading order.
    fn move_by(&self, way: f64, cx: &mut Cx) {
        let [before, after] = self.sides(cx);
        let position =
            if self.is_from_end { after - way } else { before + way }.clamp(0.0, (before + after).max(0.0));
        self.prefer(position, cx);
        cx.emit::<Self>(position);
    }

    /// 1 if right or down is forward, and otherwise -1.
    fn sign(&self, cx: &Cx) -> f64 {
        if self.axis == Axis::Horizontal && cx.is_right_to_left() { -1.0 } else { 1.0 }
    }
}

impl Emits for Splitter {
    type Output = f64;
}

impl Widget for Splitter {
    fn measure(&mut self, _: &mut Cx) -> Measure {
        Measure::new(THICKNESS, THICKNESS)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        self.axis = if cx.size().width > cx.size().height { Axis::Vertical } else { Axis::Horizontal };
        self.unsent.take().into_iter().for_each(|position| self.prefer(position, cx));
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, theme) = (painter.bounds(), painter.theme().clone());
        let is_active = painter.is_hovered() || painter.is_pressed() || painter.is_focus_visible();
        let line = |thickness: f64, length: f64| match self.axis {
            Axis::Horizontal => {
                Rect::from_center_size(bounds.center(), (thickness, length.min(bounds.height())))
            }
            Axis::Vertical => {
                Rect::from_center_size(bounds.center(), (length.min(bounds.width()), thickness))
            }
        };
        match is_active {
            true => painter.panel(line(3.0, f64::MAX), 1.5, theme.accent),
            false => painter.panel(line(3.0, 28.0), 1.5, theme.outline),
        }
    }

    fn describe(&mut self, access: &mut Access) {
        let [before, after] = self.sides(access.cx());
        access.set_role(Role::Splitter);
        access.set_label(self.label.as_str());
        access.set_orientation(if self.axis == Axis::Horizontal {
            Orientation::Vertical
        } else {
            Orientation::Horizontal
        });
        access.set_numeric_value(before.round());
        access.set_min_numeric_value(0.0);
        access.set_max_numeric_value((before + after).round());
        [Action::Increment, Action::Decrement, Action::SetValue]
            .into_iter()
            .for_each(|action| access.add_action(action));
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let way = match *event {
            Event::PointerDown(pointer) if !pointer.secondary => {
                self.grip = pointer.position.get_coord(self.axis);
                if pointer.clicks == 2 {
                    cx.prefer_offset(self.axis, None);
                }
                return true;
            }
            Event::PointerMove(pointer) if cx.is_pressed() => {
                (pointer.position.get_coord(self.axis) - self.grip) * self.sign(cx)
            }
            // Where a minimum has stopped it, what the user saw is what should come back.
            Event::PointerUp(pointer) if (pointer.position.get_coord(self.axis) - self.grip).abs() > 1.0 => {
                0.0
            }
            Event::Key(press) if press.is_plain() => match (press.key, self.axis) {
                (Key::Left, Axis::Horizontal) | (Key::Up, Axis::Vertical) => -KEY_STEP * self.sign(cx),
                (Key::Right, Axis::Horizontal) | (Key::Down, Axis::Vertical) => KEY_STEP * self.sign(cx),
                (Key::Home, _) => f64::NEG_INFINITY,
                (Key::End, _) => f64::INFINITY,
                _ => return false,
            },
            Event::Action { action: Action::Increment, .. } => KEY_STEP,
            Event::Action { action: Action::Decrement, .. } => -KEY_STEP,
            Event::Action { data: Some(ActionData::NumericValue(value)), .. } if value.is_finite() => {
                value - self.sides(cx)[0]
            }
            _ => return false,
        };
        self.move_by(way, cx);
        true
    }

    fn swipe(&self, _: Axis) -> Swipe {
        Swipe::Drags
    }

    fn is_dividing_line(&self) -> bool {
        true
    }

    fn focusable(&self) -> bool {
        true
    }

    fn cursor(&self) -> CursorIcon {
        if self.axis == Axis::Horizontal { CursorIcon::ColResize } else { CursorIcon::RowResize }
    }
}

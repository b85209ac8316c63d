//! The drag handles of the free size.

use accesskit::{Action, ActionData, Node};

use super::frame::Frame;
use super::settings::FREE_SIDES;
use crate::{Access, CursorIcon, Painter, Point, Rect, Role, Size, Vec2};

/// How far from the screen's edge a handle can be taken hold of.
const REACH: f64 = 20.0;
/// What one key, or one request of assistive technology, changes.
pub(super) const STEP: f64 = 20.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Grip {
    Width,
    Height,
    Corner,
}

/// A drag in progress.
#[derive(Clone, Copy, Debug)]
pub(super) struct Drag {
    pub grip: Grip,
    pub from: Point,
    /// The device when the drag began.
    pub frame: Frame,
}

impl Drag {
    /// The size with the pointer at `to`. The device stays in the middle, so it grows on both sides.
    pub fn size(&self, to: Point) -> Size {
        let (change, axes) = ((to - self.from) * 2.0 / self.frame.zoom, self.grip.axes());
        self.frame.size + Size::new(change.x * axes.x, change.y * axes.y)
    }
}

impl Grip {
    const ALL: [Self; 3] = [Self::Width, Self::Height, Self::Corner];

    pub fn at(screen: Rect, point: Point) -> Option<Self> {
        Self::ALL.into_iter().find(|grip| grip.area(screen).contains(point))
    }

    fn area(self, Rect { x0, y0, x1, y1 }: Rect) -> Rect {
        match self {
            Self::Width => Rect::new(x1, y0, x1 + REACH, y1),
            Self::Height => Rect::new(x0, y1, x1, y1 + REACH),
            Self::Corner => Rect::new(x1, y1, x1 + REACH, y1 + REACH),
        }
    }

    fn axes(self) -> Vec2 {
        Vec2::new(f64::from(self != Self::Height), f64::from(self != Self::Width))
    }

    pub fn cursor(self) -> CursorIcon {
        match self {
            Self::Width => CursorIcon::EwResize,
            Self::Height => CursorIcon::NsResize,
            Self::Corner => CursorIcon::NwseResize,
        }
    }
}

pub(super) fn paint(painter: &mut Painter, screen: Rect, hot: Option<Grip>) {
    for grip in Grip::ALL {
        let color = if hot == Some(grip) { painter.theme().accent } else { painter.theme().outline };
        let size = match grip {
            Grip::Width => (6.0, 44.0),
            Grip::Height => (44.0, 6.0),
            Grip::Corner => (10.0, 10.0),
        };
        painter.panel(Rect::from_center_size(grip.area(screen).center(), size), 5.0, color);
    }
}

pub(super) fn describe(access: &mut Access, frame: Frame) {
    let sides = [("Device width", frame.size.width), ("Device height", frame.size.height)];
    for (index, (name, length)) in sides.into_iter().enumerate() {
        let mut node = Node::new(Role::Slider);
        node.set_label(name);
        node.set_numeric_value(length);
        node.set_min_numeric_value(FREE_SIDES.0);
        node.set_max_numeric_value(FREE_SIDES.1);
        [Action::Increment, Action::Decrement, Action::SetValue]
            .into_iter()
            .for_each(|it| node.add_action(it));
        access.part(index, Grip::ALL[index].area(frame.screen()), node);
    }
}

/// The size that assistive technology asks for through a part.
pub(super) fn requested(
    mut size: Size,
    part: usize,
    action: Action,
    data: Option<&ActionData>,
) -> Option<Size> {
    let side = if part == 0 { &mut size.width } else { &mut size.height };
    match (action, data) {
        (Action::Increment, _) => *side += STEP,
        (Action::Decrement, _) => *side -= STEP,
        (Action::SetValue, Some(ActionData::NumericValue(length))) => *side = *length,
        _ => return None,
    }
    Some(size)
}

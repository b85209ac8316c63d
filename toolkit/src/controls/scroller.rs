//! The scroll position and the scrollbars, for every widget that scrolls.

use accesskit::{Action, ActionData};

use crate::kurbo::Axis;
use crate::{Access, Cx, Event, Key, Painter, Point, Rect, Size, Swipe, Vec2};

/// The room that a scrollbar takes.
pub(crate) const BAR: f64 = 12.0;
/// Content may be this much too large without a bar.
pub(super) const SLACK: f64 = 0.5;
const LEAST_THUMB: f64 = 28.0;
const AXES: [Axis; 2] = [Axis::Horizontal, Axis::Vertical];

#[derive(Debug, Default)]
pub(super) struct Scroller {
    /// How far from the content's start the user scrolled. It outlasts a spell in which the view is
    /// too large for it.
    wanted: Vec2,
    /// Where the content is seen, in the widget's coordinates.
    pub view: Rect,
    pub content: Size,
    /// Whether there is a bar, for each of [`AXES`].
    bars: [bool; 2],
    right_to_left: bool,
    /// The thumb being dragged, and where along it the pointer holds it.
    drag: Option<(Axis, f64)>,
    motion: Option<Motion>,
}

/// How the user has scrolled down, for content whose height is only an estimate.
#[derive(Clone, Copy, Debug)]
pub(super) enum Motion {
    By(f64),
    To(f64),
    ToEnd,
}

impl Scroller {
    /// Decides on the bars within `frame`, given the content's size for a view's size.
    ///
    /// A bar is there when the content does not fit without it, and stays even if the content, laid
    /// out anew in the smaller view, then would. So the result depends on the size alone and cannot
    /// flicker.
    pub fn fit(&mut self, cx: &mut Cx, frame: Rect, content_for: impl FnMut(&mut Cx, Size) -> Size) {
        self.fit_from([false; 2], cx, frame, content_for);
    }

    /// The same for content that is too tall even in more width. If it is so beside the bar too, it is taken
    /// to be so in between, and is not laid out without the bar.
    pub fn fit_long(&mut self, cx: &mut Cx, frame: Rect, mut content_for: impl FnMut(&mut Cx, Size) -> Size) {
        self.fit_from([false, true], cx, frame, &mut content_for);
        if self.content.height <= frame.height() + SLACK {
            self.fit(cx, frame, content_for);
        }
    }

    fn fit_from(
        &mut self,
        bars: [bool; 2],
        cx: &mut Cx,
        frame: Rect,
        mut content_for: impl FnMut(&mut Cx, Size) -> Size,
    ) {
        (self.right_to_left, self.bars) = (cx.is_right_to_left(), bars);
        loop {
            let [below, beside] = self.bars.map(|bar| if bar { BAR } else { 0.0 });
            let size = Size::new((frame.width() - beside).max(0.0), (frame.height() - below).max(0.0));
            let left = if self.right_to_left { frame.x1 - size.width } else { frame.x0 };
            self.view = Rect::from_origin_size((left, frame.y0), size);
            self.content = content_for(cx, size).max(size);
            let needed = AXES.map(|axis| self.range().get_coord(axis) > SLACK);
            let bars = [self.bars[0] || needed[0], self.bars[1] || needed[1]];
            if std::mem::replace(&mut self.bars, bars) == bars {
                return;
            }
        }
    }

    pub fn has_bars(&self) -> bool {
        self.bars.contains(&true)
    }

    fn range(&self) -> Vec2 {
        (self.content - self.view.size()).to_vec2()
    }

    fn clamped(&self, offset: Vec2) -> Vec2 {
        let range = self.range();
        Vec2::new(offset.x.min(range.x).max(0.0), offset.y.min(range.y).max(0.0))
    }

    pub fn offset(&self) -> Vec2 {
        self.clamped(self.wanted)
    }

    /// Says whether the content moved.
    pub fn scroll_to(&mut self, offset: Vec2) -> bool {
        let before = self.offset();
        self.wanted = self.clamped(offset);
        self.motion = Some(if self.wanted.y >= self.range().y && self.wanted.y > 0.0 {
            Motion::ToEnd
        } else {
            Motion::To(self.wanted.y)
        });
        self.wanted != before
    }

    /// Like `scroll_to`, for an offset that the content may only reach once it is laid out.
    pub fn aim_at(&mut self, offset: Vec2) {
        self.wanted = offset;
    }

    /// Moves through the content, right and down on screen.
    fn scroll_by(&mut self, delta: Vec2) -> bool {
        let across = if self.right_to_left { -delta.x } else { delta.x };
        let (earlier, target) = (self.motion, self.offset() + Vec2::new(across, delta.y));
        let has_moved = self.clamped(target) != self.offset() && self.scroll_to(target);
        if has_moved && self.drag.is_none_or(|(axis, _)| axis == Axis::Horizontal) {
            self.motion = match earlier {
                None => Some(Motion::By(delta.y)),
                Some(Motion::By(before)) => Some(Motion::By(before + delta.y)),
                Some(_) => self.motion,
            };
        }
        has_moved
    }

    pub fn take_motion(&mut self) -> Option<Motion> {
        self.motion.take()
    }

    pub fn swipe(&self, axis: Axis) -> Swipe {
        if self.bars[usize::from(axis == Axis::Vertical)] { Swipe::Scrolls } else { Swipe::Passes }
    }

    /// Where the whole content lies, in the widget's coordinates.
    pub fn content_rect(&self) -> Rect {
        let offset = self.offset();
        let left = if self.right_to_left { self.range().x - offset.x } else { offset.x };
        Rect::from_origin_size(self.view.origin() - Vec2::new(left, offset.y), self.content)
    }

    /// Scrolls as little as brings a rectangle into view. One larger than the view shows its start.
    pub fn reveal(&mut self, rect: Rect) -> bool {
        let delta =
            |start: f64, end: f64| if start < 0.0 && end > 0.0 { 0.0 } else { end.max(0.0).min(start) };
        let view = self.view;
        self.scroll_by(Vec2::new(
            delta(rect.x0 - view.x0, rect.x1 - view.x1),
            delta(rect.y0 - view.y0, rect.y1 - view.y1),
        ))
    }

    /// The track and the thumb of a bar.
    fn bar(&self, axis: Axis) -> Option<(Rect, Rect)> {
        let (view, is_vertical) = (self.view, axis == Axis::Vertical);
        let side = if self.right_to_left { view.x0 - BAR } else { view.x1 };
        let track = match axis {
            Axis::Horizontal => Rect::new(view.x0, view.y1, view.x1, view.y1 + BAR),
            Axis::Vertical => Rect::new(side, view.y0, side + BAR, view.y1),
        };
        let (room, range) = (view.size().get_coord(axis), self.range().get_coord(axis));
        let length = (room * room / (room + range).max(1.0)).max(LEAST_THUMB).min(room);
        let passed = (view.origin() - self.content_rect().origin()).get_coord(axis);
        let start = if range > 0.0 { passed / range * (room - length) } else { 0.0 };
        let thumb = match axis {
            Axis::Horizontal => Rect::new(track.x0 + start, track.y0, track.x0 + start + length, track.y1),
            Axis::Vertical => Rect::new(track.x0, track.y0 + start, track.x1, track.y0 + start + length),
        };
        self.bars[usize::from(is_vertical)].then_some((track, thumb))
    }

    pub fn is_on_bar(&self, point: Point) -> bool {
        AXES.into_iter().filter_map(|axis| self.bar(axis)).any(|(track, _)| track.contains(point))
    }

    fn drag_to(&mut self, point: Point) {
        let Some((axis, grip, (track, thumb))) =
            self.drag.and_then(|(axis, grip)| Some((axis, grip, self.bar(axis)?)))
        else {
            return;
        };
        let travel = (track.size() - thumb.size()).get_coord(axis).max(1.0);
        let mut delta = Vec2::ZERO;
        delta.set_coord(
            axis,
            ((point - thumb.origin()).get_coord(axis) - grip) / travel * self.range().get_coord(axis),
        );
        self.scroll_by(delta);
    }

    fn grab(&mut self, point: Point) -> bool {
        self.drag = AXES.into_iter().find_map(|axis| {
            let (_, thumb) = self.bar(axis).filter(|(track, _)| track.contains(point))?;
            let grip = if thumb.contains(point) { point } else { thumb.center() } - thumb.origin();
            Some((axis, grip.get_coord(axis)))
        });
        self.drag_to(point);
        self.drag.is_some()
    }

    /// Handles the wheel, the bars and assistive technology. Asks to be arranged again if it did.
    pub fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let page = self.view.size().to_vec2() * 0.9;
        let handled = match event {
            Event::Wheel { delta, .. } => self.scroll_by(*delta),
            Event::Reveal(rect) => self.reveal(rect.inflate(4.0, 4.0)),
            Event::PointerDown(pointer) => !pointer.secondary && self.grab(pointer.position),
            Event::PointerMove(pointer) if self.drag.is_some() && cx.is_pressed() => {
                self.drag_to(pointer.position);
                true
            }
            Event::PointerUp(_) => self.drag.take().is_some(),
            Event::Action { action, data, .. } => match (action, data) {
                (Action::ScrollUp, _) => self.scroll_by(Vec2::new(0.0, -page.y)),
                (Action::ScrollDown, _) => self.scroll_by(Vec2::new(0.0, page.y)),
                (Action::ScrollLeft, _) => self.scroll_by(Vec2::new(-page.x, 0.0)),
                (Action::ScrollRight, _) => self.scroll_by(Vec2::new(page.x, 0.0)),
                (_, Some(ActionData::SetScrollOffset(to))) => self.scroll_to(Vec2::new(to.x, to.y)),
                _ => false,
            },
            _ => false,
        };
        if handled {
            cx.rearrange();
        }
        handled
    }

    /// Scrolls by an arrow or paging key, and says whether the content moved.
    pub fn key(&mut self, key: Key, line: f64) -> bool {
        let (page, all) = (self.view.height() * 0.9, self.content.height);
        self.scroll_by(match key {
            Key::Left => Vec2::new(-line, 0.0),
            Key::Right => Vec2::new(line, 0.0),
            Key::Up => Vec2::new(0.0, -line),
            Key::Down => Vec2::new(0.0, line),
            Key::PageUp => Vec2::new(0.0, -page),
            Key::PageDown => Vec2::new(0.0, page),
            Key::Home => Vec2::new(0.0, -all),
            Key::End => Vec2::new(0.0, all),
            _ => return false,
        })
    }

    pub fn paint(&self, painter: &mut Painter) {
        for axis in AXES {
            let Some((_, thumb)) = self.bar(axis) else { continue };
            let is_held = self.drag.is_some_and(|(held, _)| held == axis);
            let color = if is_held { painter.theme().muted } else { painter.theme().outline };
            painter.panel(thumb.inset(-3.0), BAR / 2.0, color);
        }
    }

    pub fn describe(&self, access: &mut Access) {
        let (offset, range) = (self.offset(), self.range());
        access.set_clips_children();
        if self.bars[0] {
            access.set_scroll_x(offset.x);
            access.set_scroll_x_min(0.0);
            access.set_scroll_x_max(range.x);
            [Action::ScrollLeft, Action::ScrollRight]
                .into_iter()
                .for_each(|action| access.add_action(action));
        }
        if self.bars[1] {
            access.set_scroll_y(offset.y);
            access.set_scroll_y_min(0.0);
            access.set_scroll_y_max(range.y);
            [Action::ScrollUp, Action::ScrollDown].into_iter().for_each(|action| access.add_action(action));
        }
        if self.has_bars() {
            access.add_action(Action::SetScrollOffset);
        }
    }
}

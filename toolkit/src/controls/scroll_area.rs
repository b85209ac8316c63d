use std::ops::Range;

use super::scroller::{BAR, SLACK, Scroller};
use crate::kurbo::Axis;
use crate::{
    Access, Color, Content, Cx, Event, Extent, Measure, Painter, Role, Size, Swipe, Vec2, View, Widget,
};

/// Content that cannot get narrower than this scrolls sideways, and does not push the window wider.
const WIDEST_MINIMUM: f64 = 240.0;
/// The most that a scroll area prefers, in times the font size.
const LARGEST_PREFERRED: Size = Size::new(40.0, 30.0);
const SHADOW: Color = Color::from_rgba8(8, 10, 24, 56);

/// What a scroll area is the root of.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Backdrop {
    Window,
    Modal,
    Menu,
    Notice,
}

/// A view at its preferred height, which scrolls where that is more than there is room for.
///
/// The view adapts to the area's width, and scrolls sideways only when no arrangement fits it.
#[derive(Debug)]
pub struct ScrollArea {
    content: Content,
    scroller: Scroller,
    /// Set when it is the root of the window or of a popup. Such a one squeezes before it scrolls.
    layer: Option<Backdrop>,
    role: Option<Role>,
    /// The content's sizes at its own width and at the area's preferred one, as last measured.
    measured: [Size; 2],
    /// Its sizes at the round widths that it has been tried at since.
    tried: Vec<(f64, Size)>,
}

impl ScrollArea {
    /// A scroll area around a view.
    pub fn new(view: impl Into<View>) -> Self {
        let (scroller, measured, tried) = Default::default();
        Self { content: Content::new(view), scroller, layer: None, role: None, measured, tried }
    }

    pub(crate) fn for_layer(view: View, kind: Backdrop, role: Option<Role>) -> Self {
        Self { layer: Some(kind), role, ..Self::new(view) }
    }

    pub(super) fn for_page(view: View) -> Self {
        Self { role: Some(Role::TabPanel), ..Self::new(view) }
    }

    /// How far it is scrolled from the start.
    pub fn offset(&self) -> Vec2 {
        self.scroller.offset()
    }

    /// Scrolls to an offset from the start, or as near as it can.
    pub fn scroll_to(&mut self, offset: Vec2) {
        self.scroller.aim_at(offset);
    }

    /// The content's preferred size with its width in `widths`, and with a bar if it is taller than `room`.
    pub(crate) fn preferred_size(&mut self, cx: &mut Cx, widths: Range<f64>, room: Size) -> Size {
        let mut size = self.content.size(cx, Extent::Auto, Extent::Auto);
        self.measured[0] = size;
        let width = size.width.min(widths.end).max(widths.start).min(room.width);
        if width != size.width {
            size = self.content.size(cx, Extent::AtLeast(width), Extent::Auto);
        }
        self.measured[1] = size;
        let bar = |length: f64, room: f64| if length > room { BAR } else { 0.0 };
        (size + Size::new(bar(size.height, room.height), bar(size.width, room.width))).min(room)
    }

    /// Whether the content is taller than `frame` even in more width. The widths that tell are few, so a
    /// resize seldom solves for one, and they depend on the frame alone, so the bar has no memory.
    fn is_long(&mut self, cx: &mut Cx, frame: Size) -> bool {
        let overflows = |size: Size| size.height > frame.height + SLACK;
        let [unbounded, preferred] = self.measured;
        if overflows(unbounded) {
            return true;
        }
        if frame.width <= preferred.width || !overflows(preferred) {
            return overflows(preferred);
        }
        let round = frame.width.log2().ceil().exp2();
        let known = self.tried.iter().find(|tried| tried.0 == round).map(|tried| tried.1);
        overflows(known.unwrap_or_else(|| {
            let size = self.content.size(cx, Extent::AtLeast(round), Extent::Auto);
            self.tried.push((round, size));
            size
        }))
    }
}

impl Widget for ScrollArea {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        self.tried.clear();
        let room = LARGEST_PREFERRED * cx.theme().font_size;
        let preferred = self.preferred_size(cx, 0.0..room.width, room);
        let narrowest = self.content.least_width(cx) + BAR;
        let least =
            Size::new(narrowest.min(WIDEST_MINIMUM), 2.0 * cx.theme().control_height()).min(preferred);
        Measure::new((least.width, preferred.width), (least.height, preferred.height))
            .weight(0.01)
            .grow_x(1)
            .grow_y(1)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        let (frame, squeezes) = (cx.bounds(), self.layer.is_some() || self.role == Some(Role::TabPanel));
        let is_long = !squeezes && self.is_long(cx, frame.size());
        let extents = |view: Size| {
            [Extent::AtLeast(view.width), if squeezes { Extent::AtLeast(view.height) } else { Extent::Auto }]
        };
        let content_for = |cx: &mut Cx, view: Size| {
            let [width, height] = extents(view);
            self.content.size(cx, width, height)
        };
        if is_long {
            self.scroller.fit_long(cx, frame, content_for);
        } else {
            self.scroller.fit(cx, frame, content_for);
        }
        let (rect, view) = (self.scroller.content_rect(), self.scroller.view);
        self.content.show(cx, rect, view);
        // What scrolls down has the height that it chose, so the answer that told of it is the one to show.
        let chose = self.scroller.content.height > view.height() + SLACK
            && self.scroller.content.width <= view.width();
        self.content.show_as(cx, chose.then(|| extents(view.size())));
        // What is far taller than the area can ask to be, or is, changes its measure seldom and by little.
        let tallest = frame.height().max(LARGEST_PREFERRED.height * cx.theme().font_size);
        self.content
            .let_measure_wait(cx, self.layer.is_none() && self.scroller.content.height > 2.0 * tallest);
    }

    fn paint(&mut self, painter: &mut Painter) {
        let bounds = painter.bounds();
        if self.layer.is_some_and(|kind| kind != Backdrop::Window) {
            let radius = painter.theme().radius + 2.0;
            painter.shadow(bounds + Vec2::new(0.0, 4.0), radius, 7.0, SHADOW);
            painter.panel(bounds, radius, painter.theme().surface);
            painter.border(bounds, radius, 1.0, painter.theme().border);
        }
        self.scroller.paint(painter);
        painter.focus_ring(bounds, painter.theme().radius);
    }

    fn describe(&mut self, access: &mut Access) {
        let is_plain = self.layer.is_some() && !self.scroller.has_bars();
        access.set_role(self.role.unwrap_or(if is_plain {
            Role::GenericContainer
        } else {
            Role::ScrollView
        }));
        match self.role {
            Some(Role::Alert) => access.set_live(accesskit::Live::Assertive),
            Some(Role::Status) => access.set_live(accesskit::Live::Polite),
            _ => {}
        }
        if self.layer == Some(Backdrop::Modal) {
            access.set_modal();
        }
        self.scroller.describe(access);
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let Event::Key(press) = event else { return self.scroller.event(event, cx) };
        // In a menu the arrow keys move the focus, which scrolls by itself.
        let scrolled = press.is_plain()
            && self.layer != Some(Backdrop::Menu)
            && self.scroller.key(press.key, 2.0 * cx.theme().line_height());
        if scrolled {
            cx.rearrange();
        }
        scrolled
    }

    fn takes_spare_keys(&self) -> bool {
        true
    }

    fn swipe(&self, axis: Axis) -> Swipe {
        self.scroller.swipe(axis)
    }

    fn focusable(&self) -> bool {
        self.layer.is_none() && self.scroller.has_bars()
    }
}

//! How a text input is laid out, drawn and described.

use std::time::Duration;

use accesskit::{Action, Invalid, Live, Node};

use super::TextInput;
use crate::kurbo::Axis;
use crate::{Access, CursorIcon, Cx, Event, Measure, Painter, Rect, Role, Size, Swipe, Text, Vec2, Widget};

const PADDING: Vec2 = Vec2::new(10.0, 7.0);
const BLINK: Duration = Duration::from_millis(500);
/// The caret rests after this long with no input, so that an idle window draws nothing.
const BLINK_FOR: Duration = Duration::from_secs(10);

/// Between the field and its error.
const GAP: f64 = 4.0;
/// The part that stands for the error, which no run of text is.
const ERROR_PART: usize = 16_000_000;

impl TextInput {
    /// The room that the error takes under the field.
    fn error_height(&mut self, cx: &Cx, width: f64) -> f64 {
        let height = |error: &mut Text| if error.wraps() { error.wrapped_size(cx, width) } else { error.size(cx) }.height;
        self.error.as_mut().map_or(0.0, |error| GAP + height(error))
    }

    /// Where text can be seen.
    fn view(&self) -> Rect {
        if self.multiline { self.scroller.view } else { self.frame.inflate(2.0 - PADDING.x, 0.0) }
    }

    /// From the text's coordinates to the widget's.
    pub(super) fn origin(&self) -> Vec2 {
        if self.multiline {
            self.scroller.content_rect().origin().to_vec2() + PADDING - Vec2::new(1.0, 1.0)
        } else {
            Vec2::new(PADDING.x - self.shift, (self.frame.height() - self.editor.line_height()) / 2.0)
        }
    }

    fn caret_rect(&self) -> Rect {
        self.editor.caret_rect() + self.origin()
    }

    /// Lays the text out for the widget's size, and scrolls to the caret if it moved.
    pub(super) fn lay_out(&mut self, cx: &mut Cx) {
        let below = self.error_height(cx, cx.size().width);
        self.frame = Rect { y1: (cx.size().height - below).max(0.0), ..cx.bounds() };
        let (editor, follow) = (&mut self.editor, std::mem::take(&mut self.follow_caret));
        if self.multiline {
            let inset = (PADDING - Vec2::new(1.0, 1.0)) * 2.0;
            self.scroller.fit(cx, self.frame.inset(-1.0), |cx, view| {
                // Text with more paragraphs than there are lines needs a bar, however it breaks.
                let least = editor.least_height(cx) + inset.y;
                if least > view.height + 0.5 && view.width == cx.size().width - 2.0 {
                    return Size::new(0.0, least);
                }
                editor.lay_out(cx, view.width - inset.x, true);
                Size::new(0.0, editor.size().height + inset.y)
            });
            if follow {
                self.scroller.reveal(self.caret_rect().inflate(0.0, PADDING.y));
            }
        } else {
            let room = (cx.size().width - 2.0 * PADDING.x).max(0.0);
            editor.lay_out(cx, room, false);
            let caret = editor.caret_rect().x0;
            if follow || cx.is_focused() || editor.is_right_to_left() {
                self.shift = self.shift.max(caret - room).min(caret);
            }
            self.shift = self.shift.min(editor.size().width - room).max(0.0);
        }
        if let Some((most, lines)) = &mut self.growth {
            let needed =
                (self.editor.size().height / self.editor.line_height()).round().clamp(1.0, f64::from(*most));
            if std::mem::replace(lines, needed) != needed {
                cx.remeasure();
            }
        }
        cx.set_ime_area((!self.read_only).then(|| self.caret_rect()));
    }

    fn is_caret_lit(&self, cx: &Cx) -> bool {
        let idle = cx.now().saturating_sub(self.last_input);
        idle >= BLINK_FOR || (idle.as_millis() / BLINK.as_millis()).is_multiple_of(2)
    }

    fn paint_text(&mut self, painter: &mut Painter) {
        let (theme, origin) = (painter.theme().clone(), self.origin());
        let (editor, view) = (&self.editor, self.view() - origin);
        if editor.shown_text().is_empty() {
            let line = Rect::new(0.0, 0.0, view.x1 + view.x0, editor.line_height()) + origin;
            painter.text(&mut self.placeholder, line, theme.muted);
        }
        let selection = if painter.is_focused() { theme.selection() } else { theme.control };
        for rect in editor.range_rects(self.editor.selection(), view) {
            painter.fill(painter.snap(rect + origin), selection);
        }
        for rect in editor.range_rects(self.editor.composition().unwrap_or_default(), view) {
            painter.fill(painter.snap(Rect { y0: rect.y1 - 1.0, ..rect } + origin), theme.text);
        }
        editor.paint(painter, view, origin, theme.text);
        if painter.is_focused() && self.is_caret_lit(painter) {
            let caret = painter.snap(self.caret_rect());
            painter.fill(painter.snap(Rect { x1: caret.x0 + 1.4, ..caret }), theme.accent);
        }
    }
}

impl Widget for TextInput {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let (em, line) = (cx.theme().font_size, cx.theme().line_height());
        let below = self.error_height(cx, f64::from(f32::MAX));
        let height = |lines: f64| lines * line + 2.0 * PADDING.y + below;
        let measure = if let Some((_, lines)) = self.growth {
            Measure::new((5.0 * em, 20.0 * em), (height(1.0), height(lines))).weight(0.1)
        } else if let Some(error) = self.error.as_mut().filter(|error| error.wraps()) {
            Measure::new((5.0 * em, error.size(cx).width.max(5.0 * em)), (height(1.0), height(1.0)))
                .wrap(super::super::label::LINE_COST)
        } else if self.multiline {
            Measure::new((8.0 * em, 28.0 * em), (height(2.0), height(6.0))).weight(0.02).grow_y(1)
        } else {
            Measure::new((5.0 * em, 14.0 * em), (height(1.0), height(1.0))).weight(0.1)
        };
        measure.baseline(PADDING.y + Text::new("x").baseline(cx)).grow_x(1)
    }

    fn shape(&mut self, width: f64, cx: &mut Cx) -> Size {
        let least = 5.0 * cx.theme().font_size;
        let needed =
            self.error.as_mut().map_or(least, |error| error.wrapped_size(cx, width).width.max(least));
        Size::new(
            needed.min(width),
            cx.theme().line_height() + 2.0 * PADDING.y + self.error_height(cx, width),
        )
    }

    fn arrange(&mut self, cx: &mut Cx) {
        self.lay_out(cx);
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, theme, radius) = (self.frame, painter.theme().clone(), painter.radius());
        painter.panel(bounds, radius, theme.surface);
        painter.clipped(self.view(), |painter| self.paint_text(painter));
        self.scroller.paint(painter);
        let (width, color) = match (painter.is_focused(), painter.is_hovered()) {
            (true, _) => (2.0, theme.accent),
            (false, true) => (1.0, theme.text),
            (false, false) => (1.0, if self.read_only { theme.border } else { theme.outline }),
        };
        painter.border(bounds, radius, width, if self.error.is_some() { theme.danger } else { color });
        if let Some(error) = &mut self.error {
            painter.text(error, Rect { y0: bounds.y1 + GAP, ..painter.bounds() }, theme.danger);
        }
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(match (&self.secret, self.multiline) {
            (Some(_), _) => Role::PasswordInput,
            (None, true) => Role::MultilineTextInput,
            (None, false) => Role::TextInput,
        });
        access.set_label(self.label.as_str());
        access.set_value(self.editor.shown_text());
        if !self.placeholder.as_str().is_empty() {
            access.set_placeholder(self.placeholder.as_str());
        }
        access.add_action(Action::SetTextSelection);
        if self.read_only {
            access.set_read_only();
        } else {
            access.add_action(Action::SetValue);
            access.add_action(Action::ReplaceSelectedText);
        }
        self.scroller.describe(access);
        let origin = self.origin();
        self.editor.describe(access, origin);
        if let Some(error) = &self.error {
            let (mut node, rect) =
                (Node::new(Role::Alert), Rect { y0: self.frame.y1, ..access.cx().bounds() });
            node.set_label(error.as_str());
            node.set_live(Live::Polite);
            access.part(ERROR_PART, rect, node);
            access.set_invalid(Invalid::True);
            access.set_description(error.as_str());
        }
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        match event {
            Event::Timer => {}
            event if self.multiline && self.scroller.event(event, cx) => return true,
            event => {
                if !self.input(event, cx) {
                    return false;
                }
                self.last_input = cx.now();
                self.lay_out(cx);
            }
        }
        if cx.is_focused() && cx.now().saturating_sub(self.last_input) < BLINK_FOR {
            cx.set_timer(BLINK);
        } else {
            cx.cancel_timer();
        }
        true
    }

    fn swipe(&self, axis: Axis) -> Swipe {
        self.scroller.swipe(axis)
    }

    fn focusable(&self) -> bool {
        true
    }

    fn stays_shown(&self) -> bool {
        true
    }

    fn cursor(&self) -> CursorIcon {
        if self.over_bar { CursorIcon::Default } else { CursorIcon::Text }
    }
}

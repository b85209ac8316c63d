mod input;

use std::time::Duration;

use accesskit::Action;

use super::scroller::Scroller;
use crate::{
    Access, CursorIcon, Cx, Emits, Event, Measure, Painter, Rect, Role, Size, Text, TextEditor, Vec2, Widget,
};

const PADDING: Vec2 = Vec2::new(10.0, 7.0);
const BLINK: Duration = Duration::from_millis(500);
/// The caret rests after this long with no input, so that an idle window draws nothing.
const BLINK_FOR: Duration = Duration::from_secs(10);

/// What a [`TextInput`] emits.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Edit {
    /// The user changed the text to this.
    Changed(String),
    /// The user pressed Enter in a field of one line, which holds this.
    Submitted(String),
}

impl Edit {
    /// The text of the field.
    pub fn into_text(self) -> String {
        let (Self::Changed(text) | Self::Submitted(text)) = self;
        text
    }
}

/// Editable text, of one line or many.
///
/// All line ends become `\n`, or a space in a field of one line. To keep typing quick, a paragraph over
/// 8 KB is shaped in pieces of about 4 KB. In a field of many lines each piece starts a line on screen; the
/// text itself is not changed.
pub struct TextInput {
    label: String,
    placeholder: Text,
    editor: TextEditor,
    multiline: bool,
    read_only: bool,
    /// Scrolls text of many lines. One line has no bars, and is moved by `shift`.
    scroller: Scroller,
    shift: f64,
    /// The caret should come into view when the text is next laid out.
    follow_caret: bool,
    selecting: bool,
    over_bar: bool,
    last_input: Duration,
}

impl TextInput {
    /// An empty field of one line. `label` names it to assistive technology, and is not shown.
    pub fn new(label: impl Into<String>) -> Self {
        Self {
            label: label.into(),
            placeholder: Text::new(""),
            editor: TextEditor::default(),
            multiline: false,
            read_only: false,
            scroller: Scroller::default(),
            shift: 0.0,
            follow_caret: false,
            selecting: false,
            over_bar: false,
            last_input: Duration::ZERO,
        }
    }

    /// An empty field of many lines, which wrap and scroll.
    pub fn multiline(label: impl Into<String>) -> Self {
        Self { multiline: true, ..Self::new(label) }
    }

    /// Shows a hint while it is empty.
    #[must_use]
    pub fn placeholder(self, hint: impl Into<String>) -> Self {
        Self { placeholder: Text::new(hint), ..self }
    }

    /// Starts with this text.
    #[must_use]
    pub fn with_text(mut self, text: impl AsRef<str>) -> Self {
        self.set_text(text);
        self
    }

    /// Uses a font whose letters are equally wide.
    #[must_use]
    pub fn monospace(mut self) -> Self {
        self.editor.set_monospace(true);
        self
    }

    /// Lets the user select and copy the text, but not change it.
    #[must_use]
    pub fn read_only(self) -> Self {
        Self { read_only: true, ..self }
    }

    /// The text, without what an input method is still composing.
    pub fn text(&self) -> String {
        self.editor.committed_text()
    }

    /// Replaces the text and forgets the steps of undo. Setting the text that it has changes nothing.
    pub fn set_text(&mut self, text: impl AsRef<str>) {
        let text = self.cleaned(text.as_ref());
        if text != self.text() {
            self.editor.reset(&text, if self.multiline { 0 } else { text.len() });
            self.scroller.aim_at(Vec2::ZERO);
            self.shift = 0.0;
        }
    }

    /// The selected bytes. With nothing selected, the empty range at the caret.
    pub fn selection(&self) -> std::ops::Range<usize> {
        self.editor.selection()
    }

    /// Selects a range of bytes, as near as whole graphemes allow, and scrolls to its end.
    pub fn select(&mut self, range: std::ops::Range<usize>) {
        self.editor.end_composition();
        self.editor.select(range.start, range.end);
        self.follow_caret = true;
    }

    fn cleaned(&self, text: &str) -> String {
        let text = text.replace("\r\n", "\n");
        if self.multiline {
            text.replace('\r', "\n")
        } else {
            text.replace(['\n', '\r', '\u{b}', '\u{c}', '\u{85}', '\u{2028}', '\u{2029}'], " ")
        }
    }

    /// Where text can be seen.
    fn view(&self, cx: &Cx) -> Rect {
        if self.multiline { self.scroller.view } else { cx.bounds().inflate(2.0 - PADDING.x, 0.0) }
    }

    /// From the text's coordinates to the widget's.
    fn origin(&self, cx: &Cx) -> Vec2 {
        if self.multiline {
            self.scroller.content_rect().origin().to_vec2() + PADDING - Vec2::new(1.0, 1.0)
        } else {
            Vec2::new(PADDING.x - self.shift, (cx.size().height - self.editor.line_height()) / 2.0)
        }
    }

    fn caret_rect(&self, cx: &Cx) -> Rect {
        self.editor.caret_rect() + self.origin(cx)
    }

    /// Lays the text out for the widget's size, and scrolls to the caret if it moved.
    fn lay_out(&mut self, cx: &mut Cx) {
        let (editor, follow) = (&mut self.editor, std::mem::take(&mut self.follow_caret));
        if self.multiline {
            let inset = (PADDING - Vec2::new(1.0, 1.0)) * 2.0;
            self.scroller.fit(cx, cx.bounds().inset(-1.0), |cx, view| {
                // Text with more paragraphs than there are lines needs a bar, however it breaks.
                let least = editor.least_height(cx) + inset.y;
                if least > view.height + 0.5 && view.width == cx.size().width - 2.0 {
                    return Size::new(0.0, least);
                }
                editor.lay_out(cx, view.width - inset.x, true);
                Size::new(0.0, editor.size().height + inset.y)
            });
            if follow {
                self.scroller.reveal(self.caret_rect(cx).inflate(0.0, PADDING.y));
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
        cx.set_ime_area((!self.read_only).then(|| self.caret_rect(cx)));
    }

    fn is_caret_lit(&self, cx: &Cx) -> bool {
        let idle = cx.now().saturating_sub(self.last_input);
        idle >= BLINK_FOR || (idle.as_millis() / BLINK.as_millis()).is_multiple_of(2)
    }

    fn paint_text(&mut self, painter: &mut Painter) {
        let (theme, origin) = (painter.theme().clone(), self.origin(painter));
        let (editor, view) = (&self.editor, self.view(painter) - origin);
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
            let caret = painter.snap(self.caret_rect(painter));
            painter.fill(painter.snap(Rect { x1: caret.x0 + 1.4, ..caret }), theme.accent);
        }
    }
}

impl Emits for TextInput {
    type Output = Edit;
}

impl Widget for TextInput {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let (em, line) = (cx.theme().font_size, cx.theme().line_height());
        let height = |lines: f64| lines * line + 2.0 * PADDING.y;
        let measure = if self.multiline {
            Measure::new((8.0 * em, 28.0 * em), (height(2.0), height(6.0))).weight(0.02).grow_y(1)
        } else {
            Measure::new((5.0 * em, 14.0 * em), (height(1.0), height(1.0))).weight(0.1)
        };
        measure.baseline(PADDING.y + Text::new("x").baseline(cx)).grow_x(1)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        self.lay_out(cx);
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, theme) = (painter.bounds(), painter.theme().clone());
        painter.panel(bounds, theme.radius, theme.surface);
        painter.clipped(self.view(painter), |painter| self.paint_text(painter));
        self.scroller.paint(painter);
        let (width, color) = match (painter.is_focused(), painter.is_hovered()) {
            (true, _) => (2.0, theme.accent),
            (false, true) => (1.0, theme.text),
            (false, false) => (1.0, if self.read_only { theme.border } else { theme.outline }),
        };
        painter.border(bounds, theme.radius, width, color);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(if self.multiline { Role::MultilineTextInput } else { Role::TextInput });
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
        let origin = self.origin(access.cx());
        self.editor.describe(access, origin);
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

impl std::fmt::Debug for TextInput {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("TextInput")
            .field("label", &self.label)
            .field("text", &self.text())
            .finish_non_exhaustive()
    }
}

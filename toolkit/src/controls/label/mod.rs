mod reading;

use self::reading::Reading;
use crate::{Access, CursorIcon, Cx, Emits, Event, Measure, Painter, Role, Size, Span, Text, Tone, Widget};

/// The loss of each further line. It is small, but makes a flow break before its labels do.
pub(super) const LINE_COST: f64 = 20.0;
/// The weight of a control with text of its own. A line's cost buys a seventh of a pixel of it, so text wraps or is
/// cut before the control shrinks, and still costs enough to count against other choices.
pub(super) const CONTROL_WEIGHT: f64 = 1000.0;
/// What each lost pixel costs once a label is cut as far as it goes. However long the text, it presses no harder.
const CUT_COST: f64 = 2.0;
/// A word longer than this many times the font size may be broken.
pub(super) const LONGEST_WORD: f64 = 10.0;
/// A label with an ellipsis keeps this many times the font size.
const SHORTEST_CUT: f64 = 3.0;

/// Text that wraps where it must, or ends in an ellipsis. It emits the target of a link in it that the user follows.
#[derive(Clone, Debug)]
pub struct Label {
    text: Text,
    tone: Tone,
    is_heading: bool,
    is_live: bool,
    reading: Reading,
}

impl Label {
    /// A label that wraps.
    pub fn new(text: impl Into<String>) -> Self {
        Self {
            text: Text::new(text).wrapping(),
            tone: Tone::Text,
            is_heading: false,
            is_live: false,
            reading: Reading::default(),
        }
    }

    /// A label whose parts are bold, italic, code, coloured or links.
    pub fn rich(spans: impl IntoIterator<Item = Span>) -> Self {
        let mut label = Self::new("");
        label.set_spans(spans);
        label
    }

    /// Lets the user select its text and copy it.
    #[must_use]
    pub fn selectable(mut self) -> Self {
        self.reading.is_selectable = true;
        self
    }

    /// Has screen readers announce each new text, as suits a status line.
    #[must_use]
    pub fn live(self) -> Self {
        Self { is_live: true, ..self }
    }

    /// Uses a colour of the theme.
    #[must_use]
    pub fn tone(self, tone: Tone) -> Self {
        Self { tone, ..self }
    }

    /// Does not wrap, and ends in an ellipsis where it is too long.
    #[must_use]
    pub fn ellipsis(mut self) -> Self {
        self.text.set_wraps(false);
        self
    }

    /// Makes it a heading, for the eye and for assistive technology.
    #[must_use]
    pub fn heading(self) -> Self {
        Self { text: self.text.scaled(1.4).bold(), is_heading: true, ..self }
    }

    /// Uses a heavier weight.
    #[must_use]
    pub fn bold(self) -> Self {
        Self { text: self.text.bold(), ..self }
    }

    /// Multiplies the theme's font size.
    #[must_use]
    pub fn scaled(self, factor: f64) -> Self {
        Self { text: self.text.scaled(factor), ..self }
    }

    /// Uses a font whose letters are equally wide.
    #[must_use]
    pub fn monospace(self) -> Self {
        Self { text: self.text.monospace(), ..self }
    }

    /// Centres each line.
    #[must_use]
    pub fn centered(self) -> Self {
        Self { text: self.text.centered(), ..self }
    }

    /// Uses the colour of secondary text.
    #[must_use]
    pub fn muted(self) -> Self {
        Self { tone: Tone::Muted, ..self }
    }

    /// Uses the colour of errors.
    #[must_use]
    pub fn danger(self) -> Self {
        Self { tone: Tone::Danger, ..self }
    }

    /// The text.
    pub fn text(&self) -> &str {
        self.text.as_str()
    }

    /// Changes the text.
    pub fn set_text(&mut self, text: impl Into<String>) {
        let text = text.into();
        if text != self.text() {
            self.reading.reset();
        }
        self.text.set(text);
    }

    /// Changes it to a rich text.
    pub fn set_spans(&mut self, spans: impl IntoIterator<Item = Span>) {
        self.reading.reset();
        self.text.set_spans(spans);
    }
}

impl Emits for Label {
    type Output = String;
}

impl Widget for Label {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let (size, em) = (self.text.size(cx), cx.theme().font_size);
        let least = if self.text.wraps() {
            self.text.min_width(cx).min(LONGEST_WORD * em)
        } else {
            SHORTEST_CUT * em
        };
        let measure = Measure::new((least.min(size.width), size.width), (size.height, size.height))
            .baseline(self.text.baseline(cx));
        match (self.text.wraps(), least < size.width) {
            (true, true) => measure.wrap(LINE_COST),
            (true, false) => measure,
            (false, _) => measure.weight((CUT_COST / (size.width - least).max(1.0)).min(0.1)),
        }
    }

    fn shape(&mut self, width: f64, cx: &mut Cx) -> Size {
        self.text.wrapped_size(cx, width)
    }

    fn paint(&mut self, painter: &mut Painter) {
        self.reading.paint_behind(&mut self.text, painter);
        painter.text(&mut self.text, painter.bounds(), painter.theme().color(self.tone));
    }

    fn describe(&mut self, access: &mut Access) {
        if self.is_heading {
            access.set_role(Role::Heading);
            access.set_label(self.text());
        } else {
            access.set_role(Role::Label);
            access.set_value(self.text());
        }
        if self.is_live {
            access.set_live(accesskit::Live::Polite);
        }
        Reading::describe(&mut self.text, access);
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        self.focusable() && self.reading.event(&mut self.text, event, cx)
    }

    fn focusable(&self) -> bool {
        self.reading.is_selectable || self.text.links().next().is_some()
    }

    fn cursor(&self) -> CursorIcon {
        self.reading.cursor()
    }
}

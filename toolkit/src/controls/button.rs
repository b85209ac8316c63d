use accesskit::Action;

use super::label::CONTROL_WEIGHT;
use crate::{Access, Color, CursorIcon, Cx, Emits, Event, Icon, Measure, Painter, Rect, Role, Text, Widget};

const PADDING: f64 = 14.0;
const LEAST_PADDING: f64 = 8.0;
const ICON_GAP: f64 = 6.0;
/// Text longer than this many times the font size may end in an ellipsis.
const LONGEST_TEXT: f64 = 10.0;

/// A button with text, an icon or both. It emits `()` when it is activated.
///
/// With an icon it has a [`compact`](crate::compact) form, which shows the icon alone.
#[derive(Clone, Debug)]
pub struct Button {
    text: Text,
    icon: Option<Icon>,
    icon_only: bool,
    look: Look,
}

#[derive(Clone, Copy, Debug)]
enum Look {
    Plain,
    Primary,
    Danger,
    Quiet,
}

impl Button {
    /// A button with this text.
    pub fn new(text: impl Into<String>) -> Self {
        Self { text: Text::new(text).centered(), icon: None, icon_only: false, look: Look::Plain }
    }

    /// Shows an icon before the text.
    #[must_use]
    pub fn icon(self, icon: Icon) -> Self {
        Self { icon: Some(icon), ..self }
    }

    /// Shows an icon in place of the text, which still names the button to assistive technology.
    #[must_use]
    pub fn icon_only(self, icon: Icon) -> Self {
        Self { icon_only: true, ..self.icon(icon) }
    }

    /// Marks the main action, with the accent colour.
    #[must_use]
    pub fn primary(self) -> Self {
        Self { look: Look::Primary, ..self }
    }

    /// Marks an action that destroys something.
    #[must_use]
    pub fn danger(self) -> Self {
        Self { look: Look::Danger, ..self }
    }

    /// Has no face until the pointer is over it, as in a toolbar.
    #[must_use]
    pub fn quiet(self) -> Self {
        Self { look: Look::Quiet, ..self }
    }

    /// The text.
    pub fn text(&self) -> &str {
        self.text.as_str()
    }

    /// Changes the text.
    pub fn set_text(&mut self, text: impl Into<String>) {
        self.text.set(text);
    }

    /// Changes the icon.
    pub fn set_icon(&mut self, icon: Icon) {
        self.icon = Some(icon);
    }

    fn lone_icon(&self, cx: &Cx) -> Option<Icon> {
        self.icon.filter(|_| self.icon_only || cx.is_compact())
    }

    fn icon_room(&self, cx: &Cx) -> f64 {
        self.icon.map_or(0.0, |_| cx.theme().icon_size() + ICON_GAP)
    }
}

impl Emits for Button {
    type Output = ();
}

impl Widget for Button {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let (height, text) = (cx.theme().control_height(), self.text.size(cx));
        let baseline = (height - text.height) / 2.0 + self.text.baseline(cx);
        cx.set_tooltip(self.lone_icon(cx).map(|_| self.text().to_owned()));
        if self.lone_icon(cx).is_some() {
            return Measure::new((height, height), (height, height))
                .baseline(baseline)
                .weight(CONTROL_WEIGHT);
        }
        let width = |text: f64, padding: f64| (self.icon_room(cx) + text + 2.0 * padding).max(height);
        let least = width(text.width.min(LONGEST_TEXT * cx.theme().font_size), LEAST_PADDING);
        let height = height.max(text.height);
        Measure::new((least, width(text.width, PADDING)), (height, height))
            .baseline(baseline)
            .weight(CONTROL_WEIGHT)
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, theme) = (painter.bounds(), painter.theme().clone());
        let (face, ink) = match self.look {
            Look::Plain => (theme.control, theme.text),
            Look::Primary => (theme.accent, theme.on_accent),
            Look::Danger => (theme.danger, theme.on_accent),
            Look::Quiet => (Color::TRANSPARENT, theme.text),
        };
        painter.panel(bounds, painter.radius(), painter.face(face));
        painter.focus_ring(bounds, painter.radius());

        let side = theme.icon_size();
        if let Some(icon) = self.lone_icon(painter) {
            return painter.icon(icon, Rect::from_center_size(bounds.center(), (side, side)), ink);
        }
        let lead = self.icon_room(painter);
        let width = self.text.size(painter).width.min(bounds.width() - lead - 2.0 * LEAST_PADDING).max(0.0);
        // Quiet buttons in a column read as a list, so a wide one keeps its text at the start.
        let spare = (bounds.width() - lead - width) / 2.0;
        let start = if matches!(self.look, Look::Quiet) { spare.min(PADDING) } else { spare };
        if let Some(icon) = self.icon {
            painter.icon(icon, painter.mirror(Rect::new(start, 0.0, start + side, bounds.y1)), ink);
        }
        painter.text(
            &mut self.text,
            painter.mirror(Rect::new(start + lead, 0.0, start + lead + width, bounds.y1)),
            ink,
        );
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Button);
        access.set_label(self.text());
        access.add_action(Action::Click);
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let clicked = matches!(event, Event::Click);
        if clicked {
            cx.emit::<Self>(());
        }
        clicked
    }

    fn focusable(&self) -> bool {
        true
    }

    fn cursor(&self) -> CursorIcon {
        CursorIcon::Pointer
    }
}

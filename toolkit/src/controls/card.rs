use accesskit::Action;

use crate::{Access, Color, CursorIcon, Cx, Emits, Event, Measure, Painter, Role, Widget};

/// Makes a container one button, as its [`backdrop`](crate::View::backdrop). Controls in the container go on working.
///
/// ```
/// use orc_toolkit::prelude::*;
///
/// App::new("Albums", (), |ui| {
///     let card = ui.add(Card::new("Play Blue"));
///     ui.on(card, |_, ui, ()| ui.set_title("Blue"));
///     column((Label::new("Blue").bold(), Label::new("1971"))).padding(12).background(Tone::Surface).backdrop(card)
/// });
/// ```
#[derive(Clone, Debug)]
pub struct Card {
    label: String,
}

impl Card {
    /// `label` names it to assistive technology, and is not shown.
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into() }
    }
}

impl Emits for Card {
    type Output = ();
}

impl Widget for Card {
    fn measure(&mut self, _: &mut Cx) -> Measure {
        Measure::new((0, 0), (0, 0)).grow_x(1).grow_y(1)
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, radius) = (painter.bounds(), painter.radius());
        if painter.is_hovered() {
            painter.panel(bounds, radius, painter.face(Color::TRANSPARENT));
        }
        // Outside, since what it holds may cover all of it.
        painter.focus_ring(bounds.inset(3.0), radius + 3.0);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Button);
        access.set_label(self.label.as_str());
        access.add_action(Action::Click);
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let is_click = matches!(event, Event::Click);
        if is_click {
            cx.emit::<Self>(());
        }
        is_click
    }

    fn focusable(&self) -> bool {
        true
    }

    fn cursor(&self) -> CursorIcon {
        CursorIcon::Pointer
    }
}

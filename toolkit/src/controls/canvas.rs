use std::fmt;

use crate::kurbo::Axis;
use crate::{Access, Cx, Emits, Event, Key, Measure, Painter, Role, Swipe, Widget};

/// An area that a function draws on. It grows, and the options `width` and `height` give it other sizes.
///
/// The function runs again when the size or the theme changes, and after any [`Ui::edit`](crate::Ui::edit).
///
/// ```
/// use orc_toolkit::{kurbo::Circle, prelude::*};
///
/// Canvas::new("A disc", |painter| {
///     let disc = Circle::new(painter.bounds().center(), painter.size().min_side() / 2.0);
///     painter.fill(disc, painter.theme().accent);
/// });
/// ```
pub struct Canvas {
    description: String,
    draw: Box<dyn FnMut(&mut Painter)>,
    interactive: bool,
}

impl Canvas {
    /// A canvas, with a description for those who cannot see it. What is drawn outside it is cut off.
    pub fn new(description: impl Into<String>, draw: impl FnMut(&mut Painter) + 'static) -> Self {
        Self { description: description.into(), draw: Box::new(draw), interactive: false }
    }

    /// Takes the focus, and emits its pointer, wheel, key and click events, in its own coordinates.
    #[must_use]
    pub fn interactive(self) -> Self {
        Self { interactive: true, ..self }
    }

    /// Changes the function that draws.
    pub fn set_draw(&mut self, draw: impl FnMut(&mut Painter) + 'static) {
        self.draw = Box::new(draw);
    }
}

impl Emits for Canvas {
    type Output = Event;
}

impl Widget for Canvas {
    fn measure(&mut self, _: &mut Cx) -> Measure {
        Measure::new((32, 240), (32, 160)).weight(0.02).grow_x(1).grow_y(1)
    }

    fn paint(&mut self, painter: &mut Painter) {
        painter.clipped(painter.bounds(), &mut self.draw);
        painter.focus_ring(painter.bounds(), painter.radius());
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Canvas);
        access.set_label(self.description.as_str());
        if self.interactive {
            access.add_action(accesskit::Action::Click);
        }
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let is_taken = match event {
            _ if !self.interactive => return false,
            Event::PointerDown(_) | Event::PointerMove(_) | Event::PointerUp(_) | Event::Click => true,
            // Tab, shortcuts and the scrolling of what holds it go on working.
            Event::Key(press) => matches!(press.key, Key::Left | Key::Right | Key::Up | Key::Down),
            Event::Wheel { .. } | Event::PointerLeave => false,
            Event::KeyUp(_) | Event::MiddleDown(_) | Event::MiddleUp(_) => false,
            _ => return false,
        };
        cx.emit::<Self>(event.clone());
        is_taken
    }

    fn swipe(&self, _: Axis) -> Swipe {
        if self.interactive { Swipe::Drags } else { Swipe::Passes }
    }

    fn focusable(&self) -> bool {
        self.interactive
    }
}

impl fmt::Debug for Canvas {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Canvas").field("description", &self.description).finish_non_exhaustive()
    }
}

//! The checkbox and the switch, which differ only in their look and their role.

use std::time::Duration;

use accesskit::{Action, Toggled};

use super::caption::{Caption, paint_mark};
use crate::kurbo::Circle;
use crate::{Access, CursorIcon, Cx, Emits, Event, Icon, Measure, Painter, Role, Size, Widget};

const SLIDE_TIME: Duration = Duration::from_millis(120);
const SLIDE_STEP: Duration = Duration::from_millis(8);

/// A box with a tick, for a choice that takes effect later, as in a form. It emits its new state.
#[derive(Clone, Debug)]
pub struct Checkbox(Toggle);

/// A switch, for a setting that takes effect at once. It emits its new state.
#[derive(Clone, Debug)]
pub struct Switch(Toggle);

#[derive(Clone, Debug)]
struct Toggle {
    caption: Caption,
    checked: bool,
    /// When the user last changed it.
    changed: Option<Duration>,
}

impl Checkbox {
    fn mark_size(cx: &Cx) -> Size {
        Size::new(cx.theme().icon_size(), cx.theme().icon_size())
    }

    fn draw(Toggle { caption, checked, .. }: &mut Toggle, painter: &mut Painter) {
        let radius = painter.theme().radius * 0.6;
        let mark = caption.paint(painter, Self::mark_size(painter), radius);
        paint_mark(painter, mark, radius, *checked);
        if *checked {
            painter.icon(Icon::CHECK, mark, painter.theme().on_accent);
        }
    }
}

impl Switch {
    fn mark_size(cx: &Cx) -> Size {
        let height = cx.theme().icon_size() + 2.0;
        Size::new((1.8 * height).round(), height)
    }

    fn draw(Toggle { caption, checked, changed }: &mut Toggle, painter: &mut Painter) {
        let size = Self::mark_size(painter);
        let radius = size.height / 2.0;
        let track = caption.paint(painter, size, radius);
        paint_mark(painter, track, radius, *checked);

        let slid = changed.filter(|_| !painter.environment().reduced_motion);
        let slid = slid.map_or(1.0, |at| painter.now().saturating_sub(at).div_duration_f64(SLIDE_TIME));
        if slid < 1.0 {
            painter.set_timer(SLIDE_STEP);
        }
        let left_to_go = (1.0 - slid).max(0.0).powi(2);
        let on = if *checked { 1.0 - left_to_go } else { left_to_go };
        let ends = track.inflate(-radius, 0.0);
        let x = ends.x0 + ends.width() * if painter.is_right_to_left() { 1.0 - on } else { on };
        let color = if *checked { painter.theme().on_accent } else { painter.theme().outline };
        painter.fill(Circle::new((x, track.center().y), radius * (0.6 + 0.12 * on)), color);
    }
}

macro_rules! toggle {
    ($widget:ident, $role:expr) => {
        impl $widget {
            /// One that is off, with this text beside it. The text wraps where it must.
            pub fn new(text: impl Into<String>) -> Self {
                Self(Toggle { caption: Caption::new(text), checked: false, changed: None })
            }

            /// Starts on or off.
            #[must_use]
            pub fn with_checked(mut self, checked: bool) -> Self {
                self.set_checked(checked);
                self
            }

            /// Whether it is on.
            pub fn is_checked(&self) -> bool {
                self.0.checked
            }

            /// Turns it on or off, and emits nothing.
            pub fn set_checked(&mut self, checked: bool) {
                self.0.checked = checked;
            }

            /// Changes the text.
            pub fn set_text(&mut self, text: impl Into<String>) {
                self.0.caption.text.set(text);
            }
        }

        impl Emits for $widget {
            type Output = bool;
        }

        impl Widget for $widget {
            fn measure(&mut self, cx: &mut Cx) -> Measure {
                self.0.caption.measure(cx, Self::mark_size(cx))
            }

            fn shape(&mut self, width: f64, cx: &mut Cx) -> Size {
                self.0.caption.shape(cx, Self::mark_size(cx), width)
            }

            fn paint(&mut self, painter: &mut Painter) {
                Self::draw(&mut self.0, painter);
            }

            fn describe(&mut self, access: &mut Access) {
                access.set_role($role);
                access.set_label(self.0.caption.text.as_str());
                access.set_toggled(Toggled::from(self.0.checked));
                access.add_action(Action::Click);
            }

            fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
                if matches!(event, Event::Click) {
                    (self.0.checked, self.0.changed) = (!self.0.checked, Some(cx.now()));
                    cx.emit::<Self>(self.0.checked);
                }
                matches!(event, Event::Click | Event::Timer)
            }

            fn focusable(&self) -> bool {
                true
            }

            fn cursor(&self) -> CursorIcon {
                CursorIcon::Pointer
            }
        }
    };
}

toggle!(Checkbox, Role::CheckBox);
toggle!(Switch, Role::Switch);

use std::ops::RangeInclusive;

use accesskit::{Action, ActionData, Orientation};

use crate::kurbo::Circle;
use crate::{Access, CursorIcon, Cx, Emits, Event, Key, Measure, Painter, Rect, Role, Widget};

const TRACK: f64 = 4.0;
/// Around the thumb, for its focus ring.
const RING: f64 = 4.0;
/// With no step, an arrow key moves by this part of the range.
const FINE_STEP: f64 = 0.01;
const PAGE_STEP: f64 = 0.1;

/// A thumb on a track, which picks a number from a range. It emits each value that the user moves it to.
///
/// The arrow keys, Page Up, Page Down, Home and End move it too.
#[derive(Clone, Debug)]
pub struct Slider {
    label: String,
    min: f64,
    max: f64,
    step: Option<f64>,
    value: f64,
    /// How far from the thumb's middle the pointer took hold of it.
    grip: f64,
}

impl Slider {
    /// A slider at the start of its range. `label` names it to assistive technology, and is not shown.
    ///
    /// A range that is empty or not finite is logged, and becomes `0.0..=1.0`.
    pub fn new(label: impl Into<String>, range: RangeInclusive<f64>) -> Self {
        let mut slider = Self { label: label.into(), min: 0.0, max: 1.0, step: None, value: 0.0, grip: 0.0 };
        slider.set_range(range);
        slider.value = slider.min;
        slider
    }

    /// Allows only whole multiples of `step` from the start of the range, and its end.
    #[must_use]
    pub fn step(self, step: impl Into<f64>) -> Self {
        let value = self.value;
        Self { step: Some(step.into()).filter(|step| step.is_normal() && *step > 0.0), ..self }
            .with_value(value)
    }

    /// Starts at this value.
    #[must_use]
    pub fn with_value(mut self, value: impl Into<f64>) -> Self {
        self.set_value(value);
        self
    }

    /// The value.
    pub fn value(&self) -> f64 {
        self.value
    }

    /// Moves to the nearest value that it allows, and emits nothing. NaN changes nothing.
    pub fn set_value(&mut self, value: impl Into<f64>) {
        let value = value.into().clamp(self.min, self.max);
        let stepped = self.step.map_or(value, |step| {
            // Dividing by the steps in a unit gives 0.3 where multiplying by 0.1 gives 0.30000000000000004.
            let per_unit = step.recip();
            let steps = ((value - self.min) / step).round();
            if per_unit.fract() == 0.0 {
                (self.min * per_unit + steps) / per_unit
            } else {
                self.min + steps * step
            }
        });
        // A step too fine for the range overflows, and then restricts nothing.
        let stepped = if stepped.is_finite() { stepped } else { value };
        if !value.is_nan() {
            let end_is_nearer = self.max - value < (stepped - value).abs();
            self.value = if end_is_nearer { self.max } else { stepped.clamp(self.min, self.max) };
        }
    }

    /// Changes the range, and moves the value into it. One that is empty or not finite is logged and ignored.
    pub fn set_range(&mut self, range: RangeInclusive<f64>) {
        if range.is_empty() || !(range.end() - range.start()).is_finite() {
            return log::warn!("the slider {:?} cannot have the range {range:?}", self.label);
        }
        (self.min, self.max) = range.into_inner();
        self.set_value(self.value);
    }

    fn small_step(&self) -> f64 {
        self.step.unwrap_or(FINE_STEP * (self.max - self.min))
    }

    fn large_step(&self) -> f64 {
        (PAGE_STEP * (self.max - self.min)).max(self.small_step())
    }

    /// Where the thumb's middle is at the start and at the end of the range.
    fn ends(cx: &Cx) -> (f64, f64) {
        let inset = (cx.theme().icon_size() / 2.0).min(cx.size().width / 2.0);
        let (left, right) = (inset, cx.size().width - inset);
        if cx.is_right_to_left() { (right, left) } else { (left, right) }
    }

    fn thumb(&self, cx: &Cx) -> f64 {
        let (start, end) = Self::ends(cx);
        let part = if self.max > self.min { (self.value - self.min) / (self.max - self.min) } else { 0.0 };
        start + part * (end - start)
    }

    fn value_at(&self, x: f64, cx: &Cx) -> f64 {
        let (start, end) = Self::ends(cx);
        self.min + (x - self.grip - start) / (end - start) * (self.max - self.min)
    }

    fn value_for_key(&self, key: Key, cx: &Cx) -> Option<f64> {
        let by = |step: f64, up: bool| self.value + if up { step } else { -step };
        Some(match key {
            Key::Left | Key::Right => by(self.small_step(), (key == Key::Right) != cx.is_right_to_left()),
            Key::Up | Key::Down if !cx.is_in_menu() => by(self.small_step(), key == Key::Up),
            Key::PageUp | Key::PageDown => by(self.large_step(), key == Key::PageUp),
            Key::Home => self.min,
            Key::End => self.max,
            _ => return None,
        })
    }
}

impl Emits for Slider {
    type Output = f64;
}

impl Widget for Slider {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let (em, height) = (cx.theme().font_size, cx.theme().icon_size() + 2.0 * RING + 2.0);
        Measure::new((5.0 * em, 12.0 * em), (height, height)).weight(0.1).grow_x(1)
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, theme) = (painter.bounds(), painter.theme().clone());
        let track = painter.snap(Rect::from_center_size(bounds.center(), (bounds.width(), TRACK)));
        let (x, radius) = (self.thumb(painter), theme.icon_size() / 2.0);
        let filled =
            if painter.is_right_to_left() { Rect { x0: x, ..track } } else { Rect { x1: x, ..track } };
        painter.panel(track, TRACK / 2.0, theme.track());
        painter.panel(filled, TRACK / 2.0, theme.accent);

        let thumb = Circle::new((x, track.center().y), radius);
        let ring = Rect::from_center_size(thumb.center, (2.0 * radius, 2.0 * radius)).inset(RING);
        painter.focus_ring(ring, radius + RING);
        let hole = match (painter.is_pressed(), painter.is_hovered()) {
            (true, _) => 0.3,
            (false, true) => 0.6,
            (false, false) => 0.45,
        };
        painter.fill(thumb, painter.face(theme.accent));
        painter.fill(Circle::new(thumb.center, hole * radius), theme.on_accent);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Slider);
        access.set_label(self.label.as_str());
        access.set_orientation(Orientation::Horizontal);
        access.set_numeric_value(self.value);
        access.set_min_numeric_value(self.min);
        access.set_max_numeric_value(self.max);
        access.set_numeric_value_step(self.small_step());
        access.set_numeric_value_jump(self.large_step());
        for action in [Action::SetValue, Action::Increment, Action::Decrement] {
            access.add_action(action);
        }
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let wanted = match event {
            Event::PointerDown(pointer) if !pointer.secondary => {
                let offset = pointer.position.x - self.thumb(cx);
                self.grip = if offset.abs() <= cx.theme().icon_size() / 2.0 { offset } else { 0.0 };
                Some(if self.grip == offset { self.value } else { self.value_at(pointer.position.x, cx) })
            }
            Event::PointerMove(pointer) if cx.is_pressed() => Some(self.value_at(pointer.position.x, cx)),
            Event::Key(press) if press.is_plain() => self.value_for_key(press.key, cx),
            Event::Action { action: Action::Increment, .. } => Some(self.value + self.small_step()),
            Event::Action { action: Action::Decrement, .. } => Some(self.value - self.small_step()),
            Event::Action {
                action: Action::SetValue, data: Some(ActionData::NumericValue(value)), ..
            } => Some(*value),
            _ => None,
        };
        let (Some(wanted), before) = (wanted, self.value) else { return false };
        self.set_value(wanted);
        if self.value != before {
            cx.emit::<Self>(self.value);
        }
        true
    }

    fn focusable(&self) -> bool {
        true
    }

    fn cursor(&self) -> CursorIcon {
        CursorIcon::Pointer
    }
}

use std::ops::RangeInclusive;

use accesskit::{Action, ActionData};

use super::TextInput;
use crate::{Access, CursorIcon, Cx, Emits, Event, Key, Measure, Painter, Role, Size, Widget};

/// Sums of steps are rounded to this, so that 0.1 and 0.2 show as 0.3.
const FINEST: f64 = 1e9;

/// A field for a number, which Up and Down change by a step. It emits each valid number, and says what is wrong with any
/// other text. The decimal sign is a point.
#[derive(Debug)]
pub struct NumberInput {
    field: TextInput,
    range: RangeInclusive<f64>,
    step: f64,
    complaint: Option<String>,
}

impl NumberInput {
    /// An empty field for any finite number. `label` names it to assistive technology, and is not shown.
    pub fn new(label: impl Into<String>) -> Self {
        Self { field: TextInput::new(label), range: f64::MIN..=f64::MAX, step: 1.0, complaint: None }
    }

    /// Takes only numbers in this range.
    #[must_use]
    pub fn range(self, range: RangeInclusive<f64>) -> Self {
        Self { range, ..self }
    }

    /// Sets how far Up and Down go. It starts as 1.
    #[must_use]
    pub fn step(self, step: impl Into<f64>) -> Self {
        Self { step: step.into(), ..self }
    }

    /// Says this of text that is not valid, in place of its own English.
    #[must_use]
    pub fn complaint(self, message: impl Into<String>) -> Self {
        Self { complaint: Some(message.into()), ..self }
    }

    /// Starts with this number.
    #[must_use]
    pub fn with_value(mut self, value: impl Into<f64>) -> Self {
        self.set_value(value.into());
        self
    }

    /// The number, unless the text is empty or not valid.
    pub fn value(&self) -> Option<f64> {
        self.field.text().trim().replace('−', "-").parse().ok().filter(|value| self.range.contains(value))
    }

    /// Shows a number, or with `None` nothing. Text that already means it stays as it is. It emits nothing.
    pub fn set_value(&mut self, value: impl Into<Option<f64>>) {
        let value = value.into();
        if value != self.value() {
            self.field.set_text(value.map_or(String::new(), |value| (value + 0.0).to_string()));
            self.judge(true);
        }
    }

    /// While the user types, text that can still become a number is not yet wrong.
    fn judge(&mut self, is_final: bool) {
        let (text, (least, most)) = (self.field.text(), self.range.clone().into_inner());
        let is_begun = !is_final
            && (["-", "−", "+", ".", "-."].contains(&text.trim())
                || text.parse().is_ok_and(|it: f64| (0.0..least).contains(&it)));
        let own = || match (least > f64::MIN, most < f64::MAX) {
            _ if text.contains(',') => "Use a point for decimals, and no commas".to_owned(),
            (true, true) => format!("Enter a number from {least} to {most}"),
            (true, false) => format!("Enter a number of at least {least}"),
            (false, true) => format!("Enter a number of at most {most}"),
            (false, false) => "Enter a number".to_owned(),
        };
        let is_wrong = self.value().is_none() && !text.trim().is_empty() && !is_begun;
        self.field.set_error(is_wrong.then(|| self.complaint.clone().unwrap_or_else(own)));
    }

    fn stepped(&self, steps: f64) -> f64 {
        let sum = self.value().unwrap_or(0.0) + steps * self.step;
        if sum.abs() < FINEST / 1e3 { (sum * FINEST).round() / FINEST } else { sum }
    }
}

impl Emits for NumberInput {
    type Output = f64;
}

impl Widget for NumberInput {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let mut measure = self.field.measure(cx);
        if measure.wrap.is_none() {
            measure.width.preferred = 8.0 * cx.theme().font_size;
        }
        measure
    }

    fn shape(&mut self, width: f64, cx: &mut Cx) -> Size {
        self.field.shape(width, cx)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        self.field.arrange(cx);
    }

    fn paint(&mut self, painter: &mut Painter) {
        self.field.paint(painter);
    }

    fn describe(&mut self, access: &mut Access) {
        self.field.describe(access);
        access.set_role(Role::SpinButton);
        self.value().inspect(|&value| access.set_numeric_value(value));
        access.set_numeric_value_step(self.step);
        access.set_min_numeric_value(*self.range.start());
        access.set_max_numeric_value(*self.range.end());
        [Action::Increment, Action::Decrement].into_iter().for_each(|action| access.add_action(action));
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let (text, value) = (self.field.text(), self.value());
        let wanted = match *event {
            Event::Key(press) if press == Key::Up.into() => Some(self.stepped(1.0)),
            Event::Key(press) if press == Key::Down.into() => Some(self.stepped(-1.0)),
            Event::Action { action: Action::Increment, .. } => Some(self.stepped(1.0)),
            Event::Action { action: Action::Decrement, .. } => Some(self.stepped(-1.0)),
            Event::Action { data: Some(ActionData::NumericValue(value)), .. } => Some(value),
            _ => None,
        };
        wanted.inspect(|wanted| self.set_value(wanted.min(*self.range.end()).max(*self.range.start())));
        let is_handled = wanted.is_some() || self.field.event(event, cx);
        let is_final =
            matches!(event, Event::Focus(false) | Event::Key(crate::KeyPress { key: Key::Enter, .. }));
        if is_final || text != self.field.text() {
            self.judge(is_final);
            cx.remeasure();
        }
        self.value().filter(|&now| Some(now) != value).inspect(|&now| cx.emit::<Self>(now));
        is_handled
    }

    fn focusable(&self) -> bool {
        true
    }

    fn stays_shown(&self) -> bool {
        true
    }

    fn cursor(&self) -> CursorIcon {
        self.field.cursor()
    }
}

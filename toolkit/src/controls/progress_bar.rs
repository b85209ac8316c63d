use std::time::Duration;

use crate::{Access, Cx, Event, Measure, Painter, Rect, Role, Widget};

const THICKNESS: f64 = 6.0;
const SWEEP_TIME: Duration = Duration::from_millis(1400);
const SWEEP_STEP: Duration = Duration::from_millis(33);
/// The part of the track that the moving bar covers.
const SWEEP_LENGTH: f64 = 0.3;

/// Shows how much of some work is done, or only that it goes on.
#[derive(Clone, Debug)]
pub struct ProgressBar {
    label: String,
    value: Option<f64>,
}

impl ProgressBar {
    /// An empty bar. `label` names it to assistive technology, and is not shown.
    pub fn new(label: impl Into<String>) -> Self {
        Self { label: label.into(), value: Some(0.0) }
    }

    /// Starts at this value. See [`set_value`](Self::set_value).
    #[must_use]
    pub fn with_value(mut self, value: impl Into<Option<f64>>) -> Self {
        self.set_value(value);
        self
    }

    /// The part that is done, from 0 to 1, if that is known.
    pub fn value(&self) -> Option<f64> {
        self.value
    }

    /// Sets the part that is done, from 0 to 1. With `None` or NaN it is unknown, and the bar sweeps.
    pub fn set_value(&mut self, value: impl Into<Option<f64>>) {
        self.value = value.into().filter(|value| !value.is_nan()).map(|value| value.clamp(0.0, 1.0));
    }
}

impl Widget for ProgressBar {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let em = cx.theme().font_size;
        Measure::new((3.0 * em, 12.0 * em), (THICKNESS, THICKNESS)).weight(0.1).grow_x(1)
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (start, end) = match self.value {
            Some(value) => (0.0, value),
            None if painter.environment().reduced_motion => {
                ((1.0 - SWEEP_LENGTH) / 2.0, (1.0 + SWEEP_LENGTH) / 2.0)
            }
            None => {
                // Only painting sets the timer, so a bar that is out of view costs nothing.
                painter.set_timer(SWEEP_STEP);
                let end = painter.now().div_duration_f64(SWEEP_TIME).fract() * (1.0 + SWEEP_LENGTH);
                ((end - SWEEP_LENGTH).max(0.0), end.min(1.0))
            }
        };
        let width = painter.size().width;
        let track = Rect::from_center_size(painter.bounds().center(), (width, THICKNESS));
        painter.panel(track, THICKNESS / 2.0, painter.theme().track());
        let bar = painter.mirror(Rect { x0: start * width, x1: end * width, ..track });
        painter.panel(bar, THICKNESS / 2.0, painter.theme().accent);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::ProgressIndicator);
        access.set_label(self.label.as_str());
        match self.value {
            Some(value) => {
                access.set_numeric_value(value);
                access.set_min_numeric_value(0.0);
                access.set_max_numeric_value(1.0);
            }
            None => access.set_busy(),
        }
    }

    fn event(&mut self, event: &Event, _: &mut Cx) -> bool {
        matches!(event, Event::Timer)
    }
}

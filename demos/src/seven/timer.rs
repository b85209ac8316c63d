//! Task 4: a clock that the user can race.

use std::time::Duration;

use orc_toolkit::prelude::*;

/// In tenths of a second.
struct Timer {
    elapsed: f64,
    duration: f64,
}

/// The timer.
pub fn app() -> App {
    App::new("Timer", Timer { elapsed: 0.0, duration: 150.0 }, |ui| {
        let (gauge, time) = (ui.add(ProgressBar::new("Elapsed time")), ui.add(Label::new("").heading()));
        ui.bind(gauge, |it| (it.elapsed / it.duration).min(1.0), ProgressBar::set_value);
        ui.bind(time, |it| format!("{:.1} s", it.elapsed / 10.0), Label::set_text);
        ui.every_while(Duration::from_millis(100), |it| it.elapsed < it.duration, |it, _| it.elapsed += 1.0);

        let duration = Slider::new("Duration", 0.0..=30.0).step(0.5).with_value(15);
        let duration = duration.with_handler(|it: &mut Timer, _, seconds| it.duration = 10.0 * seconds);
        let reset = Button::new("Reset").with_handler(|it: &mut Timer, _, ()| it.elapsed = 0.0);
        column((time, gauge, Label::new("Duration").muted(), duration, reset))
            .gap(10)
            .padding(16)
            .max_width(400)
    })
}

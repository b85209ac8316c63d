//! Task 2: two fields that follow each other.

use orc_toolkit::prelude::*;

/// The temperature converter.
pub fn app() -> App {
    App::new("Temperature", (), |ui| {
        let [celsius, fahrenheit] = ["Celsius", "Fahrenheit"].map(|unit| ui.add(NumberInput::new(unit)));
        let show = |ui: &mut Ui<()>, field, degrees: f64| {
            ui.edit(field, |field: &mut NumberInput| field.set_value((degrees * 100.0).round() / 100.0));
        };
        ui.on(celsius, move |(), ui, degrees| show(ui, fahrenheit, degrees * 1.8 + 32.0));
        ui.on(fahrenheit, move |(), ui, degrees| show(ui, celsius, (degrees - 32.0) / 1.8));

        let side = |unit, field| column((Label::new(unit).muted(), field)).gap(4);
        pivot(row((side("Celsius", celsius), side("Fahrenheit", fahrenheit))).gap(16))
            .padding(16)
            .max_width(480)
    })
}

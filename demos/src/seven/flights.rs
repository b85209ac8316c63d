//! Task 3: fields that constrain each other.

use orc_toolkit::prelude::*;

struct Booking {
    is_return: bool,
    dates: [String; 2],
}

/// The year, month and day of a date such as 27.03.2027.
fn date(text: &str) -> Option<(u32, u32, u32)> {
    let parts: Option<Vec<u32>> = text.trim().split('.').map(|part| part.parse().ok()).collect();
    let [day, month, year] = parts?.try_into().ok()?;
    let is_leap = year % 4 == 0 && (year % 100 != 0 || year % 400 == 0);
    let days = [31, 28 + u32::from(is_leap), 31, 30, 31, 30, 31, 31, 30, 31, 30, 31];
    ((1..=*days.get(month.checked_sub(1)? as usize)?).contains(&day) && (1000..=9999).contains(&year))
        .then_some((year, month, day))
}

impl Booking {
    fn fault(&self, leg: usize) -> Option<&'static str> {
        match date(&self.dates[leg]) {
            _ if leg == 1 && !self.is_return => None,
            None => Some("Write a date as 27.03.2027"),
            own => (own < date(&self.dates[0])).then_some("The return is before the start"),
        }
    }
}

/// The flight booker.
pub fn app() -> App {
    App::new("Flights", Booking { is_return: false, dates: ["27.03.2027"; 2].map(String::from) }, |ui| {
        let kind = Dropdown::new("Kind of flight", ["One-way flight", "Return flight"]).with_selected(0);
        let kind = kind.with_handler(|it: &mut Booking, _, index| it.is_return = index == 1);
        let [start, back] = [(0, "Start"), (1, "Return")].map(|(leg, name)| {
            let field = ui.add(TextInput::new(name));
            ui.bind(field, move |it| it.dates[leg].clone(), TextInput::set_text);
            ui.bind(field, move |it| it.fault(leg), TextInput::set_error);
            ui.on(field, move |it, _, edit| it.dates[leg] = edit.into_text());
            field
        });
        let book = ui.add(Button::new("Book").primary());
        ui.bind_enabled(back, |it| it.is_return);
        ui.bind_enabled(book, |it| it.fault(0).or(it.fault(1)).is_none());
        ui.on(book, |Booking { is_return, dates: [start, back] }, ui, ()| {
            let message = match is_return {
                true => format!("You have booked a flight on {start}, and back on {back}."),
                false => format!("You have booked a one-way flight on {start}."),
            };
            ui.ask(Dialog::new("Booked", Label::new(message)).button(Button::new("Close"), ()), |_, _, _| {});
        });
        column((kind.grow_x(1), start, back, place(book).grow_x(1)))
            .gap(8)
            .padding(16)
            .max_width(320)
            .follow_text_size()
    })
}

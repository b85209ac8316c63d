//! The first figure of the ORCSolver paper, with real widgets.

use orc_toolkit::layout::{Stats, require};
use orc_toolkit::prelude::*;
use orc_toolkit::{Access, Cx, Event, Measure, Painter, Picture, Text, Widget};

const GAP: i32 = 8;

// The stages, in the order that they come as the window shrinks.
const KEYS_AT_THE_SIDE: u32 = 1;
const FEWER_WIDGETS: u32 = 2;
const FORM_TURNED: u32 = 3;
const FORM_STACKED: u32 = 4;
/// The price of each stage. It outweighs any squeeze, so a stage comes only when those before it do not fit.
const STEP: i32 = 100_000;

/// The teaser: a toolbar that moves to the side, rows that turn, and widgets that go and come back.
pub fn app() -> App {
    App::new("Teaser", (), |ui| {
        let message = ui.add(TextInput::new("Message").placeholder("Press keys, or type"));
        let email = ui.add(TextInput::new("Email").placeholder("name@example.org"));
        let send = ui.add(Button::new("Send").icon(Icon::SEND).primary());
        let clear = ui.add(Button::new("Clear"));
        let status = ui.add(Status(Text::new("").scaled(0.85)));

        let keys = [1, 2, 3, 4, 5, 6, 7, 8].map(|number| {
            let key = ui.add(Button::new(number.to_string()));
            ui.on(key, move |_, ui, ()| ui.send(message, Event::Text(number.to_string())));
            key
        });
        ui.on(send, move |_, ui, ()| _ = ui.edit(message, |field| field.set_text("")));
        ui.on(clear, move |_, ui, ()| _ = ui.edit(email, |field| field.set_text("")));
        ui.on_resize(move |_, ui| {
            let stats = ui.solution().map(|solution| solution.stats()).unwrap_or_default();
            ui.edit(status, |status| status.show(stats));
        });

        let logo = |name, tint| {
            place(Image::new(draw_logo(tint), name)).width((120, 400)).height((60, 300)).weight(0.08).grow(1)
        };
        let (logo, old_logo) = (logo("Logo", [53, 82, 214]), logo("Old logo", [96, 104, 124]));
        let logos = horizontal_flow((logo, old_logo.hide_stage(FEWER_WIDGETS))).gap(GAP);
        let body = column((logos, form([("Message", message, send), ("Email", email, clear)]))).gap(GAP);
        let body = ui.define(body);

        let key = |key: View, narrowest| key.width((narrowest, 56)).height((44, 56)).weight(1);
        let toolbar = |keys: Vec<View>| horizontal_flow(keys).gap(GAP).justify(Justify::Center);
        let all_keys = toolbar(keys.map(|it| key(place(it), 52)).into()).max_lines(1);
        let large = pivot(column((all_keys, body)).gap(GAP)).turn_stage(KEYS_AT_THE_SIDE).turned(STEP);

        let [one, two, three, others @ ..] = keys.map(|it| key(place(it), 44));
        let spare = [one, two, three].map(|key| key.hide_stage(FEWER_WIDGETS));
        let more = key(place(MenuButton::overflow("More keys")), 44).overflow(true);
        let fewer_keys = toolbar(spare.into_iter().chain(others).chain([more]).collect()).wrap(1000);
        let small = column((fewer_keys, body)).gap(GAP).show_stage(FEWER_WIDGETS).cost(2 * STEP);

        column((either((large, small)), status))
            .padding(12)
            .gap(GAP)
            .rule(require!(message.left == email.left or message.top == email.top))
            .rule(require!(send.width == clear.width))
            .follow_text_size()
    })
}

/// Two lines of a label, a field and a button. They turn into two columns, and at last into one.
fn form(lines: [(&str, Handle<TextInput>, Handle<Button>); 2]) -> View {
    let parts = |(label, field, button): (&str, Handle<TextInput>, Handle<Button>)| {
        (Label::new(label), place(field).width((128, 220)), place(button).width((108, 120)).weight(1))
    };
    let flows = lines.map(|line| horizontal_flow(parts(line)).gap(GAP).align(Align::Baseline).max_lines(1));
    let stacks = lines.map(|line| column(parts(line)).gap(GAP));
    either((
        pivot(column(flows).gap(GAP)).turn_stage(FORM_TURNED).turned(STEP),
        column(stacks).gap(GAP).show_stage(FORM_STACKED).cost(2 * STEP),
    ))
}

/// Tells of the last solve. Its size does not depend on its text, so telling causes no further solve.
struct Status(Text);

impl Status {
    fn show(&mut self, stats: Stats) {
        let start = match stats.qp_solves {
            0 => "no QP",
            solves if solves == stats.qp_warm => "warm",
            _ => "cold",
        };
        let micros = stats.time.as_micros();
        self.0.set(format!("Solved in {micros} µs · {} OSQP iterations · {start}", stats.qp_iterations));
    }
}

impl Widget for Status {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        Measure::new((0, 0), cx.theme().line_height()).grow_x(1)
    }

    fn paint(&mut self, painter: &mut Painter) {
        painter.text(&mut self.0, painter.bounds(), painter.theme().muted);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Label);
        access.set_value(self.0.as_str());
    }
}

/// Three white tiles on a tinted card: a toolbar above two panes.
pub(crate) fn draw_logo(tint: [u8; 3]) -> Picture {
    let (width, height) = (400, 300);
    let tiles = [[80.0, 60.0, 320.0, 110.0], [80.0, 126.0, 160.0, 240.0], [176.0, 126.0, 320.0, 240.0]];
    let pixels = (0..width * height).flat_map(|index| {
        let (x, y) = (f64::from(index % width) + 0.5, f64::from(index / width) + 0.5);
        let cover = |[left, top, right, bottom]: [f64; 4]| {
            let outside = |at: f64, from: f64, to: f64| (from + 14.0 - at).max(at - to + 14.0).max(0.0);
            (14.5 - outside(x, left, right).hypot(outside(y, top, bottom))).clamp(0.0, 1.0)
        };
        let white = tiles.into_iter().map(cover).fold((x + y) / 2800.0, f64::max);
        let [red, green, blue] = tint.map(|part| (f64::from(part) * (1.0 - white) + 255.0 * white) as u8);
        [red, green, blue, (255.0 * cover([0.0, 0.0, width.into(), height.into()])) as u8]
    });
    Picture::from_rgba(width, height, pixels.collect()).expect("the pixels match the size")
}

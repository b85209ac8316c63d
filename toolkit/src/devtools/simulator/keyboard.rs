//! The on-screen keyboard, which is a small app of its own.

use accesskit::Action;
use orc_layout::Configure;

use crate::{
    Access, App, Cx, Emits, Event, Icon, Key, Measure, Painter, Rect, Role, Runtime, Size, Text, Ui, View,
    Widget, column, place, row,
};

const LETTERS: [&str; 3] = ["qwertyuiop", "asdfghjkl", "zxcvbnm"];
const SYMBOLS: [&str; 3] = ["1234567890", "-/:;()&@\"", "+=#?!'_"];
const SHIFT: Icon = Icon::new("M12 4l8 9h-4.5v7h-7v-7H4z");
const BACKSPACE: Icon = Icon::new("M9 5h12v14H9l-6-7zM12 9.5l5 5M17 9.5l-5 5");
const ENTER: Icon = Icon::new("M20 6v8H5M9 10l-4 4 4 4");

/// How much of a screen it takes.
pub(super) fn height(screen: Size) -> f64 {
    (screen.height * if screen.width > screen.height { 0.42 } else { 0.34 }).min(320.0).round()
}

#[derive(Default)]
struct Keyboard {
    shift: bool,
    symbols: bool,
    typed: Vec<Key>,
}

impl Keyboard {
    fn character(&self, letter: char, symbol: char) -> char {
        match (self.symbols, self.shift) {
            (true, _) => symbol,
            (false, true) => letter.to_ascii_uppercase(),
            (false, false) => letter,
        }
    }
}

/// Hands what was typed on `keyboard` to `app`, as a window does with real keys.
pub(super) fn deliver(keyboard: &mut Runtime, app: &mut Runtime) {
    let typed = keyboard.update(|keyboard: &mut Keyboard, _| std::mem::take(&mut keyboard.typed));
    for key in typed.into_iter().flatten() {
        if let (false, Key::Char(character)) = (app.send(Event::Key(key.into())), key) {
            app.send(Event::Text(character.into()));
        }
    }
}

pub(super) fn app() -> App {
    App::new("On-screen keyboard", Keyboard::default(), |ui| {
        let [top, middle, mut bottom] = [0, 1, 2].map(|line| {
            let pairs = LETTERS[line].chars().zip(SYMBOLS[line].chars());
            pairs.map(|(letter, symbol)| character_key(ui, letter, symbol)).collect::<Vec<_>>()
        });
        let types = |key| move |keyboard: &mut Keyboard| keyboard.typed.push(key);
        bottom.insert(0, key(ui, "Shift", Some(SHIFT), 1.5, |keyboard| keyboard.shift ^= true));
        bottom.push(key(ui, "Backspace", Some(BACKSPACE), 1.5, types(Key::Backspace)));
        let last = vec![
            key(ui, "123", None, 1.8, |keyboard| keyboard.symbols ^= true),
            character_key(ui, ',', ','),
            key(ui, "Space", None, 5.0, types(Key::Char(' '))),
            character_key(ui, '.', '.'),
            key(ui, "Enter", Some(ENTER), 1.8, types(Key::Enter)),
        ];
        column([top, middle, bottom, last].map(row))
    })
}

fn character_key(ui: &mut Ui<Keyboard>, letter: char, symbol: char) -> View {
    let cap = ui.add(Cap { text: Text::new("").centered(), icon: None });
    ui.bind(cap, move |keyboard| keyboard.character(letter, symbol), |cap, shown| cap.text.set(shown));
    ui.on(cap, move |keyboard, _, ()| {
        keyboard.typed.push(Key::Char(keyboard.character(letter, symbol)));
        keyboard.shift = false;
    });
    place(cap)
}

fn key(
    ui: &mut Ui<Keyboard>,
    name: &str,
    icon: Option<Icon>,
    width: f64,
    act: impl Fn(&mut Keyboard) + 'static,
) -> View {
    let cap = ui.add(Cap { text: Text::new(name).centered().scaled(0.9), icon });
    ui.on(cap, move |keyboard, _, ()| act(keyboard));
    place(cap).grow_x(width)
}

/// A key. It takes no focus, and draws its share of the board.
struct Cap {
    text: Text,
    icon: Option<Icon>,
}

impl Emits for Cap {
    type Output = ();
}

impl Widget for Cap {
    fn measure(&mut self, _: &mut Cx) -> Measure {
        Measure::new((0, 0), (0, 0)).grow_x(1).grow_y(1)
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (bounds, theme) = (painter.bounds(), painter.theme().clone());
        let gap = (bounds.height() / 14.0).min(4.0);
        // The overlap leaves no seams between keys when the device is zoomed.
        painter.fill(Rect { x1: bounds.x1 + 2.0, y1: bounds.y1 + 2.0, ..bounds }, theme.border);
        painter.panel(bounds.inflate(-0.7 * gap, -gap), 1.5 * gap, painter.face(theme.surface));
        match self.icon {
            Some(icon) => {
                let square = Rect::from_center_size(bounds.center(), (theme.icon_size(), theme.icon_size()));
                painter.icon(icon, square, theme.text);
            }
            None => painter.text(&mut self.text, bounds, theme.text),
        }
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Button);
        access.set_label(self.text.as_str());
        access.add_action(Action::Click);
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        matches!(event, Event::Click).then(|| cx.emit::<Self>(())).is_some()
    }
}

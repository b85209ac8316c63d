//! Task 6: drawing, with a dialog and undo.

use orc_toolkit::kurbo::Circle;
use orc_toolkit::prelude::*;
use orc_toolkit::{Event, Painter, Point};

#[derive(Default)]
struct Drawing {
    circles: Vec<Circle>,
    /// The states that undo and redo lead to.
    history: [Vec<Vec<Circle>>; 2],
    selected: Option<usize>,
    /// The keys move it too.
    pointer: Point,
    is_adjusting: bool,
}

impl Drawing {
    fn point_at(&mut self, point: Point) {
        let distance = |index: &usize| self.circles[*index].center.distance(point);
        let under = (0..self.circles.len()).filter(|index| distance(index) < self.circles[*index].radius);
        (self.selected, self.pointer) = (under.min_by(|a, b| distance(a).total_cmp(&distance(b))), point);
    }

    fn remember(&mut self, before: Vec<Circle>) {
        if before != self.circles {
            self.history[0].push(before);
            self.history[1].clear();
        }
    }
}

/// The circle drawer.
pub fn app() -> App {
    App::new("Circles", Drawing { pointer: Point::new(40.0, 40.0), ..Drawing::default() }, |ui| {
        let buttons = [(0, "Undo"), (1, "Redo")].map(|(way, text)| {
            let button = ui.add(Button::new(text));
            ui.bind_enabled(button, move |it| !it.history[way].is_empty());
            ui.on(button, move |it, _, ()| {
                let Some(other) = it.history[way].pop() else { return };
                it.history[1 - way].push(std::mem::replace(&mut it.circles, other));
                it.selected = None;
            });
            button
        });
        let adjust = ui.add(MenuItem::new("Adjust diameter…"));
        ui.on(adjust, |it, ui, ()| ask_for_diameter(it, ui));
        let canvas = ui.add(Canvas::new("Drawing", |_| {}).interactive());
        ui.bind(
            canvas,
            |it| (it.circles.clone(), it.selected, it.pointer),
            |canvas, (circles, selected, pointer)| {
                canvas.set_draw(move |painter| draw(painter, &circles, selected, pointer));
            },
        );
        ui.on(canvas, move |it, ui, event| match event {
            _ if it.is_adjusting => {}
            Event::PointerDown(pointer) | Event::PointerMove(pointer) if !pointer.secondary => {
                it.point_at(pointer.position)
            }
            Event::Key(press) => {
                let along =
                    |less, more| f64::from(i8::from(press.key == more) - i8::from(press.key == less)) * 10.0;
                it.point_at(it.pointer + (along(Key::Left, Key::Right), along(Key::Up, Key::Down)));
            }
            Event::Click | Event::PointerDown(_) if it.selected.is_some() => {
                _ = ui.open(Popup::menu([adjust]).at_pointer())
            }
            Event::Click => {
                let before = it.circles.clone();
                it.circles.push(Circle::new(it.pointer, 20.0));
                it.remember(before);
                it.point_at(it.pointer);
            }
            _ => {}
        });
        let canvas = place(canvas).background(Tone::Surface).border(Tone::Border).clip(true);
        column((horizontal_flow(buttons).gap(8).wrap(50), canvas)).gap(12).padding(16)
    })
}

fn draw(painter: &mut Painter, circles: &[Circle], selected: Option<usize>, pointer: Point) {
    selected.inspect(|&index| painter.fill(circles[index], painter.theme().selection()));
    circles.iter().for_each(|&circle| painter.stroke(circle, 1.5, painter.theme().text));
    if painter.is_focus_visible() {
        painter.fill(Circle::new(pointer, 3.0), painter.theme().accent);
    }
}

/// All that the dialog changes is one step of undo.
fn ask_for_diameter(drawing: &mut Drawing, ui: &mut Ui<Drawing>) {
    let (Some(index), before) = (drawing.selected, drawing.circles.clone()) else { return };
    let slider = Slider::new("Diameter", 4.0..=300.0).with_value(2.0 * before[index].radius);
    let slider =
        slider.with_handler(move |it: &mut Drawing, _, diameter| it.circles[index].radius = diameter / 2.0);
    drawing.is_adjusting = true;
    ui.ask(Dialog::new("Adjust diameter", slider).button(Button::new("Done"), ()), |it, _, _| {
        it.is_adjusting = false;
        it.remember(before);
    });
}

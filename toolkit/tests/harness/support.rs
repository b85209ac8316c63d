//! What several test modules need.

use std::cell::RefCell;

use orc_toolkit::prelude::*;
use orc_toolkit::{Access, Cx, Harness, Measure, Painter, Picture, Rect, Widget};

/// Starts an app with no state at a size, and returns what `build` hands back besides the view.
pub fn start<V: Into<View>, T>(
    width: i32,
    height: i32,
    build: impl FnOnce(&mut Ui<()>) -> (V, T),
) -> (Harness, T) {
    start_with((), width, height, build)
}

pub fn start_with<S: 'static, V: Into<View>, T>(
    state: S,
    width: i32,
    height: i32,
    build: impl FnOnce(&mut Ui<S>) -> (V, T),
) -> (Harness, T) {
    let mut kept = None;
    let app = App::new("Test", state, |ui| {
        let (view, handles) = build(ui);
        kept = Some(handles);
        view
    });
    (Harness::new(app.size(width, height).inspectable(true)), kept.unwrap())
}

pub fn show(width: i32, height: i32, view: impl Into<View>) -> Harness {
    start(width, height, |_| (view, ())).0
}

/// The label of the focused element, or an empty string.
pub fn focus(harness: &mut Harness) -> String {
    harness.focused().map(|element| element.label).unwrap_or_default()
}

/// The labels of what Tab reaches, once round.
pub fn tab_order(harness: &mut Harness) -> Vec<String> {
    let mut order = Vec::new();
    while harness.press(Key::Tab) && !order.contains(&focus(harness)) {
        order.push(focus(harness));
    }
    order
}

/// The box around all pixels in `area` that differ from its top left one.
pub fn ink(picture: &Picture, area: Rect) -> Option<Rect> {
    let paper = picture.pixel(area.x0 as u32, area.y0 as u32);
    let points =
        (area.y0 as u32..area.y1 as u32).flat_map(|y| (area.x0 as u32..area.x1 as u32).map(move |x| (x, y)));
    let inked = points.filter(|&(x, y)| picture.pixel(x, y) != paper);
    inked
        .map(|(x, y)| Rect::from_origin_size((f64::from(x), f64::from(y)), (1.0, 1.0)))
        .reduce(|a, b| a.union(b))
}

/// A named rectangle that reports a given measure.
pub struct Block(pub &'static str, pub Measure);

pub fn block(name: &'static str, width: i32, height: i32) -> Block {
    Block(name, Measure::new(width, height))
}

impl Widget for Block {
    fn measure(&mut self, _: &mut Cx) -> Measure {
        self.1
    }

    fn paint(&mut self, painter: &mut Painter) {
        painter.fill(painter.bounds(), painter.theme().accent);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Image);
        access.set_label(self.0);
    }
}

/// Where a block is, as left, top, width and height.
#[track_caller]
pub fn at(harness: &mut Harness, name: &str) -> [f64; 4] {
    let rect = harness.get(Role::Image, name).rect;
    [rect.x0, rect.y0, rect.width(), rect.height()]
}

thread_local!(static WARNINGS: RefCell<Vec<String>> = RefCell::default());

struct Listener;

impl log::Log for Listener {
    fn enabled(&self, about: &log::Metadata) -> bool {
        about.level() == log::Level::Warn
    }

    fn log(&self, record: &log::Record) {
        WARNINGS.with_borrow_mut(|all| {
            all.extend(self.enabled(record.metadata()).then(|| record.args().to_string()))
        });
    }

    fn flush(&self) {}
}

/// The warnings that an action logs on this thread.
pub fn warnings_of(action: impl FnOnce()) -> Vec<String> {
    _ = log::set_logger(&Listener);
    log::set_max_level(log::LevelFilter::Warn);
    WARNINGS.take();
    action();
    WARNINGS.take()
}

//! A widget that solves a layout for its own size, and draws the answer with its time and loss.

use orc_toolkit::{Access, Cx, Event, Measure, Painter, Rect, Role, Size, Text, Widget};

use super::solving::{Bench, Job, Outcome, Worker};

const MARGIN: f64 = 8.0;

/// What the user asked to see.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Scene {
    pub notation: String,
    pub strategy: &'static str,
    /// The part of the stage's width that the layout gets, from 0 to 1.
    pub share: f64,
}

pub struct Stage {
    scene: Scene,
    bench: Bench,
    worker: Option<Worker>,
    /// The job for the scene at the present size, and the one that the tiles are from.
    wanted: Option<Job>,
    shown: Option<Job>,
    tiles: Vec<Tile>,
    report: String,
    caption: Text,
}

struct Tile {
    name: Text,
    rect: Rect,
    /// One of the widgets that the slider counts, and not the page that they make room for.
    is_counted: bool,
}

impl Stage {
    pub fn new() -> Self {
        let (scene, bench, worker, wanted, shown, tiles, report) = Default::default();
        Self { scene, bench, worker, wanted, shown, tiles, report, caption: Text::new("").scaled(0.9) }
    }

    pub fn set_scene(&mut self, scene: Scene) {
        self.scene = scene;
    }

    /// The layout's window.
    fn frame(&self, cx: &Cx) -> Rect {
        let whole = cx.size() - Size::new(0.0, cx.theme().line_height() + 4.0);
        cx.mirror(Size::new((whole.width * self.scene.share).round(), whole.height.max(0.0)).to_rect())
    }

    fn show(&mut self, job: Job, outcome: Outcome) {
        let tile = |(name, rect): (String, Rect)| {
            let is_counted = name.ends_with(|last: char| last.is_ascii_digit());
            Tile { name: Text::new(name).scaled(0.8).centered(), rect, is_counted }
        };
        self.tiles = outcome.tiles.into_iter().map(tile).collect();
        (self.shown, self.report) = (Some(job), outcome.report);
    }

    fn is_waiting(&self) -> bool {
        self.shown != self.wanted
    }

    fn caption(&self) -> String {
        format!("{}: {}", self.scene.strategy, if self.is_waiting() { "solving…" } else { &self.report })
    }
}

impl Widget for Stage {
    fn measure(&mut self, _: &mut Cx) -> Measure {
        Measure::new((200, 440), (220, 360)).weight(0.05).grow_x(1).grow_y(1)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        let Scene { notation, strategy, .. } = self.scene.clone();
        let size = self.frame(cx).inset(-MARGIN).size().max(Size::ZERO);
        let job = Job { notation, strategy, size, right_to_left: cx.is_right_to_left() };
        if self.wanted.replace(job.clone()).as_ref() == Some(&job) {
            return;
        }
        if job.is_quick() {
            let outcome = self.bench.solve(&job);
            self.show(job, outcome);
        } else {
            _ = self.worker.get_or_insert_with(|| Worker::start(cx.waker())).jobs.send(job);
        }
    }

    fn event(&mut self, event: &Event, _: &mut Cx) -> bool {
        let Event::Wake = event else { return false };
        let latest = self.worker.as_ref().and_then(|worker| worker.outcomes.try_iter().last());
        if let Some((job, outcome)) = latest.filter(|_| self.is_waiting()) {
            self.show(job, outcome);
        }
        true
    }

    fn paint(&mut self, painter: &mut Painter) {
        let (theme, frame) = (painter.theme().clone(), self.frame(painter));
        let is_current = self.shown.as_ref().zip(self.wanted.as_ref()).is_some_and(|(a, b)| a.is_like(b));
        let opacity = if is_current { 1.0 } else { 0.35 };
        painter.panel(frame, theme.radius, theme.surface);
        painter.clipped(frame, |painter| {
            for Tile { name, rect, is_counted } in &mut self.tiles {
                let rect = *rect + frame.inset(-MARGIN).origin().to_vec2();
                let (face, ink) =
                    if *is_counted { (theme.accent, theme.on_accent) } else { (theme.control, theme.muted) };
                painter.panel(rect, 5.0, face.multiply_alpha(opacity));
                let size = name.size(painter);
                if size.width <= rect.width() && size.height <= rect.height() {
                    painter.text(name, rect, ink);
                }
            }
        });
        painter.border(frame, theme.radius, 1.0, theme.border);
        self.caption.set(self.caption());
        painter.text(&mut self.caption, Rect { y0: frame.y1 + 4.0, ..painter.bounds() }, theme.text);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::Figure);
        access.set_label("Solved layout");
        access.set_value(self.caption());
        access.set_description(format!("{} widgets are shown", self.tiles.len()));
    }
}

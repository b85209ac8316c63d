//! The simulator as a widget: where its devices stand, how they are drawn, and which of them gets input.

use std::f64::consts::FRAC_PI_2;
use std::time::Duration;

use super::frame::{self, Frame};
use super::handles::{self, Drag, Grip};
use super::{Device, Settings, Simulator, keyboard};
use crate::base::theme::mix;
use crate::frame::focus;
use crate::{
    Access, Affine, CursorIcon, Cx, Environment, Event, Measure, Painter, Point, Rect, Role, Scene, Size,
    Text, Touch, TouchPhase, Widget,
};

const TURN_TIME: Duration = Duration::from_millis(320);
const TURN_STEP: Duration = Duration::from_millis(8);
/// Between a device and its caption.
const CAPTION_GAP: f64 = 16.0;

#[derive(Default)]
pub(super) struct Stage {
    frames: Vec<Frame>,
    captions: Vec<Text>,
    /// The app on the devices that take no input. Empty when they are out of date.
    mirrors: Vec<Scene>,
    /// When a rotation began, and the device before it.
    turn: Option<(Duration, Frame)>,
    drag: Option<Drag>,
    hot_grip: Option<Grip>,
    /// A press began on the on-screen keyboard.
    typing: bool,
    /// The pointer is down, and stands for a finger.
    touching: bool,
    /// What the simulator's holder last heard of.
    announced: Option<(Settings, usize, String, Environment, [bool; 2])>,
}

impl Simulator {
    /// The device that takes input.
    fn live(&self) -> Frame {
        let device = self.settings.device;
        let frame = self.stage.frames.iter().find(|frame| frame.device == device);
        frame.copied().unwrap_or_else(|| self.settings.frame(device))
    }

    /// The screen of the free size, if that is on show.
    fn free(&self) -> Option<Frame> {
        self.stage.frames.iter().find(|frame| frame.device == Device::Free).copied()
    }

    /// The parts of the live screen that the app and the keyboard have, in the screen's own pixels.
    fn split(&self) -> [Rect; 2] {
        let size = self.live().size;
        let edge = size.height - if self.settings.keyboard { keyboard::height(size) } else { 0.0 };
        [Rect::new(0.0, 0.0, size.width, edge), Rect::new(0.0, edge, size.width, size.height)]
    }

    fn stand_devices(&mut self, cx: &mut Cx, scale: f64) {
        let before = self.stage.frames.iter().find(|frame| frame.device == self.settings.device).copied();
        let shown = Device::ALL.iter().filter(|&&device| self.settings.shows(device));
        let mut frames: Vec<Frame> = shown.map(|&device| self.settings.frame(device)).collect();
        // A device's pixel is never larger than one of the window, and a drag never zooms in.
        let most_zoom = self.stage.drag.map_or(scale / cx.scale(), |drag| drag.frame.zoom);
        frame::zoom_to_fit(&mut frames, cx.size(), caption_height(cx), most_zoom);
        self.stage.captions.resize_with(frames.len(), || Text::new("").scaled(0.9).centered());
        for (caption, frame) in self.stage.captions.iter_mut().zip(&frames) {
            let Size { width, height } = frame.size;
            let zoom = (frame.zoom * 100.0).round();
            caption.set(match (frames.len(), zoom) {
                (1, 100.0) => format!("{} · {width} × {height}", frame.device),
                (1, _) => format!("{} · {width} × {height} · zoom {zoom}%", frame.device),
                _ => frame.device.to_string(),
            });
        }
        self.stage.frames = frames;
        if let Some(before) = before.filter(|before| before.rotated != self.live().rotated) {
            self.stage.turn = Some((cx.now(), before)).filter(|_| !cx.environment().reduced_motion);
        }
    }

    /// Maps the live device to where it is in a rotation.
    fn turning(&mut self, now: Duration) -> Affine {
        let live = self.live();
        self.stage.turn.take_if(|(start, before)| now >= *start + TURN_TIME || before.device != live.device);
        let Some((start, before)) = self.stage.turn else { return Affine::IDENTITY };
        let left = (1.0 - (now - start).div_duration_f64(TURN_TIME)).powi(3);
        let (center, angle) = (live.screen().center(), if live.rotated { FRAC_PI_2 } else { -FRAC_PI_2 });
        Affine::translate(-center.to_vec2())
            .then_rotate(angle * left)
            .then_scale(1.0 + (before.zoom / live.zoom - 1.0) * left)
            .then_translate(center.lerp(before.screen().center(), left).to_vec2())
    }

    /// Tells the simulator's holder if anything has changed.
    fn announce(&mut self, cx: &mut Cx) {
        let shown = self.current;
        self.go_on_closing();
        if shown != self.current {
            cx.rearrange();
        }
        let (title, environment) = (self.runtime().title().to_owned(), self.runtime().environment());
        let now = Some((
            self.settings.clone(),
            self.current,
            title,
            environment,
            [self.has_quit, self.inspector.is_some()],
        ));
        let app = self.apps[self.current].runtime_mut();
        let has_news = self.inspector.as_mut().is_some_and(|inspector| inspector.refresh(app, cx.waker()));
        if has_news {
            cx.repaint();
        }
        if has_news || self.stage.announced != now {
            self.stage.announced = now;
            cx.emit::<Self>(());
        }
        if self.stage.turn.is_some() {
            cx.set_timer(TURN_STEP);
            cx.repaint();
        }
    }

    fn paint_mirrors(&mut self, painter: &mut Painter) {
        let others: Vec<Frame> =
            self.stage.frames.iter().filter(|frame| frame.device != self.settings.device).copied().collect();
        if !others.is_empty() && (self.stage.mirrors.is_empty() || self.runtime().needs_redraw()) {
            self.stage.mirrors = self.runtime_mut().mirrored(others.iter().map(|frame| frame.size));
        }
        for (frame, scene) in others.iter().zip(&self.stage.mirrors) {
            frame.paint(painter, scene.background);
            painter.transformed(onto(frame), |painter| painter.scene(scene));
        }
    }

    fn paint_captions(&mut self, painter: &mut Painter) {
        let is_alone = self.stage.frames.len() == 1;
        for (frame, caption) in self.stage.frames.iter().zip(&mut self.stage.captions) {
            let (outline, size) = (frame.outline(), caption.size(painter));
            let center =
                Point::new(outline.center().x, outline.y1 + CAPTION_GAP + caption_height(painter) / 2.0);
            let rect = Rect::from_center_size(center, (size.width.min(painter.size().width), size.height));
            let mut color = painter.theme().muted;
            if !is_alone && frame.device == self.settings.device {
                painter.panel(rect.inflate(10.0, 2.0), 12.0, painter.theme().accent);
                color = painter.theme().on_accent;
            }
            painter.text(caption, rect, color);
        }
    }

    /// Takes what is meant for the drag handles.
    fn resize_event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let Some(frame) = self.free() else { return false };
        let size = match (event, self.stage.drag) {
            (Event::PointerDown(pointer), _) => {
                let grip = Grip::at(frame.screen(), pointer.position);
                self.stage.drag = grip.map(|grip| Drag { grip, from: pointer.position, frame });
                return grip.is_some();
            }
            (Event::PointerMove(pointer), Some(drag)) => Some(drag.size(pointer.position)),
            (Event::PointerUp(_), Some(_)) => self.stage.drag.take().map(|_| self.settings.free_size),
            (Event::PointerMove(pointer), None) => {
                let grip = Grip::at(frame.screen(), pointer.position).filter(|_| !cx.is_pressed());
                if std::mem::replace(&mut self.stage.hot_grip, grip) != grip {
                    cx.repaint();
                }
                None
            }
            (Event::Action { part: Some(part), action, data }, _) => {
                handles::requested(frame.size, *part, *action, data.as_ref())
            }
            _ => None,
        };
        size.inspect(|&size| self.settings.resize(size)).inspect(|_| cx.remeasure()).is_some()
    }

    /// Makes the device under a press or the wheel the one that takes input.
    fn wake_device(&mut self, event: &Event, cx: &mut Cx) {
        let point = match event {
            Event::PointerDown(pointer) => pointer.position,
            Event::Wheel { position, .. } => *position,
            _ => return,
        };
        let under = self.stage.frames.iter().find(|frame| frame.outline().contains(point));
        if let Some(device) = under.map(|frame| frame.device).filter(|&device| device != self.settings.device)
        {
            self.settings.device = device;
            self.fit_app(cx, false);
            cx.remeasure();
        }
    }

    /// Takes what is meant for the on-screen keyboard.
    fn keyboard_event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        let is_meant = match event {
            _ if !self.settings.keyboard => return false,
            Event::PointerDown(pointer) => {
                self.stage.typing = self.keyboard.area.is_some_and(|area| area.contains(pointer.position));
                self.stage.typing
            }
            Event::PointerUp(_) => std::mem::take(&mut self.stage.typing),
            Event::Request(_) => true,
            Event::PointerMove(_) | Event::PointerLeave => {
                self.keyboard.event(event, cx);
                false
            }
            _ => false,
        };
        let handled = is_meant && self.keyboard.event(event, cx);
        if handled {
            keyboard::deliver(self.keyboard.runtime_mut(), self.apps[self.current].runtime_mut());
        }
        handled
    }

    /// Gives the app and the keyboard their places on the live device, and their environments.
    fn fit_app(&mut self, cx: &mut Cx, may_glide: bool) {
        let (live, [above, below], window) = (self.live(), self.split(), cx.environment());
        let (scale, transform) = (self.settings.scale.unwrap_or(window.scale), onto(&live));
        if self.settings.keyboard {
            let text_scale = (below.height() / 220.0).clamp(0.7, 1.4);
            let environment =
                Environment { size: below.size(), scale, text_scale, right_to_left: false, ..window };
            self.keyboard.area = Some(transform.transform_rect_bbox(below));
            self.keyboard.set_device(Some(environment));
            self.keyboard.arrange(cx);
        }

        let Settings { text_scale, right_to_left, .. } = self.settings;
        let environment = Environment { size: above.size(), scale, text_scale, right_to_left, ..window };
        let app = &mut self.apps[self.current];
        let tree = app.runtime_mut().tree_mut();
        focus::set_window_active(tree, cx.is_focused());
        if tree.surroundings.environment.size != environment.size {
            tree.focus.reveal = tree.focus.current.filter(|_| self.settings.keyboard).map(|id| (id, None));
        }
        app.area = Some(transform.transform_rect_bbox(above));
        app.set_device(Some(environment));
        app.arrange(cx);
        if !may_glide {
            let tree = app.runtime_mut().tree_mut();
            tree.contents.widgets.stale.positions |= tree.screen.is_gliding();
            tree.screen.end_glides();
        }
        self.stage.mirrors.clear();
    }
}

impl Simulator {
    /// On a device with a touch screen, the primary button is a finger.
    fn as_finger(&mut self, event: &Event) -> Event {
        let has_touch = !matches!(self.settings.device, Device::Laptop | Device::Desktop | Device::Free);
        let (phase, pointer) = match event {
            Event::PointerDown(pointer) if has_touch && !pointer.secondary => (TouchPhase::Down, pointer),
            Event::PointerMove(pointer) if self.stage.touching => (TouchPhase::Move, pointer),
            Event::PointerUp(pointer) if self.stage.touching => (TouchPhase::Up, pointer),
            _ => return event.clone(),
        };
        self.stage.touching = phase != TouchPhase::Up;
        Event::Touch(Touch::new(u64::MAX, phase, pointer.position))
    }
}

/// Maps a device's screen into the simulator.
fn onto(frame: &Frame) -> Affine {
    Affine::scale(frame.zoom).then_translate(frame.origin.to_vec2())
}

fn caption_height(cx: &Cx) -> f64 {
    cx.theme().line_height() + 4.0
}

impl Widget for Simulator {
    fn measure(&mut self, cx: &mut Cx) -> Measure {
        let room = frame::room_for(self.settings.frame(self.settings.device), caption_height(cx));
        Measure::new((96, room.width.max(96.0)), (96, room.height.max(96.0)))
            .weight(0.001)
            .grow_x(1)
            .grow_y(1)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        let before = self.stage.announced.as_ref().map(|(settings, ..)| settings.device);
        self.stand_devices(cx, self.settings.scale.unwrap_or(cx.scale()));
        // Widgets that glide on a device that turns, or from one device to another, are only noise.
        self.fit_app(cx, self.stage.turn.is_none() && before == Some(self.settings.device));
        self.announce(cx);
    }

    fn paint(&mut self, painter: &mut Painter) {
        let theme = painter.theme();
        painter.fill(painter.bounds(), mix(theme.background, theme.control, 0.9));
        let turning = self.turning(painter.now());
        painter.clipped(painter.bounds(), |painter| {
            self.paint_mirrors(painter);
            painter.transformed(turning, |painter| {
                self.live().paint(painter, self.runtime().tree().surroundings.theme.background);
                if self.settings.keyboard {
                    self.keyboard.paint(painter);
                }
                self.apps[self.current].paint(painter);
                if let Some(inspector) = &self.inspector {
                    inspector.paint(painter, self.runtime(), onto(&self.live()));
                }
            });
            if let Some(frame) = self.free() {
                handles::paint(painter, frame.screen(), self.stage.hot_grip);
            }
            match self.stage.turn {
                Some(_) => painter.set_timer(TURN_STEP),
                None => self.paint_captions(painter),
            }
        });
    }

    fn describe(&mut self, access: &mut Access) {
        // The app comes last, since the focus is that of the last tree.
        if self.settings.keyboard {
            self.keyboard.describe(access);
        }
        self.apps[self.current].describe(access);
        self.free().into_iter().for_each(|frame| handles::describe(access, frame));
        let Size { width, height } = self.live().size;
        access.set_role(Role::Group);
        access.set_label("Simulated device");
        access.set_value(format!("{}, {width} × {height}", self.settings.device));
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        if self.resize_event(event, cx) {
            return true;
        }
        self.wake_device(event, cx);
        let typed = self.keyboard_event(event, cx);
        // After typing, the app gets an empty turn, to ask for its timer and its repaint.
        let event = if typed { Event::Wake } else { self.as_finger(event) };
        let handled = self.apps[self.current].event(&event, cx);
        self.announce(cx);
        typed || handled
    }

    fn focusable(&self) -> bool {
        true
    }

    fn cursor(&self) -> CursorIcon {
        self.stage.hot_grip.filter(|_| self.free().is_some()).map_or(self.runtime().cursor(), Grip::cursor)
    }
}

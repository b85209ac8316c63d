use std::time::Duration;

use crate::{
    Access, Affine, App, CursorIcon, Cx, Environment, Event, Key, KeyPress, Measure, Painter, Rect, Role,
    Runtime, Size, Widget,
};

/// The size that an app which fills the widget prefers.
const PREFERRED: Size = Size::new(640.0, 480.0);

/// A whole live app inside a widget, with its own state, layout, focus, popups and clock.
///
/// The app fills the widget and follows the outer app's environment, or has an environment of its own
/// and is zoomed to fit. Input is mapped to it, and its accessibility tree is nested in the outer one.
#[derive(Debug)]
pub struct Embed {
    runtime: Runtime,
    device: Option<Environment>,
    /// What the app was last told. Only changes are passed on, so that its own choices stand.
    applied: Environment,
    /// The outer time at which the app's clock started, once it has.
    started: Option<Duration>,
    /// The part of the widget that an app with a device is zoomed into, if not all of it.
    pub(crate) area: Option<Rect>,
}

impl Embed {
    /// An app that fills the widget.
    pub fn new(app: App) -> Self {
        Self::running(Runtime::embedded(app))
    }

    pub(crate) fn running(runtime: Runtime) -> Self {
        Self { runtime, device: None, applied: Environment::default(), started: None, area: None }
    }

    /// Gives the app a size, scale and so on of its own, or with `None` lets it fill the widget again.
    pub fn set_device(&mut self, device: Option<Environment>) {
        self.device = device.map(Environment::mended);
    }

    /// The running app.
    pub fn runtime(&self) -> &Runtime {
        &self.runtime
    }

    /// The running app, to drive it directly.
    pub fn runtime_mut(&mut self) -> &mut Runtime {
        &mut self.runtime
    }

    /// Maps the app's window into a widget of this size: as large as fits, in the middle.
    fn transform(&self, widget: Size) -> Affine {
        let Some(inner) = self.device.map(|device| device.size).filter(|size| size.area() > 0.0) else {
            return Affine::IDENTITY;
        };
        let area = self.area.unwrap_or(widget.to_rect());
        let zoom = (area.width() / inner.width).min(area.height() / inner.height).max(1e-6);
        let margin = ((area.size() - inner * zoom) / 2.0).to_vec2().round();
        Affine::scale(zoom).then_translate(area.origin().to_vec2() + margin)
    }

    /// Brings the app up to the outer time.
    fn catch_up(&mut self, cx: &mut Cx) {
        let started = *self.started.get_or_insert_with(|| {
            self.runtime.set_platform(cx.platform());
            self.runtime.set_waker(cx.waker());
            cx.now().saturating_sub(self.runtime.now())
        });
        self.runtime.advance_to(cx.now().saturating_sub(started));
    }

    /// Passes on what the app needs from its window.
    fn relay(&mut self, cx: &mut Cx) {
        if self.runtime.needs_redraw() {
            cx.repaint();
        }
        match self.runtime.next_deadline() {
            Some(deadline) => cx.set_timer(deadline.saturating_sub(self.runtime.now())),
            None => cx.cancel_timer(),
        }
        let transform = self.transform(cx.size());
        cx.set_ime_area(self.runtime.ime_area().map(|area| transform.transform_rect_bbox(area)));
        if let Some(error) = self.runtime.take_error() {
            cx.report(error);
        }
    }
}

impl Widget for Embed {
    fn measure(&mut self, _: &mut Cx) -> Measure {
        let size = self.device.map_or(PREFERRED, |device| device.size);
        Measure::new((0, size.width), (0, size.height)).weight(0.001).grow_x(1).grow_y(1)
    }

    fn arrange(&mut self, cx: &mut Cx) {
        self.catch_up(cx);
        let wanted = self.device.unwrap_or(Environment { size: cx.size(), ..cx.environment() });
        let before = std::mem::replace(&mut self.applied, wanted);
        self.runtime.change_environment(|environment| {
            environment.follow(before, wanted);
            (environment.size, environment.scale) = (wanted.size, wanted.scale);
        });
        self.runtime.settle();
        self.relay(cx);
    }

    fn paint(&mut self, painter: &mut Painter) {
        let scene = self.runtime.scene();
        painter.transformed(self.transform(painter.size()), |painter| painter.scene(&scene));
        self.relay(painter);
    }

    fn describe(&mut self, access: &mut Access) {
        access.set_role(Role::GenericContainer);
        let transform = self.transform(access.cx().size());
        access.graft(self.runtime.access_tree(), transform);
    }

    fn event(&mut self, event: &Event, cx: &mut Cx) -> bool {
        self.catch_up(cx);
        let mut handled = match event {
            Event::Timer | Event::Wake | Event::Click | Event::PointerEnter => false,
            event => self.runtime.send(event.transformed(self.transform(cx.size()).inverse())),
        };
        match event {
            Event::PointerDown(_) => handled = true,
            Event::Focus(true) if cx.is_focus_visible() && self.runtime.focused().is_none() => {
                self.runtime
                    .send(Event::Key(KeyPress { shift: cx.focus_went_backward(), ..Key::Tab.into() }));
            }
            _ => {}
        }
        self.relay(cx);
        handled
    }

    fn focusable(&self) -> bool {
        true
    }

    fn stays_shown(&self) -> bool {
        self.runtime.keeps_focus_shown()
    }

    fn cursor(&self) -> CursorIcon {
        self.runtime.cursor()
    }
}

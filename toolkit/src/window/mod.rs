//! Drives a [`Runtime`] in a `winit` window.

mod decorations;
#[cfg(feature = "file-dialogs")]
mod files;
mod input;
#[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
mod preferences;
mod surface;

use std::sync::Arc;
use std::task::{Wake, Waker};
use std::time::{Duration, Instant};

use accesskit::{Node, NodeId, TreeUpdate};
use rustc_hash::FxHashMap;
use winit::application::ApplicationHandler;
use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::window::{Icon, Theme, Window, WindowId};

use self::decorations::Decorations;
use self::input::Input;
use self::surface::Surface;
use crate::app::Overrides;
use crate::{App, Environment, Error, Event, Platform, Runtime, Size};

/// The loop sleeps at least this long, so that a timer that is always due cannot spin it.
const SHORTEST_WAIT: Duration = Duration::from_millis(1);

/// What reaches the event loop from other threads.
enum Notice {
    Wake,
    Access(accesskit_winit::Event),
    #[allow(dead_code, reason = "only some systems tell their preferences this way")]
    Preference(Preference),
}

/// Something that the user has set for the whole desktop.
#[derive(Clone, Copy)]
enum Preference {
    Dark(bool),
    #[allow(dead_code, reason = "only some systems tell it")]
    ReducedMotion(bool),
}

impl From<accesskit_winit::Event> for Notice {
    fn from(event: accesskit_winit::Event) -> Self {
        Self::Access(event)
    }
}

struct LoopWaker(EventLoopProxy<Notice>);

impl Wake for LoopWaker {
    fn wake(self: Arc<Self>) {
        // This fails only once the loop has ended, when nothing is left to wake.
        self.0.send_event(Notice::Wake).ok();
    }
}

pub(crate) fn run(app: App) -> Result<(), Error> {
    let event_loop = EventLoop::with_user_event().build().map_err(|error| {
        // winit starts its messages with a place in its own source.
        let error = error.to_string();
        let error = error.split_once(": ").map_or(&*error, |(_, cause)| cause);
        Error::Window(format!(
            "cannot open a window. Start the app in a desktop session, or set DISPLAY or WAYLAND_DISPLAY. \
             With no screen, run it under `xvfb-run` or drive it with `orc_toolkit::Harness`. ({error})"
        ))
    })?;
    let proxy = event_loop.create_proxy();
    let (overrides, mut system) = (app.overrides.clone(), Environment::default());
    overrides(&mut system);
    let icon = app
        .icon
        .as_ref()
        .and_then(|icon| Icon::from_rgba(icon.rgba().to_vec(), icon.width(), icon.height()).ok());
    let runtime = Runtime::new(app, &Platform::system());
    runtime.set_waker(Waker::from(Arc::new(LoopWaker(proxy.clone()))));
    #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
    preferences::watch({
        let proxy = proxy.clone();
        move |preference| proxy.send_event(Notice::Preference(preference)).is_ok()
    });
    let mut driver = Driver {
        runtime,
        system,
        overrides,
        icon,
        proxy,
        started: Instant::now(),
        open: None,
        failure: None,
    };
    event_loop.run_app(&mut driver).map_err(|error| Error::Window(error.to_string()))?;
    driver.failure.map_or(Ok(()), Err)
}

struct Driver {
    /// What the system last preferred. Only changes are passed on, so that the app's own choices stand.
    system: Environment,
    overrides: Overrides,
    runtime: Runtime,
    icon: Option<Icon>,
    proxy: EventLoopProxy<Notice>,
    started: Instant,
    open: Option<OpenWindow>,
    failure: Option<Error>,
}

struct OpenWindow {
    window: Arc<Window>,
    surface: Surface,
    access: accesskit_winit::Adapter,
    /// The nodes that assistive technology has.
    told: FxHashMap<NodeId, Node>,
    input: Input,
    /// The next redraw is for a change in the app. Any other is the window system's, which may have lost the picture.
    has_asked_to_draw: bool,
    is_exposed: bool,
    decorations: Decorations,
}

impl Driver {
    fn open_window(&mut self, event_loop: &ActiveEventLoop) -> Result<OpenWindow, Error> {
        let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
        let screen = monitor.map(|monitor| monitor.size().to_logical::<f64>(monitor.scale_factor()));
        let screen = screen.map(|screen| Size::new(screen.width, screen.height));
        let screen = screen.filter(|screen| screen.area() > 0.0).unwrap_or(Size::new(1920.0, 1080.0));
        let size = self.runtime.opening_size(screen);

        let title = self.runtime.title().to_owned();
        // AccessKit must see the window before it is shown.
        let attributes = Window::default_attributes()
            .with_title(&title)
            .with_window_icon(self.icon.take())
            .with_inner_size(LogicalSize::new(size.width.max(1.0), size.height.max(1.0)))
            .with_visible(false);
        let window = event_loop.create_window(attributes);
        let window =
            Arc::new(window.map_err(|error| Error::Window(format!("cannot open a window: {error}")))?);
        let access = accesskit_winit::Adapter::with_event_loop_proxy(event_loop, &window, self.proxy.clone());
        let surface = Surface::new(&window)?;
        if let Some(theme) = window.theme() {
            self.prefer(Preference::Dark(theme == Theme::Dark));
        }
        window.set_visible(true);
        window.request_redraw();
        let (input, decorations) = (Input::default(), Decorations::new(title, screen));
        let open = OpenWindow {
            window,
            surface,
            access,
            told: FxHashMap::default(),
            input,
            decorations,
            has_asked_to_draw: false,
            is_exposed: true,
        };
        open.report_size(&mut self.runtime);
        self.runtime.settle();
        self.runtime.take_error().map_or(Ok(open), Err)
    }

    fn prefer(&mut self, preference: Preference) {
        let before = self.system;
        match preference {
            Preference::Dark(dark) => self.system.dark = dark,
            Preference::ReducedMotion(reduced) => self.system.reduced_motion = reduced,
        }
        (self.overrides)(&mut self.system);
        self.runtime.change_environment(|environment| environment.follow(before, self.system));
    }

    fn fail(&mut self, event_loop: &ActiveEventLoop, error: Error) {
        self.failure = Some(error);
        event_loop.exit();
    }
}

/// Leaves out of a tree the nodes that are as they were told before.
fn changes(mut tree: TreeUpdate, told: &mut FxHashMap<NodeId, Node>) -> TreeUpdate {
    let before = std::mem::replace(told, tree.nodes.iter().cloned().collect());
    tree.nodes.retain(|(id, node)| before.get(id) != Some(node));
    tree
}

impl OpenWindow {
    fn report_size(&self, runtime: &mut Runtime) {
        let (scale, pixels) = (self.window.scale_factor(), self.window.inner_size());
        // A minimised window keeps its arrangement, and with it the focus.
        if pixels.width > 0 && pixels.height > 0 {
            let size = Size::new(f64::from(pixels.width), f64::from(pixels.height)) / scale;
            runtime.change_environment(|environment| (environment.size, environment.scale) = (size, scale));
        }
    }

    fn draw(&mut self, runtime: &mut Runtime) -> Result<(), Error> {
        // Asking again here means that a frame never lags behind a resize still in the queue.
        self.report_size(runtime);
        let scene = runtime.scene();
        let pixels = self.window.inner_size();
        if pixels.width > 0 && pixels.height > 0 {
            let has_asked = std::mem::take(&mut self.has_asked_to_draw);
            self.surface.present(&self.window, &scene, std::mem::take(&mut self.is_exposed) || !has_asked)?;
        }
        self.access.update_if_active(|| changes(runtime.access_tree(), &mut self.told));
        Ok(())
    }
}

impl ApplicationHandler<Notice> for Driver {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.open.is_none() {
            match self.open_window(event_loop) {
                Ok(open) => self.open = Some(open),
                Err(error) => self.fail(event_loop, error),
            }
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, _: WindowId, event: WindowEvent) {
        let (Some(open), runtime) = (&mut self.open, &mut self.runtime) else { return };
        open.access.process_event(&open.window, &event);
        runtime.advance_to(self.started.elapsed());
        // winit joins the redraw that follows these with one that the app asks for.
        open.is_exposed |=
            matches!(event, WindowEvent::Occluded(_) | WindowEvent::Focused(_) | WindowEvent::Moved(_));
        match event {
            WindowEvent::CloseRequested => runtime.request_close(),
            WindowEvent::Resized(_) | WindowEvent::ScaleFactorChanged { .. } => open.window.request_redraw(),
            WindowEvent::ThemeChanged(theme) => self.prefer(Preference::Dark(theme == Theme::Dark)),
            WindowEvent::RedrawRequested => {
                if let Err(error) = open.draw(runtime) {
                    self.fail(event_loop, error);
                }
            }
            event => open.input.forward(event, open.window.scale_factor(), runtime),
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, notice: Notice) {
        let runtime = &mut self.runtime;
        runtime.advance_to(self.started.elapsed());
        match (notice, &mut self.open) {
            (Notice::Wake, _) | (Notice::Access(_), None) => {}
            (Notice::Preference(preference), _) => self.prefer(preference),
            (Notice::Access(event), Some(open)) => match event.window_event {
                accesskit_winit::WindowEvent::InitialTreeRequested => {
                    open.told.clear();
                    open.access.update_if_active(|| changes(runtime.access_tree(), &mut open.told));
                }
                accesskit_winit::WindowEvent::ActionRequested(request) => {
                    runtime.send(Event::Request(request));
                }
                accesskit_winit::WindowEvent::AccessibilityDeactivated => {}
            },
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let (Some(open), runtime) = (&mut self.open, &mut self.runtime) else { return };
        runtime.advance_to(self.started.elapsed());
        if runtime.has_quit() {
            return event_loop.exit();
        }
        if let Some(Size { width, height }) = runtime.resize_request.take() {
            // Whether it is granted or not, the next frame asks the window for its size.
            _ = open.window.request_inner_size(LogicalSize::new(width, height));
        }
        open.decorations.update(&open.window, runtime);
        #[cfg(feature = "file-dialogs")]
        for request in runtime.tree().surroundings.platform.file_requests.take() {
            files::show(request, &open.window);
        }
        if runtime.needs_redraw() {
            open.has_asked_to_draw = true;
            open.window.request_redraw();
        }
        let soonest = self.started.elapsed() + SHORTEST_WAIT;
        let deadline = [runtime.next_deadline(), open.decorations.due(runtime)]
            .into_iter()
            .flatten()
            .min()
            .and_then(|at| self.started.checked_add(at.max(soonest)));
        event_loop.set_control_flow(deadline.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // Surfaces must go before the connection to the display does.
        self.open = None;
    }
}

//! Drives a [`Runtime`] in a `winit` window.

mod decorations;
#[cfg(feature = "file-dialogs")]
mod files;
mod habits;
mod input;
mod open;
mod preferences;
mod reader;
mod surface;
#[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
mod wayland;

use std::sync::Arc;
use std::task::{Wake, Waker};
use std::time::{Duration, Instant};

use winit::application::ApplicationHandler;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, ControlFlow, EventLoop, EventLoopProxy};
use winit::raw_window_handle::{HasDisplayHandle, RawDisplayHandle};
use winit::window::{Icon, Theme, Window, WindowAttributes, WindowId};

use self::open::OpenWindow;
use self::preferences::Preference;
use self::surface::{Presented, Surface};
use crate::app::Overrides;
use crate::{App, Environment, Error, Platform, Runtime};

/// The loop sleeps at least this long, so that a timer that is always due cannot spin it.
const SHORTEST_WAIT: Duration = Duration::from_millis(1);

/// What reaches the event loop from other threads.
enum Notice {
    Wake,
    Access(accesskit_winit::Event),
    #[allow(dead_code, reason = "only some systems tell their preferences this way")]
    Preference(Preference),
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
    let mut builder = EventLoop::with_user_event();
    #[cfg(target_os = "macos")]
    winit::platform::macos::EventLoopBuilderExtMacOS::with_default_menu(&mut builder, false);
    let event_loop = builder.build().map_err(|error| {
        // winit starts its messages with a place in its own source.
        let error = error.to_string();
        let error = error.split_once(": ").map_or(&*error, |(_, cause)| cause);
        Error::Window(format!(
            "cannot open a window. Start the app in a desktop session, or set DISPLAY or WAYLAND_DISPLAY. \
             With no screen, run it under `xvfb-run` or drive it with `orc_toolkit::Harness`. ({error})"
        ))
    })?;
    let proxy = event_loop.create_proxy();
    let (overrides, attributes) = (app.overrides.clone(), attributes_of(&app));
    let mut system = Environment::default();
    overrides(&mut system);
    let platform = Platform::system();
    let runtime = Runtime::new(app, &platform);
    let waker = Waker::from(Arc::new(LoopWaker(proxy.clone())));
    runtime.set_waker(waker.clone());
    #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
    preferences::watch({
        let proxy = proxy.clone();
        move |preference| proxy.send_event(Notice::Preference(preference)).is_ok()
    });
    let display = event_loop.display_handle().map(|handle| handle.as_raw());
    let is_x11 = matches!(display, Ok(RawDisplayHandle::Xlib(_) | RawDisplayHandle::Xcb(_)));
    let mut driver = Driver {
        runtime,
        platform,
        system,
        overrides,
        attributes,
        is_x11,
        proxy,
        waker,
        started: Instant::now(),
        open: None,
        failure: None,
    };
    event_loop.run_app(&mut driver).map_err(|error| Error::Window(error.to_string()))?;
    driver.failure.map_or(Ok(()), Err)
}

fn attributes_of(app: &App) -> WindowAttributes {
    let icon = app
        .icon
        .as_ref()
        .and_then(|icon| Icon::from_rgba(icon.rgba().to_vec(), icon.width(), icon.height()).ok());
    let attributes = Window::default_attributes().with_window_icon(icon);
    #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
    let attributes = {
        let program = || Some(std::env::current_exe().ok()?.file_name()?.to_string_lossy().into_owned());
        let id = app.id.clone().or_else(program).unwrap_or_default();
        // It is the window's class on X11 too.
        winit::platform::wayland::WindowAttributesExtWayland::with_name(attributes, &id, &id)
    };
    attributes
}

struct Driver {
    /// What the system last preferred. Only changes are passed on, so that the app's own choices stand.
    system: Environment,
    overrides: Overrides,
    runtime: Runtime,
    platform: Platform,
    attributes: WindowAttributes,
    is_x11: bool,
    proxy: EventLoopProxy<Notice>,
    waker: Waker,
    started: Instant,
    open: Option<OpenWindow>,
    failure: Option<Error>,
}

impl Driver {
    fn open_window(&mut self, event_loop: &ActiveEventLoop) -> Result<(), Error> {
        preferences::read().into_iter().for_each(|preference| self.prefer(preference));
        #[cfg(all(unix, not(any(target_vendor = "apple", target_os = "android"))))]
        if let Some(clipboard) = wayland::clipboard(event_loop.owned_display_handle()) {
            self.platform.clipboard.borrow_mut().system = Some(clipboard);
        }
        let surface = |window: &_| Surface::new(window, self.waker.clone());
        let open =
            OpenWindow::new(event_loop, self.attributes.clone(), &self.proxy, &mut self.runtime, surface)?;
        if let Some(theme) = open.window.theme() {
            self.prefer(Preference::Dark(theme == Theme::Dark));
        }
        self.open = Some(open);
        self.runtime.settle();
        self.runtime.take_error().map_or(Ok(()), Err)
    }

    /// Puts a window that the CPU draws in the place of one whose GPU has failed.
    fn reopen_window(&mut self, event_loop: &ActiveEventLoop) -> Result<(), Error> {
        let Some(OpenWindow { window, .. }) = self.open.take() else { return Ok(()) };
        let mut attributes = self
            .attributes
            .clone()
            .with_inner_size(window.inner_size())
            .with_maximized(window.is_maximized());
        attributes.position = window.outer_position().ok().map(Into::into);
        self.open = Some(OpenWindow::new(event_loop, attributes, &self.proxy, &mut self.runtime, |_| {
            Ok(Surface::default())
        })?);
        Ok(())
    }

    fn prefer(&mut self, preference: Preference) {
        let before = self.system;
        match preference {
            Preference::Dark(dark) => self.system.dark = dark,
            Preference::ReducedMotion(reduced) => self.system.reduced_motion = reduced,
            Preference::TextScale(factor) => self.system.text_scale = habits::text_scale(self.is_x11, factor),
        }
        (self.overrides)(&mut self.system);
        self.runtime.change_environment(|environment| environment.follow(before, self.system));
    }

    fn end_on_error(&mut self, event_loop: &ActiveEventLoop, result: Result<(), Error>) {
        if let Err(error) = result {
            self.failure = Some(error);
            event_loop.exit();
        }
    }
}

impl ApplicationHandler<Notice> for Driver {
    fn resumed(&mut self, event_loop: &ActiveEventLoop) {
        if self.open.is_none() {
            let result = self.open_window(event_loop);
            self.end_on_error(event_loop, result);
        }
    }

    fn window_event(&mut self, event_loop: &ActiveEventLoop, id: WindowId, event: WindowEvent) {
        if event == WindowEvent::Focused(true) {
            preferences::read().into_iter().for_each(|preference| self.prefer(preference));
        }
        let Some(open) = self.open.as_mut().filter(|open| open.window.id() == id) else { return };
        open.reader.adapter.process_event(&open.window, &event);
        self.runtime.advance_to(self.started.elapsed());
        match event {
            WindowEvent::ThemeChanged(theme) => self.prefer(Preference::Dark(theme == Theme::Dark)),
            WindowEvent::RedrawRequested => {
                let result = open.draw(&mut self.runtime).and_then(|presented| match presented {
                    Presented::NeedsNewWindow => self.reopen_window(event_loop),
                    _ => Ok(()),
                });
                self.end_on_error(event_loop, result);
            }
            event => open.take(event, event_loop, &mut self.runtime),
        }
    }

    fn user_event(&mut self, _: &ActiveEventLoop, notice: Notice) {
        self.runtime.advance_to(self.started.elapsed());
        match (notice, &mut self.open) {
            (Notice::Preference(preference), _) => self.prefer(preference),
            (Notice::Wake, Some(open)) => open.surface.take_up_gpu(&open.window),
            (Notice::Access(event), Some(open)) => open.reader.take(event.window_event, &mut self.runtime),
            (_, None) => {}
        }
    }

    fn about_to_wait(&mut self, event_loop: &ActiveEventLoop) {
        let (Some(open), runtime) = (&mut self.open, &mut self.runtime) else { return };
        runtime.advance_to(self.started.elapsed());
        if runtime.has_quit() {
            return event_loop.exit();
        }
        let due = open.catch_up(runtime).map(|due| due.max(self.started.elapsed() + SHORTEST_WAIT));
        let deadline = due.and_then(|due| self.started.checked_add(due));
        event_loop.set_control_flow(deadline.map_or(ControlFlow::Wait, ControlFlow::WaitUntil));
    }

    fn exiting(&mut self, _: &ActiveEventLoop) {
        // The system is ending the app, as Quit in the Dock of macOS does. It cannot refuse, but it can still save.
        if self.failure.is_none() && !self.runtime.has_quit() {
            self.runtime.request_close();
        }
        // Surfaces and Wayland's clipboard must go before the connection to the display does.
        (self.open, self.platform.clipboard.borrow_mut().system) = (None, None);
    }
}

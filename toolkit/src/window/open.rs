//! The window itself, and all that belongs to it.

use std::sync::Arc;
use std::time::Duration;

use winit::dpi::LogicalSize;
use winit::event::WindowEvent;
use winit::event_loop::{ActiveEventLoop, EventLoopProxy};
use winit::window::{Window, WindowAttributes};

use super::Notice;
use super::decorations::Decorations;
use super::habits::{self, WindowCommand};
use super::input::Input;
use super::reader::Reader;
use super::surface::{Presented, Surface};
use crate::{Error, Os, Runtime, Size};

/// How soon a frame that the system had no use for is offered again.
const RETRY: Duration = Duration::from_millis(250);
/// A later change of scale means that the window has moved to another screen.
const OPENING_TIME: Duration = Duration::from_secs(2);

pub(super) struct OpenWindow {
    pub window: Arc<Window>,
    pub surface: Surface,
    pub reader: Reader,
    pub decorations: Decorations,
    input: Input,
    /// The next redraw is for a change in the app. Any other is the window system's, which may have lost the picture.
    has_asked_to_draw: bool,
    is_exposed: bool,
    is_occluded: bool,
    /// When the last frame, which was dropped, is due again.
    retry: Option<Duration>,
    /// The monitor in pixels, and the size that the window opened at while its scale was only a guess.
    opening: Option<(Size, Size)>,
}

impl OpenWindow {
    /// `attributes` get the app's opening size if they have none.
    pub fn new(
        event_loop: &ActiveEventLoop,
        attributes: WindowAttributes,
        proxy: &EventLoopProxy<Notice>,
        runtime: &mut Runtime,
        surface: impl FnOnce(&Arc<Window>) -> Result<Surface, Error>,
    ) -> Result<Self, Error> {
        let monitor = event_loop.primary_monitor().or_else(|| event_loop.available_monitors().next());
        let measures =
            monitor.map(|it| (Size::new(it.size().width.into(), it.size().height.into()), it.scale_factor()));
        let (pixels, scale) = measures.unwrap_or((Size::ZERO, 1.0));
        let screen = habits::logical_screen(pixels, scale, None);
        let (size, title) = (runtime.opening_size(screen), runtime.title().to_owned());
        let opening = attributes.inner_size.is_none().then_some((pixels, size));
        let inner_size = attributes.inner_size.unwrap_or(logical(size).into());
        // AccessKit must see the window before it is shown.
        let window = event_loop
            .create_window(attributes.with_title(&title).with_inner_size(inner_size).with_visible(false));
        let window =
            Arc::new(window.map_err(|error| Error::Window(format!("cannot open a window: {error}")))?);
        let reader =
            Reader::new(accesskit_winit::Adapter::with_event_loop_proxy(event_loop, &window, proxy.clone()));
        let (surface, decorations, input) =
            (surface(&window)?, Decorations::new(title, screen), Input::default());
        window.set_visible(true);
        window.request_redraw();
        let open = Self {
            window,
            surface,
            reader,
            decorations,
            input,
            has_asked_to_draw: false,
            is_exposed: true,
            is_occluded: false,
            retry: None,
            opening,
        };
        open.report_size(runtime);
        Ok(open)
    }

    fn report_size(&self, runtime: &mut Runtime) {
        let (scale, pixels) = (self.window.scale_factor(), self.window.inner_size());
        // A minimised window keeps its arrangement, and with it the focus.
        if pixels.width > 0 && pixels.height > 0 {
            let size = Size::new(f64::from(pixels.width), f64::from(pixels.height)) / scale;
            runtime.change_environment(|environment| (environment.size, environment.scale) = (size, scale));
        }
    }

    pub fn draw(&mut self, runtime: &mut Runtime) -> Result<Presented, Error> {
        // Asking again here means that a frame never lags behind a resize still in the queue.
        self.report_size(runtime);
        let (scene, pixels, mut presented) = (runtime.scene(), self.window.inner_size(), Presented::Shown);
        if pixels.width > 0 && pixels.height > 0 {
            let has_asked = std::mem::take(&mut self.has_asked_to_draw);
            presented = self.surface.present(
                &self.window,
                &scene,
                std::mem::take(&mut self.is_exposed) || !has_asked,
            )?;
        }
        self.retry = (presented == Presented::Dropped && !self.is_occluded).then(|| runtime.now() + RETRY);
        self.reader.update(runtime);
        if habits::frames_ask_for_the_next(Os::CURRENT) && runtime.tree().screen.is_gliding() {
            self.ask_to_draw();
        }
        Ok(presented)
    }

    fn ask_to_draw(&mut self) {
        self.has_asked_to_draw = true;
        self.window.request_redraw();
    }

    /// Takes any event but a redraw.
    pub fn take(&mut self, event: WindowEvent, event_loop: &ActiveEventLoop, runtime: &mut Runtime) {
        // winit joins the redraw that follows these with one that the app asks for.
        self.is_exposed |=
            matches!(event, WindowEvent::Occluded(_) | WindowEvent::Focused(_) | WindowEvent::Moved(_));
        match event {
            WindowEvent::CloseRequested => runtime.request_close(),
            WindowEvent::Resized(_) => self.window.request_redraw(),
            WindowEvent::ScaleFactorChanged { scale_factor, .. } => self.rescale(scale_factor, runtime),
            WindowEvent::Occluded(is_occluded) => {
                self.is_occluded = is_occluded;
                if !is_occluded {
                    self.window.request_redraw();
                }
            }
            WindowEvent::KeyboardInput { event, is_synthetic, .. }
                if !is_synthetic || !event.state.is_pressed() =>
            {
                match self.input.key(&event, runtime) {
                    Some(WindowCommand::Close) => runtime.request_close(),
                    Some(WindowCommand::Minimize) => self.window.set_minimized(true),
                    Some(WindowCommand::Hide) => hide(event_loop),
                    None => {}
                }
            }
            event => self.input.forward(event, self.window.scale_factor(), runtime),
        }
    }

    /// The first scale that the window learns may show that the screen is larger than it seemed.
    fn rescale(&mut self, scale: f64, runtime: &mut Runtime) {
        let is_untouched =
            |&(_, size): &(Size, Size)| (size - runtime.environment().size).to_vec2().hypot() < 2.0;
        if let Some((pixels, size)) =
            self.opening.take().filter(is_untouched).filter(|_| runtime.now() < OPENING_TIME)
        {
            self.decorations.screen = habits::logical_screen(pixels, scale, Some(scale));
            runtime.resize_request =
                Some(runtime.opening_size(self.decorations.screen)).filter(|&right| right != size);
        }
        self.window.request_redraw();
    }

    /// Passes on what the app wants before the loop sleeps, and returns when it should wake.
    pub fn catch_up(&mut self, runtime: &mut Runtime) -> Option<Duration> {
        // A size that is granted at once comes with no event.
        if runtime
            .resize_request
            .take()
            .and_then(|size| self.window.request_inner_size(logical(size)))
            .is_some()
        {
            self.window.request_redraw();
        }
        self.decorations.update(&self.window, runtime);
        #[cfg(feature = "file-dialogs")]
        for request in runtime.tree().surroundings.platform.file_requests.take() {
            super::files::show(request, &self.window);
        }
        if runtime.needs_redraw() || self.retry.take_if(|due| *due <= runtime.now()).is_some() {
            self.ask_to_draw();
        }
        [runtime.next_deadline(), self.decorations.due(runtime), self.retry].into_iter().flatten().min()
    }
}

fn logical(size: Size) -> LogicalSize<f64> {
    LogicalSize::new(size.width.max(1.0), size.height.max(1.0))
}

fn hide(#[allow(unused_variables, reason = "only macOS hides apps")] event_loop: &ActiveEventLoop) {
    #[cfg(target_os = "macos")]
    winit::platform::macos::ActiveEventLoopExtMacOS::hide_application(event_loop);
}

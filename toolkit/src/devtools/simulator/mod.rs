//! The device simulator: a live app in a device frame, with controls for its surroundings.

mod controls;
mod device;
mod frame;
mod handles;
mod keyboard;
mod mirror;
mod settings;
mod stage;
mod visit;

use std::collections::VecDeque;
use std::fmt;

pub use self::device::Device;
use self::settings::Settings;
use self::stage::Stage;
use crate::devtools::inspector::Inspector;
use crate::widgets::Embed;
use crate::{App, Emits, Runtime, Size};

/// A widget that shows a live app on a simulated [`Device`], zoomed to fit.
///
/// [`App::simulate`] is all that most apps need. Use the widget itself for a device with no controls
/// around it, as in a screenshot, or with [`with_controls`](Self::with_controls) as part of a larger app.
/// It emits `()` when anything about it has changed.
///
/// ```
/// use orc_toolkit::{Device, Harness, Simulator, prelude::*};
///
/// let mut simulator = Simulator::new(App::new("Hello", (), |_| Label::new("Hello")), Device::Phone);
/// simulator.rotate();
/// let picture = Harness::new(App::new("Picture", (), |_| simulator)).screenshot();
/// assert!(picture.width() > picture.height());
/// ```
pub struct Simulator {
    apps: Vec<Embed>,
    /// The index of the app on show.
    current: usize,
    /// The apps that must agree before the window closes, besides the one on show.
    closing: VecDeque<usize>,
    has_quit: bool,
    keyboard: Embed,
    inspector: Option<Inspector>,
    settings: Settings,
    stage: Stage,
}

impl Simulator {
    /// An app on a device. Its dark mode and reduced motion are those of the simulator's own window.
    pub fn new(app: App, device: Device) -> Self {
        let mut settings = Settings::new(device);
        if let Some(size) = app.size {
            settings.resize(size);
            settings.device = device;
        }
        Self::around(Embed::new(app), settings)
    }

    fn around(app: Embed, settings: Settings) -> Self {
        Self {
            apps: vec![app],
            current: 0,
            closing: VecDeque::new(),
            has_quit: false,
            keyboard: Embed::new(keyboard::app()),
            inspector: None,
            settings,
            stage: Stage::default(),
        }
    }

    /// Adds another app, and returns its index for [`show`](Self::show). The first has the index 0.
    pub fn add(&mut self, app: App) -> usize {
        self.closing.push_back(self.apps.len());
        self.apps.push(Embed::new(app));
        self.apps.len() - 1
    }

    /// Puts one of its apps on the device, if it has that one. The others keep their state.
    pub fn show(&mut self, index: usize) {
        if index < self.apps.len() {
            self.current = index;
            self.closing = self.other_apps();
        }
    }

    /// The index of the app on show. It changes by itself when another app objects to being closed.
    pub fn shown(&self) -> usize {
        self.current
    }

    /// The app on show.
    pub fn runtime(&self) -> &Runtime {
        self.apps[self.current].runtime()
    }

    pub(crate) fn runtime_mut(&mut self) -> &mut Runtime {
        self.apps[self.current].runtime_mut()
    }

    /// Goes to a device.
    pub fn set_device(&mut self, device: Device) {
        self.settings.set_device(device);
    }

    /// Goes to [`Device::Free`] at a size, within 48 to 4,096 logical pixels a side.
    pub fn resize(&mut self, width: impl Into<f64>, height: impl Into<f64>) {
        self.settings.resize(Size::new(width.into(), height.into()));
    }

    /// Turns the device by a quarter, or back.
    pub fn rotate(&mut self) {
        self.settings.rotate();
    }

    /// Shows the app on a phone, a tablet and a laptop at once, or on one device again.
    pub fn set_side_by_side(&mut self, on: bool) {
        self.settings.set_side_by_side(on);
    }

    /// Sets the app's text size: 2 is 200%.
    pub fn set_text_scale(&mut self, factor: f64) {
        self.settings.text_scale = if factor > 0.0 { factor } else { 1.0 };
    }

    /// Mirrors the app's layout, or stops doing so.
    pub fn set_right_to_left(&mut self, on: bool) {
        self.settings.right_to_left = on;
    }

    /// Shows the on-screen keyboard, which takes height from the app, or puts it away.
    pub fn set_keyboard(&mut self, on: bool) {
        self.settings.keyboard = on;
    }

    /// Opens or closes the inspector, as F12 does. Its panel is part of the [controls](Self::with_controls).
    pub fn set_inspector(&mut self, on: bool) {
        self.inspector = on.then(|| self.inspector.take().unwrap_or_default());
    }

    /// Starts to ask the apps, one by one, whether the window may close.
    fn request_close(&mut self) {
        self.closing = self.other_apps();
        self.runtime_mut().request_close();
    }

    fn other_apps(&self) -> VecDeque<usize> {
        (0..self.apps.len()).filter(|&index| index != self.current).collect()
    }

    /// Once the app on show has quit, asks the next. One that does not quit stays on show with its question.
    fn go_on_closing(&mut self) {
        while !self.has_quit && std::mem::take(&mut self.runtime_mut().tree_mut().window.quit) {
            match self.closing.pop_front() {
                Some(next) => {
                    self.current = next;
                    self.runtime_mut().request_close();
                }
                None => self.has_quit = true,
            }
        }
    }
}

impl Emits for Simulator {
    type Output = ();
}

impl fmt::Debug for Simulator {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Simulator");
        fields.field("app", self.runtime()).field("device", &self.settings.device).finish_non_exhaustive()
    }
}

/// The state of an app that is only a simulator. No other app has this type, so that
/// [`Runtime::state`] finds the simulated one's.
struct Host;

impl App {
    /// The same app inside the device simulator, starting on `device`.
    ///
    /// ```no_run
    /// use orc_toolkit::{Device, prelude::*};
    ///
    /// App::new("Hello", (), |_| Label::new("Hello")).simulate(Device::Phone).run()?;
    /// # Ok::<(), Error>(())
    /// ```
    #[must_use]
    pub fn simulate(self, device: Device) -> Self {
        Simulator::new(self, device).into_app()
    }
}

impl Simulator {
    /// An app that is this simulator with its controls.
    pub fn into_app(self) -> App {
        self.into_app_with(Host)
    }

    fn into_app_with<S: 'static>(self, state: S) -> App {
        App::new(self.runtime().title().to_owned(), state, |ui| {
            let simulator = ui.add(self);
            ui.on(simulator, move |_, ui, ()| {
                let title = ui.get(simulator).map(|simulator| simulator.runtime().title().to_owned());
                title
                    .filter(|title| *title != ui.tree.window.title)
                    .into_iter()
                    .for_each(|title| ui.set_title(title));
            });
            Self::with_controls(ui, simulator)
        })
    }
}

impl Runtime {
    /// The app in this one's simulator.
    pub(crate) fn simulated(&self) -> Option<&Runtime> {
        self.simulator().map(Simulator::runtime)
    }

    fn simulator(&self) -> Option<&Simulator> {
        self.tree().contents.widgets.get(self.tree().window.simulator?)
    }

    pub(crate) fn simulator_mut(&mut self) -> Option<&mut Simulator> {
        let id = self.tree().window.simulator?;
        self.tree_mut().contents.widgets.edit(id)
    }
}

//! A running app with no window: events in, a scene and an accessibility tree out.

use std::any::Any;
use std::fmt;
use std::task::Waker;
use std::time::Duration;

use accesskit::TreeUpdate;

use crate::passes::update::{AnyProgram, Occasion, Program};
use crate::tree::Tree;
use crate::view::Watch;
use crate::{App, CursorIcon, Environment, Error, Event, Key, KeyPress, Platform, Rect, Scene, Size, Ui};

const ANIMATION_STEP: Duration = Duration::from_millis(8);
/// Laying out can cause events, whose handlers can change the layout. What is left after this many
/// rounds waits for the next frame.
const MAX_ROUNDS: usize = 8;

/// How much work a [`Runtime`] has done since it started.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counters {
    /// Calls of [`Widget::measure`](crate::Widget::measure).
    pub measures: u64,
    /// Layouts built from views, each for a new solver.
    pub builds: u64,
    /// Calls of a solver.
    pub solves: u64,
    /// Calls of [`Widget::shape`](crate::Widget::shape).
    pub shapes: u64,
    /// Calls of [`Text::wrapped_size`](crate::Text::wrapped_size) that went through every letter, and not
    /// just every word.
    pub letter_wraps: u64,
    /// Runs of the pass that places all widgets.
    pub placements: u64,
    /// Calls of [`Widget::paint`](crate::Widget::paint).
    pub paints: u64,
    /// Scenes put together.
    pub frames: u64,
    /// Accessibility trees put together.
    pub access_trees: u64,
}

/// A running app, whatever its type of state. A window, a [`Harness`](crate::Harness) and an
/// [`Embed`](crate::widgets::Embed) each drive one.
///
/// It has its own clock, which moves only by [`advance_to`](Self::advance_to).
pub struct Runtime {
    program: Box<dyn AnyProgram>,
    wanted_size: Option<Size>,
    /// The size that the app last heard of.
    announced_size: Option<Size>,
    scene: Scene,
    pub(crate) watch: Watch,
    /// The size that the window should take, since the inspector opened or closed.
    pub(crate) resize_request: Option<Size>,
}

impl Runtime {
    /// Starts an app.
    pub fn new(app: App, platform: &Platform) -> Self {
        let mut runtime = Self::without_platform(app);
        runtime.tree_mut().platform = platform.clone();
        runtime
    }

    pub(crate) fn without_platform(app: App) -> Self {
        Self {
            program: app.program,
            wanted_size: app.size,
            announced_size: None,
            scene: Scene::empty(),
            watch: Watch::default(),
            resize_request: None,
        }
    }

    pub(crate) fn tree(&self) -> &Tree {
        self.program.tree()
    }

    pub(crate) fn tree_mut(&mut self) -> &mut Tree {
        self.program.tree_mut()
    }

    /// The conditions that the app is shown under.
    pub fn environment(&self) -> Environment {
        self.tree().environment
    }

    /// Changes the size, the scale or anything else about them. Unsound numbers are mended.
    pub fn change_environment(&mut self, change: impl FnOnce(&mut Environment)) {
        let mut environment = self.environment();
        change(&mut environment);
        self.tree_mut().set_environment(environment);
    }

    /// Sets the work that each solve may do, and lays the app out anew. It starts as
    /// [`Solver::FRAME_BUDGET`](orc_layout::Solver::FRAME_BUDGET). More may find a better layout for a large
    /// screen, which suits a picture that is made only once.
    pub fn set_budget(&mut self, work: u64) {
        self.tree_mut().set_budget(work);
    }

    /// The size to open at: the one that the app asked for, or else its layout's `auto` size within two
    /// thirds of `screen`.
    pub fn opening_size(&mut self, screen: Size) -> Size {
        self.program.update();
        self.wanted_size.unwrap_or_else(|| {
            let (tree, room) = (self.tree_mut(), (screen * (2.0 / 3.0)).floor());
            tree.measure_changed();
            tree.layer_size(tree.layers[0].root, 0.0..room.width, room)
        })
    }

    /// Takes input in the window's logical pixels, and says whether the app handled it.
    pub fn send(&mut self, event: Event) -> bool {
        self.settle();
        let handled = match event {
            Event::Key(press) => self.tree_mut().dispatch(event) || self.unhandled_key(press),
            event => self.tree_mut().dispatch(event),
        };
        self.program.update();
        self.end_visit_if_over();
        handled
    }

    fn unhandled_key(&mut self, press: KeyPress) -> bool {
        let is_typing = self.ime_area().is_some() && press.is_plain() && matches!(press.key, Key::Char(_));
        let tree = self.tree_mut();
        let is_blocked = tree.lowest_live_layer() > 0;
        tree.activate(press)
            || tree.navigate(press)
            || (!is_typing && !is_blocked && self.program.notify(Occasion::Shortcut(press)))
            || (press == Key::F(12).into() && self.begin_visit())
    }

    /// The time on its clock.
    pub fn now(&self) -> Duration {
        self.tree().now
    }

    /// Moves its clock forward, and runs the timers and messages that are due.
    pub fn advance_to(&mut self, now: Duration) {
        let tree = self.tree_mut();
        if now > tree.now {
            tree.now = now;
            tree.dirty.place |= tree.gliding;
        }
        self.look_at_files();
        self.program.update();
    }

    /// When it next needs [`advance_to`](Self::advance_to), for a timer or an animation.
    pub fn next_deadline(&self) -> Option<Duration> {
        let step = self.tree().gliding.then(|| self.now() + ANIMATION_STEP);
        self.program.next_timer().into_iter().chain(step).chain(self.next_look_at_files()).min()
    }

    /// Sets what to wake when another thread sends the app a message.
    pub fn set_waker(&self, waker: Waker) {
        self.tree().mailbox.set_waker(waker);
    }

    /// Whether [`scene`](Self::scene) may differ from the last one.
    pub fn needs_redraw(&self) -> bool {
        self.tree().dirty.paint || self.tree().needs_layout()
    }

    /// Runs the handlers that are due, and measures, solves and places whatever changed.
    pub fn settle(&mut self) {
        for _ in 0..MAX_ROUNDS {
            self.program.update();
            if !self.tree().needs_layout() {
                return;
            }
            self.tree_mut().lay_out();
            let size = Some(self.environment().size);
            if std::mem::replace(&mut self.announced_size, size) != size {
                self.program.notify(Occasion::Resize);
            }
        }
    }

    /// The current frame. Only what changed is painted again.
    pub fn scene(&mut self) -> Scene {
        self.settle();
        if self.tree().dirty.paint {
            self.scene = self.tree_mut().paint();
        }
        self.scene.clone()
    }

    /// The whole accessibility tree, with the window's node first. Send its requests back as
    /// [`Event::Request`].
    pub fn access_tree(&mut self) -> TreeUpdate {
        self.settle();
        self.tree_mut().access_tree()
    }

    /// The window's title.
    pub fn title(&self) -> &str {
        &self.tree().title
    }

    /// The shape that the pointer should have.
    pub fn cursor(&self) -> CursorIcon {
        self.tree().cursor()
    }

    /// Where the caret is, if the focused widget takes text.
    pub fn ime_area(&self) -> Option<Rect> {
        let slot = self.tree().widgets.get(&self.tree().focus.current?)?;
        Some(slot.ime_area? + slot.place?.rect.origin().to_vec2())
    }

    /// Tells the app that the user wants to close it. It quits, unless it has a handler for that.
    pub fn request_close(&mut self) {
        if !self.program.notify(Occasion::Close) {
            self.tree_mut().quit = true;
        }
        self.program.update();
    }

    /// Whether the app has ended.
    pub fn has_quit(&self) -> bool {
        self.tree().quit
    }

    /// The first error since this was last called, such as a layout that is not valid. Each is logged
    /// too, and the last good layout stays on screen.
    pub fn take_error(&mut self) -> Option<Error> {
        self.tree_mut().error.take()
    }

    /// The work done so far.
    pub fn counters(&self) -> Counters {
        Counters { letter_wraps: self.tree().letter_wraps.get(), ..self.tree().counters }
    }

    /// The app's state, if it is an `S`. In a simulator, that of the simulated app counts too.
    pub fn state<S: 'static>(&self) -> Option<&S> {
        let own = (&*self.program as &dyn Any).downcast_ref().map(|program: &Program<S>| &program.state);
        own.or_else(|| self.simulated()?.state())
    }

    /// Runs a handler from outside, if the app's state is an `S`.
    pub fn update<S: 'static, R>(&mut self, handler: impl FnOnce(&mut S, &mut Ui<S>) -> R) -> Option<R> {
        let Some(program) = (&mut *self.program as &mut dyn Any).downcast_mut::<Program<S>>() else {
            return self.simulator_mut()?.runtime_mut().update(handler);
        };
        let result = handler(&mut program.state, &mut program.ui);
        program.changed = true;
        program.update();
        Some(result)
    }
}

impl fmt::Debug for Runtime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runtime").field("title", &self.title()).finish_non_exhaustive()
    }
}

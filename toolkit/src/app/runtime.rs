//! A running app with no window: events in, a scene and an accessibility tree out.

use std::any::Any;
use std::fmt;
use std::task::Waker;
use std::time::Duration;

use accesskit::TreeUpdate;

use super::composition::Composition;
use super::program::{AnyProgram, Occasion, Program};
use super::tooltip::Tooltip;
use super::{Embed, Tools};
use crate::base::PaneId;
use crate::frame::{self, Program as _, environment, event, keep, search, shortcuts, touch};
use crate::tree::Tree;
use crate::{
    App, Counters, CursorIcon, Environment, Error, Event, Key, KeyPress, Platform, Rect, Scene, Size, Ui,
    WidgetId,
};

const ANIMATION_STEP: Duration = Duration::from_millis(8);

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
    tooltip: Tooltip,
    composition: Composition,
    pub(crate) tools: Tools,
    /// What the tools keep for this app.
    pub(crate) tool_state: Box<dyn Any>,
    pub(crate) is_inspectable: bool,
    /// The size that the window should take, since the inspector opened or closed.
    pub(crate) resize_request: Option<Size>,
}

impl Runtime {
    /// Starts an app.
    pub fn new(app: App, platform: &Platform) -> Self {
        let mut runtime = Self::without_platform(app);
        runtime.set_platform(platform);
        runtime
    }

    /// Starts an app that is shown inside another, so that Tab leaves it after its last control. Give it a
    /// [platform](Self::set_platform) before its first frame.
    pub fn embedded(app: App) -> Self {
        let mut runtime = Self::without_platform(app);
        runtime.embed();
        runtime
    }

    pub(crate) fn embed(&mut self) {
        let focus = &mut self.tree_mut().focus;
        (focus.is_embedded, focus.window_is_inactive) = (true, true);
    }

    /// Sets the fonts and the clipboard.
    pub fn set_platform(&mut self, platform: &Platform) {
        let surroundings = &mut self.tree_mut().surroundings;
        surroundings.fonts.iter().for_each(|file| platform.fonts.borrow_mut().add(file));
        let earlier = std::mem::replace(&mut surroundings.platform, platform.clone()).file_requests.take();
        platform.file_requests.borrow_mut().extend(earlier);
    }

    pub(crate) fn without_platform(app: App) -> Self {
        Self {
            program: app.program,
            wanted_size: app.size,
            announced_size: None,
            scene: Scene::empty(),
            tooltip: Tooltip::default(),
            composition: Composition::default(),
            tools: app.tools,
            tool_state: Box::new(()),
            is_inspectable: app.is_inspectable,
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
        self.tree().surroundings.environment
    }

    /// Changes the size, the scale or anything else about them. Unsound numbers are mended.
    pub fn change_environment(&mut self, change: impl FnOnce(&mut Environment)) {
        let mut environment = self.environment();
        change(&mut environment);
        environment::set(self.tree_mut(), environment);
    }

    /// Sets the work that each solve may do, and lays the app out anew. It starts as
    /// [`Solver::FRAME_BUDGET`](orc_layout::Solver::FRAME_BUDGET). More may find a better layout for a large
    /// screen, which suits a picture that is made only once.
    pub fn set_budget(&mut self, work: u64) {
        environment::set_budget(self.tree_mut(), work);
    }

    /// The size to open at: the one that the app asked for, or else its layout's `auto` size within two
    /// thirds of `screen`.
    pub fn opening_size(&mut self, screen: Size) -> Size {
        self.run_handlers();
        self.wanted_size
            .unwrap_or_else(|| frame::preferred_size(self.tree_mut(), (screen * (2.0 / 3.0)).floor()))
    }

    /// The least size for the window: the least width and the least height at which its layout fits. Where that is over
    /// two thirds of `screen`, the layout is taken to be one that scrolls, and sets no limit.
    pub fn least_size(&mut self, screen: Size) -> Size {
        self.settle();
        let least = frame::least_size(self.tree_mut()).unwrap_or_default();
        let limit = |least: f64, screen: f64| if least <= screen * 2.0 / 3.0 { least } else { 0.0 };
        Size::new(limit(least.width, screen.width), limit(least.height, screen.height))
    }

    /// Changes whenever [`least_size`](Self::least_size) may have.
    pub(crate) fn layout_revision(&self) -> Option<(PaneId, u64)> {
        let id = frame::window_pane(self.tree())?;
        Some((id, self.tree().contents.panes.get(id)?.revision))
    }

    /// Whether the app wants its window to fill the screen.
    pub fn is_full_screen(&self) -> bool {
        self.tree().window.is_full_screen
    }

    /// Takes input in the window's logical pixels, and says whether the app handled it.
    pub fn send(&mut self, event: Event) -> bool {
        self.settle();
        if self.composition.is_echo(&event) {
            return true;
        }
        if let Some(text) = self.composition.ended_by(&event, self.focused()) {
            event::dispatch(self.tree_mut(), Event::Text(text));
            self.settle();
        }
        let handled = self.tooltip.silence(self.program.tree_mut(), &event)
            || match event {
                Event::Key(press) => event::dispatch(self.tree_mut(), event) || self.unhandled_key(press),
                Event::Drop(ref path) => {
                    event::dispatch(self.tree_mut(), event.clone())
                        || (self.tree().popups.lowest_live() == 0 && self.program.take_drop(path))
                }
                event => event::dispatch(self.tree_mut(), event),
            };
        self.run_handlers();
        (self.tools.after_event)(self);
        handled
    }

    fn unhandled_key(&mut self, press: KeyPress) -> bool {
        let is_typing = self.ime_area().is_some() && press.is_plain() && matches!(press.key, Key::Char(_));
        let tree = self.tree_mut();
        let is_blocked = tree.popups.lowest_live() > 0;
        event::activate(tree, press)
            || event::navigate(tree, press)
            || (!is_typing && !is_blocked && self.program.notify(Occasion::Shortcut(press)))
            || (!is_typing && shortcuts::run(self.tree_mut(), press))
            || (self.tools.take_key)(self, press)
    }

    /// The time on its clock.
    pub fn now(&self) -> Duration {
        self.tree().surroundings.now
    }

    /// Moves its clock forward, and runs the timers and messages that are due. While the window rests, it also searches
    /// a little further for any layout that the frame's budget left unproved.
    pub fn advance_to(&mut self, now: Duration) {
        let tree = self.tree_mut();
        if now > tree.surroundings.now {
            tree.surroundings.now = now;
            tree.contents.widgets.stale.positions |= tree.screen.is_gliding();
        }
        touch::advance(self.tree_mut());
        (self.tools.do_chores)(self);
        self.run_handlers();
        if search::due(self.tree()).is_some_and(|due| due <= now) {
            search::run_slice(self.tree_mut());
        }
    }

    /// When it next needs [`advance_to`](Self::advance_to), for a timer, an animation or a search.
    pub fn next_deadline(&self) -> Option<Duration> {
        let step = self.tree().screen.is_gliding().then(|| self.now() + ANIMATION_STEP);
        let chore = (self.tools.next_chore)(self);
        [
            self.program.next_timer(),
            self.tooltip.due(),
            step,
            chore,
            touch::due(self.tree()),
            search::due(self.tree()),
        ]
        .into_iter()
        .flatten()
        .min()
    }

    /// Sets what to wake when another thread sends the app a message.
    pub fn set_waker(&self, waker: Waker) {
        self.tree().surroundings.mailbox.set_waker(waker);
    }

    /// Whether [`scene`](Self::scene) may differ from the last one.
    pub fn needs_redraw(&self) -> bool {
        let stale = &self.tree().contents.widgets.stale;
        stale.scene || stale.needs_layout()
    }

    /// Runs the handlers that are due, and measures, solves and places whatever changed.
    pub fn settle(&mut self) {
        frame::settle(self);
    }

    /// Runs the search for better layouts to its end, as a window does over some seconds of rest. The clock stays.
    pub fn finish_search(&mut self) {
        self.settle();
        while search::due(self.tree()).is_some() {
            search::run_slice(self.tree_mut());
            self.settle();
        }
        for id in self.tree().screen.order().to_vec() {
            let tools = self.tools;
            let is_host = self.tree().window.simulator == Some(id);
            let inner = match is_host {
                true => (tools.guest_mut)(self),
                false => self.tree_mut().contents.widgets.get_mut(id).map(Embed::runtime_mut),
            };
            inner.into_iter().for_each(Self::finish_search);
        }
    }

    /// The current frame. Only what changed is painted again.
    pub fn scene(&mut self) -> Scene {
        if let Some(scene) = frame::scene(self) {
            self.scene = scene;
        }
        self.scene.clone()
    }

    /// The whole accessibility tree, with the window's node first. Send its requests back as
    /// [`Event::Request`].
    pub fn access_tree(&mut self) -> TreeUpdate {
        frame::access_tree(self)
    }

    /// The window's title.
    pub fn title(&self) -> &str {
        &self.tree().window.title
    }

    /// The shape that the pointer should have.
    pub fn cursor(&self) -> CursorIcon {
        event::cursor(self.tree())
    }

    /// Where the caret is, if the focused widget takes text.
    pub fn ime_area(&self) -> Option<Rect> {
        let (tree, id) = (self.tree(), self.focused()?);
        Some(tree.contents.widgets.slot(id)?.ime_area? + tree.screen.place(id)?.rect.origin().to_vec2())
    }

    /// Whether, since this was last asked, a click has committed text that an input method was composing.
    pub(crate) fn take_ime_reset(&mut self) -> bool {
        std::mem::take(&mut self.composition.needs_reset)
    }

    /// The widget that has the keyboard focus.
    pub fn focused(&self) -> Option<WidgetId> {
        self.tree().focus.current
    }

    /// Whether the focus is on a widget that a resize keeps on screen. See [`Widget::stays_shown`](crate::Widget::stays_shown).
    pub fn keeps_focus_shown(&self) -> bool {
        keep::focus_to_keep(&self.tree().focus, &self.tree().contents.widgets).is_some()
    }

    /// Tells the app that the user wants to close it. It quits, unless it has a handler for that.
    pub fn request_close(&mut self) {
        if !self.program.notify(Occasion::Close) {
            self.tree_mut().window.quit = true;
        }
        self.run_handlers();
    }

    /// Whether the app has ended.
    pub fn has_quit(&self) -> bool {
        self.tree().window.quit
    }

    /// The first error since this was last called, such as a layout that is not valid. Each is logged
    /// too, and the last good layout stays on screen.
    pub fn take_error(&mut self) -> Option<Error> {
        self.tree_mut().log.take_error()
    }

    /// The work done so far.
    pub fn counters(&self) -> Counters {
        self.tree().log.counters()
    }

    /// The app's state, if it is an `S`. In a simulator, that of the simulated app counts too.
    pub fn state<S: 'static>(&self) -> Option<&S> {
        let own = (&*self.program as &dyn Any).downcast_ref().map(|program: &Program<S>| &program.state);
        own.or_else(|| (self.tools.guest)(self)?.state())
    }

    /// Runs a handler from outside, if the app's state is an `S`.
    pub fn update<S: 'static, R>(&mut self, handler: impl FnOnce(&mut S, &mut Ui<S>) -> R) -> Option<R> {
        let Some(program) = (&mut *self.program as &mut dyn Any).downcast_mut::<Program<S>>() else {
            return (self.tools.guest_mut)(self)?.update(handler);
        };
        let result = handler(&mut program.state, &mut program.ui);
        program.changed = true;
        self.run_handlers();
        Some(result)
    }
}

impl frame::Program for Runtime {
    fn tree(&self) -> &Tree {
        self.program.tree()
    }

    fn tree_mut(&mut self) -> &mut Tree {
        self.program.tree_mut()
    }

    fn run_handlers(&mut self) {
        self.program.update();
        self.tooltip.update(self.program.tree_mut());
    }

    fn laid_out(&mut self) {
        let size = Some(self.environment().size);
        if std::mem::replace(&mut self.announced_size, size) != size {
            self.program.notify(Occasion::Resize);
        }
    }
}

impl fmt::Debug for Runtime {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Runtime").field("title", &self.title()).finish_non_exhaustive()
    }
}

//! Runs an app with no window, for tests and screenshots.

mod desktop;
mod element;
mod faults;
mod resizes;
mod sights;

use std::path::Path;
use std::time::{Duration, Instant};

use accesskit::{Action, ActionData, ActionRequest, TreeId};
use unicode_segmentation::UnicodeSegmentation;

pub use self::element::Element;
pub use self::resizes::Resizes;
use crate::{
    App, Counters, CpuRenderer, Environment, Error, Event, Key, KeyPress, Picture, Platform, Point, Pointer,
    Rect, Role, Runtime, Size, Ui, Vec2, WidgetId,
};

const SCREEN: Size = Size::new(1920.0, 1080.0);

/// Drives an app as a user would, and finds its widgets as a screen reader does.
///
/// It uses the built-in font, a private clipboard and its own clock, so a test gives the same result on
/// every machine. Motion is reduced unless a test turns that off.
///
/// # Panics
/// Being for tests, its methods panic when a widget is not found or the app's layout is not valid.
///
/// ```
/// use orc_toolkit::{Harness, prelude::*};
///
/// let mut harness = Harness::new(App::new("Test", 0, |ui| {
///     let more = ui.add(Button::new("More"));
///     ui.on(more, |count, _, ()| *count += 1);
///     more
/// }));
/// harness.click(Role::Button, "More");
/// assert_eq!(*harness.state::<i32>(), 1);
/// ```
#[derive(Debug)]
pub struct Harness {
    runtime: Runtime,
    renderer: CpuRenderer,
}

/// Starting, and the surroundings.
impl Harness {
    /// Starts an app at the size that its window would open at.
    #[track_caller]
    pub fn new(app: App) -> Self {
        Self::on(app, &Platform::headless())
    }

    /// The same on another platform, such as `Platform::headless().with_os(Os::MacOs)` for that system's keys.
    #[track_caller]
    pub fn on(app: App, platform: &Platform) -> Self {
        let mut runtime = Runtime::new(app, platform);
        let size = runtime.opening_size(SCREEN);
        let mut harness = Self { runtime, renderer: CpuRenderer::default() };
        harness
            .change_environment(|environment| (environment.size, environment.reduced_motion) = (size, true));
        harness
    }

    /// The running app, for all that the harness has no word for.
    pub fn runtime(&mut self) -> &mut Runtime {
        &mut self.runtime
    }

    /// Runs a frame, as a window would after each event.
    #[track_caller]
    fn frame(&mut self) {
        if let Some(size) = self.runtime.resize_request.take() {
            self.runtime.change_environment(|environment| environment.size = size);
        }
        self.runtime.scene();
        if let Some(error) = self.runtime.take_error() {
            panic!("{error}");
        }
    }

    /// Changes the scale, the text size, the direction, the theme or anything else of the environment.
    #[track_caller]
    pub fn change_environment(&mut self, change: impl FnOnce(&mut Environment)) {
        self.runtime.change_environment(change);
        self.frame();
    }

    /// The window's size in logical pixels.
    pub fn size(&self) -> Size {
        self.runtime.environment().size
    }

    /// Resizes the window.
    #[track_caller]
    pub fn resize(&mut self, width: impl Into<f64>, height: impl Into<f64>) {
        self.change_environment(|environment| environment.size = Size::new(width.into(), height.into()));
    }

    /// Swaps the window's width and height.
    #[track_caller]
    pub fn rotate(&mut self) {
        self.resize(self.size().height, self.size().width);
    }

    /// Lets time pass, and runs each timer at its moment. Messages from other threads arrive too.
    #[track_caller]
    pub fn advance(&mut self, time: Duration) {
        let end = self.runtime.now().saturating_add(time);
        loop {
            let soonest = self.runtime.now() + Duration::from_millis(1);
            let next = self.runtime.next_deadline().map_or(end, |deadline| deadline.max(soonest).min(end));
            self.runtime.advance_to(next);
            self.frame();
            if next == end {
                return;
            }
        }
    }

    /// Takes messages from other threads until `is_done`, or until `patience` has run out in real time.
    /// Says which. The app's clock stands still.
    #[track_caller]
    pub fn wait_until(&mut self, patience: Duration, mut is_done: impl FnMut(&mut Self) -> bool) -> bool {
        let started = Instant::now();
        while !is_done(self) {
            if started.elapsed() > patience {
                return false;
            }
            std::thread::sleep(Duration::from_millis(2));
            self.advance(Duration::ZERO);
        }
        true
    }

    /// The app's state.
    #[track_caller]
    pub fn state<S: 'static>(&self) -> &S {
        self.runtime.state().unwrap_or_else(|| wrong_state::<S>())
    }

    /// Runs a handler on the app's state and widgets.
    #[track_caller]
    pub fn update<S: 'static, R>(&mut self, handler: impl FnOnce(&mut S, &mut Ui<S>) -> R) -> R {
        let result = self.runtime.update(handler).unwrap_or_else(|| wrong_state::<S>());
        self.frame();
        result
    }

    /// Runs the search for better layouts to its end, as a window does while it rests. A test
    /// that calls this does not depend on how far a frame's budget reaches.
    pub fn finish_search(&mut self) {
        self.runtime.finish_search();
        self.frame();
    }

    /// The work done so far.
    pub fn counters(&self) -> Counters {
        self.runtime.counters()
    }

    /// The text on the clipboard.
    pub fn clipboard(&self) -> String {
        self.runtime.tree().surroundings.platform.clipboard()
    }

    /// Puts text on the clipboard.
    pub fn set_clipboard(&self, text: &str) {
        self.runtime.tree().surroundings.platform.set_clipboard(text);
    }
}

/// Looking.
impl Harness {
    /// All that a screen reader would find, in its order.
    pub fn elements(&mut self) -> Vec<Element> {
        element::flatten(self.runtime.access_tree(), self.size().to_rect())
    }

    /// The element with this role and label, if it is shown. Of several, the last, which is on top.
    pub fn find(&mut self, role: Role, label: &str) -> Option<Element> {
        self.elements().into_iter().rfind(|element| element.role == role && element.label == label)
    }

    /// Like [`find`](Self::find), but panics with a list of what there is.
    #[track_caller]
    pub fn get(&mut self, role: Role, label: &str) -> Element {
        let Some(element) = self.find(role, label) else {
            let all = self
                .elements()
                .into_iter()
                .map(|element| format!("\n  {:?} {:?}", element.role, element.label));
            panic!("there is no {role:?} {label:?}, only:{}", all.collect::<String>());
        };
        element
    }

    /// The labels of all elements with this role, in order.
    pub fn labels(&mut self, role: Role) -> Vec<String> {
        self.elements()
            .into_iter()
            .filter(|element| element.role == role)
            .map(|element| element.label)
            .collect()
    }

    /// The element with the keyboard focus.
    pub fn focused(&mut self) -> Option<Element> {
        self.elements().into_iter().find(|element| element.focused)
    }

    /// Where a widget is in the window, unless it is hidden.
    pub fn rect(&self, widget: impl Into<WidgetId>) -> Option<Rect> {
        self.runtime.rect(widget)
    }

    /// What is wrong with the layout on screen: widgets that overlap outside a `Free` or stick out,
    /// minimums and rules that gave way, and text that is cut off with no ellipsis.
    pub fn faults(&mut self) -> Vec<String> {
        let elements = self.elements();
        let apps = std::iter::successors(Some(&self.runtime), |app| (app.tools.guest)(app));
        let faults = apps.map(Runtime::tree).flat_map(|tree| {
            faults::faults(tree, |id| {
                let element =
                    elements.iter().find(|element| crate::widget::split_node_id(element.id) == (id, None));
                let kind =
                    || tree.contents.widgets.slot(id).map_or("a widget", |slot| slot.type_name).to_owned();
                element.map_or_else(kind, |element| format!("{:?} {:?}", element.role, element.label))
            })
        });
        faults.collect()
    }

    /// The window's pixels.
    pub fn screenshot(&mut self) -> Picture {
        self.renderer.render(&self.runtime.scene())
    }

    /// Writes a screenshot to a PNG file.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save_png(&mut self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.screenshot().save_png(path)
    }
}

/// Acting.
impl Harness {
    /// Sends any event, and says whether the app handled it.
    #[track_caller]
    pub fn send(&mut self, event: Event) -> bool {
        let handled = self.runtime.send(event);
        self.frame();
        handled
    }

    /// Scrolls an element into view, and moves the pointer to its middle, which it returns.
    #[track_caller]
    pub fn hover(&mut self, role: Role, label: &str) -> Point {
        let mut element = self.get(role, label);
        if element.visible != element.rect {
            self.act(&element, Action::ScrollIntoView, None);
            element = self.get(role, label);
        }
        assert!(element.visible.area() > 0.0, "{role:?} {label:?} cannot be brought into view");
        self.send(Event::PointerMove(Pointer::at(element.visible.center())));
        element.visible.center()
    }

    /// Clicks an element with the pointer. Two clicks in a row are two single clicks.
    #[track_caller]
    pub fn click(&mut self, role: Role, label: &str) {
        let point = self.hover(role, label);
        self.click_at(point);
    }

    /// Clicks at a point of the window.
    #[track_caller]
    pub fn click_at(&mut self, point: impl Into<Point>) {
        self.multi_click_at(point, 1);
    }

    /// Clicks `count` times in quick succession: 2 is a double click.
    #[track_caller]
    pub fn multi_click_at(&mut self, point: impl Into<Point>, count: u32) {
        let pointer = Pointer::at(point);
        self.runtime.tree_mut().pointer.last_press = None;
        self.send(Event::PointerMove(pointer));
        for _ in 0..count {
            self.send(Event::PointerDown(pointer));
            self.send(Event::PointerUp(pointer));
        }
    }

    /// Presses at one point, moves to another, and lets go.
    #[track_caller]
    pub fn drag(&mut self, from: impl Into<Point>, to: impl Into<Point>) {
        let (from, to) = (Pointer::at(from), Pointer::at(to));
        self.runtime.tree_mut().pointer.last_press = None;
        for event in
            [Event::PointerMove(from), Event::PointerDown(from), Event::PointerMove(to), Event::PointerUp(to)]
        {
            self.send(event);
        }
    }

    /// Turns the wheel over a point, by logical pixels to the right and down.
    #[track_caller]
    pub fn scroll(&mut self, point: impl Into<Point>, delta: impl Into<Vec2>) {
        self.send(Event::Wheel { position: point.into(), delta: delta.into() });
    }

    /// Presses a key, and says whether the app handled it.
    #[track_caller]
    pub fn press(&mut self, keys: impl Into<KeyPress>) -> bool {
        self.send(Event::Key(keys.into()))
    }

    /// Types text key by key. A line feed is Enter.
    #[track_caller]
    pub fn type_text(&mut self, text: &str) {
        for grapheme in text.graphemes(true) {
            let key = grapheme.chars().next().filter(|&first| first != '\n').map_or(Key::Enter, Key::Char);
            if !self.press(key) && key != Key::Enter {
                self.send(Event::Text(grapheme.to_owned()));
            }
        }
    }

    /// Asks something of an element, as assistive technology would.
    #[track_caller]
    pub fn act(&mut self, element: &Element, action: Action, data: Option<ActionData>) {
        self.send(Event::Request(ActionRequest {
            action,
            target_tree: TreeId::ROOT,
            target_node: element.id,
            data,
        }));
    }
}

#[track_caller]
fn wrong_state<S>() -> ! {
    panic!("the app's state is no {}", std::any::type_name::<S>())
}

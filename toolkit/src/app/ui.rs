//! What an app builds and changes its interface with.

use std::any::{Any, type_name};
use std::cell::RefCell;
use std::fmt;
use std::rc::Rc;
use std::time::Duration;

use orc_layout::Solution;

use super::program::{Handlers, Occasion, Timer};
use crate::base::fresh_id;
use crate::frame::{focus, popups};
use crate::tree::{Tree, Widgets};
use crate::{
    Emits, Event, Group, Handle, KeyPress, Output, Popup, PopupId, Sender, Theme, TimerId, View, Widget,
    WidgetId,
};

/// The widgets of an app whose state is an `S`, and the handlers that tie the two together.
///
/// An app gets it when it is built, and again in every handler.
pub struct Ui<S> {
    pub(crate) tree: Tree,
    pub(super) handlers: Handlers<S>,
}

/// Widgets and layout.
impl<S: 'static> Ui<S> {
    fn widgets(&mut self) -> &mut Widgets {
        &mut self.tree.contents.widgets
    }

    /// Adds a widget, which shows once a view names its handle. It lives until it is removed.
    pub fn add<W: Widget>(&mut self, widget: W) -> Handle<W> {
        let id = WidgetId(fresh_id());
        self.widgets().insert(id, type_name::<W>(), Box::new(widget));
        self.widgets().note_handle(type_name::<W>(), id.0);
        Handle::new(id)
    }

    /// Removes a widget from every layout, with its handlers and bindings.
    pub fn remove(&mut self, widget: impl Into<WidgetId>) {
        self.tree.contents.remove(widget.into());
        self.tree.forget_removed();
    }

    /// A widget, unless it was removed.
    pub fn get<W: Widget>(&self, widget: Handle<W>) -> Option<&W> {
        self.tree.contents.widgets.get(widget.id())
    }

    /// Changes a widget in place, unless it was removed. It is measured and painted again.
    pub fn edit<W: Widget, R>(&mut self, widget: Handle<W>, edit: impl FnOnce(&mut W) -> R) -> Option<R> {
        self.widgets().edit(widget.id()).map(edit)
    }

    /// Gives a widget an event as if the user had caused it, such as the key for undo.
    pub fn send(&mut self, widget: impl Into<WidgetId>, event: Event) {
        self.tree.agenda.deferred.push_back((widget.into(), event));
    }

    /// Makes a widget and all that it holds take input, or fade and ignore it.
    pub fn set_enabled(&mut self, widget: impl Into<WidgetId>, enabled: bool) {
        let widgets = self.widgets();
        if let Some(slot) = widgets.slot_mut(widget.into()) {
            widgets.stale.placement |= std::mem::replace(&mut slot.enabled, enabled) != enabled;
        }
    }

    /// Takes a widget out of the layout, or puts it back. It keeps its state.
    pub fn set_visible(&mut self, widget: impl Into<WidgetId>, visible: bool) {
        let id = widget.into();
        if let Some(slot) = self.widgets().slot_mut(id).filter(|slot| slot.visible != visible) {
            slot.visible = visible;
            self.tree.contents.rebuild_around(id);
        }
    }

    /// Gives a widget another name for assistive technology than the one that it gives itself.
    pub fn set_label(&mut self, widget: impl Into<WidgetId>, label: impl Into<String>) {
        let id = widget.into();
        if let Some(slot) = self.widgets().slot_mut(id) {
            slot.label = Some(label.into());
        }
        self.widgets().repaint(id);
    }

    /// Gives a widget a tip, shown when the pointer or the keyboard focus rests on it, and read out as its
    /// description. Empty text removes it.
    pub fn set_tooltip(&mut self, widget: impl Into<WidgetId>, text: impl Into<String>) {
        let (id, text) = (widget.into(), Some(text.into()).filter(|text| !text.is_empty()));
        if let Some(slot) = self.widgets().slot_mut(id) {
            slot.tooltip = text;
        }
        self.widgets().repaint(id);
    }

    /// Changes one widget's theme, and that of what it holds from now on: `ui.set_theme(stop, |it| it.accent = it.danger)`.
    /// `change` starts from the app's theme, whichever is in use. [`View::themed`] does the same in a view.
    pub fn set_theme(&mut self, widget: impl Into<WidgetId>, change: impl Fn(&mut Theme) + 'static) {
        self.widgets().set_tweak(widget.into(), Some(Rc::new(change)));
    }

    /// Moves the keyboard focus to a widget, or to the first control in it, as soon as it is on screen.
    pub fn focus(&mut self, widget: impl Into<WidgetId>) {
        focus::request(&mut self.tree, widget.into());
    }

    /// Whether the layout shows a widget now, if perhaps scrolled out of view.
    pub fn is_shown(&self, widget: impl Into<WidgetId>) -> bool {
        self.tree.screen.spot(widget.into()).is_some()
    }

    /// Names a view: the notation's `let`.
    pub fn define(&mut self, view: impl Into<View>) -> Group {
        let group = Group(fresh_id());
        self.widgets().note_handle(type_name::<Group>(), group.0);
        self.redefine(group, Some(view.into()));
        group
    }

    /// Gives a group another view. Widgets that have handles keep their state, and live on until they are
    /// [removed](Self::remove) even if no view names them.
    pub fn replace(&mut self, group: Group, view: impl Into<View>) {
        if self.widgets().groups.contains_key(&group) {
            self.redefine(group, Some(view.into()));
        }
    }

    /// Adds a child to a group that is a container, at `index` or last if there are not so many.
    pub fn insert(&mut self, group: Group, index: usize, child: impl Into<View>) {
        if let Err(error) = self.tree.contents.insert_child(group, index, child.into()) {
            self.tree.log.report(error);
        }
    }

    /// Adds a last child to a group that is a container.
    pub fn append(&mut self, group: Group, child: impl Into<View>) {
        self.insert(group, usize::MAX, child);
    }

    /// Removes a group from every layout, with its inline widgets. Those that have handles live on.
    pub fn remove_group(&mut self, group: Group) {
        self.redefine(group, None);
    }

    fn redefine(&mut self, group: Group, view: Option<View>) {
        self.tree.contents.redefine(group, view);
        self.tree.forget_removed();
    }

    /// Opens a popup over the window.
    pub fn open(&mut self, popup: Popup) -> PopupId {
        popups::open(&mut self.tree, popup, None)
    }

    /// Closes a popup, unless it has closed already.
    pub fn close(&mut self, popup: PopupId) {
        popups::close(&mut self.tree, popup.0);
    }

    /// The solver's last answer for the window, with its statistics.
    pub fn solution(&self) -> Option<&Solution> {
        let show = self.tree.screen.shows(self.tree.popups.layers.first()?.root).next()?;
        Some(self.tree.contents.panes.get(show.pane)?.built.solver.as_ref()?.solution())
    }
}

/// Handlers. Each gets the app's state and the `Ui`.
impl<S: 'static> Ui<S> {
    /// Runs `handler` with each output of a widget.
    pub fn on<W: Emits>(
        &mut self,
        widget: Handle<W>,
        mut handler: impl FnMut(&mut S, &mut Self, W::Output) + 'static,
    ) {
        let handler = move |state: &mut S, ui: &mut Self, output: Output| {
            if let Some(value) = output.get::<W>() {
                handler(state, ui, value.clone());
            }
        };
        self.handlers.outputs.entry(widget.id()).or_default().push(Rc::new(RefCell::new(handler)));
    }

    /// Keeps a widget in step with the state: `ui.bind(label, |n| n.to_string(), Label::set_text)`.
    ///
    /// `read` runs after every handler, and `write` at first and whenever the value has changed.
    pub fn bind<W: Widget, T: Clone + PartialEq + 'static>(
        &mut self,
        widget: Handle<W>,
        read: impl Fn(&S) -> T + 'static,
        mut write: impl FnMut(&mut W, T) + 'static,
    ) {
        self.add_watcher(Some(widget.id()), read, move |ui, value| {
            _ = ui.edit(widget, |it| write(it, value))
        });
    }

    /// Keeps a widget enabled just while `read` says so.
    pub fn bind_enabled(&mut self, widget: impl Into<WidgetId>, read: impl Fn(&S) -> bool + 'static) {
        let id = widget.into();
        self.add_watcher(Some(id), read, move |ui, is_enabled| ui.set_enabled(id, is_enabled));
    }

    /// Like [`bind`](Self::bind), for any change to the interface, and for as long as the app runs:
    /// `ui.watch(|doc| doc.name.clone(), |ui, name| ui.set_title(name))`.
    pub fn watch<T: Clone + PartialEq + 'static>(
        &mut self,
        read: impl Fn(&S) -> T + 'static,
        apply: impl FnMut(&mut Self, T) + 'static,
    ) {
        self.add_watcher(None, read, apply);
    }

    fn add_watcher<T: Clone + PartialEq + 'static>(
        &mut self,
        widget: Option<WidgetId>,
        read: impl Fn(&S) -> T + 'static,
        mut apply: impl FnMut(&mut Self, T) + 'static,
    ) {
        let mut last = None;
        self.handlers.watchers.push(Box::new(move |state, ui| {
            // The state that a removed widget showed may be gone too, so it is not read.
            if widget.is_some_and(|id| ui.widgets().slot(id).is_none()) {
                return false;
            }
            let value = read(state);
            if last.as_ref() != Some(&value) {
                last = Some(value.clone());
                apply(ui, value);
            }
            true
        }));
    }

    /// Runs `handler` on a key that the focused widget does not handle, unless a modal popup is open.
    pub fn shortcut(&mut self, keys: impl Into<KeyPress>, handler: impl FnMut(&mut S, &mut Self) + 'static) {
        self.on_occasion(Occasion::Shortcut(keys.into()), handler);
    }

    /// Runs `handler` when the user presses or scrolls in a widget, or moves the focus into it, before the handlers
    /// of what that emits. So an app knows which of its panes is in use when there is room for only one.
    pub fn on_use(&mut self, widget: impl Into<WidgetId>, handler: impl FnMut(&mut S, &mut Self) + 'static) {
        self.on_occasion(Occasion::Use(widget.into()), handler);
    }

    /// Runs `handler` when the window has been laid out at a new size, before it is painted.
    pub fn on_resize(&mut self, handler: impl FnMut(&mut S, &mut Self) + 'static) {
        self.on_occasion(Occasion::Resize, handler);
    }

    /// Runs `handler` when the user closes the window, which then stays open until [`quit`](Self::quit).
    pub fn on_close(&mut self, handler: impl FnMut(&mut S, &mut Self) + 'static) {
        self.on_occasion(Occasion::Close, handler);
    }

    /// Runs `handler` when a popup closes, whether by [`close`](Self::close), by Escape or by a press outside it.
    pub fn on_popup_closed(&mut self, popup: PopupId, handler: impl FnOnce(&mut S, &mut Self) + 'static) {
        let mut handler = Some(handler);
        let handler = move |state: &mut S, ui: &mut Self, _| {
            handler.take().into_iter().for_each(|once| once(state, ui))
        };
        self.handlers.outputs.entry(popup.0).or_default().push(Rc::new(RefCell::new(handler)));
    }

    fn on_occasion(&mut self, occasion: Occasion, mut handler: impl FnMut(&mut S, &mut Self) + 'static) {
        let handler = move |state: &mut S, ui: &mut Self, ()| handler(state, ui);
        self.handlers.occasions.push((occasion, Rc::new(RefCell::new(handler))));
    }

    /// Runs `handler` once, after a delay.
    pub fn after(&mut self, delay: Duration, handler: impl FnOnce(&mut S, &mut Self) + 'static) -> TimerId {
        let mut handler = Some(handler);
        self.add_timer(delay, None, move |state, ui| {
            handler.take().into_iter().for_each(|once| once(state, ui))
        })
    }

    /// Runs `handler` again and again, at most once a millisecond.
    pub fn every(&mut self, period: Duration, handler: impl FnMut(&mut S, &mut Self) + 'static) -> TimerId {
        let period = period.max(Duration::from_millis(1));
        self.add_timer(period, Some(period), handler)
    }

    /// Like [`every`](Self::every), but only while `is_running` says so. Otherwise the app sleeps.
    pub fn every_while(
        &mut self,
        period: Duration,
        is_running: impl Fn(&S) -> bool + 'static,
        handler: impl FnMut(&mut S, &mut Self) + 'static,
    ) {
        let (handler, mut timer) = (Rc::new(RefCell::new(handler)), None);
        self.watch(is_running, move |ui, is_running| {
            timer.take().into_iter().for_each(|timer| ui.cancel(timer));
            let handler = handler.clone();
            timer = is_running.then(|| ui.every(period, move |state, ui| handler.borrow_mut()(state, ui)));
        });
    }

    fn add_timer(
        &mut self,
        delay: Duration,
        period: Option<Duration>,
        mut handler: impl FnMut(&mut S, &mut Self) + 'static,
    ) -> TimerId {
        let id = TimerId(fresh_id());
        let handler = Rc::new(RefCell::new(move |state: &mut S, ui: &mut Self, ()| handler(state, ui)));
        self.handlers
            .timers
            .insert(id, Timer { due: self.tree.surroundings.now.saturating_add(delay), period, handler });
        id
    }

    /// Stops a timer.
    pub fn cancel(&mut self, timer: TimerId) {
        self.handlers.timers.remove(&timer);
    }

    /// A sender for other threads. `handler` runs on the app's thread with each message.
    pub fn channel<M: Send + 'static>(
        &mut self,
        mut handler: impl FnMut(&mut S, &mut Self, M) + 'static,
    ) -> Sender<M> {
        let handler = move |state: &mut S, ui: &mut Self, message: Box<dyn Any + Send>| {
            if let Ok(message) = message.downcast() {
                handler(state, ui, *message);
            }
        };
        let channel = fresh_id();
        self.handlers.channels.insert(channel, Rc::new(RefCell::new(handler)));
        Sender::new(&self.tree.surroundings.mailbox, channel)
    }
}

impl<S> fmt::Debug for Ui<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Ui").field("widgets", &self.tree.contents.widgets.len()).finish_non_exhaustive()
    }
}

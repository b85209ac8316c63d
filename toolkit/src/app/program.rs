//! The update pass: runs the app's handlers, then brings the bound widgets up to date.

use std::any::{Any, type_name};
use std::cell::RefCell;
use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::rc::Rc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use crate::base::mailbox::Letter;
use crate::frame::event;
use crate::tree::Tree;
use crate::widget::InlineHandler;
use crate::{Error, Event, KeyPress, Output, TimerId, Ui, WidgetId};

/// Handlers that keep causing each other are cut off here, and go on in the next frame.
const MAX_STEPS: usize = 10_000;

/// Shared, so that it can run while it is free to change the `Ui` that stores it.
pub(crate) type Handler<S, T> = Rc<RefCell<dyn FnMut(&mut S, &mut Ui<S>, T)>>;
/// Returns whether it is still needed.
pub(crate) type Watcher<S> = Box<dyn FnMut(&S, &mut Ui<S>) -> bool>;

pub(crate) struct Timer<S> {
    pub due: Duration,
    pub period: Option<Duration>,
    pub handler: Handler<S, ()>,
}

/// When the app's handlers run, besides outputs, timers and messages.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Occasion {
    Shortcut(KeyPress),
    Use(WidgetId),
    Resize,
    Close,
}

pub(crate) struct Handlers<S> {
    pub outputs: FxHashMap<WidgetId, Vec<Handler<S, Output>>>,
    pub occasions: Vec<(Occasion, Handler<S, ()>)>,
    pub channels: FxHashMap<u64, Handler<S, Box<dyn Any + Send>>>,
    pub timers: BTreeMap<TimerId, Timer<S>>,
    pub watchers: Vec<Watcher<S>>,
    pub drops: Vec<Handler<S, PathBuf>>,
}

impl<S> Default for Handlers<S> {
    fn default() -> Self {
        let (outputs, occasions, channels, timers, watchers, drops) = Default::default();
        Self { outputs, occasions, channels, timers, watchers, drops }
    }
}

/// An app with the type of its state erased.
pub(crate) trait AnyProgram: Any {
    fn tree(&self) -> &Tree;
    fn tree_mut(&mut self) -> &mut Tree;
    /// Runs all that is due.
    fn update(&mut self);
    /// Runs the handlers for an occasion, and says whether there were any.
    fn notify(&mut self, occasion: Occasion) -> bool;
    /// The same for a file that was dropped.
    fn take_drop(&mut self, path: &Path) -> bool;
    fn next_timer(&self) -> Option<Duration>;
}

pub(crate) struct Program<S> {
    pub state: S,
    pub ui: Ui<S>,
    /// A handler has run since the watchers last did.
    pub changed: bool,
}

impl<S: 'static> Program<S> {
    fn run<T>(&mut self, handler: &Handler<S, T>, argument: T) {
        handler.borrow_mut()(&mut self.state, &mut self.ui, argument);
        self.changed = true;
    }

    fn run_timers(&mut self) {
        let tree = &mut self.ui.tree;
        let now = tree.surroundings.now;
        let due = tree.agenda.timers.extract_if(.., |_, due| *due <= now);
        tree.agenda.deferred.extend(due.map(|(id, _)| (id, Event::Timer)));

        let due = self.ui.handlers.timers.iter().filter(|(_, timer)| timer.due <= now);
        let mut due: Vec<_> = due.map(|(&id, timer)| (timer.due, id)).collect();
        due.sort_unstable();
        for (_, id) in due {
            let Some(timer) = self.ui.handlers.timers.remove(&id) else { continue };
            let handler = timer.handler.clone();
            if let Some(period) = timer.period {
                // Ticks that were missed are skipped, not made up for.
                let due = Some(timer.due.saturating_add(period)).filter(|&due| due > now);
                self.ui
                    .handlers
                    .timers
                    .insert(id, Timer { due: due.unwrap_or(now.saturating_add(period)), ..timer });
            }
            self.run(&handler, ());
        }
    }

    fn read_mail(&mut self) {
        for letter in self.ui.tree.surroundings.mailbox.take() {
            match letter {
                Letter::Wake(id) => self.ui.tree.agenda.deferred.push_back((id, Event::Wake)),
                Letter::Message { channel, message } => {
                    if let Some(handler) = self.ui.handlers.channels.get(&channel).cloned() {
                        self.run(&handler, message);
                    }
                }
            }
        }
    }

    fn publish(&mut self, output: Output, holders: Vec<WidgetId>) {
        let tree = &mut self.ui.tree;
        let event = Event::Output(output.clone());
        holders.into_iter().any(|id| event::deliver(tree, id, &event));
        if let Some(InlineHandler(handler)) = &output.handler {
            self.changed = true;
            if let Err(wanted) = handler.borrow_mut()(&mut self.state, &mut self.ui, &output) {
                let (widget, own) = (self.ui.tree.contents.widgets.title(output.source), type_name::<S>());
                self.ui.tree.log.report(Error::Model(format!(
                    "the handler of {widget} takes a `{wanted}`, but the app's state is a `{own}`"
                )));
            }
        }
        for handler in self.ui.handlers.outputs.get(&output.source).cloned().unwrap_or_default() {
            self.run(&handler, output.clone());
        }
    }

    fn run_watchers(&mut self) {
        let mut kept = Vec::new();
        // A watcher may add more, which run at once.
        while !self.ui.handlers.watchers.is_empty() {
            let mut watchers = std::mem::take(&mut self.ui.handlers.watchers);
            watchers.retain_mut(|watcher| watcher(&self.state, &mut self.ui));
            kept.append(&mut watchers);
        }
        self.ui.handlers.watchers = kept;
        let Tree { contents, agenda, .. } = &self.ui.tree;
        let widgets = &contents.widgets;
        self.ui.handlers.outputs.retain(|id, _| {
            widgets.slot(*id).is_some() || agenda.outputs.iter().any(|(output, _)| output.source == *id)
        });
        let is_gone =
            |occasion: &Occasion| matches!(occasion, Occasion::Use(id) if widgets.slot(*id).is_none());
        self.ui.handlers.occasions.retain(|(occasion, _)| !is_gone(occasion));
    }
}

impl<S: 'static> AnyProgram for Program<S> {
    fn tree(&self) -> &Tree {
        &self.ui.tree
    }

    fn tree_mut(&mut self) -> &mut Tree {
        &mut self.ui.tree
    }

    fn update(&mut self) {
        self.run_timers();
        self.read_mail();
        for _ in 0..MAX_STEPS {
            if let Some(id) = self.ui.tree.agenda.used.pop_front() {
                self.notify(Occasion::Use(id));
            } else if let Some((output, holders)) = self.ui.tree.agenda.outputs.pop_front() {
                self.publish(output, holders);
            } else if std::mem::take(&mut self.changed) {
                self.run_watchers();
            } else if let Some((id, event)) = self.ui.tree.agenda.deferred.pop_front() {
                event::deliver(&mut self.ui.tree, id, &event);
            } else {
                return;
            }
        }
        let Tree { agenda, contents, log, .. } = &self.ui.tree;
        let source = agenda
            .outputs
            .front()
            .map(|(output, _)| output.source)
            .or(agenda.deferred.front().map(|(id, _)| *id));
        let cause = source.map_or("the app".to_owned(), |id| contents.widgets.title(id));
        log.warn(format_args!("handlers of {cause} keep causing each other; after {MAX_STEPS} steps, the rest waits for the next frame"));
    }

    fn notify(&mut self, occasion: Occasion) -> bool {
        let wanted = self.ui.handlers.occasions.iter().filter(|(when, _)| *when == occasion);
        let handlers: Vec<_> = wanted.map(|(_, handler)| handler.clone()).collect();
        handlers.iter().for_each(|handler| self.run(handler, ()));
        !handlers.is_empty()
    }

    fn take_drop(&mut self, path: &Path) -> bool {
        let handlers = self.ui.handlers.drops.clone();
        handlers.iter().for_each(|handler| self.run(handler, path.to_owned()));
        !handlers.is_empty()
    }

    fn next_timer(&self) -> Option<Duration> {
        self.ui
            .handlers
            .timers
            .values()
            .map(|timer| timer.due)
            .chain(self.ui.tree.agenda.timers.values().copied())
            .min()
    }
}

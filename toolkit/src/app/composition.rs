//! Keeps what an input method is composing from being lost to a click.

use crate::{Event, Touch, TouchPhase, WidgetId};

#[derive(Default)]
pub(super) struct Composition {
    /// The text so far, and the widget that shows it.
    pending: Option<(WidgetId, String)>,
    /// What was committed for the input method, which may yet commit it too.
    taken: Option<String>,
    /// The input method should be told to start afresh.
    pub needs_reset: bool,
}

impl Composition {
    /// The text to commit before this event, since that ends the composition.
    pub fn ended_by(&mut self, event: &Event, focused: Option<WidgetId>) -> Option<String> {
        match event {
            Event::Preedit { text, .. } if !text.is_empty() => {
                (self.pending, self.taken) = (focused.map(|id| (id, text.clone())), None)
            }
            // When the window loses the focus, the input method itself commits or keeps its text.
            Event::Preedit { .. } | Event::Text(_) | Event::Focus(false) => self.pending = None,
            Event::Key(_) => self.taken = None,
            Event::PointerDown(_) | Event::Touch(Touch { phase: TouchPhase::Down, .. }) => {
                let (_, text) = self.pending.take().filter(|&(id, _)| Some(id) == focused)?;
                self.needs_reset = true;
                return Some(self.taken.insert(text).clone());
            }
            _ => {}
        }
        None
    }

    /// Whether the event is the input method's own commit of what has been committed for it.
    pub fn is_echo(&mut self, event: &Event) -> bool {
        matches!(event, Event::Text(text) if self.taken.take().as_ref() == Some(text))
    }
}

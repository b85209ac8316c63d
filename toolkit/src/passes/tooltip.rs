//! Shows the tooltip of the widget that the pointer or the keyboard focus rests on.

use std::time::Duration;

use orc_layout::Configure;

use crate::tree::Tree;
use crate::widgets::Label;
use crate::{Event, Key, Popup, Role, WidgetId, column};

const DELAY: Duration = Duration::from_millis(600);

#[derive(Default)]
pub(crate) struct TooltipState {
    /// The widget whose tip is due or shown, with its text and when it is due.
    subject: Option<(WidgetId, String, Duration)>,
    popup: Option<WidgetId>,
    /// Those that the user has acted on since coming to them, and that stay quiet until left.
    silenced: Vec<WidgetId>,
}

impl Tree {
    /// The widgets with a tip that the user is at, the pointer's first.
    fn tooltip_candidates(&self) -> impl Iterator<Item = (WidgetId, &String)> {
        let focused = self.focus.current.filter(|_| self.focus.by_keyboard && !self.focus.window_is_inactive);
        let focused = focused.into_iter().flat_map(|id| self.ancestry(id));
        self.pointer.hovered.iter().copied().chain(focused).filter_map(|id| {
            let slot = self.widgets.get(&id).filter(|slot| slot.place.is_some())?;
            Some((id, slot.tooltip.as_ref().or(slot.hidden_text.as_ref())?))
        })
    }

    /// Hides the tip on any input but a move. Says whether the event was an Escape meant for the tip.
    pub fn silence_tooltip(&mut self, event: &Event) -> bool {
        if let Event::PointerDown(pointer) = event {
            self.point_at(Some(pointer.position));
        } else if !matches!(event, Event::Key(_) | Event::Wheel { .. }) {
            return false;
        }
        self.tooltip.silenced = self.tooltip_candidates().map(|(id, _)| id).collect();
        self.tooltip.popup.is_some() && matches!(event, Event::Key(press) if press.key == Key::Escape)
    }

    pub fn update_tooltip(&mut self) {
        let mut silenced = std::mem::take(&mut self.tooltip.silenced);
        silenced.retain(|&quiet| self.tooltip_candidates().any(|(id, _)| id == quiet));
        self.tooltip.silenced = silenced;
        let wanted = self.tooltip_candidates().find(|(id, _)| !self.tooltip.silenced.contains(id));
        if wanted != self.tooltip.subject.as_ref().map(|(id, text, _)| (*id, text)) {
            // Going from one tip to the next needs no second wait.
            let due = self.now + if self.tooltip.popup.is_some() { Duration::ZERO } else { DELAY };
            self.tooltip.subject = wanted.map(|(id, text)| (id, text.clone(), due));
            self.tooltip.popup.take().inspect(|&popup| self.close_popup(popup));
        }
        if let Some((id, text, due)) = &self.tooltip.subject
            && *due <= self.now
            && self.tooltip.popup.is_none()
        {
            let (text, view) = (text.clone(), column((Label::new(text).scaled(0.93),)).padding(7));
            let root = self.open_popup(Popup::passive(view).under(*id).role(Role::Tooltip), None).0;
            self.widgets.entry(root).and_modify(|slot| slot.label = Some(text));
            self.tooltip.popup = Some(root);
        }
    }

    /// When a tip that is not shown yet will be.
    pub fn tooltip_due(&self) -> Option<Duration> {
        self.tooltip.subject.as_ref().map(|&(_, _, due)| due).filter(|_| self.tooltip.popup.is_none())
    }
}

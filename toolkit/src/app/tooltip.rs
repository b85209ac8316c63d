//! Shows the tooltip of the widget that the pointer or the keyboard focus rests on.

use std::time::Duration;

use orc_layout::Configure;

use crate::controls::Label;
use crate::frame::{event, popups};
use crate::tree::Tree;
use crate::{Event, Key, Popup, Role, WidgetId, column};

const DELAY: Duration = Duration::from_millis(600);

#[derive(Default)]
pub(super) struct Tooltip {
    /// The widget whose tip is due or shown, with its text and when it is due.
    subject: Option<(WidgetId, String, Duration)>,
    popup: Option<WidgetId>,
    /// Those that the user has acted on since coming to them, and that stay quiet until left.
    silenced: Vec<WidgetId>,
}

/// The widgets with a tip that the user is at, the pointer's first.
fn candidates(tree: &Tree) -> impl Iterator<Item = (WidgetId, &String)> {
    let focused = tree.focus.visible().into_iter().flat_map(|id| tree.screen.ancestry(id));
    tree.pointer
        .hovered
        .iter()
        .copied()
        .chain(focused)
        .filter_map(|id| Some((id, tree.contents.widgets.slot(id)?.tip(tree.screen.spot(id)?.form)?)))
}

impl Tooltip {
    /// Hides the tip on any input but a move. Says whether the event was an Escape meant for the tip.
    pub fn silence(&mut self, tree: &mut Tree, event: &Event) -> bool {
        if let Event::PointerDown(pointer) = event {
            event::point_at(tree, Some(pointer.position));
        } else if !matches!(event, Event::Key(_) | Event::Wheel { .. } | Event::Touch(_)) {
            return false;
        }
        self.silenced = candidates(tree).map(|(id, _)| id).collect();
        self.popup.is_some() && matches!(event, Event::Key(press) if press.key == Key::Escape)
    }

    pub fn update(&mut self, tree: &mut Tree) {
        let mut silenced = std::mem::take(&mut self.silenced);
        silenced.retain(|&quiet| candidates(tree).any(|(id, _)| id == quiet));
        self.silenced = silenced;
        let wanted = candidates(tree).find(|(id, _)| !self.silenced.contains(id));
        if wanted != self.subject.as_ref().map(|(id, text, _)| (*id, text)) {
            // Going from one tip to the next needs no second wait.
            let due = tree.surroundings.now + if self.popup.is_some() { Duration::ZERO } else { DELAY };
            self.subject = wanted.map(|(id, text)| (id, text.clone(), due));
            self.popup.take().inspect(|&popup| popups::close(tree, popup));
        }
        if let Some((id, text, due)) = &self.subject
            && *due <= tree.surroundings.now
            && self.popup.is_none()
        {
            let (text, view) = (text.clone(), column((Label::new(text).scaled(0.93),)).padding(7));
            let popup = Popup::passive(view).under(*id).role(Role::Tooltip).label(text);
            let root = popups::open(tree, popup, None).0;

            self.popup = Some(root);
        }
    }

    /// When a tip that is not shown yet will be.
    pub fn due(&self) -> Option<Duration> {
        self.subject.as_ref().map(|&(_, _, due)| due).filter(|_| self.popup.is_none())
    }
}

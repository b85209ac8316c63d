//! Grants what widgets asked for while a pass ran.

use super::{focus, popups};
use crate::tree::Tree;
use crate::widget::Request;
use crate::{Event, WidgetId};

pub(crate) fn grant(tree: &mut Tree) {
    loop {
        tree.forget_removed();
        let requests = tree.requests.take();
        if requests.is_empty() {
            return;
        }
        for (id, request) in requests {
            grant_one(tree, id, request);
        }
    }
}

fn grant_one(tree: &mut Tree, id: WidgetId, request: Request) {
    match request {
        Request::Focus(target) => focus::request(tree, target),
        Request::ShowFocus => focus::set_by_keyboard(tree, true),
        Request::Emit(mut output) => {
            output.handler = tree.contents.widgets.slot(id).and_then(|slot| slot.handler.clone());
            let holders = popups::holders(tree, id);
            tree.agenda.outputs.push_back((output, holders));
        }
        Request::Timer(Some(due)) => _ = tree.agenda.timers.insert(id, due),
        Request::Timer(None) => _ = tree.agenda.timers.remove(&id),
        Request::Reveal(rect) => focus::request_reveal(tree, id, Some(rect)),
        Request::OpenPopup(popup) => _ = popups::open(tree, *popup, Some(id)),
        Request::CloseMenusAbove => {
            if let Some(layer) = tree.screen.spot(id).map(|spot| spot.layer) {
                popups::close_menus_above(tree, layer, None);
            }
        }
        Request::Deliver(event) => tree.agenda.deferred.push_back((id, event)),
        Request::ClosePopup => close_own_popup(tree, id),
        Request::Dismiss => {
            let root = tree.screen.ancestry(id).last().unwrap_or(id);
            popups::close(tree, root);
        }
        Request::Later(change) => {
            let (contents, facts) = tree.split();
            change(contents, facts, id);
        }
    }
}

/// A widget is not told of what it did itself.
fn close_own_popup(tree: &mut Tree, owner: WidgetId) {
    if let Some(root) = tree.popups.opened_by(owner) {
        popups::close(tree, root);
        tree.agenda.deferred.retain(|(id, event)| *id != owner || !matches!(event, Event::PopupClosed));
    }
}

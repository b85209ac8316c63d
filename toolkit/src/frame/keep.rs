//! Keeps the field or list that has the focus on screen while the window changes.
//!
//! A hold is taken when the window changes, which solves anyway, so keys and moves of the focus cost nothing. It
//! outlasts the focus until the next change, or a click on the button beside a field would hide both.

use orc_layout::{Kind, NodeId, Options, Setting, Solver};
use rustc_hash::FxHashMap;

use crate::base::{Leaf, PaneId};
use crate::tree::{Built, Contents, Facts, Focus, MAX_HOST_DEPTH, Tree, Widgets};
use crate::{Rect, WidgetId};

/// An alternative, or a node with a price or a stage, known by its first widget.
pub type Wish = (Option<Leaf>, Vec<Setting>);

/// The focused widget, if it is one to keep on screen.
pub fn focus_to_keep(focus: &Focus, widgets: &Widgets) -> Option<WidgetId> {
    let id = focus.returning.or(focus.current)?;
    widgets.widget(id)?.stays_shown().then_some(id)
}

/// Makes each pane on the way to the focus hold on to it, and all others let go.
pub fn keep_focus_shown(tree: &mut Tree) {
    let focus = focus_to_keep(&tree.focus, &tree.contents.widgets);
    let path = focus.into_iter().flat_map(|id| tree.screen.ancestry(id));
    let held: FxHashMap<PaneId, WidgetId> =
        path.filter_map(|id| Some((tree.screen.spot(id)?.holder?.pane, id))).collect();
    let changed = tree.contents.panes.iter().filter(|(id, pane)| pane.kept != held.get(id).copied());
    for id in changed.map(|(id, _)| id).collect::<Vec<_>>() {
        hold(&mut tree.contents, id, held.get(&id).copied());
    }
}

/// Scrolls the focus, or else its caret, back into view after the next layout, if it is in view now.
pub fn keep_focus_in_view(tree: &mut Tree) {
    let widgets = &tree.contents.widgets;
    let Some(id) = focus_to_keep(&tree.focus, widgets) else { return };
    let (Some(slot), Some(place)) = (widgets.slot(id), tree.screen.place(id)) else { return };
    let is_in_view = |part: &Option<Rect>| {
        let rect = part.map_or(place.rect, |part| part + place.rect.origin().to_vec2());
        place.clip.inflate(1.0, 1.0).contains_rect(rect)
    };
    let part = [None, slot.ime_area].into_iter().find(is_in_view);
    tree.focus.reveal = tree.focus.reveal.or(part.map(|part| (id, part)));
}

/// Lets go wherever a hold may be what hides `widget`.
pub fn make_way_for(contents: &mut Contents, widget: WidgetId) {
    let mut hidden = vec![widget];
    for _ in 0..MAX_HOST_DEPTH {
        let slots = hidden.iter().filter_map(|&id| contents.widgets.slot(id)).filter(|slot| !slot.is_placed);
        let panes: Vec<PaneId> = slots.flat_map(|slot| slot.panes.iter().copied()).collect();
        hidden = panes.iter().filter_map(|&pane| Some(contents.panes.get(pane)?.owner)).collect();
        hidden.dedup();
        panes.into_iter().for_each(|pane| hold(contents, pane, None));
    }
}

fn hold(contents: &mut Contents, id: PaneId, widget: Option<WidgetId>) {
    let Some(pane) = contents.panes.get_mut(id).filter(|pane| pane.kept != widget) else { return };
    if std::mem::replace(&mut pane.kept, widget).is_some() {
        contents.unsolve(id);
    } else {
        // The last answer shows the widget, and so stands. Those for other sizes may not.
        pane.sizes.drain(..pane.sizes.len().saturating_sub(1));
    }
}

/// Ends a pane's hold when it takes up a new layout, unless the focus is still there and the app asks for the same
/// choices at the same prices. An app that switches panes changes those.
pub fn review_hold(contents: &mut Contents, facts: Facts, id: PaneId, old_wishes: &[Wish]) {
    let Some((pane, kept)) = contents.panes.get(id).and_then(|pane| Some((pane, pane.kept?))) else { return };
    let focus = focus_to_keep(facts.focus, &contents.widgets);
    let stands =
        focus.is_some_and(|focus| may_hold(contents, kept, focus)) && wishes(&pane.built) == old_wishes;
    if let Some(pane) = contents.panes.get_mut(id).filter(|_| !stands) {
        pane.kept = None;
    }
}

/// Whether `inner` is `outer` or lies in it. Unlike the ancestry, this is known while widgets are being placed.
fn may_hold(contents: &Contents, outer: WidgetId, inner: WidgetId) -> bool {
    let holder = |&id: &WidgetId| Some(contents.panes.get(*contents.widgets.slot(id)?.panes.first()?)?.owner);
    std::iter::successors(Some(inner), holder).take(MAX_HOST_DEPTH + 1).any(|id| id == outer)
}

/// What the app wishes of a layout, in the order of its nodes.
pub fn wishes(built: &Built) -> Vec<Wish> {
    let Some(layout) = built.solver.as_ref().map(Solver::layout) else { return Vec::new() };
    let leaves = &built.leaves;
    use Setting::{Cost, HideStage, Optional, ShowStage, TurnStage, Turned};
    let first_inside = |&node: &NodeId| match layout.kind(node)? {
        Kind::Place(definition) => Some(definition),
        _ => layout.children(node).first().copied(),
    };
    let offers_choice = |node| layout.kind(node) == Some(Kind::Either) && layout.children(node).len() > 1;
    let wish = |node| {
        let settings = layout.options(node).into_iter().flat_map(Options::iter).filter(|setting| {
            matches!(setting, Cost(_) | Optional(_) | Turned(_) | HideStage(_) | ShowStage(_) | TurnStage(_))
        });
        let settings: Vec<Setting> = settings.cloned().collect();
        (!settings.is_empty() || layout.parent(node).is_some_and(offers_choice)).then(|| {
            let first = std::iter::successors(Some(node), first_inside).find_map(|node| leaves.get(&node));
            (first.copied(), settings)
        })
    };
    layout.nodes().filter_map(wish).collect()
}

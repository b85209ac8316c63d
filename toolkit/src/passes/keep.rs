//! Keeps the field or list that has the focus on screen while the window changes.
//!
//! A hold is taken when the window changes, which solves anyway, so keys and moves of the focus cost nothing. It
//! outlasts the focus until the next change, or a click on the button beside a field would hide both.

use orc_layout::{Kind, Layout, NodeId, Options, Setting, Solver};
use rustc_hash::FxHashMap;

use crate::pane::{Pane, PaneId};
use crate::tree::{MAX_HOST_DEPTH, Tree};
use crate::view::{Built, Form, Leaf};
use crate::{Rect, WidgetId};

impl Tree {
    /// The focused widget, if it is one to keep on screen.
    pub fn focus_to_keep(&self) -> Option<WidgetId> {
        let id = self.focus.returning.or(self.focus.current)?;
        self.widgets.get(&id)?.widget.as_ref()?.stays_shown().then_some(id)
    }

    /// Makes each pane on the way to the focus hold on to it, and all others let go.
    pub fn keep_focus_shown(&mut self) {
        let path = self.focus_to_keep().into_iter().flat_map(|id| self.ancestry(id));
        let held: FxHashMap<PaneId, WidgetId> =
            path.filter_map(|id| Some((self.place(id)?.parent?.1, id))).collect();
        let changed = self.panes.iter().filter(|(id, pane)| pane.kept != held.get(id).copied());
        for id in changed.map(|(&id, _)| id).collect::<Vec<_>>() {
            self.hold(id, held.get(&id).copied());
        }
    }

    /// Scrolls the focus, or else its caret, back into view after the next layout, if it is in view now.
    pub fn keep_focus_in_view(&mut self) {
        let Some((id, slot)) = self.focus_to_keep().and_then(|id| Some((id, self.widgets.get(&id)?))) else {
            return;
        };
        let Some(place) = slot.place else { return };
        let is_in_view = |part: &Option<Rect>| {
            let rect = part.map_or(place.rect, |part| part + place.rect.origin().to_vec2());
            place.clip.inflate(1.0, 1.0).contains_rect(rect)
        };
        let part = [None, slot.ime_area].into_iter().find(is_in_view);
        self.focus.reveal = self.focus.reveal.or(part.map(|part| (id, part)));
    }

    /// Lets go wherever a hold may be what hides `widget`.
    pub fn make_way_for(&mut self, widget: WidgetId) {
        let mut hidden = vec![widget];
        for _ in 0..MAX_HOST_DEPTH {
            let slots =
                hidden.iter().filter_map(|id| self.widgets.get(id)).filter(|slot| slot.place.is_none());
            let panes: Vec<PaneId> = slots.flat_map(|slot| slot.panes.iter().copied()).collect();
            hidden = panes.iter().filter_map(|pane| Some(self.panes.get(pane)?.owner)).collect();
            hidden.dedup();
            panes.into_iter().for_each(|pane| self.hold(pane, None));
        }
    }

    fn hold(&mut self, id: PaneId, widget: Option<WidgetId>) {
        let Some(pane) = self.panes.get_mut(&id).filter(|pane| pane.kept != widget) else { return };
        if std::mem::replace(&mut pane.kept, widget).is_some() {
            self.unsolve(id);
        } else {
            // The last answer shows the widget, and so stands. Those for other sizes may not.
            pane.sizes.drain(..pane.sizes.len().saturating_sub(1));
        }
    }

    /// Ends a pane's hold before it takes up a new layout, unless the focus is still there and the app asks for
    /// the same choices at the same prices. An app that switches panes changes those.
    pub fn review_hold(&mut self, id: PaneId, new: &Built) {
        let Some((pane, kept)) = self.panes.get(&id).and_then(|pane| Some((pane, pane.kept?))) else {
            return;
        };
        let has_focus = self.focus_to_keep().is_some_and(|focus| self.may_hold(kept, focus));
        let old = pane.solver.as_ref().map(Solver::layout).map(|layout| wishes(layout, &pane.leaves));
        if !has_focus || old != Some(wishes(&new.layout, &new.leaves.iter().copied().collect())) {
            self.panes.entry(id).and_modify(|pane| pane.kept = None);
        }
    }

    /// Whether `inner` is `outer` or lies in it. Unlike the ancestry, this is known while widgets are being placed.
    fn may_hold(&self, outer: WidgetId, inner: WidgetId) -> bool {
        let holder = |id: &WidgetId| Some(self.panes.get(self.widgets.get(id)?.panes.first()?)?.owner);
        std::iter::successors(Some(inner), holder).take(MAX_HOST_DEPTH + 1).any(|id| id == outer)
    }
}

impl Pane {
    /// The node that its solver keeps on screen. Of a widget in two forms either will do, so none is named.
    pub fn kept_node(&self) -> Option<NodeId> {
        let node = |form| self.nodes.get(&Leaf { widget: self.kept?, form }).copied();
        node(Form::Full).xor(node(Form::Compact))
    }
}

/// The alternatives and the nodes with a price or a stage, each known by its first widget.
fn wishes(layout: &Layout, leaves: &FxHashMap<NodeId, Leaf>) -> Vec<(Option<Leaf>, Vec<Setting>)> {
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

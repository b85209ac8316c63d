//! Copies of an app's layouts that another thread can solve.

use orc_layout::{Layout, NodeId};

use crate::base::PaneId;
use crate::tree::{LayerKind, Tree};
use crate::widgets::{List, ScrollArea};
use crate::{Measure, Size, WidgetId};

/// One pane's layout, with all that its solver was told.
#[derive(Debug, PartialEq)]
pub(super) struct Subject {
    pub pane: PaneId,
    pub layout: Layout,
    pub measures: Vec<(NodeId, Measure)>,
    pub kept: Option<NodeId>,
    pub room: Room,
}

/// Where a layout's size comes from. A holder is a node of an earlier subject.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Room {
    Window,
    Dialog,
    ScrollArea { holder: (usize, NodeId) },
    Widget { holder: (usize, NodeId), margins: Size },
}

impl Room {
    pub fn holder(self) -> Option<(usize, NodeId)> {
        match self {
            Self::Window | Self::Dialog => None,
            Self::ScrollArea { holder } | Self::Widget { holder, .. } => Some(holder),
        }
    }
}

impl Subject {
    pub fn size_on_screen(&self, tree: &Tree) -> Option<Size> {
        let pane = tree.contents.panes.get(self.pane)?;
        tree.screen.shows(pane.owner).any(|shown| shown.pane == self.pane).then_some(pane.on_screen.size)
    }
}

/// The window's layout, then those of its dialogs and those that any of them holds. The rows of lists are
/// left out, since they come and go with every scroll.
pub(super) fn gather(tree: &Tree) -> Vec<Subject> {
    let panes_of = |owner: WidgetId| {
        tree.contents.panes.iter().filter(move |(_, pane)| pane.owner == owner).map(|(id, _)| id)
    };
    let mut found: Vec<(PaneId, Room)> = Vec::new();
    for layer in &tree.popups.layers {
        let room = match layer.kind {
            LayerKind::Window => Room::Window,
            LayerKind::Modal => Room::Dialog,
            _ => continue,
        };
        found.extend(panes_of(layer.root).map(|pane| (pane, room)));
    }
    let (mut subjects, mut next) = (Vec::<Subject>::new(), 0);
    while let Some(&(id, room)) = found.get(next) {
        next += 1;
        let Some((pane, solver)) =
            tree.contents.panes.get(id).and_then(|pane| Some((pane, pane.built.solver.as_ref()?)))
        else {
            continue;
        };
        // A widget with a full and a compact form names its panes twice.
        if subjects.iter().any(|subject| subject.pane == id) {
            continue;
        }
        let mut measures = Vec::new();
        for node in solver.layout().nodes() {
            let Some(leaf) = pane.built.leaves.get(&node) else { continue };
            let Some(slot) = tree.contents.widgets.slot(leaf.widget) else { continue };
            measures.extend(slot.measures[leaf.form as usize].map(|measure| (node, measure)));
            let holder = (subjects.len(), node);
            if tree.contents.widgets.get::<ScrollArea>(leaf.widget).is_some() {
                found.extend(panes_of(leaf.widget).map(|pane| (pane, Room::ScrollArea { holder })));
            } else if let (None, Some(size)) = (tree.contents.widgets.get::<List>(leaf.widget), slot.arranged)
            {
                let room = |inner: Size| Room::Widget { holder, margins: (size - inner).round() };
                found.extend(slot.shows.iter().map(|shown| (shown.pane, room(shown.rect.size()))));
            }
        }
        subjects.push(Subject {
            pane: id,
            layout: solver.layout().clone(),
            measures,
            kept: pane.kept_node(),
            room,
        });
    }
    subjects
}

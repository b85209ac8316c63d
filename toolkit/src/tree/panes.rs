//! A pane is one layout with its solver. A window, a popup, a scroll area and a row of a list each have one.

use std::collections::BTreeSet;
use std::rc::{Rc, Weak};
use std::time::Duration;

use orc_layout::{Extent, Kind, NodeId, RuleId, Solution, Solver, Viewport};
use rustc_hash::FxHashMap;

use super::{Definition, Plan, Screen};
use crate::base::{Form, Leaf, PaneId};
use crate::kurbo::RoundedRect;
use crate::{Group, Rect, Size, WidgetId};

/// How many tiles share a bounding box.
const RUN: usize = 32;

/// A widget's rectangle in its pane.
#[derive(Clone, Copy)]
pub(crate) struct Tile {
    pub widget: WidgetId,
    pub form: Form,
    pub rect: Rect,
    /// The backdrop of the nearest container around it that has one.
    pub within: Option<WidgetId>,
    /// The containers around it cut it to this.
    pub clip: Option<RoundedRect>,
    pub is_backdrop: bool,
}

/// The tiles of a pane in the order of painting. Neighbours in that order lie near each other, so a box around
/// each run of them rules most out of any search by position.
#[derive(Default)]
pub(crate) struct Tiles {
    pub all: Vec<Tile>,
    boxes: Vec<Rect>,
}

impl Tiles {
    pub fn new(all: Vec<Tile>) -> Self {
        let around = |run: &[Tile]| run.iter().fold(run[0].rect, |all, tile| all.union(tile.rect));
        Self { boxes: all.chunks(RUN).map(around).collect(), all }
    }

    pub fn touching(&self, area: Rect) -> impl Iterator<Item = &Tile> {
        let runs = self.all.chunks(RUN).zip(&self.boxes).filter(move |(_, around)| around.overlaps(area));
        runs.flat_map(|(run, _)| run).filter(move |tile| tile.rect.overlaps(area))
    }
}

/// Where a node is in its pane, unless it is hidden.
pub(crate) fn rect_of(solution: &Solution, node: NodeId) -> Option<Rect> {
    solution.rect(node).map(|at| Rect::new(at.x, at.y, at.x + at.width, at.y + at.height))
}

pub(crate) struct Pane {
    pub owner: WidgetId,
    /// Dead once the [`Content`](crate::Content) is dropped.
    life: Weak<()>,
    pub definition: Definition,
    /// The solver's layout must be brought in line with the view before the next solve.
    pub is_stale: bool,
    /// Every widget and group that the view names, shown or not.
    pub widgets: Vec<WidgetId>,
    pub groups: Vec<Group>,
    pub follows_text_size: bool,
    pub built: Built,
    /// The widgets that the toolkit has made to draw the looks of containers.
    pub plain_backdrops: FxHashMap<NodeId, WidgetId>,
    /// Counts the changes of its layout and of its measures.
    pub revision: u64,
    /// The widget that it holds on screen, for the sake of the focus.
    pub kept: Option<WidgetId>,
    /// The sizes found since the last change. The last is what the solver's solution is for.
    pub sizes: Vec<(Viewport, Size)>,
    /// Its least width, if that was found since the last change.
    pub least_width: Option<f64>,
    /// What the last of the sizes was asked with.
    pub last_extents: [Extent; 2],
    /// What to solve for to show it, where that is not its rectangle's size.
    pub shown_as: Option<[Extent; 2]>,
    pub on_screen: OnScreen,
    /// After a change in it, its owner's measure may wait until the window rests.
    pub measure_may_wait: bool,
    /// The budget cut the last solve short, and no search has gone on from there to its end.
    pub may_improve: bool,
    /// The size that its owner had when searches last bettered it, and how many did.
    pub improvements: (Size, u8),
}

/// The last good layout of a pane.
#[derive(Default)]
pub(crate) struct Built {
    /// `None` until a build succeeds, and while it is solving.
    pub solver: Option<Solver>,
    pub leaves: FxHashMap<NodeId, Leaf>,
    pub nodes: FxHashMap<Leaf, NodeId>,
    /// The app's widgets behind containers.
    pub backdrops: FxHashMap<NodeId, WidgetId>,
    /// The rules that stand for where the user has put dividing lines.
    pub offset_rules: Vec<RuleId>,
    /// What the solver's layout was made from. It is empty for a file.
    pub plan: Plan<'static>,
}

/// What a pane last put on screen.
#[derive(Default)]
pub(crate) struct OnScreen {
    pub tiles: Rc<Tiles>,
    pub size: Size,
    pub arrangement: Option<u64>,
    /// `None` once the tiles are out of date.
    pub viewport: Option<Viewport>,
}

impl Pane {
    pub fn new(owner: WidgetId, life: Weak<()>, definition: Definition) -> Self {
        Self {
            owner,
            life,
            definition,
            is_stale: true,
            widgets: Vec::new(),
            groups: Vec::new(),
            follows_text_size: false,
            built: Built::default(),
            plain_backdrops: FxHashMap::default(),
            revision: 0,
            kept: None,
            sizes: Vec::new(),
            least_width: None,
            last_extents: [Extent::Auto; 2],
            shown_as: None,
            on_screen: OnScreen::default(),
            measure_may_wait: false,
            may_improve: false,
            improvements: (Size::ZERO, 0),
        }
    }

    pub(super) fn is_dropped(&self) -> bool {
        self.life.strong_count() == 0
    }

    /// The node that its solver keeps on screen. Of a widget in two forms either will do, so none is named.
    pub fn kept_node(&self) -> Option<NodeId> {
        let node = |form| self.built.nodes.get(&Leaf { widget: self.kept?, form }).copied();
        node(Form::Full).xor(node(Form::Compact))
    }
}

#[derive(Default)]
pub(crate) struct Panes {
    all: FxHashMap<PaneId, Pane>,
    /// Those that were put on screen with an answer that is not proved the best.
    pub unproved: BTreeSet<PaneId>,
    /// Those that have changed since their owners were last measured.
    pub unmeasured: BTreeSet<PaneId>,
    pub last_solve: Duration,
}

impl Panes {
    pub fn get(&self, id: PaneId) -> Option<&Pane> {
        self.all.get(&id)
    }

    pub fn get_mut(&mut self, id: PaneId) -> Option<&mut Pane> {
        self.all.get_mut(&id)
    }

    pub fn iter(&self) -> impl Iterator<Item = (PaneId, &Pane)> {
        self.all.iter().map(|(&id, pane)| (id, pane))
    }

    pub fn ids_where(&self, test: impl Fn(&Pane) -> bool) -> Vec<PaneId> {
        self.iter().filter(|(_, pane)| test(pane)).map(|(id, _)| id).collect()
    }

    pub fn insert(&mut self, id: PaneId, pane: Pane) {
        self.all.insert(id, pane);
    }

    pub(super) fn remove(&mut self, id: PaneId) -> Option<Pane> {
        self.unproved.remove(&id);
        self.unmeasured.remove(&id);
        self.all.remove(&id)
    }

    /// The pane that a widget on screen lies in.
    pub fn around(&self, screen: &Screen, id: WidgetId) -> Option<&Pane> {
        self.get(screen.spot(id)?.holder?.pane)
    }

    /// The hidden widgets that an overflow button stands for, less separators. Of alternatives, the first counts.
    pub fn overflowed(&self, screen: &Screen, button: WidgetId) -> Vec<WidgetId> {
        let mut widgets = Vec::new();
        let Some((spot, Pane { built, .. })) = screen.spot(button).zip(self.around(screen, button)) else {
            return widgets;
        };
        let (Some(solver), Some(&node)) =
            (&built.solver, built.nodes.get(&Leaf { widget: button, form: spot.form }))
        else {
            return widgets;
        };
        let layout = solver.layout();
        let mut pending: Vec<NodeId> = solver.solution().overflowed(node).iter().rev().copied().collect();
        while let Some(node) = pending.pop() {
            match layout.kind(node) {
                Some(Kind::Place(definition)) => pending.push(definition),
                Some(Kind::Either) => pending.extend(layout.children(node).first()),
                _ => pending.extend(layout.children(node).iter().rev()),
            }
            let is_away = |id: &WidgetId| screen.spot(*id).is_none_or(|other| other.layer > spot.layer);
            let leaf = built.leaves.get(&node).filter(|_| !layout.options(node).is_some_and(is_separator));
            widgets.extend(leaf.map(|leaf| leaf.widget).filter(|id| is_away(id) && !widgets.contains(id)));
        }
        widgets
    }
}

pub(crate) fn is_separator(options: &orc_layout::Options) -> bool {
    options.iter().any(|setting| matches!(setting, orc_layout::Setting::Separator(true)))
}

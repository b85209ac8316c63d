//! Reads the rectangles of a pane's widgets off its solution.
//!
//! A container is no widget. One that has a look, or that the app has put a widget behind, gets a *backdrop*: a tile
//! at its rectangle, just before those that it holds.

use orc_layout::{NodeId, Solver};

use super::separators;
use crate::base::{Form, fresh_id};
use crate::kurbo::RoundedRect;
use crate::tree::{Look, Pane, Tile, Tiles, Widgets, is_separator, rect_of};
use crate::{Access, Cx, Measure, Painter, Widget, WidgetId};

/// The backdrop of a container that only has a look.
struct Plain;

impl Widget for Plain {
    fn measure(&mut self, _: &mut Cx) -> Measure {
        Measure::new(0, 0)
    }

    fn paint(&mut self, _: &mut Painter) {}

    fn describe(&mut self, _: &mut Access) {}
}

/// A shown container, with what it passes on to the nodes in it.
#[derive(Clone, Copy)]
struct Around {
    node: NodeId,
    backdrop: Option<WidgetId>,
    clip: Option<RoundedRect>,
}

pub(super) fn of(pane: &mut Pane, widgets: &mut Widgets, usual_radius: f64) -> Tiles {
    let Pane { built, plain_backdrops, .. } = pane;
    let Some(solver) = &built.solver else { return Tiles::default() };
    let (layout, solution) = (solver.layout(), solver.solution());
    plain_backdrops.extract_if(|&node, _| layout.kind(node).is_none()).for_each(|(_, id)| widgets.remove(id));
    let (mut tiles, mut open) = (Vec::with_capacity(solution.shown().len()), Vec::<Around>::new());
    for (index, &node) in solution.shown().iter().enumerate() {
        if !open.is_empty() {
            let parent = solver.shown_in(node);
            while open.pop_if(|around| Some(around.node) != parent).is_some() {}
        }
        let (within, clip) = open.last().map_or((None, None), |around| (around.backdrop, around.clip));
        let (look, leaf) = (look_of(solver, node), built.leaves.get(&node));
        let Some(mut rect) = rect_of(solution, node) else { continue };
        let plain = || {
            (look != Look::default()).then(|| {
                *plain_backdrops.entry(node).or_insert_with(|| {
                    let id = WidgetId(fresh_id());
                    widgets.insert(id, "a container", Box::new(Plain));
                    id
                })
            })
        };
        let widget =
            leaf.map(|leaf| leaf.widget).or_else(|| built.backdrops.get(&node).copied()).or_else(plain);
        if leaf.is_none() && (widget.is_some() || !open.is_empty()) {
            let radius = look.radius.unwrap_or(usual_radius);
            let own = || clip.map_or(rect, |clip| clip.rect().intersect(rect)).to_rounded_rect(radius);
            open.push(Around { node, backdrop: widget.or(within), clip: look.clips.then(own).or(clip) });
        }
        let Some((widget, slot)) = widget.and_then(|id| Some((id, widgets.slot_mut(id)?))) else { continue };
        if std::mem::replace(&mut slot.look, look) != look {
            slot.drawing = None;
        }
        let form = leaf.map_or(Form::Full, |leaf| leaf.form);
        if layout.options(node).is_some_and(is_separator)
            && slot.widget.as_ref().is_some_and(|it| it.is_dividing_line())
        {
            let thickness =
                slot.measures[form as usize].map_or(1.0, |it| it.width.preferred.min(it.height.preferred));
            rect = separators::line_at(solver, index, thickness).unwrap_or(rect);
            // It tells assistive technology where it is in its container.
            slot.description = None;
        }
        tiles.push(Tile { widget, form, rect, within, clip, is_backdrop: leaf.is_none() });
    }
    Tiles::new(tiles)
}

/// The options at a definition's place override its own.
fn look_of(solver: &Solver, node: NodeId) -> Look {
    let layout = solver.layout();
    let place = layout.parent(node).is_none().then(|| solver.shown_at(node)).flatten();
    [Some(node), place].into_iter().filter_map(|node| layout.options(node?)).fold(Look::default(), Look::with)
}

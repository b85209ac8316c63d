//! The paint pass: repaints the widgets in view that changed, and puts their drawings together.

use std::rc::Rc;

use crate::paint::Command;
use crate::tree::{LayerKind, OVERHANG, Place, Tree};
use crate::widget::FOCUS_RING;
use crate::{Affine, Color, Cx, Painter, Rect, Scene, WidgetId};

const DISABLED_OPACITY: f32 = 0.45;
const SCRIM: Color = Color::from_rgba8(8, 10, 16, 120);

struct InView {
    id: WidgetId,
    place: Place,
    /// It is the root of a modal layer.
    dims_the_rest: bool,
}

pub(super) fn run(tree: &mut Tree) -> Scene {
    tree.log.count(|counters| counters.frames += 1);
    tree.contents.widgets.stale.scene = false;
    let environment = tree.surroundings.environment;
    let window = environment.size.to_rect();
    let in_view = widgets_in_view(tree, window);
    let mut commands = Vec::with_capacity(in_view.len());
    let mut clip = window;
    for InView { id, place, dims_the_rest } in in_view {
        if place.clip != clip {
            commands.extend((clip != window).then_some(Command::PopClip));
            clip = place.clip;
            commands.extend((clip != window).then_some(Command::PushClip(clip, 0.0)));
        }
        commands.extend(dims_the_rest.then_some(Command::Rect(window, SCRIM)));
        let Some(drawing) = drawing(tree, id) else { continue };
        let group = Command::Group(Affine::translate(place.rect.origin().to_vec2()), drawing);
        commands.extend(place.corners.map(|clip| Command::PushClip(clip.rect(), clip.radii().top_left)));
        if place.opacity < 1.0 {
            commands.extend([Command::PushOpacity(place.opacity, reach(place)), group, Command::PopOpacity]);
        } else {
            commands.push(group);
        }
        commands.extend(place.corners.map(|_| Command::PopClip));
    }
    commands.extend((clip != window).then_some(Command::PopClip));
    let background = tree.surroundings.theme.background;
    Scene { commands: commands.into(), size: environment.size, scale: environment.scale, background }
}

fn reach(place: Place) -> Rect {
    place.rect.inflate(OVERHANG, OVERHANG)
}

fn widgets_in_view(tree: &Tree, window: Rect) -> Vec<InView> {
    let (mut in_view, mut visits) = (Vec::new(), 0);
    tree.screen.visit(window, |id, spot, mut place| {
        visits += 1;
        if !reach(place).overlaps(place.clip) || place.rect.area() <= 0.0 {
            return;
        }
        place.opacity *= if spot.enabled { 1.0 } else { DISABLED_OPACITY };
        if tree.focus.current == Some(id) && tree.focus.by_keyboard {
            place.clip = with_room_for_ring(place).intersect(window);
        }
        let dims_the_rest = spot.holder.is_none() && tree.popups.kind(spot.layer) == Some(LayerKind::Modal);
        in_view.push(InView { id, place, dims_the_rest });
    });
    tree.log.count(|counters| counters.visits += visits);
    in_view
}

/// Its clip, widened for the focus ring at each edge that does not cut the widget itself.
fn with_room_for_ring(Place { rect, clip, .. }: Place) -> Rect {
    let low = |clip: f64, edge: f64| if edge + 1e-6 >= clip { clip.min(edge - FOCUS_RING) } else { clip };
    let high = |clip: f64, edge: f64| -low(-clip, -edge);
    if !rect.overlaps(clip) {
        return clip;
    }
    Rect::new(low(clip.x0, rect.x0), low(clip.y0, rect.y0), high(clip.x1, rect.x1), high(clip.y1, rect.y1))
}

fn drawing(tree: &mut Tree, id: WidgetId) -> Option<Rc<[Command]>> {
    let (contents, facts) = tree.split();
    let slot = contents.widgets.slot_mut(id)?;
    if slot.drawing.is_none() {
        facts.log.count(|counters| counters.paints += 1);
        let mut painter = Painter::new(
            Cx::painting(&contents.panes, facts, id).themed(slot.theme_over(&facts.surroundings.theme)),
        );
        let widget = slot.widget.as_mut()?;
        painter.with_look(slot.look, |painter| widget.paint(painter));
        slot.drawing = Some(painter.finish());
    }
    slot.drawing.as_ref().map(|drawing| drawing.commands.clone())
}

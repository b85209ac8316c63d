//! The paint pass: repaints the widgets that changed, and puts all drawings together.

use std::rc::Rc;

use crate::paint::Command;
use crate::popup::LayerKind;
use crate::tree::Tree;
use crate::{Affine, Color, Painter, Scene, WidgetId};

const DISABLED_OPACITY: f32 = 0.45;
const SCRIM: Color = Color::from_rgba8(8, 10, 16, 120);
/// How far outside its rectangle a widget may draw, for a shadow or a thumb.
const OVERHANG: f64 = 16.0;

impl Tree {
    pub fn paint(&mut self) -> Scene {
        self.counters.frames += 1;
        let window = self.environment.size.to_rect();
        let mut commands = Vec::with_capacity(self.placed.len());
        let mut clip = window;
        for index in 0..self.placed.len() {
            let id = self.placed[index];
            let Some(&place) = self.place(id) else { continue };
            let reach = place.rect.inflate(OVERHANG, OVERHANG);
            if !reach.overlaps(place.clip) || place.rect.area() <= 0.0 {
                continue;
            }
            if place.clip != clip {
                commands.extend((clip != window).then_some(Command::PopClip));
                clip = place.clip;
                commands.extend((clip != window).then_some(Command::PushClip(clip)));
            }
            let kind = self.layers.get(place.layer).map(|layer| layer.kind);
            if place.parent.is_none() && kind == Some(LayerKind::Modal) {
                commands.push(Command::Rect(window, SCRIM));
            }
            let Some(drawing) = self.drawing(id) else { continue };
            let group = Command::Group(Affine::translate(place.rect.origin().to_vec2()), drawing);
            let opacity = place.opacity * if place.enabled { 1.0 } else { DISABLED_OPACITY };
            if opacity < 1.0 {
                commands.extend([Command::PushOpacity(opacity, reach), group, Command::PopOpacity]);
            } else {
                commands.push(group);
            }
        }
        commands.extend((clip != window).then_some(Command::PopClip));
        self.dirty.paint = false;
        let (size, scale) = (self.environment.size, self.environment.scale);
        Scene { commands: commands.into(), size, scale, background: self.theme.background }
    }

    fn drawing(&mut self, id: WidgetId) -> Option<Rc<[Command]>> {
        let slot = self.widgets.get_mut(&id)?;
        if slot.drawing.is_some() {
            return slot.drawing.clone();
        }
        slot.text_is_cut = false;
        self.counters.paints += 1;
        let drawing = self.call(id, |widget, cx| {
            let mut painter = Painter::new(cx);
            widget.paint(&mut painter);
            painter.finish()
        });
        self.widgets.get_mut(&id)?.drawing.clone_from(&drawing);
        drawing
    }
}

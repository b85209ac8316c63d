//! The place pass: turns the solved panes into one list of rectangles in the window.

use std::time::Duration;

use crate::popup::{Anchoring, LayerKind};
use crate::tree::{Place, Shown, Tree};
use crate::view::Form;
use crate::{Point, Rect, Size, Vec2, WidgetId};

const GLIDE_TIME: Duration = Duration::from_millis(180);
/// Between a popup and the window's edge.
const MARGIN: f64 = 8.0;
/// Between a popup and what it belongs to.
const GAP: f64 = 4.0;
/// A popup whose content can wrap is no wider than this many times the font size.
const POPUP_WIDTH: f64 = 36.0;

/// A widget on its way to a new place. It is an offset that dies away, so the place itself can go
/// on following the window.
#[derive(Clone, Copy)]
pub(crate) struct Glide {
    pub start: Duration,
    pub offset: Vec2,
    pub fades_in: bool,
}

impl Glide {
    /// How much of the way is left, from 1 to 0.
    pub fn remaining(&self, now: Duration) -> f64 {
        (1.0 - (now - self.start).div_duration_f64(GLIDE_TIME)).max(0.0).powi(3)
    }
}

impl Tree {
    /// Measures, solves and places whatever changed.
    pub fn lay_out(&mut self) {
        self.measure_changed();
        if !self.dirty.place {
            return;
        }
        let before = self.place_layers();
        self.sweep_panes();
        self.settle_focus(&before);
        if let Some((id, part)) = self.focus.reveal.take() {
            self.reveal(id, part);
        }
        self.pointer.pressed = self.pointer.pressed.filter(|&id| self.is_live(id));
        self.point_at(self.pointer.position);
    }

    /// Places every layer, and returns the widgets that were on screen before.
    pub fn place_layers(&mut self) -> Vec<WidgetId> {
        self.counters.placements += 1;
        let before = std::mem::take(&mut self.placed);
        let mut earlier = rustc_hash::FxHashMap::default();
        for &id in &before {
            earlier.extend(self.widgets.get_mut(&id).and_then(|slot| Some((id, slot.place.take()?))));
        }
        self.gliding = false;
        self.dirty.place = false;
        let window = self.environment.size.to_rect();
        let mut index = 0;
        while let Some(layer) = self.layers.get(index) {
            let (root, kind, anchor) = (layer.root, layer.kind, layer.anchor);
            if [layer.owner, anchor.widget].into_iter().flatten().any(|id| self.place(id).is_none()) {
                self.close_popup(root);
                continue;
            }
            let rect = if kind == LayerKind::Window { window } else { self.popup_rect(root, kind, anchor) };
            let place = Place {
                rect,
                clip: window,
                parent: None,
                layer: index,
                form: Form::Full,
                enabled: true,
                opacity: 1.0,
            };
            let mut pending = vec![(root, place)];
            while let Some((id, place)) = pending.pop() {
                let start = pending.len();
                self.place_widget(id, place, earlier.get(&id), &mut pending);
                pending[start..].reverse();
            }
            index += 1;
        }
        self.dirty.paint = true;
        before
    }

    fn place_widget(
        &mut self,
        id: WidgetId,
        mut place: Place,
        old: Option<&Place>,
        next: &mut Vec<(WidgetId, Place)>,
    ) {
        // A widget that two layouts show is at the first of its places.
        let Some(slot) = self.widgets.get_mut(&id).filter(|slot| slot.place.is_none()) else { return };
        slot.glide.take_if(|glide| glide.remaining(self.now) == 0.0);
        if let Some(glide) = slot.glide {
            let (remaining, scale) = (glide.remaining(self.now), self.environment.scale);
            place.rect = place.rect + (glide.offset * remaining * scale).round() / scale;
            place.opacity *= if glide.fades_in { 1.0 - remaining as f32 } else { 1.0 };
            self.gliding = true;
        }
        place.enabled &= slot.enabled;
        slot.place = Some(place);
        self.placed.push(id);

        // Moving a rectangle changes its size by rounding errors, which must not count as a change.
        let size = place.rect.size();
        let same_size = slot.arranged.is_some_and(|old| (old - size).to_vec2().hypot() < 1e-6);
        if !same_size || old.is_none_or(|old| (old.form, old.enabled) != (place.form, place.enabled)) {
            (slot.arranged, slot.drawing, slot.description) = (Some(size), None, None);
            slot.shown.clear();
            self.call(id, |widget, mut cx| widget.arrange(&mut cx));
        }

        let corner = place.rect.origin().to_vec2();
        let shown = self.widgets.get(&id).map(|slot| slot.shown.clone()).unwrap_or_default();
        for Shown { pane, rect, clip } in shown {
            let offset = self.snapped(rect.origin() + corner).to_vec2();
            let inner =
                Place { clip: (clip + corner).intersect(place.clip), parent: Some((id, pane)), ..place };
            let items = self.items_to_show(pane, rect.size(), old.is_some()).iter();
            next.extend(
                items.map(|item| (item.widget, Place { rect: item.rect + offset, form: item.form, ..inner })),
            );
        }
    }

    fn snapped(&self, point: Point) -> Point {
        let scale = self.environment.scale;
        ((point.to_vec2() * scale).round() / scale).to_point()
    }

    fn popup_rect(&mut self, root: WidgetId, kind: LayerKind, anchor: Anchoring) -> Rect {
        let window = self.environment.size;
        let room = Size::new((window.width - 2.0 * MARGIN).max(0.0), (window.height - 2.0 * MARGIN).max(0.0));
        let base = anchor.widget.and_then(|id| self.place(id)).map(|place| place.rect);
        let beside = match (anchor.rect, base) {
            _ if kind == LayerKind::Modal => None,
            (Some(rect), Some(base)) => Some(rect + base.origin().to_vec2()),
            (rect, base) => rect.or(base),
        };
        let least_width =
            beside.filter(|_| kind == LayerKind::Transient).map_or(0.0, |beside| beside.width());
        let widths = least_width..POPUP_WIDTH * self.theme.font_size;
        let mut size = self.layer_size(root, widths, room);
        let origin = beside.map_or(((window - size) / 2.0).to_vec2().to_point(), |beside| {
            let (above, below) = (beside.y0 - GAP - MARGIN, window.height - beside.y1 - GAP - MARGIN);
            // With little room on either side, covering the anchor is better than scrolling.
            if above.max(below) >= size.height.min(room.height / 2.0) {
                size.height = size.height.min(above.max(below));
            }
            let x = if self.environment.right_to_left { beside.x1 - size.width } else { beside.x0 };
            let y = if size.height <= below || below >= above {
                beside.y1 + GAP
            } else {
                beside.y0 - GAP - size.height
            };
            let keep_in = |at: f64, spare: f64| at.min(MARGIN + spare).max(MARGIN);
            Point::new(keep_in(x, room.width - size.width), keep_in(y, room.height - size.height))
        });
        Rect::from_origin_size(self.snapped(origin), size)
    }
}

//! Which widgets are on screen, and where.
//!
//! A widget's spot is its rectangle in its pane, and its holder says where that pane lies. So scrolling changes one
//! rectangle however many widgets move, and a place in the window is worked out when it is asked for.

use std::rc::Rc;
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::{Show, Tiles};
use crate::base::{DenseMap, Form, PaneId};
use crate::kurbo::RoundedRect;
use crate::{Environment, Point, Rect, Vec2, WidgetId};

const GLIDE_TIME: Duration = Duration::from_millis(180);
/// How far outside its rectangle a widget may draw, for a shadow or a thumb.
pub(crate) const OVERHANG: f64 = 16.0;

pub(crate) struct Spot {
    /// In its pane or, for the root of a layer, in the window.
    pub rect: Rect,
    /// `None` for the root of a layer.
    pub holder: Option<Holder>,
    /// The backdrop that it lies on, and what the containers around it cut it to in its pane.
    pub within: Option<WidgetId>,
    pub clip: Option<RoundedRect>,
    pub layer: usize,
    pub form: Form,
    /// It and all that hold it are.
    pub enabled: bool,
    pub shown: Vec<Shown>,
    /// The placement that last came by it.
    pub stamp: u64,
}

impl Spot {
    pub fn root(rect: Rect, layer: usize) -> Self {
        let (holder, within, clip, shown) = Default::default();
        Self { rect, holder, within, clip, layer, form: Form::Full, enabled: true, shown, stamp: 0 }
    }

    /// The widget that gets the events that this one leaves.
    pub fn parent(&self) -> Option<WidgetId> {
        self.within.or(self.holder.map(|holder| holder.widget))
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) struct Holder {
    pub widget: WidgetId,
    pub pane: PaneId,
    /// Which of the things that it shows.
    pub index: usize,
}

/// A pane on screen.
pub(crate) struct Shown {
    pub show: Show,
    pub tiles: Rc<Tiles>,
}

/// Where a widget is now, in the window's logical pixels.
#[derive(Clone, Copy)]
pub(crate) struct Place {
    pub rect: Rect,
    pub clip: Rect,
    /// The innermost clip with round corners, which `clip` lies within.
    pub corners: Option<RoundedRect>,
    pub opacity: f32,
}

/// A widget on its way to a new place. It is an offset that dies away, so the place itself can go
/// on following the window.
#[derive(Clone, Copy)]
struct Glide {
    start: Duration,
    offset: Vec2,
    fades_in: bool,
}

impl Glide {
    /// How much of the way is left, from 1 to 0.
    fn remaining(&self, now: Duration) -> f64 {
        (1.0 - now.saturating_sub(self.start).div_duration_f64(GLIDE_TIME)).max(0.0).powi(3)
    }
}

#[derive(Default)]
pub(crate) struct Screen {
    spots: DenseMap<WidgetId, Spot>,
    /// The widgets on screen, in the order of painting and of Tab.
    order: Vec<WidgetId>,
    roots: Vec<WidgetId>,
    stamp: u64,
    glides: FxHashMap<WidgetId, Glide>,
    /// The farthest that any widget shows a pane beyond itself, and that any is from its spot.
    spill: f64,
    drift: f64,
    /// What the widgets were last placed under.
    environment: Environment,
    now: Duration,
}

/// Reading.
impl Screen {
    /// `None` while the widget is hidden.
    pub fn spot(&self, id: WidgetId) -> Option<&Spot> {
        self.spots.get(&id).filter(|spot| spot.stamp == self.stamp)
    }

    pub fn order(&self) -> &[WidgetId] {
        &self.order
    }

    /// The panes that a widget shows.
    pub fn shows(&self, id: WidgetId) -> impl Iterator<Item = &Show> {
        self.spot(id).into_iter().flat_map(|spot| &spot.shown).map(|shown| &shown.show)
    }

    /// The widget, then those that hold it, up to the root of its layer.
    pub fn ancestry(&self, id: WidgetId) -> impl Iterator<Item = WidgetId> {
        std::iter::successors(Some(id), |&id| self.spot(id)?.parent())
    }

    pub fn is_gliding(&self) -> bool {
        !self.glides.is_empty()
    }

    /// How far a gliding widget still is from its spot.
    pub fn drift_of(&self, id: WidgetId) -> Vec2 {
        self.glides.get(&id).map_or(Vec2::ZERO, |glide| glide.offset * glide.remaining(self.now))
    }

    pub fn snapped(&self, point: Point) -> Point {
        let scale = self.environment.scale;
        ((point.to_vec2() * scale).round() / scale).to_point()
    }

    pub fn place(&self, id: WidgetId) -> Option<Place> {
        let mut path: Vec<WidgetId> =
            std::iter::successors(Some(id), |&id| Some(self.spot(id)?.holder?.widget)).collect();
        let mut spot = self.spot(path.pop()?)?;
        let mut place = Place { rect: spot.rect, ..self.window() };
        for inner in path.into_iter().rev() {
            let outer = std::mem::replace(&mut spot, self.spot(inner)?);
            let pane = self.place_of_pane(place, &outer.shown.get(spot.holder?.index)?.show);
            place = self.place_in(pane, inner, spot);
        }
        Some(place)
    }

    fn window(&self) -> Place {
        let rect = self.environment.size.to_rect();
        Place { rect, clip: rect, corners: None, opacity: 1.0 }
    }

    fn place_of_pane(&self, holder: Place, show: &Show) -> Place {
        let corner = holder.rect.origin().to_vec2();
        let rect = show.rect.with_origin(self.snapped(show.rect.origin() + corner));
        Place { rect, clip: (show.clip + corner).intersect(holder.clip), ..holder }
    }

    fn place_in(&self, pane: Place, id: WidgetId, spot: &Spot) -> Place {
        let mut place = Place { rect: spot.rect + pane.rect.origin().to_vec2(), ..pane };
        if let Some(glide) = self.glides.get(&id) {
            place.rect = place.rect + self.snapped(self.drift_of(id).to_point()).to_vec2();
            place.opacity *= if glide.fades_in { 1.0 - glide.remaining(self.now) as f32 } else { 1.0 };
        }
        if let Some(clip) = spot.clip.map(|clip| clip + (place.rect.origin() - spot.rect.origin())) {
            place.clip = place.clip.intersect(clip.rect());
            place.corners = Some(clip).filter(|clip| clip.radii().top_left > 0.0).or(place.corners);
        }
        place
    }

    /// Visits, in the order of painting, all widgets that may draw in `area`, and few others.
    pub fn visit(&self, area: Rect, mut visit: impl FnMut(WidgetId, &Spot, Place)) {
        let reach = OVERHANG.max(self.spill) + self.drift + 1.0;
        let roots = self.roots.iter().rev().filter_map(|&id| Some((id, self.spot(id)?)));
        let mut pending: Vec<_> =
            roots.map(|(id, spot)| (id, spot, Place { rect: spot.rect, ..self.window() })).collect();
        while let Some((id, spot, place)) = pending.pop() {
            visit(id, spot, place);
            let start = pending.len();
            for (index, Shown { show, tiles }) in spot.shown.iter().enumerate() {
                let pane = self.place_of_pane(place, show);
                if pane.clip.area() <= 0.0 || !pane.clip.overlaps(area) {
                    continue;
                }
                let near = (pane.clip.intersect(area) - pane.rect.origin().to_vec2()).inflate(reach, reach);
                let holder = Some(Holder { widget: id, pane: show.pane, index });
                pending.extend(tiles.touching(near).filter_map(|tile| {
                    let spot =
                        self.spot(tile.widget).filter(|it| (it.holder, it.form) == (holder, tile.form))?;
                    Some((tile.widget, spot, self.place_in(pane, tile.widget, spot)))
                }));
            }
            pending[start..].reverse();
        }
    }
}

/// Writing, for the place pass.
impl Screen {
    /// Moves the glides on.
    pub fn follow(&mut self, environment: Environment, now: Duration) {
        (self.environment, self.now) = (environment, now);
        self.glides.retain(|_, glide| glide.remaining(now) > 0.0);
        self.drift = if self.is_gliding() { self.drift } else { 0.0 };
    }

    /// Takes all widgets off, and returns the order that they had.
    pub fn begin_placement(&mut self) -> Vec<WidgetId> {
        (self.stamp, self.spill) = (self.stamp + 1, 0.0);
        self.roots.clear();
        let room = Vec::with_capacity(self.order.len() + 1);
        std::mem::replace(&mut self.order, room)
    }

    /// Puts a widget on, and returns its form and whether it was enabled, if it was on before. A widget that two
    /// layouts show is at the first of its places, so the second is `Err`.
    pub fn put(&mut self, id: WidgetId, mut spot: Spot) -> Result<Option<(Form, bool)>, ()> {
        spot.stamp = self.stamp;
        let is_root = spot.holder.is_none();
        let old = match self.spots.get_mut(&id) {
            Some(old) if old.stamp == self.stamp => return Err(()),
            Some(old) => Some(std::mem::replace(old, spot)),
            None => self.spots.insert(id, spot),
        };
        self.order.push(id);
        self.roots.extend(is_root.then_some(id));
        Ok(old.map(|old| (old.form, old.enabled)))
    }

    pub fn set_shown(&mut self, id: WidgetId, shown: Vec<Shown>) {
        let Some(spot) = self.spots.get_mut(&id) else { return };
        for Shown { show: Show { clip, .. }, .. } in &shown {
            let beyond = [-clip.x0, -clip.y0, clip.x1 - spot.rect.width(), clip.y1 - spot.rect.height()];
            self.spill = beyond.into_iter().fold(self.spill, f64::max);
        }
        spot.shown = shown;
    }

    /// Forgets the widgets that the placement did not come by, and returns them.
    pub fn end_placement(&mut self) -> Vec<WidgetId> {
        if self.spots.len() == self.order.len() {
            return Vec::new();
        }
        let hidden = self.spots.extract_if(.., |_, spot| spot.stamp != self.stamp).map(|(id, _)| id);
        hidden.inspect(|id| _ = self.glides.remove(id)).collect()
    }

    pub fn forget(&mut self, id: WidgetId) {
        self.spots.swap_remove(&id);
        self.glides.remove(&id);
    }

    /// Has a widget start `offset` from where it would be.
    pub fn start_glide(&mut self, id: WidgetId, offset: Vec2) {
        let offset = offset + self.drift_of(id);
        self.drift = self.drift.max(offset.x.abs()).max(offset.y.abs());
        self.glides.insert(id, Glide { start: self.now, offset, fades_in: false });
    }

    pub fn fade_in(&mut self, id: WidgetId) {
        self.glides.insert(id, Glide { start: self.now, offset: Vec2::ZERO, fades_in: true });
    }

    pub fn end_glides(&mut self) {
        self.glides.clear();
    }
}

//! Finds the pixels in which one scene can differ from the one before.
//!
//! A pixel depends only on the commands that touch it, in their order. So both scenes are flattened into steps with
//! bounds, and equal steps are paired off without crossing. The damage is the bounds of the steps left over.

use std::collections::VecDeque;
use std::hash::{DefaultHasher, Hash, Hasher};
use std::rc::Rc;

use rustc_hash::FxHashMap;
use skrifa::MetadataProvider;
use skrifa::instance::{LocationRef, Size as FontSize};
use vello_cpu::kurbo::Shape;

use super::{Command, GlyphRun, Scene};
use crate::{Affine, Rect};

/// Each rectangle costs a pass of the rasteriser, so beyond this many the nearest are joined.
const MOST_RECTS: usize = 6;
/// Antialiasing and hinting reach this many device pixels past a shape.
const FRINGE: f64 = 2.0;
/// A blur has died away at this many standard deviations.
const BLUR_REACH: f64 = 3.0;

/// A command that is not a group, as it is played.
pub(super) struct Step {
    list: Rc<[Command]>,
    index: usize,
    pub transform: Affine,
    /// The device pixels that it can change. Empty for a clip, which acts through `clips`.
    pub bounds: Rect,
    /// A hash of the clips that it is played under.
    clips: u64,
}

impl Step {
    pub fn command(&self) -> &Command {
        &self.list[self.index]
    }

    fn is_same(&self, other: &Self) -> bool {
        let is_shared = Rc::ptr_eq(&self.list, &other.list) && self.index == other.index;
        (self.bounds, self.clips, self.transform) == (other.bounds, other.clips, other.transform)
            && (is_shared || self.command().draws_as(other.command()))
    }

    fn key(&self) -> [u64; 4] {
        let Rect { x0, y0, x1, y1 } = self.bounds;
        [x0, y0, x1, y1].map(f64::to_bits)
    }
}

/// Flattens scenes. It keeps how far each font's glyphs reach from their origin, in ems.
#[derive(Default)]
pub(super) struct Flattener(FxHashMap<(u64, u32), Rect>);

impl Flattener {
    pub fn steps(&mut self, scene: &Scene) -> Vec<Step> {
        let (width, height) = scene.pixels();
        let window = Rect::new(0.0, 0.0, width.into(), height.into());
        let (mut steps, mut clips, mut layers) = (Vec::new(), Vec::<(Rect, u64)>::new(), Vec::new());
        let mut lists = vec![(scene.commands.clone(), 0, Affine::scale(scene.scale))];
        while let Some((list, next, transform)) = lists.last_mut() {
            let (list, index, transform) = (list.clone(), *next, *transform);
            *next += 1;
            let (clip, hash) = clips.last().copied().unwrap_or((window, 0));
            let in_pixels = |rect: Rect| {
                let rect = transform.transform_rect_bbox(rect).inflate(FRINGE, FRINGE).expand();
                if rect.is_finite() { rect.intersect(clip) } else { clip }
            };
            let bounds = match list.get(index) {
                None => {
                    lists.pop();
                    continue;
                }
                Some(Command::Group(inner, group)) => {
                    lists.push((group.clone(), 0, transform * *inner));
                    continue;
                }
                Some(Command::Rect(rect, _) | Command::Picture(_, rect)) => in_pixels(*rect),
                Some(Command::Fill(path, ..)) => in_pixels(path.bounding_box()),
                Some(Command::Stroke(path, width, _)) => in_pixels(path.bounding_box().inset(width.abs())),
                Some(Command::Shadow { rect, blur, .. }) => {
                    in_pixels(rect.abs().inset(BLUR_REACH * blur.abs()))
                }
                Some(Command::Glyphs(offset, runs, _)) => {
                    let ink = runs.iter().filter_map(|run| self.ink_of(run)).reduce(|a, b| a.union(b));
                    ink.map_or(Rect::ZERO, |ink| in_pixels(offset.transform_rect_bbox(ink)))
                }
                Some(Command::PushClip(rect, radius)) => {
                    let mut hasher = DefaultHasher::new();
                    let edges = [rect.x0, rect.y0, rect.x1, rect.y1, *radius];
                    (hash, edges.map(f64::to_bits), transform.as_coeffs().map(f64::to_bits))
                        .hash(&mut hasher);
                    clips.push((in_pixels(*rect), hasher.finish()));
                    Rect::ZERO
                }
                Some(Command::PopClip) => {
                    clips.pop();
                    Rect::ZERO
                }
                Some(Command::PushOpacity(..)) => {
                    layers.push(steps.len());
                    Rect::ZERO
                }
                // Both ends of a layer cover all that is in it.
                Some(Command::PopOpacity) => {
                    layers.pop().map_or(Rect::ZERO, |start| cover(&mut steps[start..]))
                }
            };
            steps.push(Step { list, index, transform, bounds, clips: hash });
        }
        steps
    }

    fn ink_of(&mut self, run: &GlyphRun) -> Option<Rect> {
        let reach = *self.0.entry((run.font.data.id(), run.font.index)).or_insert_with(|| glyph_reach(run));
        let origins = run.glyphs.iter().map(|glyph| (f64::from(glyph.x), f64::from(glyph.y)));
        let origins = origins.map(|origin| Rect::from_points(origin, origin)).reduce(|a, b| a.union(b))?;
        let Rect { x0, y0, x1, y1 } =
            reach.inflate(run.slant.abs() * reach.height(), 0.0).scale_from_origin(run.size.into());
        Some(Rect::new(origins.x0 + x0, origins.y0 + y0, origins.x1 + x1, origins.y1 + y1))
    }
}

/// Gives the first step the bounds of all, and returns them.
fn cover(layer: &mut [Step]) -> Rect {
    let drawn = layer.iter().map(|step| step.bounds).filter(|bounds| bounds.area() > 0.0);
    layer[0].bounds = drawn.reduce(|a, b| a.union(b)).unwrap_or_default();
    layer[0].bounds
}

fn glyph_reach(run: &GlyphRun) -> Rect {
    // A font states its box for its default weight, and a bitmap font may state none.
    let (usual, for_other_weights) = (Rect::new(-0.25, -1.25, 1.5, 0.5), 0.2);
    let font = skrifa::FontRef::from_index(run.font.data.data(), run.font.index).ok();
    let stated = font.and_then(|font| font.metrics(FontSize::new(1.0), LocationRef::default()).bounds);
    let stated =
        stated.map(|it| Rect::new(it.x_min.into(), (-it.y_max).into(), it.x_max.into(), (-it.y_min).into()));
    stated.map_or(usual, |stated| stated.inset(for_other_weights).union(usual))
}

/// A few rectangles that do not overlap, outside which both lists of steps draw the same.
pub(super) fn between(old: &[Step], new: &[Step]) -> Vec<Rect> {
    let is_same = |(a, b): &(&Step, &Step)| a.is_same(b);
    let start = old.iter().zip(new).take_while(is_same).count();
    let (old, new) = (&old[start..], &new[start..]);
    let end = old.iter().rev().zip(new.iter().rev()).take_while(is_same).count();
    let [old, new] = [old, new].map(|steps| {
        steps[..steps.len() - end].iter().filter(|step| step.bounds.area() > 0.0).collect::<Vec<_>>()
    });

    let mut by_bounds: FxHashMap<[u64; 4], VecDeque<usize>> = FxHashMap::default();
    for (index, step) in old.iter().enumerate() {
        by_bounds.entry(step.key()).or_default().push_back(index);
    }
    let (mut damage, mut next) = (Vec::new(), 0);
    for step in new {
        let candidates = by_bounds.get_mut(&step.key());
        let partner = candidates.and_then(|candidates| {
            let partner = std::iter::from_fn(|| candidates.pop_front()).find(|&index| index >= next)?;
            old[partner].is_same(step).then_some(partner)
        });
        match partner {
            Some(partner) => {
                old[next..partner].iter().for_each(|skipped| add(&mut damage, skipped.bounds));
                next = partner + 1;
            }
            None => add(&mut damage, step.bounds),
        }
    }
    old[next..].iter().for_each(|skipped| add(&mut damage, skipped.bounds));
    damage
}

fn add(damage: &mut Vec<Rect>, mut rect: Rect) {
    loop {
        let waste = |&index: &usize| (damage[index].union(rect).area() - damage[index].area()) as u64;
        let nearest = || (0..damage.len()).min_by_key(waste).filter(|_| damage.len() >= MOST_RECTS);
        match damage.iter().position(|other| other.overlaps(rect)).or_else(nearest) {
            Some(index) => rect = rect.union(damage.swap_remove(index)),
            None => return damage.push(rect),
        }
    }
}

//! Plays a scene on `vello_cpu`.

use std::fmt;

use vello_cpu::kurbo::{Shape, Stroke};
use vello_cpu::peniko::{Fill, ImageSampler};
use vello_cpu::{Pixmap, RasterizerSettings, RenderContext, ResetOptions, Resources, TargetInit};

use super::damage::{self, Flattener, Step};
use super::{Command, Picture, Scene};
use crate::{Affine, Color, Rect};

/// The rasteriser works on rows of this many pixels, and a patch that starts on one gives the same pixels as the whole.
const TILE: f64 = 4.0;
/// Beyond this share of the window, one pass over all of it is quicker than patches.
const LARGEST_DAMAGE: f64 = 0.6;

/// Draws scenes without a GPU. Keep one across frames: it holds the glyph caches, and draws only the pixels that
/// differ from its last scene.
pub struct CpuRenderer {
    context: RenderContext,
    resources: Resources,
    target: Pixmap,
    patch: Pixmap,
    flattener: Flattener,
    /// What the target shows.
    drawn: Option<(Vec<Step>, Color)>,
    damage: Vec<Rect>,
}

impl Default for CpuRenderer {
    fn default() -> Self {
        Self {
            context: RenderContext::new(1, 1),
            resources: Resources::new(),
            target: Pixmap::new(1, 1),
            patch: Pixmap::new(1, 1),
            flattener: Flattener::default(),
            drawn: None,
            damage: Vec::new(),
        }
    }
}

impl CpuRenderer {
    /// Draws a scene into a new picture.
    pub fn render(&mut self, scene: &Scene) -> Picture {
        let (width, height) = scene.pixels();
        Picture::new(width, height, self.draw(scene).to_vec())
    }

    /// Draws a scene into the renderer's own buffer: RGBA rows of the size [`Scene::pixels`].
    pub fn draw(&mut self, scene: &Scene) -> &[u8] {
        let (width, height) = scene.pixels();
        let window = Rect::new(0.0, 0.0, width.into(), height.into());
        let (size, steps) = ((width as u16, height as u16), self.flattener.steps(scene));
        let has_same_size = size == (self.target.width(), self.target.height());
        let before =
            self.drawn.take().filter(|(_, background)| has_same_size && *background == scene.background);
        self.damage = match before.map(|(before, _)| damage::between(&before, &steps)) {
            Some(rects) if rects.iter().map(Rect::area).sum::<f64>() <= LARGEST_DAMAGE * window.area() => {
                rects
            }
            _ => vec![window],
        };
        self.target.resize(size.0, size.1);
        for area in self.damage.clone() {
            self.redraw(&steps, scene.background, area, area == window);
        }
        self.drawn = Some((steps, scene.background));
        self.pixels()
    }

    /// The rectangles of device pixels that the last [`draw`](Self::draw) may have changed. They do not overlap.
    pub fn damage(&self) -> &[Rect] {
        &self.damage
    }

    /// What the last [`draw`](Self::draw) returned.
    pub fn pixels(&self) -> &[u8] {
        self.target.data_as_u8_slice()
    }

    /// Forgets the last scene, so that the next is drawn whole. The glyph caches stay.
    pub fn forget_scene(&mut self) {
        self.drawn = None;
    }

    fn redraw(&mut self, steps: &[Step], background: Color, area: Rect, is_whole: bool) {
        // Shapes keep their place in the window, since moving them would round their edges differently.
        let size = (self.target.width(), self.target.height());
        self.context.reset_with(ResetOptions { size: Some(size), shrink: false });
        for step in steps {
            let is_clip = matches!(step.command(), Command::PushClip(..) | Command::PopClip);
            if is_clip || step.bounds.intersect(area).area() > 0.0 {
                self.record(step.command(), step.transform);
            }
        }
        self.context.flush();
        let target_init = TargetInit::Clear(background.with_alpha(1.0));
        let settings = RasterizerSettings { target_init, ..RasterizerSettings::default() };
        if is_whole {
            return self.context.render_with(&mut self.target, &mut self.resources, settings);
        }
        let [left, top] = [area.x0, area.y0].map(|edge| (edge / TILE).floor() * TILE);
        self.patch.resize((area.x1 - left) as u16, (area.y1 - top) as u16);
        let settings = RasterizerSettings { offset: (-left as i32, -top as i32), ..settings };
        self.context.render_with(&mut self.patch, &mut self.resources, settings);

        let (skipped, length) = ((area.x0 - left) as usize, area.width() as usize);
        let from = self.patch.data().chunks(self.patch.width().into()).skip((area.y0 - top) as usize);
        let to = self.target.data_mut().chunks_mut(size.0.into()).skip(area.y0 as usize);
        for (from, to) in from.zip(to) {
            to[area.x0 as usize..][..length].copy_from_slice(&from[skipped..]);
        }
    }

    fn record(&mut self, command: &Command, transform: Affine) {
        let context = &mut self.context;
        context.set_transform(transform);
        match command {
            Command::Rect(rect, color) => {
                context.set_paint(*color);
                context.fill_rect(rect);
            }
            Command::Fill(path, rule, color) => {
                context.set_fill_rule(*rule);
                context.set_paint(*color);
                context.fill_path(path);
                context.set_fill_rule(Fill::NonZero);
            }
            Command::Stroke(path, width, color) => {
                context.set_paint(*color);
                context.set_stroke(Stroke::new(*width));
                context.stroke_path(path);
            }
            Command::Shadow { rect, radius, blur, color } => {
                context.set_paint(*color);
                context.fill_blurred_rounded_rect(rect, *radius as f32, *blur as f32);
            }
            Command::Glyphs(offset, runs, color) => {
                context.set_paint(*color);
                context.set_transform(transform * *offset);
                for run in runs.iter() {
                    let drawn = context
                        .glyph_run(&mut self.resources, &run.font)
                        .font_size(run.size)
                        .hint(true)
                        .glyph_transform(Affine::skew(-run.slant, 0.0))
                        .normalized_coords(&run.coords)
                        .fill_glyphs(run.glyphs.iter().copied());
                    if let Err(error) = drawn {
                        log::debug!("{error}");
                    }
                }
            }
            Command::Picture(picture, rect) => {
                let picture = picture.reduced_for(*rect, transform);
                let sampler = ImageSampler::default();
                context.set_paint(vello_cpu::Image { image: picture.premultiplied(), sampler });
                context.set_paint_transform(picture.transform_to(*rect));
                context.fill_rect(rect);
                context.reset_paint_transform();
            }
            Command::PushClip(rect, 0.0) => context.push_clip_rect(rect),
            Command::PushClip(rect, radius) => {
                context.push_clip_path(&rect.to_rounded_rect(*radius).to_path(0.05))
            }
            Command::PopClip => context.pop_clip(),
            Command::PushOpacity(opacity, _) => context.push_opacity_layer(*opacity),
            Command::PopOpacity => context.pop_layer(),
            Command::Group(..) => {}
        }
    }
}

impl fmt::Debug for CpuRenderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("CpuRenderer").finish_non_exhaustive()
    }
}

//! Plays a scene on `vello_cpu`.

use std::fmt;

use vello_cpu::kurbo::Stroke;
use vello_cpu::peniko::ImageSampler;
use vello_cpu::{Pixmap, RasterizerSettings, RenderContext, ResetOptions, Resources, TargetInit};

use super::{Command, Picture, Scene};
use crate::Affine;

/// Draws scenes without a GPU. Keep one across frames: it holds the glyph caches.
pub struct CpuRenderer {
    context: RenderContext,
    resources: Resources,
    target: Pixmap,
}

impl Default for CpuRenderer {
    fn default() -> Self {
        Self { context: RenderContext::new(1, 1), resources: Resources::new(), target: Pixmap::new(1, 1) }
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
        let (width, height) = (width as u16, height as u16);
        self.context.reset_with(ResetOptions { size: Some((width, height)), shrink: false });
        self.target.resize(width, height);
        scene.play(|command, transform| self.record(command, transform));
        self.context.flush();
        let target_init = TargetInit::Clear(scene.background.with_alpha(1.0));
        let settings = RasterizerSettings { target_init, ..RasterizerSettings::default() };
        self.context.render_with(&mut self.target, &mut self.resources, settings);
        self.target.data_as_u8_slice()
    }

    fn record(&mut self, command: &Command, transform: Affine) {
        let context = &mut self.context;
        context.set_transform(transform);
        match command {
            Command::Rect(rect, color) => {
                context.set_paint(*color);
                context.fill_rect(rect);
            }
            Command::Fill(path, color) => {
                context.set_paint(*color);
                context.fill_path(path);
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
                        .normalized_coords(&run.coords)
                        .fill_glyphs(run.glyphs.iter().copied());
                    if let Err(error) = drawn {
                        log::debug!("{error}");
                    }
                }
            }
            Command::Picture(picture, rect) => {
                let sampler = ImageSampler::default();
                context.set_paint(vello_cpu::Image { image: picture.premultiplied(), sampler });
                context.set_paint_transform(picture.transform_to(*rect));
                context.fill_rect(rect);
                context.reset_paint_transform();
            }
            Command::PushClip(rect) => context.push_clip_rect(rect),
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

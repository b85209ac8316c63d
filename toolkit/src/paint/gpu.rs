//! Plays a scene on `vello`.

use std::fmt;
use std::sync::{Arc, OnceLock};

use vello::kurbo::Stroke;
use vello::peniko::{Fill, ImageBrush, Mix};
use vello::{AaConfig, AaSupport, RenderParams, RendererOptions, wgpu};

use super::{Command, Picture, Scene};
use crate::{Affine, Error};

/// Draws scenes on a GPU.
pub struct GpuRenderer {
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    renderer: vello::Renderer,
    encoded: vello::Scene,
    /// The first error of the device, which wgpu would otherwise turn into a panic.
    failure: Arc<OnceLock<String>>,
}

fn gpu_error(error: impl fmt::Display) -> Error {
    Error::Gpu(error.to_string())
}

impl GpuRenderer {
    /// Opens any adapter, a software one too, for drawing without a window.
    ///
    /// # Errors
    /// If there is no adapter that can run `vello`.
    pub fn new() -> Result<Self, Error> {
        let mut context = vello::util::RenderContext::new();
        let index = pollster::block_on(context.device(None)).ok_or_else(|| gpu_error("no adapter found"))?;
        Self::on_device(&context.devices[index])
    }

    pub(crate) fn on_device(handle: &vello::util::DeviceHandle) -> Result<Self, Error> {
        let (device, queue) = (handle.device.clone(), handle.queue.clone());
        let failure = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (failure.clone(), failure.clone());
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| drop(on_error.set(error.to_string()))));
        device.set_device_lost_callback(move |_, reason| drop(on_loss.set(format!("device lost: {reason}"))));
        let options = RendererOptions { antialiasing_support: AaSupport::area_only(), ..Default::default() };
        let renderer = vello::Renderer::new(&device, options).map_err(gpu_error)?;
        let gpu = Self { device, queue, renderer, encoded: vello::Scene::new(), failure };
        gpu.check().map(|()| gpu)
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        self.failure.get().map_or(Ok(()), |failure| Err(gpu_error(failure)))
    }

    /// Draws a scene and reads it back.
    ///
    /// # Errors
    /// If the device fails or is lost.
    pub fn render(&mut self, scene: &Scene) -> Result<Picture, Error> {
        let (width, height) = scene.pixels();
        let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        let texture = self.device.create_texture(&wgpu::TextureDescriptor {
            label: None,
            size,
            mip_level_count: 1,
            sample_count: 1,
            dimension: wgpu::TextureDimension::D2,
            format: wgpu::TextureFormat::Rgba8Unorm,
            usage: wgpu::TextureUsages::STORAGE_BINDING | wgpu::TextureUsages::COPY_SRC,
            view_formats: &[],
        });
        self.draw(scene, &texture.create_view(&wgpu::TextureViewDescriptor::default()))?;

        let stride = (width * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(stride) * u64::from(height),
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(stride), ..Default::default() };
        let mut encoder = self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, size);
        self.queue.submit([encoder.finish()]);
        buffer.slice(..).map_async(wgpu::MapMode::Read, drop);
        self.device.poll(wgpu::PollType::wait_indefinitely()).map_err(gpu_error)?;
        self.check()?;
        let padded = buffer.slice(..).get_mapped_range().map_err(gpu_error)?;
        let rows: Vec<&[u8]> = padded.chunks(stride as usize).map(|row| &row[..width as usize * 4]).collect();
        Ok(Picture::new(width, height, rows.concat()))
    }

    pub(crate) fn draw(&mut self, scene: &Scene, target: &wgpu::TextureView) -> Result<(), Error> {
        self.check()?;
        self.encoded.reset();
        scene.play(|command, transform| record(&mut self.encoded, command, transform));
        let (width, height) = scene.pixels();
        let base_color = scene.background.with_alpha(1.0);
        let params = RenderParams { base_color, width, height, antialiasing_method: AaConfig::Area };
        self.renderer
            .render_to_texture(&self.device, &self.queue, &self.encoded, target, &params)
            .map_err(gpu_error)?;
        self.check()
    }
}

fn record(scene: &mut vello::Scene, command: &Command, transform: Affine) {
    match command {
        Command::Rect(rect, color) => scene.fill(Fill::NonZero, transform, color, None, rect),
        Command::Fill(path, rule, color) => scene.fill(*rule, transform, color, None, path),
        Command::Stroke(path, width, color) => {
            scene.stroke(&Stroke::new(*width), transform, color, None, path)
        }
        Command::Shadow { rect, radius, blur, color } => {
            scene.draw_blurred_rounded_rect(transform, *rect, *color, *radius, *blur);
        }
        Command::Glyphs(offset, runs, color) => {
            for run in runs.iter() {
                let glyphs =
                    run.glyphs.iter().map(|glyph| vello::Glyph { id: glyph.id, x: glyph.x, y: glyph.y });
                scene
                    .draw_glyphs(&run.font)
                    .transform(transform * *offset)
                    .font_size(run.size)
                    .hint(true)
                    .glyph_transform((run.slant != 0.0).then(|| Affine::skew(run.slant, 0.0)))
                    .normalized_coords(&run.coords)
                    .brush(color)
                    .draw(Fill::NonZero, glyphs);
            }
        }
        Command::Picture(picture, rect) => {
            scene.draw_image(&ImageBrush::new(picture.data.clone()), transform * picture.transform_to(*rect));
        }
        Command::PushClip(rect, radius) => {
            scene.push_clip_layer(Fill::NonZero, transform, &rect.to_rounded_rect(*radius))
        }
        Command::PushOpacity(opacity, rect) => {
            scene.push_layer(Fill::NonZero, Mix::Normal, *opacity, transform, rect);
        }
        Command::PopClip | Command::PopOpacity => scene.pop_layer(),
        Command::Group(..) => {}
    }
}

impl fmt::Debug for GpuRenderer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("GpuRenderer").finish_non_exhaustive()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lost_device_is_an_error_and_no_panic() {
        let mut renderer = GpuRenderer::new().expect("a GPU, or Mesa's software Vulkan");
        renderer.device.destroy();
        assert!(matches!(renderer.render(&Scene::empty()), Err(Error::Gpu(_))));
    }
}

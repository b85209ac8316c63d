//! Plays a scene on `vello`.

use std::fmt;
use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashMap;
use vello::kurbo::Stroke;
use vello::peniko::{Fill, ImageBrush, Mix};
use vello::{AaConfig, AaSupport, RenderParams, RendererOptions, wgpu};

use super::{Command, CpuRenderer, Picture, Scene};
use crate::{Affine, Error};

/// Half of vello's atlas of 8,192 by 8,192, since pictures do not pack perfectly. It leaves out those that it has no room for.
const ATLAS_PIXELS: u64 = 8192 * 8192 / 2;

/// Draws scenes on a GPU.
pub struct GpuRenderer {
    pub(crate) device: wgpu::Device,
    pub(crate) queue: wgpu::Queue,
    renderer: vello::Renderer,
    encoded: vello::Scene,
    target: Option<wgpu::Texture>,
    stand_in: Option<Box<CpuRenderer>>,
    /// The first error of the device, which wgpu would otherwise turn into a panic.
    failure: Arc<OnceLock<String>>,
}

fn gpu_error(error: impl fmt::Display) -> Error {
    Error::Gpu(error.to_string())
}

/// The part of a renderer that is slow to make, and that another thread can make.
pub(crate) struct Compiled {
    device: wgpu::Device,
    queue: wgpu::Queue,
    renderer: vello::Renderer,
    failure: Arc<OnceLock<String>>,
}

impl Compiled {
    pub(crate) fn on(handle: &vello::util::DeviceHandle) -> Result<Self, Error> {
        let (device, queue) = (handle.device.clone(), handle.queue.clone());
        let failure = Arc::new(OnceLock::new());
        let (on_error, on_loss) = (failure.clone(), failure.clone());
        device.on_uncaptured_error(Arc::new(move |error: wgpu::Error| drop(on_error.set(error.to_string()))));
        device.set_device_lost_callback(move |_, reason| drop(on_loss.set(format!("device lost: {reason}"))));
        let options = RendererOptions { antialiasing_support: AaSupport::area_only(), ..Default::default() };
        let renderer = vello::Renderer::new(&device, options).map_err(gpu_error)?;
        failure.get().map_or(Ok(()), |failure| Err(gpu_error(failure)))?;
        Ok(Self { device, queue, renderer, failure })
    }
}

impl From<Compiled> for GpuRenderer {
    fn from(Compiled { device, queue, renderer, failure }: Compiled) -> Self {
        Self { device, queue, renderer, encoded: vello::Scene::new(), target: None, stand_in: None, failure }
    }
}

impl GpuRenderer {
    /// Opens any adapter, a software one too, for drawing without a window.
    ///
    /// # Errors
    /// If there is no adapter that can run `vello`.
    pub fn new() -> Result<Self, Error> {
        let mut context = vello::util::RenderContext::new();
        let index = pollster::block_on(context.device(None)).ok_or_else(|| gpu_error("no adapter found"))?;
        Ok(Compiled::on(&context.devices[index])?.into())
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
        let target = self.draw(scene)?;
        Ok(Picture::new(width, height, self.read_back(&target, target.size())?))
    }

    /// Returns a texture with the scene. One that is too much for vello's fixed buffers or its atlas is drawn on the CPU.
    pub(crate) fn draw(&mut self, scene: &Scene) -> Result<wgpu::Texture, Error> {
        self.check()?;
        let target = self.target_for(scene);
        if !(pictures_fit(scene) && self.draw_with_vello(scene, &target)?) {
            log::debug!("this frame is too much for the GPU's buffers, and is drawn on the CPU");
            let stand_in = self.stand_in.get_or_insert_default();
            upload(&self.queue, &target, stand_in.draw(scene), target.size());
            self.queue.submit([]);
        }
        self.check().map(|()| target)
    }

    fn target_for(&mut self, scene: &Scene) -> wgpu::Texture {
        use wgpu::TextureUsages as Use;
        let (width, height) = scene.pixels();
        let size = wgpu::Extent3d { width, height, depth_or_array_layers: 1 };
        self.target.take_if(|target| target.size() != size);
        let create = || {
            self.device.create_texture(&wgpu::TextureDescriptor {
                label: None,
                size,
                mip_level_count: 1,
                sample_count: 1,
                dimension: wgpu::TextureDimension::D2,
                format: wgpu::TextureFormat::Rgba8Unorm,
                usage: Use::STORAGE_BINDING | Use::TEXTURE_BINDING | Use::COPY_SRC | Use::COPY_DST,
                view_formats: &[],
            })
        };
        self.target.get_or_insert_with(create).clone()
    }

    /// Says whether it was drawn. When its buffers overflow, vello writes nothing and reports nothing. Frames are opaque,
    /// so a transparent pixel that is put in first, and is still there afterwards, tells.
    fn draw_with_vello(&mut self, scene: &Scene, target: &wgpu::Texture) -> Result<bool, Error> {
        let one_pixel = wgpu::Extent3d::default();
        upload(&self.queue, target, &[0; 4], one_pixel);
        self.encoded.reset();
        scene.play(|command, transform| record(&mut self.encoded, command, transform));
        let (base_color, width, height) = (scene.background.with_alpha(1.0), target.width(), target.height());
        let params = RenderParams { base_color, width, height, antialiasing_method: AaConfig::Area };
        let view = target.create_view(&wgpu::TextureViewDescriptor::default());
        self.renderer
            .render_to_texture(&self.device, &self.queue, &self.encoded, &view, &params)
            .map_err(gpu_error)?;
        Ok(self.read_back(target, one_pixel)?[3] != 0)
    }

    /// The rows of the texture's top left part.
    fn read_back(&self, texture: &wgpu::Texture, size: wgpu::Extent3d) -> Result<Vec<u8>, Error> {
        let stride = (size.width * 4).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        let buffer = self.device.create_buffer(&wgpu::BufferDescriptor {
            label: None,
            size: u64::from(stride) * u64::from(size.height),
            usage: wgpu::BufferUsages::MAP_READ | wgpu::BufferUsages::COPY_DST,
            mapped_at_creation: false,
        });
        let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(stride), ..Default::default() };
        let mut encoder = self.device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        let destination = wgpu::TexelCopyBufferInfo { buffer: &buffer, layout };
        encoder.copy_texture_to_buffer(texture.as_image_copy(), destination, size);
        self.queue.submit([encoder.finish()]);
        self.check()?;
        buffer.slice(..).map_async(wgpu::MapMode::Read, drop);
        self.device.poll(wgpu::PollType::wait_indefinitely()).map_err(gpu_error)?;
        self.check()?;
        let padded = buffer.slice(..).get_mapped_range().map_err(gpu_error)?;
        Ok(padded
            .chunks(stride as usize)
            .map(|row| &row[..size.width as usize * 4])
            .collect::<Vec<_>>()
            .concat())
    }
}

fn upload(queue: &wgpu::Queue, texture: &wgpu::Texture, rgba: &[u8], size: wgpu::Extent3d) {
    let layout = wgpu::TexelCopyBufferLayout { bytes_per_row: Some(4 * size.width), ..Default::default() };
    queue.write_texture(texture.as_image_copy(), rgba, layout, size);
}

fn pictures_fit(scene: &Scene) -> bool {
    let mut areas = FxHashMap::default();
    scene.play(|command, transform| {
        if let Command::Picture(picture, rect) = command {
            let image = &picture.reduced_for(*rect, transform).data;
            areas.insert(image.data.id(), u64::from(image.width) * u64::from(image.height));
        }
    });
    areas.values().sum::<u64>() <= ATLAS_PIXELS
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
            let picture = picture.reduced_for(*rect, transform);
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

//! Gets frames onto the screen: by a real GPU if there is one, else by the CPU.

use std::collections::VecDeque;
use std::num::NonZeroU32;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, channel};
use std::task::Waker;

use vello::util::{RenderContext, RenderSurface};
use vello::wgpu::{self, CurrentSurfaceTexture};
use winit::window::Window;

use super::habits;
use crate::paint::Compiled;
use crate::{CpuRenderer, Error, GpuRenderer, Os, Rect, Scene};

/// Set to `cpu` or `gpu` to overrule the choice of renderer.
const RENDERER_VARIABLE: &str = "ORC_RENDERER";
/// No platform takes turns among more buffers than this.
const OLDEST_BUFFER: usize = 3;

/// What became of a frame.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Presented {
    Shown,
    /// The system had no use for it, as when the window is occluded.
    Dropped,
    /// The GPU has failed, and the CPU cannot draw to this window.
    NeedsNewWindow,
}

/// The default one draws on the CPU.
#[derive(Default)]
pub(super) struct Surface {
    gpu: Option<Gpu>,
    /// Made when first needed, since a window can have only one kind of surface at a time.
    cpu: Option<Cpu>,
    /// Brings the GPU once its shaders are compiled. Till then the CPU draws.
    coming: Option<Receiver<Result<ReadyGpu, Error>>>,
}

impl Surface {
    /// `waker` asks for [`take_up_gpu`](Self::take_up_gpu).
    pub fn new(window: &Arc<Window>, waker: Waker) -> Result<Self, Error> {
        let choice = std::env::var(RENDERER_VARIABLE).unwrap_or_default();
        match choice.to_lowercase().as_str() {
            "cpu" => Ok(Self::default()),
            "gpu" => Ok(Self { gpu: Some(Gpu::new(window, ReadyGpu::new(true)?)?), ..Self::default() }),
            "" | "auto" => Ok(Self::awaiting_gpu(false, waker)),
            _ => Err(Error::Window(format!("{RENDERER_VARIABLE} is `{choice}`: use cpu, gpu or auto"))),
        }
    }

    fn awaiting_gpu(allow_software: bool, waker: Waker) -> Self {
        let (sender, coming) = channel();
        let thread = std::thread::Builder::new().name("shaders".into()).spawn(move || {
            _ = sender.send(ReadyGpu::new(allow_software));
            waker.wake();
        });
        Self { coming: thread.ok().map(|_| coming), ..Self::default() }
    }

    /// Goes over to the GPU if that has become ready.
    pub fn take_up_gpu(&mut self, window: &Arc<Window>) {
        let Some(ready) = self.coming.as_ref().and_then(|coming| coming.try_recv().ok()) else { return };
        self.coming = None;
        let gpu = ready.and_then(|ready| {
            self.cpu = None;
            window.request_redraw();
            Gpu::new(window, ready)
        });
        self.gpu =
            gpu.inspect(|_| log::info!("drawing on the GPU")).inspect_err(|error| log::info!("{error}")).ok();
    }

    /// `is_exposed` says that the window system may have lost what the window showed.
    pub fn present(
        &mut self,
        window: &Arc<Window>,
        scene: &Scene,
        is_exposed: bool,
    ) -> Result<Presented, Error> {
        match self.gpu.as_mut().map(|gpu| gpu.present(window, scene)) {
            Some(Ok(presented)) => return Ok(presented),
            Some(Err(error)) => log::warn!("{error}; going on with the CPU"),
            None => {}
        }
        if self.gpu.take().is_some() && habits::needs_new_window_after_gpu(Os::CURRENT) {
            return Ok(Presented::NeedsNewWindow);
        }
        // A surface that was lost is made anew, once.
        if self.cpu.as_mut().is_some_and(|cpu| cpu.present(window, scene, is_exposed).is_ok()) {
            return Ok(Presented::Shown);
        }
        self.cpu = None;
        Cpu::new(window)
            .and_then(|cpu| self.cpu.insert(cpu).present(window, scene, true))
            .map(|()| Presented::Shown)
            .map_err(|error| Error::Window(format!("cannot draw to the window: {error}")))
    }
}

struct Cpu {
    surface: softbuffer::Surface<Arc<Window>, Arc<Window>>,
    renderer: CpuRenderer,
    /// The damage of the latest frames, the newest first, to bring a buffer that is some frames old up to date.
    history: VecDeque<Vec<Rect>>,
}

impl Cpu {
    fn new(window: &Arc<Window>) -> Result<Self, softbuffer::SoftBufferError> {
        let context = softbuffer::Context::new(window.clone())?;
        Ok(Self {
            surface: softbuffer::Surface::new(&context, window.clone())?,
            renderer: CpuRenderer::default(),
            history: VecDeque::new(),
        })
    }

    fn present(
        &mut self,
        window: &Window,
        scene: &Scene,
        is_exposed: bool,
    ) -> Result<(), softbuffer::SoftBufferError> {
        let (width, height) = scene.pixels();
        let side = |pixels| NonZeroU32::new(pixels).unwrap_or(NonZeroU32::MIN);
        self.surface.resize(side(width), side(height))?;
        let mut buffer = self.surface.buffer_mut()?;
        self.renderer.draw(scene);
        self.history.push_front(self.renderer.damage().to_vec());
        self.history.truncate(OLDEST_BUFFER);

        // An age of 0 means that the buffer's content is unknown.
        let (age, whole) = (usize::from(buffer.age()), [Rect::new(0.0, 0.0, width.into(), height.into())]);
        let is_known = (1..=self.history.len()).contains(&age);
        let outdated: Vec<Rect> = match is_known {
            true => self.history.iter().take(age).flatten().map(|rect| rect.intersect(whole[0])).collect(),
            false => whole.to_vec(),
        };
        let pixels = self.renderer.pixels().as_chunks().0;
        for rect in outdated.iter().filter(|rect| rect.area() > 0.0) {
            for row in (rect.y0 as usize..rect.y1 as usize).map(|y| y * width as usize) {
                let span = row + rect.x0 as usize..row + rect.x1 as usize;
                for (target, rgba) in buffer[span.clone()].iter_mut().zip(&pixels[span]) {
                    // The top byte should be ignored, but Weston's screenshots take it as alpha.
                    *target = u32::from_be_bytes(*rgba) >> 8 | 0xff00_0000;
                }
            }
        }

        let damage = if is_known && !is_exposed { self.renderer.damage() } else { &whole };
        log::trace!(
            "presenting {} of {} pixels",
            damage.iter().map(Rect::area).sum::<f64>(),
            whole[0].area()
        );
        let damage = damage.iter().map(|rect| softbuffer::Rect {
            x: rect.x0 as u32,
            y: rect.y0 as u32,
            width: side(rect.width() as u32),
            height: side(rect.height() as u32),
        });
        window.pre_present_notify();
        buffer.present_with_damage(&damage.collect::<Vec<_>>())
    }
}

struct Gpu {
    surface: RenderSurface<'static>,
    renderer: GpuRenderer,
    context: RenderContext,
}

/// A device with its shaders, but with no window yet.
struct ReadyGpu(RenderContext, Compiled);

impl ReadyGpu {
    fn new(allow_software: bool) -> Result<Self, Error> {
        let mut context = RenderContext::new();
        let index = pollster::block_on(context.device(None));
        let handle = &context.devices[index.ok_or_else(|| Error::Gpu("no adapter found".into()))?];
        // On an emulated GPU, vello is a hundred times slower than vello_cpu.
        if handle.adapter().get_info().device_type == wgpu::DeviceType::Cpu && !allow_software {
            return Err(Error::Gpu("the adapter is emulated in software".into()));
        }
        let compiled = Compiled::on(handle)?;
        Ok(Self(context, compiled))
    }
}

impl Gpu {
    fn new(window: &Arc<Window>, ReadyGpu(mut context, compiled): ReadyGpu) -> Result<Self, Error> {
        let surface =
            pollster::block_on(context.create_surface(window.clone(), 1, 1, wgpu::PresentMode::AutoVsync));
        let surface = surface.map_err(|error| Error::Gpu(error.to_string()))?;
        // The window may be on another adapter than the first, and need shaders of its own.
        let compiled =
            if surface.dev_id == 0 { compiled } else { Compiled::on(&context.devices[surface.dev_id])? };
        Ok(Self { surface, renderer: compiled.into(), context })
    }

    fn present(&mut self, window: &Window, scene: &Scene) -> Result<Presented, Error> {
        let (width, height) = scene.pixels();
        if (self.surface.config.width, self.surface.config.height) != (width, height) {
            self.context.resize_surface(&mut self.surface, width, height);
        }
        let drawn = self.renderer.draw(scene)?.create_view(&wgpu::TextureViewDescriptor::default());
        let frame = match self.surface.surface.get_current_texture() {
            CurrentSurfaceTexture::Success(frame) | CurrentSurfaceTexture::Suboptimal(frame) => frame,
            CurrentSurfaceTexture::Occluded => return Ok(Presented::Dropped),
            CurrentSurfaceTexture::Timeout | CurrentSurfaceTexture::Outdated => {
                self.context.configure_surface(&self.surface);
                window.request_redraw();
                return self.renderer.check().map(|()| Presented::Dropped);
            }
            CurrentSurfaceTexture::Lost | CurrentSurfaceTexture::Validation => {
                return Err(Error::Gpu("the surface was lost".into()));
            }
        };
        let GpuRenderer { device, queue, .. } = &self.renderer;
        let view = frame.texture.create_view(&wgpu::TextureViewDescriptor::default());
        let mut encoder = device.create_command_encoder(&wgpu::CommandEncoderDescriptor::default());
        self.surface.blitter.copy(device, &mut encoder, &drawn, &view);
        queue.submit([encoder.finish()]);
        window.pre_present_notify();
        queue.present(frame);
        self.renderer.check().map(|()| Presented::Shown)
    }
}

#[cfg(all(test, target_os = "linux"))]
mod tests {
    use std::io::{BufRead, BufReader};
    use std::process::{Command, Stdio};

    use winit::event_loop::EventLoop;
    use winit::platform::x11::EventLoopBuilderExtX11;

    use super::*;
    use crate::widgets::Label;
    use crate::{App, Harness, column};

    /// Set in the copy of the test that has a display.
    const ON_DISPLAY: &str = "ORC_TEST_ON_DISPLAY";

    /// A process cannot safely set its own `DISPLAY`, so the test runs itself again.
    fn run_again_on_a_display() {
        let mut server = Command::new("Xvfb");
        server.args(["-displayfd", "1", "-nolisten", "tcp", "-terminate"]).stdout(Stdio::piped());
        let (mut server, mut display) = (server.stderr(Stdio::null()).spawn().expect("Xvfb"), String::new());
        BufReader::new(server.stdout.take().unwrap()).read_line(&mut display).unwrap();
        let mut again = Command::new(std::env::current_exe().unwrap());
        again
            .arg("a_window_whose_gpu_is_lost")
            .env(ON_DISPLAY, "1")
            .env("DISPLAY", format!(":{}", display.trim()));
        let output = again.output().unwrap();
        _ = (server.kill(), server.wait());
        let said = String::from_utf8_lossy(&output.stdout);
        assert!(output.status.success() && said.contains("1 passed"), "{said}");
    }

    #[test]
    fn a_window_whose_gpu_is_lost_goes_on_with_the_cpu() {
        if std::env::var_os(ON_DISPLAY).is_none() {
            return run_again_on_a_display();
        }
        let events = EventLoop::builder().with_x11().with_any_thread(true).build().unwrap();
        #[expect(deprecated, reason = "no loop has to run for a window to be drawn to")]
        let window = Arc::new(events.create_window(Window::default_attributes()).unwrap());
        let mut harness = Harness::new(App::new("Lost", (), |_| column((Label::new("Still here"),))));
        // A frame of the same size fails while it is drawn, and one of another before that.
        for width in [200, 240] {
            let mut surface = Surface::awaiting_gpu(true, Waker::noop().clone());
            harness.resize(200, 100);
            surface.present(&window, &harness.runtime().scene(), false).unwrap();
            assert!(surface.cpu.is_some(), "the CPU draws until the shaders are compiled");
            while surface.coming.is_some() {
                std::thread::sleep(std::time::Duration::from_millis(10));
                surface.take_up_gpu(&window);
            }
            surface.present(&window, &harness.runtime().scene(), false).unwrap();
            surface.gpu.as_ref().expect("a sound GPU is kept").renderer.device.destroy();
            harness.resize(width, 100);
            surface.present(&window, &harness.runtime().scene(), false).unwrap();
            assert!(surface.gpu.is_none() && surface.cpu.is_some());
        }
    }
}

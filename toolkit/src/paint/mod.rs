//! Widgets record into a [`Scene`], which either renderer then plays.

mod cpu;
mod damage;
mod gpu;
mod icon;
mod picture;
mod scene;
mod svg;

pub use cpu::CpuRenderer;
pub(crate) use gpu::Compiled;
pub use gpu::GpuRenderer;
pub(crate) use icon::Art;
pub use icon::Icon;
pub use picture::Picture;
pub use scene::Scene;
pub(crate) use scene::{Command, GlyphRun};

/// No side of a rendered frame is longer, in device pixels. A larger window shows this much.
pub(crate) const MAX_SIDE: u32 = 8192;

//! Shaping, wrapping and editing text, on `parley`.

mod block;
mod document;
mod editor;
mod fonts;
mod piece;
mod runs;
mod words;

pub use block::Text;
pub(crate) use editor::{Editor, Motion, Unit};
pub(crate) use fonts::{Font, Fonts, Shaped, line_height};
pub(crate) use runs::AccessRuns;

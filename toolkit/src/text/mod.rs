//! Text for widgets to show and to edit, on `parley`.

mod block;
mod display;
mod document;
mod editor;
mod piece;
mod runs;
mod span;
mod words;

pub use self::block::Text;
pub use self::editor::{Motion, TextEditor, TextUnit};
pub use self::span::Span;
use crate::Cx;
use crate::platform::fonts::{Font, Shaped};

/// Without `right_to_left`, text runs as its letters do, and blank text as the layout does.
fn shape(cx: &Cx, text: &str, font: Font, right_to_left: Option<bool>) -> Shaped {
    let blank = || text.trim().is_empty().then(|| cx.is_right_to_left());
    cx.platform().fonts.borrow_mut().shape(text, font, right_to_left.or_else(blank))
}

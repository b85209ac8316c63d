//! The built-in widgets.

mod button;
mod embed;
mod image;
mod label;
mod list;
mod menu;
mod scroll_area;
mod scroller;
mod text_input;

pub use button::Button;
pub use embed::Embed;
pub use image::Image;
pub use label::Label;
pub use list::{List, Pick};
pub use menu::{MenuButton, MenuItem};
pub use scroll_area::ScrollArea;
pub use text_input::{Edit, TextInput};

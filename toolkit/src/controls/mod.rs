//! The built-in widgets. They use only the crate's public API, so an app can write their like.

mod button;
mod canvas;
mod caption;
mod choice;
mod dropdown;
mod image;
mod label;
mod list;
mod menu;
mod progress_bar;
mod radio_group;
mod scroll_area;
mod scroller;
mod separator;
mod slider;
mod tabs;
mod text_input;
mod toggle;

pub use button::Button;
pub use canvas::Canvas;
pub use dropdown::Dropdown;
pub use image::Image;
pub use label::Label;
pub use list::{List, Pick};
pub(crate) use menu::choose_on_click;
pub use menu::{MenuButton, MenuItem};
pub use progress_bar::ProgressBar;
pub use radio_group::RadioGroup;
pub(crate) use scroll_area::Backdrop;
pub use scroll_area::ScrollArea;
pub(crate) use scroller::BAR as SCROLLBAR;
pub use separator::Separator;
pub use slider::Slider;
pub use tabs::Tabs;
pub use text_input::{Edit, TextInput};
pub use toggle::{Checkbox, Switch};

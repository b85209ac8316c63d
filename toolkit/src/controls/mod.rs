//! The built-in widgets. They use only the crate's public API, so an app can write their like.

mod button;
mod canvas;
mod caption;
mod card;
mod choice;
mod dropdown;
mod image;
mod label;
mod list;
mod menu;
mod menu_bar;
mod menu_button;
mod number_input;
mod progress_bar;
mod radio_group;
mod rows;
mod scroll_area;
mod scroller;
mod separator;
mod slider;
mod splitter;
mod table;
mod tabs;
mod text_input;
mod toggle;
mod tree;

pub use button::Button;
pub use canvas::Canvas;
pub use card::Card;
pub use dropdown::Dropdown;
pub use image::Image;
pub use label::Label;
pub use list::List;
pub use menu::MenuItem;
#[cfg(feature = "devtools")]
pub(crate) use menu::choose_on_click;
pub use menu_bar::MenuBar;
pub use menu_button::MenuButton;
pub use number_input::NumberInput;
pub use progress_bar::ProgressBar;
pub use radio_group::RadioGroup;
pub use rows::Pick;
pub(crate) use scroll_area::Backdrop;
pub use scroll_area::ScrollArea;
#[cfg(feature = "devtools")]
pub(crate) use scroller::BAR as SCROLLBAR;
pub use separator::Separator;
pub use slider::Slider;
pub use splitter::Splitter;
pub use table::{Column, Sort, Table, TableCell, TableEvent};
pub use tabs::Tabs;
pub use text_input::{Edit, TextInput};
pub use toggle::{Checkbox, Switch};
pub use tree::{Tree, TreeEvent, TreeRow};

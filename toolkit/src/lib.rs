//! A small retained-mode GUI toolkit whose layouts adapt by optimisation.
//!
//! An app adds widgets to a [`Ui`], ties them to its state, and returns one layout with choices in it.
//! For every window size, [`orc_layout`] picks the best arrangement.
//!
//! ```no_run
#![doc = include_str!("../examples/counter.rs")]
//! ```
//!
//! | To | See |
//! |---|---|
//! | Write an app | [`App`], [`Ui`], [`View`], [`widgets`] |
//! | Write a widget | [`Widget`], [`Cx`], [`Painter`], [`Text`], [`Content`], [`Popup`] |
//! | Try an app on other devices | [`App::simulate`], [`Device`], [`Simulator`] |
//! | Test an app | [`Harness`] |
//! | Run an app without our window | [`Runtime`], [`CpuRenderer`], [`GpuRenderer`] |
//!
//! Geometry is [`kurbo`]'s and roles are [`accesskit`]'s. Use both through this crate, so that the versions match.

#![warn(missing_debug_implementations, unnameable_types)]

mod app;
mod cx;
mod environment;
mod error;
mod event;
mod harness;
mod inspect;
mod inspector;
mod mailbox;
mod paint;
mod pane;
mod passes;
mod platform;
mod popup;
mod runtime;
mod simulator;
mod text;
mod theme;
mod tree;
mod ui;
mod view;
mod widget;
pub mod widgets;
mod window;

pub use accesskit::{self, Role};
pub use app::App;
pub use cx::Cx;
pub use environment::Environment;
pub use error::Error;
pub use event::{Event, Key, KeyPress, Output, Pointer};
pub use harness::{Element, Harness, Resizes};
pub use inspect::LiveLayout;
pub use mailbox::Sender;
pub use orc_layout::{self as layout, Extent, Measure};
pub use paint::{CpuRenderer, GpuRenderer, Icon, Painter, Picture, Scene};
pub use pane::Content;
pub use passes::access::Access;
pub use platform::Platform;
pub use popup::{Popup, PopupId};
pub use runtime::{Counters, Runtime};
pub use simulator::{Device, Simulator};
pub use text::Text;
pub use theme::Theme;
pub use ui::{TimerId, Ui};
pub use vello_cpu::kurbo::{self, Affine, Point, Rect, Size, Vec2};
pub use vello_cpu::peniko::Color;
pub use view::{
    Children, Group, View, column, compact, either, flow_around, free, grid, horizontal_flow, pivot, place,
    row, vertical_flow,
};
pub use widget::{Emits, Handle, Widget, WidgetId};
pub use winit::window::CursorIcon;

/// All that an app usually needs: `use orc_toolkit::prelude::*;`.
pub mod prelude {
    pub use orc_layout::{Align, Anchor, Balance, Configure, Justify, percent, prefer, require, window};

    pub use crate::widgets::*;
    pub use crate::{
        App, Error, Group, Handle, Icon, Key, Popup, Role, Ui, View, column, compact, either, flow_around,
        free, grid, horizontal_flow, pivot, place, row, vertical_flow,
    };
}

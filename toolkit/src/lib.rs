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
// The hooks that only the tools use stay in the layers below.
#![cfg_attr(not(feature = "devtools"), allow(dead_code))]

mod app;
mod assembly;
mod base;
mod controls;
#[cfg(feature = "devtools")]
mod devtools;
mod frame;
mod harness;
mod paint;
mod platform;
mod text;
mod tree;
mod view;
mod widget;
mod window;

pub use accesskit::{self, Role};
pub use app::{App, LiveLayout, Runtime, Ui, WithHandler};
pub use base::{
    Counters, Environment, Error, FontFamily, Group, Key, KeyPress, Os, Pointer, PopupId, Sender, Theme,
    TimerId, Touch, TouchPhase, WidgetId,
};
#[cfg(feature = "devtools")]
pub use devtools::{Device, Simulator};
pub use frame::content::Content;
pub use harness::{Element, Harness, Resizes};
pub use orc_layout::{self as layout, Extent, Measure, Tone};
pub use paint::{CpuRenderer, GpuRenderer, Icon, Picture, Scene};
pub use platform::{FileDialog, Platform};
pub use text::{Motion, Span, Text, TextEditor, TextUnit};
pub use vello_cpu::kurbo::{self, Affine, Point, Rect, Size, Vec2};
pub use vello_cpu::peniko::Color;
pub use view::{
    Children, column, compact, either, flow_around, free, grid, horizontal_flow, pivot, place, row,
    vertical_flow,
};
pub use widget::{Access, Cx, Emits, Event, Handle, Output, Painter, Popup, Swipe, View, Widget};
pub use winit::window::CursorIcon;

/// The built-in widgets.
pub mod widgets {
    pub use crate::app::{Dialog, Embed};
    pub use crate::controls::*;
}

/// All that an app usually needs: `use orc_toolkit::prelude::*;`.
pub mod prelude {
    pub use orc_layout::{
        Align, Anchor, Balance, Configure, Justify, Tone, percent, prefer, require, window,
    };

    pub use crate::widgets::*;
    pub use crate::{
        App, Error, Group, Handle, Icon, Key, Popup, Role, Span, Ui, View, WithHandler, column, compact,
        either, flow_around, free, grid, horizontal_flow, pivot, place, row, vertical_flow,
    };
}

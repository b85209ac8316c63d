//! Apps in real processes, on a real X server, Wayland compositor and accessibility bus.
//!
//! A test starts its own servers and apps in a temporary directory, with an empty environment, so none touches
//! the desktop that it is run from. A missing tool fails the test; `scripts/test` installs them all.
#![cfg(target_os = "linux")]

mod accessibility;
mod missing_parts;
mod photos;
mod renderers;
mod simulator;
mod support;
mod teaser;
mod typing;
mod wayland;

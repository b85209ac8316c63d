//! The demos, driven through the toolkit's harness.

mod command;
mod devices;
mod mail;
mod notes_files;
mod notes_layout;
mod patterns;
mod random_use;
mod settings;
mod steady;
mod support;
mod teaser;

//! The demos, driven through the toolkit's harness.

mod chat;
mod command;
mod devices;
mod mail;
mod music;
mod notes_files;
mod notes_layout;
mod patterns;
mod random_use;
mod settings;
mod seven;
mod steady;
mod support;
mod teaser;

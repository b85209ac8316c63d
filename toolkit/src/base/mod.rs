//! Plain values that every other layer uses.

pub(crate) mod environment;
mod error;
mod ids;
mod input;
mod log;
pub(crate) mod mailbox;
mod os;
pub(crate) mod theme;

pub use self::environment::Environment;
pub use self::error::Error;
pub(crate) use self::ids::{Form, Leaf, PaneId, fresh_id, node_name};
pub use self::ids::{Group, PopupId, TimerId, WidgetId};
pub use self::input::{Key, KeyPress, Pointer, Touch, TouchPhase};
pub use self::log::Counters;
pub(crate) use self::log::Log;
pub use self::mailbox::Sender;
pub use self::os::Os;
pub use self::theme::{FontFamily, Theme};

/// A map whose values lie in the order in which they came. A pass over many widgets then reads memory in order.
pub(crate) type DenseMap<K, V> = indexmap::IndexMap<K, V, rustc_hash::FxBuildHasher>;

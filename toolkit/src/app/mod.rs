//! An app: its state, its handlers, and the runtime that drives frames for it.

mod composition;
mod desktop;
mod dialog;
mod embed;
mod inline;
mod inspect;
mod launch;
mod program;
mod runtime;
mod tools;
mod tooltip;
mod ui;

pub use self::dialog::Dialog;
pub use self::embed::Embed;
pub use self::inline::WithHandler;
pub use self::inspect::LiveLayout;
pub use self::launch::App;
pub(crate) use self::launch::Overrides;
pub use self::runtime::Runtime;
pub(crate) use self::tools::Tools;
pub use self::ui::Ui;

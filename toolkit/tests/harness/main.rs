//! The toolkit, tested through its public harness.

mod accessibility;
mod adaptive;
mod basic_widgets;
mod choices;
mod controls;
mod custom_widgets;
mod editing;
mod embedding;
mod files;
mod giving_way;
mod hot_reload;
mod inspector;
mod list;
mod menus;
mod options;
mod overlays;
mod plumbing;
mod random_use;
mod resizes;
mod robustness;
mod rotating;
mod scrolling;
mod simulator;
mod support;
mod work;

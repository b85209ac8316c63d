//! The tools for developing an app, which the feature `devtools` brings: simulator, inspector and hot reload.

mod inspector;
mod reload;
mod simulator;

pub use self::simulator::{Device, Simulator};
use crate::app::Tools;
use crate::{Key, Runtime};

pub(crate) const TOOLS: Tools = Tools {
    next_chore: reload::next_look,
    do_chores: reload::look,
    take_key: |app, press| app.is_inspectable && press == Key::F(12).into() && app.begin_visit(),
    after_event: Runtime::end_visit_if_over,
    guest: Runtime::simulated,
    guest_mut: |app| Some(app.simulator_mut()?.runtime_mut()),
};

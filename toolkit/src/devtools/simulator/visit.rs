//! F12 in an app that has no simulator: the running app moves into one, and out again when the
//! inspector closes. It keeps its size there, so that what is inspected is what was on screen.

use super::{Device, Settings, Simulator};
use crate::frame::{event, focus};
use crate::widgets::Embed;
use crate::{App, Environment, Runtime, Size, row};

/// What the window grows by, for the toolbar and the panel.
const EXTRA_ROOM: Size = Size::new(400.0, 124.0);
const LEAST_WINDOW: Size = Size::new(960.0, 720.0);

/// The state of a simulator that an app visits: the environment that the app came with.
struct Visit(Environment);

fn vacant() -> Runtime {
    Runtime::without_platform(App::new("", (), |_| row(())))
}

impl Runtime {
    /// Says whether it did, which it does not inside another app.
    pub(crate) fn begin_visit(&mut self) -> bool {
        if self.tree().focus.is_embedded || self.tree().window.simulator.is_some() {
            return false;
        }
        let own = self.environment();
        let mut settings = Settings::new(Device::Free);
        (settings.free_size, settings.text_scale, settings.right_to_left) =
            (own.size, own.text_scale, own.right_to_left);
        let mut simulator = Simulator::around(Embed::running(vacant()), settings);
        simulator.set_inspector(true);
        let mut host = Runtime::without_platform(simulator.into_app_with(Visit(own)));
        host.change_environment(|it| *it = Environment { text_scale: 1.0, right_to_left: false, ..own });
        host.tree_mut().window.title = self.title().to_owned();
        host.take_window_from(self);
        host.resize_request = Some((own.size + EXTRA_ROOM).max(LEAST_WINDOW));

        let mut guest = std::mem::replace(self, host);
        event::point_at(guest.tree_mut(), None);
        guest.embed();
        if let Some(simulator) = self.simulator_mut() {
            simulator.apps[0] = Embed::running(guest);
        }
        true
    }

    pub(crate) fn end_visit_if_over(&mut self) {
        let Some(&Visit(own)) = self.state() else { return };
        if self.simulator().is_some_and(|simulator| simulator.inspector.is_some()) {
            return;
        }
        let Some(simulator) = self.simulator_mut() else { return };
        let mut guest = std::mem::replace(simulator.runtime_mut(), vacant());
        guest.take_window_from(self);
        guest.tree_mut().focus.is_embedded = false;
        let Environment { scale, dark, reduced_motion, .. } = self.environment();
        guest.change_environment(|it| *it = Environment { scale, dark, reduced_motion, ..own });
        guest.resize_request = Some(own.size);
        *self = guest;
    }

    fn take_window_from(&mut self, other: &mut Runtime) {
        let (ours, theirs) = (self.tree_mut(), other.tree_mut());
        // Assistive technology goes on seeing the same window.
        std::mem::swap(&mut ours.window.id, &mut theirs.window.id);
        (ours.surroundings.platform, ours.surroundings.now) =
            (theirs.surroundings.platform.clone(), theirs.surroundings.now.max(ours.surroundings.now));
        focus::set_window_active(ours, !theirs.focus.window_is_inactive);
        theirs
            .surroundings
            .mailbox
            .waker()
            .into_iter()
            .for_each(|waker| ours.surroundings.mailbox.set_waker(waker));
        ours.contents.widgets.stale.placement = true;
    }
}

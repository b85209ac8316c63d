//! What the next update has to deliver.

use std::collections::{BTreeMap, VecDeque};
use std::time::Duration;

use crate::{Event, Output, WidgetId};

#[derive(Default)]
pub(crate) struct Agenda {
    /// When each widget's timer is due.
    pub timers: BTreeMap<WidgetId, Duration>,
    /// Each with the widgets that held its source when it was emitted.
    pub outputs: VecDeque<(Output, Vec<WidgetId>)>,
    /// The widgets that the user has turned to, of which the app has yet to hear.
    pub used: VecDeque<WidgetId>,
    /// Events that wait because their widget may be the one that is running.
    pub deferred: VecDeque<(WidgetId, Event)>,
}

//! Keeps assistive technology up to date with only the nodes that changed.

use accesskit::{Node, NodeId, TreeUpdate};
use accesskit_winit::{Adapter, WindowEvent};
use rustc_hash::FxHashMap;

use crate::{Event, Runtime};

pub(super) struct Reader {
    pub adapter: Adapter,
    /// The nodes that it has.
    told: FxHashMap<NodeId, Node>,
}

impl Reader {
    pub fn new(adapter: Adapter) -> Self {
        Self { adapter, told: FxHashMap::default() }
    }

    pub fn update(&mut self, runtime: &mut Runtime) {
        let mut is_listening = false;
        self.adapter.update_if_active(|| {
            is_listening = true;
            changes(runtime.access_tree(), &mut self.told)
        });
        if !is_listening {
            self.told.clear();
        }
    }

    pub fn take(&mut self, event: WindowEvent, runtime: &mut Runtime) {
        match event {
            WindowEvent::ActionRequested(request) => _ = runtime.send(Event::Request(request)),
            // One that comes back has nothing, and a frame may be drawn before its request is heard.
            WindowEvent::AccessibilityDeactivated => self.told.clear(),
            WindowEvent::InitialTreeRequested => {
                self.told.clear();
                self.update(runtime);
            }
        }
    }
}

/// Leaves out of a tree the nodes that are as they were told before.
fn changes(mut tree: TreeUpdate, told: &mut FxHashMap<NodeId, Node>) -> TreeUpdate {
    let before = std::mem::replace(told, tree.nodes.iter().cloned().collect());
    tree.nodes.retain(|(id, node)| before.get(id) != Some(node));
    tree
}

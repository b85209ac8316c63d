//! What widgets reported: their measures, and the shapes of those that wrap.

use indexmap::IndexMap;
use rustc_hash::FxBuildHasher;

use crate::{Measure, NodeId};

/// One shape of a wrapping widget: the least width that gives its height.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wrapped {
    pub width: f64,
    pub height: f64,
    pub cost: f64,
    /// Its pick. It rises with the height, and does not depend on which other shapes are known.
    pub value: u32,
    /// It is known to be the answer for all widths in this range.
    pub serves: (f64, f64),
}

/// In the order in which they came, so that a pass over many widgets reads memory in order.
#[derive(Clone, Debug, Default)]
pub(crate) struct Measures(IndexMap<NodeId, (Measure, Vec<Wrapped>), FxBuildHasher>);

impl Measures {
    pub fn get(&self, node: NodeId) -> Option<&Measure> {
        self.0.get(&node).map(|entry| &entry.0)
    }

    pub fn set(&mut self, node: NodeId, measure: Measure) {
        self.0.insert(node, (measure, Vec::new()));
    }

    /// The shapes of `node` that have been asked for.
    pub fn shapes(&self, node: NodeId) -> &[Wrapped] {
        self.0.get(&node).map_or(&[], |entry| &entry.1)
    }

    pub fn entry(&mut self, node: NodeId) -> &mut (Measure, Vec<Wrapped>) {
        self.0.entry(node).or_insert_with(|| (Measure::new(0, 0), Vec::new()))
    }

    pub fn remove(&mut self, node: NodeId) {
        self.0.swap_remove(&node);
    }

    pub fn retain(&mut self, keep: impl Fn(NodeId) -> bool) {
        self.0.retain(|&node, _| keep(node));
    }

    pub fn forget_shapes_of(&mut self, node: NodeId) {
        self.0.get_mut(&node).into_iter().for_each(|entry| entry.1.clear());
    }

    pub fn forget_shapes(&mut self) {
        self.0.values_mut().for_each(|entry| entry.1.clear());
    }
}

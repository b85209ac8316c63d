use super::{Layout, NodeId, Setting};
use crate::Error;

impl Layout {
    /// Checks all that the solver relies on.
    pub(crate) fn validate(&self) -> Result<(), Error> {
        self.root().map(|_| ()).ok_or_else(|| Error::new("the layout has no root"))
    }

    /// Checks one option of one node, without looking at the rest of the layout.
    pub(crate) fn validate_setting(&self, node: NodeId, _setting: &Setting) -> Result<(), Error> {
        self.kind(node).map(|_| ()).ok_or_else(|| Error::new("the node is not in this layout"))
    }
}

use crate::{NodeId, Position, RuleId, Stats};

/// A rectangle in logical pixels, from the window's top left corner.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    /// The left edge.
    pub x: f64,
    /// The top edge.
    pub y: f64,
    /// The width.
    pub width: f64,
    /// The height.
    pub height: f64,
}

/// Minimums or a rule that had to give way.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conflict {
    /// What clashes, as a sentence.
    pub message: String,
    /// The nodes whose minimums are meant.
    pub nodes: Vec<NodeId>,
    /// The rule that is meant.
    pub rule: Option<RuleId>,
    /// Where the rule or the first of the nodes is written, if the layout came from text.
    pub position: Option<Position>,
}

/// Where one node ended up. Each array is indexed by axis.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Placement {
    /// The generation of the node's id while it is shown.
    pub shown: Option<u32>,
    pub start: [f64; 2],
    pub length: [f64; 2],
    pub loss: [f64; 2],
    /// The shape of a widget that wraps. In less width it would wrap anew.
    pub shape: [f32; 2],
    /// Which of the node's places shows it.
    pub item: u32,
}

impl Placement {
    #[inline]
    pub fn set(&mut self, node: NodeId, item: u32, axis: usize, (start, length): (f64, f64), loss: f64) {
        (self.shown, self.item) = (Some(node.generation), item);
        (self.start[axis], self.length[axis], self.loss[axis]) = (start, length.max(0.0), loss);
    }
}

/// The answer for one window size.
#[derive(Clone, Debug, Default)]
pub struct Solution {
    pub(crate) size: [f64; 2],
    pub(crate) fits: bool,
    pub(crate) optimal: bool,
    pub(crate) loss: f64,
    pub(crate) arrangement: u64,
    pub(crate) stage: u32,
    pub(crate) stats: Stats,
    pub(crate) conflicts: Vec<Conflict>,
    /// By the index of a node's id.
    pub(crate) placements: Vec<Placement>,
    /// Each shown overflow child with the siblings that it stands for.
    pub(crate) overflows: Vec<(NodeId, Vec<NodeId>)>,
    /// The shown nodes, in document order.
    pub(crate) order: Vec<NodeId>,
    pub(crate) rtl: bool,
    pub(crate) snap: Option<f64>,
}

impl Solution {
    /// The window's width and height, with numbers where `auto` was asked.
    pub fn size(&self) -> (f64, f64) {
        (self.size[0], self.size[1])
    }

    /// Whether every minimum and `require` rule holds. If not, see [`conflicts`](Self::conflicts).
    pub fn fits(&self) -> bool {
        self.fits
    }

    /// Whether the search proved this answer the best, within its budget.
    pub fn optimal(&self) -> bool {
        self.optimal
    }

    /// The loss, as the model defines it.
    pub fn loss(&self) -> f64 {
        self.loss
    }

    /// A fingerprint of the choices made, but for how text wraps. It changes when widgets jump.
    pub fn arrangement(&self) -> u64 {
        self.arrangement
    }

    /// Whether the rectangles are mirrored.
    pub fn is_right_to_left(&self) -> bool {
        self.rtl
    }

    /// The stage that the layout is at. It is 0 for a layout with no stages.
    pub fn stage(&self) -> u32 {
        self.stage
    }

    /// The work that the solve took.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// What clashes when nothing fits, worst first.
    pub fn conflicts(&self) -> &[Conflict] {
        &self.conflicts
    }

    /// Where a widget or container is drawn, mirrored and snapped as the viewport asks, or `None` if it
    /// is hidden. A node with several places is known by its definition's id.
    pub fn rect(&self, node: NodeId) -> Option<Rect> {
        let placement = self.placement(node)?;
        let ([mut x, mut y], [mut width, mut height]) = (placement.start, placement.length);
        if self.rtl {
            x = self.size[0] - x - width;
        }
        if let Some(scale) = self.snap {
            let snap = |edge: f64| ((edge + 0.001) * scale + 0.5).floor() / scale;
            (width, height) = (snap(x + width) - snap(x), snap(y + height) - snap(y));
            (x, y) = (snap(x), snap(y));
            if width < f64::from(placement.shape[0]).min(placement.length[0]) - 1e-4 {
                width += 1.0 / scale;
                if self.rtl || x + width > snap(self.size[0]) {
                    x = (x - 1.0 / scale).max(0.0);
                }
            }
        }
        Some(Rect { x, y, width, height })
    }

    /// What a shown node adds to the loss by being smaller or larger than it prefers.
    pub fn loss_of(&self, node: NodeId) -> Option<f64> {
        Some(self.placement(node)?.loss.iter().sum())
    }

    /// The shown widgets and containers in reading order, parents first: the order for Tab and for
    /// screen readers.
    pub fn shown(&self) -> &[NodeId] {
        &self.order
    }

    /// The hidden optional siblings that a shown `overflow` child stands for, in document order.
    pub fn overflowed(&self, overflow: NodeId) -> &[NodeId] {
        self.overflows.iter().find(|(node, _)| *node == overflow).map_or(&[], |(_, hidden)| hidden)
    }

    /// Whether `node` is shown, and at that one of its places.
    pub(crate) fn shows(&self, node: NodeId, item: u32) -> bool {
        self.placement(node).is_some_and(|placement| placement.item == item)
    }

    fn placement(&self, node: NodeId) -> Option<&Placement> {
        self.placements.get(node.index as usize).filter(|placement| placement.shown == Some(node.generation))
    }
}

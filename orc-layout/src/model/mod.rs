//! What a layout is: nodes, their options, and rules.

mod layout;
pub(crate) mod limits;
mod macros;
mod measure;
mod node;
mod options;
mod pattern;
mod rule;
mod scope;
mod size;
mod tone;
mod validate;

pub(crate) use layout::Entry;
pub use layout::{Layout, NodeId, RuleId};
pub use measure::{Measure, Shape, Shapes};
pub use node::{
    Kind, Node, column, either, flow_around, free, grid, horizontal_flow, pivot, place, row, vertical_flow,
    widget,
};
pub use options::{Align, Balance, Configure, Justify, Options, Setting};
pub use pattern::{Pattern, Tile};
pub use rule::{Anchor, Attribute, Condition, Expression, Rule, Target, prefer, require, window};
pub(crate) use rule::{Branch, Comparison, Relation};
pub use size::{Length, RelativeSize, Size, percent};
pub use tone::Tone;

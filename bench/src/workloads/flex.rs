//! Trees that flexbox can express too, built from one description for both ORC and taffy.

use fastrand::Rng;
use orc_layout::{Configure, Extent, Kind, Layout, Node, Solver};
use taffy::prelude::{AvailableSpace, TaffyTree, length};
use taffy::{AlignContent, AlignItems, FlexDirection, FlexWrap, Size, Style};

use super::{Sweep, Window, Workload};

const GAP: f32 = 4.0;

/// A kind of tree.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flex {
    /// A wrapping row of boxes with fixed, mixed sizes.
    Wrap,
    /// A column of rows of ten boxes that grow and shrink.
    Rows,
    /// Rows in columns in rows, each of two to five children, down to boxes that grow and shrink both ways.
    Nested,
}

#[derive(Debug)]
enum Item {
    Fixed { width: f32, height: f32 },
    Flexible { width: f32, grow: f32 },
    Content { width: f32, height: f32 },
    Container(Kind, Vec<Item>),
}

/// One tree, for either engine.
#[derive(Debug)]
pub struct FlexTree {
    kind: Flex,
    count: usize,
    root: Item,
}

impl Flex {
    /// Every kind.
    pub const ALL: [Self; 3] = [Self::Wrap, Self::Rows, Self::Nested];

    /// The name in the table.
    pub fn name(self) -> &'static str {
        match self {
            Self::Wrap => "wrapping-row",
            Self::Rows => "column-of-rows",
            Self::Nested => "nested-boxes",
        }
    }

    /// The tree with `count` widgets.
    pub fn tree(self, count: usize) -> FlexTree {
        let rng = &mut Rng::with_seed(1);
        let root = match self {
            Self::Wrap => {
                let fixed = |_| Item::Fixed { width: between(rng, 40, 120), height: between(rng, 24, 40) };
                Item::Container(Kind::HorizontalFlow, (0..count).map(fixed).collect())
            }
            Self::Rows => {
                let mut flexible =
                    |_| Item::Flexible { width: between(rng, 40, 120), grow: between(rng, 1, 3) };
                let row = |_| Item::Container(Kind::Row, (0..10).map(&mut flexible).collect());
                Item::Container(Kind::Column, (0..count / 10).map(row).collect())
            }
            Self::Nested => nested(rng, count, Kind::Row),
        };
        FlexTree { kind: self, count, root }
    }
}

fn between(rng: &mut Rng, least: u16, most: u16) -> f32 {
    rng.u16(least..=most).into()
}

fn nested(rng: &mut Rng, count: usize, kind: Kind) -> Item {
    if count == 1 {
        return Item::Content { width: between(rng, 40, 120), height: between(rng, 24, 40) };
    }
    let (parts, inner) =
        (rng.usize(2..=5).min(count), if kind == Kind::Row { Kind::Column } else { Kind::Row });
    Item::Container(kind, (0..parts).map(|part| nested(rng, (count + part) / parts, inner)).collect())
}

impl Item {
    fn node(&self) -> Node {
        let (widget, shrinks) = (|| Node::new(Kind::Widget, []), |size: f32| (size / 2.0, size));
        match *self {
            Self::Fixed { width, height } => {
                widget().width(f64::from(width)).height(f64::from(height)).stretch(0)
            }
            Self::Flexible { width, grow } => {
                widget().width(shrinks(width)).height(24).stretch(0).grow_x(grow)
            }
            Self::Content { width, height } => widget().width(shrinks(width)).height(shrinks(height)).grow(1),
            Self::Container(kind, ref children) => Node::new(kind, children.iter().map(Self::node)).gap(GAP),
        }
    }

    fn style(&self, flex: Flex) -> Style {
        let mut style = Style::default();
        match *self {
            Self::Fixed { width, height } => {
                (style.size, style.flex_shrink) =
                    (Size { width: length(width), height: length(height) }, 0.0);
            }
            Self::Flexible { width, grow } => {
                style.size = Size { width: length(width), height: length(24.0_f32) };
                style.min_size.width = length(width / 2.0);
                // Flexbox shrinks in proportion to size, and equal weights shrink by equal amounts.
                (style.flex_grow, style.flex_shrink) = (grow, 1000.0 / width);
            }
            Self::Content { width, height } => {
                style.min_size = Size { width: length(width / 2.0), height: length(height / 2.0) };
                style.flex_grow = 1.0;
            }
            Self::Container(kind, _) => {
                // An explicit minimum spares taffy a pass over the content.
                (style.gap, style.min_size) = (length(GAP), length(0.0_f32));
                style.flex_grow = f32::from(flex == Flex::Nested);
                if kind == Kind::Column {
                    style.flex_direction = FlexDirection::Column;
                } else if kind == Kind::HorizontalFlow {
                    style.flex_wrap = FlexWrap::Wrap;
                    (style.align_content, style.align_items) = (AlignContent::START, AlignItems::START);
                }
            }
        }
        style
    }

    fn add_to(&self, tree: &mut TaffyTree<Size<f32>>, flex: Flex) -> taffy::NodeId {
        let style = self.style(flex);
        let added = match *self {
            Self::Container(_, ref children) => {
                let children: Vec<_> = children.iter().map(|child| child.add_to(tree, flex)).collect();
                tree.new_with_children(style, &children)
            }
            Self::Content { width, height } => tree.new_leaf_with_context(style, Size { width, height }),
            _ => tree.new_leaf(style),
        };
        added.expect("taffy takes any new node")
    }
}

impl FlexTree {
    /// Builds the tree for ORC.
    pub fn layout(&self) -> Layout {
        Layout::new(self.root.node())
    }

    /// Builds the tree for taffy.
    pub fn taffy(&self) -> Taffy {
        let mut tree = TaffyTree::with_capacity(2 * self.count);
        tree.disable_rounding();
        let root = self.root.add_to(&mut tree, self.kind);
        let mut style = self.root.style(self.kind);
        style.size = Size::from_percent(1.0, 1.0);
        tree.set_style(root, style).expect("the root is there");
        Taffy { tree, root }
    }

    /// The layout with a sweep in which lines break anew, or boxes go from shrinking to growing.
    pub fn workload(&self) -> Workload {
        let count = self.count as f64;
        let sweep = match self.kind {
            Flex::Wrap => Sweep::widths(640.0, 1240.0, 100.0 + 7.0 * count),
            Flex::Rows => Sweep::widths(640.0, 1240.0, 100.0 + 2.8 * count),
            Flex::Nested => {
                let mut solver = Solver::new(self.layout()).expect("a workload is sound");
                let (width, height) = solver.solve((Extent::Auto, Extent::Auto)).size();
                Sweep { from: (width - 300.0, height - 100.0), to: (width + 300.0, height + 100.0) }
            }
        };
        Workload::new(self.layout(), sweep)
    }

    /// The most pixels by which an edge differs between the engines, at sizes where the models agree. They
    /// do not where nested boxes shrink, since flexbox does not weigh what a container holds.
    pub fn disagreement(&self) -> f64 {
        let workload = self.workload();
        let (mut solver, mut taffy) = (workload.solver(), self.taffy());
        let shares: &[f64] = if self.kind == Flex::Nested { &[0.6, 1.0] } else { &[0.0, 0.3, 0.6, 1.0] };
        let mut worst = 0.0_f64;
        for size in shares.iter().map(|&share| workload.sweep.at(share)) {
            taffy.solve(size);
            let solution = solver.solve(size);
            let mut pending =
                vec![(workload.layout.root().expect("there is a root"), taffy.root, (0.0, 0.0))];
            while let Some((ours, theirs, (left, top))) = pending.pop() {
                let (Some(rect), Ok(other)) = (solution.rect(ours), taffy.tree.layout(theirs)) else {
                    return f64::INFINITY;
                };
                let (x, y) = (left + f64::from(other.location.x), top + f64::from(other.location.y));
                let (width, height) = (f64::from(other.size.width), f64::from(other.size.height));
                let differences = [rect.x - x, rect.y - y, rect.width - width, rect.height - height];
                worst = differences.into_iter().map(f64::abs).fold(worst, f64::max);
                let children = workload
                    .layout
                    .children(ours)
                    .iter()
                    .zip(taffy.tree.children(theirs).into_iter().flatten());
                pending.extend(children.map(|(&ours, theirs)| (ours, theirs, (x, y))));
            }
        }
        worst
    }
}

/// A tree in taffy.
#[derive(Debug)]
pub struct Taffy {
    tree: TaffyTree<Size<f32>>,
    root: taffy::NodeId,
}

impl Taffy {
    /// Lays the tree out for one window.
    pub fn solve(&mut self, (width, height): Window) {
        let space = Size { width, height }.map(|size| AvailableSpace::Definite(size as f32));
        let solved = self.tree.compute_layout_with_measure(self.root, space, |inputs, _, content, style| {
            let content = content.map_or(Size::ZERO, |content| *content);
            taffy::compute_leaf_layout(inputs, style, |_, _| 0.0, |known, _| known.unwrap_or(content))
        });
        solved.expect("the root is there");
    }
}

use super::{Configure, Kind, Layout, Node, NodeId, Options, either, place};
use crate::Error;

/// A container of your own: the ways in which it can arrange its children.
///
/// The solver picks among them as it does among an Either's, so a pattern is exact and nests with all else.
pub trait Pattern {
    /// The arrangements of `count` children, in the order in which ties go to them.
    fn arrangements(&self, count: usize) -> Vec<Tile>;
}

/// One arrangement of a [`Pattern`], or a part of one. [`Configure`] gives it a `cost`, a `gap` and so on.
/// A child that an arrangement leaves out is hidden there.
#[derive(Clone, Debug)]
pub struct Tile {
    content: Content,
    options: Options,
}

#[derive(Clone, Debug)]
enum Content {
    Child(usize),
    Container(Kind, Vec<Tile>),
}

impl Tile {
    /// The pattern's child at `index`.
    pub fn child(index: usize) -> Self {
        Self { content: Content::Child(index), options: Options::default() }
    }

    /// A container of tiles.
    pub fn new(kind: Kind, tiles: impl IntoIterator<Item = Tile>) -> Self {
        Self { content: Content::Container(kind, tiles.into_iter().collect()), options: Options::default() }
    }

    fn into_node(self, children: &[NodeId]) -> Result<Node, Error> {
        let mut node = match self.content {
            Content::Child(index) => place(*children.get(index).ok_or_else(|| {
                Error::new(format!("a pattern places child {index}, but has {} children", children.len()))
            })?),
            Content::Container(kind, tiles) => {
                let nodes = tiles.into_iter().map(|tile| crate::deeper(|| tile.into_node(children)));
                Node::new(kind, nodes.collect::<Result<Vec<_>, _>>()?)
            }
        };
        node.options = self.options;
        Ok(node)
    }
}

impl Configure for Tile {
    fn options_mut(&mut self) -> &mut Options {
        &mut self.options
    }
}

impl Layout {
    /// A container that arranges `children` by `pattern`, for use anywhere in this layout.
    ///
    /// # Errors
    /// If the pattern places a child that it was not given.
    pub fn pattern(
        &mut self,
        pattern: &dyn Pattern,
        children: impl IntoIterator<Item = Node>,
    ) -> Result<Node, Error> {
        let children: Vec<_> = children.into_iter().map(|child| self.define(child)).collect();
        let tiles = pattern.arrangements(children.len()).into_iter();
        let alternatives: Result<Vec<_>, _> = tiles.map(|tile| tile.into_node(&children)).collect();
        if alternatives.is_err() {
            children.into_iter().try_for_each(|child| self.remove(child))?;
        }
        alternatives.map(either)
    }
}

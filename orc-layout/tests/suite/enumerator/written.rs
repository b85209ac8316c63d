//! The layout written out: each definition at each of its places, and the children of connected flows in
//! each of those flows. Ties are decided in the order of its spots.

use std::rc::Rc;

use orc_layout::{Kind, Layout, NodeId, Setting};

/// The value of an option, as in `option!(settings, Gap)`.
macro_rules! option {
    ($settings:expr, $variant:ident) => {
        $settings.iter().rev().find_map(|setting| match setting {
            orc_layout::Setting::$variant(value) => Some(value.clone()),
            _ => None,
        })
    };
}
pub(super) use option;

/// One copy of a node.
pub struct Spot {
    /// The node as its parent names it: `node`, or a place of it.
    pub written: NodeId,
    pub node: NodeId,
    pub kind: Kind,
    /// Each place that leads from `written` to `node`, after its definition.
    pub places: Vec<[NodeId; 2]>,
    /// The definition's, then the place's.
    pub settings: Rc<[Setting]>,
    pub parent: Option<usize>,
    pub children: Vec<usize>,
    /// It is one of connected flows, or its node has other copies.
    pub is_one_of_several: bool,
}

pub struct Written<'a> {
    pub layout: &'a Layout,
    /// Parents come before their children, and the root first.
    pub spots: Vec<Spot>,
    /// Each set of connected flows, in the order of `next`.
    pub chains: Vec<Vec<NodeId>>,
}

impl<'a> Written<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let next = |&flow: &NodeId| {
            let settings: Vec<_> = layout.options(flow)?.iter().collect();
            layout.find(&option!(settings, Next)?)
        };
        let continued: Vec<_> = layout.nodes().filter_map(|node| next(&node)).collect();
        let heads = layout.nodes().filter(|node| next(node).is_some() && !continued.contains(node));
        let chains = heads.map(|head| std::iter::successors(Some(head), next).collect()).collect();
        let mut written = Self { layout, spots: Vec::new(), chains };
        layout.root().into_iter().for_each(|root| _ = written.add(root, None));
        for spot in 0..written.spots.len() {
            let node = written.spots[spot].node;
            written.spots[spot].is_one_of_several =
                written.chain_of(node).is_some() || written.all(|other| other.node == node).len() > 1;
        }
        written
    }

    fn add(&mut self, written: NodeId, parent: Option<usize>) -> usize {
        let (layout, spot) = (self.layout, self.spots.len());
        let (mut node, mut places) = (written, Vec::new());
        while let Some(Kind::Place(definition)) = layout.kind(node) {
            places.push([definition, std::mem::replace(&mut node, definition)]);
        }
        let givers = [node].into_iter().chain(places.iter().rev().map(|&[_, place]| place));
        let settings = givers.flat_map(|giver| layout.options(giver).unwrap().iter().cloned()).collect();
        let kind = layout.kind(node).unwrap();
        self.spots.push(Spot {
            written,
            node,
            kind,
            places,
            settings,
            parent,
            children: Vec::new(),
            is_one_of_several: false,
        });
        let flows = self.chain_of(node).map_or(vec![node], <[_]>::to_vec);
        let children = flows.into_iter().flat_map(|flow| layout.children(flow));
        self.spots[spot].children = children.map(|&child| self.add(child, Some(spot))).collect();
        spot
    }

    pub fn chain_of(&self, node: NodeId) -> Option<&[NodeId]> {
        self.chains.iter().find(|chain| chain.contains(&node)).map(Vec::as_slice)
    }

    pub fn all(&self, wanted: impl Fn(&Spot) -> bool) -> Vec<usize> {
        (0..self.spots.len()).filter(|&spot| wanted(&self.spots[spot])).collect()
    }

    /// `spot`, its parent, and so on to the root.
    pub fn path(&self, spot: usize) -> impl Iterator<Item = usize> {
        std::iter::successors(Some(spot), |&spot| self.spots[spot].parent)
    }
}

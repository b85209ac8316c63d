//! The layout written out: each definition at each of its places, and the children of connected flows in
//! each of those flows. Ties are decided in the order of its spots.

use std::collections::BTreeSet;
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

/// The gap between things that follow one another, on each axis.
pub fn gaps(settings: &[Setting]) -> [f64; 2] {
    [option!(settings, GapX), option!(settings, GapY)]
        .map(|gap| gap.or(option!(settings, Gap)).unwrap_or(0.0))
}

/// On each axis, before and after.
pub fn padding(settings: &[Setting]) -> [[f64; 2]; 2] {
    let x = [option!(settings, PaddingLeft), option!(settings, PaddingRight), option!(settings, PaddingX)];
    let y = [option!(settings, PaddingTop), option!(settings, PaddingBottom), option!(settings, PaddingY)];
    most_specific([x, y], option!(settings, Padding))
}

/// On each axis, before and after.
pub fn margin(settings: &[Setting]) -> [[f64; 2]; 2] {
    let x = [option!(settings, MarginLeft), option!(settings, MarginRight), option!(settings, MarginX)];
    let y = [option!(settings, MarginTop), option!(settings, MarginBottom), option!(settings, MarginY)];
    most_specific([x, y], option!(settings, Margin))
}

fn most_specific(axes: [[Option<f64>; 3]; 2], all: Option<f64>) -> [[f64; 2]; 2] {
    axes.map(|[before, after, both]| [before, after].map(|side| side.or(both).or(all).unwrap_or(0.0)))
}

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

    /// Stage 0, and each that an option names.
    pub fn stages(&self) -> BTreeSet<u32> {
        let named = |Spot { settings, .. }: &Spot| {
            [option!(settings, HideStage), option!(settings, TurnStage), option!(settings, ShowStage)]
        };
        self.spots.iter().flat_map(named).flatten().chain([0]).collect()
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

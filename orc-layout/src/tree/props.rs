//! A node's options, with defaults, measures and places resolved.

use smallvec::SmallVec;

use super::{Measures, Wrapped};
use crate::math::{FAR, Limits, Sizing, X, Y};
use crate::{Align, Balance, Justify, Kind, Layout, NodeId, Setting, Size};

impl From<Size> for Limits {
    fn from(size: Size) -> Self {
        Self { min: size.min, preferred: size.preferred, max: size.max.unwrap_or(FAR) }
    }
}

#[derive(Debug)]
pub(crate) struct Props {
    pub limits: [Limits; 2],
    /// The layout itself gives the size.
    pub sized: [bool; 2],
    pub weight: f64,
    pub stretch: [f64; 2],
    /// Negative for a container that grows as its children do.
    pub grow: [f64; 2],
    pub cost: f64,
    pub optional: Option<f64>,
    pub overflow: bool,
    pub wraps: bool,
    pub baseline: Option<f32>,
    pub span: [u32; 2],
    inside: Option<Box<Inside>>,
}

/// The options that only containers have.
#[derive(Clone, Debug)]
pub(crate) struct Inside {
    pub gap: f64,
    pub padding: f64,
    pub justify: Justify,
    pub align: Option<Align>,
    pub wrap: f64,
    pub balance: Option<Balance>,
    pub turned: f64,
    pub columns: u32,
    pub offset: [f64; 2],
}

const PLAIN: Inside = Inside {
    gap: 0.0,
    padding: 0.0,
    justify: Justify::Start,
    align: None,
    wrap: 0.0,
    balance: None,
    turned: 0.0,
    columns: 1,
    offset: [0.0; 2],
};

/// `written`, the definition that it is a place of, and so on to a node that is no place.
pub(super) fn definitions(layout: &Layout, written: NodeId) -> SmallVec<[NodeId; 4]> {
    let definition = |&node: &NodeId| {
        if let Some(Kind::Place(definition)) = layout.kind(node) { Some(definition) } else { None }
    };
    std::iter::successors(Some(written), definition).collect()
}

impl Props {
    pub fn resolve(layout: &Layout, measures: &Measures, written: NodeId) -> Self {
        let nodes = definitions(layout, written);
        let node = nodes[nodes.len() - 1];
        let widget = layout.kind(node) == Some(Kind::Widget);
        let measure = measures.get(node).filter(|_| widget);
        let mut props = Self {
            limits: measure
                .map_or([Size::default(); 2], |measure| [measure.width, measure.height])
                .map(Limits::from),
            sized: [false; 2],
            weight: measure.map_or(1.0, |measure| measure.weight),
            stretch: [0.0; 2],
            grow: [0.0; 2],
            cost: 0.0,
            optional: None,
            overflow: false,
            wraps: false,
            baseline: measure.and_then(|measure| measure.baseline).map(|baseline| baseline as f32),
            span: [1; 2],
            inside: None,
        };
        let (mut inside, mut stretch, mut grow, mut grow_on) = (PLAIN, measure.map(|_| 0.0), None, [None; 2]);
        for setting in
            nodes.iter().rev().filter_map(|&node| layout.options(node)).flat_map(|options| options.iter())
        {
            match *setting {
                Setting::Width(size) => (props.limits[X], props.sized[X]) = (size.into(), true),
                Setting::Height(size) => (props.limits[Y], props.sized[Y]) = (size.into(), true),
                Setting::Weight(weight) => props.weight = weight,
                Setting::Stretch(value) => stretch = Some(value),
                Setting::Grow(share) => grow = Some(share),
                Setting::GrowX(share) => grow_on[X] = Some(share),
                Setting::GrowY(share) => grow_on[Y] = Some(share),
                Setting::Cost(cost) => props.cost = cost,
                Setting::Optional(cost) => props.optional = Some(cost),
                Setting::Overflow(overflow) => props.overflow = overflow,
                Setting::ColumnSpan(span) => props.span[X] = span,
                Setting::RowSpan(span) => props.span[Y] = span,
                Setting::Gap(gap) => inside.gap = gap,
                Setting::Padding(padding) => inside.padding = padding,
                Setting::Justify(justify) => inside.justify = justify,
                Setting::Align(align) => inside.align = Some(align),
                Setting::Wrap(cost) => inside.wrap = cost,
                Setting::Balance(balance) => inside.balance = Some(balance),
                Setting::Turned(cost) => inside.turned = cost,
                Setting::Columns(columns) => inside.columns = columns,
                Setting::X(offset) => inside.offset[X] = offset,
                Setting::Y(offset) => inside.offset[Y] = offset,
                Setting::Next(_) => {}
            }
        }
        for axis in [X, Y] {
            let unsaid = match measure {
                Some(measure) => [measure.grow_x, measure.grow_y][axis],
                None if widget => f64::from(!props.sized[axis]),
                None => -1.0,
            };
            props.grow[axis] = grow_on[axis].or(grow).unwrap_or(unsaid);
            props.stretch[axis] = if props.grow[axis] > 0.0 { 0.0 } else { stretch.unwrap_or(props.weight) };
        }
        props.wraps = measure.is_some_and(|measure| measure.wrap.is_some()) && !props.sized[Y];
        props.inside = (!widget).then(|| Box::new(inside));
        props
    }

    pub fn inside(&self) -> &Inside {
        self.inside.as_deref().unwrap_or(&PLAIN)
    }

    pub fn sizing(&self, axis: usize, limits: Limits) -> Sizing {
        Sizing { limits, weight: self.weight, stretch: self.stretch[axis] }
    }

    /// The limits of a widget, in one of its shapes if it wraps.
    pub fn limits_in(&self, shape: Option<Wrapped>) -> [Limits; 2] {
        let Some(shape) = shape else { return self.limits };
        let [width, height] = self.limits;
        let min = shape.width.max(width.min);
        let preferred = if self.sized[X] { min.max(width.preferred) } else { min };
        let tallest = if height.max < FAR { shape.height + height.max - height.preferred } else { FAR };
        [
            Limits { min, preferred, max: width.max.max(min) },
            Limits { min: shape.height, preferred: shape.height, max: tallest },
        ]
    }
}

//! A node's options, with defaults, measures and places resolved.

use smallvec::SmallVec;

use super::{Measures, Wrapped};
use crate::math::{FAR, Limits, Sizing, X, Y};
use crate::{Align, Balance, Justify, Kind, Layout, Length, Measure, NodeId, RelativeSize, Setting, Size};

impl From<Size> for Limits {
    fn from(size: Size) -> Self {
        Self { min: size.min, preferred: size.preferred, max: size.max.unwrap_or(FAR) }
    }
}

/// The room before something on one axis, and after it.
pub(crate) type Sides = [f64; 2];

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
    /// `None` if a stage hides it, and not a choice.
    pub optional: Option<f64>,
    pub overflow: bool,
    pub wraps: bool,
    pub baseline: Option<f32>,
    pub span: [u32; 2],
    inside: Option<Box<Inside>>,
    extras: Option<Box<Extras>>,
}

/// The options that only containers have.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Inside {
    pub gap: [f64; 2],
    pub padding: [Sides; 2],
    pub justify: Justify,
    pub justify_lines: Justify,
    pub align: Option<Align>,
    pub wrap: f64,
    pub balance: Option<Balance>,
    pub equal: bool,
    pub max_lines: u32,
    pub turned: f64,
    pub turn_stage: Option<u32>,
    pub columns: u32,
    pub offset: [f64; 2],
}

const PLAIN: Inside = Inside {
    gap: [0.0; 2],
    padding: [[0.0; 2]; 2],
    justify: Justify::Start,
    justify_lines: Justify::Start,
    align: None,
    wrap: 0.0,
    balance: None,
    equal: false,
    max_lines: u32::MAX,
    turned: 0.0,
    turn_stage: None,
    columns: 1,
    offset: [0.0; 2],
};

/// The options that any node may have, and few do.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Extras {
    pub margin: [Sides; 2],
    pub align: [Option<Align>; 2],
    pub aspect: Option<f64>,
    pub relative: [Option<RelativeSize>; 2],
    pub max: [Option<Length>; 2],
    pub centered: bool,
    pub separator: bool,
    /// The stage from which it is hidden, and the price of that.
    pub hide_stage: Option<(u32, f64)>,
    pub show_stage: u32,
}

const NO_EXTRAS: Extras = Extras {
    margin: [[0.0; 2]; 2],
    align: [None; 2],
    aspect: None,
    relative: [None; 2],
    max: [None; 2],
    centered: false,
    separator: false,
    hide_stage: None,
    show_stage: 0,
};

impl Extras {
    pub fn has_percentage(&self, axis: usize) -> bool {
        self.relative[axis].is_some() || self.max[axis].is_some_and(|max| max.pixels().is_none())
    }
}

/// What the options of a node depend on beside themselves.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Surroundings {
    /// What its percentages are of, where that is known.
    pub basis: [Option<f64>; 2],
    /// The length that a container must have inside its padding, for the percentages of its children to hold.
    pub pinned: [Option<f64>; 2],
    /// The axis on which its parent makes it equal to its siblings.
    pub equal: Option<usize>,
}

/// An option for all sides, for those on one axis, and for one. The most specific wins.
#[derive(Default)]
struct BySide {
    all: f64,
    axes: [Option<f64>; 2],
    sides: [[Option<f64>; 2]; 2],
}

impl BySide {
    fn resolved(&self) -> [Sides; 2] {
        [X, Y].map(|axis| self.sides[axis].map(|side| side.or(self.axes[axis]).unwrap_or(self.all)))
    }
}

/// The options whose meaning depends on others.
#[derive(Default)]
struct Said {
    stretch: Option<f64>,
    grow: Option<f64>,
    grow_on: [Option<f64>; 2],
    gap: BySide,
    padding: BySide,
    margin: BySide,
}

/// `written`, the definition that it is a place of, and so on to a node that is no place.
pub(super) fn definitions(layout: &Layout, written: NodeId) -> SmallVec<[NodeId; 4]> {
    let definition = |&node: &NodeId| {
        if let Some(Kind::Place(definition)) = layout.kind(node) { Some(definition) } else { None }
    };
    std::iter::successors(Some(written), definition).collect()
}

impl Props {
    pub fn resolve(layout: &Layout, measures: &Measures, written: NodeId, around: Surroundings) -> Self {
        let nodes = definitions(layout, written);
        let node = nodes[nodes.len() - 1];
        let widget = layout.kind(node) == Some(Kind::Widget);
        let measure = measures.get(node).filter(|_| widget);
        let mut props = Self::measured(measure);
        let (mut inside, mut extras, mut said) = (PLAIN, NO_EXTRAS, Said::default());
        for setting in
            nodes.iter().rev().filter_map(|&node| layout.options(node)).flat_map(|options| options.iter())
        {
            props.take_up(setting, &mut inside, &mut extras, &mut said);
        }
        (inside.padding, extras.margin) = (said.padding.resolved(), said.margin.resolved());
        inside.gap = said.gap.resolved().map(|sides| sides[0]);
        if let Some((_, price)) = &mut extras.hide_stage {
            *price = props.optional.take().unwrap_or(0.0);
        }
        for axis in [X, Y] {
            let unsaid = match measure {
                Some(measure) => [measure.grow_x, measure.grow_y][axis],
                None if widget => f64::from(!props.sized[axis]),
                None => -1.0,
            };
            props.grow[axis] = said.grow_on[axis].or(said.grow).unwrap_or(unsaid);
            // A box that paid for more room would not be as long as its equals.
            let is_roomy = measure.is_some() || (!widget && around.equal == Some(axis));
            let stretch = said.stretch.unwrap_or(if is_roomy { 0.0 } else { props.weight });
            props.stretch[axis] =
                if props.grow[axis] > 0.0 || !(widget || props.sized[axis]) { 0.0 } else { stretch };
            match (extras.relative[axis], around.basis[axis]) {
                (Some(size), Some(basis)) => props.limits[axis] = size.within(basis).into(),
                (Some(size), None) => {
                    (props.limits[axis], props.stretch[axis]) = (size.loosest().into(), 0.0)
                }
                (None, _) => {}
            }
            let within = |max: Length| max.pixels().or(around.basis[axis].map(|basis| max.within(basis)));
            if let Some(most) = extras.max[axis].and_then(within) {
                let Limits { min, preferred, max } = props.limits[axis];
                let max = most.clamp(min, max);
                props.limits[axis] = Limits { min, preferred: preferred.min(max), max };
            }
            if let Some(length) = around.pinned[axis] {
                let size = Size::fixed(
                    (length + inside.padding[axis][0] + inside.padding[axis][1]).min(props.limits[axis].max),
                );
                (props.limits[axis], props.sized[axis]) = (size.into(), true);
            }
        }
        let bounds_height = props.sized[Y] || extras.max[Y].is_some();
        extras.aspect.into_iter().for_each(|ratio| props.keep_ratio(ratio, bounds_height));
        let one_shape = bounds_height || extras.aspect.is_some() || extras.separator;
        props.wraps = measure.is_some_and(|measure| measure.wrap.is_some()) && !one_shape;
        props.inside = (!widget && inside != PLAIN).then(|| Box::new(inside));
        props.extras = (extras != NO_EXTRAS).then(|| Box::new(extras));
        props
    }

    fn measured(measure: Option<&Measure>) -> Self {
        Self {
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
            extras: None,
        }
    }

    fn take_up(&mut self, setting: &Setting, inside: &mut Inside, extras: &mut Extras, said: &mut Said) {
        let mut size = |axis: usize, size: Size, relative| {
            (self.limits[axis], self.sized[axis], extras.relative[axis]) = (size.into(), true, relative);
        };
        match *setting {
            Setting::Width(width) => size(X, width, None),
            Setting::Height(height) => size(Y, height, None),
            Setting::RelativeWidth(width) => size(X, Size::default(), Some(width)),
            Setting::RelativeHeight(height) => size(Y, Size::default(), Some(height)),
            Setting::Weight(weight) => self.weight = weight,
            Setting::Stretch(value) => said.stretch = Some(value),
            Setting::Grow(share) => said.grow = Some(share),
            Setting::GrowX(share) => said.grow_on[X] = Some(share),
            Setting::GrowY(share) => said.grow_on[Y] = Some(share),
            Setting::Cost(cost) => self.cost = cost,
            Setting::Optional(cost) => self.optional = Some(cost),
            Setting::Overflow(overflow) => self.overflow = overflow,
            Setting::ColumnSpan(span) => self.span[X] = span,
            Setting::RowSpan(span) => self.span[Y] = span,
            Setting::Gap(gap) => said.gap.all = gap,
            Setting::GapX(gap) => said.gap.axes[X] = Some(gap),
            Setting::GapY(gap) => said.gap.axes[Y] = Some(gap),
            Setting::Padding(padding) => said.padding.all = padding,
            Setting::PaddingX(padding) => said.padding.axes[X] = Some(padding),
            Setting::PaddingY(padding) => said.padding.axes[Y] = Some(padding),
            Setting::PaddingLeft(padding) => said.padding.sides[X][0] = Some(padding),
            Setting::PaddingRight(padding) => said.padding.sides[X][1] = Some(padding),
            Setting::PaddingTop(padding) => said.padding.sides[Y][0] = Some(padding),
            Setting::PaddingBottom(padding) => said.padding.sides[Y][1] = Some(padding),
            Setting::Margin(margin) => said.margin.all = margin,
            Setting::MarginX(margin) => said.margin.axes[X] = Some(margin),
            Setting::MarginY(margin) => said.margin.axes[Y] = Some(margin),
            Setting::MarginLeft(margin) => said.margin.sides[X][0] = Some(margin),
            Setting::MarginRight(margin) => said.margin.sides[X][1] = Some(margin),
            Setting::MarginTop(margin) => said.margin.sides[Y][0] = Some(margin),
            Setting::MarginBottom(margin) => said.margin.sides[Y][1] = Some(margin),
            Setting::Justify(justify) => inside.justify = justify,
            Setting::JustifyLines(justify) => inside.justify_lines = justify,
            Setting::Align(align) => inside.align = Some(align),
            Setting::AlignX(align) => extras.align[X] = Some(align),
            Setting::AlignY(align) => extras.align[Y] = Some(align),
            Setting::MaxWidth(max) => extras.max[X] = Some(max),
            Setting::MaxHeight(max) => extras.max[Y] = Some(max),
            Setting::Centered(centered) => extras.centered = centered,
            Setting::Aspect(ratio) => extras.aspect = Some(ratio),
            Setting::Separator(separator) => extras.separator = separator,
            Setting::HideStage(stage) => extras.hide_stage = Some((stage, 0.0)),
            Setting::ShowStage(stage) => extras.show_stage = stage,
            Setting::TurnStage(stage) => inside.turn_stage = Some(stage),
            Setting::Wrap(cost) => inside.wrap = cost,
            Setting::Balance(balance) => inside.balance = Some(balance),
            Setting::Equal(equal) => inside.equal = equal,
            Setting::MaxLines(lines) => inside.max_lines = lines,
            Setting::Turned(cost) => inside.turned = cost,
            Setting::Columns(columns) => inside.columns = columns,
            Setting::X(offset) => inside.offset[X] = offset,
            Setting::Y(offset) => inside.offset[Y] = offset,
            Setting::Next(_) => {}
            Setting::Background(_)
            | Setting::Border(_)
            | Setting::Radius(_)
            | Setting::Shadow(_)
            | Setting::Clip(_) => {}
        }
    }

    /// Says all through the width, and leaves the height only the min that follows from it.
    fn keep_ratio(&mut self, ratio: f64, bounds_height: bool) {
        let [width, height] = self.limits;
        // A measured max is that of the widget's own shape, which the ratio replaces.
        let widest = if bounds_height && height.max < FAR { ratio * height.max } else { FAR };
        let min = (ratio * height.min).clamp(width.min, width.max);
        let max = widest.clamp(min, width.max);
        let least = min / ratio;
        self.limits = [
            Limits { min, preferred: width.preferred.clamp(min, max), max },
            Limits { min: least, preferred: least, max: FAR },
        ];
        (self.stretch[Y], self.grow[Y]) = (0.0, 0.0);
    }

    pub fn inside(&self) -> &Inside {
        self.inside.as_deref().unwrap_or(&PLAIN)
    }

    #[inline]
    pub fn extras(&self) -> &Extras {
        self.extras.as_deref().unwrap_or(&NO_EXTRAS)
    }

    pub fn has_extras(&self) -> bool {
        self.extras.is_some()
    }

    /// Whether a container has a length of its own on `axis`, and lies anywhere in its cell.
    #[inline]
    pub fn is_box(&self, axis: usize) -> bool {
        let is_box =
            |own: &Extras| own.align[axis].is_some() || own.max[axis].is_some() || own.aspect.is_some();
        self.sized[axis] || self.extras.as_deref().is_some_and(is_box)
    }

    /// Whether its parent may leave it out, by a choice or a stage, as opposed to only with a sibling.
    pub fn may_hide(&self) -> bool {
        self.optional.is_some() || self.extras().hide_stage.is_some()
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

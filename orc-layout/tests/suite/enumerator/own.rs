//! What the options of one node say of its own size.

use orc_layout::{Kind, Layout, Length, Setting, Size};

use super::arrangements::{Content, Line, Shown};
use super::rules::Edges;
use super::written::option;
use crate::support::text::Text;

/// What a container tells its children.
#[derive(Clone, Copy, Default)]
pub struct Parent {
    /// Its size inside its padding, where that is a number.
    pub size: [Option<f64>; 2],
    /// The axis on which they are equal and fill their cells.
    pub fills: Option<usize>,
    /// The axis on which they are equal, if it is not turned.
    pub equal: Option<usize>,
}

impl Parent {
    pub fn of(inner: &Edges) -> Self {
        Self { size: inner.each_ref().map(|[start, end]| (end - start).constant()), fills: None, equal: None }
    }
}

pub fn inset(edges: Edges, sides: [[f64; 2]; 2]) -> Edges {
    [0, 1].map(|axis| [&edges[axis][0] + sides[axis][0], &edges[axis][1] - sides[axis][1]])
}

fn pixels(length: Length, axis: usize, parent: Parent) -> f64 {
    match length {
        Length::Pixels(pixels) => pixels,
        Length::Percent(share) => share / 100.0 * parent.size[axis].expect("a firm parent"),
        _ => unreachable!(),
    }
}

/// The `max_width` or `max_height` of a node.
pub fn most(settings: &[Setting], axis: usize, parent: Parent) -> Option<f64> {
    Some(pixels([option!(settings, MaxWidth), option!(settings, MaxHeight)][axis]?, axis, parent))
}

/// `size` with a max of `most` at most, which its min wins over.
pub fn capped(size: Size, most: Option<f64>) -> Size {
    let max = most.map(|most| most.max(size.min)).into_iter().chain(size.max).reduce(f64::min);
    Size { preferred: size.preferred.min(max.unwrap_or(f64::INFINITY)), max, ..size }
}

/// The size that a node's options give it on `axis`.
fn written_size(settings: &[Setting], axis: usize, parent: Parent) -> Option<Size> {
    let setting = settings.iter().rev().find(|setting| setting.name() == ["width", "height"][axis])?;
    match *setting {
        Setting::Width(size) | Setting::Height(size) => Some(size),
        Setting::RelativeWidth(size) | Setting::RelativeHeight(size) => {
            let pixels = |length| pixels(length, axis, parent);
            let (min, max) = (pixels(size.min), size.max.map(|max| pixels(max).max(pixels(size.min))));
            Some(Size {
                min,
                preferred: pixels(size.preferred).min(max.unwrap_or(f64::INFINITY)).max(min),
                max,
            })
        }
        _ => unreachable!(),
    }
}

/// The range of the width of a node with an aspect `ratio`, which its `height` may narrow.
fn narrowed(width: Size, height: Size, ratio: f64) -> Size {
    let widest = width.max.unwrap_or(f64::INFINITY);
    let min = (ratio * height.min).min(widest).max(width.min);
    let max = height.max.map_or(widest, |max| (ratio * max).max(min).min(widest));
    Size { min, preferred: width.preferred.clamp(min, max), max: Some(max).filter(|max| max.is_finite()) }
}

/// What a node pays for its length on one axis.
pub struct Own {
    pub size: Size,
    pub weight: f64,
    pub stretch: f64,
    pub is_box: bool,
}

/// `None` for a container that is just its cell.
pub fn own(layout: &Layout, shown: &Shown, axis: usize, parent: Parent) -> Option<Own> {
    let settings = &shown.settings;
    let is_widget = matches!(shown.content, Content::Widget(_));
    let text = layout.name(shown.node).filter(|_| is_widget).and_then(Text::named);
    let written = written_size(settings, axis, parent);
    let given = match (&shown.content, &text) {
        (Content::Widget(Some(shape)), _) => {
            let Size { min, preferred, max } =
                capped(written.unwrap_or_default(), most(settings, axis, parent));
            let min = min.max([shape.width, shape.height][axis]);
            Some(Size { min, preferred: preferred.max(min), max: max.map(|max| max.max(min)) })
        }
        (_, Some(text)) => written.or(Some([text.measure().width, text.measure().height][axis])),
        _ => written,
    };
    let (ratio, aligned) =
        (option!(settings, Aspect), [option!(settings, AlignX), option!(settings, AlignY)][axis]);
    let must_be_box =
        ratio.is_some() || aligned.is_some() || (!is_widget && most(settings, axis, parent).is_some());
    let limited = |size: Option<Size>, axis| capped(size.unwrap_or_default(), most(settings, axis, parent));
    if given.is_none() && !is_widget && !must_be_box {
        return None;
    }
    let Size { min, preferred, max } = match ratio {
        None => limited(given, axis),
        Some(_) if axis == 1 => Size::default(),
        Some(ratio) => {
            let measured = text.as_ref().map(|text| text.measure().height);
            let is_bounded = most(settings, 1, parent).is_some();
            let measured = measured.map(|own| Size { max: own.max.filter(|_| is_bounded), ..own });
            narrowed(limited(given, 0), limited(written_size(settings, 1, parent).or(measured), 1), ratio)
        }
    };
    let grow = [option!(settings, GrowX), option!(settings, GrowY)][axis].or(option!(settings, Grow));
    let weight = option!(settings, Weight).unwrap_or(1.0);
    let grows = grow.map_or(given.is_none(), |share| share > 0.0);
    let unsaid = if text.is_some() || (!is_widget && parent.equal == Some(axis)) { 0.0 } else { weight };
    let is_free = grows || given.is_none() && !is_widget || (ratio.is_some() && axis == 1);
    let stretch = if is_free { 0.0 } else { option!(settings, Stretch).unwrap_or(unsaid) };
    let is_box = !is_widget || must_be_box || (stretch == 0.0 && parent.fills != Some(axis));
    Some(Own { size: Size { min, preferred, max }, weight, stretch, is_box })
}

/// What the container `shown` tells its children, if its lines run along `axis`. It was told `around`.
pub fn as_parent(
    layout: &Layout,
    shown: &Shown,
    axis: usize,
    size: [Option<f64>; 2],
    around: Parent,
) -> Parent {
    let kind = layout.kind(shown.node).unwrap();
    if matches!(kind, Kind::Either | Kind::Pivot) {
        return Parent { fills: around.fills.filter(|_| option!(shown.settings, Align).is_none()), ..around };
    }
    let (is_equal, written) =
        (option!(shown.settings, Equal) == Some(true), matches!(kind, Kind::Column | Kind::VerticalFlow));
    Parent { size, fills: is_equal.then_some(axis), equal: is_equal.then_some(written.into()) }
}

/// Whether `shown` surely takes any more room on `axis` at no loss.
pub fn is_roomy(layout: &Layout, shown: &Shown, axis: usize, parent: Parent) -> bool {
    if let Some(own) = own(layout, shown, axis, Parent { size: [Some(0.0); 2], ..parent }) {
        return own.is_box || own.stretch == 0.0;
    }
    let along =
        if let Content::Lines(along, _) | Content::Cards(along, _) = shown.content { along } else { 0 };
    let inside = as_parent(layout, shown, along, [None; 2], parent);
    let roomy = |child: &std::rc::Rc<Shown>| is_roomy(layout, child, axis, inside);
    let shares = |line: &Line| line.iter().all(roomy);
    match &shown.content {
        Content::Lines(_, lines) if along != axis => lines.iter().any(shares),
        Content::Lines(_, lines) if inside.fills != Some(axis) => {
            lines.iter().all(|line| line.iter().any(roomy))
        }
        Content::Lines(_, lines) => lines.iter().all(shares),
        Content::Free(children) => shares(children),
        Content::Cards(_, lines) if along != axis => {
            lines.iter().map(|line| super::lines::shown(line)).any(|line| !line.is_empty() && shares(&line))
        }
        Content::Cards(_, lines) => lines.iter().flatten().flatten().all(roomy),
        Content::Grid(children) => {
            let spots =
                super::sizes::grid_spots(children, option!(shown.settings, Columns).unwrap() as usize);
            let all: Vec<_> = children
                .iter()
                .zip(spots)
                .filter_map(|(child, spot)| Some((roomy(child.1.as_ref()?), spot[axis])))
                .collect();
            let is_free = |track: usize| {
                all.iter().all(|(roomy, [first, last])| *roomy || !(*first..=*last).contains(&track))
            };
            let mut tracks = all.iter().flat_map(|(_, [first, last])| *first..=*last);
            if inside.fills == Some(axis) { tracks.all(is_free) } else { tracks.any(is_free) }
        }
        Content::Around { above, beside, below, .. } if axis == 0 => {
            let mut rows = above.iter().chain(below).chain(beside.iter().map(|sides| &sides[1]));
            rows.all(|row| row.is_empty() || row.iter().any(roomy))
        }
        Content::Around { below, .. } => below.is_empty() || below.iter().any(shares),
        Content::Widget(_) => unreachable!("a widget has a size of its own"),
    }
}

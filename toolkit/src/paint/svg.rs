//! Reads SVG files into filled shapes on the grid of icons.

use std::sync::{Arc, Mutex, PoisonError};

use usvg::tiny_skia_path::{Path, PathSegment};
use vello_cpu::kurbo::BezPath;
use vello_cpu::peniko::Fill;

use crate::{Affine, Error, Icon, Point};

const LARGEST_FILE: usize = 1 << 20;

type Shapes = Arc<[(BezPath, Fill)]>;

/// An icon is `Copy`, so it has only its number in here.
static KNOWN: Mutex<Vec<Shapes>> = Mutex::new(Vec::new());

pub(super) fn shapes(number: usize) -> Shapes {
    KNOWN.lock().unwrap_or_else(PoisonError::into_inner)[number].clone()
}

/// Returns the number of the file's shapes.
pub(super) fn read(bytes: &[u8]) -> Result<usize, Error> {
    if bytes.len() > LARGEST_FILE {
        return Err(Error::Picture(format!(
            "an SVG icon of {} bytes is over the limit of 1 MB",
            bytes.len()
        )));
    }
    let image_href_resolver = usvg::ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    #[allow(
        clippy::needless_update,
        reason = "another crate may turn on a feature of usvg that adds a field"
    )]
    let resolvers = usvg::Resolvers { image_href: image_href_resolver, ..Default::default() };
    let tree = usvg::Tree::from_data(bytes, &usvg::Options::default(), &resolvers);
    let shapes: Shapes = flatten(&tree.map_err(|error| Error::Picture(error.to_string()))?).into();
    if shapes.is_empty() {
        return Err(Error::Picture("the SVG has no shape with a fill or a stroke".into()));
    }
    let mut known = KNOWN.lock().unwrap_or_else(PoisonError::into_inner);
    Ok(known.iter().position(|other| *other == shapes).unwrap_or_else(|| {
        known.push(shapes);
        known.len() - 1
    }))
}

fn flatten(tree: &usvg::Tree) -> Vec<(BezPath, Fill)> {
    let (width, height) = (f64::from(tree.size().width()), f64::from(tree.size().height()));
    let onto_grid = Affine::translate((-width / 2.0, -height / 2.0))
        .then_scale(Icon::GRID / width.max(height))
        .then_translate((Icon::GRID / 2.0, Icon::GRID / 2.0).into());
    let (mut shapes, mut pending) = (Vec::new(), Vec::from_iter(tree.root().children()));
    while let Some(node) = pending.pop() {
        match node {
            usvg::Node::Group(group) if group.opacity().get() > 0.0 => pending.extend(group.children()),
            usvg::Node::Path(path) if path.is_visible() => {
                let usvg::Transform { sx, ky, kx, sy, tx, ty } = path.abs_transform();
                let transform = onto_grid * Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from));
                let fill = path.fill().filter(|fill| fill.opacity().get() > 0.0);
                let rule = |rule| if rule == usvg::FillRule::EvenOdd { Fill::EvenOdd } else { Fill::NonZero };
                shapes.extend(fill.map(|fill| (transform * curves(path.data()), rule(fill.rule()))));
                let stroke = path.stroke().and_then(|stroke| path.data().stroke(&stroke.to_tiny_skia(), 8.0));
                shapes.extend(stroke.map(|outline| (transform * curves(&outline), Fill::NonZero)));
            }
            _ => {}
        }
    }
    shapes
}

fn curves(path: &Path) -> BezPath {
    let point = |point: usvg::tiny_skia_path::Point| Point::new(point.x.into(), point.y.into());
    let mut curves = BezPath::new();
    for segment in path.segments() {
        match segment {
            PathSegment::MoveTo(to) => curves.move_to(point(to)),
            PathSegment::LineTo(to) => curves.line_to(point(to)),
            PathSegment::QuadTo(by, to) => curves.quad_to(point(by), point(to)),
            PathSegment::CubicTo(first, second, to) => {
                curves.curve_to(point(first), point(second), point(to))
            }
            PathSegment::Close => curves.close_path(),
        }
    }
    curves
}

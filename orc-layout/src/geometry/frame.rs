//! What any node has around its content: its own size, its box and its margin.

use std::sync::Arc;

use super::aspect::ratio_box;
use super::style::Content;
use super::{Block, Body, Boxed, Builder, Leaf, Mode, Part, Span};
use crate::math::{Curve, Limits, X, Y};
use crate::tree::{ItemId, Wrapped};

impl Builder<'_> {
    /// A widget, in one of its shapes if it wraps.
    pub(super) fn leaf(&self, item: ItemId, shape: Option<Wrapped>) -> Block {
        let props = &self.tree[item].props;
        let limits = props.limits_in(shape);
        let leaf = |axis: usize| {
            let sizing = props.sizing(axis, limits[axis]);
            let baseline = props.baseline.unwrap_or(sizing.limits.preferred as f32);
            let body = Body::Leaf(Leaf { sizing, node: self.tree[item].node, baseline, wraps: props.wraps });
            let span = match self.violation() {
                None => Span::over(body),
                violation => Span::new(sizing.curve(violation), body),
            };
            let (grow, cap) = (props.grow[axis].max(0.0), sizing.limits.max);
            Span { item, ruled: self.tree[item].ruled[axis], grow, cap, ..span }
        };
        let cost = props.cost + shape.map_or(0.0, |shape| shape.cost);
        if !props.has_extras() {
            return Block { cost, parts: [leaf(X).into(), leaf(Y).into()] };
        }
        let (own, grows) =
            (|axis: usize| Curve::flat(0.0, limits[axis].max), |axis: usize| props.grow[axis] > 0.0);
        let [x, y] = match props.extras().aspect {
            Some(ratio) => {
                let preferred = |boxed: &Boxed| {
                    (!grows(X)).then(|| limits[X].preferred.clamp(boxed.best.0, boxed.best.1))
                };
                ratio_box(item, (ratio, false), [X, Y].map(leaf), [X, Y].map(own), preferred)
            }
            None => [X, Y].map(|axis| match self.needs_box(item, axis) {
                true => Span::boxed(Arc::new(leaf(axis)), own(axis), !grows(axis)),
                false => leaf(axis),
            }),
        };
        let framed = |axis: usize, span| self.in_cell(item, axis, span);
        Block { cost, parts: [framed(X, x), framed(Y, y)] }
    }

    /// `span` with what `item` says of its place in its cell and its line.
    fn in_cell(&self, item: ItemId, axis: usize, span: Span) -> Part {
        let extras = self.tree[item].props.extras();
        let span = Span { align: extras.align[axis], ..span }.with_margin(self.margin_sides(item, axis));
        Span { centered: extras.centered, ..span }.into()
    }

    /// Whether a widget is aligned on `axis`, but would not keep to its least size by itself.
    pub fn needs_box(&self, item: ItemId, axis: usize) -> bool {
        let props = &self.tree[item].props;
        props.extras().align[axis].is_some() && (props.stretch[axis] > 0.0 || props.weight == 0.0)
    }

    /// What a cell's length costs a node with these limits.
    pub fn size_curve(&self, item: ItemId, axis: usize, limits: Limits) -> Curve {
        self.tree[item].props.sizing(axis, limits).curve(self.violation())
    }

    fn violation(&self) -> Option<f64> {
        (self.mode != Mode::Strict).then_some(self.tree.violation)
    }

    /// What a container's own size costs it, if it has one on `axis`.
    pub fn box_curve(&self, item: ItemId, axis: usize) -> Option<Curve> {
        let props = &self.tree[item].props;
        let limits = props.limits[axis];
        props.is_box(axis).then(|| self.size_curve(item, axis, limits).clipped(0.0, limits.max))
    }

    /// Makes `content` the container `item`: its cost, its box, its margin and its share of spare space.
    pub(super) fn frame(&self, item: ItemId, has_choices: bool, Content { cost, spans }: Content) -> Block {
        let [Ok(x), Ok(y)] = spans else { return Content { cost, spans }.into() };
        let props = &self.tree[item].props;
        let hugs = |axis: usize| props.extras().align[axis].is_some() && props.grow[axis] <= 0.0;
        let own = |axis: usize, inner: &Span| {
            let own = self.box_curve(item, axis)?;
            let bursts = self.mode != Mode::Strict && own.high() < inner.curve().low();
            Some(if bursts { Curve::point(inner.curve().low(), 0.0) } else { own })
        };
        let boxed = |axis: usize, inner: Span, own: Option<Curve>| match own {
            Some(own) => Span::boxed(Arc::new(inner), own, hugs(axis)),
            None => inner,
        };
        let [x, y] = match (props.extras().aspect, own(X, &x), own(Y, &y)) {
            (Some(ratio), Some(own_x), Some(own_y)) => {
                ratio_box(item, (ratio, !has_choices), [x, y], [own_x, own_y], |boxed| {
                    hugs(X).then_some(boxed.best.0)
                })
            }
            (_, own_x, own_y) => [boxed(X, x, own_x), boxed(Y, y, own_y)],
        };
        let framed = |axis: usize, span: Span| {
            let grow =
                if props.grow[axis] >= 0.0 || hugs(axis) { props.grow[axis].max(0.0) } else { span.grow };
            self.in_cell(item, axis, Span { item, ruled: self.tree[item].ruled[axis], grow, ..span })
        };
        Block { cost: cost + props.cost, parts: [framed(X, x), framed(Y, y)] }
    }
}

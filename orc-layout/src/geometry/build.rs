//! Builds the spans of an arrangement from its picks. Where the picks run out, lower bounds stand in.

use std::sync::Arc;

use super::{Block, Body, Builder, Firm, Leaf, Mode, Part, Seat, Span};
use crate::math::{Curve, FAR, Limits, X, Y};
use crate::tree::{Alternative, Choice, ChoiceKind, Cursor, ItemId, Members, Open, Pick, Presence, Wrapped};
use crate::{Justify, Kind};

/// The last arrangement that was built of a subtree.
#[derive(Debug)]
pub(crate) struct Built {
    picks: Vec<Pick>,
    block: Block,
}

/// How a container lays out what it holds.
#[derive(Clone, Copy)]
pub(super) struct Style {
    pub gap: f64,
    pub padding: f64,
    pub justify: Justify,
    pub align: Option<crate::Align>,
}

impl Style {
    pub fn line(self, axis: usize, parts: impl IntoIterator<Item = Part>) -> Result<Span, Part> {
        let seat = Seat::new(self.align.unwrap_or_default(), axis, &[]);
        Ok(Span::line(Part::gather(parts, self.gap)?, self.gap, self.padding, self.justify, seat))
    }

    pub fn stack(self, axis: usize, parts: Vec<Part>) -> Result<Span, Part> {
        let seat = Seat::new(self.align.unwrap_or_default(), axis, &parts);
        Ok(Span::stack(Part::gather(parts, 0.0)?, self.padding, Some(seat)))
    }

    /// `blocks` in a line on the axis `along`, and sharing their cell on any other.
    pub fn join(self, along: Option<usize>, blocks: impl IntoIterator<Item = Block>) -> Content {
        let mut cost = 0.0;
        let (xs, ys): (Vec<_>, Vec<_>) = blocks
            .into_iter()
            .map(|Block { cost: own, parts: [x, y] }| {
                cost += own;
                (x, y)
            })
            .unzip();
        let on =
            |axis, parts| if along == Some(axis) { self.line(axis, parts) } else { self.stack(axis, parts) };
        Content { cost, spans: [on(X, xs), on(Y, ys)] }
    }

    pub fn unpadded(self) -> Self {
        Self { padding: 0.0, ..self }
    }
}

/// A block whose spans are not shared yet, so that a container can still make them its own.
pub(super) struct Content {
    pub cost: f64,
    pub spans: [Result<Span, Part>; 2],
}

impl From<Content> for Block {
    fn from(content: Content) -> Self {
        Self {
            cost: content.cost,
            parts: content.spans.map(|span| span.map_or_else(|part| part, Part::from)),
        }
    }
}

impl Builder<'_> {
    /// The block of a subtree that has no choices.
    pub fn fixed(&mut self, item: ItemId, turned: bool) -> Block {
        self.build(item, turned, [None; 2], &mut Cursor::default())
    }

    /// The block of `item` in the arrangement that `cursor` reads. `firm` has what is known of its cell.
    pub fn build(&mut self, item: ItemId, turned: bool, firm: Firm, cursor: &mut Cursor) -> Block {
        if !turned && let Some(block) = self.known_block(item) {
            return block.clone();
        }
        let facts = self.tree.facts(item);
        if facts.impossible {
            return Block::impossible();
        }
        if facts.presence == Presence::Never {
            return Block::ABSENT;
        }
        if facts.dynamic && cursor.exhausted() {
            let next = cursor.open.is_none() && cursor.subtrees && !facts.coupled;
            if next || cursor.open.is_some() || cursor.stale {
                let block = self.open(item, turned, firm, next);
                cursor.open.get_or_insert(Open::Subtree { item, turned, cost: block.cost });
                return block;
            }
        }
        let revision = self.tree.revision(item);
        if let Some(built) = self.memo().built.get((item, turned), revision)
            && cursor.log.is_none()
            && cursor.picks[cursor.at..].starts_with(&built.picks)
        {
            cursor.at += built.picks.len();
            return built.block.clone();
        }
        self.meter.spend(4);
        let from = cursor.at;
        let block = match self.tree[item].kind {
            Kind::Widget => self.build_widget(item, cursor),
            _ => crate::deeper(|| self.build_container(item, turned, firm, cursor)),
        };
        let Some(block) = block else { return self.open(item, turned, firm, false) };
        if !facts.dynamic && !turned {
            let count = self.tree.len();
            let fixed = &mut self.memo_mut().fixed;
            fixed.resize(count, None);
            fixed[item as usize] = Some((revision, block.clone()));
        } else if !facts.dynamic || (cursor.open.is_none() && !cursor.stale) {
            let built = Built { picks: cursor.picks[from..cursor.at].to_vec(), block: block.clone() };
            self.memo_mut().built.insert((item, turned), revision, built);
        }
        block
    }

    fn open(&mut self, item: ItemId, turned: bool, firm: Firm, next: bool) -> Block {
        self.meter.spend(4);
        match self.tree.facts(item).presence {
            Presence::Always => Block::open(self.bound(item, turned, firm), next),
            _ => Block::MAYBE,
        }
    }

    fn build_widget(&mut self, item: ItemId, cursor: &mut Cursor) -> Option<Block> {
        if !self.tree[item].props.wraps {
            return Some(self.leaf(item, None));
        }
        if cursor.fills && cursor.at == cursor.picks.len() {
            let value = self.shape_within(item, FAR).value;
            cursor.picks.push(Pick { item, value });
        }
        let Some(&Pick { item: picked, value }) = cursor.picks.get(cursor.at) else {
            let values = self.shapes_within(item, FAR).iter().map(|shape| shape.value).collect();
            cursor.open = Some(Open::Choice(Choice { item, kind: ChoiceKind::Shape, values }));
            return None;
        };
        let Some(shape) = self.known_shape(item, value).filter(|_| picked == item) else {
            return cursor.give_up();
        };
        cursor.take(item, ChoiceKind::Shape, value..value + 1, |_| true)?;
        Some(self.leaf(item, Some(shape)))
    }

    fn leaf(&self, item: ItemId, shape: Option<Wrapped>) -> Block {
        let props = &self.tree[item].props;
        let limits = props.limits_in(shape);
        let parts = [X, Y].map(|axis| {
            let sizing = props.sizing(axis, limits[axis]);
            let baseline = props.baseline.unwrap_or(sizing.limits.preferred as f32);
            let body = Body::Leaf(Leaf { sizing, node: self.tree[item].node, baseline, wraps: props.wraps });
            let span = match self.violation() {
                None => Span::over(body),
                violation => Span::new(sizing.curve(violation), body),
            };
            Span {
                item,
                ruled: self.tree[item].ruled[axis],
                grow: props.grow[axis].max(0.0),
                cap: sizing.limits.max,
                ..span
            }
            .into()
        });
        Block { cost: props.cost + shape.map_or(0.0, |shape| shape.cost), parts }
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
        props.sized[axis].then(|| self.size_curve(item, axis, limits).clipped(0.0, limits.max))
    }

    pub(super) fn style(&self, item: ItemId) -> Style {
        let inside = self.tree[item].props.inside();
        Style {
            gap: self.gap(item),
            padding: self.padding(item),
            justify: inside.justify,
            align: inside.align,
        }
    }

    fn build_container(
        &mut self,
        item: ItemId,
        turned: bool,
        firm: Firm,
        cursor: &mut Cursor,
    ) -> Option<Block> {
        let members = self.tree.members(item);
        let firm = self.firm_inside(item, firm);
        let kind = self.tree[item].kind;
        let content = if matches!(kind, Kind::Either | Kind::Pivot) {
            self.build_alternative(item, &members, firm, cursor)?
        } else {
            let hidden = if members.hidden.len() > 1 {
                cursor.take(item, ChoiceKind::Hidden, members.hidden.clone(), |_| true)?
            } else {
                members.hidden.start
            };
            let shown = members.shown(hidden);
            let along = self.tree.along(item, turned);
            let mut content = match (kind, along) {
                (Kind::Grid, _) => self.build_grid(item, &shown, cursor),
                (Kind::FlowAround, _) => self.build_around(item, self.style(item), &shown, cursor)?,
                (_, Some(axis)) if kind.is_flow() => self.build_flow(item, axis, &shown, cursor)?,
                _ => {
                    let firm = [X, Y].map(|axis| firm[axis].filter(|_| along != Some(axis)));
                    let style = self.style(item);
                    style.join(
                        along,
                        shown
                            .iter()
                            .map(|&child| self.build(child, self.tree.turns(child, turned), firm, cursor)),
                    )
                }
            };
            content.cost += members.hiding_cost(hidden);
            content
        };
        Some(self.frame(item, content))
    }

    fn build_alternative(
        &mut self,
        item: ItemId,
        members: &Members,
        firm: Firm,
        cursor: &mut Cursor,
    ) -> Option<Content> {
        let alternatives = self.tree.alternatives(item, members);
        let kind =
            if self.tree[item].kind == Kind::Pivot { ChoiceKind::Turn } else { ChoiceKind::Alternative };
        let find = |value| alternatives.binary_search_by_key(&value, |alternative| alternative.value).ok();
        let values = 0..alternatives[alternatives.len() - 1].value + 1;
        let index = if alternatives.len() > 1 {
            find(cursor.take(item, kind, values, |value| find(value).is_some())?)?
        } else {
            0
        };
        let Alternative { child, turned, cost, .. } = alternatives[index];
        let Block { cost: inner_cost, parts } = self.build(child, turned, firm, cursor);
        let style = self.style(item);
        let wrap = |axis: usize| {
            let seat = style.align.map(|align| Seat::new(align, axis, &parts[axis..=axis]));
            Ok(Span::stack(Part::gather([parts[axis].clone()], 0.0)?, style.padding, seat))
        };
        Some(Content {
            cost: inner_cost + if parts[X].span().is_some() { cost } else { 0.0 },
            spans: [wrap(X), wrap(Y)],
        })
    }

    /// Makes `content` the container `item`: its cost, its box and its share of spare space.
    fn frame(&self, item: ItemId, Content { cost, spans: [x, y] }: Content) -> Block {
        let props = &self.tree[item].props;
        let cost = cost + if x.is_ok() { props.cost } else { 0.0 };
        let frame = |axis: usize, mut span: Span| {
            if let Some(mut own) = self.box_curve(item, axis) {
                if self.mode != Mode::Strict && own.high() < span.curve().low() {
                    own = Curve::point(span.curve().low(), 0.0);
                }
                span = Span::boxed(span, own);
            }
            let grow = if props.grow[axis] >= 0.0 { props.grow[axis] } else { span.grow };
            Span { item, ruled: self.tree[item].ruled[axis], grow, ..span }
        };
        Content { cost, spans: [x.map(|span| frame(X, span)), y.map(|span| frame(Y, span))] }.into()
    }

    /// The least size at which `item` loses least, in its first arrangement.
    pub fn preferred_size(&mut self, item: ItemId) -> [f64; 2] {
        let block = self.build(item, false, [None; 2], &mut Cursor { fills: true, ..Cursor::default() });
        let preferred = |span: &Arc<Span>| match &span.body {
            Body::Leaf(leaf) => leaf.sizing.limits.preferred,
            _ if span.curve().is_empty() => 0.0,
            _ => span.curve().at_slope(0.0).0.size,
        };
        block.spans().map_or([0.0; 2], |spans| spans.map(preferred))
    }
}

//! An arrangement on one axis.

use std::borrow::Cow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use super::{Aspect, Part};
use crate::math::{Curve, FAR, Rest, Sizing, Y};
use crate::tree::{ItemId, NONE, Sides};
use crate::{Align, Justify, NodeId};

/// A node of an arrangement on one axis, with its loss as a function of its cell.
#[derive(Debug)]
pub(crate) struct Span {
    /// Most lines and stacks never need their curve, so that is worked out when first asked for.
    pub(super) curve: OnceLock<Box<Curve>>,
    pub body: Body,
    /// Its share of spare space, and the length at which it stops taking any.
    pub grow: f64,
    pub cap: f64,
    /// What it stands for, or `NONE` for a flow's line, a grid's track and the like.
    pub item: ItemId,
    /// A rule names it.
    pub ruled: bool,
    /// Something inside it is tied by a rule or spans tracks, so `curve` is only a lower bound.
    pub coupled: bool,
    /// It is or holds the subtree that the search decides next.
    pub next: bool,
    /// It is or holds a box with an aspect ratio, so `curve` may be only a lower bound.
    pub has_aspect: bool,
    /// Where it sits in its cell, if that is its own choice.
    pub align: Option<Align>,
    /// In a line, it is as near the middle as it can be.
    pub centered: bool,
}

#[derive(Debug)]
pub(crate) enum Body {
    Leaf(Leaf),
    /// Empty, or not decided yet.
    Blank,
    Line(Box<Line>),
    Stack(Box<Stack>),
    Boxed(Box<Boxed>),
    /// A cell of one length, whatever its content prefers.
    Rigid(Arc<Span>),
}

/// A widget on one axis. Its loss has a closed form, so it keeps no curve.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Leaf {
    pub sizing: Sizing,
    pub node: NodeId,
    pub baseline: f32,
    pub wraps: bool,
}

impl Leaf {
    /// Blank around it costs nothing, so a rule sees the widget and not its cell.
    pub fn floats(&self, seat: Seat) -> bool {
        self.sizing.stretch == 0.0 && !seat.fills()
    }
}

/// Children one after the other.
#[derive(Debug)]
pub(crate) struct Line {
    pub children: Vec<Arc<Span>>,
    /// Grid children that cover the children from one index to another, inclusive.
    pub spanning: Vec<(usize, usize, Arc<Span>)>,
    pub style: LineStyle,
    pub serial: u64,
    pub(super) rest: Rest,
    /// The first and the last child that is centered.
    pub middle: Option<(usize, usize)>,
    /// No child is a line.
    pub(super) shallow: bool,
}

/// How a line divides its length.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct LineStyle {
    pub gap: f64,
    pub padding: Sides,
    pub justify: Justify,
    pub seat: Seat,
    /// All cells have one length.
    pub equal: bool,
}

impl Line {
    /// What padding and gaps take.
    pub fn spacing(&self) -> f64 {
        self.style.padding[0] + self.style.padding[1] + self.style.gap * (self.children.len() - 1) as f64
    }
}

/// Children that all have the same cell.
#[derive(Debug)]
pub(crate) struct Stack {
    pub children: Vec<Arc<Span>>,
    /// Negative where a margin is.
    pub padding: Sides,
    /// `None` passes on the parent's, as a Pivot or Either with no `align` does.
    pub seat: Option<Seat>,
    pub serial: u64,
    /// `None` if it takes the curve to find it.
    pub(super) rest: Option<Rest>,
}

impl Stack {
    /// What the padding takes.
    pub fn spacing(&self) -> f64 {
        self.padding[0] + self.padding[1]
    }

    /// The offset, the length and the seat of the cell of its children, given its own. Padding gives way last.
    pub fn inside(&self, length: f64, seat: Seat) -> (f64, f64, Seat) {
        let spacing = self.spacing();
        let squeeze = if spacing > length.max(0.0) { length.max(0.0) / spacing } else { 1.0 };
        (squeeze * self.padding[0], length - squeeze * spacing, self.seat_inside(seat))
    }

    pub fn seat_inside(&self, seat: Seat) -> Seat {
        self.seat.unwrap_or(match seat {
            Seat::Baseline(line) => Seat::Baseline(line - self.padding[0] as f32),
            _ => seat,
        })
    }
}

/// A node with a length of its own, which lies anywhere in its cell.
#[derive(Clone, Debug)]
pub(crate) struct Boxed {
    pub inner: Arc<Span>,
    pub own: Curve,
    /// The least and greatest length at which the box and its content lose least.
    pub best: (f64, f64),
    /// The length that it keeps to, unless it takes all that is free.
    pub hugs: Option<f64>,
    pub aspect: Option<Arc<Aspect>>,
}

impl Boxed {
    pub fn new(inner: Arc<Span>, own: Curve, loss: &Curve, hugs: bool) -> Self {
        let best =
            if loss.is_empty() { (0.0, 0.0) } else { (loss.at_slope(0.0).0.size, loss.at_slope(0.0).1.size) };
        Self { inner, own, best, hugs: hugs.then_some(best.0), aspect: None }
    }

    /// A widget that is put in a box is as long as that.
    pub fn seat_inside(&self, seat: Seat) -> Seat {
        if matches!(self.inner.body, Body::Leaf(_)) { Seat::Fill(0.0) } else { seat }
    }
}

/// Where something sits in a cell that is longer than it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Seat {
    /// This share of the blank lies before it.
    Share(f32),
    /// The same, but a widget first takes all the length that its max allows, as its equals do.
    Fill(f32),
    /// With its baseline this far into the cell.
    Baseline(f32),
}

impl Default for Seat {
    fn default() -> Self {
        Self::Share(0.0)
    }
}

impl Seat {
    pub fn new(align: Align, axis: usize, sharing: &[Part]) -> Self {
        match align {
            Align::Center => Self::Share(0.5),
            Align::End => Self::Share(1.0),
            Align::Baseline if axis == Y && !sharing.is_empty() => {
                Self::Baseline(sharing.iter().filter_map(|part| part.span()?.baseline()).fold(0.0, f32::max))
            }
            Align::Start | Align::Baseline => Self::default(),
        }
    }

    pub fn filling(self) -> Self {
        if let Self::Share(share) | Self::Fill(share) = self { Self::Fill(share) } else { Self::Fill(0.0) }
    }

    pub fn fills(self) -> bool {
        matches!(self, Self::Fill(_))
    }

    pub fn offset(self, span: &Span, blank: f64) -> f64 {
        match self {
            Self::Share(share) | Self::Fill(share) => f64::from(share) * blank,
            Self::Baseline(line) => {
                span.baseline().map_or(0.0, |own| f64::from(line - own).min(blank).max(0.0))
            }
        }
    }
}

impl Span {
    pub fn new(curve: Curve, body: Body) -> Self {
        Self { curve: Box::new(curve).into(), ..Self::over(body) }
    }

    pub fn blank() -> Self {
        Self::new(Curve::flat(0.0, FAR), Body::Blank)
    }

    pub(super) fn over(body: Body) -> Self {
        let (mut grow, mut coupled, mut next, mut has_aspect) = (0.0f64, false, false, false);
        for child in body.children() {
            grow = grow.max(child.grow);
            coupled |= child.coupled || child.ruled;
            next |= child.next;
            has_aspect |= child.has_aspect;
        }
        let curve = OnceLock::new();
        Self {
            curve,
            body,
            grow,
            cap: FAR,
            item: NONE,
            ruled: false,
            coupled,
            next,
            has_aspect,
            align: None,
            centered: false,
        }
    }

    /// Where it sits, if its parent offers `seat`.
    #[inline]
    pub fn seat(&self, seat: Seat) -> Seat {
        self.align.map_or(seat, |align| Seat::new(align, Y, &[]))
    }

    /// What it stands for, through a margin or a box around that.
    pub fn owner(&self) -> ItemId {
        match self.body.children() {
            [inner] if self.item == NONE => inner.owner(),
            _ => self.item,
        }
    }

    /// `children` must not be empty.
    pub fn line(children: Vec<Arc<Span>>, style: LineStyle) -> Self {
        let rest = children.iter().map(|child| child.rest()).fold(Rest::NOTHING, Rest::then);
        let shallow = !children.iter().any(|child| matches!(child.body, Body::Line(_)));
        let is_centered = |child: &Arc<Span>| child.centered;
        let middle = children
            .iter()
            .position(is_centered)
            .and_then(|first| Some((first, children.iter().rposition(is_centered)?)));
        let mut line =
            Line { middle, children, spanning: Vec::new(), style, serial: serial(), rest, shallow };
        if style.equal {
            let curve =
                Self::across(&line.children).scaled(line.children.len() as f64).shifted(line.spacing(), 0.0);
            line.rest = Rest::of(&curve);
            return Self::new(curve, Body::Line(Box::new(line)));
        }
        line.rest = rest.longer(line.spacing());
        Self::over(Body::Line(Box::new(line)))
    }

    /// `children` must not be empty.
    pub fn stack(children: Vec<Arc<Span>>, padding: Sides, seat: Option<Seat>) -> Self {
        let beside = |a: Rest, b: Rest| Rest {
            low: a.low.max(b.low),
            from: a.from.max(b.from),
            to: a.to.min(b.to),
            loss: a.loss + b.loss,
        };
        let known = |child: &Arc<Span>| match &child.body {
            Body::Stack(stack) => stack.rest,
            _ => Some(child.rest()),
        };
        let rest = children.iter().map(known).reduce(|a, b| Some(beside(a?, b?))).flatten();
        let spacing = padding[0] + padding[1];
        let rest =
            rest.filter(|rest| rest.from <= rest.to && spacing >= 0.0).map(|rest| rest.longer(spacing));
        Self::over(Body::Stack(Box::new(Stack { children, padding, seat, serial: serial(), rest })))
    }

    /// The loss as a function of the cell's length.
    #[inline]
    pub fn curve(&self) -> Cow<'_, Curve> {
        match self.sizing() {
            Some(sizing) => Cow::Owned(sizing.curve(None)),
            None => Cow::Borrowed(self.curve.get_or_init(|| Box::new(crate::deeper(|| self.join_curves())))),
        }
    }

    fn join_curves(&self) -> Curve {
        match &self.body {
            Body::Line(line) => Self::along(&line.children).shifted(line.spacing(), 0.0),
            Body::Stack(stack) => Self::across(&stack.children).padded(stack.spacing()),
            _ => Curve::default(),
        }
    }

    /// The curve of `spans` one after the other. There must be one at least.
    pub fn along(spans: &[impl AsRef<Self>]) -> Curve {
        // Most widgets cannot be lower than they prefer and do not mind more, so their heights just add up.
        let firm = |sizing: &Sizing| {
            Some(sizing.rest()).filter(|rest| rest.low == rest.from && rest.to >= FAR).map(|rest| rest.low)
        };
        if let Some(least) = spans.iter().map(|span| firm(span.as_ref().sizing()?)).sum() {
            return Curve::flat(least, FAR);
        }
        Curve::fold(spans, &|span| span.as_ref().curve(), Curve::then)
    }

    /// The curve of `spans` at one length. There must be one at least.
    pub fn across(spans: &[impl AsRef<Self>]) -> Curve {
        if spans.len() > 2 && spans.iter().all(|span| span.as_ref().sizing().is_some()) {
            return Sizing::sum(spans.iter().filter_map(|span| span.as_ref().sizing()));
        }
        Curve::fold(spans, &|span| span.as_ref().curve(), Curve::plus)
    }

    /// What stands for the curve of a widget. Where minimums may give way, it has a true one.
    #[inline]
    fn sizing(&self) -> Option<&Sizing> {
        match &self.body {
            Body::Leaf(leaf) if self.curve.get().is_none() => Some(&leaf.sizing),
            _ => None,
        }
    }

    #[inline]
    pub fn rest(&self) -> Rest {
        match &self.body {
            _ if let Some(sizing) = self.sizing() => sizing.rest(),
            Body::Line(line) => line.rest,
            Body::Stack(stack) if let Some(rest) = stack.rest => rest,
            _ => Rest::of(&self.curve()),
        }
    }

    /// `inner` as a box whose own size costs `own`. If it `hugs`, it is no longer than it must be.
    pub fn boxed(inner: Arc<Span>, own: Curve, hugs: bool) -> Self {
        let both = own.plus(&inner.curve());
        Self::of_box(both.boxed(), Boxed::new(inner, own, &both, hugs))
    }

    pub(super) fn of_box(curve: Curve, boxed: Boxed) -> Self {
        let (cap, has_aspect) = (boxed.hugs.unwrap_or(boxed.best.1), boxed.aspect.is_some());
        let span = Self::new(curve, Body::Boxed(Box::new(boxed)));
        Self { cap, has_aspect: has_aspect || span.has_aspect, ..span }
    }

    /// With `margin` around it.
    pub fn with_margin(self, margin: Sides) -> Self {
        if margin == [0.0; 2] {
            return self;
        }
        let cap = if self.cap < FAR { self.cap + margin[0] + margin[1] } else { FAR };
        Self { cap, ..Self::stack(vec![Arc::new(self)], margin, None) }
    }

    /// `inner` at exactly `length`. If `squeezes`, that may be less than its padding and gaps.
    pub fn rigid(inner: Arc<Span>, length: f64, squeezes: bool) -> Self {
        let loss = inner.loss_at(if squeezes { length.max(inner.rest().low) } else { length });
        let curve = if loss.is_finite() { Curve::point(length, loss) } else { Curve::default() };
        Self { grow: 0.0, ..Self::new(curve, Body::Rigid(inner)) }
    }

    fn baseline(&self) -> Option<f32> {
        let mut span = self;
        let mut padding = 0.0;
        loop {
            match &span.body {
                _ if span.align.is_some() => return None,
                Body::Leaf(leaf) => return Some(leaf.baseline + padding),
                Body::Stack(stack) if stack.seat.is_none() => {
                    padding += stack.padding[0] as f32;
                    span = &stack.children[0];
                }
                _ => return None,
            }
        }
    }
}

impl Body {
    /// The room between its cell and those of its children.
    pub fn padding(&self) -> Sides {
        match self {
            Self::Line(line) => line.style.padding,
            Self::Stack(stack) => stack.padding,
            _ => [0.0; 2],
        }
    }

    /// But for those that span tracks.
    pub fn children(&self) -> &[Arc<Span>] {
        match self {
            Self::Leaf(_) | Self::Blank => &[],
            Self::Line(line) => &line.children,
            Self::Stack(stack) => &stack.children,
            Self::Boxed(boxed) => std::slice::from_ref(&boxed.inner),
            Self::Rigid(inner) => std::slice::from_ref(inner),
        }
    }
}

impl Drop for Body {
    fn drop(&mut self) {
        let children = match self {
            Self::Line(line) => (std::mem::take(&mut line.children), std::mem::take(&mut line.spanning)),
            Self::Stack(stack) => (std::mem::take(&mut stack.children), Vec::new()),
            _ => return,
        };
        crate::deeper(|| drop(children));
    }
}

/// Tells one container's span from every other, even after that is dropped.
fn serial() -> u64 {
    static LAST: AtomicU64 = AtomicU64::new(0);
    LAST.fetch_add(1, Ordering::Relaxed) + 1
}

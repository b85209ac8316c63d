//! An arrangement on one axis.

use std::borrow::Cow;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use super::Part;
use crate::math::{Curve, FAR, Rest, Sizing, Y};
use crate::tree::{ItemId, NONE};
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
    pub fn floats(&self) -> bool {
        self.sizing.stretch == 0.0
    }
}

/// Children one after the other.
#[derive(Debug)]
pub(crate) struct Line {
    pub children: Vec<Arc<Span>>,
    /// Grid children that cover the children from one index to another, inclusive.
    pub spanning: Vec<(usize, usize, Arc<Span>)>,
    pub gap: f64,
    pub padding: f64,
    pub justify: Justify,
    pub seat: Seat,
    pub serial: u64,
    pub(super) rest: Rest,
    /// No child is a line.
    pub(super) shallow: bool,
}

impl Line {
    /// What padding and gaps take.
    pub fn spacing(&self) -> f64 {
        2.0 * self.padding + self.gap * (self.children.len() - 1) as f64
    }
}

/// Children that all have the same cell.
#[derive(Debug)]
pub(crate) struct Stack {
    pub children: Vec<Arc<Span>>,
    pub padding: f64,
    /// `None` passes on the parent's, as a Pivot or Either with no `align` does.
    pub seat: Option<Seat>,
    pub serial: u64,
    /// `None` if it takes the curve to find it.
    pub(super) rest: Option<Rest>,
}

/// A container with a size of its own.
#[derive(Debug)]
pub(crate) struct Boxed {
    pub inner: Arc<Span>,
    pub own: Curve,
    /// The least and greatest length at which the box and its content lose least.
    pub best: (f64, f64),
}

/// Where something sits in a cell that is longer than it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Seat {
    /// This share of the blank lies before it.
    Share(f32),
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

    pub fn offset(self, span: &Span, blank: f64) -> f64 {
        match self {
            Self::Share(share) => f64::from(share) * blank,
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
        let (mut grow, mut coupled, mut next) = (0.0f64, false, false);
        for child in body.children() {
            grow = grow.max(child.grow);
            coupled |= child.coupled || child.ruled;
            next |= child.next;
        }
        Self { curve: OnceLock::new(), body, grow, cap: FAR, item: NONE, ruled: false, coupled, next }
    }

    /// `children` must not be empty.
    pub fn line(children: Vec<Arc<Span>>, gap: f64, padding: f64, justify: Justify, seat: Seat) -> Self {
        let then = |a: Rest, b: Rest| Rest {
            low: a.low + b.low,
            from: a.from + b.from,
            to: a.to + b.to,
            loss: a.loss + b.loss,
        };
        let rest = children
            .iter()
            .map(|child| child.rest())
            .fold(Rest { low: 0.0, from: 0.0, to: 0.0, loss: 0.0 }, then);
        let shallow = !children.iter().any(|child| matches!(child.body, Body::Line(_)));
        let mut line = Line {
            children,
            spanning: Vec::new(),
            gap,
            padding,
            justify,
            seat,
            serial: serial(),
            rest,
            shallow,
        };
        line.rest = rest.longer(line.spacing());
        Self::over(Body::Line(Box::new(line)))
    }

    /// `children` must not be empty.
    pub fn stack(children: Vec<Arc<Span>>, padding: f64, seat: Option<Seat>) -> Self {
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
        let rest = rest.filter(|rest| rest.from <= rest.to).map(|rest| rest.longer(2.0 * padding));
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
            Body::Stack(stack) => Self::across(&stack.children).shifted(2.0 * stack.padding, 0.0),
            _ => Curve::default(),
        }
    }

    /// The curve of `spans` one after the other. There must be one at least.
    pub fn along(spans: &[impl AsRef<Self>]) -> Curve {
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

    /// `inner` as a box whose own size costs `own`.
    pub fn boxed(inner: Span, own: Curve) -> Self {
        let both = own.plus(&inner.curve());
        let best =
            if both.is_empty() { (0.0, 0.0) } else { (both.at_slope(0.0).0.size, both.at_slope(0.0).1.size) };
        Self {
            cap: best.1,
            ..Self::new(both.boxed(), Body::Boxed(Box::new(Boxed { inner: Arc::new(inner), own, best })))
        }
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
                Body::Leaf(leaf) => return Some(leaf.baseline + padding),
                Body::Stack(stack) if stack.seat.is_none() => {
                    padding += stack.padding as f32;
                    span = &stack.children[0];
                }
                _ => return None,
            }
        }
    }
}

impl Body {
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

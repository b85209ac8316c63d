//! An arrangement on one axis.

use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, OnceLock};

use super::{Bound, Curve, FAR, Y};
use crate::tree::{ItemId, NONE};
use crate::{Align, Justify};

/// A node of an arrangement on one axis, with its loss as a function of its cell.
#[derive(Debug)]
pub(crate) struct Span {
    /// A line or stack that has room enough never needs its curve, so that is worked out when first asked for.
    pub(super) curve: OnceLock<Curve>,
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

/// Where a span's loss is least.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Rest {
    /// The least length that fits.
    pub low: f64,
    pub from: f64,
    pub to: f64,
    pub loss: f64,
}

impl Rest {
    #[inline]
    fn of(curve: &Curve) -> Self {
        if curve.is_empty() {
            return Self { low: f64::INFINITY, from: f64::INFINITY, to: 0.0, loss: f64::INFINITY };
        }
        let (from, to) = curve.at_slope(0.0);
        Self { low: curve.low(), from: from.size, to: to.size, loss: from.loss }
    }

    fn longer(self, by: f64) -> Self {
        Self { low: self.low + by, from: self.from + by, to: self.to.min(FAR) + by, loss: self.loss }
    }

    pub fn holds(self, length: f64) -> bool {
        self.from <= length && length <= self.to
    }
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

#[derive(Clone, Copy, Debug)]
pub(crate) struct Leaf {
    pub preferred: f64,
    pub baseline: f32,
    /// Blank around it costs nothing, so a rule sees the widget and not its cell.
    pub floats: bool,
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
    rest: Rest,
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
    /// `None` if the children have no length at which all lose least.
    rest: Option<Rest>,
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
        Self { curve: curve.into(), ..Self::over(body) }
    }

    pub fn blank() -> Self {
        Self::new(Curve::flat(0.0, FAR), Body::Blank)
    }

    fn over(body: Body) -> Self {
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
        let mut line =
            Line { children, spanning: Vec::new(), gap, padding, justify, seat, serial: serial(), rest };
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
        let rest =
            children.iter().map(|child| child.rest()).reduce(beside).filter(|rest| rest.from <= rest.to);
        let rest = rest.map(|rest| rest.longer(2.0 * padding));
        Self::over(Body::Stack(Box::new(Stack { children, padding, seat, serial: serial(), rest })))
    }

    /// The loss as a function of the cell's length.
    #[inline]
    pub fn curve(&self) -> &Curve {
        self.curve.get_or_init(|| {
            let fold =
                |join| crate::deeper(|| Curve::fold(self.body.children(), &|child| child.curve(), join));
            match &self.body {
                Body::Line(line) => fold(Curve::then).shifted(line.spacing(), 0.0),
                Body::Stack(stack) => fold(Curve::plus).shifted(2.0 * stack.padding, 0.0),
                _ => Curve::default(),
            }
        })
    }

    #[inline]
    pub fn rest(&self) -> Rest {
        match &self.body {
            Body::Line(line) => line.rest,
            Body::Stack(stack) if let Some(rest) = stack.rest => rest,
            _ => Rest::of(self.curve()),
        }
    }

    /// `inner` as a box whose own size costs `own`.
    pub fn boxed(inner: Span, own: Curve) -> Self {
        let both = own.plus(inner.curve());
        let best =
            if both.is_empty() { (0.0, 0.0) } else { (both.at_slope(0.0).0.size, both.at_slope(0.0).1.size) };
        Self {
            cap: best.1,
            ..Self::new(both.boxed(), Body::Boxed(Box::new(Boxed { inner: Arc::new(inner), own, best })))
        }
    }

    /// `inner` at exactly `length`. If `squeezes`, that may be less than its padding and gaps.
    pub fn rigid(inner: Arc<Span>, length: f64, squeezes: bool) -> Self {
        let loss = inner.curve().loss_at(if squeezes { length.max(inner.curve().low()) } else { length });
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

/// What a subtree contributes on one axis.
#[derive(Clone, Debug)]
pub(crate) enum Part {
    Absent,
    /// Not decided yet, and it may turn out absent.
    Maybe,
    Shown(Arc<Span>),
}

impl From<Span> for Part {
    fn from(span: Span) -> Self {
        Self::Shown(Arc::new(span))
    }
}

impl Part {
    pub fn span(&self) -> Option<&Arc<Span>> {
        if let Self::Shown(span) = self { Some(span) } else { None }
    }

    /// The spans of parts that are `gap` apart, or else what they amount to if none is surely shown.
    pub fn gather(parts: impl IntoIterator<Item = Part>, gap: f64) -> Result<Vec<Arc<Span>>, Part> {
        let parts = parts.into_iter();
        let mut spans = Vec::with_capacity(parts.size_hint().0);
        let mut shown = false;
        for part in parts {
            match part {
                Self::Absent => {}
                // A negative length takes back the gap that it may not need.
                Self::Maybe => spans.push(Arc::new(Span::new(Curve::flat(-gap, FAR), Body::Blank))),
                Self::Shown(span) => {
                    shown = true;
                    spans.push(span);
                }
            }
        }
        match (shown, spans.is_empty()) {
            (true, _) => Ok(spans),
            (false, true) => Err(Self::Absent),
            (false, false) => Err(Self::Maybe),
        }
    }
}

/// A subtree in one arrangement: its spans, and the costs that do not depend on size.
#[derive(Clone, Debug)]
pub(crate) struct Block {
    pub cost: f64,
    pub parts: [Part; 2],
}

impl Block {
    pub const ABSENT: Self = Self { cost: 0.0, parts: [Part::Absent, Part::Absent] };
    pub const MAYBE: Self = Self { cost: 0.0, parts: [Part::Maybe, Part::Maybe] };

    /// Stands in for a subtree that is not decided yet.
    pub fn open(bound: Bound, next: bool) -> Self {
        let parts =
            bound.springs.map(|spring| Span { next, ..Span::new(spring.curve(), Body::Blank) }.into());
        Self { cost: bound.cost, parts }
    }

    pub fn impossible() -> Self {
        Self { cost: 0.0, parts: [0, 1].map(|_| Span::new(Curve::default(), Body::Blank).into()) }
    }

    pub fn spans(&self) -> Option<[&Arc<Span>; 2]> {
        Some([self.parts[0].span()?, self.parts[1].span()?])
    }

    /// The least loss in a window that has these prices, with rules left out.
    pub fn loss_in(&self, window: &[Curve; 2]) -> f64 {
        let on = |axis: usize| match self.parts[axis].span() {
            Some(span) if window[axis].firm().is_some_and(|length| span.rest().holds(length)) => {
                span.rest().loss
            }
            Some(span) => span.curve().plus(&window[axis]).least(),
            None => window[axis].least(),
        };
        self.cost + on(0) + on(1)
    }
}

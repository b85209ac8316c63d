//! An arrangement on both axes.

use std::sync::Arc;

use super::{Body, Span};
use crate::math::{Bound, Curve, FAR};
use crate::tree::{ItemId, NONE};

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

    /// Makes the part of a widget that of `item`. `None` if it is shared, or is more than the widget and its margin.
    pub(super) fn renumber(&mut self, item: ItemId) -> Option<()> {
        let Self::Shown(span) = self else { return None };
        let mut span = Arc::get_mut(span)?;
        if span.item == NONE {
            let Body::Stack(margin) = &mut span.body else { return None };
            span = Arc::get_mut(margin.children.first_mut()?)?;
        }
        matches!(span.body, Body::Leaf(_)).then(|| span.item = item)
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

    pub fn has_aspect(&self) -> bool {
        self.parts[0].span().is_some_and(|span| span.has_aspect)
    }

    /// The least loss in a window that has these prices, with rules left out.
    pub fn loss_in(&self, window: &[Curve; 2]) -> f64 {
        let on = |axis: usize| match self.parts[axis].span() {
            Some(span) => span.least_in(&window[axis]),
            None => window[axis].least(),
        };
        self.cost + on(0) + on(1)
    }
}

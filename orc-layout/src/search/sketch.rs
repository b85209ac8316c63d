//! A few numbers for each child of a flow, from which any line is bounded in constant time.
//!
//! They rule out most lines before a curve is built for any.

use super::chain::Graph;
use super::frontier::Outside;
use super::shortest::{Priced, Weight};
use crate::geometry::{Curve, Spring};

/// A curve from below: at least `base`, and a spring on each side of the range where it is least.
#[derive(Clone, Copy, Debug, Default)]
struct Outline {
    shrink: Spring,
    /// Where the loss starts to rise again, and the give of the spring beyond.
    high: f64,
    slack: f64,
}

impl Outline {
    fn new(curve: &Curve, shrink: Spring) -> Self {
        let high = curve.at_slope(0.0).1.size;
        let stretched = curve.knots().iter().skip_while(|knot| knot.size <= high);
        Self {
            shrink,
            high,
            slack: stretched.map(|knot| 2.0 * (knot.size - high) / knot.slope).fold(0.0, f64::max),
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Sketch {
    /// The cost and the least loss on both axes.
    pub base: f64,
    along: Outline,
    across: Spring,
    /// Across, the loss is at least `stiffness * (size - across.preferred)^2` on both sides.
    stiffness: f64,
    /// The least size on each axis, along first, from which on more costs nothing, if there is one.
    pub roomy: Option<[f64; 2]>,
}

/// The sketches of a flow's children, by their index among its members.
#[derive(Debug)]
pub(crate) struct Sketches {
    /// Empty if a child has choices.
    pub(super) all: Vec<Sketch>,
}

impl Sketch {
    /// The pairs are along the line, then across. `offered` is the most room that it may get.
    pub fn new(cost: f64, curves: [&Curve; 2], springs: [Spring; 2], offered: [f64; 2]) -> Self {
        if curves.iter().any(|curve| curve.is_empty()) {
            return Self { base: f64::INFINITY, ..Self::default() };
        }
        let (along, across) = (Outline::new(curves[0], springs[0]), Outline::new(curves[1], springs[1]));
        // A candidate may have been cut short of what it is offered.
        let roomy = curves.iter().zip(offered).all(|(curve, offered)| curve.high() >= offered);
        let pointed = across.high == across.shrink.preferred && across.slack > 0.0;
        Self {
            base: cost + curves[0].least() + curves[1].least(),
            along,
            across: across.shrink,
            stiffness: if pointed { 1.0 / across.slack.max(across.shrink.give) } else { 0.0 },
            roomy: (along.high >= curves[0].high() && across.high >= curves[1].high() && roomy)
                .then(|| curves.map(|curve| curve.at_slope(0.0).0.size)),
        }
    }

    pub fn across(&self) -> Spring {
        self.across
    }

    pub fn shrink(&self) -> Spring {
        self.along.shrink
    }
}

/// A lower bound for one line.
#[derive(Clone, Copy)]
pub(super) struct SketchedLine {
    to: usize,
    fixed: f64,
    tallest: Spring,
    /// Across, the loss is also at least `stiffness * (size - mean)^2 + spread`.
    mean: f64,
    stiffness: f64,
    spread: f64,
    room: f64,
}

impl SketchedLine {
    pub const START: Self = Self {
        to: 0,
        fixed: 0.0,
        tallest: Spring { min: 0.0, preferred: 0.0, give: 0.0 },
        mean: 0.0,
        stiffness: 0.0,
        spread: 0.0,
        room: 0.0,
    };
}

impl Priced for SketchedLine {
    fn to(&self) -> usize {
        self.to
    }

    #[inline]
    fn weigh(&self, price: f64) -> Weight {
        let Spring { min, preferred, give } = self.tallest;
        let (mut loss, mut room) = (price * self.room, (self.room, self.room));
        if price >= 0.0 {
            let size = (preferred - 0.5 * price * give).max(min);
            loss = price * size + if size < preferred { (preferred - size).powi(2) / give } else { 0.0 };
            room = (size, if price == 0.0 { self.room } else { size });
        }
        if self.stiffness > 0.0 {
            let size = (self.mean - 0.5 * price / self.stiffness).max(min);
            let even = self.stiffness * (size - self.mean).powi(2) + self.spread + price * size;
            if even >= loss - 1e-9 {
                (loss, room) = (even, (size, size));
            }
        }
        Weight { loss: self.fixed + loss, room }
    }
}

/// The spacing of a flow and the price of a line.
#[derive(Clone, Copy)]
pub(super) struct Spacing {
    pub axis: usize,
    pub gap: f64,
    pub wrap: f64,
}

/// Sketches the lines that may be on a route under the limit, or only those with `ends`. Gives up past
/// `most` lines.
pub(super) fn sketch_lines(
    children: &[&Sketch],
    spacing: Spacing,
    outside: &Outside,
    ends: Option<&[usize]>,
    most: usize,
) -> Option<Graph<SketchedLine>> {
    let Spacing { axis, gap, wrap } = spacing;
    let (shortest, longest) = (outside.curves[axis].low() + gap, outside.curves[axis].high() + gap);
    let (room, allowance) = (outside.curves[1 - axis].high(), outside.limit - outside.floor());
    let mut graph = Graph::default();
    let mut ends = ends.map(|ends| ends.iter().copied());
    let mut only = (0, ends.as_mut().and_then(Iterator::next));
    for from in 0..children.len() {
        if only.1 == Some(from) {
            only = (from, ends.as_mut().and_then(Iterator::next));
        }
        let last = match only {
            (start, Some(end)) => {
                if start == from {
                    end
                } else {
                    from
                }
            }
            (_, None) => children.len(),
        };
        let (mut shrink, mut high, mut slack) = (Spring::default(), 0.0, 0.0);
        let mut line = SketchedLine { fixed: wrap, room, ..SketchedLine::START };
        for (to, child) in (from + 1..).zip(&children[from..last]) {
            shrink = shrink.then(child.along.shrink.longer(gap));
            (high, slack) = (high + child.along.high + gap, slack + child.along.slack);
            line.fixed += child.base;
            let across = child.across.longer(gap);
            line.tallest = if to == from + 1 { across } else { line.tallest.beside(across) };
            if child.stiffness > 0.0 {
                let offset = across.preferred - line.mean;
                line.stiffness += child.stiffness;
                line.mean += offset * child.stiffness / line.stiffness;
                line.spread += child.stiffness * offset * (across.preferred - line.mean);
            }
            let squeezed = line.fixed + shrink.loss_at(longest);
            if shrink.min > longest + 1e-7 || line.tallest.min > room + 1e-7 || line.fixed > allowance {
                break;
            }
            let fixed = squeezed
                + if shortest > high && slack > 0.0 { (shortest - high).powi(2) / slack } else { 0.0 };
            if fixed <= allowance && fixed.is_finite() && only.1.is_none_or(|end| end == to) {
                let tallest =
                    Spring { preferred: line.tallest.preferred.max(line.tallest.min), ..line.tallest };
                graph.steps.push(SketchedLine { to, fixed, tallest, ..line });
            }
        }
        graph.open_steps().reverse();
        graph.close_position();
        if graph.steps.len() > most {
            return None;
        }
    }
    Some(graph)
}

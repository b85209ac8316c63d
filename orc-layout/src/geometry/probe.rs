//! Reads a span's loss at one length or slope. A flow's lines change with each resize, and reading their
//! children a few times is much cheaper than joining their curves.

use super::{Body, Line, Span};
use crate::math::{Curve, ROUNDING, SLACK};

/// A root that takes more steps than this is looked up in the curve instead.
const STEPS: usize = 12;
/// How far a tangent reaches to each side: enough for the rounding in what is joined to it.
const REACH: f64 = 1e-5;
/// The share by which a slope is changed, to see whether the length follows.
const TILT: f64 = 1e-6;

/// Where `excess`, which rises, is within `close` of zero. At zero it is `start`, and `guess` is tried first.
fn root(start: f64, guess: f64, close: f64, mut excess: impl FnMut(f64) -> f64) -> Option<f64> {
    let (mut last, mut at) = ((0.0, start), if guess * start < 0.0 { guess } else { -start.signum() });
    let (mut short, mut long) = (0.0, -start.signum() * f64::INFINITY);
    for _ in 0..STEPS {
        let over = excess(at);
        if over.abs() <= close {
            return Some(at);
        }
        *(if over * start > 0.0 { &mut short } else { &mut long }) = at;
        let secant = at - over * (at - last.0) / (over - last.1);
        last = (at, over);
        at = if (secant - short) * (long - secant) > 0.0 { secant } else { f64::midpoint(short, long) };
        if !at.is_finite() {
            break;
        }
    }
    None
}

fn precision(length: f64) -> f64 {
    1e-10 + 1e-14 * length
}

impl Span {
    #[inline]
    pub fn loss_at(&self, length: f64) -> f64 {
        match (&self.body, self.curve.get()) {
            (_, Some(curve)) => curve.loss_at(length),
            (Body::Leaf(leaf), None) => leaf.sizing.loss_at(length),
            _ => crate::deeper(|| self.container_loss_at(length)),
        }
    }

    /// The least loss in a cell whose lengths have these prices.
    pub fn least_in(&self, cell: &Curve) -> f64 {
        cell.firm().map_or_else(|| self.curve().least_with(cell), |length| self.loss_at(length))
    }

    fn container_loss_at(&self, length: f64) -> f64 {
        match &self.body {
            Body::Stack(stack) => match stack.rest.filter(|rest| rest.holds(length)) {
                Some(rest) => rest.loss,
                None => stack.children.iter().map(|child| child.loss_at(length - stack.spacing())).sum(),
            },
            Body::Line(line) if line.rest.holds(length) => line.rest.loss,
            Body::Line(line) if length < line.rest.low - SLACK => f64::INFINITY,
            Body::Line(line) if let [only] = &line.children[..] => only.loss_at(length - line.spacing()),
            Body::Line(line) if let Some((_, loss)) = line.seek(length) => loss,
            _ => self.curve().loss_at(length),
        }
    }

    /// The least length at which the loss has `slope`, which must not be zero, and the loss there.
    #[inline]
    pub(super) fn at_slope(&self, slope: f64) -> (f64, f64) {
        let read = |curve: &Curve| {
            let knot = curve.at_slope(slope).0;
            (knot.size, knot.loss)
        };
        match (&self.body, self.curve.get()) {
            (_, Some(curve)) => read(curve),
            (Body::Leaf(leaf), None) => {
                let size = leaf.sizing.size_at(slope);
                (size, leaf.sizing.paid(size))
            }
            (Body::Line(line), None) if line.shallow => line.at_slope(slope),
            _ => read(&self.curve()),
        }
    }

    /// As much of the curve as it takes to find the least of its sum with `outside`, where the slope is
    /// likely near `guess`.
    pub fn meet(&self, outside: &Curve, guess: f64) -> Curve {
        if let Some(length) = outside.firm() {
            let loss = self.loss_at(length);
            return if loss.is_finite() { Curve::point(length, loss) } else { Curve::default() };
        }
        match &self.body {
            Body::Line(line)
                if !line.style.equal
                    && let Some(part) = line.meet(outside, guess) =>
            {
                part
            }
            _ => self.curve().into_owned(),
        }
    }
}

impl Line {
    fn at_slope(&self, slope: f64) -> (f64, f64) {
        let each = self.children.iter().map(|child| child.at_slope(slope));
        each.fold((self.spacing(), 0.0), |sum, child| (sum.0 + child.0, sum.1 + child.1))
    }

    /// The slope and the loss at a `length` that fits and is not one of rest, if they are quickly found.
    pub(super) fn seek(&self, length: f64) -> Option<(f64, f64)> {
        let (start, mut found) = (length.max(self.rest.from).min(self.rest.to) - length, (0.0, 0.0));
        if !self.rest.loss.is_finite() {
            return None;
        }
        let slope = root(start, 0.0, precision(length), |slope| {
            found = self.at_slope(slope);
            found.0 - length
        })?;
        Some((slope, found.1 + slope * (length - found.0)))
    }

    fn meet(&self, outside: &Curve, guess: f64) -> Option<Curve> {
        if outside.is_empty() || !self.rest.loss.is_finite() {
            return None;
        }
        let excess = |slope: f64, (from, to): (f64, f64)| {
            let (least, most) = outside.at_slope(-slope);
            (from - most.size).max(0.0) + (to - least.size).min(0.0)
        };
        let (rest, mut found) = (self.rest, (0.0, 0.0));
        let start = excess(0.0, (rest.from, rest.to));
        if start == 0.0 {
            return Some(Curve::flat(rest.from, rest.to).shifted(0.0, rest.loss));
        }
        let slope = root(start, guess, 100.0 * precision(rest.from), |slope| {
            found = self.at_slope(slope);
            excess(slope, (found.0, found.0))
        })?;
        let (size, loss) = found;
        // At a kink the tangent lies well under the curve, so it would promise too much in any other outside.
        let moves = |by: f64| (self.at_slope(slope * (1.0 + by)).0 - size).abs() > ROUNDING * size;
        (moves(-TILT) && moves(TILT)).then_some(())?;
        let low = (size - REACH).max(rest.low);
        Some(Curve::linear(low, size + REACH, slope).shifted(0.0, loss + slope * (low - size)))
    }
}

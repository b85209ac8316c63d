//! Asks widgets that wrap for their shapes.

use super::Builder;
use crate::math::{SLACK, X};
use crate::tree::{ItemId, Wrapped};
use crate::{Shape, Size};

/// How closely a least width is found. It is well within the 0.01 px by which warm and cold may differ.
const PRECISION: f64 = 0.004;

fn value(height: f64) -> u32 {
    (height * 16.0).round() as u32
}

impl Builder<'_> {
    /// The shape with the pick `value`, if it is known for a width that `item` may have now. A percentage can change those.
    pub fn known_shape(&self, item: ItemId, value: u32) -> Option<Wrapped> {
        let (node, limits) = (self.tree[item].node, self.tree[item].props.limits[X]);
        let shape = self.measures.shapes(node).iter().find(|shape| shape.value == value)?;
        let is_unwrapped = || self.measures.get(node).is_some_and(|it| shape.serves.1 >= it.width.preferred);
        (shape.serves.0 <= limits.max + SLACK && (shape.serves.1 >= limits.min || is_unwrapped()))
            .then_some(*shape)
    }

    /// The lowest shape that fits in `width`, or the narrowest if none does.
    pub fn shape_within(&mut self, item: ItemId, width: f64) -> Wrapped {
        let node = self.tree[item].node;
        let (measure, known) = self.measures.entry(node);
        let measure = *measure;
        let unwrapped = Shape { width: measure.width.preferred, height: measure.height.preferred };
        let limits = self.tree[item].props.limits[X];
        let width = width.min(limits.max).max(limits.min).min(unwrapped.width);
        if let Some(shape) =
            known.iter().find(|shape| shape.serves.0 <= width + SLACK && width <= shape.serves.1)
        {
            return *shape;
        }

        let mut ask = |width: f64| {
            let Some(shapes) = self.shapes.as_mut().filter(|_| width < unwrapped.width) else {
                return unwrapped;
            };
            self.meter.stats.shape_calls += 1;
            self.meter.spend(20);
            let Shape { width: taken, height } = shapes.shape(node, width);
            if !(taken.is_finite() && height.is_finite()) {
                return unwrapped;
            }
            Shape {
                width: taken.clamp(0.0, unwrapped.width),
                height: height.clamp(unwrapped.height, Size::LIMIT),
            }
        };
        // Rounding must not cost a line to text that fits exactly.
        let found = ask(width + SLACK / 2.0);
        // Text that is a hair narrower than its longest line wraps anew, so that probe often ends the search.
        let (mut too_narrow, mut least, mut hair) =
            (limits.min.min(measure.width.min) - PRECISION, found.width, true);
        while least - too_narrow > 1.5 * PRECISION {
            let probe = if hair { least - PRECISION } else { f64::midpoint(too_narrow, least) }.max(0.0);
            let shape = ask(probe);
            if value(shape.height) <= value(found.height)
                && shape.width < probe + PRECISION / 2.0
                && shape.width < least
            {
                least = shape.width;
            } else {
                too_narrow = probe.max(too_narrow + PRECISION / 2.0);
            }
            hair = !hair;
        }

        let lines = if unwrapped.height > 0.0 {
            (found.height / unwrapped.height - 1.0).round().min(1e6)
        } else {
            0.0
        };
        let cost = lines * measure.wrap.unwrap_or(0.0);
        let shape = Wrapped {
            width: least,
            height: found.height,
            cost,
            value: value(found.height),
            serves: (least.min(width), width),
        };
        match known.iter_mut().find(|old| old.value == shape.value) {
            Some(old) => {
                old.serves = (old.serves.0.min(shape.serves.0), old.serves.1.max(width));
                *old
            }
            None => {
                known.push(shape);
                shape
            }
        }
    }

    /// The next narrower shape.
    pub fn shape_after(&mut self, item: ItemId, shape: Wrapped) -> Option<Wrapped> {
        Some(self.shape_within(item, shape.width - PRECISION))
            .filter(|next| next.width < shape.width && next.value > shape.value)
    }

    /// Every shape that fits in `width`, from the widest on, as far as the budget lasts.
    pub fn shapes_within(&mut self, item: ItemId, width: f64) -> Vec<Wrapped> {
        let first = self.shape_within(item, width);
        std::iter::successors(Some(first), |&shape| {
            if self.meter.spend(1) { self.shape_after(item, shape) } else { None }
        })
        .collect()
    }
}

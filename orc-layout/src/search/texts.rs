//! Settles the shapes of the texts in a Column without a search.
//!
//! A narrower shape is taller and costs no less, so all that it can do is let the column be narrower. That is of no use
//! if something else holds the column wider, if the width is free, or if there is no height for another line. Such a
//! text takes the lowest shape that fits, which also wins ties, and joins the children that have no choices.

use super::{Candidate, Engine, Outside, Shortcut};
use crate::Kind;
use crate::geometry::Mode;
use crate::math::{Curve, FAR, Rest, SLIVER, X, Y};
use crate::tree::{ItemId, Pick};

/// A text at its lowest shape, with its margins. It pays nothing for more room.
struct Lowest {
    pick: Pick,
    size: [f64; 2],
    cost: f64,
}

fn lowest(engine: &mut Engine, item: ItemId, widest: f64) -> Option<Lowest> {
    let (own, margin) = (&engine.tree[item], [X, Y].map(|axis| engine.margin(item, axis)));
    let (props, is_free) = (&own.props, own.kind == Kind::Widget && own.ruled == [false; 2]);
    if !is_free || props.sized[X] || props.stretch != [0.0; 2] || !engine.tree.facts(item).wraps {
        return None;
    }
    let shape = engine.shape_within(item, widest - margin[X]);
    let props = &engine.tree[item].props;
    let size = [shape.width.max(props.limits[X].min) + margin[X], shape.height + margin[Y]];
    Some(Lowest { pick: Pick { item, value: shape.value }, size, cost: props.cost + shape.cost })
}

/// Moves the texts that need no search from the `undecided` children of a Column into `fixed`, and returns their picks.
pub(super) fn settle_texts(
    engine: &mut Engine,
    undecided: &mut Vec<(ItemId, bool)>,
    fixed: &mut Candidate,
    gap: f64,
    outside: &Outside,
) -> Vec<Pick> {
    let width = outside.curves[X].plus(&fixed.curves[X]);
    if engine.mode != Mode::Strict || width.is_empty() || fixed.curves[Y].is_empty() {
        return Vec::new();
    }
    let mut texts: Vec<_> =
        undecided.iter().filter_map(|child| lowest(engine, child.0, width.high())).collect();
    let size = |texts: &[Lowest]| {
        texts.iter().fold([0.0f64; 2], |all, text| [all[X].max(text.size[X]), all[Y] + text.size[Y] + gap])
    };
    let all = size(&texts);
    let is_full = fixed.curves[Y].low() + all[Y] > outside.curves[Y].high() - SLIVER;
    let is_free = outside.exact && texts.len() == undecided.len() && all[X] <= Rest::of(&width).to;
    if !is_full && !is_free {
        texts.retain(|text| text.size[X] <= width.low());
    }
    if texts.is_empty() || !engine.shortcuts.take(Shortcut::LowestShape) {
        return Vec::new();
    }
    engine.meter.spend(texts.len() as u64);
    let (curves, cost) =
        (size(&texts).map(|least| Curve::flat(least, FAR)), texts.iter().map(|text| text.cost));
    *fixed = fixed.join(&Candidate::new(curves, cost.sum()), Some(Y));
    let mut settled = texts.iter().peekable();
    undecided.retain(|child| settled.next_if(|text| text.pick.item == child.0).is_none());
    texts.iter().map(|text| text.pick).collect()
}

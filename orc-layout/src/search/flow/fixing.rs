//! Fixes the variant of each child by its reduced cost, so that only the breaks are left to search for.
//!
//! No way loses less than the floor and the cheapest variant of each child. One that has any other variant loses more
//! than that by the *margin*, the least extra that a variant costs. So if the best way with the cheapest variants comes
//! within the margin, it is the best of all. That is the usual case in a scroll area, where height has only a slight price.

use super::children::{Children, Flow};
use super::lines::plain_lines;
use super::sketch::Fit;
use super::{Breaks, priced};
use crate::dag::Balance;
use crate::math::{SLACK, first_fit};
use crate::search::{Engine, Outside, Shortcut};

/// The best way must come within the margin by so many ties.
const CLEAR: f64 = 4.0;

/// The cheapest variant of each child that has room, by its index.
pub(super) struct Cheapest {
    pub chosen: Vec<usize>,
    pub margin: f64,
}

impl Cheapest {
    /// `None` if a child has two such, or its cheapest shows nothing.
    pub fn new(children: Children, fit: Fit) -> Option<Self> {
        let (mut chosen, mut margin) = (Vec::with_capacity(children.options.len()), f64::INFINITY);
        for options in children.options {
            let mut best = None::<usize>;
            for (index, option) in options.iter().enumerate() {
                if option.shrink.min <= fit.longest + SLACK && option.across().min <= fit.room + SLACK {
                    let extra = best.map_or(f64::NEG_INFINITY, |best| option.base - options[best].base);
                    (margin, best) = (margin.min(extra.abs()), if extra < 0.0 { Some(index) } else { best });
                }
            }
            chosen.push(best.filter(|&best| options[best].shown && margin > 0.0)?);
        }
        Some(Self { chosen, margin })
    }
}

/// The best ways to break `flow`, if its children need not choose.
pub(super) fn breaks(engine: &mut Engine, flow: &Flow, outside: &Outside) -> Option<Vec<Breaks>> {
    let (children, fit) = (flow.children(), Fit::new(flow.spacing, outside));
    if !outside.exact || !children.have_options() {
        return None;
    }
    let Cheapest { chosen, margin } = Cheapest::new(children, fit)?;
    let bases = children.options.iter().zip(&chosen).map(|(options, &index)| options[index].base);
    let least = outside.floor() + bases.sum::<f64>();
    let is_clear = |engine: &Engine, total: f64| total + CLEAR * engine.tolerance(total) < least + margin;

    // First fit tells whether the search is worth making.
    let (fixed, axis) = (flow.with_only(&chosen), flow.spacing.axis);
    let ends = first_fit(fixed.bounds.iter().map(|child| child.shrink.preferred), fit.longest);
    let (room, lines) = (&outside.curves[1 - axis], plain_lines(&fixed.bounds, &ends, fit));
    engine.meter.spend(flow.len() as u64 / 4);
    lines.iter().all(|line| line.fixed.is_finite()).then_some(())?;
    let (_, loss) = Balance::new(&lines, room, outside.going_price(1 - axis)).own?;
    let likely = outside.base + outside.curves[axis].least() + loss;
    if !is_clear(engine, likely) || !engine.shortcuts.take(Shortcut::FixVariants) {
        return None;
    }
    let found = priced::breaks(engine, &fixed, outside);
    found.iter().any(|way| is_clear(engine, outside.total(&way.1))).then_some(found)
}

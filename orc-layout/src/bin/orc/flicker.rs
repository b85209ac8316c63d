//! The warnings of `orc check` that come from dragging the window: blinks and slivers.

use orc_layout::drag::{Drags, Sight};
use orc_layout::{Extent, Kind, Layout, NodeId, Setting, Solver};

use crate::check::{Warning, describe, has, lets_hide};

const SHORTEST: u32 = 16;
/// A 4K screen. The drags go further for a layout that wants more.
const SCREEN: [f64; 2] = [3840.0, 2160.0];
const MOST_OF_A_KIND: usize = 20;

#[derive(Default)]
pub struct Flicker {
    pub warnings: Vec<Warning>,
    /// What the warnings leave out.
    pub notes: Vec<String>,
}

impl Flicker {
    pub fn find(mut solver: Solver) -> Self {
        if !solver.layout().nodes().any(|node| may_change(solver.layout(), node)) {
            return Self::default();
        }
        let wanted: [f64; 2] = solver.solve((Extent::Auto, Extent::Auto)).size().into();
        let [width, height] = [0, 1].map(|axis| SCREEN[axis].max(2.0 * wanted[axis]).ceil() as u32);
        solver.set_budget(Solver::DEFAULT_BUDGET / 16);
        // The least misfit is much work to find, and of no use here.
        let (room_helps, mut misfits) = (room_helps(solver.layout()), Vec::<(u32, u32)>::new());
        let findings = Drags::new(SHORTEST..=width, SHORTEST..=height).run(|width, height| {
            if misfits.iter().any(|misfit| width <= misfit.0 && height <= misfit.1) {
                return Sight::default();
            }
            if !solver.solve((width, height)).fits() && room_helps {
                misfits.retain(|misfit| misfit.0 > width || misfit.1 > height);
                misfits.push((width, height));
            }
            Sight::of(&solver)
        });

        let layout = solver.layout();
        let name = |&node: &NodeId| match (layout.name(node), layout.kind(node), layout.position(node)) {
            (None, Some(kind), Some(position)) => format!("the {kind:?} at {position}"),
            _ => describe(layout, node),
        };
        let blinks = findings.blinks.iter().map(|blink| (blink.widgets.first(), blink.describe(name)));
        let slivers = (findings.slivers.iter())
            .map(|sliver| (sliver.entering.first().map(|change| change.node()), sliver.describe(name)));
        let warnings = blinks.take(MOST_OF_A_KIND).chain(slivers.take(MOST_OF_A_KIND));
        let warnings: Vec<_> =
            warnings.map(|(node, message)| (node.and_then(|&node| layout.position(node)), message)).collect();

        let unlisted = findings.blinks.len() + findings.slivers.len() - warnings.len();
        let unlisted = (unlisted > 0).then(|| format!("{unlisted} more such warnings are not listed"));
        let cut_short = (!findings.complete).then(|| {
            format!(
                "this layout is too much work to drag through pixel by pixel. {} sizes were tried, up to \
                 {width} × {height}, and it may flicker at others",
                findings.sizes
            )
        });
        Self { warnings, notes: unlisted.into_iter().chain(cut_short).collect() }
    }
}

/// Whether a node can make a difference to what is shown, turned or placed where.
fn may_change(layout: &Layout, node: NodeId) -> bool {
    matches!(layout.kind(node), Some(Kind::Pivot | Kind::Either | Kind::Place(_)))
        || has(layout, node, lets_hide)
}

/// Whether all that fits in a window also fits in a larger one.
fn room_helps(layout: &Layout) -> bool {
    let is_relative =
        |setting: &Setting| matches!(setting, Setting::RelativeWidth(_) | Setting::RelativeHeight(_));
    layout.rules().next().is_none() && !layout.nodes().any(|node| has(layout, node, is_relative))
}

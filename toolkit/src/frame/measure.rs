//! The measure pass: asks the widgets that changed for their sizes, and tells the solvers.

use orc_layout::{NodeId, Shape};

use crate::base::environment::MAX_LENGTH;
use crate::base::{Form, Leaf, PaneId};
use crate::tree::{Contents, Facts, MAX_HOST_DEPTH};
use crate::{Error, Measure, Size, WidgetId};

/// How often one widget may be measured in a pass, since one that asks for it in `measure` never stops.
const MAX_ROUNDS: usize = 2 * MAX_HOST_DEPTH;
/// How much wider than asked a shape may be by rounding alone.
const ROUNDING: f64 = 0.01;

pub fn run(contents: &mut Contents, facts: Facts) {
    // Each round reaches the widgets that hold those of the round before.
    for _ in 0..MAX_ROUNDS {
        let mut changed = std::mem::take(&mut contents.widgets.stale.measures);
        if changed.is_empty() {
            return;
        }
        changed.sort_unstable();
        changed.dedup();
        for widget in changed {
            for form in [Form::Full, Form::Compact] {
                measure_again(contents, facts, Leaf { widget, form });
            }
        }
    }
    for widget in std::mem::take(&mut contents.widgets.stale.measures) {
        warn_once(contents, facts, widget, "asks to be measured again whenever it is measured");
    }
}

fn measure_again(contents: &mut Contents, facts: Facts, leaf: Leaf) {
    let Some(slot) = contents.widgets.slot_mut(leaf.widget) else { return };
    // What was never measured is measured when a layout first needs it.
    let Some(old) = slot.measures[leaf.form as usize].take() else { return };
    let panes = slot.panes.clone();
    let new = measure(contents, facts, leaf);
    // The same measure does not mean the same shapes.
    if new == old && new.wrap.is_none() {
        return;
    }
    for id in panes {
        if let Some(pane) = contents.panes.get_mut(id)
            && let (Some(solver), Some(&node)) = (&mut pane.built.solver, pane.built.nodes.get(&leaf))
        {
            solver.set_measure(node, new);
            contents.unsolve(id);
        }
    }
}

/// A widget's measure, from the last time if nothing has changed since.
pub fn measure(contents: &mut Contents, facts: Facts, leaf: Leaf) -> Measure {
    let nothing = Measure::new(0, 0);
    match contents.widgets.slot(leaf.widget).map(|slot| slot.measures[leaf.form as usize]) {
        Some(None) if contents.widgets.depth < MAX_HOST_DEPTH => {}
        Some(None) => {
            let message = format!("widgets hold widgets more than {MAX_HOST_DEPTH} levels deep");
            facts.log.report(Error::Layout(message));
            return nothing;
        }
        known => return known.flatten().unwrap_or(nothing),
    }
    facts.log.count(|counters| counters.measures += 1);
    contents.widgets.depth += 1;
    let answer = contents.call(facts, leaf.widget, |widget, mut cx| {
        cx.measuring = Some(leaf.form);
        (widget.measure(&mut cx), cx.reads.get())
    });
    contents.widgets.depth -= 1;
    let Some((reported, reads)) = answer else { return nothing };
    let measure = reported.mended();
    if measure != reported {
        let fault = format!("reported an unsound size, which was mended: {reported:?}");
        warn_once(contents, facts, leaf.widget, &fault);
    }
    let Some(slot) = contents.widgets.slot_mut(leaf.widget) else { return nothing };
    slot.measure_reads.theme |= reads.theme;
    slot.measure_reads.scale |= reads.scale;
    *slot.measures[leaf.form as usize].insert(measure)
}

/// The size that the wrapping widget at a node of a pane takes within a width.
pub fn shape(contents: &mut Contents, facts: Facts, pane: PaneId, node: NodeId, width: f64) -> Shape {
    facts.log.count(|counters| counters.shapes += 1);
    let leaf = contents.panes.get(pane).and_then(|pane| pane.built.leaves.get(&node)).copied();
    let Some(leaf) = leaf.filter(|_| contents.widgets.depth < MAX_HOST_DEPTH) else {
        return Shape::new(width, 0.0);
    };
    contents.widgets.depth += 1;
    let size = contents.call(facts, leaf.widget, |widget, mut cx| {
        cx.measuring = Some(leaf.form);
        widget.shape(width, &mut cx)
    });
    contents.widgets.depth -= 1;
    let size = sound_shape(contents, facts, leaf, width, size.unwrap_or(Size::new(width, 0.0)));
    Shape::new(size.width.clamp(0.0, MAX_LENGTH), size.height.clamp(0.0, MAX_LENGTH))
}

fn sound_shape(contents: &mut Contents, facts: Facts, leaf: Leaf, width: f64, size: Size) -> Size {
    if !size.is_finite() {
        let fault = format!("returned the shape {size} for the width {width}; it was given no height");
        warn_once(contents, facts, leaf.widget, &fault);
        return Size::new(width, 0.0);
    }
    let measure = contents.widgets.slot(leaf.widget).and_then(|slot| slot.measures[leaf.form as usize]);
    let promised_to_fit = measure.is_some_and(|measure| width >= measure.width.min);
    if promised_to_fit && size.width > width + ROUNDING {
        let fault = format!("returned the shape {size}, which is wider than the {width} that it was given");
        warn_once(contents, facts, leaf.widget, &fault);
    }
    // A shape that is too wide counts as one that cannot wrap, which rounding must not cause.
    if size.width <= width + ROUNDING { Size::new(size.width.min(width), size.height) } else { size }
}

fn warn_once(contents: &mut Contents, facts: Facts, widget: WidgetId, fault: &str) {
    if contents.widgets.slot_mut(widget).is_some_and(|slot| !std::mem::replace(&mut slot.warned, true)) {
        facts.log.warn(format_args!("{} {fault}", contents.widgets.title(widget)));
    }
}

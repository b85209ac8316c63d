//! The measure pass: asks the widgets that changed for their sizes, and tells the solvers.

use crate::tree::{MAX_HOST_DEPTH, Tree};
use crate::view::{Form, Leaf};
use crate::{Error, Measure};

/// How often one widget may be measured in a pass, since one that asks for it in `measure` never stops.
const MAX_ROUNDS: usize = 2 * MAX_HOST_DEPTH;

impl Tree {
    pub fn measure_changed(&mut self) {
        // Each round reaches the widgets that hold those of the round before.
        for _ in 0..MAX_ROUNDS {
            let mut changed = std::mem::take(&mut self.dirty.measure);
            if changed.is_empty() {
                return;
            }
            changed.sort_unstable();
            changed.dedup();
            for widget in changed {
                for form in [Form::Full, Form::Compact] {
                    self.measure_again(Leaf { widget, form });
                }
            }
        }
        self.dirty.measure.clear();
    }

    fn measure_again(&mut self, leaf: Leaf) {
        let Some(slot) = self.widgets.get_mut(&leaf.widget) else { return };
        // What was never measured is measured when a layout first needs it.
        let Some(old) = slot.measures[leaf.form as usize].take() else { return };
        let panes = slot.panes.clone();
        let new = self.measure(leaf);
        // The same measure does not mean the same shapes.
        if new == old && new.wrap.is_none() {
            return;
        }
        for id in panes {
            if let Some(pane) = self.panes.get_mut(&id)
                && let (Some(solver), Some(&node)) = (&mut pane.solver, pane.nodes.get(&leaf))
            {
                solver.set_measure(node, new);
                self.unsolve(id);
            }
        }
    }

    /// A widget's measure, from the last time if nothing has changed since.
    pub fn measure(&mut self, leaf: Leaf) -> Measure {
        let nothing = Measure::new(0, 0);
        match self.widgets.get(&leaf.widget).map(|slot| slot.measures[leaf.form as usize]) {
            Some(None) if self.host_depth < MAX_HOST_DEPTH => {}
            Some(None) => {
                self.report(Error::Layout(format!(
                    "widgets hold widgets more than {MAX_HOST_DEPTH} levels deep"
                )));
                return nothing;
            }
            known => return known.flatten().unwrap_or(nothing),
        }
        self.counters.measures += 1;
        self.host_depth += 1;
        let answer = self.call(leaf.widget, |widget, mut cx| {
            cx.measuring = Some(leaf.form);
            (widget.measure(&mut cx), cx.reads.get())
        });
        self.host_depth -= 1;
        let (Some((reported, reads)), Some(slot)) = (answer, self.widgets.get_mut(&leaf.widget)) else {
            return nothing;
        };
        let measure = reported.mended();
        if measure != reported && !std::mem::replace(&mut slot.warned, true) {
            log::warn!("{} reported an unsound size, which was mended: {reported:?}", slot.type_name);
        }
        slot.measure_reads.theme |= reads.theme;
        slot.measure_reads.scale |= reads.scale;
        *slot.measures[leaf.form as usize].insert(measure)
    }
}

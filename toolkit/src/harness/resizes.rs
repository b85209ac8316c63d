//! Drags the window's edges, to find widgets that blink and arrangements that are slivers.

use std::ops::RangeInclusive;

use orc_layout::Solver;
use orc_layout::drag::Drags;

use super::Harness;
use super::sights::Spectator;
use crate::Size;

/// The work for each text size.
const BUDGET: u64 = 4 * Drags::DEFAULT_BUDGET;
/// The work for each solve. An answer that a frame's budget cuts short depends on the sizes before it.
const SOLVE_BUDGET: u64 = Solver::DEFAULT_BUDGET / 4;

/// The window sizes and text sizes that [`Harness::blinks_and_slivers`] goes through.
///
/// By default the window is from 240 × 240 to 1920 × 1200, and text is at 80%, 100%, 140% and 200%.
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Resizes {
    widths: RangeInclusive<u32>,
    heights: RangeInclusive<u32>,
    text_scales: Vec<f64>,
}

impl Default for Resizes {
    fn default() -> Self {
        Self { widths: 240..=1920, heights: 240..=1200, text_scales: vec![0.8, 1.0, 1.4, 2.0] }
    }
}

impl Resizes {
    /// Sets the window's widths, in logical pixels.
    pub fn widths(self, widths: RangeInclusive<u32>) -> Self {
        Self { widths, ..self }
    }

    /// Sets the window's heights, in logical pixels.
    pub fn heights(self, heights: RangeInclusive<u32>) -> Self {
        Self { heights, ..self }
    }

    /// Sets the text sizes: 2 is text at 200%.
    pub fn text_scales(self, scales: impl IntoIterator<Item = f64>) -> Self {
        Self { text_scales: scales.into_iter().collect(), ..self }
    }
}

/// Every size at once.
impl Harness {
    /// Drags the window through the default [`Resizes`].
    ///
    /// # Panics
    /// With the list of [`blinks_and_slivers`](Self::blinks_and_slivers), if there are any.
    #[track_caller]
    pub fn assert_steady(&mut self) {
        let flaws = self.blinks_and_slivers(&Resizes::default());
        assert!(flaws.is_empty(), "the layout flickers as the window is resized:\n- {}", flaws.join("\n- "));
    }

    /// Drags the window's edges, and has a sentence for each [blink](orc_layout::drag::Blink) and each
    /// [sliver](orc_layout::drag::Sliver) in any layout on screen. If the app is too much work to try at every
    /// pixel, a sentence says that too.
    ///
    /// The window and its text end at the sizes that they had. Like any resize, it closes menus and runs the app's
    /// `on_resize`.
    ///
    /// # Panics
    /// If `resizes` has no size in it, or a text scale that is not above 0.
    #[track_caller]
    pub fn blinks_and_slivers(&mut self, resizes: &Resizes) -> Vec<String> {
        let Resizes { widths, heights, text_scales } = resizes;
        let is_empty = widths.is_empty() || heights.is_empty() || text_scales.is_empty();
        assert!(!is_empty, "there is no size to try in {resizes:?}");
        assert!(
            text_scales.iter().all(|&scale| scale > 0.0),
            "a text scale must be above 0: {text_scales:?}"
        );

        let (environment, budget) = (self.runtime.environment(), self.runtime.tree().surroundings.budget);
        // The focus would wander as widgets hide, and what is on screen must depend on the size alone.
        let focus = std::mem::take(&mut self.runtime.tree_mut().focus);
        self.runtime.set_budget(budget.max(SOLVE_BUDGET));
        let drags = Drags::new(widths.clone(), heights.clone()).budget(BUDGET);
        let flaws = text_scales.iter().flat_map(|&scale| self.flaws_with_text_at(scale, &drags)).collect();

        self.runtime.set_budget(budget);
        self.runtime.change_environment(|changed| *changed = environment);
        self.runtime.settle();
        let tree = self.runtime.tree_mut();
        crate::frame::focus::set(tree, None);
        tree.focus = focus;
        tree.focus.current.inspect(|&id| tree.contents.widgets.repaint(id));
        self.frame();
        flaws
    }

    fn flaws_with_text_at(&mut self, scale: f64, drags: &Drags) -> Vec<String> {
        let (runtime, mut spectator) = (&mut self.runtime, Spectator::default());
        runtime.change_environment(|it| (it.text_scale, it.reduced_motion) = (scale, true));
        let findings = drags.run(|width, height| {
            runtime
                .change_environment(|environment| environment.size = Size::new(width.into(), height.into()));
            runtime.settle();
            spectator.look(runtime.tree_mut())
        });
        let blinks = findings.blinks.iter().map(|blink| blink.describe(|key| spectator.name(key)));
        let slivers = findings.slivers.iter().map(|sliver| sliver.describe(|key| spectator.name(key)));
        let cut_short = (!findings.complete).then(|| {
            format!(
                "the app is too much work to drag through pixel by pixel, and only {} sizes were tried. \
                 Give `blinks_and_slivers` shorter ranges",
                findings.sizes
            )
        });
        let flaws = blinks.chain(slivers).chain(cut_short);
        flaws.map(|flaw| format!("with text at {:.0}%, {flaw}", 100.0 * scale)).collect()
    }
}

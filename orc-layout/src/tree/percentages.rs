//! Turns percentages into pixels, given the sizes of the parents that they are of.

use rustc_hash::FxHashMap;

use super::{ItemId, Measures, NONE, Surroundings, Tree};
use crate::math::{X, Y};
use crate::{Kind, Layout, RelativeSize};

/// A container, or `NONE` for the window, and an axis.
pub(crate) type Parent = (ItemId, usize);

/// Lengths inside the padding of some parents.
pub(crate) type Bases = FxHashMap<Parent, f64>;

/// What resolving the percentages left to chance.
#[derive(Debug, Default)]
pub(crate) struct Guesses {
    /// The parents whose lengths depend on the answer.
    pub parents: Vec<Parent>,
    /// Leaving their percentages out may add to the loss, so that it gives no lower bound.
    pub may_overstate: bool,
    uses_window: [bool; 2],
}

impl Guesses {
    /// The axes on which some percentage follows from the length of the window.
    pub fn window_axes(&self) -> impl Iterator<Item = usize> {
        [X, Y].into_iter().filter(|&axis| self.uses_window[axis])
    }
}

impl Tree {
    pub fn has_percentages(&self) -> bool {
        !self.relative.is_empty()
    }

    /// Resolves every percentage. Where the length of a parent follows from that of the `window` alone it is used, and
    /// elsewhere that in `guessed`, if there is one. If `pins`, those parents are held to their guesses.
    pub fn resolve_percentages(
        &mut self,
        (layout, measures): (&Layout, &Measures),
        window: [Option<f64>; 2],
        (guessed, pins): (&Bases, bool),
    ) -> Guesses {
        let pinned: Vec<_> =
            self.surroundings.iter().filter(|it| it.1.pinned != [None; 2]).map(|it| *it.0).collect();
        pinned.into_iter().for_each(|item| self.surround(layout, measures, item, |it| it.pinned = [None; 2]));

        let (mut firm, mut guesses) = (FxHashMap::default(), Guesses::default());
        // Parents come first, so their own percentages are resolved by the time that they are asked for.
        for index in 0..self.relative.len() {
            let item = self.relative[index];
            let basis = [X, Y].map(|axis| {
                let extras = Some(self[item].props.extras()).filter(|extras| extras.has_percentage(axis))?;
                let parent = (self.holder(item), axis);
                self.firm_inside(parent, window[axis], &mut firm).or_else(|| {
                    guesses.parents.push(parent);
                    let lowers_preferred = extras.relative[axis].is_some_and(RelativeSize::may_prefer_less)
                        || (extras.max[axis].is_some()
                            && (self[item].kind == Kind::Widget || self[item].props.sized[axis]));
                    guesses.may_overstate |= lowers_preferred || extras.aspect.is_some();
                    if pins { Some(self.held_at(parent, guessed)) } else { guessed.get(&parent).copied() }
                })
            });
            self.surround(layout, measures, item, |around| around.basis = basis);
        }
        guesses.uses_window = [X, Y].map(|axis| firm.contains_key(&(NONE, axis)));
        guesses.parents.sort_unstable();
        guesses.parents.dedup();
        for &(item, axis) in guesses.parents.iter().filter(|parent| pins && parent.0 != NONE) {
            let length = self.held_at((item, axis), guessed);
            self.surround(layout, measures, item, |around| around.pinned[axis] = Some(length));
        }
        guesses
    }

    /// The length inside `parent` that is nearest to its guess, of those that its own size allows.
    fn held_at(&self, (item, axis): Parent, guessed: &Bases) -> f64 {
        let guess = guessed.get(&(item, axis)).copied().unwrap_or(0.0);
        if item == NONE {
            return guess;
        }
        let (limits, padding) =
            (self[item].props.limits[axis], self[item].props.inside().padding[axis].iter().sum::<f64>());
        guess.clamp(limits.min - padding, limits.max - padding).max(0.0)
    }

    fn surround(
        &mut self,
        layout: &Layout,
        measures: &Measures,
        item: ItemId,
        change: impl Fn(&mut Surroundings),
    ) {
        let around = self.surroundings.entry(item).or_default();
        let before = *around;
        change(around);
        if *around != before {
            self.refresh_item(layout, measures, item);
        }
    }

    /// The length inside the padding of a parent, if it is the same in every arrangement.
    fn firm_inside(
        &self,
        (item, axis): Parent,
        window: Option<f64>,
        known: &mut FxHashMap<Parent, Option<f64>>,
    ) -> Option<f64> {
        if item == NONE {
            return *known.entry((NONE, axis)).or_insert(window);
        } else if let Some(&length) = known.get(&(item, axis)) {
            return length;
        }
        let (props, parent) = (&self[item].props, self[item].parent);
        let own = if props.is_box(axis) {
            let is_resolved = !props.extras().has_percentage(axis)
                || self.firm_inside((self.holder(item), axis), window, known).is_some();
            let limits = props.limits[axis];
            (limits.min == limits.max && is_resolved && props.extras().aspect.is_none()).then_some(limits.min)
        } else {
            let cell = self
                .shares_length(parent, axis)
                .then(|| crate::deeper(|| self.firm_inside((parent, axis), window, known)));
            cell.flatten().map(|cell| cell - props.extras().margin[axis].iter().sum::<f64>())
        };
        let length = own.map(|own| (own - props.inside().padding[axis].iter().sum::<f64>()).max(0.0));
        *known.entry((item, axis)).or_insert(length)
    }

    /// Whether each child of `item` has all of its length on `axis`, whatever is chosen.
    fn shares_length(&self, item: ItemId, axis: usize) -> bool {
        if item == NONE {
            return true;
        }
        let parent = self[item].parent;
        match self[item].kind {
            Kind::Either | Kind::Pivot | Kind::Free => true,
            Kind::Row | Kind::Column => {
                self.along(item, false) != Some(axis) && (parent == NONE || self[parent].kind != Kind::Pivot)
            }
            _ => false,
        }
    }
}

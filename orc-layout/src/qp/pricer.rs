//! What the search asks of this layer: the total, a bound and the rectangles of an arrangement with rules.

use std::sync::Arc;

use super::branches::Taken;
use super::kept::Workspaces;
use super::model::Model;
use super::network::Network;
use super::newton::{Newton, Outcome, Point};
use super::program::Window;
use super::tolerance;
use crate::geometry::{Arrangement, Block, Builder, Part, Placer, Seat, TieKey};
use crate::math::{Curve, LARGEST, X, Y};
use crate::tree::LinearRelation;

/// A priced arrangement.
#[derive(Clone, Debug)]
pub(crate) struct Answer {
    pub arrangement: Arrangement,
    pub block: Block,
    /// With the price of violations and of the window, if any.
    pub total: f64,
    /// What OSQP found, if the arrangement needed it.
    pub sizes: Option<Sizes>,
    /// Empty if there are no global choices, since the picks then sort by themselves.
    pub tie_key: TieKey,
}

/// A rule's index, its branch, that branch's cost, and its summed squared violations.
type RuleOutcome = (usize, usize, f64, f64);

/// What the rules of an arrangement came to.
#[derive(Clone, Debug)]
pub(crate) struct Sizes(pub(super) Arc<Solved>);

#[derive(Debug)]
pub(super) struct Solved {
    pub(super) taken: Taken,
    outcomes: Vec<RuleOutcome>,
    pub(super) unreduced: bool,
}

impl Sizes {
    fn new(model: &Model, taken: Taken, unreduced: bool) -> Self {
        let outcome = |(rule, &branch): (usize, &usize)| {
            let missed = model.misses(rule, branch, &taken.point.x).map(|(miss, _)| miss * miss).sum();
            (model.rules[rule].index, branch, model.rules[rule].branches[branch].0, missed)
        };
        let outcomes = taken.branches.iter().enumerate().map(outcome).collect();
        Self(Arc::new(Solved { taken, outcomes, unreduced }))
    }

    /// Whether they miss a hard term by a hair, which may save some loss where that is steep.
    pub fn are_strained(&self) -> bool {
        self.0.taken.point.is_strained
    }

    pub fn branches(&self) -> &[usize] {
        &self.0.taken.branches
    }
}

/// What a program came to in one window. The searches of a solve with an `auto` size mostly ask for it again.
#[derive(Debug)]
pub(super) struct Priced {
    window: Window,
    limit: f64,
    /// `None` if nothing is within the limit.
    sizes: Option<Sizes>,
}

/// Prices arrangements in one window.
pub(crate) struct Pricer<'a, 'b> {
    pub builder: &'a mut Builder<'b>,
    pub workspaces: &'a mut Workspaces,
    /// What each size of the window costs.
    pub window: &'a [Curve; 2],
    /// Every arrangement goes to OSQP whole.
    pub unreduced: bool,
}

/// The length at which `block` would be in `window` on `axis` if there were no rules.
pub(super) fn unruled_length(block: &Block, window: &[Curve; 2], axis: usize) -> f64 {
    let span = block.parts[axis].span().filter(|_| window[axis].low() < window[axis].high());
    let both = span.map(|span| span.curve().plus(&window[axis])).filter(|both| !both.is_empty());
    both.map_or(window[axis].low(), |both| both.at_slope(0.0).0.size)
}

/// The size at which `block` would be in `window` if there were no rules, as a program on `axes` sees it.
fn unruled_size(axes: [bool; 2], block: &Block, window: &[Curve; 2]) -> [f64; 2] {
    [X, Y].map(|axis| if axes[axis] { unruled_length(block, window, axis) } else { 0.0 })
}

/// What `block` loses beside the program of `model`: its costs, and its loss on an axis that the program leaves out.
pub(super) fn loss_beside(model: &Model, block: &Block, window: &[Curve; 2]) -> f64 {
    let parts =
        [X, Y].map(|axis| if model.network.axes[axis] { Part::Absent } else { block.parts[axis].clone() });
    Block { cost: block.cost, parts }.loss_in(window)
}

impl Pricer<'_, '_> {
    /// Whether the closed forms leave any size of `arrangement` open.
    pub fn is_needed(&mut self, arrangement: &Arrangement, block: &Block) -> bool {
        let coupled = block.parts.iter().any(|part| part.span().is_some_and(|span| span.coupled));
        if self.unreduced || (!coupled && self.builder.tree.rules.is_empty()) {
            return self.unreduced || !self.has_height_for_ratios(block);
        }
        let posed = self.workspaces.get(self.builder, arrangement, block, false).0;
        let network = &posed.model.network;
        if !network.spans && network.rules.is_empty() {
            return !self.has_height_for_ratios(block);
        }
        let window = Window::new(self.window, network.axes);
        if posed.last.as_ref().is_some_and(|last| last.window == window) {
            return true;
        }
        // In a window that may be of any length, the rules would have to hold at all the best ones.
        let Some(size) = window.firm() else { return true };
        self.builder.meter.spend((network.slots.len() + network.rules.len()) as u64 / 2);
        !network.needs_no_program(self.builder.tree, size)
    }

    /// The sizes that the window may have, at no price.
    pub(super) fn free_window(&self) -> [Curve; 2] {
        self.window.each_ref().map(|curve| Curve::flat(curve.low(), curve.high()))
    }

    fn has_height_for_ratios(&mut self, block: &Block) -> bool {
        if !block.has_aspect() {
            return true;
        }
        let window = self.free_window();
        // A height that is still sought gets room for the ratios afterwards, so its limit does not hold them back.
        let heights = Curve::flat(window[Y].low(), window[Y].firm().unwrap_or(LARGEST));
        self.builder.has_height_for_ratios(block, unruled_length(block, &window, X), &heights)
    }

    /// The total of `arrangement` with its rules, unless they cannot hold or it is above `limit`.
    pub fn price(&mut self, arrangement: &Arrangement, block: &Block, limit: f64) -> Option<(f64, Sizes)> {
        let z3_threshold = self.workspaces.z3_threshold;
        let (posed, workspace) = self.workspaces.get(self.builder, arrangement, block, self.unreduced);
        let model = &mut posed.model;
        let (window, beside) =
            (Window::new(self.window, model.network.axes), loss_beside(model, block, self.window));
        let limit = limit - beside;
        let known = posed.last.as_ref().filter(|last| last.window == window);
        let sizes = match known.filter(|last| last.sizes.is_some() || limit <= last.limit) {
            Some(last) => last.sizes.clone().filter(|sizes| sizes.0.taken.total <= limit),
            None => {
                model.program.set_window(window);
                let x = model.network.unruled(unruled_size(model.network.axes, block, self.window));
                let start = Point { x: model.reduction.project(&x), ..Point::default() };
                let was_cut_short = std::mem::take(&mut self.builder.meter.cut_short);
                let taken = workspace.solve(model, self.builder, &start, z3_threshold, limit);
                let sizes = taken.map(|taken| Sizes::new(model, taken, self.unreduced));
                posed.last =
                    (!self.builder.meter.cut_short).then(|| Priced { window, limit, sizes: sizes.clone() });
                self.builder.meter.cut_short |= was_cut_short;
                sizes
            }
        };
        sizes.map(|sizes| (beside + sizes.0.taken.total, sizes))
    }

    /// A lower bound for a partial arrangement, with the rules whose nodes it already shows.
    pub fn bound(&mut self, block: &Block, limit: f64) -> f64 {
        let mut network = Network::new(self.builder, block, false);
        let rules = &self.builder.tree.rules;
        network.rules.retain(|&rule| rules[rule].branches.len() == 1);
        // Where the closed forms meet the rules, they are the bound already.
        let x = network.unruled(unruled_size(network.axes, block, self.window));
        let holds = |relation: &LinearRelation| {
            let value = network.value(relation, &x);
            value > relation.low - tolerance::HOLDS && value < relation.high + tolerance::HOLDS
        };
        if !network.is_tied() && network.rules.iter().flat_map(|&rule| rules[rule].relations()).all(holds) {
            return 0.0;
        }
        let mut model = Model::new(self.builder, network, false);
        if model.impossible {
            return f64::INFINITY;
        }
        // The closed forms charge a ratio only for its least height, and a bound must not charge more.
        let [_, unpriced] = self.free_window();
        let height = if block.has_aspect() { unpriced } else { self.window[Y].clone() };
        model.program.set_window(Window::new(&[self.window[X].clone(), height], model.network.axes));
        let mut point = Point { x: model.reduction.project(&x), ..Point::default() };
        let (beside, meter) = (loss_beside(&model, block, self.window), &mut self.builder.meter);
        let newton = Newton::new(&model.program, meter);
        match newton.map(|mut newton| newton.solve(&model.program, &mut point, limit - beside, meter)) {
            Some(Outcome::Solved(loss)) => beside + loss - tolerance::BOUND * self.builder.tolerance(loss),
            Some(Outcome::Out) => f64::INFINITY,
            Some(Outcome::Failed) | None => 0.0,
        }
    }

    /// Writes the rectangles of an answer that has `sizes`.
    pub fn place(
        &mut self,
        Answer { arrangement, block, .. }: &Answer,
        Sizes(solved): &Sizes,
        place: impl FnOnce(&Builder<'_>, &dyn Fn(&mut Placer<'_>)),
    ) {
        let mut settler = self.workspaces.settler.take().unwrap_or_default();
        let model = &self.workspaces.get(self.builder, arrangement, block, solved.unreduced).0.model;
        let (network, taken) = (&model.network, &solved.taken);
        let (size, best) = (self.window.each_ref().map(Curve::low), model.reduction.expand(&taken.point.x));
        settler.wishes.gather(self.builder.tree, network, size, &best, &taken.branches, None);
        let mut settled = settler.settle(&mut self.builder.meter);
        if settled && !network.heights.is_empty() {
            // How room is shared in and around a box with an aspect ratio depends on the size that it has come to.
            let widths = network.box_widths(|slot| settler.drawn(slot));
            settler.wishes.gather(self.builder.tree, network, size, &best, &taken.branches, Some(&widths));
            settled = settler.settle(&mut self.builder.meter);
        }
        let drawn = |slot: usize| match settled {
            true => settler.drawn(slot),
            false => (network.drawn(slot).0.at(&best), network.drawn(slot).1.at(&best)),
        };
        place(self.builder, &|placer| {
            network.place(drawn, placer);
            for axis in [X, Y].into_iter().filter(|&axis| !model.network.axes[axis]) {
                if let Some(span) = block.parts[axis].span() {
                    placer.axis = axis;
                    placer.place(span, 0.0, size[axis], Seat::default());
                }
            }
        });
        self.workspaces.settler = Some(settler);
    }

    /// The outcome of each rule that applies in `answer`.
    pub fn rule_outcomes(&self, answer: &Answer) -> Vec<RuleOutcome> {
        answer.sizes.as_ref().map_or_else(Vec::new, |sizes| sizes.0.outcomes.clone())
    }
}

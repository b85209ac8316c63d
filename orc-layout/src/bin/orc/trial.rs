//! Finds choices that are never taken, by solving at many sizes. That is no proof: one may win in between.

use std::collections::{HashMap, HashSet};

use orc_layout::strategy::ChoiceKind;
use orc_layout::{Conflict, Decision, Extent, Kind, Layout, NodeId, Solution, Solver};

use crate::check::{Warning, describe, resolved};

/// Widths and heights on a ladder of this many rungs, each a fixed factor above the last.
const RUNGS: usize = 48;
const LOWEST: f64 = 16.0;
/// The ladder goes higher for a layout that wants more.
const HIGHEST: f64 = 4000.0;
const MOST_WORK: u64 = 4 * Solver::DEFAULT_BUDGET;

/// What happened at the sizes tried. Only answers that fit count.
#[derive(Default)]
pub struct Trial {
    sizes: usize,
    highest: f64,
    /// Nodes and places that were shown.
    shown: HashSet<NodeId>,
    /// How each Pivot stood.
    stances: HashMap<NodeId, HashSet<String>>,
    /// The worst conflict at the largest size, if nothing has fitted.
    conflict: Option<Conflict>,
}

impl Trial {
    pub fn run(mut solver: Solver) -> Self {
        let (width, height) = solver.solve((Extent::Auto, Extent::Auto)).size();
        let mut trial = Self { highest: HIGHEST.max(2.0 * width.max(height)).ceil(), ..Self::default() };
        let highest = trial.highest;
        let rung =
            |index: usize| (highest * (LOWEST / highest).powf(index as f64 / (RUNGS - 1) as f64)).round();
        // A stride that shares no factor with the count visits every size, and spreads the early ones out.
        let order = (0..RUNGS * RUNGS).map(|step| step * 1427 % (RUNGS * RUNGS));
        let ladder = order.map(|index| (rung(index / RUNGS), rung(index % RUNGS)));
        let (mut work, mut known) = (0, HashSet::new());
        for size in [(width, height)].into_iter().chain(ladder) {
            let solution = solver.solve(size);
            trial.sizes += 1;
            work += solution.stats().work + solution.shown().len() as u64;
            if size == (highest, highest) {
                trial.conflict = solution.conflicts().first().cloned();
            }
            if solution.fits() && known.insert(solution.arrangement()) {
                let choices = solver.choices();
                trial.record(solver.layout(), solver.solution(), choices);
            }
            if work > MOST_WORK {
                break;
            }
        }
        trial.conflict.take_if(|_| !known.is_empty());
        trial
    }

    fn record(&mut self, layout: &Layout, solution: &Solution, choices: Vec<Decision>) {
        self.shown.extend(solution.shown());
        self.shown.extend(choices.iter().filter_map(|choice| choice.taken));
        // A place that no choice speaks of is shown if its parent and its definition are.
        let chose = |choice: &&Decision| choice.taken.is_some();
        let decided: HashSet<_> =
            choices.iter().filter(chose).filter_map(|it| Some((it.kind, it.node?))).collect();
        for &parent in
            solution.shown().iter().filter(|&&node| !decided.contains(&(ChoiceKind::Alternative, node)))
        {
            self.shown.extend(layout.children(parent).iter().filter(|&&child| {
                let definition = resolved(layout, child);
                solution.rect(definition).is_some() && !decided.contains(&(ChoiceKind::Place, definition))
            }));
        }
        for choice in choices.into_iter().filter(|choice| choice.kind == ChoiceKind::Turn) {
            choice
                .node
                .into_iter()
                .for_each(|node| _ = self.stances.entry(node).or_default().insert(choice.chosen.clone()));
        }
    }

    pub fn warnings(&self, layout: &Layout) -> Vec<Warning> {
        let tried = format!("{} sizes tried, up to {1} × {1}", self.sizes, self.highest);
        if let Some(conflict) = &self.conflict {
            return vec![(
                conflict.position,
                format!("nothing fits at any of {tried}: {}", conflict.message),
            )];
        }
        let finding = |node: NodeId| {
            if let Some(stances) = self.stances.get(&node).filter(|stances| stances.len() == 1) {
                return Some(format!("{} {} at all", describe(layout, node), stances.iter().next()?));
            }
            let parent = layout
                .parent(node)
                .filter(|parent| self.shown.contains(parent) && !self.shown.contains(&node))?;
            let outcome = match (layout.kind(parent), layout.kind(node)) {
                (Some(Kind::Either), _) => "is an alternative that never wins in",
                (_, Some(Kind::Place(_))) => "is never shown at this place in",
                _ => "is never shown in",
            };
            Some(format!("{} {outcome} the", describe(layout, node)))
        };
        layout
            .nodes()
            .filter_map(|node| Some((layout.position(node), format!("{} {tried}", finding(node)?))))
            .collect()
    }
}

//! The paper's baseline without a search of its own: the whole layout as one problem for Z3's optimiser.
//!
//! Minimums and `require` rules are hard constraints, choices are ORs, and preferred sizes and costs are soft
//! constraints. Z3 meets as many of those as it can, which is not the least loss, so no proof is claimed. The
//! arrangement that it finds is then sized and priced as any other.

mod containers;
mod lines;
mod problem;

use z3::ast::Bool;
use z3::{Model, Params, SatResult, StatisticsValue};

use problem::{Problem, Variables};

use super::plan::{Lines, Plan};
use super::{ChoiceKind, Search, Strategy, first_lacking, is_beyond_the_paper};
use crate::Setting;
use crate::tree::{ItemId, Members, Tree};

/// The units of our budget that take about as long as one of Z3's `rlimit`.
const WORK_PER_RESOURCE: u64 = 16;
/// What it takes to state one node or relation.
const WORK_TO_STATE: u64 = 500;

pub(super) struct PureZ3;

impl Strategy for PureZ3 {
    fn search(&mut self, search: &mut Search<'_>) {
        if first_lacking(self, search.layout).is_some() {
            return;
        }
        let context = &mut search.context;
        let tree = &context.builder.tree;
        let relations = tree.rules.iter().flat_map(|rule| &rule.branches).map(|branch| branch.1.len());
        let stating = WORK_TO_STATE * (tree.len() + relations.sum::<usize>()) as u64;
        if !search.spend(stating) {
            return;
        }
        let context = &mut search.context;
        let window = context.window.each_ref().map(|window| window.low());
        let Problem { optimize, variables, .. } = Problem::new(&mut context.builder, window);

        let meter = &mut context.builder.meter;
        let resources = meter.until.saturating_sub(meter.stats.work) / WORK_PER_RESOURCE;
        let mut params = Params::new();
        // To Z3, zero means no limit.
        params.set_u32("rlimit", resources.clamp(1, u32::MAX.into()) as u32);
        optimize.set_params(&params);
        let used = || match optimize.get_statistics().value("rlimit count") {
            Some(StatisticsValue::UInt(count)) => count.into(),
            Some(StatisticsValue::Double(count)) => count as u64,
            None => 0,
        };
        let (before, verdict) = (used(), optimize.check(&[]));
        meter.stats.z3_calls += 1;
        meter.spend(WORK_PER_RESOURCE * used().saturating_sub(before));
        if verdict == SatResult::Unknown {
            meter.affords(u64::MAX);
        }
        // Out of budget, the model is the best so far, if there is any.
        if let Some(model) = (verdict != SatResult::Unsat).then(|| optimize.get_model()).flatten() {
            let reading = Reading { model, variables };
            let globals = reading.globals(context.builder.tree);
            let arrangement = reading.arrangement(context.builder.tree, globals);
            context.offer(&arrangement, f64::INFINITY);
        }
    }

    fn lacks(&self, setting: &Setting) -> bool {
        let stages = matches!(setting, Setting::HideStage(_) | Setting::TurnStage(_) | Setting::ShowStage(_));
        stages || is_beyond_the_paper(setting)
    }
}

/// The choices in one of Z3's models.
struct Reading {
    model: Model,
    variables: Variables,
}

impl Reading {
    fn holds(&self, condition: &Bool) -> bool {
        self.model.eval(condition, true).and_then(|value| value.as_bool()).unwrap_or(false)
    }

    fn count<'a>(&self, conditions: impl IntoIterator<Item = &'a Bool>) -> u32 {
        conditions.into_iter().filter(|condition| self.holds(condition)).count() as u32
    }

    fn globals(&self, tree: &Tree) -> Vec<u32> {
        let mut values = Vec::new();
        while let Some(choice) = tree.globals.next(&values) {
            let conditions = &self.variables.globals[values.len()];
            let value = match choice.kind {
                ChoiceKind::Place => conditions.iter().take_while(|place| !self.holds(place)).count() as u32,
                _ => self.count(conditions),
            };
            values.push(value.min(choice.values.len().saturating_sub(1) as u32));
        }
        values
    }
}

impl Plan for Reading {
    fn value(&self, item: ItemId) -> u32 {
        let options = self.variables.options.get(&item).into_iter().flatten();
        options.into_iter().find(|(_, taken)| self.holds(taken)).map_or(0, |(value, _)| *value)
    }

    fn hidden(&self, _: ItemId, members: &Members) -> u32 {
        let optional = members.hiding.iter().map(|&index| members.all[index as usize]);
        self.count(optional.filter_map(|child| self.variables.hidden.get(&child)))
    }

    fn lines(&self, _: ItemId, shown: &[ItemId]) -> Lines {
        let (mut lines, mut band) = (Lines::default(), None);
        for (index, child) in shown.iter().enumerate() {
            let seat = self.variables.seats.get(child).filter(|seat| self.holds(&seat.present));
            let own = seat.map_or(band.unwrap_or(0), |seat| self.count(&seat.past) as usize);
            if band.replace(own) != Some(own) || seat.is_some_and(|seat| self.holds(&seat.breaks)) {
                lines.ends[own].push(0);
                lines.right.extend((own == 1).then_some(0));
            }
            lines.ends[own].last_mut().into_iter().for_each(|end| *end = index + 1);
            if let Some(right) = lines.right.last_mut().filter(|_| own == 1) {
                *right += usize::from(*right > 0 || seat.is_some_and(|seat| self.holds(&seat.right)));
            }
        }
        lines
    }
}

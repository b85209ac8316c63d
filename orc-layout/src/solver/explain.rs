//! Why each choice came out as it did: the best answer that makes it another way.

mod ledger;
mod staged;
mod standings;

use std::fmt;

use self::ledger::{Drawn, Ledger};
use super::finish::Canvas;
use super::phases::Found;
use super::{Decision, Solver};
use crate::geometry::Mode;
use crate::math::Curve;
use crate::search::Ban;
use crate::strategy::Search;
use crate::tree::ChoiceKind;
use crate::{Conflict, Shapes, Viewport};

/// What a banned branch costs: more than any other answer, fitting or not.
const PROHIBITIVE: f64 = 1e18;

/// A choice, and what came second. It displays as a sentence.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Reason {
    /// What was chosen.
    pub decision: Decision,
    /// The same choice in the best answer that makes it another way, if one was found. For a stage above 0,
    /// that is the best of the lower stages.
    pub runner_up: Option<Decision>,
    /// The stage of that answer, if it is another and the choice is not the stage itself.
    pub other_stage: Option<u32>,
    /// Why that lost.
    pub verdict: Verdict,
    /// If it is ruled out, all that clashes in it, worst first.
    pub clashes: Vec<Conflict>,
    /// If it loses more, what it mostly pays for, the largest first. Each is a phrase, such as "hiding `help`".
    pub pays_for: Vec<String>,
    /// Whether the search proved that no other way comes closer.
    pub proved: bool,
}

/// Why a runner-up lost.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Verdict {
    /// Its loss is higher by this much.
    Loses(f64),
    /// Its loss is the same, and it comes later in the tie order.
    Ties,
    /// It does not fit, worst of all in this.
    RuledOut(Conflict),
    /// No other way was found.
    NoOther,
    /// The stage leaves no other way.
    #[non_exhaustive]
    Staged {
        /// The stage at which this changes.
        from: u32,
        /// The stage that the layout is at.
        stage: u32,
    },
}

impl Reason {
    fn without_runner_up(decision: Decision, verdict: Verdict, proved: bool) -> Self {
        Self {
            decision,
            runner_up: None,
            other_stage: None,
            verdict,
            clashes: Vec::new(),
            pays_for: Vec::new(),
            proved,
        }
    }
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}. ", self.decision)?;
        if let Some(runner_up) = &self.runner_up {
            write!(
                f,
                "{}: it {}{}, ",
                if self.proved { "Runner-up" } else { "Best other found" },
                runner_up.chosen,
                self.other_stage.map(|stage| format!(" at stage {stage}")).unwrap_or_default()
            )?;
        }
        if !self.pays_for.is_empty() {
            write!(f, "pays for {}, ", self.pays_for.join(" and for "))?;
        }
        match &self.verdict {
            Verdict::Loses(loss) if *loss < 0.0 => write!(f, "and loses {:.2} less.", -loss),
            Verdict::Loses(loss) => write!(f, "and loses {loss:.*} more.", if *loss < 0.05 { 6 } else { 2 }),
            Verdict::Ties => f.write_str("and ties, but comes later."),
            Verdict::RuledOut(_) => {
                let clashes: Vec<_> = self.clashes.iter().map(|clash| clash.message.as_str()).collect();
                write!(f, "but then {}.", clashes.join(", and "))
            }
            Verdict::Staged { from, stage } if from <= stage => {
                write!(f, "That is so from stage {from} on, and the layout is at stage {stage}.")
            }
            Verdict::Staged { from, stage } => {
                write!(f, "That is so before stage {from}, and the layout is at stage {stage}.")
            }
            Verdict::NoOther if self.proved => f.write_str("There is no other way."),
            Verdict::NoOther => f.write_str("No other way was found within the budget."),
        }
    }
}

impl Solver {
    /// The choices of the last answer: the stage, places and connected flows, then containers in document order,
    /// then rules, and last what the stage decides. How text wraps is left out.
    pub fn choices(&mut self) -> Vec<Decision> {
        let Some((mode, answer)) = self.state.last.clone() else { return Vec::new() };
        let mut search = self.state.search(&self.layout, None);
        search.context.builder.mode = if mode == Mode::Bare { Mode::Soft } else { mode };
        let made = search.shown_decisions(&answer, &self.canvas.solution);
        let staged = search.staged_decisions(&self.canvas.solution, made.iter().map(|made| &made.0));
        made.into_iter().map(|made| made.0).chain(staged.into_iter().map(|staged| staged.0)).collect()
    }

    /// For each of [`choices`](Self::choices), the runner-up and why it lost. This solves again for each,
    /// all within one budget. Pass `shapes` if the last solve had them.
    pub fn explain(&mut self, mut shapes: Option<&mut dyn Shapes>) -> Vec<Reason> {
        let solution = self.solution().clone();
        let viewport = Viewport::new(solution.size[0], solution.size[1]).right_to_left(solution.rtl);
        // The runners-up need the tree as a search for this size leaves it.
        self.later.forget();
        self.solve_for(
            Viewport { snap: solution.snap, ..viewport },
            shapes.as_mut().map(|shapes| &mut **shapes as &mut dyn Shapes),
        );
        self.canvas.solution.stats = solution.stats;
        let Some((mode, answer)) = self.state.last.clone() else { return Vec::new() };

        // The bans must not disturb what is kept for the next resize.
        let spare = self.state.workspaces.emptied();
        let kept = std::mem::replace(&mut self.state.workspaces, spare);
        let mut search = self.state.search(&self.layout, shapes);
        search.context.builder.mode = if mode == Mode::Bare { Mode::Soft } else { mode };
        let decisions = search.shown_decisions(&answer, &solution);
        search.context.builder.meter.budget /= 2 * decisions.len().max(4) as u64;
        let window = solution.size.map(|length| Curve::point(length, 0.0));
        search.context.window = window.clone();
        let fitting = (mode == Mode::Strict).then(|| (answer.total, search.ledger(&answer, &solution)));
        let staged = search.staged_decisions(&solution, decisions.iter().map(|made| &made.0));
        let by_stage = |from| Verdict::Staged { from, stage: solution.stage };
        // A runner-up gets the answer's percentages, which may not be its own.
        let is_exact = solution.optimal || !search.context.builder.tree.has_percentages();
        let mut reasons = Vec::new();
        for (decision, ban) in decisions {
            let mut reason = search.reason(decision, ban, &window, fitting.as_ref());
            reason.proved &= is_exact;
            reason
                .other_stage
                .take_if(|stage| *stage == solution.stage || reason.decision.kind == ChoiceKind::Stage);
            reasons.push(reason);
        }
        let staged = staged.into_iter();
        reasons
            .extend(staged.map(|(decision, from)| Reason::without_runner_up(decision, by_stage(from), true)));
        self.state.workspaces = kept;
        reasons
    }
}

impl Search<'_> {
    /// `fitting` has the loss of the answer and its ledger, unless it is a misfit.
    fn reason(
        &mut self,
        decision: Decision,
        ban: Ban,
        window: &[Curve; 2],
        fitting: Option<&(f64, Ledger)>,
    ) -> Reason {
        let cost = self.impose(Some(ban), PROHIBITIVE);
        // That a higher stage loses more is no news, so the search sees only the lower ones.
        let stages = &mut self.context.builder.tree.globals.stages.all;
        let higher = match ban {
            Ban::Global { value: value @ 1.., .. } if decision.kind == ChoiceKind::Stage => {
                stages.split_off(value as usize)
            }
            _ => Vec::new(),
        };
        let meter = &mut self.context.builder.meter;
        meter.cut_short = false;
        let budget = meter.budget;
        let mut run = |mode| {
            self.context.builder.meter.renew(budget);
            Some((
                mode,
                self.run_under(window.clone(), mode, f64::INFINITY)
                    .filter(|other| other.total < PROHIBITIVE)?,
            ))
        };
        let other = fitting.and_then(|_| run(Mode::Strict)).or_else(|| run(Mode::Soft));
        let proved = !self.context.builder.meter.cut_short;
        self.context.builder.tree.globals.stages.all.extend(higher);
        let mut reason = Reason::without_runner_up(decision, Verdict::NoOther, proved);
        if let Some((mode, answer)) = other {
            let mut decisions = self.decisions(&answer).into_iter();
            reason.runner_up =
                decisions.find(|(_, its)| its.is_on_same_choice(ban)).map(|(decision, _)| decision);
            if reason.runner_up.is_some() {
                self.judge(&mut reason, &Found { answer, mode, misfit: proved }, fitting);
            }
        }
        self.impose(None, cost);
        reason
    }

    /// Fills in why the runner-up lost.
    fn judge(&mut self, reason: &mut Reason, runner_up: &Found, fitting: Option<&(f64, Ledger)>) {
        let mut canvas = Canvas::default();
        canvas.draw(self, runner_up, None);
        let solution = &canvas.solution;
        let ledger = solution.fits.then(|| self.ledger(&runner_up.answer, solution));
        let drawn = Drawn {
            layout: self.layout,
            tree: self.context.builder.tree,
            solution,
            questioned: reason.decision.rule,
        };
        reason.other_stage = Some(solution.stage);
        reason.clashes.clone_from(&solution.conflicts);
        for clash in &mut reason.clashes {
            let rule = drawn.tree.rules.iter().find(|rule| Some(rule.id) == clash.rule);
            clash.message.extend(rule.map(|rule| drawn.held_back(rule)));
        }
        let difference = solution.loss - fitting.map_or(0.0, |fitting| fitting.0);
        reason.verdict = match reason.clashes.first() {
            Some(worst) => Verdict::RuledOut(worst.clone()),
            None if difference.abs() <= 1e-6 + 1e-9 * solution.loss => Verdict::Ties,
            None => Verdict::Loses(difference),
        };
        if let (Verdict::Loses(0.0..), Some(ledger), Some((_, winner))) = (&reason.verdict, ledger, fitting) {
            reason.pays_for = ledger.excess(winner, &drawn);
        }
    }

    /// Puts `ban` in place of the one before. A branch is banned by its cost: that is set to `cost`, and
    /// what it was is returned.
    fn impose(&mut self, ban: Option<Ban>, cost: f64) -> f64 {
        let before = std::mem::replace(&mut self.context.ban, ban);
        let tree = &mut *self.context.builder.tree;
        tree.question(if let Some(Ban::Local { item, .. }) = ban { Some(item) } else { None });
        let Some(Ban::Branch { rule, branch }) = ban.or(before) else { return cost };
        self.context.workspaces.clear();
        std::mem::replace(&mut tree.rules[rule].branches[branch].0, cost)
    }
}

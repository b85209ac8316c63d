//! The inspector: why a running app's layout came out as it did.
//!
//! What is cheap is read from the app's own solvers. The reasons and the map take many solves, so a
//! thread works them out on copies.

mod card;
mod map;
mod names;
mod outlines;
mod panel;
mod probe;
mod subject;
mod worker;

use std::sync::Arc;
use std::task::Waker;
use std::time::Duration;

use orc_layout::{Layout, NodeId, Options, Reason, Setting, Solver};

use self::map::Chart;
pub(crate) use self::panel::Panel;
use self::probe::Probe;
use self::subject::Subject;
use self::worker::{Finding, Worker};
use crate::base::PaneId;
use crate::frame::{event, measure};
use crate::tree::Tree;
use crate::{Affine, Painter, Runtime, Size, WidgetId};

/// The panel shows no more reasons than this, and counts the rest.
const MOST_REASONS: usize = 200;

/// All that the panel shows.
#[derive(Clone, Debug, Default, PartialEq)]
pub(crate) struct Report {
    size: Size,
    /// Two lines on the last solve: its work, and its result.
    solve: [String; 2],
    probe: Option<Probe>,
    chart: Arc<Chart>,
    /// `None` until the first are found.
    reasons: Option<Arc<[Explanation]>>,
    reasons_left_out: usize,
}

/// A [`Reason`] in the app's own words.
#[derive(Clone, Debug, PartialEq)]
struct Explanation {
    chosen: String,
    runner_up: String,
    node: Option<(PaneId, NodeId)>,
}

#[derive(Default)]
pub(crate) struct Inspector {
    pub report: Report,
    /// The reason that the user points at in the panel.
    pub spotlight: Option<usize>,
    /// The widget that was last under the pointer. It stays while the pointer goes to the panel.
    target: Option<WidgetId>,
    /// The app, and how much work it had done, when it was last looked at.
    seen: Option<(WidgetId, [u64; 3])>,
    subjects: Arc<[Subject]>,
    sizes: Vec<Option<Size>>,
    worker: Option<Worker>,
}

impl Inspector {
    /// Catches up with the app and the worker, and says whether the report changed. `waker` asks for
    /// the next call.
    pub fn refresh(&mut self, app: &mut Runtime, waker: Waker) -> bool {
        app.settle();
        let (tree, before) = (app.tree_mut(), self.report.clone());
        let done = tree.log.counters();
        let seen =
            Some((tree.window.id, [done.builds + done.splices, done.measures, done.solves + done.slices]));
        if std::mem::replace(&mut self.seen, seen) != seen {
            self.follow_layouts(tree, waker);
        }
        self.take_findings(tree);

        let pointed = tree.pointer.position.and_then(|point| event::widget_at(tree, point));
        let focused = tree.focus.current.filter(|_| tree.focus.by_keyboard);
        // The root of a layer is no part of a layout.
        let is_inspectable = |id: &WidgetId| tree.screen.spot(*id).is_some_and(|spot| spot.holder.is_some());
        self.target = [pointed, focused, self.target].into_iter().flatten().find(is_inspectable);
        self.report.probe = self.target.and_then(|id| Probe::of(tree, id));
        self.report != before
    }

    fn follow_layouts(&mut self, tree: &Tree, waker: Waker) {
        let subjects = subject::gather(tree);
        if self.worker.is_none() || *self.subjects != *subjects {
            self.subjects = subjects.into();
            self.sizes.clear();
            self.worker = Worker::start(self.subjects.clone(), waker);
        }
        let sizes: Vec<_> = self.subjects.iter().map(|subject| subject.size_on_screen(tree)).collect();
        if let Some(worker) = self.worker.as_ref().filter(|_| sizes != self.sizes) {
            worker.explain(sizes.clone());
        }
        self.sizes = sizes;
        self.report.size = tree.surroundings.environment.size;
        self.report.solve = self.summary(tree);
    }

    /// The last solve of each layout on screen, added up.
    fn summary(&self, tree: &Tree) -> [String; 2] {
        let shown = self.subjects.iter().zip(&self.sizes).filter(|(_, size)| size.is_some());
        let solvers =
            shown.filter_map(|(subject, _)| tree.contents.panes.get(subject.pane)?.built.solver.as_ref());
        let solutions: Vec<_> = solvers.clone().map(Solver::solution).collect();
        let staged = solvers.filter(|solver| has_stages(solver.layout()));
        let stages: Vec<_> = staged.map(|solver| solver.solution().stage().to_string()).collect();
        let stage = match stages.len() {
            0 => String::new(),
            1 => format!("Stage {} · ", stages[0]),
            _ => format!("Stages {} · ", stages.join(", ")),
        };
        let stats = || solutions.iter().map(|solution| solution.stats());
        let time: Duration = stats().map(|stats| stats.time).sum();
        let iterations: u64 = stats().map(|stats| stats.qp_iterations).sum();
        let start = match stats().all(|stats| stats.qp_warm == stats.qp_solves) {
            true if stats().all(|stats| stats.qp_solves == 0) => "no QP needed",
            true => "warm",
            false => "cold",
        };
        let loss: f64 = solutions.iter().map(|solution| solution.loss()).sum();
        let verdict = match solutions.iter().all(|solution| solution.optimal()) {
            _ if solutions.iter().any(|solution| !solution.fits()) => "does not fit",
            true => "proved optimal",
            false => "not proved optimal",
        };
        let layouts =
            if solutions.len() > 1 { format!(" · {} layouts", solutions.len()) } else { String::new() };
        [
            format!("{} µs · {iterations} OSQP iterations · {start}", time.as_micros()),
            format!("{stage}Loss {} · {verdict}{layouts}", number(loss)),
        ]
    }

    fn take_findings(&mut self, tree: &mut Tree) {
        let Some(worker) = &self.worker else { return };
        let findings = worker.collect(|subject, node, width| {
            let (contents, facts) = tree.split();
            measure::shape(contents, facts, self.subjects[subject].pane, node, width)
        });
        for finding in findings {
            match finding {
                Finding::Chart(chart) => self.report.chart = Arc::new(chart),
                Finding::Reasons(reasons) => {
                    self.report.reasons_left_out = reasons.len().saturating_sub(MOST_REASONS);
                    let explain = |(subject, reason): &(usize, Reason)| {
                        names::explain(tree, &self.subjects[*subject], reason)
                    };
                    self.report.reasons = Some(reasons.iter().take(MOST_REASONS).map(explain).collect());
                }
            }
        }
    }

    /// Draws over an app, whose window `transform` maps into the painter's widget.
    pub fn paint(&self, painter: &mut Painter, app: &Runtime, transform: Affine) {
        let reason = self.spotlight.and_then(|index| self.report.reasons.as_ref()?.get(index));
        outlines::paint(painter, app, transform, self.target, reason.and_then(|reason| reason.node));
    }
}

fn has_stages(layout: &Layout) -> bool {
    let mut settings = layout.nodes().filter_map(|node| layout.options(node)).flat_map(Options::iter);
    settings.any(|setting| {
        matches!(setting, Setting::HideStage(_) | Setting::TurnStage(_) | Setting::ShowStage(_))
    })
}

/// With one decimal at most.
fn number(value: f64) -> String {
    ((value * 10.0).round() / 10.0 + 0.0).to_string()
}

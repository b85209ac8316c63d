//! The thread that finds the reasons and draws up the map, so that the app never waits for either.

use std::hash::BuildHasher;
use std::sync::Arc;
use std::sync::mpsc::{Receiver, Sender, TryRecvError, channel};
use std::task::Waker;
use std::time::{Duration, Instant};

use orc_layout::{Extent, NodeId, Reason, Shape, Solver};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::map::Chart;
use super::subject::{Room, Subject};
use crate::Size;
use crate::widgets::SCROLLBAR;

/// The map has thousands of sizes, so each gets less work than a frame of the app may take.
const MAP_BUDGET: u64 = Solver::DEFAULT_BUDGET / 32;
/// Stands for the height of a scroll area's content, which has no limit.
const ENDLESS: f64 = 1e6;
/// Between two states of a map in the making.
const PROGRESS_PERIOD: Duration = Duration::from_millis(80);
/// Only the app's thread can wrap a widget. It waits this long for the next such question,
const QUESTION_WAIT: Duration = Duration::from_micros(300);
/// and answers for this long at a stretch.
const ANSWER_TIME: Duration = Duration::from_millis(4);

/// The size of each subject, if it is on screen.
type Sizes = Vec<Option<Size>>;

pub(super) enum Finding {
    /// Each with the index of its subject.
    Reasons(Vec<(usize, Reason)>),
    Chart(Chart),
}

enum Note {
    Found(Finding),
    Question(usize, NodeId, f64),
}

/// The app's end. The thread stops soon after this is dropped.
pub(super) struct Worker {
    jobs: Sender<Sizes>,
    notes: Receiver<Note>,
    answers: Sender<Shape>,
}

impl Worker {
    pub fn start(subjects: Arc<[Subject]>, waker: Waker) -> Option<Self> {
        let ((jobs, their_jobs), (their_notes, notes), (answers, their_answers)) =
            (channel(), channel(), channel());
        let line = Line { notes: their_notes, answers: their_answers, waker, shapes: FxHashMap::default() };
        let thread = std::thread::Builder::new().name("orc inspector".into());
        let started = thread.spawn(move || Study::new(subjects, line)?.run(&their_jobs));
        started.inspect_err(|error| log::warn!("the inspector has no thread to work on: {error}")).ok()?;
        Some(Self { jobs, notes, answers })
    }

    pub fn explain(&self, sizes: Sizes) {
        self.jobs.send(sizes).ok();
    }

    /// What has been found since the last call. `shape` answers the thread's questions on the way.
    pub fn collect(&self, mut shape: impl FnMut(usize, NodeId, f64) -> Shape) -> Vec<Finding> {
        let (started, mut findings, mut wait) = (Instant::now(), Vec::new(), Duration::ZERO);
        while let Ok(note) = self.notes.recv_timeout(wait) {
            match note {
                Note::Found(finding) => findings.push(finding),
                Note::Question(subject, node, width) => {
                    let is_last = started.elapsed() > ANSWER_TIME;
                    self.answers.send(shape(subject, node, width)).ok();
                    // The thread waited for this answer, so whatever it sends next comes with a wake.
                    if is_last {
                        break;
                    }
                    wait = QUESTION_WAIT;
                }
            }
        }
        findings
    }
}

/// The thread's end.
struct Line {
    notes: Sender<Note>,
    answers: Receiver<Shape>,
    waker: Waker,
    shapes: FxHashMap<(usize, NodeId, u64), Shape>,
}

impl Line {
    fn post(&self, note: Note) {
        if self.notes.send(note).is_ok() {
            self.waker.wake_by_ref();
        }
    }

    fn shape(&mut self, subject: usize, node: NodeId, width: f64) -> Shape {
        let key = (subject, node, width.to_bits());
        if let Some(&known) = self.shapes.get(&key) {
            return known;
        }
        self.post(Note::Question(subject, node, width));
        *self.shapes.entry(key).or_insert(self.answers.recv().unwrap_or(Shape::new(width, 0)))
    }
}

struct Study {
    subjects: Arc<[Subject]>,
    solvers: Vec<Solver>,
    line: Line,
    /// For each arrangement of each subject, a fingerprint that leaves out how text wraps.
    fingerprints: FxHashMap<(usize, u64), u64>,
    /// The height and the fingerprint of a scrolling subject, which depend on its width alone.
    columns: FxHashMap<(usize, u64), (f64, u64)>,
}

impl Study {
    fn new(subjects: Arc<[Subject]>, line: Line) -> Option<Self> {
        let solver = |subject: &Subject| {
            let mut solver = Solver::new(subject.layout.clone()).ok()?;
            subject.measures.iter().for_each(|&(node, measure)| solver.set_measure(node, measure));
            solver.keep_shown(subject.kept);
            Some(solver)
        };
        let solvers = subjects.iter().map(solver).collect::<Option<_>>()?;
        Some(Self {
            subjects,
            solvers,
            line,
            fingerprints: FxHashMap::default(),
            columns: FxHashMap::default(),
        })
    }

    /// Works on the map whenever no reasons are asked for. It ends when the app hangs up.
    fn run(mut self, jobs: &Receiver<Sizes>) -> Option<()> {
        let (mut chart, mut cells) = (Chart::default(), Chart::coarse_to_fine().peekable());
        let (mut job, mut posted) = (jobs.recv().ok(), Instant::now());
        loop {
            match jobs.try_recv() {
                Ok(newer) => job = Some(newer),
                Err(TryRecvError::Disconnected) => return None,
                Err(TryRecvError::Empty) => match (job.take(), cells.peek().copied()) {
                    (Some(sizes), _) => self.explain(&sizes),
                    (None, Some(cell)) => {
                        cells.next();
                        if !chart.is_settled(cell) {
                            chart.fill(cell, self.arrangement_at(cell.size()));
                        }
                        chart.is_complete = cells.peek().is_none();
                        if chart.is_complete || posted.elapsed() > PROGRESS_PERIOD {
                            self.line.post(Note::Found(Finding::Chart(chart.clone())));
                            posted = Instant::now();
                        }
                    }
                    (None, None) => job = Some(jobs.recv().ok()?),
                },
            }
        }
    }

    fn solve(&mut self, index: usize, width: Extent, height: Extent) -> Size {
        let mut shapes = |node, width| self.line.shape(index, node, width);
        self.solvers[index].solve_with((width, height), &mut shapes).size().into()
    }

    fn explain(&mut self, sizes: &[Option<Size>]) {
        let mut reasons = Vec::new();
        for (index, size) in sizes.iter().enumerate().filter_map(|(index, size)| Some((index, (*size)?))) {
            self.solvers[index].set_budget(Solver::DEFAULT_BUDGET);
            self.solve(index, size.width.into(), size.height.into());
            // A runner-up that scrolls may be taller than the winner, so the winner's height is no limit.
            if let Room::ScrollArea { .. } = self.subjects[index].room {
                let on_screen = self.fingerprint(index);
                self.solve(index, size.width.into(), ENDLESS.into());
                if self.fingerprint(index) != on_screen {
                    self.solve(index, size.width.into(), size.height.into());
                }
            }
            let solver = &mut self.solvers[index];
            let found = solver.explain(Some(&mut |node, width| self.line.shape(index, node, width)));
            let is_hidden = |node: NodeId| solver.solution().rect(node).is_none();
            let is_moot =
                |node: NodeId| is_hidden(node) && solver.layout().parent(node).is_some_and(is_hidden);
            let found = found.into_iter().filter(|reason| !reason.decision.node.is_some_and(is_moot));
            reasons.extend(found.map(|reason| (index, reason)));
        }
        self.line.post(Note::Found(Finding::Reasons(reasons)));
    }

    /// Stands for the choices of a subject's last answer.
    fn fingerprint(&mut self, index: usize) -> u64 {
        let solver = &mut self.solvers[index];
        *self.fingerprints.entry((index, solver.solution().arrangement())).or_insert_with(|| {
            let choices =
                solver.choices().into_iter().map(|choice| (choice.node, choice.rule, choice.chosen));
            FxBuildHasher.hash_one(choices.collect::<Vec<_>>())
        })
    }

    /// The height and the fingerprint of what scrolls, at a width.
    fn column(&mut self, index: usize, width: f64) -> (f64, u64) {
        let key = (index, width.to_bits());
        // The layouts inside one read their sizes from its solution, which must be up to date.
        let is_read =
            self.subjects.iter().any(|other| other.room.holder().is_some_and(|(at, _)| at == index));
        if let Some(&known) = self.columns.get(&key).filter(|_| !is_read) {
            return known;
        }
        let found = (self.solve(index, Extent::AtLeast(width), Extent::Auto).height, self.fingerprint(index));
        *self.columns.entry(key).or_insert(found)
    }

    /// A fingerprint of the choices in all layouts in a window of this size, or `None` if nothing fits it.
    fn arrangement_at(&mut self, window: Size) -> Option<u64> {
        let mut fingerprints: Vec<Option<u64>> = Vec::new();
        for index in 0..self.subjects.len() {
            self.solvers[index].set_budget(MAP_BUDGET);
            let room = self.subjects[index].room;
            let holder = room.holder().filter(|&(subject, _)| fingerprints[subject].is_some());
            let holder = holder.and_then(|(subject, node)| self.solvers[subject].solution().rect(node));
            fingerprints.push(match (room, holder) {
                (Room::Window, _) => {
                    self.solve(index, window.width.into(), window.height.into());
                    Some(self.solvers[index].solution().fits().then(|| self.fingerprint(index))?)
                }
                (Room::ScrollArea { .. }, Some(outer)) => match self.column(index, outer.width) {
                    (height, _) if height > outer.height + 0.5 => {
                        Some(self.column(index, outer.width - SCROLLBAR).1)
                    }
                    (_, fingerprint) => Some(fingerprint),
                },
                (Room::Widget { margins, .. }, Some(outer)) => {
                    self.solve(
                        index,
                        (outer.width - margins.width).into(),
                        (outer.height - margins.height).into(),
                    );
                    Some(self.fingerprint(index))
                }
                _ => None,
            });
        }
        Some(FxBuildHasher.hash_one(fingerprints))
    }
}

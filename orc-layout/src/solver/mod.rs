//! The solver as its users see it: an object that lives across frames.

mod auto;
mod choices;
mod conflicts;
mod explain;
mod finish;
mod later;
mod lockstep;
mod narrowest;
mod nesting;
mod percentages;
mod phases;

use std::fmt;
use std::ops::Range;
use std::time::Instant;

pub use choices::Decision;
pub use explain::{Reason, Verdict};
use finish::Canvas;
use later::Later;
pub use later::Progress;

use crate::budget::{self, Meter, Pacer};
use crate::geometry::{Arrangement, Builder, Memo, Mode};
use crate::math::Curve;
use crate::qp::{Answer, Workspaces};
use crate::search::{Context, Memory, Shortcuts};
use crate::strategy::{self, Orc, Search, Strategy};
use crate::tree::{Measures, Tree};
use crate::{Error, Extent, Kind, Layout, Measure, Node, NodeId, Setting, Shapes, Solution, Viewport};

/// Solves one layout, again and again. It keeps what it learns, so keep it across frames.
pub struct Solver {
    layout: Layout,
    strategy: Box<dyn Strategy>,
    state: State,
    canvas: Canvas,
    /// The node to keep on screen.
    kept: Option<NodeId>,
    later: Later,
}

/// What a solve reads and keeps, beside the layout.
#[derive(Debug)]
struct State {
    /// `None` after an edit of the structure, until the next solve.
    known: Option<Known>,
    measures: Measures,
    workspaces: Workspaces,
    budget: u64,
    shortcuts: Shortcuts,
    last: Option<(Mode, Answer)>,
    /// The last arrangement that [`Solver::search_on`] found. It outlives edits of sizes.
    fallback: Option<Arrangement>,
    /// The last solve could ask for shapes.
    had_shapes: bool,
}

/// The tree, and what has been worked out about it in each mode.
#[derive(Debug, Default)]
struct Known {
    tree: Tree,
    memos: [Memo; 3],
    memories: [Memory; 3],
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Solver")
            .field("layout", &self.layout)
            .field("solution", self.solution())
            .finish_non_exhaustive()
    }
}

impl Solver {
    /// The work that a solve may do unless [`set_budget`](Self::set_budget) says otherwise. It lasts a few
    /// seconds; the layout of an app needs about a thousandth of it.
    pub const DEFAULT_BUDGET: u64 = budget::DEFAULT;

    /// A budget for a solve on each frame. It lasts a few milliseconds, which proves the answer for most screens and
    /// gives a good one for the rest. Like any budget, it is overrun while nothing that fits has been found.
    pub const FRAME_BUDGET: u64 = budget::FRAME;

    /// A solver for `layout`.
    ///
    /// # Errors
    /// If the layout is unsound or past a limit. The notation reports the same errors.
    pub fn new(layout: Layout) -> Result<Self, Error> {
        layout.validate()?;
        Ok(Self::with(layout, State::new(Measures::default(), Workspaces::default())))
    }

    fn with(layout: Layout, state: State) -> Self {
        let (canvas, kept, later) = Default::default();
        Self { layout, strategy: Box::new(Orc), state, canvas, kept, later }
    }

    /// A solver of the same layout and measures, which has yet to solve.
    fn copy(&self) -> Self {
        let State { ref measures, ref workspaces, shortcuts, had_shapes, .. } = self.state;
        let state = State { shortcuts, had_shapes, ..State::new(measures.clone(), workspaces.emptied()) };
        Self::with(self.layout.clone(), state)
    }

    /// The layout, with every edit.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Sets how the arrangement is searched for.
    pub fn set_strategy(&mut self, strategy: Box<dyn Strategy>) {
        self.strategy = strategy;
        self.state.workspaces.clear();
        (self.state.last, self.state.fallback) = (None, None);
        self.later.forget();
    }

    /// Checks that the strategy can do every option of the layout. If not, solves fall back on a search of the
    /// default strategy, which proves nothing.
    ///
    /// # Errors
    /// Names the first option that it cannot do, and where that is.
    pub fn check_strategy(&self) -> Result<(), Error> {
        let Some((node, setting)) = strategy::first_lacking(&*self.strategy, &self.layout) else {
            return Ok(());
        };
        let message =
            format!("this strategy cannot do `{setting}`, which {} has", self.layout.describe(node));
        Err(Error::new(message)
            .with_help("`orc`, `qp` and `pure-bb` can do every option")
            .at(self.layout.position(node)))
    }

    /// Keeps `node` on screen, such as the field that is being typed in. Where the best arrangement hides it, the
    /// answer is the best that shows it, if any of those fits. That takes a second search, with a budget of its own.
    pub fn keep_shown(&mut self, node: Option<NodeId>) {
        if std::mem::replace(&mut self.kept, node) != node {
            self.later.forget();
        }
    }

    /// Sets the work after which a solve returns the best that it has, with `optimal` false. Work is
    /// counted and not timed, so a cold solve is the same on every machine.
    pub fn set_budget(&mut self, work: u64) {
        self.state.budget = work;
    }

    /// The switches of the search's fast paths, for tests.
    #[doc(hidden)]
    pub fn shortcuts(&mut self) -> &mut Shortcuts {
        &mut self.state.shortcuts
    }

    /// Sets from how many rules with an `or` on Z3 picks the first branches to try. Without the feature
    /// `z3` this does nothing.
    pub fn set_z3_threshold(&mut self, rules: usize) {
        self.state.workspaces.z3_threshold = rules;
    }

    /// Sets one option. This redoes only the path from the node to the root.
    ///
    /// # Errors
    /// If the node is gone or the option is wrong for it. Nothing changes then.
    pub fn set(&mut self, node: NodeId, setting: Setting) -> Result<(), Error> {
        let setting = setting.simplified();
        let old =
            self.layout.options(node).and_then(|all| all.iter().find(|old| old.name() == setting.name()));
        if setting.is_structural()
            || old.is_some_and(Setting::is_structural)
            || matches!(self.layout.kind(node), Some(Kind::Place(_)))
        {
            return self.edit(|layout| layout.set(node, setting).map(drop));
        }
        self.layout.validate_setting(node, &setting)?;
        self.layout.set(node, setting)?;
        self.refresh(node);
        Ok(())
    }

    /// Makes any edits to the layout at once: adds, removes or moves nodes and rules.
    ///
    /// # Errors
    /// If `edits` fails or leaves the layout unsound. Nothing changes then.
    pub fn edit<T>(&mut self, edits: impl FnOnce(&mut Layout) -> Result<T, Error>) -> Result<T, Error> {
        let mut layout = self.layout.clone();
        let result = edits(&mut layout)?;
        layout.validate()?;
        self.state.measures.retain(|node| layout.kind(node) == Some(Kind::Widget));
        self.layout = layout;
        self.forget_structure();
        Ok(result)
    }

    /// Replaces the children of `parent` in `range` with `nodes`, and returns the ids of those. All other nodes keep
    /// their ids, measures and shapes. Unlike [`edit`](Self::edit), this does not copy the layout.
    ///
    /// # Errors
    /// If `parent` is gone, is no container or has no such children, or if the layout would be unsound, as when a rule
    /// names a node that goes. Nothing changes then.
    pub fn splice(
        &mut self,
        parent: NodeId,
        range: Range<usize>,
        nodes: Vec<Node>,
    ) -> Result<Vec<NodeId>, Error> {
        let (added, removed) = self.layout.splice(parent, range.clone(), nodes)?;
        removed.into_iter().for_each(|node| self.state.measures.remove(node));
        let known = self.state.known.take();
        self.forget_structure();
        self.state.known = known.and_then(|Known { tree, mut memos, mut memories }| {
            let (tree, shift) = tree.spliced((&self.layout, &self.state.measures), parent, range, &added)?;
            memos.iter_mut().for_each(|memo| memo.shift(shift, &tree));
            memories.iter_mut().for_each(|memory| memory.shift(shift));
            Some(Known { tree, memos, memories })
        });
        Ok(added)
    }

    fn forget_structure(&mut self) {
        self.later.forget();
        self.state.workspaces.clear();
        (self.state.known, self.state.last, self.state.fallback) = (None, None, None);
    }

    /// Reports a widget's sizes, and forgets its shapes. What is no widget of the layout is ignored.
    pub fn set_measure(&mut self, widget: NodeId, measure: Measure) {
        let measure = measure.mended();
        let same = self.state.measures.get(widget) == Some(&measure) && measure.wrap.is_none();
        if self.layout.kind(widget) == Some(Kind::Widget) && !same {
            self.state.measures.set(widget, measure);
            self.refresh(widget);
        }
    }

    fn refresh(&mut self, node: NodeId) {
        self.later.forget();
        self.state.measures.forget_shapes_of(node);
        self.state.workspaces.forget_numbers();
        if let Some(Known { tree, .. }) = &mut self.state.known {
            tree.refresh(&self.layout, &self.state.measures, node);
        }
    }

    /// Solves for a window. Widgets that wrap stay unwrapped; see [`solve_with`](Self::solve_with).
    pub fn solve(&mut self, viewport: impl Into<Viewport>) -> &Solution {
        self.solve_for(viewport.into(), None)
    }

    /// Solves for a window, and asks `shapes` how widgets wrap.
    pub fn solve_with(&mut self, viewport: impl Into<Viewport>, shapes: &mut dyn Shapes) -> &Solution {
        self.solve_for(viewport.into(), Some(shapes))
    }

    /// The last answer.
    pub fn solution(&self) -> &Solution {
        &self.canvas.solution
    }

    fn solve_for(&mut self, viewport: Viewport, shapes: Option<&mut dyn Shapes>) -> &Solution {
        let started = Instant::now();
        self.note_shapes(shapes.is_some());
        if !self.recall(viewport.extents) {
            self.search(viewport.extents, shapes, None);
            self.later.note_solve(viewport.extents, self.state.budget);
        }
        let solution = &mut self.canvas.solution;
        (solution.rtl, solution.snap) = (viewport.rtl, viewport.snap);
        solution.stats.time = started.elapsed();
        solution
    }

    /// What was worked out with shapes does not hold without them, nor the other way round.
    fn note_shapes(&mut self, has_shapes: bool) {
        if std::mem::replace(&mut self.state.had_shapes, has_shapes) != has_shapes {
            self.state.measures.forget_shapes();
            self.state.workspaces.clear();
            (self.state.known, self.state.fallback) = (None, None);
            self.later.forget();
        }
    }

    /// Finds the answer, and draws it.
    fn search(&mut self, extents: [Extent; 2], shapes: Option<&mut dyn Shapes>, pacer: Option<Pacer>) {
        let last = self.state.last.take();
        let mut search = self.state.search(&self.layout, shapes);
        search.context.builder.meter.pacer = pacer;
        search.context.warm =
            last.as_ref().filter(|last| last.0 == Mode::Strict).map(|last| last.1.arrangement.clone());
        // The same picks mean other things while a node is kept.
        let drawn = last.map(|last| last.1.arrangement).filter(|_| !search.context.builder.tree.keeps_any());
        search.context.builder.tree.keep(None);
        let (strategy, canvas) = (&mut *self.strategy, &mut self.canvas);
        let mut found = search.answer(extents, strategy, canvas, drawn);
        if let Some(node) =
            self.kept.filter(|&node| canvas.solution.fits && canvas.solution.rect(node).is_none())
        {
            found = search.answer_showing(node, extents, strategy, canvas).unwrap_or(found);
        }
        canvas.solution.stats = search.context.builder.meter.stats;
        self.state.last = Some((found.mode, found.answer));
    }
}

impl State {
    fn new(measures: Measures, workspaces: Workspaces) -> Self {
        Self {
            known: None,
            measures,
            workspaces,
            budget: budget::DEFAULT,
            shortcuts: Shortcuts::default(),
            last: None,
            fallback: None,
            had_shapes: false,
        }
    }

    fn search<'a, 's: 'a>(
        &'a mut self,
        layout: &'a Layout,
        shapes: Option<&'a mut (dyn Shapes + 's)>,
    ) -> Search<'a> {
        let fresh = || Known { tree: Tree::new(layout, &self.measures), ..Known::default() };
        let Known { tree, memos, memories } = self.known.get_or_insert_with(fresh);
        let builder = Builder {
            tree,
            memos,
            measures: &mut self.measures,
            shapes: shapes.map(|shapes| shapes as &mut dyn Shapes),
            mode: Mode::Strict,
            meter: Meter { budget: self.budget, until: self.budget, ..Meter::default() },
        };
        let window = [Curve::default(), Curve::default()];
        let context = Context {
            sure_branch_costs: builder.tree.sure_branch_costs(),
            builder,
            memories,
            shortcuts: &mut self.shortcuts,
            workspaces: &mut self.workspaces,
            window,
            best: None,
            warm: None,
            fallback: self.fallback.as_ref(),
            incumbent: None,
            ceiling: f64::INFINITY,
            unreduced: false,
            ban: None,
            overdrafts: 0,
            aligns: false,
            persisted: false,
            least: f64::INFINITY,
            has_drifted: false,
        };
        Search { context, layout, proved: false }
    }
}

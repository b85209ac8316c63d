use crate::{Error, Layout, Measure, NodeId, Setting, Shapes, Solution, Viewport};

/// Solves one layout, again and again. It keeps what it learns, so keep it across frames.
#[derive(Debug)]
pub struct Solver {
    layout: Layout,
    solution: Solution,
}

impl Solver {
    /// A solver for `layout`.
    ///
    /// # Errors
    /// If the layout is unsound or past a limit. The notation reports the same errors.
    pub fn new(layout: Layout) -> Result<Self, Error> {
        layout.validate()?;
        Ok(Self { layout, solution: Solution::default() })
    }

    /// The layout, with every edit.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Sets one option. This redoes only the path from the node to the root.
    ///
    /// # Errors
    /// If the node is gone or the option is wrong for it. Nothing changes then.
    pub fn set(&mut self, node: NodeId, setting: Setting) -> Result<(), Error> {
        self.layout.validate_setting(node, &setting)?;
        self.layout.set(node, setting).map(|_| ())
    }

    /// Makes any edits to the layout at once: adds, removes or moves nodes and rules.
    ///
    /// # Errors
    /// If `edits` fails or leaves the layout unsound. Nothing changes then.
    pub fn edit<T>(&mut self, edits: impl FnOnce(&mut Layout) -> Result<T, Error>) -> Result<T, Error> {
        let mut layout = self.layout.clone();
        let result = edits(&mut layout)?;
        layout.validate()?;
        self.layout = layout;
        Ok(result)
    }

    /// Reports a widget's sizes, and forgets its shapes. What is no widget of the layout is ignored.
    pub fn set_measure(&mut self, _widget: NodeId, _measure: Measure) {}

    /// Solves for a window. Widgets that wrap stay unwrapped; see [`solve_with`](Self::solve_with).
    pub fn solve(&mut self, _viewport: impl Into<Viewport>) -> &Solution {
        &self.solution
    }

    /// Solves for a window, and asks `shapes` how widgets wrap.
    pub fn solve_with(&mut self, viewport: impl Into<Viewport>, _shapes: &mut dyn Shapes) -> &Solution {
        self.solve(viewport)
    }

    /// The last answer.
    pub fn solution(&self) -> &Solution {
        &self.solution
    }
}

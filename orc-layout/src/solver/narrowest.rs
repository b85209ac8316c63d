//! The least width of a layout, for a holder that needs no arrangement to go with it.

use super::Solver;
use crate::math::X;
use crate::{Extent, Shapes};

impl Solver {
    /// The least width at which the layout fits, given any height, or 0 if it fits at none.
    ///
    /// A solve for [`Extent::AtLeast`] 0 both ways has that width too, but goes on to find the least height, which can
    /// take far longer. This leaves [`solution`](Self::solution) as it is. Give `shapes` if your solves do.
    pub fn least_width(&mut self, mut shapes: Option<&mut dyn Shapes>) -> f64 {
        self.note_shapes(shapes.is_some());
        let extents = [Extent::AtLeast(0.0); 2];
        let mut search = self.state.search(&self.layout, shapes.as_deref_mut());
        let tree = &mut search.context.builder.tree;
        if tree.has_percentages() {
            // Only a whole answer tells whether they hold, and this tree has them as the solution needs them.
            let mut copy = self.copy();
            copy.state.budget = self.state.budget;
            copy.search(extents, shapes, None);
            return if copy.solution().fits { copy.solution().size[X] } else { 0.0 };
        }
        let kept = tree.kept();
        tree.keep(None);
        let width = search.least_fit(extents, X);
        search.context.builder.tree.keep(kept);
        width.unwrap_or(0.0)
    }
}

//! Where a line may leave blank between its cells.

use std::sync::Arc;

use crate::Justify;
use crate::geometry::{Body, Line, Span};

/// Whether there can be no blank before each child of `line`, or nothing if there always can. The room that a
/// spanning child needs is that of its tracks, and no blank between them.
pub(super) fn closed_blanks(line: &Line) -> Vec<bool> {
    let mut closed = vec![false; if line.spanning.is_empty() { 0 } else { line.children.len() }];
    for (from, to, child) in &line.spanning {
        let spreads = matches!(line.style.justify, Justify::Between | Justify::Around | Justify::Evenly);
        if !spreads || !has_free_room(child) {
            closed[from + 1..=*to].fill(true);
        }
    }
    closed
}

/// Whether `span` can take more room at no loss. Its curve alone does not tell, since that leaves out the children
/// that span a grid's tracks.
pub(super) fn has_free_room(span: &Span) -> bool {
    let inside = || match &span.body {
        Body::Line(line) => {
            let mut held = vec![false; if line.spanning.is_empty() { 0 } else { line.children.len() }];
            for (from, to, _) in line.spanning.iter().filter(|(.., child)| !has_free_room(child)) {
                held[*from..=*to].fill(true);
            }
            let mut children = line.children.iter().enumerate();
            let is_free =
                |(index, child): (usize, &Arc<Span>)| held.get(index) != Some(&true) && has_free_room(child);
            if line.style.equal { children.all(is_free) } else { children.any(is_free) }
        }
        Body::Stack(stack) => stack.children.iter().all(|child| has_free_room(child)),
        _ => true,
    };
    span.rest().to > span.rest().from && (!span.coupled || crate::deeper(inside))
}

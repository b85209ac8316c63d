//! The tracks of a Grid, or of a flow whose children are equal.

use std::sync::Arc;

use super::style::{Content, Style};
use super::{Block, Body, Builder, Part, Span};
use crate::math::{Curve, X, by_axis};
use crate::tree::{Cursor, ItemId, Tree};

/// The first and last track that a child covers, on each axis.
type Cell = [(usize, usize); 2];

/// Fills a grid in reading order: each child takes the first place after the last where it fits.
fn cells(columns: usize, spans: impl Iterator<Item = [usize; 2]>) -> Vec<Cell> {
    let mut free_from: Vec<usize> = Vec::new();
    let (mut column, mut row) = (0, 0);
    let place = |[across, down]: [usize; 2]| {
        let across = across.min(columns);
        loop {
            if column + across > columns {
                column = 0;
                row = (row + 1).max(if free_from.len() < columns {
                    0
                } else {
                    free_from.iter().copied().min().unwrap_or(0)
                });
            }
            free_from.resize(free_from.len().max(column + across), 0);
            match free_from[column..column + across].iter().rposition(|&free| free > row) {
                Some(taken) => column += taken + 1,
                None => break,
            }
        }
        free_from[column..column + across].fill(row + down);
        column += across;
        [(column - across, column - 1), (row, row + down - 1)]
    };
    spans.map(place).collect()
}

/// The cell of each of the `shown` children of the grid `item`.
pub(crate) fn grid_cells(tree: &Tree, item: ItemId, shown: &[ItemId]) -> Vec<Cell> {
    let columns = tree[item].props.inside().columns as usize;
    cells(columns, shown.iter().map(|&child| tree[child].props.span.map(|span| span as usize)))
}

impl Builder<'_> {
    pub(super) fn build_grid(&mut self, item: ItemId, shown: &[ItemId], cursor: &mut Cursor) -> Content {
        let cells = grid_cells(self.tree, item, shown);
        let blocks: Vec<_> = shown.iter().map(|&child| self.build(child, false, [None; 2], cursor)).collect();
        both_tracks(self.style(item, Some(X)), X, &cells, &blocks)
    }

    /// The lines of a flow that end at `ends`, with the children of each in the same columns.
    pub(super) fn build_equal_lines(
        &mut self,
        item: ItemId,
        axis: usize,
        shown: &[ItemId],
        ends: &[usize],
        cursor: &mut Cursor,
    ) -> Content {
        let blocks: Vec<_> = shown.iter().map(|&child| self.build(child, false, [None; 2], cursor)).collect();
        let (mut cells, mut lines) = (Vec::with_capacity(shown.len()), 0usize);
        for (line, &end) in ends.iter().enumerate() {
            let own = &blocks[cells.len()..end];
            lines += usize::from(own.iter().any(|block| block.spans().is_some()));
            cells.extend((0..own.len()).map(|column| by_axis(axis, (column, column), (line, line))));
        }
        self.meter.spend(2 * shown.len() as u64);
        let mut content = both_tracks(self.style(item, Some(axis)), axis, &cells, &blocks);
        content.cost += self.tree[item].props.inside().wrap * lines.saturating_sub(1) as f64;
        content
    }
}

/// `blocks` in their `cells`, in lines that run along `axis`.
fn both_tracks(style: Style, axis: usize, cells: &[Cell], blocks: &[Block]) -> Content {
    let spans =
        by_axis(axis, tracks(style, axis, cells, blocks), tracks(style.of_lines(), 1 - axis, cells, blocks));
    Content { cost: blocks.iter().map(|block| block.cost).sum(), spans }
}

fn tracks(style: Style, axis: usize, cells: &[Cell], blocks: &[Block]) -> Result<Span, Part> {
    let count = cells.iter().map(|cell| cell[axis].1 + 1).max().unwrap_or(0);
    let mut alone = vec![Vec::new(); count];
    // A track that only spanning children cover is blank, and as certain as the most certain of them.
    let mut covered = vec![Part::Absent; count];
    let mut spanning = Vec::new();
    for (cell, block) in cells.iter().zip(blocks) {
        match (cell[axis], &block.parts[axis]) {
            (_, Part::Absent) => {}
            ((first, last), part) if first == last => alone[first].push(part.clone()),
            ((first, last), Part::Maybe) => {
                alone[first..=last].iter_mut().for_each(|track| track.push(Part::Maybe))
            }
            ((first, last), Part::Shown(span)) => {
                covered[first..=last].fill(Span::blank().into());
                spanning.push((first, last, Arc::clone(span)));
            }
        }
    }
    let track = |(parts, covered): (Vec<Part>, Part)| {
        let cap = parts
            .iter()
            .filter_map(Part::span)
            .filter(|span| span.grow > 0.0)
            .map(|span| span.cap)
            .fold(0.0, f64::max);
        match (style.unpadded().stack(axis, parts), covered) {
            (Ok(span), _) => Span { cap, ..span }.into(),
            (Err(part), Part::Absent) | (Err(_), part) => part,
        }
    };
    let tracks: Vec<Part> = alone.into_iter().zip(covered).map(track).collect();
    let kept_before: Vec<usize> = tracks
        .iter()
        .scan(0, |kept, track| {
            Some(std::mem::replace(kept, *kept + usize::from(!matches!(track, Part::Absent))))
        })
        .collect();
    if spanning.iter().any(|(.., child)| child.curve().is_empty()) {
        return Ok(Span::new(Curve::default(), Body::Blank));
    }
    let mut span = style.line(axis, tracks)?;
    span.coupled |= !spanning.is_empty();
    span.has_aspect |= spanning.iter().any(|(.., child)| child.has_aspect);
    span.grow = spanning.iter().fold(span.grow, |grow, (.., child)| grow.max(child.grow));
    if let Body::Line(line) = &mut span.body {
        line.spanning = spanning
            .into_iter()
            .map(|(first, last, child)| (kept_before[first], kept_before[last], child))
            .collect();
    }
    Ok(span)
}

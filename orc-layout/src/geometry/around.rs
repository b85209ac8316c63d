//! The three bands of a FlowAround: how picks encode them, and their spans.

use std::sync::Arc;

use super::flow::read_lines;
use super::style::{Content, Style};
use super::{Block, Breaking, Builder, LineStyle, Mode, Part, Seat, Span, line_picks};
use crate::math::{X, Y};
use crate::tree::{ChoiceKind, Cursor, ItemId, Pick};

/// The lengths that the fixed child cuts from a FlowAround's inner box.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Bands {
    pub offset: [f64; 2],
    pub fixed: [f64; 2],
    pub gap: [f64; 2],
}

impl Bands {
    /// The room left of the fixed child, or above it.
    pub fn before(&self, axis: usize) -> f64 {
        (self.offset[axis] - self.gap[axis]).max(0.0)
    }

    /// The fixed child's right or bottom edge.
    pub fn end(&self, axis: usize) -> f64 {
        self.offset[axis] + self.fixed[axis]
    }

    /// The picks for the `ends` of the lines in each band, and the number of children that each line of
    /// the middle band has right of the fixed child.
    pub fn picks(item: ItemId, count: usize, ends: [&[usize]; 3], right: &[usize], picks: &mut Vec<Pick>) {
        let above = ends[0].last().copied().unwrap_or(0);
        let beside = ends[1].last().copied().unwrap_or(above);
        for (from, to) in [(0, above), (above, beside)] {
            if from < count {
                picks.push(Pick { item, value: (count - to) as u32 });
            }
        }
        line_picks(item, 0, ends[0], Breaking::ANYWHERE, picks);
        line_picks(item, above, ends[1], Breaking::ANYWHERE, picks);
        picks.extend(right.iter().map(|&right| Pick { item, value: right as u32 }));
        line_picks(item, beside, ends[2], Breaking::ANYWHERE, picks);
    }
}

impl Builder<'_> {
    pub fn bands(&mut self, item: ItemId) -> Bands {
        if self.mode == Mode::Bare {
            return Bands { offset: [0.0; 2], fixed: [0.0; 2], gap: [0.0; 2] };
        }
        let fixed = self.preferred_size(self.tree[item].children[0]);
        Bands {
            offset: self.tree[item].props.inside().offset,
            fixed,
            gap: self.tree[item].props.inside().gap,
        }
    }

    pub(super) fn build_around(
        &mut self,
        item: ItemId,
        style: Style,
        shown: &[ItemId],
        cursor: &mut Cursor,
    ) -> Option<Content> {
        let count = shown.len();
        let bands = self.bands(item);
        // A band or Row with no room takes no child, even one that would fit in nothing.
        let pass_on = |kind, count: usize, room: f64, cursor: &mut Cursor| match count as u32 {
            0 => Some(0),
            all => cursor
                .take(item, kind, if room > 0.0 { 0 } else { all }..all + 1, |_| true)
                .map(|value| value as usize),
        };
        let above = count - pass_on(ChoiceKind::Band, count, bands.before(Y), cursor)?;
        let beside = count - pass_on(ChoiceKind::Band, count - above, bands.fixed[Y], cursor)?;
        let all_lines = |count, cursor: &mut Cursor| {
            read_lines(item, count, Breaking::ANYWHERE, cursor)
                .filter(|(lines, ends)| *lines == ends.len())
                .map(|(_, ends)| ends)
        };
        let top_ends = all_lines(above, cursor)?;
        let mut middle_ends = Vec::new();
        for end in all_lines(beside - above, cursor)? {
            let length = end - middle_ends.last().copied().unwrap_or(0);
            middle_ends.extend([end - pass_on(ChoiceKind::Side, length, bands.before(X), cursor)?, end]);
        }
        let bottom_ends = all_lines(count - beside, cursor)?;

        let fixed = self.build(self.tree[item].children[0], false, [None; 2], cursor);
        let from = |start: usize| move |end: &usize| start + end;
        let ends = top_ends.iter().map(from(0)).chain(middle_ends.iter().map(from(above)));
        let ends: Vec<_> = ends.chain(bottom_ends.iter().map(from(beside))).collect();
        let mut top = self.build_lines(item, X, shown, &ends, cursor);
        let bottom = top.split_off(top_ends.len() + middle_ends.len());
        let sides = top.split_off(top_ends.len());

        let strip = Strip {
            squeezes: self.mode == Mode::Bare,
            seat: Seat::new(style.align.unwrap_or_default(), X, &[]),
        };
        let middle =
            sides.chunks(2).map(|pair| strip.middle_line(&bands, style, &pair[0], &pair[1])).collect();
        let band = |lines| Block::from(self.stack_lines(item, style.unpadded(), X, lines));
        let (top, middle, bottom) = (band(top), band(middle), band(bottom));

        let fixed_on = |axis: usize| {
            strip.after(
                &[(&Part::Absent, bands.offset[axis]), (&fixed.parts[axis], bands.fixed[axis])],
                0.0,
                &Part::Absent,
            )
        };
        let down = [
            (&top.parts[Y], bands.before(Y)),
            (&Part::Absent, bands.offset[Y] - bands.before(Y)),
            (&middle.parts[Y], bands.fixed[Y]),
        ];
        let xs = vec![fixed_on(X), top.parts[X].clone(), middle.parts[X].clone(), bottom.parts[X].clone()];
        let ys = vec![fixed_on(Y), strip.after(&down, bands.gap[Y], &bottom.parts[Y])];
        let cost = fixed.cost + top.cost + middle.cost + bottom.cost;
        Some(Content { cost, spans: [style.stack(X, xs), style.stack(Y, ys)] })
    }
}

/// Builds lines that start with cells of fixed lengths.
struct Strip {
    squeezes: bool,
    seat: Seat,
}

impl Strip {
    /// `cells`, and then `rest` in what remains, after `gap` if it is shown.
    fn after(&self, cells: &[(&Part, f64)], gap: f64, rest: &Part) -> Part {
        let span = |part: &Part| part.span().cloned().unwrap_or_else(|| Arc::new(Span::blank()));
        let gap = (&Part::Absent, if rest.span().is_some() { gap } else { 0.0 });
        let rigid = |&(part, length): &(&Part, f64)| Arc::new(Span::rigid(span(part), length, self.squeezes));
        let children = cells.iter().chain([&gap]).map(rigid).chain([filling(span(rest))]).collect();
        Span {
            grow: rest.span().map_or(0.0, |span| span.grow),
            ..Span::line(children, LineStyle { seat: self.seat, ..LineStyle::default() })
        }
        .into()
    }

    fn middle_line(&self, bands: &Bands, style: Style, left: &Block, right: &Block) -> Block {
        let down = style.unpadded().stack(Y, vec![left.parts[Y].clone(), right.parts[Y].clone()]);
        let cost = left.cost + right.cost;
        match down {
            Ok(down) => {
                let cells =
                    [(&left.parts[X], bands.before(X)), (&Part::Absent, bands.end(X) - bands.before(X))];
                Block { cost, parts: [self.after(&cells, bands.gap[X], &right.parts[X]), down.into()] }
            }
            Err(part) => Block { cost, parts: [part.clone(), part] },
        }
    }
}

/// `span`, made to take all the room that is left, as a band does.
fn filling(span: Arc<Span>) -> Arc<Span> {
    Arc::new(Span { grow: 1.0, ..Span::stack(vec![span], [0.0; 2], None) })
}

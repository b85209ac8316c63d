//! A flow's lines: how picks encode them, and their spans.

use super::build::{Content, Style};
use super::{Block, Builder, Part};
use crate::math::{Bound, Spring, by_axis};
use crate::tree::{ChoiceKind, Cursor, ItemId, Pick, Presence};
use crate::{Balance, Justify};

/// Where each of `lines` balanced lines of `count` children ends.
pub(crate) fn balanced_ends(count: usize, lines: usize) -> impl Iterator<Item = usize> + Clone {
    (1..=lines).map(move |line| line * (count / lines) + line.min(count % lines))
}

/// The picks of lines that start at `start` and end at `ends`: their number, then for each line how many
/// more children it could have taken.
pub(crate) fn line_picks(item: ItemId, start: usize, ends: &[usize], balanced: bool, picks: &mut Vec<Pick>) {
    let Some(&last) = ends.last().filter(|&&last| last - start > 1) else { return };
    picks.push(Pick { item, value: ends.len() as u32 - 1 });
    if balanced {
        return;
    }
    let mut from = start;
    for (line, &end) in ends[..ends.len() - 1].iter().enumerate() {
        let fullest = last - (ends.len() - 1 - line);
        if fullest - from > 1 {
            picks.push(Pick { item, value: (fullest - end) as u32 });
        }
        from = end;
    }
}

/// Reads what [`line_picks`] wrote: the number of lines, and the ends of as many as are decided.
pub(crate) fn read_lines(
    item: ItemId,
    count: usize,
    balance: Option<Balance>,
    cursor: &mut Cursor,
) -> Option<(usize, Vec<usize>)> {
    if count <= 1 {
        return Some((count, vec![count; count]));
    }
    let divides = |value: u32| balance != Some(Balance::Equal) || count.is_multiple_of(value as usize + 1);
    let lines = cursor.take(item, ChoiceKind::Lines, 0..count as u32, divides)? as usize + 1;
    if balance.is_some() {
        return Some((lines, balanced_ends(count, lines).collect()));
    }
    let mut ends = Vec::with_capacity(lines);
    for later in (1..lines).rev() {
        let (from, fullest) = (ends.last().copied().unwrap_or(0), count - later);
        let Some(fewer) = cursor.index(item, ChoiceKind::Break, fullest - from) else {
            return Some((lines, ends));
        };
        ends.push(fullest - fewer);
    }
    ends.push(count);
    Some((lines, ends))
}

impl Builder<'_> {
    pub(super) fn build_flow(
        &mut self,
        item: ItemId,
        axis: usize,
        shown: &[ItemId],
        cursor: &mut Cursor,
    ) -> Option<Content> {
        let (count, ends) = read_lines(item, shown.len(), self.tree[item].props.inside().balance, cursor)?;
        let mut lines = self.build_lines(item, axis, shown, &ends, cursor);
        if ends.len() < count {
            let rest = &shown[ends.last().copied().unwrap_or(0)..];
            lines.push(self.open_lines(item, axis, rest, count - ends.len()));
        }
        Some(self.stack_lines(item, self.style(item), axis, lines))
    }

    /// The inner box of a flow whose children have no choices.
    pub fn fixed_flow(&mut self, item: ItemId, axis: usize, shown: &[ItemId], ends: &[usize]) -> Block {
        let lines = self.build_lines(item, axis, shown, ends, &mut Cursor::default());
        self.stack_lines(item, self.style(item).unpadded(), axis, lines).into()
    }

    /// Lines that have no choices are kept for the next time, since a resize leaves many as they are.
    pub(super) fn build_lines(
        &mut self,
        item: ItemId,
        axis: usize,
        shown: &[ItemId],
        ends: &[usize],
        cursor: &mut Cursor,
    ) -> Vec<Block> {
        let style = self.style(item).unpadded();
        let revision = self.tree.contents_revision(item);
        let mut last =
            self.memo_mut().lines.take((item, axis), revision).unwrap_or_default().into_iter().peekable();
        let (mut kept, mut from) = (Vec::with_capacity(ends.len()), 0);
        let line = |&end: &usize| {
            let children = &shown[std::mem::replace(&mut from, end)..end];
            let Some(&first) = children.first() else { return Block::ABSENT };
            while last.next_if(|line| line.0 < first).is_some() {}
            let holds = |line: &Block| {
                let spans = line.parts[axis].span().map_or(&[][..], |span| span.body.children());
                spans.len() == children.len()
                    && spans.iter().zip(children).all(|(span, &child)| span.item == child)
            };
            if let Some((_, line)) = last.next_if(|line| line.0 == first && holds(&line.1)) {
                self.meter.spend(1);
                kept.push((first, line.clone()));
                return line;
            }
            self.meter.spend(children.len() as u64);
            let blocks = children.iter().map(|&child| self.build(child, false, [None; 2], cursor));
            let line = Block::from(style.join(Some(axis), blocks));
            if children.iter().all(|&child| !self.tree.facts(child).dynamic) {
                kept.push((first, line.clone()));
            }
            line
        };
        let lines = ends.iter().map(line).collect();
        self.memo_mut().lines.insert((item, axis), revision, kept);
        lines
    }

    pub(super) fn stack_lines(&self, item: ItemId, style: Style, axis: usize, lines: Vec<Block>) -> Content {
        let shown = lines.iter().filter(|line| matches!(line.parts[0], Part::Shown(_))).count();
        let mut content = Style { justify: Justify::Start, align: None, ..style }.join(Some(1 - axis), lines);
        content.cost += self.tree[item].props.inside().wrap * shown.saturating_sub(1) as f64;
        content
    }

    /// A lower bound for `children` in `count` lines whose breaks are not decided yet.
    fn open_lines(&mut self, item: ItemId, axis: usize, children: &[ItemId], count: usize) -> Block {
        if children.iter().any(|&child| self.tree.facts(child).presence != Presence::Always) {
            return Block::MAYBE;
        }
        let (gap, lines) = (self.gap(item), count as f64);
        let bounds: Vec<_> = children.iter().map(|&child| self.bound(child, false, [None; 2])).collect();
        let total = bounds
            .iter()
            .fold(Bound::default(), |total, bound| total.join(bound.longer(Some(axis), gap), Some(axis)));
        let thinnest =
            bounds.iter().map(|bound| bound.springs[1 - axis]).reduce(Spring::or).unwrap_or_default();
        let longest = bounds.iter().map(|bound| bound.springs[axis].min).fold(0.0, f64::max);
        let along = total.springs[axis].folded(lines).longer(-gap).beside(Spring::rigid(longest));
        let across = total.springs[1 - axis].then(thinnest.longer(gap).times(lines - 1.0));
        let cost = total.cost + self.tree[item].props.inside().wrap * (lines - 1.0);
        Block::open(Bound { cost, springs: by_axis(axis, along, across) }, false)
    }
}

//! A flow's lines: how picks encode them, and their spans.

use super::style::{Content, Style};
use super::{Block, Builder, Part};
use crate::Balance;
use crate::math::{Bound, Spring, by_axis};
use crate::tree::{ChoiceKind, Cursor, Inside, ItemId, Pick, Presence};

/// The ways in which a flow may break its lines.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Breaking {
    pub balance: Option<Balance>,
    /// Its children stand in columns of one length. Unless it is balanced, all lines but the last are full.
    pub equal: bool,
    pub most_lines: usize,
}

impl Breaking {
    pub const ANYWHERE: Self = Self { balance: None, equal: false, most_lines: usize::MAX };

    pub fn of(inside: &Inside) -> Self {
        Self { balance: inside.balance, equal: inside.equal, most_lines: inside.max_lines as usize }
    }

    /// Whether its first pick says where all lines end.
    pub fn is_regular(self) -> bool {
        self.equal || self.balance.is_some()
    }

    /// The number of lines of `count` children if that pick has `value`, unless it may not have.
    pub fn lines(self, count: usize, value: usize) -> Option<usize> {
        let lines =
            if self.equal && self.balance.is_none() { count.div_ceil(count - value) } else { value + 1 };
        let divides = self.balance != Some(Balance::Equal) || count.is_multiple_of(lines);
        (divides && lines <= self.most_lines).then_some(lines)
    }

    /// Where those lines end, if it [is regular](Self::is_regular).
    pub fn ends(self, count: usize, value: usize) -> Vec<usize> {
        match (self.balance, count - value) {
            (Some(_), _) => balanced_ends(count, value + 1).collect(),
            (None, columns) => (1..=count.div_ceil(columns)).map(|line| count.min(line * columns)).collect(),
        }
    }
}

/// Where each of `lines` balanced lines of `count` children ends.
pub(crate) fn balanced_ends(count: usize, lines: usize) -> impl Iterator<Item = usize> + Clone {
    (1..=lines).map(move |line| line * (count / lines) + line.min(count % lines))
}

/// The picks of lines that start at `start` and end at `ends`: their number, then for each line how many
/// more children it could have taken. For a grid of cards it is only how many more the first could have.
pub(crate) fn line_picks(
    item: ItemId,
    start: usize,
    ends: &[usize],
    breaking: Breaking,
    picks: &mut Vec<Pick>,
) {
    let Some(&last) = ends.last().filter(|&&last| last - start > 1) else { return };
    let value = if breaking.equal && breaking.balance.is_none() { last - ends[0] } else { ends.len() - 1 };
    picks.push(Pick { item, value: value as u32 });
    if breaking.is_regular() {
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
    breaking: Breaking,
    cursor: &mut Cursor,
) -> Option<(usize, Vec<usize>)> {
    if count <= 1 {
        return Some((count, vec![count; count]));
    }
    let allows = |value: u32| breaking.lines(count, value as usize).is_some();
    let value = cursor.take(item, ChoiceKind::Lines, 0..count as u32, allows)? as usize;
    let lines = breaking.lines(count, value)?;
    if breaking.is_regular() {
        return Some((lines, breaking.ends(count, value)));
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
        let breaking = Breaking::of(self.tree[item].props.inside());
        let (count, ends) = read_lines(item, shown.len(), breaking, cursor)?;
        if breaking.equal {
            return Some(self.build_equal_lines(item, axis, shown, &ends, cursor));
        }
        let mut lines = self.build_lines(item, axis, shown, &ends, cursor);
        if ends.len() < count {
            let rest = &shown[ends.last().copied().unwrap_or(0)..];
            lines.push(self.open_lines(item, axis, rest, count - ends.len()));
        }
        Some(self.stack_lines(item, self.style(item, Some(axis)), axis, lines))
    }

    /// The inner box of a flow whose children have no choices.
    pub fn fixed_flow(&mut self, item: ItemId, axis: usize, shown: &[ItemId], ends: &[usize]) -> Block {
        let lines = self.build_lines(item, axis, shown, ends, &mut Cursor::default());
        self.stack_lines(item, self.style(item, Some(axis)).unpadded(), axis, lines).into()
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
        let style = self.style(item, Some(axis)).unpadded();
        let (members, revision) = (self.tree.members(item), self.tree.contents_revision(item));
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
                    && spans.iter().zip(children).all(|(span, &child)| span.owner() == child)
            };
            if let Some((_, line)) = last.next_if(|line| line.0 == first && holds(&line.1)) {
                self.meter.spend(1);
                kept.push((first, line.clone()));
                return line;
            }
            self.meter.spend(children.len() as u64);
            let blocks = children.iter().map(|&child| self.build(child, false, [None; 2], cursor)).collect();
            let line = Block::from(style.join(Some(axis), self.separated(&members, children, blocks)));
            // A child that shows nothing may still cost something, and the spans would not tell that it is there.
            if holds(&line) && children.iter().all(|&child| !self.tree.facts(child).dynamic) {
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
        let mut content = Style { align: None, ..style.of_lines() }.join(Some(1 - axis), lines);
        content.cost += self.tree[item].props.inside().wrap * shown.saturating_sub(1) as f64;
        content
    }

    /// A lower bound for `children` in `count` lines whose breaks are not decided yet.
    fn open_lines(&mut self, item: ItemId, axis: usize, children: &[ItemId], count: usize) -> Block {
        if children.iter().any(|&child| self.tree.facts(child).presence != Presence::Always) {
            return Block::MAYBE;
        }
        let (gap, lines) = (self.gap(item, axis), count as f64);
        let bounds: Vec<_> = children.iter().map(|&child| self.bound(child, false, [None; 2])).collect();
        let total = bounds
            .iter()
            .fold(Bound::default(), |total, bound| total.join(bound.longer(Some(axis), gap), Some(axis)));
        let longest = bounds.iter().map(|bound| bound.springs[axis].min).fold(0.0, f64::max);
        let along = total.springs[axis].folded(lines).longer(-gap).beside(Spring::rigid(longest));
        let thicknesses = bounds.iter().map(|bound| bound.springs[1 - axis]);
        let across = Spring::across_lines(thicknesses, lines - 1.0, self.gap(item, 1 - axis));
        let cost = total.cost + self.tree[item].props.inside().wrap * (lines - 1.0);
        Block::open(Bound { cost, springs: by_axis(axis, along, across) }, false)
    }
}

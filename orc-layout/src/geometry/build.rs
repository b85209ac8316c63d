//! Builds the spans of an arrangement from its picks. Where the picks run out, lower bounds stand in.

use std::sync::Arc;

use super::style::Content;
use super::{Block, Body, Builder, Firm, Part, Seat, Span, wished_heights};
use crate::Kind;
use crate::math::{FAR, X, Y};
use crate::tree::{Alternative, Choice, ChoiceKind, Cursor, ItemId, Members, Open, Pick, Presence};

/// The last arrangement that was built of a subtree.
#[derive(Debug)]
pub(crate) struct Built {
    pub(super) picks: Vec<Pick>,
    pub(super) block: Block,
}

impl Builder<'_> {
    /// The block of a subtree that has no choices.
    pub fn fixed(&mut self, item: ItemId, turned: bool) -> Block {
        self.build(item, turned, [None; 2], &mut Cursor::default())
    }

    /// The block of `item` in the arrangement that `cursor` reads. `firm` has what is known of its cell.
    pub fn build(&mut self, item: ItemId, turned: bool, firm: Firm, cursor: &mut Cursor) -> Block {
        if !turned && let Some(block) = self.known_block(item) {
            return block.clone();
        }
        let facts = self.tree.facts(item);
        if facts.impossible {
            return Block::impossible();
        }
        if facts.presence == Presence::Never {
            return Block::ABSENT;
        }
        if facts.dynamic && cursor.exhausted() {
            let next = cursor.open.is_none() && cursor.subtrees && !facts.coupled;
            if next || cursor.open.is_some() || cursor.stale {
                let block = self.open(item, turned, firm, next);
                cursor.open.get_or_insert(Open::Subtree { item, turned, cost: block.cost });
                return block;
            }
        }
        let revision = self.tree.revision(item);
        if let Some(built) = self.memo().built.get((item, turned), revision)
            && cursor.log.is_none()
            && cursor.picks[cursor.at..].starts_with(&built.picks)
        {
            cursor.at += built.picks.len();
            return built.block.clone();
        }
        self.meter.spend(4);
        let from = cursor.at;
        let block = match self.tree[item].kind {
            Kind::Widget => self.build_widget(item, cursor),
            _ => crate::deeper(|| self.build_container(item, turned, firm, cursor)),
        };
        let Some(block) = block else { return self.open(item, turned, firm, false) };
        if !facts.dynamic && !turned {
            let count = self.tree.len();
            let fixed = &mut self.memo_mut().fixed;
            fixed.resize(count, None);
            fixed[item as usize] = Some((revision, block.clone()));
        } else if !facts.dynamic || (cursor.open.is_none() && !cursor.stale) {
            let built = Built { picks: cursor.picks[from..cursor.at].to_vec(), block: block.clone() };
            self.memo_mut().built.insert((item, turned), revision, built);
        }
        block
    }

    fn open(&mut self, item: ItemId, turned: bool, firm: Firm, next: bool) -> Block {
        self.meter.spend(4);
        match self.tree.facts(item).presence {
            Presence::Always => Block::open(self.bound(item, turned, firm), next),
            _ => Block::MAYBE,
        }
    }

    fn build_widget(&mut self, item: ItemId, cursor: &mut Cursor) -> Option<Block> {
        if !self.tree[item].props.wraps {
            return Some(self.leaf(item, None));
        }
        if cursor.fills && cursor.at == cursor.picks.len() {
            let value = self.shape_within(item, FAR).value;
            cursor.picks.push(Pick { item, value });
        }
        let Some(&Pick { item: picked, value }) = cursor.picks.get(cursor.at) else {
            let values = self.shapes_within(item, FAR).iter().map(|shape| shape.value).collect();
            cursor.open = Some(Open::Choice(Choice { item, kind: ChoiceKind::Shape, values }));
            return None;
        };
        let Some(shape) = self.known_shape(item, value).filter(|_| picked == item) else {
            return cursor.give_up();
        };
        cursor.take(item, ChoiceKind::Shape, value..value + 1, |_| true)?;
        Some(self.leaf(item, Some(shape)))
    }

    fn build_container(
        &mut self,
        item: ItemId,
        turned: bool,
        firm: Firm,
        cursor: &mut Cursor,
    ) -> Option<Block> {
        let members = self.tree.members(item);
        let firm = self.firm_inside(item, firm);
        let kind = self.tree[item].kind;
        let content = if matches!(kind, Kind::Either | Kind::Pivot) {
            self.build_alternative(item, &members, firm, cursor)?
        } else {
            let hidden = if members.hidden.len() > 1 {
                cursor.take(item, ChoiceKind::Hidden, members.hidden.clone(), |_| true)?
            } else {
                members.hidden.start
            };
            let shown = members.shown(hidden);
            let along = self.tree.along(item, turned);
            let mut content = match (kind, along) {
                (Kind::Grid, _) => self.build_grid(item, &shown, cursor),
                (Kind::FlowAround, _) => self.build_around(item, self.style(item, None), &shown, cursor)?,
                (_, Some(axis)) if kind.is_flow() => self.build_flow(item, axis, &shown, cursor)?,
                _ => {
                    let firm = [X, Y].map(|axis| firm[axis].filter(|_| along != Some(axis)));
                    let build =
                        |&child: &ItemId| self.build(child, self.tree.turns(child, turned), firm, cursor);
                    let blocks = shown.iter().map(build).collect();
                    self.style(item, along).join(along, self.separated(&members, &shown, blocks))
                }
            };
            content.cost += members.hiding_cost(hidden);
            content
        };
        let has_choices = self.tree.facts(item).dynamic;
        Some(self.frame(item, has_choices, content))
    }

    /// The `blocks` of the `children` of one line, with those of the separators between the ones that are there.
    pub(super) fn separated(
        &mut self,
        members: &Members,
        children: &[ItemId],
        blocks: Vec<Block>,
    ) -> Vec<Block> {
        // What may yet be absent stands in for any room, and so for the separators too.
        if members.separators.is_empty() || blocks.iter().any(|block| matches!(block.parts[X], Part::Maybe)) {
            return blocks;
        }
        let (mut all, mut before) = (Vec::new(), None);
        for (&child, block) in children.iter().zip(blocks) {
            if block.spans().is_some() {
                let separator =
                    before.replace(child).and_then(|before| members.separator_between(before, child));
                all.extend(separator.map(|separator| self.fixed(separator, false)));
            }
            all.push(block);
        }
        all
    }

    fn build_alternative(
        &mut self,
        item: ItemId,
        members: &Members,
        firm: Firm,
        cursor: &mut Cursor,
    ) -> Option<Content> {
        let alternatives = self.tree.alternatives(item, members);
        let kind =
            if self.tree[item].kind == Kind::Pivot { ChoiceKind::Turn } else { ChoiceKind::Alternative };
        let find = |value| alternatives.binary_search_by_key(&value, |alternative| alternative.value).ok();
        let values = 0..alternatives[alternatives.len() - 1].value + 1;
        let index = if alternatives.len() > 1 {
            find(cursor.take(item, kind, values, |value| find(value).is_some())?)?
        } else {
            0
        };
        let Alternative { child, turned, cost, .. } = alternatives[index];
        let Block { cost: inner_cost, parts } = self.build(child, turned, firm, cursor);
        let style = self.style(item, None);
        let wrap = |axis: usize| {
            let seat = style.align.map(|align| Seat::new(align, axis, &parts[axis..=axis]));
            Ok(Span::stack(Part::gather([parts[axis].clone()], 0.0)?, style.padding[axis], seat))
        };
        Some(Content {
            cost: inner_cost + if parts[X].span().is_some() { cost } else { 0.0 },
            spans: [wrap(X), wrap(Y)],
        })
    }

    /// The least size at which `item` loses least, in its first arrangement.
    pub fn preferred_size(&mut self, item: ItemId) -> [f64; 2] {
        let block = self.build(item, false, [None; 2], &mut Cursor { fills: true, ..Cursor::default() });
        let preferred = |span: &Arc<Span>| match &span.body {
            Body::Leaf(leaf) => leaf.sizing.limits.preferred,
            _ if span.curve().is_empty() => 0.0,
            _ => span.curve().at_slope(0.0).0.size,
        };
        let Some(spans) = block.spans() else { return [0.0; 2] };
        let width = preferred(spans[X]);
        [width, preferred(&wished_heights(spans, width, Seat::default()))]
    }
}

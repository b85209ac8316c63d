//! An arrangement as a network: its edges are the variables, and a link between two of them has the loss of
//! their distance. Each subtree that no rule reaches into is one link, with its curve.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::blanks::{closed_blanks, has_free_room};
use super::program::{Edge, WINDOW};
use super::tolerance::MET_FOR_FREE;
use crate::NodeId;
use crate::geometry::{Block, Body, Builder, Line, LineStyle, Placer, Seat, Span};
use crate::math::{Curve, ENDLESS, FAR, X, Y};
use crate::tree::{ItemId, LinearRelation, LinearRule, Tree};

pub(super) type Edges = (Edge, Edge);

/// A span whose edges the network knows.
#[derive(Debug)]
pub(super) struct Slot {
    pub span: Arc<Span>,
    pub axis: usize,
    pub seat: Seat,
    pub cell: Edges,
    pub inside: Inside,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Inside {
    /// What it holds is placed in closed form. Its cell is this link.
    Reduced(usize),
    /// It floats in its cell, and is this link.
    Box(usize),
    /// Its cell is this link, and that of what it holds.
    Rigid(usize),
    Stack,
    /// Each child but the last ends at a variable, from this one on.
    Line(usize),
    /// Each child starts and ends at a variable, from this one on, with blank between them.
    Spread(usize),
}

#[derive(Debug)]
pub(super) struct Link {
    pub edges: Edges,
    /// Of the distance from the first edge to the second.
    pub curve: Curve,
}

/// One length is so many times another.
#[derive(Debug)]
pub(super) struct Proportion {
    lengths: [Edges; 2],
    factor: f64,
}

impl Proportion {
    /// The sum that is zero where it holds.
    pub fn form(&self) -> [(f64, Edge); 4] {
        let [one, other] = self.lengths;
        [(1.0, one.1), (-1.0, one.0), (-self.factor, other.1), (self.factor, other.0)]
    }
}

#[derive(Debug, Default)]
pub(super) struct Network {
    /// The axes that it covers. On any other, no rule and no span interferes with the closed forms.
    pub axes: [bool; 2],
    pub variables: usize,
    pub links: Vec<Link>,
    /// Each is followed by those of its children, and then of the children that span its tracks.
    pub slots: Vec<Slot>,
    /// The index of each rule whose nodes are all shown.
    pub rules: Vec<usize>,
    /// A child spans a grid's tracks.
    pub spans: bool,
    /// Cells that are equal, and boxes that have an aspect ratio.
    pub proportions: Vec<Proportion>,
    /// The edges of the height of each such box, with its ratio.
    pub heights: Vec<(ItemId, Edges, f64)>,
    /// The slot of each node that a rule names, by axis.
    named: FxHashMap<(NodeId, usize), usize>,
}

impl Network {
    /// If `unreduced`, every span gets a slot.
    pub fn new(builder: &mut Builder<'_>, block: &Block, unreduced: bool) -> Self {
        let tree = &*builder.tree;
        let network = Self { variables: WINDOW, ..Self::default() };
        let mut walk = Walk { tree, unreduced, axis: X, network, widths: FxHashMap::default() };
        for axis in [X, Y] {
            if unreduced
                || block.parts[axis].span().is_some_and(|span| span.coupled || span.ruled || span.has_aspect)
            {
                walk.root(block, axis);
            }
        }
        for (index, rule) in tree.rules.iter().enumerate() {
            if rule.edges().all(|edge| walk.network.named.contains_key(&edge)) {
                rule.window_axes().for_each(|axis| walk.root(block, axis));
                walk.network.rules.push(index);
            }
        }
        builder.meter.spend((walk.network.slots.len() + walk.network.links.len() + tree.rules.len()) as u64);
        walk.network
    }

    /// Whether more than rules ties its edges together.
    pub fn is_tied(&self) -> bool {
        self.spans || !self.proportions.is_empty()
    }

    /// The edges that a rule sees of a slot, and between which it is drawn.
    pub fn drawn(&self, slot: usize) -> Edges {
        let slot = &self.slots[slot];
        if let Inside::Box(link) = slot.inside { self.links[link].edges } else { slot.cell }
    }

    /// The sum in `relation`, given the edges of each slot and those of the window on each axis.
    pub fn sum<E>(
        &self,
        relation: &LinearRelation,
        of_slot: impl Fn(usize) -> (E, E),
        of_window: impl Fn(usize) -> (E, E),
    ) -> impl Iterator<Item = (f64, E)> {
        let both = relation.terms.iter().flat_map(move |&(node, axis, factors)| {
            let edges = node.map_or_else(|| of_window(axis), |node| of_slot(self.named[&(node, axis)]));
            [(factors[0], edges.0), (factors[1], edges.1)]
        });
        both.filter(|(factor, _)| *factor != 0.0)
    }

    /// The sum in `relation`, over the network's own variables.
    pub fn form(&self, relation: &LinearRelation) -> impl Iterator<Item = (f64, Edge)> {
        self.sum(relation, |slot| self.drawn(slot), |axis| (Edge::ZERO, Edge::of(axis)))
    }

    pub fn value(&self, relation: &LinearRelation, x: &[f64]) -> f64 {
        self.form(relation).map(|(factor, edge)| factor * edge.at(x)).sum()
    }

    /// About where the edges would be in a window of `size` if there were no rules. The blank in a line goes to
    /// its cells.
    pub fn unruled(&self, size: [f64; 2]) -> Vec<f64> {
        let mut x = vec![0.0; self.variables];
        x[..WINDOW].copy_from_slice(&size);
        let mut cells = Vec::new();
        for slot in &self.slots {
            let start = slot.cell.0.at(&x);
            let length = slot.cell.1.at(&x) - start;
            match (slot.inside, &slot.span.body) {
                (Inside::Box(link), _) => {
                    let (edges, (offset, drawn)) = (self.links[link].edges, slot.span.sit(length, slot.seat));
                    edges.0.move_to(start + offset, &mut x);
                    edges.1.move_to(start + offset + drawn, &mut x);
                }
                (Inside::Line(first), Body::Line(line)) => {
                    cells.clear();
                    line.cut(&slot.span, length, &mut cells);
                    for (end, next) in x[first..].iter_mut().zip(&cells[1..]) {
                        *end = start + next.0 - line.style.gap;
                    }
                }
                (Inside::Spread(first), Body::Line(line)) => {
                    cells.clear();
                    line.cut(&slot.span, length, &mut cells);
                    for (edges, cell) in x[first..].chunks_mut(2).zip(&cells) {
                        edges.copy_from_slice(&[start + cell.0, start + cell.0 + cell.1]);
                    }
                }
                _ => {}
            }
        }
        x
    }

    /// Whether the closed forms for a window of `size` meet every rule at no cost, and so are the answer.
    pub fn needs_no_program(&self, tree: &Tree, size: [f64; 2]) -> bool {
        let rules = || self.rules.iter().map(|&index| &tree.rules[index]);
        if self.is_tied() || rules().any(|rule| !matches!(rule.branches[..], [(0.0, _)])) {
            return false;
        }
        // The start and length of the cells of the slots to come, the next on top.
        let (mut cells, mut drawn) =
            (Vec::with_capacity(self.slots.len()), Vec::with_capacity(self.slots.len()));
        for slot in &self.slots {
            let (mut start, mut length) = cells.pop().unwrap_or((0.0, size[slot.axis]));
            if let Inside::Box(_) = slot.inside {
                let (offset, own) = slot.span.sit(length, slot.seat);
                (start, length) = (start + offset, own);
            }
            drawn.push((start, start + length));
            let first = cells.len();
            match (slot.inside, &slot.span.body) {
                (Inside::Reduced(_), _) => {}
                (_, Body::Line(line)) => {
                    line.cut(&slot.span, length, &mut cells);
                    if !blanks_fit_in_cells(line, length, &cells[first..]) {
                        return false;
                    }
                    cells[first..].iter_mut().for_each(|cell| cell.0 += start);
                    cells[first..].reverse();
                }
                (_, body) => {
                    let [before, after] = body.padding();
                    cells.resize(first + body.children().len(), (start + before, length - before - after));
                }
            }
        }
        rules().flat_map(LinearRule::relations).all(|relation| {
            let sum = self.sum(relation, |slot| drawn[slot], |axis| (0.0, size[axis]));
            let value: f64 = sum.map(|(factor, position)| factor * position).sum();
            value >= relation.low - MET_FOR_FREE && value <= relation.high + MET_FOR_FREE
        })
    }

    /// The width of each box with an aspect ratio, given where each slot is drawn from and to.
    pub fn box_widths(&self, drawn: impl Fn(usize) -> (f64, f64)) -> FxHashMap<ItemId, f64> {
        let width = |(index, slot): (usize, &Slot)| {
            let Body::Boxed(boxed) = &slot.span.body else { return None };
            let item = boxed.aspect.as_ref().filter(|_| slot.axis == X)?.item;
            Some((item, (drawn(index).1 - drawn(index).0).max(0.0)))
        };
        self.slots.iter().enumerate().filter_map(width).collect()
    }

    /// Writes the rectangles, given where each slot is drawn from and to.
    pub fn place(&self, drawn: impl Fn(usize) -> (f64, f64), placer: &mut Placer<'_>) {
        for (index, slot) in self.slots.iter().enumerate() {
            placer.axis = slot.axis;
            let (start, end) = drawn(index);
            match slot.inside {
                Inside::Reduced(_) => placer.place(&slot.span, start, (end - start).max(0.0), slot.seat),
                _ => placer.record(&slot.span, start, (end - start).max(0.0)),
            }
        }
    }
}

/// The loss is that of cells which leave nothing of a line over. This says whether each blank beside `cells` could
/// go to one of them, at no loss and with no edge moved that a rule sees.
fn blanks_fit_in_cells(line: &Line, length: f64, cells: &[(f64, f64)]) -> bool {
    let takes_blank = |index: usize| {
        line.children.get(index).is_some_and(|child| match &child.body {
            Body::Leaf(leaf) => leaf.floats(child.seat(line.style.seat)),
            Body::Boxed(_) => true,
            _ => !child.ruled && !child.coupled && child.rest().to > ENDLESS,
        })
    };
    let LineStyle { padding, gap, .. } = line.style;
    let starts = cells.iter().map(|cell| cell.0).chain([length - padding[1]]);
    let ends = [padding[0]].into_iter().chain(cells.iter().map(|cell| cell.0 + cell.1 + gap));
    starts.zip(ends).enumerate().all(|(index, (start, end))| {
        let gap = if index == cells.len() { gap } else { 0.0 };
        start + gap - end <= MET_FOR_FREE || takes_blank(index) || takes_blank(index.wrapping_sub(1))
    })
}

struct Walk<'a> {
    tree: &'a Tree,
    unreduced: bool,
    axis: usize,
    network: Network,
    /// The edges of the width of each box with an aspect ratio.
    widths: FxHashMap<ItemId, Edges>,
}

impl Walk<'_> {
    /// Adds all of `block` on `axis`, unless it is there already.
    fn root(&mut self, block: &Block, axis: usize) {
        if !std::mem::replace(&mut self.network.axes[axis], true)
            && let Some(span) = block.parts[axis].span()
        {
            self.axis = axis;
            self.span(span, (Edge::ZERO, Edge::of(axis)), Seat::default());
        }
    }

    /// The first of `count` new variables.
    fn variables(&mut self, count: usize) -> usize {
        self.network.variables += count;
        self.network.variables - count
    }

    fn link(&mut self, edges: Edges, curve: Curve) -> usize {
        self.network.links.push(Link { edges, curve });
        self.network.links.len() - 1
    }

    fn span(&mut self, span: &Arc<Span>, cell: Edges, seat: Seat) {
        let (slot, axis) = (self.network.slots.len(), self.axis);
        self.network.slots.push(Slot { span: Arc::clone(span), axis, seat, cell, inside: Inside::Stack });
        if span.ruled {
            self.network.named.insert((self.tree[span.item].node, axis), slot);
        }
        let expands = span.coupled || span.has_aspect || self.unreduced;
        self.network.slots[slot].inside = match &span.body {
            Body::Leaf(leaf) if leaf.floats(span.seat(seat)) && span.ruled => {
                Inside::Box(self.float(cell, span.curve().clipped(0.0, span.cap)))
            }
            Body::Boxed(boxed) if expands || span.ruled => {
                let link = self.float(cell, boxed.own.clone());
                let edges = self.network.links[link].edges;
                boxed.aspect.iter().for_each(|aspect| self.keep_ratio(aspect.item, aspect.ratio, edges));
                self.span(&boxed.inner, edges, boxed.seat_inside(seat));
                Inside::Box(link)
            }
            Body::Rigid(inner) if expands => {
                let link = self.link(cell, Curve::flat(span.curve().low(), span.curve().high()));
                self.span(inner, cell, seat);
                Inside::Rigid(link)
            }
            Body::Stack(stack) if expands => {
                let (inner, seat) = (
                    (cell.0.plus(stack.padding[0]), cell.1.plus(-stack.padding[1])),
                    stack.seat_inside(seat),
                );
                if stack.spacing() < 0.0 {
                    self.link(cell, Curve::flat(0.0, FAR));
                }
                crate::deeper(|| stack.children.iter().for_each(|child| self.span(child, inner, seat)));
                Inside::Stack
            }
            // Mostly the blank of a line can count as part of some cell. Cells that are equal could not take it.
            Body::Line(line)
                if expands && line.style.equal && span.rest().to > ENDLESS && has_free_room(span) =>
            {
                Inside::Spread(crate::deeper(|| self.spread_line(line, cell)))
            }
            Body::Line(line) if expands => Inside::Line(crate::deeper(|| self.line(line, cell))),
            _ => Inside::Reduced(self.link(cell, span.curve().into_owned())),
        };
    }

    /// Notes the `edges` of a box on one axis. Widths come first.
    fn keep_ratio(&mut self, item: ItemId, ratio: f64, edges: Edges) {
        let Some(width) = self.widths.insert(item, edges) else { return };
        self.network.proportions.push(Proportion { lengths: [width, edges], factor: ratio });
        self.network.heights.push((item, edges, ratio));
    }

    /// The link of a box that floats in `cell`.
    fn float(&mut self, cell: Edges, curve: Curve) -> usize {
        let first = self.variables(2);
        let edges = (Edge::of(first), Edge::of(first + 1));
        self.link((cell.0, edges.0), Curve::flat(0.0, FAR));
        self.link((edges.1, cell.1), Curve::flat(0.0, FAR));
        self.link(edges, curve)
    }

    /// Divides `cell` with nothing left over, and returns the first variable between the children.
    fn line(&mut self, line: &Line, cell: Edges) -> usize {
        let last = line.children.len() - 1;
        let (first, LineStyle { padding, gap, .. }) = (self.variables(last), line.style);
        self.children(line, |index| {
            let start =
                if index == 0 { cell.0.plus(padding[0]) } else { Edge::of(first + index - 1).plus(gap) };
            (start, if index == last { cell.1.plus(-padding[1]) } else { Edge::of(first + index) })
        });
        first
    }

    /// Puts the children in `cell` with any blank around them, and returns the variable at which the first starts.
    fn spread_line(&mut self, line: &Line, cell: Edges) -> usize {
        let (first, LineStyle { padding, gap, .. }) = (self.variables(2 * line.children.len()), line.style);
        let own = |index: usize| (Edge::of(first + 2 * index), Edge::of(first + 2 * index + 1));
        let (closed, mut next) = (closed_blanks(line), cell.0.plus(padding[0]));
        for index in 0..line.children.len() {
            self.link(
                (next, own(index).0),
                Curve::flat(0.0, if closed.get(index) == Some(&true) { 0.0 } else { FAR }),
            );
            next = own(index).1.plus(gap);
        }
        self.link((next.plus(-gap), cell.1.plus(-padding[1])), Curve::flat(0.0, FAR));
        self.children(line, own);
        first
    }

    /// Adds the children of `line`, given the `cell` of each.
    fn children(&mut self, line: &Line, cell: impl Fn(usize) -> Edges) {
        for (index, child) in line.children.iter().enumerate() {
            self.span(child, cell(index), line.style.seat);
            if line.style.equal && index > 0 {
                self.network
                    .proportions
                    .push(Proportion { lengths: [cell(index - 1), cell(index)], factor: 1.0 });
            }
        }
        for (from, to, child) in &line.spanning {
            self.network.spans = true;
            self.span(child, (cell(*from).0, cell(*to).1), line.style.seat);
        }
    }
}

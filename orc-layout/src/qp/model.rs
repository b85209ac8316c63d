//! An arrangement as a program over its edges.
//!
//! The same walk makes two programs. The first has the loss, and lines with nothing left over. The second,
//! for sharing out spare room, has blanks in its lines and wishes for where they go.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::program::{ANYWHERE, Edge, HARD, Loss, Program};
use super::settle::{Least, Wish, Wishes};
use crate::geometry::{Block, Body, Builder, Line, Mode, Seat, Span};
use crate::math::{FAR, X, Y};
use crate::tree::{LinearRule, Tree};
use crate::{Justify, NodeId};

pub(super) type Edges = (Edge, Edge);

/// A span whose edges the program knows.
#[derive(Debug)]
pub(super) struct Slot {
    pub span: Arc<Span>,
    pub axis: usize,
    pub cell: Edges,
    pub seat: Seat,
    pub inside: Inside,
}

#[derive(Debug)]
pub(super) enum Inside {
    /// What it holds is placed in closed form.
    Reduced,
    /// It fills its cell, and its children have slots of their own.
    Shared,
    /// It floats in its cell, between these edges.
    Box(Edges),
    /// Each child's cell, and the blank before it in all.
    Line(Vec<(Edges, Option<Edge>)>),
}

/// A rule whose nodes are all shown.
#[derive(Debug)]
pub(super) struct ActiveRule {
    /// Its index in the tree.
    pub index: usize,
    /// Each branch's cost and terms.
    pub branches: Vec<(f64, Range<usize>)>,
}

#[derive(Debug, Default)]
pub(super) struct Model {
    pub program: Program,
    /// Parents first.
    pub slots: Vec<Slot>,
    pub rules: Vec<ActiveRule>,
    /// The terms of the loss and of the rules. They come in the same order in both programs.
    pub priced: Vec<usize>,
    /// By term: the range of a rule's relation when its branch is taken.
    ranges: FxHashMap<usize, (f64, f64)>,
    pub wishes: Wishes,
    /// A child spans a grid's tracks.
    pub spans: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    Price,
    /// A lower bound for a partial arrangement, without the rules that have an `or`.
    Bound,
    Settle,
}

struct Walk<'a> {
    tree: &'a Tree,
    purpose: Purpose,
    unreduced: bool,
    axis: usize,
    seen: FxHashMap<(NodeId, usize), Edges>,
    model: Model,
}

pub(super) fn length((start, end): Edges) -> [(f64, Edge); 2] {
    [(1.0, end), (-1.0, start)]
}

impl Model {
    pub fn new(builder: &Builder<'_>, block: &Block, purpose: Purpose, unreduced: bool) -> Self {
        let tree = &*builder.tree;
        let mut walk =
            Walk { tree, purpose, unreduced, axis: X, seen: FxHashMap::default(), model: Self::default() };
        for axis in [X, Y] {
            walk.axis = axis;
            if let Some(span) = block.parts[axis].span() {
                walk.span(span, (Edge::ZERO, Edge::of(axis)), Seat::default());
            }
        }
        let violation = if builder.mode == Mode::Strict { HARD } else { tree.violation };
        for (index, rule) in tree
            .rules
            .iter()
            .enumerate()
            .filter(|(_, rule)| purpose != Purpose::Bound || rule.branches.len() == 1)
        {
            if rule.edges().all(|edge| walk.seen.contains_key(&edge)) {
                walk.rule(index, rule, rule.weight.unwrap_or(violation));
            }
        }
        walk.model
    }

    /// Makes `branch` the one that holds of a rule, or none.
    pub fn take(&mut self, rule: usize, branch: Option<usize>) {
        for (index, (_, terms)) in self.rules[rule].branches.iter().enumerate() {
            for term in terms.clone() {
                self.program.terms[term].set_range(if branch == Some(index) {
                    self.ranges[&term]
                } else {
                    ANYWHERE
                });
            }
        }
    }

    pub fn range(&self, term: usize) -> (f64, f64) {
        self.ranges[&term]
    }

    /// How far each relation of a branch is from holding at `x`, and the weight of that.
    pub fn misses(&self, rule: usize, branch: usize, x: &[f64]) -> impl Iterator<Item = (f64, f64)> {
        self.rules[rule].branches[branch].1.clone().map(move |term| {
            let ((low, high), value) = (self.range(term), self.program.value(term, x));
            let weight =
                if let Loss::Outside { weight, .. } = self.program.terms[term].loss { weight } else { HARD };
            ((low - value).max(value - high).max(0.0), weight)
        })
    }

    /// Where the edges would be in a window of `size` if there were no rules.
    pub fn unruled(&self, size: [f64; 2]) -> Vec<f64> {
        let mut x = vec![0.0; self.program.variables];
        x[..2].copy_from_slice(&size);
        let mut cells = Vec::new();
        for slot in &self.slots {
            let start = slot.cell.0.at(&x);
            let length = slot.cell.1.at(&x) - start;
            match (&slot.inside, &slot.span.body) {
                (Inside::Box(edges), _) => {
                    let (offset, drawn) = slot.span.sit(length, slot.seat);
                    edges.0.move_to(start + offset, &mut x);
                    edges.1.move_to(start + offset + drawn, &mut x);
                }
                (Inside::Line(children), Body::Line(line)) => {
                    cells.clear();
                    line.cut(&slot.span, length, &mut cells);
                    let mut packed = line.padding;
                    for (&(edges, blank), &(offset, length)) in children.iter().zip(&cells) {
                        for (edge, position) in [(edges.0, offset), (edges.1, offset + length)] {
                            if edge.variable != slot.cell.0.variable && edge.variable != slot.cell.1.variable
                            {
                                edge.move_to(start + position, &mut x);
                            }
                        }
                        blank.into_iter().for_each(|blank| blank.move_to(offset - packed, &mut x));
                        packed += length + line.gap;
                    }
                    if let Some(&(_, Some(total))) = children.get(cells.len()) {
                        total.move_to(length - line.padding - packed + line.gap, &mut x);
                    }
                }
                _ => {}
            }
        }
        x
    }
}

impl Walk<'_> {
    fn hard(&mut self, form: impl IntoIterator<Item = (f64, Edge)>, range: (f64, f64)) -> usize {
        self.model.program.add(form, Loss::Outside { range, weight: HARD })
    }

    fn priced(&mut self, form: impl IntoIterator<Item = (f64, Edge)>, loss: impl FnOnce() -> Loss) -> usize {
        let term = if self.purpose == Purpose::Settle {
            self.hard(form, ANYWHERE)
        } else {
            self.model.program.add(form, loss())
        };
        self.model.priced.push(term);
        term
    }

    fn wish(&mut self, form: impl IntoIterator<Item = (f64, Edge)>, wish: Wish) {
        if self.purpose == Purpose::Settle {
            let term = self.hard(form, ANYWHERE);
            self.model.wishes.all.push((term, wish));
        }
    }

    fn least(&mut self, least: Least) -> usize {
        self.model.wishes.leasts.push(least);
        self.model.wishes.leasts.len() - 1
    }

    /// Adds `span` in `cell`. Returns the index of the least length that it can take at the least loss.
    fn span(&mut self, span: &Arc<Span>, cell: Edges, seat: Seat) -> usize {
        let slot = self.model.slots.len();
        self.model.slots.push(Slot {
            span: Arc::clone(span),
            axis: self.axis,
            cell,
            seat,
            inside: Inside::Shared,
        });
        let expands = span.coupled || self.unreduced;
        let (inside, least) = match &span.body {
            Body::Leaf(leaf) if leaf.floats() && span.ruled => {
                let edges = self.float(span, cell, seat);
                let term = self.priced(length(edges), || Loss::Curve(span.curve().clipped(0.0, span.cap)));
                if span.grow == 0.0 {
                    self.wish(length(edges), Wish::Preferred(leaf.sizing.limits.preferred));
                }
                (Inside::Box(edges), self.least(Least::Term(term)))
            }
            Body::Boxed(boxed) if expands || span.ruled => {
                let edges = self.float(span, cell, seat);
                let term = self.priced(length(edges), || Loss::Curve(boxed.own.clone()));
                let parts = vec![self.least(Least::Term(term)), self.span(&boxed.inner, edges, seat)];
                (Inside::Box(edges), self.least(Least::Max(parts, 0.0)))
            }
            Body::Rigid(inner) if expands => {
                let term = self.hard(length(cell), (span.curve().low(), span.curve().high()));
                self.span(inner, cell, seat);
                (Inside::Shared, self.least(Least::Term(term)))
            }
            Body::Stack(stack) if expands => {
                let inner = (cell.0.plus(stack.padding), cell.1.plus(-stack.padding));
                let seat = stack.seat.unwrap_or(seat.inside(stack.padding));
                let parts = crate::deeper(|| {
                    stack.children.iter().map(|child| self.span(child, inner, seat)).collect()
                });
                (Inside::Shared, self.least(Least::Max(parts, 2.0 * stack.padding)))
            }
            Body::Line(line) if expands => crate::deeper(|| self.line(span, line, cell)),
            _ => {
                let term = self.priced(length(cell), || Loss::Curve(span.curve().into_owned()));
                (Inside::Reduced, self.least(Least::Term(term)))
            }
        };
        if span.ruled {
            self.seen.insert(
                (self.tree[span.item].node, self.axis),
                if let Inside::Box(edges) = inside { edges } else { cell },
            );
        }
        self.model.slots[slot].inside = inside;
        least
    }

    /// The edges of a box that floats in `cell`.
    fn float(&mut self, span: &Span, cell: Edges, seat: Seat) -> Edges {
        let edges = (self.model.program.edge(), self.model.program.edge());
        let (before, after) = (length((cell.0, edges.0)), length((edges.1, cell.1)));
        self.hard(before, (0.0, f64::INFINITY));
        self.hard(after, (0.0, f64::INFINITY));
        if span.grow > 0.0 || matches!(span.body, Body::Boxed(_)) {
            let blank = self.model.program.terms.len();
            self.wish(before.into_iter().chain(after), Wish::Fill);
            self.wish(length(edges), Wish::Full { blank });
        }
        let (share, offset) = if let Seat::Share(share) = seat {
            (f64::from(share), 0.0)
        } else {
            (0.0, seat.offset(span, FAR))
        };
        self.wish(scaled(before, 1.0 - share).into_iter().chain(scaled(after, -share)), Wish::Blank(offset));
        edges
    }

    fn line(&mut self, span: &Span, line: &Line, cell: Edges) -> (Inside, usize) {
        let count = line.children.len();
        let blanks = self.purpose == Purpose::Settle
            && has_free_room(span)
            && !matches!(line.children[0].body, Body::Rigid(_));
        let mut most_blanks = if blanks { most_blanks(line) } else { Vec::new() }.into_iter();
        let end = cell.1.plus(-line.padding);
        let mut cells: Vec<(Edges, Option<Edge>)> = Vec::with_capacity(count + 1);
        let (mut next, mut before) = (cell.0.plus(line.padding), Edge::ZERO);
        for index in 0..count + usize::from(blanks) {
            let program = &mut self.model.program;
            let start = if !blanks {
                next
            } else if index < count {
                program.edge()
            } else {
                end.plus(line.gap)
            };
            let edges = (
                start,
                if index == count {
                    start
                } else if !blanks && index + 1 == count {
                    end
                } else {
                    program.edge()
                },
            );
            let blank = blanks.then(|| program.edge());
            if let Some((blank, most)) = blank.zip(most_blanks.next()) {
                self.hard(length((next, start)), (0.0, most));
                self.hard(length((next, start)).into_iter().chain(length((blank, before))), (0.0, 0.0));
                before = blank;
            }
            cells.push((edges, blank));
            next = edges.1.plus(line.gap);
        }

        let most = line.children.iter().map(|child| child.grow).fold(0.0, f64::max);
        if blanks && most > 0.0 {
            self.wish([(1.0, before)], Wish::Fill);
        }
        let mut parts = Vec::with_capacity(count);
        for (index, (child, &(edges, blank))) in line.children.iter().zip(&cells).enumerate() {
            let slot = self.model.slots.len();
            let least = self.span(child, edges, line.seat);
            if let Inside::Box(drawn) = self.model.slots[slot].inside
                && child.grow > 0.0
            {
                // What a rule keeps a child from taking is the line's to share out, and no blank beside the child.
                self.wish(length(edges).into_iter().chain(scaled(length(drawn), -1.0)), Wish::Preferred(0.0));
            }
            let cap = if child.grow > 0.0 { child.cap } else { 0.0 };
            if matches!(child.body, Body::Blank) {
                // A track with no child of its own gives spanning children their room before any other does.
                self.wish(length(edges), Wish::Fill);
            } else if cap < FAR {
                self.wish(length(edges), Wish::Least { least, cap });
            }
            if child.grow > 0.0 {
                self.wish(length(edges), Wish::Share((child.grow / most).max(0.01)));
            }
            if let Some(blank) = blank {
                self.wish([(1.0, blank), (-line.blank_before(index), before)], Wish::Blank(0.0));
            }
            parts.push(least);
        }
        for (from, to, child) in &line.spanning {
            self.model.spans = true;
            self.span(child, (cells[*from].0.0, cells[*to].0.1), line.seat);
        }
        (
            Inside::Line(cells),
            self.least(Least::Sum(parts, 2.0 * line.padding + line.gap * (count - 1) as f64)),
        )
    }

    fn rule(&mut self, index: usize, rule: &LinearRule, weight: f64) {
        let mut branches = Vec::with_capacity(rule.branches.len());
        for (cost, relations) in &rule.branches {
            let first = self.model.program.terms.len();
            for relation in relations {
                let form = relation.terms.iter().flat_map(|&(node, axis, factors)| {
                    let edges = node.map_or((Edge::ZERO, Edge::of(axis)), |node| self.seen[&(node, axis)]);
                    [(factors[0], edges.0), (factors[1], edges.1)]
                });
                let range = if weight > 0.0 { (relation.low, relation.high) } else { ANYWHERE };
                let held = if rule.branches.len() == 1 { range } else { ANYWHERE };
                let term = self.priced(form.collect::<Vec<_>>(), || Loss::Outside { range: held, weight });
                self.model.ranges.insert(term, range);
            }
            branches.push((*cost, first..self.model.program.terms.len()));
        }
        self.model.rules.push(ActiveRule { index, branches });
    }
}

/// The most blank before each child of `line`, and after the last. The room that a spanning child needs is that
/// of its tracks, and no blank between them.
fn most_blanks(line: &Line) -> Vec<f64> {
    let mut most = vec![f64::INFINITY; line.children.len() + 1];
    for (from, to, child) in &line.spanning {
        if line.justify != Justify::Between || !has_free_room(child) {
            most[from + 1..=*to].fill(0.0);
        }
    }
    most
}

/// Whether `span` can take more room at no loss. Its curve alone does not tell, since that leaves out the children
/// that span a grid's tracks.
fn has_free_room(span: &Span) -> bool {
    let inside = || match &span.body {
        Body::Line(line) => {
            let mut held = vec![false; line.children.len()];
            for (from, to, _) in line.spanning.iter().filter(|(.., child)| !has_free_room(child)) {
                held[*from..=*to].fill(true);
            }
            line.children.iter().zip(held).any(|(child, is_held)| !is_held && has_free_room(child))
        }
        Body::Stack(stack) => stack.children.iter().all(|child| has_free_room(child)),
        _ => true,
    };
    span.rest().to > span.rest().from && (!span.coupled || crate::deeper(inside))
}

fn scaled(form: [(f64, Edge); 2], by: f64) -> [(f64, Edge); 2] {
    form.map(|(factor, edge)| (factor * by, edge))
}

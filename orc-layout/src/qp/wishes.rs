//! What the sharing of spare room wants of an arrangement in one window, as a program.
//!
//! All sizes with the least loss keep each link and each relation on its face, so those are the hard terms. Lines
//! may now have blanks in them. Each step of the closed forms becomes a wish, a squared distance from what that
//! step would do. Where a wish can always be met by moving blank about, it is met outright and needs no variable.

use std::sync::Arc;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::blanks::{closed_blanks, has_free_room};
use super::model::free_range;
use super::network::{Inside, Network};
use super::program::{Edge, HARD, Loss, Program, face};
use super::tolerance::{HOLDS, LEAST_SHARE, MINOR, SETTLED};
use crate::geometry::{Body, Boxed, Line, Seat, Span, with_widths};
use crate::math::{FAR, X};
use crate::tree::{ItemId, Tree};

/// A sum of blanks with more variables than this gets one of its own, so that a long line stays sparse.
const LONGEST_SUM: usize = 4;
const NOT_NEGATIVE: (f64, f64) = (0.0, f64::INFINITY);

/// When a term counts. Each round holds what those before it have settled.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
pub(super) enum Round {
    Always,
    Sizes,
    Blanks,
    /// A centered child takes only blank, and must not upset the shares of those that grow.
    Middle,
}

/// An edge, and where the closed forms have it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Spot {
    pub edge: Edge,
    pub usual: f64,
}

impl Spot {
    fn fixed(usual: f64) -> Self {
        Self { edge: Edge::ZERO.plus(usual), usual }
    }

    fn plus(self, offset: f64) -> Self {
        Self { edge: self.edge.plus(offset), usual: self.usual + offset }
    }
}

type Spots = (Spot, Spot);
type Sum = SmallVec<[(f64, Spot); 8]>;

fn length((start, end): Spots) -> [(f64, Spot); 2] {
    [(1.0, end), (-1.0, start)]
}

fn scaled(sum: impl IntoIterator<Item = (f64, Spot)>, by: f64) -> impl Iterator<Item = (f64, Spot)> {
    sum.into_iter().map(move |(factor, spot)| (factor * by, spot))
}

/// It is made anew for each window, in the same memory.
#[derive(Debug, Default)]
pub(super) struct Wishes {
    pub program: Program,
    /// By term.
    pub rounds: Vec<Round>,
    /// By variable: where the closed forms have it.
    pub usual: Vec<f64>,
    /// By slot.
    pub drawn: Vec<Spots>,
    /// The closed forms meet every hard term.
    pub are_met: bool,
    /// Stacks for the lines on the way down: the closed form's cells, the cells, and the blank before each.
    cuts: Vec<(f64, f64)>,
    cells: Vec<Spots>,
    blanks: Vec<(f64, Spot)>,
    /// The left and right of each box with an aspect ratio, until its height comes.
    widths: FxHashMap<ItemId, Spots>,
}

impl Wishes {
    /// `best` has values of the network's variables at which the loss is least, with `branches` of its rules.
    /// `box_widths` has those of the boxes with an aspect ratio, once they are known.
    pub fn gather(
        &mut self,
        tree: &Tree,
        network: &Network,
        size: [f64; 2],
        best: &[f64],
        branches: &[usize],
        box_widths: Option<&FxHashMap<ItemId, f64>>,
    ) {
        let window = self.start(size);
        while let Some(root) = network.slots.get(self.drawn.len()) {
            let mut walk = Walk { network, best, box_widths, wishes: self };
            walk.slot(&walk.fitted(&root.span, root.axis), window[root.axis], false);
        }
        let drawn = std::mem::take(&mut self.drawn);
        for (&index, &branch) in network.rules.iter().zip(branches) {
            let rule = &tree.rules[index];
            for relation in &rule.branches[branch].1 {
                let range = face(free_range(rule, relation), network.value(relation, best));
                self.hard(network.sum(relation, |slot| drawn[slot], |axis| window[axis]), range);
            }
        }
        self.drawn = drawn;
    }

    /// Only those for the widths, and with no rules. `network` must cover that axis.
    pub fn gather_widths(&mut self, network: &Network, width: f64, best: &[f64]) {
        let window = self.start([width, 0.0]);
        Walk { network, best, box_widths: None, wishes: self }.slot(&network.slots[0].span, window[X], false);
    }

    /// Forgets all wishes, and returns the edges of a window of `size`.
    fn start(&mut self, size: [f64; 2]) -> [Spots; 2] {
        self.program.clear();
        self.rounds.clear();
        self.rounds.resize(self.program.terms.len(), Round::Always);
        self.usual.clear();
        self.usual.extend(size);
        self.drawn.clear();
        self.widths.clear();
        self.are_met = true;
        size.map(|length| (Spot::fixed(0.0), Spot::fixed(length)))
    }

    fn spot(&mut self, usual: f64) -> Spot {
        self.usual.push(usual);
        Spot { edge: self.program.edge(), usual }
    }

    /// Adds a term whose range follows from its usual value. Returns that value.
    fn add(
        &mut self,
        round: Round,
        sum: impl IntoIterator<Item = (f64, Spot)>,
        weight: f64,
        range: impl FnOnce(f64) -> (f64, f64),
    ) -> f64 {
        let mut usual = 0.0;
        let form = sum.into_iter().map(|(factor, spot)| {
            usual += factor * spot.usual;
            (factor, spot.edge)
        });
        let term = self.program.add(form, Loss::Outside { range: NOT_NEGATIVE, weight });
        self.program.terms[term].set_range(range(usual));
        self.rounds.push(round);
        usual
    }

    fn hard(&mut self, sum: impl IntoIterator<Item = (f64, Spot)>, range: (f64, f64)) {
        let usual = self.add(Round::Always, sum, HARD, |_| range);
        self.meets(usual, range);
    }

    fn meets(&mut self, usual: f64, (low, high): (f64, f64)) {
        self.are_met &= usual > low - SETTLED && usual < high + SETTLED;
    }

    /// A size should lie in `range`.
    fn size(&mut self, sum: impl IntoIterator<Item = (f64, Spot)>, range: (f64, f64)) {
        self.add(Round::Sizes, sum, 1.0, |_| range);
    }

    /// What grows should leave no more blank than it would without rules.
    fn fill(&mut self, blank: impl IntoIterator<Item = (f64, Spot)>) {
        self.add(Round::Sizes, blank, MINOR, |usual| (f64::NEG_INFINITY, usual));
    }

    /// Blank should lie as `justify` and `align` say, which is where `sum` is `offset`.
    fn blank(&mut self, sum: impl IntoIterator<Item = (f64, Spot)>, offset: f64) {
        self.add(Round::Blanks, sum, MINOR, |_| (offset, offset));
    }
}

struct Walk<'a> {
    network: &'a Network,
    best: &'a [f64],
    box_widths: Option<&'a FxHashMap<ItemId, f64>>,
    wishes: &'a mut Wishes,
}

impl Walk<'_> {
    /// `span` with the sizes of the boxes in it that have an aspect ratio, if they are known.
    fn fitted(&self, span: &Arc<Span>, axis: usize) -> Arc<Span> {
        self.box_widths.map_or_else(|| Arc::clone(span), |widths| with_widths(span, axis, widths))
    }

    fn face(&self, link: usize) -> (f64, f64) {
        let link = &self.network.links[link];
        let (low, high) = link.curve.at_slope(0.0);
        face((low.size, high.size), link.edges.1.at(self.best) - link.edges.0.at(self.best))
    }

    /// Keeps `link` on its face, and returns the least length there.
    fn hold(&mut self, link: usize, spots: Spots) -> f64 {
        let face = self.face(link);
        self.wishes.hard(length(spots), face);
        face.0
    }

    /// Adds the next slot, which is `span`, in `cell`. Returns the least length that it can take at the least loss.
    /// If `sheds`, it is in a line that can take any blank around it.
    fn slot(&mut self, span: &Span, cell: Spots, sheds: bool) -> f64 {
        let index = self.wishes.drawn.len();
        let slot = &self.network.slots[index];
        let is_box = matches!(slot.inside, Inside::Box(_));
        let drawn = if is_box { self.float(span, cell, slot.seat, sheds) } else { cell };
        self.wishes.drawn.push(drawn);
        match (slot.inside, &span.body) {
            (Inside::Box(link), Body::Leaf(leaf)) if span.grow == 0.0 => {
                let preferred = leaf.sizing.limits.preferred;
                self.wishes.size(length(drawn), (preferred, preferred));
                self.hold(link, drawn)
            }
            (Inside::Box(link), Body::Boxed(boxed)) => {
                let fitted = boxed.aspect.as_ref().map(|_| self.fitted(&boxed.inner, slot.axis));
                let inner = fitted.as_ref().unwrap_or(&boxed.inner);
                let least = self.hold(link, drawn).max(self.slot(inner, drawn, false)).max(0.0);
                self.size_box(boxed, drawn, least, span.seat(slot.seat))
            }
            (Inside::Rigid(link), Body::Rigid(inner)) => {
                self.slot(inner, cell, false);
                self.hold(link, cell)
            }
            (Inside::Box(link) | Inside::Reduced(link), _) => self.hold(link, drawn),
            (_, Body::Line(line)) => crate::deeper(|| self.line(span, line, cell)),
            (_, body) => {
                let [before, after] = body.padding();
                if before + after < 0.0 {
                    self.wishes.hard(length(cell), NOT_NEGATIVE);
                }
                let inner = (cell.0.plus(before), cell.1.plus(-after));
                let leasts = body.children().iter().map(|child| self.slot(child, inner, false));
                (before + after + crate::deeper(|| leasts.fold(0.0, f64::max))).max(0.0)
            }
        }
    }

    /// Adds what a box wants of its own length, which can be as little as `least`. Returns the least that it wants.
    fn size_box(&mut self, boxed: &Boxed, drawn: Spots, least: f64, seat: Seat) -> f64 {
        let wishes = &mut *self.wishes;
        let Some(aspect) = &boxed.aspect else {
            if boxed.hugs.is_some() && !seat.fills() {
                wishes.size(length(drawn), (f64::NEG_INFINITY, least));
            }
            return least;
        };
        let Some(width) = wishes.widths.remove(&aspect.item) else {
            wishes.widths.insert(aspect.item, drawn);
            wishes.add(Round::Sizes, length(drawn), 1.0, |usual| (usual, usual));
            return least.max(boxed.best.0.min(drawn.1.usual - drawn.0.usual));
        };
        wishes.hard(length(width).into_iter().chain(scaled(length(drawn), -aspect.ratio)), (0.0, 0.0));
        least.max((width.1.usual - width.0.usual) / aspect.ratio)
    }

    /// The edges of a box that floats in `cell`.
    fn float(&mut self, span: &Span, cell: Spots, seat: Seat, sheds: bool) -> Spots {
        let room = cell.1.usual - cell.0.usual;
        let (offset, drawn) = span.sit(room, seat);
        let (is_full, seat) = (room - drawn < HOLDS, span.seat(seat));
        if sheds && is_full && !span.has_aspect {
            return cell;
        }
        let wishes = &mut *self.wishes;
        let spots = (wishes.spot(cell.0.usual + offset), wishes.spot(cell.0.usual + offset + drawn));
        let (before, after) = (length((cell.0, spots.0)), length((spots.1, cell.1)));
        wishes.hard(before, NOT_NEGATIVE);
        wishes.hard(after, NOT_NEGATIVE);
        let fills = match &span.body {
            Body::Boxed(boxed) => boxed.aspect.is_none() && (boxed.hugs.is_none() || seat.fills()),
            _ => span.grow > 0.0,
        };
        if fills {
            wishes.fill(before.into_iter().chain(after));
            if !is_full {
                // What would be at its max without rules stays there in a smaller cell.
                wishes.add(Round::Blanks, length(spots), MINOR, |usual| (usual, f64::INFINITY));
            }
        }
        let (share, offset) = match seat {
            Seat::Share(share) | Seat::Fill(share) => (f64::from(share), 0.0),
            Seat::Baseline(_) => (0.0, seat.offset(span, FAR)),
        };
        wishes.blank(scaled(before, 1.0 - share).chain(scaled(after, -share)), offset);
        spots
    }

    fn line(&mut self, span: &Span, line: &Line, cell: Spots) -> f64 {
        let (first_cut, first_cell) = (self.wishes.cuts.len(), self.wishes.cells.len());
        line.cut(span, cell.1.usual - cell.0.usual, &mut self.wishes.cuts);
        self.wishes.cuts[first_cut..].iter_mut().for_each(|cut| cut.0 += cell.0.usual);
        let inner = (cell.0.plus(line.style.padding[0]), cell.1.plus(-line.style.padding[1]));
        let least = if has_free_room(span) && !matches!(line.children[0].body, Body::Rigid(_)) {
            self.loose_line(line, inner, first_cut)
        } else {
            self.full_line(line, inner, first_cut)
        };
        let least = if line.style.equal { self.equal_cells(line, first_cell, least) } else { least };
        for (from, to, child) in &line.spanning {
            let cells = &self.wishes.cells[first_cell..];
            let (start, mut end) = (cells[*from].0, cells[*to].1);
            // The closed forms leave out what spans tracks, so its shares must not start from their length.
            let short = child.rest().from - (end.usual - start.usual);
            if short > SETTLED && short.is_finite() {
                end.usual += short;
                self.wishes.are_met = false;
            }
            self.slot(child, (start, end), false);
        }
        self.wishes.cuts.truncate(first_cut);
        self.wishes.cells.truncate(first_cell);
        least + line.spacing()
    }

    /// Gives the cells from `first` on one length, which is at least `least`. Returns that of them all.
    fn equal_cells(&mut self, line: &Line, first: usize, least: f64) -> f64 {
        let wishes = &mut *self.wishes;
        for index in first + 1..wishes.cells.len() {
            let [before, own] = [index - 1, index].map(|index| length(wishes.cells[index]));
            wishes.hard(before.into_iter().chain(scaled(own, -1.0)), (0.0, 0.0));
        }
        if line.most_grown() < FAR {
            wishes.size(length(wishes.cells[first]), (f64::NEG_INFINITY, least.max(line.most_grown())));
        }
        least * line.children.len() as f64
    }

    /// Children that divide `inner` with nothing left over.
    fn full_line(&mut self, line: &Line, inner: Spots, first_cut: usize) -> f64 {
        let (mut start, mut least, most) = (inner.0, 0.0, most_grow(line));
        for (index, child) in line.children.iter().enumerate() {
            let end = match self.wishes.cuts.get(first_cut + index + 1) {
                Some(next) => self.wishes.spot(next.0 - line.style.gap),
                None => inner.1,
            };
            least = joined(line, least, self.child(child, (start, end), most, Role::of(line, false)));
            start = end.plus(line.style.gap);
        }
        least
    }

    /// Children with a blank before each, and after the last.
    fn loose_line(&mut self, line: &Line, inner: Spots, first_cut: usize) -> f64 {
        let (closed, sheds) = (closed_blanks(line), line.spanning.is_empty() && !line.style.equal);
        let (mut next, mut least, most) = (inner.0, 0.0, most_grow(line));
        // The blank so far, and where that before each child ends in `Wishes::blanks`.
        let (mut blank, mut ends) = (Sum::new(), SmallVec::<[usize; 8]>::new());
        let (first_blank, mut cells) = (self.wishes.blanks.len(), Vec::new());
        for (index, child) in line.children.iter().enumerate() {
            let (usual, usual_length) = self.wishes.cuts[first_cut + index];
            // No rule sees such a child, so it can slide and shrink as it likes.
            let unseen = match self.network.slots[self.wishes.drawn.len()].inside {
                Inside::Reduced(link) if sheds && !child.ruled => Some(link),
                _ => None,
            };
            let start = if unseen.is_some() && line.blank_before(index) == Some(0.0) {
                next
            } else {
                let start = self.wishes.spot(usual);
                self.open_blank(&mut blank, (next, start), closed.get(index) == Some(&true));
                start
            };
            self.wishes.blanks.extend_from_slice(&blank);
            ends.push(self.wishes.blanks.len());
            let end = match unseen.filter(|_| child.grow == 0.0 && !matches!(child.body, Body::Blank)) {
                Some(link) => {
                    let (face, usual) = (self.face(link), usual + usual_length);
                    let end = Spot { edge: start.edge.plus(face.0), usual };
                    self.wishes.meets(usual_length, face);
                    self.wishes.drawn.push((start, end));
                    least += face.0;
                    end
                }
                None => {
                    let end = self.wishes.spot(usual + usual_length);
                    least = joined(line, least, self.child(child, (start, end), most, Role::of(line, sheds)));
                    end
                }
            };
            cells.extend(line.middle.map(|_| (start, end)));
            next = end.plus(line.style.gap);
        }
        self.open_blank(&mut blank, (next, inner.1.plus(line.style.gap)), false);

        if most > 0.0 {
            self.wishes.fill(blank.iter().copied());
        }
        let (blanks, mut from) = (std::mem::take(&mut self.wishes.blanks), first_blank);
        for (index, end) in ends.into_iter().enumerate() {
            let (before, share) = (&blanks[std::mem::replace(&mut from, end)..end], line.blank_before(index));
            if let Some(share) = share.filter(|_| !before.is_empty()) {
                self.wishes.blank(before.iter().copied().chain(scaled(blank.iter().copied(), -share)), 0.0);
            }
        }
        if let Some((first, last)) = line.middle {
            let shares = line.children.iter().filter(|child| child.grow > 0.0).count() > 1;
            self.center(&cells[first..=last], inner, line.style.gap, shares);
        }
        self.wishes.blanks = blanks;
        self.wishes.blanks.truncate(first_blank);
        least
    }

    /// `cells` should follow one another, in the middle of `inner`. If siblings have `shares`, those come first.
    fn center(&mut self, cells: &[Spots], inner: Spots, gap: f64, shares: bool) {
        let ends = [(0.5, cells[0].0), (0.5, cells[cells.len() - 1].1), (-0.5, inner.0), (-0.5, inner.1)];
        if !shares {
            // To ask for more than the closed forms give would take room from what grows further out.
            self.wishes.add(Round::Blanks, ends, MINOR, |usual| (usual.min(0.0), usual.max(0.0)));
        }
        self.wishes.add(Round::Middle, ends, MINOR, |_| (0.0, 0.0));
        cells.windows(2).for_each(|pair| self.wishes.size(length((pair[0].1, pair[1].0)), (gap, gap)));
    }

    /// Adds the blank between two spots to `sum`.
    fn open_blank(&mut self, sum: &mut Sum, between: Spots, is_closed: bool) {
        self.wishes.hard(length(between), if is_closed { (0.0, 0.0) } else { NOT_NEGATIVE });
        sum.extend(length(between));
        if sum.iter().filter(|(_, spot)| spot.edge.variable.is_some()).count() > LONGEST_SUM {
            let whole = self.wishes.spot(sum.iter().map(|(factor, spot)| factor * spot.usual).sum());
            self.wishes.hard(sum.drain(..).chain([(-1.0, whole)]), (0.0, 0.0));
            sum.push((1.0, whole));
        }
    }

    /// Adds the next slot as a `child` of a line, in which `most` is the largest share.
    fn child(&mut self, child: &Span, cell: Spots, most: f64, role: Role) -> f64 {
        let slot = self.wishes.drawn.len();
        let least = self.slot(child, cell, role == Role::Sheds);
        let (wishes, grows) = (&mut *self.wishes, child.grow > 0.0);
        let drawn = wishes.drawn[slot];
        if role == Role::Equal {
            wishes.cells.push(cell);
            return least;
        }
        let has_ratio = matches!(&child.body, Body::Boxed(boxed) if boxed.aspect.is_some());
        if grows && drawn.0.edge != cell.0.edge && !has_ratio {
            // What a rule keeps a child from taking is the line's to share out, and no blank beside the child.
            wishes.size(length(cell).into_iter().chain(scaled(length(drawn), -1.0)), (0.0, 0.0));
        }
        let cap = if grows { child.cap } else { 0.0 };
        if matches!(child.body, Body::Blank) {
            // A track with no child of its own gives spanning children their room before any other does.
            wishes.fill(length(cell));
        } else if cap < FAR {
            wishes.size(length(cell), (f64::NEG_INFINITY, least.max(cap)));
        }
        if grows {
            // What rules add to or take from growing children is dealt out by their shares.
            let share = (child.grow / most).max(LEAST_SHARE);
            wishes.add(Round::Blanks, length(cell), MINOR / share, |usual| (usual, usual));
        }
        wishes.cells.push(cell);
        least
    }
}

/// What a line leaves to the cell of a child.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// It has a length of its own.
    Own,
    /// The line can also take any blank around the child.
    Sheds,
    /// It has the length of all the others.
    Equal,
}

impl Role {
    fn of(line: &Line, sheds: bool) -> Self {
        match sheds {
            _ if line.style.equal => Self::Equal,
            true => Self::Sheds,
            false => Self::Own,
        }
    }
}

/// The least length of the children of `line` so far, given that of the next. If they are equal it is that of each.
fn joined(line: &Line, so_far: f64, next: f64) -> f64 {
    if line.style.equal { so_far.max(next) } else { so_far + next }
}

fn most_grow(line: &Line) -> f64 {
    line.children.iter().map(|child| child.grow).fold(0.0, f64::max)
}

//! The loss of one arrangement, as a program over the edges of its cells.

use std::collections::{BTreeSet, HashMap};
use std::rc::Rc;

use orc_layout::{Justify, Kind, Layout, NodeId, Setting, Size, Solution};

use super::Window;
use super::arrangements::{Arrangement, Content, Line, Shown};
use super::counting::product;
use super::lines::Slot;
use super::own::{Own, Parent, as_parent, inset, is_roomy, own};
use super::program::{Program, Term};
use super::rules::{self, Edges};
use super::written::{gaps, margin, option, padding};
use crate::support::{SLACK, has_overhang, spans};

/// A widget's length on one axis.
struct Length {
    node: NodeId,
    axis: usize,
    term: Term,
    /// Past this, the cell grows and the widget does not.
    max: f64,
    /// Whether the term is the widget's box, and not its cell.
    is_box: bool,
}

pub struct Sizing<'a> {
    layout: &'a Layout,
    /// Each rule, printed.
    rules: &'a [String],
    /// Whether it matters where in its cell a widget lies, and how large it is.
    looks_at: &'a dyn Fn(NodeId) -> bool,
    program: Program,
    window: Edges,
    /// What a rule sees of each shown node.
    seen: HashMap<NodeId, Edges>,
    lengths: Vec<Length>,
    /// Groups of widgets that follow one another along an axis.
    sequences: Vec<(usize, Vec<Vec<NodeId>>)>,
}

impl<'a> Sizing<'a> {
    pub fn new(
        layout: &'a Layout,
        rules: &'a [String],
        looks_at: &'a dyn Fn(NodeId) -> bool,
        arrangement: &Arrangement,
        window: Window,
    ) -> Self {
        let mut program = Program::default();
        program.cost = arrangement.cost;
        let window = window.map(|length| [0.0.into(), length.map_or_else(|| program.variable(), Term::from)]);
        window.iter().for_each(|[start, end]| program.order(start, end));
        let mut sizing = Self {
            layout,
            rules,
            looks_at,
            program,
            window,
            seen: HashMap::new(),
            lengths: vec![],
            sequences: vec![],
        };
        let parent = Parent::of(&sizing.window);
        arrangement.shown.iter().for_each(|root| sizing.node(root, sizing.window.clone(), parent));
        sizing
    }

    /// The least over all branches of the rules. Infinite if nothing fits or it is above `cutoff`.
    pub fn least_loss(&self, cutoff: f64) -> f64 {
        self.least_with_rules(cutoff, &self.seen, 0.0)
    }

    /// Rules see `edges`, and may miss by `slack` for nothing. One that names any other node is left out.
    fn least_with_rules(&self, cutoff: f64, edges: &HashMap<NodeId, Edges>, slack: f64) -> f64 {
        let edges = |name: &str| match name {
            "window" => Some(self.window.clone()),
            _ => edges.get(&self.layout.find(name)?).cloned(),
        };
        let rules: Vec<_> = self.rules.iter().filter_map(|rule| rules::branches(rule, &edges)).collect();
        let picks = product(rules.iter().map(|branches| branches.iter().collect()), usize::MAX).unwrap();
        picks.into_iter().fold(f64::INFINITY, |least, branches| {
            let mut program = self.program.clone();
            branches.iter().for_each(|branch| branch.add_to(&mut program, slack));
            least.min(program.minimum(cutoff.min(least)))
        })
    }

    /// Checks what is shown and its order, and returns the least that the sizes and rules cost as drawn.
    /// Only the rules look at where a widget is drawn, since the model's "Spare room" moves the blank.
    pub fn loss_of_drawing(mut self, solution: &Solution) -> Result<f64, String> {
        let layout = self.layout;
        let name = |node| layout.name(node).unwrap_or("a nameless node");
        let mut nodes = layout.nodes().filter(|&node| !matches!(layout.kind(node), Some(Kind::Place(_))));
        if let Some(node) = nodes.find(|node| solution.rect(*node).is_some() != self.seen.contains_key(node))
        {
            let state = if self.seen.contains_key(&node) { "shown" } else { "hidden" };
            return Err(format!("{} should be {state}", name(node)));
        }
        let span = |node, axis: usize| spans(solution.rect(node).unwrap_or_default())[axis];
        for (axis, groups) in self.sequences.iter().filter(|_| !has_overhang(layout)) {
            for (index, group) in groups.iter().enumerate() {
                let pairs = product([group.clone(), groups[index + 1..].concat()], usize::MAX).unwrap();
                if let Some(pair) =
                    pairs.iter().find(|pair| span(pair[0], *axis)[1] > span(pair[1], *axis)[0] + SLACK)
                {
                    let side = ["left of", "above"][*axis];
                    return Err(format!("{} should be {side} {}", name(pair[0]), name(pair[1])));
                }
            }
        }
        for length in &self.lengths {
            let [start, end] = span(length.node, length.axis);
            if end - start > length.max + SLACK {
                return Err(format!("{} is drawn larger than its max", name(length.node)));
            }
            self.program.order(end - start - SLACK, &length.term);
            if end - start < length.max - SLACK {
                self.program.order(&length.term, end - start + SLACK);
            }
        }
        // A rule sees what is drawn, except of a widget whose cell may have grown past its max.
        let exact =
            self.lengths.chunks(2).filter(|both| both.iter().all(|it| it.is_box || it.max.is_infinite()));
        let drawn =
            exact.map(|both| (both[0].node, [0, 1].map(|axis| span(both[0].node, axis).map(Term::from))));
        Ok(self.least_with_rules(f64::INFINITY, &drawn.collect(), 3.0 * SLACK))
    }

    fn node(&mut self, shown: &Shown, cell: Edges, around: Parent) {
        let (settings, kind) = (&shown.settings, self.layout.kind(shown.node).unwrap());
        cell.iter().for_each(|[start, end]| self.program.order(start, end));
        let cell = inset(cell, margin(settings));
        let own = [0, 1].map(|axis| self.axis(shown, axis, cell[axis].clone(), around));
        if let Some(ratio) = option!(settings, Aspect) {
            self.program.equate(&(&own[0][1] - &own[0][0]), &(&(&own[1][1] - &own[1][0]) * ratio));
        }
        self.seen.insert(shown.node, own.clone());
        let (inner, gap) = (inset(own, padding(settings)), gaps(settings));
        let (layout, parent) = (self.layout, Parent::of(&inner));
        let equal = |axis: usize| as_parent(layout, shown, axis, parent.size, around);
        let spreads = option!(settings, Justify)
            .is_some_and(|it| matches!(it, Justify::Between | Justify::Around | Justify::Evenly));
        match &shown.content {
            Content::Widget(_) => {}
            Content::Lines(_, lines) if matches!(kind, Kind::Either | Kind::Pivot) => {
                self.node(&lines[0][0], inner, equal(0));
            }
            Content::Lines(axis, lines) => self.lines(*axis, lines, inner.clone(), (gap, equal(*axis))),
            Content::Free(children) => {
                children.iter().for_each(|child| self.node(child, inner.clone(), parent))
            }
            Content::Grid(children) => {
                let spots = grid_spots(children, option!(settings, Columns).unwrap() as usize);
                self.tracks(
                    children.iter().map(|child| &child.1).zip(spots),
                    &inner,
                    (gap, equal(0)),
                    spreads,
                );
            }
            Content::Cards(axis, lines) => {
                let spot = |line: usize, column: usize| {
                    if *axis == 0 { [[column; 2], [line; 2]] } else { [[line; 2], [column; 2]] }
                };
                let slots = lines.iter().enumerate().flat_map(|(line, slots)| {
                    slots.iter().enumerate().map(move |(column, slot)| (slot, spot(line, column)))
                });
                self.tracks(slots, &inner, (gap, equal(*axis)), spreads);
                let lines: Vec<_> = lines.iter().map(|line| super::lines::shown(line)).collect();
                self.sequences.push((1 - axis, lines.iter().map(widgets).collect()));
                self.sequences
                    .extend(lines.iter().map(|line| (*axis, line.iter().map(|it| widgets([it])).collect())));
            }
            Content::Around { fixed, above, beside, below } => {
                let offset = [option!(settings, X), option!(settings, Y)].map(Option::unwrap_or_default);
                let size = [option!(fixed.settings, Width), option!(fixed.settings, Height)];
                let hole: Edges = [0, 1].map(|axis| {
                    let start = &inner[axis][0] + offset[axis];
                    let margins: f64 = margin(&fixed.settings)[axis].iter().sum();
                    let end = &start + (size[axis].map_or(0.0, |size| size.preferred) + margins);
                    self.program.order(&end, &inner[axis][1]);
                    [start, end]
                });
                self.node(fixed, hole.clone(), parent);
                let before =
                    |axis: usize| [inner[axis][0].clone(), &hole[axis][0] - gap[axis].min(offset[axis])];
                let after = |axis: usize| [&hole[axis][1] + gap[axis], inner[axis][1].clone()];
                let gap = (gap, parent);
                self.lines(0, above, [inner[0].clone(), before(1)], gap);
                for ([left, right], height) in
                    beside.iter().zip(self.cut(&hole[1], beside.len(), gap.0[1], false))
                {
                    self.line(0, left, [before(0), height.clone()], gap);
                    self.line(0, right, [after(0), height], gap);
                    self.sequences.push((0, vec![widgets(left), widgets([fixed]), widgets(right)]));
                }
                self.lines(0, below, [inner[0].clone(), after(1)], gap);
                let middle: Vec<_> = beside.iter().map(|sides| widgets(&sides.concat())).collect();
                let whole_middle = [middle.concat(), widgets([fixed])].concat();
                self.sequences
                    .push((1, vec![widgets(&above.concat()), whole_middle, widgets(&below.concat())]));
                self.sequences.push((1, middle));
            }
        }
    }

    /// Prices a node's size on one axis, and returns its box, or else its cell.
    fn axis(&mut self, shown: &Shown, axis: usize, cell: [Term; 2], parent: Parent) -> [Term; 2] {
        let Some(Own { size: Size { min, preferred, max }, weight, stretch, is_box }) =
            own(self.layout, shown, axis, parent)
        else {
            return cell;
        };
        let (is_widget, ratio) =
            (matches!(shown.content, Content::Widget(_)), option!(shown.settings, Aspect));
        let program = &mut self.program;
        if is_widget && is_box && ratio.is_none() && !(self.looks_at)(shown.node) {
            // It takes as much of its cell as it prefers, and a program without its edges is far quicker.
            let length = &cell[1] - &cell[0];
            program.order(min, &length);
            program.price(weight, preferred, &length);
            return cell;
        }
        let edges = if is_box { [program.variable(), program.variable()] } else { cell.clone() };
        let mut length = &edges[1] - &edges[0];
        if !is_box && stretch == 0.0 {
            // One of equals is drawn without the blank that its cell may count.
            let cell = std::mem::replace(&mut length, program.variable());
            program.order(&length, cell);
        }
        program.order(min, &length);
        program.price(weight, preferred, &length);
        program.price(stretch, &length, preferred);
        if is_box {
            program.order(&cell[0], &edges[0]);
            program.order(&edges[1], &cell[1]);
            max.into_iter().for_each(|max| program.order(&length, max));
        } else if let Some(max) = max {
            program.price(1000.0 * stretch, &length, max);
        }
        if is_widget {
            self.lengths.push(Length {
                node: shown.node,
                axis,
                term: length,
                max: max.unwrap_or(f64::INFINITY),
                is_box,
            });
        }
        edges
    }

    /// Cuts a span into `count` parts with gaps between, and nothing left over.
    fn cut(&mut self, [start, end]: &[Term; 2], count: usize, gap: f64, equal: bool) -> Vec<[Term; 2]> {
        let mut next = start.clone();
        let part = |index| {
            let last = match index + 1 {
                done if done == count => end.clone(),
                done if equal => &(&(&(&(end - start) + gap) * (done as f64 / count as f64)) + start) - gap,
                _ => self.program.variable(),
            };
            let first = std::mem::replace(&mut next, &last + gap);
            self.program.order(&first, &last);
            [first, last]
        };
        (0..count).map(part).collect()
    }

    /// Puts `count` parts of one length in a span, with any blank around them but before those that are `closed`.
    fn spread(
        &mut self,
        [start, end]: &[Term; 2],
        count: usize,
        gap: f64,
        closed: impl Fn(usize) -> bool,
    ) -> Vec<[Term; 2]> {
        let (length, mut next, mut parts) = (self.program.variable(), start.clone(), Vec::new());
        self.program.order(0.0, &length);
        for index in 0..count {
            let first = if closed(index) { next.clone() } else { self.program.variable() };
            self.program.order(&next, &first);
            next = &(&first + &length) + gap;
            parts.push([first.clone(), &first + &length]);
        }
        self.program.order(&next - gap, end);
        parts
    }

    /// Whether `children` are equal on `axis`, and none of them minds more room. Their line may then leave blank.
    fn may_leave_blank<'s>(
        &self,
        mut children: impl Iterator<Item = &'s Rc<Shown>>,
        axis: usize,
        parent: Parent,
    ) -> bool {
        parent.fills == Some(axis) && children.all(|child| is_roomy(self.layout, child, axis, parent))
    }

    fn lines(&mut self, axis: usize, lines: &[Line], mut area: Edges, (gap, parent): ([f64; 2], Parent)) {
        self.sequences.push((1 - axis, lines.iter().map(widgets).collect()));
        for (line, across) in lines.iter().zip(self.cut(&area[1 - axis], lines.len(), gap[1 - axis], false)) {
            area[1 - axis] = across;
            self.line(axis, line, area.clone(), (gap, parent));
        }
    }

    fn line(&mut self, axis: usize, children: &Line, mut area: Edges, (gap, parent): ([f64; 2], Parent)) {
        self.sequences.push((axis, children.iter().map(|child| widgets([child])).collect()));
        let cells = match self.may_leave_blank(children.iter(), axis, parent) {
            true => self.spread(&area[axis], children.len(), gap[axis], |_| false),
            false => self.cut(&area[axis], children.len(), gap[axis], parent.fills == Some(axis)),
        };
        for (child, along) in children.iter().zip(cells) {
            area[axis] = along;
            self.node(child, area.clone(), parent);
        }
    }

    /// Puts each child on its tracks. Blank lies between those of one child only if `justify` `spreads` them.
    fn tracks<'s>(
        &mut self,
        children: impl Iterator<Item = (&'s Slot, Tracks)>,
        area: &Edges,
        (gap, parent): ([f64; 2], Parent),
        spreads: bool,
    ) {
        let shown: Vec<_> = children.filter_map(|(slot, spot)| Some((slot.as_ref()?, spot))).collect();
        // A track with nothing in it is dropped.
        let tracks = [0, 1].map(|axis| {
            let used: BTreeSet<_> =
                shown.iter().flat_map(|(_, spot)| spot[axis][0]..=spot[axis][1]).collect();
            let is_inside = |track: &usize| {
                shown.iter().any(|(_, spot)| spot[axis][0] < *track && *track <= spot[axis][1])
            };
            let closed: Vec<_> = used.iter().map(|track| !spreads && is_inside(track)).collect();
            let spans = match self.may_leave_blank(shown.iter().map(|child| child.0), axis, parent) {
                true => self.spread(&area[axis], used.len(), gap[axis], |index| closed[index]),
                false => self.cut(&area[axis], used.len(), gap[axis], parent.fills == Some(axis)),
            };
            used.into_iter().zip(spans).collect::<HashMap<_, _>>()
        });
        for (child, spot) in shown {
            self.node(
                child,
                [0, 1].map(|axis| [0, 1].map(|side| tracks[axis][&spot[axis][side]][side].clone())),
                parent,
            );
        }
    }
}

/// The first and the last track on each axis.
pub type Tracks = [[usize; 2]; 2];

/// Each child takes the first free spot after the one before.
pub fn grid_spots(children: &[(Rc<[Setting]>, Slot)], columns: usize) -> Vec<Tracks> {
    let mut spots: Vec<Tracks> = Vec::new();
    let mut cursor = 0..;
    for (settings, _) in children {
        let span = [option!(settings, ColumnSpan), option!(settings, RowSpan)];
        let [wide, tall] = span.map(|span| span.unwrap_or(1) as usize - 1);
        let spot_at =
            |slot: usize| [[slot % columns, slot % columns + wide], [slot / columns, slot / columns + tall]];
        let is_free = |spot: &Tracks| {
            let apart = |other: &Tracks| (0..2).any(|a| spot[a][1] < other[a][0] || other[a][1] < spot[a][0]);
            spot[0][1] < columns && spots.iter().all(apart)
        };
        spots.push(cursor.by_ref().map(spot_at).find(is_free).unwrap());
    }
    spots
}

/// The widgets in some nodes.
pub fn widgets<'a>(nodes: impl IntoIterator<Item = &'a Rc<Shown>>) -> Vec<NodeId> {
    let inside = |shown: &Rc<Shown>| match &shown.content {
        Content::Widget(_) => vec![shown.node],
        Content::Lines(_, lines) => widgets(&lines.concat()),
        Content::Grid(children) => {
            widgets(&Line::from_iter(children.iter().filter_map(|(_, slot)| slot.clone())))
        }
        Content::Cards(_, lines) => widgets(lines.iter().flatten().flatten()),
        Content::Free(children) => widgets(children),
        Content::Around { fixed, above, beside, below } => {
            widgets(&[vec![fixed.clone()], above.concat(), beside.concat().concat(), below.concat()].concat())
        }
    };
    nodes.into_iter().flat_map(inside).collect()
}

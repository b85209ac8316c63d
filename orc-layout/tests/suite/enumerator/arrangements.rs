//! Every full set of choices.

use std::rc::Rc;

use orc_layout::{Kind, Layout, NodeId, Setting, Shape};

use super::Declined;
use super::counting::product;
use super::lines::{self, Slot};
use super::own::{Parent, capped, most};
use super::sharing::{Selection, Sharing};
use super::stages::Stage;
use super::ties::Ties;
use super::written::{Spot, Written, option};
use crate::support::text::Text;

/// A shown node with every choice in it made.
#[derive(Debug)]
pub struct Shown {
    pub node: NodeId,
    spot: usize,
    /// The definition's, then the place's.
    pub settings: Rc<[Setting]>,
    pub content: Content,
}

pub type Line = Vec<Rc<Shown>>;

#[derive(Debug)]
pub enum Content {
    /// With its shape, if it wraps.
    Widget(Option<Shape>),
    /// Lines that each run along an axis. A Row, Column, Pivot or Either has one.
    Lines(usize, Vec<Line>),
    /// The lines of a flow with `equal`, where a child that hides all it holds keeps its spot.
    Cards(usize, Vec<Vec<Slot>>),
    /// Each child's settings, since one that hides all it holds still keeps its spot.
    Grid(Vec<(Rc<[Setting]>, Slot)>),
    Free(Line),
    Around {
        fixed: Rc<Shown>,
        above: Vec<Line>,
        beside: Vec<[Line; 2]>,
        below: Vec<Line>,
    },
}

/// The choices in a subtree.
#[derive(Clone, Debug, Default)]
pub struct Arrangement {
    /// The subtree's root, unless it is absent.
    pub shown: Slot,
    pub stage: u32,
    pub cost: f64,
    /// Each spot's own choices.
    pub ranks: Vec<(usize, Rc<[u32]>)>,
    /// How the children of connected flows are dealt, by the first of those.
    pub deals: Vec<(NodeId, Rc<[u32]>)>,
    /// The spots of the places that have their definitions.
    pub places: Vec<usize>,
    /// The spots that no choice leaves out. It lists only connected flows, and nodes that have several copies.
    pub reached: Vec<usize>,
}

/// Every arrangement, in the order in which ties go to them.
pub fn list(layout: &Layout, most: usize) -> Result<Vec<Arrangement>, Declined> {
    let written = Written::new(layout);
    if written.spots.is_empty() {
        return Ok(vec![Arrangement::default()]);
    }
    let mut all = Vec::new();
    for stage in written.stages() {
        for sharing in
            Sharing::all(Stage { written: &written, number: stage }, most).ok_or(Declined::TooMany)?
        {
            let arrangements = Lister { sharing: &sharing, most }.spot(0, Turn::No)?.into_iter();
            all.extend(arrangements.filter_map(|one| sharing.complete(Arrangement { stage, ..one })));
            (all.len() <= most).then_some(()).ok_or(Declined::TooMany)?;
        }
    }
    let mut ties = Ties::new(&written);
    all.sort_by_cached_key(|arrangement| (arrangement.stage, ties.key(arrangement)));
    Ok(all)
}

/// What a Pivot does to a node.
#[derive(Clone, Copy, PartialEq)]
enum Turn {
    No,
    /// It is the child of a turned Pivot.
    Child,
    /// It is in a Row or Column that is.
    Grandchild,
}

struct Lister<'a> {
    sharing: &'a Sharing<'a>,
    most: usize,
}

impl Lister<'_> {
    fn at(&self, spot: usize) -> &Spot {
        &self.sharing.written.spots[spot]
    }

    fn spot(&self, spot: usize, turn: Turn) -> Result<Vec<Arrangement>, Declined> {
        if self.sharing.is_vacant(spot) {
            return Ok(vec![Arrangement::default()]);
        } else if self.sharing.is_out_of_reach(spot) || self.sharing.stage.passes_over(spot) {
            return Ok(Vec::new());
        }
        let Spot { kind, children, settings, .. } = self.at(spot);
        // The one child that an Either or a Pivot shows.
        let holding = |child: usize, turn: Turn, rank: usize, cost: f64| {
            let close = move |inside: Arrangement| {
                // A stage can turn a Pivot that is absent, which pays nothing.
                let cost = if inside.shown.is_some() { cost } else { 0.0 };
                let content = Content::Lines(0, vec![inside.shown.iter().cloned().collect()]);
                self.close(spot, &[&inside], (vec![rank as u32], cost, content))
            };
            Ok(self.spot(child, turn)?.into_iter().map(close))
        };
        let mut all = Vec::new();
        match kind {
            Kind::Widget => all.extend(self.shapes(spot).into_iter().map(|way| self.close(spot, &[], way))),
            Kind::Pivot => {
                let can_turn = matches!(
                    self.at(children[0]).kind,
                    Kind::Row | Kind::Column | Kind::HorizontalFlow | Kind::VerticalFlow
                );
                let turned =
                    option!(settings, TurnStage).map(|from| can_turn && from <= self.sharing.stage.number);
                if turned != Some(true) {
                    all.extend(holding(children[0], Turn::No, 0, 0.0)?);
                }
                if turned != Some(false) {
                    let (rank, cost) =
                        (usize::from(turned.is_none()), option!(settings, Turned).unwrap_or(0.0));
                    all.extend(holding(children[0], Turn::Child, rank, cost)?);
                }
            }
            // With nothing but places whose definitions are elsewhere, it has nothing to choose from.
            Kind::Either if children.iter().all(|&child| self.sharing.is_vacant(child)) => {
                all.push(self.close(
                    spot,
                    &[],
                    (vec![children.len() as u32], 0.0, Content::Free(Vec::new())),
                ));
            }
            Kind::Either => {
                let rivals: Vec<_> =
                    children.iter().copied().filter(|&child| !self.sharing.is_vacant(child)).collect();
                for (rank, &child) in children.iter().enumerate() {
                    if self.sharing.stage.leaves(&rivals).contains(&child) {
                        all.extend(holding(child, Turn::No, rank, 0.0)?);
                    }
                }
            }
            _ => {
                for selection in self.sharing.selections(spot) {
                    self.arrange(spot, turn, &selection, &mut all)?;
                }
            }
        }
        Ok(all)
    }

    fn shapes(&self, spot: usize) -> Vec<lines::Way> {
        let Spot { node, settings, .. } = self.at(spot);
        let text = self.sharing.written.layout.name(*node).and_then(Text::named);
        let has_one_shape = |it: &Setting| matches!(it.name(), "height" | "max_height" | "aspect");
        let Some(text) = text.filter(|_| !settings.iter().any(has_one_shape)) else {
            return vec![(vec![], 0.0, Content::Widget(None))];
        };
        let way = |(lines, shape): (u32, Shape)| {
            (vec![lines - 1], f64::from(lines - 1) * text.wrap, Content::Widget(Some(shape)))
        };
        // With no `width`, the min that wins over a max is the text's own.
        let (written, least) = (option!(settings, Width), text.measure().width.min);
        let most = most(settings, 0, Parent::default()).map(|most| written.map_or(most.max(least), |_| most));
        let bounds = capped(written.unwrap_or_default(), most);
        text.shapes(bounds).into_iter().map(way).collect()
    }

    /// Adds each arrangement of a container that shows the children of `selection`.
    fn arrange(
        &self,
        spot: usize,
        turn: Turn,
        selection: &Selection,
        all: &mut Vec<Arrangement>,
    ) -> Result<(), Declined> {
        let Spot { node, kind, children, settings, .. } = self.at(spot);
        let is_line = matches!(kind, Kind::Row | Kind::Column);
        let turned = turn == Turn::Child || (turn == Turn::Grandchild && !is_line);
        let axis = usize::from(matches!(kind, Kind::Column | Kind::VerticalFlow) != turned);
        let below = if is_line && turned { Turn::Grandchild } else { Turn::No };
        if *kind == Kind::FlowAround && !self.has_preferred_size(children[0]) {
            return Err(Declined::NoPreferredSize);
        }
        // Connected flows choose what to hide together, in their deal.
        let is_connected = self.sharing.written.chain_of(*node).is_some();
        let hidden_count = if is_connected { 0 } else { selection.chosen as u32 };
        let shown: Vec<_> = selection.shown.iter().map(|&index| children[index]).collect();
        // A place that is itself optional can have its definition, and hide it.
        let hides = |&child: &usize| self.sharing.is_taken(child) && !self.sharing.stage.passes_over(child);
        let hiding_places: Vec<_> =
            selection.hidden.iter().map(|&index| children[index]).filter(hides).collect();
        let takes_part: Vec<_> = shown.iter().map(|&child| !self.sharing.is_hollow(child)).collect();
        let parts = shown.iter().map(|&child| self.spot(child, below)).collect::<Result<Vec<_>, _>>()?;
        let lists = parts.iter().map(|list| list.iter().collect());
        for parts in product(lists, self.most).ok_or(Declined::TooMany)? {
            let members = || (0..shown.len()).filter(|&index| takes_part[index]);
            let slots: Vec<_> = members().map(|index| parts[index].shown.clone()).collect();
            let only = |content| Some(vec![(vec![], 0.0, content)]);
            let ways = match kind {
                Kind::Row | Kind::Column => only(Content::Lines(axis, vec![lines::shown(&slots)])),
                Kind::Grid => {
                    let settings = members().map(|index| self.at(shown[index]).settings.clone());
                    only(Content::Grid(settings.zip(slots).collect()))
                }
                Kind::Free => only(Content::Free(lines::shown(&slots))),
                Kind::FlowAround => lines::bands(settings, &slots, self.most),
                _ => lines::flow(axis, settings, &slots, self.most),
            };
            for (rank, mut cost, mut content) in ways.ok_or(Declined::TooMany)? {
                if let Content::Lines(_, lines) = &mut content {
                    for line in lines {
                        cost += self.separate(spot, line)?;
                    }
                }
                let rank = [&[hidden_count], &rank[..]].concat();
                let mut closed = self.close(spot, &parts, (rank, cost + selection.cost, content));
                closed.places.extend(&hiding_places);
                all.push(closed);
            }
            (all.len() <= self.most).then_some(()).ok_or(Declined::TooMany)?;
        }
        Ok(())
    }

    /// Puts into `line` the first separator between each two of its children, and returns what those cost.
    fn separate(&self, container: usize, line: &mut Line) -> Result<f64, Declined> {
        let (Spot { children, settings, .. }, mut cost) = (self.at(container), 0.0);
        if option!(settings, Equal) == Some(true) || option!(settings, Balance).is_some() {
            return Ok(0.0);
        }
        for index in (1..line.len()).rev() {
            let between = line[index - 1].spot..line[index].spot;
            let is_shown =
                |&&child: &&usize| self.sharing.separates(child) && !self.sharing.stage.hides(child);
            if let Some(&separator) = children.iter().filter(is_shown).find(|child| between.contains(child)) {
                let only = self.spot(separator, Turn::No)?.remove(0);
                line.splice(index..index, only.shown);
                cost += only.cost;
            }
        }
        Ok(cost)
    }

    fn has_preferred_size(&self, spot: usize) -> bool {
        let Spot { node, kind, .. } = self.at(spot);
        *kind == Kind::Widget && self.sharing.written.layout.name(*node).and_then(Text::named).is_none()
    }

    /// Puts `parts` into their container, which is absent if they all are.
    fn close(&self, spot: usize, parts: &[&Arrangement], (rank, cost, content): lines::Way) -> Arrangement {
        let Spot { node, kind, settings, places, is_one_of_several, .. } = self.at(spot);
        let mut closed = Arrangement { cost, ..Arrangement::default() };
        closed.ranks.extend(rank.iter().any(|&value| value > 0).then(|| (spot, rank.into())));
        closed.places.extend((!places.is_empty()).then_some(spot));
        closed.reached.extend(is_one_of_several.then_some(spot));
        for part in parts {
            closed.cost += part.cost;
            closed.ranks.extend_from_slice(&part.ranks);
            closed.places.extend(&part.places);
            closed.reached.extend(&part.reached);
        }
        // What the stage hides comes here only if it is hollow. It is hidden all the same, and so chooses nothing.
        if self.sharing.stage.hides(spot) {
            closed.ranks.clear();
        }
        if *kind == Kind::Widget || parts.iter().any(|part| part.shown.is_some()) {
            closed.shown = Some(Rc::new(Shown { node: *node, spot, settings: settings.clone(), content }));
            closed.cost += option!(settings, Cost).unwrap_or(0.0);
        }
        closed
    }
}

//! Every full set of choices.

use std::collections::{HashMap, HashSet};
use std::rc::Rc;

use orc_layout::{Kind, Layout, NodeId, Setting, Shape};

use super::counting::{product, splits};
use super::lines::{self, Slot};
use crate::support::text;

/// The value of an option, as in `option!(settings, Gap)`.
macro_rules! option {
    ($settings:expr, $variant:ident) => {
        $settings.iter().rev().find_map(|setting| match setting {
            orc_layout::Setting::$variant(value) => Some(value.clone()),
            _ => None,
        })
    };
}
pub(super) use option;

/// A shown node with every choice in it made.
#[derive(Debug)]
pub struct Shown {
    pub node: NodeId,
    /// The definition's, then the place's.
    pub settings: Vec<Setting>,
    pub content: Content,
}

pub type Line = Vec<Rc<Shown>>;

#[derive(Debug)]
pub enum Content {
    Widget(Option<Shape>),
    /// Lines that each run along an axis. A Row, Column, Pivot or Either has one.
    Lines(usize, Vec<Line>),
    Grid(Line),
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
    /// The subtree's root, unless it is absent. While a container is put together, its children.
    pub shown: Line,
    pub cost: f64,
    /// The least in lexical order wins a tie.
    rank: Vec<Rank>,
    /// For each place reached, its definition and whether it is shown there.
    places: Vec<(NodeId, bool)>,
    /// The places shown.
    taken: Vec<NodeId>,
    /// The connected flows reached.
    flows: Vec<NodeId>,
}

/// One choice, as the tie rules see it.
#[derive(Clone, Copy, Debug)]
enum Rank {
    Number(i32),
    /// Which place of this one's definition is shown, in document order.
    Place(NodeId),
}

impl Arrangement {
    fn ranked(mut self, own: impl IntoIterator<Item = i32>) -> Self {
        self.rank.splice(..0, own.into_iter().map(Rank::Number));
        self
    }

    fn join(&self, other: &Self) -> Self {
        Self {
            shown: [&self.shown[..], &other.shown].concat(),
            cost: self.cost + other.cost,
            rank: [&self.rank[..], &other.rank].concat(),
            places: [&self.places[..], &other.places].concat(),
            taken: [&self.taken[..], &other.taken].concat(),
            flows: [&self.flows[..], &other.flows].concat(),
        }
    }
}

/// Which of some siblings are left after the cheapest optional ones are hidden.
#[derive(Clone)]
struct Selection {
    children: Vec<NodeId>,
    /// The count hidden, and in a chain how the rest are dealt.
    rank: Vec<i32>,
    cost: f64,
}

pub fn list(layout: &Layout, most: usize) -> Option<Vec<Arrangement>> {
    let places = places_in_order(layout);
    let first_places = places.values().map(|places| places[0]).collect();
    let mut lister = Lister { layout, most, shares: HashMap::new(), first_places };
    // An optional child whose definitions are all shown elsewhere is absent, and takes no turn in hiding.
    let may_skip_its_turn = |node: NodeId| {
        let optional = |node: &NodeId| option!(lister.settings(*node), Optional).is_some();
        let siblings = layout.parent(node).map_or(&[][..], |parent| layout.children(parent));
        optional(&node)
            && siblings.iter().filter(|node| optional(node)).count() > 1
            && !lister.is_place(node)
            && places_can_empty(layout, node)
    };
    (!layout.nodes().any(may_skip_its_turn)).then_some(())?;
    let chains = lister.chains();
    let deals = product(chains.iter().map(|chain| lister.deals(chain)), most)?;
    let mut all = Vec::new();
    for deal in deals {
        let dealt = chains.iter().zip(&deal).flat_map(|(chain, shares)| chain.iter().zip(shares));
        lister.shares = dealt.map(|(&flow, share)| (flow, share.clone())).collect();
        for mut arrangement in lister.node(layout.root()?, Turn::No)? {
            let places = &arrangement.places;
            let shown_once = |&(definition, _): &(NodeId, bool)| {
                places.iter().filter(|&&place| place == (definition, true)).count() == 1
            };
            let mut valid = places.iter().all(shown_once);
            for (chain, shares) in chains.iter().zip(&deal) {
                let reached = |flow| arrangement.flows.contains(flow);
                let is_delivered =
                    |(flow, share): (_, &Selection)| reached(flow) || share.children.is_empty();
                valid &= chain.iter().zip(shares).all(is_delivered);
                arrangement.cost += shares.first().map_or(0.0, |share| share.cost);
            }
            all.extend(valid.then_some(arrangement));
        }
        (all.len() <= most).then_some(())?;
    }
    // Places that are never reached together leave nothing to choose.
    let passed_over = all.iter().flat_map(|arrangement| &arrangement.places).filter(|(_, here)| !here);
    let contested: HashSet<_> = passed_over.map(|&(definition, _)| Some(Kind::Place(definition))).collect();
    all.sort_by_cached_key(|arrangement| {
        let number = |rank: &Rank| match rank {
            Rank::Number(number) => *number,
            Rank::Place(place) if !contested.contains(&layout.kind(*place)) => 0,
            Rank::Place(place) => {
                let all = places
                    .values()
                    .find(|all| all.contains(place))
                    .map_or(std::slice::from_ref(place), Vec::as_slice);
                all.iter().take_while(|place| !arrangement.taken.contains(place)).count() as i32
            }
        };
        arrangement.rank.iter().map(number).collect::<Vec<_>>()
    });
    Some(all)
}

/// Whether the choice of places can leave nothing in `node`.
fn places_can_empty(layout: &Layout, node: NodeId) -> bool {
    let is_bare = |node: NodeId| {
        layout.children(node).is_empty() && !matches!(layout.kind(node), Some(Kind::Widget | Kind::Place(_)))
    };
    let children = layout.children(node).iter().filter(|&&child| !is_bare(child));
    let mut children = children.map(|&child| places_can_empty(layout, child)).peekable();
    match layout.kind(node) {
        Some(Kind::Place(_)) => true,
        Some(Kind::Either) => children.any(|empty| empty),
        _ => children.peek().is_some() && children.all(|empty| empty),
    }
}

/// Each definition's places, in document order.
fn places_in_order(layout: &Layout) -> HashMap<NodeId, Vec<NodeId>> {
    let (mut pending, mut places) = (Vec::from_iter(layout.root()), HashMap::<_, Vec<_>>::new());
    while let Some(node) = pending.pop() {
        pending.extend(layout.children(node).iter().rev());
        if let Some(Kind::Place(definition)) = layout.kind(node) {
            places.entry(definition).or_default().push(node);
            pending.push(definition);
        }
    }
    places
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

/// A container's children: the rank of their selection, their arrangement, and the slots that they take.
type Filling = (Vec<i32>, Arrangement, Vec<Slot>);

struct Lister<'a> {
    layout: &'a Layout,
    most: usize,
    /// The items dealt to each connected flow.
    shares: HashMap<NodeId, Selection>,
    first_places: Vec<NodeId>,
}

impl Lister<'_> {
    fn settings(&self, node: NodeId) -> Vec<Setting> {
        let inherited = match self.layout.kind(node) {
            Some(Kind::Place(definition)) => self.settings(definition),
            _ => Vec::new(),
        };
        inherited.into_iter().chain(self.layout.options(node).unwrap().iter().cloned()).collect()
    }

    fn chains(&self) -> Vec<Vec<NodeId>> {
        let layout = self.layout;
        let next = |&flow: &NodeId| {
            let settings: Vec<_> = layout.options(flow)?.iter().collect();
            layout.find(&option!(settings, Next)?)
        };
        let continued: Vec<_> = layout.nodes().filter_map(|node| next(&node)).collect();
        let heads = layout.nodes().filter(|node| next(node).is_some() && !continued.contains(node));
        heads.map(|head| std::iter::successors(Some(head), next).collect()).collect()
    }

    /// Every way to deal a chain's items to its flows, and no deal, for when all of them are hidden.
    fn deals(&self, chain: &[NodeId]) -> Vec<Vec<Selection>> {
        let items: Vec<_> = chain.iter().flat_map(|&flow| self.layout.children(flow)).copied().collect();
        let deal = |selection: Selection| -> Vec<Vec<_>> {
            let shares = |parts: Vec<Vec<NodeId>>| {
                let counts = parts.iter().map(|part| -(part.len() as i32));
                let rank: Vec<_> = selection.rank.iter().copied().chain(counts).collect();
                parts
                    .into_iter()
                    .map(|children| Selection { children, rank: rank.clone(), cost: selection.cost })
                    .collect()
            };
            splits(&selection.children, chain.len()).into_iter().map(shares).collect()
        };
        self.selections(&items).into_iter().flat_map(deal).chain([vec![]]).collect()
    }

    /// Whether a node has no widget to show, whatever its own choices. Hiding it is no choice.
    fn is_hollow(&self, node: NodeId) -> bool {
        match self.layout.kind(node) {
            Some(Kind::Widget) => false,
            Some(Kind::Place(definition)) => self.is_hollow(definition),
            _ => match self.shares.get(&node) {
                Some(share) => share.children.iter().all(|&child| self.is_hollow(child)),
                None if self.chains().concat().contains(&node) => false,
                // An overflow child shows only in place of a sibling that is not hollow.
                None => self.layout.children(node).iter().all(|&child| {
                    option!(self.settings(child), Overflow) == Some(true) || self.is_hollow(child)
                }),
            },
        }
    }

    fn selections(&self, siblings: &[NodeId]) -> Vec<Selection> {
        let priced = siblings
            .iter()
            .rev()
            .filter(|&&node| !self.is_hollow(node))
            .filter_map(|&node| Some((option!(self.settings(node), Optional)?, node)));
        let mut optional: Vec<_> = priced.collect();
        optional.sort_by(|a, b| a.0.total_cmp(&b.0));
        let select = |count: usize| {
            let hidden = &optional[..count];
            let stays = |node: &NodeId| match option!(self.settings(*node), Overflow) {
                Some(true) => count > 0,
                _ => hidden.iter().all(|(_, other)| other != node),
            };
            let children = siblings.iter().copied().filter(stays).collect();
            Selection { children, rank: vec![count as i32], cost: hidden.iter().map(|(cost, _)| cost).sum() }
        };
        (0..=optional.len()).map(select).collect()
    }

    fn node(&self, node: NodeId, turn: Turn) -> Option<Vec<Arrangement>> {
        self.node_with(node, &self.settings(node), turn)
    }

    fn node_with(&self, node: NodeId, settings: &[Setting], turn: Turn) -> Option<Vec<Arrangement>> {
        let (kind, children) = (self.layout.kind(node)?, self.layout.children(node));
        let own_cost = option!(settings, Cost).unwrap_or(0.0);
        // Wraps the children in their container, which is absent if there are none.
        let close = |inside: &Arrangement, content: Content| {
            let mut closed = Arrangement { shown: Vec::new(), ..inside.clone() };
            if !inside.shown.is_empty() || kind == Kind::Widget {
                closed.shown.push(Rc::new(Shown { node, settings: settings.to_vec(), content }));
                closed.cost += own_cost;
            }
            closed
        };
        let one_line =
            |inside: &Arrangement, axis| close(inside, Content::Lines(axis, vec![inside.shown.clone()]));
        let mut all = Vec::new();
        match kind {
            Kind::Widget => match self.layout.name(node).and_then(text::Text::named) {
                None => all.push(close(&Arrangement::default(), Content::Widget(None))),
                Some(text) => all.extend(text.shapes().into_iter().map(|(lines, shape)| {
                    let inside =
                        Arrangement { cost: f64::from(lines - 1) * text::WRAP, ..Default::default() };
                    close(&inside, Content::Widget(Some(shape))).ranked([lines])
                })),
            },
            Kind::Place(definition) => {
                let choice = |here: bool| Arrangement {
                    rank: Vec::from_iter(self.first_places.contains(&node).then_some(Rank::Place(node))),
                    places: vec![(definition, here)],
                    taken: if here { vec![node] } else { vec![] },
                    ..Default::default()
                };
                all.extend(
                    self.node_with(definition, settings, turn)?.iter().map(|inner| choice(true).join(inner)),
                );
                all.push(choice(false));
            }
            Kind::Pivot => {
                for (rank, turn) in [(0, Turn::No), (1, Turn::Child)] {
                    for mut inside in self.node(children[0], turn)? {
                        inside.cost += f64::from(rank) * option!(settings, Turned).unwrap_or(0.0);
                        all.push(one_line(&inside, 0).ranked([rank]));
                    }
                }
            }
            Kind::Either => {
                // With only places, and all of them vacant, it has nothing to choose from.
                let vacant =
                    |&child: &NodeId| self.node(child, Turn::No)?.pop().filter(|_| self.is_place(child));
                let vacant: Option<Vec<_>> = children.iter().map(vacant).collect();
                let absent =
                    vacant.map(|all| all.iter().fold(Arrangement::default(), |all, one| all.join(one)));
                all.extend(absent.map(|absent| absent.ranked([children.len() as i32])));
                for (rank, &child) in (0..).zip(children) {
                    let mut ways = self.node(child, Turn::No)?;
                    ways.retain(|inside| !self.is_vacant(child, inside));
                    let [before, after] = [&children[..rank as usize], &children[rank as usize + 1..]]
                        .map(|others| self.unreached(others));
                    all.extend(
                        ways.iter()
                            .map(|inside| one_line(&before.join(inside).join(&after), 0).ranked([rank])),
                    );
                }
            }
            _ => {
                let is_line = matches!(kind, Kind::Row | Kind::Column);
                let turned = turn == Turn::Child || (turn == Turn::Grandchild && !is_line);
                let axis = usize::from(matches!(kind, Kind::Column | Kind::VerticalFlow) != turned);
                let below = if is_line && turned { Turn::Grandchild } else { Turn::No };
                for (choice, inside, slots) in self.contents(node, below)? {
                    let line = inside.shown.clone();
                    let ways = match kind {
                        Kind::Row | Kind::Column => vec![(vec![], 0.0, Content::Lines(axis, vec![line]))],
                        Kind::Grid => vec![(vec![], 0.0, Content::Grid(line))],
                        Kind::Free => vec![(vec![], 0.0, Content::Free(line))],
                        Kind::FlowAround => lines::bands(settings, &slots, self.most)?,
                        _ => lines::flow(axis, settings, &slots, self.most)?,
                    };
                    for (rank, cost, content) in ways {
                        let mut closed = close(&inside, content).ranked(choice.iter().copied().chain(rank));
                        closed.cost += cost;
                        all.push(closed);
                    }
                    (all.len() <= self.most).then_some(())?;
                }
            }
        }
        // Which place a definition takes is decided before the choices of the container of its first.
        let first_places =
            children.iter().filter(|child| kind != Kind::Either && self.first_places.contains(child));
        let ranks = first_places.map(|&place| Rank::Place(place));
        all.iter_mut().for_each(|arrangement| _ = arrangement.rank.splice(..0, ranks.clone()));
        Some(all)
    }

    /// The ranks of the first places and the connected flows in `nodes`, which have their turn in the document even
    /// if they are not shown.
    fn unreached(&self, nodes: &[NodeId]) -> Arrangement {
        let within = |&node: &NodeId| {
            let mut own = Vec::from_iter(self.first_places.contains(&node).then_some(Rank::Place(node)));
            if self.chains().concat().contains(&node) {
                let dealt = self.shares.get(&node).map_or(&[i32::MAX][..], |share| &share.rank);
                own.extend(dealt.iter().copied().map(Rank::Number));
            }
            let inside = match self.layout.kind(node) {
                Some(Kind::Place(definition)) if self.first_places.contains(&node) => {
                    self.unreached(&[definition])
                }
                _ => self.unreached(self.layout.children(node)),
            };
            Arrangement { rank: own, ..Default::default() }.join(&inside)
        };
        nodes.iter().map(within).fold(Arrangement::default(), |all, one| all.join(&one))
    }

    fn is_place(&self, node: NodeId) -> bool {
        matches!(self.layout.kind(node), Some(Kind::Place(_)))
    }

    /// Whether `node` is a place whose definition is shown elsewhere.
    fn is_vacant(&self, node: NodeId, arrangement: &Arrangement) -> bool {
        self.is_place(node) && !arrangement.taken.contains(&node)
    }

    /// Each choice of the children to show, with each arrangement of them.
    fn contents(&self, node: NodeId, turn: Turn) -> Option<Vec<Filling>> {
        let (selections, flows) = match self.shares.get(&node) {
            Some(share) => (vec![Selection { cost: 0.0, ..share.clone() }], vec![node]),
            // With no deal, a connected flow cannot be reached.
            None if self.chains().concat().contains(&node) => (vec![], vec![]),
            None => (self.selections(self.layout.children(node)), vec![]),
        };
        let counts_slots =
            self.layout.kind(node) == Some(Kind::Grid) || option!(self.settings(node), Balance).is_some();
        let mut all = Vec::new();
        for Selection { children, rank, cost } in selections {
            let parts: Option<Vec<_>> = children.iter().map(|&child| self.node(child, turn)).collect();
            for parts in product(parts?, self.most)? {
                // The enumerator does not model the slot that an emptied container keeps where slots count.
                let is_emptied = |(&child, part): (&NodeId, &Arrangement)| {
                    part.shown.is_empty() && !self.is_vacant(child, part) && !self.is_hollow(child)
                };
                if counts_slots && children.iter().zip(&parts).any(is_emptied) {
                    return None;
                }
                let start = Arrangement { cost, flows: flows.clone(), ..Default::default() };
                let written = if flows.is_empty() { self.layout.children(node) } else { &children };
                let inside = written.iter().fold(start, |joined, child| {
                    match children.iter().position(|shown| shown == child) {
                        Some(index) => joined.join(&parts[index]),
                        None => joined.join(&self.unreached(&[*child])),
                    }
                });
                let slots =
                    children.iter().zip(&parts).filter(|&one| !one.1.shown.is_empty() || is_emptied(one));
                all.push((
                    rank.clone(),
                    inside,
                    slots.map(|(_, part)| part.shown.first().cloned()).collect(),
                ));
            }
        }
        Some(all)
    }
}

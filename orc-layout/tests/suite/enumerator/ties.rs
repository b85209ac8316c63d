//! The order in which ties go to arrangements, as the model's section "Ties" gives it.

use std::cmp::Reverse;
use std::collections::{BTreeSet, HashMap};

use orc_layout::{Kind, NodeId};

use super::arrangements::Arrangement;
use super::written::Written;

/// What was chosen at one spot, from the choice that counts most to the one that counts least. Lower wins.
pub type Rank = Vec<u32>;

/// A number that is the lower the more there are.
pub fn more_first(count: usize) -> u32 {
    u32::MAX - count as u32
}

/// Whether `spot` is, or lies in, a child of connected flows.
fn is_dealt(written: &Written<'_>, spot: usize) -> bool {
    written.path(spot).skip(1).any(|above| written.chain_of(written.spots[above].node).is_some())
}

/// The kinds of choice at one spot, in their order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Step {
    /// Among the places of a definition, of which this is the first copy.
    Place(usize),
    Deal(usize),
    Own(usize),
}

/// A spot, and which of its choices.
type Turn = (usize, Step);

/// The file as it reads when the nodes that have several copies are at some of those.
struct Reading {
    /// For each spot, whether it stands for its node.
    counts: Vec<bool>,
    contests: Vec<Contest>,
}

/// The choice among the places of one definition.
struct Contest {
    turn: Turn,
    /// Each copy of a place that counts, and its rank: 0 for the first, or else the spot where it is written.
    places: Vec<(usize, u32)>,
}

pub struct Ties<'a> {
    written: &'a Written<'a>,
    /// By the spots that are reached, or are places that have their definitions.
    readings: HashMap<Vec<usize>, Reading>,
}

impl<'a> Ties<'a> {
    pub fn new(written: &'a Written<'a>) -> Self {
        Self { written, readings: HashMap::new() }
    }

    /// The least of these wins.
    pub fn key(&mut self, arrangement: &Arrangement) -> impl Ord + use<> {
        let written = self.written;
        let having = arrangement.places.iter().filter(|&&place| !is_dealt(written, place));
        let standing: Vec<_> = arrangement.reached.iter().chain(having).copied().collect();
        let reading =
            self.readings.entry(standing).or_insert_with_key(|standing| Reading::new(written, standing));
        let mut choices: Vec<(Turn, u32)> = Vec::new();
        for contest in &reading.contests {
            let taken = contest.places.iter().find(|(copy, _)| arrangement.places.contains(copy));
            choices.push((contest.turn, taken.map_or(u32::MAX, |&(_, rank)| rank)));
        }
        for (flow, rank) in &arrangement.deals {
            let chain = written.chain_of(*flow).unwrap();
            let first = reading.first(written, chain).unwrap();
            choices.extend(rank.iter().enumerate().map(|(at, &value)| ((first, Step::Deal(at)), value)));
        }
        for (spot, rank) in &arrangement.ranks {
            choices.extend(rank.iter().enumerate().map(|(at, &value)| ((*spot, Step::Own(at)), value)));
        }
        // A choice that is not met counts as 0. So of two others, the one that comes later does less harm.
        choices.retain(|&(_, value)| value > 0);
        choices.sort_unstable();
        choices.into_iter().map(|(turn, value)| (Reverse(turn), value)).collect::<Vec<_>>()
    }
}

impl Reading {
    fn new(written: &Written<'_>, reached: &[usize]) -> Self {
        let spots = &written.spots;
        let is_elsewhere =
            |spot: usize| reached.iter().any(|&other| other != spot && spots[other].node == spots[spot].node);
        let counts = (0..spots.len()).map(|spot| !written.path(spot).any(is_elsewhere)).collect();
        let mut reading = Self { counts, contests: Vec::new() };
        let definitions: BTreeSet<_> = spots.iter().flat_map(|spot| &spot.places).map(|it| it[0]).collect();
        reading.contests = definitions.into_iter().filter_map(|one| reading.contest(written, one)).collect();
        reading
    }

    /// The first spot that stands for any of `nodes`.
    fn first(&self, written: &Written<'_>, nodes: &[NodeId]) -> Option<usize> {
        (0..self.counts.len()).find(|&spot| self.counts[spot] && nodes.contains(&written.spots[spot].node))
    }

    /// Where `spot` would be if connected flows kept the children that are written in them.
    fn home(&self, written: &Written<'_>, spot: usize) -> usize {
        let spots = &written.spots;
        let Some(parent) = spots[spot].parent else { return spot };
        let flow = written.layout.parent(spots[spot].written).filter(|&it| written.chain_of(it).is_some());
        let home = self.home(written, flow.and_then(|flow| self.first(written, &[flow])).unwrap_or(parent));
        *spots[home].children.iter().find(|&&child| spots[child].written == spots[spot].written).unwrap()
    }

    /// `None` if other choices leave nothing to decide.
    fn contest(&self, written: &Written<'_>, definition: NodeId) -> Option<Contest> {
        let spots = &written.spots;
        let place = |copy: usize| spots[copy].places.iter().find(|place| place[0] == definition);
        let is_there = |copy: usize| spots[copy].parent.is_some_and(|parent| self.counts[parent]);
        let copies: Vec<_> =
            (0..spots.len()).filter(|&copy| place(copy).is_some() && is_there(copy)).collect();
        let exclude = |a: usize, b: usize| {
            let fork = written.path(a).find(|&above| written.path(b).any(|other| other == above));
            a == b || fork.is_some_and(|fork| spots[fork].kind == Kind::Either)
        };
        if copies.iter().all(|&copy| place(copy) == place(copies[0]))
            || copies.iter().all(|&a| copies.iter().all(|&b| exclude(a, b)))
        {
            return None;
        }
        let first = copies.iter().map(|&copy| self.home(written, copy)).min()?;
        let rank = |copy: usize| Some(self.home(written, copy)).filter(|&it| it != first).unwrap_or(0) as u32;
        // An Either has made its own choice by then.
        let container =
            |copy: usize| spots[copy].parent.filter(|&it| spots[it].kind != Kind::Either).unwrap_or(copy);
        let passed_over = (0..first).filter(|&copy| place(copy).is_some() && !is_dealt(written, copy));
        let turn = passed_over.map(container).fold(container(first), usize::max);
        let turn = copies
            .iter()
            .copied()
            .filter(|&copy| is_dealt(written, copy))
            .map(container)
            .fold(turn, usize::min);
        let places = copies.iter().map(|&copy| (copy, rank(copy))).collect();
        let first_copy = (0..spots.len()).find(|&copy| place(copy).is_some())?;
        Some(Contest { turn: (turn, Step::Place(first_copy)), places })
    }
}

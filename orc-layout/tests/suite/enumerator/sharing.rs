//! The choices that reach across the tree: which place shows each definition, and how connected flows share
//! their children. With those made, it is known which children take part in each container.

use std::collections::{BTreeMap, HashMap};

use orc_layout::{Kind, NodeId};

use super::arrangements::Arrangement;
use super::counting::{product, splits};
use super::stages::Stage;
use super::ties::{Rank, more_first};
use super::written::{Written, option};

/// Which of some siblings are left after the cheapest optional ones are hidden.
#[derive(Clone, Default)]
pub struct Selection {
    /// Indices among the siblings, as are `hidden`.
    pub shown: Vec<usize>,
    pub hidden: Vec<usize>,
    /// How many of those are hidden by choice, and not by the stage.
    pub chosen: usize,
    pub cost: f64,
}

/// How the children of connected flows are dealt.
#[derive(Clone)]
struct Deal {
    first_flow: NodeId,
    cost: f64,
    /// By flow. Empty if all the flows lie in what is hidden.
    shares: Vec<(NodeId, Selection)>,
}

#[derive(Clone)]
pub struct Sharing<'a> {
    pub written: &'a Written<'a>,
    pub stage: Stage<'a>,
    /// The place of each definition, or `None` if they all lie in what is hidden.
    places: HashMap<NodeId, Option<NodeId>>,
    deals: Vec<Deal>,
}

impl<'a> Sharing<'a> {
    /// Every way to make these choices, unless there are more than `most`.
    pub fn all(stage: Stage<'a>, most: usize) -> Option<Vec<Self>> {
        let written = stage.written;
        let mut options = BTreeMap::new();
        for &[definition, place] in written.spots.iter().flat_map(|spot| &spot.places) {
            let options = options.entry(definition).or_insert(vec![(definition, None)]);
            if !options.contains(&(definition, Some(place))) {
                options.push((definition, Some(place)));
            }
        }
        let mut all = Vec::new();
        for places in product(options.into_values(), most)? {
            let placed = Self { written, stage, places: places.into_iter().collect(), deals: Vec::new() };
            let deals = product(written.chains.iter().filter_map(|chain| placed.deals(chain)), most)?;
            all.extend(deals.into_iter().map(|deals| Self { deals, ..placed.clone() }));
            (all.len() <= most).then_some(())?;
        }
        Some(all)
    }

    /// `None` if no flow of `chain` is under the root.
    fn deals(&self, chain: &[NodeId]) -> Option<Vec<Deal>> {
        let spot = *self.written.all(|spot| chain.contains(&spot.node)).first()?;
        let first_flow = chain[0];
        let mut deals = vec![Deal { first_flow, cost: 0.0, shares: Vec::new() }];
        for Selection { shown, hidden, chosen, cost } in self.own_selections(spot) {
            for parts in splits(&shown, chain.len()) {
                let share = |shown| Selection { shown, hidden: hidden.clone(), chosen, cost: 0.0 };
                let shares = chain.iter().copied().zip(parts.into_iter().map(share)).collect();
                deals.push(Deal { first_flow, cost, shares });
            }
        }
        Some(deals)
    }

    fn share(&self, flow: NodeId) -> Option<&Selection> {
        self.deals.iter().flat_map(|deal| &deal.shares).find(|share| share.0 == flow).map(|share| &share.1)
    }

    /// Adds these choices to an arrangement of the root, unless it has lost what they gave it.
    pub fn complete(&self, mut arrangement: Arrangement) -> Option<Arrangement> {
        let spots = &self.written.spots;
        let is_reached = |(&definition, &place): (_, &Option<_>)| {
            let mut reached = arrangement.places.iter().flat_map(|&spot| &spots[spot].places);
            place.is_none_or(|place| reached.any(|&other| other == [definition, place]))
        };
        self.places.iter().all(is_reached).then_some(())?;
        for deal in &self.deals {
            arrangement.cost += deal.cost;
            let rank = self.rank(deal, &arrangement.reached)?;
            arrangement.deals.push((deal.first_flow, rank.into()));
        }
        Some(arrangement)
    }

    /// Fewer children hidden, then more in the earlier flows. `None` if it gives any to a flow that is not `reached`.
    fn rank(&self, deal: &Deal, reached: &[usize]) -> Option<Rank> {
        let spots = &self.written.spots;
        let Some((_, first)) = deal.shares.first() else { return Some(vec![u32::MAX]) };
        let (mut rank, mut any) = (vec![first.chosen as u32], false);
        for (flow, share) in &deal.shares {
            let spot = reached.iter().map(|&spot| &spots[spot]).find(|spot| spot.node == *flow);
            any |= spot.is_some();
            let children = share.shown.iter().map(|&index| Some(spot?.children[index]));
            let children: Vec<_> = children.collect::<Option<_>>()?;
            rank.push(more_first(children.into_iter().filter(|&child| !self.is_hollow(child)).count()));
        }
        // The last flow has the rest.
        rank.pop();
        any.then_some(rank)
    }

    /// Whether it is a place whose definition is shown elsewhere.
    pub fn is_vacant(&self, spot: usize) -> bool {
        let is_passed_over =
            |&[definition, place]: &[NodeId; 2]| self.places[&definition].is_some_and(|taken| taken != place);
        self.written.spots[spot].places.iter().any(is_passed_over)
    }

    /// Whether it is a place that has its definition.
    pub fn is_taken(&self, spot: usize) -> bool {
        let places = &self.written.spots[spot].places;
        !places.is_empty() && places.iter().all(|[definition, place]| self.places[definition] == Some(*place))
    }

    /// Whether it was decided that it lies in what is hidden.
    pub fn is_out_of_reach(&self, spot: usize) -> bool {
        let spot = &self.written.spots[spot];
        spot.places.iter().any(|[definition, _]| self.places[definition].is_none())
            || (self.written.chain_of(spot.node).is_some() && self.share(spot.node).is_none())
    }

    /// Whether it has no widget to show, whatever its own choices. It then takes no part in its container.
    pub fn is_hollow(&self, spot: usize) -> bool {
        let own = &self.written.spots[spot];
        if self.is_vacant(spot) {
            return true;
        } else if own.kind == Kind::Widget
            || (self.written.chain_of(own.node).is_some() && self.is_out_of_reach(spot))
        {
            return false;
        }
        match self.share(own.node) {
            Some(share) => share.shown.iter().all(|&index| self.is_hollow(own.children[index])),
            // An overflow child shows only in place of a sibling that is not hollow.
            None => own
                .children
                .iter()
                .all(|&child| self.overflows(child) || self.separates(child) || self.is_hollow(child)),
        }
    }

    pub fn separates(&self, spot: usize) -> bool {
        option!(self.written.spots[spot].settings, Separator) == Some(true)
    }

    fn overflows(&self, spot: usize) -> bool {
        option!(self.written.spots[spot].settings, Overflow) == Some(true)
    }

    /// Each choice that is left of the children to show.
    pub fn selections(&self, container: usize) -> Vec<Selection> {
        match self.share(self.written.spots[container].node) {
            Some(share) => vec![share.clone()],
            None => self.own_selections(container),
        }
    }

    fn own_selections(&self, container: usize) -> Vec<Selection> {
        let children = &self.written.spots[container].children;
        let price = |index: usize| option!(self.written.spots[children[index]].settings, Optional);
        let is_staged =
            |index: usize| option!(self.written.spots[children[index]].settings, HideStage).is_some();
        let members = || (0..children.len()).filter(|&index| !self.separates(children[index]));
        let solid = || members().filter(|&index| !self.is_hollow(children[index]));
        let staged: Vec<_> = solid().filter(|&index| self.stage.hides(children[index])).collect();
        let priced = solid().rev().filter(|&index| !is_staged(index));
        let mut optional: Vec<_> = priced.filter_map(|index| Some((price(index)?, index))).collect();
        optional.sort_by(|a, b| a.0.total_cmp(&b.0));
        let select = |count: usize| {
            let hidden: Vec<_> =
                optional[..count].iter().map(|it| it.1).chain(staged.iter().copied()).collect();
            let stays = |index: &usize| {
                if self.overflows(children[*index]) { !hidden.is_empty() } else { !hidden.contains(index) }
            };
            let cost = hidden.iter().filter_map(|&index| price(index)).sum();
            Selection { shown: members().filter(stays).collect(), hidden, chosen: count, cost }
        };
        (0..=optional.len()).map(select).collect()
    }
}

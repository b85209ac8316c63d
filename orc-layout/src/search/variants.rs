//! The arrangements of a small subtree that may win in some cell. They do not depend on the window, so they are
//! listed once and kept.

use std::sync::Arc;

use smallvec::SmallVec;

use super::frontier::Beam;
use super::subtree::candidates;
use super::traces::Trace;
use super::{Candidate, Engine, Outside, Shortcut};
use crate::math::{Curve, LARGEST};
use crate::tree::{Cursor, ItemId, Pick};

/// A subtree is small if it has about so many arrangements at most, and no more than this many may win.
const MOST_WAYS: u8 = 48;
const MOST_VARIANTS: usize = 64;
/// The work that listing one subtree may take. It does not count against the budget, since it is done only once.
const ALLOWANCE: u64 = 20_000;

/// One arrangement of a subtree, outside any search.
#[derive(Debug)]
pub(super) struct Variant {
    /// It has no trace.
    pub candidate: Candidate,
    /// Their items count from the subtree's own, so a splice leaves them as they are.
    picks: SmallVec<[Pick; 2]>,
}

/// In tie order.
pub(super) type Variants = Arc<[Variant]>;

impl Variant {
    fn new(item: ItemId, candidate: Candidate, picks: &[Pick]) -> Self {
        let picks = picks.iter().map(|pick| Pick { item: pick.item - item, ..*pick }).collect();
        Self { candidate: Candidate { trace: Trace::default(), ..candidate }, picks }
    }

    /// Its picks as a variant of `item`, and then `rest`.
    pub fn trace(&self, engine: &mut Engine, item: ItemId, rest: Trace) -> Trace {
        let own = |pick: &Pick| Pick { item: item + pick.item, ..*pick };
        self.picks.iter().rev().fold(rest, |rest, pick| engine.traces.prepend(&[own(pick)], rest))
    }

    pub fn candidate(&self, engine: &mut Engine, item: ItemId) -> Candidate {
        Candidate { trace: self.trace(engine, item, Trace::default()), ..self.candidate.clone() }
    }
}

/// The variants of `item`, unless it is not small.
pub(super) fn kept_variants(engine: &mut Engine, item: ItemId, turned: bool) -> Option<Variants> {
    let facts = engine.tree.facts(item);
    if !facts.dynamic {
        let candidate = Candidate::of_block(&engine.fixed(item, turned));
        return Some([Variant::new(item, candidate, &[])].into());
    }
    if facts.ways > MOST_WAYS || engine.listing || !engine.shortcuts.take(Shortcut::Variants) {
        return None;
    }
    let revision = engine.tree.contents_revision(item);
    if let Some(known) = engine.memory.variants.get((item, turned), revision) {
        return known.clone();
    }
    let variants = list(engine, item, turned);
    engine.memory.variants.insert((item, turned), revision, variants.clone());
    variants
}

fn list(engine: &mut Engine, item: ItemId, turned: bool) -> Option<Variants> {
    let mut own = Engine::new(engine.builder, engine.memory, engine.shortcuts);
    (own.beam, own.listing) = (Beam { width: MOST_VARIANTS, ..Beam::default() }, true);
    let curves = [(); 2].map(|()| Curve::flat(0.0, LARGEST));
    let anywhere = Outside { curves, base: 0.0, limit: f64::INFINITY, exact: false };
    let loan = own.meter.lend(ALLOWANCE);
    let found = candidates(&mut own, item, turned, &anywhere);
    // A candidate's curves are cut to the sizes at which it wins, but whole ones have tighter bounds.
    let whole = |candidate: Candidate| {
        let mut cursor = Cursor { picks: own.traces.picks(candidate.trace), ..Cursor::default() };
        let block = own.build(item, turned, [None; 2], &mut cursor);
        Variant::new(item, Candidate::of_block(&block), &cursor.picks)
    };
    let variants = found.into_iter().map(whole).collect();
    (own.meter.settle(loan) && own.beam.dropped == f64::INFINITY).then_some(variants)
}

/// The candidates of `item` that may win within `outside`, as variants.
pub(super) fn variants_within(engine: &mut Engine, item: ItemId, outside: &Outside) -> Variants {
    let found = candidates(engine, item, false, outside).into_iter();
    found
        .map(|one| (engine.traces.picks(one.trace), one))
        .map(|(picks, one)| Variant::new(item, one, &picks))
        .collect()
}

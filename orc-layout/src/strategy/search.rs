//! What a strategy sees of a solve.

use std::fmt;

use crate::geometry::Arrangement;
use crate::search::Context;
use crate::tree::{self, ChoiceKind, Cursor, Open, Pick};
use crate::{Layout, NodeId};

/// A decision to be made. Ties go to the lower option.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Choice {
    /// The node whose choice it is.
    pub node: NodeId,
    /// What it decides.
    pub kind: ChoiceKind,
    /// How many options there are.
    pub options: usize,
}

/// An arrangement with its first so many choices made. It holds only within one [`Search`].
#[derive(Clone, Debug)]
pub struct Partial {
    pub(crate) arrangement: Arrangement,
    pub(crate) next: Option<(NodeId, tree::Choice)>,
    bound: f64,
}

impl Partial {
    /// The choice to make next, or `None` if the arrangement is whole.
    pub fn choice(&self) -> Option<Choice> {
        self.next.as_ref().map(|(node, choice)| Choice {
            node: *node,
            kind: choice.kind,
            options: choice.values.len(),
        })
    }

    /// No arrangement that starts so has a lower loss. It is infinite if none can fit.
    pub fn bound(&self) -> f64 {
        self.bound
    }
}

/// The search for one window size.
pub struct Search<'a> {
    pub(crate) context: Context<'a>,
    pub(crate) layout: &'a Layout,
    pub(crate) proved: bool,
}

impl fmt::Debug for Search<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Search")
            .field("size", &self.size())
            .field("best", &self.best())
            .finish_non_exhaustive()
    }
}

impl Search<'_> {
    /// The layout.
    pub fn layout(&self) -> &Layout {
        self.layout
    }

    /// The window's width and height.
    pub fn size(&self) -> (f64, f64) {
        self.context.window.each_ref().map(|curve| curve.low()).into()
    }

    /// The arrangement with no choice made. Places and connected flows come first, then the rest in
    /// document order.
    pub fn start(&mut self) -> Partial {
        self.partial(Arrangement::default())
    }

    /// `partial` with its next choice made, or `None` if that has no such option.
    pub fn choose(&mut self, partial: &Partial, option: usize) -> Option<Partial> {
        let (_, choice) = partial.next.as_ref()?;
        let (value, mut arrangement) = (*choice.values.get(option)?, partial.arrangement.clone());
        if arrangement.globals.len() < self.context.builder.tree.globals.len() {
            arrangement.globals.push(value);
        } else {
            arrangement.picks.push(Pick { item: choice.item, value });
        }
        Some(self.partial(arrangement))
    }

    /// Prices `partial`, with the first option for any choice left, and keeps it if it is the best so far.
    /// Returns its loss, or `None` if it does not fit.
    pub fn offer(&mut self, partial: &Partial) -> Option<f64> {
        self.context.offer(&partial.arrangement, f64::INFINITY)
    }

    /// The least loss offered so far.
    pub fn best(&self) -> Option<f64> {
        self.context.best.as_ref().map(|best| best.total)
    }

    /// Charges `work` to the budget, beside what the other methods charge. `false` means that it has run
    /// out, and that the strategy should return.
    pub fn spend(&mut self, work: u64) -> bool {
        self.context.builder.meter.spend(work);
        self.context.builder.meter.affords(0)
    }

    /// Claims that no arrangement is better than the best offered. It counts only within the budget.
    pub fn prove(&mut self) {
        self.proved = true;
    }

    pub(crate) fn partial(&mut self, arrangement: Arrangement) -> Partial {
        let context = &mut self.context;
        context.builder.meter.stats.nodes += 1;
        context.builder.meter.spend(4 + arrangement.picks.len() as u64 / 16);
        let (next, bound) = match context.builder.tree.globals.next(&arrangement.globals) {
            Some(choice) => (Some(choice), context.global_bound(&arrangement)),
            None => {
                let (block, cursor) = context.build(&arrangement, Cursor::default());
                (
                    if let Some(Open::Choice(choice)) = cursor.open { Some(choice) } else { None },
                    block.loss_in(&context.window),
                )
            }
        };
        Partial {
            arrangement,
            next: next.map(|choice| (context.builder.tree[choice.item].node, choice)),
            bound,
        }
    }
}

//! How the arrangement is searched for. [`Orc`] is the default; the others are there to measure it against.
//!
//! A [`Strategy`] walks the choices of a layout through a [`Search`] and offers arrangements, which the solver
//! prices by the model. So whatever it does, the answer is valid and its loss is true.
//!
//! ```
//! use orc_layout::strategy::{Search, Strategy};
//!
//! /// Takes the option with the least bound at each choice, and never looks back.
//! struct Greedy;
//!
//! impl Strategy for Greedy {
//!     fn search(&mut self, search: &mut Search<'_>) {
//!         let mut partial = search.start();
//!         while let Some(choice) = partial.choice() {
//!             let options = (0..choice.options).filter_map(|option| search.choose(&partial, option));
//!             let Some(best) = options.min_by(|a, b| a.bound().total_cmp(&b.bound())) else { return };
//!             partial = best;
//!         }
//!         search.offer(&partial);
//!     }
//! }
//! ```

mod paper;
mod plan;
mod pure_bb;
#[cfg(feature = "z3")]
mod pure_z3;
mod search;

pub use crate::tree::ChoiceKind;
use crate::{Layout, NodeId, Setting};
pub use search::{Choice, Partial, Search};

/// A way to search for the arrangement. See the [module](self) for an example.
pub trait Strategy: Send {
    /// Offers arrangements to `search`, which keeps the best. If none that fits is offered, and that is not
    /// [proved](Search::prove) right, the solver makes a quick search of its own so as to have an answer.
    fn search(&mut self, search: &mut Search<'_>);

    /// Whether it cannot do a layout that has `setting`. One that only walks the choices of a [`Search`] can do all.
    /// See [`Solver::check_strategy`](crate::Solver::check_strategy).
    fn lacks(&self, setting: &Setting) -> bool {
        let _ = setting;
        false
    }
}

/// The first option in `layout` that `strategy` cannot do, and its node.
pub(crate) fn first_lacking<'a>(
    strategy: &dyn Strategy,
    layout: &'a Layout,
) -> Option<(NodeId, &'a Setting)> {
    layout
        .entries()
        .find_map(|(node, entry)| Some((node, entry.options.iter().find(|it| strategy.lacks(it))?)))
}

/// Whether `setting` ties lengths or lines together in a way that the paper has no method for.
fn is_beyond_the_paper(setting: &Setting) -> bool {
    matches!(
        setting,
        Setting::Aspect(_) | Setting::Equal(true) | Setting::MaxLines(_) | Setting::Separator(true)
    )
}

/// The default: exact, with closed forms for whatever no rule ties together.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Orc;

impl Strategy for Orc {
    fn search(&mut self, search: &mut Search<'_>) {
        search.context.search_for_fit();
        search.prove();
    }
}

/// The search of [`Orc`], but each arrangement that it prices goes to OSQP whole.
struct Qp;

impl Strategy for Qp {
    fn search(&mut self, search: &mut Search<'_>) {
        search.context.unreduced = true;
        Orc.search(search);
    }
}

/// The names that [`named`] knows, the default first. `pure-z3` is among them with the feature `z3`.
pub const NAMES: &[&str] = &[
    "orc",
    "qp",
    "paper",
    "qp-for-flows",
    "pure-bb",
    #[cfg(feature = "z3")]
    "pure-z3",
];

/// The built-in strategy of this name.
pub fn named(name: &str) -> Option<Box<dyn Strategy>> {
    Some(match name {
        "orc" => Box::new(Orc),
        "qp" => Box::new(Qp),
        "paper" => Box::new(paper::Paper { qp_for_flows: false }),
        "qp-for-flows" => Box::new(paper::Paper { qp_for_flows: true }),
        "pure-bb" => Box::new(pure_bb::PureBb),
        #[cfg(feature = "z3")]
        "pure-z3" => Box::new(pure_z3::PureZ3),
        _ => return None,
    })
}

//! A pane's layout as flat lists, which are quick to make and to compare with the last ones.

use std::borrow::Cow;
use std::ops::Range;

use orc_layout::{Kind, NodeId, Options};

use super::Item;
use crate::base::Leaf;
use crate::{Group, WidgetId};

#[derive(Default)]
pub(crate) struct Plan<'a> {
    /// What has several places, each before those that name it, and then the root.
    pub branches: Vec<Branch<'a>>,
    /// The serial numbers of the rules that apply.
    pub rules: Vec<u64>,
}

pub(crate) struct Branch<'a> {
    /// `None` for the root.
    pub defines: Option<Item>,
    /// Children come before their parents.
    pub steps: Vec<Step<'a>>,
    /// The solver's node for each step, once it has them.
    pub nodes: Vec<NodeId>,
}

/// One node of the layout.
#[derive(Clone, PartialEq)]
pub(crate) struct Step<'a> {
    pub depth: usize,
    pub part: Part,
    pub name: Name<'a>,
    pub options: Cow<'a, Options>,
    pub backdrop: Option<WidgetId>,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Part {
    Container(Kind),
    Widget(Leaf),
    Place(Item),
}

#[derive(Clone, PartialEq)]
pub(crate) enum Name<'a> {
    /// A widget is then named for its type and id.
    Plain,
    Given(Cow<'a, str>),
    Group(Group),
}

impl Step<'_> {
    pub fn to_kept(&self) -> Step<'static> {
        let name = match &self.name {
            Name::Plain => Name::Plain,
            Name::Given(name) => Name::Given(name.to_string().into()),
            Name::Group(group) => Name::Group(*group),
        };
        let options = Cow::Owned(Options::clone(&self.options));
        Step { depth: self.depth, part: self.part, name, options, backdrop: self.backdrop }
    }
}

/// What is left of each list without the start and the end that they share.
pub(crate) fn differing<A: PartialEq<B>, B>(old: &[A], new: &[B]) -> (Range<usize>, Range<usize>) {
    let is_same = |(old, new): &(&A, &B)| old == new;
    let start = old.iter().zip(new).take_while(is_same).count();
    let end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(is_same).count();
    (start..old.len() - end, start..new.len() - end)
}

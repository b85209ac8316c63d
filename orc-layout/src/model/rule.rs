use std::ops::{Add, BitAnd, BitOr, Mul, Neg, Sub};
use std::sync::Arc;

use super::NodeId;
use crate::Position;

/// The rectangle that a rule speaks of.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Target {
    /// The window.
    Window,
    /// The node of this name.
    Name(Arc<str>),
    /// This node.
    Node(NodeId),
}

/// The window, for use in rules.
pub fn window() -> Target {
    Target::Window
}

/// Declares each attribute once, for the enum, its name and its method of [`Anchor`].
macro_rules! attributes {
    ($($(#[$doc:meta])* $name:ident => $variant:ident,)*) => {
        /// A coordinate or length of a rectangle.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Attribute {
            $($(#[$doc])* $variant,)*
        }

        impl Attribute {
            /// Every attribute.
            pub const ALL: &[Self] = &[$(Self::$variant),*];

            /// The attribute's name in the notation.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => stringify!($name),)*
                }
            }
        }

        /// What a rule can name: a [`NodeId`], a name, [`window()`], or a toolkit's handle.
        pub trait Anchor {
            /// The rectangle meant.
            fn target(&self) -> Target;

            $($(#[$doc])*
            fn $name(&self) -> Expression {
                Expression { terms: vec![(1.0, self.target(), Attribute::$variant)], constant: 0.0 }
            })*
        }
    };
}

attributes! {
    /// The left edge.
    left => Left,
    /// The right edge.
    right => Right,
    /// The top edge.
    top => Top,
    /// The bottom edge.
    bottom => Bottom,
    /// The width.
    width => Width,
    /// The height.
    height => Height,
    /// Halfway from left to right.
    center_x => CenterX,
    /// Halfway from top to bottom.
    center_y => CenterY,
}

impl Anchor for Target {
    fn target(&self) -> Target {
        self.clone()
    }
}

impl Anchor for NodeId {
    fn target(&self) -> Target {
        Target::Node(*self)
    }
}

impl Anchor for str {
    fn target(&self) -> Target {
        if self == "window" { Target::Window } else { Target::Name(self.into()) }
    }
}

/// A sum of attributes and numbers, such as `2.0 * page.height() + 10`.
#[derive(Clone, Debug, Default, PartialEq)]
#[must_use]
pub struct Expression {
    pub(crate) terms: Vec<(f64, Target, Attribute)>,
    pub(crate) constant: f64,
}

impl Expression {
    /// `self == other`
    pub fn equals(self, other: impl Into<Self>) -> Condition {
        self.compare(Comparison::Equal, other.into())
    }

    /// `self <= other`
    pub fn at_most(self, other: impl Into<Self>) -> Condition {
        self.compare(Comparison::AtMost, other.into())
    }

    /// `self >= other`
    pub fn at_least(self, other: impl Into<Self>) -> Condition {
        self.compare(Comparison::AtLeast, other.into())
    }

    pub(crate) fn compare(self, comparison: Comparison, right: Self) -> Condition {
        let relations = vec![Relation { left: self, comparison, right }];
        Condition { branches: vec![Branch { relations, cost: 0.0 }] }
    }
}

impl From<f64> for Expression {
    fn from(constant: f64) -> Self {
        Self { terms: Vec::new(), constant }
    }
}

impl From<i32> for Expression {
    fn from(constant: i32) -> Self {
        f64::from(constant).into()
    }
}

impl<T: Into<Expression>> Add<T> for Expression {
    type Output = Self;

    fn add(mut self, other: T) -> Self {
        let other = other.into();
        self.terms.extend(other.terms);
        self.constant += other.constant;
        self
    }
}

impl<T: Into<Expression>> Sub<T> for Expression {
    type Output = Self;

    fn sub(self, other: T) -> Self {
        self + -other.into()
    }
}

impl Neg for Expression {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1
    }
}

impl<T: Into<f64>> Mul<T> for Expression {
    type Output = Self;

    fn mul(mut self, factor: T) -> Self {
        let factor = factor.into();
        self.terms.iter_mut().for_each(|term| term.0 *= factor);
        self.constant *= factor;
        self
    }
}

macro_rules! number_first {
    ($($number:ty),*) => {$(
        impl Mul<Expression> for $number {
            type Output = Expression;

            fn mul(self, expression: Expression) -> Expression {
                expression * self
            }
        }

        impl Add<Expression> for $number {
            type Output = Expression;

            fn add(self, expression: Expression) -> Expression {
                expression + self
            }
        }

        impl Sub<Expression> for $number {
            type Output = Expression;

            fn sub(self, expression: Expression) -> Expression {
                -expression + self
            }
        }
    )*};
}

number_first!(f64, i32);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Comparison {
    Equal,
    AtMost,
    AtLeast,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Relation {
    pub left: Expression,
    pub comparison: Comparison,
    pub right: Expression,
}

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Branch {
    pub relations: Vec<Relation>,
    pub cost: f64,
}

/// Relations joined by `&` (the notation's `and`) and `|` (its `or`).
#[derive(Clone, Debug, PartialEq)]
#[must_use]
pub struct Condition {
    pub(crate) branches: Vec<Branch>,
}

impl Condition {
    /// Adds `cost` to the loss when this is the branch taken.
    pub fn cost(mut self, cost: impl Into<f64>) -> Self {
        let cost = cost.into();
        self.branches.iter_mut().for_each(|branch| branch.cost += cost);
        self
    }
}

impl BitAnd for Condition {
    type Output = Self;

    fn bitand(self, other: Self) -> Self {
        let both = |a: &Branch, b: &Branch| Branch {
            relations: [&a.relations[..], &b.relations[..]].concat(),
            cost: a.cost + b.cost,
        };
        let branches = self.branches.iter().flat_map(|a| other.branches.iter().map(move |b| both(a, b)));
        Self { branches: branches.collect() }
    }
}

impl BitOr for Condition {
    type Output = Self;

    fn bitor(mut self, other: Self) -> Self {
        self.branches.extend(other.branches);
        self
    }
}

/// A hard or soft condition across the tree. It is dropped while a node that it names is hidden.
#[derive(Clone, Debug)]
#[must_use]
pub struct Rule {
    /// `None` for `require`.
    pub(crate) weight: Option<f64>,
    pub(crate) branches: Vec<Branch>,
    pub(crate) position: Option<Position>,
}

impl Rule {
    /// Where the rule is written, if the layout came from text.
    pub fn position(&self) -> Option<Position> {
        self.position
    }

    /// The rectangles that the rule names, with repeats.
    pub fn targets(&self) -> impl Iterator<Item = &Target> {
        let relations = self.branches.iter().flat_map(|branch| &branch.relations);
        relations
            .flat_map(|relation| relation.left.terms.iter().chain(&relation.right.terms))
            .map(|term| &term.1)
    }
}

/// A rule that must hold.
pub fn require(condition: Condition) -> Rule {
    Rule { weight: None, branches: condition.branches, position: None }
}

/// A rule that adds `weight` times each squared violation of its cheapest branch.
pub fn prefer(weight: impl Into<f64>, condition: Condition) -> Rule {
    Rule { weight: Some(weight.into()), ..require(condition) }
}

use std::mem::discriminant;
use std::sync::Arc;

use super::Size;

/// Where the blank along a line goes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Justify {
    /// After the children.
    #[default]
    Start,
    /// Half before and half after them.
    Center,
    /// Before them.
    End,
    /// Evenly between them.
    Between,
}

/// Where a widget sits in a cell that is larger than it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Align {
    /// At the left or top.
    #[default]
    Start,
    /// In the middle.
    Center,
    /// At the right or bottom.
    End,
    /// Side by side, on one baseline. A widget that reports none stands on it.
    Baseline,
}

/// How a flow evens out its lines.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Balance {
    /// Each line has the same count.
    Equal,
    /// Counts differ by at most one, longer lines first.
    Near,
}

/// The options of one node, each at most once, in the order given.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options(Vec<Setting>);

impl Options {
    /// Sets an option, and returns the value that it replaces.
    pub fn set(&mut self, setting: Setting) -> Option<Setting> {
        match self.0.iter_mut().find(|old| discriminant(*old) == discriminant(&setting)) {
            Some(old) => Some(std::mem::replace(old, setting)),
            None => {
                self.0.push(setting);
                None
            }
        }
    }

    /// Takes away the option called `name` in the notation, and returns it.
    pub fn unset(&mut self, name: &str) -> Option<Setting> {
        let index = self.0.iter().position(|setting| setting.name() == name)?;
        Some(self.0.remove(index))
    }

    pub(crate) fn trimmed(mut self) -> Self {
        self.0.shrink_to_fit();
        self
    }

    /// The options that are set.
    pub fn iter(&self) -> impl Iterator<Item = &Setting> {
        self.0.iter()
    }
}

impl Configure for Options {
    fn options_mut(&mut self) -> &mut Options {
        self
    }
}

/// Declares each option once, for the enum, its name and its builder method.
macro_rules! settings {
    ($($(#[$doc:meta])* $name:ident($argument:ty) => $variant:ident($value:ty),)*) => {
        /// One option with its value.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum Setting {
            $($(#[$doc])* $variant($value),)*
        }

        impl Setting {
            pub(crate) const NAMES: &[&str] = &[$(stringify!($name)),*];

            /// The name in backticks, for messages.
            pub(crate) fn quoted_name(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => concat!("`", stringify!($name), "`"),)*
                }
            }

            /// The option's name in the notation.
            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => stringify!($name),)*
                }
            }
        }

        /// The notation's options as builder methods, for any type that holds [`Options`].
        pub trait Configure: Sized {
            /// The options that the other methods set.
            fn options_mut(&mut self) -> &mut Options;

            $($(#[$doc])*
            #[must_use]
            fn $name(mut self, value: $argument) -> Self {
                self.options_mut().set(Setting::$variant(value.into()));
                self
            })*
        }
    };
}

settings! {
    /// The width. On a container it makes a box inside the cell.
    width(impl Into<Size>) => Width(Size),
    /// The height. On a container it makes a box inside the cell.
    height(impl Into<Size>) => Height(Size),
    /// The price of being smaller than preferred. The default is 1.
    weight(impl Into<f64>) => Weight(f64),
    /// The price of being larger than preferred. The default is `weight`.
    stretch(impl Into<f64>) => Stretch(f64),
    /// The share of spare space on both axes. Above 0 it makes `stretch` 0.
    grow(impl Into<f64>) => Grow(f64),
    /// The share of spare width. It overrides `grow`.
    grow_x(impl Into<f64>) => GrowX(f64),
    /// The share of spare height. It overrides `grow`.
    grow_y(impl Into<f64>) => GrowY(f64),
    /// Added to the loss when the node is shown.
    cost(impl Into<f64>) => Cost(f64),
    /// The node may be hidden, at this cost. The cheapest sibling goes first.
    optional(impl Into<f64>) => Optional(f64),
    /// The node is shown exactly when an optional sibling is hidden.
    overflow(bool) => Overflow(bool),
    /// The space between children, and between a flow's lines.
    gap(impl Into<f64>) => Gap(f64),
    /// The space inside a container's edge.
    padding(impl Into<f64>) => Padding(f64),
    /// Where the blank along a line goes.
    justify(Justify) => Justify(Justify),
    /// Where a widget sits in a cell that is larger than it.
    align(Align) => Align(Align),
    /// Added for each line of a flow after the first.
    wrap(impl Into<f64>) => Wrap(f64),
    /// Evens out the counts of a flow's lines.
    balance(Balance) => Balance(Balance),
    /// The name of the flow that continues this one.
    next(&str) => Next(Arc<str>),
    /// Added when a Pivot is turned.
    turned(impl Into<f64>) => Turned(f64),
    /// A Grid's number of columns.
    columns(u32) => Columns(u32),
    /// How many columns a Grid's child covers.
    column_span(u32) => ColumnSpan(u32),
    /// How many rows a Grid's child covers.
    row_span(u32) => RowSpan(u32),
    /// The left offset of a FlowAround's fixed child.
    x(impl Into<f64>) => X(f64),
    /// The top offset of a FlowAround's fixed child.
    y(impl Into<f64>) => Y(f64),
}

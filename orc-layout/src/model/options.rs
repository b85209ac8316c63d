use std::sync::Arc;

use super::{Length, RelativeSize, Size, Tone};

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
    /// The same on both sides of each child.
    Around,
    /// The same before, between and after them.
    Evenly,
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
        let setting = setting.simplified();
        match self.0.iter_mut().find(|old| old.name() == setting.name()) {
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

impl Setting {
    /// A size with no percentage has one form, so that equal layouts compare equal.
    pub(crate) fn simplified(self) -> Self {
        match self {
            Self::RelativeWidth(size) => size.absolute().map_or(self, Self::Width),
            Self::RelativeHeight(size) => size.absolute().map_or(self, Self::Height),
            _ => self,
        }
    }

    /// Whether a change of it can alter more than the numbers of one node.
    pub(crate) fn is_structural(&self) -> bool {
        use Setting::*;
        let hides = matches!(self, Optional(_) | Overflow(_) | Separator(_));
        let stages = matches!(self, HideStage(_) | TurnStage(_) | ShowStage(_));
        let tracks =
            matches!(self, Next(_) | Columns(_) | ColumnSpan(_) | RowSpan(_) | Equal(_) | Balance(_));
        let relative = matches!(self, RelativeWidth(_) | RelativeHeight(_) | MaxWidth(_) | MaxHeight(_));
        hides || stages || tracks || relative || self.margin().is_some_and(|margin| margin < 0.0)
    }

    /// Its value, if it is one of the margins.
    pub(crate) fn margin(&self) -> Option<f64> {
        use Setting::*;
        match *self {
            Margin(v) | MarginX(v) | MarginY(v) => Some(v),
            MarginLeft(v) | MarginRight(v) | MarginTop(v) | MarginBottom(v) => Some(v),
            _ => None,
        }
    }
}

/// Declares each option once, for the enum, its name and its builder method. One that is `as` another has the name of
/// that in the notation.
macro_rules! settings {
    (@name $name:ident) => { stringify!($name) };
    (@name $name:ident $written:ident) => { stringify!($written) };
    ($($(#[$doc:meta])* $name:ident $(as $written:ident)? ($argument:ty) => $variant:ident($value:ty),)*) => {
        /// One option with its value.
        #[derive(Clone, Debug, PartialEq)]
        #[non_exhaustive]
        pub enum Setting {
            $($(#[$doc])* $variant($value),)*
        }

        impl Setting {
            /// The name of every option in the notation.
            pub(crate) fn names() -> impl Iterator<Item = &'static str> + Clone {
                const ALL: &[(&str, &str)] = &[$((stringify!($name), settings!(@name $name $($written)?))),*];
                ALL.iter().filter(|(method, written)| method == written).map(|names| names.1)
            }

            /// The name in backticks, for messages.
            pub(crate) fn quoted_name(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => concat!("`", settings!(@name $name $($written)?), "`"),)*
                }
            }

            /// The option's name in the notation.
            pub fn name(&self) -> &'static str {
                match self {
                    $(Self::$variant(_) => settings!(@name $name $($written)?),)*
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
    /// A `width` with percentages, such as `(180, percent(25), 320)`.
    relative_width as width(impl Into<RelativeSize>) => RelativeWidth(RelativeSize),
    /// A `height` with percentages.
    relative_height as height(impl Into<RelativeSize>) => RelativeHeight(RelativeSize),
    /// A max for the width, in pixels or as a [`percent`](super::percent). It leaves the rest of the size as it is.
    max_width(impl Into<Length>) => MaxWidth(Length),
    /// A max for the height. Text that has one does not wrap.
    max_height(impl Into<Length>) => MaxHeight(Length),
    /// Width over height. The node is always drawn at this ratio, and pays for its width alone.
    aspect(impl Into<f64>) => Aspect(f64),
    /// The children, or a Grid's columns, all have one length along the line.
    equal(bool) => Equal(bool),
    /// The most lines that a flow may have.
    max_lines(u32) => MaxLines(u32),
    /// The widget is shown only between two others on one line.
    separator(bool) => Separator(bool),
    /// The space between things side by side. It overrides `gap`.
    gap_x(impl Into<f64>) => GapX(f64),
    /// The space between things that are stacked. It overrides `gap`.
    gap_y(impl Into<f64>) => GapY(f64),
    /// The padding on the left and right. It overrides `padding`.
    padding_x(impl Into<f64>) => PaddingX(f64),
    /// The padding at the top and bottom. It overrides `padding`.
    padding_y(impl Into<f64>) => PaddingY(f64),
    /// The padding on the left. It overrides `padding_x`.
    padding_left(impl Into<f64>) => PaddingLeft(f64),
    /// The padding on the right. It overrides `padding_x`.
    padding_right(impl Into<f64>) => PaddingRight(f64),
    /// The padding at the top. It overrides `padding_y`.
    padding_top(impl Into<f64>) => PaddingTop(f64),
    /// The padding at the bottom. It overrides `padding_y`.
    padding_bottom(impl Into<f64>) => PaddingBottom(f64),
    /// The space around the node. In a Free it may be negative.
    margin(impl Into<f64>) => Margin(f64),
    /// The margin on the left and right. It overrides `margin`.
    margin_x(impl Into<f64>) => MarginX(f64),
    /// The margin at the top and bottom. It overrides `margin`.
    margin_y(impl Into<f64>) => MarginY(f64),
    /// The margin on the left. It overrides `margin_x`.
    margin_left(impl Into<f64>) => MarginLeft(f64),
    /// The margin on the right. It overrides `margin_x`.
    margin_right(impl Into<f64>) => MarginRight(f64),
    /// The margin at the top. It overrides `margin_y`.
    margin_top(impl Into<f64>) => MarginTop(f64),
    /// The margin at the bottom. It overrides `margin_y`.
    margin_bottom(impl Into<f64>) => MarginBottom(f64),
    /// Where the node sits across its cell, whatever its parent's `align`. A container hugs what it holds.
    align_x(Align) => AlignX(Align),
    /// Where the node sits down its cell, whatever its parent's `align`. A container hugs what it holds.
    align_y(Align) => AlignY(Align),
    /// The node is in the middle of its line, as near as its siblings allow. Those after it go to the end.
    centered(bool) => Centered(bool),
    /// Where the blank across a flow's lines, or a Grid's rows, goes.
    justify_lines(Justify) => JustifyLines(Justify),
    /// The node is hidden from this stage on, and shown before.
    hide_stage(u32) => HideStage(u32),
    /// A Pivot is turned from this stage on, and not before.
    turn_stage(u32) => TurnStage(u32),
    /// An Either's alternative, or a place, is the one shown from this stage on.
    show_stage(u32) => ShowStage(u32),
    /// The colour behind the node.
    background(Tone) => Background(Tone),
    /// The colour of a thin line just inside the node's edge. It takes no room.
    border(Tone) => Border(Tone),
    /// The radius of the node's corners.
    radius(impl Into<f64>) => Radius(f64),
    /// How far the node seems to lie above what is behind it, in pixels.
    shadow(impl Into<f64>) => Shadow(f64),
    /// What the node holds is cut off at its edge and its corners.
    clip(bool) => Clip(bool),
}

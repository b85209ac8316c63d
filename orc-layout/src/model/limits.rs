//! How large a layout and its numbers may be.

use super::{Length, RelativeSize, Setting, Size};
use crate::Error;

/// Nodes, with each place counted as a copy of its definition.
pub(crate) const NODES: u64 = 200_000;
/// What the solver stores: those nodes, each item of a chain once for every flow of it, and grid tracks.
pub(crate) const COPIES: u64 = 1_000_000;
/// Containers inside one another.
pub(crate) const DEPTH: u32 = 1_000;
pub(crate) const RULES: usize = 10_000;
/// Relations, over all rules.
pub(crate) const RELATIONS: usize = 500_000;
/// A Grid's columns, and the rows that a child spans.
const TRACKS: u32 = 10_000;
/// Weights, shares and a rule's factors lie between this and its inverse, unless they are 0.
const FACTOR: f64 = 1e9;
const COST: f64 = 1e15;
const PERCENT: f64 = 1e4;
/// An aspect ratio lies between this and its inverse.
const ASPECT: f64 = 1e3;
/// A stage, and `max_lines`.
const COUNT: u32 = 1_000_000;

pub(crate) fn too_many_nodes() -> Error {
    Error::new("the layout has more than 200,000 nodes, which is the limit")
        .with_help("a `let` counts once for each of its places")
}

pub(crate) fn too_many_copies() -> Error {
    Error::new("the layout expands to more than 1,000,000 nodes and grid tracks, which is the limit")
        .with_help("the items of connected flows count once for each flow of their chain")
}

pub(crate) fn too_deep() -> Error {
    Error::new("the layout has more than 1,000 levels of nesting, which is the limit")
}

pub(crate) fn too_many_rules() -> Error {
    Error::new("the layout has more than 10,000 rules, which is the limit")
}

pub(crate) fn too_many_relations() -> Error {
    Error::new("the rules have more than 500,000 relations in all, which is the limit")
}

fn check_amount(what: &str, value: f64, limit: f64) -> Result<(), Error> {
    if (0.0..=limit).contains(&value) {
        Ok(())
    } else if !value.is_finite() {
        Err(Error::new(format!("{what} must be a finite number, not {value}")))
    } else if value < 0.0 {
        Err(Error::new(format!("{what} must not be negative, but is {value:?}")))
    } else {
        Err(Error::new(format!("{what} is {value:e}, above the limit of {limit:e}")))
    }
}

pub(crate) fn check_length(what: &str, value: f64) -> Result<(), Error> {
    check_amount(what, value, Size::LIMIT)
}

pub(crate) fn check_cost(what: &str, value: f64) -> Result<(), Error> {
    check_amount(what, value, COST)
}

pub(crate) fn check_factor(what: &str, value: f64) -> Result<(), Error> {
    if value > 0.0 && value < FACTOR.recip() {
        return Err(Error::new(format!(
            "{what} is {value:e}, but must be 0 or at least {:e}",
            FACTOR.recip()
        )));
    }
    check_amount(what, value, FACTOR)
}

fn check_size(what: &str, Size { min, preferred, max }: Size) -> Result<(), Error> {
    [min, preferred, max.unwrap_or(0.0)].into_iter().try_for_each(|length| check_length(what, length))?;
    let disorder = match max {
        _ if min > preferred => format!("min {min} is above preferred {preferred}"),
        Some(max) if preferred > max => format!("preferred {preferred} is above max {max}"),
        _ => return Ok(()),
    };
    Err(Error::new(format!("in {what}, {disorder}")).with_help("a size is min..preferred..max"))
}

fn check_relative(what: &str, RelativeSize { min, preferred, max }: RelativeSize) -> Result<(), Error> {
    let check = |length| match length {
        Length::Pixels(pixels) => check_length(what, pixels),
        Length::Percent(hundredths) => check_amount(&format!("a percentage in {what}"), hundredths, PERCENT),
    };
    [min, preferred].into_iter().chain(max).try_for_each(check)
}

fn check_count(what: &str, count: u32) -> Result<(), Error> {
    match count {
        1..=COUNT => Ok(()),
        _ => Err(Error::new(format!("{what} must be from 1 to {COUNT}"))),
    }
}

fn check_aspect(ratio: f64) -> Result<(), Error> {
    match (ASPECT.recip()..=ASPECT).contains(&ratio) {
        true => Ok(()),
        false => {
            Err(Error::new(format!("`aspect` is {ratio}, but must be from {} to {ASPECT}", ASPECT.recip())))
        }
    }
}

fn check_tracks(what: &str, count: u32) -> Result<(), Error> {
    match count {
        1..=TRACKS => Ok(()),
        _ => Err(Error::new(format!("{what} must be from 1 to {TRACKS}"))),
    }
}

impl Setting {
    /// Checks the value alone, whichever node it is for.
    pub(crate) fn check(&self) -> Result<(), Error> {
        use Setting::*;
        let what = self.quoted_name();
        let checked = match *self {
            Width(size) | Height(size) => check_size(what, size),
            RelativeWidth(size) | RelativeHeight(size) => check_relative(what, size),
            MaxWidth(max) | MaxHeight(max) => check_relative(what, max.into()),
            Weight(v) | Stretch(v) | Grow(v) | GrowX(v) | GrowY(v) => check_factor(what, v),
            Cost(v) | Optional(v) | Wrap(v) | Turned(v) => check_cost(what, v),
            Gap(v) | GapX(v) | GapY(v) | X(v) | Y(v) => check_length(what, v),
            Padding(v) | PaddingX(v) | PaddingY(v) => check_length(what, v),
            PaddingLeft(v) | PaddingRight(v) | PaddingTop(v) | PaddingBottom(v) => check_length(what, v),
            Margin(v) | MarginX(v) | MarginY(v) => check_length(what, v.abs()),
            MarginLeft(v) | MarginRight(v) | MarginTop(v) | MarginBottom(v) => check_length(what, v.abs()),
            Columns(count) | ColumnSpan(count) | RowSpan(count) => check_tracks(what, count),
            MaxLines(count) | HideStage(count) | TurnStage(count) | ShowStage(count) => {
                check_count(what, count)
            }
            Radius(v) | Shadow(v) => check_length(what, v),
            Background(_) | Border(_) | Clip(_) => Ok(()),
            Aspect(ratio) => check_aspect(ratio),
            AlignX(align) | AlignY(align) if align == super::Align::Baseline => {
                Err(Error::new(format!("{what} is `start`, `center` or `end`, and not `baseline`")))
            }
            Overflow(_) | Equal(_) | Centered(_) | Separator(_) | Next(_) | Balance(_) => Ok(()),
            Justify(_) | JustifyLines(_) | Align(_) | AlignX(_) | AlignY(_) => Ok(()),
        };
        checked.map_err(|error| with_example(error, self.name()))
    }
}

/// Gives an error in the value of the option `name` a hint, unless it has one.
pub(crate) fn with_example(error: Error, name: &str) -> Error {
    let help = match name {
        _ if error.help().is_some() => return error,
        "width" | "height" => {
            format!("write `{name} = 80`, `{name} = 60..80..100` or `{name} = 180..25%..320`")
        }
        "aspect" => "it is the width over the height, as in `aspect = 1.5`".into(),
        "max_width" | "max_height" => format!("write `{name} = 400` or `{name} = 75%`"),
        "equal" | "centered" | "separator" | "overflow" | "clip" => format!("write `{name} = true`"),
        "align" | "align_x" | "align_y" | "justify" | "justify_lines" => format!("write `{name} = center`"),
        "background" | "border" => format!("it is a colour of the theme, as in `{name} = surface`"),
        "balance" => "write `balance = near`".into(),
        "next" => "name a flow as in `side: VerticalFlow()`, and write `next = side`".into(),
        "max_lines" | "columns" | "column_span" | "row_span" => format!("it is a count, as in `{name} = 2`"),
        _ if name.ends_with("_stage") => format!("a layout starts at stage 0, so the first is `{name} = 1`"),
        _ if ["gap", "padding", "margin", "radius", "shadow"].iter().any(|stem| name.starts_with(stem)) => {
            format!("it is a length in pixels, as in `{name} = 8`")
        }
        _ => format!("it is a number, as in `{name} = 2`"),
    };
    error.with_help(help)
}

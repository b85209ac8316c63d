//! Options, read and written.

use std::fmt;

use super::lexer::Token;
use super::parser::Parser;
use crate::error::quoted;
use crate::model::limits::with_example;
use crate::{Align, Balance, Error, Justify, Length, RelativeSize, Setting, Size, Tone};

const JUSTIFY: [(&str, Justify); 6] = [
    ("start", Justify::Start),
    ("center", Justify::Center),
    ("end", Justify::End),
    ("between", Justify::Between),
    ("around", Justify::Around),
    ("evenly", Justify::Evenly),
];
const ALIGN: [(&str, Align); 4] =
    [("start", Align::Start), ("center", Align::Center), ("end", Align::End), ("baseline", Align::Baseline)];
const BALANCE: [(&str, Balance); 2] = [("equal", Balance::Equal), ("near", Balance::Near)];
const TONE: [(&str, Tone); 11] = [
    ("background", Tone::Background),
    ("surface", Tone::Surface),
    ("control", Tone::Control),
    ("text", Tone::Text),
    ("muted", Tone::Muted),
    ("accent", Tone::Accent),
    ("on_accent", Tone::OnAccent),
    ("danger", Tone::Danger),
    ("border", Tone::Border),
    ("outline", Tone::Outline),
    ("selection", Tone::Selection),
];
const FLAG: [(&str, bool); 2] = [("true", true), ("false", false)];

impl Parser<'_> {
    /// `name = value`
    pub fn option(&mut self) -> Result<Setting, Error> {
        let position = self.position;
        let name = self.word("an option")?;
        self.expect("=")?;
        let Some(name) = Setting::names().find(|known| known.eq_ignore_ascii_case(name)) else {
            let error = Error::new(format!("unknown option {}", quoted(name))).at(position);
            let all = Setting::names().collect::<Vec<_>>().join(", ");
            return Err(error.with_help(format!("the options are {all}")).suggest(name, Setting::names()));
        };
        let position = self.position;
        let setting = self.value(name).map_err(|error| with_example(error, name))?.simplified();
        setting.check().map_err(|error| error.at(position))?;
        Ok(setting)
    }

    /// The value of the option `name`.
    fn value(&mut self, name: &str) -> Result<Setting, Error> {
        Ok(match name {
            "width" => Setting::RelativeWidth(self.size()?),
            "height" => Setting::RelativeHeight(self.size()?),
            "weight" => Setting::Weight(self.number()?),
            "stretch" => Setting::Stretch(self.number()?),
            "grow" => Setting::Grow(self.number()?),
            "grow_x" => Setting::GrowX(self.number()?),
            "grow_y" => Setting::GrowY(self.number()?),
            "cost" => Setting::Cost(self.number()?),
            "optional" => Setting::Optional(self.number()?),
            "overflow" => Setting::Overflow(self.one_of(&FLAG)?),
            "gap" => Setting::Gap(self.number()?),
            "padding" => Setting::Padding(self.number()?),
            "justify" => Setting::Justify(self.one_of(&JUSTIFY)?),
            "align" => Setting::Align(self.one_of(&ALIGN)?),
            "wrap" => Setting::Wrap(self.number()?),
            "balance" => Setting::Balance(self.one_of(&BALANCE)?),
            "next" => Setting::Next(self.word("the name of a flow")?.into()),
            "turned" => Setting::Turned(self.number()?),
            "columns" => Setting::Columns(self.count()?),
            "column_span" => Setting::ColumnSpan(self.count()?),
            "row_span" => Setting::RowSpan(self.count()?),
            "x" => Setting::X(self.number()?),
            "y" => Setting::Y(self.number()?),
            "max_width" => Setting::MaxWidth(self.length()?),
            "max_height" => Setting::MaxHeight(self.length()?),
            "centered" => Setting::Centered(self.one_of(&FLAG)?),
            "aspect" => Setting::Aspect(self.number()?),
            "gap_x" => Setting::GapX(self.number()?),
            "gap_y" => Setting::GapY(self.number()?),
            "margin" => Setting::Margin(self.number()?),
            "padding_x" => Setting::PaddingX(self.number()?),
            "padding_y" => Setting::PaddingY(self.number()?),
            "padding_left" => Setting::PaddingLeft(self.number()?),
            "padding_right" => Setting::PaddingRight(self.number()?),
            "padding_top" => Setting::PaddingTop(self.number()?),
            "padding_bottom" => Setting::PaddingBottom(self.number()?),
            "margin_x" => Setting::MarginX(self.number()?),
            "margin_y" => Setting::MarginY(self.number()?),
            "margin_left" => Setting::MarginLeft(self.number()?),
            "margin_right" => Setting::MarginRight(self.number()?),
            "margin_top" => Setting::MarginTop(self.number()?),
            "margin_bottom" => Setting::MarginBottom(self.number()?),
            "equal" => Setting::Equal(self.one_of(&FLAG)?),
            "separator" => Setting::Separator(self.one_of(&FLAG)?),
            "max_lines" => Setting::MaxLines(self.count()?),
            "hide_stage" => Setting::HideStage(self.count()?),
            "turn_stage" => Setting::TurnStage(self.count()?),
            "show_stage" => Setting::ShowStage(self.count()?),
            "align_x" => Setting::AlignX(self.one_of(&ALIGN[..3])?),
            "align_y" => Setting::AlignY(self.one_of(&ALIGN[..3])?),
            "background" => Setting::Background(self.one_of(&TONE)?),
            "border" => Setting::Border(self.one_of(&TONE)?),
            "radius" => Setting::Radius(self.number()?),
            "shadow" => Setting::Shadow(self.number()?),
            "clip" => Setting::Clip(self.one_of(&FLAG)?),
            "justify_lines" => Setting::JustifyLines(self.one_of(&JUSTIFY)?),
            _ => return Err(self.error(format!("unknown option {}", quoted(name)))),
        })
    }

    /// -1 after a minus, else 1.
    pub fn sign(&mut self) -> Result<f64, Error> {
        Ok(if self.eat("-")? {
            -1.0
        } else {
            self.eat("+")?;
            1.0
        })
    }

    pub fn number(&mut self) -> Result<f64, Error> {
        let sign = self.sign()?;
        let Token::Number(value) = self.token else {
            return Err(if ["inf", "infinity", "nan"].iter().any(|word| self.token.is(word)) {
                self.expected("a finite number").with_help("for a size with no max, write `60..80..`")
            } else if let Token::Percent(_) = self.token {
                self.expected("a number")
                    .with_help("only `width` and `height` take a percentage, and their `max_` forms")
            } else {
                self.expected("a number")
            });
        };
        self.advance()?;
        self.eat("px")?;
        // Adding zero turns -0 into 0.
        Ok(sign * value + 0.0)
    }

    fn count(&mut self) -> Result<u32, Error> {
        let position = self.position;
        let value = self.number()?;
        if value.fract() != 0.0 {
            return Err(Error::new(format!("expected a whole number, found {value:?}")).at(position));
        }
        // The cast saturates, and the range is checked with the option.
        Ok(value as u32)
    }

    fn length(&mut self) -> Result<Length, Error> {
        if !matches!(
            (self.token, self.ahead()),
            (Token::Percent(_), _) | (Token::Symbol("-" | "+"), Token::Percent(_))
        ) {
            return self.number().map(Length::Pixels);
        }
        let sign = self.sign()?;
        let Token::Percent(hundredths) = self.token else { return Err(self.expected("a percentage")) };
        self.advance()?;
        Ok(Length::Percent(sign * hundredths + 0.0))
    }

    fn size(&mut self) -> Result<RelativeSize, Error> {
        let position = self.position;
        let incomplete = || {
            Error::new("this size is incomplete")
                .with_help("write `80`, or min..preferred..max as in `60..80..100`, or `60..80..` for no max")
                .at(position)
        };
        let ended = |parser: &Self| matches!(parser.token, Token::Symbol("," | ")") | Token::End);
        let min = self.length()?;
        if !self.eat("..")? {
            return Ok(min.into());
        }
        if ended(self) {
            return Err(incomplete());
        }
        let preferred = self.length()?;
        if !self.eat("..")? {
            return Err(incomplete());
        }
        Ok(RelativeSize { min, preferred, max: if ended(self) { None } else { Some(self.length()?) } })
    }

    pub fn one_of<T: Copy>(&mut self, values: &[(&'static str, T)]) -> Result<T, Error> {
        if let Some(&(_, value)) = values.iter().find(|(word, _)| self.token.is(word)) {
            self.advance()?;
            return Ok(value);
        }
        let known = values.iter().map(|(word, _)| *word);
        let error =
            self.expected(&format!("one of {}", known.clone().map(quoted).collect::<Vec<_>>().join(", ")));
        Err(if let Token::Word(word) = self.token { error.suggest(word, known) } else { error })
    }
}

fn word_for<T: PartialEq>(values: &[(&'static str, T)], value: &T) -> &'static str {
    values.iter().find(|(_, known)| known == value).map_or("", |(word, _)| word)
}

fn write_size<T: fmt::Display + PartialEq>(
    f: &mut fmt::Formatter<'_>,
    (min, preferred, max): (T, T, Option<T>),
) -> fmt::Result {
    match max {
        Some(max) if min == preferred && preferred == max => write!(f, "{min}"),
        Some(max) => write!(f, "{min}..{preferred}..{max}"),
        None => write!(f, "{min}..{preferred}.."),
    }
}

/// As in the notation: `80`, `60..80..100` or `60..80..`.
impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_size(f, (self.min, self.preferred, self.max))
    }
}

/// As in the notation: `180..25%..320`.
impl fmt::Display for RelativeSize {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write_size(f, (self.min, self.preferred, self.max))
    }
}

/// As in the notation: `80` or `25%`.
impl fmt::Display for Length {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Pixels(pixels) => write!(f, "{pixels}"),
            Self::Percent(hundredths) => write!(f, "{hundredths}%"),
        }
    }
}

/// As in the notation: `gap = 4`.
impl fmt::Display for Setting {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Setting::*;
        let value: &dyn fmt::Display = match self {
            Width(size) | Height(size) => size,
            Weight(v) | Stretch(v) | Grow(v) | GrowX(v) | GrowY(v) | Cost(v) | Optional(v) => v,
            Gap(v) | Padding(v) | Wrap(v) | Turned(v) | X(v) | Y(v) => v,
            Columns(count) | ColumnSpan(count) | RowSpan(count) => count,
            RelativeWidth(size) | RelativeHeight(size) => size,
            MaxWidth(max) | MaxHeight(max) => max,
            Aspect(v) | GapX(v) | GapY(v) | PaddingX(v) | PaddingY(v) | Margin(v) | MarginX(v)
            | MarginY(v) => v,
            PaddingLeft(v) | PaddingRight(v) | PaddingTop(v) | PaddingBottom(v) => v,
            MarginLeft(v) | MarginRight(v) | MarginTop(v) | MarginBottom(v) => v,
            MaxLines(count) | HideStage(count) | TurnStage(count) | ShowStage(count) => count,
            Overflow(flag) | Equal(flag) | Centered(flag) | Separator(flag) => flag,
            Justify(justify) | JustifyLines(justify) => &word_for(&JUSTIFY, justify),
            Align(align) | AlignX(align) | AlignY(align) => &word_for(&ALIGN, align),
            Balance(balance) => &word_for(&BALANCE, balance),
            Next(name) => name,
            Background(tone) | Border(tone) => &word_for(&TONE, tone),
            Radius(v) | Shadow(v) => v,
            Clip(flag) => flag,
        };
        write!(f, "{} = {value}", self.name())
    }
}

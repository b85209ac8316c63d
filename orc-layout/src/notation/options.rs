//! Options, read and written.

use std::fmt;

use super::lexer::Token;
use super::parser::Parser;
use crate::error::quoted;
use crate::{Align, Balance, Error, Justify, Setting, Size};

const JUSTIFY: [(&str, Justify); 4] = [
    ("start", Justify::Start),
    ("center", Justify::Center),
    ("end", Justify::End),
    ("between", Justify::Between),
];
const ALIGN: [(&str, Align); 4] =
    [("start", Align::Start), ("center", Align::Center), ("end", Align::End), ("baseline", Align::Baseline)];
const BALANCE: [(&str, Balance); 2] = [("equal", Balance::Equal), ("near", Balance::Near)];
const FLAG: [(&str, bool); 2] = [("true", true), ("false", false)];

impl Parser<'_> {
    /// `name = value`
    pub fn option(&mut self) -> Result<Setting, Error> {
        let position = self.position;
        let name = self.word("an option")?;
        self.expect("=")?;
        let value_position = self.position;
        let setting = match Setting::NAMES.iter().copied().find(|known| known.eq_ignore_ascii_case(name)) {
            Some("width") => Setting::Width(self.size()?),
            Some("height") => Setting::Height(self.size()?),
            Some("weight") => Setting::Weight(self.number()?),
            Some("stretch") => Setting::Stretch(self.number()?),
            Some("grow") => Setting::Grow(self.number()?),
            Some("grow_x") => Setting::GrowX(self.number()?),
            Some("grow_y") => Setting::GrowY(self.number()?),
            Some("cost") => Setting::Cost(self.number()?),
            Some("optional") => Setting::Optional(self.number()?),
            Some("overflow") => Setting::Overflow(self.one_of(&FLAG)?),
            Some("gap") => Setting::Gap(self.number()?),
            Some("padding") => Setting::Padding(self.number()?),
            Some("justify") => Setting::Justify(self.one_of(&JUSTIFY)?),
            Some("align") => Setting::Align(self.one_of(&ALIGN)?),
            Some("wrap") => Setting::Wrap(self.number()?),
            Some("balance") => Setting::Balance(self.one_of(&BALANCE)?),
            Some("next") => Setting::Next(self.word("the name of a flow")?.into()),
            Some("turned") => Setting::Turned(self.number()?),
            Some("columns") => Setting::Columns(self.count()?),
            Some("column_span") => Setting::ColumnSpan(self.count()?),
            Some("row_span") => Setting::RowSpan(self.count()?),
            Some("x") => Setting::X(self.number()?),
            Some("y") => Setting::Y(self.number()?),
            _ => {
                let error = Error::new(format!("unknown option {}", quoted(name))).at(position);
                let error = error.with_help(format!("the options are {}", Setting::NAMES.join(", ")));
                return Err(error.suggest(name, Setting::NAMES.iter().copied()));
            }
        };
        setting.check().map_err(|error| error.at(value_position))?;
        Ok(setting)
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

    fn size(&mut self) -> Result<Size, Error> {
        let position = self.position;
        let incomplete = || {
            Error::new("this size is incomplete")
                .with_help("write `80`, or min..preferred..max as in `60..80..100`, or `60..80..` for no max")
                .at(position)
        };
        let ended = |parser: &Self| matches!(parser.token, Token::Symbol("," | ")") | Token::End);
        let min = self.number()?;
        if !self.eat("..")? {
            return Ok(Size::fixed(min));
        }
        if ended(self) {
            return Err(incomplete());
        }
        let preferred = self.number()?;
        if !self.eat("..")? {
            return Err(incomplete());
        }
        Ok(Size { min, preferred, max: if ended(self) { None } else { Some(self.number()?) } })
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

/// As in the notation: `80`, `60..80..100` or `60..80..`.
impl fmt::Display for Size {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { min, preferred, max } = *self;
        match max {
            Some(max) if min == preferred && preferred == max => write!(f, "{min}"),
            Some(max) => write!(f, "{min}..{preferred}..{max}"),
            None => write!(f, "{min}..{preferred}.."),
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
            Overflow(flag) => flag,
            Justify(justify) => &word_for(&JUSTIFY, justify),
            Align(align) => &word_for(&ALIGN, align),
            Balance(balance) => &word_for(&BALANCE, balance),
            Next(name) => name,
        };
        write!(f, "{} = {value}", self.name())
    }
}

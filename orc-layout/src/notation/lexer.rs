use std::fmt;

use super::source::{ends_line, without_mark};
use crate::error::quoted;
use crate::{Error, Position};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Token<'a> {
    Word(&'a str),
    Number(f64),
    Percent(f64),
    Symbol(&'static str),
    End,
}

impl Token<'_> {
    /// Whether this is `keyword`, in any letter case.
    pub fn is(self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Word(text) | Self::Symbol(text) => f.write_str(&quoted(text)),
            Self::Number(_) => f.write_str("a number"),
            Self::Percent(_) => f.write_str("a percentage"),
            Self::End => f.write_str("the end of the file"),
        }
    }
}

/// Longer ones first.
const SYMBOLS: [&str; 13] = ["==", "<=", ">=", "..", "(", ")", ",", "=", ":", ".", "+", "-", "*"];

fn starts_word(character: char) -> bool {
    character == '_' || unicode_ident::is_xid_start(character)
}

pub(super) fn is_word(text: &str) -> bool {
    text.starts_with(starts_word) && text.chars().all(unicode_ident::is_xid_continue)
}

/// White space, and the invisible marks that editors leave: of byte order, of direction, of a file's end.
fn is_blank(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{FEFF}' | '\u{200B}' | '\u{200E}' | '\u{200F}' | '\u{61C}' | '\u{1A}')
}

fn starts_with_digit(text: &str) -> bool {
    text.starts_with(|character: char| character.is_ascii_digit())
}

pub(super) struct Lexer<'a> {
    rest: &'a str,
    position: Position,
}

impl<'a> Lexer<'a> {
    pub fn new(text: &'a str) -> Self {
        Self { rest: without_mark(text), position: Position { line: 1, column: 1 } }
    }

    /// The next token and where it starts. The end of the file is just after the last token.
    pub fn token(&mut self) -> Result<(Token<'a>, Position), Error> {
        let after_last = self.position;
        self.skip_blank();
        let start = self.position;
        let Some(first) = self.rest.chars().next() else {
            self.position = after_last;
            return Ok((Token::End, after_last));
        };
        let token = if starts_word(first) {
            Ok(Token::Word(self.take_while(unicode_ident::is_xid_continue)))
        } else if starts_with_digit(self.rest.strip_prefix('.').unwrap_or(self.rest)) {
            self.number()
        } else if self.rest.starts_with("...") {
            Err(Error::new("three dots are ambiguous")
                .with_help("a size is min..preferred..max, and a fraction in it needs its zero: `0..0.5..1`"))
        } else if let Some(symbol) = SYMBOLS.into_iter().find(|symbol| self.rest.starts_with(symbol)) {
            self.take(symbol.len());
            Ok(Token::Symbol(symbol))
        } else {
            Err(stray(first))
        };
        token.map(|token| (token, start)).map_err(|error| error.at(start))
    }

    /// Moves on within a line.
    fn take(&mut self, bytes: usize) -> &'a str {
        let (taken, rest) = self.rest.split_at(bytes);
        self.rest = rest;
        self.position.column += taken.chars().count() as u32;
        taken
    }

    fn take_while(&mut self, keep: impl Fn(char) -> bool) -> &'a str {
        self.take(self.rest.find(|character| !keep(character)).unwrap_or(self.rest.len()))
    }

    fn skip_blank(&mut self) {
        loop {
            self.take_while(|character| is_blank(character) && !ends_line(character));
            if self.rest.starts_with('#') {
                self.take_while(|character| !ends_line(character));
            }
            match self.rest.strip_prefix("\r\n").or_else(|| self.rest.strip_prefix(ends_line)) {
                Some(rest) => self.rest = rest,
                None => return,
            }
            self.position = Position { line: self.position.line + 1, column: 1 };
        }
    }

    fn number(&mut self) -> Result<Token<'a>, Error> {
        let start = self.rest;
        let digit = |character: char| character.is_ascii_digit();
        self.take_while(digit);
        if self.rest.starts_with('.') && !self.rest.starts_with("..") {
            self.take(1);
            self.take_while(digit);
        }
        if let Some(exponent) = self.rest.strip_prefix(['e', 'E']) {
            let digits = exponent.strip_prefix(['+', '-']).unwrap_or(exponent);
            if starts_with_digit(digits) {
                self.take(self.rest.len() - digits.len());
                self.take_while(digit);
            }
        }
        let text = &start[..start.len() - self.rest.len()];
        if self.rest.strip_prefix(',').is_some_and(starts_with_digit) {
            self.take(1);
            let written = format!("{text},{}", self.take_while(digit));
            return Err(Error::new(format!(
                "{} has a decimal comma or a thousands separator",
                quoted(&written)
            ))
            .with_help("write a fraction with a point, as in `1.5`, and thousands with no separator"));
        }
        let unit = self.take_while(|character| unicode_ident::is_xid_continue(character) || character == '%');
        if !unit.is_empty() && unit != "%" && !unit.eq_ignore_ascii_case("px") {
            return Err(Error::new(format!("unknown unit {} after a number", quoted(unit)))
                .with_help("lengths are in pixels, as in `80` or `80px`, and a name starts with a letter"));
        }
        let value = text.parse().ok().filter(|value: &f64| value.is_finite());
        let value = value.map(if unit == "%" { Token::Percent } else { Token::Number });
        value.ok_or_else(|| Error::new(format!("{} is too large to be a finite number", quoted(text))))
    }
}

fn stray(character: char) -> Error {
    let help = match character {
        char::REPLACEMENT_CHARACTER | '\0' => {
            return Error::new("the file is not valid UTF-8 or UTF-16 text here")
                .with_help("save it as UTF-8; only comments may be in another encoding");
        }
        '<' | '>' | '!' | '≤' | '≥' | '≠' => "a relation is `==`, `<=` or `>=`",
        '&' => "write `and`",
        '|' => "write `or`",
        '/' => "a comment starts with `#`, and a rule divides by multiplying: `0.5 * a.width`",
        ';' => "commas part options and children, and nothing ends a `let` or a rule",
        '"' | '\'' | '“' | '”' | '‘' | '’' => "names and values take no quotes",
        '[' | ']' | '{' | '}' => "a container's children go in parentheses",
        '−' | '–' | '—' => "write `-`",
        '×' => "write `*`",
        '%' => "a percentage has no space before its sign, as in `25%`",
        '…' => "a size is min..preferred..max, with two dots each time",
        '∞' => "a number must be finite; for a size with no max, write `60..80..`",
        _ => "a name is made of letters, digits and `_`",
    };
    let code = u32::from(character);
    Error::new(format!("unexpected character `{}` (U+{code:04X})", character.escape_debug())).with_help(help)
}

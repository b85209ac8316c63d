//! The `.orc` text format.

mod lexer;
mod options;
mod parser;
mod printer;
mod rules;
mod source;

use std::str::FromStr;

use lexer::{Lexer, Token};
use parser::Parser;
pub(crate) use source::excerpt;

use crate::{Error, Layout, Position};

impl Layout {
    /// The most bytes that a `.orc` file may have.
    pub const FILE_LIMIT: usize = 16 << 20;

    /// Reads the notation.
    ///
    /// ```
    /// let layout = orc_layout::Layout::parse("Row(gap = 8, ok(width = 80), page)")?;
    /// assert!(layout.find("page").is_some());
    /// # Ok::<(), orc_layout::Error>(())
    /// ```
    ///
    /// # Errors
    /// If the text is no layout, or one that [`Solver::new`](crate::Solver::new) would refuse.
    pub fn parse(text: &str) -> Result<Self, Error> {
        check_size(text.len())?;
        read(text)
    }

    /// Reads the contents of a `.orc` file: UTF-8 or UTF-16, with or without a byte-order mark. Comments may
    /// be in any code page.
    ///
    /// # Errors
    /// As [`parse`](Self::parse), and if what is outside comments cannot be decoded.
    pub fn from_bytes(bytes: &[u8]) -> Result<Self, Error> {
        check_size(bytes.len())?;
        read(&source::decode(bytes))
    }
}

impl FromStr for Layout {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Self::parse(text)
    }
}

fn check_size(bytes: usize) -> Result<(), Error> {
    if bytes > Layout::FILE_LIMIT {
        let error = Error::new("the file is larger than 16 MB, which is the limit");
        return Err(error.at(Position { line: 1, column: 1 }));
    }
    Ok(())
}

fn read(text: &str) -> Result<Layout, Error> {
    let layout = Parser::new(text)?.file()?;
    layout.validate().map_err(|mut error| {
        match error.take_word().zip(error.position()).and_then(|(word, owner)| locate(text, owner, &word)) {
            Some(position) => error.at(position),
            None => error,
        }
    })?;
    Ok(layout)
}

/// Where `word` stands as an option of the node at `owner`, or as a name in the rule at `owner`.
fn locate(text: &str, owner: Position, word: &str) -> Option<Position> {
    let mut lexer = Lexer::new(text);
    let tokens = std::iter::from_fn(|| lexer.token().ok().filter(|(token, _)| *token != Token::End));
    let mut tokens = tokens.skip_while(|&(_, position)| position < owner);
    let mut last = tokens.next()?;
    let in_rule = last.0.is("require") || last.0.is("prefer");
    let mut depth = 0;
    for next in tokens {
        match next.0 {
            Token::Symbol(".") if in_rule && last.0 == Token::Word(word) => return Some(last.1),
            _ if in_rule => {}
            Token::Symbol("=") if depth == 1 && last.0.is(word) => return Some(last.1),
            Token::Symbol("(") => depth += 1,
            Token::Symbol(")") if depth > 1 => depth -= 1,
            Token::Symbol(")") => return None,
            Token::Symbol(",") if depth == 0 => return None,
            _ => {}
        }
        last = next;
    }
    None
}

fn is_reserved(word: &str) -> bool {
    ["let", "require", "prefer", "window"].iter().any(|keyword| keyword.eq_ignore_ascii_case(word))
}

/// Whether a word in a node's place is read as a container's type, and not as a widget's name.
fn names_container(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

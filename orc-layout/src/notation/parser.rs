//! The file, its definitions and its nodes. Options and rules have their own files.

use rustc_hash::FxHashMap;

use super::lexer::{Lexer, Token};
use super::{is_reserved, names_container};
use crate::error::quoted;
use crate::model::limits;
use crate::{Error, Kind, Layout, Node, Position, widget};

pub(super) struct Parser<'a> {
    lexer: Lexer<'a>,
    pub token: Token<'a>,
    pub position: Position,
    ahead: (Token<'a>, Position),
    nodes: u64,
    pub relations: usize,
}

impl<'a> Parser<'a> {
    pub fn new(text: &'a str) -> Result<Self, Error> {
        let mut lexer = Lexer::new(text);
        let ((token, position), ahead) = (lexer.token()?, lexer.token()?);
        Ok(Self { lexer, token, position, ahead, nodes: 0, relations: 0 })
    }

    pub fn advance(&mut self) -> Result<(), Error> {
        (self.token, self.position) = std::mem::replace(&mut self.ahead, self.lexer.token()?);
        Ok(())
    }

    /// Moves past the symbol or keyword, if it is here.
    pub fn eat(&mut self, text: &'static str) -> Result<bool, Error> {
        let found = self.token == Token::Symbol(text) || self.token.is(text);
        if found {
            self.advance()?;
        }
        Ok(found)
    }

    pub fn expect(&mut self, symbol: &'static str) -> Result<(), Error> {
        if self.eat(symbol)? { Ok(()) } else { Err(self.expected(&quoted(symbol))) }
    }

    pub fn word(&mut self, what: &str) -> Result<&'a str, Error> {
        let Token::Word(word) = self.token else { return Err(self.expected(what)) };
        self.advance()?;
        Ok(word)
    }

    pub fn ahead(&self) -> Token<'a> {
        self.ahead.0
    }

    pub fn followed_by(&self, symbol: &'static str) -> bool {
        self.ahead.0 == Token::Symbol(symbol)
    }

    pub fn expected(&self, what: &str) -> Error {
        self.error(format!("expected {what}, found {}", self.token))
    }

    pub fn error(&self, message: impl Into<String>) -> Error {
        Error::new(message).at(self.position)
    }

    fn at_rule(&self) -> bool {
        self.token.is("require") || self.token.is("prefer")
    }

    pub fn file(mut self) -> Result<Layout, Error> {
        if self.token == Token::End {
            return Err(self
                .error("the file is empty")
                .with_help("a layout needs a root, such as `Row(a, b)`"));
        }
        let mut layout = Layout::default();
        let mut definitions = FxHashMap::default();
        while self.eat("let")? {
            let position = self.position;
            let name = self.name()?;
            if names_container(name) {
                let message = format!("the name of a `let` is lower-case, but {} is not", quoted(name));
                return Err(Error::new(message).at(position));
            }
            if definitions.contains_key(name) {
                return Err(Error::new(format!("the name {} is used twice", quoted(name))).at(position));
            }
            self.expect("=")?;
            definitions.insert(name, layout.define(self.node(0)?));
            self.eat(",")?;
        }
        if self.token == Token::End || self.at_rule() {
            return Err(self.expected("the root node").with_help(ORDER));
        }
        layout.set_root(self.node(0)?);
        self.eat(",")?;
        layout.bind(&definitions);
        for count in 0.. {
            if self.token == Token::End {
                break;
            } else if !self.at_rule() {
                return Err(self.not_a_rule(count > 0));
            } else if count == limits::RULES {
                return Err(limits::too_many_rules().at(self.position));
            }
            layout.add_rule(self.rule()?);
            self.eat(",")?;
        }
        Ok(layout)
    }

    fn not_a_rule(&self, after_rule: bool) -> Error {
        let error = self.expected("`require`, `prefer` or the end of the file");
        match self.token {
            Token::Word(_) if self.token.is("let") => error.with_help(ORDER),
            Token::Word(word) if after_rule => {
                error.with_help(ORDER).suggest(word, ["require", "prefer", "and", "or", "cost"])
            }
            Token::Word(word) => error.with_help(ORDER).suggest(word, ["require", "prefer"]),
            Token::Symbol("==" | "<=" | ">=") => error.with_help("join two relations with `and`"),
            _ => error,
        }
    }

    fn name(&mut self) -> Result<&'a str, Error> {
        if matches!(self.token, Token::Word(word) if is_reserved(word)) {
            return Err(self.error(format!("{} is a keyword, so it cannot be a name", self.token)));
        }
        if self.followed_by("-") {
            return Err(Error::new("a name cannot have a `-` in it").with_help("write `_`").at(self.ahead.1));
        }
        self.word("a name")
    }

    /// A node with `above` containers around it.
    fn node(&mut self, above: u32) -> Result<Node, Error> {
        let position = self.position;
        // Places are not known yet, and do not count. Each stands for a node or more, so past twice the
        // limit the layout is surely too large; up to there, validation counts exactly.
        self.nodes += 1;
        if self.nodes > 2 * limits::NODES {
            return Err(limits::too_many_nodes().at(position));
        }
        let label = if self.followed_by(":") { Some(self.name()?) } else { None };
        self.eat(":")?;
        let mut node = match self.token {
            Token::Word(word) if names_container(word) => self.container(word, above)?,
            Token::Word(word) if label.is_some() => {
                let error =
                    self.error(format!("only a container takes a `name:`, and {} is none", quoted(word)));
                return Err(match Kind::container_named(word) {
                    Some(kind) => error.with_help(format!("did you mean `{kind:?}`?")),
                    None => error.with_help("an option is written `name = value`"),
                });
            }
            Token::Word(_) => widget(self.name()?),
            Token::Number(_) | Token::Percent(_) if label.is_some() => {
                return Err(self.expected("a container").with_help("an option is written `name = value`"));
            }
            _ => return Err(self.expected("a widget or a container")),
        };
        node.position = Some(position);
        node.name = label.map(Into::into).or(node.name.take());
        if self.token == Token::Symbol("(") {
            crate::deeper(|| self.contents(&mut node, above + 1))?;
        }
        Ok(node)
    }

    fn container(&mut self, word: &str, above: u32) -> Result<Node, Error> {
        let kind = Kind::container_named(word).ok_or_else(|| {
            let known = Kind::CONTAINERS.map(|kind| format!("{kind:?}"));
            let help = format!("a widget's name is lower-case, and the containers are {}", known.join(", "));
            let error = self.error(format!("unknown container {}", quoted(word))).with_help(help);
            error.suggest(word, known.iter().map(String::as_str))
        })?;
        if above >= limits::DEPTH {
            return Err(limits::too_deep().at(self.position));
        }
        self.advance()?;
        if self.token != Token::Symbol("(") {
            return Err(self.expected(&format!("`(` after `{kind:?}`")));
        }
        Ok(Node::new(kind, []))
    }

    /// The options and children in parentheses.
    fn contents(&mut self, node: &mut Node, above: u32) -> Result<(), Error> {
        let opening = self.position;
        self.advance()?;
        while self.token != Token::Symbol(")") {
            if self.followed_by("=") {
                let position = self.position;
                if let Some(repeated) = node.options.set(self.option()?) {
                    let message = format!("the option {} is given twice", repeated.quoted_name());
                    return Err(Error::new(message).at(position));
                }
            } else if self.token == Token::End || self.at_rule() {
                return Err(self.unclosed(opening));
            } else if node.kind == Kind::Widget {
                return Err(miscased(node).unwrap_or_else(|| {
                    self.expected("an option such as `width = 80`").with_help("only a container has children")
                }));
            } else {
                node.children.push(self.node(above)?);
            }
            if !self.eat(",")? && self.token != Token::Symbol(")") {
                let unclosed = self.token == Token::End || self.at_rule();
                return Err(if unclosed { self.unclosed(opening) } else { self.expected("`,` or `)`") });
            }
        }
        match miscased(node).filter(|_| node.options.iter().next().is_none()) {
            Some(error) => Err(error),
            None => self.advance(),
        }
    }

    fn unclosed(&self, opening: Position) -> Error {
        self.expected("`)`").with_help(format!("the `(` at {opening} is not closed"))
    }
}

const ORDER: &str = "a file has its `let`s first, then one root node, then its rules";

/// The error for `row(...)` where `Row(...)` was meant.
fn miscased(node: &Node) -> Option<Error> {
    let name = node.name.as_deref().filter(|_| node.kind == Kind::Widget)?;
    let kind = Kind::container_named(name)?;
    let error =
        Error::new(format!("{} is lower-case, so it is a widget and takes no children", quoted(name)));
    Some(error.with_help(format!("did you mean `{kind:?}`?")).at(node.position))
}

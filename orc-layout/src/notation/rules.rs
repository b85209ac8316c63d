//! Rules, read and written.

use std::fmt;

use super::lexer::Token;
use super::parser::Parser;
use crate::model::{Branch, Comparison, Relation, limits};
use crate::{Anchor, Attribute, Error, Expression, Rule, Target};

const COMPARISONS: [(&str, Comparison); 3] =
    [("==", Comparison::Equal), ("<=", Comparison::AtMost), (">=", Comparison::AtLeast)];

impl Parser<'_> {
    pub fn rule(&mut self) -> Result<Rule, Error> {
        let position = Some(self.position);
        let mut weight = None;
        if !self.eat("require")? {
            self.advance()?;
            self.expect("(").map_err(|error| error.with_help("`prefer` takes a weight: `prefer(1) ...`"))?;
            weight = Some(self.number()?);
            self.expect(")")?;
        }
        let mut branches = vec![self.branch()?];
        while self.eat("or")? {
            branches.push(self.branch()?);
        }
        Ok(Rule { weight, branches, position })
    }

    fn branch(&mut self) -> Result<Branch, Error> {
        let mut relations = vec![self.relation()?];
        while self.eat("and")? {
            relations.push(self.relation()?);
        }
        let mut cost = 0.0;
        if self.eat("cost")? {
            let position = self.position;
            cost = self.number().map_err(|error| error.with_help("a branch ends as in `cost 50`"))?;
            limits::check_cost("`cost`", cost).map_err(|error| error.at(position))?;
        }
        Ok(Branch { relations, cost })
    }

    fn relation(&mut self) -> Result<Relation, Error> {
        self.relations += 1;
        if self.relations > limits::RELATIONS {
            return Err(limits::too_many_relations().at(self.position));
        }
        let left = self.sum()?;
        let Some((_, comparison)) =
            COMPARISONS.into_iter().find(|(text, _)| self.token == Token::Symbol(text))
        else {
            let error = self.expected("`==`, `<=` or `>=`");
            return Err(if self.token == Token::Symbol("=") {
                error.with_help("did you mean `==`?")
            } else {
                error
            });
        };
        self.advance()?;
        Ok(Relation { left, comparison, right: self.sum()? })
    }

    fn sum(&mut self) -> Result<Expression, Error> {
        let mut sum = Expression::default();
        loop {
            let mut factor = self.sign()? * self.sign()?;
            let mut attribute = None;
            loop {
                match self.token {
                    Token::Word(_) if attribute.is_some() => {
                        return Err(self.error("a rule is linear, so it cannot multiply two attributes"));
                    }
                    Token::Word(_) => attribute = Some(self.attribute()?),
                    Token::Number(_) | Token::Symbol("-") => factor *= self.number()?,
                    _ => return Err(self.expected("a number or `name.attribute`")),
                }
                if !self.eat("*")? {
                    break;
                }
            }
            match attribute {
                Some((target, attribute)) => sum.terms.push((factor, target, attribute)),
                None => sum.constant += factor,
            }
            if !matches!(self.token, Token::Symbol("+" | "-")) {
                sum.terms.shrink_to_fit();
                return Ok(sum);
            }
        }
    }

    fn attribute(&mut self) -> Result<(Target, Attribute), Error> {
        if !self.followed_by(".") {
            return Err(self.expected("a finite number or `name.attribute`"));
        }
        let target = if self.eat("window")? { Target::Window } else { self.word("a name")?.target() };
        self.advance()?;
        let known: smallvec::SmallVec<[_; 8]> =
            Attribute::ALL.iter().map(|&known| (known.name(), known)).collect();
        Ok((target, self.one_of(&known)?))
    }
}

impl Rule {
    /// The rule in the notation, where `name` says what a target is called.
    pub(crate) fn written<'a, N: fmt::Display>(
        &'a self,
        name: impl Fn(&'a Target) -> N + 'a,
    ) -> impl fmt::Display + 'a {
        fmt::from_fn(move |f| {
            match self.weight {
                Some(weight) => write!(f, "prefer({weight}) ")?,
                None => f.write_str("require ")?,
            }
            for (index, branch) in self.branches.iter().enumerate() {
                f.write_str(if index > 0 { " or " } else { "" })?;
                for (index, relation) in branch.relations.iter().enumerate() {
                    f.write_str(if index > 0 { " and " } else { "" })?;
                    write_sum(f, &relation.left, &name)?;
                    let mut symbols = COMPARISONS.iter().filter(|(_, known)| *known == relation.comparison);
                    symbols.try_for_each(|(symbol, _)| write!(f, " {symbol} "))?;
                    write_sum(f, &relation.right, &name)?;
                }
                if branch.cost != 0.0 {
                    write!(f, " cost {}", branch.cost)?;
                }
            }
            Ok(())
        })
    }
}

fn write_sum<'a, N: fmt::Display>(
    f: &mut fmt::Formatter<'_>,
    sum: &'a Expression,
    name: impl Fn(&'a Target) -> N,
) -> fmt::Result {
    let sign = |first: bool, value: f64| match (first, value < 0.0) {
        (true, true) => "-",
        (true, false) => "",
        (false, true) => " - ",
        (false, false) => " + ",
    };
    for (index, (factor, target, attribute)) in sum.terms.iter().enumerate() {
        f.write_str(sign(index == 0, *factor))?;
        if factor.abs() != 1.0 {
            write!(f, "{} * ", factor.abs())?;
        }
        write!(f, "{}.{}", name(target), attribute.name())?;
    }
    if sum.terms.is_empty() || sum.constant != 0.0 {
        write!(f, "{}{}", sign(sum.terms.is_empty(), sum.constant), sum.constant.abs())?;
    }
    Ok(())
}

/// As in the notation. Apart from its layout a rule does not know the name of a [`NodeId`](crate::NodeId),
/// and writes `node7` for it.
impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.written(|target| match target {
            Target::Window => "window".to_owned(),
            Target::Name(name) => name.to_string(),
            Target::Node(node) => format!("node{}", node.index),
        })
        .fmt(f)
    }
}

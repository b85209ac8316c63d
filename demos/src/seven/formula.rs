//! The sheet behind Cells: its formulas, and which cells a change reaches.

use std::collections::{BTreeMap, BTreeSet};

pub const COLUMNS: usize = 26;
pub const ROWS: usize = 100;
/// Brackets and signs may nest so deep, which bounds the parser's stack.
const DEEPEST: u32 = 64;

/// A row and a column.
pub type Address = (usize, usize);

#[derive(Clone, Debug, PartialEq)]
enum Value {
    Number(f64),
    Text,
    Fault(&'static str),
}

struct Cell {
    source: String,
    value: Value,
    /// The cells that its formula names.
    inputs: BTreeSet<Address>,
}

#[derive(Default)]
pub struct Sheet(BTreeMap<Address, Cell>);

impl Sheet {
    pub fn source(&self, address: Address) -> &str {
        self.0.get(&address).map_or("", |cell| &cell.source)
    }

    pub fn shown(&self, address: Address) -> String {
        match self.0.get(&address).map(|cell| &cell.value) {
            Some(Value::Number(number)) if number.abs() < 1e15 => {
                ((number * 1e9).round() / 1e9 + 0.0).to_string()
            }
            Some(Value::Number(number)) => format!("{number:e}"),
            Some(Value::Fault(fault)) => (*fault).to_owned(),
            _ => self.source(address).to_owned(),
        }
    }

    /// Works out again only the cells that depend on this one, each after its inputs. Those that never get their turn
    /// are in a circle, or after one.
    pub fn set(&mut self, address: Address, source: String) {
        let (value, inputs) = self.evaluate(&source);
        self.0.insert(address, Cell { source, value, inputs });
        let mut readers: BTreeMap<Address, Vec<Address>> = BTreeMap::new();
        for (&reader, cell) in &self.0 {
            cell.inputs.iter().for_each(|&input| readers.entry(input).or_default().push(reader));
        }
        let readers_of = |address| readers.get(&address).into_iter().flatten().copied();
        let (mut waits_for, mut pending) = (BTreeMap::from([(address, 0)]), vec![address]);
        while let Some(changed) = pending.pop() {
            for reader in readers_of(changed) {
                pending.extend((!waits_for.contains_key(&reader)).then_some(reader));
                *waits_for.entry(reader).or_insert(0) += 1;
            }
        }
        pending.extend((waits_for[&address] == 0).then_some(address));
        while let Some(ready) = pending.pop() {
            let value = self.evaluate(self.source(ready)).0;
            self.0.entry(ready).and_modify(|cell| cell.value = value);
            for reader in readers_of(ready) {
                waits_for.entry(reader).and_modify(|count| *count -= 1);
                pending.extend((waits_for[&reader] == 0).then_some(reader));
            }
        }
        for (stuck, _) in waits_for.into_iter().filter(|&(_, count)| count > 0) {
            self.0.entry(stuck).and_modify(|cell| cell.value = Value::Fault("#CIRCULAR"));
        }
    }

    fn evaluate(&self, source: &str) -> (Value, BTreeSet<Address>) {
        let Some(formula) = source.strip_prefix('=') else {
            let number = source.trim().parse().ok().filter(|number: &f64| number.is_finite());
            return (number.map_or(Value::Text, Value::Number), BTreeSet::new());
        };
        let formula = formula.to_uppercase();
        let mut parser =
            Parser { rest: &formula, sheet: self, inputs: BTreeSet::new(), fault: None, depth: 0 };
        let value = match (parser.sum().filter(|_| parser.rest.trim().is_empty()), parser.fault) {
            (None, _) => return (Value::Fault("#SYNTAX"), BTreeSet::new()),
            (_, Some(fault)) => Value::Fault(fault),
            (Some(number), _) if number.is_finite() => Value::Number(number),
            _ => Value::Fault("#NUMBER"),
        };
        (value, parser.inputs)
    }
}

/// Works a formula out as it reads it: `+ - * /`, brackets, cells such as `B2`, and `SUM(A0:B9)`.
struct Parser<'a> {
    rest: &'a str,
    sheet: &'a Sheet,
    inputs: BTreeSet<Address>,
    fault: Option<&'static str>,
    depth: u32,
}

impl<'a> Parser<'a> {
    fn eat(&mut self, token: &str) -> bool {
        self.rest.trim_start().strip_prefix(token).map(|rest| self.rest = rest).is_some()
    }

    fn word(&mut self) -> &'a str {
        let rest = self.rest.trim_start();
        let (word, rest) = rest
            .split_at(rest.find(|it: char| !it.is_ascii_alphanumeric() && it != '.').unwrap_or(rest.len()));
        self.rest = rest;
        word
    }

    fn sum(&mut self) -> Option<f64> {
        let mut sum = self.product()?;
        while let Some((_, sign)) = [("+", 1.0), ("-", -1.0)].into_iter().find(|(token, _)| self.eat(token)) {
            sum += sign * self.product()?;
        }
        Some(sum)
    }

    fn product(&mut self) -> Option<f64> {
        let mut product = self.factor()?;
        while let Some(token) = ["*", "/"].into_iter().find(|token| self.eat(token)) {
            product = if token == "*" { product * self.factor()? } else { product / self.factor()? };
        }
        Some(product)
    }

    fn factor(&mut self) -> Option<f64> {
        self.depth = Some(self.depth + 1).filter(|&depth| depth <= DEEPEST)?;
        let value = if self.eat("-") {
            -self.factor()?
        } else if self.eat("(") {
            self.sum().filter(|_| self.eat(")"))?
        } else if self.eat("SUM(") {
            let from = address(self.word()).filter(|_| self.eat(":"))?;
            let to = address(self.word()).filter(|_| self.eat(")"))?;
            let between = |a: usize, b: usize| a.min(b)..=a.max(b);
            let cells =
                between(from.0, to.0).flat_map(|row| between(from.1, to.1).map(move |column| (row, column)));
            cells.map(|cell| self.read(cell).unwrap_or(0.0)).sum()
        } else {
            let word = self.word();
            match address(word).map(|cell| self.read(cell)) {
                Some(number) => number.unwrap_or_else(|| {
                    self.fault.get_or_insert("#TEXT");
                    0.0
                }),
                None => word.parse().ok().filter(|_| !word.starts_with(char::is_alphabetic))?,
            }
        };
        self.depth -= 1;
        Some(value)
    }

    /// `None` for a cell with text.
    fn read(&mut self, address: Address) -> Option<f64> {
        self.inputs.insert(address);
        match self.sheet.0.get(&address).map(|cell| &cell.value) {
            Some(Value::Number(number)) => return Some(*number),
            Some(Value::Fault(fault)) => _ = self.fault.get_or_insert(fault),
            _ if !self.sheet.source(address).trim().is_empty() => return None,
            _ => {}
        }
        Some(0.0)
    }
}

fn address(word: &str) -> Option<Address> {
    let (letter, row) = word.split_at_checked(1)?;
    let column = usize::from(letter.as_bytes()[0].checked_sub(b'A')?);
    Some((row.parse().ok()?, column)).filter(|&(row, column)| row < ROWS && column < COLUMNS)
}
